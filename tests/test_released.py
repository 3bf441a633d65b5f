"""All that a release offered still stands. Run as a script there, this adds to its record."""

import ast
import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import mutlib.papers
from mutlib.claims import PAPERS, published
from mutlib.publishing.sources import ROOT

RECORD = Path(__file__).with_name("released.json")


def arguments(thing):
    """Return a call's arguments as [name, kind, default]; None if it is no call."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return None
    try:
        listed = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    plain = (bool, int, float, str, tuple, type(None))

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, plain) else "optional"

    return [[p.name, p.kind.name, default(p.default)] for p in listed]


def flags():
    from mutlib.cli import _parser

    commands = _parser()._subparsers._group_actions[0].choices
    return {
        name: [flag for action in command._actions for flag in action.option_strings]
        for name, command in commands.items()
    }


def recorded():
    return json.loads(RECORD.read_text(encoding="utf-8"))


def imported_by_the_book():
    """Yield each module and name that a notebook or the guide imports from the package."""
    sources = [path.read_text(encoding="utf-8") for path in ROOT.glob("notebooks/*/*.py")]
    for page in (ROOT / "README.md", *ROOT.glob("book/**/*.md")):
        if page.name != "adding_a_paper.md":  # it imports a paper that the reader is to write
            sources += re.findall(r"^from mutlib.* import [\w, ]+$", page.read_text("utf-8"), re.M)
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("mutlib"):
            for name in (alias.name for alias in node.names):
                thing = getattr(importlib.__import__(node.module, fromlist=[name]), name)
                if not inspect.ismodule(thing):
                    yield node.module, name


def offered():
    """Yield each module and name that this version offers to its users."""
    for module in "mutlib", "mutlib.plots", "mutlib.claims":
        yield from ((module, name) for name in importlib.import_module(module).__all__)
    for found in pkgutil.walk_packages(mutlib.papers.__path__, "mutlib.papers."):
        module = importlib.import_module(found.name)
        for name, thing in vars(module).items():
            is_own = name.isupper() or getattr(thing, "__module__", "") == found.name
            if name in getattr(module, "__all__", ()) or (name[0] != "_" and is_own):
                yield found.name, name
    yield from imported_by_the_book()


def record(earlier=None):
    """Return the record so far, with all that this version adds. Nothing is ever taken out."""
    earlier = earlier or recorded()
    paths = list(earlier["names"])
    for module, name in sorted(set(offered())):
        paths.append(f"{module}:{name}")
        thing = pkgutil.resolve_name(paths[-1])
        if inspect.isclass(thing) and not issubclass(thing, Exception):
            paths += [f"{module}:{name}.{member}" for member in dir(thing) if member[0] != "_"]

    names = dict(earlier["names"])
    for path in paths:
        now, then = arguments(pkgutil.resolve_name(path)), names.get(path)
        if then is not None and not still_accepts(now, then):
            raise ValueError(f"{path} no longer takes its released arguments")
        names[path] = now

    commands = dict(earlier["flags"])
    for command, now in flags().items():
        commands[command] = list(dict.fromkeys([*commands.get(command, ()), *now]))

    # A claim keeps its first verdict. Those that later releases gave it are listed apart.
    claims, revised = dict(earlier["claims"]), dict(earlier.get("revised claims", {}))
    for place, claim in claims_by_place().items():
        if claims.setdefault(place, claim.verdict) != claim.verdict:
            revised[place] = sorted({*revised.get(place, ()), claim.verdict})
    return {"flags": commands, "names": names, "claims": claims, "revised claims": revised}


def claims_by_place():
    return {
        f"{paper}/{claim.notebook}#{claim.key}": claim
        for paper in PAPERS
        for claim in published(paper).values()
    }


def still_accepts(now, then):
    """Whether every call that was right then is right now, with the same defaults."""
    by_place = [argument for argument in then if "POSITIONAL" in argument[1]]
    added = [argument for argument in now if argument not in then]
    return (
        now[: len(by_place)] == by_place
        and all(argument in now for argument in then)
        and all(default != "required" or "VAR" in kind for _, kind, default in added)
    )


def test_every_released_name_takes_its_released_arguments():
    changed = []
    for path, then in recorded()["names"].items():
        now = arguments(pkgutil.resolve_name(path))
        if then is not None and not still_accepts(now, then):
            changed.append(path)
    assert changed == []


def test_every_released_claim_keeps_its_page_and_accepts_its_released_verdict():
    then, now = recorded(), claims_by_place()
    assert then["claims"].keys() <= now.keys()
    for place, first in then["claims"].items():
        verdicts = {first, *then["revised claims"].get(place, ())}
        assert verdicts <= {now[place].verdict, now[place].released}, place


def test_recording_adds_and_never_takes_away():
    earlier = recorded()
    earlier["flags"]["reproduce"].append("--old")
    earlier["claims"]["guild/gone#old"] = "reproduced"
    del earlier["names"]["mutlib.papers.robber.cycles:robber_cycle"]
    later = record(earlier)
    for part, entries in earlier.items():
        assert entries.keys() <= later[part].keys()
    assert "--old" in later["flags"]["reproduce"]
    assert "mutlib.papers.robber.cycles:robber_cycle" in later["names"]


def test_recording_refuses_a_call_that_broke():
    earlier = recorded()
    earlier["names"]["mutlib:simulate"].append(["gone", "KEYWORD_ONLY", "None"])
    with pytest.raises(ValueError, match="mutlib:simulate"):
        record(earlier)


def test_the_first_releases_symbolic_functions_work():
    from mutlib.symbolic import degrees, trace

    from mutlib.papers.competition import Competition

    equations = trace(Competition(2, 2, 1), exact=True)
    assert degrees(equations.rhs[0], equations.x) == (2, 0)


def test_a_changed_call_is_noticed():
    then = arguments(lambda a, b=1: None)
    assert still_accepts(arguments(lambda a, b=1, *, c=2: None), then)
    for now in (
        lambda a: None,
        lambda a, b=2: None,
        lambda b=1, *, a: None,
        lambda a, b=1, *, c: None,
    ):
        assert not still_accepts(arguments(now), then)


def test_every_released_flag_stands():
    for command, then in recorded()["flags"].items():
        assert set(then) <= set(flags()[command])


@pytest.mark.slow
@pytest.mark.parametrize("module", ["mutlib.build.pdf", "mutlib.build.refresh"])
def test_a_released_module_still_runs_as_a_command(module):
    run = subprocess.run([sys.executable, "-m", module, "--help"], capture_output=True, text=True)
    assert (run.returncode, run.stdout[:6]) == (0, "usage:")


def test_an_old_path_gives_the_very_same_things():
    from mutlib.theorems import guild

    from mutlib import models
    from mutlib.papers.guild import PollinatorGuild, draws

    assert (guild, models.PollinatorGuild) == (draws, PollinatorGuild)


def test_the_book_uses_no_old_path():
    from mutlib.moved import MOVED

    old = re.compile(rf"mutlib\.({'|'.join(MOVED)})\b|from mutlib import .*\bmodels\b")
    pages = [ROOT / "README.md", *ROOT.glob("book/**/*.md"), *ROOT.glob("notebooks/*/*.py")]
    assert [page.name for page in pages if old.search(page.read_text(encoding="utf-8"))] == []


if __name__ == "__main__":
    parts = {
        part: ",\n".join(
            f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()
        )
        for part, entries in record().items()
    }
    text = ",\n".join(f'"{part}": {{\n{lines}\n}}' for part, lines in parts.items())
    RECORD.write_text(f"{{{text}}}\n", encoding="utf-8")
