"""What the texts assert, and how each assertion is compared with a computation."""

from mutlib.claims.comparison import Finding, formula, observed
from mutlib.claims.records import VERDICTS, Claim, published
from mutlib.claims.report import check
from mutlib.claims.searching import Search, log_uniform, refutation, search, survey
from mutlib.claims.texts import PAPERS

__all__ = [
    "PAPERS",
    "VERDICTS",
    "Claim",
    "Finding",
    "Search",
    "check",
    "formula",
    "log_uniform",
    "observed",
    "published",
    "refutation",
    "search",
    "survey",
]
