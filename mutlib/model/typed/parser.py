"""Reading the right side of one equation, by recursive descent, into SymPy objects."""

import math
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import sympy

from mutlib.model.constants import Constant, as_exponent, in_decimals, with_exponents_added
from mutlib.model.typed.indices import (
    Scope,
    bracket_at,
    holds_one_word,
    is_of_time,
    refuse_index_or_call,
)
from mutlib.model.typed.tokens import CLOSING, FUNCTIONS, Token

DEEPEST = 12
LARGEST_POWER = 64
LARGEST_DEGREE = 256  # of powers of powers, and of long products
_LONGEST_NUMBER = 40
_MOST_BITS = 2_000  # in the exact constants that the powers of one equation make

_KINKED = ("abs", "min", "max", "sign", "floor", "ceil")


class Term(NamedTuple):
    """An expression, and a bound on its degree, which keeps powers from exhausting memory."""

    value: sympy.Expr
    degree: float


class Parser:
    """Reads one right-hand side. `symbol` gives the symbol for a name, or raises.

    If the text `is_code`, it comes from a program in which square brackets never group.
    """

    def __init__(
        self,
        tokens: list[Token],
        species: Mapping[str, sympy.Symbol],
        given: Collection[str],
        symbol: Callable[[Token, Token], sympy.Expr],
        helpers: Mapping[str, list[Token]],
        is_code: bool,
    ) -> None:
        self._helpers, self._scope = helpers, Scope(species, helpers, given, is_code)
        self._tokens, self._species, self._given, self._symbol = tokens, species, given, symbol
        self._position = self._depth = self._bits = 0

    def parse(self) -> sympy.Expr:
        """Return the whole expression."""
        return with_exponents_added(self._whole().value)

    def _whole(self) -> Term:
        result = self._sum()
        self._expect("end", "the end of the equation")
        return result

    def _helper(self, token: Token) -> Term:
        """Read a helper's formula as if it stood here in brackets, and so within the limits."""
        place = self._tokens, self._position
        self._tokens, self._position = self._helpers[token.text], 0
        term = self._whole()
        self._tokens, self._position = place
        return term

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
                ",": "; a function takes one argument. Write decimals with a point, and one "
                "equation per line",
                "=": "; write one equation per line",
                "'": "; a derivative may stand only on the left",
            }
            if token.kind in CLOSING.values() and kind == "end":
                hints[token.kind] = "; remove it, or add its opening bracket"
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
        while (token := self._next).kind in ("*", "/", "name", "number", *CLOSING):
            if token.kind in ("*", "/"):
                divided = self._take().kind == "/"
            elif token.kind == "number":
                raise token.error(
                    "put * before this number if it is a factor, or ^ if it is a power. An index "
                    "follows its name with no space, as in x1"
                )
            elif token.kind in ("[", "{") and holds_one_word(self._bracket()):
                raise token.error(
                    "this looks like an index; give each entry a name of its own, such as r1. "
                    "For a product, put * before the bracket"
                )
            elif divided:
                raise token.error(
                    "a product after a division is ambiguous; write a/(b c), or a/b * c"
                )
            factor = self._signed()
            if divided and factor.value == 0:
                raise token.error("this divides by zero; check the denominator")
            factors.append(Term(1 / factor.value, factor.degree) if divided else factor)
        degree = _within_limit(sum(f.degree for f in factors), first)
        return Term(sympy.Mul(*(f.value for f in factors)), degree)

    def _bracket(self) -> list[Token]:
        return bracket_at(self._tokens, self._position)

    def _signed(self) -> Term:
        self._depth += 1
        if self._depth > DEEPEST:
            raise self._next.error(
                f"this is nested more than {DEEPEST} deep, with any helpers; simplify it"
            )
        negative = False
        while self._next.kind in ("+", "-"):
            negative ^= self._take().kind == "-"
        term = self._atom()
        if self._next.kind == "^":
            term = self._raised(term)
        self._depth -= 1
        return Term(-term.value, term.degree) if negative else term

    def _raised(self, base: Term) -> Term:
        sign, start = self._take(), self._position
        exponent = self._signed()
        written = self._tokens[start : self._position]
        after = [token.kind for token in self._tokens[self._position : self._position + 2]]
        if [token.text for token in written] == ["1"] and after[0] == "/":
            raise sign.error("a fraction in a power needs brackets, as in x^(1/2)")
        if written[0].kind == "-" and written[1].kind not in CLOSING and after[0] == "name":
            raise sign.error("the end of this power is ambiguous; write a^(-b c), or a^(-b) c")
        term = _power(base, sign, exponent)
        constant = term.value.as_coeff_Mul()[0]
        if constant.is_Rational and (bits := max(abs(constant.p), constant.q).bit_length()) > 64:
            self._bits += bits
        if self._bits > _MOST_BITS:
            raise sign.error("the constants here grow too long; pass them as parameters")
        return term

    def _atom(self) -> Term:
        token = self._next
        if token.kind in CLOSING:
            self._take()
            inner = self._sum()
            closing = CLOSING[token.kind]
            self._expect(
                closing, f"{closing} to close the {token.kind} of column {token.column + 1}"
            )
            return inner
        if token.kind == "number":
            return Term(self._number(self._take()), 1)
        self._expect("name", "a name, a number or a bracket")
        if not self._is_known(token.text):
            spelled = token.text.lower() if token.text.istitle() else token.text  # as in Exp[x]
            if spelled in FUNCTIONS and self._next.kind in CLOSING:
                argument = self._atom()
                return Term(_apply(token, argument.value), argument.degree)
            if spelled in _KINKED and self._next.kind in CLOSING:
                raise token.error(f"{token.text} is not smooth; use one of {', '.join(FUNCTIONS)}")
            if token.text == "E" and self._next.kind == "^" and self._is_mathematica():
                return self._exponential(token)
        bracket = self._bracket()
        if token.text in self._species and is_of_time(bracket) and not self._is_known("t"):
            self._position += len(bracket)  # x(t) is x
        elif bracket:
            refuse_index_or_call(token, bracket, self._scope)
        if token.text in self._helpers:
            return self._helper(token)
        return Term(self._symbol(token, self._next), 1)

    def _exponential(self, letter: Token) -> Term:
        """Read Mathematica's E^..., and warn if E may as well be a parameter, like an effort."""
        self._take()
        start = self._position
        power = self._signed()
        first = next(token for token in self._tokens[start:] if token.kind not in CLOSING)
        is_decay = first.kind == "-" and not power.value.is_number  # as in E^(-m tau)
        if not is_decay and power.value.free_symbols.isdisjoint(self._species.values()):
            doubt = letter.error(
                "E is read as Euler's number, as in Mathematica. For a parameter, pass E=...; for "
                "the exponential with no warning, write Exp[...] in place of E^..."
            )
            warnings.warn(str(doubt), stacklevel=2)
        return Term(_apply(replace(letter, text="exp"), power.value), power.degree)

    def _is_known(self, name: str) -> bool:
        return name in self._species or name in self._given or name in self._helpers

    def _is_mathematica(self) -> bool:
        return "[t]" in "".join(token.text for token in self._tokens)

    def _number(self, token: Token) -> sympy.Expr:
        digits, letter, power = re.split("([eE]|$)", token.text, maxsplit=1)
        if power[:1] in ("+", "-") and self._is_known(letter):
            raise token.error(
                f"{token.text} is ambiguous, as {letter} is one of your names; "
                f"write {digits}*{letter} and a space before the {power[0]}, or {digits}*10^{power}"
            )
        if power.isdigit() and self._is_known(letter + power):
            raise token.error(
                f"{token.text} is ambiguous, as {letter}{power} is one of your names; "
                f"write {digits}*{letter}{power}, or {digits}*10^{power}"
            )
        if len(token.text) > _LONGEST_NUMBER or abs(int(power or 0)) > 250:
            raise token.error("this number is too long, large or small; rescale the model")
        return sympy.Rational(*Decimal(token.text).as_integer_ratio())


def _within_limit(degree: float, token: Token) -> float:
    if degree > LARGEST_DEGREE:
        raise token.error(f"the degree here is above the limit of {LARGEST_DEGREE}; simplify it")
    return degree


def _power(base: Term, sign: Token, exponent: Term) -> Term:
    power = exponent.value
    if not power.is_number:
        if base.value == 0:
            raise sign.error("a power of 0 is not smooth; check the base")
        degree = _within_limit(base.degree * exponent.degree, sign)
        # Where a density is 0, these would be left as exponents, and worked out in full.
        extreme = (
            k for k in power.atoms(sympy.Rational) if abs(k) > LARGEST_DEGREE or k.q > 10**12
        )
        power = power.xreplace({k: Constant(k) for k in extreme})
        return Term(sympy.Pow(base.value, power), degree)
    size = abs(_value(sign, power))
    if size > LARGEST_POWER:
        raise sign.error(f"a power may be at most {LARGEST_POWER} in size; lower it")
    degree = _within_limit(base.degree * max(1, size), sign)
    if base.value.is_number and (not power.is_Integer or base.value == 0):
        _value(sign, base.value, power, function=math.pow)
        return Term(_held(sympy.Pow(base.value, as_exponent(power))), degree)
    return Term(sympy.Pow(base.value, as_exponent(power)), degree)


def _apply(function: Token, argument: sympy.Expr) -> sympy.Expr:
    name = function.text.lower().replace("ln", "log")
    base = {"log10": 10, "log2": 2}.get(name)
    if argument.is_number:
        _value(function, argument, function=getattr(math, name))
        return _held(sympy.log(argument, base) if base else getattr(sympy, name)(argument))
    if base:
        return sympy.log(argument, evaluate=False) / Constant(sympy.log(base))
    if name == "sqrt":
        return sympy.sqrt(argument)
    return getattr(sympy, name)(argument, evaluate=False)


def _held(number: sympy.Expr) -> sympy.Expr:
    return number if number.is_Rational else Constant(number)


def _value(token: Token, *numbers: sympy.Expr, function: Callable[..., float] = float) -> float:
    """Return a function of some numbers as a float, or raise if it has no such value."""
    try:
        value = function(*(float(in_decimals(number)) for number in numbers))
    except (ArithmeticError, ValueError, TypeError):
        value = math.nan
    if not math.isfinite(value):
        raise token.error("this is not a finite, real number; check its sign and size")
    return value
