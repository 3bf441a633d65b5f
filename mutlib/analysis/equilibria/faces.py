"""Equilibria of a model with no closed forms, sought on each face of the positive orthant."""

import math
from contextlib import suppress
from itertools import combinations, islice

import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

from mutlib.analysis.core.caveats import FACES_LEFT_OUT, SEARCHED, Caveat
from mutlib.analysis.core.faces import Face, equilibrium_conditions, leaving_zero
from mutlib.analysis.equilibria import assembly
from mutlib.analysis.equilibria.elimination import NotIsolated, real_solutions
from mutlib.analysis.equilibria.groebner import Budget, TooHard
from mutlib.analysis.equilibria.root_search import search
from mutlib.errors import UndefinedError
from mutlib.model import Model
from mutlib.model.equations import Equations
from mutlib.model.factoring import degrees
from mutlib.validation import Array

_MOST_ROOTS = 128  # beyond this, exact elimination is not even tried
_OPERATIONS = 300_000  # for all the exact work on one model: a few seconds at most
_OPERATIONS_PER_MONOMIAL = 30  # about what SymPy spends on clearing fractions
_ROOT_ERROR = 1e-9  # the relative error of a root that was found by search
_MOST_SPECIES_FOR_ALL_FACES = 8
#: With more species, about so many faces are tried in all, and so many more in each round.
_MOST_FACES, _FACES_PER_ROUND = 2**_MOST_SPECIES_FOR_ALL_FACES, 12


def solve_faces(model: Model) -> tuple[list[Array], list[Caveat]]:
    """Return the equilibria, and any reasons why they may not be all.

    An entry is a point, or a matrix of points that lie on one continuum.
    """
    equations = model.equations().in_fractions_at(model.active_parameters())
    if equations.growth.has(sympy.nan, sympy.zoo):
        raise UndefinedError(f"the rates of {model!r} have no value; look for a division by zero")
    solver, viable = _FaceSolver(model, equations), tuple(range(model.n))
    if model.n > _MOST_SPECIES_FOR_ALL_FACES:
        viable = tuple(i for i in viable if not equations.growth[i].is_negative)
    if len(viable) <= _MOST_SPECIES_FOR_ALL_FACES:
        solver.solve([face for k in range(len(viable)) for face in combinations(viable, k + 1)])
        return solver.found, solver.caveats
    faces = assembly.first_faces(model, viable)
    while faces and len(solver.tried) < _MOST_FACES:
        solver.solve(faces)
        states = [np.atleast_2d(points)[0] for points in solver.found]
        faces = list(
            islice(assembly.next_faces(model, viable, states, solver.tried), _FACES_PER_ROUND)
        )
    return solver.found, [FACES_LEFT_OUT, *solver.caveats]


class _FaceSolver:
    """Gathers the equilibria on faces: by exact algebra while its budget lasts, else by search."""

    def __init__(self, model: Model, equations: Equations) -> None:
        self._model, self._equations, self._budget = model, equations, Budget(_OPERATIONS)
        is_origin_at_rest = equilibrium_conditions(equations, ()) == []
        self.found = [np.zeros(model.n)] if is_origin_at_rest else []
        self.tried: set[Face] = {()}
        self.caveats: list[Caveat] = []

    def solve(self, faces: list[Face]) -> None:
        """Add the equilibria of some more faces to those `found`."""
        self.tried.update(faces)
        unsolved: list[list[int]] = []
        linear: list[list[int]] = []
        for face in map(list, faces):
            if (conditions := equilibrium_conditions(self._equations, tuple(face))) is None:
                continue
            if self._budget.left < 0:
                unsolved.append(face)
                continue
            unknowns = [self._equations.x[i] for i in face]
            if (solutions := _solve_exactly(conditions, unknowns, self._budget)) is None:
                unsolved.append(face)
                if most_roots(conditions, unknowns) == 1:
                    linear.append(face)
            for solution in solutions or ():
                self.found.append(np.zeros(self._model.n))
                self.found[-1][face] = solution
        for face, roots in zip(unsolved, search(self._model, unsolved), strict=True):
            roots = [root for root in roots if self._stays_on_face(np.atleast_2d(root)[0])]
            self.found += roots
            if not (face in linear and roots):  # linear equations have one flat of roots
                self.caveats = [SEARCHED]

    def _stays_on_face(self, x: Array) -> bool:
        return not leaving_zero(self._model, x, _ROOT_ERROR).any()


def most_roots(rates: list[sympy.Expr], unknowns: list[sympy.Symbol]) -> int | None:
    """Return Bézout's bound on the isolated roots of rational equations; None for others."""
    sizes = [size for rate in rates if (size := degrees(rate, unknowns))]
    return math.prod(max(top, 1) for top, _ in sizes) if len(sizes) == len(rates) else None


def _solve_exactly(
    rates: list[sympy.Expr], unknowns: list[sympy.Symbol], budget: Budget
) -> list[Array] | None:
    """Return all the positive roots, or None if algebra cannot list them."""
    if any(rate.has(sympy.nan) for rate in rates):
        return None  # the formulas have no value on this face, though they may have a limit
    if any(rate.has(sympy.zoo, sympy.oo, -sympy.oo) for rate in rates):
        return []  # an infinite rate is not zero
    if any(rate.is_number and rate != 0 for rate in rates):
        return []  # a species grows or falls here, whatever the densities
    bound = most_roots(rates, unknowns)
    if bound is None or bound > _MOST_ROOTS:
        return None
    sizes = [size for rate in rates if (size := degrees(rate, unknowns))]
    is_linear = (
        bound == 1 and len(rates) == len(unknowns) and not any(bottom for _, bottom in sizes)
    )
    if is_linear and (point := _only_root(rates, unknowns)) is not None:
        return [point] if (point > 0).all() else []
    with suppress(NotIsolated, TooHard):
        # Clearing the fractions comes first, and may give every monomial up to their degree.
        monomials = sum(math.comb(max(size) + len(unknowns), max(size)) for size in sizes)
        budget.spend(_OPERATIONS_PER_MONOMIAL * monomials)
        return real_solutions(rates, unknowns, positive=True, budget=budget)
    return None


def _only_root(rates: list[sympy.Expr], unknowns: list[sympy.Symbol]) -> Array | None:
    """Solve linear equations, unless they are singular."""
    ring, n = sympy.ring(unknowns, sympy.QQ)[0], len(unknowns)
    rows = [[line.coeff(term) for term in (*ring.gens, 1)] for line in map(ring, rates)]
    reduced, pivots = DomainMatrix(rows, (n, n + 1), sympy.QQ).rref()
    if pivots != tuple(range(n)):
        return None
    return np.array([-float(row[-1]) for row in reduced.to_list()])
