"""A rate that vanishes with its species is right per head down to 0, in every translation."""

import numpy as np
import pytest
import sympy

import mutlib
from mutlib.analysis.core.vector_field import TracedField


@pytest.mark.parametrize(
    "term",
    [
        "1 - exp(-3*x)",
        "1 - exp(-3*x/(1 + x))",
        "1 - (1 + x/2)**(-0.7)",
        "log(1 + 2*x) - tanh(x)",
        "sqrt(4 + x) - 2",
        "1/(1 + exp(-x)) - 1/2",
        "sin(x) + 1 - cos(2*x) + tan(x/9)",
        "sinh(x) + cosh(x) - 1",
        "2**x - 1",
        "1 - 1/(1 + x)**3",
        "(1 - exp(-x))**2 + x",
    ],
)
def test_rate_and_slope_against_many_digits(term):
    model, x = mutlib.from_equations(f"x' = {term}"), sympy.Symbol("x")
    assert model.fed_species == ()
    exact = sympy.sympify(term, rational=True) / x
    for density in (1e-40, 1e-12, 1e-3, 0.016, 0.017, 0.049, 0.051, 0.3, 7):
        at = {x: sympy.Rational(density)}
        rate, slope = (float(f.xreplace(at).evalf(30, maxn=500)) for f in (exact, exact.diff(x)))
        assert model.rates([density]) == pytest.approx([rate], rel=1e-13)
        assert model.growth_jacobian([density])[0] == pytest.approx([slope], rel=1e-10, abs=1e-13)
        traced = TracedField.of([model]).linearise(np.log([[density]]))
        assert [part.item() for part in traced] == pytest.approx([rate, density * slope], rel=1e-10)
    assert model.rates([0]) == pytest.approx(model.rates([1e-40]))


def test_a_term_that_saturates_does_not_overflow():
    model = mutlib.from_equations("x' = 1 - exp(-x) + tanh(x)")
    assert model.rhs([1e9]) == pytest.approx([2])
    assert mutlib.final_states(model, [[1e9]], 1e9)[0] == pytest.approx([3e9])
