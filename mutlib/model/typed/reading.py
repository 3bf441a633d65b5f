"""The steps from a text to per-capita rates, which `from_equations` and `variant` share."""

import reprlib
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
import sympy

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model.constants import in_decimals
from mutlib.model.factoring import per_capita, without_ratios
from mutlib.model.typed.indices import entry_names
from mutlib.model.typed.left_sides import Definition, System
from mutlib.model.typed.names import Names
from mutlib.model.typed.parser import Parser
from mutlib.model.typed.tokens import Token
from mutlib.names import respelled

#: Each helper's name and formula, in a form that a model can hash.
Helpers = tuple[tuple[str, tuple[Token, ...]], ...]


def require_text(text: Any, keywords: dict[str, Any]) -> str:
    """Return the text. If it came by keyword, it is taken out of the `keywords`."""
    if text is None and isinstance(keywords.get("text"), str):
        text = keywords.pop("text")  # otherwise `text` is free to name a parameter
    if not isinstance(text, str):
        raise InputError(
            f"text must be one string, with an equation on each line; got {reprlib.repr(text)}"
        )
    return text


def refuse_unused_helpers(found: System, old: Collection[str] = ()) -> None:
    """Raise for a helper or a number that the text defines and never uses, unless it is `old`."""
    definitions = (*found.derivatives, *found.helpers.values())
    used = {token.text for _, right in definitions for token in right}
    for name, (first, _) in (found.helpers | found.numbers).items():
        if name not in used and name not in old:
            raise first.error(
                f"{name} is never used. Remove it or, if it is a derivative, write it like x'"
            )


def given_values(
    found: System, keywords: dict[str, Any], species: Collection[str], old: Iterable[str] = ()
) -> dict[str, float]:
    """Return the values of the text and the keywords, spelled as the text or `old` spells them."""
    definitions = (*found.derivatives, *found.helpers.values())
    tokens = [token for _, right in definitions for token in right]
    written = {token.text for token in tokens if token.kind == "name"}
    values = {
        name: validation.number(name, _number(right), "any")
        for name, (_, right) in found.numbers.items()
    }
    for name, value in respelled(keywords, {*written, *species, *old}).items():
        if name in species:
            raise InputError(f"{name} is a species; give its start to simulate, not its value here")
        if np.iterable(value) and (entries := entry_names(name, tokens)):
            keywords_shown = ", ".join(f"{entry}=..." for entry in entries)
            raise InputError(
                f"{name} must be one number; got {reprlib.repr(value)}. Give each entry a name of "
                f"its own, such as {entries[0]}, in the text too, and pass {keywords_shown}"
            )
        values[name] = validation.number(name, value, "any")
    return values


def parsed(definition: Definition, found: System, names: Names) -> sympy.Expr:
    """Return a right side in numbered symbols, with its helpers written out."""
    helpers = {name: right for name, (_, right) in found.helpers.items()}
    known = names.species, names.given, names.symbol, helpers
    return Parser(definition.right, *known, found.is_code).parse()


def refuse_unused_values(values: Iterable[str], used: Collection[str]) -> None:
    """Raise for values that no equation uses, as they are likely to be misspelt."""
    if unused := [name for name in values if name not in used]:
        raise InputError(
            f"{', '.join(unused)} is given a value, but is unused in the equations; "
            "remove it, or mend its spelling"
        )


def rate_of(name: str, derivative: sympy.Expr, place: Token, names: Names) -> sympy.Expr:
    """Return a species' derivative, or a part of it, divided by its density."""
    if not _is_finite(derivative):
        raise place.error("a constant here is not a finite number; rescale the model")
    cleared = without_ratios(derivative, names.species.values())
    try:
        return per_capita(cleared, names.species[name], [*names.species.values()])
    except InputError as error:
        raise place.error(str(error)) from None


def helpers_of(found: System) -> Helpers:
    """Return the helpers, without derivatives such as dS, which a variant may change."""
    return tuple(
        (name, tuple(definition.right))
        for name, definition in found.helpers.items()
        if definition not in found.species.values()
    )


def _number(tokens: list[Token]) -> float:
    return float("".join(t.text if t.kind == "number" else t.kind for t in tokens[:-1]))


def _is_finite(expression: sympy.Expr) -> bool:
    numbers = [atom for atom in in_decimals(expression).atoms() if atom.is_number]
    return all(
        number.is_real and abs(number) < 1e300 and getattr(number, "q", 1) < 1e300
        for number in numbers
    )
