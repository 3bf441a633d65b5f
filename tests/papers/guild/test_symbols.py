import pytest

import mutlib
from mutlib.errors import InputError
from mutlib.model.meanings import meanings
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.symbols import barred, symbols

GUILD = PollinatorGuild(r1=1.3, d1=0.7, b12=0.9, r=[1.1, 2.2], a=[2.5, 5])


def test_the_derived_formulas_agree_with_the_printed_ones():
    found = symbols("R*", "alone", "lambda", "Delta", "fold", "a1", "invasion")
    values = GUILD.active_parameters()
    numbers = [
        float(formula.subs({s: values[s.name] for s in formula.free_symbols}))
        for _, formula in found.values()
    ]
    printed = [1.1 / 2.5, GUILD.plant_alone, GUILD.invasion_rate(), GUILD.discriminant()]
    assert numbers == pytest.approx([*printed, *GUILD.thresholds()])


def test_an_unknown_symbol_is_refused():
    with pytest.raises(InputError, match="delta"):
        symbols("delta")


def test_every_r1_gets_its_bar():
    text = barred(mutlib.describe(GUILD, symbols("Delta"))).markdown
    assert text.count(r"\bar r_{1}") == text.count("r_{1}") == 3


@pytest.mark.parametrize("model", [GUILD, GUILD.surface(1)])
def test_every_symbol_has_words_that_fit_beside_a_slider(model):
    words = meanings(model)
    assert set(words) == {*model.species, *model.active_parameters()}
    assert max(map(len, words.values())) <= 45
