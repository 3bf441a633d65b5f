"""The picture that stands in for an explorer in print, or without JavaScript."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mutlib import plots
from mutlib.analysis.attractors.parameter_plane import ParameterPlane
from mutlib.analysis.planes.portraits import portrait
from mutlib.widgets.configuration import Preset, orbit_so_far


def draw_still(
    shown: Preset, colours: Sequence[str], compare: bool, diagram: ParameterPlane | None
) -> Figure:
    """Draw the time series, beside the parameter plane or else the phase plane if there is one."""
    model, t_end = shown.model, shown.t_end or 1
    orbit = orbit_so_far(model, shown.start, t_end)
    # A map's legend takes a line for every few regions and curves.
    height = 2.7 + (0.07 * (len(diagram.colours) + len(diagram.curves)) if diagram else 0)
    figure, axes = plots.panels(
        [""] * (1 + (bool(diagram) or model.n == 2)), height=height, letters=""
    )
    if diagram:
        plots.parameter_plane(axes[0], diagram)
        axes[0].plot(*(model.parameters[name] for name in diagram.axes), "+k", markersize=12)
    elif model.n == 2:
        view = replace(portrait(model, shown.bounds), orbits=[orbit])
        plots.phase_plane(axes[0], view, colours=colours)
    for i, name in enumerate(model.species):
        # As in the live explorer, dashes or width keep a species in view where it equals another.
        look: dict[str, Any] = {"color": colours[i]}
        if compare and i == model.n - 2:
            look |= {"lw": 3.4, "alpha": 0.65, "zorder": 1.9}
        dashes = "--" if i % 3 == 1 and not compare else "-"
        plots.time_series(axes[-1], orbit, species=[name], ls=dashes, **look)
        if compare and i >= model.n - 2:
            start = shown.start * (np.arange(model.n) != 2 * model.n - 3 - i)
            alone = orbit_so_far(model, start, t_end)
            plots.time_series(axes[-1], alone, species=[name], note="alone", ls="--", **look)
    if shown.log and orbit.x.any():
        low, high = orbit.x[orbit.x > 0].min(), orbit.x.max()
        # Over a shorter range, Matplotlib labels the ticks like 6×10⁰.
        axes[-1].set(yscale="log", ylim=(np.clip(low / 2, high / 1e20, high / 100), None))
    else:
        axes[-1].update_datalim([(0, 0)])
        axes[-1].autoscale_view()
    return plots.legend(figure, columns=4 if model.n == 2 else 6)
