"""FLINT's working precision, which belongs to the whole process and not to one thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import flint

_LONGEST_SERIES = 64  # FLINT drops the terms of a power series beyond this
_in_use = threading.RLock()


@contextmanager
def precision(bits: int = 120) -> Iterator[None]:
    """Work with so many bits and long series, and then restore FLINT. Threads take turns."""
    with _in_use:
        before = flint.ctx.prec, flint.ctx.cap
        try:
            flint.ctx.prec, flint.ctx.cap = bits, _LONGEST_SERIES
            yield
        finally:
            flint.ctx.prec, flint.ctx.cap = before
