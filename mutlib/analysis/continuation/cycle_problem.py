"""The cycles of a family with a fixed set of species present, on one mesh.

A point holds the log-densities at every node, weighted so that lengths are root mean squares over
the lap; then the logarithm of the period; and then the scaled parameters.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from mutlib.analysis.continuation import collocation
from mutlib.analysis.continuation.arclength import ContinuationProblem, Newton, unit
from mutlib.analysis.continuation.collocation import INTEGRALS, STAGES
from mutlib.analysis.core.family import TracedFamily
from mutlib.analysis.cycles.floquet import multipliers
from mutlib.validation import Array

TOLERANCE = 1e-6  # for `collocation.roughness`, in log-densities


class PeriodicOrbit(NamedTuple):
    """A closed orbit: its log-densities at the nodes of a mesh, and its period."""

    face: Sequence[int]
    mesh: Array
    logs: Array
    period: float

    @property
    def amplitudes(self) -> Array:
        """Half the range of each log-density."""
        return np.ptp(self.logs, axis=(0, 1)) / 2

    @property
    def spreads(self) -> Array:
        """The standard deviation of each log-density over the lap."""
        shares = collocation.weights(self.mesh)[..., None]
        return np.sqrt(
            (shares * (self.logs - (shares * self.logs).sum(axis=(0, 1))) ** 2).sum(axis=(0, 1))
        )

    def sample(self, n: int, at: Array) -> Array:
        """Return the log-densities of all n species at shares of the lap."""
        log_x = np.full((len(at), n), -np.inf)
        log_x[:, self.face] = collocation.interpolate(self.mesh, self.logs, at)
        return log_x


class CycleProblem(ContinuationProblem):
    """The cycles near a given lap, which fixes their mesh, their phase and the unit of length."""

    longest_step = 0.3
    sharpest_bend = 0.3
    most_corrections = 7

    def __init__(
        self, family: TracedFamily, lap: PeriodicOrbit, scaled: Array, tolerance: float = TOLERANCE
    ) -> None:
        self.family, self.face, self.mesh = family, list(lap.face), lap.mesh
        self._shape, self._size = lap.logs.shape, lap.logs.size
        self._columns = [*lap.face, *range(family.n, family.n + len(family.axes))]
        # A step changes a small cycle by a share of its size, so it cannot pass through a point.
        swing = min(lap.amplitudes.max(), 1)
        self._tolerance = tolerance * swing
        self._shares = collocation.weights(lap.mesh)[..., None]
        self._scale = np.sqrt(self._shares) / np.maximum(lap.amplitudes, swing)
        self.origin = np.concatenate(
            [(self._scale * lap.logs).ravel(), [np.log(lap.period)], scaled]
        )
        motion = self._scale * self._linearise(self.origin)[0][..., self.face]
        self._phase = np.append(unit(motion.ravel()), np.zeros(1 + len(scaled)))

    def lap(self, point: Array) -> PeriodicOrbit:
        logs = point[: self._size].reshape(self._shape) / self._scale
        return PeriodicOrbit(self.face, self.mesh, logs, float(np.exp(point[self._size])))

    def direction(self, logs: Array, rest: Array) -> Array:
        """Return a change of the log-densities, and of the other unknowns, as that of a point."""
        return np.append(self._scale * logs, rest)

    def _log_x(self, point: Array) -> Array:
        log_x = np.full((self._shape[0] * STAGES, self.family.n), -np.inf)
        log_x[:, self.face] = self.lap(point).logs.reshape(len(log_x), -1)
        return log_x

    def _linearise(self, point: Array) -> tuple[Array, Array]:
        rates, slopes = self.family.linearise(self._log_x(point), point[self._size + 1 :])
        slopes = slopes[:, self.face][:, :, self._columns]
        return rates.reshape(*self._shape[:2], -1), slopes.reshape(*self._shape, -1)

    def _spans(self, point: Array) -> Array:
        return np.diff(self.mesh)[:, None, None] * np.exp(point[self._size])

    def _responses(self, point: Array, slopes: Array, *sources: Array) -> Array:
        """Return how the nodes answer to a change at their interval's start, and to sources."""
        count, _, m, _ = slopes.shape
        coupling = (self._spans(point) * INTEGRALS)[:, :, None, :, None] * slopes.swapaxes(1, 2)[
            :, None
        ]
        matrix = np.eye(STAGES * m) - coupling.reshape(count, STAGES * m, -1)
        right = np.concatenate([np.broadcast_to(np.eye(m), slopes.shape), *sources], axis=3)
        return np.linalg.solve(matrix, right.reshape(count, STAGES * m, -1))

    def null_direction(self, point: Array, tangent: Array) -> Array | None:
        """Return the direction across the branch in which, at a branch point, cycles also go on.

        The linearised equations are all but singular there, so any forcing has it for its answer.
        """
        forcing = 1e-9 * np.random.default_rng(0).normal(size=self._shape)
        plain, forced = (self._changes(point, tangent[None], f) for f in (0, forcing))
        return None if plain is None or forced is None else unit(forced[0][0] - plain[0][0])

    def newton(self, point: Array, normals: Array) -> Newton | None:
        if (solved := self._changes(point, normals)) is None:
            return None
        changes, velocity = solved
        if not (length := np.linalg.norm(changes[0])) < 1:
            return None
        if length < 1e-6 and self._excess(point, velocity).max() > 1e3:
            return None  # this mesh does not serve so far from its lap
        return Newton(changes[0], changes[1:], bool(length < 1e-6))

    def _changes(
        self, point: Array, normals: Array, forcing: Array | float = 0
    ) -> tuple[Array, Array] | None:
        (count, _, m), k = self._shape, len(normals)
        rates, slopes = self._linearise(point)
        velocity, logs = rates[..., self.face], self.lap(point).logs
        drives = np.concatenate([velocity[..., None], slopes[..., m:]], axis=3)
        rises = (self._spans(point) * INTEGRALS) @ drives.reshape(count, STAGES, -1)
        rises = rises.reshape(drives.shape)
        gaps = np.roll(logs[:, -1:], 1, axis=0) + rises[..., 0] - logs + forcing
        if not (np.isfinite(gaps).all() and np.isfinite(slopes).all()):
            return None
        borders = np.vstack([self._phase, normals])
        on_nodes = (borders[:, : self._size] * self._scale.ravel()).reshape(k + 1, count, 1, -1)
        try:
            # Inside each interval the nodes are eliminated, which leaves the intervals' starts.
            inner = self._responses(point, slopes[..., :m], rises, gaps[..., None])
            bordered = (on_nodes @ inner)[:, :, 0]
            links = np.zeros((count, m, count, m))
            links[range(count), :, range(count)] = inner[:, -m:, :m]
            links[range(count), :, np.roll(range(count), -1)] -= np.eye(m)
            rows = np.block(
                [
                    [links.reshape(count * m, -1), inner[:, -m:, m:].reshape(count * m, -1)],
                    [bordered[..., :m].reshape(k + 1, -1), bordered[..., m:].sum(axis=1)],
                ]
            )
            rows[-k - 1 :, count * m : -1] += borders[:, self._size :]
            rows[-k - 1, -1] += self._phase @ (point - self.origin)
            right = np.column_stack([-rows[:, -1], np.eye(len(rows), k, k - len(rows))])
            solved = np.linalg.solve(rows[:, :-1], right)
        except np.linalg.LinAlgError:
            return None
        starts, rest = solved[: count * m].reshape(count, m, -1), solved[count * m :]
        nodes = inner[..., :m] @ starts + inner[..., m:] @ np.vstack([rest, np.eye(1, k + 1)])
        changes = np.vstack([nodes.reshape(self._size, -1) * self._scale.reshape(-1, 1), rest]).T
        return changes, velocity

    def _excess(self, point: Array, velocity: Array) -> Array:
        rough = collocation.roughness(self.mesh, velocity * np.exp(point[self._size]))
        return rough / self._tolerance

    def remesh(
        self, point: Array, directions: Array, tolerance: float = TOLERANCE
    ) -> tuple[Self, Array, Array]:
        lap, (rates, slopes), m = self.lap(point), self._linearise(point), len(self.face)
        excess = self._excess(point, rates[..., self.face]) * TOLERANCE / tolerance
        if m > 2:
            # Beside a saddle the orbit is smooth, but the multipliers need short intervals too.
            paces = np.abs(np.linalg.eigvals(slopes[:, STAGES // 2, :, :m])).max(axis=1)
            needed = paces * self._spans(point).ravel() / 6
            excess = np.maximum(excess, (needed * min(1, 100 / needed.sum())) ** STAGES)
        mesh = collocation.better_mesh(self.mesh, excess)

        def moved(vector: Array) -> Array:
            return collocation.interpolate(
                self.mesh, self.lap(vector).logs, collocation.times(mesh)
            )

        new = type(self)(
            self.family,
            lap._replace(mesh=mesh, logs=moved(point)),
            point[self._size + 1 :],
            tolerance,
        )
        directions = np.array([new.direction(moved(d), d[self._size :]) for d in directions])
        solved = new.newton(new.origin, directions)
        return new, new.origin + (solved.correction if solved else 0), directions

    def spectrum(self, point: Array) -> tuple[Array, Array]:
        """Return the Floquet multipliers across the motion, and each species' invasion rate."""
        (rates, slopes), m = self._linearise(point), len(self.face)
        if m == 2:  # Liouville's formula holds however stiff the cycle, or near a saddle
            sensitivity = self._shares[..., 0] * np.trace(slopes, axis1=2, axis2=3)
            exponent = np.minimum(sensitivity.sum() * self.lap(point).period, 600)
            return np.exp([exponent]), self.invasion_rates(point, rates)
        maps = self._responses(point, slopes[..., :m])[:, -m:]
        frames = np.linalg.qr(rates[:, -1, self.face, None], mode="complete")[0][..., 1:]
        across = frames.swapaxes(1, 2) @ maps @ np.roll(frames, 1, axis=0)
        return multipliers(across), self.invasion_rates(point, rates)

    def invasion_rates(self, point: Array, rates: Array | None = None) -> Array:
        """Return the mean growth of each absent species while rare; -1 stands for those present."""
        rates = self._linearise(point)[0] if rates is None else rates
        means = (self._shares * rates).sum(axis=(0, 1))
        log_x = self._log_x(point)
        x = np.where(log_x > -np.inf, np.maximum(np.exp(log_x), 1e-300), 0)
        for group, blocks in self.family.joint_invaders(x, point[self._size + 1 :]):
            blocks = blocks.reshape(*self._shape[:2], *blocks.shape[1:])
            maps = self._responses(point, blocks)[:, -len(group) :]
            means[group] = np.log(np.abs(multipliers(maps)).max()) / self.lap(point).period
        means[self.face] = -1
        return means

    @property
    def cost(self) -> float:
        """The work of a step, in intervals; solving on a long mesh adds to it."""
        return len(self.mesh) * (1 + (self._size / STAGES / 300) ** 2)

    def passes_a_saddle(self, point: Array) -> bool:
        """Return whether Newton's method sees a saddle close to where a lap is slowest."""
        (rates, slopes), m = self._linearise(point), len(self.face)
        velocity = rates[..., self.face].reshape(-1, m)
        slowest = np.linalg.norm(velocity, axis=1).argmin()
        jacobian = slopes[..., :m].reshape(-1, m, m)[slowest]
        real, gap = (
            np.linalg.eigvals(jacobian).real,
            np.linalg.lstsq(jacobian, velocity[slowest])[0],
        )
        is_near = np.abs(gap).max() < 0.3 * self.lap(point).amplitudes.max()
        return bool(is_near and real.min() < 0 < real.max())

    def velocity(self, point: Array) -> Array:
        """Return the rates of the present species at every node."""
        return self._linearise(point)[0][..., self.face]


def beside_hopf_point(
    family: TracedFamily, x: Array, scaled: Array, amplitude: float
) -> tuple[CycleProblem, Array]:
    """Return a guess at the small cycle beside a Hopf point, and the direction of its growth."""
    face = np.flatnonzero(x)
    slopes = family.linearise(np.log(x)[None], scaled)[1][0][np.ix_(face, face)]
    values, vectors = np.linalg.eig(slopes)
    k = np.argmin(np.where(values.imag > 0, np.abs(values.real / values.imag), np.inf))
    mesh = np.linspace(0, 1, collocation.FEWEST + 1)
    turns = np.exp(2j * np.pi * collocation.times(mesh))[..., None]
    wave = (turns * vectors[:, k]).real / np.abs(vectors[:, k]).max()
    lap = PeriodicOrbit(
        face.tolist(), mesh, np.log(x[face]) + amplitude * wave, 2 * np.pi / values[k].imag
    )
    loops = CycleProblem(family, lap, scaled)
    return loops, unit(loops.direction(wave, np.zeros(1 + len(scaled))))
