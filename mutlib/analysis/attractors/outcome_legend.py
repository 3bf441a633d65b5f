"""The names and the colours of the regions of an outcome map."""

import random
from collections.abc import Collection, Sequence
from math import dist

from mutlib.analysis.attractors.fate import Fate
from mutlib.analysis.attractors.following import FateKind

UNDECIDED, PARTLY_UNDECIDED = "undecided", "undecided for some starts"
_NONE_LEFT, _UNBOUNDED, _DEPLETED = "all die out", "unbounded growth", "a species runs out"

#: Two limits are different equilibria if a density differs by more than this share.
_SAME_LIMIT = 1e-3
_MOST_SPECIES_LISTED = 4

# Greys are kept for what is undecided.
_GREYS = {PARTLY_UNDECIDED: "#A6A6A6", UNDECIDED: "#1A1A1A"}
_WITHOUT_ATTRACTOR = {_NONE_LEFT: "#8C510A", _UNBOUNDED: "#FF0033", _DEPLETED: "#FF00FF"}
# By the numbers of the survivors: at equilibrium, in the Okabe–Ito colours, and oscillating.
_BY_SURVIVORS = {
    (1,): ("#009E73", "#66FF33"),
    (2,): ("#0072B2", "#00FFDD"),
    (3,): ("#D55E00", "#FF8866"),
    (1, 2): ("#F0E442", "#7722EE"),
    (1, 3): ("#E69F00", "#990055"),
    (2, 3): ("#CC79A7", "#668800"),
    (1, 2, 3): ("#56B4E9", "#0011CC"),
}
#: The distance in red, green and blue, each to 255, that a further colour keeps from the others.
_APART = 75
#: The least sensitivity of a further colour's three channels, so that it is no grey.
_COLOURFUL = 80
#: Each failed draw shrinks `_APART` by this factor, so a crowded legend finds its colours too.
_RELAXED = 0.995


def region_name(found: Sequence[Fate], species: Sequence[str]) -> str:
    """Return the name of a point at which the starts have these fates, in whatever order."""
    undecided = [fate.kind == FateKind.UNDECIDED for fate in found]
    if any(undecided):
        return UNDECIDED if all(undecided) else PARTLY_UNDECIDED
    alike: dict[str, list[Fate]] = {}
    for fate in found:
        alike.setdefault(_outcome(fate.kind, fate.survivors, species), []).append(fate)
    names = (
        name.replace("at equilibrium", "at different equilibria") if _differ(group) else name
        for name, group in alike.items()
    )
    return ", or ".join(sorted(names))


def _differ(group: Sequence[Fate]) -> bool:
    first, *others = group
    return first.kind == FateKind.EQUILIBRIUM and not all(
        first.is_at(other.x, rtol=_SAME_LIMIT) for other in others
    )


def _outcome(kind: FateKind, survivors: Sequence[int], species: Sequence[str]) -> str:
    if kind in (FateKind.UNBOUNDED, FateKind.DEPLETED):
        return _UNBOUNDED if kind == FateKind.UNBOUNDED else _DEPLETED
    if not survivors:
        return _NONE_LEFT
    present = [species[number - 1] for number in survivors]
    absent = [name for name in species if name not in present]
    if len(present) > _MOST_SPECIES_LISTED and len(absent) < len(present):
        who = f"all but {_listed(absent)}" if absent else "all species"
    else:
        who = _listed(present) + " alone" * (len(present) == 1 < len(species))
    return f"{who} at equilibrium" if kind == FateKind.EQUILIBRIUM else f"{who} oscillating"


def _listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def colours(names: Collection[str], species: Sequence[str]) -> dict[str, str]:
    """Return a different colour for each region, in the order of the legend.

    A single outcome among the first three species has a fixed colour. Any other region has one
    that is drawn from its name, and so is the same in every map, unless a clash forces a new draw.
    """
    fixed = {
        _outcome(kind, survivors, species): pair[k]
        for k, kind in enumerate((FateKind.EQUILIBRIUM, FateKind.OSCILLATION))
        for survivors, pair in _BY_SURVIVORS.items()
        if max(survivors) <= len(species)
    } | _WITHOUT_ATTRACTOR
    chosen = dict(fixed)
    for name in sorted(set(names) - fixed.keys() - _GREYS.keys()):
        chosen[name] = _further_colour(name, [*chosen.values(), *_GREYS.values()])
    return {name: colour for name, colour in (chosen | _GREYS).items() if name in names}


def _further_colour(name: str, taken: Sequence[str]) -> str:
    others = [tuple(bytes.fromhex(colour[1:])) for colour in taken]
    draws = random.Random(name)  # seeded by the text itself, and so the same in every process
    apart = float(_APART)
    while True:
        colour = [int(256 * draws.random()) for _ in range(3)]
        is_apart = all(dist(colour, other) > apart for other in others)
        if is_apart and max(colour) - min(colour) >= _COLOURFUL:
            return f"#{bytes(colour).hex().upper()}"
        apart *= _RELAXED
