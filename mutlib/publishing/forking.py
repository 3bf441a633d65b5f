"""Kernels forked from one process that has the libraries loaded. Loading them takes seconds."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from jupyter_client.provisioning import LocalProvisioner

from mutlib.errors import BuildError
from mutlib.publishing.failures import cause_of_death
from mutlib.publishing.workspace import Workspace

#: Elsewhere forking is missing or unsafe, and kernels start in the usual way.
AVAILABLE = sys.platform == "linux"


class ForkServer:
    """Starts the process of `fork_server`, and puts requests to it from any thread."""

    def __init__(self, place: Workspace, environment: Mapping[str, str]) -> None:
        self._lock = threading.Lock()
        self._log = place.folder / "fork_server.log"
        self._connection, theirs = multiprocessing.Pipe()
        with theirs, self._log.open("wb") as log:
            self._process = place.start(
                "mutlib.publishing.fork_server",
                environment=environment,
                stdin=theirs.fileno(),
                stderr=log,
            )

    def ask(self, request: str, details: Any) -> int | None:
        """Return the id of a new kernel for "fork", or a kernel's exit code for "poll"."""
        with self._lock, suppress(EOFError, OSError):
            self._connection.send((request, details))
            return self._connection.recv()
        cause = cause_of_death(self._process.wait(), self._log)
        raise BuildError(f"the process that starts the kernels {cause}")


class _ForkedKernel:
    """What Jupyter uses of `subprocess.Popen`, for a child of the fork server."""

    stdin = stdout = stderr = None

    def __init__(self, server: ForkServer, *details: Any) -> None:
        self._server = server
        self.pid: Any = server.ask("fork", details)
        self.returncode: int | None = None
        self.server_failure: BuildError | None = None

    def poll(self) -> int | None:
        if self.returncode is None:
            try:
                self.returncode = self._server.ask("poll", self.pid)
            except BuildError as failure:  # Jupyter expects no error here. The run stops anyway.
                self.returncode, self.server_failure = 1, failure
        return self.returncode

    wait = poll  # Jupyter waits only for a process that it has seen to end

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self) -> None:
        self.send_signal(signal.SIGTERM)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


class ForkingProvisioner(LocalProvisioner):
    """Starts a kernel by forking."""

    def __init__(self, server: ForkServer, **options: Any) -> None:
        super().__init__(**options)
        self._server = server

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        # One of these keeps the book's cells out of the user's IPython history.
        arguments = cmd[cmd.index("-f") :]
        log = Path(options["stderr"].name)
        process: Any = _ForkedKernel(self._server, arguments, options["cwd"], options["env"], log)
        self.process, self.pid = process, process.pid
        return self.connection_info
