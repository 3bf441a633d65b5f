"""Functions that draw results onto the Axes that they are given. They compute nothing."""

from mutlib.plots.branches import bifurcation_curve, bifurcation_diagram
from mutlib.plots.export import save_figure
from mutlib.plots.layout import add_to_title, legend, panels
from mutlib.plots.networks import density_bars, network_matrix
from mutlib.plots.plane import arrows, mark_equilibria, nullclines, orbit_path, phase_plane
from mutlib.plots.regions import parameter_plane
from mutlib.plots.series import time_series
from mutlib.plots.space import frame_3d, surface
from mutlib.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    STYLE,
    YELLOW,
    label,
    species_colour,
    tint,
)

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "STYLE",
    "YELLOW",
    "add_to_title",
    "arrows",
    "bifurcation_curve",
    "bifurcation_diagram",
    "density_bars",
    "frame_3d",
    "label",
    "legend",
    "mark_equilibria",
    "network_matrix",
    "nullclines",
    "orbit_path",
    "panels",
    "parameter_plane",
    "phase_plane",
    "save_figure",
    "species_colour",
    "surface",
    "time_series",
    "tint",
]
