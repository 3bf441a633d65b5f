"""Find the table among the rows of a file."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from mutlib.errors import InputError
from mutlib.networks import headings
from mutlib.networks.cells import Row, listed, place, quoted, tidy
from mutlib.networks.options import Headings
from mutlib.networks.taxa import is_value

_MAX_TITLE_ROWS = 100
_MOST_LABELS = 40
_FOOTNOTE = re.compile(r"[#*]|(sources?|notes?|data)\b.*:", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """A first row, the rows below it, and the indices of the columns that are not empty."""

    header: Row
    body: list[Row]
    columns: list[int]

    def sample(self, column: int) -> list[str]:
        """Return the first cells of a column, which is enough to tell what it holds."""
        return [row.cells[column] for row in self.body[:50]]

    def holds_names(self, column: int) -> bool:
        """Whether most cells of a column are words, rather than numbers, ticks or blanks."""
        cells = Counter(self.sample(column))
        return (
            sum(n for cell, n in cells.items() if cell and not is_value(cell)) > cells.total() / 2
        )

    def label(self, column: int) -> str:
        """Return the heading of a column, or its number if the heading would not single it out."""
        heading = self.header.cells[column]
        return (
            heading if heading and self.header.cells.count(heading) == 1 else f"column {column + 1}"
        )

    def labels(self, columns: Sequence[int], between: str = ", ") -> str:
        """Quote the labels of columns for a message."""
        shown = between.join(quoted(self.label(j)) for j in columns[:_MOST_LABELS])
        more = len(columns) - _MOST_LABELS
        return shown + f" and {more:,} more" * (more > 0)

    def has_heading(self, wanted: Headings) -> bool:
        """Whether the first row has any of these headings."""
        return any(self._headed(heading) for heading in _each(wanted))

    def find(self, wanted: Headings) -> tuple[int, ...]:
        """Return the columns that the user named, by heading or as "column 3"."""
        found = []
        for heading in _each(wanted):
            numbered = [j for j in self.columns if heading.casefold() == f"column {j + 1}"]
            columns = self._headed(heading) or numbered
            if len(columns) != 1:
                raise InputError(
                    f"{'several columns are' if columns else 'no column is'} headed "
                    f"{quoted(heading)}. Choose from {self.labels(self.columns)}."
                )
            found += columns
        return tuple(found)

    def _headed(self, heading: str) -> list[int]:
        top = self.header.cells
        exact = [j for j in self.columns if top[j] == heading]
        return exact or [j for j in self.columns if top[j].casefold() == heading.casefold()]


def _each(wanted: Headings) -> list[str]:
    return [tidy(heading) for heading in ([wanted] if isinstance(wanted, str) else wanted)]


def find_table(rows: list[Row], notes: list[str]) -> Table:
    """Leave out titles, footnotes and empty columns, and check that the rows line up."""
    if not rows:
        raise InputError("the file is empty.")
    if all(row.filled < 2 for row in rows):
        raise InputError(
            "no row has two cells, so there is no table. Separate the cells with commas, "
            "semicolons or tabs."
        )
    start, stop = _start(rows), len(rows)
    while stop > start + 1 and _is_footnote(rows[stop - 1], rows[stop - 2]):
        stop -= 1
    note_skipped("above", rows[:start], notes)
    note_skipped("below", rows[stop:], notes)
    header, *body = rows[start:stop]
    if not body:
        raise InputError(f"the table has only one row (row {header.number}), and no data below it.")
    width = _width(header, body)
    body = [_padded(row, width) for row in body]
    header = _padded(_with_corner(header, body, notes), width)
    columns = [j for j in range(width) if header.cells[j] or any(row.cells[j] for row in body)]
    if len(columns) < 2:
        raise InputError("the table has only one column; a network needs at least two.")
    for row in body:
        if row.cells == header.cells and headings.names_both_sides(row.cells):
            raise InputError(f"row {row.number} repeats the header. Keep one table in the file.")
    return Table(header, body, columns)


def note_skipped(where: str, rows: list[Row], notes: list[str]) -> None:
    """Say which rows above or below the table were left out, if any."""
    if texts := [" ".join(filter(None, row.cells)) for row in rows]:
        notes.append(f"Skipped the text {where} the table: {listed(texts)}.")


def _start(rows: list[Row]) -> int:
    """Return the index of the header, which is the first row that is not a title."""
    widest = max(row.filled for row in rows)
    for i, row in enumerate(rows[:-1][:_MAX_TITLE_ROWS]):
        comment = row.cells[0].startswith("#") and len(row.cells) < len(rows[-1].cells) - 1
        if not comment and headings.names_both_sides(row.cells):
            return i
        # One cell alone is a title, unless it names the only column of a matrix.
        alone = row.filled == 1 and (widest > 2 or _is_all_text(rows[i + 1]))
        # Several cells are a title only if a fuller header follows: a header that merely
        # lacks a name must not give way to the first row of numbers.
        fuller = any(
            _is_header(r, s) and _used_width(r) > _used_width(row)
            for r, s in pairwise(rows[i : i + 9])
        )
        fuller |= i + 2 < len(rows) and _heads_links(rows[i + 1], rows[i + 2])
        # Genera above their epithets stand over the numbers, and may be merged into fewer cells.
        stacked = _indent(row) == _indent(rows[i + 1]) > _indent(rows[-1])
        if not (comment or alone or (fuller and not stacked)):
            return i
    return min(len(rows) - 1, _MAX_TITLE_ROWS)


def _is_header(row: Row, below: Row) -> bool:
    return headings.names_both_sides(row.cells) or (_is_all_text(row) and not _is_all_text(below))


def _heads_links(row: Row, below: Row) -> bool:
    pairs = zip(row.cells, below.cells, strict=False)
    return headings.names_both_sides([top for top, cell in pairs if cell and not is_value(cell)])


def _is_all_text(row: Row) -> bool:
    return not any(map(is_value, row.cells))


def _indent(row: Row) -> int:
    return next(j for j, cell in enumerate(row.cells) if cell)


def _used_width(row: Row) -> int:
    """Return the number of cells up to the last that is not blank."""
    return next(j for j in range(len(row.cells), 0, -1) if row.cells[j - 1])


def _is_footnote(row: Row, previous: Row) -> bool:
    # A lone name in a full row may be a species with blanks for zeros, and is kept.
    set_apart = len(row.cells) == 1 and (row.number > previous.number + 1)
    return set_apart or (row.filled == 1 and bool(_FOOTNOTE.match("".join(row.cells))))


def _width(header: Row, body: list[Row]) -> int:
    """Return the length that the rows share, or name one that does not."""
    lengths = Counter(len(row.cells) for row in body)
    usual = len(header.cells) if len(header.cells) in lengths else lengths.most_common(1)[0][0]
    needed = max(min(usual, max(map(_used_width, body))), _used_width(header))
    for row in body:
        if len(row.cells) < needed or _used_width(row) > usual:
            short = len(row.cells) < needed
            raise InputError(
                f"row {row.number} should have {max(usual, needed)} cells, not {len(row.cells)}: "
                + (
                    f"{place(row.number, len(row.cells))} is missing. Fill the row, or delete it."
                    if short
                    else f"{place(row.number, _used_width(row) - 1)} lies beyond the table. "
                    "If a name or number holds the delimiter, put it in quotation marks."
                )
            )
    return max(usual, needed)


def _padded(row: Row, width: int) -> Row:
    missing = width - len(row.cells)
    return Row(row.number, row.cells + [""] * missing) if missing > 0 else row


def _with_corner(header: Row, body: list[Row], notes: list[str]) -> Row:
    """Put back the corner cell that R's write.table leaves out."""
    first = header.cells[0]
    if not first or any(len(row.cells) != len(header.cells) + 1 for row in body):
        return header
    overhangs = max(map(_used_width, body)) > _used_width(header)
    if headings.names_both_sides(header.cells):
        if not (overhangs and all(row.cells[0].isdecimal() for row in body)):
            return header
    elif headings.is_label(first) and not any(map(str.isdigit, first)):
        return header
    elif not overhangs:
        raise InputError(
            f"{place(header.number, 0)} holds {quoted(first)}, which may be the corner cell or "
            "the first species, since the rows below have one more cell and it is blank. Begin "
            "the header with an empty cell if it is a species; else make the corner empty."
        )
    notes.append(f"The header has no corner cell, so {quoted(first)} heads the second column.")
    return Row(header.number, ["", *header.cells])
