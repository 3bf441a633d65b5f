"""The rows of a file as text, with their places, and the limits on how many there may be."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from mutlib.errors import InputError

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 10_000_000
MAX_ROWS = 500_000

MISSING = frozenset({"na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "."})

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))


class Row(NamedTuple):
    """A row that is not empty, and its number as a spreadsheet would show it."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """How many cells are not blank."""
        return len(self.cells) - self.cells.count("")


def tidy(text: str) -> str:
    """Remove what tells two cells apart without showing on the screen."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def place(row: int, column: int) -> str:
    """Name a cell, given its row's number and its column's index.

    >>> place(3, 27)
    'row 3, column 28 (AB3)'
    """
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"row {row}, column {column + 1} ({letters}{row})"


def quoted(text: str) -> str:
    """Quote a cell for a message, cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(texts: Sequence[str]) -> str:
    """Quote the first few of several cells."""
    more = f" and {len(texts) - 5:,} more" if len(texts) > 5 else ""
    return ", ".join(map(quoted, texts[:5])) + more


def check_size(size: int, limit: int, what: str) -> None:
    """Refuse a size that is past its limit."""
    if size > limit:
        raise InputError(
            f"too many {what}: {size:,}, and the limit is {limit:,}. "
            "Save a smaller part of the network, with nothing else in the file."
        )
