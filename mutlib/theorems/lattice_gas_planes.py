"""Phase planes of the lattice gas, in the colours of the paper's figures."""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from mutlib import plots
from mutlib.analysis.equilibrium import Equilibria
from mutlib.analysis.portraits import Portrait, portrait
from mutlib.models import LatticeGas

_STARTS = (0.1, 0.03), (0.15, 0.9), (0.9, 0.6)  # as fractions of the window


def planes(
    cases: Mapping[str, LatticeGas],
    *,
    top: float,
    starts: Sequence[ArrayLike] | None = None,
    t_end: float = 200,
) -> Figure:
    """Return a figure with one titled phase plane for each model, from 0 to `top`."""
    origins = [(top * a, top * b) for a, b in _STARTS] if starts is None else starts
    figure, axes = plots.panels(list(cases), columns=2 if len(cases) in (2, 4) else 3, letters="")
    for ax, model in zip(axes, cases.values(), strict=True):
        plots.phase_plane(
            ax,
            _merged(portrait(model, [(0, top), (0, top)], starts=origins, t_end=t_end)),
            colours=[plots.RED, plots.GREEN],
            names=["$L_1$: species 1 at rest", "$L_2$: species 2 at rest"],
        )
    return plots.legend(figure)


def _merged(view: Portrait) -> Portrait:
    """Show P- and P+ as one saddle-node if they are apart only because a fold was rounded."""
    pair = view.equilibria.positive
    if len(pair) != 2 or not np.allclose(pair[0].x, pair[1].x, rtol=1e-5, atol=0):
        return view
    fold = dataclasses.replace(pair[0], eigenvalues=np.array([pair[0].eigenvalues[0], 0]))
    on_axes = [point for point in view.equilibria if not point.is_positive]
    return dataclasses.replace(view, equilibria=Equilibria([*on_axes, fold]))
