"""Random plant–pollinator–robber systems, placed among the paper's thresholds by construction.

An animal's *need* is the density of plants at which a rare one just replaces itself. Here it is
given as a multiple of the plants' carrying capacity r1/d1.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.analysis.equilibria.equilibrium import describe
from mutlib.analysis.planes.manifolds import separatrix
from mutlib.claims.searching import Generator, log_uniform
from mutlib.errors import InputError
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.validation import Array

Case = tuple[PlantPollinatorRobber, Array]


def random_system(
    rng: Generator,
    pollinators_need: float,
    robbers_need: float,
    *,
    c: float | None = None,
    alpha_c: float | None = None,
    boost: float | None = None,
) -> PlantPollinatorRobber:
    """Draw a system whose animals have the given needs. Rates span two orders of magnitude.

    Parameters
    ----------
    c : float, optional
        The robbers' half-saturation density, relative to the carrying capacity.
    alpha_c : float, optional
        The product αc. By default α r1/d1 is drawn between 0.1 and 10.
    boost : float, optional
        The most that pollinators at rest can add to the plants, relative to the carrying capacity.
    """
    r1, d1, beta, a13, half, saturation, most = log_uniform(rng, 0.1, 10, 7).tolist()
    r2, r3 = (r1 * log_uniform(rng, 0.2, 5, 2)).tolist()
    capacity, half = r1 / d1, c or half
    alpha = (alpha_c / half if alpha_c else saturation) / capacity
    surplus = r2 / (pollinators_need * capacity)
    a21, a31 = alpha * r2 + surplus, r3 * (1 + half / robbers_need)
    a12 = (boost or most) * beta * r1 * a21 / surplus
    return PlantPollinatorRobber(r1, r2, r3, d1, a12, a13, a21, a31, alpha, beta, half * capacity)


def random_levels(rng: Generator) -> tuple[float, float]:
    """Draw x1⁻ < x1⁺, relative to the carrying capacity, for `bistable_system`."""
    lower = 1 + log_uniform(rng, 0.05, 5)
    return lower, lower * (1 + log_uniform(rng, 0.05, 5))


def bistable_system(
    rng: Generator, lower: float, upper: float, robbers_need: float, **options: float
) -> PlantPollinatorRobber:
    """Draw a system with its plants at `lower` in P12⁻ and at `upper` in P12; both exceed 1.

    Equal levels give a fold. The `options` are those of `random_system`.
    """
    if not 1 < lower <= upper:
        raise InputError(f"the levels must satisfy 1 < lower <= upper; got {lower}, {upper}")
    # The two levels are the roots of y (y - 1) = boost (y - need).
    boost = lower + upper - 1
    return random_system(rng, lower * upper / boost, robbers_need, boost=boost, **options)


def with_start(rng: Generator, model: PlantPollinatorRobber, absent: int | None = None) -> Case:
    """Add a start, each density from 0.01 to 10 times its own scale. Species `absent` is 0."""
    scales = model.r1 / model.d1, 1 / model.beta, model.r1 * model.c / model.a13
    start = log_uniform(rng, 0.01, 10, 3) * scales
    if absent is not None:
        start[absent - 1] = 0
    return model, start


def across_separatrices(
    draw: Callable[[Generator], PlantPollinatorRobber], *, models: int = 8, seed: int = 0
) -> Callable[[Generator], Case]:
    """Return a `draw` of two starts without robbers: below the separatrix of P12⁻, and above.

    Separatrices are costly, so each of a few `models` serves many starts. These have from 2% to
    ten times fewer, or more, pollinators than a point of the curve.
    """
    rng = np.random.default_rng(seed)
    systems = [draw(rng) for _ in range(validation.count("models", models))]
    pool = [(model, _separatrix(model)) for model in systems]

    def draw_pair(rng: Generator) -> Case:
        model, curve = pool[rng.integers(len(pool))]
        x1, x2 = curve[rng.integers(len(curve))]
        gap = 1 + log_uniform(rng, 0.02, 9)
        return model, np.array([(x1, x2 / gap, 0), (x1, x2 * gap, 0)])

    return draw_pair


def _separatrix(model: Any) -> Array:
    plane = model.restrict("x1", "x2")
    saddle = describe(plane, model.P12_minus[:2])
    return separatrix(plane, saddle, np.outer(saddle.x, [0.05, 10]))
