"""Turn one sheet of a workbook into rows, whatever its format."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from mutlib.errors import InputError
from mutlib.networks import ods, xls, xlsx
from mutlib.networks.cells import (
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    Row,
    Sheets,
    StoredNumber,
    Uncalculated,
    check_size,
    listed,
    quoted,
    tidy,
)
from mutlib.validation import unknown

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Whether a file begins as .xlsx, .ods or .xls do."""
    return data.startswith((_ZIP, _XLS))


def read_workbook(data: bytes, sheet: str | None, notes: list[str]) -> list[Row]:
    """Return the rows that are not empty, all of one length."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it cannot keep
            sheets = _open(data, notes)
            rows, width = [], 0
            for row in _rows(sheets, _choose(sheets, sheet, notes)):
                rows.append(row)
                width = max(width, len(row.cells))
                check_size(len(rows), MAX_ROWS, "rows")
                check_size(width * len(rows), MAX_CELLS, "cells")
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the libraries
        raise InputError(
            "the file is a damaged workbook, one with a password, or an archive of another kind. "
            "Save the table as a plain .xlsx or CSV file."
        ) from error
    for row in rows:
        row.cells.extend([""] * (width - len(row.cells)))
    return rows


def _open(data: bytes, notes: list[str]) -> Sheets:
    if data.startswith(_XLS):
        return xls.sheets(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    check_size(unpacked, MAX_UNPACKED_BYTES, "bytes once unpacked")
    return ods.sheets(archive) if "content.xml" in archive.namelist() else xlsx.sheets(data, notes)


def _choose(sheets: Sheets, name: str | None, notes: list[str]) -> str:
    names = list(sheets)
    if name is None:
        tables = [name for name in names if len(names) == 1 or _has_table(_rows(sheets, name))]
        if len(tables) > 1:
            raise InputError(
                f"several sheets hold a table: {listed(tables)}. Choose one with `sheet`."
            )
        name = (tables or names)[0]
    elif name not in names:
        raise unknown("sheet", name, names)
    others = [other for other in names if other != name]
    notes.append(f"Read the sheet {quoted(name)}{f', not {listed(others)}' if others else ''}.")
    return name


def _has_table(rows: Iterator[Row]) -> bool:
    return any(row.filled > 1 for row in islice(rows, 100))


def _rows(sheets: Sheets, name: str) -> Iterator[Row]:
    for number, values in sheets[name]():
        cells = ["" if value is None else _text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def _text(value: Any) -> str:
    if type(value) in (int, float):
        return StoredNumber(repr(value).removesuffix(".0"))
    return value if type(value) is Uncalculated else tidy(str(value))
