"""The process that loads the libraries once, and forks a kernel on request.

Its input is a two-way connection, and each request gets one answer. The fork server of
`multiprocessing` will not do: it imports from the user's working folder, it stays for as long as
any kernel does, and it listens on a path that a long TMPDIR makes too long.
"""

import os
import signal
import sys
import traceback
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn


def _become_kernel(
    arguments: list[str], folder: str, environment: dict[str, str], log: Path
) -> NoReturn:
    from ipykernel.kernelapp import IPKernelApp

    try:
        with log.open("wb") as file:
            os.dup2(file.fileno(), sys.stdout.fileno())
            os.dup2(file.fileno(), sys.stderr.fileno())
        os.chdir(folder)
        os.environ.update(environment)
        sys.path.append("")  # as in JupyterLab, a page can import a module that it has written
        IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(1)  # it must never return into the server's loop


def _answer(connection: Connection, request: str, details: Any) -> int | None:
    if request == "fork":
        if (pid := os.fork()) == 0:
            connection.close()
            _become_kernel(*details)
        return pid
    # A kernel is collected only on request. Till then, no other process can be given its id.
    pid, status = os.waitpid(details, os.WNOHANG)
    return os.waitstatus_to_exitcode(status) if pid else None


def _serve() -> None:
    connection = Connection(os.dup(sys.stdin.fileno()))
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())

    from mutlib.publishing.warm_start import load

    load()
    try:
        while True:
            connection.send(_answer(connection, *connection.recv()))
    except (EOFError, ConnectionError):  # the run is over, and its guard was killed too
        os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    _serve()
