"""The texts that the book accompanies, found by listing `mutlib/papers`. None is imported."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from mutlib.errors import InputError

_FOLDER = Path(__file__).parent / "papers"


@dataclass(frozen=True)
class Text:
    """What a text's about.toml says of it."""

    key: str
    title: str
    figures: int
    place: float = float("inf")  #: in the book; a text without one comes last
    theorems: list[str] = field(default_factory=list)  #: each has a page
    supporting: list[str] = field(default_factory=list)  #: the other numbered statements
    superscripts: list[str] = field(default_factory=list)  #: names like "E+", with a raised end

    @property
    def folder(self) -> Path:
        return _FOLDER / self.key


def _read(path: Path) -> Text:
    try:
        return Text(path.parent.name, **tomllib.loads(path.read_text(encoding="utf-8")))
    except (TypeError, tomllib.TOMLDecodeError) as error:
        raise InputError(f"{path} does not describe a text: {error}") from None


_found = sorted(map(_read, _FOLDER.glob("*/about.toml")), key=lambda text: (text.place, text.key))
TEXTS = {text.key: text for text in _found}
