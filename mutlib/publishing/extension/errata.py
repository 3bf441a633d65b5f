"""Directives that write the errata from the ledger."""

from mutlib.claims import PAPERS
from mutlib.claims.ledger import Entry
from mutlib.claims.records import KINDS
from mutlib.claims.typesetting import badge, shown_verdict, with_note
from mutlib.notation import typeset
from mutlib.publishing.extension.summaries import Summary

_WORDS = {
    "proof": "proved",
    "exact": "exact",
    "interval": "by interval arithmetic",
    "numerical": "in floating point",
    "search": "by a search",
}
_KINDS = {"result": "a result", "caption": "a caption", "prose": "a remark", "slip": "a slip"}


def _anchor(fault: Entry) -> str:
    return fault.claim.anchor.replace("claim", "fault", 1)


def _repairs(fault: Entry, entries: list[Entry]) -> list[Entry]:
    return [e for e in entries if e.claim.repairs == fault.claim.key]


class FailedResults(Summary):
    """``{failed-results}``: a line for each fault that changes a result, with its repair."""

    def html(self) -> str:
        rows = []
        for paper, title in PAPERS.items():
            entries = self.entries([paper])
            for fault in (e for e in entries if e.claim.is_fault and e.claim.kind == "result"):
                claim = fault.claim
                mended = " ".join(
                    typeset(e.claim.meaning or e.claim.published) for e in _repairs(fault, entries)
                )
                item = typeset(claim.item.removeprefix("Theorem "))
                rows.append(
                    f'<tr><td><a href="#{_anchor(fault)}">{title} {item}</a></td>'
                    f"<td>{typeset(claim.meaning or claim.published)}</td>"
                    f"<td>{mended or typeset(claim.correction)}</td></tr>"
                )
        return (
            '<table class="mutlib-table mutlib-results"><thead><tr><th>Theorem</th>'
            "<th>What fails</th><th>What holds</th></tr></thead>"
            f"<tbody>{''.join(rows)}</tbody></table>"
        )


class Errata(Summary):
    """``{errata} paper``: every fault of one text, the weightiest first, and its slips folded."""

    required_arguments = 1

    def html(self) -> str:
        entries = self.entries(self.arguments)
        faults = [entry for entry in entries if entry.claim.is_fault]
        cards = {
            kind: [self._card(fault, entries) for fault in faults if fault.claim.kind == kind]
            for kind in KINDS
        }
        slips = cards.pop("slip")
        counted = [e for e in entries if not (e.claim.same_as or e.claim.repairs)]
        lead = f"Of its {len(counted)} claims, {len(counted) - len(faults)} stand."
        if not cards["result"]:
            lead += " No fault changes a result."
        folded = f"<details><summary>Slips: {len(slips)}</summary>{''.join(slips)}</details>"
        shown = "".join(card for kind in cards.values() for card in kind)
        return f"<p>{lead}</p>{shown}{folded if slips else ''}"

    def _card(self, fault: Entry, entries: list[Entry]) -> str:
        claim = fault.claim
        twins = [e for e in entries if e.claim.same_as == claim.key]
        lines = [
            ("Printed", f"{typeset(claim.quantity)}: {typeset(claim.published)}"),
            ("True", typeset(claim.correction)),
            ("Computed", f"{self.cited(fault, fault.computed)} ({_WORDS[fault.evidence]})"),
            ("Effect", with_note(claim.impact, claim.note)),
            *(("Also in", self.cited(e, f"{e.claim.item}, {e.claim.quantity}")) for e in twins),
            *(
                ("Repair", f"{typeset(e.claim.published)} ({self.cited(e, _WORDS[e.evidence])})")
                for e in _repairs(fault, entries)
            ),
        ]
        return (
            f'<div class="erratum-card" id="{_anchor(fault)}"><p><b>{typeset(claim.item)}</b>, '
            f"{_KINDS[claim.kind]} {badge(shown_verdict(claim.verdict, fault.evidence))}</p><dl>"
            + "".join(f"<dt>{term}</dt><dd>{markup}</dd>" for term, markup in lines)
            + "</dl></div>"
        )


DIRECTIVES = {"errata": Errata, "failed-results": FailedResults}
