"""Read a table that has one side's names down its edge and the other's along its top."""

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import headings, margins
from mutlib.networks.borders import Names, find_frame, read_names
from mutlib.networks.cells import Uncalculated, quoted
from mutlib.networks.options import Options
from mutlib.networks.table import Table
from mutlib.networks.weights import WeightReader, is_number
from mutlib.validation import Array


def read_matrix(
    table: Table, options: Options, reader: WeightReader, notes: list[str]
) -> tuple[list[str], list[str], Array]:
    """Return the plants, pollinators and weights."""
    frame = find_frame(table)
    down, across = read_names(table, frame, options, notes)
    for side in (across, down):
        _check_numeric_names(side, down.heading, options, notes)
    rows = _side_in_rows(down.heading, across.heading, options, notes)

    body, columns = frame.body, frame.columns
    if not options.names:  # before the numbers are read, as a margin may hold anything
        kept_rows, kept_columns = (margins.without_labelled(s, notes) for s in (down, across))
        body, down = [body[i] for i in kept_rows], down.only(kept_rows)
        columns, across = [columns[j] for j in kept_columns], across.only(kept_columns)
    named_rows, named_columns = _species(down, options), _species(across, options)
    if not named_rows or not named_columns:
        raise InputError(
            f"no species is named in {'the first column' if named_columns else 'the header'}."
        )
    weights = reader.read(body, columns, notes)
    # With no corner cell, the names slip left and leave the last column looking like totals.
    if down.heading and not headings.is_label(down.heading) and not across.names[-1]:
        raise margins.nameless("column", across.places[-1])

    ways = [
        (down, named_rows, named_columns, weights),
        (across, named_columns, named_rows, weights.T),
    ]
    for side, species, crossing, values in [] if options.names else ways:
        total = margins.unlabelled_total(
            side.only(species), _part(values, species, crossing), notes
        )
        if total is not None:
            del species[total]
    # The cell where two totals meet is often left blank, so it is not compared.
    for side, species, crossing, values in ways:
        if len(species) < len(side.names):
            margins.check_totals(side, species, values[:, crossing], notes)
    left, top = _distinct(down.only(named_rows)), _distinct(across.only(named_columns))
    weights = _part(weights, named_rows, named_columns)
    return (left, top, weights) if rows == "plants" else (top, left, weights.T)


def _part(weights: Array, rows: list[int], columns: list[int]) -> Array:
    whole = weights.shape == (len(rows), len(columns))  # then a large matrix is spared a copy
    return weights if whole else weights[np.ix_(rows, columns)]


def _side_in_rows(corner: str, above: str, options: Options, notes: list[str]) -> str:
    """Return the side in the rows. A lone corner cell does not decide, as it may head either."""
    said = headings.side(corner)
    if options.species:
        return next(iter(options.species))
    if said and headings.side(above) not in (None, said):
        notes.append(f"Took the rows for {said}, as they are headed {quoted(corner)}.")
        return said
    if headings.side(corner, surely=True) not in (None, options.rows):
        notes.append(
            f"The corner cell says {quoted(corner)}, but the rows were taken for {options.rows}; "
            "if that is wrong, change `rows`."
        )
    elif corner and not headings.is_label(corner):
        notes.append(f"Took {quoted(corner)} for the corner cell, not for a species.")
    return options.rows


def _check_numeric_names(side: Names, corner: str, options: Options, notes: list[str]) -> None:
    """Keep a row or column of weights from being taken for names."""
    species = side.only(_species(side, options))
    if not species.names or not all(map(is_number, species.names)):
        return
    line = "column" if side.line == "row" else "row"
    if corner and not (options.layout or options.names or headings.is_label(corner)):
        raise InputError(
            f"the first {line}, from {species.places[0]}, holds numbers where names should be. "
            f"Add a {line} of names; or, if the numbers are the names, set `layout` to 'matrix' "
            "or 'edges'."
        )
    notes.append(f"Took the numbers in the first {line} for names.")


def _species(side: Names, options: Options) -> list[int]:
    return [
        i
        for i, name in enumerate(side.names)
        if name and (options.names or not headings.is_total(name))
    ]


def _distinct(side: Names) -> list[str]:
    seen: dict[str, str] = {}
    for name, where in zip(side.names, side.places, strict=True):
        if type(name) is Uncalculated:
            raise name.error(where)
        if (first := seen.setdefault(name, where)) != where:
            raise InputError(
                f"{quoted(name)} is named twice, in {first} and in {where}. "
                "Merge the two, or rename one."
            )
    return list(seen)
