"""The equations of the cycles on one face, discretised by collocation on one mesh.

With time s measured in laps, a cycle u(s) of period T solves the boundary-value problem

    u' = T g(u, p),    u(0) = u(1),    ∫ (u - v) · v' ds = 0.

The last equation is the *phase condition*. It fixes where the lap begins, by comparison with the
previous cycle v. On an interval of the mesh with the width h and the start u_0, collocation asks

    u_j = u_0 + h T Σ_k A_jk g(u_k, p)

at each node j, where A is `collocation.INTEGRALS`. An interval starts at the last node of the one
before it, and the first at the last node of all, which closes the orbit. Newton's method first
eliminates the nodes inside each interval, which AUTO calls *condensation*, and then solves for the
starts, T and p (Doedel, Keller and Kernévez, International Journal of Bifurcation and Chaos 1,
1991).

A point holds the log-densities at every node; then log T; and then the scaled parameters. The
log-densities are weighted so that lengths are root mean squares over the lap, and divided by the
cycle's amplitude. So a step of 0.3 changes a cycle by about three tenths of its size.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from mutlib.analysis.continuation import collocation
from mutlib.analysis.continuation.arclength import (
    LAST_CORRECTION,
    ContinuationProblem,
    NewtonStep,
    unit,
)
from mutlib.analysis.continuation.collocation import INTEGRALS, STAGES
from mutlib.analysis.core.family import TracedFamily
from mutlib.analysis.core.time_scales import Spectrum
from mutlib.analysis.core.tolerances import TINY
from mutlib.analysis.cycles.floquet import multipliers
from mutlib.validation import Array

#: The error allowed inside an interval, in log-densities; see `collocation.error_estimates`.
TOLERANCE = 1e-6
#: A solution is refused if an interval's error exceeds that this many times. The step is then
#: shortened, so that the mesh is adapted nearer to it.
_MOST_EXCESS = 1e3
#: For the multipliers' sake, an interval spans at most so many of its quickest time scales, as far
#: as so many intervals allow.
_TIME_SCALES_PER_INTERVAL, _MOST_INTERVALS_FOR_MULTIPLIERS = 6, 100
#: The logarithm of a multiplier is capped at this, so that it stays a float.
_LARGEST_EXPONENT = 600
#: With so many unknowns left after condensation, solving for them doubles the cost of a step.
_COSTLY_UNKNOWNS = 300
#: A saddle is near a cycle if it is within this share of the cycle's amplitude.
_NEAR_SADDLE = 0.3
#: The size of the forcing by which a null direction is found. The answer is linear in it.
_FORCING = 1e-9


class PeriodicOrbit(NamedTuple):
    """A closed orbit: its log-densities at the nodes of a mesh, and its period."""

    face: Sequence[int]
    mesh: Array  #: the ends of the intervals, from 0 to 1
    logs: Array  #: shape (intervals, STAGES, species present)
    period: float

    @property
    def amplitudes(self) -> Array:
        """Half the range of each log-density."""
        return np.ptp(self.logs, axis=(0, 1)) / 2

    @property
    def peaks(self) -> Array:
        """The highest of each log-density."""
        return self.logs.max(axis=(0, 1))

    @property
    def deviations(self) -> Array:
        """The standard deviation of each log-density over the lap."""
        weights = collocation.weights(self.mesh)[..., None]
        means = (weights * self.logs).sum(axis=(0, 1))
        return np.sqrt((weights * (self.logs - means) ** 2).sum(axis=(0, 1)))

    def sample(self, n: int, at: Array) -> Array:
        """Return the log-densities of all n species at shares of the lap."""
        log_x = np.full((len(at), n), -np.inf)
        log_x[:, self.face] = collocation.interpolate(self.mesh, self.logs, at)
        return log_x


class FloquetSpectrum(NamedTuple):
    """What decides the stability of a cycle."""

    multipliers: Spectrum  #: within its face, without the 1 that belongs to motion along it
    invasion_rates: Array  #: of each absent species; -1 stands for those present

    @property
    def is_stable(self) -> bool:
        return bool(np.abs(self.multipliers).max() < 1 and self.invasion_rates.max() < 0)


class CycleProblem(ContinuationProblem):
    """The cycles near a given one, which fixes their mesh, their phase and the unit of length."""

    longest_step = 0.3
    sharpest_bend = 0.3
    most_corrections = 7

    def __init__(
        self, family: TracedFamily, near: PeriodicOrbit, scaled: Array, tolerance: float = TOLERANCE
    ) -> None:
        self.family, self.face, self.mesh = family, list(near.face), near.mesh
        self._shape, self._size = near.logs.shape, near.logs.size
        self._columns = [*near.face, *range(family.n, family.n + len(family.axes))]
        # A step changes a small cycle by a share of its size, so it cannot pass through a point.
        amplitude = min(near.amplitudes.max(), 1)
        self._tolerance = tolerance * amplitude
        self._weights = collocation.weights(near.mesh)[..., None]
        self._scale = np.sqrt(self._weights) / np.maximum(near.amplitudes, amplitude)
        #: The given cycle, as a point.
        self.origin = self.as_point(near.logs, np.append(np.log(near.period), scaled))
        motion = self._scale * self.velocity(self.origin)
        self._phase = np.append(unit(motion.ravel()), np.zeros(1 + len(scaled)))

    def orbit(self, point: Array) -> PeriodicOrbit:
        """Return the cycle that a point stands for."""
        logs = point[: self._size].reshape(self._shape) / self._scale
        return PeriodicOrbit(self.face, self.mesh, logs, float(np.exp(point[self._size])))

    def as_point(self, logs: Array, others: Array) -> Array:
        """Return log-densities at the nodes and the other unknowns as a point or a direction."""
        return np.append(self._scale * logs, others)

    def velocity(self, point: Array) -> Array:
        """Return the rates of the present species at every node."""
        return self._linearise(point)[0][..., self.face]

    def _log_x(self, point: Array) -> Array:
        """Return all species' log-densities, with a row for each node."""
        log_x = np.full((self._shape[0] * STAGES, self.family.n), -np.inf)
        log_x[:, self.face] = self.orbit(point).logs.reshape(len(log_x), -1)
        return log_x

    def _linearise(self, point: Array) -> tuple[Array, Array]:
        """Return, by interval and node, all species' rates and the derivatives of those present."""
        rates, derivatives = self.family.linearise(self._log_x(point), point[self._size + 1 :])
        derivatives = derivatives[:, self.face][:, :, self._columns]
        return rates.reshape(*self._shape[:2], -1), derivatives.reshape(*self._shape, -1)

    def _durations(self, point: Array) -> Array:
        """Return h T for each interval."""
        return np.diff(self.mesh)[:, None, None] * np.exp(point[self._size])

    # Newton's method

    def newton(self, point: Array, normals: Array) -> NewtonStep | None:
        """None also if the correction is longer than 1, or the mesh too coarse for the solution."""
        rates, derivatives = self._linearise(point)
        velocity = rates[..., self.face]
        changes = self._solve(point, normals, velocity, derivatives)
        if changes is None or not (length := np.linalg.norm(changes[0])) < 1:
            return None
        is_last = bool(length < LAST_CORRECTION)
        if is_last and self._excess(point, velocity).max() > _MOST_EXCESS:
            return None
        return NewtonStep(changes[0], changes[1:], is_last)

    def null_direction(self, point: Array, tangent: Array) -> Array | None:
        """Return the direction across the branch in which, at a branch point, cycles also go on.

        The linearised equations are all but singular there, so any forcing has it for its answer.
        """
        rates, derivatives = self._linearise(point)
        forcing = _FORCING * np.random.default_rng(0).normal(size=self._shape)
        plain, forced = (
            self._solve(point, tangent[None], rates[..., self.face], derivatives, added)
            for added in (0, forcing)
        )
        return None if plain is None or forced is None else unit(forced[0] - plain[0])

    def _solve(
        self,
        point: Array,
        normals: Array,
        velocity: Array,
        derivatives: Array,
        forcing: Array | float = 0,
    ) -> Array | None:
        """Return Newton's correction as the first row, and then a direction for each normal."""
        count, _, m = self._shape
        # h T Σ A g is also its own derivative by log T. Beside it go those by the parameters.
        terms = np.concatenate([velocity[..., None], derivatives[..., m:]], axis=3)
        sums = (self._durations(point) * INTEGRALS) @ terms.reshape(count, STAGES, -1)
        sums, logs = sums.reshape(terms.shape), self.orbit(point).logs
        starts = np.roll(logs[:, -1:], 1, axis=0)
        residuals = starts + sums[..., 0] - logs + forcing
        if not (np.isfinite(residuals).all() and np.isfinite(derivatives).all()):
            return None
        try:
            responses = self._condense(point, derivatives[..., :m], sums, residuals[..., None])
            solved = np.linalg.solve(*self._condensed_system(point, normals, responses))
        except np.linalg.LinAlgError:
            return None
        # From the changes of the starts, log T and the parameters follow those of all the nodes.
        of_starts, of_others = solved[: count * m].reshape(count, m, -1), solved[count * m :]
        has_residual = np.eye(1, len(normals) + 1)  # only the correction answers the residuals
        of_nodes = responses[..., :m] @ of_starts
        of_nodes = of_nodes + responses[..., m:] @ np.vstack([of_others, has_residual])
        of_nodes = of_nodes.reshape(self._size, -1) * self._scale.reshape(-1, 1)
        return np.vstack([of_nodes, of_others]).T

    def _condense(self, point: Array, jacobian: Array, *sources: Array) -> Array:
        """Solve each interval's linearised equations, (I - h T A ⊗ J) δ = δ_0 + source.

        Return how its nodes respond: in m columns to a change δ_0 of its start, and then to each
        column of the sources. The last m rows are those of its end.
        """
        count, _, m, _ = jacobian.shape
        weights = (self._durations(point) * INTEGRALS)[:, :, None, :, None]
        coupling = weights * jacobian.swapaxes(1, 2)[:, None]
        matrix = np.eye(STAGES * m) - coupling.reshape(count, STAGES * m, -1)
        right = np.concatenate([np.broadcast_to(np.eye(m), jacobian.shape), *sources], axis=3)
        return np.linalg.solve(matrix, right.reshape(count, STAGES * m, -1))

    def _condensed_system(
        self, point: Array, normals: Array, responses: Array
    ) -> tuple[Array, Array]:
        """Return the matrix and right-hand sides for the starts, log T and the parameters.

        The first rows say that each interval ends where the next starts. Then come the phase
        condition and a row for each normal. The last column of `rows` holds the constant terms.
        """
        (count, _, m), k = self._shape, len(normals)
        continuity = np.zeros((count, m, count, m))
        continuity[range(count), :, range(count)] = responses[:, -m:, :m]
        continuity[range(count), :, np.roll(range(count), -1)] -= np.eye(m)
        borders = np.vstack([self._phase, normals])
        on_nodes = (borders[:, : self._size] * self._scale.ravel()).reshape(k + 1, count, 1, -1)
        bordered = (on_nodes @ responses)[:, :, 0]
        rows = np.block(
            [
                [continuity.reshape(count * m, -1), responses[:, -m:, m:].reshape(count * m, -1)],
                [bordered[..., :m].reshape(k + 1, -1), bordered[..., m:].sum(axis=1)],
            ]
        )
        rows[-k - 1 :, count * m : -1] += borders[:, self._size :]
        rows[-k - 1, -1] += self._phase @ (point - self.origin)
        return rows[:, :-1], np.column_stack([-rows[:, -1], np.eye(len(rows), k, k - len(rows))])

    # The mesh

    def _excess(self, point: Array, velocity: Array) -> Array:
        """Return each interval's error as a multiple of the tolerance."""
        errors = collocation.error_estimates(self.mesh, velocity * np.exp(point[self._size]))
        return errors / self._tolerance

    def remesh(
        self, point: Array, directions: Array, tolerance: float = TOLERANCE
    ) -> tuple[Self, Array, Array]:
        """Move a cycle to a mesh that spreads its error evenly, and correct it there once."""
        (rates, derivatives), m = self._linearise(point), len(self.face)
        excess = self._excess(point, rates[..., self.face]) * TOLERANCE / tolerance
        if m > 2:
            # Beside a saddle the orbit is smooth, but the multipliers need short intervals too.
            paces = np.abs(np.linalg.eigvals(derivatives[:, STAGES // 2, :, :m])).max(axis=1)
            needed = paces * self._durations(point).ravel() / _TIME_SCALES_PER_INTERVAL
            needed = needed * min(1, _MOST_INTERVALS_FOR_MULTIPLIERS / needed.sum())
            excess = np.maximum(excess, needed**STAGES)
        mesh = collocation.better_mesh(self.mesh, excess)

        def moved(vector: Array) -> Array:
            logs = self.orbit(vector).logs
            return collocation.interpolate(self.mesh, logs, collocation.times(mesh))

        orbit = self.orbit(point)._replace(mesh=mesh, logs=moved(point))
        new = type(self)(self.family, orbit, point[self._size + 1 :], tolerance)
        directions = np.array([new.as_point(moved(d), d[self._size :]) for d in directions])
        solved = new.newton(new.origin, directions)
        return new, new.origin + (solved.correction if solved else 0), directions

    @property
    def cost(self) -> float:
        """The work of a step, in intervals; solving on a long mesh adds to it."""
        return len(self.mesh) * (1 + (self._size / STAGES / _COSTLY_UNKNOWNS) ** 2)

    # Stability

    def spectrum(self, point: Array) -> FloquetSpectrum:
        """Return the multipliers, from the intervals' linear maps, and the invasion rates."""
        (rates, derivatives), m = self._linearise(point), len(self.face)
        invasion_rates = self.invasion_rates(point, rates)
        if m == 2:  # Liouville's formula holds however stiff the cycle, or near a saddle
            mean_trace = (self._weights[..., 0] * np.trace(derivatives, axis1=2, axis2=3)).sum()
            exponent = np.minimum(mean_trace * self.orbit(point).period, _LARGEST_EXPONENT)
            return FloquetSpectrum(np.exp([exponent]), invasion_rates)
        maps = self._condense(point, derivatives[..., :m])[:, -m:]
        # Projecting onto the planes across the motion takes out the multiplier 1.
        sections = np.linalg.qr(rates[:, -1, self.face, None], mode="complete")[0][..., 1:]
        across = sections.swapaxes(1, 2) @ maps @ np.roll(sections, 1, axis=0)
        return FloquetSpectrum(multipliers(across), invasion_rates)

    def invasion_rates(self, point: Array, rates: Array | None = None) -> Array:
        """Return the mean growth of each absent species while rare; -1 stands for those present."""
        rates = self._linearise(point)[0] if rates is None else rates
        means = (self._weights * rates).sum(axis=(0, 1))
        log_x = self._log_x(point)
        x = np.where(log_x > -np.inf, np.maximum(np.exp(log_x), TINY), 0)
        for group, blocks in self.family.joint_invaders(x, point[self._size + 1 :]):
            blocks = blocks.reshape(*self._shape[:2], *blocks.shape[1:])
            # The mesh suits the residents, and would not resolve fast growth of an invader. So the
            # leading eigenvalue at each node is taken out, and its mean is added back.
            shifts = np.linalg.eigvals(blocks).real.max(axis=-1)[..., None, None]
            maps = self._condense(point, blocks - shifts * np.eye(len(group)))[:, -len(group) :]
            rest = np.log(np.abs(multipliers(maps)).max()) / self.orbit(point).period
            means[group] = rest + (self._weights * shifts[..., 0]).sum()
        means[self.face] = -1
        return means

    def passes_a_saddle(self, point: Array) -> bool:
        """Return whether Newton's method sees a saddle close to where a cycle is slowest."""
        (rates, derivatives), m = self._linearise(point), len(self.face)
        velocity = rates[..., self.face].reshape(-1, m)
        slowest = np.linalg.norm(velocity, axis=1).argmin()
        jacobian = derivatives[..., :m].reshape(-1, m, m)[slowest]
        real_parts = np.linalg.eigvals(jacobian).real
        distance = np.abs(np.linalg.lstsq(jacobian, velocity[slowest])[0]).max()
        is_near = distance < _NEAR_SADDLE * self.orbit(point).amplitudes.max()
        return bool(is_near and real_parts.min() < 0 < real_parts.max())


def beside_hopf_point(
    family: TracedFamily, x: Array, scaled: Array, amplitude: float
) -> tuple[CycleProblem, Array]:
    """Return a guess at the small cycle beside a Hopf point, and the direction of its growth.

    With the eigenvalue iω and its eigenvector q, it is u = log x + amplitude Re(q exp(iωt)).
    """
    face = np.flatnonzero(x)
    jacobian = family.linearise(np.log(x)[None], scaled)[1][0][np.ix_(face, face)]
    values, vectors = np.linalg.eig(jacobian)
    k = np.argmin(np.where(values.imag > 0, np.abs(values.real / values.imag), np.inf))
    mesh = np.linspace(0, 1, collocation.FEWEST + 1)
    rotation = np.exp(2j * np.pi * collocation.times(mesh))[..., None]
    wave = (rotation * vectors[:, k]).real / np.abs(vectors[:, k]).max()
    period = 2 * np.pi / values[k].imag
    orbit = PeriodicOrbit(face.tolist(), mesh, np.log(x[face]) + amplitude * wave, period)
    problem = CycleProblem(family, orbit, scaled)
    return problem, unit(problem.as_point(wave, np.zeros(1 + len(scaled))))
