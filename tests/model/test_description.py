"""A model's own words for its symbols."""

import pytest

import mutlib
from mutlib.model import per_link, per_species
from mutlib.model.meanings import meanings


class Web(mutlib.Model):
    """A food web.

    Species
    -------
    Ni
        Species i.

    Parameters
    ----------
    r : array_like
        The growth of species i, i.e. when rare. More on it.
    b : array_like
        What species k gives
        species i.

    Examples
    --------
    q
        Not a parameter.
    """

    r: object = per_species()
    b: object = per_link()
    q: float
    species = ("N1", "N2")

    def growth(self, x):
        return self.r - self.q * x + self.b @ x


class Heir(Web):
    """The same.

    Parameters
    ----------
    q : float
        The <b>cost</b> in $.
    """


def test_entries_get_their_numbers_and_are_inherited():
    values = {"r": [1, 2], "b": [[0, 1], [0, 0]], "q": 1}
    assert meanings(Web(**values)) == {
        "N1": "species 1",
        "N2": "species 2",
        "r1": "the growth of species 1, i.e. when rare",
        "r2": "the growth of species 2, i.e. when rare",
        "b12": "what species 2 gives species 1",
    }
    assert r"\<b\>cost\</b\> in \$" in mutlib.describe(Heir(**values)).markdown


def test_a_typed_model_has_its_equations_alone():
    model = mutlib.from_equations("N' = N (r - d N)", r=1, d=2)
    assert mutlib.describe(model).markdown.endswith(r"\left(r - N d\right)\end{aligned}$$")
    with pytest.raises(mutlib.InputError, match="K must have words"):
        mutlib.describe(model, {"K": ("capacity", "r/d")})
    with pytest.raises(mutlib.InputError, match="meanings"):
        mutlib.explore(model, meanings={"K": "capacity"})
