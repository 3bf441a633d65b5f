"""Where equilibria appear, exchange stability or start to oscillate, along one parameter."""

from collections.abc import Callable, Sequence
from functools import partial

from numpy.typing import ArrayLike
from tqdm import tqdm

from mutlib import validation
from mutlib.analysis.continuation.one_branch import one_branch
from mutlib.analysis.continuation.results import Bifurcation, Bifurcations, Branch
from mutlib.analysis.core.axis import Axis
from mutlib.analysis.core.caveats import warn_of
from mutlib.model import Model, require_model
from mutlib.progress import meter

__all__ = ["Bifurcation", "Bifurcations", "Branch", "bifurcations"]

# A model of a few species takes a second or two. Its bar waits much longer than that, so that a
# busy machine does not add one to the outputs of a notebook.
_FEW_SPECIES = 3
_DELAY, _DELAY_FOR_FEW = 3, 60  # seconds


def meter_for(model: Model, progress: bool) -> Callable[..., tqdm]:
    """Return a maker of progress bars that appear only once the work has taken long."""
    delay = _DELAY if model.n > _FEW_SPECIES else _DELAY_FOR_FEW
    return partial(meter, delay=delay, show=progress)


def bifurcations(
    model: Model,
    parameter: str | Sequence[str],
    interval: ArrayLike,
    *,
    seeds: int = 13,
    start: ArrayLike | None = None,
    progress: bool = True,
) -> Bifurcations:
    """Follow all equilibria along a parameter, and locate their bifurcations to 1e-7.

    Unstable equilibria, and those with species missing, count too. Branches are started from
    `equilibria` at a number of `seeds` across the interval, and from every invasion that is
    found; a closed branch that lies wholly between two seeds is missed. If more may be
    missing, the result's `complete` is false, and its table says why and what to try.

    Parameters
    ----------
    parameter : str or list of str
        Its name. Several names are varied together and kept equal.
    interval : (low, high)
    start : array_like, optional
        Follow only the branch through the equilibrium near this state, at the model's own value
        of the parameter, which must lie in the interval. A species that is 0 stays absent, and
        its invasions are listed. The branch ends where it leaves the interval or a species dies
        out. This needs no formulas, and so has no limit of 12 species.
    progress : bool
        Whether long work shows how far it has come.

    Raises
    ------
    ConvergenceError
        If no isolated equilibrium is found within a factor of 10 of `start`.

    Warns
    -----
    IncompleteWarning
        If sets of species or continua were left out, or a branch was lost.

    Examples
    --------
    >>> from mutlib.papers.guild import PollinatorGuild
    >>> bifurcations(PollinatorGuild(1, 1, 0.6, r=[1], a=[3]), "a21", (2, 3))
    kind           value  equilibrium
    fold           2.4    (0.5, 0.2)
    transcritical  2.5    (0.4, 0)
    >>> bifurcations(PollinatorGuild(1, 1, 0.6, r=[1], a=[3]), "a21", (2, 4), start=(0.9, 1.5))
    kind               value  equilibrium
    fold               2.4    (0.5, 0.2)
    transcritical      2.5    (0.4, 0)
    one branch only           others were not searched
    end of the branch  2.5    extinction of N2
    end of the branch  4      it leaves the interval
    """
    require_model(model)
    axis, seeds = Axis.of(model, parameter, interval), validation.count("seeds", seeds, 2)
    late_meter = meter_for(model, progress)
    if start is not None:
        state = model.state(getattr(start, "x", start), "start")  # an Equilibrium or a Limit serves
        with late_meter("Following the branch") as clock:
            return one_branch(model, axis, state, lambda: clock.update(0))
    from mutlib.analysis.continuation.all_branches import all_branches  # SymPy takes long to import

    found = all_branches(model, axis, seeds, late_meter)
    warn_of(found.caveats)
    return found
