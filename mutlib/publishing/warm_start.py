"""Loaded once by the process that kernels are forked from, so that no notebook pays for it."""

import gc
import importlib
import threading

from tqdm import tqdm

import mutlib

_MODULES = (
    "ipykernel.debugger",
    "ipykernel.kernelapp",
    "mutlib.analysis.continuation.bifurcation",
    "mutlib.analysis.continuation.all_branches",
    "mutlib.analysis.cycles.cycle",
    "mutlib.analysis.equilibria.faces",
    "mutlib.analysis.attractors.fate",
    "mutlib.claims.exactly",
    "mutlib.claims.report",
    "mutlib.engine.rosenbrock",
    "mutlib.page",
    "mutlib.proofs.certificates",
    "mutlib.widgets.explorer",
    "mutlib.widgets.figures",
)


def load() -> None:
    """Load what most pages need.

    That must not include pyplot, which shows its figures in a kernel only if imported there.
    """
    # The default is a semaphore, which a stopped kernel would leak.
    tqdm.set_lock(threading.RLock())
    for name in _MODULES:
        importlib.import_module(name)
    _first_uses()
    gc.freeze()  # the collector need not walk all this again in every kernel
    gc.set_threshold(100_000)  # nor, again and again, the thousands of cases that a search keeps


def _first_uses() -> None:
    """Numba, SymPy and Matplotlib each load much more when they are first used."""
    model = mutlib.from_equations("x' = x(1 - x - a y); y' = y(1 - y - a x)", a=2)
    mutlib.fates([model], [(1, 1)])
    mutlib.claims.formula(model.equations().divergence().simplify(), 0)
    figure, _ = mutlib.plots.panels([r"$\alpha_1$"], height=1, width=2)
    figure.draw_without_rendering()
