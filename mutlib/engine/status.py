"""How an orbit's integration ended. Unlike the rest of the engine, this loads no compiler."""

from enum import IntEnum


class Status(IntEnum):
    """The integrators return an array of these, one for each orbit."""

    FINISHED = 0  #: it covered all of its time
    BLEW_UP = 1  #: a density passed `limits.LARGEST_DENSITY`
    STALLED = 2  #: it used up its steps
    RAN_OUT = 3  #: a density was drained to 0
