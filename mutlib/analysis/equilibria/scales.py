"""The density at which each species matters, read from the equations whatever their units."""

import numpy as np
import sympy

from mutlib.model import Model
from mutlib.model.quotients import plainly
from mutlib.validation import Array

#: A direction with a smaller relative singular value has no natural scale, and gets the scale 1.
_UNDETERMINED = 1e-9


def log_scales(model: Model) -> Array:
    """Return the log-densities at which the model's terms are most nearly of one size.

    This is nondimensionalisation by least squares: the terms of each sum should be equal, and the
    argument of each function should be 1.

    Examples
    --------
    >>> import mutlib
    >>> np.exp(log_scales(mutlib.from_equations("N' = 0.1N log(K/N)", K=2e9))).round()
    array([2.e+09])
    """
    equations = model.equations().in_fractions_at(model.active_parameters())
    basis = np.eye(model.n + 1)
    balances = [np.zeros(model.n + 1)]

    def size(part: sympy.Expr) -> Array:
        """Return the logarithm of a part's size: a coefficient for each species, and a constant."""
        if part in equations.x:
            return basis[equations.x.index(part)]
        if part.is_number:
            return basis[-1] * (float(sympy.log(abs(part.n()))) if part.is_nonzero else 0)
        if part.is_Pow and part.exp.is_number:
            return size(part.base) * float(part.exp)
        arguments = part.args
        if part.is_Add and len(numbers := [term for term in arguments if term.is_number]) > 1:
            # Constants count as one term, or a negligible one would set the scale.
            arguments = [sympy.Add(*numbers), *(term for term in arguments if not term.is_number)]
        sizes = np.array([size(argument) for argument in arguments])
        if part.is_Mul:
            return sizes.sum(axis=0)
        whole = sizes.mean(axis=0) * part.is_Add
        balances.extend(sizes - whole)
        return whole

    for rate in plainly(equations.growth):
        size(rate)
    rows = np.array(balances)
    return np.linalg.lstsq(rows[:, :-1], -rows[:, -1], rcond=_UNDETERMINED)[0].astype(float)
