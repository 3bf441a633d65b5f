"""All non-negative equilibria of a model, with their stability."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib.analysis.core.caveats import SEARCHED, Caveat, ResultList
from mutlib.analysis.core.faces import always_stays_absent
from mutlib.analysis.core.time_scales import Spectrum, eigenvalues_and_gains
from mutlib.analysis.core.tolerances import FINITE_STEP, ZERO_RATE
from mutlib.analysis.core.vector_field import NumericalField
from mutlib.analysis.equilibria.residuals import require_rest
from mutlib.model import Model, complex_step, require_model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

Stability = Literal["stable", "saddle", "unstable", "nonhyperbolic", "undefined"]

#: At a multiple root all eigenvalues may be 0. They are then compared with this share of the rates.
_LEAST_PACE = 1e-2
#: An imaginary part below this share of an eigenvalue is 0: rounding splits a double root by √ε.
_REAL = 1e-7
#: The mean of a continuum's points lies on it if its rates are below this share of their sizes.
_ON_CONTINUUM = 1e-8
#: The log-densities that stand for absent species where a limit is taken: rare, and far rarer.
_RARE, _RARER = -1e4, -1e8
#: A limit exists if the values from all directions agree to within this share.
_SAME_LIMIT = 1e-6


@dataclass(frozen=True, repr=False, eq=False)
class Equilibrium(ShownAsTable):
    """A state at rest, or a continuum of them.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The densities; for a continuum, a point inside it.
    eigenvalues : ndarray, shape (n,)
        Those of the Jacobian at `x`, by rising real part.
    points : ndarray, shape (k, n)
        `x` alone, or points that span a continuum: its corners, where the model knows them.
    """

    x: Array
    eigenvalues: Spectrum
    points: Array

    @property
    def stability(self) -> Stability:
        """One of "stable", "saddle", "unstable", "nonhyperbolic" and "undefined".

        The last means that the rates have no value here, as a ratio has none at the origin. Orbits
        may still end at such a point; `settle` tells.
        """
        real = self.eigenvalues.real
        if np.isnan(real).any():
            return "undefined"
        if (real == 0).any():
            return "nonhyperbolic"
        if (real < 0).all():
            return "stable"
        return "unstable" if (real > 0).all() else "saddle"

    @property
    def is_continuum(self) -> bool:
        """Whether this stands for infinitely many equilibria."""
        return len(self.points) > 1

    @property
    def is_positive(self) -> bool:
        """Whether every species is present."""
        return bool(self.x.all())

    def table(self) -> Table:
        return Equilibria([self]).table()


class Equilibria(ResultList[Equilibrium]):
    """A sequence of equilibria: those with fewer species first, then by density.

    Attributes
    ----------
    complete : bool
        False if some may have been missed.
    caveats : tuple
        The reasons for that, each with what to try. The table shows them.
    """

    def __init__(
        self, found: Iterable[Equilibrium], complete: bool = True, *, caveats: Iterable[Caveat] = ()
    ) -> None:
        super().__init__(tuple(found), tuple(caveats) or (() if complete else (SEARCHED,)))

    @property
    def positive(self) -> "Equilibria":
        """Those at which every species is present."""
        return Equilibria((point for point in self if point.is_positive), caveats=self.caveats)

    def table(self) -> Table:
        rows = [(_place(e), _eigenvalues(e), e.stability) for e in self]
        return Table(["equilibrium", "eigenvalues", "stability"], rows, notes=self.caveats)


def _place(point: Equilibrium) -> str:
    return f"continuum through {show_value(point.x)}" if point.is_continuum else show_value(point.x)


def _eigenvalues(point: Equilibrium) -> str:
    if point.stability == "undefined":
        return "the rates have no value here"
    return show_value(point.eigenvalues, 4)


def equilibria(model: Model) -> Equilibria:
    """Return every equilibrium with non-negative densities.

    They come from the model's closed forms or, for rational equations, from exact elimination
    on each face. A continuum is listed once; its ends, which lack a species, are listed too.

    Raises
    ------
    InputError
        If a point that was found is not at rest, as when `solve_equilibria` is mistaken.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> equilibria(Competition(alpha=2, beta=2, gamma=1))
    equilibrium           eigenvalues    stability
    (0, 0)                (1, 1)         unstable
    (0.5, 0)              (-1, 0.5)      saddle
    (0, 0.5)              (-1, 0.5)      saddle
    (0.333333, 0.333333)  (-1, -0.3333)  stable
    """
    require_model(model)
    found = _closed_forms(model)
    caveats: Sequence[Caveat] = ()
    # A closed form's continuum is flat, so its middle must be at rest as well as its corners.
    middles = [points.mean(axis=0) for points in map(np.asarray, found or ()) if points.ndim > 1]
    if found is None:
        model.equations()  # this raises if `growth` has changed since it was solved
        found, caveats = _solve(model)
    described = [describe(model, points) for points in found]
    require_rest(model, [*middles, *(x for e in described for x in e.points)])
    described.sort(key=lambda e: (np.count_nonzero(e.x), *(e.x == 0), *e.x))
    return Equilibria(described, caveats=caveats)


@lru_cache(maxsize=64)
def _closed_forms(model: Model) -> Sequence[ArrayLike] | None:
    known = model.solve_equilibria()
    return None if known is None else list(known)


@lru_cache(maxsize=64)
def _solve(model: Model) -> tuple[Sequence[ArrayLike], Sequence[Caveat]]:
    from mutlib.analysis.equilibria.faces import solve_faces  # SymPy takes long to import

    return solve_faces(model)


def describe(model: Model, points: ArrayLike) -> Equilibrium:
    """Return the equilibrium at a known point, or the continuum that several points span."""
    span = np.array(points, dtype=float, ndmin=2)
    x = span.mean(axis=0)
    rates, jacobian = _linearise(model, x)
    sizes = np.abs(jacobian).sum(axis=1)
    if len(span) > 1 and (np.abs(rates) > _ON_CONTINUUM * sizes)[x > 0].any():
        # A curved continuum does not hold the mean of its points.
        nearest = describe(model, span[np.argmin(np.linalg.norm(span - x, axis=1))])
        return Equilibrium(nearest.x, nearest.eigenvalues, span)
    values, noise = _eigenvalues_and_noise(model, x, rates, jacobian)
    values.real[(np.abs(values.real) <= noise) & np.isfinite(noise)] = 0
    values.imag[np.abs(values.imag) <= _REAL * np.abs(values)] = 0
    values = np.sort(values)
    return Equilibrium(x, values if values.imag.any() else values.real, span)


def _eigenvalues_and_noise(
    model: Model, x: Array, rates: Array, jacobian: Array
) -> tuple[NDArray[np.complex128], Array]:
    """Return the eigenvalues at an equilibrium, and the rounding error that each may have.

    If every absent species stays absent, the Jacobian matrix is block triangular. Its eigenvalues
    are then those of the species present, and the invasion rate of each other one.
    """
    present, sizes = x > 0, np.abs(jacobian).sum(axis=1)
    block, apart = jacobian[present], ~present
    row_sizes = np.fmax(sizes, _change_over_finite_step(model, x, rates))[present]
    if not always_stays_absent(model)[apart].all():
        block, apart = model.jacobian(x), np.zeros(model.n, dtype=bool)
        # The diagonal is free of the units of the densities, which the rest of a row is not.
        diagonal = np.abs(block.diagonal())
        diagonal[present] = np.fmax(diagonal[present], row_sizes)
        row_sizes = np.full(model.n, diagonal.max())
    inner, gains = np.full(len(block), np.nan), np.ones(len(block))
    if np.isfinite(block).all():
        inner, gains = eigenvalues_and_gains(block, row_sizes)
    pace = max(np.abs(inner).max(initial=0), _LEAST_PACE * row_sizes.max(initial=0))
    values = np.concatenate([inner, rates[apart]]).astype(complex)
    return values, ZERO_RATE * np.concatenate([pace / gains, sizes[apart]])


@np.errstate(all="ignore")
def _linearise(model: Model, x: Array) -> tuple[Array, Array]:
    """Return the rates at x, and the jacobian's columns for the species that are present.

    Where a formula has no value, as the absent species divide it, this takes its limit. What has
    no limit, as it depends on their proportions, stays NaN.
    """
    present = x > 0
    directions = np.diag(x)[:, present]
    jacobian = complex_step.slope(model.rates, x[:, None] + 0 * directions, directions)
    found = np.column_stack([model.rates(x), jacobian])
    if np.isnan(found).any():
        # The absent species are all as rare, and then each in turn is less so, or far more so.
        one = np.eye(len(x), dtype=bool)
        pairs = (_RARE, _RARE), (_RARE + 1, _RARE), (_RARE, _RARER), (_RARER, _RARE)
        rare = np.vstack([np.where(one, own, others) for own, others in pairs])
        rates, jacobian = NumericalField(model).linearise(np.where(present, np.log(x), rare))
        near = np.dstack([rates, jacobian[:, :, present]])
        agree = np.isclose(near, near[0], rtol=_SAME_LIMIT, atol=0).all(axis=0)
        found = np.where(np.isnan(found) & agree, near[0], found)
    return found[:, 0], found[:, 1:]


@np.errstate(all="ignore")
def _change_over_finite_step(model: Model, x: Array, rates: Array) -> Array:
    change = np.abs(model.rates(x * (1 + FINITE_STEP)) - rates)
    return np.where(np.isfinite(change), change, 0)
