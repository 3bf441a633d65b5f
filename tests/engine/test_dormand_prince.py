import numpy as np
import pytest

import mutlib
from mutlib.analysis.core.ensemble import Ensemble
from mutlib.engine import dormand_prince, generated
from mutlib.engine.tableau import GAP_WEIGHTS, POINTS, STAGES

# A circle about (2, 2) attracts, and all orbits turn at the rate w.
CIRCLE = mutlib.from_equations(
    "x' = (x - 2)(1 - (x - 2)^2 - (y - 2)^2) - w(y - 2);"
    "y' = (y - 2)(1 - (x - 2)^2 - (y - 2)^2) + w(x - 2)",
    w=1,
)


def exact(z, t, w=1):
    """The orbit of CIRCLE, as a complex number that is 0 at the centre."""
    return z * np.exp(1j * w * t) / np.sqrt(abs(z) ** 2 + (1 - abs(z) ** 2) * np.exp(-2 * t))


def densities(z):
    return np.column_stack([z.real, z.imag]) + 2


def quickly(model, starts, t_end, tol=1e-8, **parameters):
    field, x = Ensemble(model, starts, parameters)[:]
    rates = generated.address(generated.source(field.equations))
    return dormand_prince.integrate(rates, field.values, x, t_end, tol, field.may_run_out)


def test_the_coefficients_have_orders_8_and_5():
    def errors(h):
        z = point = 0.5
        slopes = np.zeros(STAGES, complex)
        for stage in range(STAGES):
            slopes[stage] = point * (1 - abs(point) ** 2 + 1j)
            point = z + h * POINTS[stage] @ slopes
        return np.abs([point - exact(z, h), h * GAP_WEIGHTS @ slopes])

    assert np.log2(errors(0.2) / errors(0.1)) == pytest.approx([9, 6], abs=0.4)


@pytest.mark.parametrize("tol", [1e-5, 1e-8, 1e-11])
def test_ten_laps_end_within_the_tolerance(tol):
    z = np.linspace(0.1, 1.5, 150) * np.exp(1j * np.arange(150))
    x, left = quickly(CIRCLE, densities(z), 63, tol)
    assert not left.any()
    assert x == pytest.approx(densities(exact(z, 63)), rel=tol, abs=0)


def test_a_start_does_not_depend_on_its_lane_or_its_neighbours():
    rng = np.random.default_rng(0)
    starts, w = rng.uniform(1, 3, (300, 2)), 10 ** rng.uniform(-1, 3, 300)
    x, left = quickly(CIRCLE, starts, 10, w=w)
    assert 0 < np.count_nonzero(left) < 150  # the quickest to turn run out of steps
    for rows in rng.permutation(300), np.arange(70), [left.argmax()], [left.argmin()]:
        again, time = quickly(CIRCLE, starts[rows], 10, w=w[rows])
        assert np.array_equal(again, x[rows])
        assert np.array_equal(time, left[rows])


def test_an_absent_species_stays_0_and_does_not_limit_the_step():
    model = mutlib.from_equations("x' = x(1 - x)/10^12; y' = -x y")
    x, left = quickly(model, [(0.5, 0)], 1e12)
    assert not left.any()
    assert x[0] == pytest.approx([1 / (1 + np.exp(-1)), 0], rel=1e-8, abs=0)
