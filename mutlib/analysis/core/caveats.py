"""Why a list of results may be incomplete, and what to try then."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar, overload

from mutlib.errors import IncompleteWarning
from mutlib.tables import ShownAsTable

Entry = TypeVar("Entry")


@dataclass(frozen=True)
class Caveat:
    """One reason why a list may lack entries.

    A caveat that is `routine` goes with a whole class of ordinary calls. It is shown under the
    result's table, but raises no warning.
    """

    reason: str
    advice: str
    routine: bool = False

    def __str__(self) -> str:
        return f"there may be more: {self.reason}. {self.advice}"


class ResultList(ShownAsTable, Sequence[Entry]):
    """A sequence of results. It is `complete` if it has no `caveats`."""

    def __init__(self, found: Sequence[Entry], caveats: Iterable[Caveat]) -> None:
        self._found, self.caveats = found, tuple(dict.fromkeys(caveats))
        self.complete = not self.caveats

    def __len__(self) -> int:
        return len(self._found)

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | Sequence[Entry]:
        return self._found[index]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._found)


SEARCHED = Caveat(
    "some equilibria were sought from guesses, as exact algebra could not list them",
    "To check, compare with mutlib.fates from many starts",
    routine=True,
)
FACES_LEFT_OUT = Caveat(
    "not every set of species was tried, as there are too many",
    "Keep 8 or fewer with model.restrict(...), or follow a known equilibrium x with "
    "bifurcations(..., start=x)",
)


def warn_of(caveats: Iterable[Caveat]) -> None:
    """Warn the caller of a public function, as a program or a plot never shows the table."""
    for caveat in caveats:
        if not caveat.routine:
            warnings.warn(str(caveat), IncompleteWarning, stacklevel=3)
