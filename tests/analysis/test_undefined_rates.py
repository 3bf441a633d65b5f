"""Models whose rates have no value on some face, or for some value of a parameter."""

import numpy as np
import pytest

import mutlib
from mutlib import InputError, from_equations

RESOURCE = "R' = R(1-R/10) - R/(1+0.1R/C)"


class RatioDependent(mutlib.Model):
    K: float
    species = ("R", "C")

    def growth(self, x):
        R, C = x
        return [1 - R / self.K - 1 / (1 + 0.1 * R / C), 0.1 * (R / C) / (1 + 0.1 * R / C) - 0.1]


SPELLINGS = [
    from_equations(f"{RESOURCE}; C' = 0.1R/(1+0.1R/C) - 0.1C"),
    from_equations(f"{RESOURCE}; C' = C e a (R/C)/(1+a h R/C) - d C", e=0.1, a=1, h=0.1, d=0.1),
    RatioDependent(10),
]
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.parametrize("model", SPELLINGS, ids=range(3))
class TestRatioDependence:
    def test_the_equilibria_say_what_cannot_be_judged(self, model):
        found = mutlib.equilibria(model)
        assert np.array([e.x for e in found]) == pytest.approx(
            np.array([[0, 0], [10, 0], [1, 0.9]])
        )
        assert [e.stability for e in found] == ["undefined", "saddle", "stable"]
        assert found[1].eigenvalues == pytest.approx([-1, 0.9])
        assert "the rates have no value here" in repr(found)

    def test_orbits_end_on_and_off_the_axes(self, model):
        starts = [(2, 1), (2, 0), (0, 1)]
        ends = np.array([[1, 0.9], [10, 0], [0, 0]])
        found = mutlib.basins(model, starts)
        assert np.array([found.attractors[k].x for k in found.labels]) == pytest.approx(ends)
        assert np.array([mutlib.settle(model, x).x for x in starts]) == pytest.approx(ends)
        assert mutlib.final_states(model, starts, 5000) == pytest.approx(ends, abs=1e-6)

    @pytest.mark.slow
    def test_the_pictures_mark_the_origin(self, model):
        _, ax = mutlib.plots.panels()
        mutlib.plots.phase_plane(ax, mutlib.portrait(model, starts=[(2, 1)]))
        assert "rates undefined" in ax.get_legend_handles_labels()[1]
        assert mutlib.explore(model)._repr_mimebundle_()[0]["image/png"]


def test_a_rate_with_a_limit_is_judged_by_it():
    model = from_equations("x' = x(x y/(x + y) - 1); y' = y(x y/(x + y) - 2)")
    assert mutlib.equilibria(model)[0].eigenvalues.tolist() == [-2, -1]


@pytest.mark.parametrize("m", [0.05, 0.5, 3])
def test_a_ratio_of_unequal_powers_has_no_limit_either(m):
    model = from_equations("R' = R(1-R) - R C/(C^m + R); C' = R C/(C^m + R) - 0.1C", m=m)
    assert mutlib.equilibria(model)[0].stability == "undefined"


def test_a_face_on_which_two_absent_species_divide():
    model = from_equations("x' = x(1 - x - y z/(y + z)); y' = -y; z' = -z")
    (point,) = (e for e in mutlib.equilibria(model) if e.x.any())
    assert (point.x, point.stability) == (pytest.approx([1, 0, 0]), "stable")


def test_an_invasion_is_found_beside_an_undefined_origin():
    (invasion,) = (b for b in mutlib.bifurcations(SPELLINGS[1], "d", (0.5, 2)) if not b.x[1])
    assert invasion.value == pytest.approx(1)


def test_a_divisor_cannot_be_set_to_zero():
    with pytest.raises(InputError, match="K = 0 the rate of N is not a finite"):
        from_equations("N' = N(1 - N/K)", K=3).replace(K=0)
    with pytest.raises(InputError, match="division by zero"):
        mutlib.equilibria(RatioDependent(0))


def test_a_range_may_end_where_a_divisor_is_zero():
    model = from_equations("N' = N(1 - N/K) - N P; P' = P(N - 1)", K=3)
    assert [b.value for b in mutlib.bifurcations(model, "K", (0, 3))] == pytest.approx([1])
    ends = mutlib.final_states(model, [(1, 1)] * 2, 500, parameters={"K": [0, 2]})
    assert np.isnan(ends[0]).all()
    assert ends[1] == pytest.approx([1, 0.5])
    assert mutlib.explore(model, sliders={"K": (0, 5)}).K == 3
