"""Read a table that has one side's names down its edge and the other's along its top."""

from mutlib.errors import InputError
from mutlib.networks import headings, margins, taxa
from mutlib.networks.cells import Row, Uncalculated, place, quoted
from mutlib.networks.matrix_headers import Names, read_names, split_matrix, unnamed_sides
from mutlib.networks.options import SIDES, Options
from mutlib.networks.table import Table
from mutlib.networks.weights import WeightReader, is_number
from mutlib.validation import Array


def read_matrix(
    table: Table, options: Options, reader: WeightReader, notes: list[str]
) -> tuple[list[str], list[str], Array]:
    """Return the plants, pollinators and weights."""
    body, down, across = _headers(table, options, notes)
    rows = _side_in_rows(down.heading, across.heading, options, notes)
    down, across, weights = margins.read_species(body, down, across, options, reader, notes)
    for side in (down, across):
        if not side.named:
            notes.append(f"The {side.line}s have no names, so their species were numbered.")
    return oriented(down, across, weights, rows)


def oriented(
    down: Names, across: Names, weights: Array, rows: str
) -> tuple[list[str], list[str], Array]:
    """Return the plants, pollinators and weights, given the side that is in the rows."""
    if rows != "plants":
        down, across, weights = across, down, weights.T
    return _species(down, SIDES[0]), _species(across, SIDES[1]), weights


def _headers(table: Table, options: Options, notes: list[str]) -> tuple[list[Row], Names, Names]:
    """Return the rows of numbers, their names, and the names of the columns."""
    header = table.header
    if options.unnamed == "rows" or _names_only_its_columns(table, options):
        down, across = unnamed_sides(table.body, table.columns)
        names = [header.cells[j] for j in table.columns]
        places = [place(header.number, j) for j in table.columns]
        return table.body, down, across._replace(names=names, places=places, named=True)
    if options.unnamed == "columns":
        blank = Row(header.number, [""] * len(header.cells))
        table = Table(blank, [header, *table.body], table.columns)
    parts = split_matrix(table)
    down, across = read_names(table, parts, options, notes)
    if options.unnamed:
        return parts.body, down, unnamed_sides(parts.body, parts.columns)[1]
    _check_numeric_names(across, down, down.heading, options, notes)
    _check_numeric_names(down, across, down.heading, options, notes)
    return parts.body, down, across


def _names_only_its_columns(table: Table, options: Options) -> bool:
    """Whether the first column is plainly one more species: a Latin name over counts."""
    if options.unnamed or options.species:
        return False
    corner, *others = (table.header.cells[j] for j in table.columns)
    first = [row.cells[table.columns[0]] for row in table.body]
    latin = taxa.are_scientific([corner]) and taxa.are_scientific(others)
    if not latin or headings.is_label(corner) or headings.is_covariate(corner):
        return False
    return all(map(is_number, first)) and _has_stray_zero(first)


def _has_stray_zero(cells: list[str]) -> bool:
    """Whether numbers include a 0 that is not the start of a numbering."""
    return "0" in cells and not (all(map(str.isdecimal, cells)) and cells == sorted(cells, key=int))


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


def _check_numeric_names(
    side: Names, crossing: Names, corner: str, options: Options, notes: list[str]
) -> None:
    """Keep a row or column of weights from being taken for names, which would lose a species."""
    species = side.only(margins.named_species(side, options))
    if not species.names or not all(map(taxa.is_value, species.names)):
        return
    if not any(map(is_number, species.names)):
        return
    # "sp1" reads as a label, but before "sp2" and "sp3" it is a species.
    in_series = taxa.is_in_series(corner, crossing.names)
    is_heading = not corner or (headings.is_label(corner) and not in_series)
    chosen = options.names or (side.line == "row" and options.species)
    could_be_names = _could_be_names(species.names, corner, crossing.names)
    if is_heading or chosen or (options.layout and could_be_names):
        notes.append(f"Took the numbers in the first {crossing.line} for names.")
        return
    if side.line == "row":
        as_names = "name their column with `plant` or `pollinator`"
    elif could_be_names:
        as_names = "set `layout` to 'matrix'"
    else:
        as_names = "empty the corner cell"
    raise InputError(
        f"the first {crossing.line}, from {species.places[0]}, holds numbers where names should "
        f'be. If they are the weights of {quoted(corner)}, give `unnamed="{side.line}s"`; if they '
        f"are the names of the {side.line}s, {as_names}"
        + ("." if options.layout else "; if each row is a link, set `layout` to 'edges'.")
    )


def _could_be_names(numbers: list[str], corner: str, crossing: list[str]) -> bool:
    """Whether numbers look like identifiers, or the corner cell unlike one more species."""
    if all(map(is_number, crossing)) or headings.is_covariate(corner):
        return True
    if taxa.is_plainly_a_species(corner, crossing) or _has_stray_zero(numbers):
        return False
    if not all(map(str.isdecimal, numbers)) or 0 in taxa.unlike_the_rest([corner, *crossing]):
        return True
    ascending = sorted(numbers, key=int)
    equally_long = len(ascending[0]) == len(ascending[-1]) > 1
    return numbers == ascending or taxa.are_running_numbers(ascending) or equally_long


def _species(side: Names, kind: str) -> list[str]:
    """Return the names of a side, each used once; or make them up, as "plant 1"."""
    if not side.named:
        return [f"{kind[:-1]} {i + 1}" for i in range(len(side.names))]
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
