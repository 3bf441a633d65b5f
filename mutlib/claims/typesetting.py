"""A claim's verdict, evidence and note as HTML."""

from html import escape

from mutlib.claims.comparison import NOT_CHECKED
from mutlib.claims.records import Claim
from mutlib.notation import typeset


def shown_verdict(verdict: str, evidence: str) -> str:
    """Return a verdict as readers see it: a supported statement with a proof is "proved"."""
    return "proved" if (verdict, evidence) == ("supported", "proof") else verdict


def verdict_cell(verdict: str, evidence: str) -> str:
    """Return a verdict's badge, with its evidence beneath unless the badge says it."""
    if verdict == NOT_CHECKED:
        return f"<i>{verdict}</i>"
    said = verdict == "supported"
    # The site's style sheet would break the line, but JupyterLab does not have it.
    beneath = "" if said else f'<br><small class="evidence">{escape(evidence)}</small>'
    return badge(shown_verdict(verdict, evidence)) + beneath


def statement(claim: Claim) -> str:
    """Return what was published, or the book's own repair, marked as that."""
    return "<b>Ours, not the text's:</b> " * bool(claim.repairs) + typeset(claim.published)


def with_note(text: str, note: str) -> str:
    """Return typeset text, with a claim's note beneath it if there is one."""
    return typeset(text) + (
        f'<br><small class="claim-note">{typeset(note)}</small>' if note else ""
    )


def badge(verdict: str, text: str = "") -> str:
    """Return a verdict, or other text, in the verdict's colour."""
    return f'<b class="verdict {escape(verdict)}">{escape(text or verdict)}</b>'
