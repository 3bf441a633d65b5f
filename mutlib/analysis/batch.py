"""Many models that differ in their values alone, evaluated and advanced together."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy

from mutlib.model import Model
from mutlib.symbolic import Equations
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.engine.rosenbrock import Stretch


class Batch:
    """A traced model, and a row of parameter values for each case."""

    def __init__(self, equations: Equations, values: Array) -> None:
        self.equations, self.values = equations, values

    @classmethod
    def of(cls, models: Sequence[Model]) -> "Batch":
        """Return the batch of models that share one `structure`."""
        values = [list(model.active_parameters().values()) for model in models]
        return cls(models[0].equations(), np.array(values).reshape(len(models), -1))

    def __getitem__(self, rows: Any) -> "Batch":
        return Batch(self.equations, self.values[rows])

    def linearise(self, x: Array) -> tuple[Array, Array]:
        """Return the growth rates at points (m, n), and their derivatives by log-densities."""
        m, n = x.shape
        columns = np.empty((n + n * n, m))
        with np.errstate(all="ignore"):
            for i, value in enumerate(_linearisation(self.equations)(x.T, self.values.T)):
                columns[i] = value
        return columns[:n].T, columns[n:].T.reshape(m, n, n)

    def advance(self, log_x: Array, durations: Array, tol: float, max_steps: int) -> "Stretch":
        """Integrate each case for its own duration."""
        from mutlib.engine import generated, rosenbrock  # numba takes long to import

        rates, slopes = (generated.source(self.equations, slopes=s) for s in (False, True))
        functions = generated.address(rates), generated.address(slopes)
        return rosenbrock.integrate(functions, self.values, log_x, durations, tol, max_steps)


@lru_cache(maxsize=64)
def _linearisation(equations: Equations) -> Callable[..., Any]:
    x, growth = equations.x, list(equations.growth)
    slopes = [sympy.diff(rate, density) * density for rate in growth for density in x]
    arguments = [x, tuple(equations.parameters.values())]
    return sympy.lambdify(arguments, growth + slopes, "numpy", cse=True, dummify=True)
