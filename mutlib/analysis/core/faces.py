"""Absent species that feed one another, as stages do, and so can invade only together."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse.csgraph import connected_components

if TYPE_CHECKING:
    from mutlib.model.equations import Equations


def groups(equations: "Equations", absent: Iterable[int]) -> list[np.ndarray]:
    """Return the places among the `absent` of each group in which all feed all, by some chain."""
    return _groups(equations, tuple(absent))


@lru_cache(maxsize=256)
def _groups(equations: "Equations", absent: tuple[int, ...]) -> list[np.ndarray]:
    feeds = [[equations.inflow[i].has(equations.x[j]) for j in absent] for i in absent]
    count, labels = connected_components(np.array(feeds, dtype=float), connection="strong")
    return [np.flatnonzero(labels == label) for label in range(count)]
