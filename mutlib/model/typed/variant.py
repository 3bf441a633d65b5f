"""A model that differs from another by a few typed lines."""

import re
import sys
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import sympy

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model.base import MOST_TRACED_SPECIES, Face, Model
from mutlib.model.parameters import setting
from mutlib.model.typed import reading
from mutlib.model.typed.indices import with_indices_joined
from mutlib.model.typed.left_sides import Definition, System, system
from mutlib.model.typed.model import TypedModel
from mutlib.model.typed.names import Names
from mutlib.model.typed.tokens import Token, statements
from mutlib.names import as_written


class Variant(TypedModel):
    """What `Model.variant` returns. Its `text` holds only the changes to its `parent`."""

    parent: Model = setting(default=None)

    def _origin(self) -> Model:
        return self.parent

    def _identity(self) -> tuple[Any, ...]:
        # The parent's own values no longer matter.
        return type(self), self.text, self.structure(), self.values

    def __repr__(self) -> str:
        old = self.parent.parameters
        pairs = zip(self.names, self.values, strict=True)
        changed = [name for name, value in pairs if name not in old or value != old[name]]
        return f"{_package(self.parent)}{self.parent!r}.variant({self._arguments(changed)})"


def _package(model: Model) -> str:
    """Return the prefix with which a paper's class is found after a plain ``import mutlib``."""
    if isinstance(model, Face):
        return _package(model.whole)
    home = ".".join(type(model).__module__.split(".")[:3])
    is_offered = home.startswith("mutlib.papers.") and type(model).__name__ in dir(
        sys.modules[home]
    )
    return f"{home}." if is_offered else ""


def variant(parent: Model, text: Any, keywords: dict[str, Any]) -> Variant:
    """Return `parent` as changed by a text; see `Model.variant`."""
    if not isinstance(parent, Model):  # called on a class, which leaves the text in its place
        raise InputError(
            "variant needs a model with values, and was called on a class. Make the model first, "
            "as in Competition(2, 2, 1).variant(...), or start from a paper's example"
        )
    text = reading.require_text(text, keywords)
    if parent.n > MOST_TRACED_SPECIES:
        raise InputError(
            f"model has {parent.n} species, and a variant may have at most {MOST_TRACED_SPECIES}; "
            "subclass the model and change its growth, or restrict it to fewer species first"
        )
    if re.search(r"'[ \t]*=[-+][ \t]", text):
        raise InputError(
            "=- or =+ would replace the whole equation. To add a term, write -= or +=; "
            "to replace the equation, put a space after the ="
        )
    old = parent.parameters
    found = _read(parent, text, keywords)
    species = tuple(dict.fromkeys([*parent.species, *found.species]))
    given = reading.given_values(found, keywords, species, old)
    values = old | given
    names = Names(species, values)
    rates = _rates(parent, found, names)

    # A parameter goes when the last equation that used it is replaced.
    symbols = set().union(*(rate.free_symbols for rate in rates))
    kept = [name for name in values if name in names.used or names.given[name] in symbols]
    reading.refuse_unused_values(given, kept)
    numbers = {names.given[name]: symbol for name, symbol in Names((), kept).given.items()}
    formulas = tuple(rate.xreplace(numbers) for rate in rates)
    blank, helpers = (0.0,) * len(kept), reading.helpers_of(found)
    model = Variant(text, species, formulas, tuple(kept), blank, helpers, parent)
    places = dict.fromkeys(species, found.derivatives[0].first)
    places |= {name: first for name, (first, _) in found.species.items()}
    places |= {term.species: term.definition.first for term in found.terms}
    return model._filled({name: values[name] for name in kept}, places)


def _read(parent: Model, text: str, keywords: Collection[str]) -> System:
    """Return the statements of a text in the parent's spelling, or raise if a name is amiss."""
    helpers = dict(parent.helpers) if isinstance(parent, TypedModel) else {}
    known = {*parent.species, *parent.parameters, *helpers}
    # No r[1] is taken for the model's r1: to a reader of its Python, it is the second entry.
    lines = with_indices_joined(statements(text), given=())
    lines = [[_respelled(token, known) for token in line] for line in lines]
    old_helpers = {}
    for name, right in helpers.items() if lines else ():
        # An error inside an old helper points at its first use, since only this text is in view.
        place = next((t for line in lines for t in line if t.text == name), lines[0][0])
        moved = [
            replace(t, line=place.line, column=place.column, source=place.source) for t in right
        ]
        old_helpers[name] = Definition(place, moved)
    found = system(lines, {*keywords, *parent.parameters}, parent.species, old_helpers)
    _check_names(parent, found)
    reading.refuse_unused_helpers(found, known)
    return found


def _respelled(token: Token, known: Collection[str]) -> Token:
    return replace(token, text=as_written(token.text, known)) if token.kind == "name" else token


def _check_names(parent: Model, found: System) -> None:
    def folded(name: str) -> str:
        return name.replace("_", "").lower()

    species = [*dict.fromkeys([*parent.species, *found.species])]
    for name, _, (first, _) in found.terms:
        if name not in species:
            unknown = validation.unknown("species", name, species)
            raise first.error(f"{unknown}. To add a species, write {name}' = ...")
    for name, (first, _) in (found.helpers | found.numbers).items():
        if name in parent.species:
            raise first.error(f"{name} is a species; to replace its equation, write {name}' = ...")
    lookalikes = {folded(name): name for name in parent.species}
    for name, (first, _) in found.species.items():
        if name in parent.parameters:
            raise first.error(f"{name} is a parameter of the model; name the species otherwise")
        if name not in parent.species and folded(name) in lookalikes:
            raise first.error(
                f"{name} would be a new species. Did you mean {lookalikes[folded(name)]}? "
                "If not, choose a name that is less like it"
            )


def _rates(parent: Model, found: System, names: Names) -> list[sympy.Expr]:
    """Return each species' per-capita rate, in the symbols of `names`."""

    def rate(name: str, definition: Definition) -> sympy.Expr:
        derivative = reading.parsed(definition, found, names)
        return reading.rate_of(name, derivative, definition.first, names)

    typed = {name: rate(name, definition) for name, definition in found.species.items()}
    rates = dict(zip(parent.species, _old_rates(parent, names), strict=True)) | typed
    for name, sign, definition in found.terms:
        rates[name] += sign * rate(name, definition)
    return [rates[name] for name in names.species]


def _old_rates(parent: Model, names: Names) -> list[sympy.Expr]:
    if isinstance(parent, TypedModel):
        return list(parent.formulas)  # its names come first, so they keep their numbers
    equations = parent.equations()
    numbered = dict(zip(equations.x, names.species.values(), strict=False))
    numbered |= {symbol: names.given[name] for name, symbol in equations.parameters.items()}
    return list(equations.growth.xreplace(numbered))
