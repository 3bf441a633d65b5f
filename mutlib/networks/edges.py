"""Read a table that has a row for each link."""

from itertools import pairwise

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import headings, taxa
from mutlib.networks.cells import (
    MAX_CELLS,
    MISSING,
    Row,
    Uncalculated,
    check_size,
    listed,
    place,
    quoted,
)
from mutlib.networks.columns import Group, choose_columns
from mutlib.networks.edge_totals import refuse_totals
from mutlib.networks.options import Options
from mutlib.networks.table import Table
from mutlib.networks.weights import WeightReader, adds_up, is_number
from mutlib.validation import Array

_DASHES = {"-", "--", "–", "—"}
_DITTO_MARKS = "\"'”″〃"
_PUNCTUATION = "-–—_/?." + _DITTO_MARKS


def read_edges(
    table: Table, options: Options, reader: WeightReader, notes: list[str]
) -> tuple[list[str], list[str], Array]:
    """Return the plants and pollinators, in order of appearance, and the weights."""
    table = _with_header(table, options, notes)
    if ignored := table.find(options.ignored):
        notes.append(f"Ignored {table.labels(ignored)}, as asked.")
        header = ["" if j in ignored else cell for j, cell in enumerate(table.header.cells)]
        columns = [j for j in table.columns if j not in ignored]
        table = Table(Row(table.header.number, header), table.body, columns)
    plant, pollinator, weight = choose_columns(table, options, notes)
    links, ends = table.body, (plant, pollinator)
    names = [_names(links, group) for group in ends]
    absent = [_absent(set(side)) for side in names]
    empty = [a in absent[0] or b in absent[1] for a, b in zip(*names, strict=True)]
    values = _weights(links, weight, empty, reader, notes)
    first = int(pollinator < plant)
    linked = [
        name not in absent[1 - first] and bool(w)
        for name, w in zip(names[1 - first], values, strict=True)
    ]
    _check_filled_down(links, ends[first][0], names[first], linked)
    if _ends_with_total(links, table.columns[0], plant + pollinator, values):
        notes.append(f"Dropped the total in row {links[-1].number}.")
        links, values, empty = links[:-1], values[:-1], empty[:-1]
        names = [side[:-1] for side in names]
    for side, group, no_visitor in zip(names, ends, absent, strict=True):
        _check_names(links, group[0], side, no_visitor, values if weight else None, options)
    if any(empty):
        words = sorted(absent[0].intersection(names[0]) | absent[1].intersection(names[1]))
        notes.append(
            f"Found no link where a species is given as {listed(words)} "
            f"({sum(empty):,} of {len(links):,} rows)."
        )
    (plants, i), (pollinators, j) = map(_index, names, absent)
    if not plants or not pollinators:
        raise InputError(f"no row names a {'pollinator' if plants else 'plant'}.")
    check_size(len(plants) * len(pollinators), MAX_CELLS, "cells (plants × pollinators)")
    real = ~np.array(empty)
    i, j = i[real], j[real]
    weights = np.zeros((len(plants), len(pollinators)))
    np.add.at(weights, (i, j), values[real])
    if weight and not options.names:
        refuse_totals(links, names, [plants, pollinators], weights)
    if repeats := len(i) - len(np.unique(i * len(pollinators) + j)):
        notes.append(f"Summed the weights of repeated pairs ({repeats:,} of {len(links):,} rows).")
    return plants, pollinators, weights


def _with_header(table: Table, options: Options, notes: list[str]) -> Table:
    """Return the table with one row of headings, blank if the file has none."""
    header, (second, *rest) = table.header, table.body
    ranks = {headings.rank(cell) for cell in second.cells}
    if rest and ranks >= {"genus", "species"}:  # under headings that span their columns
        merged, above = [], ""
        for upper, lower in zip(header.cells, second.cells, strict=False):
            above = upper or (above if headings.rank(lower) else "")
            merged.append(f"{above} {lower}".strip())
        return Table(Row(header.number, merged), rest, table.columns)
    if _has_header(table, options):
        return table
    notes.append("The edge list has no header, so its first row was read as a link.")
    return Table(Row(header.number, [""] * len(header.cells)), [header, *table.body], table.columns)


def _has_header(table: Table, options: Options) -> bool:
    top = table.header.cells
    given = [*options.species.values(), options.weight or ()]
    if headings.names_both_sides(top) or any(map(table.has_heading, given)):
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
        f"row {table.header.number} ({listed(top)}) may be a header or a link. If it is a header, "
        "give its headings as `plant` and `pollinator`; if not, add a header."
    )


def _names(links: list[Row], group: Group) -> list[str]:
    if len(group) == 1:
        return [row.cells[group[0]] for row in links]
    parts = [tuple(row.cells[j] for j in group) for row in links]
    whole = {part: taxa.joined(part) for part in set(parts)}
    return [whole[part] for part in parts]


def _absent(names: set[str]) -> set[str]:
    no_visitor = {name for name in taxa.no_visitor_labels(names) if not taxa.is_code(name, names)}
    return no_visitor | set(filter(_is_unknown, names))


def _is_unknown(name: str) -> bool:
    """Whether a cell is blank, NA or the like, or punctuation alone, such as a ditto mark."""
    return name.casefold() in MISSING or not name.strip(_PUNCTUATION)


def _weights(
    links: list[Row], columns: Group, empty: list[bool], reader: WeightReader, notes: list[str]
) -> Array:
    if not columns:
        return np.ones(len(links))
    rows = list(links)
    for i, row in enumerate(links):
        if empty[i] and all(_is_unknown(row.cells[j]) for j in columns):
            rows[i] = Row(row.number, ["0"] * len(row.cells))
        elif not (row.cells[columns[0]] or reader.missing or any(row.cells[j] for j in columns)):
            raise InputError(
                f"{place(row.number, columns[0])} is blank, which for a listed link could mean 0, "
                '1 or unknown. Write the weight, or give `missing="zero"` to read it as no link.'
            )
    return reader.read(rows, list(columns), notes).sum(axis=1)


def _ends_with_total(links: list[Row], first: int, ends: Group, values: Array) -> bool:
    last = links[-1].cells
    if any(last[j] and not headings.is_total(last[j]) for j in ends):
        return False
    labelled = any(headings.is_total(last[j]) for j in (first, *ends))
    return labelled and len(links) > 1 and adds_up(values[-1:], values[:-1].sum(keepdims=True))[0]


def _check_filled_down(links: list[Row], column: int, names: list[str], linked: list[bool]) -> None:
    """Refuse names that are written once for several rows, whatever is said of missing values.

    Reading the rows in between as no link would lose most of the network.
    """
    gaps = [i for i, name in enumerate(names) if linked[i] and not name.strip(_DITTO_MARKS)]
    written = [name for name in names if name.strip(_DITTO_MARKS)]
    repeated = any(a == b for a, b in pairwise(written))
    if len(gaps) > 1 and gaps[0] > 0 and not repeated:
        raise InputError(
            f"{place(links[gaps[0]].number, column)} is blank or a ditto mark, and seems to stand "
            "for the name above it. Write the name in every row, without merging cells; write NA "
            "where it is not known."
        )


def _check_names(
    links: list[Row],
    column: int,
    names: list[str],
    absent: set[str],
    weights: Array | None,
    options: Options,
) -> None:
    """Refuse a total, a formula, and a row that may be a link though it names no species."""
    suspects = {
        name for name in set(names) if headings.is_total(name) or type(name) is Uncalculated
    }
    suspects = (suspects - absent) if options.missing else (suspects | absent)
    for i in [i for i, name in enumerate(names) if name in suspects]:
        name = names[i]
        where = place(links[i].number, column)
        if type(name) is Uncalculated:
            raise name.error(where)
        if name not in absent:
            raise InputError(
                f"{where} holds {quoted(name)}, but is not a last row that sums the others. "
                "Delete it if it is a total; rename it if it is a species."
            )
        # With no weights to tell, a blank or NA may be a visitor that was not identified.
        vague = _is_unknown(name) and not taxa.means_no_visitor(name) and name not in _DASHES
        if vague if weights is None else weights[i]:
            raise InputError(
                f"{where} {f'holds {quoted(name)}' if name else 'is blank'}, where a species "
                'should be. Name it; or, if such rows are no links, give `missing="zero"`.'
            )


def _index(names: list[str], absent: set[str]) -> tuple[list[str], Array]:
    """Return the species, and each row's index among them."""
    species = [name for name in dict.fromkeys(names) if name not in absent]
    index = {name: i for i, name in enumerate(species)}
    return species, np.array([index.get(name, 0) for name in names])
