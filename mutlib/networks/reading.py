"""Read a plant–pollinator network from a file, as people really save one."""

import os
from pathlib import Path

import numpy as np

from mutlib.errors import InputError
from mutlib.networks.cells import MAX_BYTES, MISSING, Row, check_size, listed
from mutlib.networks.delimited import read_delimited
from mutlib.networks.edges import read_edges
from mutlib.networks.matrix import read_matrix
from mutlib.networks.network import Network
from mutlib.networks.table import find_table
from mutlib.networks.weights import WeightReader
from mutlib.networks.workbook import read_workbook
from mutlib.validation import Array


def read_network(
    path: str | os.PathLike[str],
    rows: str = "plants",
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
) -> Network:
    """Read a plant–pollinator matrix or edge list from a CSV, TSV or .xlsx file.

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

    Returns
    -------
    Network
        With ``plants``, ``pollinators``, ``weights`` (plants by pollinators), and ``notes``:
        a sentence for each thing that was dropped or assumed.

    Raises
    ------
    InputError
        If the file cannot be read or is past a limit, or if a cell is ambiguous, negative or
        not a number (``NA`` too). The message names the row and column, and the remedy.

    Notes
    -----
    **Any file.** Commas, semicolons, tabs or bars separate the cells. Empty rows and columns,
    stray spaces, a title and footnotes are skipped. Every row must reach the last column. Names
    stay text, so ``007`` is not ``7``. A workbook's formulas give their stored values, and its
    hidden rows and columns are read like the rest.

    **A matrix** has names along its top and down its first column, each name once. The corner
    cell may be missing, and a blank is 0. A row or column labelled ``Total``, ``Sum`` or the
    like is dropped if it is the sum of the others (exactly for counts, to 1% for decimals).
    If it is not, that is an error, so a species with such a name must be renamed.

    **An edge list** has two columns of names and perhaps one of weights, headed ``weight``,
    ``count``, ``visits`` or the like; without one, each row counts as 1. Repeated pairs are
    summed, other columns are ignored, and a blank name or weight is an error.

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
    _check_choice("rows", rows, "plants", "pollinators")
    _check_choice("decimal", decimal, ".", ",", None)
    _check_choice("layout", layout, "matrix", "edges", None)
    for name, value in (("encoding", encoding), ("sheet", sheet)):
        if not isinstance(value, str | None):
            raise InputError(f"{name} must be a name, given as text; got {value!r}")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file; got a {type(path).__name__}")

    notes: list[str] = []
    try:
        lines, delimiter = _read_rows(_contents(path), encoding, sheet, notes)
        table = find_table(lines, notes)
        reader = WeightReader(decimal, delimiter)
        if (layout or table.layout()) == "edges":
            plants, pollinators, weights = read_edges(table, rows, reader, notes)
        else:
            plants, pollinators, weights = read_matrix(
                table, rows, reader, notes, declared=layout is not None
            )
    except InputError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {error}") from None
    notes += _doubts(plants, pollinators, weights)
    return Network(tuple(plants), tuple(pollinators), np.ascontiguousarray(weights), tuple(notes))


def _check_choice(name: str, value: object, *choices: str | None) -> None:
    if not isinstance(value, str | None) or value not in choices:
        raise InputError(f"{name} must be {choices[0]!r} or {choices[1]!r}; got {value!r}")


def _contents(path: str | os.PathLike[str]) -> bytes:
    try:
        file = Path(path).expanduser()
        if file.is_dir():
            raise InputError("it is a folder. Name a CSV, TSV or .xlsx file inside it.")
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


def _read_rows(
    data: bytes, encoding: str | None, sheet: str | None, notes: list[str]
) -> tuple[list[Row], str | None]:
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, sheet, notes), None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "it is an old .xls workbook, or has a password. Save it as a plain .xlsx or CSV file."
        )
    if sheet is not None:
        raise InputError("`sheet` was given, but the file is not an .xlsx workbook. Leave it out.")
    return read_delimited(data, encoding, notes)


def _doubts(plants: list[str], pollinators: list[str], weights: Array) -> list[str]:
    """Point out species that were read as written, but may not be what was meant."""
    names = plants + pollinators
    linked = np.concatenate([weights.any(axis=1), weights.any(axis=0)])
    doubts = {
        "Kept as species, though they have no links": [names[i] for i in np.flatnonzero(~linked)],
        "Kept as species, though they look like missing values": [
            name for name in names if name.casefold() in MISSING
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
