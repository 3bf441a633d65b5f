"""Small models on which other tools have failed their users."""

import numpy as np
import pytest

import mutlib
from mutlib import equilibria, from_equations


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "start", "period", "least"),
    [
        ("x′ = x(0.1 − 0.02y); y′ = y(0.02x − 0.4)", (100, 50), 83.240, 1.597e-7),
        ("x′ = x(1 − y); y′ = y(x − 1)", (40, 1), 44.923, 1.699e-16),
    ],
)
def test_closed_orbits_that_nearly_vanish(text, start, period, least):
    model = from_equations(text)
    cycle = mutlib.limit_cycle(model, start)
    assert cycle.period == pytest.approx(period, abs=5e-4)
    orbit = mutlib.simulate(model, start, cycle.period, np.linspace(0, cycle.period, 20001))
    assert orbit.x[:, 1].min() == pytest.approx(least, rel=1e-3, abs=0)
    assert orbit.x[-1] == pytest.approx(start, rel=1e-4)


def test_a_blow_up():
    with pytest.raises(mutlib.BlowUpError) as caught:
        mutlib.simulate(from_equations("x′ = x(1 − x + 2y); y′ = y(1 − y + 2x)"), (1, 1), 10)
    assert caught.value.time == pytest.approx(np.log(2), abs=1e-7)


def test_an_absent_species_stays_absent_even_under_a_logarithm():
    model = from_equations("x' = x(1 - x); y' = y log(2x/y)")
    assert mutlib.simulate(model, (0.5, 0), 50).x[-1] == pytest.approx([1, 0], abs=0, rel=1e-8)
    assert mutlib.final_states(model, [(0.5, 0)], 50)[0] == pytest.approx([1, 0], abs=0, rel=1e-6)


def test_an_obligate_pair_works_with_everything():
    model = from_equations("x′ = x(−1 + b y/(1 + y) − x/2); y′ = y(−1 + b x/(1 + x) − y/2)", b=4)
    found = equilibria(model)
    assert found.complete
    assert [e.stability for e in found] == ["stable", "saddle", "stable"]
    assert [e.x[0] for e in found] == pytest.approx([0, 0.438447, 4.561553], abs=1e-6)
    curve = mutlib.separatrix(model, found[1])
    assert mutlib.basins(model, [0.99 * curve[700], 1.01 * curve[700]]).labels.tolist() == [0, 1]
    (fold,) = mutlib.bifurcations(model, "b", (2, 5))
    assert fold.value == pytest.approx(1.5 + 2**0.5, abs=1e-9)
    widget = mutlib.explore(model)
    widget.b = 3
    assert widget.model == model.replace(b=3)
    assert "image/png" in widget._repr_mimebundle_()[0]


def test_decimal_coefficients_and_close_roots():
    found = equilibria(from_equations("x' = -x^3 + 0.2000001x^2 - 0.01000001x"))
    assert [e.x[0] for e in found] == [0, 0.1, 0.1000001]
    assert [e.stability for e in found] == ["stable", "unstable", "stable"]


@pytest.mark.parametrize(
    ("text", "root"),
    [
        ("x' = x(2exp(-x) - 1)", np.log(2)),
        ("x' = x(1 - (12x)^0.123456789)", 1 / 12),
        ("x' = x log(3/x)", 3),
        ("\n".join(f"x{i}' = x{i}(1 - 3x{i} + x{(i + 1) % 10})" for i in range(10)), 0.5),
    ],
    ids=["transcendental", "fractional power", "Gompertz", "many species"],
)
def test_a_list_that_may_be_incomplete_says_so(text, root):
    found = equilibria(from_equations(text))
    assert not found.complete
    assert found.positive[0].x[0] == pytest.approx(root)


def test_an_irrational_coefficient_leaves_the_list_complete():
    model = from_equations("x' = x(sqrt(2) - x^2 - y); y' = y(1e18 (1 - cos(1e-9)) - y)")
    found = equilibria(model)
    assert found.complete
    assert found.positive[0].x == pytest.approx([(2**0.5 - 0.5) ** 0.5, 0.5])
    assert len(mutlib.nullcline_crossings(model)) == 2
