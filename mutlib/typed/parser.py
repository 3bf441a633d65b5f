"""Reading the two sides of one equation, by recursive descent, into SymPy objects."""

import math
import re
from collections.abc import Callable, Collection
from decimal import Decimal
from typing import NamedTuple

import sympy

from mutlib.typed.tokens import Token

DEEPEST = 30
LARGEST_POWER = 64
LARGEST_DEGREE = 256  # of powers of powers, and of long products
_LONGEST_NUMBER = 40

FUNCTIONS = (
    "exp",
    "log",
    "ln",
    "log10",
    "log2",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
)
_KINKED = ("abs", "min", "max", "sign", "floor", "ceil")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LEFT_SIDES = [
    re.compile(pattern)
    for pattern in (
        r"(\w+) '(?: \( t \))?",
        r"d ?(\w+)(?: \( t \))? / d ?t",
        r"d \( (\w+) \) / d ?t",
        r"d / d ?t (?:\( )?(\w+)(?: \))?",
    )
]


class Term(NamedTuple):
    """An expression, and a bound on its degree, which keeps powers from exhausting memory."""

    value: sympy.Expr
    degree: float


def split_equation(tokens: list[Token]) -> tuple[str, list[Token]]:
    """Return the species on the left of an equation, and the tokens on its right."""
    kinds = [token.kind for token in tokens]
    if "=" not in kinds:
        raise tokens[0].error("this is no equation; write one such as x' = x(1 - x)")
    cut = kinds.index("=")
    left = " ".join(t.text if t.kind in ("name", "number") else t.kind for t in tokens[:cut])
    for pattern in _LEFT_SIDES:
        if (match := pattern.fullmatch(left)) and not match[1][0].isdigit():
            return match[1], tokens[cut + 1 :]
    advice = "the left side must be a first derivative, such as x' or dx/dt"
    if kinds[:cut] == ["name"]:
        advice += (
            f". To give {left} a value, pass it as a keyword: from_equations(text, {left}=...)"
        )
    raise tokens[0].error(advice)


class Parser:
    """Reads one right-hand side. `symbol` gives the symbol for a name, or raises."""

    def __init__(
        self,
        tokens: list[Token],
        species: Collection[str],
        given: Collection[str],
        symbol: Callable[[Token, Token], sympy.Expr],
    ) -> None:
        self._tokens, self._species, self._given, self._symbol = tokens, species, given, symbol
        self._position = self._depth = 0

    def parse(self) -> sympy.Expr:
        """Return the whole expression."""
        result = self._sum().value
        self._expect("end", "the end of the equation")
        return result

    @property
    def _next(self) -> Token:
        return self._tokens[self._position]

    def _take(self) -> Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _expect(self, kind: str, wanted: str) -> None:
        token = self._next
        if token.kind != kind:
            hints = {
                ",": "; write decimals with a point, and one equation per line",
                "=": "; write one equation per line",
                "'": "; a derivative may stand only on the left",
            }
            found = "the equation ends" if token.kind == "end" else f"found {token.text!r}"
            raise token.error(f"expected {wanted}, but {found}{hints.get(token.kind, '')}")
        self._take()

    def _sum(self) -> Term:
        terms = [self._product()]
        while self._next.kind in ("+", "-"):
            terms.append(self._product())  # its first factor takes the sign
        return Term(sympy.Add(*(t.value for t in terms)), max(t.degree for t in terms))

    def _product(self) -> Term:
        first = self._next
        factors, divided = [self._signed()], False
        while (token := self._next).kind in ("*", "/", "name", "number", *_CLOSING):
            if token.kind in ("*", "/"):
                divided = self._take().kind == "/"
            elif token.kind == "number":
                raise token.error("put * before this number, or ^ if it is a power")
            elif divided:
                raise token.error(
                    "a product after a division is ambiguous; write a/(b c), or a/b * c"
                )
            factor = self._signed()
            if divided and factor.value == 0:
                raise token.error("this divides by zero")
            factors.append(Term(1 / factor.value, factor.degree) if divided else factor)
        degree = _within_limit(sum(f.degree for f in factors), first)
        return Term(sympy.Mul(*(f.value for f in factors)), degree)

    def _signed(self) -> Term:
        self._depth += 1
        if self._depth > DEEPEST:
            raise self._next.error(f"this is nested more than {DEEPEST} deep; simplify it")
        negative = False
        while self._next.kind in ("+", "-"):
            negative ^= self._take().kind == "-"
        term = self._atom()
        if self._next.kind == "^":
            term = _power(term, self._take(), self._signed())
        self._depth -= 1
        return Term(-term.value, term.degree) if negative else term

    def _atom(self) -> Term:
        token = self._next
        if token.kind in _CLOSING:
            self._take()
            inner = self._sum()
            closing = _CLOSING[token.kind]
            self._expect(
                closing, f"{closing} to close the {token.kind} of column {token.column + 1}"
            )
            return inner
        if token.kind == "number":
            return Term(self._number(self._take()), 1)
        self._expect("name", "a name, a number or a bracket")
        if token.text not in self._species and token.text not in self._given:
            if token.text in FUNCTIONS and self._next.kind in _CLOSING:
                argument = self._atom()
                return Term(_apply(token, argument.value), argument.degree)
            if token.text in _KINKED and self._next.kind in _CLOSING:
                raise token.error(f"{token.text} is not smooth; use one of {', '.join(FUNCTIONS)}")
        following = [t.text for t in self._tokens[self._position : self._position + 3]]
        is_time = "t" not in self._given and "t" not in self._species
        if token.text in self._species and following == ["(", "t", ")"] and is_time:
            self._position += 3  # x(t) is x
        return Term(self._symbol(token, self._next), 1)

    def _number(self, token: Token) -> sympy.Expr:
        digits, letter, power = re.split("([eE]|$)", token.text, maxsplit=1)
        if power[:1] in ("+", "-") and (letter in self._given or letter in self._species):
            raise token.error(
                f"{token.text} is ambiguous, as {letter} is one of your names; "
                f"write {digits}*{letter} {power[0]} {power[1:]}, or {digits}*10^{power}"
            )
        if len(token.text) > _LONGEST_NUMBER or abs(int(power or 0)) > 250:
            raise token.error("this number is too long, large or small; rescale the model")
        return sympy.Rational(*Decimal(token.text).as_integer_ratio())


def _within_limit(degree: float, token: Token) -> float:
    if degree > LARGEST_DEGREE:
        raise token.error(f"the degree here is above the limit of {LARGEST_DEGREE}")
    return degree


def _power(base: Term, sign: Token, exponent: Term) -> Term:
    power = exponent.value
    if not power.is_number:
        degree = _within_limit(base.degree * exponent.degree, sign)
        return Term(sympy.Pow(base.value, power), degree)
    if abs(power) > LARGEST_POWER:
        raise sign.error(f"a power may be at most {LARGEST_POWER} in size")
    degree = _within_limit(base.degree * max(1, float(abs(power))), sign)
    if base.value.is_number and (not power.is_Integer or base.value == 0):
        return Term(_constant(sign, math.pow, base.value, power), degree)
    # An exact root of a large number can take SymPy very long.
    return Term(sympy.Pow(base.value, power if power.is_Integer else float(power)), degree)


def _apply(function: Token, argument: sympy.Expr) -> sympy.Expr:
    name = function.text.replace("ln", "log")
    if argument.is_number:
        return _constant(function, getattr(math, name), argument)
    if name in ("log10", "log2"):
        return sympy.log(argument, evaluate=False) / math.log(int(name[3:]))
    if name == "sqrt":
        return sympy.Pow(argument, 0.5)
    return getattr(sympy, name)(argument, evaluate=False)


def _constant(token: Token, function: Callable[..., float], *numbers: sympy.Expr) -> sympy.Expr:
    try:
        return sympy.Rational(repr(function(*map(float, numbers))))
    except (ArithmeticError, ValueError, TypeError):
        raise token.error("this is not a finite, real number") from None
