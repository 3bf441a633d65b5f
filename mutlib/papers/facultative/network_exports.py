"""The contents of the files that ``mutlib network`` writes."""

import csv
import io
import warnings

import numpy as np

from mutlib.networks.network import Network
from mutlib.tables import spreadsheet_text
from mutlib.validation import Array


def densities_csv(network: Network, densities: Array) -> bytes:
    """Return a row for each species, with its side, its number of partners and its density."""
    sides = ["plant"] * len(network.plants) + ["pollinator"] * len(network.pollinators)
    partners = np.concatenate([np.count_nonzero(network.weights, axis=axis) for axis in (1, 0)])
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["species", "side", "partners", "density"])
    names = map(spreadsheet_text, network.species)
    writer.writerows(zip(names, sides, partners.tolist(), densities.tolist(), strict=True))
    return text.getvalue().encode()


def picture(
    network: Network, densities: Array | None, strength: float, weighted: bool, kind: str
) -> tuple[bytes, bool]:
    """Return a plot of links and equilibrium, and whether its font lacks letters of the names."""
    from matplotlib import rc_context  # slow to import
    from matplotlib.figure import Figure

    from mutlib import plots

    content = io.BytesIO()
    with rc_context(plots.STYLE), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = Figure(figsize=(8, 5.5 if densities is None else 8.6), layout="constrained")
        if densities is None:
            ax = figure.add_subplot(title=f"No equilibrium at strength {strength:.4g}")
        else:
            grid = figure.add_gridspec(2, height_ratios=[5.5, 3.1])
            top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
            ax = top.add_subplot(title=f"{network.links} links")
            bottom.suptitle(f"Equilibrium at strength {strength:.4g}; alone, each would be at 1")
            most = 15
            for panel, side, names, values, colour in zip(
                bottom.subplots(1, 2),
                ["plants", "pollinators"],
                [network.plants, network.pollinators],
                np.split(densities, [len(network.plants)]),
                [plots.GREEN, plots.BLUE],
                strict=True,
            ):
                plots.density_bars(panel, names, values, colour=colour, most=most)
                panel.set_title(f"top {most} of {len(names)} {side}" if len(names) > most else side)
        plots.network_matrix(ax, network, weighted=weighted)
        figure.savefig(content, format=kind.lower(), dpi=200)
    return content.getvalue(), any("missing from font" in str(w.message) for w in caught)
