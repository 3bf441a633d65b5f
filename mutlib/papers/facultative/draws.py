"""Random communities of facultative mutualists, and a search for a limit that they all share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.analysis.attractors.following import FateKind
from mutlib.claims.searching import Generator, Search, log_uniform, search
from mutlib.model import Model
from mutlib.validation import Array


def random_links(rng: Generator, n: int, low: float, high: float) -> Array:
    """Draw a link between every two of `n` species, evenly over the orders of magnitude."""
    n = validation.count("n", n)
    return log_uniform(rng, low, high, (n, n)) * (1 - np.eye(n))


def one_limit(
    community: Callable[[Generator, int], Model],
    sizes: Iterable[int],
    *,
    where: Callable[[Any], Any] | None = None,
    cases: int = 700,
) -> Search:
    """Search for a community that does not settle at one positive equilibrium.

    ``community(rng, n)`` draws a model, `cases` times for each of the `sizes`, and ``where(model)``
    says whether it meets the hypotheses. Each is followed from two starts: one with every
    species sparse, and one with densities anywhere from 0.001 to 100,000. Both must end at the
    same equilibrium, with every species present.
    """

    def of_size(n: int) -> Search:
        def draw(rng: Generator) -> tuple[Model, Array]:
            starts = [log_uniform(rng, 1e-3, top, n) for top in (0.1, 1e5)]
            return community(rng, n), np.array(starts)

        meets = None if where is None else lambda model, _: where(model)
        return search(draw, _meet, where=meets, cases=cases, seed=n)

    return sum(map(of_size, sizes), Search.of(0, 0, []))


def _meet(model: Model, starts: Array, fates: Sequence[Any]) -> bool:
    first, second = fates
    return first.kind == FateKind.EQUILIBRIUM and bool(first.x.all()) and second.is_at(first.x)
