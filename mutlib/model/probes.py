"""A few fixed states at which a model's `growth` is compared with what is derived from it."""

from functools import cache
from typing import Any

import numpy as np

from mutlib.errors import InputError
from mutlib.validation import Array

#: The sizes of the densities, since a model's units are unknown.
_SCALES = (0.3, 2.0, 1e-3, 1e2, 1e5)


@cache
def states(n: int) -> Array:
    """Return positive states as the columns of a read-only array. No two densities are alike."""
    points = np.random.default_rng(0).uniform(0.5, 1.5, (n, len(_SCALES))) * _SCALES
    points.flags.writeable = False
    return points


def author(model: Any) -> str:
    """Return the name of the class that wrote a model's `growth`; for a face, that of the whole."""
    return author(origin) if (origin := model._origin()) else type(model).__name__


def at_one_state(model: Any, x: Any) -> Any:
    """Return `growth` at one state, or raise `InputError` unless it is one rate per species."""
    rates = model.growth(x.copy())
    try:
        shape: Any = np.shape(rates)
    except ValueError:
        shape = "ragged"
    if shape != x.shape:
        raise InputError(
            f"{author(model)} must return one rate for each of its {len(x)} species, as a "
            f"list or an array; for x of shape {x.shape}, the result's shape is {shape}"
        )
    return rates


@np.errstate(all="ignore")
def rates(model: Any, points: Array) -> Array:
    """Return `growth` at each column of `points`, one at a time. Where it has no value, NaN."""
    found, failures = np.full(points.shape, np.nan), 0
    for k, x in enumerate(points.T):
        try:
            found[:, k] = np.real(at_one_state(model, x))
        except InputError:
            raise
        except ArithmeticError:  # `math` raises where NumPy gives infinity
            continue
        except Exception:
            # A state may lie outside what the author had in mind, but to fail at all is a mistake.
            if (failures := failures + 1) == points.shape[1]:
                raise
    return found
