"""The ledger: every claim with its computed value, gathered from the outputs of notebooks."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mutlib.claims.records import Claim, published
from mutlib.errors import ClaimError

COLUMNS = ("paper", "item", "quantity", "published", "computed", "verdict", "notebook")


@dataclass(frozen=True)
class Entry:
    """A claim, and what its notebook computed for it."""

    claim: Claim
    computed: str

    @property
    def page(self) -> str:
        """The notebook's place in the book, without a suffix."""
        return f"notebooks/{self.claim.paper}/{self.claim.notebook}"

    def row(self) -> dict[str, str]:
        """Return the entry as a row of ledger.csv."""
        own = {"computed": self.computed, "notebook": f"{self.page}.ipynb"}
        return {column: own.get(column) or getattr(self.claim, column) for column in COLUMNS}


def notes(notebook: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield what mutlib recorded with each output of a notebook: its claims or its figure."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if note := output.get("metadata", {}).get("mutlib"):
                yield note


def gather(notebooks: Mapping[str, Mapping[str, Any]], papers: Iterable[str]) -> list[Entry]:
    """Return the ledger of some papers, from executed notebooks named like "guild/index".

    Raises
    ------
    ClaimError
        Unless each claim is checked exactly once, in its own notebook, with its verdict on record.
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
        elif (row := checks[0][1])["verdict"] != claim.verdict:
            problems.append(f"{about} is {row['verdict']} in {home}, but {claim.verdict} on record")
        else:
            entries.append(Entry(claim, row["computed"]))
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
    """Return the rows of a ledger, or None if the file is something else."""
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(file)
        return list(reader) if tuple(reader.fieldnames or ()) == COLUMNS else None
