"""A temporary folder, and processes in it that see none of the user's files and outlive no run."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from mutlib.publishing import guard

_LAUNCHER = Path(__file__).with_name("launcher.py")


class Workspace:
    """What `workspace` lends. Its `folder` is the working folder of the processes it starts."""

    def __init__(self, folder: Path, guard_input: Any) -> None:
        self.folder = folder
        self._guard_input = guard_input
        self._processes: list[subprocess.Popen[Any]] = []

    def environment(self) -> dict[str, str]:
        """Return the user's environment, with each library led away from the user's settings."""
        return {
            **os.environ,
            "DOCUTILSCONFIG": os.devnull,
            "IPYTHONDIR": str(self.folder / "ipython"),  # a profile holds code to run at start-up
            "MATPLOTLIBRC": os.devnull,
            # As in JupyterLab. A kernel sets this itself, but too late if it was forked.
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
            "PYTHONSTARTUP": "",
            "TMPDIR": str(self.folder),
        }

    def start(
        self, module: str, *arguments: str, environment: Mapping[str, str], **options: Any
    ) -> subprocess.Popen[Any]:
        """Run a module in a process of its own, with `options` for `subprocess.Popen`.

        All that it prints goes to its stderr.
        """
        process = subprocess.Popen(
            [sys.executable, "-P", _LAUNCHER, module, *arguments],
            cwd=self.folder,
            env=self.environment() | dict(environment),
            stdout=self._guard_input,
            start_new_session=True,  # so it leads a group, and Ctrl-C reaches only its parent
            **options,
        )
        self._processes.append(process)
        return process

    def stop(self) -> None:
        """Kill the processes that were started here, and all that they have started."""
        guard.kill_groups(process.pid for process in self._processes)
        while self._processes:
            self._processes.pop().wait()


@contextmanager
def workspace() -> Iterator[Workspace]:
    """Lend a `Workspace`. Nothing of it remains afterwards, even if this process is killed."""
    folder = Path(tempfile.mkdtemp(prefix="mutlib-"))
    try:
        with subprocess.Popen(
            [sys.executable, "-I", "-S", guard.__file__, folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # out of reach of a signal to the whole job
        ) as guard_process:
            place = Workspace(folder, guard_process.stdin)
            try:
                yield place
            finally:
                place.stop()
                guard.remove(folder)
                guard_process.kill()
    except BaseException:
        guard.remove(folder)  # the guard may not have started
        raise
