"""Spreading many starts over threads or any executor, a few chunks at a time."""

from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from mutlib.errors import InputError
from mutlib.limits import available_cores
from mutlib.progress import meter

#: Chunks are the same whatever runs them, and so are the results.
CHUNK = 2048
_IN_FLIGHT = 64  # for another executor, whose size is unknown; it bounds the memory in use
#: Seconds between looks at the running chunks. Some systems let Ctrl-C through only then.
_POLL = 0.2

Result = TypeVar("Result")


def in_chunks(
    work: Callable[..., Result],
    arguments: Callable[[slice], tuple[Any, ...]],
    count: int,
    executor: Executor | None,
    progress: bool,
) -> Generator[tuple[slice, Result], None, None]:
    """Yield each slice of `count` rows with ``work(*arguments(slice))``, as it is done.

    On Ctrl-C or a failure, chunks that have not begun are cancelled.
    """
    _check(executor)
    if executor is None and not progress and 0 < count <= CHUNK:
        # With nothing to share out and no bar to draw, a thread would only add half a millisecond.
        with np.errstate(all="warn", under="ignore"):  # as in a new thread
            result = work(*arguments(slice(0, count)))
        yield slice(0, count), result
        return
    pool = executor or ThreadPoolExecutor(available_cores())
    limit = _IN_FLIGHT if executor else 2 * available_cores()
    waiting = (slice(first, min(first + CHUNK, count)) for first in range(0, count, CHUNK))
    running: dict[Future, slice] = {}
    try:
        with meter(total=count, unit="start", delay=3, show=progress) as bar:
            while True:
                for rows in islice(waiting, limit - len(running)):
                    running[pool.submit(work, *arguments(rows))] = rows
                if not running:
                    return
                for future in wait(running, _POLL, FIRST_COMPLETED).done:
                    rows = running.pop(future)
                    yield rows, future.result()
                    bar.update(rows.stop - rows.start)
                bar.update(0)  # shows the bar even while the first chunk is still at work
    finally:
        for future in running:
            future.cancel()
        if executor is None:
            pool.shutdown(wait=False)


def _check(executor: object) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures executor; got {executor!r}")
    if hasattr(executor, "get_executor"):
        raise InputError("executor is a Dask client; pass client.get_executor()")
