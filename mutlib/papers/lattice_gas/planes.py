"""Phase planes of the lattice gas, and the colours and marks that its pictures share."""

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from mutlib import plots
from mutlib.analysis.equilibria.equilibrium import Equilibria
from mutlib.analysis.planes.portraits import Portrait, portrait
from mutlib.papers.lattice_gas import LatticeGas

#: Species 1 and 2, as the paper's captions colour their isoclines.
COLOURS = plots.RED, plots.GREEN
#: Regions of a map: the species coexist from any start, from some starts, or from none.
ALWAYS, SOMETIMES, NEVER = plots.BLUE, plots.YELLOW, plots.GREY

_STARTS = (0.1, 0.03), (0.15, 0.9), (0.9, 0.6)  # as fractions of the window


def planes(
    cases: Mapping[str, LatticeGas],
    *,
    top: float,
    starts: Sequence[ArrayLike] | None = None,
    t_end: float = 200,
) -> Figure:
    """Return a figure with one titled phase plane for each model, in the `window` of `top`."""
    bounds = window(top, cases.values())
    top = bounds[0][1]
    origins = [(top * a, top * b) for a, b in _STARTS] if starts is None else starts
    columns, height = (2, 3.0) if len(cases) in (2, 4) else (3, 2.75)
    figure, axes = plots.panels(list(cases), columns=columns, height=height, letters="")
    for ax, model in zip(axes, cases.values(), strict=True):
        plots.phase_plane(
            ax,
            _merged(portrait(model, bounds, starts=origins, t_end=t_end)),
            colours=COLOURS,
            names=["$L_1$: species 1 at rest", "$L_2$: species 2 at rest"],
        )
        ax.locator_params(nbins=5)
    return plots.legend(figure)


def window(top: float, models: Iterable[LatticeGas]) -> list[tuple[float, float]]:
    """Return a square from 0 to `top`, or a larger one if that would hide an equilibrium."""
    most = max(max(m.alone(1), m.alone(2), *m.positive_crossings().flat) for m in models)
    return [(0, top if most < top else round(1.15 * float(most), 2))] * 2


def on_fold(model: LatticeGas) -> LatticeGas | None:
    """Return the model with e2 rounded up from its fold, or None if it has none."""
    if model.m2 <= model.r2 or model.fold_point(2) is None:
        return None
    return model.replace(e2=model.least_help(2) * (1 + 1e-13))


def on_threshold(model: LatticeGas) -> LatticeGas | None:
    """Return the model in which a rare species 2 breaks even at P1, or None if no e2 does that."""
    if not model.alone(1) or not 0 <= (e2 := model.invasion_threshold(2)) < math.inf:
        return None
    return model.replace(e2=float(f"{e2:.14g}"))  # a round threshold is then met exactly


def guest_marks(model: LatticeGas) -> dict[str, float]:
    """Return the slider marks for e2: where species 2 can first hold on, if sooner, and invade."""
    marks = {"fold": model.least_help(2)} if on_fold(model) else {}
    return marks | ({"invasion": model.invasion_threshold(2)} if model.alone(1) else {})


def _merged(view: Portrait) -> Portrait:
    """Show P- and P+ as one saddle-node if they are apart only because a fold was rounded."""
    pair = view.equilibria.positive
    if len(pair) != 2 or not np.allclose(pair[0].x, pair[1].x, rtol=1e-5, atol=0):
        return view
    fold = dataclasses.replace(pair[0], eigenvalues=np.array([pair[0].eigenvalues[0], 0]))
    on_axes = [point for point in view.equilibria if not point.is_positive]
    return dataclasses.replace(view, equilibria=Equilibria([*on_axes, fold]))
