"""What each statement defines: a species' derivative, a helper, or a parameter's value."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from mutlib.errors import InputError
from mutlib.model.base import MOST_TRACED_SPECIES
from mutlib.model.typed.indices import is_entry
from mutlib.model.typed.tokens import MOST_OPERANDS, MOST_POWERS, Token, is_operand, is_power
from mutlib.names import as_written

_OF_T = r"(?: \( t \)| \[ t \])?"
_DERIVATIVES = [
    re.compile(pattern)
    for pattern in (
        rf"(\w+) '{_OF_T}",
        rf"d ?(\w+){_OF_T} / d ?[tτ]",
        r"d \( (\w+) \) / d ?[tτ]",
        r"d / d ?[tτ] (?:\( )?(\w+)(?: \))?",
        rf"(?:D|diff) [(\[] (\w+){_OF_T}(?: , t)? [)\]]",
        r"d(\w+?)_?dt",
        r"(\w+?)_?dot",
    )
]
_NO_UNPACKING = (
    "Delete the unpacking lines: a species needs only its equation, and a parameter is passed as a "
    "keyword, such as r=1"
)


class Definition(NamedTuple):
    first: Token
    right: list[Token]


class AddedTerm(NamedTuple):
    species: str
    sign: int
    definition: Definition


@dataclass
class System:
    """The statements of a text, by the name that each defines."""

    species: dict[str, Definition] = field(default_factory=dict)
    helpers: dict[str, Definition] = field(default_factory=dict)
    numbers: dict[str, Definition] = field(default_factory=dict)
    terms: list[AddedTerm] = field(default_factory=list)
    is_code: bool = False  #: it is written as in R, Julia, Sage or Mathematica

    @property
    def derivatives(self) -> list[Definition]:
        """All that is part of a derivative: whole equations, and then added terms."""
        return [*self.species.values(), *(term.definition for term in self.terms)]


def system(
    statements: list[list[Token]],
    given: set[str],
    old_species: Collection[str] = (),
    old_helpers: Mapping[str, Definition] | None = None,
) -> System:
    """Sort statements into a system. `given` are the names that have values from outside.

    A text that changes a model has that model's `old_species` and `old_helpers` too. Only such a
    text may add terms, with ``+=`` and ``-=``.
    """
    signed = [_without_sign(tokens) if old_species else (0, tokens) for tokens in statements]
    lines = [_halves(tokens) for _, tokens in signed]
    used = {t.text for _, (_, right) in lines for t in right if t.kind == "name"}
    written = used | {left for left, _ in lines}
    given = {as_written(name, written) for name in given}
    meant = [_derivative_of(left, used, given) for left, _ in lines]
    _refuse_unpacking(lines, meant)
    defined = {*given, *filter(None, meant), *(left for left, _ in lines)}
    # Beside an equation such as y' = ..., dx is a plain name even if x is an old species.
    (defined if any(meant) else used).update(old_species)
    found = System(helpers=dict(old_helpers or {}), is_code=any(map(_is_code, statements)))
    for (sign, _), (left, definition), name in zip(signed, lines, meant, strict=True):
        if name is None and left not in given:
            name = _short_derivative_of(left, used, defined, is_alone=not any(meant))
        if (name or left) in (old_helpers or {}):
            raise definition.first.error(
                f"{name or left} is a helper of the model, and stays as it is; choose another "
                "name, and write anew the equations that are to use it"
            )
        if sign and name is None:
            raise definition.first.error("+= and -= add terms to a derivative, as in x' -= h x")
        if sign and name is not None:
            found.terms.append(AddedTerm(name, sign, definition))
        elif name is not None:
            if any(term.species == name for term in found.terms):
                raise definition.first.error(
                    f"this would drop the terms just added to {name}; put it before them"
                )
            _add(found.species, name, definition, found)
            if left.isidentifier() and left in used:  # as in dR <- -dS - dI
                _add(found.helpers, left, definition, found)
        elif not left.isidentifier():
            raise definition.first.error(_advice(left))
        elif re.fullmatch(r"[-+]?numberend", "".join(t.kind for t in definition.right)):
            _add(found.numbers, left, definition, found)
        elif left in given:
            raise definition.first.error(f"{left} has a formula here and a value too; keep one")
        else:
            _add(found.helpers, left, definition, found)
    _refuse_starts(found, used, given, old_helpers or ())
    if not found.derivatives:
        raise InputError("text holds no equation for a species; write one such as x' = x(1 - x)")
    if all(first.is_indexed for first, _ in found.species.values()):  # u[1] is the first density
        order = sorted(found.species, key=lambda name: (name.rstrip("0123456789"), len(name), name))
        found.species = {name: found.species[name] for name in order}
    new = [definition for name, definition in found.species.items() if name not in old_species]
    if len(new) > (room := MOST_TRACED_SPECIES - len(old_species)):
        raise new[room].first.error(
            f"the limit is {MOST_TRACED_SPECIES} species; subclass Model for more"
        )
    _check_helpers(found)
    return found


def _refuse_unpacking(lines: list[tuple[str, Definition]], meant: list[str | None]) -> None:
    """Raise for a line such as N <- y[1], with which a program names a density."""
    species = {*meant, *(_stem(left) for left, _ in lines)}
    for left, (first, right) in lines:
        if left in species and is_entry(right):
            raise first.error(f"this line only unpacks {left} from a vector. {_NO_UNPACKING}")


def _refuse_starts(found: System, used: set[str], given: set[str], old: Collection[str]) -> None:
    """Raise for a dN that is of no use as a helper, and is no derivative as N has a value."""
    valued = found.helpers | found.numbers
    for left, (first, _) in found.helpers.items():
        name = _stem(left)
        if left in used or left in old or (name not in valued and name not in given):
            continue
        cause = f"line {valued[name].first.line}" if name in valued else f"the keyword {name}=..."
        raise first.error(
            f"{left} is not read as a derivative, since {cause} gives {name} a value. If {name} is "
            f"a species, remove that value, and give its start to simulate; if not, remove {left}"
        )


def _stem(left: str) -> str:
    """Return the N of dN or d_N; nothing, if the left side is not like these."""
    return left[1:].removeprefix("_") if left.startswith("d") else ""


def _is_code(tokens: list[Token]) -> bool:
    signs = {token.text for token in tokens if token.kind == "="}
    is_mathematica = "[t]" in "".join(token.text for token in tokens)
    return tokens[0].is_indexed or is_mathematica or bool(signs & {"<-", "==", "~"})


def _without_sign(tokens: list[Token]) -> tuple[int, list[Token]]:
    """Return 1 for ``+=`` and -1 for ``-=``, with a plain ``=`` in its place; otherwise 0."""
    cut = next((k for k, token in enumerate(tokens) if token.kind == "="), 0)
    if cut > 1 and tokens[cut].text == "=" and (sign := tokens[cut - 1]).kind in ("+", "-"):
        return 1 if sign.kind == "+" else -1, tokens[: cut - 1] + tokens[cut:]
    return 0, tokens


def _halves(tokens: list[Token]) -> tuple[str, Definition]:
    kinds = [token.kind for token in tokens]
    if "=" not in kinds:
        advice = "write one such as x' = x(1 - x)"
        if tokens[0].text in ("return", "list", "with", "function", "end", "}", "nothing"):
            advice = "paste the equations alone, without the function around them"
        raise tokens[0].error(f"this is no equation; {advice}")
    cut = kinds.index("=")
    if tokens[cut + 1].text == "function":
        raise tokens[cut + 1].error("paste the equations alone, without the function around them")
    left = " ".join(t.text if t.kind in ("name", "number") else t.kind for t in tokens[:cut])
    return left, Definition(tokens[0], tokens[cut + 1 :])


def _derivative_of(left: str, used: set[str], given: set[str]) -> str | None:
    for pattern in _DERIVATIVES:
        match = pattern.fullmatch(left)
        if match and match[1].isidentifier() and left not in given:
            # A word such as "bandwidth_dot" is a helper if it is used, and its stem is not.
            is_helper = left in used and match[1] not in used
            return None if is_helper else match[1]
    return None


def _short_derivative_of(
    left: str, used: set[str], defined: set[str], is_alone: bool
) -> str | None:
    """Read dN as a derivative if N has no other meaning; death and d1 are no derivatives."""
    name = _stem(left)
    if not name.isidentifier() or name in defined:
        return None
    # A species that feeds nothing, as the recovered of an epidemic, is on no right side.
    is_sink = is_alone and left not in used and not re.match("[a-z]{2}|t$", name)
    return name if name in used or is_sink else None


def _add(kind: dict[str, Definition], name: str, definition: Definition, found: System) -> None:
    if earlier := (found.species | found.helpers | found.numbers).get(name):
        raise definition.first.error(
            f"{name} already has an equation, on line {earlier.first.line}; keep one. "
            "A start goes to simulate"
        )
    kind[name] = definition


def _advice(left: str) -> str:
    advice = "the left side must be a first derivative, such as x' or dx/dt"
    if re.fullmatch(r"[^d]\w* [(\[] 0 [)\]]|d [(\[] 0 [)\]]", left):
        return f"{advice}. Give the start to simulate instead; if 0 is an index, write r0 for r[0]"
    if re.match(r"\w+ [(\[{ ]+\d[\d ,]* [)\]}]", left):
        return (
            f"{advice}, or one name. Write each index as part of its name, on both sides: "
            "x1' for the derivative of x(1), and r2 for r[2]. A start goes to simulate"
        )
    if re.fullmatch(r"\w+ [(\[] [\w ,]+ [)\]]", left):
        return (
            f"{advice}, or a helper's name. A helper takes no arguments: write f = x/(1 + x), and "
            "f alone where it is used. Each other argument or index needs a line of its own"
        )
    if re.fullmatch(r"(?:\( )?\w+(?: , \w+)+(?: [)\]])?", left):
        return f"{advice}, or one name. This line seems to unpack a vector. {_NO_UNPACKING}"
    if left.endswith((" +", " -")):
        return f"{advice}, and = follows it. To add a term to a model, use model.variant(...)"
    if "'" in left or re.search(r"/ d ?[tτ]", left):
        return f"{advice}, alone; move any factor to the right"
    return f"{advice}, or one name"


def _check_helpers(found: System) -> None:
    """Refuse circles, and sizes beyond the limits, by counting and without expanding anything."""
    needs = {
        name: [t.text for t in definition.right if t.text in found.helpers]
        for name, definition in found.helpers.items()
    }
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        raise found.helpers[circle[0]].first.error(
            f"{circle[0]} refers to itself ({' uses '.join(circle[:6])}); a helper must not. "
            f"For a derivative, write {circle[0]}' = ..."
        ) from None
    for counts, limit, what in (
        (is_operand, MOST_OPERANDS, "names and numbers"),
        (is_power, MOST_POWERS, "powers, divisions and roots"),
    ):
        sizes: dict[str, int] = {}
        for name in order:
            sizes[name] = sum(sizes.get(t.text, counts(t)) for t in found.helpers[name].right)
        total = 0
        for first, right in found.derivatives:
            total += sum(sizes.get(t.text, counts(t)) for t in right)
            if total > limit:
                raise first.error(
                    f"with its helpers written out, this passes the limit of {limit:,} {what}; "
                    "simplify it, or subclass Model"
                )
