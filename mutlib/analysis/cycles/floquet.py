"""Floquet multipliers and exponents, from the linear maps over the legs of a lap.

A small disturbance is multiplied in each lap by the monodromy matrix M = M_k ··· M_1. Its
eigenvalues are the multipliers μ, and log|μ|/period are the exponents. In the product itself, small
multipliers would be lost beside large ones. So they come from the block-cyclic matrix of the M_i,
whose eigenvalues are their k-th roots (Lust, International Journal of Bifurcation and Chaos 11,
2001, compares such methods).
"""

import numpy as np
from scipy.integrate import solve_ivp

from mutlib.analysis.core.faces import invasion_groups
from mutlib.analysis.core.one_orbit import FaceFlow
from mutlib.analysis.core.time_scales import Spectrum
from mutlib.analysis.cycles.shooting import NEUTRAL, ClosedOrbit
from mutlib.errors import ConvergenceError
from mutlib.validation import Array

#: Neighbouring maps are multiplied while no entry exceeds this, which costs four digits at most ...
_LARGEST_PRODUCT = 1e4
#: ... or while the cyclic matrix would have so many rows, and be too slow for continuation.
_MOST_ROWS = 100
#: Roots are picked from a sector whose edge is at this angle over k, which no real multiplier has.
_SECTOR_EDGE = 2.3
#: An imaginary part below this share of a multiplier is rounding error.
_REAL = 1e-9
#: A single cycle is cut into at most so many legs, and its cyclic matrix has at most so many rows.
_MOST_LEGS, _MOST_ROWS_OF_ONE = 24, 300
#: The tolerance of the variational equations, and those of the invaders' own.
_LEG_ERROR = 1e-11
_INVADERS_RTOL, _INVADERS_ATOL = 1e-10, 1e-13
#: On a cycle each species' mean rate is 0. Above this share of its size, it is drifting.
_DRIFT = 1e-4


def multipliers(maps: Array) -> Spectrum:
    """Return the eigenvalues of the product of maps (k, m, m), of which the first acts first.

    Those near the unit circle stay accurate beside very large ones, unless there are so many maps
    that some products had to be formed whatever their size.
    """
    m = maps.shape[1]
    while len(maps) > 1:
        padded = np.concatenate([maps, np.eye(m)[None]])
        products = padded[1::2] @ padded[: len(padded) // 2 * 2 : 2]
        if m > 1 and np.abs(products).max() > _LARGEST_PRODUCT and len(maps) * m < _MOST_ROWS:
            break
        maps = products
    # Each multiplier has one root in any sector of the angle 2π/k.
    roots, legs = _roots(maps), len(maps)
    inside = (np.angle(roots) + _SECTOR_EDGE / legs) % (2 * np.pi) < 2 * np.pi / legs
    found = np.array(sorted(roots * inside, key=abs)[-m:]) ** legs
    return np.where(np.abs(found.imag) > _REAL * np.abs(found), found, found.real)


def exponents_and_invasion_rates(flow: FaceFlow, orbit: ClosedOrbit) -> tuple[Array, Array]:
    """Return a cycle's exponents, largest first, and each species' invasion rate on it."""
    period, legs = orbit.period, int(np.clip(_MOST_ROWS_OF_ONE // (flow.n - 1), 1, _MOST_LEGS))
    corners = flow.path(orbit.u, np.linspace(0, period, legs + 1))[:-1]
    sections = [flow.section(corner) for corner in corners]
    maps, means = [], np.zeros(flow.model.n + 1)
    for i, corner in enumerate(corners):
        sensitivity, integrals = flow.sensitivity(corner, period / legs, _LEG_ERROR)
        maps.append(sections[(i + 1) % legs].T @ sensitivity @ sections[i])
        means += integrals / period
    invasion, mean_trace = means[:-1], means[-1]
    _refuse_drift(flow, corners, invasion[flow.present])
    within = _exponents(maps, period)
    within[-1] = mean_trace - within[:-1].sum()  # Liouville's formula: exact however stiff
    within[np.abs(within) * period < NEUTRAL] = 0

    invasion[flow.present] = 0
    outward = invasion[flow.absent]
    if flow.has_joint_invaders:
        invasion[flow.absent], outward = _joint_invasion(flow, corners, period)
    return np.sort(np.append(within, outward))[::-1], invasion


def _refuse_drift(flow: FaceFlow, corners: Array, mean_rates: Array) -> None:
    """Raise if a species has a mean rate other than 0, but is too slow to leave a gap."""
    linearised = [flow.linearise(corner) for corner in corners]
    sizes = [np.abs(rates[flow.present]) + np.abs(J).sum(axis=1) for rates, J in linearised]
    for k in np.flatnonzero(np.abs(mean_rates) > _DRIFT * np.max(sizes, axis=0)):
        raise ConvergenceError(
            f"no cycle: {flow.model.species[flow.present[k]]} changes far more slowly than the "
            "others swing, and has not settled. Make it a parameter, or start it at its limit"
        )


def _exponents(maps: list[Array], period: float) -> Array:
    """Return the exponents of the product of some maps, largest first."""
    roots = np.sort(np.abs(_roots(np.array(maps))))[::-1]
    return np.log(roots).reshape(-1, len(maps)).sum(axis=1) / period


def _roots(maps: Array) -> Spectrum:
    """Return all k-th roots of the multipliers: the eigenvalues of the block-cyclic matrix."""
    legs, m, _ = maps.shape
    cyclic = np.zeros((legs, m, legs, m))
    cyclic[np.roll(range(legs), -1), :, range(legs)] = maps
    return np.asarray(np.linalg.eigvals(cyclic.reshape(legs * m, -1)))


def _joint_invasion(flow: FaceFlow, corners: Array, period: float) -> tuple[Array, Array]:
    """Return the rates of absent species that invade in groups, and all their exponents.

    While they are rare, their densities y obey y' = A(t) y, with A their block of the Jacobian.
    """
    n, k = flow.n, len(flow.absent)
    block = np.ix_(flow.absent, flow.absent)

    def motion(_: float, state: Array) -> Array:
        change = flow.model.jacobian(flow.densities(state[:n]))[block] @ state[n:].reshape(k, k)
        return np.append(flow.velocity(state[:n]), change)

    span = 0, period / len(corners)
    options = {"method": "LSODA", "rtol": _INVADERS_RTOL, "atol": _INVADERS_ATOL}
    ends = (solve_ivp(motion, span, np.append(u, np.eye(k)), **options).y[:, -1] for u in corners)
    maps = [end[n:].reshape(k, k) for end in ends]
    rates, exponents = np.empty(k), []
    for group in invasion_groups(flow.model.equations(), flow.absent):
        own = _exponents([leg[np.ix_(group, group)] for leg in maps], period)
        rates[group] = own[0]
        exponents += list(own)
    return rates, np.array(exponents)
