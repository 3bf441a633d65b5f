"""What the words in a header say about a column."""

import re

_STRONG = {
    "plants": {"plant", "lower", "flower"},
    "pollinators": {"pollinator", "higher", "visitor"},
}
# These may also be the name of one species in a matrix.
_WEAK = {"plants": {"host", "resource"}, "pollinators": {"insect", "animal", "bee", "consumer"}}
_CODES = {"id", "code"}
_NAMES = _CODES | {"specie", "sp", "spp", "name", "taxon", "taxa", "latin", "scientific"}
_LEVELS = {"level", "trophic", "floral"}
_ENDS = {"from", "to", "source", "target", "node", "partner", "row", "col", "column", "var"}
_WEIGHTS = {
    *("weight", "count", "visit", "visitation", "freq", "frequency", "interaction"),
    *("abundance", "strength", "value", "n", "number", "total"),
}
_CIRCUMSTANCES = _CODES | {
    *("site", "plot", "transect", "year", "month", "week", "day", "date", "time", "round"),
    *("latitude", "longitude", "lat", "lon", "elevation", "altitude", "index", "unnamed"),
    *("sample", "record", "web", "network", "note", "comment", "observer"),
}
_TOTALS = {"total", "totale", "totaal", "totaux", "subtotal", "sum", "summe", "somme", "suma"}
_TOTALS |= {"gesamt", "gesamtergebni", "rowsum", "colsum", "σ", "∑"}


def words(heading: str) -> set[str]:
    """Split a heading into words, in lower case and without a final s.

    >>> sorted(words("plantNames_2"))
    ['2', 'name', 'plant']
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()
    return {word.removesuffix("s") for word in re.findall(r"[^\W\d_]+|\d+|∑", spaced)}


def side(heading: str, *, surely: bool = False) -> str | None:
    """Return "plants" or "pollinators" if a column with this heading holds their names."""
    found = words(heading) - _NAMES - _LEVELS
    if found == {"flower", "visitor"}:
        return "pollinators"
    for name, strong in _STRONG.items():
        if found and found <= (strong if surely else strong | _WEAK[name]):
            return name
    return None


def names_both_sides(headings: list[str]) -> bool:
    """Whether a row is plainly the header of an edge list."""
    return {side(heading, surely=True) for heading in headings} >= set(_STRONG)


def is_label(heading: str) -> bool:
    """Whether a cell says what a column of names holds, and so is not itself a name."""
    found = words(heading) - {"1", "2"}
    known = _NAMES.union(_LEVELS, _ENDS, *_STRONG.values())
    return bool(found) and found <= known


def is_code(heading: str) -> bool:
    """Whether a column holds codes, which full names are preferred to."""
    return bool(words(heading) & _CODES)


def is_weight(heading: str) -> bool:
    """Whether a heading announces weights."""
    found = words(heading)  # "Andrena sp. n." is a species
    return bool(found & _WEIGHTS) and "sp" not in found and not is_circumstance(heading)


def is_circumstance(heading: str) -> bool:
    """Whether a column says where or when a link was seen."""
    return bool(words(heading) & _CIRCUMSTANCES)


def is_total(name: str) -> bool:
    """Whether a row or column is labelled as a sum. pandas calls its sums "All"."""
    return name == "All" or bool(words(name) & _TOTALS)
