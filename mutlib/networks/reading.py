"""Read a plant–pollinator network from a file, as people really save one."""

import os
from pathlib import Path
from typing import Literal

import numpy as np

from mutlib.errors import InputError
from mutlib.networks.cells import MAX_BYTES, MISSING, Row, check_size, listed
from mutlib.networks.delimited import read_delimited
from mutlib.networks.edges import read_edges
from mutlib.networks.layout import is_edge_list
from mutlib.networks.matrix import read_matrix
from mutlib.networks.network import Network
from mutlib.networks.options import Headings, Options
from mutlib.networks.table import find_table
from mutlib.networks.taxa import non_latin_names
from mutlib.networks.unlabelled_matrix import is_unlabelled_matrix, read_unlabelled_matrix
from mutlib.networks.weights import WeightReader
from mutlib.networks.workbook import is_workbook, read_workbook
from mutlib.validation import Array


def read_network(
    path: str | os.PathLike[str],
    rows: str = "plants",
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
    plant: Headings | None = None,
    pollinator: Headings | None = None,
    weight: Headings | Literal[False] | None = None,
    missing: str | None = None,
    names: bool | None = None,
    unnamed: str | None = None,
    ignore: Headings | None = None,
) -> Network:
    """Read a plant–pollinator matrix or edge list from a CSV, TSV, .xlsx, .xls or .ods file.

    Parameters
    ----------
    path : str or path
        The file. Its contents decide how it is read, not its extension.
    rows : {"plants", "pollinators"}
        The side in the rows of a matrix. In an edge list, headings such as ``plant`` and
        ``pollinator``, or ``lower`` and ``higher``, decide; failing those, this is the side in
        the first column of names.
    encoding : str, optional
        The encoding of a text file with no byte-order mark. By default UTF-8 or UTF-16, and
        failing those Windows code page 1252.
    sheet : str, optional
        The name of a workbook's sheet. Needed if several hold a table.
    decimal : {".", ","}, optional
        The decimal mark. Needed if a cell such as ``1,234`` could be read in two ways.
    layout : {"matrix", "edges"}, optional
        Needed if the names are numbers and the headings do not show which layout it is.
    plant, pollinator : str or tuple of str, optional
        The heading of the column that holds this side's names, or several, such as genus and
        epithet, which are joined. A column may also be given as ``"column 3"``. In a matrix, give
        only the side that is in the rows; it then overrides `rows`.
    weight : str, tuple of str or False, optional
        The heading of an edge list's weights, or several, which are summed. With False, each
        row counts as 1.
    missing : {"zero"}, optional
        Read ``NA`` and the like as no link, and likewise a listed link that lacks its weight or
        a name. By default these are errors.
    names : bool, optional
        False if a matrix is numbers alone; the species are then numbered. True if every label
        of a matrix is a species, even one that looks like a total or an abundance; or if a link
        of an edge list only happens to be the sum of others.
    unnamed : {"rows", "columns"}, optional
        The side of a matrix that has no names, if the other has. Its species are numbered.
    ignore : str or tuple of str, optional
        Rows or columns of a matrix that are no species, or columns of an edge list to leave out.
        Give each by its label, or as ``"row 3"`` or ``"column 3"``.

    Returns
    -------
    Network
        With ``plants``, ``pollinators``, ``weights`` (plants by pollinators), and ``notes``:
        the columns that were used and ignored, and each thing that was dropped or assumed.

    Raises
    ------
    InputError
        If the file cannot be read or is past a limit, if a weight is negative or not a number,
        or if the reader would have to guess. The message names the place, and the option that
        settles it.

    Notes
    -----
    **A matrix** has names along its top and down its left. A blank is 0, and margins of totals
    or abundances are left out; a line that only looks like one is an error. **An edge list** has
    a row for each link or visit. Repeated pairs are summed, and a watch with no visitor is no
    link. The guide's page "Field files" has the rules in full.

    **Limits.** 100 MB for the file, and for a workbook once unpacked; 500,000 rows; 10 million
    cells, both in the file and in the plants-by-pollinators matrix.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "meadow.csv")
    ...     _ = file.write_text(";Bee;Fly\\nClover;2,5;0\\nDaisy;1;4\\n")
    ...     network = read_network(file)
    >>> network.plants, network.weights.tolist()
    (('Clover', 'Daisy'), [[2.5, 0.0], [1.0, 4.0]])
    >>> network.notes
    ('Read commas in numbers as decimal marks.',)
    """
    options = Options(
        rows,
        encoding,
        sheet,
        decimal,
        layout,
        plant,
        pollinator,
        weight,
        missing,
        names,
        unnamed,
        ignore,
    )
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file; got a {type(path).__name__}")

    notes: list[str] = []
    try:
        plants, pollinators, weights = _read(path, options, notes)
    except InputError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {error}") from None
    notes += _notes_on_odd_species(plants, pollinators, weights)
    return Network(tuple(plants), tuple(pollinators), np.ascontiguousarray(weights), tuple(notes))


def _read(
    path: str | os.PathLike[str], options: Options, notes: list[str]
) -> tuple[list[str], list[str], Array]:
    lines, delimiter = _read_rows(_contents(path), options, notes)
    reader = WeightReader(options.decimal, options.missing, delimiter)
    if is_unlabelled_matrix(lines, options, delimiter):
        return read_unlabelled_matrix(lines, options, reader, notes)
    table = find_table(lines, notes)
    read = read_edges if is_edge_list(table, options) else read_matrix
    return read(table, options, reader, notes)


def _contents(path: str | os.PathLike[str]) -> bytes:
    try:
        file = Path(path).expanduser()
        if file.is_dir():
            raise InputError("it is a folder. Name a table or a workbook inside it.")
        check_size(file.stat().st_size, MAX_BYTES, "bytes")
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)  # a pipe does not know its size
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"{getattr(error, 'strerror', None) or error}.") from None
    check_size(len(data), MAX_BYTES, "bytes")
    return data


def _read_rows(data: bytes, options: Options, notes: list[str]) -> tuple[list[Row], str | None]:
    if is_workbook(data):
        return read_workbook(data, options.sheet, notes), None
    if options.sheet is not None:
        raise InputError("`sheet` was given, but the file is not a workbook. Leave it out.")
    return read_delimited(data, options.encoding, notes)


def _notes_on_odd_species(plants: list[str], pollinators: list[str], weights: Array) -> list[str]:
    """Point out species that were read as written, but may not be what was meant."""
    names = plants + pollinators
    linked = np.concatenate([weights.any(axis=1), weights.any(axis=0)])
    doubts = {
        "Kept as species, though they have no links": [names[i] for i in np.flatnonzero(~linked)],
        "Kept as species, though they look like missing values": [
            name for name in names if name.casefold() in MISSING
        ],
        "Kept as species, though they do not look like the other names": [
            *non_latin_names(plants),
            *non_latin_names(pollinators),
        ],
        "Kept apart, though their names differ only in case or punctuation": [
            *_lookalikes(plants),
            *_lookalikes(pollinators),
        ],
        "Counted both as plants and as pollinators": sorted(set(plants) & set(pollinators)),
    }
    return [f"{doubt}: {listed(found)}." for doubt, found in doubts.items() if found]


def _lookalikes(names: list[str]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault("".join(filter(str.isalnum, name.casefold())), []).append(name)
    return [name for group in groups.values() if len(group) > 1 for name in group]
