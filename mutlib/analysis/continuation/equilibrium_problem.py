"""The equations of the equilibria on one face: g_i(exp u, p) = 0 for each species present.

A point holds their log-densities u, and then the scaled parameters. The `derivatives` at a point
are those of their rates by all of its entries.
"""

from collections.abc import Sequence

import numpy as np

from mutlib.analysis.continuation.arclength import (
    FEWEST_POINTS_OF_LOOP,
    LAST_CORRECTION,
    ContinuationProblem,
    NewtonStep,
    continue_branch,
)
from mutlib.analysis.core.family import Family, Position
from mutlib.analysis.core.time_scales import Spectrum, equalised_eigenvalues
from mutlib.analysis.core.tolerances import TINY
from mutlib.errors import ConvergenceError
from mutlib.validation import Array, Mask

#: A branch with more points than this is taken to have no end.
MOST_POINTS = 20_000
#: In a least-squares solve, singular values below this share of the largest are rounding error.
SINGULAR_VALUE = 1e-14
#: A point is a solution if its rates are below this share of their derivatives.
_RESIDUAL = 1e-12
#: A branch may pass through a point that is this near a chord, or this share of a long chord ...
_NEAR_CHORD, _NEAR_LONG_CHORD = 0.01, 0.04
#: ... and does, if its solution abreast of that point is this near.
_SAME_POINT = 1e-6


def eigenvalues(derivatives: Array) -> Spectrum:
    """Return those of an equilibrium, with slow modes raised to the scale of the fastest."""
    row_sizes = np.abs(derivatives).max(axis=1, initial=0)
    return equalised_eigenvalues(derivatives[:, : len(derivatives)], row_sizes)


class EquilibriumProblem(ContinuationProblem):
    """The equilibria at which the species in `face` are present, and no others."""

    def __init__(self, family: Family, face: Sequence[int]) -> None:
        self.family, self.face, self._m = family, list(face), len(face)
        self._block = np.ix_(self.face, [*face, *range(family.n, family.n + len(family.axes))])

    def densities(self, point: Array) -> Array:
        """Return all densities at a point."""
        x = np.zeros(self.family.n)
        x[self.face] = np.exp(point[: self._m])
        return x

    def linearise(self, point: Array) -> tuple[Array, Array]:
        """Return the rates of all species, and the derivatives of those present."""
        return self.linearise_with_sizes(point)[:2]

    def linearise_with_sizes(self, point: Array) -> tuple[Array, Array, Array]:
        """Like `linearise`, and return the size of each species' rate."""
        rates, derivatives, sizes = self.family.linearise_at_equilibrium(*self._position(point))
        return rates, derivatives[self._block], sizes

    def dying_out(self, first: Array, last: Array, falling: Mask) -> Mask:
        """Return which of the species present, `falling` between two points, can reach 0."""
        among_all = np.isin(range(self.family.n), np.array(self.face)[falling])
        positions = self._position(first), self._position(last)
        return self.family.dying_out(*positions, among_all)[self.face]

    def _position(self, point: Array) -> Position:
        log_x = np.full(self.family.n, -np.inf)
        log_x[self.face] = point[: self._m]
        return log_x, point[self._m :]

    def newton(self, point: Array, normals: Array) -> NewtonStep | None:
        log_x, scaled = self._position(point)
        (rates,), (derivatives,) = self.family.linearise(log_x[None], scaled)
        derivatives = derivatives[self._block]
        sizes = np.abs(derivatives).sum(axis=1)
        residual = rates[self.face] / sizes
        if not np.isfinite([residual, sizes]).all():
            return None
        k = len(normals)
        # The first right-hand side gives the correction, and each other one a direction.
        right = np.column_stack(
            [np.append(-residual, np.zeros(k)), np.eye(len(point), k, -self._m)]
        )
        solved = self._solve(np.vstack([derivatives / sizes[:, None], normals]), right).T
        is_solution = np.abs(residual).max(initial=0) < _RESIDUAL
        is_last = is_solution and np.abs(solved[0]).max() < LAST_CORRECTION
        return NewtonStep(solved[0], solved[1:], is_last)

    def _solve(self, matrix: Array, right: Array) -> Array:
        """Least squares, which also serves where two branches cross."""
        return np.linalg.lstsq(matrix, right, rcond=SINGULAR_VALUE)[0].astype(float)

    def tangents(self, point: Array) -> Array:
        """Return orthonormal rows that span the directions along the solutions."""
        derivatives = self.linearise(point)[1]
        rows = derivatives / (np.abs(derivatives).sum(axis=1, keepdims=True) + TINY)
        return np.linalg.svd(np.vstack([rows, np.zeros(len(point))]))[2][self._m :]

    def passes_through(self, points: Array, seed: Array) -> bool:
        """Return whether the branch with these points passes through `seed`."""
        chords = np.diff(points, axis=0)
        parts = np.clip(((seed - points[:-1]) * chords).sum(axis=1) / (chords**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(points[:-1] + parts[:, None] * chords - seed, axis=1)
        k = int(gaps.argmin())
        if not gaps[k] < max(_NEAR_CHORD, _NEAR_LONG_CHORD * float(np.linalg.norm(chords[k]))):
            return False
        return bool(np.abs(self.between(points, k + parts[k]) - seed).max() < _SAME_POINT)

    def has_closed(self, points: Sequence[Array], tangent: Array, first_tangent: Array) -> bool:
        """Return whether a branch is one step past its first point, so that nothing is left out."""
        is_back = len(points) > FEWEST_POINTS_OF_LOOP and tangent @ first_tangent > 0
        return bool(is_back and self.passes_through(np.array(points[-3:-1]), points[0]))

    def whole_branch(self, seed: Array, limits: Array) -> tuple[Array, bool]:
        """Return the branch through `seed` within (low, high) `limits`, and whether it closes."""
        (forwards,) = self.tangents(seed)
        forwards = forwards if forwards[-1] >= 0 else -forwards
        ahead, closes = self._half_branch(seed, forwards, limits)
        behind = [seed] if closes else self._half_branch(seed, -forwards, limits)[0]
        return np.array([*behind[:0:-1], *ahead]), closes

    def _half_branch(self, seed: Array, tangent: Array, limits: Array) -> tuple[list[Array], bool]:
        points = [seed]
        for step in continue_branch(self, seed, tangent):
            points.append(step.after)
            if ((step.after < limits[0]) | (step.after > limits[1])).any():
                break
            if self.has_closed(points, step.tangent, tangent):
                return points, True
            if len(points) > MOST_POINTS:
                raise ConvergenceError(
                    "a branch of equilibria does not end; try a shorter interval"
                )
        return points, False
