"""The hypotheses and the cycles of the counterexamples, free of rounding error."""

from typing import Any, NamedTuple

import sympy

from mutlib.analysis.cycles.cycle import Cycle
from mutlib.errors import InputError
from mutlib.model.equations import fraction
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.proofs.certificates import certify
from mutlib.proofs.facts import Fact, positive, steps


class Signs(NamedTuple):
    """The numbers whose signs sort a model into a clause of Theorems 4.1 to 4.4.

    Attributes
    ----------
    standing : list
        The parameters, a21 - α r2 and a31 - r3, all of which the paper takes to be positive.
    lambda2_1, lambda3_1, lambda2_13 : Expr
        The invasion rates (4.2) and (4.4).
    lambda3_12 : list
        A rare robber's growth at each plant–pollinator equilibrium, the lower one first.
    B, discriminant : Expr
        Those of eq. (3.2).
    richness : Expr
        r1/d1 - c - 2 x1#, which is positive under condition (3.8).
    """

    standing: list[Any]
    lambda2_1: Any
    lambda3_1: Any
    lambda2_13: Any
    lambda3_12: list[Any]
    B: Any
    discriminant: Any
    richness: Any


def exact_signs(model: PlantPollinatorRobber) -> Signs:
    """Return a model's `Signs`, with its decimal parameters read as fractions."""
    if model.a31 <= model.r3:
        raise InputError(f"a31 must exceed r3, as the paper assumes; got {model!r}")
    m = model.with_values(lambda _, value: fraction(value))
    A, B, C = quadratic = m.quadratic()
    surplus, capacity, need = m.a21 - m.alpha * m.r2, m.r1 / m.d1, m.c * m.r3 / (m.a31 - m.r3)
    roots = sympy.Poly([A, B, C], sympy.Dummy()).real_roots()
    partners = [(m.r2 * (1 + m.beta * x2) / surplus, x2, 0) for x2 in roots if x2 > 0]
    _, lambda2_1, lambda3_1 = m.growth([capacity, 0, 0])
    return Signs(
        standing=[*map(fraction, model.parameters.values()), surplus, m.a31 - m.r3],
        lambda2_1=lambda2_1,
        lambda3_1=lambda3_1,
        lambda2_13=m.growth([need, 0, 0])[1],
        lambda3_12=[m.growth(point)[2] for point in partners],
        B=B,
        discriminant=quadratic.discriminant,
        richness=capacity - m.c - 2 * need,
    )


def certified_coexistence(model: PlantPollinatorRobber, cycle: Cycle) -> Fact:
    """Prove that a periodic orbit of all three species lies close to `cycle`, or raise."""
    found = certify(model, cycle)
    troughs = [sympy.Rational(low) for low, _ in found.bounds]
    return steps({"a periodic orbit exists": found, "its least densities": positive(troughs)})
