"""Read a table that has a row for each link."""

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import headings
from mutlib.networks.cells import MAX_CELLS, MISSING, Row, check_size, listed, place, quoted
from mutlib.networks.matrix import adds_up
from mutlib.networks.table import Table
from mutlib.networks.weights import WeightReader, is_number
from mutlib.validation import Array

_SIDES = ("plants", "pollinators")


def read_edges(
    table: Table, rows: str, reader: WeightReader, notes: list[str]
) -> tuple[list[str], list[str], Array]:
    """Return the plants and pollinators, in order of appearance, and the weights."""
    if not _has_header(table):
        notes.append("The edge list has no header, so its first row was read as a link.")
        blank = Row(table.header.number, [""] * len(table.header.cells))
        table = Table(blank, [table.header, *table.body], table.columns)
    ends = _name_columns(table, rows, notes)
    weight = _weight_column(table, ends, notes)
    if ignored := [_label(table, j) for j in table.columns if j not in (*ends, weight)]:
        notes.append(f"Ignored the column{'s' * (len(ignored) > 1)} {listed(ignored)}.")

    links = table.body
    values = np.ones(len(links)) if weight is None else _weights(links, weight, reader, notes)
    if _ends_with_total(links, table.columns[0], ends, values):
        notes.append(f"Dropped the total in row {links[-1].number}.")
        links, values = links[:-1], values[:-1]
    (plants, i), (pollinators, j) = (_species(links, column) for column in ends)
    check_size(len(plants) * len(pollinators), MAX_CELLS, "cells (plants × pollinators)")
    weights = np.zeros((len(plants), len(pollinators)))
    np.add.at(weights, (i, j), values)
    if repeats := len(links) - len(set(zip(i, j, strict=True))):
        notes.append(f"Summed the weights of repeated pairs ({repeats:,} of {len(links):,} rows).")
    return plants, pollinators, weights


def _has_header(table: Table) -> bool:
    top = table.header.cells
    if headings.names_both_sides(top):
        return True
    names = [j for j in table.columns if table.holds_names(j)]
    others = [top[j] for j in table.columns if j not in names and top[j]]
    if any(is_number(cell) or cell.casefold() in MISSING for cell in others):
        return False
    if any(row.cells[j] == top[j] != "" for j in names for row in table.body):
        return False
    if others or any(map(headings.is_label, top)):
        return True
    raise InputError(
        f"row {table.header.number} ({listed(top)}) may be a header or a link. "
        "Begin the list with a header that says 'plant' and 'pollinator'."
    )


def _label(table: Table, column: int) -> str:
    return table.header.cells[column] or f"column {column + 1}"


def _name_columns(table: Table, rows: str, notes: list[str]) -> tuple[int, int]:
    """Return the columns of the plants and of the pollinators."""
    top = table.header.cells
    found = {side: j for side in _SIDES if (j := _column_headed(table, side)) is not None}
    if len(found) < 2:
        free = [j for j in table.columns if j not in found.values()]
        free = [
            j for j in free if not headings.is_circumstance(top[j]) and (top[j] or not any(top))
        ]
        worded = [j for j in free if table.holds_names(j)]
        missing = sorted(set(_SIDES) - set(found), key=lambda side: side != rows)
        free = [j for j in free if j in worded or not headings.is_weight(top[j])]
        if len(worded) > len(missing) or len(free) < len(missing):
            raise InputError(
                f"cannot tell which of {listed([_label(table, j) for j in table.columns])} hold "
                "the species. Head their columns 'plant' and 'pollinator'; or, if this is a "
                "matrix, keep one column of names and set `layout` to 'matrix'."
            )
        found.update(zip(missing, worded if len(worded) == len(missing) else free, strict=False))
    plants, pollinators = found["plants"], found["pollinators"]
    notes.append(
        f"Read an edge list, with plants in {quoted(_label(table, plants))} "
        f"and pollinators in {quoted(_label(table, pollinators))}."
    )
    return plants, pollinators


def _column_headed(table: Table, side: str) -> int | None:
    top = table.header.cells
    columns = [j for j in table.columns if headings.side(top[j]) == side]
    columns = [j for j in columns if not headings.is_code(top[j])] or columns
    sure = [j for j in columns if headings.side(top[j], surely=True)]
    columns = [j for j in columns if table.holds_names(j)] or sure
    if len(columns) > 1:
        first, second = (place(table.header.number, j) for j in columns[:2])
        raise InputError(f"both {first} and {second} head a column of {side}. Rename one.")
    return columns[0] if columns else None


def _weight_column(table: Table, ends: tuple[int, int], notes: list[str]) -> int | None:
    top = table.header.cells
    others = [j for j in table.columns if j not in ends]
    numeric = [j for j in others if any(is_number(row.cells[j]) for row in table.body)]
    headed = [j for j in others if headings.is_weight(top[j])]
    # An unheaded column before the names holds the row numbers of R or pandas.
    unexplained = [
        j for j in numeric if not headings.is_circumstance(top[j]) and (top[j] or j > min(ends))
    ]
    columns = (
        [j for j in headed if top[j].casefold() == "weight"]
        or [j for j in headed if j in numeric]
        or headed
        or unexplained
    )
    if len(unexplained) > 1 and not headings.names_both_sides(top) and "weight" not in top:
        columns = unexplained  # perhaps a matrix with a second column of names, and totals
    if len(columns) > 1:
        raise InputError(
            f"the weights could be in any of {listed([_label(table, j) for j in columns])}. Head "
            "the right column 'weight'; or, if this is a matrix, keep one column of names and "
            "set `layout` to 'matrix'."
        )
    if not columns:
        notes.append("There is no column of weights, so each row counts as 1.")
        return None
    if not top[columns[0]] and any(top):
        row = next(row for row in table.body if row.cells[columns[0]])
        raise InputError(
            f"{place(row.number, columns[0])} is in a column with no heading. "
            "Head it 'weight', or delete it."
        )
    notes.append(f"Took the weights from {quoted(_label(table, columns[0]))}.")
    return columns[0]


def _weights(links: list[Row], column: int, reader: WeightReader, notes: list[str]) -> Array:
    for row in links:
        if not row.cells[column]:
            raise InputError(
                f"{place(row.number, column)} is blank, which for a listed link could mean 0, 1 "
                "or unknown. Write the weight, or delete the row."
            )
    return reader.read(links, [column], notes)[:, 0]


def _ends_with_total(links: list[Row], first: int, ends: tuple[int, int], values: Array) -> bool:
    last = links[-1].cells
    if any(last[j] and not headings.is_total(last[j]) for j in ends):
        return False
    labelled = any(headings.is_total(last[j]) for j in (first, *ends))
    return labelled and len(links) > 1 and adds_up(values[-1:], values[:-1].sum(keepdims=True))


def _species(links: list[Row], column: int) -> tuple[list[str], list[int]]:
    """Return the names in a column, and each row's index among them."""
    index: dict[str, int] = {}
    for row in links:
        name = row.cells[column]
        if name in index:
            continue
        if not name or name.casefold() in MISSING:
            raise InputError(
                f"{place(row.number, column)} {f'holds {name!r}' if name else 'is blank'}, "
                "where a species should be. Name the species, or delete the row."
            )
        if headings.is_total(name):
            raise InputError(
                f"{place(row.number, column)} holds {quoted(name)}, but is not a last row that "
                "sums the others. Delete it if it is a total; rename it if it is a species."
            )
        index[name] = len(index)
    return list(index), [index[row.cells[column]] for row in links]
