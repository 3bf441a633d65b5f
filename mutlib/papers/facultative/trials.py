"""Random members of the cooperative families, and the conclusions that several theorems share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib.analysis.attractors.fate import Fate
from mutlib.analysis.attractors.following import FateKind
from mutlib.analysis.orbits.simulation import Orbit, simulate_until_failure
from mutlib.claims.searching import Generator, Search, log_uniform, search
from mutlib.model import Model
from mutlib.papers.facultative import Graves, WolinLawlor, Wright, cooperative
from mutlib.validation import Array

Family = Callable[[Generator], Model]

_SPECIES = 3
_CASES = 2000
_SLACK = 1e-4  # the relative accuracy of a limit


def abscissa(matrix: Array) -> float:
    """Return the spectral abscissa: the largest real part of an eigenvalue.

    Examples
    --------
    >>> abscissa(np.diag([-3.0, 2.0]))
    2.0
    """
    return float(np.linalg.eigvals(matrix).real.max())


def _vectors(rng: Generator, count: int) -> Array:
    return log_uniform(rng, 0.1, 10, (count, _SPECIES))


def _links(rng: Generator, low: float, high: float) -> Array:
    return log_uniform(rng, low, high, (_SPECIES, _SPECIES)) * (1 - np.eye(_SPECIES))


def random_wolin_lawlor(rng: Generator) -> WolinLawlor:
    """Draw a Wolin-Lawlor trio, bounded or not, with p between 1 and 3."""
    r, A, K = _vectors(rng, 3)
    b = _links(rng, 0.1, 3) / A[:, None]
    return WolinLawlor(r / A, A, K, b, rng.uniform(1, 3))


def random_wright(rng: Generator) -> Wright:
    """Draw a Wright trio."""
    r, K = _vectors(rng, 2)
    return Wright(r, K, _links(rng, 0.1, 100), _links(rng, 0.1, 10))


def random_graves(rng: Generator) -> Graves:
    """Draw a Graves trio."""
    r, K, c = _vectors(rng, 3)
    return Graves(r, K, c, _links(rng, 0.01, 10))


def random_linear(rng: Generator) -> cooperative.LinearHelp:
    """Draw a facultative Lotka-Volterra trio, with or without an equilibrium."""
    r, q = _vectors(rng, 2)
    return cooperative.LinearHelp(r, q, q[:, None] * _links(rng, 0.03, 2))


def random_pooled(rng: Generator) -> cooperative.PooledHelp:
    """Draw a facultative trio with pooled help."""
    r, q, c = _vectors(rng, 3)
    return cooperative.PooledHelp(r, q, c, _links(rng, 0.01, 10))


def random_sigmoid(rng: Generator) -> cooperative.SigmoidHelp:
    """Draw a trio with S-shaped help, strong and late enough to be bistable quite often."""
    r, K = _vectors(rng, 2)
    alpha = K * log_uniform(rng, 5, 50, _SPECIES)
    return cooperative.SigmoidHelp(r, K, alpha, (r * alpha / K)[:, None] * _links(rng, 0.3, 3))


def random_late(rng: Generator) -> cooperative.LateHelp:
    """Draw a trio with late help, bounded or not."""
    r, K = _vectors(rng, 2)
    return cooperative.LateHelp(r, K, _links(rng, 0.1, 3), log_uniform(rng, 1, 1000))


def random_logistic_patches(rng: Generator) -> cooperative.Patches:
    """Draw three logistic patches, each a source or a sink."""
    births, deaths, q = _vectors(rng, 3)
    return cooperative.Patches(births - deaths, _links(rng, 0.1, 10), q, 0 * q)


def random_roomy_patches(rng: Generator) -> cooperative.Patches:
    """Draw three patches in which crowding has a ceiling, and may not stop growth."""
    births, deaths, c = _vectors(rng, 3)
    return cooperative.Patches(births - deaths, _links(rng, 0.1, 10), 0 * c, c)


def random_life_cycle(rng: Generator) -> cooperative.LifeCycle:
    """Draw a ring of three stages."""
    return cooperative.LifeCycle(*_vectors(rng, 3))


def random_budworm(rng: Generator) -> cooperative.BudwormPatches:
    """Draw three budworm patches, in and around the range where each is bistable."""
    r, K = log_uniform(rng, 0.2, 0.8, _SPECIES), log_uniform(rng, 5, 100, _SPECIES)
    return cooperative.BudwormPatches(r, _links(rng, 0.001, 1), K)


def three_starts(rng: Generator) -> Array:
    """Draw the rows of a sparse start, a lopsided one and a crowded one."""
    decades = rng.uniform([[-5], [-2], [2]], [[-4], [2], [4]], (3, _SPECIES))
    return 10**decades


def across(
    families: Sequence[Family],
    prediction: Callable[[Any, Any, Any], Any],
    *,
    where: Callable[[Any], Any] = lambda model: True,
    could_fail: Callable[[Any, Any, Any], Any] | None = None,
    cases: int = _CASES,
) -> Search:
    """Search several families in equal shares, following `three_starts` in each model.

    `prediction` and `could_fail` are as in `search`; ``where(model)`` says whether a model meets
    the hypotheses. The families share the `cases` between them.
    """

    def one(family: Family) -> Search:
        def draw(rng: Generator) -> tuple[Model, Array]:
            return family(rng), three_starts(rng)

        return search(
            draw,
            prediction,
            where=lambda model, _: where(model),
            could_fail=could_fail,
            cases=-(-cases // len(families)),
        )

    first, *others = map(one, families)
    return sum(others, first)


def all_unbounded(model: Model, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether every orbit grows without bound."""
    return all(fate.kind == FateKind.UNBOUNDED for fate in fates)


def one_limit(model: Model, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether all orbits reach the same equilibrium, with every species present."""
    limit = fates[0].x
    return bool(limit.all()) and all(fate.is_at(limit) for fate in fates)


def has_floor(model: Model, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether the first orbit finds a coexistence equilibrium that is a floor for all.

    Orbits that start below it must reach it, and no orbit may end lower in any species.
    """
    floor = fates[0].x
    if fates[0].kind != FateKind.EQUILIBRIUM or not floor.all():
        return False
    return all(
        fate.is_at(floor)
        if (start <= floor).all()
        else fate.kind == FateKind.UNBOUNDED or (fate.x >= (1 - _SLACK) * floor).all()
        for start, fate in zip(starts, fates, strict=True)
    )


def ends_apart(model: Model, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether the first orbit settles and another ends elsewhere, which tests a floor."""
    return fates[0].kind == FateKind.EQUILIBRIUM and not all(
        fate.is_at(fates[0].x) for fate in fates
    )


def one_limit_or_runaway(model: Model, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether the orbits all grow without bound, or else have `one_limit`."""
    return all_unbounded(model, starts, fates) or one_limit(model, starts, fates)


def floor_or_runaway(model: Model, starts: Array, fates: Sequence[Fate]) -> bool:
    """Return whether the orbits all grow without bound, or else `has_floor` holds."""
    return all_unbounded(model, starts, fates) or has_floor(model, starts, fates)


def while_finite(model: Model, start: Sequence[float], t_end: float, tol: float = 1e-7) -> Orbit:
    """Return an orbit to draw: up to `t_end`, or for as long as it can be followed."""
    return simulate_until_failure(model, start, t_end, tol=tol, share=0.995)


def holding(top: float, *values: ArrayLike | None) -> float:
    """Return the upper end of an axis: `top`, or more if that would hide one of the values.

    Examples
    --------
    >>> holding(9, [2, 6], None), holding(9, [2, 20])
    (9, 24.0)
    """
    most = max((np.max(value, initial=0) for value in values if value is not None), default=0)
    return top if most <= top else 1.2 * float(most)


def rests_on_diagonal(model: Model) -> Array:
    """Return, to 1%, the densities at which the rate of two equal partners changes sign.

    Examples
    --------
    >>> pair = cooperative.SigmoidHelp([1, 1], [1, 1], [6, 6], [[0, 10], [10, 0]])
    >>> rests_on_diagonal(pair).round(1)
    array([2., 3., 6.])
    """
    y = np.geomspace(1e-6, 1e9, 5000)
    return y[np.flatnonzero(np.diff(model.rates([y, y])[0] > 0))]


def growth_when_crowded(model: cooperative.Patches) -> float:
    """Return the growth rate at high density, which is -inf if every patch is logistic."""
    roomy = model.q == 0
    slopes = (model.at_origin - np.diag(model.c))[np.ix_(roomy, roomy)]
    return abscissa(slopes) if roomy.any() else -np.inf


def fate_of_two_patches(model: cooperative.Patches) -> str:
    """Return the fate that all positive starts share, or else why Theorem 2.1 gives none.

    Examples
    --------
    >>> fate_of_two_patches(cooperative.Patches([1, -2], [[0, 1], [1, 0]], [0, 0], [0.5, 0.5]))
    'settles'
    """
    if (model.c < 0).any():
        return "Allee effect"
    if not model.d[0, 1] or not model.d[1, 0]:
        return "reducible"
    if not model.c.any() and not model.q.any():
        return "linear"
    rare = round(abscissa(model.at_origin), 12)
    if rare <= 0:
        return "dies out" if rare else "fades slowly"
    return "settles" if round(growth_when_crowded(model), 12) < 0 else "unbounded"
