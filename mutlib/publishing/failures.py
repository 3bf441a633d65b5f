"""Finding the one line that tells why the system made another process fail."""

import errno
import os
import re
import shutil
import signal
from contextlib import suppress
from pathlib import Path

# Failures for which no page is to blame.
_OF_THE_SYSTEM = (
    errno.EACCES,
    errno.EAGAIN,
    errno.EDQUOT,
    errno.EFBIG,
    errno.EIO,
    errno.EMFILE,
    errno.ENAMETOOLONG,
    errno.ENFILE,
    errno.ENOMEM,
    errno.ENOSPC,
    errno.EROFS,
)
_SYSTEM_LINE = re.compile(
    "|".join(["MemoryError", *(re.escape(os.strerror(number)) for number in _OF_THE_SYSTEM)])
)
# With less room than this, a process may have been unable to write down why it failed.
_FULL_BYTES = 64 * 1024


def system_failure(report: str) -> str | None:
    """Return the last line of a report that names a failure of the system, if any does."""
    lines = [line.strip() for line in report.splitlines() if _SYSTEM_LINE.search(line)]
    return lines[-1] if lines else None


def how_it_ended(code: int) -> str:
    """Return an exit code of `subprocess.Popen` in words.

    Examples
    --------
    >>> how_it_ended(3)
    'ended with exit code 3'
    """
    if code >= 0:
        return f"ended with exit code {code}"
    name = f"signal {-code}"
    with suppress(ValueError):
        name = signal.Signals(-code).name
    return f"was killed by {name}" + ", as when memory runs out" * (name == "SIGKILL")


def cause_of_death(code: int, log: Path) -> str:
    """Return in words how a process ended, with the cause if its `log` or the disk shows one."""
    if code < 0:
        return how_it_ended(code)
    if shutil.disk_usage(log.parent).free < _FULL_BYTES:
        return f"{how_it_ended(code)}: {os.strerror(errno.ENOSPC)} for {log.parent}"
    report = log.read_text(encoding="utf-8", errors="replace").strip() if log.exists() else ""
    cause = system_failure(report) or report.rpartition("\n")[2].strip()
    return how_it_ended(code) + (f": {cause}" if cause else "")
