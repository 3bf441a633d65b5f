"""The one test of whether an orbit has converged to an equilibrium, and to which.

A state at a late time proves nothing, since an orbit can rest beside a saddle for long. So
`has_converged` presumes that the species which have faded are extinct, and then asks in turn:

1. `_nearby_equilibrium`: does Newton's method find an equilibrium of the other species?
2. `_has_arrived`: is the orbit close to it, and does it repel in no direction?
3. `_keep_declining`: would each extinct species go on falling, however rare it became?
4. `_pass_reintroduction`: if a species' rate is 0 there, does a small population of it fall?

A species that has faded may instead be resting at a low density. So if that fails, it asks again
with none presumed extinct, and then with all but those that an inflow keeps up.
`_retry_with_frozen` covers species that stop only because others die out. The thresholds are in
`tolerances`.
"""

from dataclasses import dataclass

import numpy as np

from mutlib.analysis.core import tolerances as tol
from mutlib.analysis.core.faces import cannot_die_out
from mutlib.analysis.core.time_scales import equalised_eigenvalues
from mutlib.analysis.core.vector_field import ByOrbit, VectorField
from mutlib.validation import Array, Mask


@dataclass(frozen=True)
class _Orbits(ByOrbit):
    """The arguments of `has_converged`."""

    field: VectorField
    log_x: Array
    peak: Array
    elapsed: Array
    near: Array
    near_if_neutral: Array


@dataclass(frozen=True)
class _Limit(ByOrbit):
    """The equilibrium that each orbit may be tending to."""

    log_x: Array  #: with the extinct species at a trace
    extinct: Mask
    free: Mask  #: the species that were solved for
    restored: Array  #: the extinct species raised together, until the first is back at its peak
    rates: Array
    jacobian: Array
    sizes: Array  #: of each rate, from the jacobian or a finite step, whichever shows more
    pace: Array  #: the largest size among the free species
    leading: Array  #: the largest real part of an eigenvalue, over `pace`; inf if there is no root


@np.errstate(all="ignore")  # absent species are -inf, and lost orbits NaN
def has_converged(
    field: VectorField,
    log_x: Array,
    earlier: Array,
    peak: Array,
    near: float,
    near_if_neutral: float = tol.NEAR_IF_NEUTRAL,
    elapsed: Array | float = 0.0,
) -> tuple[Mask, Array]:
    """Return which orbits have converged, and their limits as densities, with 0 for the extinct.

    Parameters
    ----------
    log_x, earlier, peak : ndarray, shape (m, n)
        The log-densities now, at an earlier look, and at their highest so far.
    near, near_if_neutral : float
        How close an orbit must be to an equilibrium; the second if that is not firmly stable.
    elapsed : float or ndarray, shape (m,)
        About how long each orbit took to get where it is.
    """
    distances = np.full(len(log_x), near), np.full(len(log_x), min(near, near_if_neutral))
    orbits = _Orbits(field, log_x, peak, np.broadcast_to(elapsed, len(log_x)), *distances)
    faded = (log_x < peak - tol.FADED) & (log_x < earlier + tol.RISEN)
    converged, limits = _converges_without(orbits, faded)
    if (again := faded.any(axis=1) & ~converged).any():
        none = np.zeros_like(faded[again])
        converged[again], limits[again] = _converges_without(orbits[again], none)
    if (again := (faded.sum(axis=1) > 1) & ~converged).any():
        mortal = faded.copy()
        mortal[again] &= ~cannot_die_out(field[again], log_x[again], faded[again])
        if (again := mortal.any(axis=1) & (mortal != faded).any(axis=1)).any():
            converged[again], limits[again] = _converges_without(orbits[again], mortal[again])
    return converged, limits


def _converges_without(
    orbits: _Orbits, extinct: Mask, frozen: Mask | None = None
) -> tuple[Mask, Array]:
    """Test whether the `extinct` species die out while the rest converge, or stay `frozen`."""
    free = np.isfinite(orbits.log_x) & ~extinct & (True if frozen is None else ~frozen)
    limit = _nearby_equilibrium(orbits, extinct, free)
    neutral = _has_zero_rate(orbits.field, limit)
    declining = extinct & ~neutral
    converged = _has_arrived(orbits, limit) & ((limit.rates < 0) | ~declining).all(axis=1)
    if (rows := converged & declining.any(axis=1)).any():
        now = np.where(extinct, orbits.log_x, limit.log_x)
        converged[rows] = _keep_declining(orbits.field[rows], now[rows], declining[rows])
    nearly_extinct = _nearly_extinct(orbits, limit)
    if (rows := converged & (neutral | nearly_extinct).any(axis=1)).any():
        converged[rows] = _pass_reintroduction(
            orbits[rows], limit[rows], neutral[rows], nearly_extinct[rows]
        )
    limits = np.where(extinct, 0, np.exp(limit.log_x))
    if frozen is None:
        frozen, decline = _frozen_species(orbits, limit, neutral)
        if (rows := np.asarray(frozen.any(axis=1))).any():
            converged[rows], limits[rows] = _retry_with_frozen(
                orbits[rows], extinct[rows], frozen[rows], decline[rows]
            )
    return converged, limits


def _nearby_equilibrium(orbits: _Orbits, extinct: Mask, free: Mask) -> _Limit:
    """Put the extinct species at a trace, and solve g = 0 for the `free` ones."""
    # Extinct species keep their ratios, because a rate may depend on them.
    least_fall = np.where(extinct, orbits.log_x - orbits.peak, -np.inf).max(axis=1, keepdims=True)
    restored = np.maximum(orbits.log_x - least_fall, orbits.peak - tol.WIDEST_RATIO)
    guess = np.where(extinct, restored - tol.TRACE_DEPTH, orbits.log_x)
    root, rates, jacobian = _newton(orbits.field, guess, free)
    change = np.abs(orbits.field.linearise(root + tol.FINITE_STEP * free)[0] - rates)
    sizes = np.fmax(change, np.abs(jacobian).sum(axis=2))
    pace = np.where(free, sizes, 0).max(axis=1) + tol.TINY
    is_zero = (np.abs(rates) <= tol.ZERO_RATE * sizes) & np.isfinite(sizes)
    solved = (is_zero | ~free).all(axis=1)
    leading = np.full(len(root), np.inf)
    leading[solved] = _leading_eigenvalues(
        jacobian[solved], free[solved], sizes[solved], pace[solved]
    )
    return _Limit(root, extinct, free, restored, rates, jacobian, sizes, pace, leading)


def _leading_eigenvalues(jacobian: Array, free: Mask, sizes: Array, pace: Array) -> Array:
    """Return the largest real part of an eigenvalue of the free species' block, over `pace`."""
    block = np.where(free[:, :, None] & free[:, None, :], np.nan_to_num(jacobian), 0)
    block /= pace[:, None, None]
    block -= np.eye(free.shape[1]) * ~free[:, None, :]  # the others get the eigenvalue -1
    leading = np.linalg.eigvals(block).real.max(axis=1)
    # Beside the fastest species, the eigenvalue of a very slow one looks like 0.
    row_sizes = np.where(free, sizes / pace[:, None], 1)
    has_slow_species = (row_sizes < tol.SLOW_MODE).any(axis=1)
    for k in np.flatnonzero((np.abs(leading) <= tol.NEUTRAL_EIGENVALUE) & has_slow_species):
        leading[k] = equalised_eigenvalues(block[k], row_sizes[k]).real.max()
    return leading


def _has_arrived(orbits: _Orbits, limit: _Limit) -> Mask:
    """Return where the free species are close to an equilibrium that does not repel them."""
    allowed = np.where(limit.leading < -tol.FIRMLY_STABLE, orbits.near, orbits.near_if_neutral)
    is_close = (np.abs(limit.log_x - orbits.log_x) <= allowed[:, None]) | ~limit.free
    attracts = limit.leading < -tol.NEUTRAL_EIGENVALUE
    # Along a neutral direction nothing damps rounding errors, and they may have stopped the orbit.
    is_neutral = limit.leading <= tol.NEUTRAL_EIGENVALUE
    is_neutral &= orbits.elapsed * limit.pace < tol.LONGEST_DRIFT
    return is_close.all(axis=1) & (attracts | is_neutral) & ~np.isnan(orbits.log_x).any(axis=1)


def _has_zero_rate(field: VectorField, limit: _Limit) -> Mask:
    """Return which extinct species have the invasion rate 0, and so fall ever more slowly."""
    rates, extinct = limit.rates, limit.extinct
    # A rate such as -x is not 0 at a trace of x, but it shrinks along with the trace.
    shrinking = np.where(extinct[:, None, :], limit.jacobian, 0).sum(axis=2) * np.sign(rates)
    allowed = tol.ZERO_RATE * limit.sizes + np.maximum(shrinking, 0) / tol.LEAST_POWER
    is_zero = extinct & (np.abs(rates) <= allowed)
    # Constants that cancel, as in 0.3 - 0.1 - 0.2 - x, leave a rounding error. The sizes of the
    # terms are slow to compute, so quicker tests pick the few orbits that need them: the rate must
    # be tiny beside those of any free species, and beside its own at the peak.
    yardstick = np.where(limit.free.any(axis=1), limit.pace, np.inf)[:, None]
    is_doubtful = extinct & ~is_zero & (np.abs(rates) < tol.MAY_BE_ROUNDING * yardstick)
    if (rows := is_doubtful.any(axis=1)).any():
        at_peak = field[rows].linearise(np.where(extinct, limit.restored, limit.log_x)[rows])[0]
        is_small = np.abs(rates[rows]) < tol.MAY_BE_ROUNDING * np.abs(at_peak)
        rows[rows] = (extinct[rows] & is_small).any(axis=1)
    if rows.any():
        terms = field[rows].term_sizes(limit.log_x[rows])
        is_zero[rows] |= extinct[rows] & (np.abs(rates[rows]) <= tol.ROUNDING * terms)
    return is_zero


def _keep_declining(field: VectorField, log_x: Array, declining: Mask) -> Mask:
    """Return where the `declining` species, if they went on as now, would keep their rates.

    They would not if they are still felt: above an Allee threshold, in a ratio that drifts, or
    with an inflow that will balance their loss.
    """
    rates = np.where(declining, field.linearise(log_x)[0], 0)
    direction = rates / np.abs(rates).max(axis=1, keepdims=True)
    soon, late = (field.linearise(log_x + depth * direction)[0] for depth in (1, tol.FAR_DOWN))
    allowed = -tol.STEADY_DECLINE * rates
    steady = (rates < 0) & (np.abs(soon - rates) <= allowed)
    # In the long run a rate may also fall further, as when a ratio runs away.
    steady &= (np.abs(late - rates) <= allowed) | (late < rates)
    return np.asarray((steady | ~declining).all(axis=1))


def _nearly_extinct(orbits: _Orbits, limit: _Limit) -> Mask:
    """Return the free species that are so rare that their zero rate may be only rounding."""
    is_neutral = limit.leading > -tol.NEUTRAL_EIGENVALUE
    effects = np.abs(limit.jacobian).max(axis=1)
    is_unfelt = effects <= tol.UNFELT * limit.sizes.max(axis=1, keepdims=True)
    return limit.free & (orbits.log_x < orbits.peak - tol.FADED) & is_neutral[:, None] & is_unfelt


def _pass_reintroduction(
    orbits: _Orbits, limit: _Limit, neutral: Mask, nearly_extinct: Mask
) -> Mask:
    """Put back a small population of each species whose zero rate decides nothing.

    With the others at rest, one that is extinct (`neutral`) must then fall, and one that is said to
    stay at a low density (`nearly_extinct`) must neither fall nor rise. This stands in for the sign
    of the first term on the centre manifold: x' = -x² passes, and x' = x²(1 - x) fails.

    The small population is a millionth of the peak. After a start at 1e9 that is 1,000, where the
    second example falls too. So it is also tried below its present density: just below, and by
    two larger steps, to cover several decades. There only a rise of all `neutral` species together
    is a failure, since one may rise for a while at the expense of another as both die out.
    """
    others = limit.free & ~nearly_extinct
    small = np.where(nearly_extinct, orbits.peak - tol.FADED, limit.log_x)
    small = np.where(limit.extinct, limit.restored - tol.FADED, small)
    signs = _signs_of_rates(orbits.field, small, others, limit.sizes)
    fails = (neutral & (signs >= 0)) | (nearly_extinct & (signs != 0))
    top = np.maximum(orbits.log_x, small - tol.LOWEST_TRIAL)
    for depth in tol.LOWER_TRIALS:
        lower = np.where(neutral, top - depth, small)
        signs = _signs_of_rates(orbits.field, lower, others, tol.LOWER_TRIAL_MARGIN * limit.sizes)
        fails |= neutral & ((signs > 0) | ~neutral).all(axis=1, keepdims=True)
    return np.asarray(~fails.any(axis=1))


def _signs_of_rates(field: VectorField, log_x: Array, free: Mask, sizes: Array) -> Array:
    """Return the sign of each rate, or 0 for rounding error, once the `free` species rest."""
    rates = _newton(field, log_x, free)[1]
    residual = np.where(free, np.abs(rates) / sizes, 0).max(axis=1, keepdims=True)
    noise = (tol.SIGN_NOISE + tol.SIGN_MARGIN * residual) * sizes
    return np.where(np.abs(rates) <= noise, 0, np.sign(rates))


def _frozen_species(orbits: _Orbits, limit: _Limit, neutral: Mask) -> tuple[Mask, Array]:
    """Return the species that move only while the extinct are there, and how fast those decline.

    The susceptibles of an epidemic without births are frozen: they stop wherever it leaves them.
    """
    declining = limit.extinct & ~neutral
    decline = np.abs(limit.rates).min(axis=1, where=declining, initial=np.inf, keepdims=True)
    stands_still = np.abs(limit.rates) + limit.sizes < tol.FROZEN * decline
    frozen = (limit.free | neutral) & stands_still & (decline < np.inf)
    if (rows := frozen.any(axis=1)).any():
        # It must also stand still at its present density, and not just at a trace of itself.
        without = np.where(declining, limit.log_x, orbits.log_x)[rows]
        frozen[rows] &= (
            np.abs(orbits.field[rows].linearise(without)[0]) < tol.FROZEN * decline[rows]
        )
    return frozen, decline


def _retry_with_frozen(
    orbits: _Orbits, extinct: Mask, frozen: Mask, decline: Array
) -> tuple[Mask, Array]:
    """Test again with the `frozen` species held where they are, if they have all but stopped.

    A rate g that fades like exp(-decline t) has g/decline left to move its species.
    """
    converged, limits = _converges_without(orbits, extinct & ~frozen, frozen)
    yet_to_move = np.abs(orbits.field.linearise(orbits.log_x)[0]) / decline
    has_stopped = yet_to_move < tol.FROZEN_MARGIN * orbits.near_if_neutral[:, None]
    return converged & (has_stopped | ~frozen).all(axis=1), limits


def _newton(field: VectorField, log_x: Array, free: Mask) -> tuple[Array, Array, Array]:
    """Solve g = 0 for the `free` species; return the point, and the rates and jacobian there.

    Each step is u ← u - J⁻¹ g, with every row of J and g divided by the size of that row of J.
    """
    log_x = log_x.copy()
    rates, jacobian = field.linearise(log_x)
    rows = np.arange(len(log_x))
    for _ in range(tol.NEWTON_STEPS):
        matrix = np.where(free[rows, :, None] & free[rows, None, :], jacobian[rows], 0)
        sizes = np.abs(matrix).sum(axis=2) + tol.TINY
        residual = np.where(free[rows], rates[rows], 0) / sizes
        going = (np.abs(residual) < tol.NEWTON_REACH).all(axis=1) & np.isfinite(sizes).all(axis=1)
        going &= (np.abs(residual) > tol.ROUNDING).any(axis=1)
        if not len(rows := rows[going]):
            break
        # A 1 on the diagonal holds each other species still, and keeps the matrix regular.
        matrix = (matrix / sizes[:, :, None])[going] + np.eye(free.shape[1]) * ~free[rows, None]
        log_x[rows] -= np.clip(_shortest_solutions(matrix, residual[going]), -1, 1)
        rates[rows], jacobian[rows] = field[rows].linearise(log_x[rows])
    return log_x, rates, jacobian


def _shortest_solutions(matrices: Array, right: Array) -> Array:
    """Solve many systems whose rows have size 1. On a continuum they are singular."""
    regular = np.abs(np.linalg.det(matrices)) > tol.SINGULAR_DETERMINANT
    columns = right[..., None].copy()
    columns[regular] = np.linalg.solve(matrices[regular], columns[regular])
    if not regular.all():  # the pseudo-inverse would serve for all, at many times the cost
        inverses = np.linalg.pinv(matrices[~regular], rtol=tol.SINGULAR_VALUE)
        columns[~regular] = inverses @ columns[~regular]
    return columns[..., 0]
