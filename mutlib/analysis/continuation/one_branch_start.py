"""From a user's state to the point at which one branch is taken up."""

import numpy as np

from mutlib.analysis.continuation.large_problem import LargeEquilibriumProblem, Sample
from mutlib.analysis.core.axis import Axis, Family
from mutlib.errors import ConvergenceError, InputError
from mutlib.model import Model
from mutlib.tables import show_value
from mutlib.validation import Array

#: An equilibrium is near a start if no density differs by more than this factor.
_NEAR = 10
#: A density below this share of the largest may be the remnant of a species that is dying out.
_REMNANT = 1e-6
#: Rates below this share of their slopes count as 0.
_AT_REST = 1e-11
#: Scaled slopes with a singular value below this have more than one direction of equilibria.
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
        sheet = LargeEquilibriumProblem(family, np.flatnonzero(x).tolist())
        if (point := _equilibrium(sheet, np.append(np.log(x[sheet.face]), scaled))) is not None:
            return _with_tangent(sheet, point)
    raise ConvergenceError(
        f"no equilibrium was found within a factor of {_NEAR} of start, at {family.names[0]} = "
        f"{show_value(family.axes[0].value(scaled))}. Give 0 for each absent species; "
        "mutlib.settle(model, start).x is an equilibrium, if the orbit comes to rest"
    )


def _equilibrium(sheet: LargeEquilibriumProblem, guess: Array) -> Array | None:
    """Newton's method at a fixed parameter, with steps that change no density more than e-fold."""
    point = guess.copy()
    for _ in range(_MOST_NEWTON_STEPS):
        rates, slopes = sheet.linearise(point)
        sizes = np.abs(slopes).sum(axis=1) + 1e-300
        residual = rates[sheet.face] / sizes
        if not np.isfinite([residual, sizes]).all():
            return None
        if np.abs(residual).max(initial=0) < _AT_REST:
            return point if np.abs(point - guess).max() <= np.log(_NEAR) else None
        step = np.linalg.lstsq(slopes[:, :-1] / sizes[:, None], -residual, rcond=1e-14)[0]
        point[:-1] += step / max(1, np.abs(step).max())
    return None


def _with_tangent(sheet: LargeEquilibriumProblem, point: Array) -> Sample:
    slopes = sheet.linearise(point)[1]
    # Scaling the columns keeps a rare species from looking like a direction of equilibria.
    slopes /= np.abs(slopes).max(axis=1, keepdims=True) + 1e-300
    slopes[:, :-1] /= np.abs(slopes[:, :-1]).max(axis=0, initial=1e-300)
    is_regular = np.linalg.svd(slopes, compute_uv=False).min(initial=1) > _SINGULAR
    (tangent,) = sheet.directions(point)
    found = sheet.refine(point, tangent if tangent[-1] >= 0 else -tangent) if is_regular else None
    if found is None:
        raise ConvergenceError(
            "no single branch passes through the equilibrium at start. If branches cross there, "
            "start at another value of the parameter; if a total is conserved, use it to "
            "eliminate one species"
        )
    return Sample(sheet, *found)
