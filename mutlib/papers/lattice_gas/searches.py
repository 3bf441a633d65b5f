"""Random lattice gases, and searches for the kinds of outcome that their theorems foretell."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.analysis.equilibria.equilibrium import Equilibrium
from mutlib.analysis.planes.manifolds import separatrix
from mutlib.claims.searching import Generator, Search, log_uniform, search
from mutlib.errors import ClaimError
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.validation import Array

Draw = Callable[[Generator], LatticeGas]
Test = Callable[[LatticeGas], Any]
Span = tuple[float, float]

#: For each kind of species: its r, and m as an offset plus a sign times a log-uniform number.
_KINDS = {
    "facultative": (1, 1, -1, (0.01, 0.98)),
    "marginal": (1, 1, 0, (1, 1)),
    "obligate": (1, 1, 1, (0.01, 5)),
    "sterile": (0, 0, 1, (0.01, 10)),
}
_ATTEMPTS = 10_000


def gases(first: str, second: str, *, e1: Span = (0.3, 30), e2: Span = (0.3, 30)) -> Draw:
    """Return a `draw` of models whose species are of the two given kinds.

    A species is "facultative" (m < r), "marginal" (m = r), "obligate" (m > r) or "sterile"
    (r = 0). Each c and d lies between 0.01 and 10, and species 1 lives from 1/8 to 8 times as
    fast as species 2. `e1` and `e2` bound the help, in units of `entry_threshold`, or of r for
    a facultative species.

    Examples
    --------
    >>> model = gases("marginal", "sterile")(np.random.default_rng(0))
    >>> model.m1 == model.r1, model.r2
    (True, 0.0)
    """
    for kind in first, second:
        if kind not in _KINDS:
            raise validation.unknown("kind of species", kind, _KINDS)

    def species(rng: Generator, kind: str, span: Span) -> tuple[float, ...]:
        r, offset, sign, deaths = _KINDS[kind]
        m = offset + sign * log_uniform(rng, *deaths)
        c, d = log_uniform(rng, 0.01, 10), log_uniform(rng, 0.01, 10)
        unit = r if m < r else c * (m - r) + 2 * m - r + 2 * math.sqrt(m * (m - r) * (1 + c))
        return r, m, unit * log_uniform(rng, *span), c, d

    def draw(rng: Generator) -> LatticeGas:
        (r, m, e, c, d), (r2, m2, help2, c2, d2) = species(rng, first, e1), species(rng, second, e2)
        speed = 2.0 ** (int(7 * rng.random()) - 3)  # a power of 2 keeps equalities exact
        return LatticeGas(speed * m, m2, speed * e, help2, c, c2, speed * d, d2, speed * r, r2)

    return draw


def with_help(draw: Draw, i: int, threshold: Test, span: Span = (1, 1)) -> Draw:
    """Return `draw` with e_i moved to ``threshold(model)``, times a factor within `span`.

    By default it lies exactly on the threshold. Models without a positive one are redrawn.
    """

    def placed(rng: Generator) -> LatticeGas:
        for _ in range(_ATTEMPTS):
            model = draw(rng)
            if 0 < (level := threshold(model)) < math.inf:
                return model.replace(**{f"e{i}": level * log_uniform(rng, *span)})
        raise ClaimError(f"none of {_ATTEMPTS} models has a positive, finite threshold for e{i}")

    return placed


def past_fold(draw: Draw, *, exactly: bool = False) -> Draw:
    """Return `draw` with e2 at which P- and P+ both exist, or `exactly` where they merge."""

    def placed(rng: Generator) -> LatticeGas:
        for _ in range(_ATTEMPTS):
            model = draw(rng)
            low = model.least_help(2)
            high = model.invasion_threshold(2) if model.alone(1) else 10 * low
            if high > 1.01 * low:
                return model.replace(e2=low if exactly else log_uniform(rng, low, high))
        raise ClaimError(f"none of {_ATTEMPTS} models has a fold")

    return placed


def random_start(rng: Generator, lowest: float = 0.001) -> Array:
    """Draw densities from `lowest` to 1. Like the theorems, this allows an overfull lattice."""
    return np.asarray(log_uniform(rng, lowest, 1, 2))


def all_end_at(end: str, draw: Draw, where: Test | None = None, **options: Any) -> Search:
    """Try the statement that every positive orbit tends to "O", "P1", "P2" or "P+".

    "P+" must also be the only positive equilibrium, and the others allow none.
    `where` says whether a model meets the hypotheses. `lowest` bounds the starts, and other
    keywords go to `search`.
    """
    ends = "O", "P1", "P2", "P+"
    if end not in ends:
        raise validation.unknown("end", end, ends)

    def prediction(model: LatticeGas, _: Array, fate: Any) -> bool:
        positive = model.positive_crossings()
        if end == "P+":
            return len(positive) == 1 and fate.is_at(positive[0])
        alone = [model.alone(i) if end == f"P{i}" else 0 for i in (1, 2)]
        return len(positive) == 0 and fate.is_at(alone)

    return _from_anywhere(draw, prediction, where, **options)


def two_basins(
    draw: Draw, where: Test, *, merged: bool = False, models: int = 8, cases: int = 2000
) -> Search:
    """Try the statement that the separatrix of P- parts the basin of P+ from that of O or P1.

    Half of the `cases` are new models: each must have a saddle and a stable point, or one
    `merged` point, and a random start must reach one of the two attractors. The others are pairs
    of starts, 0.5% to 5% either side of the costly separatrices of a few `models`.
    """

    def interior(model: LatticeGas) -> Any:
        return [model.fold_point(2)] * 2 if merged else model.positive_crossings()

    def either(model: LatticeGas, _: Array, fate: Any) -> bool:
        if len(points := interior(model)) != 2:
            return False
        lower, upper = (_determinant(model, point) for point in points)
        kinds = abs(lower) < 1e-4 if merged else lower < 0 < upper
        return kinds and (fate.is_at(points[1]) or fate.is_at([model.alone(1), 0]))

    rng = np.random.default_rng(1)
    drawn = (draw(rng) for _ in range(_ATTEMPTS))
    pool = {
        model: (_across_separatrix(model, interior(model)[0]), interior(model)[1])
        for _, model in zip(range(models), filter(where, drawn), strict=False)
    }
    members = list(pool)

    def straddle(rng: Generator) -> tuple[LatticeGas, Array]:
        model = members[rng.integers(len(members))]
        points, normals = pool[model][0]
        k, gap = rng.integers(len(points)), log_uniform(rng, 0.005, 0.05)
        return model, points[k] * np.exp(np.outer([-gap, gap], normals[k]))

    def parted(model: LatticeGas, _: Array, fates: Any) -> bool:
        return fates[0].is_at([model.alone(1), 0]) and fates[1].is_at(pool[model][1])

    anywhere = _from_anywhere(draw, either, where, cases=cases - cases // 2)
    return anywhere + search(straddle, parted, cases=cases // 2)


def _from_anywhere(
    draw: Draw, prediction: Any, where: Test | None, *, lowest: float = 0.001, **options: Any
) -> Search:
    meets = None if where is None else lambda model, _: where(model)
    return search(
        lambda rng: (draw(rng), random_start(rng, lowest)), prediction, where=meets, **options
    )


def _determinant(model: LatticeGas, point: Array) -> float:
    """Return det J at a positive equilibrium, relative to the product of J's diagonal."""
    (a, b), (c, d) = model.growth_jacobian(point)
    return float(1 - (b / a) * (c / d))


def _across_separatrix(model: LatticeGas, saddle: Array) -> tuple[Array, Array]:
    """Return points of the separatrix, and unit normals in log-densities that face P+."""
    trace = np.trace(model.jacobian(saddle))
    # Only the signs of the eigenvalues are read, and at a fold rounding would spoil the second.
    curve = separatrix(model, Equilibrium(saddle, np.array([trace, 0]), saddle[None]), [(0, 1)] * 2)
    # The flow is the tangent, and runs towards the saddle from both ends.
    side = np.sign(np.arange(len(curve)) - np.flatnonzero((curve == saddle).all(axis=1))[0])
    g1, g2 = model.rates(curve.T) * side
    kept = (side != 0) & (curve.min(axis=1) > 1e-6) & (curve.sum(axis=1) < 1)
    return curve[kept], np.column_stack([g2, -g1])[kept] / np.hypot(g1, g2)[kept, None]
