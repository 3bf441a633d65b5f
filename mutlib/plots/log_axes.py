"""Keeps what was computed on an even grid true to axes that turn out to be logarithmic."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from mutlib.validation import Array

#: Takes the limits of the axes, shape (2, 2), and whether each is logarithmic.
Redo = Callable[[Array, list[bool]], None]


def when_logarithmic(ax: Axes, redo: Redo) -> None:
    """Call `redo` if an axis is logarithmic: now, and before any drawing that finds a new view."""
    watcher = _Watcher(redo)
    ax.add_artist(watcher)
    watcher.look()


class _Watcher(Artist):
    """Matplotlib announces no change of scale, so this invisible artist looks for one."""

    zorder = -np.inf

    def __init__(self, redo: Redo) -> None:
        super().__init__()
        self._redo = redo
        self._seen: Any = None
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        self.look()

    def look(self) -> None:
        ax: Any = self.axes
        log = [ax.get_xscale() == "log", ax.get_yscale() == "log"]
        limits = np.sort([ax.get_xlim(), ax.get_ylim()])
        if (any(log) or self._seen) and self._seen != (log, limits.tolist()):
            self._seen = log, limits.tolist()
            self._redo(limits, log)
