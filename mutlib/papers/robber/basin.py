"""The basin of the equilibrium P* at which plants, pollinators and robbers coexist."""

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.core.ensemble import Ensemble
from mutlib.analysis.orbits.lyapunov import advance_logs
from mutlib.errors import ConvergenceError, InputError
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.validation import Array, Mask

#: An orbit is looked at so many times, after legs that suit rates like those of the paper's Fig 2.
_MOST_LEGS, _LEG = 40, 50
_STEP_ERROR = 1e-6
#: It has reached P* within this distance in log-densities, and lost its pollinators at this share.
_NEAR, _LOST = 0.1, 1e-12


def basin_edge(model: PlantPollinatorRobber, window: ArrayLike, rays: int = 100) -> Array:
    """Return a closed curve of (x1, x3) round the starts that reach P*, with x2 as at P*.

    `window` is (low, high) for plants and for robbers. Rays run from P* to its frame, on
    logarithmic axes, and each is cut into six, three times over, to find where it leaves the basin.
    Where the basin is wider than the window, the curve follows the frame.
    """
    low, high = np.log(validation.box("window", window, 2, "positive")).T
    if (rest := model.interior) is None:
        raise InputError(f"the model must have an equilibrium of all three species; got {model!r}")
    angles = np.linspace(0, 2 * np.pi, validation.count("rays", rays), endpoint=False)
    compass = np.transpose([np.cos(angles), np.sin(angles)])
    frame = low + (high - low) * (1 + compass / np.abs(compass).max(axis=1, keepdims=True)) / 2
    inner = np.tile(np.log(rest[::2]), (rays, 1))
    step = frame - inner
    for _ in range(3):
        step = step / 6
        points = np.exp(inner + np.arange(1, 6)[:, None, None] * step).reshape(-1, 2)
        inside = _reach(model, np.insert(points, 1, rest[1], axis=1), rest).reshape(5, rays)
        if (inside[1:] > inside[:-1]).any():
            raise ConvergenceError("a ray from P* enters its basin twice")
        inner = inner + inside.sum(axis=0)[:, None] * step
    edge = np.exp(inner + step / 2)
    return np.vstack([edge, edge[:1]])


def _reach(model: PlantPollinatorRobber, starts: Array, rest: Array) -> Mask:
    """Does each orbit come close to P*? Those that do not must lose their pollinators."""
    field, x = Ensemble(model, starts)[:]
    log_x, going = np.log(x), np.ones(len(x), dtype=bool)
    for _ in range(_MOST_LEGS):
        log_x[going] = advance_logs(field[going], log_x[going], _LEG, _STEP_ERROR)
        near = np.abs(log_x - np.log(rest)).max(axis=1) < _NEAR
        going = ~near & (log_x[:, 1] > np.log(_LOST * rest[1]))
        if not going.any():
            return near
    raise ConvergenceError("an orbit neither reaches P* nor loses its pollinators")
