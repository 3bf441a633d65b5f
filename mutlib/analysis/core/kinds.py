"""The base of the values that name a kind of result."""

from enum import StrEnum


class Kind(StrEnum):
    """One of a fixed set of values. It shows as its words, and compares equal to them."""

    def __repr__(self) -> str:
        return repr(self.value)
