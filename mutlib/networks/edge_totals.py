"""Signs that rows of an edge list are totals, though their labels are no known words."""

import numpy as np

from mutlib.errors import InputError
from mutlib.networks import taxa
from mutlib.networks.cells import Row, quoted
from mutlib.networks.weights import adds_up, is_number
from mutlib.validation import Array

#: How many sums must agree to cast doubt on a name: one if it alone is not plainly a species',
#: more if the names show nothing, and so many that it is no chance if it is plainly a species'.
_SUMS_IF_ODD, _SUMS, _SUMS_IF_PLAIN = 1, 3, 6


def refuse_totals(
    links: list[Row], names: list[list[str]], species: list[list[str]], weights: Array
) -> None:
    """Raise for a row that sums all the others, or a name whose rows sum those of each partner.

    For each side, `names` has the name in every row, and `species` those along the `weights`.
    """
    if (pair := _grand_total(species, weights)) is not None:
        row = links[list(zip(*names, strict=True)).index(pair)]
        raise InputError(
            f"row {row.number} has the sum of all the other weights, and no other link has "
            f"{quoted(pair[0])} or {quoted(pair[1])}. Delete it if it is a total; if it is a "
            "link, give `names=True`."
        )
    for written, side, values in zip(names, species, (weights, weights.T), strict=True):
        if (name := _subtotal(side, values)) is not None:
            raise InputError(
                f"the weights of {quoted(name)}, from row {links[written.index(name)].number}, are "
                "the sums of its partners' other links. Delete its rows if they are totals; if it "
                "is a species, give `names=True`."
            )


def _is_species(name: str, names: list[str]) -> bool:
    """Whether a name is plainly that of a species, or its number."""
    return is_number(name) or taxa.is_plainly_a_species(name, names)


def _grand_total(species: list[list[str]], weights: Array) -> tuple[str, str] | None:
    """Return the names of a link that stands apart from the rest, and weighs as much as they do."""
    i, j = np.unravel_index(weights.argmax(), weights.shape)
    own, pair = weights[i, [j]], (species[0][i], species[1][j])
    apart = np.count_nonzero(weights[i]) == np.count_nonzero(weights[:, j]) == 1
    if not apart or np.count_nonzero(weights) < 3 or not adds_up(own, weights.sum() - own)[0]:
        return None
    return None if all(map(_is_species, pair, species)) else pair


def _subtotal(names: list[str], weights: Array) -> str | None:
    """Return the name whose weight with each partner is the sum of that partner's other links."""
    partners = np.count_nonzero(weights, axis=0)
    shared = partners > 1  # a grand total, or a lone link that got no subtotal, shows nothing
    i = int((weights @ shared).argmax())
    own = weights[i, shared]
    if not adds_up(own, weights.sum(axis=0)[shared] - own).all():
        return None
    others = names[:i] + names[i + 1 :]
    if _is_species(names[i], names):
        needed = _SUMS_IF_PLAIN
    elif taxa.are_scientific(others) or taxa.are_genera(others):
        needed = _SUMS_IF_ODD
    else:
        needed = _SUMS
    return names[i] if np.count_nonzero(partners > 2) >= needed else None
