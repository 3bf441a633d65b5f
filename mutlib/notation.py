"""Plain mathematical text as HTML. In the data files and the ledger's CSV it stays plain."""

import re
from html import escape

from mutlib.texts import TEXTS

_LETTER = r"[^\W\d_²³¹⁰-ⁿ₀-₉][\u0300-\u036f]?"
_WORD = r"A-Za-z\u00c0-\u024f"
# Words of one letter, labels such as (iii a) and Fig 2b, names of hypotheses, and entities.
_NO_SYMBOL = (
    r"(?<![A-Za-z])\((?:[iv]+(?:,? \w+)?|[a-f]|[CH]\d\w?)\)|(?<=\d)[a-z]\d*\b"
    r"|\be\.g\.|\bi\.e\.|(?<=\w['’])[st]\b|Appendix \w|\bH\d\w?\b|&\w+;|Σ|\b[MS](?=-[a-z]{2})"
    r"|(?<![=<>≤≥/−+] )(?<![/(])\b[aAI](?= (?!(?:and|is|or)\b)[\w'(])"
)
_SYMBOL = re.compile(
    rf"{_NO_SYMBOL}|(?P<letter>(?<![{_WORD}]){_LETTER}(?![{_WORD}])|[α-ω])"
    rf"(?:(?P<number>\d+)(?![{_WORD}\d])|_(?P<index>[a-z][a-z0-9]*))?"
)
_LETTERED = re.compile(r"_([a-z][a-z0-9]*)")
_POWER = re.compile(r"\^(\([^()]*\)|[a-z][a-z0-9_]*|#)")
_ROOT = re.compile(r"√\(((?:[^()]|\([^()]*\))*)\)")
_BRACKET = re.compile(r"\((?:[^(), ]{1,6} [+−] )+[^(), ]{1,6}\)")
_TIES = re.compile(r" (?:[=≤≥≠]|&[lg]t;) |(?<=\d) (?=tried|agreed|undecided|against)|\(i+ \w+\)")


def _raised_end(name: str) -> str:
    """Return a pattern for the last character of a name such as "E+", where it ends that name."""
    stem, end = re.escape(name[:-1]), re.escape(name[-1])
    if name[-1] in "+−±":  # in "E+b" or "aE+" it would be part of a sum
        return rf"(?<=\b{stem}){end}(?!\w)"
    return rf"(?<={stem}){end}"


_RAISED = [_raised_end(name) for text in TEXTS.values() for name in text.superscripts]
_SIGN = re.compile("|".join(_RAISED) or "(?!)")  # with no such names, nothing matches


def _symbol(found: re.Match[str]) -> str:
    if not found["letter"]:
        return found[0]
    index = found["number"] or (found["index"] and f"<i>{found['index']}</i>")
    return f"<var>{found['letter']}</var>" + (f"<sub>{index}</sub>" if index else "")


def typeset(text: str) -> str:
    """Return text with its markup escaped, and its symbols, subscripts, powers and roots set.

    No line breaks beside a relation, in a short sum in brackets, after a search's count, or in a
    clause such as (iii a).

    Examples
    --------
    >>> typeset("a rate λ2^(13), to 1e5 in Fig 2b")
    'a rate <var>λ</var><sub>2</sub><sup>(13)</sup>, to 1e5 in Fig 2b'
    """
    # Control characters hold the places of tags, whose own letters must not be taken for symbols.
    marked = escape(re.sub("[\0-\4]", "", text), quote=False)
    marked = _BRACKET.sub(lambda sum_: sum_[0].replace(" ", "\0"), marked)
    marked = _SIGN.sub("\1\\g<0>\2", _POWER.sub("\1\\1\2", marked))
    marked = _ROOT.sub("√\3\\1\4", marked)
    marked = _LETTERED.sub(r"<sub>\1</sub>", _SYMBOL.sub(_symbol, marked))
    marked = _TIES.sub(lambda tie: tie[0].replace(" ", "\N{NO-BREAK SPACE}"), marked)
    return marked.translate(
        {
            0: "\N{NO-BREAK SPACE}",
            1: "<sup>",
            2: "</sup>",
            3: '<span class="radicand">',
            4: "</span>",
        }
    )
