"""Matching a name that a user gives with those of a model: μ answers to mu, and mu to μ."""

import keyword
import unicodedata
from collections.abc import Collection
from typing import Any

from mutlib import validation
from mutlib.errors import InputError


def normal_name(name: str) -> str:
    """Return a name as Python would read it in a keyword: x₁ is x1, and a_{12} is a_12."""
    return unicodedata.normalize("NFKC", name).replace("{", "").replace("}", "")


def spelled_out(name: str) -> str:
    """Return a name as it is easily typed: α1 as alpha1, and lambda_ as lambda."""

    def letter(character: str) -> str:
        words = unicodedata.name(character, "").split()
        if words[:1] != ["GREEK"]:
            return character
        word = words[-1].lower().replace("lamda", "lambda")
        return word.capitalize() if "CAPITAL" in words else word

    return (
        name[:-1]
        if name.endswith("_") and keyword.iskeyword(name[:-1])
        else "".join(map(letter, name))
    )


def as_written(name: Any, written: Collection[str]) -> Any:
    """Return the one among the `written` names that `name` stands for, or else `name` itself."""
    if not isinstance(name, str) or name in written:
        return name
    name = normal_name(name)
    twins = [other for other in written if spelled_out(other) == spelled_out(name)]
    return twins[0] if name not in written and len(twins) == 1 else name


def known(kind: str, name: Any, written: Collection[str]) -> str:
    """Like `as_written`, but raise `InputError` for a name that stands for none."""
    found = as_written(name, written)
    if not isinstance(found, str) or found not in written:
        raise validation.unknown(kind, name, written)
    return found


def respelled(values: Any, written: Collection[str]) -> dict[str, Any]:
    """Return a mapping with each key `as_written`. Two spellings of one name are refused."""
    result: dict[str, Any] = {}
    for name, value in values.items():
        if (found := as_written(name, written)) in result:
            raise InputError(f"{found} is given twice, once as {name}; drop one")
        result[found] = value
    return result


class ByName(dict[str, Any]):
    """A dictionary that answers to any spelling of its keys."""

    def __missing__(self, name: str) -> Any:
        if (found := as_written(name, self)) not in self:
            raise KeyError(name)
        return self[found]
