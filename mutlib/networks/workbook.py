"""Turn one sheet of an .xlsx workbook into rows."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import Any

from mutlib.errors import InputError
from mutlib.networks.cells import (
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    Row,
    check_size,
    listed,
    place,
    quoted,
    tidy,
)
from mutlib.networks.weights import StoredNumber
from mutlib.validation import unknown


def read_workbook(data: bytes, sheet: str | None, notes: list[str]) -> list[Row]:
    """Return the rows that are not empty, all of one length."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        check_size(unpacked, MAX_UNPACKED_BYTES, "bytes once unpacked")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it cannot keep
            with closing(_open(data, results=False)) as book:
                sheet = _choose(book, sheet, notes)
                rows, formulas = _read(book[sheet])
            if formulas:
                with closing(_open(data, results=True)) as book:
                    _fill_in_results(book[sheet], rows, formulas)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, XML or openpyxl
        raise InputError(
            "the file is a damaged workbook, or an archive of another kind. "
            "Save the table as .xlsx or CSV."
        ) from error
    width = max(map(len, rows.values()), default=0)
    check_size(width * len(rows), MAX_CELLS, "cells")
    return [Row(n, cells + [""] * (width - len(cells))) for n, cells in rows.items() if any(cells)]


def _open(data: bytes, *, results: bool) -> Any:
    import openpyxl  # slow to import, and most files are text

    return openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=results, keep_links=False
    )


def _rows(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # some programs record a size that would cut the table short
    size = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        size += len(cells)
        check_size(size, MAX_CELLS, "cells")
        check_size(number, MAX_ROWS, "rows")
        yield number, cells


def _choose(book: Any, name: str | None, notes: list[str]) -> str:
    names: list[str] = [sheet.title for sheet in book.worksheets]
    if name is None:
        tables = [sheet.title for sheet in book.worksheets if _has_table(sheet)]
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


def _has_table(sheet: Any) -> bool:
    filled = (sum(cell.value is not None for cell in cells) for _, cells in _rows(sheet))
    return any(count > 1 for count in islice(filter(None, filled), 100))


def _read(sheet: Any) -> tuple[dict[int, list[str]], dict[int, list[int]]]:
    """Return the cells of each row, and the columns in which it has formulas."""
    rows, formulas = {}, {}
    for number, cells in _rows(sheet):
        if any(texts := [_text(cell.value) for cell in cells]):
            rows[number] = texts
        if columns := [j for j, cell in enumerate(cells) if cell.data_type == "f"]:
            formulas[number] = columns
    return rows, formulas


def _fill_in_results(
    sheet: Any, rows: dict[int, list[str]], formulas: dict[int, list[int]]
) -> None:
    for number, cells in _rows(sheet):
        for j in formulas.get(number, ()):
            if cells[j].value is None and cells[j].data_type != "str":  # "str": the result is ""
                raise InputError(
                    f"{place(number, j)} is a formula with no stored value. Open the workbook in "
                    "a spreadsheet program and save it again; if the cell should be text, "
                    "format it as text."
                )
            rows[number][j] = _text(cells[j].value)


def _text(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(repr(value).removesuffix(".0"))
    return "" if value is None else tidy(str(value))
