"""The plain text of a claim as HTML. In the data files and the ledger's CSV it stays plain."""

import re
from html import escape

# One letter, perhaps with an accent, and its digits. H1 and the like name hypotheses.
_NUMBERED = re.compile(r"(?<![A-Za-z0-9.])((?!H)[^\W\d_][\u0300-\u036f]?)(\d+)(?![A-Za-z\d])")
_LETTERED = re.compile(r"_([a-z][a-z0-9]*)")
_POWER = re.compile(r"\^(\([^()]*\)|[a-z][a-z0-9_]*|#)")
_SIGN = re.compile(r"(?<=\b[EÊPL])[+±](?!\w)")  # as in the equilibrium P+
_TIES = re.compile(r" [=<>≤≥≠] |(?<=\d) (?=tried|agreed|undecided|against)|\(i+ \w+\)")


def typeset(text: str) -> str:
    """Return text with its markup escaped, its subscripts lowered and its powers raised.

    No line breaks beside a relation, after a search's count, or in a clause such as (iii a).

    Examples
    --------
    >>> typeset("λ2^(13) and b_ik, to 1e5")
    'λ<sub>2</sub><sup>(13)</sup> and b<sub>ik</sub>, to 1e5'
    """
    tied = _TIES.sub(lambda tie: tie[0].replace(" ", "\N{NO-BREAK SPACE}"), text)
    raised = _POWER.sub(r"<sup>\1</sup>", escape(tied, quote=False))
    raised = _SIGN.sub(r"<sup>\g<0></sup>", raised)
    return _NUMBERED.sub(r"\1<sub>\2</sub>", _LETTERED.sub(r"<sub>\1</sub>", raised))


def shown_verdict(verdict: str, evidence: str) -> str:
    """Return a verdict as readers see it: a supported statement with a proof is "proved"."""
    return "proved" if (verdict, evidence) == ("supported", "proof") else verdict


def verdict_cell(verdict: str, evidence: str) -> str:
    """Return a verdict's badge, with its evidence beneath unless the badge says it."""
    said = verdict == "supported"
    beneath = "" if said else f'<small class="evidence">{escape(evidence)}</small>'
    return badge(shown_verdict(verdict, evidence)) + beneath


def with_note(text: str, note: str) -> str:
    """Return typeset text, with a claim's note beneath it if there is one."""
    return typeset(text) + (f'<small class="claim-note">{typeset(note)}</small>' if note else "")


def badge(verdict: str, text: str = "") -> str:
    """Return a verdict, or other text, in the verdict's colour."""
    return f'<b class="verdict {escape(verdict)}">{escape(text or verdict)}</b>'
