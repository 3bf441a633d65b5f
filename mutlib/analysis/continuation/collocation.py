"""Radau collocation on a mesh over one lap: its constants, its error, and a better mesh.

The lap, from 0 to 1, is cut into intervals. On each, the orbit is a polynomial that meets the
differential equation at `STAGES` nodes, the last of which is the interval's end. This is the method
Radau IIA (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5). Unlike the
Gauss nodes of AUTO, these damp stiff components.
"""

import numpy as np
from numpy.polynomial import legendre

from mutlib.validation import Array

#: Nodes in each interval. The order is 13, and as the count is odd, a strong contraction keeps
#: its sign and is not taken for a period doubling.
STAGES = 7
FEWEST, MOST = 6, 400  # intervals
#: A new mesh has at least this share of an interval for each old one, so none grows much at once.
_LEAST_DENSITY = 0.6
#: It is also at least this share as fine as beside it. An estimate of error may vanish by chance,
#: and a sharp turn may move on into the next interval.
_NEIGHBOURS = 0.4

_roots = legendre.legroots(np.eye(STAGES + 1)[-1] - np.eye(STAGES + 1)[-2])
#: Where the nodes lie in an interval of length 1. The last is its end.
NODES = np.append((_roots[:-1] + 1) / 2, 1)
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(2 * NODES - 1, STAGES - 1))
#: Takes values at the nodes to their integrals from the interval's start to each node.
INTEGRALS = legendre.legval(2 * NODES - 1, legendre.legint(_TO_LEGENDRE, lbnd=-1, scl=0.5)).T
#: Takes values at the interval's start and at the nodes to the Legendre coefficients through them.
_THROUGH = np.linalg.inv(legendre.legvander(np.append(-1, 2 * NODES - 1), STAGES))


def times(mesh: Array) -> Array:
    """Return the place of each node in the lap, shape (intervals, STAGES)."""
    return mesh[:-1, None] + np.diff(mesh)[:, None] * NODES


def weights(mesh: Array) -> Array:
    """Return the share of each node in a mean over the lap."""
    return np.diff(mesh)[:, None] * INTEGRALS[-1]


def interpolate(mesh: Array, values: Array, at: Array) -> Array:
    """Return periodic values (intervals, STAGES, m) at other places in the lap."""
    interval = np.clip(np.searchsorted(mesh, at) - 1, 0, len(values) - 1)
    within = 2 * (at - mesh[interval]) / np.diff(mesh)[interval] - 1
    known = np.concatenate([np.roll(values[:, -1:], 1, axis=0), values], axis=1)
    shares = legendre.legvander(within, STAGES) @ _THROUGH
    return (shares[..., None, :] @ known[interval])[..., 0, :]


def error_estimates(mesh: Array, velocity: Array) -> Array:
    """Estimate the error in each interval, from the velocity's last Legendre coefficient.

    At the ends of the intervals, on which periods and multipliers rest, it is far smaller.
    """
    return np.diff(mesh) * np.abs(_TO_LEGENDRE[-1] @ velocity).max(axis=1) / STAGES


def better_mesh(mesh: Array, excess: Array) -> Array:
    """Return a mesh on which the errors, given as multiples of the tolerance, would all be 1.

    An interval's error goes as its width to the power `STAGES`. That gives the density of intervals
    that is needed everywhere, and the new ends divide its integral evenly.
    """
    widths = np.diff(mesh)
    density = np.maximum(excess ** (1 / STAGES), _LEAST_DENSITY) / widths
    beside = np.maximum(np.roll(density, 1), np.roll(density, -1))
    density = np.maximum(density, _NEIGHBOURS * beside)
    reach = np.append(0, np.cumsum(density * widths))
    count = int(np.clip(np.ceil(reach[-1]), FEWEST, MOST))
    return np.interp(np.linspace(0, reach[-1], count + 1), reach, mesh)
