"""Tell the species of a matrix from its margins: totals, abundances and the like."""

from itertools import takewhile

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import headings, taxa
from mutlib.networks.borders import Names
from mutlib.networks.cells import quoted
from mutlib.networks.weights import adds_up
from mutlib.validation import Array

_MOST_MARGINS = 20
_REMEDY = "Delete it if it is not a species; if it is one, give `names=True`."


def without_labelled(side: Names, notes: list[str]) -> list[int]:
    """Return the lines to read: not those whose label says that they hold no links."""
    line, _, names, places = side
    nobody = taxa.nobodies(names)
    kept = []
    for i, name in enumerate(names):
        if (name in nobody or headings.is_margin(name)) and not taxa.is_code(name, names):
            notes.append(
                f"Ignored the {line} {quoted(name)} at {places[i]}, as it names no species; "
                "if it does, give `names=True`."
            )
        else:
            kept.append(i)
    return kept


def check_totals(side: Names, species: list[int], weights: Array, notes: list[str]) -> None:
    """Check that each line with no species' name sums the species' lines."""
    line, _, names, places = side
    sums = weights[species].sum(axis=0)
    for i in sorted(set(range(len(names))) - set(species)):
        last = i == len(names) - 1 and len(species) > 1
        if adds_up(weights[i], sums).all() and (names[i] or last):
            notes.append(f"Dropped the {line} of totals that begins at {places[i]}.")
        elif names[i]:
            raise InputError(
                f"{places[i]} holds {quoted(names[i])}, but that {line} is not the sum of the "
                "others. Delete it if it is a total; rename it if it is a species, or give "
                "`names=True`."
            )
        else:
            raise nameless(line, places[i])


def nameless(line: str, where: str) -> InputError:
    """Return the error for weights that belong to no species."""
    return InputError(
        f"{where} is blank, but its {line} has weights. Name the species; or, if the names along "
        "the top are out of line, begin them with one empty corner cell."
    )


def unlabelled_total(side: Names, weights: Array, notes: list[str]) -> int | None:
    """Return a line of totals under an unknown label, and refuse one that may be a margin.

    Numbers alone settle nothing, as one generalist can outweigh all the rest or happen to equal
    them. So it also counts whether the label stands out among names of two words.
    """
    line, _, names, places = side
    if len(names) < 3 or weights.shape[1] < 2:
        return None
    sums, partners = weights.sum(axis=0), np.count_nonzero(weights, axis=0)
    linked = np.count_nonzero(weights.any(axis=1))
    strangers = set(taxa.strangers(names))
    # Margins may lie side by side, and one must not hide the next.
    outer = [
        i
        for inwards in (range(len(names)), reversed(range(len(names))))
        for i in takewhile(lambda i: names[i] in strangers, inwards)
    ][:_MOST_MARGINS]
    edge = {0, len(names) - 1, *outer}
    for i in sorted({*edge, int(weights.sum(axis=1).argmax())}):
        own, rest = weights[i], sums - weights[i]
        binomials = taxa.are_binomials(names[:i] + names[i + 1 :])
        odd = binomials and not (taxa.are_binomials([names[i]]) or taxa.are_higher_taxa([names[i]]))
        what = f"{places[i]} holds {quoted(names[i])}, and that {line}"
        matches = adds_up(own, rest)
        if len(own) > 3:  # the cell where two margins meet is often left blank
            matches[[0, -1]] |= own[[0, -1]] == 0
        if linked > 2 and matches.all():
            additions = np.count_nonzero((partners > 2) & (own > 0))
            if (odd and additions > 1) or names[i].casefold() == "all":
                return i
            if odd or additions + (linked > 3) > 2:
                raise InputError(f"{what} is the sum of the others. {_REMEDY}")
            if linked > 3:
                notes.append(
                    f"Kept {quoted(names[i])} as a species, though its {line} is the sum of the "
                    "others; delete it if it is a total."
                )
            continue
        rest -= weights[[k for k in outer if k != i]].sum(axis=0)
        if odd and len(own) > 3 and not own[-1]:  # a blank where two margins meet
            own, rest = own[:-1], rest[:-1]
        if i in edge and own.all():
            towers = (own >= rest).all() and own.sum() > 2 * rest.sum() > 0 and own.min() > 1
            fractional = (own % 1).any() and np.count_nonzero((weights % 1).any(axis=1)) == 1
            if binomials and not taxa.could_be_latin(names[i]):
                odd |= bool(own.min() > 2 * rest.max())
            if odd and (towers or fractional):
                raise InputError(f"{what} looks like abundances rather than links. {_REMEDY}")
            if towers and len(own) > 2:
                notes.append(
                    f"Kept {quoted(names[i])} as a species, though its {line} outweighs all the "
                    "others throughout; delete it if it holds abundances."
                )
    return None
