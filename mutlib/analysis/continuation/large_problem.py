"""A sheet of equilibria that stays cheap to follow with hundreds of species."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem, eigenvalues
from mutlib.validation import Array


class LargeEquilibriumProblem(EquilibriumProblem):
    """A sheet whose number of steps does not grow with the number of species."""

    def step_limit(self, tangent: Array) -> float:
        """Limit the change in each coordinate, and not in all of them together."""
        return float(self.longest_step / np.abs(tangent).max())

    def _solve(self, matrix: Array, right: Array) -> Array:
        try:
            return np.linalg.solve(matrix, right).astype(float)
        except np.linalg.LinAlgError:  # least squares serves for this too, at ten times the cost
            return super()._solve(matrix, right)


@dataclass(frozen=True, eq=False)
class Sample:
    """A point of a branch with its unit tangent. Its eigenvalues are computed once, at need."""

    sheet: EquilibriumProblem
    point: Array
    tangent: Array

    @cached_property
    def _spectrum(self) -> tuple[NDArray[Any], Array, Array, Array]:
        rates, slopes, sizes = self.sheet.linearise_with_sizes(self.point)
        face = self.sheet.face
        invasion = np.delete(rates, face), np.delete(sizes, face)
        return np.sort(eigenvalues(slopes)), invasion[0], sizes[face], invasion[1]

    @property
    def eigenvalues(self) -> NDArray[Any]:
        """Those of the species that are present, by rising real part."""
        return self._spectrum[0]

    @property
    def invasion_rates(self) -> Array:
        """Those of the species that are absent."""
        return self._spectrum[1]

    @property
    def sizes(self) -> Array:
        """The largest slope of each present species' rate."""
        return self._spectrum[2]

    @property
    def invasion_sizes(self) -> Array:
        """The largest slope of each absent species' rate."""
        return self._spectrum[3]

    @property
    def is_stable(self) -> bool:
        return bool((self.eigenvalues.real < 0).all() and (self.invasion_rates < 0).all())
