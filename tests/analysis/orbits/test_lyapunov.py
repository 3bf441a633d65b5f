import numpy as np
import pytest

import mutlib
from mutlib.model.parameters import scalar
from mutlib.papers.competition import Competition
from mutlib.papers.robber import PlantPollinatorRobber

ROBBER = PlantPollinatorRobber(1, 0.45, 0.45, 0.01, 0.55, 0.3, 0.74, 0.63, 0.35, 0.2, 50)
RIVALS = Competition(2, 2, 1)


class ShiftedLorenz(mutlib.Model):
    """Lorenz's equations, moved into the positive octant. That changes no exponent."""

    rho: float = scalar()

    @property
    def species(self):
        return "x1", "x2", "x3"

    def growth(self, x):
        u, v, w = x[0] - 100, x[1] - 100, x[2] - 100
        return [10 * (v - u) / x[0], (u * (self.rho - w) - v) / x[1], (u * v - 8 * w / 3) / x[2]]


def test_the_lorenz_attractor_has_its_known_exponent():
    starts = np.random.default_rng(0).uniform(101, 110, (32, 3))
    found = mutlib.lyapunov_exponent(ShiftedLorenz(28), starts, 600, interval=1)
    assert found.mean() == pytest.approx(0.9056, abs=0.01)


def test_each_start_has_its_own_parameters():
    values = {"r3": [0.45, 0.45, 0.45] + [0.1] * 16, "a31": [0.63, 0.65, 2] + [0.98] * 16}
    starts = np.random.default_rng(0).uniform(9, 11, (19, 3))
    steady, *rest = mutlib.lyapunov_exponent(ROBBER, starts, 10_000, parameters=values)
    leading = np.linalg.eigvals(ROBBER.jacobian(ROBBER.interior)).real.max()
    assert steady == pytest.approx(leading, abs=1e-4)
    assert rest[:2] == pytest.approx([0, 0], abs=1e-4)
    assert np.mean(rest[2:]) == pytest.approx(0.019, abs=0.002)


def test_a_cycle_whose_dying_species_falls_below_the_smallest_float_is_regular():
    found = mutlib.lyapunov_exponent(ROBBER.replace(a31=12.4), [(10, 10, 10)], 5000)
    assert found == pytest.approx([0], abs=1e-3)


def test_an_absent_species_is_left_out():
    found = mutlib.lyapunov_exponent(RIVALS, [(0.1, 0), (0, 0)], 100)
    assert found[0] == pytest.approx(RIVALS.jacobian([0.5, 0])[0, 0], abs=1e-3)
    assert np.isnan(found[1])


def test_a_blow_up_is_nan_and_spoils_no_other_start():
    class Runaway(mutlib.Model):
        k: float = scalar()

        @property
        def species(self):
            return ("x1",)

        def growth(self, x):
            return [(x[0] - 1) * (x[0] - self.k)]

    found = mutlib.lyapunov_exponent(Runaway(2), [[0.5], [3]], 100)
    assert found[0] == pytest.approx(-1, abs=1e-3)
    assert np.isnan(found[1])


@pytest.mark.parametrize(
    ("name", "value"),
    [("t_end", -1), ("transient", 100), ("interval", 0), ("interval", 1e-9), ("tol", 0.01)],
)
def test_bad_input_is_named(name, value):
    with pytest.raises(mutlib.InputError, match=name):
        mutlib.lyapunov_exponent(RIVALS, [(1, 1)], **{"t_end": 100, name: value})
