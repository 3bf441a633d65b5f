"""A small process that clears up after a run, even one that was killed and could not do so itself.

It reads process ids from its input, which ends only when the run is over. Then it ends those
processes, and removes the folder that is its argument. It needs only the standard library.
"""

import os
import shutil
import signal
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

# A process that is being killed may still write for a moment, so removal is tried for a while.
_ATTEMPTS = 20
_PAUSE_SECONDS = 0.1


def kill_groups(leaders: Iterable[int]) -> None:
    """Kill processes that each lead a group, and with them all that they have started."""
    for leader in leaders:
        with suppress(OSError):  # it has ended already
            if sys.platform == "win32":
                os.kill(leader, signal.SIGTERM)
            else:
                os.killpg(leader, signal.SIGKILL)


def remove(folder: Path) -> None:
    """Remove a folder with all that is in it, as far as the system allows."""
    for _ in range(_ATTEMPTS):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(_PAUSE_SECONDS)


if __name__ == "__main__":
    kill_groups(map(int, sys.stdin.read().split()))
    remove(Path(sys.argv[1]))
