"""Equilibria by Newton's method, from many guesses on many faces at once."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from mutlib import complex_step
from mutlib.model import Model
from mutlib.validation import Array

_GUESSES = 2048  # shared among the faces
_MOST_PER_FACE = 128
_STEPS = 70
_WIDEST = np.log(1e9)


def search(model: Model, faces: list[list[int]]) -> list[list[Array]]:
    """Return the roots found on each face. Singular ones, if many, are one continuum."""
    if not faces:
        return []
    count = min(_MOST_PER_FACE, _GUESSES // len(faces))
    present = np.repeat([np.isin(range(model.n), face) for face in faces], count, axis=0)
    rng = np.random.default_rng(0)
    # Each guess has an overall size, about which the species scatter more or less widely.
    sizes = np.tile(np.linspace(-1, 1, count) * np.log(1e4), len(faces))[:, None]
    guesses = sizes + rng.normal(size=present.shape) * rng.uniform(0, 3, sizes.shape)
    with np.errstate(all="ignore"):
        u = _newton(model, guesses, present)
        rates, slopes = _rates(model, u, present), _slopes(model, u, present)
        # A rate that only fades towards a boundary has no root: its slope fades along with it,
        # or it rounds to zero nearby as well. One that is zero everywhere is another matter.
        nudge = rng.normal(size=model.n)
        flat = _rates(model, 0 * sizes + nudge, present) == 0
        crosses = _rates(model, u + 1e-3 * nudge, present) != 0
        small = np.abs(rates) <= 1e-10 * np.abs(slopes).sum(axis=2)
        solved = (small & (flat | crosses) & (np.abs(u) < _WIDEST)).all(axis=1)
    solved &= np.isfinite(slopes).all(axis=(1, 2))
    groups = np.arange(len(u)).reshape(len(faces), count)
    return [
        _distinct(np.exp(u[rows]) * present[rows], slopes[np.ix_(rows, face, face)])
        for face, group in zip(faces, groups, strict=True)
        for rows in [group[solved[group]]]
    ]


def _rates(model: Model, u: NDArray, present: NDArray[np.bool_]) -> NDArray:
    """Return the rates of the species present, at rows of log-densities."""
    return np.where(present, model.rates((np.exp(u) * present).T).T, 0)


def _slopes(model: Model, u: Array, present: NDArray[np.bool_]) -> Array:
    rates = partial(_rates, model, present=present)
    columns = [complex_step.slope(rates, u, e) for e in np.eye(model.n)]
    return np.stack(columns, axis=2) * present[:, None, :]


def _newton(model: Model, guesses: Array, present: NDArray[np.bool_]) -> Array:
    u, moving = guesses * present, np.arange(len(guesses))
    for k in range(_STEPS):
        slopes = _slopes(model, u[moving], present[moving])
        scale = np.abs(slopes).sum(axis=2, keepdims=True) + 1e-300
        rates = _rates(model, u[moving], present[moving])[..., None] / scale
        slopes = np.nan_to_num(slopes / scale)
        # A trace of damping makes this work on a continuum, and for absent species.
        normal = slopes.swapaxes(1, 2) @ slopes + 1e-14 * np.eye(model.n)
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
        sizes = np.linalg.svd(matrix, compute_uv=False)
        group = singular if sizes[-1] <= 1e-7 * sizes[0] else regular
        if not group or not np.isclose(root, group, rtol=1e-5, atol=0).all(axis=1).any():
            group.append(root)
    return regular + ([np.array(singular)] if len(singular) > 3 else singular)
