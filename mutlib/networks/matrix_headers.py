"""Find the names along the top and down the left of a matrix, in one line or in several."""

from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from mutlib.errors import InputError
from mutlib.networks import headings, taxa
from mutlib.networks.cells import MISSING, Row, listed, place, quoted
from mutlib.networks.options import Options
from mutlib.networks.table import Table
from mutlib.networks.weights import is_number


class Header(NamedTuple):
    """A row above the weights or a column to their left: its number, heading and cells."""

    number: int
    heading: str
    cells: list[str]

    def label(self, line: str) -> str:
        return self.heading or f"{line} {self.number}"


class MatrixParts(NamedTuple):
    """The rows and columns that hold the numbers, and the headers above and to the left."""

    body: list[Row]
    columns: list[int]
    top: list[Header]
    left: list[Header]


class Names(NamedTuple):
    """The name, place and number of each row, or of each column, and the heading over the names.

    If the file does not name this side, the names are positions, such as "row 3".
    """

    line: str
    heading: str
    names: list[str]
    places: list[str]
    numbers: list[int]
    named: bool = True

    def only(self, kept: list[int]) -> "Names":
        return self._replace(
            names=[self.names[i] for i in kept],
            places=[self.places[i] for i in kept],
            numbers=[self.numbers[i] for i in kept],
        )


def unnamed_sides(body: list[Row], columns: list[int]) -> tuple[Names, Names]:
    """Return the rows and the columns of a block of numbers, known only by their positions."""

    def side(line: str, numbers: list[int], places: list[str]) -> Names:
        return Names(line, "", [f"{line} {n}" for n in numbers], places, numbers, named=False)

    rows = [row.number for row in body]
    return (
        side("row", rows, [place(number, columns[0]) for number in rows]),
        side("column", [j + 1 for j in columns], [place(rows[0], j) for j in columns]),
    )


def split_matrix(table: Table) -> MatrixParts:
    """Split a table into its headers and its block of numbers."""
    rows, depth = [table.header, *table.body], 1
    corner_width = 1
    while depth < len(rows) - 1:
        width = _corner_of_numbering(rows[depth], rows[depth + 1 :], table.columns)
        if not width and not _continues_header(rows[depth], table.columns, depth):
            break
        corner_width, depth = max(corner_width, width), depth + 1
    above, body = rows[:depth], rows[depth:]
    inner = Table(above[-1], body, table.columns)
    edge = table.columns[:corner_width]
    for j in table.columns[corner_width:-1]:
        labels = [row.cells[j] for row in above if row.cells[j]]
        serial = all(map(_is_corner_label, labels)) and (labels or depth > 1)
        counts_up = taxa.are_running_numbers([row.cells[j] for row in body if row.cells[j]])
        if not (inner.holds_names(j) or (serial and (counts_up or len(labels) > 1))):
            break
        edge.append(j)
    columns = table.columns[len(edge) :]

    def heading(cells: list[str]) -> str:
        return next((cell for cell in reversed(cells) if cell and cell not in MISSING), "")

    return MatrixParts(
        body,
        columns,
        [
            Header(r.number, heading([r.cells[j] for j in edge]), [r.cells[j] for j in columns])
            for r in above
            if r is table.header or any(r.cells[j] for j in columns)
        ],
        [
            Header(j + 1, heading([r.cells[j] for r in above]), [r.cells[j] for r in body])
            for j in edge
        ],
    )


def _corner_of_numbering(row: Row, below: list[Row], columns: list[int]) -> int:
    """Return how many labels come before the running numbers in a row of the header; else 0.

    No species' row has a word, such as "no.", in a column that is otherwise numbers.
    """
    cells = [row.cells[j] for j in columns]
    width = len(list(takewhile(lambda cell: not is_number(cell), cells)))
    if width < 2 or len(cells) - width < 2 or not taxa.are_running_numbers(cells[width:]):
        return 0
    label, j = cells[width - 1], columns[width - 1]
    heads_numbers = all(other.cells[j].isdecimal() for other in below[:50])
    return width if label and not taxa.is_value(label) and heads_numbers else 0


def _continues_header(row: Row, columns: list[int], depth: int) -> bool:
    """Whether a row begins with labels or blanks, and goes on with names or running numbers."""
    cells = [row.cells[j] for j in columns]
    labels = list(takewhile(_is_corner_label, cells[:-1]))
    rest = list(filter(None, cells[len(labels) :]))
    if labels and rest and not any(map(taxa.is_value, rest)):
        return True
    # "Plant sp." may be a species whose weights happen to be 1, 2, 3.
    named = list(filter(None, labels))
    sure = depth > 1 or len(named) > 1 or not all(map(headings.is_label, named))
    in_corner = depth > 1 and len(named) > 2  # as in "genus, species, no."
    return in_corner or (bool(labels) and sure and taxa.are_running_numbers(rest))


def _is_corner_label(cell: str) -> bool:
    plain = len(cell) != 1 and not any(map(str.isdigit, cell))  # "Plant 1" and "N" are species
    return cell in ("#", ".", "-") or (
        plain and (headings.is_label(cell) or headings.is_serial(cell))
    )


def headers_with_names(headers: list[Header]) -> list[Header] | None:
    """Return the header that holds the names, or those of genus and epithet; None if unclear."""
    tests: list[Callable[[Header], bool]] = [
        _counts_up,
        lambda b: headings.rank(b.heading) == "other" or headings.is_covariate(b.heading),
        lambda b: all(map(taxa.is_value, filter(None, b.cells))),
        lambda b: taxa.are_higher_taxa(b.cells),
    ]
    for is_extra in tests:
        if len(headers) > 1:
            headers = [header for header in headers if not is_extra(header)] or headers
    if len(headers) == 2:
        for g, e in (headers, headers[::-1]):
            if taxa.are_genus_and_epithet(g.heading, g.cells, e.heading, e.cells):
                return [g, e]
    for whole in headers:  # a full name may have its genus or epithet repeated beside it
        if all(header is whole or _is_part(header, whole) for header in headers):
            return [whole]
    return None


def _is_part(part: Header, whole: Header) -> bool:
    pairs = zip(part.cells, whole.cells, strict=True)
    return all(piece.casefold() in name.casefold() for piece, name in pairs)


def _top_names(headers: list[Header]) -> list[Header] | None:
    if found := headers_with_names(headers):
        return found
    # The corner's labels may head the columns below them, so try the rows without those labels.
    if len(headers) == 2 and taxa.are_genus_and_epithet("", headers[0].cells, "", headers[1].cells):
        return headers
    *upper, last = headers
    # A row with gaps holds groups that span several species, unless epithets stand below it.
    may_span = not taxa.are_epithets(last.cells)
    if all(taxa.are_groups(b.cells) or (may_span and not all(b.cells)) for b in upper):
        return [last]
    whole = [header for header in headers if taxa.are_binomials(header.cells)]
    return whole if len(whole) == 1 else None


def read_names(
    table: Table, parts: MatrixParts, options: Options, notes: list[str]
) -> tuple[Names, Names]:
    """Return the names down the left, and those along the top."""
    left, top = headers_with_names(parts.left), _top_names(parts.top)
    for wanted in options.species.values():
        by_column = {header.number - 1: header for header in parts.left}
        labels = [by_column[j].heading if j in by_column else "" for j in range(max(by_column) + 1)]
        found = Table(Row(table.header.number, labels), [], list(by_column)).find(wanted)
        left = [by_column[j] for j in found]
    if not left:
        raise InputError(
            f"cannot tell which of {listed([b.label('column') for b in parts.left])} hold the "
            "species' names. Name the column with `plant` or `pollinator`; or, if this is an edge "
            "list, with both."
        )
    if not top:
        raise InputError(
            f"cannot tell which of {listed([b.label('row') for b in parts.top])} hold the species' "
            "names. Keep one row of names, or label two rows 'genus' and 'species'."
        )
    notes += _choices("column", left, parts.left) + _choices("row", top, parts.top)
    down = [place(row.number, left[0].number - 1) for row in parts.body]
    across = [place(top[0].number, j) for j in parts.columns]
    rows, columns = [row.number for row in parts.body], [j + 1 for j in parts.columns]
    return (
        Names("row", left[0].heading, _join(left, parts.left, down), down, rows),
        Names("column", top[0].heading, _join(top, parts.top, across), across, columns),
    )


def _choices(line: str, used: list[Header], headers: list[Header]) -> list[str]:
    if len(headers) == 1:
        return []
    crossing = "rows" if line == "column" else "columns"
    labels = " + ".join(quoted(header.label(line)) for header in used)
    return [f"Took the names of the {crossing} from {labels}."] + [
        f"Ignored the {line} {quoted(header.label(line))}"
        + (f", which only numbers the {crossing}." if _counts_up(header) else ".")
        for header in headers
        if header not in used
    ]


def _counts_up(header: Header) -> bool:
    return taxa.are_running_numbers(list(filter(None, header.cells)))


def _join(used: list[Header], headers: list[Header], places: list[str]) -> list[str]:
    names = []
    for i, where in enumerate(places):
        name = taxa.joined([header.cells[i] for header in used])
        if len(used) > 1 and name and not used[0].cells[i] and not _is_margin(name):
            raise InputError(
                f"{where} is blank, so {quoted(name)} has no genus. Write the genus in every "
                "cell, without merging them."
            )
        # A margin's label may stand in any of the headers.
        names.append(name or next(filter(_is_margin, (b.cells[i] for b in headers)), ""))
    return names


def _is_margin(name: str) -> bool:
    return headings.is_total(name) or headings.is_margin(name)
