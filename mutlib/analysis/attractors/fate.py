"""Where many orbits end, found from the dynamics alone and from no model's closed forms."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.attractors.following import FateKind, FateKinds, follow
from mutlib.analysis.core.chunks import in_chunks
from mutlib.analysis.core.ensemble import Ensemble
from mutlib.analysis.core.vector_field import TracedField
from mutlib.errors import InputError
from mutlib.model import Model, require_model
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

Starts = Array | Sequence[ArrayLike]


@dataclass(frozen=True, repr=False, eq=False)
class Fate(ShownAsTable):
    """What becomes of one orbit.

    Attributes
    ----------
    kind : FateKind
        "equilibrium", "oscillation" (a cycle or chaos), "unbounded", "depleted" (a stock is
        drained to 0 in a finite time) or "undecided".
    x : ndarray, shape (n,)
        The limit of an equilibrium, or the last state of an oscillation; in both, a species that
        dies out is exactly 0. For the other kinds it is only where the orbit was left (for an
        unbounded one, each species' last peak), and does not say who would persist.
    """

    kind: FateKind
    x: Array

    @property
    def survivors(self) -> tuple[int, ...]:
        """The species that persist, numbered from 1."""
        return tuple(i for i, density in enumerate(self.x.tolist(), start=1) if density > 0)

    def is_at(self, point: ArrayLike | None, *, rtol: float = 1e-4) -> bool:
        """Return whether the orbit converges to `point`, whose zeros must be extinctions."""
        if point is None or self.kind != FateKind.EQUILIBRIUM:
            return False
        pairs = zip(self.x.tolist(), np.asarray(point, dtype=float).tolist(), strict=True)
        return all(abs(x - target) <= rtol * target for x, target in pairs)

    def table(self) -> Table:
        if self.kind == FateKind.EQUILIBRIUM:
            return Table(["fate", "limit"], [(self.kind, self.x)], digits=4)
        return Table(["fate", "survivors"], [(self.kind, self.survivors)])


def fates(
    models: Model | Sequence[Model],
    starts: Starts,
    *,
    parameters: Mapping[str, ArrayLike] | None = None,
    care: int = 1,
    progress: bool = False,
) -> list[Fate]:
    """Return the fate of each start, under one model or each under its own.

    Orbits are followed over ever longer stretches. One has converged when Newton's method
    finds an equilibrium beside it that repels in no direction; it oscillates when its range
    changes by less than 0.4% in a dozen swings or, as in chaos, when its peaks stay about the same
    for 300; it is unbounded when a density passes 1e25. Otherwise it is undecided.
    With one model, `parameters` gives each start its own values, as for `final_states`.
    A larger `care` tightens the tolerances, and watches oscillations for that much longer.
    With one model, `progress` shows a bar once the work has taken three seconds.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> [fate.survivors for fate in fates(Competition(0.5, 0.5, 1), [(2, 1), (1, 2)])]
    [(1,), (2,)]
    """
    care = validation.count("care", care)
    if isinstance(models, Sequence):
        if parameters is not None:
            raise InputError("parameters goes with one model, and not with a list of them")
        return _each_under_its_own(models, starts, care)
    ensemble, done = Ensemble(models, starts, parameters), {}
    chunks = in_chunks(follow, lambda rows: (*ensemble[rows], care), len(starts), None, progress)
    for rows, (kinds, ends) in chunks:
        done[rows.start] = _as_fates(kinds, ends)
    return [fate for first in sorted(done) for fate in done[first]]


def _each_under_its_own(models: Sequence[Model], starts: Starts, care: int) -> list[Fate]:
    """Follow together the models that differ in their values alone."""
    if len(models) != len(starts):
        raise InputError(
            f"starts must have one entry per model; got {len(starts)} for {len(models)}"
        )
    groups: dict[Hashable, list[int]] = {}
    for i, model in enumerate(models):
        require_model(model)
        groups.setdefault(model.structure(), []).append(i)
    found: dict[int, Fate] = {}
    for members in groups.values():
        x0 = validation.floats("starts", [starts[i] for i in members], "non-negative")
        models[members[0]].state(x0[0], "each of starts")
        kinds, ends = follow(TracedField.of([models[i] for i in members]), x0, care)
        found.update(zip(members, _as_fates(kinds, ends), strict=True))
    return [found[i] for i in range(len(models))]


def _as_fates(kinds: FateKinds, ends: Array) -> list[Fate]:
    by_word = {kind.value: kind for kind in FateKind}  # quicker than FateKind(word), for millions
    return [Fate(by_word[kind], x) for kind, x in zip(kinds.tolist(), ends, strict=True)]
