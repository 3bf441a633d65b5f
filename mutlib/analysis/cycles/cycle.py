"""The periodic orbit that a start leads to, with its Floquet exponents."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.faces import always_stays_absent, is_invariant
from mutlib.analysis.core.one_orbit import FaceFlow, start_orbit
from mutlib.analysis.core.stepping import Stepper, quietly
from mutlib.analysis.core.tolerances import ARRIVED, RISEN, UNDER_WAY
from mutlib.analysis.cycles.floquet import exponents_and_invasion_rates
from mutlib.analysis.cycles.shooting import CAPTURED as CAPTURED
from mutlib.analysis.cycles.shooting import ClosedOrbit, closed_orbit, closed_through, no_cycle
from mutlib.errors import ConvergenceError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array

#: The transient need only be followed roughly, as Newton's method closes the cycle.
_TRANSIENT_ERROR = 1e-8
#: The orbit is first looked at after so many steps, and then after this many times as many.
_FIRST_LOOK, _NEXT_LOOK = 400, 1.4
#: A falling species is no longer felt if leaving it out changes the rates by less than this share.
_UNFELT = 1e-3
#: Troughs, in logarithms, that are this deep and twice as deep as before, or else this deep, are
#: those of an orbit on its way to a heteroclinic cycle.
_DEEP_TROUGH, _BOTTOMLESS_TROUGH = -100, -1e4
#: To tell chaos, a neighbour at this distance is followed over so many legs, with this tolerance.
_NUDGE, _CHAOS_LEGS, _CHAOS_ERROR = 1e-6, 20, 1e-9
#: Chaos makes the distance grow by more than this in logarithms; a transient does not.
_CHAOTIC_GROWTH = 10


@dataclass(frozen=True, repr=False, eq=False)
class Cycle(ShownAsTable):
    """A periodic orbit.

    Attributes
    ----------
    period : float
        The least period.
    t : ndarray, shape (k,)
        Evenly spaced times from 0 to `period`.
    log_x : ndarray, shape (k, n)
        Logarithms of the densities `x`. The last row closes the loop.
    floquet_exponents : ndarray, shape (n - 1,)
        Mean rates at which disturbances grow (real parts), largest first. The zero that belongs
        to motion along the cycle is left out; invasion rates of absent species are included.
    invasion_rates : ndarray, shape (n,)
        Each species' mean per-capita growth over a period. It is 0 for those on the cycle;
        an absent species can invade if it is positive. Absent species that feed one another, as
        the stages of one population do, invade together and share one rate.
    species : tuple of str
        The name of each column.
    """

    period: float
    t: Array
    log_x: Array
    floquet_exponents: Array
    invasion_rates: Array
    species: tuple[str, ...]

    @property
    def x(self) -> Array:
        """The densities, shape (k, n). An absent species is exactly 0."""
        return np.exp(self.log_x)

    def table(self) -> Table:
        rows = [
            ("period", show_value(self.period)),
            ("Floquet exponents", show_value(self.floquet_exponents, 4)),
        ]
        for name, logs, rate in zip(self.species, self.log_x.T, self.invasion_rates, strict=True):
            low, high = (_roughly(end) for end in (logs.min(), logs.max()))
            absent = f"absent, invasion rate {show_value(rate, 4)}"
            rows.append((name, f"from {low} to {high}" if np.isfinite(logs[0]) else absent))
        return Table(["quantity", "value"], rows)


def _roughly(log_density: float) -> str:
    """Return a density to three digits, as 1160 and not as 1.16e+03, and never as 0."""
    density = float(show_value(np.exp(log_density), 3))
    return show_value(density) if density else f"exp({log_density:.0f})"


def limit_cycle(
    model: Model, x0: ArrayLike, *, points: int = 2001, max_steps: int = 60_000
) -> Cycle:
    """Return the periodic orbit that the orbit from `x0` approaches.

    The orbit is followed until it nearly repeats, and then closed by Newton's method on its
    return map. If a species starts at 0 or dies out, the cycle is that of the others. If `x0`
    lies on a neutral closed orbit, as in the Lotka–Volterra model, that orbit is returned.

    Parameters
    ----------
    points : int
        The number of times at which to report the cycle.
    max_steps : int
        The number of steps that the transient may take.

    Raises
    ------
    ConvergenceError
        If the orbit goes to an equilibrium, looks chaotic, or has not repeated in `max_steps`.
    BlowUpError
        If a density grows without bound.

    Examples
    --------
    >>> from mutlib.papers.robber import PlantPollinatorRobber
    >>> model = PlantPollinatorRobber(
    ...     r1=1, r2=1, r3=1, d1=1, a12=5, a13=1, a21=2, a31=3, alpha=0.1, beta=1, c=1
    ... )
    >>> round(limit_cycle(model, [1, 1, 1]).period, 4)
    30.3182
    """
    require_model(model)
    start = model.state(x0)
    points = validation.count("points", points, 2)
    max_steps = validation.count("max_steps", max_steps)
    with quietly():
        if not model.rhs(start).any():
            raise no_cycle(f"starts at the equilibrium {show_value(start)}")
        flow, u0, t0 = start_orbit(model, start)
        stepper = flow.stepper(u0, flow.horizon(u0), _TRANSIENT_ERROR, t0)
        for t, u in _stretches(stepper, max_steps):
            if not always_stays_absent(model).all():
                _refuse_convergence(flow, u0, u)
            if cycle := _cycle_near(flow, u0, t, u, points):
                return cycle
        raise _why_no_cycle(flow, t, u, stepper.finished)


def _stretches(stepper: Stepper, max_steps: int) -> Iterator[tuple[Array, Array]]:
    """Yield the later half of the orbit so far, as times and logarithms, ever less often."""
    times, logs, due = [0.0], [stepper.y], _FIRST_LOOK
    for count, step in enumerate(itertools.islice(stepper.steps(2 * max_steps), max_steps), 1):
        times.append(step.t)
        logs.append(step.y)
        if count in (due, max_steps) or step.finished:
            due = int(_NEXT_LOOK * due)
            yield np.array(times[count // 2 :]), np.array(logs[count // 2 :])


def _refuse_convergence(flow: FaceFlow, u0: Array, u: Array) -> None:
    """Raise if a stretch of the orbit from u0 has converged to an equilibrium.

    Mostly the solver's steps then grow until it reaches its horizon. They do not when stages die
    out together, as their ratios must still be followed.
    """
    log_x = flow.expand(u)
    peak = np.maximum(flow.expand(u0), log_x.max(axis=0))
    (converged,), (limit,) = has_converged(flow.field, log_x[-1:], log_x[:1], peak[None], ARRIVED)
    if converged:
        raise no_cycle(f"goes to the equilibrium {show_value(limit)}")


def _cycle_near(whole: FaceFlow, u0: Array, t: Array, u: Array, points: int) -> Cycle | None:
    """Return the cycle that a stretch of the orbit from u0 approaches, if it can be closed."""
    log_x = whole.expand(u)
    for flow in _likely_faces(whole, log_x):
        dying = np.setdiff1d(whole.present, flow.present)
        if (orbit := closed_orbit(flow, t, log_x[:, flow.present], dying)) is None:
            continue
        if not dying.size:  # among neutral cycles, the one through the start is wanted
            orbit = closed_through(flow, u0, orbit.period) or orbit
        cycle = _describe(flow, orbit, points)
        if (cycle.invasion_rates[dying] < 0).all():
            return cycle
    return None


def _likely_faces(whole: FaceFlow, log_x: Array) -> Iterator[FaceFlow]:
    """Yield the flow without the species that are falling and no longer felt, then with them."""
    earlier, later = np.array_split(log_x, 2)
    model, x = whole.model, np.exp(later.T)
    rates = model.rates(x)
    # A species that others replenish feels them to the end, if it is falling with them.
    replenished = ~always_stays_absent(model)
    falling = later.max(axis=0) < earlier.max(axis=0) - RISEN * replenished
    counts = ~(replenished & falling)

    def is_felt(i: int) -> bool:
        without = model.rates(x * (np.arange(len(x)) != i)[:, None])
        change = np.abs(without - rates)[counts].max(initial=0)
        return not change <= _UNFELT * np.abs(rates[whole.present]).max()

    staying = np.array([i for i in whole.present if not falling[i] or is_felt(i)])
    if 0 < len(staying) < whole.n and is_invariant(model, staying):
        yield FaceFlow(model, staying)
    yield whole


def _describe(flow: FaceFlow, orbit: ClosedOrbit, points: int) -> Cycle:
    """Sample a closed orbit, and find its exponents."""
    exponents, invasion_rates = exponents_and_invasion_rates(flow, orbit)
    t = np.linspace(0, orbit.period, points)
    log_x = flow.expand(flow.path(orbit.u, t))
    return Cycle(float(orbit.period), t, log_x, exponents, invasion_rates, flow.model.species)


def _why_no_cycle(flow: FaceFlow, t: Array, u: Array, reached_horizon: bool) -> ConvergenceError:
    """Return the error that says what the last stretch of an orbit does instead."""
    if reached_horizon:
        # Only what is replenished can grow for so long without blowing up.
        is_growing = (flow.velocity(u[-1]) * t[-1] > UNDER_WAY).any()
        if is_growing and not always_stays_absent(flow.model).all():
            return no_cycle("goes on growing")
        return no_cycle(
            f"comes to rest near {show_value(flow.densities(u[-1]), 4)}: an equilibrium, or one "
            "of several at which it lingers ever longer"
        )
    earlier, later = (part.min() for part in np.array_split(u - u.max(axis=0), 2))
    if later < min(2 * earlier, _DEEP_TROUGH) or later < _BOTTOMLESS_TROUGH:
        return no_cycle("falls deeper at each turn, as on its way to a heteroclinic cycle")
    span = (t[-1] - t[0]) / 2
    if (growth := _separation(flow, u[-1], span)) > _CHAOTIC_GROWTH:
        return ConvergenceError(
            "no cycle: the orbit looks chaotic, as its neighbours move away at a rate of about "
            f"{growth / span:.1g}; look at it with mutlib.simulate"
        )
    return ConvergenceError(
        f"no cycle: the orbit had not repeated by t = {t[-1]:.3g}. It may be quasi-periodic, "
        "chaotic or still in a transient; look at it with mutlib.simulate, or raise max_steps"
    )


def _separation(flow: FaceFlow, u: Array, span: float) -> float:
    """Return the logarithm of the factor by which a neighbouring orbit moves away in a time."""
    direction, growth, leg = np.ones(flow.n) / np.sqrt(flow.n), 0.0, [0, span / _CHAOS_LEGS]
    for _ in range(_CHAOS_LEGS):
        u, twin = (flow.path(v, leg, _CHAOS_ERROR)[-1] for v in (u, u + _NUDGE * direction))
        apart = np.linalg.norm(twin - u)
        direction, growth = (twin - u) / apart, growth + np.log(apart / _NUDGE)
    return growth
