"""The equilibrium at which one orbit ends."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.convergence import has_converged
from mutlib.analysis.core.one_orbit import LONG_TIME, FaceFlow, start_orbit
from mutlib.analysis.core.stepping import Stepper, quietly
from mutlib.analysis.core.tolerances import ARRIVED, FADED, UNDER_WAY
from mutlib.analysis.equilibria.equilibrium import equilibria
from mutlib.errors import ConvergenceError, DepletionError, InputError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

#: The error of a step. It is far below `ARRIVED`, so the orbit takes the right side of a saddle.
_STEP_ERROR = 1e-11
#: The test of convergence is slow. So it runs at most once in so many steps, only if the orbit has
#: moved less than this since the last look, and only after the time has grown by this factor.
_STEPS_PER_LOOK, _QUIET, _LATER = 10, 1e-5, 1.3
#: A limit is an equilibrium of the list if it is within this relative distance.
_SAME_EQUILIBRIUM = 10 * ARRIVED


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


def settle(
    model: Model, x0: ArrayLike, *, t_max: float = LONG_TIME, max_steps: int = 50_000
) -> Limit:
    """Follow an orbit until it is at an equilibrium that holds it.

    Near a threshold an orbit can rest beside a saddle for a long time and then leave, so its
    state at a fixed time proves nothing. Here the equilibrium must be within a relative 1e-7,
    repel in no direction open to the orbit, and the missing species must fall for good.
    The default `t_max` is stretched for a model whose rates are below 1.

    Raises
    ------
    DepletionError
        If a species is drained to 0 on the way.
    ConvergenceError
        If the orbit has not arrived by `t_max` or within `max_steps`, as on a cycle.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> settle(Competition(alpha=0.5, beta=0.5, gamma=1), [0.2, 0.1]).x
    array([2., 0.])
    """
    require_model(model)
    start = model.state(x0)
    is_default = t_max is LONG_TIME
    t_max, max_steps = validation.number("t_max", t_max), validation.count("max_steps", max_steps)
    if not model.rhs(start).any():
        return Limit(start, 0.0)
    flow, u, t0 = start_orbit(model, start, min(t_max, 1))
    with quietly():
        stepper = flow.stepper(u, flow.horizon(u) if is_default else t_max, _STEP_ERROR, t0)
        try:
            if limit := _follow(flow, stepper, max_steps):
                return limit
        except DepletionError:
            raise
        except ConvergenceError:
            pass
    raise ConvergenceError(
        f"the orbit from {start.tolist()} reached no equilibrium by t = {stepper.t:.6g}; "
        "it may cycle, or grow for ever, so look at mutlib.simulate"
    )


def _follow(flow: FaceFlow, stepper: Stepper, max_steps: int) -> Limit | None:
    """Step along, and now and then ask whether the orbit has converged."""
    earlier = peak = last_under_way = stepper.y
    elapsed = looked = tested = 0.0
    for count, step in enumerate(stepper.steps(max_steps)):
        peak = np.maximum(peak, step.y)
        if count % _STEPS_PER_LOOK and not step.finished:
            continue
        faded = step.y < peak - FADED
        if ((abs(step.y - last_under_way) > UNDER_WAY) & ~faded).any():
            # It may have arrived just after the last look, as steps then grow very fast.
            last_under_way, elapsed = step.y, looked
        is_quiet = ((abs(step.y - earlier) < _QUIET) | faded).all()
        if step.finished or (is_quiet and step.t > _LATER * tested):
            tested = step.t
            now, before, top = flow.expand(np.array([[step.y], [earlier], [peak]]))
            converged, limits = has_converged(
                flow.field, now, before, top, ARRIVED, elapsed=elapsed
            )
            if converged[0]:
                return Limit(_as_listed(flow.model, limits[0]), float(step.t))
        earlier, looked = step.y, step.t
    return None


def _as_listed(model: Model, x: Array) -> Array:
    """Return the equilibrium at x as `equilibria` gives it, so that equal limits compare equal."""
    with suppress(InputError):  # there are too many species to list them
        for point in equilibria(model):
            if not point.is_continuum and np.allclose(x, point.x, rtol=_SAME_EQUILIBRIUM, atol=0):
                return point.x.copy()
    return x
