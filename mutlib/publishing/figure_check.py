"""The table that ends `make check`: for each figure, what was compared and how that went."""

import base64
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from mutlib.claims.ledger import note_of, notes_of
from mutlib.claims.records import published
from mutlib.claims.typesetting import shown_verdict
from mutlib.tables import Table
from mutlib.texts import TEXTS

#: What nbval found in one cell. It holds only plain data, to pass between processes.
Result = Mapping[str, Any]


def result_of_cell(
    stored: Sequence[Any], fresh: Sequence[Any], *, passed: bool, is_redrawn_alike: bool
) -> Result:
    """Return the claims that a cell confirmed, and the state of the figures that it shows."""
    claims = [dict(row) for note in notes_of(fresh) for row in note.get("claims", ())]
    drawn = {note.get("figure") for note in notes_of(fresh)}
    figures = {
        name: "not drawn" if name not in drawn else "unchanged" if is_redrawn_alike else "CHANGED"
        for name in filter(None, (note.get("figure") for note in notes_of(stored)))
    }
    return {"claims": claims if passed else [], "figures": figures}


def write_before_and_after(
    stored: Sequence[Any], fresh: Sequence[Any], folder: Path, place: str
) -> None:
    """Write the pictures of a cell that changed. One without a name is called by its `place`."""
    folder.mkdir(parents=True, exist_ok=True)
    for outputs, when in (stored, "before"), (fresh, "after"):
        for output in (output for output in outputs if "curves" in note_of(output)):
            name = note_of(output).get("figure") or place
            (folder / f"{name}-{when}.png").write_bytes(
                base64.b64decode(output["data"]["image/png"])
            )


def figure_table(results: Iterable[Result]) -> Table:
    """Return a row for each figure of the texts. What did not run is listed as such."""
    pictures, checked = {}, {}
    for result in results:
        pictures.update(result["figures"])
        checked.update({(row["paper"], row["key"]): row for row in result["claims"]})
    rows = []
    for paper, text in TEXTS.items():
        claims = published(paper).values()
        for number in range(1, text.figures + 1):
            keys = [c.key for c in claims if re.match(rf"Fig {number}(?!\d)", c.item)]
            found = [checked[paper, key] for key in keys if (paper, key) in checked]
            counts = Counter(shown_verdict(row["verdict"], row["evidence"]) for row in found)
            counts["NOT CONFIRMED"] = len(keys) - len(found)
            verdicts = ", ".join(f"{n} {verdict}" for verdict, n in counts.most_common() if n)
            name = f"{paper}_fig{number}"
            rows.append((name, pictures.get(name, "not drawn"), len(found), verdicts))
    return Table(["figure", "picture", "values compared", "verdicts"], rows)


def as_markdown(table: Table) -> str:
    """Return the table for the summary of a job in GitHub Actions."""
    rows = [table.header, ["---"] * len(table.header), *table.rows]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)
