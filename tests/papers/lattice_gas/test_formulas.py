"""The formulas that the pages show agree with the numbers that the model computes."""

import pytest

from mutlib.papers.lattice_gas import LatticeGas, formulas


def value(formula, model):
    known = model.parameters | {"K1": model.alone(1)}
    return float(formula.subs({s: known[s.name.replace("_", "")] for s in formula.free_symbols}))


@pytest.mark.parametrize("r", [0, 1])
def test_thresholds_are_those_of_the_model(r):
    model = LatticeGas(m1=0.4, m2=1.7, e1=3, e2=5, c1=0.2, c2=0.6, d1=0.9, d2=0.3, r2=r)
    assert value(formulas.capacity(1), model) == pytest.approx(model.alone(1))
    assert value(formulas.invasion(2, 1, r), model) == pytest.approx(model.invasion_threshold(2))
    assert value(formulas.entry(2, r), model) == pytest.approx(model.entry_threshold(2))


def test_the_slope_is_that_of_the_isocline_at_the_origin():
    model = LatticeGas(m1=1, m2=1, e1=3, e2=5, c1=0.2, c2=0.6, d1=0.9, d2=0.3)
    assert value(formulas.slope(1), model) == pytest.approx(model.isocline(1, 1e-8) / 1e-8)
