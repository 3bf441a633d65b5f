"""Limits that several layers share."""

import os

#: A density above this counts as a blow-up, whether it is reached in finite time or not.
LARGEST_DENSITY = 1e100
#: Stands for the logarithm of an absent species in formulas, as infinities would not cancel.
ABSENT = -1e200


def available_cores() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
