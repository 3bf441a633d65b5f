"""Basins of attraction: which attractor each of many starts reaches."""

from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from mutlib.analysis.attractors.fate import EQUILIBRIUM, OSCILLATION, UNDECIDED, follow
from mutlib.analysis.core.chunks import in_chunks
from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.vector_field import Ensemble, TracedField
from mutlib.analysis.cycles.cycle import limit_cycle
from mutlib.analysis.equilibria.equilibrium import Equilibrium, describe, equilibria
from mutlib.errors import BlowUpError, ConvergenceError
from mutlib.model import Model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

_FAILED_CYCLES = 3  # attempts to close an orbit that may fail, before the rest are left unlabelled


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
    attractors: list[Any]
    fractions: Array

    def table(self) -> Table:
        rows = [(k, _name(a), self.fractions[k]) for k, a in enumerate(self.attractors)]
        if (unknown := 1 - self.fractions.sum()) > 1e-12 and len(self.labels):
            rows.append((-1, "not identified", unknown))
        return Table(["label", "attractor", "share"], rows, digits=3)


def _name(attractor: Any) -> str:
    if not isinstance(attractor, Equilibrium):
        return f"cycle of period {show_value(attractor.period, 4)}"
    return ("continuum through " * attractor.is_continuum) + show_value(attractor.x, 4)


def basins(
    model: Model, starts: ArrayLike, executor: Executor | None = None, *, progress: bool = True
) -> Basins:
    """Label each of many starts, shape (m, n), by the equilibrium or the cycle that it reaches.

    Nothing is guessed: a start that blows up, runs out, stays on a separatrix, moves chaotically
    or is too slow gets the label -1. One that lacks a species that nothing feeds is labelled by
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
    ensemble = Ensemble(model, starts)
    catalogue = _Catalogue(model)
    sinks = [point for point in catalogue.attractors if point.stability == "stable"]
    stretch = 15 * max((-1 / sink.eigenvalues.real.max() for sink in sinks), default=0)
    saddles = [point.x for point in catalogue.attractors if _repels_within_face(model, point.x)]
    labels = np.full(len(ensemble.starts), -1, dtype=np.int32)
    chunks = in_chunks(
        _ends, lambda rows: (*ensemble[rows], stretch, saddles), len(labels), executor, progress
    )
    with closing(chunks):
        for rows, (kinds, ends) in chunks:
            labels[rows] = catalogue.label(kinds, ends)

    pieces = np.array_split(labels, len(labels) // 2**16 + 1)  # views, so memory stays flat
    counts = sum(np.bincount(part + 1, minlength=len(catalogue.attractors) + 1) for part in pieces)
    counts = np.asarray(counts)[1:]
    reached = sorted(np.flatnonzero(counts).tolist(), key=catalogue.rank)
    renumbered = np.full(len(counts) + 1, -1)
    renumbered[reached] = range(len(reached))
    for part in pieces:
        part[:] = renumbered[part]
    return Basins(
        labels, [catalogue.attractors[k] for k in reached], counts[reached] / max(len(labels), 1)
    )


def _repels_within_face(model: Model, x: Array) -> bool:
    face = np.array(model.species)[x > 0].tolist()
    if model.arriving(np.flatnonzero(x)):  # it has no face to stay in
        return bool(describe(model, x).eigenvalues.real.max() > 0)
    return bool(face) and describe(model.restrict(*face), x[x > 0]).eigenvalues.real.max() > 0


@np.errstate(divide="ignore")
def _ends(
    batch: TracedField, starts: Array, stretch: float, saddles: list[Array]
) -> tuple[Any, Array]:
    """Most starts come to rest within a few times a `stretch`, by the quick integrator."""
    given, starts = starts, batch.launch(starts)[0]
    kinds, x = np.where((starts >= 0).all(axis=1), EQUILIBRIUM, UNDECIDED), starts.copy()
    rows = np.flatnonzero(kinds == EQUILIBRIUM)
    for _ in range(3 * bool(stretch)):
        earlier = np.log(x[rows])
        x[rows], left = batch[rows].advance_quickly(x[rows], stretch, 1e-8)
        peak = np.maximum(earlier, np.log(starts[rows]))
        rests, limits = has_converged(batch[rows], np.log(x[rows]), earlier, peak, 1e-4)
        x[rows[rests]] = limits[rests]
        rows, left = rows[~rests], left[~rests]
        for point in saddles:  # from so near, integration error alone would choose the side
            poised = np.isclose(x[rows], point, rtol=1e-8, atol=0).all(axis=1)
            kinds[rows[poised]] = UNDECIDED
            rows, left = rows[~poised], left[~poised]
        if not len(rows):
            return kinds, x
        if left.all():
            break
    # From the start again, as a species counts as extinct only once it is seen to have fallen.
    kinds[rows], x[rows] = follow(batch[rows], given[rows])
    return kinds, x


class _Catalogue:
    """The attractors met so far, and the means to recognise them."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.attractors: list[Any] = list(equilibria(model))
        self._known = len(self.attractors)
        self._failures = 0

    def rank(self, k: int) -> tuple[float, ...]:
        """Order attractors independently of which chunk met them first."""
        found = self.attractors[k]
        if k < self._known:
            return 0, k
        return (1, *found.x) if isinstance(found, Equilibrium) else (2, found.period)

    def label(self, kinds: Any, ends: Array) -> NDArray[np.int_]:
        labels, k = np.full(len(ends), -1), 0
        unnamed = np.flatnonzero(np.isin(kinds, (EQUILIBRIUM, OSCILLATION)))
        while len(unnamed):
            if k == len(self.attractors) and not self._discover(
                kinds[unnamed[0]], ends[unnamed[0]]
            ):
                unnamed = (
                    unnamed[kinds[unnamed] == EQUILIBRIUM]
                    if self._failures >= _FAILED_CYCLES
                    else unnamed[1:]
                )
                continue
            attractor = self.attractors[k]
            kind = EQUILIBRIUM if isinstance(attractor, Equilibrium) else OSCILLATION
            near = (kinds[unnamed] == kind) & _is_on(attractor, ends[unnamed])
            labels[unnamed[near]] = k
            unnamed, k = unnamed[~near], k + 1
        return labels

    def _discover(self, kind: int, end: Array) -> bool:
        if kind == EQUILIBRIUM:  # only where the list of equilibria is incomplete
            self.attractors.append(describe(self.model, end))
            return True
        if self._failures < _FAILED_CYCLES:
            try:
                cycle = limit_cycle(self.model, end)
                present = self.model.restrict(*np.array(self.model.species)[end > 0].tolist())
                exponents = limit_cycle(present, cycle.x[0, end > 0]).floquet_exponents
                if exponents.max() * cycle.period < -1e-5 and _is_on(cycle, end[None]).all():
                    self.attractors.append(cycle)
                    return True
            except (BlowUpError, ConvergenceError):
                pass
            self._failures += 1
        return False


def _is_on(attractor: Any, x: Array) -> NDArray[np.bool_]:
    present = np.atleast_2d(attractor.x).any(axis=0)
    same_face = ((x > 0) == present).all(axis=1)
    if isinstance(attractor, Equilibrium):
        offset = (x - attractor.x)[:, present] / attractor.x[present]
        if attractor.is_continuum:
            along = (attractor.points - attractor.x)[:, present] / attractor.x[present]
            offset -= offset @ np.linalg.pinv(along, rtol=1e-9) @ along
        return same_face & (np.abs(offset) <= 1e-5).all(axis=1)
    loop = np.log(np.maximum(attractor.x[:, present], 1e-300))
    swing = np.ptp(loop, axis=0) + 1e-3
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(loop, axis=0) / swing, axis=1)))
    evenly = np.arange(0, along[-1], 0.005)
    tree = KDTree(np.transpose([np.interp(evenly, along, column) for column in (loop / swing).T]))
    return same_face & (tree.query(np.log(np.maximum(x[:, present], 1e-300)) / swing)[0] < 0.05)
