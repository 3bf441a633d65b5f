"""Gröbner bases within a budget. SymPy's own cannot be stopped, and may take hours."""

import math
from dataclasses import dataclass
from typing import Any

from sympy.polys.rings import PolyElement


class TooHard(Exception):
    """The budget is spent."""


@dataclass
class Budget:
    """A number of operations on short fractions. Unlike a time, it is the same on any machine."""

    left: float = math.inf

    def spend(self, operations: float, fraction: Any = 1) -> None:
        """Pay for some operations on fractions as long as the given one, or raise `TooHard`."""
        bits = fraction.numerator.bit_length() + fraction.denominator.bit_length()
        self.left -= operations * (1 + bits / 500 + (bits / 2000) ** 2)
        if self.left < 0:
            raise TooHard


def remainder(polynomial: PolyElement, basis: list[PolyElement], budget: Budget) -> PolyElement:
    """Return what is left of a polynomial after division by some monic ones."""
    ring = polynomial.ring
    rest, leaders = ring.zero.copy(), [(divisor.LM, divisor) for divisor in basis]
    polynomial = polynomial.copy()
    while polynomial:
        monomial, coefficient = polynomial.LT
        budget.spend(len(polynomial) / 4)
        for leader, divisor in leaders:
            if (quotient := ring.monomial_div(monomial, leader)) is not None:
                budget.spend(len(divisor), coefficient)
                polynomial -= divisor.mul_term((quotient, coefficient))
                break
        else:
            rest[monomial] = polynomial.pop(monomial)
    return rest


def groebner(polynomials: list[PolyElement], budget: Budget) -> list[PolyElement]:
    """Return a minimal, monic Gröbner basis, by Buchberger's algorithm with his two criteria."""
    if not polynomials:
        return []
    ring = polynomials[0].ring
    found: list[PolyElement] = []
    leaders: list[tuple[int, ...]] = []
    basis: list[PolyElement] = []
    pairs: dict[frozenset[int], tuple[int, ...]] = {}  # with the lcm of their leading monomials

    def divides(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
        return ring.monomial_div(other, one) is not None

    def add(polynomial: PolyElement) -> None:
        if new := remainder(polynomial, basis, budget).monic():
            for k, leader in enumerate(leaders):
                pairs[frozenset((k, len(found)))] = ring.monomial_lcm(leader, new.LM)
            found.append(new)
            leaders.append(new.LM)
            kept = [old for old in basis if not divides(leaders[-1], old.LM)]
            basis[:] = [*(remainder(old, [new], budget) for old in kept), new]

    for polynomial in polynomials:
        add(polynomial)
    while pairs and basis != [ring.one]:
        budget.spend((len(pairs) + len(found)) / 4)
        pair = min(pairs, key=lambda pair: ring.order(pairs[pair]))
        multiple, (i, j) = pairs.pop(pair), pair
        coprime = multiple == ring.monomial_mul(leaders[i], leaders[j])
        if not coprime and not any(
            k not in pair
            and divides(leader, multiple)
            and all(frozenset((k, end)) not in pairs for end in pair)
            for k, leader in enumerate(leaders)
        ):
            one, other = (found[k].mul_monom(ring.monomial_div(multiple, leaders[k])) for k in pair)
            add(one - other)
    return basis
