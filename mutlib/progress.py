"""Showing how far long work has come: a bar for a person, a few plain lines for a log."""

import sys
from typing import Any

from tqdm import tqdm


class _Lines(tqdm):
    """Writes a line for each tenth of the work, since a file keeps every redrawing of a bar."""

    _tenths = -1

    def display(self, msg: str | None = None, pos: int | None = None) -> bool:
        tenths = 10 * self.n // self.total if self.total else 0
        if tenths > self._tenths:
            self._tenths = tenths
            print(self, file=self.fp, flush=True)
        return False  # there is nothing to wipe out


def meter(
    task: str = "", total: int | None = None, unit: str = "", delay: float = 0, show: bool = True
) -> tqdm:
    """Return a meter of `total` units, or without a total a clock, to be used in a `with`.

    It appears after `delay` seconds. Call its `update` often, with 0 if need be, to keep it moving.
    """
    options: dict[str, Any] = {
        "desc": task,
        "total": total,
        "unit": unit,
        "unit_scale": (total or 0) >= 1000,
        "delay": delay,
        "miniters": 0,
        "smoothing": 0,  # units differ in cost, and their mean foretells the end best
        "disable": not show or sys.stderr is None,
        "bar_format": None if total else "{desc} [{elapsed}]",
    }
    # A notebook is no terminal, but it does redraw a line.
    if options["disable"] or sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__:
        return tqdm(**options)
    if total:
        options["bar_format"] = "{percentage:3.0f}% {desc}{n_fmt}/{total_fmt} [{elapsed}]"
        options["desc"] = task and f"{task}: "
    return _Lines(**options, leave=False)
