"""A plane of two parameters, named by what becomes of some starts at each point."""

import reprlib
import warnings
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.attractors.fate import fates
from mutlib.analysis.attractors.outcome_legend import UNDECIDED, colours, region_name
from mutlib.analysis.attractors.parameter_plane import ParameterPlane
from mutlib.errors import IncompleteWarning, InputError
from mutlib.model import Model, require_model
from mutlib.names import known, respelled
from mutlib.validation import Array

_MOST_ORBITS = 4_000_000  # their fates take more than a gigabyte, and up to an hour


def outcome_map(
    model: Model,
    axes: Mapping[str, ArrayLike],
    starts: ArrayLike,
    *,
    care: int = 1,
    progress: bool = True,
) -> ParameterPlane:
    """Name each point of a plane of two parameters by the outcomes that the starts reach there.

    An outcome says which species persist, and whether they come to rest or oscillate, as `fates`
    finds. Where the starts differ, their outcomes are joined by "or". A point is "undecided", or
    "undecided for some starts", if `fates` cannot tell. An attractor that no start reaches is
    missed. Draw the map with `plots.parameter_plane`, or click it in ``explore(diagram=...)``.

    Parameters
    ----------
    model : Model
        Of at most 12 species. It gives the values of the other parameters.
    axes : dict
        The name and the values of two parameters, across and then up. The values rise evenly, as
        from ``np.linspace`` or ``np.geomspace``.
    starts : array_like, shape (n,) or (m, n)
        One start or several, the same at every point.
    care : int
        As for `fates`. A larger one may decide more points.
    progress : bool
        Whether to show a bar once the work has taken three seconds.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> axes = {"alpha": [0.5, 2], "beta": [0.6, 3]}
    >>> outcome_map(Competition(1, 1, 1), axes, [(1, 0.01), (0.01, 1)])
    region                                             share
    x alone at equilibrium                             0.25
    y alone at equilibrium                             0.25
    x and y at equilibrium                             0.25
    x alone at equilibrium, or y alone at equilibrium  0.25
    """
    require_model(model)
    values, states = _checked_axes(model, axes), _checked_starts(model, starts)
    across, up = values.values()
    shape, m = (len(up), len(across)), len(states)
    if (orbits := shape[0] * shape[1] * m) > _MOST_ORBITS:
        raise InputError(
            f"the map would take {orbits:,} orbits, and the limit is {_MOST_ORBITS:,}; "
            "give fewer values or fewer starts"
        )
    ParameterPlane(values, np.full(shape, UNDECIDED), {UNDECIDED: ""})  # refuses uneven axes now
    grids = (np.repeat(grid, m) for grid in np.meshgrid(across, up))
    found = fates(
        model,
        np.tile(states, (orbits // m, 1)),
        parameters=dict(zip(values, grids, strict=True)),
        care=care,
        progress=progress,
    )
    names = [region_name(found[k : k + m], model.species) for k in range(0, orbits, m)]
    legend = colours(set(names), model.species)
    return ParameterPlane(values, np.reshape(names, shape), legend, model=model)


def _checked_axes(model: Model, axes: object) -> dict[str, Array]:
    if not isinstance(axes, Mapping) or len(axes) != 2:
        raise InputError(
            "axes must give the values of two parameters, like {'a': values, 'b': values}; "
            f"got {reprlib.repr(axes)}"
        )
    parameters = model.parameters
    checked = {
        known("parameter", name, parameters): validation.vector(name, values, sign="any")
        for name, values in respelled(axes, parameters).items()
    }
    if pairs := [name for name, given in axes.items() if type(given) is tuple and len(given) == 2]:
        message = (
            f"{pairs[0]} takes just the two values given. For the range between them, pass "
            "np.linspace(low, high, 50); for two values and no warning, a list"
        )
        warnings.warn(message, IncompleteWarning, stacklevel=3)
    for name, values in checked.items():
        if len(values) < 2:
            raise InputError(f"{name} must have two or more values; got only {values[0]:g}")
    return checked


def _checked_starts(model: Model, starts: ArrayLike) -> Array:
    given = validation.floats("starts", starts, "non-negative")
    states = np.atleast_2d(given)
    if states.ndim != 2 or states.shape[1] != model.n or not len(states):
        raise InputError(
            f"starts must be one start of {model.n} densities, or a list of such starts; "
            f"got shape {given.shape}"
        )
    return states
