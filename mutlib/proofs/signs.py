"""The sign of an expression for all values of its symbols. Nothing is sampled or rounded."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import numpy as np
import sympy
from sympy.core.function import AppliedUndef

from mutlib.errors import ClaimError, InputError
from mutlib.model.constants import Constant, Rounded, why_rounded, written_out
from mutlib.model.precision import precision
from mutlib.proofs.balls import NoEnclosureError, UnknownFunctionError, enclose


class _Sign(NamedTuple):
    side: int  #: +1 or -1; 0 for an expression that is always zero
    strict: bool  #: whether it is never zero


def sign(expression: Any, strict: bool = True) -> int:
    """Return +1 or -1 if an expression has that sign for all values that its symbols allow.

    Each hypothesis must be an assumption of a symbol: for a ≥ b, substitute a = b + s with a
    nonnegative s. The expression is put over one denominator and factored, and each factor of odd
    power must have coefficients of one sign, or one variable and no root. It may hold exp, log
    and roots. If not `strict`, it may also be zero, and one that always is gives 0.

    Raises
    ------
    ClaimError
        If the sign cannot be proved this way, a divisor may vanish, or there is a float.

    Examples
    --------
    >>> import sympy
    >>> x, s = sympy.Symbol("x", positive=True), sympy.Symbol("s", nonnegative=True)
    >>> sign(x / (1 + x) - 1), sign(s * (x - 1) ** 2, strict=False)
    (-1, 1)
    """
    if not isinstance(strict, bool | np.bool_):  # or positive(a, b) would pass over b
        raise InputError(
            f"strict must be True or False; got {_short(strict)}. Put several expressions in a "
            "list, and write a - b to compare two"
        )
    whole = exact(expression)
    found = _Prover().sign(whole)
    if found is None:
        raise ClaimError(f"no fixed sign can be proved for {_short(whole)}")
    if strict and not found.strict:
        raise ClaimError(f"{_short(whole)} may be zero; pass strict=False if that is allowed")
    return found.side


def exact(value: Any) -> sympy.Expr:
    """Return a value as a SymPy expression, or raise `ClaimError` if it may have been rounded."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return sympy.Rational(value)
    if not isinstance(value, sympy.Expr) or value.is_Matrix or value.has(sympy.Float):
        raise ClaimError(
            f"a proof needs one SymPy expression with no floats; got {_short(value)}. "
            "Write decimals as fractions, or use model.equations(exact=True)"
        )
    if rounded := value.atoms(Rounded):
        raise ClaimError(f"nothing can be proved, as {why_rounded(rounded)}")
    value = written_out(value)
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise ClaimError(f"{_short(value)} has no finite value")
    return value


def _short(value: Any) -> str:
    text = str(value)
    return text if len(text) < 300 else f"{text[:300]}..."


class _Prover:
    """Rewrites an expression as a rational function of variables that are each ≥ 0, > 0 or real.

    A root, an exponential or a logarithm becomes a variable of its own. That forgets how it
    depends on the others, so what is proved of the result is true of the original.
    """

    def __init__(self) -> None:
        self._rewritten: dict[sympy.Expr, sympy.Expr] = {}

    def sign(self, expression: sympy.Expr) -> _Sign | None:
        rational = self._rational(expression)
        if expression.is_number and not rational.is_Rational:
            return _sign_of_number(expression)
        return _sign_of_rational(rational)

    def _rational(self, part: sympy.Expr) -> sympy.Expr:
        if part not in self._rewritten:
            self._rewritten[part] = self._rewrite(part)
        return self._rewritten[part]

    def _rewrite(self, part: sympy.Expr) -> sympy.Expr:
        if part.is_Rational:
            return part
        if isinstance(part, Constant):
            return self._rational(part.exact)
        if part.is_Add or part.is_Mul:
            return part.func(*map(self._rational, part.args))
        if part.is_Symbol or part.is_NumberSymbol or isinstance(part, AppliedUndef):
            if not part.is_real:
                raise ClaimError(f"{part} may be complex; declare it positive, nonnegative or real")
            side = 1 if part.is_nonnegative else -1 if part.is_nonpositive else 0
            return _variable(_Sign(side, part.is_zero is False) if side else None)
        if part.is_Pow and part.exp.is_Integer:
            if part.exp < 0 and not ((below := self.sign(part.base)) and below.strict):
                raise ClaimError(f"the divisor {_short(part.base)} may be zero")
            return self._rational(part.base) ** part.exp
        if part.is_Pow:
            base, power = self.sign(part.base), self.sign(part.exp)
            if not base or base.side < 0 or not (base.strict or power == (1, True)):
                raise ClaimError(f"{_short(part)} may have no real value")
            return _variable(_Sign(1, base.strict))
        if isinstance(part, sympy.exp):
            if (power := self.sign(part.args[0])) is None:
                return _variable(_Sign(1, True))
            return (1 + _variable(_Sign(1, power.strict))) ** power.side
        if isinstance(part, sympy.log) and self.sign(part.args[0]) == (1, True):
            return _variable(self.sign(part.args[0] - 1))
        raise ClaimError(f"nothing can be proved of {_short(part)}")


def _variable(known: _Sign | None) -> sympy.Expr:
    if known is None:
        return sympy.Dummy(real=True)
    return known.side * (
        sympy.Dummy(positive=True) if known.strict else sympy.Dummy(nonnegative=True)
    )


def _sign_of_rational(part: sympy.Expr) -> _Sign | None:
    """Every divisor in `part` is known not to vanish. Its shape is tried first, for speed."""
    if part.is_Rational:
        return _Sign(int(sympy.sign(part)), part != 0)
    if part.is_Symbol:
        return _Sign(1, bool(part.is_positive)) if part.is_nonnegative else None
    if part.is_Pow:
        return _power(_sign_of_rational(part.base), int(part.exp))
    if part.is_Mul and (found := _product([_sign_of_rational(f) for f in part.args])):
        return found
    # Cancelling keeps only factors of the divisors below the line, so those do not vanish.
    variables = sorted(part.free_symbols, key=lambda symbol: symbol.dummy_index)
    ratio = sympy.QQ.frac_field(*variables).from_sympy(part)
    if not ratio:
        return _Sign(0, False)
    top, bottom = _sign_of_polynomial(ratio.numer), _sign_of_polynomial(ratio.denom)
    return _product([top, bottom and _Sign(bottom.side, True)])


def _sign_of_polynomial(polynomial: Any) -> _Sign | None:
    variables = polynomial.ring.symbols
    terms = {
        powers: flint.fmpq(int(c.numerator), int(c.denominator)) for powers, c in polynomial.items()
    }
    if (found := _sign_of_terms(terms, variables)) and found.strict:
        return found
    context = flint.fmpq_mpoly_ctx.get(("x", len(variables)))
    content, factors = context.from_dict(terms).factor()
    signs = [_power(_sign_of_factor(f.to_dict(), variables), int(k)) for f, k in factors]
    return _product([_Sign(1 if content > 0 else -1, True), *signs]) or found


def _sign_of_terms(terms: dict[Any, Any], variables: Any) -> _Sign | None:
    """Return the sign that all the terms of a polynomial share."""
    if len(sides := {1 if c > 0 else -1 for c in terms.values()}) > 1:
        return None
    real = [i for i, v in enumerate(variables) if not v.is_nonnegative]
    vanishing = [i for i, v in enumerate(variables) if not v.is_positive]
    if any(powers[i] % 2 for powers in terms for i in real):
        return None
    return _Sign(sides.pop(), any(not any(powers[i] for i in vanishing) for powers in terms))


def _sign_of_factor(terms: dict[Any, Any], variables: Any) -> _Sign | None:
    used = {i for powers in terms for i, k in enumerate(powers) if k}
    if (found := _sign_of_terms(terms, variables)) or len(used) > 1:
        return found
    (i,) = used
    line = sympy.Poly(
        {(int(p[i]),): sympy.Rational(str(c)) for p, c in terms.items()}, variables[i]
    )
    roots = line.count_roots(0 if variables[i].is_nonnegative else None)  # by Sturm's theorem
    return None if roots else _Sign(int(sympy.sign(line.LC())), True)


def _power(base: _Sign | None, exponent: int) -> _Sign | None:
    if exponent % 2:
        return base and _Sign(base.side, base.strict or exponent < 0)
    return _Sign(1, bool(base and base.strict) or exponent < 0)


def _product(signs: list[_Sign | None]) -> _Sign | None:
    known = [found for found in signs if found]
    if len(known) < len(signs):
        return None
    return _Sign(math.prod(found.side for found in known), all(found.strict for found in known))


def _sign_of_number(number: sympy.Expr) -> _Sign | None:
    if side := enclosed_sign(number):
        return _Sign(side, True)
    return _Sign(0, False) if sympy.simplify(number) == 0 else None


def enclosed_sign(number: sympy.Expr) -> int:
    """Return the sign of a number if an enclosure of it excludes zero, and otherwise 0."""
    for bits in (100, 2000):
        with precision(bits):
            ball = _enclose(number)
            if ball > 0 or ball < 0:  # each is true only of the whole ball
                return 1 if ball > 0 else -1
    return 0


def _enclose(number: sympy.Expr) -> flint.arb:
    try:
        return enclose(number)
    except UnknownFunctionError:
        raise ClaimError(f"nothing can be proved of {_short(number)}") from None
    except NoEnclosureError:
        return flint.arb.nan()  # more bits may tell a divisor from zero
