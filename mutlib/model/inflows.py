"""Numbers for a model whose per-capita rates divide by their own densities.

Such a rate hides an inflow, or a factor. Its formula is of no use at 0, so it is traced and split.
"""

from collections.abc import Callable
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

import numpy as np

from mutlib.errors import InputError, TracingError
from mutlib.model import complex_step
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.model.equations import Equations

_MOST_SPECIES = 100

#: The written `rhs` that is running, with its model's id, so that a circle is noticed.
_writing: ContextVar[Any] = ContextVar("writing", default=None)


def divided(rhs: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Return the `growth` of a class that writes its whole derivatives."""

    def growth(self: Any, x: Any) -> Any:
        if _writing.get() == (id(self), rhs):
            raise InputError(
                f"the rhs of {type(self).__name__} uses self.growth or self.rates, which are "
                "derived from it. For the parent's equations, use super().rhs(x)"
            )
        token = _writing.set((id(self), rhs))
        try:
            return [change / density for change, density in zip(rhs(self, x), x, strict=True)]
        finally:
            _writing.reset(token)

    vars(growth)["written"] = rhs
    return growth


def derivatives(growth: Callable[[Any, Any], Any], model: Any, x: Any) -> Any:
    """Return the time derivatives by one class's `growth`, for numbers or for symbols."""
    if hasattr(growth, "written"):
        # The zero gives a constant derivative the shape of the others.
        pairs = zip(growth.written(model, x), x, strict=True)
        return np.array([change + 0 * density for change, density in pairs])
    return np.array([rate * density for rate, density in zip(growth(model, x), x, strict=True)])


def has_no_value_at_0(growth: Callable[[Any], Any], n: int) -> bool:
    """Return whether some rate is not finite at the origin. If all are, none divides."""
    try:
        with np.errstate(all="ignore"):
            return not np.isfinite(np.array(growth(np.zeros(n)), dtype=float)).all()
    except (ArithmeticError, ValueError):
        return True


def divided_equations(model: Any) -> "Equations | None":
    """Return the equations of a model with no rates at the origin, if they can be traced."""
    from mutlib.model.tracing import trace  # SymPy takes long to import

    reason = f"it has more than {_MOST_SPECIES} species"
    if model.n <= _MOST_SPECIES:
        try:
            return trace(model)
        except TracingError as error:
            reason = str(error)
    # An inflow shows as a rate that grows as the density shrinks; a logarithm only doubles.
    with np.errstate(all="ignore"):
        for i in range(min(model.n, _MOST_SPECIES)):
            x = np.where(np.arange(model.n) == i, [[1e-30], [1e-60]], 0.7)
            rare, rarer = (abs(model.growth(row)[i]) for row in x)
            if rarer > 100 * rare > 0 or hasattr(model.growth, "written"):
                raise InputError(
                    f"a term of {type(model).__name__} may lack its species as a factor. Such a "
                    f"model must be read as formulas, but {reason}"
                )
    return None


def rate_function(equations: "Equations", values: Array) -> Callable[[Any], Any]:
    """Return the per-capita rates as a function of densities (n, ...)."""

    @np.errstate(all="ignore")
    def rates(x: Any) -> Any:
        n, parts = len(x), equations.parts_function(np.asarray(x), values)
        pairs = zip(parts[:n], parts[n:], x, strict=True)
        return [own + inflow / (y + (y == 0) * (inflow == 0)) for own, inflow, y in pairs]

    return rates


@np.errstate(all="ignore")
def jacobian(equations: "Equations", x: Array, values: Array) -> Array:
    """Return the Jacobian matrix at one point, which may have zeros."""
    own, _, feeding = equations.terms(x, values)
    # Steps relative to each density hold in any units; an absent species has no size to go by.
    sizes = np.where(x == 0, 1, x)
    slopes = complex_step.slope(lambda z: equations.terms(z, values)[0], x[:, None], np.diag(sizes))
    return np.diag(own) + np.where(x[:, None] == 0, 0, x[:, None] * slopes / sizes) + feeding
