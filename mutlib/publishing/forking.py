"""Kernels forked from one process that has the libraries loaded. Loading them takes seconds."""

import multiprocessing
import os
import sys
from typing import Any

from jupyter_client.provisioning import LocalProvisioner

#: Notebooks run side by side, and their small matrices gain nothing from more threads.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}

#: Elsewhere forking is missing or unsafe, and kernels start in the usual way.
AVAILABLE = sys.platform == "linux"


def _serve(arguments: list[str], folder: str, environment: dict[str, str]) -> None:
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()  # Ctrl-C is for the parent, which then stops its kernels
    os.chdir(folder)
    os.environ.update(environment)
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), sys.stderr.fileno())
    IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())


class _Process:
    """What Jupyter uses of `subprocess.Popen`, for a process of `multiprocessing`."""

    stdin = stdout = stderr = None

    def __init__(self, *arguments: Any) -> None:
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["mutlib.publishing.warm_start"])
        self._process = context.Process(target=_serve, args=arguments)
        self._process.start()
        self.pid = self._process.pid
        self.kill, self.terminate = self._process.kill, self._process.terminate

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.pid and self.poll() is None:
            os.kill(self.pid, number)


class ForkingProvisioner(LocalProvisioner):
    """Starts a kernel by forking."""

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        # One of these keeps the book's cells out of the user's IPython history.
        arguments = cmd[cmd.index("-f") :]
        process: Any = _Process(arguments, options["cwd"], options["env"])
        self.process, self.pid = process, process.pid
        return self.connection_info
