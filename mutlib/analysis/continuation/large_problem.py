"""The equations of an equilibrium, in a form that stays cheap with hundreds of species."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mutlib.analysis.continuation.equilibrium_problem import EquilibriumProblem, eigenvalues
from mutlib.analysis.core.time_scales import Spectrum
from mutlib.validation import Array


class LargeEquilibriumProblem(EquilibriumProblem):
    """A problem whose number of steps does not grow with the number of species."""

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
    """A point of a branch with its unit tangent. What is costly is computed once, at need."""

    problem: EquilibriumProblem
    point: Array
    tangent: Array

    @cached_property
    def _linearised(self) -> tuple[Spectrum, Array, Array]:
        """The eigenvalues, and all species' rates and sizes. The matrix is too big to keep."""
        rates, derivatives, sizes = self.problem.linearise_with_sizes(self.point)
        return np.sort(eigenvalues(derivatives)), rates, sizes

    @property
    def eigenvalues(self) -> Spectrum:
        """Those of the species that are present, by rising real part."""
        return self._linearised[0]

    @property
    def invasion_rates(self) -> Array:
        """Those of the species that are absent."""
        return np.delete(self._linearised[1], self.problem.face)

    @property
    def sizes(self) -> Array:
        """The size of each present species' rate."""
        return self._linearised[2][self.problem.face]

    @property
    def invasion_sizes(self) -> Array:
        """The size of each absent species' rate."""
        return np.delete(self._linearised[2], self.problem.face)

    @property
    def is_stable(self) -> bool:
        return bool((self.eigenvalues.real < 0).all() and (self.invasion_rates < 0).all())
