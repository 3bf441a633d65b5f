"""Predictions that several guild theorems share, in the form that `search` asks for."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from mutlib.analysis.attractors.fate import Fate
from mutlib.analysis.attractors.following import FateKind
from mutlib.analysis.attractors.interaction import OUTCOMES
from mutlib.papers.guild.model import GuildSurface, PollinatorGuild
from mutlib.validation import Array

#: Alone with the plant, the first pollinator; then the second; then both. Multiply by a start.
REMOVALS = np.array([(1, 1, 0), (1, 0, 1), (1, 1, 1)])
_RESOLVED = 1e-5  # the smallest relative change in a limit that is surely no numerical error


def plant_only(model: Any, start: Array, fate: Fate) -> bool:
    """Return whether the orbit ends with the plant alone, at the density of eq. (3.3)."""
    return fate.is_at([(model.r1 - model.b12) / model.d1] + [0] * (len(start) - 1))


def upper_level(model: Any, start: Array, fate: Fate) -> bool:
    """Return whether the plant and the total of pollinators end at E⁺ of eq. (3.5)."""
    plants, *pollinators = fate.x.tolist()
    if isinstance(model, GuildSurface):
        levels, crowd = model.pair.levels(), model.crowd(pollinators[0])
    else:
        levels, crowd = model.levels(), sum(pollinators)
    if fate.kind != FateKind.EQUILIBRIUM or not levels:
        return False
    pairs = zip((plants, crowd), levels[-1], strict=True)
    return all(math.isclose(found, foretold, rel_tol=1e-4) for found, foretold in pairs)


def parted(model: Any, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether the first of two orbits loses its pollinators and the second reaches E⁺."""
    return plant_only(model, starts[0], fates[0]) and upper_level(model, starts[1], fates[1])


def within_ceilings(model: PollinatorGuild, start: Array, fate: Fate) -> bool:
    """Return whether the orbit comes to rest under the ceilings of the paper's Appendix A."""
    most = model.r1 / model.d1
    ceilings = np.append(most, np.maximum(model.a * most / model.r - 1, 0))
    return fate.kind == FateKind.EQUILIBRIUM and bool((fate.x <= ceilings).all())


def outcome(fates: Sequence[Fate]) -> str | None:
    """Name the interaction from the fates of ``REMOVALS * start``.

    The result is None if an orbit is undecided, or if a pollinator lives beside so few of the
    other that its gain or loss is too small to measure.
    """
    if any(fate.kind != FateKind.EQUILIBRIUM for fate in fates):
        return None
    alone, together = (fates[0].x[1], fates[1].x[2]), fates[2].x[1:].tolist()
    if any(together) and min(together) < _RESOLVED * max(together):
        return None
    effects = [
        int(now > before) - int(now < before) for before, now in zip(alone, together, strict=True)
    ]
    return OUTCOMES[max(effects), min(effects)]


def crossings(plane: GuildSurface) -> tuple[bool, bool]:
    """Return whether E⁻ and E⁺ are positive, from the plant's growth along the other nullcline.

    That growth has a single peak. It rises through zero at E⁻, and falls through zero at E⁺.
    """

    def growth(N2: Array) -> Array:
        return plane.growth([plane.r2 / plane.a21 * (1 + plane.crowd(N2)), N2])[0]

    N2 = np.append(0, 1e-6 * 1.2 ** np.arange(130))
    coarse = growth(N2)
    top = int(coarse.argmax())
    peak = growth(np.linspace(N2[max(top - 1, 0)], N2[top + 1], 200)).max()
    return bool(coarse[0] < 0 < peak), bool(peak > 0)


def is_flat_of_equilibria(model: PollinatorGuild, sign: int) -> bool:
    """Return whether the paper's L⁺ (`sign` = 1) or L⁻ (-1) is positive and at rest.

    Its corners are tried, and its centre.
    """
    r, a = model.r[0], model.a[0]
    plants = (model.r1 + sign * math.sqrt(model.discriminant()) / a) / (2 * model.d1)
    crowd, count = a * plants / r - 1, len(model.r)
    shares = np.column_stack([np.eye(count), np.full(count, 1 / count)])
    rates = np.array(model.growth([plants, *(crowd * shares)]))
    return bool(crowd > 0 and np.abs(rates).max() < 1e-9 * (model.r1 + r))
