"""Floquet exponents, from the linear maps over the legs of a lap."""

import numpy as np
from scipy.integrate import solve_ivp

from mutlib.analysis.core.faces import groups
from mutlib.analysis.core.one_orbit import FaceFlow
from mutlib.validation import Array


def multipliers(maps: Array) -> Array:
    """Return the eigenvalues of the product of maps (k, m, m), of which the first acts first.

    Those near the unit circle are accurate, however large the others are.
    """
    while len(maps) > 1:
        padded = np.concatenate([maps, np.eye(maps.shape[1])[None]])
        products = padded[1::2] @ padded[: len(padded) // 2 * 2 : 2]
        if maps.shape[1] > 1 and np.abs(products).max() > 1e4 and len(maps) * maps.shape[1] < 100:
            break
        maps = products
    # Each multiplier has one root in any sector of this angle.
    roots, legs = _roots(maps), len(maps)
    inside = (np.angle(roots) + 2.3 / legs) % (2 * np.pi) < 2 * np.pi / legs
    found = np.array(sorted(roots * inside, key=abs)[-maps.shape[1] :]) ** legs
    return np.where(np.abs(found.imag) > 1e-9 * np.abs(found), found, found.real)


def cyclic_exponents(maps: list[Array], period: float) -> Array:
    """Return the exponents of the product of some maps, largest first."""
    roots = np.sort(np.abs(_roots(np.array(maps))))[::-1]
    return np.log(roots).reshape(-1, len(maps)).sum(axis=1) / period


def _roots(maps: Array) -> Array:
    """Return all roots of the multipliers. In the maps' product, small ones would be lost."""
    legs, m, _ = maps.shape
    cyclic = np.zeros((legs, m, legs, m))
    cyclic[np.roll(range(legs), -1), :, range(legs)] = maps
    return np.asarray(np.linalg.eigvals(cyclic.reshape(legs * m, -1)))


def invasion_of_cycle(flow: FaceFlow, corners: Array, period: float) -> tuple[Array, Array]:
    """Return the rates of absent species that feed one another, and all their exponents."""
    n, k = flow.n, len(flow.absent)
    block = np.ix_(flow.absent, flow.absent)

    def motion(_: float, state: Array) -> Array:
        sensitivity = flow.model.jacobian(flow.densities(state[:n]))[block] @ state[n:].reshape(
            k, k
        )
        return np.append(flow.velocity(state[:n]), sensitivity)

    span, options = (0, period / len(corners)), {"method": "LSODA", "rtol": 1e-10, "atol": 1e-13}
    ends = (solve_ivp(motion, span, np.append(u, np.eye(k)), **options).y[:, -1] for u in corners)
    maps = [end[n:].reshape(k, k) for end in ends]
    rates, exponents = np.empty(k), []
    for group in groups(flow.model.equations(), flow.absent):
        own = cyclic_exponents([leg[np.ix_(group, group)] for leg in maps], period)
        rates[group] = own[0]
        exponents += list(own)
    return rates, np.array(exponents)
