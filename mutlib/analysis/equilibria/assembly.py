"""Which faces to try, when a model has too many species to try them all."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

import numpy as np

from mutlib.analysis.core.faces import Face, invariant_closure
from mutlib.model import Model
from mutlib.validation import Array


def first_faces(model: Model, viable: Face) -> list[Face]:
    """Return each species alone, each pair (as of obligate mutualists), and all together."""
    small = (face for size in (0, 1, 2) for face in combinations(viable, size))
    faces = (invariant_closure(model, face) for face in (*small, viable))
    return [face for face in dict.fromkeys(faces) if face]


def next_faces(
    model: Model, viable: Face, states: Sequence[Array], tried: Collection[Face]
) -> Iterator[Face]:
    """Yield the untried faces beside some equilibria, the most promising first.

    This follows community assembly. An invader joins the residents, or replaces one of them.
    A stable equilibrium has no invader, so those with the fewest are taken further first.
    """
    with np.errstate(all="ignore"):
        rates = [np.where(x == 0, np.nan_to_num(model.rates(x)), -np.inf) for x in states]
    order = sorted(range(len(states)), key=lambda k: (rates[k] > 0).sum())
    occupied = {tuple(np.flatnonzero(x).tolist()) for x in states}
    seen = set(tried)
    # One that cannot invade may still persist once it is common, so it is tried after the rest.
    for can_invade in True, False:
        for k in order:
            residents = set(np.flatnonzero(states[k]).tolist())
            for newcomer in np.argsort(-rates[k], kind="stable").tolist():
                is_candidate = newcomer in viable and newcomer not in residents
                if not is_candidate or (rates[k][newcomer] > 0) != can_invade:
                    continue
                joined = invariant_closure(model, residents | {newcomer})
                faces = [joined]
                if can_invade and joined in tried and joined not in occupied:
                    faces = [invariant_closure(model, set(joined) - {lost}) for lost in residents]
                yield from (face for face in dict.fromkeys(faces) if face not in seen)
                seen.update(faces)
