"""The proof that a periodic orbit lies beside a given one, by multiple shooting."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from mutlib.errors import ConvergenceError
from mutlib.proofs.balls import column, identity, size
from mutlib.proofs.field import Field
from mutlib.proofs.krawczyk import Zero, krawczyk
from mutlib.proofs.taylor import MOST_STEPS, take_step
from mutlib.proofs.tubes import Piece, avoids, state_at
from mutlib.validation import Array

#: How far each log-density, and the period, may be from those given.
CLOSE = 1e-6
_MOST_UNKNOWNS = 900
_MOST_WIDENING = 30  # of a box along one leg; over a whole lap it may be 1e30


class _Leg(NamedTuple):
    """The flow from a small cube around `start`, until the time `until`."""

    start: list[arb]
    until: arb
    end: list[arb]  #: the image of `start`
    jacobian: arb_mat  #: of the end by the start, all over the cube
    reached: list[arb]  #: the image of the cube
    tube: list[Piece]


def prove_cycle(field: Field, t: Array, logs: Array, period: float) -> tuple[arb, list[Piece]]:
    """Enclose the least period, and the course, of a cycle that passes by `logs` at times `t`."""
    lap, legs, starts = arb(period), list[_Leg](), list[list[arb]]()
    for radius in (1e-9, 1e-11, 1e-13):
        if legs:
            times = [arb(0), *(leg.until for leg in legs[:-1]), lap]
            spans = zip(starts, times, times[1:], strict=False)
            legs = [_leg(field, u, a, b, lap, radius, cut=False) for u, a, b in spans]
        else:
            legs = list(_first_legs(field, t, logs, lap, radius))
        zero, gap = _close(field, legs, lap, radius)
        if zero.proved:
            break
        if not np.abs(zero.correction).max() < 10 * CLOSE:
            break
        moves = iter(zero.offsets)
        starts = [[(u + next(moves)).mid() for u in leg.start] for leg in legs]
        lap = (lap * (1 + next(moves))).mid()
    if not zero.proved:
        raise _elsewhere(f"misses it by {gap:.1g}") if gap > CLOSE / 10 else _not_isolated()
    enclosure = lap * (1 + zero.offsets[-1])
    tube = [piece for leg in legs for piece in leg.tube]
    _check_closeness(tube, enclosure, t, logs, period)
    # A shorter period would divide this one, and have a multiple between its third and its half.
    if not avoids(tube, state_at(tube, 0), enclosure / 3, enclosure / 2):
        raise ConvergenceError(
            "not proved: the orbit is back at its start within half the period, so it may be an "
            "equilibrium, or a shorter cycle run through several times"
        )
    return enclosure, tube


def _first_legs(field: Field, t: Array, logs: Array, lap: arb, radius: float) -> Iterator[_Leg]:
    """Cut the lap into legs. They start from the states given, as the cycle may be unstable."""
    start, now = list(map(arb, logs[0].tolist())), arb(0)
    for _ in range(_MOST_UNKNOWNS // field.n):
        leg = _leg(field, start, now, lap, lap, radius, cut=True)
        k = int(np.searchsorted(t, float(leg.until), side="right")) - 1
        if leg.until == lap or not t[k] > float(leg.tube[-1].start):
            start = [u.mid() for u in leg.end]
        else:  # the sample is in the last step: pass its gap from the leg on to the next start
            ends = zip(leg.end, state_at(leg.tube, float(t[k])), logs[k].tolist(), strict=True)
            start = [(end - here + given).mid() for end, here, given in ends]
            if (gap := size(u - end for u, end in zip(start, leg.end, strict=True))) > 1000 * CLOSE:
                raise _elsewhere(f"misses it by {gap:.1g}")
        yield leg
        now = leg.until
        if now == lap:
            return
    raise _too_long()


def _leg(
    field: Field, start: list[arb], now: arb, until: arb, lap: arb, radius: float, *, cut: bool
) -> _Leg:
    """Follow a cube to `until`; if it may be `cut`, only while it stays small."""
    # The last leg takes up the doubt about the period.
    slack = lap * arb(0, radius) if until == lap else arb(0)
    centre, jacobian, tube = start, identity(field.n), []
    error, offsets = column([0] * field.n), column([arb(0, radius)] * field.n)
    for _ in range(MOST_STEPS):
        left = until - now
        # The box holds the centre and the start's own orbit, so the mean value theorem applies.
        step = take_step(field, centre, offsets.entries(), 2 * float(left), radius * 1e-5)
        arrived = left + slack < step.length
        time = left if arrived else arb(min(step.length, float(left) / 2))
        span = time + slack if arrived else time
        if not span > 0:
            break
        tube.append(Piece(now, span, step.box))
        (image, _), (_, derivative) = step.advance(time), step.advance(span)
        centre, now = [u.mid() for u in image], until if arrived else now + time
        rounding = column(image) - column(centre)
        error, offsets = derivative * error + rounding, derivative * offsets + rounding
        jacobian = derivative * jacobian
        if arrived or (cut and size(offsets.entries()) > _MOST_WIDENING * radius):
            end = (column(centre) + error).entries()
            return _Leg(start, now, end, jacobian, [p(span) for p in step.box], tube)
    raise _too_long()


def _close(field: Field, legs: list[_Leg], lap: arb, radius: float) -> tuple[Zero, float]:
    """Solve "each leg ends where the next starts", and return the largest gap at the outset too.

    The unknowns are the starts and the relative change of the period. The last equation holds the
    fastest coordinate of the first start still.
    """
    n, last = field.n, field.n * len(legs)
    residual, matrix = list[arb](), arb_mat(last + 1, last + 1)
    for k, leg in enumerate(legs):
        following = (k + 1) % len(legs)
        residual += [u - v for u, v in zip(leg.end, legs[following].start, strict=True)]
        for i in range(n):
            for j in range(n):
                matrix[k * n + i, k * n + j] = leg.jacobian[i, j]
            matrix[k * n + i, following * n + i] -= 1
    for i, speed in enumerate(field.velocity(legs[-1].reached)):
        matrix[last - n + i, last] = speed * lap
    matrix[last, int(np.argmax([abs(float(v)) for v in field.velocity(legs[0].start)]))] = 1
    return krawczyk([*residual, arb(0)], matrix, radius), size(residual)


def _check_closeness(tube: list[Piece], lap: arb, t: Array, logs: Array, period: float) -> None:
    # The gap is halved for the width's sake: the enclosure must be narrower than CLOSE.
    if not (gap := size([lap - period])) < CLOSE / 2 * min(1, period):
        raise _elsewhere(f"has a period that differs by {gap:.1g}")
    for time, given in zip(t.tolist(), logs.tolist(), strict=True):
        # The lap ends where it starts, and its true length may be a little short of `period`.
        state = state_at(tube, 0 if time == t[-1] else time)
        if not (gap := size(u - v for u, v in zip(state, given, strict=True))) < CLOSE:
            raise _elsewhere(f"misses it by {gap:.1g} at t = {time:.6g}")


def _elsewhere(how: str) -> ConvergenceError:
    return ConvergenceError(
        f"not proved: this is no cycle of the model, whose own orbit {how}. It may belong to other "
        "parameter values; find it anew with mutlib.limit_cycle"
    )


def _not_isolated() -> ConvergenceError:
    return ConvergenceError(
        "not proved: the orbit nearly closes, but is not shown to be an isolated cycle. It may be "
        "neutral, as in the Lotka–Volterra model, or too near a bifurcation"
    )


def _too_long() -> ConvergenceError:
    return ConvergenceError("not proved: the cycle is too long or too stiff for Taylor steps")
