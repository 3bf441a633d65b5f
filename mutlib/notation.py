"""Plain mathematical text as HTML. In the data files and the ledger's CSV it stays plain."""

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
