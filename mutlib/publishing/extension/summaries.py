"""Directives that write the ledger and every count of claims from the notebooks."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from mutlib.claims import PAPERS, ledger
from mutlib.claims.ledger import Entry
from mutlib.claims.records import EVIDENCE
from mutlib.claims.typesetting import badge, shown_verdict, statement, verdict_cell, with_note
from mutlib.notation import typeset
from mutlib.publishing import sources

stored_notebooks = lru_cache(maxsize=1)(sources.stored_notebooks)  # read once for a whole build

_SHOWN = ("reproduced", "approximate", "proved", "supported", "erratum", "refuted")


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
            f'<tr data-text="{escape(PAPERS[entry.claim.paper])}" data-evidence="{entry.evidence}" '
            f'data-verdict="{shown_verdict(entry.claim.verdict, entry.evidence)}" '
            f'data-meaning="{escape(entry.claim.meaning)}">'
            f"<td>{self.cited(entry, entry.claim.item)}</td>"
            f"<td>{typeset(entry.claim.quantity)}</td><td>{statement(entry.claim)}</td>"
            f"<td>{with_note(entry.computed, entry.claim.note)}</td>"
            f"<td>{verdict_cell(entry.claim.verdict, entry.evidence)}</td></tr>"
            for entry in self.entries(self.arguments)
        )
        return (
            '<div class="mutlib-scroll"><table class="mutlib-table">'
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )


class LedgerFilter(Summary):
    """``{ledger-filter}``: the search box and menus that mutlib-ledger.js brings to life."""

    def html(self) -> str:
        menus = {
            "text": ("All texts", PAPERS.values()),
            "verdict": ("All verdicts", _SHOWN),
            "evidence": ("All evidence", EVIDENCE[::-1]),
        }
        selects = "".join(
            f'<select name="{name}" aria-label="Filter by {name}">'
            f'<option value="">{anything}</option>'
            + "".join(f'<option value="{escape(v)}">{escape(v)}</option>' for v in values)
            + "</select>"
            for name, (anything, values) in menus.items()
        )
        return (
            '<form class="mutlib-filter" role="search" hidden><input type="search" name="search" '
            'aria-label="Search the ledger" placeholder="Search: Theorem 4.1, Fig 5c, Dulac…">'
            f'{selects}<button type="reset">Clear</button><output></output></form>'
        )


DIRECTIVES = {
    "verdict-counts": VerdictCounts,
    "verdict-chart": VerdictChart,
    "ledger": Ledger,
    "ledger-filter": LedgerFilter,
}
