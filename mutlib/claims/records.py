"""The published values, read from one data file per text."""

import tomllib
from dataclasses import dataclass

from mutlib import validation
from mutlib.claims.texts import TEXTS
from mutlib.errors import InputError

VERDICTS = ("reproduced", "approximate", "erratum", "supported", "refuted")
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

    def __post_init__(self) -> None:
        where = f"claim {self.key} of {self.paper}"
        if not isinstance(self.published, str):
            raise InputError(f"{where}: put the published value in quotes, to keep its digits")
        if self.verdict not in VERDICTS:
            raise validation.unknown(f"verdict in {where}:", self.verdict, VERDICTS)
        if self.is_error and not (self.kind in KINDS and self.correction and self.impact):
            raise InputError(f"{where} is an error: give its correction, impact and kind {KINDS}")

    @property
    def is_error(self) -> bool:
        """Whether the text is on record as wrong here."""
        return self.verdict in ("erratum", "refuted")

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
    return {key: Claim(paper, key, **entry) for key, entry in entries.items()}
