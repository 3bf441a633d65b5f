"""A line of checksums in a file that mutlib writes, by which a later run knows a user's edits."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass

_DIGITS = 10  # a stamp tells of edits, and is no defence against forgery


@dataclass(frozen=True)
class Stamp:
    """The words before and after the checksums, which make them a comment in their file."""

    opening: str
    closing: str

    def of(self, *contents: bytes) -> bytes:
        """Return the stamp that vouches for these contents."""
        return f"{self.opening}{' '.join(map(_checksum, contents))}{self.closing}".encode()

    def split(self, stamped: bytes) -> tuple[bytes, list[str]]:
        """Return a file's content without its stamp, and the checksums, if it has any."""
        pattern = f"{re.escape(self.opening)}([0-9a-f ]+){re.escape(self.closing)}"
        if found := re.search(pattern.encode(), stamped):
            return stamped[: found.start()] + stamped[found.end() :], found[1].decode().split()
        return stamped, []


def is_unedited(content: bytes, checksums: Sequence[str]) -> bool:
    """Return whether one of a stamp's checksums is that of `content`."""
    # Earlier releases wrote more digits of the same checksum into the copies of pages.
    return _checksum(content) in [checksum[:_DIGITS] for checksum in checksums]


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_DIGITS]
