"""Where many orbits end, found from the dynamics alone and from no model's closed forms."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib import validation
from mutlib.analysis.core.chunks import in_chunks
from mutlib.analysis.core.convergence import FADED, LONGEST_DRIFT, has_converged
from mutlib.analysis.core.time_scales import eigenvalues_and_gains
from mutlib.analysis.core.vector_field import Ensemble, TracedField
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array, Mask

if TYPE_CHECKING:
    from mutlib.engine.rosenbrock import Stretch

Kind = Literal["equilibrium", "oscillation", "unbounded", "depleted", "undecided"]

_KINDS: tuple[Kind, ...] = ("undecided", "equilibrium", "oscillation", "unbounded", "depleted")
UNDECIDED, EQUILIBRIUM, OSCILLATION, UNBOUNDED, DEPLETED = range(5)
_HUGE = np.log(1e25)
#: An orbit is still under way as long as a log-density changes by this much in a stretch.
_MOVED = 0.1
#: How far, in logarithms, a declining species is lowered to see whether it would recover.
_FAR_DOWN = 1e4
#: So far down, only a species with an inflow has a per-capita rate above this.
_FED_RATE = 1e100
_ROUNDS = 45  # each three times as long as the last, until the orbit turns out to oscillate
_TURNS_PER_ROUND = 24
_TURNS_IN_ALL = 600


@dataclass(frozen=True, repr=False, eq=False)
class Fate(ShownAsTable):
    """What becomes of one orbit.

    Attributes
    ----------
    kind : str
        "equilibrium", "oscillation" (a cycle or chaos), "unbounded", "depleted" (a stock is
        drained to 0 in a finite time) or "undecided".
    x : ndarray, shape (n,)
        The limit, or else the last state. A species that dies out is exactly 0.
    """

    kind: Kind
    x: Array

    @property
    def survivors(self) -> tuple[int, ...]:
        """The species that persist, numbered from 1 as in the texts."""
        return tuple(i for i, density in enumerate(self.x.tolist(), start=1) if density > 0)

    def is_at(self, point: ArrayLike | None, *, rtol: float = 1e-4) -> bool:
        """Return whether the orbit converges to `point`, whose zeros must be extinctions."""
        if point is None or self.kind != "equilibrium":
            return False
        pairs = zip(self.x.tolist(), np.asarray(point, dtype=float).tolist(), strict=True)
        return all(abs(x - target) <= rtol * target for x, target in pairs)

    def table(self) -> Table:
        if self.kind == "equilibrium":
            return Table(["fate", "limit"], [(self.kind, self.x)], digits=4)
        return Table(["fate", "survivors"], [(self.kind, self.survivors)])


def fates(
    models: Model | Sequence[Model],
    starts: Any,
    *,
    parameters: Mapping[str, ArrayLike] | None = None,
    care: int = 1,
    progress: bool = False,
) -> list[Fate]:
    """Return the fate of each start, under one model or each under its own.

    Orbits are followed over ever longer stretches. One has converged when Newton's method
    finds an equilibrium beside it that repels in no direction; it oscillates when its range
    stops changing; it is unbounded when a density passes 1e25. Otherwise it is undecided.
    With one model, `parameters` gives each start its own values, as for `final_states`.
    A larger `care` tightens the tolerances, and watches oscillations for that much longer.
    With one model, `progress` shows a bar once the work has taken three seconds.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> [fate.survivors for fate in fates(Competition(0.5, 0.5, 1), [(2, 1), (1, 2)])]
    [(1,), (2,)]
    """
    care = validation.count("care", care)
    if not isinstance(models, Sequence):
        ensemble, done = Ensemble(models, starts, parameters), {}
        for rows, (kinds, ends) in in_chunks(
            follow, lambda rows: (*ensemble[rows], care), len(starts), None, progress
        ):
            done[rows.start] = [Fate(_KINDS[k], x) for k, x in zip(kinds, ends, strict=True)]
        return [fate for first in sorted(done) for fate in done[first]]
    if parameters is not None:
        raise InputError("parameters goes with one model, and not with a list of them")
    each = list(models)
    if len(each) != len(starts):
        raise InputError(f"starts must have one entry per model; got {len(starts)} for {len(each)}")
    groups: dict[Hashable, list[int]] = {}
    for i, model in enumerate(each):
        require_model(model)
        groups.setdefault(model.structure(), []).append(i)
    found: dict[int, Fate] = {}
    for members in groups.values():
        x0 = validation.floats("starts", [starts[i] for i in members], "non-negative")
        each[members[0]].state(x0[0], "each of starts")
        kinds, ends = follow(TracedField.of([each[i] for i in members]), x0, care)
        found |= {i: Fate(_KINDS[k], x) for i, k, x in zip(members, kinds, ends, strict=True)}
    return [found[i] for i in range(len(each))]


@np.errstate(all="ignore")  # absent species are -inf, and lost orbits NaN
def follow(batch: TracedField, starts: Array, care: int = 1) -> tuple[NDArray[np.int_], Array]:
    """Return the kind of each start's fate, as a number, and its limit or last state."""
    from mutlib.engine.lanes import RAN_OUT

    given, starts = starts, batch.launch(starts)[0]
    kinds, starts = np.where((starts < 0).any(axis=1), DEPLETED, UNDECIDED), np.maximum(starts, 0)
    log_x = np.log(starts)
    ends = np.exp(log_x)
    rates, slopes = batch.linearise_logs(log_x)
    pace = np.nan_to_num(_largest(rates, given) + _largest(slopes, given))
    duration = 20 / np.where(pace > 0, pace, 1)
    peak, low, high = log_x.copy(), log_x.copy(), log_x.copy()
    turned, drift, reversals = np.zeros(len(log_x)), np.zeros_like(log_x), np.zeros_like(log_x)
    rows, arrived = np.flatnonzero(kinds == UNDECIDED), np.zeros(len(log_x))
    for _ in range(_ROUNDS + 2 * _TURNS_IN_ALL // _TURNS_PER_ROUND):
        if not len(rows):
            break
        now = batch[rows].advance(log_x[rows], duration[rows], 1e-6 / care**3, 50_000 * care**2)
        peak[rows] = np.fmax(peak[rows], now.high)
        turns = np.where(now.high - now.low > 1e-4, now.turns, 0).max(axis=1)
        turned[rows] += turns
        spent = turned[rows] > _TURNS_IN_ALL * care
        # Peaks that rise and fall from stretch to stretch tell chaos from a slow decline.
        change = np.where(turns[:, None] >= _TURNS_PER_ROUND, now.high - high[rows], 0)
        reversals[rows] += change * drift[rows] < 0
        drift[rows] = change
        irregular = spent[:, None] & (reversals[rows] >= 3)

        moved = ((now.high - now.low > _MOVED) & (now.end > peak[rows] - FADED)).any(axis=1)
        arrived[rows] = np.where(moved, duration[rows], arrived[rows])
        rests, limits = has_converged(
            batch[rows], now.end, log_x[rows], peak[rows], 1e-3 / care, elapsed=arrived[rows]
        )
        dying = (
            (now.high < peak[rows] - FADED) & (now.high < high[rows] - 1) & (now.low < low[rows])
        )
        swings, fed = turns >= _TURNS_PER_ROUND * care, np.zeros_like(dying)
        if (some := swings & dying.any(axis=1)).any():
            fall_rates = (high[rows] - now.high) / duration[rows, None]
            dying[some], fed[some] = _never_recover(
                batch[rows[some]], now.end[some], dying[some], fall_rates[some]
            )
        swings &= _is_steady(
            now, low[rows], high[rows], dying | (fed & spent[:, None]), irregular, care
        )
        escapes = (now.high > _HUGE).any(axis=1)

        drained = now.status == RAN_OUT
        rests &= ~drained
        kinds[rows] = np.select(
            [drained, escapes, rests, swings], [DEPLETED, UNBOUNDED, EQUILIBRIUM, OSCILLATION]
        )
        last = np.exp(np.clip(np.where(escapes[:, None], now.high, now.end), -700, _HUGE))
        last *= np.isfinite(peak[rows]) & ~(dying & swings[:, None])
        if drained.any():
            gone = np.where(last > 0, batch[rows].linearise_logs(now.end)[0], 0).argmin(axis=1)
            last[drained, gone[drained]] = 0
        ends[rows] = np.where((rests & ~escapes)[:, None], limits, last)
        log_x[rows], low[rows], high[rows] = now.end, now.low, now.high
        duration[rows] *= np.where(turns >= _TURNS_PER_ROUND * care, 1, np.where(turns > 8, 2, 3))
        # Over a longer stretch, rounding errors in the rates would swamp the tolerance.
        rates, slopes = batch[rows].linearise_logs(now.end)
        speed = _largest(slopes, starts[rows])
        # The pace at a start far above the equilibria says nothing about what follows.
        slowed = np.fmin(pace[rows], speed + _largest(rates, starts[rows]))
        pace[rows] = np.where((now.high - now.low > _MOVED).any(axis=1), slowed, pace[rows])
        too_long = duration[rows] * np.fmax(speed, 1e-6 * pace[rows]) > LONGEST_DRIFT
        for k in np.flatnonzero(too_long & (kinds[rows] == UNDECIDED)):
            too_long[k] = not _has_time_left(slopes[k], np.isfinite(now.end[k]), duration[rows[k]])
        hopeless = spent | (now.status != 0) | too_long
        rows = rows[(kinds[rows] == UNDECIDED) & ~hopeless]
    return kinds, ends


def _never_recover(
    batch: TracedField, log_x: Array, falling: Mask, fall_rates: Array
) -> tuple[Mask, Mask]:
    """Return which `falling` species would go on falling however rare, and which are fed.

    Others that fall are on their way to a low level of their own, where less crowding lets up.
    """
    rates, fed = batch.linearise_logs(log_x)[0], np.zeros_like(falling)
    for _ in range(log_x.shape[1]):  # one that recovers may feed another
        when_rare = batch.linearise_logs(log_x - _FAR_DOWN * falling)[0]
        recovers = falling & (when_rare - rates > fall_rates / 2)
        if not recovers.any():
            break
        falling, fed = falling & ~recovers, fed | (recovers & (when_rare > _FED_RATE))
    return falling, fed


def _has_time_left(slopes: Array, present: Mask, duration: float) -> bool:
    """Return whether a slow mode is worth following, while all faster ones damp rounding errors."""
    block = slopes[np.ix_(present, present)]
    if not np.isfinite(block).all() or not block.any():
        return False
    row_sizes = np.abs(block).sum(axis=1)
    values, gains = eigenvalues_and_gains(block, row_sizes)
    is_slow = duration * row_sizes.max() / gains < LONGEST_DRIFT
    is_damped = values.real * gains < -1e-5 * row_sizes.max()
    return bool((is_slow & (gains > 1)).any() and (is_slow | is_damped).all())


def _largest(rates: Array, starts: Array) -> Array:
    """Return the size of each case's rates, or slopes. An absent species' may be infinite."""
    sizes = np.abs(rates).max(axis=tuple(range(2, rates.ndim)))
    return np.where(starts > 0, sizes, 0).max(axis=1)


def _is_steady(
    now: "Stretch", low: Array, high: Array, dying: Mask, irregular: Mask, care: int
) -> Mask:
    """Return which orbits cover the same range as in the stretch before."""
    swing = now.high - now.low
    slack = 0.004 / care * swing
    same = (np.abs(now.high - high) <= slack) & (np.abs(now.low - low) <= slack)
    # Chaos never repeats its extremes, least of all its troughs. So in the last stretch it is
    # enough that large swings reach about the same peaks.
    same |= irregular & (swing > 1) & (np.abs(now.high - high) <= 0.3 * swing)
    return (same | dying | (now.high == -np.inf)).all(axis=1)
