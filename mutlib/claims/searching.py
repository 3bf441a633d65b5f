"""Seeded searches for counterexamples to a general statement."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from mutlib import validation
from mutlib.claims.comparison import Finding
from mutlib.errors import ClaimError, InputError
from mutlib.model import Model
from mutlib.tables import ShownAsTable, Table

#: How many cases a search integrates, unless told otherwise.
CASES = 2000
_DRAWS_PER_CASE = 200
_CONFIRMED = 5  # disagreements that are integrated again with more care, before giving up

Generator = np.random.Generator
Answer = bool | Literal["idle"] | None


@dataclass(frozen=True, repr=False, eq=False)
class Search(ShownAsTable, Finding):
    """The result of a search. Searches over several families add up with ``+``.

    Attributes
    ----------
    agreed, undecided : int
        How many cases bore out the prediction, and how many could not be decided.
    counterexamples : tuple
        The cases that went against it, as they were drawn.
    idle : int
        How many of those that agreed could not have done otherwise.
    """

    agreed: int
    undecided: int
    counterexamples: tuple[Any, ...]
    idle: int = 0

    @classmethod
    def of(
        cls, agreed: int, undecided: int, counterexamples: Sequence[Any], idle: int = 0
    ) -> "Search":
        """Return the result that these counts amount to."""
        against = len(counterexamples)
        summary = f"{agreed + undecided + against} tried, {agreed} agreed, {undecided} undecided"
        if against:
            summary += f", {against} against"
        if idle:
            summary += f"; only {agreed + against - idle} could have failed"
        verdict = "refuted" if against else "supported"
        return cls(
            verdict, summary, agreed, undecided, tuple(counterexamples), idle, evidence="search"
        )

    @property
    def tried(self) -> int:
        """How many cases met the hypotheses."""
        return self.agreed + self.undecided + len(self.counterexamples)

    def __add__(self, other: "Search") -> "Search":
        against = self.counterexamples + other.counterexamples
        agreed, undecided = self.agreed + other.agreed, self.undecided + other.undecided
        return self.of(agreed, undecided, against, self.idle + other.idle)

    def counts(self) -> dict[str, int]:
        """Return the counts as plain data, which a notebook stores beside their printed form."""
        return {
            "agreed": self.agreed,
            "undecided": self.undecided,
            "against": len(self.counterexamples),
            "idle": self.idle,
        }

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"text/plain": repr(self), "text/html": self._repr_html_()}
        return data, {"mutlib": {"searches": [self.counts()]}}

    def table(self) -> Table:
        counts = self.tried, self.agreed, self.undecided, len(self.counterexamples)
        header = ["tried", "agreed", "undecided", "against", "could have failed"]
        return Table(header, [(*counts, self.tried - self.undecided - self.idle)])


def log_uniform(rng: Generator, low: float, high: float, size: Any = None) -> Any:
    """Draw numbers so that each order of magnitude from `low` to `high` is equally likely."""
    return low * math.e ** (math.log(high / low) * rng.random(size))


def search(
    draw: Callable[[Generator], tuple[Model, Any]],
    prediction: Callable[[Any, Any, Any], Any],
    *,
    where: Callable[[Any, Any], Any] | None = None,
    could_fail: Callable[[Any, Any, Any], Any] | None = None,
    cases: int | None = None,
    seed: int = 0,
) -> Search:
    """Try a statement about the fate of orbits on random models and starts.

    Parameters
    ----------
    draw : callable
        ``draw(rng)`` returns a model and a start, or a matrix whose rows are several starts.
    prediction : callable
        ``prediction(model, start, fate)`` says whether the `Fate` is what the statement
        foretells, or returns None if it cannot tell. Several starts give a list of fates.
        It is not asked about undecided orbits.
    where : callable, optional
        ``where(model, start)`` says whether a case meets the hypotheses. Others are redrawn.
    could_fail : callable, optional
        ``could_fail(model, start, fate)`` says whether a case that agreed put the statement to
        any test. Give it if some do not, as when the prediction is "bounded, or else ...".

    Raises
    ------
    ClaimError
        If too few draws meet the hypotheses, most cases stay undecided, or none could have failed.
    """
    meets = None if where is None else lambda case: where(*case)
    sample = _sample(draw, meets, CASES if cases is None else cases, seed)
    answer_for = _answering(prediction, could_fail)
    answers = _answers(sample, answer_for, care=1)
    # A disagreement counts only if it survives a more careful integration.
    doubtful = [i for i, answer in enumerate(answers) if answer is False]
    while doubtful:
        again, doubtful = doubtful[:_CONFIRMED], doubtful[_CONFIRMED:]
        for i, answer in zip(
            again, _answers([sample[i] for i in again], answer_for, 5), strict=True
        ):
            answers[i] = answer
        if all(answers[i] is False for i in again):
            break
    return _tally(sample, answers)


def survey(
    draw: Callable[[Generator], Any],
    prediction: Callable[[Any], Any],
    *,
    where: Callable[[Any], Any] | None = None,
    could_fail: Callable[[Any], Any] | None = None,
    cases: int = 200,
    seed: int = 0,
) -> Search:
    """Like `search`, for a statement that needs no orbits: ``prediction(draw(rng))`` decides.

    Examples
    --------
    >>> survey(lambda rng: log_uniform(rng, 0.01, 100), lambda x: x + 1 / x >= 2).computed
    '200 tried, 200 agreed, 0 undecided'
    """
    sample = _sample(draw, where, cases, seed)
    return _tally(sample, list(map(_answering(prediction, could_fail), sample)))


def _answering(prediction: Any, could_fail: Any) -> Callable[..., Answer]:
    def answer_for(*case: Any) -> Answer:
        answer = truth(prediction(*case))
        return "idle" if answer and could_fail and not truth(could_fail(*case)) else answer

    return answer_for


def _sample(draw: Any, meets: Any, cases: int, seed: int) -> list[Any]:
    cases = validation.count("cases", cases)
    rng = np.random.default_rng(validation.count("seed", seed, 0))
    sample: list[Any] = []
    for drawn in range(1, _DRAWS_PER_CASE * cases + 1):
        case = draw(rng)
        if meets is None or meets(case):
            sample.append(case)
        if len(sample) == cases:
            return sample
        if drawn > _DRAWS_PER_CASE * (len(sample) + 10):
            break
    raise ClaimError(f"only {len(sample)} of {drawn} draws met the hypotheses; draw closer to them")


def _answers(sample: list[Any], answer_for: Any, care: int) -> list[Answer]:
    from mutlib.analysis.attractors.fate import fates  # SymPy and SciPy take long to import

    starts = [np.array(start, ndmin=2) for _, start in sample]
    pairs = [(case[0], row) for case, rows in zip(sample, starts, strict=True) for row in rows]
    found = iter(fates([model for model, _ in pairs], [row for _, row in pairs], care=care))
    answers: list[Answer] = []
    for (model, start), rows in zip(sample, starts, strict=True):
        own = [next(found) for _ in range(len(rows))]
        if any(fate.kind == "undecided" for fate in own):
            answers.append(None)
        else:
            answers.append(answer_for(model, start, own if np.ndim(start) > 1 else own[0]))
    return answers


def truth(answer: Any) -> bool | None:
    """Return an answer as True, False or None, or raise `InputError`."""
    if answer is None or isinstance(answer, bool):
        return answer
    # SymPy's true and false are neither bool nor numbers, but equal the two bools.
    if np.ndim(answer) or isinstance(answer, float) or answer not in (True, False):
        raise InputError(f"a prediction must return True, False or None; got {answer!r}")
    return bool(answer)


def _tally(sample: list[Any], answers: list[Answer]) -> Search:
    against = [case for case, answer in zip(sample, answers, strict=True) if answer is False]
    idle = answers.count("idle")
    result = Search.of(answers.count(True) + idle, answers.count(None), against, idle)
    if not against and idle and True not in answers:
        raise ClaimError(f"no case of the search could have failed: {result.computed}")
    if not against and result.undecided >= result.agreed:
        raise ClaimError(f"the search decided too little to support anything: {result.computed}")
    return result
