import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import mutlib
from mutlib import BlowUpError, ConvergenceError, InputError, settle, simulate
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import WolinLawlor
from mutlib.papers.guild import PollinatorGuild


class Linear(mutlib.Model):
    """Any Lotka–Volterra pair."""

    r: list
    A: list
    species = ("x", "y")

    def growth(self, x):
        return [self.r[i] + self.A[i][0] * x[0] + self.A[i][1] * x[1] for i in range(2)]


@pytest.mark.slow
@given(scale=st.floats(0.2, 3))
def test_agrees_with_another_integrator_on_plain_densities(example, scale):
    model, start = example
    start, times = np.multiply(start, scale), np.linspace(0, 3, 7)
    other = solve_ivp(
        lambda _, x: model.rhs(x), (0, 3), start, "DOP853", times, rtol=1e-11, atol=1e-14
    )
    assert simulate(model, start, 3, times).x == pytest.approx(other.y.T, rel=1e-7)


@given(alpha=st.floats(0.1, 10), x0=st.floats(1e-6, 100))
def test_one_species_follows_the_logistic_curve(alpha, x0):
    orbit = simulate(Competition(alpha, 1, 1), [x0, 0], 20)
    assert orbit.x[:, 0] == pytest.approx(1 / (alpha + (1 / x0 - alpha) * np.exp(-orbit.t)))


def test_an_absent_species_stays_absent(example):
    model, start = example
    for gone in range(model.n):
        x = simulate(model, start * (np.arange(model.n) != gone), 30).x
        assert np.isfinite(x).all()
        assert not x[:, gone].any()
    assert not simulate(model, [0] * model.n, 5).x.any()


def test_a_species_returns_from_near_extinction():
    orbit = simulate(Linear([1, -1], [[0, -1], [1, 0]]), [40, 1], 50, np.linspace(0, 50, 50001))
    assert orbit.x.min() == pytest.approx(1.699e-16, rel=1e-3, abs=0)
    assert orbit.x[44923] == pytest.approx([40, 1], rel=0.03)


def test_a_blow_up_has_its_time():
    with pytest.raises(BlowUpError, match="without bound") as caught:
        simulate(Linear([1, 1], [[-1, 2], [2, -1]]), [1, 1], 10)
    assert caught.value.time == pytest.approx(np.log(2), abs=1e-7)


def test_exponential_growth_is_followed():
    model = WolinLawlor([1, 1], [1, 1], [1, 1], [[0, 2], [2, 0]])
    log_x = simulate(model, [1, 1], 200, [100, 200]).log_x
    assert np.diff(log_x[:, 0]) == pytest.approx([50])


def test_running_out_of_steps_says_what_to_do():
    with pytest.raises(ConvergenceError, match="max_steps"):
        simulate(Linear([1, -1], [[0, -1], [1, 0]]), [2, 1], 1e9, max_steps=100)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (([1], 1), "x0"),
        (([1, -1], 1), r"x0\[1\]"),
        (([np.nan, 1], 1), r"x0\[0\]"),
        ((["1", "1"], 1), "x0"),
        (([1, 1], 0), "t_end"),
        (([1, 1], np.inf), "t_end"),
        (([1, 1], 1, [0, 2]), "t_eval"),
        (([1, 1], 1, [1, 0]), "t_eval"),
    ],
)
def test_wrong_input_is_named(arguments, name):
    with pytest.raises(InputError, match=f"^{name} "):
        simulate(Competition(1, 2, 3), *arguments)


def test_settle_is_not_fooled_by_a_long_stay_at_a_saddle():
    assert settle(Competition(2, 2, 1), [0.5, 1e-200]).x == pytest.approx([1 / 3, 1 / 3])


def test_settle_reaches_a_saddle_node():
    guild = PollinatorGuild(1, 1, 0.6, r=[1, 1], a=[2.4, 2.4])
    assert settle(guild, [0.6, 0.3, 0.1]).x == pytest.approx([0.5, 0.15, 0.05])


def test_settle_finds_the_point_on_a_line_of_equilibria():
    assert settle(Competition(1, 1, 1), [0.1, 0.3]).x == pytest.approx([0.25, 0.75])


def test_settle_does_not_guess_on_a_cycle():
    with pytest.raises(ConvergenceError, match="cycle"):
        settle(Linear([1, -1], [[0, -1], [1, 0]]), [2, 1], max_steps=2000)
