"""The tools of `mutlib.proofs` that pages use, offered beside the other ways to check a claim."""

from mutlib.proofs.facts import Fact, equal, negative, positive, steps
from mutlib.proofs.signs import sign

__all__ = ["Fact", "equal", "negative", "positive", "sign", "steps"]
