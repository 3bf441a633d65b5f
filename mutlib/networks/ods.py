"""The values in an .ods workbook, the format of LibreOffice."""

import zipfile
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from mutlib.networks.cells import MAX_CELLS, SheetRows, Sheets, Uncalculated, check_size

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "text")
)
_SPACES = {_TEXT + tag for tag in ("s", "tab", "line-break")}
_REMARKS = {_OFFICE + "annotation", _TEXT + "note"}

#: Like rows and like cells are stored once: where the run starts, its length, and what it repeats.
_Runs = list[tuple[int, int, Any]]


def sheets(archive: zipfile.ZipFile) -> Sheets:
    """Return, for each sheet, a function that yields its numbered rows."""
    found = {}
    rows: _Runs = []
    number = 1
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == _TABLE + "table-row":
                count = int(element.get(_TABLE + "number-rows-repeated", 1))
                if cells := _cells(element):
                    rows.append((number, count, cells))
                number += count
                element.clear()
            elif element.tag == _TABLE + "table":
                if not _is_link_cache(element):
                    found[element.attrib[_TABLE + "name"]] = partial(_expand, rows)
                rows, number = [], 1
    return found


def _is_link_cache(table: Element) -> bool:
    """Whether a table is the unseen copy of cells that formulas fetch from another file.

    Such a copy is named 'address'#sheet, or not at all. A sheet that the user inserted as a link
    has a source too, but has an ordinary name and is shown.
    """
    name = table.get(_TABLE + "name", "")
    has_source = table.find(_TABLE + "table-source") is not None
    return not name or (has_source and name.startswith("'") and "'#" in name)


def _cells(row: Element) -> _Runs:
    cells, column = [], 0
    for cell in row:
        count = int(cell.get(_TABLE + "number-columns-repeated", 1))
        # A cell that is covered by a merged one may keep its old content, which nobody sees.
        if cell.tag != _TABLE + "covered-table-cell" and (value := _value(cell)) != "":
            cells.append((column, count, value))
        column += count
    return cells


def _value(cell: Element) -> Any:
    shown = cell.findall(_TEXT + "p")  # not the paragraphs of a comment, which lie deeper
    kind = cell.get(_OFFICE + "value-type")
    stored = cell.get(_OFFICE + "value") if kind in ("float", "percentage", "currency") else None
    if cell.get(_TABLE + "formula") and not shown and kind != "string" and not float(stored or 0):
        return Uncalculated("=…")
    text = " ".join(map(_text, shown))
    if stored and not text.startswith(("#", "Err:")):  # an error may come with a value of 0
        return float(stored)
    return (cell.get(f"{_OFFICE}{kind}-value") or text).strip()


def _text(element: Element) -> str:
    if element.tag in _REMARKS:
        return ""
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return " " if element.tag in _SPACES else (element.text or "") + inner


def _expand(rows: _Runs) -> SheetRows:
    for first, count, cells in rows:
        values: list[Any] = []
        for column, repeats, value in cells:
            check_size((column + repeats) * count, MAX_CELLS, "cells")
            values += [None] * (column - len(values)) + [value] * repeats
        for number in range(first, first + count):
            yield number, values
