"""The table of published value, computed value and verdict that a notebook shows."""

from html import escape
from typing import Any

from mutlib import validation
from mutlib.claims.comparison import Finding, judge
from mutlib.claims.records import Claim, published
from mutlib.claims.typesetting import badge, typeset
from mutlib.errors import ClaimError
from mutlib.tables import Table


class Report(Table):
    """Checked claims. The ledger is made from the metadata of its notebook output."""

    def __init__(self, checked: list[tuple[Claim, Finding]]) -> None:
        self.checked = checked
        super().__init__(
            ["item", "quantity", "published", "computed", "verdict"],
            [(c.item, c.quantity, c.published, f.computed, f.verdict) for c, f in checked],
        )

    def _html_row(self, index: int) -> str:
        *cells, verdict = self.rows[index]
        return (
            f'<tr id="{escape(self.checked[index][0].anchor)}">'
            + "".join(f"<td>{typeset(cell)}</td>" for cell in cells)
            + f"<td>{badge(verdict)}</td></tr>"
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        rows = [
            {"paper": c.paper, "key": c.key, "computed": f.computed, "verdict": f.verdict}
            for c, f in self.checked
        ]
        data = {"text/plain": repr(self), "text/html": self._repr_html_()}
        return data, {"mutlib": {"claims": rows}}


def check(paper: str, /, **computed: Any) -> Report:
    """Compare computed values with claims of a text, named by their keys.

    A value is a number or a tuple of them, the name of an outcome, or a `Finding`.

    Raises
    ------
    ClaimError
        If a verdict is not the one on record, for better or for worse.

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
        if finding.verdict != claim.verdict:
            raise ClaimError(
                f"{paper}, {claim.item}, {claim.quantity} ({key}): published {claim.published}; "
                f"computed {finding.computed}. The verdict is {finding.verdict}, "
                f"but {claim.verdict} is on record."
            )
        checked.append((claim, finding))
    return Report(checked)
