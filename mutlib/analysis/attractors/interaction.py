"""Who helps whom: the effect of two species on each other, from runs alone and together."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.attractors.settling import settle
from mutlib.analysis.core.tolerances import ARRIVED
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.names import known
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

#: The name of each pair of effects, the larger first.
OUTCOMES = {
    (1, 1): "mutualism",
    (1, 0): "commensalism",
    (1, -1): "parasitism",
    (0, 0): "neutralism",
    (0, -1): "amensalism",
    (-1, -1): "competition",
}


@dataclass(frozen=True, repr=False, eq=False)
class Interaction(ShownAsTable):
    """The final densities of two species, each without the other and both together.

    Attributes
    ----------
    pair : tuple of str
        The two species.
    alone, together : ndarray, shape (2,)
        Where each of them ends.
    """

    pair: tuple[str, ...]
    alone: Array
    together: Array

    @property
    def effects(self) -> tuple[int, ...]:
        """For each species, +1 if it gains by the other's presence, -1 if it loses, else 0."""
        same = np.isclose(self.together, self.alone, rtol=ARRIVED, atol=0)
        return tuple(int(sign) for sign in np.sign(self.together - self.alone) * ~same)

    @property
    def outcome(self) -> str:
        """The name of the effects, such as "mutualism", "parasitism" or "competition"."""
        return OUTCOMES[max(self.effects), min(self.effects)]

    def table(self) -> Table:
        effects = [("none", "gains", "loses")[effect] for effect in self.effects]
        rows = zip(self.pair, self.alone, self.together, effects, strict=True)
        return Table(["species", "alone", "together", self.outcome], rows)


def interaction(model: Model, x0: ArrayLike, *, pair: tuple[str, str] | None = None) -> Interaction:
    """Classify how two species affect each other from a start. By default, the last two.

    Examples
    --------
    >>> from mutlib.papers.guild import PollinatorGuild
    >>> guild = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[2.45, 2.45])
    >>> interaction(guild, [0.45, 0.023, 0.023]).outcome
    'mutualism'
    """
    require_model(model)
    start = model.state(x0)
    names = model.species[-2:] if pair is None else tuple(pair)
    names = tuple(known("species", name, model.species) for name in names)
    if len(names) != 2 or names[0] == names[1]:
        raise InputError(f"pair must name two different species; got {names}")
    i, j = map(model.species.index, names)
    others = np.arange(model.n)
    for gone in i, j:
        model.restrict(*np.array(model.species)[others != gone].tolist())  # it must stay absent
    alone = [settle(model, start * (others != gone)).x[kept] for kept, gone in ((i, j), (j, i))]
    return Interaction(names, np.array(alone), settle(model, start).x[[i, j]])
