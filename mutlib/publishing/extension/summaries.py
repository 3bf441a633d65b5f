"""Directives that write the ledger, the errata and every count of claims from the notebooks."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from mutlib.claims import PAPERS, ledger
from mutlib.claims.ledger import Entry
from mutlib.claims.records import KINDS
from mutlib.claims.typesetting import badge, shown_verdict, verdict_cell, with_note
from mutlib.notation import typeset
from mutlib.publishing import sources

stored_notebooks = lru_cache(maxsize=1)(sources.stored_notebooks)  # read once for a whole build

_SHOWN = ("reproduced", "approximate", "proved", "supported", "erratum", "refuted")
_WORDS = {
    "proof": "proved",
    "exact": "exact",
    "interval": "by interval arithmetic",
    "numerical": "in floating point",
    "search": "by a search",
}


def _tally(entries: Iterable[Entry]) -> dict[str, int]:
    """Count the texts' claims by verdict. A fault counts once, and a repair not at all."""
    counted = (e for e in entries if not (e.claim.same_as or e.claim.repairs))
    tally = Counter(shown_verdict(e.claim.verdict, e.evidence) for e in counted)
    return {verdict: tally[verdict] for verdict in _SHOWN if tally[verdict]}


class Summary(SphinxDirective):
    """Base of directives that turn the stored outputs of all notebooks into HTML."""

    def html(self) -> str:
        """Return the markup, with all text escaped."""
        raise NotImplementedError

    def entries(self, papers: Iterable[str] = PAPERS) -> list[Entry]:
        """Return the ledger of some papers."""
        return ledger.gather(stored_notebooks(Path(self.env.srcdir)), papers)

    def link(self, page: str, anchor: str, markup: str) -> str:
        """Return a link from this page to an anchor on another."""
        address = self.env.app.builder.get_relative_uri(self.env.docname, page)
        if anchor:
            address = f"{address.partition('#')[0]}#{anchor}"
        return f'<a href="{escape(address)}">{markup}</a>'

    def cited(self, entry: Entry, text: str) -> str:
        """Return some text as a link to the row that checks a claim."""
        return self.link(entry.page, entry.claim.anchor, typeset(text))

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()  # any notebook may have changed
        markup = f'<div class="tex2jax_ignore mathjax_ignore">{self.html()}</div>'
        return [nodes.raw("", markup, format="html")]


class VerdictCounts(Summary):
    """``{verdict-counts}``: how many claims have each verdict."""

    def html(self) -> str:
        tally = _tally(self.entries())
        badges = " ".join(badge(verdict, f"{count} {verdict}") for verdict, count in tally.items())
        faults = tally.get("erratum", 0) + tally.get("refuted", 0)
        total = f"{sum(tally.values())} claims, {faults} of them at fault:"
        return f'<p class="verdict-counts"><b>{total}</b> {badges}</p>'


class VerdictChart(Summary):
    """``{verdict-chart}``: a stacked bar of verdicts for each text."""

    def html(self) -> str:
        tallies = {p: _tally(self.entries([p])) for p in PAPERS}
        longest = max(sum(tally.values()) for tally in tallies.values())
        rows = []
        for paper, tally in tallies.items():
            words = ", ".join(f"{tally[v]} {v}" for v in tally)
            parts = "".join(
                f'<span class="{v}" style="flex-grow: {tally[v]}" title="{v}">{tally[v]}</span>'
                for v in tally
            )
            rows.append(
                f'<span>{PAPERS[paper]}</span><div role="img" aria-label="{words}" '
                f'style="width: {sum(tally.values()) / longest:.0%}">{parts}</div>'
            )
        return f'<div class="verdict-chart">{"".join(rows)}</div>'


class Ledger(Summary):
    """``{ledger} paper``: every claim of a text, linked to the row that checks it."""

    required_arguments = 1

    def html(self) -> str:
        head = "".join(f"<th>{column}</th>" for column in ledger.COLUMNS[1:6])
        body = "".join(
            f"<tr><td>{self.cited(entry, entry.claim.item)}</td>"
            f"<td>{typeset(entry.claim.quantity)}</td><td>{typeset(entry.claim.published)}</td>"
            f"<td>{with_note(entry.computed, entry.claim.note)}</td>"
            f"<td>{verdict_cell(entry.claim.verdict, entry.evidence)}</td></tr>"
            for entry in self.entries(self.arguments)
        )
        return (
            '<div class="mutlib-scroll"><table class="mutlib-table">'
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )


class Errata(Summary):
    """``{errata} kind``: the errors of one kind, each with what is true and what follows."""

    required_arguments = 1

    def html(self) -> str:
        if self.arguments[0] not in KINDS:
            raise self.error(f"the kind of error must be one of {KINDS}")
        entries = self.entries()
        faults = [e for e in entries if e.claim.is_fault and e.claim.kind in self.arguments]
        return "".join(self._card(fault, entries) for fault in faults)

    def _card(self, fault: Entry, entries: list[Entry]) -> str:
        claim = fault.claim
        twins = [e for e in entries if (e.claim.paper, e.claim.same_as) == (claim.paper, claim.key)]
        lines = [
            ("Printed", f"{typeset(claim.quantity)}: {typeset(claim.published)}"),
            ("True", typeset(claim.correction)),
            ("Computed", f"{self.cited(fault, fault.computed)} ({_WORDS[fault.evidence]})"),
            ("Effect", with_note(claim.impact, claim.note)),
            *(("Also in", self.cited(e, f"{e.claim.item}, {e.claim.quantity}")) for e in twins),
        ]
        return _card(fault, lines)


class Repairs(Summary):
    """``{repairs}``: the book's own statements, that stand where a theorem was refuted."""

    def html(self) -> str:
        entries = {(entry.claim.paper, entry.claim.key): entry for entry in self.entries()}
        cards = []
        for entry in entries.values():
            if refuted := entries.get((entry.claim.paper, entry.claim.repairs)):
                lines = [
                    ("Statement", typeset(entry.claim.published)),
                    ("Evidence", self.cited(entry, entry.computed)),
                    ("Replaces", self.cited(refuted, refuted.claim.item)),
                ]
                cards.append(_card(entry, lines))
        return "".join(cards)


def _card(entry: Entry, lines: list[tuple[str, str]]) -> str:
    claim = entry.claim
    return (
        f'<div class="erratum-card"><p><b>{PAPERS[claim.paper]}, {typeset(claim.item)}</b> '
        f"{badge(shown_verdict(claim.verdict, entry.evidence))}</p><dl>"
        + "".join(f"<dt>{term}</dt><dd>{markup}</dd>" for term, markup in lines)
        + "</dl></div>"
    )


DIRECTIVES = {
    "verdict-counts": VerdictCounts,
    "verdict-chart": VerdictChart,
    "ledger": Ledger,
    "errata": Errata,
    "repairs": Repairs,
}
