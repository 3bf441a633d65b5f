"""Read a table that has one side's names down its edge and the other's along its top."""

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import headings
from mutlib.networks.cells import place, quoted
from mutlib.networks.table import Table
from mutlib.networks.weights import WeightReader, is_number
from mutlib.validation import Array


def read_matrix(
    table: Table, rows: str, reader: WeightReader, notes: list[str], *, declared: bool
) -> tuple[list[str], list[str], Array]:
    """Return the plants, pollinators and weights. `declared`: the user said it is a matrix."""
    header, body = table.header, table.body
    edge, *columns = table.columns
    if len(columns) > 1 and _numbers_the_rows(table):
        notes.append(f"Ignored column {edge + 1}, which only numbers the rows.")
        edge, *columns = columns
    corner = header.cells[edge]
    down = [row.cells[edge] for row in body]
    across = [header.cells[j] for j in columns]
    _check_numeric_names(corner, place(header.number, edge), down, across, declared, notes)
    if headings.side(corner, surely=True) not in (None, rows):
        notes.append(
            f"The corner cell says {quoted(corner)}, but the rows were taken for {rows}; "
            "if that is wrong, change `rows`."
        )
    elif corner and not headings.is_label(corner):
        notes.append(f"Took {quoted(corner)} for the corner cell, not for a species.")

    weights = reader.read(body, columns, notes)
    down_places = [place(row.number, edge) for row in body]
    across_places = [place(header.number, j) for j in columns]
    # The cell where two totals meet is often left blank, so it is not compared.
    named_rows, named_columns = _species(down), _species(across)
    if not named_rows or not named_columns:
        raise InputError(
            f"no species is named in {'the first column' if named_columns else 'the header'}."
        )
    # With no corner cell, the names slip left and leave the last column looking like totals.
    if corner and not headings.is_label(corner) and not across[-1]:
        raise _nameless("column", across_places[-1])
    _check_totals("row", down, down_places, weights[:, named_columns], notes)
    _check_totals("column", across, across_places, weights[named_rows].T, notes)
    down = _distinct(down, down_places, named_rows)
    across = _distinct(across, across_places, named_columns)
    weights = weights[np.ix_(named_rows, named_columns)]
    return (down, across, weights) if rows == "plants" else (across, down, weights.T)


def _numbers_the_rows(table: Table) -> bool:
    first, second = table.columns[:2]
    numbers = [row.cells[first] for row in table.body]
    counts = any(numbers == [str(i + start) for i in range(len(numbers))] for start in (0, 1))
    return counts and table.holds_names(second)


def _check_numeric_names(
    corner: str, where: str, down: list[str], across: list[str], declared: bool, notes: list[str]
) -> None:
    """Keep a row or column of weights from being taken for names."""
    for line, names in (("row", across), ("column", down)):
        species = [names[i] for i in _species(names)]
        if not species or not all(map(is_number, species)):
            continue
        if corner and not declared and not headings.is_label(corner):
            raise InputError(
                f"the first {line}, from {where}, holds numbers where names should be. Add a "
                f"{line} of names; or, if the numbers are the names, set `layout` to 'matrix' "
                "or 'edges'."
            )
        notes.append(f"Took the numbers in the first {line} for names.")


def _species(names: list[str]) -> list[int]:
    return [i for i, name in enumerate(names) if name and not headings.is_total(name)]


def _check_totals(
    line: str, names: list[str], places: list[str], weights: Array, notes: list[str]
) -> None:
    """Check that each line with no species' name holds the sums of the species' lines."""
    species = _species(names)
    sums = weights[species].sum(axis=0)
    for i in sorted(set(range(len(names))) - set(species)):
        if adds_up(weights[i], sums) and (names[i] or (i == len(names) - 1 and len(species) > 1)):
            notes.append(f"Dropped the {line} of totals that begins at {places[i]}.")
        elif names[i]:
            raise InputError(
                f"{places[i]} holds {quoted(names[i])}, but that {line} is not the sum of the "
                "others. Delete it if it is a total; rename it if it is a species."
            )
        else:
            raise _nameless(line, places[i])
    for i in {species[0], species[-1]}:
        if np.count_nonzero(weights[species].any(axis=1)) > 2 and adds_up(2 * weights[i], sums):
            notes.append(
                f"Kept {quoted(names[i])} as a species, though its {line} is the sum of the "
                "others; delete it if it is a total."
            )


def _nameless(line: str, where: str) -> InputError:
    return InputError(
        f"{where} is blank, but its {line} has weights. Name the species; or, if the names along "
        "the top are out of line, begin them with one empty corner cell."
    )


def adds_up(totals: Array, sums: Array) -> bool:
    """Whether totals match sums: exactly for counts, and to 1% for decimals, which get rounded."""
    counts = not (totals % 1).any() and not (sums % 1).any()
    return bool(np.allclose(totals, sums, rtol=0 if counts else 0.01, atol=0))


def _distinct(names: list[str], places: list[str], keep: list[int]) -> list[str]:
    seen: dict[str, int] = {}
    for i in keep:
        if (first := seen.setdefault(names[i], i)) != i:
            raise InputError(
                f"{quoted(names[i])} is named twice, in {places[first]} and in {places[i]}. "
                "Merge the two, or rename one."
            )
    return list(seen)
