"""Pseudo-arclength continuation: the one routine by which every kind of branch is followed.

A *point* holds the unknowns, scaled so that a change of 1 is large, and last the scaled parameters.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import numpy as np

from mutlib.validation import Array

_SHORTEST_STEP = 1e-9


class Newton(NamedTuple):
    """One solve of the linearised equations, bordered by a normal for each free direction."""

    correction: Array  #: towards a solution, at right angles to the normals
    directions: Array  #: along the solutions, a row for each normal, with which its product is 1
    is_last: bool  #: whether the correction leaves nothing to correct


class ContinuationProblem:
    """The solutions of some equations: a curve with one parameter, and a surface with two."""

    longest_step = 0.2
    sharpest_bend = 0.12  # radians per step
    most_corrections = 12

    def newton(self, point: Array, normals: Array) -> Newton | None:
        """Solve the linearised equations at a point; None if they have no value."""
        raise NotImplementedError

    def step_limit(self, tangent: Array) -> float:
        """Return the length of the longest step along a unit tangent."""
        return self.longest_step

    def remesh(self, point: Array, directions: Array) -> tuple[Self, Array, Array]:
        """Return coordinates that suit a point, with the point and some directions in them."""
        return self, point, directions

    def refine(self, guess: Array, normal: Array) -> tuple[Array, Array] | None:
        """Return the solution on the plane through `guess` across `normal`, and its tangent."""
        point = guess
        for _ in range(self.most_corrections):
            if (solved := self.newton(point, np.atleast_2d(normal))) is None:
                break
            point = point + solved.correction
            if solved.is_last:
                return point, unit(solved.directions[0])
        return None

    def correct(self, guess: Array, normal: Array) -> Array | None:
        """Like `refine`, for the solution alone."""
        found = self.refine(guess, normal)
        return None if found is None else found[0]

    def between(self, points: Array, position: float) -> Array:
        """Return the solution at a fractional position along some points of a branch."""
        k = min(int(position), len(points) - 2)
        chord = points[k + 1] - points[k]
        guess = points[k] + (position - k) * chord
        point = self.correct(guess, unit(chord))
        return guess if point is None else point


class Step(NamedTuple):
    """Two neighbouring points of a branch, in the coordinates of one manifold."""

    manifold: Any  #: of the kind that was given to `continue_branch`
    before: Array
    after: Array
    tangent: Array  #: the tangent at `after`

    def at(self, share: float) -> Array:
        """Return the solution part of the way along."""
        return self.manifold.between(np.array([self.before, self.after]), share)

    def cut(self, place: int, value: float) -> "Step":
        """Return the step as far as where one entry of the point has a value."""
        share = (value - self.before[place]) / (self.after[place] - self.before[place])
        guess = self.at(share)
        guess[place] = value
        end = self.manifold.correct(guess, np.eye(1, len(guess), place % len(guess))[0])
        return self._replace(after=guess if end is None else end)


def unit(vector: Array) -> Array:
    return vector / np.linalg.norm(vector)


def continue_branch(manifold: ContinuationProblem, point: Array, tangent: Array) -> Iterator[Step]:
    """Yield the steps along a branch, for as long as they are asked for and can be taken."""
    length = manifold.longest_step / 16
    while length > _SHORTEST_STEP:
        guess, bend = point + length * tangent, manifold.sharpest_bend
        found = manifold.refine(guess, tangent)
        if (
            found is None
            or np.linalg.norm(found[0] - guess) > bend * length / 2
            or not found[1] @ tangent >= np.cos(bend)
        ):
            length /= 2
            continue
        yield Step(manifold, point, *found)
        manifold, point, (tangent,) = manifold.remesh(found[0], found[1][None])
        tangent = unit(tangent)
        length = min(1.4 * length, manifold.step_limit(tangent))
