"""Cycles of the robber model: that of plants and robbers, and those that refute a theorem."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from mutlib import validation
from mutlib.analysis.core.many_orbits import advance_with_extremes
from mutlib.analysis.core.vector_field import TracedField
from mutlib.analysis.cycles.cycle import Cycle, limit_cycle
from mutlib.claims.searching import Generator, log_uniform
from mutlib.errors import InputError
from mutlib.moved import retired
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.draws import random_system
from mutlib.validation import Array


def robber_cycle(model: PlantPollinatorRobber) -> Cycle:
    """Return the plant–robber cycle Pφ. Models that differ only in pollination share it."""
    if not model.robbers_cycle:
        raise InputError(f"plants and robbers cycle only under condition (3.8); got {model!r}")
    return _cycle(model.r1, model.r3, model.d1, model.a13, model.a31, model.c)


@functools.lru_cache(maxsize=64)
def _cycle(r1: float, r3: float, d1: float, a13: float, a31: float, c: float) -> Cycle:
    model = PlantPollinatorRobber(r1, 1, r3, d1, 0, a13, 0, a31, 0, 0, c)
    return limit_cycle(model, [r1 / d1, 0, r1 * c / a13], points=1001)


def cycle_invasion(model: PlantPollinatorRobber) -> float:
    """Return λ2^(φ) of eq. (4.5): a rare pollinator's mean growth on the plant–robber cycle."""
    return model.a21 * _mean_visits(model, model.alpha) - model.r2


def _mean_visits(model: PlantPollinatorRobber, alpha: float) -> float:
    plants = np.exp(robber_cycle(model).log_x[:-1, 0])
    return float((plants / (1 + alpha * plants)).sum()) / len(plants)


def cycling_systems(count: int, seed: int = 0) -> list[PlantPollinatorRobber]:
    """Draw a few systems that meet condition (3.8), from near its border to far beyond."""
    rng = np.random.default_rng(seed)
    shares = np.linspace(0.9, 0.3, validation.count("count", count))  # of c + 2 x1# in r1/d1
    parts = rng.uniform(0.3, 0.8, count)
    return [
        random_system(rng, 1, share * (1 - part) / 2, c=share * part)
        for share, part in zip(shares.tolist(), parts.tolist(), strict=True)
    ]


def add_pollinators(
    rng: Generator,
    model: PlantPollinatorRobber,
    alpha_c: float,
    need: Callable[[float, float], float],
) -> PlantPollinatorRobber:
    """Give a cycling system new, random pollinators.

    They need the density of plants ``need(low, high)``. Its arguments are, in order of size, the
    needs at which λ2^(13) and λ2^(φ) vanish.
    """
    alpha, r1, r3, c = alpha_c / model.c, model.r1, model.r3, model.c
    visits = _mean_visits(model, alpha)
    plants = need(*sorted([c * r3 / (model.a31 - r3), visits / (1 - alpha * visits)]))
    r2 = r1 * log_uniform(rng, 0.2, 5)
    beta, benefit = log_uniform(rng, 0.1, 10, 2).tolist()
    a12, a21 = benefit * beta * r1, r2 * (alpha + 1 / plants)
    return PlantPollinatorRobber(
        r1, r2, r3, model.d1, a12, model.a13, a21, model.a31, alpha, beta, c
    )


def lap_multipliers(models: Sequence[PlantPollinatorRobber]) -> Array:
    """Return the factor by which a trace of pollinators changes in one lap of each model's Pφ.

    It comes from integrating all three species, and not from eq. (4.5).
    """
    laps = [robber_cycle(model) for model in models]
    log_x = np.array([lap.log_x[0] for lap in laps])
    log_x[:, 1] = -50
    periods = np.array([lap.period for lap in laps])
    after_lap = advance_with_extremes(TracedField.of(models), log_x, periods, 1e-9, 100_000)
    return np.exp(after_lap.end[:, 1] + 50)


__getattr__ = retired(__name__, "robber_cycles", "coexistence_on", "second_opinion")
