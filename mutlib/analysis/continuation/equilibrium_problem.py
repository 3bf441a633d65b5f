"""The equilibria of a family with a fixed set of species present.

A point holds the log-densities of those species, and then the scaled parameters.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.continuation.arclength import ContinuationProblem, Newton, continue_branch
from mutlib.analysis.core.axis import Family, Position
from mutlib.analysis.core.time_scales import equalised_eigenvalues
from mutlib.errors import ConvergenceError
from mutlib.validation import Array, Mask

MOST_POINTS = 20_000


def eigenvalues(slopes: Array) -> NDArray[Any]:
    """Return those of an equilibrium, with slow modes raised to the scale of the fastest.

    At an equilibrium, the slopes by log-densities are similar to the Jacobian matrix.
    """
    return equalised_eigenvalues(slopes[:, : len(slopes)], np.abs(slopes).max(axis=1, initial=0))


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

    def position(self, point: Array) -> Position:
        """Return the log-densities of all species at a point, and its scaled parameters."""
        log_x = np.full(self.family.n, -np.inf)
        log_x[self.face] = point[: self._m]
        return log_x, point[self._m :]

    def still_fed(self, first: Array, last: Array, falling: Mask) -> Mask:
        """Return which of the species present are `falling`, but have kept their inflow."""
        among_all = np.isin(range(self.family.n), np.array(self.face)[falling])
        return self.family.still_fed(self.position(first), self.position(last), among_all)[
            self.face
        ]

    def linearise(self, point: Array) -> tuple[Array, Array]:
        """Return the growth rates of all species, and the derivatives of the present ones.

        Absent species that feed one another have the rate at which they would invade together.
        """
        return self.linearise_with_sizes(point)[:2]

    def linearise_with_sizes(self, point: Array) -> tuple[Array, Array, Array]:
        """Like `linearise`, and return the size of what each species' rate is made of."""
        log_x = self.position(point)[0][None]
        (rates,), (slopes,) = self.family.linearise(log_x, point[self._m :])
        sizes = np.abs(slopes).max(axis=1, where=np.isfinite(slopes), initial=0)
        for group, (block,) in self.family.joint_invaders(np.exp(log_x), point[self._m :]):
            rates[group] = (
                np.linalg.eigvals(block).real.max() if np.isfinite(block).all() else np.nan
            )
            sizes[group] = np.abs(block.diagonal()).max()
        return rates, slopes[self._block], sizes

    def newton(self, point: Array, normals: Array) -> Newton | None:
        rates, slopes = self.linearise(point)
        sizes = np.abs(slopes).sum(axis=1)
        residual = rates[self.face] / sizes
        if not np.isfinite([residual, sizes]).all():
            return None
        k = len(normals)
        right = np.column_stack(
            [np.append(-residual, np.zeros(k)), np.eye(len(point), k, -self._m)]
        )
        matrix = np.vstack([slopes / sizes[:, None], normals])
        solved = self._solve(matrix, right).T
        is_last = np.abs(residual).max(initial=0) < 1e-12 and np.abs(solved[0]).max() < 1e-6
        return Newton(solved[0], solved[1:], is_last)

    def _solve(self, matrix: Array, right: Array) -> Array:
        return np.linalg.lstsq(matrix, right, rcond=1e-14)[0].astype(float)

    def directions(self, point: Array) -> Array:
        """Return orthonormal rows that span the directions along the sheet."""
        slopes = self.linearise(point)[1]
        rows = slopes / (np.abs(slopes).sum(axis=1, keepdims=True) + 1e-300)
        return np.linalg.svd(np.vstack([rows, np.zeros(len(point))]))[2][self._m :]

    def holds(self, points: Array, seed: Array) -> bool:
        """Return whether a branch passes through `seed`."""
        chords = np.diff(points, axis=0)
        parts = np.clip(((seed - points[:-1]) * chords).sum(axis=1) / (chords**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(points[:-1] + parts[:, None] * chords - seed, axis=1)
        k = int(gaps.argmin())
        reach = max(0.01, 0.04 * float(np.linalg.norm(chords[k])))  # a long chord cuts a bend more
        return bool(
            gaps[k] < reach and np.abs(self.between(points, k + parts[k]) - seed).max() < 1e-6
        )

    def trace(self, seed: Array, limits: Array) -> Array:
        """Return the branch through `seed`, until it closes or leaves the (low, high) `limits`."""
        (forwards,) = self.directions(seed)
        forwards = forwards if forwards[-1] >= 0 else -forwards
        ahead, closed = self._follow(seed, forwards, limits)
        behind = [seed] if closed else self._follow(seed, -forwards, limits)[0]
        return np.array([*behind[:0:-1], *ahead])

    def _follow(self, seed: Array, tangent: Array, limits: Array) -> tuple[list[Array], bool]:
        points = [seed]
        for step in continue_branch(self, seed, tangent):
            points.append(step.after)
            if ((step.after < limits[0]) | (step.after > limits[1])).any():
                break
            # A closed branch is followed one step past its seed, so that no stretch is left out.
            is_back = len(points) > 8 and step.tangent @ tangent > 0
            if is_back and self.holds(np.array(points[-3:-1]), seed):
                return points, True
            if len(points) > MOST_POINTS:
                raise ConvergenceError(
                    "a branch of equilibria does not end; try a shorter interval"
                )
        return points, False
