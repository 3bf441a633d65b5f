"""Reading the two sides of one equation, by recursive descent, into SymPy objects."""

import math
import re
from collections.abc import Callable, Collection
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
_LEFT_SIDES = [
    re.compile(pattern)
    for pattern in (
        r"(\w+) '(?: \( t \))?",
        r"d ?(\w+)(?: \( t \))? / d ?[tτ]",
        r"d \( (\w+) \) / d ?[tτ]",
        r"d / d ?[tτ] (?:\( )?(\w+)(?: \))?",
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
        advice += "; if it stands for a formula, write that out where it is used"
    elif re.fullmatch(r"\w+ \( 0 \)", left):
        advice += ". Give the start to simulate instead"
    elif "'" in kinds[:cut] or re.search(r"/ d ?[tτ]", left):
        advice += ", alone; move any factor to the right"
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
        self._position = self._depth = self._bits = 0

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
            raise self._next.error(f"this is nested more than {DEEPEST} deep; simplify it")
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
        symbol = self._symbol(token, self._next)
        called = following[::2] == ["(", ")"] and following[1] in self._species
        if called and token.text in self._given:
            raise token.error(
                f"{token.text}({following[1]}) looks like a function. If so, write out its "
                f"formula; for a product write {token.text}*{following[1]}"
            )
        return Term(symbol, 1)

    def _number(self, token: Token) -> sympy.Expr:
        digits, letter, power = re.split("([eE]|$)", token.text, maxsplit=1)
        if power[:1] in ("+", "-") and (letter in self._given or letter in self._species):
            raise token.error(
                f"{token.text} is ambiguous, as {letter} is one of your names; "
                f"write {digits}*{letter} {power[0]} {power[1:]}, or {digits}*10^{power}"
            )
        if power.isdigit() and (letter + power in self._given or letter + power in self._species):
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
        raise token.error("this is not a finite, real number; check its sign and size") from None
