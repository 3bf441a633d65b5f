"""The values in an .xlsx workbook, with the results of its formulas if it has them."""

import io
import re
import zipfile
from functools import cache, partial
from typing import Any

from mutlib.networks.cells import SheetRows, Sheets, Uncalculated, quoted, without_covered

_LAST_ROW = 2**20
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=.(1|true)")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=.([A-Z]+\d+:[A-Z]+\d+)")
# XML cannot hold a carriage return or other control character, so Excel writes it as _x000D_.
_ESCAPED_CONTROL = re.compile(r"_x00[01][0-9A-Fa-f]_")


def sheets(data: bytes, notes: list[str]) -> Sheets:
    """Return, for each sheet, a function that yields its numbered rows."""
    import openpyxl  # slow to import, and most files are text

    load = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
    book = load(io.BytesIO(data))

    @cache
    def results(name: str) -> dict[tuple[int, int], Any]:
        found = _results(book[name], load(io.BytesIO(data), data_only=True)[name])
        # XlsxWriter stores 0 for a formula unless it is told the result, and flags the workbook.
        # Where it was told some, its zeros cannot be told from true ones.
        if 0 not in found.values() or not _awaits_calculation(data):
            return found
        if not any(value for value in found.values() if type(value) in (int, float)):
            return {cell: value for cell, value in found.items() if value != 0}
        notes.append(
            f"The sheet {quoted(name)} is marked as not calculated. Its formulas gave their stored "
            "values, of which those that are 0 may be placeholders; recalculate it to be sure."
        )
        return found

    def rows(name: str) -> SheetRows:
        for number, values in without_covered(_rows(book[name]), _merged_areas(book[name])):
            for j in _formulas(values):
                values[j] = results(name).get((number, j), Uncalculated("=…"))
            yield number, [_unescaped(value) if type(value) is str else value for value in values]

    return {sheet.title: partial(rows, sheet.title) for sheet in book.worksheets}


def _rows(sheet: Any) -> SheetRows:
    sheet.reset_dimensions()  # some programs record a size that would cut the table short
    end = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _LAST_ROW:
            raise ValueError("a row lies outside the sheet")
        # Formatting can pad each row to 16,384 cells, so first try the end of the last row.
        if (blanks := values.count(None)) == len(values):
            continue
        if values[:end].count(None) + len(values[end:]) != blanks:
            end = 1 + max(j for j, value in enumerate(values) if value is not None)
        yield number, list(values[:end])


def _merged_areas(sheet: Any) -> list[tuple[range, range]]:
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # a sheet opened read-only does not list them
        areas = [range_boundaries(area.decode()) for area in _MERGED.findall(source.read())]
    return [(range(top, bottom + 1), range(left - 1, right)) for left, top, right, bottom in areas]


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    from openpyxl.utils.escape import unescape

    # openpyxl has already undone the escape of a literal "_x0041_", so only controls are decoded.
    return _ESCAPED_CONTROL.sub(lambda match: unescape(match[0]), text)


def _formulas(values: list[Any]) -> list[int]:
    """Return the columns that may hold formulas. An array formula is an object with a `ref`."""
    return [
        j
        for j, value in enumerate(values)
        if value and (value[0] == "=" if type(value) is str else hasattr(value, "ref"))
    ]


def _results(sheet: Any, calculated: Any) -> dict[tuple[int, int], Any]:
    formulas = {number: found for number, values in _rows(sheet) if (found := _formulas(values))}
    calculated.reset_dimensions()
    return {
        (number, j): cells[j].value
        for number, cells in enumerate(calculated.iter_rows(), 1)
        for j in formulas.get(number, ())
        if cells[j].value is not None or cells[j].data_type == "str"  # "str": the result is ""
    }


def _awaits_calculation(data: bytes) -> bool:
    # openpyxl reports this flag as set wherever the file leaves it out.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [name for name in archive.namelist() if name.endswith("workbook.xml")]
        return any(_TO_BE_CALCULATED.search(archive.read(name)) for name in parts)
