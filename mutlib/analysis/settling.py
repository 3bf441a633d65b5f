"""Where one orbit ends, judged by closeness to a known attractor."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.equilibrium import Equilibrium, describe, equilibria
from mutlib.analysis.simulation import Stepper, quietly
from mutlib.errors import ConvergenceError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

#: How near an orbit must come to an equilibrium, relative to each density.
CLOSE = 1e-7


@dataclass(frozen=True, repr=False, eq=False)
class Limit(ShownAsTable):
    """The end of an orbit.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The limit. A species that dies out is exactly 0.
    time : float
        A time by which the orbit had arrived.
    """

    x: Array
    time: float

    def table(self) -> Table:
        return Table(["limit"], [(self.x,)])


def settle(model: Model, x0: ArrayLike, *, t_max: float = 1e12, max_steps: int = 50_000) -> Limit:
    """Follow an orbit until it is at an equilibrium that holds it.

    Near a threshold an orbit can rest beside a saddle for a long time and then leave, so its
    state at a fixed time proves nothing. Here the equilibrium must be within a relative 1e-7,
    repel in no direction open to the orbit, and the missing species must still be falling.

    Raises
    ------
    ConvergenceError
        If the orbit has not arrived by `t_max` or within `max_steps`, as on a cycle.

    Examples
    --------
    >>> from mutlib import models
    >>> settle(models.Competition(alpha=0.5, beta=0.5, gamma=1), [0.2, 0.1]).x
    array([2., 0.])
    """
    require_model(model)
    start = model.state(x0)
    t_max, max_steps = validation.number("t_max", t_max), validation.count("max_steps", max_steps)
    present = start > 0
    if not model.rhs(start).any():
        return Limit(start, 0.0)
    if not present.all():
        face = model.restrict(*np.array(model.species)[present].tolist())
        limit = settle(face, start[present], t_max=t_max, max_steps=max_steps)
        start[present] = limit.x
        return Limit(start, limit.time)

    holding = [e for e in equilibria(model) if e.is_continuum or _holds(e)]
    holding.sort(key=lambda e: not e.is_continuum)
    stepper = Stepper(model, start, t_max, 1e-11, max_steps)
    try:
        with quietly():
            for count, step in enumerate(stepper):
                if count % 10 and step.status == "running":
                    continue
                for candidate in holding:
                    if (end := _arrival(model, candidate, np.exp(step.y), start)) is not None:
                        return Limit(end, float(step.t))
    except ConvergenceError:
        pass
    raise ConvergenceError(
        f"the orbit from {start.tolist()} reached no equilibrium by t = {stepper.solver.t:.6g}; "
        "it may cycle, so look at mutlib.simulate"
    )


def _holds(point: Equilibrium) -> bool:
    return bool((point.eigenvalues.real <= 0).all())


def _arrival(model: Model, candidate: Equilibrium, x: Array, start: Array) -> Array | None:
    """Return the point of `candidate` at which the state `x` has arrived, if there is one."""
    alive = candidate.x > 0
    scale = candidate.x.max() or start.max()
    if (x[~alive] > CLOSE * scale).any() or (model.rates(x)[~alive] >= 0).any():
        return None
    if not candidate.is_continuum:
        near = (np.abs(x - candidate.x) <= CLOSE * candidate.x)[alive].all()
        return candidate.x.copy() if near else None
    # On a continuum the limit depends on the start: move onto it by the least relative change.
    if (x[alive] < 1e-100 * scale).any():
        return None
    offset = (x - candidate.x)[alive] / x[alive]
    directions = ((candidate.points - candidate.x)[:, alive] / x[alive]).T
    gap = offset - directions @ np.linalg.lstsq(directions, offset, rcond=1e-13)[0]
    if np.abs(gap).max() > CLOSE:
        return None
    end = x * alive
    end[alive] *= 1 - gap
    sizes = np.abs(model.growth_jacobian(end) * end).sum(axis=1)
    if (np.abs(model.rates(end)) > 1e-3 * CLOSE * sizes)[alive].any():
        return None
    return end if _holds(describe(model, end)) else None
