"""What the facultative models share: sums over partners, and equilibria, at any size."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib import validation
from mutlib.errors import ConvergenceError, InputError
from mutlib.model import MOST_TRACED_SPECIES, Model, complex_step, numbered
from mutlib.model.parameters import per_species
from mutlib.validation import Array

Presence = NDArray[np.bool_]

#: Up to this many species, plain elimination is quicker than the methods for large networks.
FEW = 64


class Community(Model):
    """What the three models share: a set of species has at most one equilibrium together.

    Species
    -------
    xi
        The density of species i.
    """

    r: Array = per_species()

    @property
    def species(self) -> tuple[str, ...]:
        return numbered("x", len(self.r))

    def coexistence(self) -> Array | None:
        """Return the equilibrium with all species present, or None if there is none."""
        return self._equilibrium(np.ones(self.n, dtype=bool))

    def solve_equilibria(self) -> Iterator[Array]:
        if self.n > MOST_TRACED_SPECIES:
            raise InputError(
                f"model has {self.n} species, and so up to 2^{self.n} equilibria; they are listed "
                f"for at most {MOST_TRACED_SPECIES} species. Use model.coexistence(), and "
                "bifurcations(..., start=x) to follow it along a parameter"
            )
        for present in product([False, True], repeat=self.n):
            if (point := self._equilibrium(np.array(present))) is not None:
                yield point

    def growth_jacobian(self, x: ArrayLike) -> Array:
        if self.n <= MOST_TRACED_SPECIES:
            return super().growth_jacobian(x)
        point = validation.vector("x", x, self.n, "any")
        # Many columns go through `growth` at once; few enough that its arrays stay small.
        width = max(1, 100_000 // (self.n + len(self._links[0])))
        slopes = np.empty((self.n, self.n))
        for first in range(0, self.n, width):
            directions = np.eye(self.n, min(width, self.n - first), -first)
            slopes[:, first : first + width] = self._slope(point[:, None], directions)
        return slopes

    def _slope(self, x: Array, direction: Array) -> Array:
        return complex_step.slope(self.rate_function(), x, direction)

    @cached_property
    def _links(self) -> tuple[Any, ...]:
        """Who receives and who gives along each link, and where each receiver's links begin."""
        receivers, givers = self._strengths().nonzero()
        return receivers, givers, np.flatnonzero(np.diff(receivers, prepend=-1))

    def _over_partners(self, term: Callable[..., Any], x: Any, *matrices: Array) -> Any:
        """Return for each i the sum over k of ``term(x[k], matrix[i, k], ...)``."""
        if self.n <= MOST_TRACED_SPECIES:
            return term(x[..., None, :], *matrices).sum(axis=-1)
        # In a real network few pairs are linked, so only those are visited.
        receivers, givers, starts = self._links
        terms = term(x[..., givers], *(matrix[receivers, givers] for matrix in matrices))
        total = np.zeros(x.shape, dtype=terms.dtype)
        total[..., receivers[starts]] = np.add.reduceat(terms, starts, axis=-1)
        return total

    def _weighted_sum(self, matrix: Array, x: Any) -> Any:
        """Return for each i the sum over k of ``matrix[i, k] * x[k]``."""
        if self.n <= FEW or 30 * len(self._links[0]) > matrix.size:
            return x @ matrix.T
        return self._over_partners(np.multiply, x, matrix)

    def _strengths(self) -> Array:
        raise NotImplementedError

    def _equilibrium(self, present: Presence) -> Array | None:
        raise NotImplementedError


class BoundedBenefit(Community):
    """Logistic growth plus a benefit that rises with the partners and saturates."""

    K: Array = per_species()

    @property
    def is_bounded(self) -> bool:
        """Always true, as the benefit has a ceiling and crowding has none."""
        return True

    def _equilibrium(self, present: Presence) -> Array:
        # The benefit is concave, so Newton's method descends to the equilibrium from above.
        scale = self.K / self.r
        x = present * (self.K + scale * self._largest_benefit())
        if not present.any():
            return x
        for _ in range(200):
            if self.n > FEW and present.all():
                step, solved = self._krylov_step(x)
            else:
                slopes = self.growth_jacobian(x)[np.ix_(present, present)]
                step, solved = np.linalg.solve(slopes, self.rates(x)[present]).astype(float), True
            x[present] -= step
            if solved and (np.abs(step) <= 1e-11 * x[present]).all():
                return x
        raise ConvergenceError("Newton's method found no equilibrium; try mutlib.simulate")

    def _krylov_step(self, x: Array) -> tuple[Array, bool]:
        """Return Newton's step, found without forming the Jacobian, and whether it is accurate."""
        from scipy.sparse.linalg import LinearOperator, gmres  # slow to import

        rows = self.K / (self.r * x)  # makes the diagonal -1, for steps relative to x
        slopes = LinearOperator((self.n,) * 2, lambda u: rows * self._slope(x, x * u), dtype=float)
        relative, failed = gmres(
            slopes, rows * self.growth(x), rtol=1e-8, atol=1e-15, restart=100, maxiter=5
        )
        return x * relative, not failed

    def _largest_benefit(self) -> Array:
        raise NotImplementedError
