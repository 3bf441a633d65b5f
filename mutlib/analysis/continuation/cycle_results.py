"""What `cycle_bifurcations` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.continuation.cycle_problem import PeriodicOrbit
from mutlib.analysis.continuation.kinds import BifurcationKind, BranchEnd
from mutlib.analysis.continuation.results import Bifurcation
from mutlib.analysis.core.axis import Axis
from mutlib.analysis.core.caveats import Caveat, ResultList
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array


@dataclass(frozen=True, repr=False, eq=False)
class CycleBifurcation(ShownAsTable):
    """One change in a cycle.

    Attributes
    ----------
    kind : BifurcationKind
        "fold", "period-doubling", "torus", "transcritical" (two branches cross, as where an
        absent species starts to invade), "pitchfork" (a cycle loses a symmetry) or, where other
        cycles branch off in a way that could not be told, "branch point".
    value, period : float
        The parameter's value there, and the cycle's period.
    x : ndarray, shape (k, n)
        The cycle's densities at evenly spaced times.
    lap : PeriodicOrbit
        The cycle on its mesh, from which `bifurcation_curve` starts.
    """

    kind: BifurcationKind
    value: float
    period: float
    x: Array
    lap: PeriodicOrbit = field(kw_only=True)

    def table(self) -> Table:
        return Table(["kind", "value", "period"], [(self.kind, self.value, self.period)], digits=7)


@dataclass(frozen=True, eq=False)
class CycleBranch:
    """A curve of cycles, from the Hopf point that is its `start`.

    For each of its parameter `values` (k,) it has `periods`, the `low` and `high` densities (k, n),
    and whether the cycle is `stable`. `end` says why it goes no further.
    """

    start: Bifurcation
    values: Array
    periods: Array
    low: Array
    high: Array
    stable: NDArray[np.bool_]
    end: BranchEnd


class CycleBifurcations(ResultList[CycleBifurcation]):
    """A sequence of bifurcations of cycles by rising value, with the `branches` that they lie on.

    A bifurcation has a `kind`, the parameter's `value`, and the cycle's `period` and densities `x`.
    A branch has its Hopf point `start`; arrays of `values`, `periods`, `low` and `high` densities
    and of where it is `stable`; and an `end`, a `BranchEnd` that says why it goes no further.
    Two successive folds within a relative 1e-7 undo each other; only the table shows them.

    `complete` is false if there is a reason to think that some may be missing. `caveats` then gives
    each reason with what to try, and so does the table.
    """

    def __init__(
        self,
        found: Sequence[CycleBifurcation],
        branches: list[CycleBranch],
        axis: Axis,
        *,
        species: Sequence[str] = (),
        caveats: Sequence[Caveat] = (),
        fold_pairs: Sequence[CycleBifurcation] = (),
    ) -> None:
        super().__init__(sorted(found, key=lambda point: point.value), caveats)
        self.branches, self.interval = branches, (axis.low, axis.high)
        self.parameters, self.species = axis.names, tuple(species)
        self._fold_pairs = fold_pairs

    def table(self) -> Table:
        points = [(p.value, str(p.kind), show_value(p.period, 7)) for p in self]
        pair = "two folds, too close to tell apart"
        points += [(p.value, pair, show_value(p.period, 3)) for p in self._fold_pairs]
        points.sort(key=lambda point: point[0])
        rows: list[tuple[object, ...]] = [(kind, value, period) for value, kind, period in points]
        for branch in self.branches:
            what = f"end of the branch from {show_value(branch.start.value)}: {branch.end}"
            rows.append((what, show_value(branch.values[-1], 5), show_value(branch.periods[-1], 4)))
        return Table(["kind", "value", "period"], rows, digits=7, notes=self.caveats)
