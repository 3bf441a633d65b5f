"""The table of published value, computed value and verdict that a notebook shows."""

import warnings
from html import escape
from typing import Any

from mutlib import validation
from mutlib.claims.arguments import Proof
from mutlib.claims.comparison import Finding, judge
from mutlib.claims.records import Claim, published
from mutlib.claims.searching import Search
from mutlib.claims.typesetting import shown_verdict, statement, verdict_cell, with_note
from mutlib.errors import ClaimError, ClaimWarning
from mutlib.notation import typeset
from mutlib.tables import Table


class Report(Table):
    """Checked claims. The ledger is made from the metadata of its notebook output."""

    def __init__(self, checked: list[tuple[Claim, Finding]]) -> None:
        self.checked = checked
        super().__init__(
            ["item", "quantity", "published", "computed", "verdict"],
            [
                (c.item, c.quantity, c.published, f.computed, shown_verdict(f.verdict, f.evidence))
                for c, f in checked
            ],
        )

    def _html_row(self, index: int) -> str:
        claim, finding = self.checked[index]
        cells = [
            *map(typeset, (claim.item, claim.quantity)),
            statement(claim),
            with_note(finding.computed, claim.note),
            verdict_cell(finding.verdict, finding.evidence),
        ]
        return f'<tr id="{escape(claim.anchor)}">{"".join(f"<td>{c}</td>" for c in cells)}</tr>'

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        rows = [
            {
                "paper": c.paper,
                "key": c.key,
                "computed": f.computed,
                "verdict": f.verdict,
                "evidence": f.evidence,
            }
            | ({"uses": list(f.uses)} if isinstance(f, Proof) else {})
            for c, f in self.checked
        ]
        data = {"text/plain": repr(self), "text/html": self._repr_html_()}
        findings = (f.search if isinstance(f, Proof) else f for _, f in self.checked)
        searches = [f.counts() for f in findings if isinstance(f, Search)]
        return data, {"mutlib": {"claims": rows} | ({"searches": searches} if searches else {})}


def check(paper: str, /, **computed: Any) -> Report:
    """Compare computed values with claims of a text, named by their keys.

    A value is a number or a tuple of them, the name of an outcome, or a `Finding`.

    Raises
    ------
    ClaimError
        If a verdict is not the one on record, for better or for worse, or a proof cites a claim
        that is not proved. Weaker evidence than the record's, or the verdict of an earlier
        release, gives only a warning, so that copied pages still run. The book's build refuses
        both.

    Examples
    --------
    >>> check("guild", fig1_fold=2.4).rows[0][-1]
    'reproduced'
    """
    claims = published(paper)
    checked = []
    for key, value in computed.items():
        if key not in claims:
            raise validation.unknown(f"claim of {paper}", key, claims)
        claim = claims[key]
        finding = judge(claim, value)
        about = f"{paper}, {claim.item}, {claim.quantity} ({key})"
        for used in finding.uses if isinstance(finding, Proof) else ():
            if used == key or used not in claims or not claims[used].is_proved:
                raise ClaimError(
                    f"{about}: its proof uses {used}, which is not on record as proved"
                )
        if shortfall := claim.shortfall(finding.verdict, finding.evidence):
            message = (
                f"{about}: published {claim.published}; computed {finding.computed}. {shortfall}"
            )
            if finding.verdict not in (claim.verdict, claim.released):
                raise ClaimError(message)
            warnings.warn(f"{message} See the book's own page.", ClaimWarning, stacklevel=2)
        checked.append((claim, finding))
    return Report(checked)
