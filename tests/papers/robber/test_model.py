import numpy as np
import pytest
from pytest import approx

import mutlib
from mutlib.papers.robber import PlantPollinatorRobber

PAPER = PlantPollinatorRobber(
    r1=1, r2=0.45, r3=0.45, d1=0.01, a12=0.55, a13=0.3, a21=0.74, a31=0.63, alpha=0.35, beta=0.2,
    c=50,
)  # fmt: skip
BISTABLE = PlantPollinatorRobber(
    r1=1, r2=1, r3=1, d1=1, a12=15, a13=1, a21=1, a31=1.5, alpha=0.5, beta=1, c=2
)


def test_reference_values():
    assert PAPER.slopes() == approx((1.15825775, 65.72222222))
    assert approx([315.940287, 2039.835744, 0]) == PAPER.P12
    assert PAPER.interior == approx([125, 804.027778, 1109.101914])
    assert BISTABLE.quadratic() == approx((4, -9, 2))
    assert BISTABLE.quadratic().discriminant == approx(49)
    assert BISTABLE.P12_minus == approx([2.5, 0.25, 0])


@pytest.mark.parametrize("seed", range(12))
def test_closed_forms_are_all_the_equilibria(seed):
    rng, base = np.random.default_rng(seed), (PAPER, BISTABLE)[seed % 2]
    model = base.replace(
        **{k: round(v * rng.lognormal(0, 0.3), 3) for k, v in base.parameters.items()}
    )
    forms = [np.zeros(3), model.P1, model.P12, model.P12_minus, model.P13, model.interior]
    found = sorted(tuple(x) for x in forms if x is not None)
    assert np.array(found) == approx(np.array(sorted(tuple(e.x) for e in mutlib.equilibria(model))))


def test_invasion_rates_are_the_printed_formulas():
    rates = PAPER.replace(a31=2).invasion_rates()
    plants = 50 * 0.45 / 1.55
    assert rates.lambda2_1 == approx(-0.45 + 0.74 / 0.36)
    assert rates.lambda3_1 == approx(-0.45 + 2 / 1.5)
    assert rates.lambda3_12 == approx(-0.45 + 2 * 315.940287 / 365.940287)
    assert rates.lambda2_13 == approx(-0.45 + 0.74 * plants / (1 + 0.35 * plants))
    assert rates.lambda3_12_minus is None
    assert BISTABLE.invasion_rates().lambda3_12_minus == approx(-1 / 6)


@pytest.mark.parametrize(
    ("a31", "conditions"),
    [(0.4, (0, 0)), (0.674, (0, 0)), (0.676, (1, 0)), (1.349, (1, 0)), (1.351, (0, 1))],
)
def test_plant_robber_conditions(a31, conditions):
    model = PAPER.replace(a31=a31)
    assert (model.robbers_settle, model.robbers_cycle) == conditions


@pytest.mark.parametrize("model", [PAPER, BISTABLE])
def test_slopes_bound_the_interior_equilibrium(model):
    a31 = np.outer(model.slopes(), [0.999, 1.001]).ravel() * model.r3
    assert [model.replace(a31=a).interior is not None for a in a31] == [False, True, True, False]


def test_fold_and_degenerate_values():
    fold = BISTABLE.replace(alpha=0.25, a12=4)
    assert fold.P12_minus == approx(fold.P12)
    linear = BISTABLE.replace(beta=0)
    assert linear.P12 is None
    assert linear.rhs(linear.P12_minus) == approx(0)


def test_starving_pollinators_are_named():
    starving = PAPER.replace(a21=0.1)
    with pytest.raises(mutlib.InputError, match="a21 must exceed"):
        starving.quadratic()
    with pytest.raises(mutlib.InputError, match="plant–pollinator equilibrium"):
        starving.slopes()
