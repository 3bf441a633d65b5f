"""What the texts assert, and how each assertion is compared with a computation."""

from mutlib.claims.comparison import Finding, formula, observed
from mutlib.claims.records import PAPERS, VERDICTS, Claim, published
from mutlib.claims.report import check

__all__ = ["PAPERS", "VERDICTS", "Claim", "Finding", "check", "formula", "observed", "published"]
