"""One ipywidgets control for one argument of a figure."""

import math
from typing import Any

import ipywidgets

from mutlib.errors import InputError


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
    if not low <= default <= high or low == high or (choices[2:] and low <= 0):
        raise InputError(f"the range {choices} for {name} must hold its default, {default!r}")
    # A redraw takes a good part of a second, so it waits until the slider is let go.
    common |= {"continuous_update": False, "readout_format": ".4g"}
    if choices[2:]:
        return ipywidgets.FloatLogSlider(
            min=math.log10(low), max=math.log10(high), step=0.01, **common
        )
    step = 10.0 ** math.floor(math.log10((high - low) / 100))
    return ipywidgets.FloatSlider(min=low, max=high, step=step, **common)
