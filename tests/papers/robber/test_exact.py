import pytest
import sympy

import mutlib
from mutlib.errors import ClaimError, InputError
from mutlib.papers.robber.exact import certified_coexistence, exact_signs
from mutlib.papers.robber.examples import PAPER, system


def test_the_signs_of_the_partnership_of_fig_1_are_fractions():
    signs = exact_signs(system(r2=1, r3=1, a12=15, a21=1, a31=1.7, alpha=0.5, c=2))
    assert signs.lambda3_12 == [sympy.Rational(-1, 18), sympy.Rational(11, 40)]
    assert (signs.B, signs.discriminant) == (-9, 49)
    assert signs.lambda2_1 == sympy.Rational(-1, 3)


def test_the_signs_agree_with_the_rates_in_floating_point():
    model = PAPER.replace(a31=12.4)
    signs, rates = exact_signs(model), model.invasion_rates()
    found = signs.lambda2_1, signs.lambda3_1, signs.lambda2_13, *signs.lambda3_12
    expected = rates.lambda2_1, rates.lambda3_1, rates.lambda2_13, rates.lambda3_12
    assert tuple(map(float, found)) == pytest.approx(expected)
    assert signs.richness > 0


def test_robbers_that_cannot_live_have_no_signs():
    with pytest.raises(InputError, match="a31 must exceed r3"):
        exact_signs(PAPER.replace(a31=0.44))


def test_a_cycle_without_pollinators_is_no_coexistence():
    model = system(r2=0.2, r3=2, c=0.2, a12=2, a21=0.4, a31=3.2, alpha=0.1)
    with pytest.raises(ClaimError):
        certified_coexistence(model, mutlib.limit_cycle(model, (1, 0, 1)))
