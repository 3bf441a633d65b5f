"""The check that states which were found as equilibria are at rest."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from mutlib.analysis.core.faces import always_stays_absent, leaving_zero
from mutlib.errors import InputError
from mutlib.model import Model, complex_step
from mutlib.tables import show_value
from mutlib.validation import Array

#: A rate is 0 if a relative change of this size in the densities would make it so.
_DENSITY_ERROR = 1e-6
#: It is also 0 if it is below this share of its terms, as beside a threshold where they cancel.
_TERM_ERROR = 1e-9
#: So many states go through `growth` at once; few enough that its arrays stay small.
_AT_ONCE = 64


def require_rest(model: Model, states: Sequence[Array]) -> None:
    """Raise `InputError` if a species moves at one of the states. A rate with no value passes."""
    for first in range(0, len(states), _AT_ONCE):
        _check_columns(model, np.transpose(states[first : first + _AT_ONCE]))


@np.errstate(all="ignore")
def _check_columns(model: Model, x: Array) -> None:
    directions = x[:, :, None] * np.eye(model.n)[:, None]
    rates, jacobian = complex_step.value_and_slope(model.rates, x[:, :, None], directions)
    rates, allowed = rates[:, :, 0], _DENSITY_ERROR * np.abs(jacobian).sum(axis=2)
    for i, k in np.argwhere((x > 0) & (np.abs(rates) > allowed)):
        if abs(rates[i, k]) > _TERM_ERROR * _size_of_terms(model, i, x[:, k]):
            raise _not_at_rest(model, i, x[:, k])
    if not always_stays_absent(model).all():
        # An absent species that appears at once; one whose derivative has no value passes.
        for i, k in np.argwhere((x == 0) & (np.abs(model.rhs(x)) > 0)):
            if leaving_zero(model, x[:, k], _DENSITY_ERROR)[i]:
                raise _not_at_rest(model, i, x[:, k])


def _size_of_terms(model: Model, i: int, x: Array) -> float:
    from mutlib.model.rounding import value_and_size  # SymPy takes long to import

    with suppress(InputError):
        equations, values = model.equations(), model.active_parameters().values()
        symbols = (*equations.x, *equations.parameters.values())
        numbers = dict(zip(symbols, (*x, *values), strict=True))
        return float(value_and_size(equations.growth[i], numbers)[1])
    # With no formulas to go by, the rate at a state far from this one stands for its terms.
    return float(abs(model.rates(x + 1)[i]))


def _not_at_rest(model: Model, i: int, x: Array) -> InputError:
    return InputError(
        f"{show_value(x)} was found as an equilibrium of {type(model).__name__}, but there "
        f"{model.species[i]}' = {model.rhs(x)[i]:.6g}. If the class has a solve_equilibria, it "
        "does not fit the equations: mend it, or let it return None to have them solved"
    )
