"""The formulas on the pages' keys agree with the numbers that the model computes."""

import pytest

from mutlib.errors import InputError
from mutlib.papers.robber.examples import system
from mutlib.papers.robber.symbols import symbols

MODEL = system(r2=1.1, r3=0.9, a12=15, a21=1.2, a31=4, alpha=0.5, c=2)
EXPECTED = {
    "K": MODEL.P1[0],
    "break_even": MODEL.P13[0],
    "s": 0.65,
    **MODEL.quadratic()._asdict(),
    **MODEL.invasion_rates()._asdict(),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_formula_gives_the_models_number(name):
    ((_, formula),) = symbols(name).values()
    plants = {r"x_1^\#": MODEL.P13[0], "x_1^+": MODEL.P12[0], "x_1^-": MODEL.P12_minus[0]}
    values = {**MODEL.parameters, **plants, "s": EXPECTED["s"]}
    number = formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols})
    assert float(number) == pytest.approx(EXPECTED[name])


def test_an_unknown_symbol_is_refused():
    with pytest.raises(InputError, match="lambda9"):
        symbols("K lambda9")
