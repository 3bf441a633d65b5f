"""Who visits whom in a community of plants and pollinators."""

import math
import reprlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError
from mutlib.tables import ShownAsTable, Table, printable
from mutlib.validation import Array

#: A model holds species-by-species matrices, which at this size take 0.5 GB each.
MOST_MODELLED_SPECIES = 8000
_NAMES_SHOWN = 3


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Network(ShownAsTable):
    """A plant–pollinator network. `mutlib.read_network` makes one from a file.

    Attributes
    ----------
    plants, pollinators : tuple of str
        The names, each used once on its side.
    weights : ndarray, shape (plants, pollinators)
        Visits, or any other non-negative measure. Zero means no link.
    notes : tuple of str
        Sentences on what was dropped or assumed in reading.

    Examples
    --------
    >>> meadow = Network(["clover", "thyme"], ["bee", "fly"], [[12, 0], [3, 5]])
    >>> meadow
    network       count  for example
    plants        2      clover; thyme
    pollinators   2      bee; fly
    links         3
    total weight  20
    """

    plants: tuple[str, ...]
    pollinators: tuple[str, ...]
    weights: Array
    notes: tuple[str, ...]

    def __init__(
        self,
        plants: Iterable[str],
        pollinators: Iterable[str],
        weights: ArrayLike,
        notes: Iterable[str] = (),
    ) -> None:
        plants, pollinators = _names("plants", plants), _names("pollinators", pollinators)
        matrix = validation.floats("weights", weights, "non-negative")
        if matrix.shape != (len(plants), len(pollinators)):
            raise InputError(
                "weights must have a row per plant and a column per pollinator, so shape "
                f"({len(plants)}, {len(pollinators)}); got {matrix.shape}"
            )
        matrix.flags.writeable = False
        object.__setattr__(self, "plants", plants)
        object.__setattr__(self, "pollinators", pollinators)
        object.__setattr__(self, "weights", matrix)
        object.__setattr__(self, "notes", _texts("notes", notes))

    @property
    def species(self) -> tuple[str, ...]:
        """All names, plants first. This is the order of x1, x2, ... in a model of this network."""
        return self.plants + self.pollinators

    @property
    def links(self) -> int:
        """The number of pairs that interact."""
        return int(np.count_nonzero(self.weights))

    def incidence(self, *, weighted: bool = False) -> Array:
        """Return the plant-by-pollinator matrix: 1 for each link, or else its weight."""
        if not isinstance(weighted, bool | np.bool_):
            raise InputError(f"weighted must be True or False; got {reprlib.repr(weighted)}")
        return self.weights if weighted else (self.weights > 0).astype(float)

    def adjacency(self, *, weighted: bool = False) -> Array:
        """Return the symmetric matrix of links among all `species`."""
        if len(self.species) > MOST_MODELLED_SPECIES:
            raise InputError(
                f"the network has {len(self.species):,} species, and a model can be built for at "
                f"most {MOST_MODELLED_SPECIES:,}; only its critical strength can be computed"
            )
        links, split = self.incidence(weighted=weighted), len(self.plants)
        whole = np.zeros((len(self.species),) * 2)
        whole[:split, split:], whole[split:, :split] = links, links.T
        return whole

    def per_species(self, name: str, value: ArrayLike, sign: validation.Sign = "positive") -> Array:
        """Return a parameter as a vector, given one number for all `species` or one for each."""
        values, n = validation.floats(name, value, sign), len(self.species)
        if values.shape not in ((), (n,)):
            raise InputError(
                f"{name} must be one number, or {n}: one for each of the {len(self.plants)} "
                f"plants, then the {len(self.pollinators)} pollinators; got shape {values.shape}"
            )
        return np.full(n, values)

    def critical_strength(self, *, A: ArrayLike = 1, weighted: bool = False) -> float:
        """Return the factor that scales the links' largest eigenvalue to 1.

        This is 1 over the spectral radius of ``diag(A) @ adjacency()``, and with ``A = 1``, 1 over
        the largest singular value of `incidence`. It is infinite if there are no links. Help that
        is passed along links of this strength neither fades nor grows; a model's `from_network`
        says what that means for the model.

        Parameters
        ----------
        A : float or array_like
            A factor on the help that a species receives: one for all `species`, or one for each.
        weighted : bool
            Whether each link counts with its weight, rather than as 1.

        Examples
        --------
        >>> Network(["ivy"], ["bee", "fly", "moth", "wasp"], [[9, 4, 1, 7]]).critical_strength()
        0.5
        """
        # With M the adjacency, diag(A) M has the eigenvalues of the symmetric sqrt(A) M sqrt(A).
        plants, pollinators = np.split(np.sqrt(self.per_species("A", A)), [len(self.plants)])
        links = plants[:, None] * self.incidence(weighted=weighted) * pollinators
        if not (scale := float(links.max())):
            return math.inf
        links = (links if len(plants) <= len(pollinators) else links.T) / scale
        # The square on the shorter side is several times quicker than a singular value routine.
        return 1 / scale / math.sqrt(np.linalg.eigvalsh(links @ links.T)[-1])

    def table(self) -> Table:
        rows = [
            ("plants", len(self.plants), _examples(self.plants)),
            ("pollinators", len(self.pollinators), _examples(self.pollinators)),
            ("links", self.links, ""),
            ("total weight", f"{self.weights.sum():.9g}", ""),
            *(("note", "", printable(note)) for note in self.notes),
        ]
        return Table(["network", "count", "for example"], rows)


def _examples(names: Sequence[str]) -> str:
    shown = [printable(name, 30) for name in names[:_NAMES_SHOWN]]
    return "; ".join(shown + ["..."] * (len(names) > _NAMES_SHOWN))


def _texts(name: str, value: Any) -> tuple[str, ...]:
    if isinstance(value, Iterable) and not isinstance(value, str | set | frozenset):
        texts = tuple(value)
        if all(isinstance(text, str) and text.strip() for text in texts):
            return tuple(map(str, texts))
    raise InputError(f"{name} must be a list of non-empty strings; got {reprlib.repr(value)}")


def _names(side: str, value: Any) -> tuple[str, ...]:
    names = _texts(side, value)
    if not names:
        raise InputError(f"{side} must hold at least one name")
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(f"{side} must have different names; {name!r} appears {times} times")
    return names
