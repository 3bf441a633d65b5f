"""Directives that write the ledger, the errata and every count of claims from the notebooks."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from mutlib.claims import PAPERS, VERDICTS, ledger
from mutlib.claims.ledger import Entry
from mutlib.claims.records import KINDS
from mutlib.claims.typesetting import badge, typeset
from mutlib.publishing import sources

stored_notebooks = lru_cache(maxsize=1)(sources.stored_notebooks)  # read once for a whole build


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

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()  # any notebook may have changed
        markup = f'<div class="tex2jax_ignore mathjax_ignore">{self.html()}</div>'
        return [nodes.raw("", markup, format="html")]


class VerdictCounts(Summary):
    """``{verdict-counts}``: how many claims have each verdict."""

    def html(self) -> str:
        tally = Counter(entry.claim.verdict for entry in self.entries())
        badges = " ".join(badge(v, f"{tally[v]} {v}") for v in VERDICTS if tally[v])
        return f'<p class="verdict-counts"><b>{tally.total()} claims:</b> {badges}</p>'


class VerdictChart(Summary):
    """``{verdict-chart}``: a stacked bar of verdicts for each text."""

    def html(self) -> str:
        tallies = {p: Counter(e.claim.verdict for e in self.entries([p])) for p in PAPERS}
        longest = max(tally.total() for tally in tallies.values())
        rows = []
        for paper, tally in tallies.items():
            words = ", ".join(f"{tally[v]} {v}" for v in VERDICTS if tally[v])
            parts = "".join(
                f'<span class="{v}" style="flex-grow: {tally[v]}" title="{v}">{tally[v]}</span>'
                for v in VERDICTS
                if tally[v]
            )
            rows.append(
                f'<span>{PAPERS[paper]}</span><div role="img" aria-label="{words}" '
                f'style="width: {tally.total() / longest:.0%}">{parts}</div>'
            )
        return f'<div class="verdict-chart">{"".join(rows)}</div>'


class Ledger(Summary):
    """``{ledger} paper``: every claim of a text, linked to the row that checks it."""

    required_arguments = 1

    def html(self) -> str:
        head = "".join(f"<th>{column}</th>" for column in ledger.COLUMNS[1:6])
        body = "".join(
            f"<tr><td>{self.link(entry.page, entry.claim.anchor, typeset(entry.claim.item))}</td>"
            f"<td>{typeset(entry.claim.quantity)}</td><td>{typeset(entry.claim.published)}</td>"
            f"<td>{typeset(entry.computed)}</td><td>{badge(entry.claim.verdict)}</td></tr>"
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
        wrong = [e for e in self.entries() if e.claim.is_error and e.claim.kind in self.arguments]
        return "".join(map(self._card, wrong))

    def _card(self, entry: Entry) -> str:
        claim = entry.claim
        evidence = self.link(entry.page, claim.anchor, typeset(entry.computed))
        return (
            f'<div class="erratum-card"><p><b>{PAPERS[claim.paper]}, {typeset(claim.item)}</b> '
            f"{badge(claim.verdict)}</p><dl>"
            f"<dt>Printed</dt><dd>{typeset(claim.quantity)}: {typeset(claim.published)}</dd>"
            f"<dt>True</dt><dd>{typeset(claim.correction)}</dd>"
            f"<dt>Computed</dt><dd>{evidence}</dd>"
            f"<dt>Effect</dt><dd>{typeset(claim.impact)}</dd></dl></div>"
        )


DIRECTIVES = {
    "verdict-counts": VerdictCounts,
    "verdict-chart": VerdictChart,
    "ledger": Ledger,
    "errata": Errata,
}
