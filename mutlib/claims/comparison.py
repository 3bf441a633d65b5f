"""The rules that turn a published and a computed value into a verdict."""

import re
import sys
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.claims.records import Claim
from mutlib.errors import InputError
from mutlib.tables import DIGITS, show_value

_NUMBER = r"-?\d+(?:\.\d+)?"
_NUMBERS = re.compile(rf"{_NUMBER}|\({_NUMBER}(?:, {_NUMBER})*\)")
_BEST_FIRST = ("reproduced", "approximate", "erratum")
#: Takes the place of a verdict on a page whose values a reader has changed.
NOT_CHECKED = "not checked at the published values"


@dataclass(frozen=True)
class Finding:
    """A verdict, what was computed in a few words, and the kind of evidence for it."""

    verdict: str
    computed: str
    evidence: str = field(default="numerical", kw_only=True)


def is_fact(value: Any) -> bool:
    """Return whether a value is a checked step of a proof."""
    facts = sys.modules.get("mutlib.proofs.facts")  # if that slow module is not loaded, none is
    return facts is not None and isinstance(value, facts.Fact)


def observed(holds: Any, computed: str, *, because: Any = None) -> Finding:
    """Judge a stated outcome by a computed truth value; `computed` says what was seen.

    `because` may give the exact `steps` that settle the matter either way; they are the evidence.

    Examples
    --------
    >>> observed(0.06 < 1e-9, "species 1 stays at 0.06").verdict
    'erratum'
    """
    if not isinstance(holds, bool | np.bool_):
        raise InputError(f"holds must be True or False; got {holds!r}")
    if because is not None and not is_fact(because):
        raise InputError(
            f"because must come from steps, positive, negative or equal; got {because!r}"
        )
    evidence = "numerical" if because is None else because.evidence
    return Finding("reproduced" if holds else "erratum", computed, evidence=evidence)


def formula(printed: Any, derived: Any, *, truth: str | None = None) -> Finding:
    """Compare a printed formula, or matrix of them, with one derived by SymPy.

    They agree if their difference simplifies to zero, and differ if it is non-zero at a rational
    point that their symbols allow. If neither can be shown, this raises. `truth` words the right
    formula.
    """
    from mutlib.claims.formulas import compare  # SymPy takes long to import

    agree, evidence = compare(printed, derived)
    if agree:
        return Finding("reproduced", "the same, by SymPy", evidence=evidence)
    return Finding("erratum", truth or "differs from the derived formula", evidence=evidence)


def judge(claim: Claim, computed: Any) -> Finding:
    """Return the verdict on a claim, given numbers, the name of an outcome, or a finding."""
    if isinstance(computed, Finding):
        return computed
    if isinstance(computed, str):
        return observed(computed == claim.published, computed)
    if not _NUMBERS.fullmatch(claim.published):
        raise InputError(
            f"claim {claim.key} is published as {claim.published!r}, which is no number; "
            f"give a string or a finding, not {computed!r}"
        )
    printed = [Decimal(text) for text in re.findall(_NUMBER, claim.published)]
    values = validation.vector(f"the value for {claim.key}", computed, len(printed), "any")
    verdicts = [_compare(p, v, claim.exact) for p, v in zip(printed, values, strict=True)]
    digits = max(DIGITS, *(len(p.as_tuple().digits) + 2 for p in printed))
    shown = show_value(values if len(values) > 1 else values[0], digits)
    return Finding(max(verdicts, key=_BEST_FIRST.index), shown)


def _compare(printed: Decimal, value: float, exact: bool) -> str:
    computed = Decimal(f"{value:.10g}")  # so that 0.19999999999 is not cut off to 0.1
    if exact or printed == 0:  # a density printed as 0 is an extinction, not a small number
        agrees = computed == printed
    else:
        unit = Decimal(1).scaleb(int(printed.as_tuple().exponent))
        excess = (computed - printed) * Decimal(1).copy_sign(printed)
        agrees = -unit / 2 <= excess < unit  # rounded, or cut off
    if agrees:
        return "reproduced"
    return "approximate" if abs(computed - printed) <= abs(computed) / 100 else "erratum"
