"""Comparing two printed results of searches, when rounding may have tipped a few cases.

Whether a chaotic or crawling orbit is seen to arrive in time can differ between processors.
"""

import re

#: How a search's cases tried, agreed and undecided are printed: in words, or as a table.
_COUNTS = re.compile(
    r"(\d+)\stried,\s(\d+)\sagreed,\s(\d+)\sundecided(?:; only \d+ could have failed)?"
    r"|(?<=failed\n)(\d+) +(\d+) +(\d+) +0 +\d+"
    r"|(?<=failed</th></tr></thead><tbody><tr><td>)(\d+)</td><td>(\d+)</td><td>(\d+)"
    r"</td><td>0</td><td>\d+"
)


def differ_in_close_calls(stored: str, fresh: str) -> bool:
    """Return whether two texts differ only in that a few cases are agreed or else undecided.

    A few is five, and a quarter of those undecided in `stored`.

    Examples
    --------
    >>> stored = "200 tried, 180 agreed, 20 undecided"
    >>> differ_in_close_calls(stored, "200 tried, 178 agreed, 22 undecided")
    True
    """
    before, now = _counts(stored), _counts(fresh)
    if before == now or _COUNTS.sub("#", stored).split() != _COUNTS.sub("#", fresh).split():
        return False
    return all(
        tried == tried_now
        and agreed + undecided == agreed_now + undecided_now
        and abs(undecided_now - undecided) <= 5 + undecided / 4
        for (tried, agreed, undecided), (tried_now, agreed_now, undecided_now) in zip(
            before, now, strict=True
        )
    )


def _counts(text: str) -> list[list[int]]:
    return [[int(count) for count in groups if count] for groups in _COUNTS.findall(text)]
