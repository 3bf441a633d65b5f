"""Numbers in formulas: kept exact for proofs, and turned into decimals for numerical work."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

#: Digits kept of a constant, so that a difference such as 1 - exp(-1e-9) still fills a float.
_DIGITS = 40
#: SymPy can take very long over exact roots of high order. These are the highest that it is given
#: in numerical work, which simplifies much, and in a proof.
_HIGHEST_ROOT, _HIGHEST_ROOT_IN_PROOFS = 12, 100
#: A float with more digits may be a result: exp(-1e-8) is 0.99999999, as near as a float can be.
_MOST_WRITTEN_DIGITS = 7
#: A float is near a fraction p/q by chance about once in 1e16/(p q) times.
_SIMPLEST = 10**9
_NAMED = {math.pi: sympy.pi, math.e: sympy.E}


class Constant(sympy.AtomicExpr):
    """A real number that SymPy treats as one letter, and so neither rounds nor labours over.

    Attributes
    ----------
    exact : Expr
        What it stands for, such as sqrt(2). This may hold other constants.
    value : Float
        Its first 40 digits.
    """

    __slots__ = ("exact", "value")
    is_number = is_real = is_commutative = True
    exact: sympy.Expr
    value: sympy.Float

    def __new__(cls, exact: sympy.Expr) -> "Constant":
        self = super().__new__(cls)
        self.exact, self.value = exact, _in_floats(exact).evalf(_DIGITS)
        return self

    def __getnewargs__(self) -> tuple[sympy.Expr]:
        return (self.exact,)

    def _hashable_content(self) -> tuple[sympy.Expr]:
        return (self.exact,)

    def _eval_evalf(self, prec: int) -> sympy.Expr | None:
        # A value of 0 may be all that is left of a small number, so SymPy must not rely on it.
        return self.value._eval_evalf(prec) if self.value else None

    def __float__(self) -> float:
        return float(self.value)

    # SymPy's printers look for methods of these names.
    def _sympystr(self, printer: Any) -> str:
        is_float = self.exact.is_Rational and 0 < float(self) < math.inf
        if is_float and fraction(float(self)) == self.exact:
            return repr(float(self))
        text = printer._print(self.exact)
        is_root = self.exact.is_Pow and self.exact.exp == sympy.S.Half
        is_closed = is_root or self.exact.is_Function or self.exact.is_NumberSymbol
        return text if is_closed else f"({text})"

    def _latex(self, printer: Any) -> str:
        if self.exact.is_Rational:
            return str(printer._print(sympy.Float(float(self))))
        text = printer._print(self.exact)
        needs_brackets = self.exact.is_Add or text[0] in "-0123456789"
        return rf"\left({text}\right)" if needs_brackets else f"{{{text}}}"

    def _pythoncode(self, _: Any) -> str:
        return f"({float(self)!r})"

    _numpycode = _mpmathcode = _lambdacode = _ccode = _javascript = _pythoncode


class Rounded(Constant):
    """A float that a model's own code has computed. What it stands for is unknown."""

    __slots__ = ()


def why_rounded(numbers: set[Rounded]) -> str:
    """Say why no proof can rest on these numbers, and what to do."""
    return (
        f"the model's code uses the float {min(map(float, numbers))!r}, which may have been "
        "rounded. Type the model with from_equations, which keeps sqrt(2) and its like exact; or, "
        "if just that decimal is meant, make it a parameter"
    )


def fraction(value: Any) -> sympy.Expr:
    """Return the fraction that a float was typed as: 0.1 gives 1/10, and 1/3 gives 1/3."""
    if not isinstance(value, float):
        return sympy.sympify(value, strict=True)
    simple = Fraction(value).limit_denominator(10_000)
    is_simple = float(simple) == value and _digits(value) > 12  # or 1e23 would be 9999...1392
    return sympy.Rational(simple if is_simple else Fraction(repr(float(value))))


def _digits(value: float) -> int:
    return len("".join(map(str, Decimal(repr(float(value))).as_tuple().digits)).strip("0"))


def as_given(value: float) -> sympy.Expr:
    """Return the number that a parameter's value stands for: π, e, or else its `fraction`."""
    if abs(value) in _NAMED:
        return Constant(_NAMED[abs(value)]) * (1 if value > 0 else -1)
    return fraction(value)


def as_computed(value: Any) -> sympy.Expr:
    """Return what a model's code puts into a formula. A float is exact only if it is a plain one.

    Examples
    --------
    >>> [type(as_computed(value)).__name__ for value in (0.35, 2 / 3, math.sqrt(2))]
    ['Rational', 'Rational', 'Rounded']
    """
    if not isinstance(value, float):
        formula = sympy.sympify(value, strict=True)
        return formula.xreplace({f: as_computed(float(f)) for f in formula.atoms(sympy.Float)})
    number = as_given(value)
    if not number.is_Rational or _digits(value) <= _MOST_WRITTEN_DIGITS:
        return number
    if abs(number.p) * number.q < _SIMPLEST:
        return number
    return Rounded(abs(number)) * (1 if value > 0 else -1)


def as_exponent(number: sympy.Expr) -> sympy.Expr:
    """Return an exponent with which SymPy takes no exact root of high order."""
    return Constant(number) if number.is_Rational and number.q > _HIGHEST_ROOT else number


def with_exponents_added(formula: sympy.Expr) -> sympy.Expr:
    """Return a formula in which x^0.37 x^0.63 is x, although SymPy sees two letters there."""
    fractions = {
        constant: constant.exact
        for constant in formula.atoms(Constant)
        if constant.exact.is_Rational and not isinstance(constant, Rounded)
    }
    if not fractions:
        return formula
    return formula.replace(
        lambda part: part.is_Pow and part.exp.xreplace(fractions).is_Rational,
        lambda power: power.base ** as_exponent(power.exp.xreplace(fractions)),
    )


def written_out(formula: Any) -> Any:
    """Return a formula with its constants in SymPy's own terms, where SymPy can work with them."""

    def is_open(constant: Constant) -> bool:
        if constant.exact.is_Rational:
            return not isinstance(constant, Rounded) and constant.exact.q <= _HIGHEST_ROOT_IN_PROOFS
        return bool(float(constant) or not constant.value)  # exp(-1e99 log(2)) would be 1/2^1e99

    constants = filter(is_open, formula.atoms(Constant))
    return formula.xreplace({constant: written_out(constant.exact) for constant in constants})


def in_decimals(formula: Any) -> Any:
    """Return a formula with its constants combined, and then rounded as floats are.

    They become fractions, which algebra can use, but for the exponents of roots of high order.

    Examples
    --------
    >>> float(in_decimals(1 - Constant(sympy.exp(-sympy.Rational(1, 10**9)))))
    9.999999995e-10
    """
    if not formula.has(Constant):
        return formula
    # A rounded number has no further digits, and as a fraction it keeps exact relations exact.
    exponents = {c for power in formula.atoms(sympy.Pow) for c in power.exp.atoms(Rounded)}
    formula = _in_floats(formula.xreplace({c: c.exact for c in formula.atoms(Rounded) - exponents}))
    exponents = {f for power in formula.atoms(sympy.Pow) for f in power.exp.atoms(sympy.Float)}
    decimals = {f: fraction(float(f)) for f in formula.atoms(sympy.Float) if abs(f) < 1e308}
    for exponent in exponents & decimals.keys():
        if decimals[exponent].q > _HIGHEST_ROOT:
            decimals[exponent] = sympy.Float(exponent, 17)
    return formula.xreplace(decimals)


def without_long_integers(formula: sympy.Expr) -> sympy.Expr:
    """Return a formula with floats for the integers that NumPy cannot hold."""
    long = [k for k in formula.atoms(sympy.Integer) if abs(k) > 2**53]
    return formula.xreplace({k: sympy.Float(k, 17) for k in long})


def _in_floats(formula: Any) -> Any:
    return formula.xreplace({constant: constant.value for constant in formula.atoms(Constant)})
