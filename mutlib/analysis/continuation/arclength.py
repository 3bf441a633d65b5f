"""Pseudo-arclength continuation: the one routine by which every kind of branch is followed.

A *point* y holds the unknowns, scaled so that a change of 1 is large, and last the scaled
parameters. From a point y0 with the unit tangent t, a step of length s predicts y0 + s t, and
corrects that by Newton's method on

    F(y) = 0,    t · (y - y0) = s.

The second equation keeps the system regular at a fold, where the parameter turns back (Keller,
Lectures on Numerical Methods in Bifurcation Problems, 1987).
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, Self, TypeVar

import numpy as np

from mutlib.validation import Array

#: Newton's method has converged after a correction this short, as the next would be its square.
LAST_CORRECTION = 1e-6
#: A branch cannot have come back to its start in fewer points than this.
FEWEST_POINTS_OF_LOOP = 8
#: A branch is given up if it needs a shorter step than this.
_SHORTEST_STEP = 1e-9
#: The first step is the longest over this. A step that succeeds makes the next this much longer.
_FIRST_STEP, _LONGER = 16, 1.4


class NewtonStep(NamedTuple):
    """One solve of the linearised equations, bordered by a normal for each free direction."""

    correction: Array  #: towards a solution, at right angles to the normals
    directions: Array  #: along the solutions, a row for each normal, with which its product is 1
    is_last: bool  #: whether the correction leaves nothing to correct


class ContinuationProblem(ABC):
    """Equations F(point) = 0, solved by a curve with one parameter and by a surface with two."""

    longest_step = 0.2
    sharpest_bend = 0.12  #: of the tangent in one step, in radians
    most_corrections = 12

    @abstractmethod
    def newton(self, point: Array, normals: Array) -> NewtonStep | None:
        """Solve the linearised equations at a point; None if the point is no good to go on from."""

    def step_limit(self, tangent: Array) -> float:
        """Return the length of the longest step along a unit tangent."""
        return self.longest_step

    def remesh(self, point: Array, directions: Array) -> tuple[Self, Array, Array]:
        """Return a discretisation that suits a point, with the point and some directions in it."""
        return self, point, directions

    def correct_with_tangent(self, guess: Array, normal: Array) -> tuple[Array, Array] | None:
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
        """Like `correct_with_tangent`, for the solution alone."""
        found = self.correct_with_tangent(guess, normal)
        return None if found is None else found[0]

    def between(self, points: Array, position: float) -> Array:
        """Return the solution at a fractional position along some points of a branch."""
        k = min(int(position), len(points) - 2)
        chord = points[k + 1] - points[k]
        guess = points[k] + (position - k) * chord
        point = self.correct(guess, unit(chord))
        return guess if point is None else point


Problem = TypeVar("Problem", bound=ContinuationProblem)


@dataclass(frozen=True)
class Step(Generic[Problem]):
    """Two neighbouring points of a branch, in the discretisation of one problem."""

    problem: Problem
    before: Array
    after: Array
    tangent: Array  #: at `after`

    def at(self, share: float) -> Array:
        """Return the solution part of the way along."""
        return self.problem.between(np.array([self.before, self.after]), share)

    def cut(self, place: int, value: float) -> Self:
        """Return the step as far as where one entry of the point has a value."""
        share = (value - self.before[place]) / (self.after[place] - self.before[place])
        guess = self.at(share)
        guess[place] = value
        end = self.problem.correct(guess, np.eye(1, len(guess), place % len(guess))[0])
        return replace(self, after=guess if end is None else end)


def unit(vector: Array) -> Array:
    """Return a vector scaled to length 1."""
    return vector / np.linalg.norm(vector)


def continue_branch(problem: Problem, point: Array, tangent: Array) -> Iterator[Step[Problem]]:
    """Yield the steps along a branch, for as long as they are asked for and can be taken.

    A step is halved if Newton's method fails, or if the branch bends too sharply in it, which is
    how a jump to another branch shows.
    """
    length = problem.longest_step / _FIRST_STEP
    while length > _SHORTEST_STEP:
        guess, bend = point + length * tangent, problem.sharpest_bend
        found = problem.correct_with_tangent(guess, tangent)
        if (
            found is None
            or np.linalg.norm(found[0] - guess) > bend * length / 2
            or not found[1] @ tangent >= np.cos(bend)
        ):
            length /= 2
            continue
        yield Step(problem, point, *found)
        problem, point, (tangent,) = problem.remesh(found[0], found[1][None])
        tangent = unit(tangent)
        length = min(_LONGER * length, problem.step_limit(tangent))
