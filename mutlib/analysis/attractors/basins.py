"""Basins of attraction: which attractor each of many starts reaches."""

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from mutlib.analysis.attractors.following import FateKind, FateKinds, all_undecided, follow
from mutlib.analysis.core.chunks import in_chunks
from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.ensemble import Ensemble
from mutlib.analysis.core.faces import is_invariant
from mutlib.analysis.core.many_orbits import Orbits, advance
from mutlib.analysis.core.tolerances import TINY
from mutlib.analysis.core.vector_field import TracedField
from mutlib.analysis.cycles.cycle import Cycle, limit_cycle
from mutlib.analysis.equilibria.equilibrium import Equilibrium, describe, equilibria
from mutlib.engine.status import Status
from mutlib.errors import BlowUpError, ConvergenceError
from mutlib.model import Model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array, Mask

Attractor = Equilibrium | Cycle

#: Most orbits converge within a few stretches, each so many times the slowest sink's time scale.
_QUICK_STRETCHES, _STRETCH = 3, 15
#: The error of a step in those stretches, and how near a limit an orbit must then be.
_STEP_ERROR, _NEAR = 1e-8, 1e-4
#: Attempts to close an orbit that may fail, before the rest are left unlabelled.
_FAILED_CYCLES = 3
#: A cycle attracts if it shrinks a disturbance by at least this share in a lap.
_ATTRACTING = 1e-5
#: A limit is a known equilibrium if it is within this relative distance.
_SAME_EQUILIBRIUM = 1e-5
#: The points of a continuum span a direction if its singular value is above this share.
_SPANNED = 1e-9
#: A state is on a cycle if it is within this share of the cycle's ranges, by points this far apart.
_ON_CYCLE, _CYCLE_SPACING = 0.05, 0.005
#: Added to each range, for a species that is constant on the cycle.
_LEAST_RANGE = 1e-3
#: Labels are counted so many at a time, so that the memory in use stays flat.
_LABELS_AT_ONCE = 2**16


@dataclass(frozen=True, repr=False, eq=False)
class Basins(ShownAsTable):
    """The attractor of each start.

    Attributes
    ----------
    labels : ndarray of int, shape (m,)
        A position in `attractors`, or -1 where none was identified.
    attractors : list
        The equilibria, and then the cycles, that some start reached.
    fractions : ndarray
        The share of all starts that reached each attractor.
    """

    labels: NDArray[np.int32]
    attractors: list[Attractor]
    fractions: Array

    def table(self) -> Table:
        rows = [(k, _name(a), self.fractions[k]) for k, a in enumerate(self.attractors)]
        if self.labels.min(initial=0) < 0:
            rows.append((-1, "not identified", 1 - self.fractions.sum()))
        return Table(["label", "attractor", "share"], rows, digits=3)


def _name(attractor: Attractor) -> str:
    if not isinstance(attractor, Equilibrium):
        return f"cycle of period {show_value(attractor.period, 4)}"
    return ("continuum through " * attractor.is_continuum) + show_value(attractor.x, 4)


def basins(
    model: Model, starts: ArrayLike, executor: Executor | None = None, *, progress: bool = True
) -> Basins:
    """Label each of many starts, shape (m, n), by the equilibrium or the cycle that it reaches.

    Nothing is guessed: a start that blows up, runs out, stays on a separatrix, moves chaotically
    or is too slow gets the label -1. One that lacks a species that then stays absent is labelled by
    what attracts it without that species.
    `executor` and `progress` are as for `final_states`.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> basins(Competition(0.5, 0.5, 1), [(2, 1), (3, 1), (1, 2), (1, 1)])
    label  attractor       share
    0      (2, 0)          0.5
    1      (0, 2)          0.25
    -1     not identified  0.25
    """
    ensemble, known = Ensemble(model, starts), equilibria(model)
    catalogue = _Catalogue(model, known)
    sinks = [point for point in known if point.stability == "stable"]
    stretch = _STRETCH * max((-1 / sink.eigenvalues.real.max() for sink in sinks), default=0)
    saddles = [point.x for point in known if _repels_within_face(model, point.x)]
    labels = np.full(len(ensemble.starts), -1, dtype=np.int32)
    chunks = in_chunks(
        _ends, lambda rows: (*ensemble[rows], stretch, saddles), len(labels), executor, progress
    )
    with closing(chunks):
        for rows, (kinds, ends) in chunks:
            labels[rows] = catalogue.label(kinds, ends)
    return _without_unreached(labels, catalogue)


def _without_unreached(labels: NDArray[np.int32], catalogue: "_Catalogue") -> Basins:
    """Keep only the attractors that some start reached, and renumber the labels in place."""
    parts = np.array_split(labels, len(labels) // _LABELS_AT_ONCE + 1)
    counts = sum(np.bincount(part + 1, minlength=len(catalogue.attractors) + 1) for part in parts)
    counts = np.asarray(counts)[1:]
    reached = sorted(np.flatnonzero(counts).tolist(), key=catalogue.rank)
    renumbered = np.full(len(counts) + 1, -1)
    renumbered[reached] = range(len(reached))
    for part in parts:
        part[:] = renumbered[part]
    return Basins(
        labels, [catalogue.attractors[k] for k in reached], counts[reached] / max(len(labels), 1)
    )


def _repels_within_face(model: Model, x: Array) -> bool:
    """Return whether an orbit beside an equilibrium may leave it, with no new species arriving."""
    face = np.array(model.species)[x > 0].tolist()
    if not is_invariant(model, np.flatnonzero(x)):
        return bool(describe(model, x).eigenvalues.real.max() > 0)
    return bool(face) and describe(model.restrict(*face), x[x > 0]).eigenvalues.real.max() > 0


@np.errstate(divide="ignore")
def _ends(
    field: TracedField, starts: Array, stretch: float, saddles: list[Array]
) -> tuple[FateKinds, Array]:
    """Like `follow`, but first give the fast integrator a few stretches, which serve for most."""
    begun, kinds = Orbits.starting_at(field, starts), all_undecided(len(starts))
    x, rows = begun.x.copy(), np.flatnonzero(begun.status == Status.FINISHED)
    for _ in range(_QUICK_STRETCHES if stretch else 0):
        earlier = np.log(x[rows])
        orbits = advance(field[rows], Orbits.at(x[rows]), stretch, _STEP_ERROR, max_steps=0)
        peak = np.maximum(earlier, np.log(begun.x[rows]))
        converged, limits = has_converged(field[rows], orbits.log_x, earlier, peak, _NEAR)
        x[rows] = np.where(converged[:, None], limits, orbits.x)
        kinds[rows[converged]] = FateKind.EQUILIBRIUM
        going = ~converged
        for point in saddles:  # from so near, integration error alone would choose the side
            going &= ~np.isclose(orbits.x, point, rtol=_STEP_ERROR, atol=0).all(axis=1)
        rows = rows[going]
        if not len(rows):
            return kinds, x
        if (orbits.status[going] != Status.FINISHED).all():
            break
    # From the start again, as a species counts as extinct only once it is seen to have fallen.
    kinds[rows], x[rows] = follow(field[rows], starts[rows])
    return kinds, x


class _Catalogue:
    """The attractors met so far, and the means to recognise them."""

    def __init__(self, model: Model, known: Iterable[Equilibrium]) -> None:
        self.model = model
        self.attractors: list[Attractor] = list(known)
        self._known = len(self.attractors)
        self._failures = 0

    def rank(self, k: int) -> tuple[float, ...]:
        """Order attractors independently of which chunk met them first."""
        found = self.attractors[k]
        if k < self._known:
            return 0, k
        return (1, *found.x) if isinstance(found, Equilibrium) else (2, found.period)

    def label(self, kinds: FateKinds, ends: Array) -> NDArray[np.int_]:
        """Return the position of each end's attractor, or -1. New attractors are added."""
        at_rest = kinds == FateKind.EQUILIBRIUM
        labels, k = np.full(len(ends), -1), 0
        unnamed = np.flatnonzero(at_rest | (kinds == FateKind.OSCILLATION))
        while len(unnamed):
            first = unnamed[0]
            if k == len(self.attractors) and not self._discover(at_rest[first], ends[first]):
                has_given_up = self._failures >= _FAILED_CYCLES
                unnamed = unnamed[at_rest[unnamed]] if has_given_up else unnamed[1:]
                continue
            attractor = self.attractors[k]
            is_same_kind = at_rest[unnamed] == isinstance(attractor, Equilibrium)
            near = is_same_kind & _is_on(attractor, ends[unnamed])
            labels[unnamed[near]] = k
            unnamed, k = unnamed[~near], k + 1
        return labels

    def _discover(self, is_at_rest: bool, end: Array) -> bool:
        """Add the attractor on which an orbit ends, and return whether there is one."""
        if is_at_rest:  # only where the list of equilibria is incomplete
            self.attractors.append(describe(self.model, end))
            return True
        if self._failures < _FAILED_CYCLES:
            with suppress(BlowUpError, ConvergenceError):
                cycle = limit_cycle(self.model, end)
                present = self.model.restrict(*np.array(self.model.species)[end > 0].tolist())
                exponents = limit_cycle(present, cycle.x[0, end > 0]).floquet_exponents
                if exponents.max() * cycle.period < -_ATTRACTING and _is_on(cycle, end[None]).all():
                    self.attractors.append(cycle)
                    return True
            self._failures += 1
        return False


def _is_on(attractor: Attractor, x: Array) -> Mask:
    """Return which of some states lie on an attractor."""
    present = np.atleast_2d(attractor.x).any(axis=0)
    same_face = ((x > 0) == present).all(axis=1)
    if isinstance(attractor, Equilibrium):
        offset = (x - attractor.x)[:, present] / attractor.x[present]
        if attractor.is_continuum:
            along = (attractor.points - attractor.x)[:, present] / attractor.x[present]
            offset -= offset @ np.linalg.pinv(along, rtol=_SPANNED) @ along
        return same_face & (np.abs(offset) <= _SAME_EQUILIBRIUM).all(axis=1)
    loop = np.log(np.maximum(attractor.x[:, present], TINY))
    ranges = np.ptp(loop, axis=0) + _LEAST_RANGE
    length = np.append(0, np.cumsum(np.linalg.norm(np.diff(loop, axis=0) / ranges, axis=1)))
    evenly = np.arange(0, length[-1], _CYCLE_SPACING)
    tree = KDTree(np.transpose([np.interp(evenly, length, column) for column in (loop / ranges).T]))
    distances = tree.query(np.log(np.maximum(x[:, present], TINY)) / ranges)[0]
    return same_face & (distances < _ON_CYCLE)
