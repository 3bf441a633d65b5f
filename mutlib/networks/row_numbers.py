"""Tell the numbers of an edge list's rows from its weights.

Rows get deleted and sorted after they are numbered, and a numbering may restart each day. It still
differs from counts, which go up and down, and in which the small numbers repeat.
"""

import re
from collections import defaultdict
from itertools import pairwise

from mutlib.networks import headings, taxa
from mutlib.networks.table import Table

#: Up to 3 counts often follow a pattern by chance; 6 seldom do; and among 12, some repeat.
_FEW, _SEVERAL, _MANY = 3, 6, 12
_WHOLE = re.compile(r"([0-9]{1,15})(?:[.,]0*)?")


def numbers_the_rows(table: Table, column: int) -> bool:
    """Whether a column to the left of the species surely holds no weights."""
    heading, cells = table.header.cells[column], table.sample(column)
    if not headings.is_untitled(heading):
        enough = _FEW if headings.is_serial(heading) else _SEVERAL
        return len(cells) >= enough and taxa.are_running_numbers(cells)
    numbers = _whole_numbers(table, column)
    # R and pandas leave the heading blank, and keep the numbers of the rows that pass a filter.
    filtered = any(table.header.cells) and _ascend(numbers) and _fill_their_range(numbers)
    return (
        taxa.are_running_numbers(cells) or filtered or _count_up(numbers) or _never_repeat(numbers)
    )


def may_number_the_rows(table: Table, column: int, *, leading: bool) -> bool:
    """Whether a column that would be taken for the weights may be a numbering instead.

    The less its heading and its place speak for weights, the less of a pattern it takes. It is
    `leading` if it lies to the left of the species.
    """
    heading = table.header.cells[column]
    serial, announced = headings.is_serial(heading), headings.is_weight(heading)
    if not leading and not serial:
        return False
    numbers = _whole_numbers(table, column)
    if _count_up(numbers):
        return True
    vague = (serial or not announced) if leading else (bool(heading) and not announced)
    if not vague or len(numbers) < _FEW:
        return False
    if _ascend(numbers) or _never_repeat(numbers):
        return True
    return len(numbers) > _FEW and (
        _fill_their_range(numbers)
        or _share_of_steps(numbers) >= 1 / 2
        or any(_restart_with(table, j, numbers) for j in table.columns if j != column)
    )


def _whole_numbers(table: Table, column: int) -> list[int]:
    """Return the numbers of a column, blanks aside; none, unless they are all whole."""
    cells = filter(None, (row.cells[column] for row in table.body))
    matches = [_WHOLE.fullmatch(cell) for cell in cells]
    return [int(match[1]) for match in matches if match] if all(matches) else []


def _count_up(numbers: list[int]) -> bool:
    """Whether numbers mostly go up by 1, or would if sorted, and too many do for chance."""
    if len(numbers) >= _MANY and _fill_their_range(numbers):
        return True
    return len(numbers) >= _SEVERAL and _share_of_steps(numbers) >= 2 / 3


def _share_of_steps(numbers: list[int]) -> float:
    """Return the share of the numbers, after the first, that are 1 more than the one before."""
    return sum(b == a + 1 for a, b in pairwise(numbers)) / (len(numbers) - 1)


def _ascend(numbers: list[int]) -> bool:
    return len(numbers) >= _FEW and all(a < b for a, b in pairwise(numbers))


def _never_repeat(numbers: list[int]) -> bool:
    return len(set(numbers)) == len(numbers) >= _MANY


def _fill_their_range(numbers: list[int]) -> bool:
    """Whether no number repeats, and at most a third are missing between the least and greatest."""
    span = max(numbers) - min(numbers) + 1
    return len(set(numbers)) == len(numbers) >= 2 / 3 * span


def _restart_with(table: Table, column: int, numbers: list[int]) -> bool:
    """Whether the rows of each day, site or other value of a column have their own numbering."""
    if len(numbers) < len(table.body):
        return False
    groups = defaultdict(list)
    for row, number in zip(table.body, numbers, strict=True):
        groups[row.cells[column]].append(number)
    return len(numbers) >= _FEW * len(groups) and all(map(_fill_their_range, groups.values()))
