"""What the user says about a file, to settle what the file itself leaves open."""

from dataclasses import dataclass
from typing import Literal

from mutlib.errors import InputError

Headings = str | tuple[str, ...]
SIDES = ("plants", "pollinators")

_CHOICES = {
    "rows": SIDES,
    "decimal": (".", ",", None),
    "layout": ("matrix", "edges", None),
    "missing": ("zero", None),
    "names": (True, False, None),
    "unnamed": ("rows", "columns", None),
}


@dataclass(frozen=True)
class Options:
    """The options of `read_network`, checked."""

    rows: str
    encoding: str | None
    sheet: str | None
    decimal: str | None
    layout: str | None
    plant: Headings | None
    pollinator: Headings | None
    weight: Headings | Literal[False] | None
    missing: str | None
    names: bool | None
    unnamed: str | None
    ignore: Headings | None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if not isinstance(value, str | bool | None) or value not in choices:
                raise InputError(f"{name} must be {choices[0]!r} or {choices[1]!r}; got {value!r}")
        for name in ("encoding", "sheet"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{name} must be a name, given as text; got {value!r}")
        for name in ("plant", "pollinator", "weight", "ignore"):
            value = getattr(self, name)
            if value is None or (name == "weight" and value is False):
                continue
            parts = value if isinstance(value, tuple | list) else [value]
            if not parts or not all(isinstance(part, str) and part.strip() for part in parts):
                raise InputError(f"{name} must be a heading, or a tuple of them; got {value!r}")
        if self.names is False and (self.layout == "edges" or self.plant or self.pollinator):
            raise InputError(
                "`names=False` is for a matrix of numbers alone, which has no columns of species."
            )
        if self.implies_edges and (self.layout == "matrix" or self.names is False):
            raise InputError(
                "`weight`, or `plant` together with `pollinator`, is for an edge list, and the "
                "file was said to be a matrix. Leave out one or the other."
            )
        if self.unnamed and (
            self.names is False
            or self.layout == "edges"
            or self.implies_edges
            or (self.unnamed == "rows" and self.species)
        ):
            raise InputError(
                "`unnamed` is for a matrix with names along one edge only, which the other options "
                "contradict. Leave out one or the other."
            )

    @property
    def ignored(self) -> tuple[str, ...]:
        """The labels of the rows and columns to leave out."""
        return (self.ignore,) if isinstance(self.ignore, str) else tuple(self.ignore or ())

    @property
    def implies_edges(self) -> bool:
        """Whether columns are named that only an edge list has."""
        return self.weight is not None or bool(self.plant and self.pollinator)

    @property
    def species(self) -> dict[str, Headings]:
        """The headings given for each side."""
        given = zip(SIDES, (self.plant, self.pollinator), strict=True)
        return {side: headings for side, headings in given if headings}
