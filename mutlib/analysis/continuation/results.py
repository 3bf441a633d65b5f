"""What `bifurcations` returns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.continuation.kinds import BifurcationKind, BranchEnd
from mutlib.analysis.core.caveats import Caveat, ResultList
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

_MOST_DENSITIES_SHOWN, _MOST_NAMES_SHOWN = 12, 3


@dataclass(frozen=True, repr=False, eq=False)
class Bifurcation(ShownAsTable):
    """One change in the equilibria.

    Attributes
    ----------
    kind : BifurcationKind
        "fold", "transcritical" (two branches cross), "pitchfork" (one branch splits
        symmetrically), "hopf" or, where the kind could not be told, "branch point".
    value : float
        The parameter's value there.
    x : ndarray, shape (n,)
        The equilibrium there.
    """

    kind: BifurcationKind
    value: float
    x: Array

    def table(self) -> Table:
        return Bifurcations([self], []).table()


@dataclass(frozen=True, eq=False)
class Branch:
    """A curve of equilibria: parameter `values` (k,), `x` (k, n), and where it is `stable`."""

    values: Array
    x: Array
    stable: NDArray[np.bool_]


class Bifurcations(ResultList[Bifurcation]):
    """A sequence of bifurcations by rising value, with the `branches` on which they lie.

    A bifurcation has a `kind` (a `BifurcationKind`, such as "fold" or "hopf"), the parameter's
    `value`, and the equilibrium `x`. A branch has arrays of `values`, of `x`, and of where it is
    `stable`; it may run one step past the `interval` that was searched. `parameters` and
    `species` hold the names of what was varied, and of the entries of `x`.

    `one_branch` is true if only the branch through a start was followed, so that other equilibria
    may have bifurcations that are not listed. `ends` then says, for its first and its last point,
    why it was followed no further, as a `BranchEnd`. `species_at_ends` names those that die out or
    grow without bound there.

    `complete` is false if there is a reason to think that some may be missing. `caveats` then gives
    each reason with what to try, and so does the table.
    """

    def __init__(
        self,
        found: Sequence[Bifurcation],
        branches: list[Branch],
        interval: tuple[float, float] | None = None,
        *,
        parameters: Sequence[str] = (),
        species: Sequence[str] = (),
        ends: Sequence[BranchEnd] = (),
        species_at_ends: Sequence[tuple[str, ...]] = ((), ()),
        caveats: Sequence[Caveat] = (),
    ) -> None:
        # Rounding keeps the order of two at one value from depending on their last digits.
        super().__init__(
            sorted(found, key=lambda b: (float(f"{b.value:.9g}"), *b.x.round(6))), caveats
        )
        self.branches, self.interval = branches, interval
        self.parameters, self.species = tuple(parameters), tuple(species)
        self.ends, self.species_at_ends = tuple(ends), tuple(species_at_ends)
        self.one_branch = bool(ends)
        self.complete &= not self.one_branch

    def table(self) -> Table:
        rows: list[tuple[object, ...]] = [(b.kind, b.value, _state(b.x)) for b in self]
        if self.one_branch:
            note = "one branch only" if rows else "none on this one branch"
            rows.append((note, "", "others were not searched"))
            values = self.branches[0].values[[0, -1]]
            values = values.clip(*self.interval) if self.interval else values
            for value, end, names in zip(values, self.ends, self.species_at_ends, strict=True):
                rows.append(("end of the branch", show_value(value, 4), _in_words(end, names)))
        return Table(["kind", "value", "equilibrium"], rows, digits=7, notes=self.caveats)


def _in_words(end: BranchEnd, names: Sequence[str]) -> str:
    who = ", ".join(names) if len(names) <= _MOST_NAMES_SHOWN else f"{len(names)} species"
    words = {
        BranchEnd.EXTINCTION: f"extinction of {who}",
        BranchEnd.UNBOUNDED: f"unbounded growth of {who}",
        BranchEnd.EDGE: "it leaves the interval",
        BranchEnd.CLOSED: "it closes on itself",
    }
    return words.get(end, end)


def _state(x: Array) -> str:
    """Return the densities or, for a large community, their range."""
    if len(x) <= _MOST_DENSITIES_SHOWN:
        return show_value(x, 4)
    if not x.any():
        return "all species absent"
    low, high = show_value(x[x > 0].min(), 4), show_value(x.max(), 4)
    span = f"at {low}" if low == high else f"from {low} to {high}"
    return f"{np.count_nonzero(x)} of {len(x)} species, {span}"
