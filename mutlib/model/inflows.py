"""Numbers for a model whose per-capita rates divide by their own densities.

Such a rate hides an inflow, or a factor. Its formula is of no use at 0, so it is traced and split.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from mutlib.errors import InputError
from mutlib.model import complex_step
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.model.equations import Equations

_MOST_SPECIES = 100


def divided(rhs: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Return the `growth` of a class that writes its whole derivatives."""

    def growth(self: Any, x: Any) -> Any:
        return [change / density for change, density in zip(rhs(self, x), x, strict=True)]

    vars(growth)["written"] = rhs
    return growth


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
        except (TypeError, AttributeError) as error:
            reason = f"it is not plain arithmetic ({error})"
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
