"""Small tables that show as HTML in a notebook and as stable plain text elsewhere."""

import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np

DIGITS = 6


def show_value(value: Any, digits: int = DIGITS) -> str:
    """Return a value as text, with numbers rounded so that last-digit noise does not show."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        # Rounding twice keeps a tie such as 0.1234565 from falling either way with the noise.
        return f"{float(f'{value:.{digits + 3}g}') + 0.0:.{digits}g}"
    if isinstance(value, complex):
        real = show_value(value.real, digits)
        if value.imag == 0:
            return real
        return f"{real} {'+' if value.imag > 0 else '-'} {show_value(abs(value.imag), digits)}i"
    if isinstance(value, list | tuple):
        return "(" + ", ".join(show_value(entry, digits) for entry in value) + ")"
    return "none" if value is None else str(value)


def spreadsheet_text(text: str) -> str:
    """Return text for a cell of a CSV file, marked if a spreadsheet would run it as a formula."""
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + printable(text)


def printable(text: str, longest: int | None = None) -> str:
    r"""Return text with its control characters spelt out, cut to a length if one is given.

    Examples
    --------
    >>> print(printable("Apis\x1b[2J"), printable("Bombus terrestris", 10))
    Apis\x1b[2J Bombus ...
    """
    shown = "".join(
        c if c.isprintable() or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text
    )
    return shown if longest is None or len(shown) <= longest else shown[: longest - 3] + "..."


class Table:
    """Rows of values under a header, with numbers rounded to `digits` significant digits.

    Any `notes` follow the rows, each as a paragraph of its own.

    Examples
    --------
    >>> Table(["species", "density"], [("plant", 2 / 3)], digits=3)
    species  density
    plant    0.667
    """

    def __init__(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[Any]],
        *,
        digits: int = DIGITS,
        notes: Iterable[object] = (),
    ) -> None:
        self.header, self.notes = list(header), list(map(str, notes))
        self.rows = [[show_value(value, digits) for value in row] for row in rows]

    def __repr__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        rows = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
        return "\n".join([*rows, *self.notes])

    def _html_row(self, index: int) -> str:
        return "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in self.rows[index]) + "</tr>"

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(cell)}</th>" for cell in self.header)
        body = "".join(self._html_row(i) for i in range(len(self.rows)))
        body += "".join(
            f'<tr><td colspan="{len(self.header)}" style="text-align: left; white-space: normal">'
            f"<em>{escape(note)}</em></td></tr>"
            for note in self.notes
        )
        # The two "ignore" classes keep MathJax from reading a $ in a name as a formula.
        return (
            '<table class="mutlib-table tex2jax_ignore mathjax_ignore">'
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        )


class ShownAsTable:
    """Base of results that present themselves through `table`."""

    def table(self) -> Table:
        """Return the result as a table."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
