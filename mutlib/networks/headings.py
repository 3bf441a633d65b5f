"""What the words in a header say about a column."""

import re

from mutlib.networks import vocabulary as known
from mutlib.networks.vocabulary import words

_SURE = frozenset().union(*known.SURE_SIDES.values())
_LIKELY = frozenset().union(*known.LIKELY_SIDES.values())
_QUALIFIERS = known.NAMES | known.LEVELS | known.GENERA
_LABELS = _QUALIFIERS | known.ENDS | known.OTHER_RANKS | _SURE
_COUNTS = known.AMOUNTS | known.FILLERS | known.LINK_WORDS | known.RECORDS | known.FLOWERS
_COUNTS |= _LIKELY | known.SURE_SIDES["pollinators"]
# "Visit no." may be a serial number and "bee weight" a mass, so neither is surely a count.
_AMBIGUOUS = re.compile(
    r"(visit|interaction|visitor|bee|insect|specimen|individual)[\W_]*(no|nr|num|number|#)\.?"
    r"|specimen|individual|(survey|field)[\W_]*visit|(bee|insect)[\W_]*weight",
    re.IGNORECASE,
)
_ORDINAL = re.compile(r"(record|observation)[\W_]*(no|nr|num|number)?\.?", re.IGNORECASE)
_COUNTED = re.compile(
    r"(number|num|no)[\W_]+(of[\W_]|spp?\.?$)|(plants|pollinators|visitors|%)$", re.IGNORECASE
)
_UNTITLED = re.compile(r"(v|x|var|col|column)?[ ._]?\d?", re.IGNORECASE)


def side(heading: str, *, surely: bool = False) -> str | None:
    """Return "plants" or "pollinators" if a column with this heading holds their names."""
    found = words(heading) - _QUALIFIERS
    if found == {"flower", "visitor"}:
        return "pollinators"
    for name, sure in known.SURE_SIDES.items():
        if found and found <= (sure if surely else sure | known.LIKELY_SIDES[name]):
            return name
    return None


def rank(heading: str) -> str | None:
    """Return "genus", "species" or "other", if a heading names a rank or the like."""
    found = words(heading)
    if found & known.OTHER_RANKS:
        return "other"
    if found - _QUALIFIERS - _SURE - _LIKELY - {"de", "of"}:
        return None
    if bool(found & known.GENERA) == bool(found & known.EPITHETS):
        return None  # neither, or the whole name, as in "genus_species"
    return "genus" if found & known.GENERA else "species"


def names_both_sides(headings: list[str]) -> bool:
    """Whether a row is plainly the header of an edge list."""
    sides = {side(heading, surely=not is_label(heading)) for heading in headings}
    return sides >= set(known.SURE_SIDES)


def link_ends(headings: list[str]) -> tuple[int, int] | None:
    """Return two neighbouring columns that are headed as a link's ends: "from" and "to", say."""
    ends = [
        j
        for j, found in enumerate(map(words, headings))
        if found & known.ENDS and found <= known.ENDS | known.CODES
    ]
    return (ends[0], ends[1]) if len(ends) == 2 and ends[1] == ends[0] + 1 else None


def is_label(heading: str) -> bool:
    """Whether a cell says what a column of names holds, and so is not itself a name."""
    found = words(heading) - {"1", "2"}
    if found & _LIKELY and rank(heading):  # "Bee genus" is a label, and "Bee sp." a species
        return bool(found & {"pol", "poll"}) or not found & {"sp", "spp"}
    return bool(found) and found <= _LABELS


def is_code(heading: str) -> bool:
    """Whether a column holds codes, which full names are preferred to."""
    return bool(words(heading) & known.CODES)


def is_serial(heading: str) -> bool:
    """Whether a heading would suit running numbers."""
    return words(heading) - _LABELS <= {"no", "nr", "n", "num", "number"}


def _subject(heading: str) -> frozenset[str]:
    """Return the words of a heading, less any numbers and the unit of a rate."""
    counted = re.split(r"(?i)[\W_]per[\W_]|/|(?<=visits)[\W_]*(?:in )?\d+", heading)[0]
    return frozenset(word for word in words(counted) if not word.isdecimal())


def is_weight(heading: str) -> bool:
    """Whether a heading announces weights, and could hardly announce anything else."""
    found = _subject(heading)
    if found & (known.DOUBTFUL | known.COVARIATES) or "sp" in found:  # "Andrena sp. n."
        return False
    counts = bool(found & known.WEIGHTS) and found <= _COUNTS and not is_no_weight(heading)
    return (counts or bool(found & known.VISITS)) and not _AMBIGUOUS.fullmatch(heading)


def suits_weights(heading: str) -> bool:
    """Whether numbers under this heading are weights, if no other column could hold them."""
    found = _subject(heading)
    counts = bool(found) and found <= _COUNTS and not _AMBIGUOUS.fullmatch(heading)
    return counts or is_untitled(heading)


def is_untitled(heading: str) -> bool:
    """Whether a heading is blank, or one that a program makes up, such as R's V3."""
    return bool(_UNTITLED.fullmatch(heading))


def is_covariate(heading: str) -> bool:
    """Whether a column gives the place, the time, the weather or a trait."""
    return bool(_subject(heading) & known.COVARIATES) or "°" in heading


def is_no_weight(heading: str) -> bool:
    """Whether numbers under this heading are plainly something other than weights."""
    found = _subject(heading)
    if is_covariate(heading):
        tally = found & known.TALLIES and found - known.OCCASIONS <= _COUNTS | known.VISITS
        return not ((tally and not found & known.FLOWERS) or "visits" in heading.casefold())
    of_visits = found & (known.VISITS | {"visited", "visitor"})
    return bool(found & known.FLOWERS and not of_visits) or bool(_ORDINAL.fullmatch(heading))


def is_total(name: str) -> bool:
    """Whether a row or column is labelled as a sum. pandas calls its sums "All"."""
    return name == "All" or bool(words(name) & known.TOTALS)


def is_margin(name: str) -> bool:
    """Whether a row or column of a matrix is labelled as a fact about the species that it crosses.

    >>> [is_margin(name) for name in ("No. of flowers", "Flower fly", "Flower 2")]
    [True, False, False]
    """
    found = words(name)
    if found & known.STATISTICS or _COUNTED.match(name):
        return True
    if re.search(r"(?i)(?<![\dm^])\d{1,3}$", name):  # a numbered species; "m2" and years are not
        return False
    found = _subject(name)
    allowed = known.MARGINS | known.MARGIN_FILLERS | known.TOTALS
    return bool(found & known.MARGINS) and found <= allowed
