"""Equilibria by Newton's method, from many guesses on many faces at once."""

from collections.abc import Callable

import numpy as np

from mutlib.analysis.core.log_growth import NumericalField
from mutlib.analysis.equilibria.scales import log_scales
from mutlib.model import Model
from mutlib.validation import Array, Mask

_GUESSES = 2048  # shared among the faces
_MOST_PER_FACE = 128
_STEPS = 70
_WIDEST = np.log(1e15)  # how far from its natural scale a density is sought


def search(model: Model, faces: list[list[int]]) -> list[list[Array]]:
    """Return the roots found on each face. Singular ones, if many, are one continuum."""
    if not faces:
        return []
    count = min(_MOST_PER_FACE, _GUESSES // len(faces))
    present = np.repeat([np.isin(range(model.n), face) for face in faces], count, axis=0)
    rng, growth, scales = np.random.default_rng(0), NumericalField(model), log_scales(model)

    def linearise(u: Array, present: Mask) -> tuple[Array, Array]:
        """Return the rates and slopes of the species present, at logarithms of scaled densities."""
        rates, slopes = growth.linearise_logs(np.where(present, u + scales, -np.inf))
        both = present[:, :, None] & present[:, None, :]
        return np.where(present, rates, 0), np.where(both, slopes, 0)

    # Each guess has an overall size, about which the species scatter more or less widely.
    sizes = np.tile(np.linspace(-1, 1, count) * np.log(1e4), len(faces))[:, None]
    guesses = sizes + rng.normal(size=present.shape) * rng.uniform(0, 3, sizes.shape)
    with np.errstate(all="ignore"):
        u = _newton(linearise, guesses, present)
        rates, slopes = linearise(u, present)
        # A rate that only fades towards a boundary has no root: its slope fades along with it,
        # or it rounds to zero further on as well. One that is zero everywhere is another matter.
        nudge = rng.uniform(0.2, 0.6, model.n)
        flat = linearise(0 * sizes + nudge, present)[0] == 0
        crosses = np.all([linearise(u + k * nudge, present)[0] != 0 for k in (-1, 1)], axis=0)
        small = np.abs(rates) <= 1e-10 * np.abs(slopes).sum(axis=2)
        solved = (small & (flat | crosses) & (np.abs(u) < _WIDEST)).all(axis=1)
    solved &= np.isfinite(slopes).all(axis=(1, 2))
    groups = np.arange(len(u)).reshape(len(faces), count)
    return [
        _distinct(np.exp(u[rows] + scales) * present[rows], slopes[np.ix_(rows, face, face)])
        for face, group in zip(faces, groups, strict=True)
        for rows in [group[solved[group]]]
    ]


def _newton(linearise: Callable[..., tuple[Array, Array]], guesses: Array, present: Mask) -> Array:
    u, moving = guesses * present, np.arange(len(guesses))
    for k in range(_STEPS):
        rates, slopes = linearise(u[moving], present[moving])
        scale = np.abs(slopes).sum(axis=2, keepdims=True) + 1e-300
        rates = rates[..., None] / scale
        slopes = np.nan_to_num(slopes / scale)
        # A trace of damping makes this work on a continuum, and for absent species.
        normal = slopes.swapaxes(1, 2) @ slopes + 1e-14 * np.eye(u.shape[1])
        step = np.linalg.solve(normal, slopes.swapaxes(1, 2) @ rates)[..., 0]
        longest = 2 * 0.96**k  # it shrinks, so that the steps cannot cycle
        u[moving] -= step.clip(-longest, longest)
        inside = np.abs(u[moving]).max(axis=1) < _WIDEST + 5
        moving = moving[inside & (np.abs(step).max(axis=1) > 1e-14)]
        if not len(moving):
            break
    return u


def _distinct(roots: Array, slopes: Array) -> list[Array]:
    regular: list[Array] = []
    singular: list[Array] = []
    for root, matrix in zip(roots, slopes, strict=True):
        # Each row is scaled, or a slow species would look like a direction of equilibria.
        rows = matrix / (np.abs(matrix).sum(axis=1, keepdims=True) + 1e-300)
        sizes = np.linalg.svd(rows, compute_uv=False)
        group = singular if sizes[-1] <= 1e-7 * sizes[0] else regular
        if not group or not np.isclose(root, group, rtol=1e-5, atol=0).all(axis=1).any():
            group.append(root)
    return regular + ([np.array(singular)] if len(singular) > 3 else singular)
