"""Read a matrix of numbers alone, as MATLAB and NumPy save one."""

from itertools import dropwhile

from mutlib.errors import InputError
from mutlib.networks.cells import MISSING, Row, place
from mutlib.networks.margins import read_species
from mutlib.networks.matrix import oriented
from mutlib.networks.matrix_headers import unnamed_sides
from mutlib.networks.options import Options
from mutlib.networks.table import note_skipped
from mutlib.networks.taxa import are_running_numbers
from mutlib.networks.weights import WeightReader, is_number
from mutlib.validation import Array


def is_unlabelled_matrix(lines: list[Row], options: Options, delimiter: str | None) -> bool:
    """Whether a file has no names. Refuse if it is all numbers, some of which could be names."""
    if options.names is not None or options.layout == "edges" or options.implies_edges:
        return options.names is False
    if options.unnamed:
        return False
    rows = [row.cells for row in dropwhile(_is_title, lines[:2000])][:500]
    if len(rows) < 2 or len(rows[0]) < 2 or not rows[0][0] or len(set(map(len, rows))) > 1:
        return False
    if not all(_is_weight(cell) for cells in rows for cell in cells[:500]):
        return False
    headers = rows[0][1:], [cells[0] for cells in rows[1:]]
    distinct = all(len(set(names)) == len(names) for names in headers)
    # The first row and column may be names if they count up. Otherwise a 0 shows that they are
    # weights, and so do spaces as the delimiter, since MATLAB and NumPy write no names.
    named = all(map(_is_sequence, headers)) or (
        delimiter != " " and "0" not in headers[0] + headers[1]
    )
    if options.layout and distinct and named:
        return False
    if (distinct and (named or options.layout)) or (not options.layout and _may_be_links(rows)):
        raise InputError(
            "the file is numbers alone. If they are all weights, give `names=False`; if the first "
            "row and column are names, give `names=True`; if each row is a link, set `layout` to "
            "'edges'."
        )
    return True


def _is_sequence(cells: list[str]) -> bool:
    ascending = all(map(str.isdecimal, cells)) and cells == sorted(cells, key=int)
    return are_running_numbers(cells) or (ascending and len(cells) > 2)


def _may_be_links(rows: list[list[str]]) -> bool:
    """Whether the first two columns could number the ends of links."""
    pairs = {tuple(cells[:2]) for cells in rows}
    if not all(cell.isdecimal() for pair in pairs for cell in pair):
        return False
    width, zeros = len(rows[0]), any("0" in cells[2:] for cells in rows)
    return (width <= 3 and not zeros) or (width <= 6 and len(pairs) == len(rows) > width)


def read_unlabelled_matrix(
    lines: list[Row], options: Options, reader: WeightReader, notes: list[str]
) -> tuple[list[str], list[str], Array]:
    """Return numbered plants and pollinators, and the weights."""
    rows = list(dropwhile(_is_title, lines))
    if not rows:
        raise InputError("the file has no numbers.")
    note_skipped("above", lines[: len(lines) - len(rows)], notes)
    width = len(rows[0].cells)
    for row in rows:
        if (cells := len(row.cells)) != width:
            raise InputError(
                f"row {row.number} should have {width} cells, not {cells}: "
                f"see {place(row.number, min(width, cells))}."
            )
    columns = [j for j in range(width) if any(row.cells[j] for row in rows)]
    down, across, weights = read_species(
        rows, *unnamed_sides(rows, columns), options, reader, notes
    )
    notes.append(f"The matrix has no names, so the species were numbered; rows are {options.rows}.")
    return oriented(down, across, weights, options.rows)


def _is_weight(cell: str) -> bool:
    return not cell or is_number(cell) or cell.casefold() in MISSING


def _is_title(row: Row) -> bool:
    first = next(filter(None, row.cells))
    return first.startswith(("#", "%")) or (row.filled == 1 and not _is_weight(first))
