"""The box that opens a theorem's page: each clause in words, with its verdict."""

from dataclasses import dataclass
from html import escape
from typing import Any

from mutlib import validation
from mutlib.claims.records import Claim, published
from mutlib.claims.typesetting import badge, shown_verdict
from mutlib.notation import typeset


@dataclass(frozen=True, repr=False)
class Verdicts:
    """The result of `verdicts`."""

    answer: str
    clauses: list[Claim]

    def __repr__(self) -> str:
        lines = (f"{c.item} ({_verdict(c)}): {c.meaning}" for c in self.clauses)
        return "\n".join([self.answer, *lines])

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<li><a href="#{escape(c.anchor)}">{typeset(c.item)}</a> {badge(_verdict(c))} '
            f"<span>{typeset(c.meaning)}</span></li>"
            for c in self.clauses
        )
        return (
            '<div class="mutlib-verdicts tex2jax_ignore mathjax_ignore">'
            f"<p><b>{typeset(self.answer)}</b></p><ul>{rows}</ul></div>"
        )


def _verdict(claim: Claim) -> str:
    return shown_verdict(claim.verdict, claim.evidence)


def verdicts(paper: str, page: str, answer: str) -> Verdicts:
    """Return the claims of a page that have a `meaning`, under a sentence that sums them up.

    The verdicts are those on record. The book does not build unless its checks reach them.

    Examples
    --------
    >>> [c.verdict for c in verdicts("robber", "theorem_4_3", "Not always.").clauses]
    ['refuted', 'supported']
    """
    claims = [claim for claim in published(paper).values() if claim.meaning]
    if page not in (pages := {claim.notebook for claim in claims}):
        raise validation.unknown("page whose claims have a meaning:", page, pages)
    clauses = [claim for claim in claims if claim.notebook == page]

    def place(claim: Claim) -> tuple[Any, ...]:
        """The page's own theorem first, clause by clause; a repair follows what it repairs."""
        lead = next((other for other in clauses if other.key == claim.repairs), claim)
        own = lead.item.lower().replace(" ", "_").replace(".", "_").startswith(page)
        parts = lead.item.replace("(", " ").replace(")", "").split()
        return not own, parts[:2], len(parts) < 3, parts, clauses.index(lead), lead is not claim

    return Verdicts(answer, sorted(clauses, key=place))
