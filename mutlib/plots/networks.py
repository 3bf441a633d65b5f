"""The links of a plant–pollinator network, and a density for each of its species."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.plots.style import BLUE, GREEN, INK, SKY
from mutlib.tables import printable

if TYPE_CHECKING:
    from mutlib.networks.network import Network

_MOST_NAMED_PLANTS, _MOST_NAMED_POLLINATORS = 25, 40
_LONGEST_NAME = 26


def network_matrix(ax: Axes, network: "Network", *, weighted: bool = False) -> None:
    """Draw a mark for each link, with the species that have most partners at the top left.

    A side's names are written if they fit. With `weighted`, heavier links are darker.
    """
    links = network.incidence(weighted=weighted)
    plants, pollinators = (np.argsort(-(links > 0).sum(axis), kind="stable") for axis in (1, 0))
    links = links[np.ix_(plants, pollinators)]
    rows, columns = links.nonzero()
    # Marks rather than an image, whose cells vanish once they are smaller than a pixel.
    side = float(np.clip(min(130 / len(plants), 300 / len(pollinators)), 1.3, 11))
    marks = ax.scatter(columns + 1, rows + 1, side**2, INK, marker="s", linewidths=0)
    marks.set_rasterized(len(rows) > 5000)
    if len(np.unique(weights := links[rows, columns])) > 1:
        shades = LinearSegmentedColormap.from_list("weight", [SKY, BLUE, INK])
        marks.set(array=weights, cmap=shades, norm=LogNorm())
        ax.figure.colorbar(marks, ax=ax, label="weight", format="%g", pad=0.02)
    _name_side(ax.yaxis, "plants", [network.plants[i] for i in plants], _MOST_NAMED_PLANTS)
    names = [network.pollinators[i] for i in pollinators]
    _name_side(ax.xaxis, "pollinators", names, _MOST_NAMED_POLLINATORS)
    if len(names) <= _MOST_NAMED_POLLINATORS:
        ax.tick_params(axis="x", labelrotation=90)
    down, across = (max(0.6, 0.01 * size) for size in links.shape)
    ax.set(xlim=(1 - across, len(pollinators) + across), ylim=(len(plants) + down, 1 - down))


def density_bars(
    ax: Axes, names: Sequence[str], densities: ArrayLike, *, colour: str = GREEN, most: int = 15
) -> None:
    """Draw a named bar for each of the `most` densest species, the densest at the top."""
    values = validation.vector("densities", densities, len(names), "non-negative")
    order = np.argsort(-values.astype(np.float32), kind="stable")  # ties keep the given order
    order = order[: validation.count("most", most)]
    ax.barh(range(len(order)), values[order], color=colour)
    _write_names(ax.yaxis, range(len(order)), [names[i] for i in order])
    ax.set(xlabel="density", ylim=(len(order) - 0.4, -0.6))


def _name_side(axis: Axis, side: str, names: Sequence[str], most: int) -> None:
    if len(names) <= most:
        _write_names(axis, range(1, len(names) + 1), names)
        axis.set_label_text(side)
    else:
        axis.set_major_locator(MaxNLocator(6, integer=True))
        axis.set_label_text(f"{len(names)} {side}, ranked by partners")


def _write_names(axis: Axis, places: range, names: Sequence[str]) -> None:
    labels = [printable(name, _LONGEST_NAME) for name in names]
    axis.set_ticks(places, labels, parse_math=False, usetex=False, fontsize=7.5)
