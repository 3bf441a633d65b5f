"""Import paths of earlier releases, each led to the module that now holds its names."""

import sys
from collections.abc import Callable
from importlib import abc, import_module, util
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

#: An old path leads to one module, or gathers the public names of several, or of none.
MOVED: dict[str, str | tuple[str, ...]] = {
    "analysis.branches": (),
    "analysis.branches.bifurcation": "analysis.continuation.bifurcation",
    "analysis.branches.curves": "analysis.continuation.curves",
    "analysis.branches.cycle_branches": "analysis.continuation.cycle_branches",
    "analysis.branches.cycle_results": "analysis.continuation.cycle_results",
    "analysis.ends": (),
    "analysis.ends.attraction": "analysis.attractors.basins",
    "analysis.ends.fate": "analysis.attractors.fate",
    "analysis.ends.outcomes": "analysis.attractors.interaction",
    "analysis.ends.settling": "analysis.attractors.settling",
    "analysis.ensembles": (),
    "analysis.ensembles.final": "analysis.orbits.final_states",
    "analysis.ensembles.lyapunov": "analysis.orbits.lyapunov",
    "analysis.fate": "analysis.attractors.fate",
    "analysis.outcomes": "analysis.attractors.interaction",
    "analysis.planes.regions": "analysis.attractors.parameter_plane",
    "build": (),
    "build.pdf": "publishing.pdf",
    "build.refresh": "publishing.refresh",
    "claims.box": "claims.verdict_box",
    "claims.close_calls": "claims.search_tolerance",
    "claims.texts": ("texts", "claims.records"),
    "models": (
        "papers.competition",
        "papers.facultative",
        "papers.guild",
        "papers.lattice_gas",
        "papers.robber",
    ),
    "models.competition": "papers.competition.model",
    "models.facultative": "papers.facultative.model",
    "models.guild": "papers.guild.model",
    "models.lattice_gas": "papers.lattice_gas.model",
    "models.robber": "papers.robber.model",
    "networks.bare": "networks.unlabelled_matrix",
    "networks.borders": "networks.matrix_headers",
    "papers.robber.diagram": "_compat.robber_diagram",
    "parameters": "model.parameters",
    "plots.pieces": "plots.mobile_layout",
    "site": "publishing.extension",
    "site.renderer": "publishing.extension.renderer",
    "symbolic": ("model.equations", "model.factoring", "model.tracing"),
    "theorems": (),
    "theorems.competition": "papers.competition.pairs",
    "theorems.cooperative": "papers.facultative.cooperative",
    "theorems.cooperative_assumptions": "papers.facultative.assumptions",
    "theorems.cooperative_trials": "papers.facultative.trials",
    "theorems.facultative": "papers.facultative.draws",
    "theorems.guild": "papers.guild.draws",
    "theorems.guild_limits": "papers.guild.limits",
    "theorems.guild_pictures": "papers.guild.pictures",
    "theorems.guild_regimes": "papers.guild.regimes",
    "theorems.lattice_gas": "papers.lattice_gas.searches",
    "theorems.lattice_gas_planes": "papers.lattice_gas.planes",
    "theorems.robber": "papers.robber.draws",
    "theorems.robber_cycles": "papers.robber.cycles",
    "theorems.robber_examples": "papers.robber.examples",
    "theorems.robber_map": "_compat.robber_diagram",
}


class Redirect(abc.MetaPathFinder, abc.Loader):
    """Answers an import of a path in `MOVED`."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        package, _dot, path = name.partition(".")
        if package != "mutlib" or path not in MOVED:
            return None
        if isinstance(MOVED[path], tuple):
            return ModuleSpec(name, self, is_package=True)
        return ModuleSpec(name, self, origin=_new_spec(name).origin)

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.removeprefix("mutlib.")]
        if isinstance(new, str):
            sys.modules[module.__name__] = import_module(f"mutlib.{new}")
            return
        sources = [import_module(f"mutlib.{path}") for path in new]
        names = {name: getattr(source, name) for source in sources for name in _public(source)}
        vars(module).update(names, __all__=sorted(names))

    def get_code(self, name: str) -> Any:
        """Return what ``python -m`` runs."""
        spec = _new_spec(name)
        return spec.loader.get_code(spec.name)


def retired(module: str, home: str, *names: str) -> Callable[[str], Any]:
    """Return a module's ``__getattr__``, for released `names` that are kept in `mutlib._compat`."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f"mutlib._compat.{home}"), name)

    return find


def _public(module: ModuleType) -> list[str]:
    """Return the names that ``from module import *`` would give."""
    return getattr(module, "__all__", [name for name in vars(module) if name[0] != "_"])


def _new_spec(name: str) -> Any:
    return util.find_spec(f"mutlib.{MOVED[name.removeprefix('mutlib.')]}")
