"""What the cells in a row or column of names say, and how two of them make one name."""

import re
from collections.abc import Callable, Iterable, Sequence

from mutlib.networks import headings
from mutlib.networks import vocabulary as known
from mutlib.networks.cells import MISSING, Uncalculated
from mutlib.networks.weights import is_number

_TICKS = MISSING | {"x", "+", "y", "n", "yes", "no", "true", "false", "✓"}
_BINOMIAL = re.compile(r"[a-z]+[ ._]+[a-z][a-z]*([ ._-].*|\d.*)?", re.IGNORECASE)
_UNIDENTIFIED = re.compile(r"(spp?|cf|aff|nr|indet)(\b|[\d_])", re.IGNORECASE)
_LATIN = re.compile(
    r"[a-z]+[ ._]+([a-z]|spp?|cf|[a-z]*([aeiox]|[aeiuno]s|um|[eo][nr]))(?![a-z])", re.IGNORECASE
)
_EPITHET = re.compile(r"[a-z]{2,}(a|i|ae|us|um|is|[ae]ns|[ae]x)|spp?\b.*", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D+?)[ ._-]*\d+|(\D+)[ ._-][a-z]", re.IGNORECASE)
_HIGHER_TAXON = re.compile(r"[a-z]+(aceae|idae|inae|ptera|ales)", re.IGNORECASE)
_GROUP = re.compile(
    r".*(bees|flies|moths|beetles|wasps|ants|bugs|birds|bats|insects|pollinators|visitors"
    r"|trees|shrubs|herbs|forbs|flowers|others)",
    re.IGNORECASE,
)


def is_value(cell: str) -> bool:
    """Whether a cell stands where a weight could: a number, a tick, a missing value, a formula."""
    return is_number(cell) or cell.casefold() in _TICKS or type(cell) is Uncalculated


def means_no_visitor(name: str) -> bool:
    """Whether a name says in words that nothing came.

    >>> list(map(means_no_visitor, ["None", "no visitors seen", "Nomada", "not identified"]))
    [True, True, False, False]
    """
    found, first = known.words(name), re.split(r"[ _]", name)[0]
    denies = first.casefold() in ("0", "pas") or (
        "." not in first and bool(known.words(first) & known.NOTHING)
    )
    if (
        denies and found & known.VISITS_OR_VISITORS
    ):  # a remark may follow, as in "no visitors (rain)"
        return not found & known.UNIDENTIFIED
    return bool(found & known.NOTHING) and found <= known.NOTHING | known.NOTHING_FILLERS


def no_visitor_labels(names: Iterable[str]) -> set[str]:
    """Return the names that mean no species. Among numbered species, 0 is one like the rest."""
    names = set(names)
    zeros = {name for name in names if re.fullmatch(r"0+([.,]0+)?", name)}
    numbered = _mostly(is_number, names - zeros)
    return set(filter(means_no_visitor, names)) | (set() if numbered else zeros)


def is_code(name: str, names: Iterable[str]) -> bool:
    """Whether a short name, such as N or SD, is one code among others of its length."""
    if not name.isalpha() or not (len(name) == 1 or (len(name) < 4 and name.isupper())):
        return False
    return _mostly(lambda other: len(other) == len(name), (n for n in names if n != name))


def are_binomials(names: Iterable[str]) -> bool:
    """Whether most names have two words."""
    return _mostly(_is_binomial, names)


def could_be_latin(name: str) -> bool:
    """Whether a name's second word ends as epithets do."""
    return bool(_LATIN.match(name))


def are_epithets(cells: Iterable[str]) -> bool:
    """Whether most cells are single words with an ending that is Latin and seldom English."""
    return _mostly(_EPITHET.fullmatch, cells)


def are_higher_taxa(names: Iterable[str]) -> bool:
    """Whether most names end as those of families and orders do."""
    return _mostly(_HIGHER_TAXON.fullmatch, names)


def are_genera(names: Iterable[str]) -> bool:
    """Whether most names are single words with a capital and a Latin ending."""
    return _mostly(_could_be_genus, names)


def are_groups(names: Sequence[str]) -> bool:
    """Whether most names are of families, orders, or kinds such as "Bees"."""
    return are_higher_taxa(names) or _mostly(_GROUP.fullmatch, names)


def non_latin_names(names: Sequence[str]) -> list[str]:
    """Return the few names that are not scientific ones, if the rest are.

    >>> non_latin_names(["Osmia bicornis", "Syrphidae", "Andrena sp. 2", "Pan traps"])
    ['Pan traps']
    """
    odd = [name for name in names if not (could_be_latin(name) or _HIGHER_TAXON.match(name))]
    return odd if 3 * len(odd) <= len(names) else []


def are_scientific(names: Iterable[str]) -> bool:
    """Whether most names are a genus and an epithet, by a stricter test than `could_be_latin`.

    >>> [are_scientific([name]) for name in ("Osmia_bicornis", "Tree number", "Sierra Nevada")]
    [True, False, False]
    """
    return _mostly(_is_scientific, names)


def is_in_series(name: str, names: Iterable[str]) -> bool:
    """Whether another name differs from this one only in a final number or letter."""
    stem = _stem(name)
    return bool(stem) and any(other != name and _stem(other) == stem for other in names)


def is_plainly_a_species(name: str, names: Sequence[str]) -> bool:
    """Whether a label is a taxon by its own form, or by its likeness to the other names."""
    if _is_scientific(name) or are_higher_taxa([name]) or is_in_series(name, names):
        return True
    like_a_code = name.isalpha() and (name.isupper() or len(name) == 1)
    if like_a_code and all(len(n) == len(name) and not n[-1].isdecimal() for n in names):
        return True
    return _could_be_genus(name) and are_genera(names)


def unlike_the_rest(names: Sequence[str]) -> set[int]:
    """Return the indices of the names that lack a form which the others share.

    >>> unlike_the_rest(["seen", "bites", "tree01", "tree02", "tree03"])
    {0, 1}
    >>> unlike_the_rest(["Buds", "Apis", "Osmia bicornis", "Pieris rapae", "Bombus terrestris"])
    {0}
    """

    def is_taxon(name: str) -> bool:
        return could_be_latin(name) or _could_be_genus(name) or are_groups([name])

    def is_numbered(name: str) -> bool:
        return name[-1:].isdecimal()

    def is_numbered_or_taxon(name: str) -> bool:
        return is_numbered(name) or is_taxon(name)

    def is_capitalised(name: str) -> bool:
        return not name[:1].islower()

    shares_form: Callable[[str], bool]
    if 2 * sum(map(_is_scientific, names)) >= len(names):
        shares_form = is_taxon
    elif 2 * sum(map(is_numbered, names)) >= len(names):
        shares_form = is_numbered_or_taxon
    elif _mostly(str.isupper, names):
        shares_form = str.isupper
    elif _mostly(is_capitalised, names):
        shares_form = is_capitalised
    else:
        return set()
    return {i for i, name in enumerate(names) if not shares_form(name)}


def are_running_numbers(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or 1."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, start)) for start in (0, 1))


def are_genus_and_epithet(
    first: str, genera: Sequence[str], second: str, epithets: Sequence[str]
) -> bool:
    """Whether two lines of cells, given with their headings, hold genus and epithet."""
    ranks = headings.rank(first), headings.rank(second)
    if ranks[0] in ("species", "other") or ranks[1] in ("genus", "other"):
        return False
    pairs = [(g, e) for g, e in zip(genera, epithets, strict=True) if _named(g) and _named(e)]
    genera, epithets = [g for g, _ in pairs], [e for _, e in pairs]
    if ranks == ("genus", "species"):
        whole = [_repeats(g, e) or (e == e.capitalize() and _is_binomial(e)) for g, e in pairs]
        return sum(whole) <= len(pairs) / 2
    if (second and not any(ranks)) or are_binomials(genera):
        return False
    if are_groups(genera) or are_groups(epithets):
        return False
    text = "".join(genera + epithets)
    if text.isupper() or text.islower():  # then the case tells nothing
        return _mostly(_is_epithet, map(str.lower, epithets))
    return _mostly(_is_epithet, epithets)


def joined(parts: Sequence[str]) -> str:
    """Return the one name that the parts make.

    >>> joined(["Salvia", "alba"]), joined(["Salvia", "Salvia alba"]), joined(["Salvia", "NA"])
    ('Salvia alba', 'Salvia alba', 'Salvia')
    """
    name, *others = parts
    for part in parts:
        if type(part) is Uncalculated and part not in MISSING:
            return part
    for part in filter(_named, others):
        name = part if _repeats(name, part) or not _named(name) else f"{name} {part}"
    return name


def _named(cell: str) -> bool:
    return (
        bool(cell) and cell != "0" and cell.casefold() not in MISSING and not means_no_visitor(cell)
    )


def _repeats(genus: str, name: str) -> bool:
    """Whether a name begins with the genus, or its initial, and goes on."""
    name, genus = name.casefold(), genus.casefold()
    starts = (genus + " ", genus + "_", genus + ".", genus[:1] + ". ")
    return name.startswith(starts)


def _is_binomial(name: str) -> bool:
    return bool(_BINOMIAL.fullmatch(name)) and not _UNIDENTIFIED.match(name)


def _is_scientific(name: str) -> bool:
    genus, epithet, *_ = [*re.split(r"[ ._]+", name), ""]
    # People and places have a capital in both words.
    cased = epithet.islower() or name.isupper()
    return (
        genus.isalpha()
        and cased
        and bool(_EPITHET.fullmatch(epithet) or _UNIDENTIFIED.match(epithet))
    )


def _could_be_genus(name: str) -> bool:
    return name.istitle() and bool(_EPITHET.fullmatch(name))


def _stem(name: str) -> str:
    """Return what comes before a name's final number or lone letter, if it has one."""
    match = _NUMBERED.fullmatch(name[-100:])  # the pattern is slow on a long cell
    return (match[1] or match[2]).casefold() if match else ""


def _is_epithet(cell: str) -> bool:
    return bool(_UNIDENTIFIED.match(cell)) or (cell[0].islower() and not re.search("[ _]", cell))


def _mostly(test: Callable[[str], object], cells: Iterable[str]) -> bool:
    results = [bool(test(cell)) for cell in cells if cell]
    return sum(results) > len(results) / 2
