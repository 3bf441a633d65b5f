"""The published values, read from one data file per text."""

import tomllib
from dataclasses import dataclass

from mutlib import validation
from mutlib.errors import InputError
from mutlib.texts import TEXTS

#: The key and the short title of each text, in the book's order.
PAPERS = {text.key: text.title for text in TEXTS.values()}
VERDICTS = ("reproduced", "approximate", "erratum", "supported", "refuted")
#: What a verdict rests on, from the weakest to the strongest.
EVIDENCE = ("search", "numerical", "interval", "exact", "proof")
#: What an error is in, from the weightiest to the lightest.
KINDS = ("result", "caption", "prose", "slip")


@dataclass(frozen=True)
class Claim:
    """One thing that a text asserts.

    Attributes
    ----------
    item : str
        Where it is printed: "Fig 5c", "Theorem 4.1(iii)".
    quantity : str
        What it is about.
    published : str
        A number or a tuple of numbers exactly as printed, or the assertion in a few words.
    verdict : str
        The verdict on record.
    notebook : str
        The one notebook of that text that checks it.
    exact : bool
        Whether the printed number is meant exactly, and not rounded.
    kind, correction, impact : str
        For an error: what it is in, what is true, and what it means for the text's conclusions.
    evidence : str
        The least evidence that its check must give.
    same_as : str
        The key of another error that is the same fault, and with which this one is counted.
    note : str
        How the statement is read, or why a seeming fault is not held against it.
    repairs : str
        The key of a refuted claim, if this is the book's repair of it and no claim of the text.
    meaning : str
        For a clause in the box that opens its page: what it asserts, in one plain sentence.
    released : str
        The verdict that pages copied from an earlier release reach, if it is another.
    """

    paper: str
    key: str
    item: str
    quantity: str
    published: str
    verdict: str
    notebook: str = "index"
    exact: bool = False
    kind: str = ""
    correction: str = ""
    impact: str = ""
    evidence: str = "search"
    same_as: str = ""
    note: str = ""
    repairs: str = ""
    released: str = ""
    meaning: str = ""

    def __post_init__(self) -> None:
        where = f"claim {self.key} of {self.paper}"
        if not isinstance(self.published, str):
            raise InputError(f"{where}: put the published value in quotes, to keep its digits")
        if self.verdict not in VERDICTS:
            raise validation.unknown(f"verdict in {where}:", self.verdict, VERDICTS)
        if self.evidence not in EVIDENCE:
            raise validation.unknown(f"evidence in {where}:", self.evidence, EVIDENCE)
        if self.is_fault and not (self.kind in KINDS and self.correction and self.impact):
            raise InputError(f"{where} is an error: give its correction, impact and kind {KINDS}")

    @property
    def is_error(self) -> bool:
        """Whether the text is on record as wrong here."""
        return self.verdict in ("erratum", "refuted")

    @property
    def is_fault(self) -> bool:
        """Whether this is an error that is not already counted with another."""
        return self.is_error and not self.same_as

    @property
    def is_proved(self) -> bool:
        """Whether it is on record as true, on evidence that a proof may cite."""
        return not self.is_error and self.evidence in ("interval", "exact", "proof")

    def shortfall(self, verdict: str, evidence: str) -> str | None:
        """Say how the result of a check departs from the record, if it does."""
        if verdict != self.verdict:
            return f"The verdict is {verdict}, but {self.verdict} is on record."
        if EVIDENCE.index(evidence) < EVIDENCE.index(self.evidence):
            return f"The evidence is {evidence}, but {self.evidence} is on record."
        return None

    @property
    def anchor(self) -> str:
        """The id of the claim's row on the page that checks it."""
        return f"claim-{self.paper}-{self.key}".replace("_", "-")


def published(paper: str) -> dict[str, Claim]:
    """Return the claims of one text by key, in the order of its data file.

    Examples
    --------
    >>> published("guild")["fig1a_equilibrium"].published
    '(0.723, 0.583)'
    """
    if paper not in TEXTS:
        raise validation.unknown("paper", paper, TEXTS)
    file = TEXTS[paper].folder / "claims.toml"
    entries = tomllib.loads(file.read_text(encoding="utf-8"))
    claims = {key: Claim(paper, key, **entry) for key, entry in entries.items()}
    for claim in claims.values():
        for other in filter(None, (claim.same_as, claim.repairs)):
            if other not in claims or not claims[other].is_fault:
                raise InputError(f"claim {claim.key} of {paper} names {other}, which is no fault")
    return claims
