"""Splitting typed equations into names, numbers and signs, each with its place in the text."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from mutlib.errors import InputError
from mutlib.names import normal_name

MOST_CHARACTERS = 10_000
MOST_OPERANDS = 1_500  # names and numbers; they, and not the characters, are what takes time
MOST_POWERS = 200  # with divisions and roots; SymPy is slow to nest them

FUNCTIONS = (
    "exp",
    "log",
    "ln",
    "log10",
    "log2",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
)
CLOSING = {"(": ")", "[": "]", "{": "}"}

_SIGNS = {
    **{sign: sign for sign in "+-*/^=;,'()[]{}"},
    **dict.fromkeys("−–—‐‑－", "-"),
    **dict.fromkeys("·⋅∙•×∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’‘´ʹ", "'"),
    "**": "^",
    **dict.fromkeys(["==", "<-", ":=", "~", "←"], "="),
}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_DOT_ABOVE = "\u0307"
_RAISED_LETTERS = "ªº\u02b0-\u02b8\u02e0-\u02e4\u1d2c-\u1d61\u1d9b-\u1dbfⁱⁿ"
_LETTER = rf"[^\W\d{_SUPERSCRIPTS}{_RAISED_LETTERS}₀-₉¼-¾⅐-⅞ʹ]"
_TOKEN = re.compile(
    r"(?P<blank>[\s\ufeff\u200b\u2062]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<power>⁻?[{_SUPERSCRIPTS}]+)"
    rf"|(?P<name>{_LETTER}(?:{_LETTER}|[0-9₀-₉\u0300-\u036f]|\.dt\b)*(?:(?<=_)\{{\w+\}})?)"
    r"|(?P<sign>\*\*|==|<-|:=|.)"
)
_EQUATION_NUMBER = re.compile(r"(?<=[\w)\]},.;])\s+(\([0-9]+(?:\.[0-9]+)*[a-h]?\))\s*$")
_XPPAUT = re.compile(
    r"\s*(?:(?:p|par|params?|parameters?|number|i|init|aux)\s+\w+\s*=|@\s*\w+\s*=|done\s*$)",
    re.IGNORECASE,
)
#: Advice on a sign that has no meaning, by a pattern for the text from that sign on.
_REMEDIES = {
    r"\$\w+\b(?!.*\$)": "write r for an entry such as p$r, and pass r=...; or else drop the $",
    r"[\\$&]": "write plain text, not LaTeX",
    "√": "write sqrt(...)",
    r"%\S*%": "write out every term; there are no matrices and no remainders",
    "[%!]": "if a comment starts here, start it with #",
    r"\.\.": "if ... continues the line, as in MATLAB, remove it and join the two lines; if it "
    "stands for more terms, write out every term",
    r"\.[*/^]": "write * / ^ without the dot",
    r"\.": "write exp(x) for np.exp(x), r for an entry such as p.r, and r_max for a name such as "
    "r.max. Only if the dot is a sign of multiplication, write *",
    '["“”:]': 'write r for an entry such as p["r"], and pass r=...; delete a line that only '
    'unpacks one, such as N <- y["N"]; write out a range term by term',
    "@": "paste the equations alone, without the macro around them; write out a matrix product",
    "[¼-¾⅐-⅞]": "write a fraction as (1/2), or 0.5",
    "[∑∏…]": "write out every term",
    f"[{_RAISED_LETTERS}]": "write a power with ^",
    ".": "use + - * / ^ and brackets",
}


@dataclass(frozen=True)
class Token:
    """A piece of a line. Its `kind` is "name", "number", "end", or the sign itself."""

    kind: str
    text: str
    line: int
    column: int
    source: str
    is_indexed: bool = False  #: it was written like u[1]

    def error(self, message: str) -> InputError:
        """Return an error that quotes the line, and points at this token."""
        first = max(self.column - 60, 0)
        shown = "".join(c if c.isprintable() else " " for c in self.source[first : first + 100])
        return InputError(
            f"line {self.line}, column {self.column + 1}: {message}\n"
            f"    {shown}\n    {' ' * (self.column - first)}^"
        )


def statements(text: str) -> list[list[Token]]:
    """Return the tokens of each equation, closed by an "end".

    A line without "=" continues the one before, if a sign or an open bracket joins them.
    """
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"text has {len(text):,} characters; the limit is {MOST_CHARACTERS:,}. "
            "Shorten it, or subclass Model"
        )
    found: list[list[Token]] = []
    for number, line in enumerate(text.splitlines(), start=1):
        pieces: list[list[Token]] = [[]]
        for token in _tokens(line, number):
            if token.kind == ";":
                pieces.append([])
            else:
                pieces[-1].append(token)
        for piece in filter(None, pieces):
            if found and piece is pieces[0] and _continues(found[-1], piece):
                found[-1] += piece
            else:
                found.append(piece)
    _check_size([token for tokens in found for token in tokens])
    found = [part for tokens in found for part in _listed(tokens)]
    for tokens in found:
        if len(tokens) > 1 and tokens[-1].kind == ",":  # as in a displayed system
            tokens.pop()
        last = tokens[-1]
        tokens.append(Token("end", "", last.line, last.column + len(last.text), last.source))
    return found


def is_operand(token: Token) -> bool:
    return token.kind in ("name", "number")


def is_power(token: Token) -> bool:
    return token.kind in ("^", "/") or token.text.lower() == "sqrt"


def _listed(tokens: list[Token]) -> list[list[Token]]:
    """Return the equations in a list such as {x' == x, y' == y}, which may span lines."""
    kinds = [token.kind for token in tokens]
    if "=" not in kinds:
        return [] if kinds in (["{"], ["}"], ["["], ["]"]) else [tokens]
    first, last = kinds[0] in "{[", kinds[-1] in "}]"
    surplus = sum(map(kinds.count, "}]")) - sum(map(kinds.count, "{["))
    tokens = tokens[first : len(tokens) - (last and surplus + first > 0)]
    last_equals = max(k for k, token in enumerate(tokens) if token.kind == "=")
    parts: list[list[Token]] = [[]]
    depth, has_equals = 0, False
    for k, token in enumerate(tokens):
        depth += (token.kind in "([{") - (token.kind in ")]}")
        if token.kind == "," and depth == 0 and has_equals and k < last_equals:
            parts.append([])
            has_equals = False
        else:
            parts[-1].append(token)
            has_equals |= token.kind == "="
    return parts


def _check_size(tokens: list[Token]) -> None:
    operands, powers = list(filter(is_operand, tokens)), list(filter(is_power, tokens))
    for counted, limit, what in (
        (operands, MOST_OPERANDS, "names and numbers"),
        (powers, MOST_POWERS, "powers, divisions and roots"),
    ):
        if len(counted) > limit:
            raise counted[limit].error(
                f"the limit is {limit:,} {what}; shorten the text, or subclass Model"
            )


def _continues(before: list[Token], piece: list[Token]) -> bool:
    if any(token.kind == "=" for token in piece):
        return False
    return before[-1].kind in set("+-*/^=([{") or piece[0].kind in set("+-*/)]}")


def _tokens(line: str, number: int) -> Iterator[Token]:
    code = line.partition("#")[0].rstrip().removesuffix(".")  # a full stop may end a system
    if _XPPAUT.match(code):
        raise Token("name", "", number, len(code) - len(code.lstrip()), line).error(
            "this looks like a command of XPPAUT. Drop the lines that start with par, number, "
            "init, aux, @ or done. Pass the parameters as keywords, such as r=1, and the start "
            "to simulate"
        )
    if label := _EQUATION_NUMBER.search(code):
        raise Token("(", "(", number, label.start(1), line).error(
            f"{label[1]} looks like the number of an equation. If so, remove it; if not, "
            "put * before a factor, and no space after a function"
        )
    for match in _TOKEN.finditer(code):
        kind, text = str(match.lastgroup), match[0]
        place = number, match.start(), line
        if kind == "name":
            letters = unicodedata.normalize("NFD", text)
            yield Token(
                kind, normal_name(letters.replace(_DOT_ABOVE, "").replace(".", "_")), *place
            )
            if _DOT_ABOVE in letters:
                yield Token("'", "'", *place)
        elif kind == "number":
            if text[0] == "." and re.match(r"\w", code[match.start() - 1 : match.start()]):
                raise Token(kind, text, *place).error(
                    "a name cannot hold a dot; write N1 for N.1. Before a factor such as .5, put *"
                )
            yield Token(kind, text.replace("−", "-"), *place)
        elif kind == "power":
            if code[match.end() :].lstrip().startswith(("^", "**")):
                raise Token(kind, text, *place).error("a power of a power needs brackets")
            yield Token("^", "^", *place)
            yield Token("number", unicodedata.normalize("NFKC", text).replace("−", "-"), *place)
        elif text in _SIGNS:
            yield Token(_SIGNS[text], text, *place)
        elif kind != "blank":
            rest = line.partition("#")[0][match.start() :]
            remedy = next(advice for signs, advice in _REMEDIES.items() if re.match(signs, rest))
            raise Token(kind, text, *place).error(f"{text!r} has no meaning here; {remedy}")
