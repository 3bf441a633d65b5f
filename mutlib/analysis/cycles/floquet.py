"""Floquet exponents, from the linear maps over the legs of a lap."""

import numpy as np
from scipy.integrate import solve_ivp

from mutlib.analysis.invasion import groups
from mutlib.analysis.orbits.flow import Flow
from mutlib.validation import Array


def cyclic_exponents(maps: list[Array], period: float) -> Array:
    """Return the exponents of the product of some maps, largest first.

    In that product a strong contraction would be lost in rounding. The cyclic matrix of the maps
    has the roots of the multipliers as its eigenvalues.
    """
    legs, m = len(maps), len(maps[0])
    cyclic = np.zeros((legs, m, legs, m))
    for i, leg in enumerate(maps):
        cyclic[(i + 1) % legs, :, i] = leg
    roots = np.sort(np.abs(np.linalg.eigvals(cyclic.reshape(legs * m, -1))))[::-1]
    return np.log(roots).reshape(m, legs).sum(axis=1) / period


def invasion_of_cycle(flow: Flow, corners: Array, period: float) -> tuple[Array, Array]:
    """Return the rates of absent species that feed one another, and all their exponents."""
    n, k = flow.n, len(flow.absent)
    block = np.ix_(flow.absent, flow.absent)

    def motion(_: float, state: Array) -> Array:
        spread = flow.model.jacobian(flow.densities(state[:n]))[block] @ state[n:].reshape(k, k)
        return np.append(flow.velocity(state[:n]), spread)

    span, options = (0, period / len(corners)), {"method": "LSODA", "rtol": 1e-10, "atol": 1e-13}
    ends = (solve_ivp(motion, span, np.append(u, np.eye(k)), **options).y[:, -1] for u in corners)
    maps = [end[n:].reshape(k, k) for end in ends]
    rates, exponents = np.empty(k), []
    for group in groups(flow.model.equations(), flow.absent):
        own = cyclic_exponents([leg[np.ix_(group, group)] for leg in maps], period)
        rates[group] = own[0]
        exponents += list(own)
    return rates, np.array(exponents)
