"""Turn the bytes of a CSV or TSV file into rows: find the encoding, then the delimiter."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from mutlib.errors import InputError
from mutlib.networks.cells import MAX_CELLS, MAX_ROWS, Row, check_size, tidy

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_UNTIDY = re.compile(r"[^!-~]")
_NUMERAL = r"(?:[-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?|nan?)"
_SPACED_NUMBERS = re.compile(rf" *{_NUMERAL}(?: +{_NUMERAL})+ *", re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\t;|,\n])"(?:[^"]++|"")*+"(?![^\t;|,\n])')
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


def read_delimited(data: bytes, encoding: str | None, notes: list[str]) -> tuple[list[Row], str]:
    """Return the rows that are not empty, and the delimiter."""
    text = _decode(data, encoding, notes).replace("\r\n", "\n").replace("\r", "\n")
    check_size(text.count("\n"), MAX_ROWS, "rows")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    check_size(text.count(delimiter) + text.count("\n"), MAX_CELLS, "cells")
    return _split(text, delimiter), delimiter


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    if not known and len(_CONTROL.findall(data[:1000].decode("latin-1"))) > 4:
        raise InputError("the file is binary, not a table of text. Save it as CSV, TSV or .xlsx.")
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(
            f"encoding must name a text encoding, such as 'utf-8' or 'cp1252'; got {encoding!r}"
        ) from None
    except UnicodeError as error:
        if marked:  # the mark overrides the option, which is therefore no remedy
            raise InputError(
                f"the file is marked as {marked!r}, but is not ({error}). Save it as CSV UTF-8."
            ) from None
        if known:
            raise InputError(
                f"the file is not in the encoding {known!r} ({error}). "
                "Give the right `encoding`, or save the file as CSV UTF-8."
            ) from None
        text = _windows_text(data, getattr(error, "start", 0), notes)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # old DOS programs end a file with Ctrl-Z
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"row {line} holds the control character {control[0]!r}. Delete it; or, if the file "
            "is binary, save it as CSV, TSV or .xlsx."
        )
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 by the zero that it puts beside each Latin letter and digit."""
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _windows_text(data: bytes, stray: int, notes: list[str]) -> str:
    """Decode a file whose first byte that is not UTF-8 is at the index `stray`."""
    # Western text almost never forms a UTF-8 character by chance.
    if not data.decode("utf-8", "ignore").isascii():
        line = data.count(b"\n", 0, stray) + 1
        raise InputError(
            f"row {line} is not UTF-8, though other text in the file seems to be. "
            "Retype that row; or, if no part of the file is UTF-8, give its `encoding`."
        )
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"row {line} is neither UTF-8 nor Western Windows text. If this is a text file, give "
            "its `encoding` (such as 'cp1250' or 'mac_roman'), or save it as CSV UTF-8."
        ) from None
    first = re.search(r"[^\x00-\x7f]", text)
    start = first.start() if first else 0
    notes.append(
        "The file is not UTF-8, so it was read as Windows code page 1252; if "
        f"{text[max(start - 12, 0) : start + 12]!r} looks wrong, give its `encoding`."
    )
    return text


def _delimiter(text: str) -> str:
    """Return the delimiter that gives the most rows of one length."""
    sample = _QUOTED.sub('""', text[:500_000])  # a note may hold any mark, on any line
    lines = [line for line in sample.split("\n", 200)[:200] if line.strip() and line[0] != "#"]
    if sum(bool(_SPACED_NUMBERS.fullmatch(line)) for line in lines) > len(lines) / 2:
        return " "
    # Otherwise a space counts only between quoted names, as R's write.table puts it.
    candidates = "\t;|, " if '" "' in sample else "\t;|,"
    lengths = {delimiter: _row_lengths(sample, delimiter) for delimiter in candidates}
    # A comma is also a decimal mark, so it gives way to whatever splits as many rows.
    if any(lengths[other].total() >= lengths[","].total() > 0 for other in "\t;|"):
        del lengths[","]

    def regular_rows(delimiter: str) -> int:
        counts = lengths[delimiter]  # a header with no corner cell is one short
        return max((count + (n - 1 in counts) for n, count in counts.items()), default=0)

    return max(lengths, key=regular_rows)


def _row_lengths(sample: str, delimiter: str) -> Counter[int]:
    """Count the first rows by their length, leaving out those that are not split."""
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    try:
        return Counter(len(row) for row in islice(reader, 200) if len(row) > 1)
    except csv.Error:
        return Counter()


def _split(text: str, delimiter: str) -> list[Row]:
    rows = []
    padding = " " if delimiter == " " else ""  # a space that ends a line begins no cell
    lines = [line.rstrip(padding) + "\n" for line in text.split("\n")]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = line = 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num > line + 1:
                _check_quotes(number, cells, lines[line : reader.line_num], delimiter)
            line = reader.line_num
            # Most rows of a large matrix are a name and then bare numbers.
            stop = len(cells) if _UNTIDY.search("".join(cells[1:])) else 1
            cells[:stop] = map(tidy, cells[:stop])
            if any(cells):
                rows.append(Row(number, cells))
    except csv.Error:
        raise _open_quote(number + 1) from None
    return rows


def _check_quotes(number: int, cells: list[str], lines: list[str], delimiter: str) -> None:
    """Refuse a row of several lines, unless it is soundly quoted and hides no other row."""
    if not "".join(lines[1:]).strip():  # left open in the last row, it has swallowed nothing
        return
    long = [cell for cell in cells if "\n" in cell]
    trimmed = [re.sub(f'" +(?=[{re.escape(delimiter)}\n])', '"', line) for line in lines]
    try:
        next(csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise _open_quote(number) from None
    # A stray quote further on, as in 5", can close an open cell so that the CSV is valid. The
    # cell then holds a whole row's delimiters. Commas in prose are followed by a space, so those
    # are not counted, unless the table itself puts a space after its delimiters.
    spaced = f'{delimiter} "' in lines[0] or cells[0] in long
    between = re.compile(re.escape(delimiter) + ("" if spaced else "(?! )"))
    if any(len(between.findall(cell)) >= max(len(cells) - 1, 1) for cell in long):
        raise _open_quote(number)


def _open_quote(row: int) -> InputError:
    return InputError(
        f"row {row} has a cell that runs on too far. Look for a quotation mark that is not closed."
    )
