"""Telling an index or a call, such as r[2] or g(x), from a product, such as r(1 - x)."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from mutlib.model.typed.tokens import CLOSING, FUNCTIONS, Token, is_operand
from mutlib.names import as_written

_BRACKETS = (*CLOSING, *CLOSING.values())
_COUNTERS = frozenset({"i", "j", "k", "n", "end"})


class Scope(NamedTuple):
    """The names that have a meaning in a text."""

    species: Collection[str]
    helpers: Collection[str]
    given: Collection[str]
    is_code: bool  #: the text comes from a program in which square brackets never group


def with_indices_joined(statements: list[list[Token]], given: Collection[str]) -> list[list[Token]]:
    """Return statements in which r[2] is the one name r2, wherever it can mean nothing else.

    That is so if a left side is like du[1], and for a name that is `given` only with its index.
    """
    all_are_indices = any(
        tokens[0].text[0] == "d" and _index(tokens, 0) and tokens[1].kind == "["
        for tokens in statements
    )
    plain = {
        token.text
        for tokens in statements
        for k, token in enumerate(tokens)
        if token.kind == "name" and not _index(tokens, k)
    }
    for tokens in statements:
        for k in reversed(range(len(tokens))):
            if not (index := _index(tokens, k)) or tokens[k].text.lower() in FUNCTIONS:
                continue
            stem, number = tokens[k].text, index[len(index) // 2].text
            name = (
                f"{stem[:-2]}{number}dt" if re.fullmatch(r"d\w*[^\W_]dt", stem) else stem + number
            )
            is_given = as_written(name, given) in given and as_written(stem, given) not in given
            is_clear = is_given and not plain & {stem, name}
            if is_clear or (all_are_indices and index[0].kind == "["):
                tokens[k : k + 1 + len(index)] = [replace(tokens[k], text=name, is_indexed=True)]
    return statements


def _index(tokens: list[Token], k: int) -> list[Token]:
    """Return the whole number in brackets after the name at `k`, with its brackets, if any."""
    if tokens[k].kind == "name":
        for before, after in ("[", "]"), ("(", ")"), ("{", "}"), ("[[", "]]"):
            index = tokens[k + 1 : k + 2 + 2 * len(before)]
            kinds = [token.kind for token in index]
            if kinds == [*before, "number", *after] and index[len(before)].text.isdigit():
                return index
    return []


def is_entry(right: list[Token]) -> bool:
    """Return whether a right side is one entry of a vector, such as y[1], and nothing else."""
    index = _index(right, 0)
    return bool(index) and len(right) == len(index) + 2 and right[0].text.lower() not in FUNCTIONS


def entry_names(name: str, tokens: list[Token]) -> list[str]:
    """Return names for the entries of a vector or matrix that the tokens use: r1 for r[1]."""
    found = set()
    for k, token in enumerate(tokens):
        if token.is_indexed and token.text.removeprefix(name).isdigit():
            found.add(token.text)
        elif token.text == name and (bracket := bracket_at(tokens, k + 1)):
            words = [t.text for t in bracket if t.kind not in (*_BRACKETS, ",")]
            if words and all(map(str.isdigit, words)):
                found.add(name + "".join(words))
    return sorted(found, key=lambda entry: (len(entry), entry))


def bracket_at(tokens: list[Token], start: int) -> list[Token]:
    """Return the bracket that opens at `start`, up to its end; nothing, if there is none."""
    depth = 0
    for k in range(start, len(tokens)):
        depth += (tokens[k].kind in CLOSING) - (tokens[k].kind in CLOSING.values())
        if depth <= 0:
            return tokens[start : k + 1] if k > start else []
    return []


def holds_one_word(bracket: list[Token]) -> bool:
    """Return whether a bracket is like [2], (x) or [[i]]."""
    return sum(token.kind not in _BRACKETS for token in bracket) == 1


def refuse_index_or_call(name: Token, bracket: list[Token], scope: Scope) -> None:
    """Raise unless a name and the bracket after it are plainly a product."""
    inside = _without_time(bracket[1:-1], scope.species)
    if holds_one_word(inside):
        inside = [token for token in inside if token.kind not in _BRACKETS]
    elif len(bracket_at(inside, 0)) == len(inside):  # as in a[[1, 2]]
        inside = inside[1:-1]
    words = [token.text for token in inside]
    shown = name.text + _spelled(bracket)
    product = f"for a product write {name.text}*{_spelled(bracket)}"

    if _is_time(inside, scope):
        raise name.error(
            f"{shown} looks like a value at some time, and a rate that depends on time is not "
            f"supported, be it forcing or a delay. If {words[0]} is not time, {product}"
        )
    if words == ["0"] and name.text in scope.species:
        raise name.error(
            f"{shown} looks like a start, or an index. For a start, use a parameter with a name "
            "of its own; for an index, write the name of that species"
        )
    if re.fullmatch(r"' \w+ '", " ".join(words)) and bracket[0].kind == "[":
        raise name.error(f"write {words[1]} for the entry {shown}, and pass {words[1]}=...")
    is_round = bracket[0].kind == "("
    if not _is_index_or_call(name.text, is_round, inside, scope):
        return
    or_product = f"; {product}" * _could_be_product(name.text, is_round, inside, scope)
    has_place = any(word.isdigit() or word in _COUNTERS for word in words)
    has_density = any(word in scope.species or word in scope.helpers for word in words)
    if has_density or (is_round and not has_place):
        raise name.error(
            f"{shown} looks like a function. If so, write out its formula in its place, and a sum "
            f"term by term{or_product}"
        )
    numbers = re.fullmatch(r"\d+( , \d+)*", " ".join(words))
    example = f"{name.text}{''.join(words[::2]) if numbers else 1}"
    raise name.error(
        f"{shown} looks like an index, or a function. Give each entry a name of its own, such as "
        f"{example}: the species' name if it is a density, and else a parameter with its own "
        f"value. Write out a function's formula{or_product}"
    )


def _could_be_product(name: str, is_round: bool, inside: list[Token], scope: Scope) -> bool:
    """Return whether * before the bracket is sound advice, as it is not for p[0] or a[1, 2]."""
    has_value = name in scope.species or name in scope.helpers or name in scope.given
    if not has_value or not inside or "," in _outermost(inside):
        return False
    is_numbered = all(t.text.isdigit() or t.text == "end" for t in filter(is_operand, inside))
    return not is_numbered or (is_round and len(inside) > 1)


def _is_index_or_call(name: str, is_round: bool, inside: list[Token], scope: Scope) -> bool:
    outer = _outermost(inside)
    is_sum = any(kind in ("+", "-") for kind in outer[1:])
    if not inside or ("," in outer and not is_sum):
        return True
    # A pasted function becomes a helper. In a product, only a sum would need the brackets.
    has_density = any(token.text in scope.species for token in inside)
    if name in scope.helpers and has_density and (scope.is_code or not is_sum):
        return True
    if is_round:  # x(r) and x(-1) are how a per-capita rate is written
        return (len(inside) == 1 and name not in scope.species) or (
            outer[0] != "-" and _counts(inside, scope, is_round)
        )
    is_lone = len(inside) == 1 + (outer[0] in ("+", "-"))
    return scope.is_code or is_lone or _counts(inside, scope, is_round)


def _counts(inside: list[Token], scope: Scope, is_round: bool) -> bool:
    """Return whether this is a place in an array, such as 2, i + 1 or 2*k."""
    counters = _COUNTERS - {*scope.species, *scope.helpers}
    words = [token.text for token in inside if is_operand(token)]
    if all(token.text.isdigit() or token.kind in ("+", "-", "*", *_BRACKETS) for token in inside):
        return True  # as a factor, 2 + 1 would be written 3
    if is_round:
        counters -= {"k", "n"}.intersection(scope.given)  # b(n - 1) is a product
        is_complement = [token.text for token in inside[:2]] == ["1", "-"]
        if is_complement or (len(inside) > 1 and counters.isdisjoint(words)):
            return False  # as are x(1 - i) and x(1/2)
    return all(word.isdigit() or word in counters for word in words)


def _is_time(inside: list[Token], scope: Scope) -> bool:
    """Return whether this is like t, t - 1 or t - 2 tau."""
    words = [token.text for token in inside]
    if not words or any(word in scope.species for word in words[1:]):
        return False
    is_time = words[0] in ("t", "time") or (words[0] == "τ" and "τ" not in scope.given)
    return is_time and (len(words) == 1 or inside[1].kind in ("+", "-"))


def is_of_time(tokens: list[Token]) -> bool:
    """Return whether these are the (t) of x(t), or the [t] of x[t]."""
    return [token.text for token in tokens] in (["(", "t", ")"], ["[", "t", "]"])


def _without_time(tokens: list[Token], species: Collection[str]) -> list[Token]:
    """Return tokens with x for each x(t) and x[t]."""
    dropped = {
        k + step
        for k, token in enumerate(tokens)
        if token.text in species and is_of_time(tokens[k + 1 : k + 4])
        for step in (1, 2, 3)
    }
    return [token for k, token in enumerate(tokens) if k not in dropped]


def _outermost(tokens: list[Token]) -> list[str]:
    """Return the kinds of the tokens that no bracket encloses; a bracket counts as its opening."""
    kinds, depth = [], 0
    for token in tokens:
        if depth == 0:
            kinds.append(token.kind)
        depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
    return kinds


def _spelled(tokens: list[Token]) -> str:
    """Return tokens as they were typed; if they are many, only the first and the last."""
    first, last = tokens[0], tokens[-1]
    typed = first.source[first.column : last.column + len(last.text)]
    is_short = first.line == last.line and 0 < len(typed) < 40
    return typed if is_short else f"{first.text}...{last.text}"
