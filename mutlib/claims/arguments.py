"""Findings that rest on an argument: a proof of a statement, or a counterexample to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from mutlib.claims.comparison import Finding, is_fact
from mutlib.claims.searching import Search, truth
from mutlib.errors import ClaimError, InputError

if TYPE_CHECKING:
    from mutlib.proofs.facts import Fact


@dataclass(frozen=True)
class Proof(Finding):
    """A proved statement, and the keys of the claims that its proof `uses`."""

    uses: tuple[str, ...] = ()
    search: Search | None = field(default=None, repr=False, compare=False)


def proof(*facts: "Fact", by: str, search: Search, uses: Sequence[str] = ()) -> Proof:
    """Return the verdict "supported" with the evidence "proof".

    Code checks the algebraic steps. The argument that joins them stands on the page, for a reader
    to check, and must cover the whole statement.

    Parameters
    ----------
    *facts
        The algebraic steps, from `positive`, `negative`, `equal` or `steps`.
    by : str
        The idea or the classical theorems that join them, in a few words.
    search : Search
        A search for counterexamples to the same statement, as a check on proof and code.
    uses : list of str
        The keys of this text's claims that the argument cites. Each must be on record as proved.
    """
    from mutlib.proofs.facts import weakest  # SymPy takes long to import

    weakest(facts)
    if not isinstance(by, str) or not by.strip() or isinstance(uses, str):
        raise InputError("a proof needs words for `by`, and a list of keys for `uses`")
    if not isinstance(search, Search):
        raise InputError(f"search must come from search or survey; got {search!r}")
    if search.counterexamples:
        raise ClaimError(f"the proof or the search is wrong: {search.computed}")
    return Proof("supported", f"by {by}; {search.computed}", tuple(uses), search, evidence="proof")


def refutation(
    computed: str, *, hypotheses: Mapping[str, Any], methods: Mapping[str, Any]
) -> Finding:
    """Return the verdict "refuted" for a counterexample, or raise `ClaimError` if it is none.

    The evidence is "exact" or "interval" if every hypothesis and some method is a fact, from
    `positive`, `negative`, `equal`, `steps` or `mutlib.certify`. Otherwise it is "numerical".

    Parameters
    ----------
    computed : str
        What happens in the counterexample, in a few words.
    hypotheses : dict
        Each hypothesis of the statement, and whether the example meets it.
    methods : dict
        Ways of finding the conclusion false, and whether each does: a fact, or two or more
        independent computations.
    """
    certain = [found for found in methods.values() if is_fact(found)]
    if not hypotheses or (len(methods) < 2 and not certain):
        raise InputError("a refutation needs its hypotheses, and a fact or two or more methods")
    checks = (*hypotheses.items(), *methods.items())
    if failed := [name for name, holds in checks if not (is_fact(holds) or truth(holds))]:
        raise ClaimError(f"this is no counterexample; not confirmed: {'; '.join(failed)}")
    if not certain or not all(map(is_fact, hypotheses.values())):
        return Finding("refuted", computed)
    from mutlib.proofs.facts import weakest

    return Finding("refuted", computed, evidence=weakest([*hypotheses.values(), *certain]))
