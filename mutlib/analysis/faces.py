"""Equilibria of a model with no closed forms, sought on each face of the positive orthant."""

import math
from contextlib import suppress
from itertools import combinations

import numpy as np
import sympy
from scipy.optimize import least_squares
from scipy.stats import qmc

from mutlib.analysis.elimination import NotIsolated, real_solutions
from mutlib.analysis.simulation import quietly
from mutlib.model import Model
from mutlib.symbolic import degrees
from mutlib.validation import Array

_GUESSES = 64
_MOST_ROOTS = 64  # beyond this, exact elimination takes too long
_MOST_SPECIES_FOR_ALL_FACES = 8
_WIDEST = np.log(1e9)


def solve_faces(model: Model) -> tuple[list[Array], bool]:
    """Return the equilibria, and whether they are certainly all.

    An entry is a point, or a matrix of points that lie on one continuum.
    """
    equations = model.equations(exact=True)
    found, complete = [np.zeros(model.n)], model.n <= _MOST_SPECIES_FOR_ALL_FACES
    for size in range(1, model.n + 1) if complete else (1, model.n):
        for face in map(list, combinations(range(model.n), size)):
            unknowns = [equations.x[i] for i in face]
            absent = dict.fromkeys(set(equations.x) - set(unknowns), sympy.S.Zero)
            rates = [equations.growth[i].xreplace(absent) for i in face]
            solutions, certain = _solve_face(model, face, rates, unknowns)
            complete &= certain
            for solution in solutions:
                found.append(np.zeros((*solution.shape[:-1], model.n)))
                found[-1][..., face] = solution
    return found, complete


def most_roots(rates: list[sympy.Expr], unknowns: list[sympy.Symbol]) -> int | None:
    """Return Bézout's bound on the isolated roots of rational equations; None for others."""
    sizes = [size for rate in rates if (size := degrees(rate, unknowns))]
    return math.prod(max(top, 1) for top, _ in sizes) if len(sizes) == len(rates) else None


def _solve_face(
    model: Model, face: list[int], rates: list[sympy.Expr], unknowns: list[sympy.Symbol]
) -> tuple[list[Array], bool]:
    if any(rate.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) for rate in rates):
        return [], True  # the model is not defined on this face
    if any(rate.is_number and rate != 0 for rate in rates):
        return [], True  # a species grows or falls here, whatever the densities
    bound = most_roots(rates, unknowns)
    if bound is not None and bound <= _MOST_ROOTS:
        with suppress(NotIsolated):
            return real_solutions(rates, unknowns, positive=True), True
    # With many species there are many faces, and each gets fewer guesses.
    guesses = max(4, _GUESSES >> max(0, model.n - 3))
    points = _search(model.restrict(*(model.species[i] for i in face)), guesses)
    return points, bound == 1 and bool(points)  # linear equations have just one flat of roots


def _search(model: Model, count: int) -> list[Array]:
    """Solve from many guesses. Roots with a singular Jacobian, if many, are one continuum."""
    guesses = (qmc.Halton(model.n, scramble=False).random(count + 1)[1:] - 0.5) * np.log(1e8)
    regular: list[Array] = []
    singular: list[Array] = []
    for guess in guesses:
        if (root := _root_near(model, guess)) is None:
            continue
        sizes = np.linalg.svd(model.growth_jacobian(root) * root, compute_uv=False)
        group = singular if sizes[-1] <= 1e-7 * sizes[0] else regular
        if not any(np.allclose(root, other, rtol=1e-5, atol=0) for other in group):
            group.append(root)
    return regular + ([np.array(singular)] if len(singular) > 3 else singular)


def _root_near(model: Model, log_guess: Array) -> Array | None:
    with quietly():
        try:
            fit = least_squares(
                lambda u: model.rates(np.exp(u)),
                log_guess,
                jac=lambda u: model.growth_jacobian(np.exp(u)) * np.exp(u),
                bounds=(-_WIDEST - 5, _WIDEST + 5),
                xtol=1e-15,
                ftol=1e-15,
                gtol=None,
                max_nfev=100,
            )
        except ValueError:  # the rates are not finite at this guess
            return None
    # A rate that only fades towards a boundary has no root: its slope fades along with it.
    solved = (np.abs(fit.fun) <= 1e-10 * np.abs(fit.jac).sum(axis=1)).all()
    return np.exp(fit.x) if solved and np.abs(fit.x).max() < _WIDEST else None
