"""Signs that a row or column of a matrix is a margin, though its label is no known word.

A margin is a line that describes the species that it crosses: their running numbers, totals or
abundances. One generalist can outweigh all the other species, or happen to equal them, so numbers
alone seldom settle the matter. It also counts whether the label stands out from the other names,
and how many cells would have to agree by chance.

Each function takes the names of one side, and weights with a row for each of those names.
"""

from itertools import product, takewhile

import numpy as np

from mutlib.networks import taxa
from mutlib.networks.cells import quoted
from mutlib.networks.matrix_headers import Names
from mutlib.networks.weights import adds_up
from mutlib.validation import Array

#: By the index of a line, the end of a sentence that says why it may be a margin.
Signs = dict[int, str]

#: No more lines than this at the edges are examined, so that a large matrix is read quickly.
_MOST_MARGINS = 20
#: A summary is compared with the lines that remain when up to this many are cut from each edge.
_MOST_CUT = 2
#: Up to 3 cells often fit a pattern by chance, so they count only if the label stands out too.
_FEW_CELLS = 3
#: From 6 cells on, counting up is no chance (1 in 720 for distinct numbers), whatever the label.
_MANY_CELLS = 6
#: Among more lines than this, some run matches a line in a few cells by chance.
_MANY_LINES = 20
#: If this many links all weigh 1, the matrix records presence: among counts, some would be more.
_MANY_TICKS = 12
#: Means and percentages are rounded, often to two digits.
_ROUNDING = 0.05

_ABUNDANCES = "looks like abundances rather than links"


def find_margins(side: Names, weights: Array, notes: list[str]) -> tuple[int | None, Signs]:
    """Return the line that is surely a total, if there is one, and those that may be margins."""
    if len(side.names) < 3 or weights.shape[1] < 2:
        return None, {}
    total, signs = _total_or_abundances(side, weights, notes)
    if total is not None:
        return total, {}
    unlike = taxa.unlike_the_rest(side.names) if side.named else set()
    for find in (
        _running_numbers,
        _subtotals,
        _distant_subtotals,
        _totals_of_groups,
        _summaries,
        _measurements,
        _counts_among_ticks,
    ):
        signs = find(side, weights, unlike) | signs
    # Margins lie side by side. One that shows no sign of its own must not be left behind as a
    # species when the user has left out its neighbour.
    for run in _outer_runs(len(side.names), unlike):
        if signs.keys() & run:
            signs = dict.fromkeys(run, "is not named like the species") | signs
    return None, signs


def totals_with_extras(side: Names, weights: Array, extras: list[Array]) -> list[int]:
    """Return the line, if any, that is the sum of the others and of one of the `extras`."""
    i = int(weights.sum(axis=1).argmax())
    rest = weights.sum(axis=0) - weights[i]
    if len(weights) < 3 or np.count_nonzero(rest) < 2 or _is_plain_species(side, i):
        return []
    adds = any(extra.any() and adds_up(weights[i], rest + extra).all() for extra in extras)
    return [i] if adds else []


def _outer_runs(count: int, members: set[int]) -> list[list[int]]:
    """Return the lines among `members` that begin a side, and those that end it."""
    inwards = range(count)[:_MOST_MARGINS], range(count)[::-1][:_MOST_MARGINS]
    return [list(takewhile(members.__contains__, order)) for order in inwards]


def _is_plain_species(side: Names, i: int) -> bool:
    return side.named and taxa.is_plainly_a_species(side.names[i], side.names)


def _total_or_abundances(side: Names, weights: Array, notes: list[str]) -> tuple[int | None, Signs]:
    """Look for a line that equals the sum of all others, or outweighs it in every cell."""
    line, names = side.line, side.names
    signs: Signs = {}
    sums, partners = weights.sum(axis=0), np.count_nonzero(weights, axis=0)
    linked = np.count_nonzero(weights.any(axis=1))
    non_latin = set(taxa.non_latin_names(names))
    # Margins may lie side by side, and one must not hide the next.
    runs = _outer_runs(len(names), {i for i, name in enumerate(names) if name in non_latin})
    outer = [i for run in runs for i in run]
    edge = {0, len(names) - 1, *outer}
    for i in sorted({*edge, int(weights.sum(axis=1).argmax())}):
        own, rest = weights[i], sums - weights[i]
        binomials = side.named and taxa.are_binomials(names[:i] + names[i + 1 :])
        stands_out = binomials and not (
            taxa.are_binomials([names[i]]) or taxa.are_higher_taxa([names[i]])
        )
        matches = adds_up(own, rest)
        if len(own) > 3:  # the cell where two margins meet is often left blank
            matches[[0, -1]] |= own[[0, -1]] == 0
        if linked > 2 and matches.all():
            additions = np.count_nonzero((partners > 2) & (own > 0))
            if (stands_out and additions > 1) or names[i].casefold() == "all":
                return i, {}
            unsure = additions > 1 and i in edge and not _is_plain_species(side, i)
            if stands_out or unsure or additions + (linked > 3) > 2:
                signs[i] = "is the sum of the others"
            elif linked > 3:
                notes.append(
                    f"Kept {quoted(names[i])} as a species, though its {line} is the sum of the "
                    "others; delete it if it is a total."
                )
            continue
        rest -= weights[[k for k in outer if k != i]].sum(axis=0)
        if stands_out and len(own) > 3 and not own[-1]:  # a blank where two margins meet
            own, rest = own[:-1], rest[:-1]
        if i in edge and own.all():
            outweighs = (own >= rest).all() and own.sum() > 2 * rest.sum() > 0 and own.min() > 1
            fractional = (own % 1).any() and np.count_nonzero((weights % 1).any(axis=1)) == 1
            if binomials and not taxa.could_be_latin(names[i]):
                stands_out |= bool(own.min() > 2 * rest.max())
            # Counts of flowers or of individuals usually come straight after the names.
            enough = len(own) > _FEW_CELLS or (i == 0 and len(own) == _FEW_CELLS)
            unsure = outweighs and enough and not _is_plain_species(side, i)
            if unsure or (stands_out and (outweighs or fractional)):
                signs[i] = _ABUNDANCES
            elif outweighs and len(own) > 2:
                notes.append(
                    f"Kept {quoted(names[i])} as a species, though its {line} outweighs all the "
                    "others throughout; delete it if it holds abundances."
                )
    return None, signs


def _running_numbers(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look for 1, 2, 3, ..., which may start elsewhere, or have been sorted or filtered since."""
    signs: Signs = {}
    cells = weights.shape[1]
    edge = {0, len(weights) - 1, *(i for run in _outer_runs(len(weights), unlike) for i in run)}
    consecutive = (np.diff(weights, axis=1) == 1).all(axis=1)
    for i in edge.union(np.flatnonzero(consecutive)[:_MOST_MARGINS].tolist()):
        own = weights[i]
        shuffled = own.min() <= 1 and (np.diff(np.sort(own)) == 1).all()
        ascending = (np.diff(own) > 0).all()
        if cells < _FEW_CELLS or (own % 1).any() or not (shuffled or ascending):
            continue
        plain = _is_plain_species(side, i)
        if consecutive.sum() > 1 and i not in unlike:
            found = False  # a made-up example may count up throughout
        elif not consecutive[i]:
            found = not plain and cells >= (_FEW_CELLS + 1 if i in unlike else _MANY_CELLS)
        elif cells == _FEW_CELLS:
            found = i == 0 and i in unlike
        else:
            found = cells >= _MANY_CELLS or (i in edge and not plain)
        if found:
            signs[i] = "looks like running numbers"
    return signs


def _subtotals(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look for a line that is the sum of the lines just before it, or just after it."""
    signs: Signs = {}
    for order in (np.arange(len(weights)), np.arange(len(weights))[::-1]):
        # Lines that add up cell by cell also add up in their sums, which says where a run starts.
        sums = weights.sum(axis=1)[order]
        before = np.cumsum(sums) - sums
        starts = np.searchsorted(before, before - sums * (1 + 1e-9))  # allows for rounding
        for end in np.flatnonzero(np.isclose(before - before[starts], sums) & (sums > 0)):
            i, run = int(order[end]), weights[order[starts[end] : end]]
            additions = _additions(run)
            if additions < (1 if i in unlike else _FEW_CELLS):
                continue
            # Among hundreds of species, one may equal its neighbours in a few cells by chance.
            if adds_up(weights[i], run.sum(axis=0)).all() and (
                additions >= _MANY_CELLS or not _is_plain_species(side, i)
            ):
                signs[i] = f"is the sum of the {len(run)} {side.line}s next to it"
    return signs


def _is_no_chance(side: Names, lines: list[int], additions: int, unlike: set[int]) -> bool:
    """Whether these lines hardly match others by chance, if so many cells are real sums.

    Many choices of lines are tried, so this asks for more than is asked of a line's neighbours.
    """
    if additions >= _MANY_CELLS or len(side.names) > _MANY_LINES:
        return additions >= _MANY_CELLS
    if unlike.issuperset(lines):
        return additions > 1
    return additions > _FEW_CELLS and not any(_is_plain_species(side, i) for i in lines)


def _additions(weights: Array) -> int:
    """Return in how many cells the sum of these lines has more than one term."""
    return int(np.count_nonzero(np.count_nonzero(weights, axis=0) > 1))


def _distant_subtotals(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look near the edges for a line that is the sum of a run of lines elsewhere."""
    signs: Signs = {}
    count = len(weights)
    # Lines that add up cell by cell also add up in any weighted sum. With uneven factors, few
    # others do.
    sums = weights @ np.sqrt(np.arange(2, weights.shape[1] + 2))
    before = np.concatenate([[0], np.cumsum(sums)])
    rounding = 1e-12 * before[-1]
    least = weights.min(initial=np.inf, where=weights > 0)
    for i in {*range(count)[:_MOST_MARGINS], *range(count)[-_MOST_MARGINS:]}:
        most_additions = int(np.count_nonzero(weights[i] >= 2 * least))
        if not _is_no_chance(side, [i], most_additions, unlike):
            continue
        ends = np.searchsorted(before, before + sums[i] - rounding).clip(max=count)
        matches = abs(before[ends] - before - sums[i]) <= rounding
        for start in np.flatnonzero(matches & (ends > np.arange(count + 1) + 1)):
            run = weights[start : ends[start]]
            if start <= i < ends[start] or not _is_no_chance(side, [i], _additions(run), unlike):
                continue
            if adds_up(weights[i], run.sum(axis=0)).all():
                signs[i] = f"is the sum of {len(run)} other {side.line}s"
    return signs


def _totals_of_groups(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look at the edges for lines that together are the sum of the rest, as "Bees" and "Flies"."""
    sums, count = weights.sum(axis=0), len(weights)
    for size in range(2, min(_MOST_MARGINS, (count - 1) // 2) + 1):
        for lines in (list(range(size)), list(range(count - size, count))):
            own = weights[lines].sum(axis=0)
            if weights[lines].max() > 1 and adds_up(own, sums - own).all():
                rest = np.delete(weights, lines, axis=0)
                # A sum of several species has fewer filled cells than they have.
                merged = np.count_nonzero(weights[lines]) < np.count_nonzero(rest)
                if merged and _is_no_chance(side, lines, _additions(rest), unlike):
                    return dict.fromkeys(lines, f"is one of {size} that add up to all the others")
    return {}


def _counts_among_ticks(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look at the edges for the only line with counts, in a matrix of 0 and 1."""
    with_counts = np.flatnonzero((weights > 1).any(axis=1))
    if len(with_counts) != 1 or (i := int(with_counts[0])) not in (0, len(weights) - 1):
        return {}
    own = weights[i]
    ticks = np.count_nonzero(weights == 1) - np.count_nonzero(own == 1)
    enough = ticks >= (_MANY_CELLS if i in unlike else _MANY_TICKS)
    if enough and np.count_nonzero(own > 1) > len(own) / 2 and not _is_plain_species(side, i):
        return {i: "holds counts where the others hold 0 and 1"}
    return {}


def _summaries(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look at the edges for numbers of partners, and for means or shares of the totals."""
    signs: Signs = {}
    count = len(weights)
    all_sums, all_partners = weights.sum(axis=0), np.count_nonzero(weights, axis=0)
    for first, last in sorted(product(range(_MOST_CUT + 1), repeat=2), key=sum):
        if signs or count - first - last < 2:
            break
        cut = [*range(first), *range(count - last, count)]
        sums = all_sums - weights[cut].sum(axis=0)
        partners = all_partners - np.count_nonzero(weights[cut], axis=0)
        for i in cut:
            own = weights[i]
            enough = np.count_nonzero(partners > 1) > (1 if i in unlike else _FEW_CELLS)
            if not enough or len(set(own[own > 0])) < 2 or _is_plain_species(side, i):
                continue
            if (own == partners).all():
                signs[i] = "counts the partners of each species"
            elif len(set(own)) >= _FEW_CELLS and np.allclose(
                own * sums.sum(), sums * own.sum(), rtol=_ROUNDING, atol=0
            ):
                signs[i] = "is in proportion to the sum of the others"
        if signs:
            left_out = [i for i in cut if not _is_plain_species(side, i)]
            signs = dict.fromkeys(left_out, "is left out of a summary of the others") | signs
    return signs


def _measurements(side: Names, weights: Array, unlike: set[int]) -> Signs:
    """Look at the edges for a line with a number for every species, as links seldom have."""
    signs: Signs = {}
    leading, trailing = _outer_runs(len(weights), unlike)
    has_fractions = (weights % 1).any(axis=1)
    fractional = _outer_runs(len(weights), set(np.flatnonzero(has_fractions).tolist()))
    for i in {*leading, *trailing, *fractional[0], *fractional[1]}:
        own = weights[i]
        others = np.delete(np.arange(len(weights)), [i, *leading, *trailing])
        if len(own) < _FEW_CELLS or not own[weights.any(axis=0)].all() or (own == 1).all():
            continue
        # Fractions among counts: all lines that have any lie at an edge, and they are few.
        few = has_fractions.sum() == len({*fractional[0], *fractional[1]}) < len(weights) / 2
        among_counts = few and np.count_nonzero(own % 1) > len(own) / 2
        if among_counts and not _is_plain_species(side, i):
            signs[i] = "holds fractions where the others hold counts"
        elif len(others) > 1 and (i in leading or (i in trailing and len(own) > _FEW_CELLS)):
            signs[i] = "is not named like the species, and has a number for each that it crosses"
    return signs
