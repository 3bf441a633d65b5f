"""Figures of lettered panels, with one legend clear of the data."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from mutlib.plots.export import on_screen

#: The width of the book's text column, in inches.
WIDTH = 7.6


def panels(
    titles: str | Sequence[str] = "",
    *,
    columns: int | None = None,
    height: float | None = None,
    width: float = WIDTH,
    letters: Sequence[str] = ascii_lowercase,
    **axes: Any,
) -> tuple[Figure, Any]:
    """Return a figure and its Axes: one for a string, else a list with a panel per title.

    Parameters
    ----------
    columns : int, optional
        By default two, or three where the panels fill rows of three.
    height : float, optional
        Of one row, in inches.
    letters : sequence of str
        What each panel is called; ``""`` leaves them unlettered.
    **axes
        Passed to every Axes, such as ``xlabel="time"`` or ``projection="3d"``.
    """
    if isinstance(titles, str):
        figure = _blank(min(width, 6.2), height or 4.2)
        ax = figure.add_subplot(**axes)
        add_to_title(ax, titles)
        return figure, ax
    columns = columns or (3 if len(titles) % 3 == 0 else min(2, len(titles)))
    rows = -(-len(titles) // columns)
    height = height or min(3.0, 0.98 * width / columns)
    figure = _blank(width, rows * height + 0.4)
    for i, title in enumerate(titles):
        ax = figure.add_subplot(rows, columns, i + 1, **axes)
        add_to_title(ax, rf"$\bf({letters[i]})$ {title}" if letters else title)
    return figure, figure.axes


def _blank(width: float, height: float) -> Figure:
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)  # see `on_screen`
    return figure


def add_to_title(ax: Any, text: str) -> None:
    """Add words, such as a computed outcome, to the end of a panel's title."""
    ax.set_title(f"{ax.get_title(loc='left')} {text}".strip(), loc="left")


def legend(figure: Figure, *, columns: int = 4) -> Figure:
    """Put each label of the figure once in a legend below the panels, and return the figure.

    The legend has fewer `columns` if they do not fit.
    """
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        for handle, text in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(text, handle)
    for count in range(columns, 0, -1):
        box = figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=count, handlelength=2.6
        )
        with on_screen(figure):
            if count == 1 or box.get_window_extent().width < 0.98 * figure.bbox.width:
                break
        box.remove()
    return figure
