"""The ledger: every claim with its computed value, gathered from the outputs of notebooks."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from mutlib.claims.records import Claim, published
from mutlib.errors import ClaimError, InputError

COLUMNS = ("paper", "item", "quantity", "published", "computed", "verdict", "notebook", "evidence")
#: The columns that tell one claim from another.
NAMING = ("paper", "item", "quantity")


@dataclass(frozen=True)
class Entry:
    """A claim, and what its notebook computed for it."""

    claim: Claim
    computed: str
    evidence: str

    @property
    def page(self) -> str:
        """The notebook's place in the book, without a suffix."""
        return f"notebooks/{self.claim.paper}/{self.claim.notebook}"

    def row(self) -> dict[str, str]:
        """Return the entry as a row of ledger.csv."""
        own = {
            "computed": self.computed,
            "notebook": f"{self.page}.ipynb",
            "evidence": self.evidence,
        }
        return {column: own.get(column) or getattr(self.claim, column) for column in COLUMNS}


def note_of(output: Mapping[str, Any]) -> dict[str, Any]:
    """Return what mutlib recorded with an output: its claims, its figure, or nothing."""
    return output.get("metadata", {}).get("mutlib", {})


def notes_of(outputs: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """Yield the note of each output that has one."""
    return filter(None, map(note_of, outputs))


def notes(notebook: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the notes of all outputs of a notebook."""
    return notes_of(output for cell in notebook["cells"] for output in cell.get("outputs", ()))


def gather(notebooks: Mapping[str, Mapping[str, Any]], papers: Iterable[str]) -> list[Entry]:
    """Return the ledger of some papers, from executed notebooks named like "guild/index".

    Raises
    ------
    ClaimError
        Unless each claim is checked exactly once, in its own notebook, with its verdict on record
        and no weaker evidence, and no proofs cite each other in a circle.
    """
    found: dict[tuple[str, str], list[tuple[str, dict[str, str]]]] = {}
    for name, notebook in notebooks.items():
        for note in notes(notebook):
            for row in note.get("claims", ()):
                found.setdefault((row["paper"], row["key"]), []).append((name, row))

    entries, problems = [], []
    for claim in (claim for paper in papers for claim in published(paper).values()):
        home = f"{claim.paper}/{claim.notebook}"
        checks = found.get((claim.paper, claim.key), [])
        about = f"{claim.paper}, {claim.item} ({claim.key})"
        if [name for name, _ in checks] != [home]:
            places = ", ".join(name for name, _ in checks) or "no notebook"
            problems.append(f"{about} must be shown once, in {home}; it is checked by {places}")
            continue
        row = checks[0][1]
        # The first release recorded no evidence, and had no proofs.
        evidence = row.get("evidence", "search" if row["verdict"] == "supported" else "numerical")
        if shortfall := claim.shortfall(row["verdict"], evidence):
            problems.append(f"{about}, in {home}: {shortfall} Computed: {row['computed']}")
        entries.append(Entry(claim, row["computed"], evidence))
    cites = {
        (paper, key): [(paper, used) for _, row in checks for used in row.get("uses", ())]
        for (paper, key), checks in found.items()
    }
    try:
        TopologicalSorter(cites).prepare()
    except CycleError as error:
        problems.append(f"these proofs cite each other in a circle: {error.args[1]}")
    if problems:
        raise ClaimError("\n".join(problems))
    return entries


def write_csv(rows: Iterable[Mapping[str, str]], path: Path) -> None:
    """Write rows of the ledger as UTF-8."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def read_csv(path: Path) -> list[dict[str, str]] | None:
    """Return mutlib's columns of the rows of a ledger, or None if the file is something else."""
    try:
        return Sheet(path).records()
    except _NotALedgerError:
        return None


class _NotALedgerError(InputError):
    pass


class Sheet:
    """A ledger.csv as its user left it, with their columns, rows, order and separator.

    Any of `COLUMNS` that it lacks is added on the right.

    Attributes
    ----------
    rows : list of list of str
        The cells below the header.
    """

    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        self._encoding, self.encoding_is_guessed = "utf-8", False
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            self._encoding = "utf-16"
        elif data.startswith(codecs.BOM_UTF8):
            self._encoding = "utf-8-sig"
        try:
            text = data.decode(self._encoding)
        except UnicodeError:
            # A spreadsheet's plain CSV. That cannot hold Greek, and reads UTF-8 only if marked.
            self._encoding, self.encoding_is_guessed = "utf-8-sig", True
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")

        lines = list(io.StringIO(text, newline=""))
        start, self._separator = _find_header(lines, path)
        self._above = "".join(lines[:start])
        self._newline = "\r\n" if lines[start].endswith("\r\n") else "\n"
        reader = csv.reader(lines[start:], delimiter=self._separator, strict=True)
        table, line = [], start + 1
        try:
            for cells in reader:
                table.append(cells)
                line = start + reader.line_num + 1
        except csv.Error:  # reading on would take the rows that follow for part of one cell
            raise InputError(
                f"line {line} of {path} has a stray quotation mark; mend it, or move the file"
            ) from None
        self._header, *self.rows = table

        self._places = {}
        width = max(map(len, table))  # a column of notes may have no heading
        for column in COLUMNS:
            names = self._header if column in self._header else _tidy(self._header)
            if column not in names:
                self._header += [""] * (width - len(self._header)) + [column]
                names = self._header
            self._places[column] = names.index(column)

    def records(self) -> list[dict[str, str]]:
        """Return mutlib's columns of each row."""
        return [
            {column: cells[i] if i < len(cells) else "" for column, i in self._places.items()}
            for cells in self.rows
        ]

    def fill(self, cells: list[str], row: Mapping[str, str]) -> None:
        """Put the values of a row of the ledger into mutlib's columns of one of `rows`."""
        cells += [""] * (len(self._header) - len(cells))
        for column, i in self._places.items():
            cells[i] = row[column]

    def write(self, path: Path) -> None:
        """Write the sheet in the form in which it was found."""
        with path.open("w", encoding=self._encoding, newline="") as file:
            file.write(self._above)
            writer = csv.writer(file, delimiter=self._separator, lineterminator=self._newline)
            writer.writerows([self._header, *self.rows])


def _tidy(names: list[str]) -> list[str]:
    return [name.strip(' \r\n"').lower() for name in names]


def _find_header(lines: list[str], path: Path) -> tuple[int, str]:
    """Return the index of the header's line, and the separator."""
    for number, line in enumerate(lines):
        for separator in ",;\t|":
            if {*NAMING, "verdict"} <= set(_tidy(line.split(separator))):
                return number, separator
    raise _NotALedgerError(f"{path} is not a ledger of mutlib; move it, or choose another --out")
