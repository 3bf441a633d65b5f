"""The plain text of a claim as HTML. In the data files and the ledger's CSV it stays plain."""

import re
from html import escape

# One letter and its digits. H1 and the like name hypotheses, and have no subscript.
_SUBSCRIPT = re.compile(r"(?<![A-Za-z0-9.])((?!H)[^\W\d_])(\d+)(?![A-Za-z\d])")
_POWER = re.compile(r"\^(\([^()]*\)|[a-z][a-z0-9]*)")


def typeset(text: str) -> str:
    """Return text with its markup escaped, its subscripts lowered and its powers raised.

    Examples
    --------
    >>> typeset("λ2^(13) < 1e5 in Fig 5c")
    'λ<sub>2</sub><sup>(13)</sup> &lt; 1e5 in Fig 5c'
    """
    raised = _POWER.sub(r"<sup>\1</sup>", escape(text, quote=False))
    return _SUBSCRIPT.sub(r"\1<sub>\2</sub>", raised)


def badge(verdict: str, text: str = "") -> str:
    """Return a verdict, or other text, in the verdict's colour."""
    return f'<b class="verdict {escape(verdict)}">{escape(text or verdict)}</b>'
