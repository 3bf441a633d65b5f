"""Bringing a ledger.csv up to date, around whatever its user has added to it."""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from mutlib.claims import PAPERS, VERDICTS, ledger
from mutlib.files import free_name

Row = Mapping[str, str]


def stage(rows: Sequence[Row], old: Path, staged: Path) -> None:
    """Write into the folder `staged` the ledger `old` with these rows put in.

    No row or column is ever removed. If any text is replaced, the old file is staged too, under
    a free name: there is no telling an earlier result from a user's edit.
    """
    if not old.exists():
        ledger.write_csv(rows, staged / old.name)
        return
    sheet = ledger.Sheet(old)
    earlier = sheet.records()
    places = _places(rows, earlier)
    replaced = any(
        earlier[place][column] not in ("", text)
        for number, place in places.items()
        for column, text in rows[number].items()
    )
    for number, place in places.items():
        sheet.fill(sheet.rows[place], rows[number])
    rank = {paper: number for number, paper in enumerate(PAPERS)}
    ranks = [rank.get(record["paper"], -1) for record in earlier]
    for row in (row for number, row in enumerate(rows) if number not in places):
        place = next((i for i, r in enumerate(ranks) if r > rank[row["paper"]]), len(ranks))
        ranks.insert(place, rank[row["paper"]])
        sheet.rows.insert(place, [])
        sheet.fill(sheet.rows[place], row)
    sheet.write(staged / old.name)

    if replaced or sheet.encoding_is_guessed:
        copy = free_name(old)
        (staged / copy.name).write_bytes(old.read_bytes())
        print(f"Cells of {old.name} change; {copy.name} keeps it as it was", file=sys.stderr)
    papers, renewed = {row["paper"] for row in rows}, set(places.values())
    for place, record in enumerate(earlier):
        if place not in renewed and record["paper"] in papers and record["verdict"] in VERDICTS:
            about = ", ".join(_name(record))
            print(f"Kept in {old.name}, but not checked by this run: {about}", file=sys.stderr)


def _name(row: Row) -> tuple[str, ...]:
    return tuple(row[column].strip() for column in ledger.NAMING)


def _plain_name(row: Row) -> tuple[str, ...]:
    """What is left of a name that was saved in an encoding without Greek letters or symbols."""
    return tuple(re.sub(r"[^ ->@-~]", "", text) for text in _name(row))


def _places(rows: Sequence[Row], earlier: Sequence[Row]) -> dict[int, int]:
    """Return, by the index of a fresh row, the index of the earlier row of the same claim."""
    places: dict[int, int] = {}
    name: Callable[[Row], tuple[str, ...]]
    for name in (_name, _plain_name):
        taken = set(places.values())
        free, waiting = defaultdict(list), defaultdict(list)
        for place, record in enumerate(earlier):
            # A row without a verdict is a user's, even if it names a claim.
            if place not in taken and record["verdict"] in VERDICTS:
                free[name(record)].append(place)
        for number, row in enumerate(rows):
            if number not in places:
                waiting[name(row)].append(number)
        for key, (number, *rivals) in waiting.items():
            if free[key] and not rivals:  # a guess could put a note beside the wrong claim
                shared = {i: len(rows[number].items() & earlier[i].items()) for i in free[key]}
                places[number] = max(shared, key=shared.__getitem__)
    return places
