"""A model's vector field as one or two of its parameters run through their intervals."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from mutlib.analysis.core.axis import Axis
from mutlib.analysis.core.faces import invasion_groups
from mutlib.analysis.core.vector_field import Indices, TracedField
from mutlib.errors import InputError, UndefinedError
from mutlib.model import Model
from mutlib.validation import Array, Mask

#: How far a density is lowered, in logarithms, for its inflow to outweigh all its other terms.
_INFLOW_DEPTH = 100
#: A rate is b/x if its derivative by log x is minus itself, to within this share.
_INFLOW_MATCH = 0.1
#: An inflow is on its way to 0 once it has fallen by this factor, in logarithms.
_INFLOW_FADED = np.log(1e4)
#: The rounds, for each species that an invader feeds, in which their densities are balanced.
_BALANCING_ROUNDS = 20

#: The log-densities of all species, and the scaled parameters.
Position = tuple[Array, Array]


class Family(ABC):
    """A model along its `axes`. Each method takes a `scaled` position on each of them."""

    def __init__(self, model: Model, axes: Sequence[Axis]) -> None:
        self.model, self.n, self.axes = model, model.n, axes
        self.names = tuple(name for axis in axes for name in axis.names)

    def values(self, scaled: Array) -> list[float]:
        """Return the value on each axis."""
        return [axis.value(position) for axis, position in zip(self.axes, scaled, strict=True)]

    @abstractmethod
    def linearise(self, log_x: Array, scaled: Array) -> tuple[Array, Array]:
        """Return the rates at points (m, n), and their derivatives, (m, n, n + number of axes).

        The derivatives are the jacobian, followed by a column for each scaled parameter.
        """

    def joint_invaders(self, x: Array, scaled: Array) -> list[tuple[Indices, Array]]:
        """Return the groups of absent species whose invasion rates `linearise` does not give.

        With each goes its block of the usual Jacobian matrix, at points (m, n) on one face.
        """
        return []

    def linearise_at_equilibrium(self, log_x: Array, scaled: Array) -> tuple[Array, Array, Array]:
        """Like `linearise` at one point, with every invasion rate, and with each rate's size."""
        (rates,), (derivatives,) = self.linearise(log_x[None], scaled)
        sizes = np.abs(derivatives).max(axis=1, where=np.isfinite(derivatives), initial=0)
        for group, (block,) in self.joint_invaders(np.exp(log_x[None]), scaled):
            rates[group] = leading_eigenvalue(block)
            sizes[group] = np.abs(block.diagonal()).max()
        return rates, derivatives, sizes

    def dying_out(self, first: Position, last: Position, falling: Mask) -> Mask:
        """Return which species that fall along a branch can reach 0: an immigrant cannot."""
        before, now = (self._log_inflows(*position, falling) for position in (first, last))
        return np.asarray(falling & ~(now > before - _INFLOW_FADED))

    def _log_inflows(self, log_x: Array, scaled: Array, rare: Mask) -> Array:
        """Return the logarithm of what feeds each of the `rare` species when they are all but gone.

        It is -inf for one with no inflow. An inflow b shows as a per-capita rate b/x.
        """
        deep = log_x - _INFLOW_DEPTH * rare
        (rates,), (derivatives,) = self.linearise(deep[None], scaled)
        along_decline = derivatives[:, : self.n][:, rare].sum(axis=1)
        is_fed = rare & (rates > 0) & np.isclose(along_decline, -rates, rtol=_INFLOW_MATCH, atol=0)
        return np.where(is_fed, np.log(np.abs(rates)) + deep, -np.inf)


def leading_eigenvalue(block: Array) -> float:
    """Return the largest real part of an eigenvalue, or NaN if the matrix has no value."""
    return float(np.linalg.eigvals(block).real.max()) if np.isfinite(block).all() else np.nan


class TracedFamily(Family):
    """A family whose derivatives come from the model's formulas."""

    def __init__(self, model: Model, axes: Sequence[Axis]) -> None:
        for names, low, high in axes:
            with suppress(UndefinedError):  # the value only decides the sign of its symbol
                model = model.replace(**dict.fromkeys(names, low if low < 0 else high))
        super().__init__(model, axes)
        self._field = TracedField.of([model])
        self._equations = self._field.equations
        self._varied = [np.isin(list(self._equations.parameters), axis.names) for axis in axes]
        self._on_axis = np.array([[name in axis.names for axis in axes] for name in self.names])

    @property
    def may_run_out(self) -> Mask:
        """Which species may reach 0 in a finite time."""
        return self._equations.exhaustible

    def is_invariant(self, face: Iterable[int]) -> bool:
        """Return whether the other species stay absent, whatever values the parameters take."""
        return not self.model.arriving(face, self.names)

    def require_invariant(self, face: Iterable[int]) -> None:
        """Raise `InputError` unless `is_invariant`."""
        if fed := self.model.arriving(face, self.names):
            raise InputError(
                f"{fed[0]} is absent at the point, but is fed once the parameters move"
            )

    def linearise(self, log_x: Array, scaled: Array) -> tuple[Array, Array]:
        values = self.values(scaled)
        rates, jacobian, parameter_derivatives = self._field.linearise_along(
            log_x, self._all_values(values), self.names
        )
        slopes = [axis.slope(value) for axis, value in zip(self.axes, values, strict=True)]
        by_axes = parameter_derivatives @ (self._on_axis * slopes)
        return rates, np.concatenate([jacobian, by_axes], axis=2)

    def joint_invaders(self, x: Array, scaled: Array) -> list[tuple[Indices, Array]]:
        absent = np.flatnonzero(~x.any(axis=0))
        if not self._equations.fed[absent].any():
            return []
        own_rates, _, feeding = self._equations.terms(x.T, self._all_values(self.values(scaled)))
        whole = np.moveaxis(feeding, 2, 0).copy()
        whole[:, range(self.n), range(self.n)] += own_rates.T
        groups = (absent[group] for group in invasion_groups(self._equations, absent))
        return [(group, whole[:, group][:, :, group]) for group in groups]

    def invaded(self, x: Array, scaled: Array, invader: int, trace: float) -> Array:
        """Return x with a trace of an invader, and of each absent species that comes with it."""
        others = (x == 0) & self._equations.fed & (np.arange(self.n) != invader)
        x = np.where(np.arange(self.n) == invader, trace, x)
        for _ in range(_BALANCING_ROUNDS * others.sum()):
            own_rates, inflow, _ = self._equations.terms(x, self._all_values(self.values(scaled)))
            x = np.where(others & (inflow * own_rates < 0), -inflow / own_rates, x)
        return x

    def _all_values(self, values: list[float]) -> Array:
        every = self._field.values[0].copy()
        for varied, value in zip(self._varied, values, strict=True):
            every[varied] = value
        return every
