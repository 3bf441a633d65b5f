"""Matching the names in typed equations with the values that came with them."""

import keyword
import re
from collections.abc import Iterable
from functools import cache

import sympy

from mutlib.model.typed.tokens import CLOSING, FUNCTIONS, Token


class Names:
    """Hands out a symbol for each name, and explains those that have no value."""

    def __init__(self, species: Iterable[str], given: Iterable[str]) -> None:
        # Numbered symbols: nothing that the reader typed reaches generated code.
        self.species = {name: sympy.Symbol(f"x{i}") for i, name in enumerate(species)}
        self.given = {name: sympy.Symbol(f"p{i}") for i, name in enumerate(given)}
        self.used: set[str] = set()

    def symbol(self, token: Token, following: Token) -> sympy.Symbol:
        """Return the symbol for a name, given the token after it."""
        self.used.add(token.text)
        if known := self.species.get(token.text) or self.given.get(token.text):
            return known
        raise token.error(self._explain(token, following))

    def _explain(self, token: Token, following: Token) -> str:
        name = token.text
        argument = f"**{{{name!r}: ...}}" if keyword.iskeyword(name) else f"{name}=..."
        if token.is_indexed:
            return (
                f"this is read as {name}, which has no value. If it is a density, write its "
                f"species' name, or give it an equation; if it is a parameter, pass {argument}"
            )
        # With a value, f(1 - x) would be a product, so a function must not be given one.
        if_function = (
            f"If {name} is a function, write out its formula, as only {', '.join(FUNCTIONS)} are "
            "known. If not: "
        )
        return if_function * (following.kind in CLOSING) + self._advice(name, argument, following)

    def _advice(self, name: str, argument: str, following: Token) -> str:
        if (parts := self._split(name)) and not name.lower().startswith("time"):
            return (
                f"{name} is ambiguous. For a product write {'*'.join(parts)}; "
                f"for a parameter of its own, pass {argument}"
            )
        advice = f"{name} has no value; pass {argument}, or give it an equation of its own"
        if name in ("t", "time", "times", "Time"):
            return (
                f"{name} is time, and a rate that depends on time is not supported, be it forcing "
                f"or a delay; remove it or, if it is a parameter, pass {name}=..."
            )
        if name in FUNCTIONS:
            return f"the function {name} needs brackets, as in {name}(x)"
        if name in ("e", "E") and following.kind == "^":
            return f"{advice}. For the exponential function write exp(...)"
        if name in ("pi", "Pi", "π"):
            return f"{advice}. For the number π, pass {name}=math.pi"
        for known in (*self.species, *self.given, *FUNCTIONS):
            if known.replace("_", "").lower() == name.replace("_", "").lower():
                return f"{name} has no value. Did you mean {known}? If not, pass {argument}"
        if (power := re.fullmatch(r"(.+?)([2-9])", name)) and power[1] in self.species:
            return f"{advice}. For a power write {power[1]}^{power[2]}"
        if len(name) <= 4 and name.endswith(tuple(self.species)):
            return f"{advice}. If it is a product, put * between its factors"
        return advice

    def _split(self, name: str) -> tuple[str, ...]:
        """Return known names that, run together, spell `name`."""
        known = sorted([*self.species, *self.given], key=len, reverse=True)

        @cache
        def split(rest: str) -> tuple[str, ...]:
            for head in filter(rest.startswith, known):
                if head == rest:
                    return (head,)
                if tail := split(rest[len(head) :]):
                    return (head, *tail)
            return ()

        return split(name) if len(name) <= 60 else ()
