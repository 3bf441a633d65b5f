"""Where equilibria appear, exchange stability or start to oscillate, along one parameter."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib import validation
from mutlib.analysis.branches.events import Kind, events
from mutlib.analysis.branches.family import SPAN, Axis, Family
from mutlib.analysis.branches.sheet import Sheet
from mutlib.analysis.equilibria.equilibrium import equilibria
from mutlib.analysis.equilibria.scales import log_scales
from mutlib.errors import UndefinedError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

_DEPTH = np.log(1e8)  # how far below and above the known densities a branch is followed


@dataclass(frozen=True, repr=False, eq=False)
class Bifurcation(ShownAsTable):
    """One change in the equilibria.

    Attributes
    ----------
    kind : str
        "fold", "transcritical" (two branches cross), "pitchfork" (one branch splits
        symmetrically) or "hopf".
    value : float
        The parameter's value there.
    x : ndarray, shape (n,)
        The equilibrium there.
    """

    kind: Kind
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


class Bifurcations(ShownAsTable, Sequence[Bifurcation]):
    """A sequence of bifurcations by rising value, with the `branches` on which they lie.

    A bifurcation has a `kind` ("fold", "transcritical", "pitchfork" or "hopf"), the parameter's
    `value`, and the equilibrium `x`. A branch has arrays of `values`, of `x`, and of where it is
    `stable`; it may run one step past the `interval` that was searched. `parameters` and
    `species` hold the names of what was varied, and of the entries of `x`.
    """

    def __init__(
        self,
        found: Sequence[Bifurcation],
        branches: list[Branch],
        interval: tuple[float, float] | None = None,
        *,
        parameters: Sequence[str] = (),
        species: Sequence[str] = (),
    ) -> None:
        self._found = sorted(found, key=lambda b: (float(f"{b.value:.9g}"), *b.x.round(6)))
        self.branches, self.interval = branches, interval
        self.parameters, self.species = tuple(parameters), tuple(species)

    def __len__(self) -> int:
        return len(self._found)

    def __getitem__(self, index: Any) -> Any:
        return self._found[index]

    def table(self) -> Table:
        rows = [(b.kind, b.value, show_value(b.x, 4)) for b in self._found]
        return Table(["kind", "value", "equilibrium"], rows, digits=7)


def bifurcations(
    model: Model, parameter: str | Sequence[str], interval: ArrayLike, *, seeds: int = 13
) -> Bifurcations:
    """Follow all equilibria along a parameter, and locate their bifurcations to 1e-7.

    Unstable equilibria, and those with species missing, count too. Branches are started from
    `equilibria` at a number of `seeds` across the interval, and from every invasion that is
    found; a closed branch that lies wholly between two seeds is missed.

    Parameters
    ----------
    parameter : str or list of str
        Its name. Several names are varied together and kept equal.
    interval : (low, high)

    Examples
    --------
    >>> from mutlib.papers.guild import PollinatorGuild
    >>> bifurcations(PollinatorGuild(1, 1, 0.6, r=[1], a=[3]), "a21", (2, 3))
    kind           value  equilibrium
    fold           2.4    (0.5, 0.2)
    transcritical  2.5    (0.4, 0)
    """
    require_model(model)
    axis = Axis.of(model, parameter, interval)
    family = Family(model, [axis])
    starts: list[tuple[Array, float]] = []
    for scaled in np.linspace(0, SPAN, validation.count("seeds", seeds, 2)).tolist():
        with suppress(UndefinedError):
            seed = model.replace(**dict.fromkeys(axis.names, float(f"{axis.value(scaled):.15g}")))
            starts += [(point.x, scaled) for point in equilibria(seed) if not point.is_continuum]
    with np.errstate(all="ignore"):
        return _survey(family, starts, np.exp(log_scales(model)))


def _survey(family: Family, starts: list[tuple[Array, float]], scales: Array) -> Bifurcations:
    seen = np.array([np.zeros(family.n), *(x for x, _ in starts)])
    typical = np.where(seen.any(axis=0), seen.max(axis=0), scales)
    floor = np.log(np.minimum(typical, np.where(seen > 0, seen, np.inf).min(axis=0))) - _DEPTH
    limits = np.array([[*floor, 0], [*np.log(typical) + _DEPTH, SPAN]])
    found: list[Bifurcation] = []
    branches: list[Branch] = []
    traced: dict[tuple[int, ...], list[Array]] = {}
    # Each entry: densities, scaled parameter, and the coordinate to hold while it is corrected.
    queue = [(x, scaled, family.n) for x, scaled in starts]
    while queue:
        x, scaled, held = queue.pop(0)
        face = np.flatnonzero(x).tolist()
        if family.model.arriving(face, family.names):  # at rest only by chance, at this one value
            continue
        sheet, columns = Sheet(family, face), [*face, family.n]
        seed = sheet.correct(np.append(np.log(x[face]), scaled), np.equal(columns, held) * 1.0)
        earlier = traced.setdefault(tuple(face), [])
        if seed is None or any(sheet.holds(points, seed) for points in earlier):
            continue
        if len(points := sheet.trace(seed, limits[:, columns])) < 2:
            continue
        earlier.append(points)
        met = sorted(events(sheet, points), key=lambda event: event.position)
        for _, kind, point, invader in met:
            new = Bifurcation(kind, family.values(point[-1:])[0], sheet.densities(point))
            if -1e-9 <= point[-1] <= SPAN + 1e-9 and not any(_same(new, old) for old in found):
                found.append(new)
                if invader is not None:  # a branch with one more species begins here
                    x = family.invaded(new.x, point[-1:], invader, np.exp(floor[invader] + 5))
                    queue.append((x, point[-1], invader))
        branches.append(_branch(sheet, points, [event.position for event in met]))
    names, low, high = family.axes[0]
    return Bifurcations(
        found, branches, (low, high), parameters=names, species=family.model.species
    )


def _same(one: Bifurcation, other: Bifurcation) -> bool:
    near = np.isclose(one.value, other.value, rtol=1e-10, atol=1e-13)
    return bool(one.kind == other.kind and near and np.allclose(one.x, other.x, rtol=1e-6, atol=0))


def _branch(sheet: Sheet, points: Array, positions: list[float]) -> Branch:
    """Return a branch with a point just either side of each event, so that it draws exactly."""
    extra = [
        np.clip(position + side, 0, len(points) - 1)
        for position in positions
        for side in (-1e-4, 1e-4)
    ]
    order = np.argsort([*range(len(points)), *extra])
    points = np.array([*points, *(sheet.between(points, position) for position in extra)])[order]
    stable = []
    for point in points:
        rates, slopes = sheet.linearise(point)
        growing = [*np.delete(rates, sheet.face), *np.linalg.eigvals(slopes[:, :-1]).real]
        stable.append(max(growing) < 0)
    values = np.array([sheet.family.values(point[-1:])[0] for point in points])
    return Branch(values, np.array([sheet.densities(point) for point in points]), np.array(stable))
