"""Following one branch of equilibria by pseudo-arclength, with a fixed set of species present.

A *point* holds the log-densities of the present species, and last the scaled parameter.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from mutlib.analysis.batch import Batch
from mutlib.analysis.invasion import groups
from mutlib.errors import ConvergenceError, UndefinedError
from mutlib.limits import ABSENT
from mutlib.model import Model
from mutlib.validation import Array

#: The scaled parameter runs from 0 to this, which sets how finely its range is sampled.
SPAN = 8.0
_LONGEST_STEP, _SHORTEST_STEP = 0.2, 1e-9
_SHARPEST_BEND = 0.12  # radians per step
_MOST_POINTS = 20_000


class Family:
    """A model as one parameter, or several kept equal, runs through an interval."""

    def __init__(self, model: Model, names: Sequence[str], low: float, high: float) -> None:
        self.n, self.low, self.high = model.n, low, high
        with suppress(UndefinedError):  # the value only decides the sign of its symbol
            model = model.replace(**dict.fromkeys(names, low if low < 0 else high))
        batch = Batch.of([model])
        self.model, self.names, self.equations = model, names, batch.equations
        self._logs, self._values = batch.is_singular, batch.values[0]
        self._function = batch.equations.linearisation(self._logs, tuple(dict.fromkeys(names)))
        self._varied = np.isin(list(batch.equations.parameters), names)

    def value(self, scaled: float) -> float:
        """Return the parameter at a scaled position. A positive range is scaled by logarithms."""
        if self.low > 0:
            return float(self.low * (self.high / self.low) ** (scaled / SPAN))
        return float(self.low + (self.high - self.low) * scaled / SPAN)

    def linearise(self, log_x: Array, scaled: float) -> tuple[Array, Array]:
        """Return the growth rates, and their derivatives by log-densities and scaled parameter.

        Absent species that feed one another have the rate at which they would invade together.
        """
        value, n = self.value(scaled), self.n
        stretch = value * np.log(self.high / self.low) if self.low > 0 else self.high - self.low
        x = np.maximum(log_x, ABSENT) if self._logs else np.exp(log_x)
        flat = np.array(self._function(x, np.where(self._varied, value, self._values)), dtype=float)
        rows = flat.reshape(-1, n)
        push = rows[n + 1 :].sum(axis=0) * stretch / SPAN
        rates, absent = rows[0], np.flatnonzero(log_x == -np.inf)
        if self.equations.fed[absent].any():
            own, _, feeding = self.terms(np.exp(log_x), scaled)
            block = (np.diag(own) + feeding)[np.ix_(absent, absent)]
            for group in groups(self.equations, absent):
                part = block[np.ix_(group, group)]
                is_finite = np.isfinite(part).all()
                rates[absent[group]] = np.linalg.eigvals(part).real.max() if is_finite else np.nan
        return rates, np.column_stack([rows[1 : n + 1], push])

    def terms(self, x: Array, scaled: float) -> tuple[Array, Array, Array]:
        """Return `Equations.terms` at some densities."""
        return self.equations.terms(x, np.where(self._varied, self.value(scaled), self._values))

    def invaded(self, x: Array, scaled: float, invader: int, trace: float) -> Array:
        """Return x with a trace of an invader, and of each absent species that it then feeds."""
        others = (x == 0) & self.equations.fed & (np.arange(self.n) != invader)
        x = np.where(np.arange(self.n) == invader, trace, x)
        for _ in range(20 * others.sum()):
            own, inflow, _ = self.terms(x, scaled)
            x = np.where(others & (inflow * own < 0), -inflow / own, x)
        return x


class Sheet:
    """The equilibria of a family at which the species in `face` are present, and no others."""

    def __init__(self, family: Family, face: Sequence[int]) -> None:
        self.family, self.face = family, list(face)
        self._block = np.ix_(self.face, [*face, family.n])

    def densities(self, point: Array) -> Array:
        """Return all densities at a point."""
        x = np.zeros(self.family.n)
        x[self.face] = np.exp(point[:-1])
        return x

    def linearise(self, point: Array) -> tuple[Array, Array]:
        """Return the growth rates of all species, and the derivatives of the present ones."""
        log_x = np.full(self.family.n, -np.inf)
        log_x[self.face] = point[:-1]
        rates, slopes = self.family.linearise(log_x, point[-1])
        return rates, slopes[self._block]

    def correct(self, guess: Array, normal: Array) -> Array | None:
        """Return the equilibrium on the plane through `guess` across `normal`, if one is near."""
        point = guess.copy()
        for _ in range(12):
            rates, slopes = self.linearise(point)
            sizes = np.abs(slopes).sum(axis=1)
            residual = np.append(rates[self.face] / sizes, 0)
            if not np.isfinite(residual).all():
                return None
            matrix = np.vstack([slopes / sizes[:, None], normal])
            step = np.linalg.lstsq(matrix, residual, rcond=1e-14)[0]
            point -= step
            if np.abs(residual).max() < 1e-12 and np.abs(step).max() < 1e-6:
                return point
        return None

    def tangent(self, point: Array, towards: Array) -> Array:
        """Return the branch's unit tangent, on the side of `towards`."""
        slopes = self.linearise(point)[1]
        rows = slopes / (np.abs(slopes).sum(axis=1, keepdims=True) + 1e-300)
        along = np.linalg.svd(np.vstack([rows, np.zeros(len(point))]))[2][-1]
        return along if along @ towards >= 0 else -along

    def between(self, points: Array, position: float) -> Array:
        """Return the equilibrium at a fractional position along the points of a branch."""
        k = min(int(position), len(points) - 2)
        chord = points[k + 1] - points[k]
        guess = points[k] + (position - k) * chord
        point = self.correct(guess, chord / np.linalg.norm(chord))
        return guess if point is None else point

    def holds(self, points: Array, seed: Array) -> bool:
        """Return whether a branch passes through `seed`."""
        chords = np.diff(points, axis=0)
        parts = np.clip(((seed - points[:-1]) * chords).sum(axis=1) / (chords**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(points[:-1] + parts[:, None] * chords - seed, axis=1)
        k = int(gaps.argmin())
        return bool(
            gaps[k] < 0.01 and np.abs(self.between(points, k + parts[k]) - seed).max() < 1e-6
        )

    def trace(self, seed: Array, limits: Array) -> Array:
        """Return the branch through `seed`, until it closes or leaves the (low, high) `limits`."""
        forwards = self.tangent(seed, np.eye(len(seed))[-1])
        ahead, closed = self._follow(seed, forwards, limits)
        behind = [seed] if closed else self._follow(seed, -forwards, limits)[0]
        return np.array([*behind[:0:-1], *ahead])

    def _follow(self, seed: Array, heading: Array, limits: Array) -> tuple[list[Array], bool]:
        points, step, first_heading = [seed], _LONGEST_STEP / 16, heading
        while step > _SHORTEST_STEP:
            guess = points[-1] + step * heading
            point = self.correct(guess, heading)
            if point is None or np.linalg.norm(point - guess) > _SHARPEST_BEND * step / 2:
                step /= 2
                continue
            if (turned := self.tangent(point, heading)) @ heading < np.cos(_SHARPEST_BEND):
                step /= 2
                continue
            points.append(point)
            if ((point < limits[0]) | (point > limits[1])).any():
                break
            # A closed branch is followed one step past its seed, so that no stretch is left out.
            if (
                len(points) > 8
                and turned @ first_heading > 0
                and self.holds(np.array(points[-3:-1]), seed)
            ):
                return points, True
            if len(points) > _MOST_POINTS:
                raise ConvergenceError(
                    "a branch of equilibria does not end; try a shorter interval"
                )
            heading, step = turned, min(1.4 * step, _LONGEST_STEP)
        return points, False
