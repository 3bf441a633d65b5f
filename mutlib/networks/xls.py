"""The values in an .xls workbook, the format of Excel before 2007."""

import io
from functools import partial
from typing import Any

import xlrd

from mutlib.networks.cells import EMPTY_FORMULA, SheetRows, Sheets, Uncalculated, without_covered


def sheets(data: bytes) -> Sheets:
    """Return, for each sheet, a function that yields its numbered rows."""
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        on_demand=True,
        ragged_rows=True,
        formatting_info=True,  # without it, xlrd does not list the merged cells
    )
    return {name: partial(_rows, book, name) for name in book.sheet_names()}


def _rows(book: Any, name: str) -> SheetRows:
    sheet = book.sheet_by_name(name)
    book.unload_sheet(name)  # or the workbook would hold on to every sheet that was looked at
    rows = (
        (i + 1, list(map(_value, sheet.row_types(i), sheet.row_values(i))))
        for i in range(sheet.nrows)
    )
    merged = [
        (range(top + 1, bottom + 1), range(left, right))
        for top, bottom, left, right in sheet.merged_cells
    ]
    return without_covered(rows, merged)


def _value(kind: int, value: Any) -> Any:
    match kind:
        case xlrd.XL_CELL_TEXT:
            # xlwt stores empty text for every formula, as Excel does for one that gives "".
            return value or Uncalculated(EMPTY_FORMULA)
        case xlrd.XL_CELL_DATE:
            return f"date {value:g}"
        case xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[value]
    return value
