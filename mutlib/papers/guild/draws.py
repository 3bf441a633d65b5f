"""Random guilds, and starts on either side of their separatrices."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.analysis.equilibria.equilibrium import equilibria
from mutlib.analysis.planes.manifolds import separatrix
from mutlib.claims.searching import Generator, log_uniform
from mutlib.model import Model
from mutlib.papers.guild import PollinatorGuild
from mutlib.validation import Array


def random_guild(rng: Generator, reward: str = "any", pollinators: int = 1) -> PollinatorGuild:
    """Draw a guild with equal ratios r/a, and rates that each span two orders of magnitude.

    `reward` places a21: "any", within a factor of 5 of the fold; "bistable", where the start
    matters; or exactly at the "fold" or the "invasion" threshold, which chance would never hit.
    """
    r1, d1, r2 = log_uniform(rng, 0.1, 10, 3).tolist()
    b12 = r1 * rng.uniform(0.55 if reward in ("bistable", "fold") else 0.05, 0.95)
    fold, invasion = 4 * d1 * r2 * b12 / r1**2, r2 * d1 / (r1 - b12)
    rewards = {
        "any": fold * log_uniform(rng, 0.2, 5),
        "bistable": rng.uniform(fold, invasion),
        "fold": fold,
        "invasion": invasion,
    }
    if reward not in rewards:
        raise validation.unknown("reward", reward, rewards)
    s = np.append(1, log_uniform(rng, 1, 4, pollinators - 1))
    return PollinatorGuild(r1, d1, b12, r2 * s, rewards[reward] * s)


def random_start(rng: Generator, model: Any) -> Array:
    """Draw positive densities over three orders of magnitude, plants relative to their most."""
    start = log_uniform(rng, 0.01, 10, model.n)
    start[0] *= model.r1 / model.d1
    return start


def threshold(plane: Any) -> Callable[[Any], Any]:
    """Return the height of a planar guild's separatrix as a function of the plant's density.

    It is known from half of the saddle's density of plants to ten times the plant's most.
    """
    saddle = equilibria(plane).positive[0]
    bounds = (saddle.x[0] / 2, 10 * plane.r1 / plane.d1), (0, 50 * saddle.x[1])
    plants, pollinators = np.log(np.maximum(separatrix(plane, saddle, bounds), 1e-300)).T
    return lambda N1: np.exp(np.interp(np.log(N1), plants, pollinators, np.nan, np.nan))


def near_separatrices(
    draw: Callable[[Generator], Model], *, models: int = 12, seed: int = 0
) -> Callable[[Generator], tuple[Model, Array]]:
    """Return a `draw` of two starts for a bistable plane: below its separatrix, and above.

    Separatrices are costly, so each of a few `models` serves many starts. These lie from 2% to a
    factor of 10 away from it.
    """
    rng = np.random.default_rng(seed)
    planes = [draw(rng) for _ in range(models)]
    pool = [(plane, equilibria(plane).positive[0].x, threshold(plane)) for plane in planes]

    def draw_pair(rng: Generator) -> tuple[Model, Array]:
        plane, saddle, height = pool[rng.integers(len(pool))]
        while True:
            N1 = saddle[0] * log_uniform(rng, 0.5, 3)
            if (N2 := height(N1)) > 1e-3 * saddle[1]:  # False beyond the known part
                gap = 1 + log_uniform(rng, 0.02, 9)
                return plane, np.array([(N1, N2 / gap), (N1, N2 * gap)])

    return draw_pair
