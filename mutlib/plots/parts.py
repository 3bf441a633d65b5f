"""The panels of a figure, and what its marks are called."""

import re
from collections.abc import Iterator
from typing import Any

from matplotlib.figure import Figure

#: The gid of a mark that guides the eye and holds no data, such as the dot at an orbit's start.
DECORATION = "decoration"


def panels_of(figure: Figure) -> Iterator[tuple[int, str, Any]]:
    """Yield each Axes with the number of its panel, and "" or the name of the inset that it is."""
    for number, ax in enumerate(figure.axes, start=1):
        yield number, "", ax
        for count, inset in enumerate(ax.child_axes, start=1):
            yield number, " inset" if count == 1 else f" inset {count}", inset


def letter_of(ax: Any) -> str | None:
    """Return the letter that `panels` put before a title, if there is one."""
    found = re.match(r"\$\\bf\((\w+)\)\$", ax.get_title(loc="left"))
    return found and found[1]


def legend_label(artist: Any) -> str:
    """Return a mark's entry in a legend, or "". Matplotlib leaves out those that start with _."""
    text = str(artist.get_label() or "")
    return "" if text.startswith("_") else text
