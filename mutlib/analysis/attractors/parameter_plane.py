"""A plane of two parameters, divided into named regions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutlib import validation
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array


@dataclass(frozen=True, repr=False, eq=False)
class ParameterPlane(ShownAsTable):
    """A map that `plots.parameter_plane` draws, and on which an explorer lets the reader click.

    Parameters
    ----------
    axes : dict
        The name and the values of two parameters, across and then up. The values are evenly
        spaced, or evenly in their logarithms.
    regions : array_like of str
        The region of each grid point, with a row for each value of the second parameter.
    colours : dict
        The colour of each region, in the order of the legend.
    curves : dict, optional
        Named lines, each of shape (k, 2). A row of NaN breaks a line.
    points : dict, optional
        Named points.
    model : Model, optional
        That for which the map was computed. An explorer refuses to show it beside another.

    Examples
    --------
    >>> a, b = np.meshgrid([1, 2, 3], [1, 2, 3])
    >>> regions = np.where(a > b, "a wins", "b wins")
    >>> ParameterPlane({"a": a[0], "b": b[:, 0]}, regions, {"a wins": "red", "b wins": "blue"})
    region  share
    a wins  0.33
    b wins  0.67
    """

    # These take any array-like value, and `axes` and `regions` then hold arrays.
    axes: Mapping[str, Any]
    regions: Any
    colours: Mapping[str, str]
    curves: Mapping[str, Any] = field(default_factory=dict)
    points: Mapping[str, Any] = field(default_factory=dict)
    model: Model | None = None

    def __post_init__(self) -> None:
        axes = {name: validation.vector(name, v, sign="any") for name, v in self.axes.items()}
        regions = np.asarray(self.regions, dtype=str)
        shape = tuple(len(values) for values in axes.values())[::-1]
        if len(axes) != 2 or regions.shape != shape or min(shape) < 2:
            raise InputError(
                f"axes must be two parameters with two or more values, and regions must have "
                f"their shape, {shape}; got {regions.shape}"
            )
        for name in set(np.unique(regions).tolist()) - set(self.colours):
            raise validation.unknown("region, with no colour:", name, self.colours)
        object.__setattr__(self, "axes", axes)
        object.__setattr__(self, "regions", regions)
        for (name, values), log in zip(axes.items(), self.log, strict=True):
            if not _is_even(np.log(values) if log else values):
                raise InputError(f"{name} must rise evenly, as from np.linspace or np.geomspace")

    @property
    def log(self) -> list[bool]:
        """Whether each axis is logarithmic."""
        return [bool(values.min() > 0 and not _is_even(values)) for values in self.axes.values()]

    @property
    def numbers(self) -> NDArray[np.int_]:
        """The regions as positions in `colours`."""
        return np.sum([k * (self.regions == name) for k, name in enumerate(self.colours)], axis=0)

    def table(self) -> Table:
        shares = [(name, (self.regions == name).mean()) for name in self.colours]
        return Table(["region", "share"], shares, digits=2)


def _is_even(values: Array) -> bool:
    steps = np.diff(values)
    return bool(steps[0] > 0 and np.allclose(steps, steps[0], atol=0))
