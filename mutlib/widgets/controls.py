"""One ipywidgets control for one argument of a figure."""

import math
from numbers import Real
from typing import Any

import ipywidgets

from mutlib.errors import InputError


def require_positive_start(name: str, low: Any) -> None:
    """Raise `InputError` if a logarithmic slider is to start where there is no logarithm."""
    if isinstance(low, Real) and low <= 0:
        raise InputError(
            f"the slider for {name} is logarithmic, and so cannot start at {low}; "
            "start it at a small positive number, or leave out 'log'"
        )


def control(name: str, default: Any, choices: Any) -> ipywidgets.ValueWidget:
    """Return a slider for ``(low, high)`` or ``(low, high, "log")``, or a menu for a list."""
    common = {
        "value": default,
        "description": name,
        "style": {"description_width": "7em"},
        "layout": {"width": "24em", "max_width": "95%"},
    }
    if isinstance(choices, list):
        if default not in choices:
            raise InputError(f"the choices for {name} must hold its default, {default!r}")
        return ipywidgets.Dropdown(options=choices, **common)
    if not isinstance(choices, tuple) or len(choices) < 2 or choices[2:] not in ((), ("log",)):
        raise InputError(
            f"the control for {name} must be (low, high), (low, high, 'log') or a list; "
            f"got {choices!r}"
        )
    low, high = choices[:2]
    if choices[2:]:
        require_positive_start(name, low)
    if not low < high:
        raise InputError(f"the range {choices} for {name} must go from low to high")
    if not low <= default <= high:
        raise InputError(f"the range {choices} for {name} must hold its default, {default!r}")
    # A redraw takes a good part of a second, so it waits until the slider is let go.
    common |= {"continuous_update": False, "readout_format": ".4g"}
    if choices[2:]:
        return ipywidgets.FloatLogSlider(
            min=math.log10(low), max=math.log10(high), step=0.01, **common
        )
    step = 10.0 ** math.floor(math.log10((high - low) / 100))
    return ipywidgets.FloatSlider(min=low, max=high, step=step, **common)
