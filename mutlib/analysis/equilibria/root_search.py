"""Equilibria by Newton's method, from many guesses on many faces at once.

The unknowns u are log-densities, measured from the model's natural scales. Each step solves

    (JᵀJ + δ I) step = Jᵀ g,

which is the method of Levenberg and Marquardt (Nocedal and Wright, Numerical Optimization, chapter
10). The damping δ is only a trace. It makes the step exist on a continuum, and for absent species.
"""

import numpy as np

from mutlib.analysis.core.tolerances import TINY
from mutlib.analysis.core.vector_field import NumericalField
from mutlib.analysis.equilibria.scales import log_scales
from mutlib.model import Model
from mutlib.validation import Array, Mask

#: So many guesses are shared among the faces, with at most so many on one.
_GUESSES, _MOST_PER_FACE = 2048, 128
#: A guess has an overall size within this factor of the scales, and scatters by up to this.
_GUESS_RANGE, _GUESS_SCATTER = np.log(1e4), 3
#: A root is sought this far from the scales, and a guess is dropped once it is this much further.
_WIDEST, _MARGIN = np.log(1e15), 5
_STEPS, _DAMPING = 70, 1e-14
#: The longest step at first. It shrinks by this factor each time, so that the steps cannot cycle.
_LONGEST_STEP, _SHRINKING = 2, 0.96
#: A guess stops when its step is below the first. It is a root if its rates are below the second,
#: as a share of their derivatives.
_LAST_STEP, _ZERO_RATE = 1e-14, 1e-10
#: A species that makes up less than this share of every rate's size is not resolved by that.
_UNFELT = 10 * _ZERO_RATE
#: The range of the random step by which a root is told from a rate that merely fades.
_NUDGES = (0.2, 0.6)
#: Two roots within this relative distance are one.
_SAME_ROOT = 1e-5
#: A root is singular if its jacobian's singular values differ by more than this factor.
_SINGULAR = 1e-7
#: More singular roots than this on one face are points of a continuum.
_MOST_SINGULAR_ROOTS = 3


class _ScaledField:
    """The rates and the jacobian of the species present, at logarithms of scaled densities."""

    def __init__(self, model: Model) -> None:
        self._field, self.scales = NumericalField(model), log_scales(model)

    def linearise(self, u: Array, present: Mask) -> tuple[Array, Array]:
        rates, jacobian = self._field.linearise(np.where(present, u + self.scales, -np.inf))
        both = present[:, :, None] & present[:, None, :]
        return np.where(present, rates, 0), np.where(both, jacobian, 0)


@np.errstate(all="ignore")
def search(model: Model, faces: list[list[int]]) -> list[list[Array]]:
    """Return the roots found on each face. Singular ones, if many, are one continuum."""
    if not faces:
        return []
    count = min(_MOST_PER_FACE, _GUESSES // len(faces))
    present = np.repeat([np.isin(range(model.n), face) for face in faces], count, axis=0)
    rng, field = np.random.default_rng(0), _ScaledField(model)
    sizes = np.tile(np.linspace(-1, 1, count) * _GUESS_RANGE, len(faces))[:, None]
    guesses = sizes + rng.normal(size=present.shape) * rng.uniform(0, _GUESS_SCATTER, sizes.shape)
    u = _newton(field, guesses, present)
    is_root, jacobian = _are_roots(field, u, present, rng.uniform(*_NUDGES, model.n))
    found = []
    for face, rows in zip(faces, np.arange(len(u)).reshape(len(faces), count), strict=True):
        rows = rows[is_root[rows]]
        roots = np.exp(u[rows] + field.scales) * present[rows]
        found.append(_distinct(roots, jacobian[np.ix_(rows.tolist(), face, face)]))
    return found


def _newton(field: _ScaledField, guesses: Array, present: Mask) -> Array:
    u, moving = guesses * present, np.arange(len(guesses))
    for k in range(_STEPS):
        rates, jacobian = field.linearise(u[moving], present[moving])
        sizes = np.abs(jacobian).sum(axis=2, keepdims=True) + TINY
        rates, jacobian = rates[..., None] / sizes, np.nan_to_num(jacobian / sizes)
        normal = jacobian.swapaxes(1, 2) @ jacobian + _DAMPING * np.eye(u.shape[1])
        step = np.linalg.solve(normal, jacobian.swapaxes(1, 2) @ rates)[..., 0]
        longest = _LONGEST_STEP * _SHRINKING**k
        u[moving] -= step.clip(-longest, longest)
        inside = np.abs(u[moving]).max(axis=1) < _WIDEST + _MARGIN
        moving = moving[inside & (np.abs(step).max(axis=1) > _LAST_STEP)]
        if not len(moving):
            break
    return u


def _are_roots(field: _ScaledField, u: Array, present: Mask, nudge: Array) -> tuple[Mask, Array]:
    """Return which points are roots, and the jacobian at each.

    A rate that only fades towards a boundary has no root: its derivatives fade along with it, or it
    rounds to zero further on as well. One that is zero everywhere is another matter.
    """
    rates, jacobian = field.linearise(u, present)
    is_small = np.abs(rates) <= _ZERO_RATE * np.abs(jacobian).sum(axis=2)
    is_always_zero = field.linearise(np.tile(nudge, (len(u), 1)), present)[0] == 0
    crosses = np.all([field.linearise(u + k * nudge, present)[0] != 0 for k in (-1, 1)], axis=0)
    is_root = (is_small & (is_always_zero | crosses) & (np.abs(u) < _WIDEST)).all(axis=1)
    is_root &= ((np.exp(u + field.scales) > 0) | ~present).all(axis=1)  # or it is on another face
    # At a threshold of invasion, a species too rare to be felt has a rate that passes for 0.
    effects = (np.abs(jacobian) / (np.abs(jacobian).sum(axis=2, keepdims=True) + TINY)).max(axis=1)
    is_root &= ~((effects > 0) & (effects < _UNFELT)).any(axis=1)
    return is_root & np.isfinite(jacobian).all(axis=(1, 2)), jacobian


def _distinct(roots: Array, jacobians: Array) -> list[Array]:
    regular: list[Array] = []
    singular: list[Array] = []
    for root, matrix in zip(roots, jacobians, strict=True):
        # Each row is scaled, or a slow species would look like a direction of equilibria.
        rows = matrix / (np.abs(matrix).sum(axis=1, keepdims=True) + TINY)
        values = np.linalg.svd(rows, compute_uv=False)
        group = singular if values[-1] <= _SINGULAR * values[0] else regular
        if not group or not np.isclose(root, group, rtol=_SAME_ROOT, atol=0).all(axis=1).any():
            group.append(root)
    return regular + ([np.array(singular)] if len(singular) > _MOST_SINGULAR_ROOTS else singular)
