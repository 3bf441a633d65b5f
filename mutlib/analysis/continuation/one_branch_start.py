"""From a user's state to the point at which one branch is taken up."""

import numpy as np

from mutlib.analysis.continuation.equilibrium_problem import SINGULAR_VALUE
from mutlib.analysis.continuation.large_problem import LargeEquilibriumProblem, Sample
from mutlib.analysis.core.axis import Axis
from mutlib.analysis.core.family import Family
from mutlib.analysis.core.tolerances import TINY, ZERO_RATE
from mutlib.errors import ConvergenceError, InputError
from mutlib.model import Model
from mutlib.tables import show_value
from mutlib.validation import Array

#: An equilibrium is near a start if no density differs by more than this factor.
_NEAR = 10
#: A density below this share of the largest may be the remnant of a species that is dying out.
_REMNANT = 1e-6
#: Scaled derivatives with a singular value below this have more than one direction of equilibria.
_SINGULAR = 1e-8
_MOST_NEWTON_STEPS = 60  # enough for a start at a fold, where each only halves the error


def own_position(model: Model, axis: Axis) -> float:
    """Return the model's own value of the parameter, scaled."""
    parameters, name = model.parameters, axis.names[0]
    value = parameters[name]
    for other in axis.names:
        if parameters[other] != value:
            raise InputError(
                f"parameters that are varied together must be equal in the model, to which start "
                f"belongs; got {name} = {value:g} and {other} = {parameters[other]:g}"
            )
    if not axis.low <= value <= axis.high:
        raise InputError(
            f"start belongs to the model's own {name} = {value:g}, which is outside the interval "
            f"({axis.low:g}, {axis.high:g}). Widen the interval, or use model.replace({name}=...)"
        )
    return axis.scaled(value)


def first_sample(family: Family, start: Array, scaled: float) -> Sample:
    """Return the equilibrium near a start, with the tangent along which the parameter rises."""
    rates = family.linearise(np.log(start)[None], np.array([scaled]))[0][0]
    remnants = (start < _REMNANT * start.max()) & (rates < 0)
    for x in (start, start * ~remnants) if start[remnants].any() else (start,):
        problem = LargeEquilibriumProblem(family, np.flatnonzero(x).tolist())
        if (point := _equilibrium(problem, np.append(np.log(x[problem.face]), scaled))) is not None:
            return _with_tangent(problem, point)
    raise ConvergenceError(
        f"no equilibrium was found within a factor of {_NEAR} of start, at {family.names[0]} = "
        f"{show_value(family.axes[0].value(scaled))}. Give 0 for each absent species; "
        "mutlib.settle(model, start).x is an equilibrium, if the orbit comes to rest"
    )


def _equilibrium(problem: LargeEquilibriumProblem, guess: Array) -> Array | None:
    """Newton's method at a fixed parameter, with steps that change no density more than e-fold."""
    point = guess.copy()
    for _ in range(_MOST_NEWTON_STEPS):
        rates, derivatives = problem.linearise(point)
        sizes = np.abs(derivatives).sum(axis=1) + TINY
        residual = rates[problem.face] / sizes
        if not np.isfinite([residual, sizes]).all():
            return None
        if np.abs(residual).max(initial=0) < ZERO_RATE:
            return point if np.abs(point - guess).max() <= np.log(_NEAR) else None
        matrix = derivatives[:, :-1] / sizes[:, None]
        step = np.linalg.lstsq(matrix, -residual, rcond=SINGULAR_VALUE)[0]
        point[:-1] += step / max(1, np.abs(step).max())
    return None


def _with_tangent(problem: LargeEquilibriumProblem, point: Array) -> Sample:
    derivatives = problem.linearise(point)[1]
    # Scaling the columns keeps a rare species from looking like a direction of equilibria.
    derivatives /= np.abs(derivatives).max(axis=1, keepdims=True) + TINY
    derivatives[:, :-1] /= np.abs(derivatives[:, :-1]).max(axis=0, initial=TINY)
    is_regular = np.linalg.svd(derivatives, compute_uv=False).min(initial=1) > _SINGULAR
    (tangent,) = problem.tangents(point)
    tangent = tangent if tangent[-1] >= 0 else -tangent
    found = problem.correct_with_tangent(point, tangent) if is_regular else None
    if found is None:
        raise ConvergenceError(
            "no single branch passes through the equilibrium at start. If branches cross there, "
            "start at another value of the parameter; if a total is conserved, use it to "
            "eliminate one species"
        )
    return Sample(problem, *found)
