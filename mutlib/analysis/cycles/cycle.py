"""The periodic orbit that a start leads to, with its Floquet exponents."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.one_orbit import FaceFlow, launched
from mutlib.analysis.core.stepping import Stepper, quietly
from mutlib.analysis.cycles.floquet import cyclic_exponents, invasion_of_cycle
from mutlib.analysis.cycles.shooting import CAPTURED as CAPTURED
from mutlib.analysis.cycles.shooting import NEUTRAL, closed_orbit, no_cycle, through
from mutlib.errors import ConvergenceError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table, show_value
from mutlib.validation import Array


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
        start, t0 = launched(model, start)
        whole = FaceFlow(model, np.flatnonzero(start))
        u0 = np.log(start[whole.present])
        stepper = whole.stepper(u0, whole.horizon(u0), 1e-8, t0)
        for t, u in _stretches(stepper, max_steps):
            log_x = whole.expand(u)
            if model.fed_species:  # what dies out while it is fed never lets the steps grow
                peak = np.maximum(np.log(start), log_x.max(axis=0))
                rests, limits = has_converged(whole.growth, log_x[-1:], log_x[:1], peak[None], 1e-7)
                if rests[0]:
                    raise no_cycle(f"goes to the equilibrium {show_value(limits[0])}")
            for flow in _likely_faces(whole, log_x):
                dying = np.setdiff1d(whole.present, flow.present)
                found = closed_orbit(flow, t, log_x[:, flow.present], dying)
                if found is None:
                    continue
                if not dying.size:
                    found = through(flow, np.log(start[flow.present]), found[1]) or found
                cycle = _describe(flow, *found, points)
                if (cycle.invasion_rates[dying] < 0).all():
                    return cycle
        if stepper.finished and (whole.velocity(u[-1]) * t[-1] > 0.1).any() and model.fed_species:
            raise no_cycle("goes on growing")
        if stepper.finished:
            raise no_cycle(
                f"comes to rest near {show_value(np.exp(log_x[-1]), 4)}: an equilibrium, or one "
                "of several at which it lingers ever longer"
            )
        earlier, later = (part.min() for part in np.array_split(u - u.max(axis=0), 2))
        if later < min(2 * earlier, -100) or later < -1e4:
            raise no_cycle("falls deeper at each turn, as on its way to a heteroclinic cycle")
        raise _never_repeats(whole, t, log_x[-1, whole.present])


def _stretches(stepper: Stepper, max_steps: int) -> Iterator[tuple[Array, Array]]:
    """Yield the later half of the orbit so far, as times and logarithms, ever less often."""
    times, logs, due = [0.0], [stepper.y], 400
    for count, step in enumerate(itertools.islice(stepper.steps(2 * max_steps), max_steps), 1):
        times.append(step.t)
        logs.append(step.y)
        if count in (due, max_steps) or step.finished:
            due = int(1.4 * due)
            yield np.array(times[count // 2 :]), np.array(logs[count // 2 :])


def _likely_faces(whole: FaceFlow, log_x: Array) -> Iterator[FaceFlow]:
    """Yield the flow without the species that are falling and no longer felt, then with them."""
    earlier, later = np.array_split(log_x, 2)
    x = np.exp(later.T)
    rates = whole.model.rates(x)

    fed = np.isin(whole.model.species, whole.model.fed_species)
    falling = later.max(axis=0) < earlier.max(axis=0) - 1e-3 * fed

    def fading(i: int) -> bool:
        if not falling[i]:
            return False
        without = whole.model.rates(x * (np.arange(len(x)) != i)[:, None])
        # A species that is fed by this one, and falls with it, feels it to the end.
        felt = ~(fed & falling)
        return bool(
            np.abs(without - rates)[felt].max(initial=0)
            <= 1e-3 * np.abs(rates[whole.present]).max()
        )

    staying = np.array([i for i in whole.present if not fading(i)])
    if 0 < len(staying) < whole.n and not whole.model.arriving(staying):
        yield FaceFlow(whole.model, staying)
    yield whole


def _describe(flow: FaceFlow, u: Array, period: float, points: int) -> Cycle:
    """Sample a closed orbit, and find its exponents."""
    m = flow.n - 1
    legs = int(np.clip(300 // m, 1, 24))
    corners = flow.path(u, np.linspace(0, period, legs + 1))[:-1]
    frames = [flow.across(corner) for corner in corners]
    maps, means = [], np.zeros(flow.model.n + 1)
    for i, corner in enumerate(corners):
        sensitivity, integrals = flow.sensitivity(corner, period / legs, 1e-11)
        maps.append(frames[(i + 1) % legs].T @ sensitivity @ frames[i])
        means += integrals / period
    exponents = cyclic_exponents(maps, period)
    exponents[-1] = means[-1] - exponents[:-1].sum()  # Liouville's formula: exact however stiff
    exponents[np.abs(exponents) * period < NEUTRAL] = 0

    invasion = means[:-1]
    invasion[flow.present] = 0
    outward = np.delete(invasion, flow.present)
    if flow.fed_absent:
        invasion[flow.absent], outward = invasion_of_cycle(flow, corners, period)
    exponents = np.sort(np.append(exponents, outward))[::-1]
    t, log_x = np.linspace(0, period, points), np.full((points, flow.model.n), -np.inf)
    log_x[:, flow.present] = flow.path(u, t)
    return Cycle(float(period), t, log_x, exponents, invasion, flow.model.species)


def _never_repeats(flow: FaceFlow, t: Array, u: Array) -> ConvergenceError:
    """Tell chaos from a long transient, by how fast a neighbouring orbit moves away."""
    legs, span, nudge, growth = 20, (t[-1] - t[0]) / 2, 1e-6, 0.0
    direction = np.ones(flow.n) / np.sqrt(flow.n)
    for _ in range(legs):
        u, twin = (flow.path(v, [0, span / legs], 1e-9)[-1] for v in (u, u + nudge * direction))
        apart = np.linalg.norm(twin - u)
        direction, growth = (twin - u) / apart, growth + np.log(apart / nudge)
    if growth > 10:
        return ConvergenceError(
            "no cycle: the orbit looks chaotic, as its neighbours move away at a rate of about "
            f"{growth / span:.1g}; look at it with mutlib.simulate"
        )
    return ConvergenceError(
        f"no cycle: the orbit had not repeated by t = {t[-1]:.3g}. It may be quasi-periodic, "
        "chaotic or still in a transient; look at it with mutlib.simulate, or raise max_steps"
    )
