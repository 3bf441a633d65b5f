import numpy as np
import pytest

import mutlib
from mutlib import equilibria
from mutlib.papers.competition import Competition


class Obligate(mutlib.Model):
    gain: float
    species = ("x", "y")

    def growth(self, x):
        return [-1 + self.gain * x[1 - i] / (1 + x[1 - i]) - x[i] / 2 for i in range(2)]


class Roots(mutlib.Model):
    low: float
    high: float
    species = ("x",)

    def growth(self, x):
        return [(x[0] - self.low) * (self.high - x[0])]


class Ricker(mutlib.Model):
    r: float
    species = ("x",)

    def growth(self, x):
        return [self.r * np.exp(-x[0]) - 1]


def test_equilibria_are_at_rest_and_have_the_eigenvalues_of_the_jacobian(example):
    model, _ = example
    found = equilibria(model)
    assert found.complete
    assert len({tuple(e.x) for e in found}) == len(found) >= 3
    for point in found:
        assert model.rhs(point.x) == pytest.approx(0, abs=1e-10)
        assert np.poly(point.eigenvalues) == pytest.approx(np.poly(model.jacobian(point.x)))


def test_an_orbit_ends_at_a_listed_stable_equilibrium(example):
    model, start = example
    end = mutlib.simulate(model, start, 8000, tol=1e-9).x[-1]
    assert [e.stability for e in equilibria(model) if np.allclose(e.x, end)] == ["stable"]


def test_a_model_without_closed_forms():
    found = equilibria(Obligate(4))
    assert [e.stability for e in found] == ["stable", "saddle", "stable"]
    assert [e.x[0] for e in found] == pytest.approx([0, 0.438447, 4.561553], abs=1e-6)


def test_close_roots_are_two_and_a_double_root_is_one():
    assert [e.x[0] for e in equilibria(Roots(1, 1.000000001)).positive] == [1, 1.000000001]
    assert [e.stability for e in equilibria(Roots(0.3, 0.3)).positive] == ["nonhyperbolic"]


def test_a_line_of_equilibria_is_one_continuum():
    (line,) = equilibria(Competition(1, 1, 1)).positive
    assert line.is_continuum
    assert line.points.sum(axis=1) == pytest.approx(1)


def test_a_numerical_search_says_that_it_may_be_incomplete():
    found = equilibria(Ricker(3))
    assert [e.x[0] for e in found] == pytest.approx([0, np.log(3)])
    assert not found.complete
    assert "may be more" in repr(found)
