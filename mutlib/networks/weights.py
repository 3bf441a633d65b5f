"""Turn cells into weights, with a decimal point or a decimal comma."""

import re
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from mutlib.errors import InputError
from mutlib.networks.cells import MISSING, Row, StoredNumber, Uncalculated, place, quoted
from mutlib.validation import Array


def _pattern(decimal: str, separator: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{separator} '’]\d{{3}})+|\d+)"
    return re.compile(
        rf"[-+−]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {mark: re.compile(f"[-+0-9eE{mark or ''}]*") for mark in (".", ",", None)}
_TO_PYTHON = {".": str.maketrans("−", "-", ", '’"), ",": str.maketrans("−,", "-.", ". '’")}


def is_number(text: str) -> bool:
    """Whether a cell is a number with one decimal mark or the other."""
    return bool(_NUMBER["."].fullmatch(text) or _NUMBER[","].fullmatch(text))


def adds_up(totals: Array, sums: Array) -> NDArray[np.bool_]:
    """Where totals match sums: exactly for counts, and to 1% for decimals, which get rounded."""
    counts = not (totals % 1).any() and not (sums % 1).any()
    return np.isclose(totals, sums, rtol=0 if counts else 0.01, atol=0)


@dataclass(frozen=True)
class WeightReader:
    """Reads weights, given the user's `decimal` and `missing`, and the file's `delimiter`."""

    decimal: str | None
    missing: str | None
    delimiter: str | None

    def read(self, rows: list[Row], columns: list[int], notes: list[str]) -> Array:
        """Return the given columns of the rows as numbers, with 0 for a blank."""
        block = [[row.cells[j] for j in columns] for row in rows]
        mark = self.decimal or _evident_mark(block)
        # A file that has commas between its cells is taken to have decimal points.
        settled = mark or ("." if self.delimiter == "," else None)
        value = lru_cache(10_000)(partial(self._value, mark=settled))
        result = np.empty((len(rows), len(columns)))
        unknown = 0
        for i, cells in enumerate(block):
            if plain := _plain_numbers(cells, settled):
                result[i] = plain
                continue
            for j, text in enumerate(cells):
                if self.missing and text.casefold() in MISSING:
                    text, unknown = "", unknown + 1
                if type(text) is Uncalculated:
                    raise text.error(place(rows[i].number, columns[j]))
                try:
                    result[i, j] = float(text) if type(text) is StoredNumber else value(text)
                except ValueError as error:
                    where = place(rows[i].number, columns[j])
                    raise InputError(f"{where} holds {quoted(text)}, {error}") from None
        for i, j in np.argwhere(~np.isfinite(result) | (result < 0) | (result > 1e100))[:1]:
            raise InputError(
                f"{place(rows[i].number, columns[j])} holds {quoted(block[i][j])}, which is "
                f"{'negative' if result[i, j] < 0 else 'too large'}. A weight is from 0 to 1e100."
            )
        if mark == "," and not self.decimal:
            notes.append("Read commas in numbers as decimal marks.")
        if not all(map(all, block)):
            notes.append("Read blank cells as 0.")
        if unknown:
            notes.append(f"Read missing values as 0 ({unknown:,} of {result.size:,} cells).")
        result += 0.0  # turns -0.0 into 0.0
        return result

    def _value(self, text: str, mark: str | None) -> float:
        if not text:
            return 0.0
        readings = {m: _reading(text, m) for m in ".," if _NUMBER[m].fullmatch(text)}
        if not readings:
            if text.casefold() in MISSING:
                raise ValueError(
                    'a missing value. Write the weight, or give `missing="zero"` to read all '
                    "such cells as no link."
                )
            raise ValueError("which is not a number. Write the weight, or 0 if there is no link.")
        settled = self.decimal or (mark and mark in text)
        if len(set(readings.values())) > 1 and not settled:
            raise ValueError(
                f"which is ambiguous: it is {readings['.']:g} if the decimal mark is '.' and "
                f"{readings[',']:g} if it is ','. Say which with `decimal`."
            )
        if (mark or ".") not in readings:
            raise ValueError(
                f"but the decimal mark {'given by `decimal`' if self.decimal else 'elsewhere'} "
                f"is {mark!r}. Use one mark throughout."
            )
        return readings[mark or "."]


def _evident_mark(block: list[list[str]]) -> str | None:
    """Return the decimal mark of the first number that can be read in one way only."""
    for cells in block:
        if not _PLAIN[None].fullmatch("".join(cells)):
            for text in cells:
                marks = [mark for mark in ".," if _NUMBER[mark].fullmatch(text)]
                if len(marks) == 1 and type(text) is not StoredNumber:
                    return marks[0]
    return None


def _plain_numbers(cells: list[str], mark: str | None) -> list[float] | None:
    """Read a row at once if nothing in it is doubtful: a large matrix has millions of cells."""
    if not _PLAIN[mark].fullmatch("".join(cells)):
        return None
    if mark == ",":
        cells = [cell.replace(",", ".") for cell in cells]
    try:
        return [float(cell) if cell else 0.0 for cell in cells]
    except ValueError:
        return None


def _reading(text: str, mark: str) -> float:
    return float(text.translate(_TO_PYTHON[mark]))
