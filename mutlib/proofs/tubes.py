"""What can be read off a run of validated steps: extremes, and distances from given states."""

import bisect
import heapq
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_poly

from mutlib.proofs.balls import outwards
from mutlib.proofs.field import Field
from mutlib.proofs.taylor import spread


class Piece(NamedTuple):
    """From `start`, for `length`, the log-densities lie in polynomials of the time since."""

    start: arb
    length: arb
    logs: list[arb_poly]


def ranges(field: Field, tube: Sequence[Piece]) -> list[tuple[float, float]]:
    """Return (low, high) for each density over the whole tube."""
    lows = [-_highest([(-p.logs[i], p.length) for p in tube]) for i in range(field.n)]
    highs = [_highest([(p.logs[i], p.length) for p in tube]) for i in range(field.n)]
    return field.densities(lows, highs)


def _highest(arcs: list[tuple[arb_poly, arb]]) -> arb:
    """Bound some polynomials from above, halving the stretch with the highest bound until tight."""
    heap: list[tuple[float, int, arb_poly, arb, arb]] = []
    order = itertools.count()

    def add(polynomial: arb_poly, middle: arb, radius: arb) -> None:
        top = outwards(spread(polynomial, middle, radius))[1]
        heapq.heappush(heap, (-top, next(order), polynomial, middle, radius))

    for polynomial, length in arcs:
        add(polynomial, length.upper() / 2, length.upper() / 2)
    for _ in range(2000):
        depth, _, polynomial, middle, radius = heap[0]
        if -depth - outwards(polynomial(middle))[1] < 1e-11:
            break
        heapq.heappop(heap)
        add(polynomial, middle - radius / 2, radius / 2)
        add(polynomial, middle + radius / 2, radius / 2)
    return arb(-heap[0][0])


def state_at(tube: Sequence[Piece], time: float) -> list[arb]:
    """Enclose the log-densities at a time. Beyond the tube's ends, they are unknown."""
    k = bisect.bisect_right(tube, time, key=lambda piece: piece.start) - 1
    start, length, logs = tube[k]
    since = time - start
    return [p(since) if since >= 0 and since <= length.upper() else arb.nan() for p in logs]


def avoids(tube: Sequence[Piece], state: Sequence[arb], first: arb, last: arb) -> bool:
    """Return whether the tube is shown to miss a box at all times from `first` to `last`."""

    def clear(piece: Piece, middle: arb, radius: arb, halvings: int) -> bool:
        time = piece.start + middle
        if time + radius < first or time - radius > last:
            return True
        pairs = zip(piece.logs, state, strict=True)
        if any(not spread(p, middle, radius).overlaps(ball) for p, ball in pairs):
            return True
        halves = (middle - radius / 2, middle + radius / 2)
        return halvings > 0 and all(clear(piece, m, radius / 2, halvings - 1) for m in halves)

    return all(clear(p, p.length.upper() / 2, p.length.upper() / 2, 24) for p in tube)
