"""Tell the species of a matrix from its margins: totals, abundances and the like."""

import re
from collections.abc import Container
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import headings, taxa
from mutlib.networks.cells import Row, place, quoted, tidy
from mutlib.networks.margin_signs import find_margins, totals_with_extras
from mutlib.networks.matrix_headers import Names
from mutlib.networks.options import Options
from mutlib.networks.weights import WeightReader, adds_up
from mutlib.validation import Array

_MOST_LISTED = 40
#: Of up to this many lines that were set aside, a total is tried with every choice.
_MOST_COMBINED = 6
# A name that can be pasted between double quotes, in Python and in a shell.
_SAFE_NAME = re.compile(r"\w[\w .,/-]{0,59}")
_POSITION = re.compile(r"(row|column) \d+", re.IGNORECASE)


class Line(NamedTuple):
    """A row or a column of the matrix."""

    kind: str
    number: int
    name: str
    place: str

    @property
    def position(self) -> str:
        return f"{self.kind} {self.number}"


def read_species(
    body: list[Row],
    down: Names,
    across: Names,
    options: Options,
    reader: WeightReader,
    notes: list[str],
) -> tuple[Names, Names, Array]:
    """Return the rows and the columns that are species, and their weights."""
    every = _lines(down) + _lines(across)
    ignored = _ignored(every, options, notes)
    # Labelled margins go before the numbers are read, as they may hold anything.
    labelled = [] if options.names else _labelled(down) + _labelled(across)
    labelled = [line for line in labelled if line not in ignored]
    down, across = (_without(side, {*ignored, *labelled}) for side in (down, across))
    sides = down, across
    species = [named_species(side, options) for side in sides]
    if not all(species):
        raise InputError(
            f"no species is named in {'the first column' if species[1] else 'the header'}."
        )
    aside = _weights_set_aside(ignored + labelled, body, sides, reader)
    numbers = set(down.numbers)
    body = [row for row in body if row.number in numbers]
    _check_for_text(body, across, ignored, every, options)
    weights = reader.read(body, [number - 1 for number in across.numbers], notes)
    # With no corner cell, the names slip left and leave the last column looking like totals.
    if down.heading and not headings.is_label(down.heading) and not across.names[-1]:
        raise _nameless(_lines(across)[-1])

    totals, doubts = _find_totals_and_doubts(sides, species, weights, aside, options, notes)
    margins = ignored + labelled + totals
    if doubts:
        raise _doubtful(
            doubts, ignored, margins, every, unlabelled=not (down.named or across.named)
        )
    for line in labelled[:_MOST_LISTED]:
        others = [other for other in margins if other != line]
        notes.append(
            f"Ignored the {line.kind} {quoted(line.name)} at {line.place}, as it names no species; "
            f"if it does, give `names=True`{_and_ignore(others, every)}."
        )
    if unlisted := labelled[_MOST_LISTED:]:
        notes.append(f"Ignored {len(unlisted):,} more rows or columns that name no species.")
    return down.only(species[0]), across.only(species[1]), _part(weights, *species)


def named_species(side: Names, options: Options) -> list[int]:
    """Return the lines that have a label, other than that of a total."""
    return [
        i
        for i, name in enumerate(side.names)
        if name and (options.names or not headings.is_total(name))
    ]


def _lines(side: Names) -> list[Line]:
    return [
        Line(side.line, *line) for line in zip(side.numbers, side.names, side.places, strict=True)
    ]


def _without(side: Names, lines: set[Line]) -> Names:
    return side.only([i for i, line in enumerate(_lines(side)) if line not in lines])


def _part(weights: Array, rows: list[int], columns: list[int]) -> Array:
    whole = weights.shape == (len(rows), len(columns))  # then a large matrix is spared a copy
    return weights if whole else weights[np.ix_(rows, columns)]


def _ignored(every: list[Line], options: Options, notes: list[str]) -> list[Line]:
    """Return the lines that the user left out, by label or as "row 3" or "column 3"."""
    ignored: list[Line] = []
    for label in map(tidy, options.ignored):
        found = (
            [line for line in every if line.position == label.casefold()]
            or [line for line in every if line.name == label]
            or [line for line in every if line.name.casefold() == label.casefold()]
        )
        if len(found) != 1:
            raise InputError(
                f"{'several rows or columns' if found else 'no row or column'} of weights "
                f"{'have' if found else 'has'} the label {quoted(label)}. Give `ignore` a label "
                f"that is used once, or a position such as {(found or every)[-1].position!r}."
            )
        if found[0] not in ignored:
            ignored.append(line := found[0])
            notes.append(f"Ignored the {line.kind} that begins at {line.place}, as asked.")
    return ignored


def _labelled(side: Names) -> list[Line]:
    """Return the lines whose label says that they hold no links."""
    no_visitor = taxa.no_visitor_labels(side.names)
    return [
        line
        for line in _lines(side)
        if (line.name in no_visitor or headings.is_margin(line.name))
        and not taxa.is_code(line.name, side.names)
    ]


def _weights_set_aside(
    lines: list[Line], body: list[Row], sides: tuple[Names, Names], reader: WeightReader
) -> dict[str, list[Array]]:
    """Return the numbers of the rows, and of the columns, that are left out but may be in a total.

    The total of a pivot table counts its "(blank)", and any total counts a species that is ignored.
    """
    by_number = {row.number: row for row in body}
    rows, columns = [by_number[n] for n in sides[0].numbers], [n - 1 for n in sides[1].numbers]
    found: dict[str, list[Array]] = {"row": [], "column": []}
    for line in lines:
        is_row = line.kind == "row"
        block = ([by_number[line.number]], columns) if is_row else (rows, [line.number - 1])
        with suppress(InputError):  # a line of words is in no total
            found[line.kind].append(reader.read(*block, []).ravel())
    return found


def _check_for_text(
    body: list[Row], across: Names, ignored: list[Line], every: list[Line], options: Options
) -> None:
    """Refuse a column of words, such as remarks, with better advice than to write numbers."""
    for line in _lines(across):
        filled = (row for row in body if row.cells[line.number - 1])
        first = next(filled, None)
        if first is None or taxa.is_value(word := first.cells[line.number - 1]):
            continue
        if not any(taxa.is_value(row.cells[line.number - 1]) for row in filled):
            raise InputError(
                f"{place(first.number, line.number - 1)} holds {quoted(word)}, which is not a "
                "number, and its column has none. If it holds the names of the rows, move it to "
                f"the left; if it holds remarks, give {_ignore_option([*ignored, line], every)}"
                + (
                    "."
                    if options.layout or options.unnamed or options.names is False
                    else '; if each row is a link, give `layout="edges"`.'
                )
            )


def _find_totals_and_doubts(
    sides: tuple[Names, Names],
    species: list[list[int]],
    weights: Array,
    aside: dict[str, list[Array]],
    options: Options,
    notes: list[str],
) -> tuple[list[Line], dict[Line, str]]:
    """Return the totals, which are taken out of `species`, and why other lines may be margins."""
    totals: list[Line] = []
    doubts = _find_unlabelled(sides, species, weights, notes) if options.names is None else {}
    ways = zip(sides, sides[::-1], species, species[::-1], (weights, weights.T), strict=True)
    for side, other_side, kept, crossing, values in ways:
        if len(kept) == len(side.names) and not aside[side.line]:
            continue
        lines, crossing_lines = _lines(side), _lines(other_side)
        # The cell where two margins meet is often left blank, so it is not compared.
        compared = [j for j in crossing if crossing_lines[j] not in doubts] or crossing
        values = values[:, compared]
        extras = _possible_sums([numbers[compared] for numbers in aside[side.line]])
        if options.names is None:
            for k in totals_with_extras(side.only(kept), values[kept], extras):
                doubts.setdefault(lines[kept[k]], "is the sum of the others, with those left out")
        for i in sorted(set(range(len(lines))) - set(kept)):
            line, last = lines[i], i == len(lines) - 1 and len(kept) > 1
            suspects = [k for k in kept if lines[k] in doubts]
            left_out = _left_out_of(values[i], values, kept, suspects, extras)
            if not line.name and (left_out != [] or not last):
                raise _nameless(line)
            if left_out is None:
                doubts[line] = "is not the sum of the others (rename it if it is a species)"
                continue
            for k in left_out:
                doubts.setdefault(lines[k], f"is left out of the totals at {line.place}")
            notes.append(f"Dropped the {line.kind} of totals that begins at {line.place}.")
            totals.append(line)
    return totals, doubts


def _possible_sums(lines: list[Array]) -> list[Array]:
    """Return what the lines that were set aside may add to a total."""
    sizes = range(1, len(lines) + 1) if len(lines) <= _MOST_COMBINED else (1, len(lines))
    return [np.sum(chosen, axis=0) for size in sizes for chosen in combinations(lines, size)]


def _left_out_of(
    total: Array, weights: Array, species: list[int], suspects: list[int], extras: list[Array]
) -> list[int] | None:
    """Return the lines that a total does not count, or None if it is no sum of the rest either.

    Whoever made the total knew which lines are species, so those left out may be margins.
    """
    sums = weights[species].sum(axis=0)
    at_edges = [run for n in (1, 2, 3) for run in (species[:n], species[-n:])]
    for lines in ([], suspects, *at_edges):
        enough = not lines or (len(species) - len(lines) > 1 and len(total) > 1)
        counted = sums - weights[lines].sum(axis=0)
        if enough and any(adds_up(total, counted + extra).all() for extra in (0, *extras)):
            return lines
    return None


def _find_unlabelled(
    sides: tuple[Names, Names], species: list[list[int]], weights: Array, notes: list[str]
) -> dict[Line, str]:
    """Take sure totals out of `species`, and return why other lines may be margins."""

    def examine(axis: int, skipped: Container[Line] = ()) -> tuple[dict[Line, str], list[str]]:
        lines, crossing_lines = _lines(sides[axis]), _lines(sides[1 - axis])
        kept, values = species[axis], weights.T if axis else weights
        crossing = [j for j in species[1 - axis] if crossing_lines[j] not in skipped]
        remarks: list[str] = []
        total, signs = find_margins(sides[axis].only(kept), _part(values, kept, crossing), remarks)
        if total is not None and not skipped:
            del kept[total]
        return {lines[kept[i]]: signs[i] for i in sorted(signs)}, remarks

    # A total hides other margins, so look again whenever one has gone.
    while True:
        count = sum(map(len, species))
        (rows, row_remarks), (columns, column_remarks) = examine(0), examine(1)
        if sum(map(len, species)) == count:
            break
    notes += row_remarks + column_remarks
    if rows and columns:  # a margin can make a species that it crosses look like one too
        return (examine(0, columns)[0] | examine(1, rows)[0]) or (rows | columns)
    return rows | columns


def _nameless(line: Line) -> InputError:
    return InputError(
        f"{line.place} is blank, but its {line.kind} has weights. Name the species; or, if the "
        "names along the top are out of line, begin them with one empty corner cell."
    )


def _doubtful(
    doubts: dict[Line, str],
    ignored: list[Line],
    margins: list[Line],
    every: list[Line],
    *,
    unlabelled: bool,
) -> InputError:
    """Return one error for all doubts, since the advice to keep one line would keep them all."""
    lines = list(doubts)[:_MOST_LISTED]
    reasons = "; ".join(
        f"{line.position} {doubts[line]}"
        if line.name == line.position
        else f"{line.place} holds {quoted(line.name)}, and that {line.kind} {doubts[line]}"
        for line in lines
    )
    leave_out = _ignore_option(ignored + lines, every)
    keep = ("`names=False`" if unlabelled else "`names=True`") + _and_ignore(margins, every)
    if len(doubts) == 1:
        return InputError(
            f"{reasons}. If it is no species, give {leave_out}; if it is one, give {keep}."
        )
    return InputError(
        f"{reasons}. If none of these is a species, give {leave_out}; if all are, give {keep}; if "
        "some are, leave out only the others, and read the file again."
    )


def _and_ignore(margins: list[Line], every: list[Line]) -> str:
    """Go on with advice to keep all lines, which would also keep the margins if it ended there."""
    return f" and {_ignore_option(margins, every)}" if margins else ""


def _ignore_option(lines: list[Line], every: list[Line]) -> str:
    """Return the option that leaves out these lines, ready to be pasted."""
    names = [line.name.casefold() for line in every]

    def label(line: Line) -> str:
        usable = _SAFE_NAME.fullmatch(line.name) and not _POSITION.fullmatch(line.name)
        return line.name if usable and names.count(line.name.casefold()) == 1 else line.position

    labels = ", ".join(f'"{label(line)}"' for line in lines)
    return f"`ignore={labels}`" if len(lines) == 1 else f"`ignore=({labels})`"
