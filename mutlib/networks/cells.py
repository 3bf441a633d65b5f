"""The rows of a file as text, with their places, and the limits on how many there may be."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mutlib.errors import InputError

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 10_000_000
MAX_ROWS = 500_000

EMPTY_FORMULA = '=""'
MISSING = frozenset(
    {"na", "n/a", "#n/a", "n.a.", "<na>", "nd", "n.d.", "nan", "null", "none"}
    | {"-", "--", "–", "—", "?", ".", EMPTY_FORMULA}
)

#: The number and the values of each row of a sheet, and by name a way to get them for each sheet.
SheetRows = Iterator[tuple[int, list[Any]]]
Sheets = Mapping[str, Callable[[], SheetRows]]

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))


class Row(NamedTuple):
    """A row that is not empty, and its number as a spreadsheet would show it."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """How many cells are not blank."""
        return len(self.cells) - self.cells.count("")


class StoredNumber(str):
    """A number that a workbook holds as such, so that its decimal mark is not in doubt."""

    __slots__ = ()


class Uncalculated(str):
    """A formula whose result is not in the workbook. It does no harm in a cell that is not used."""

    __slots__ = ()

    def error(self, where: str) -> InputError:
        if self in MISSING:
            remedy = 'If it rightly gives nothing, give `missing="zero"`'
        else:
            remedy = "If the cell should be text, format it as text"
        return InputError(
            f"{where} is a formula with no stored value. Open the workbook in a spreadsheet "
            f"program, recalculate all (Ctrl+Shift+F9), and save it. {remedy}."
        )


def without_covered(rows: SheetRows, merged: list[tuple[range, range]]) -> SheetRows:
    """Blank all but the first cell of each merged area: the others may hold unseen content.

    An area is given by the numbers of its rows and the indices of its columns.
    """
    waiting = sorted(merged, key=lambda area: area[0].start, reverse=True)
    reached: list[tuple[range, range]] = []
    for number, values in rows:
        while waiting and waiting[-1][0].start <= number:
            reached.append(waiting.pop())
        reached = [area for area in reached if number in area[0]]
        for numbers, columns in reached:
            first_covered = columns.start + (number == numbers.start)
            for j in range(first_covered, min(columns.stop, len(values))):
                values[j] = None
        yield number, values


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


def listed(texts: Sequence[str], most: int = 5) -> str:
    """Quote the first few of several cells."""
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more


def check_size(size: int, limit: int, what: str) -> None:
    """Refuse a size that is past its limit."""
    if size > limit:
        raise InputError(
            f"too many {what}: {size:,}, and the limit is {limit:,}. "
            "Save a smaller part of the network, with nothing else in the file."
        )
