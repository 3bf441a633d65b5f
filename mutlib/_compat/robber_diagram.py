"""What becomes of plants, pollinators and robbers, over the plane of r3 and a31.

The equilibria depend on these two only through the slope a31/r3. Much follows from that in
closed form; orbits are spent on the rest. Run lengths suit rates like those of the paper's Fig 2.
The book's map comes from `mutlib.bifurcation_curve`; these functions name single points.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.analysis.continuation.cycle_branches import cycle_bifurcations
from mutlib.analysis.core.ensemble import Ensemble
from mutlib.analysis.core.many_orbits import advance_with_extremes
from mutlib.analysis.core.vector_field import TracedField
from mutlib.analysis.orbits.lyapunov import advance_logs, lyapunov_exponent, taper
from mutlib.errors import InputError
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.basin import basin_edge as basin_edge
from mutlib.validation import Array

NO_ROBBERS, STEADY, CYCLES, IRREGULAR = (
    "robbers excluded",
    "steady coexistence",
    "cycles",
    "irregular motion",
)
STEADY_OR_NOT, EITHER = (
    "steady or oscillating, by the start",
    "pollinators kept or lost, by the start",
)
NO_POLLINATORS, UNDECIDED = "pollinators excluded", "undecided"

_TRACE = -300.0  # the log-density of pollinators too rare to matter
_REGULAR, _CHAOTIC = 0.001, 0.003  # Lyapunov exponents between these decide nothing
_TOL = 1e-6


def hopf_curve(model: PlantPollinatorRobber, limits: ArrayLike) -> Array:
    """Return the Hopf points (r3, a31) of P*, with NaN between pieces, for r3 around `limits`.

    Along a line of one slope, r3 only scales the last row of the Jacobian. So the Routh–Hurwitz
    condition for imaginary eigenvalues is linear in r3, and is solved exactly.
    """
    ((low, high),) = validation.box("limits", [limits], 1, "positive")
    slopes = np.geomspace(*model.slopes(), 200_000)[1:-1]
    J = _batch(model, np.ones(len(slopes)), slopes).linearise(np.log(_interior(model, slopes)))[1].T
    trace, minor = J[0, 0] + J[1, 1], J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0]
    r3 = trace * minor / (J[0, 0] * J[0, 2] * J[2, 0])
    r3[(r3 < low / 1.5) | (r3 > high * 1.5) | (trace >= 0)] = np.nan
    curve = np.transpose([r3, slopes * r3])
    # Keep a point for about every 3% of the way, and one NaN for each gap.
    steps = np.nan_to_num(np.abs(np.diff(np.log(curve), axis=0)).sum(axis=1))
    keep = (np.diff(np.cumsum(steps) // 0.03, prepend=0) > 0) | np.diff(np.isnan(r3))
    return curve[1:][keep]


def pollinator_invasion(model: PlantPollinatorRobber, r3: ArrayLike, a31: ArrayLike) -> Array:
    """Return a rare pollinator's mean growth among plants and robbers, for each (r3, a31)."""
    r3 = validation.vector("r3", r3)
    batch = _batch(model, r3, validation.vector("a31", a31, len(r3)))
    log_x = np.tile(np.log([model.r1 / model.d1, 1, model.r1 * model.c / model.a13]), (len(r3), 1))
    leg = 2 / r3 + 8 / model.r1  # in a lap, robbers must starve and plants regrow
    total = np.zeros(len(r3))
    for weight in np.append(np.zeros(20), taper(100)):
        log_x[:, 1] = _TRACE
        log_x = advance_with_extremes(batch, log_x, leg, _TOL, 50_000).end
        total += weight * (log_x[:, 1] - _TRACE)
    return total / leg


def invasion_curve(model: PlantPollinatorRobber, r3: ArrayLike) -> Array:
    """Return the points (r3, a31) above which pollinators cannot invade plants and robbers."""
    r3 = validation.vector("r3", r3)
    low, high = np.log(np.outer(model.slopes(), r3))
    for _ in range(13):
        middle = (low + high) / 2
        invades = pollinator_invasion(model, r3, np.exp(middle)) > 0
        low, high = np.where(invades, middle, low), np.where(invades, high, middle)
    return np.transpose([r3, np.exp((low + high) / 2)])


def outcomes(
    model: PlantPollinatorRobber, r3: ArrayLike, a31: ArrayLike, invades: ArrayLike
) -> Any:
    """Name the outcome at each (r3, a31), given whether rare pollinators can invade there.

    Outside L1 and L2, Theorems 4.1 and 4.2 decide. Between them, the stability of P* and the
    invasion rate each vouch for one attractor, and a branch of cycles or one orbit shows another.
    An attractor that none of these reveals is missed. Each distinct r3 costs a branch of cycles.
    """
    if model.invasion_rates().lambda2_1 <= 0 or model.alpha * model.c < 1:
        raise InputError(
            f"the map needs pollinators that invade plants alone, and alpha * c >= 1; got {model!r}"
        )
    r3 = validation.vector("r3", r3)
    a31 = validation.vector("a31", a31, len(r3))
    invades = np.broadcast_to(np.asarray(invades, dtype=bool), r3.shape)
    first, second = model.slopes()
    names = np.where(a31 <= first * r3, NO_ROBBERS, NO_POLLINATORS).astype(object)
    if (inside := (a31 > first * r3) & (a31 < second * r3)).any():
        names[inside] = _between_lines(model, r3[inside], a31[inside], invades[inside])
    return names


def outcome_grid(model: PlantPollinatorRobber, r3: ArrayLike, a31: ArrayLike, curve: Array) -> Any:
    """Return the `outcomes` on a grid, a row for each a31. `curve` is the `invasion_curve`.

    Every fourth point is computed, and then more wherever neighbours disagree. So each axis needs
    4k + 1 values, and an island less than four points wide may be missed.
    """
    across, up = np.meshgrid(validation.vector("r3", r3), validation.vector("a31", a31))
    if any(size % 4 != 1 for size in up.shape):
        raise InputError(f"r3 and a31 must each have 4k + 1 values; got {up.shape[::-1]}")
    invades = np.log(up) < np.interp(np.log(across), *np.log(curve).T)
    return _refined(lambda at: outcomes(model, across[at], up[at], invades[at]), up.shape)


def late_range(model: PlantPollinatorRobber, a31: ArrayLike, starts: ArrayLike) -> Array:
    """Return the least and greatest densities, shape (2, m, 3), between times 4000 and 4400."""
    batch, x = Ensemble(model, starts, {"a31": a31})[:]
    with np.errstate(divide="ignore"):
        late = advance_with_extremes(
            batch, _run(batch, np.log(x), 4000), np.full(len(x), 400), 1e-8, 50_000
        )
    return np.exp([late.low, late.high])


def _refined(compute: Callable[[Any], Any], shape: tuple[int, ...]) -> Any:
    """Fill a grid from coarse to fine, computing only points whose neighbours disagree."""
    names = np.full(shape, "", dtype=object)
    rows, columns = np.indices(shape)
    for step in (4, 2, 1):
        due = (rows % step == 0) & (columns % step == 0) & (names == "")
        if step < 4:
            i, j, wide = rows[due], columns[due], 2 * step
            corners = np.array(
                [
                    names[a, b]
                    for a in (i - i % wide, i + -i % wide)
                    for b in (j - j % wide, j + -j % wide)
                ]
            )
            names[due] = np.where((corners == corners[0]).all(axis=0), corners[0], "")
            due &= names == ""
        if due.any():
            names[due] = compute(due)
    return names.astype(str)


def _between_lines(model: PlantPollinatorRobber, r3: Array, a31: Array, invades: Any) -> Any:
    batch, rest = _batch(model, r3, a31), _interior(model, a31 / r3)
    stable = np.linalg.eigvals(batch.linearise(np.log(rest))[1]).real.max(axis=1) < 0
    names = np.full(len(r3), EITHER, dtype=object)
    rows = stable & invades
    pairs = zip(r3[rows].tolist(), a31[rows].tolist(), strict=True)
    names[rows] = [STEADY_OR_NOT if _has_cycle(model, *pair) else STEADY for pair in pairs]
    rows = ~stable & ~invades
    names[rows] = _from_beside(batch[rows], rest[rows])
    rows = ~stable & invades
    names[rows] = _motion(model, r3[rows], a31[rows], rest[rows])
    return names


def _has_cycle(model: PlantPollinatorRobber, r3: float, a31: float) -> bool:
    """Does a cycle of all three species stand beside P*? Its basin may be too small to hit."""
    first, second = model.slopes()
    top = 2 * first if a31 < 1.5 * first * r3 else second
    spans = _cycle_spans(model.replace(r3=r3), first * r3, top * r3)
    return any(low < a31 < high for low, high in spans)


@lru_cache(maxsize=256)
def _cycle_spans(model: PlantPollinatorRobber, low: float, high: float) -> list[Array]:
    branches = cycle_bifurcations(model, "a31", (low, high)).branches
    return [np.sort(branch.values)[[0, -1]] for branch in branches if branch.start.x.all()]


def _from_beside(batch: TracedField, rest: Array) -> Any:
    """P* repels and pollinators cannot invade. Does an orbit from beside P* keep them?"""
    log_x, going = np.log(1.05 * rest), np.ones(len(rest), dtype=bool)
    for _ in range(12):
        log_x[going] = _run(batch[going], log_x[going], 300)
        going &= log_x[:, 1] > _TRACE / 3
    peak = log_x[:, 1].copy()
    peak[going] = advance_with_extremes(
        batch[going], log_x[going], np.full(going.sum(), 600), _TOL, 50_000
    ).high[:, 1]
    share = np.exp(peak) / rest[:, 1]
    return np.select([share > 1, share < 1e-12], [EITHER, NO_POLLINATORS], UNDECIDED)


def _motion(model: PlantPollinatorRobber, r3: Array, a31: Array, rest: Array) -> Any:
    """P* repels and pollinators persist. Most cycles show themselves in a short run."""
    exponents, rows = np.empty(len(r3)), np.ones(len(r3), dtype=bool)
    for t_end in (1500, 6000):
        values = {"r3": r3[rows], "a31": a31[rows]}
        exponents[rows] = lyapunov_exponent(
            model, 1.5 * rest[rows], t_end, interval=30, tol=_TOL, parameters=values
        )
        rows = ~(exponents < _REGULAR / 2)
    return np.select([exponents < _REGULAR, exponents > _CHAOTIC], [CYCLES, IRREGULAR], UNDECIDED)


def _run(batch: TracedField, log_x: Array, duration: int) -> Array:
    """Advance in legs, so that an orbit returns to the fast method after each deep trough."""
    for _ in range(duration // 50):
        log_x = advance_logs(batch, log_x, 50, _TOL)
    return log_x


def _batch(model: PlantPollinatorRobber, r3: Array, a31: Array) -> TracedField:
    return Ensemble(model, np.ones((len(r3), 3)), {"r3": r3, "a31": a31})[:][0]


def _interior(model: PlantPollinatorRobber, slopes: Array) -> Array:
    """Return P* for slopes a31/r3 between those of L1 and L2."""
    x1 = model.c / (slopes - 1)
    x2 = ((model.a21 / model.r2 - model.alpha) * x1 - 1) / model.beta
    return np.transpose([x1, x2, model.growth([x1, x2, 0])[0] * (model.c + x1) / model.a13])
