"""The checked steps of which proofs and refutations are made. A step that fails raises."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import sympy

from mutlib.errors import ClaimError, InputError
from mutlib.notation import typeset
from mutlib.proofs.entries import entries, pairs, refuse_namesakes
from mutlib.proofs.signs import enclosed_sign, exact, sign
from mutlib.tables import ShownAsTable, Table


class Fact(ShownAsTable):
    """Something that was shown beyond rounding error.

    Attributes
    ----------
    summary : str
        What was shown, in a few words.
    evidence : str
        "exact", or "interval" if it rests on an enclosure.
    """

    def __init__(self, summary: str, evidence: str = "exact") -> None:
        self.summary, self.evidence = summary, evidence

    def table(self) -> Table:
        return Table(["checked"], [(self.summary,)])


class Steps(Fact):
    """Named facts. Made by `steps`."""

    def __init__(self, named: Mapping[str, Fact]) -> None:
        self.named = dict(named)
        count = len(self.named)
        super().__init__(f"{count} step{'s' * (count != 1)} above", weakest(self.named.values()))

    def __getitem__(self, name: str) -> Fact:
        return self.named[name]

    def table(self) -> Table:
        return _Typeset(["step", "checked"], [(k, fact.summary) for k, fact in self.named.items()])


class _Typeset(Table):
    def _html_row(self, index: int) -> str:
        return f"<tr>{''.join(f'<td>{typeset(cell)}</td>' for cell in self.rows[index])}</tr>"


def weakest(facts: Iterable[Any]) -> str:
    """Return the evidence of several facts together."""
    kinds = set()
    for fact in facts:
        if not isinstance(fact, Fact):
            raise InputError(
                f"a step must come from positive, negative, equal, steps or certify; got {fact!r}"
            )
        kinds.add(fact.evidence)
    return "interval" if "interval" in kinds else "exact"


def steps(named: Mapping[str, Fact]) -> Steps:
    """Return some facts as one, which shows as a table with a row for each.

    Examples
    --------
    >>> import sympy
    >>> x = sympy.Symbol("x", positive=True)
    >>> steps({"help saturates": negative(x / (1 + x) - 1)})
    step            checked
    help saturates  < 0
    """
    if not isinstance(named, Mapping) or not named:
        raise InputError(f"steps needs a dictionary of one or more facts; got {named!r}")
    return Steps(named)


def positive(expression: Any, strict: bool = True) -> Fact:
    """Prove by `sign` that an expression, or each of several, is above 0; if not `strict`, ≥ 0."""
    return _signed(expression, 1, strict, "> 0" if strict else "≥ 0")


def negative(expression: Any, strict: bool = True) -> Fact:
    """Prove by `sign` that an expression, or each of several, is below 0; if not `strict`, ≤ 0."""
    return _signed(expression, -1, strict, "< 0" if strict else "≤ 0")


def _signed(expression: Any, side: int, strict: bool, summary: str) -> Fact:
    parts = list(map(exact, entries(expression)))
    for part in parts:
        if sign(part, strict) == -side:
            raise ClaimError(f"{part} is not {summary}: it has the other sign")
    return Fact(summary if len(parts) == 1 else f"all {len(parts)} {summary}")


def equal(left: Any, right: Any = 0) -> Fact:
    """Prove that two expressions, or each pair of several, are the same wherever both exist.

    Lists and matrices must have one shape, unless `right` is a single expression.
    """
    gaps = [exact(one) - exact(other) for one, other in pairs(left, right)]
    for gap in gaps:
        if not _is_zero(gap):
            refuse_namesakes(gap)
            raise ClaimError(f"the two sides are not shown equal; they differ by {gap}")
    return Fact("an identity" if len(gaps) == 1 else f"{len(gaps)} identities")


def _is_zero(gap: sympy.Expr) -> bool:
    # SymPy may never finish with a number such as 0.3010299957 log(10) - log(2), in fractions.
    with suppress(ClaimError):  # a number with no enclosure is left to it all the same
        if gap.is_number and enclosed_sign(gap):
            return False
    return bool(gap == 0 or sympy.cancel(sympy.together(gap)) == 0 or sympy.simplify(gap) == 0)
