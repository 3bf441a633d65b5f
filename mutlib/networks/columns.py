"""Decide which columns of an edge list hold the plants, the pollinators and the weights."""

from mutlib.errors import InputError
from mutlib.networks import headings, taxa
from mutlib.networks.cells import Uncalculated, listed, place, quoted
from mutlib.networks.options import SIDES, Options
from mutlib.networks.row_numbers import may_number_the_rows, numbers_the_rows
from mutlib.networks.table import Table
from mutlib.networks.weights import is_number

#: The columns that make one value, such as genus and epithet, or counts that are summed.
Group = tuple[int, ...]

#: Enough rows to show how two columns are related, and few enough to compare quickly.
_ROWS_COMPARED = 2000
_OR_MATRIX = "or, if this is a matrix, set `layout` to 'matrix'."


def choose_columns(table: Table, options: Options, notes: list[str]) -> tuple[Group, Group, Group]:
    """Return the columns of plants, pollinators and weights, and note which were used."""
    given = {side: table.find(wanted) for side, wanted in options.species.items()}
    weights = table.find(options.weight) if options.weight else ()
    named = [*weights, *(j for group in given.values() for j in group)]
    if twice := [j for j in named if named.count(j) > 1]:
        raise InputError(f"the column {quoted(table.label(twice[0]))} is given twice.")
    plants, pollinators = _species(table, given, named, options.rows)
    notes.append(
        f"Read an edge list, with plants in {table.labels(plants, ' + ')} "
        f"and pollinators in {table.labels(pollinators, ' + ')}."
    )
    if options.weight is None:
        weights = _weights(table, plants + pollinators, sure_of_layout=bool(given))
    if weights:
        notes.append(f"Took the weights from {table.labels(weights, ' + ')}.")
    else:
        notes.append("There is no column of weights, so each row counts as 1.")
    if ignored := [j for j in table.columns if j not in plants + pollinators + weights]:
        notes.append(f"Ignored the column{'s' * (len(ignored) > 1)} {table.labels(ignored)}.")
    return plants, pollinators, weights


def _species(
    table: Table, given: dict[str, Group], named: list[int], rows: str
) -> tuple[Group, Group]:
    top = table.header.cells
    groups = _pair_genus_and_epithet(table, [j for j in table.columns if j not in named])
    found = dict(given)
    for side in SIDES:
        if side not in found and (group := _headed(table, groups, side)):
            found[side] = group
    missing = sorted(set(SIDES) - set(found), key=lambda side: side != rows)
    if not found and (ends := _link_ends(table, groups)):
        found.update(zip(missing, ends, strict=True))
    elif missing:
        free = [g for g in groups if g not in found.values() and (top[g[0]] or not any(top))]
        free = [g for g in free if not headings.is_covariate(top[g[0]])]
        # A second column about plants, say, cannot hold the pollinators.
        free = [g for g in free if not any(headings.side(top[j], surely=True) for j in g)]
        if any(len(g) == 2 for g in free):
            free = [g for g in free if headings.rank(top[g[0]]) != "other"]
        textual = [g for g in free if table.holds_names(g[0])]
        free = [g for g in free if g in textual or not headings.is_weight(top[g[0]])]
        if len(textual) > len(missing) or len(free) < len(missing):
            raise _unclear(table)
        found.update(zip(missing, textual if len(textual) == len(missing) else free, strict=False))
        if any(_is_poor_guess(table, found[side][0], free, found) for side in missing):
            raise _unclear(table)
    used = [*named, *found["plants"], *found["pollinators"]]
    unused = [j for j in table.columns if j not in used and not headings.is_covariate(top[j])]
    for group in set(found.values()) - set(given.values()):
        if len(group) == 1 and _is_half_a_name(table, group[0], unused):
            raise _unclear(table)
    for side, other in (SIDES, SIDES[::-1]):
        if side not in given:
            _check_rivals(table, side, found[side], found[other], used, guessed=side in missing)
    return found["plants"], found["pollinators"]


def _link_ends(table: Table, groups: list[Group]) -> list[Group]:
    """Return columns such as "source" and "target", unless two others could hold the species."""
    top = table.header.cells
    ends: list[Group] = [(j,) for j in headings.link_ends(top) or () if (j,) in groups]
    others = [g[0] for g in groups if g not in ends and not headings.is_covariate(top[g[0]])]
    names = [j for j in others if table.holds_names(j) and len(set(table.sample(j))) > 1]
    return ends if len(ends) == 2 and len(names) < 2 else []


def _is_poor_guess(table: Table, column: int, free: list[Group], found: dict[str, Group]) -> bool:
    """Whether a column that only counts the rows, or never changes, was preferred to others."""
    cells = [row.cells[column] for row in table.body]
    passed_over = [g[0] for g in free if g not in found.values()]
    if len(cells) < 3 or not passed_over:
        return False
    if table.holds_names(column):  # as "Undirected" is, after two columns of numbered species
        return len(set(cells)) == 1 and sum(j < column for j in passed_over) > 1
    # Of three columns, the one passed over holds the weights.
    return len(table.columns) > 3 and (len(set(cells)) == 1 or taxa.are_running_numbers(cells))


def _check_rivals(
    table: Table, side: str, chosen: Group, other: Group, used: list[int], *, guessed: bool
) -> None:
    """Refuse a column of groups, such as "Hoverfly", if an ignored column names their species."""

    def cells(group: Group) -> list[str]:
        return [taxa.joined([row.cells[j] for j in group]) for row in table.body[:_ROWS_COMPARED]]

    names, partners = cells(chosen), cells(other)
    if taxa.are_scientific(names):
        return
    for j in table.columns:
        heading = table.header.cells[j]
        if j in used or headings.side(heading) not in (None, side) or not table.holds_names(j):
            continue
        rival = cells((j,))
        paired = _determines(partners, rival) and _determines(rival, partners)
        if paired and (rival == partners or not taxa.are_scientific(partners)):
            continue  # another name for the other side
        splits = not _determines(names, rival)
        nested = splits and _determines(rival, names)
        if taxa.are_scientific(rival):
            doubtful = nested or (guessed and splits)
        else:  # the labels of single specimens are nested in species too, but do not repeat
            repeats = len(set(rival)) < len(rival)
            doubtful = guessed and nested and repeats and headings.is_code(heading)
        if doubtful:
            raise InputError(
                f"the {side} could be in {table.labels(chosen, ' + ')} (as {quoted(names[0])}) "
                f"or in {quoted(table.label(j))} (as {quoted(rival[0])}). Name their column "
                f"with `{side[:-1]}`."
            )


def _determines(first: list[str], second: list[str]) -> bool:
    """Whether rows that agree in the first column always agree in the second, blanks aside."""
    pairs = {(a, b) for a, b in zip(first, second, strict=True) if a and b}
    return len(pairs) == len({a for a, _ in pairs})


def _is_half_a_name(table: Table, column: int, unused: list[int]) -> bool:
    """Whether a column's genus or epithet seems to lie in one that would be ignored."""
    top = table.header.cells
    after, names = column + 1, table.sample(column)
    followed = after in unused and table.holds_names(after)
    if headings.rank(top[column]) == "genus":
        return followed and _are_genus_and_epithet(table, column, after)
    if followed and not headings.rank(top[after]) and taxa.are_epithets(table.sample(after)):
        return taxa.are_genus_and_epithet("", names, "", table.sample(after))
    genera = [j for j in unused if headings.rank(top[j]) == "genus" and not headings.side(top[j])]
    return any(_are_genus_and_epithet(table, j, column) for j in genera)


def _unclear(table: Table) -> InputError:
    return InputError(
        f"cannot tell which of {table.labels(table.columns)} hold the species. Name their "
        f"columns with `plant` and `pollinator`, and that of the counts with `weight`; {_OR_MATRIX}"
    )


def _pair_genus_and_epithet(table: Table, columns: list[int]) -> list[Group]:
    """Return each column as a group of its own, except that a genus is paired with its epithet."""
    top = table.header.cells
    sides = {j: headings.side(top[j]) for j in columns}
    ranks = {j: headings.rank(top[j]) for j in columns}
    textual = [j for j in columns if table.holds_names(j) and not headings.is_covariate(top[j])]
    # If "plant" and "species" are all there is, the second holds the pollinators.
    starts = [j for j in columns if ranks[j] == "genus"]
    starts += [j for j in textual if not ranks[j] and len(textual) > 2]
    pairs: list[Group] = []
    for g in starts[:20]:  # a matrix mistaken for an edge list may have thousands of columns
        near = [g + 1, g - 1] if ranks[g] else [g + 1]
        partners = [e for e in columns if sides[g] and sides[e] == sides[g] and e != g]
        partners += [
            e
            for e in near
            if e in columns
            and not (sides[g] and sides[e])
            and (ranks[e] == "species" or (e > g and sides[g] and not top[e]))
        ]
        for e in partners:
            taken = any(g in pair or e in pair for pair in pairs)
            if not taken and not headings.is_code(top[e]) and _are_genus_and_epithet(table, g, e):
                pairs.append((g, e))
    return sorted(pairs + [(j,) for j in columns if not any(j in pair for pair in pairs)])


def _are_genus_and_epithet(table: Table, g: int, e: int) -> bool:
    top = table.header.cells
    return taxa.are_genus_and_epithet(top[g], table.sample(g), top[e], table.sample(e))


def _headed(table: Table, groups: list[Group], side: str) -> Group | None:
    top = table.header.cells
    groups = [g for g in groups if any(headings.side(top[j]) == side for j in g)]
    groups = [g for g in groups if not headings.is_code(top[g[0]])] or groups
    sure = [g for g in groups if any(headings.side(top[j], surely=True) for j in g)]
    groups = [g for g in groups if table.holds_names(g[0])] or sure
    # Prefer a column of full names, then a pair of genus and epithet, then a genus alone.
    whole: list[Group] = [g for g in groups if len(g) == 1 and headings.rank(top[g[0]]) != "genus"]
    split_names: list[Group] = [g for g in groups if len(g) == 2]
    if split_names:
        whole = [g for g in whole if taxa.are_binomials(table.sample(g[0]))]
    groups = whole or split_names or groups
    if len(groups) > 1:
        first, second = (place(table.header.number, g[-1]) for g in groups[:2])
        raise InputError(
            f"both {first} and {second} head a column of {side}. "
            f"Choose among {table.labels(table.columns)} with `{side[:-1]}`."
        )
    return groups[0] if groups else None


def _weights(table: Table, species: Group, *, sure_of_layout: bool) -> Group:
    top = table.header.cells
    others = [j for j in table.columns if j not in species]
    others = [j for j in others if j > min(species) or not numbers_the_rows(table, j)]
    # Row numbers usually stand here, so any other column of weights is preferred.
    untitled = [j for j in others if j < min(species) and headings.is_untitled(top[j])]
    others = [j for j in others if j not in untitled]
    headed = [j for j in others if headings.is_weight(top[j])]
    numeric = [j for j in others if not headings.is_no_weight(top[j]) and _has_numbers(table, j)]
    columns = (
        [j for j in headed if top[j].casefold() == "weight"]
        or [j for j in headed if j in numeric]
        or headed
        or numeric
    )
    sure_of_layout |= headings.names_both_sides(top) or "weight" in map(str.casefold, top)
    if len(numeric) > 1 and not sure_of_layout:
        columns = numeric  # perhaps a matrix with a second column of names, and totals
    if len(columns) > 1:
        raise InputError(
            f"the weights could be in any of {listed(list(map(table.label, columns)))}. Name the "
            f"column with `weight`, or count each row as 1 with `weight=False`; {_OR_MATRIX}"
        )
    for j in columns or [j for j in untitled if _has_numbers(table, j)]:
        suits = j in headed or (headings.suits_weights(top[j]) and (top[j] or not any(top)))
        if j in untitled or not suits or may_number_the_rows(table, j, leading=j < min(species)):
            row = next(row for row in table.body if row.cells[j])
            raise InputError(
                f"the numbers in {quoted(table.label(j))}, from {place(row.number, j)}, may or "
                "may not be weights. If they are, name the column with `weight`; if not, count "
                "each row as 1 with `weight=False`."
            )
    return tuple(columns)


def _has_numbers(table: Table, column: int) -> bool:
    cells = {row.cells[column] for row in table.body}
    return any(is_number(cell) or type(cell) is Uncalculated for cell in cells)
