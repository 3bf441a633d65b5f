"""Which sets of species can stay absent.

A face is *invariant* if an orbit that starts on it stays on it. Every face is, unless a species is
fed: x' = x h(x) + b(x), with an inflow b that goes on while x = 0. The inflow may be constant, as
immigration is, or come from other species, as juveniles come from adults.
"""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.core.tolerances import FAR_DOWN, FED_RATE
from mutlib.analysis.core.vector_field import Indices, VectorField
from mutlib.model import Model
from mutlib.validation import Array, Mask

if TYPE_CHECKING:
    import sympy

    from mutlib.model.equations import Equations

#: The positions of the species that are present, in rising order.
Face = tuple[int, ...]


def always_stays_absent(model: Model) -> Mask:
    """Return which species, once absent, stay so whatever the others do."""
    fed = model.fed_species
    return np.array([name not in fed for name in model.species])


def is_invariant(model: Model, present: Iterable[int]) -> bool:
    """Return whether all other species stay absent beside those `present`."""
    return not model.arriving(present)


def invariant_closure(model: Model, present: Collection[int]) -> Face:
    """Return the smallest invariant face that holds the species `present`."""
    face = set(present)
    while fed := model.arriving(face):
        face.update(map(model.species.index, fed))
    return tuple(sorted(face))


def leaving_zero(model: Model, x: Array, tolerance: float) -> Mask:
    """Return which species are absent at x, but appear at once.

    An inflow counts as 0 if a relative change of `tolerance` in the densities would make it so.
    """
    if is_invariant(model, np.flatnonzero(x)):
        return np.zeros(model.n, dtype=bool)
    return (x == 0) & ~(np.abs(model.rhs(x)) <= tolerance * np.abs(model.jacobian(x)) @ x)


def equilibrium_conditions(equations: "Equations", face: Face) -> "list[sympy.Expr] | None":
    """Return the formulas that vanish at an equilibrium on a face; None if one plainly cannot.

    They are the rates of the species present, and then the inflows of the absent ones.
    """
    import sympy  # it takes long to import

    inflows = list(equations.arrivals(face).values())
    if any(inflow.is_positive or inflow.is_negative for inflow in inflows):
        return None
    absent = {x: sympy.S.Zero for i, x in enumerate(equations.x) if i not in face}
    return [equations.growth[i].xreplace(absent) for i in face] + inflows


def nullcline_values(model: Model, x: ArrayLike) -> Array:
    """Return for each species a function that vanishes on its nullcline, but not on its axis.

    That is its rate, or for a fed species its whole derivative, since b/x has a pole at 0.
    """
    values = model.rates(x)
    if (fed := ~always_stays_absent(model)).any():
        values[fed] = model.rhs(x)[fed]
    return values


def nullcline_formulas(equations: "Equations") -> "list[sympy.Expr]":
    """Return the formulas of `nullcline_values`."""
    forms = zip(equations.growth, equations.rhs, equations.fed, strict=True)
    return [derivative if fed else rate for rate, derivative, fed in forms]


def invasion_groups(equations: "Equations", absent: Iterable[int]) -> list[Indices]:
    """Return the places among the `absent` of each group that can only invade together.

    In a group each species feeds each other by some chain, as the stages of one population do.
    Its invasion rate is the leading eigenvalue of its block of the Jacobian matrix.
    """
    return _invasion_groups(equations, tuple(absent))


@lru_cache(maxsize=256)
def _invasion_groups(equations: "Equations", absent: tuple[int, ...]) -> list[Indices]:
    feeds = [[equations.inflow[i].has(equations.x[j]) for j in absent] for i in absent]
    return strong_components(np.array(feeds, dtype=bool))


def strong_components(links: Mask) -> list[Indices]:
    """Return the groups of a directed graph in which every node leads to every other."""
    from scipy.sparse.csgraph import connected_components  # it takes long to import

    count, labels = connected_components(links, connection="strong")
    return [np.flatnonzero(labels == label) for label in range(count)]


def cannot_die_out(field: VectorField, log_x: Array, rare: Mask) -> Mask:
    """Return which `rare` species have an inflow from outside, or from those that persist."""
    fed = np.zeros_like(rare)
    for _ in range(log_x.shape[1]):  # one that is fed may feed another
        others = rare & ~fed
        found = others & (field.linearise(log_x - FAR_DOWN * others)[0] > FED_RATE)
        if not found.any():
            break
        fed |= found
    return fed


def keep_falling(field: VectorField, log_x: Array, falling: Mask, fall_rates: Array) -> Mask:
    """Return which `falling` species would fall on however rare they became.

    The others gain half of their `fall_rates` or more by being rare, and so may level off.
    """
    rates = field.linearise(log_x)[0]
    for _ in range(log_x.shape[1]):  # one that recovers may feed another
        gains = field.linearise(log_x - FAR_DOWN * falling)[0] - rates
        if not (recovers := falling & (gains > fall_rates / 2)).any():
            break
        falling = falling & ~recovers
    return falling
