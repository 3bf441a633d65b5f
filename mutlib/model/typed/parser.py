"""Reading the right side of one equation, by recursive descent, into SymPy objects."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import sympy

from mutlib.model.typed.tokens import Token

DEEPEST = 12
LARGEST_POWER = 64
LARGEST_DEGREE = 256  # of powers of powers, and of long products
_LONGEST_NUMBER = 40
_MOST_BITS = 2_000  # in the exact constants that the powers of one equation make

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


class Term(NamedTuple):
    """An expression, and a bound on its degree, which keeps powers from exhausting memory."""

    value: sympy.Expr
    degree: float


class Parser:
    """Reads one right-hand side. `symbol` gives the symbol for a name, or raises."""

    def __init__(
        self,
        tokens: list[Token],
        species: Collection[str],
        given: Collection[str],
        symbol: Callable[[Token, Token], sympy.Expr],
        helpers: Mapping[str, list[Token]],
    ) -> None:
        self._helpers = helpers
        self._tokens, self._species, self._given, self._symbol = tokens, species, given, symbol
        self._position = self._depth = self._bits = 0

    def parse(self) -> sympy.Expr:
        """Return the whole expression."""
        return self._whole().value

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
                ",": "; write decimals with a point, and one equation per line",
                "=": "; write one equation per line",
                "'": "; a derivative may stand only on the left",
            }
            if token.kind in _CLOSING.values() and kind == "end":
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
                raise token.error("this divides by zero; check the denominator")
            factors.append(Term(1 / factor.value, factor.degree) if divided else factor)
        degree = _within_limit(sum(f.degree for f in factors), first)
        return Term(sympy.Mul(*(f.value for f in factors)), degree)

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
        if written[0].kind == "-" and written[1].kind not in _CLOSING and after[0] == "name":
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
        if not self._is_known(token.text):
            spelled = token.text.lower() if token.text.istitle() else token.text  # as in Exp[x]
            if spelled in FUNCTIONS and self._next.kind in _CLOSING:
                argument = self._atom()
                return Term(_apply(token, argument.value), argument.degree)
            if spelled in _KINKED and self._next.kind in _CLOSING:
                raise token.error(f"{token.text} is not smooth; use one of {', '.join(FUNCTIONS)}")
            if token.text == "E" and self._next.kind == "^" and self._is_mathematica():
                self._take()
                power = self._signed()
                return Term(_apply(replace(token, text="exp"), power.value), power.degree)
        following = [t.text for t in self._tokens[self._position : self._position + 3]]
        is_time = not self._is_known("t")
        if token.text in self._species and "".join(following) in ("(t)", "[t]") and is_time:
            self._position += 3  # x(t) is x
        if token.text in self._species and "".join(following) in ("(0)", "[0]"):
            raise token.error(f"{token.text}(0) looks like a start; make it a parameter")
        is_helper = token.text in self._helpers
        term = self._helper(token) if is_helper else Term(self._symbol(token, self._next), 1)
        called = following[::2] in (["(", ")"], ["[", "]"]) and following[1] in self._species
        if called and token.text not in self._species:
            raise token.error(
                f"{token.text}({following[1]}) looks like a function. If so, write out its "
                f"formula; for a product write {token.text}*{following[1]}"
            )
        return term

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
        degree = _within_limit(base.degree * exponent.degree, sign)
        return Term(sympy.Pow(base.value, power), degree)
    if abs(power) > LARGEST_POWER:
        raise sign.error(f"a power may be at most {LARGEST_POWER} in size; lower it")
    degree = _within_limit(base.degree * max(1, float(abs(power))), sign)
    if base.value.is_number and (not power.is_Integer or base.value == 0):
        return Term(_constant(sign, math.pow, base.value, power), degree)
    # An exact root of a large number can take SymPy very long.
    return Term(sympy.Pow(base.value, power if power.is_Integer else float(power)), degree)


def _apply(function: Token, argument: sympy.Expr) -> sympy.Expr:
    name = function.text.lower().replace("ln", "log")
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
        raise token.error("this is not a finite, real number; check its sign and size") from None
