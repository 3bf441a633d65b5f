"""Running one notebook in a fresh kernel of this Python, and saying why if that fails."""

import asyncio
import logging
import re
import secrets
import sys
import tempfile
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode
from zmq import ZMQError

from mutlib.errors import BuildError
from mutlib.publishing import forking
from mutlib.publishing.failures import cause_of_death, system_failure
from mutlib.publishing.workspace import Workspace
from mutlib.widgets.display import without_widgets

_CELL_SECONDS = 900
_SETTINGS = {
    # Notebooks run side by side, and their small matrices gain nothing from more threads.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or importing the debugger prints advice
}

# Jupyter logs each failure with a traceback before it raises it, and once is enough.
_QUIET = logging.getLogger(__name__)
_QUIET.addHandler(logging.NullHandler())
_QUIET.propagate = False


class Kernels:
    """Runs notebooks, each from a thread of its own, and can stop them all."""

    def __init__(self, place: Workspace, environment: Mapping[str, str]) -> None:
        self._place = place
        self._environment = _SETTINGS | dict(environment)
        self._server = forking.ForkServer(place, self._environment) if forking.AVAILABLE else None
        self._processes: list[Any] = []
        self._stopped = threading.Event()
        self.started = threading.Event()
        self.cells_done: list[int] = []  # threads may share a list, but not a counter

    def run(self, name: str, notebook: NotebookNode) -> NotebookNode:
        """Return the notebook with its outputs, or raise `BuildError`."""
        metadata = dict(notebook.metadata)
        try:
            # ZeroMQ needs this kind of event loop, which is not the default on Windows.
            with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
                runner.run(self._execute(notebook))
        except CellExecutionError as error:
            raise BuildError(f"notebooks/{name}.ipynb failed. {_report(error)}") from None
        except (CellTimeoutError, OSError, RuntimeError, ZMQError) as error:
            raise BuildError(f"notebooks/{name}.ipynb failed: {error}") from None
        notebook.metadata = metadata
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs = without_widgets(cell.outputs)
        return notebook

    def stop(self) -> None:
        """Kill every kernel, and let no other begin a cell."""
        self._stopped.set()
        if self._server is None:  # Jupyter started them, and so they are not the workspace's
            for process in self._processes:
                with suppress(OSError):
                    process.kill()
        self._place.stop()

    async def _execute(self, notebook: NotebookNode) -> None:
        folder = Path(tempfile.mkdtemp(dir=self._place.folder))
        working_folder, log = folder / "work", folder / "kernel.log"
        working_folder.mkdir()
        manager = self._manager(folder)
        client = self._client(notebook, manager)
        environment = self._place.environment() | self._environment
        environment["IPYTHONDIR"] = str(folder)  # or kernels would race to make one profile
        with log.open("wb") as file:
            await client.async_start_new_kernel(
                cwd=str(working_folder), env=environment, stdout=file, stderr=file
            )
        process = manager.provisioner.process
        self._processes.append(process)
        try:
            await client.async_start_new_kernel_client()
            await client.async_execute(cleanup_kc=True)
        except RuntimeError as error:
            # Jupyter says "Kernel died", in one of several ways, and never why.
            if "died" not in str(error) or process.returncode is None:
                raise
            failure = BuildError(f"its kernel {cause_of_death(process.returncode, log)}")
            raise getattr(process, "server_failure", None) or failure from None

    def _manager(self, folder: Path) -> Any:
        manager = AsyncKernelManager(
            # With no folders to search, "python3" is this interpreter, not one that a user set up.
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(folder / "connection.json"),
            log=_QUIET,
            **_address(),
        )
        if self._server:
            manager.provisioner = forking.ForkingProvisioner(
                self._server, kernel_id=folder.name, kernel_spec=manager.kernel_spec, parent=manager
            )
        return manager

    def _client(self, notebook: NotebookNode, manager: AsyncKernelManager) -> NotebookClient:
        return NotebookClient(
            notebook,
            km=manager,
            log=_QUIET,
            timeout=_CELL_SECONDS,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            shutdown_kernel="immediate",
            on_notebook_start=lambda **_: self.started.set(),
            on_cell_start=self._stop_if_asked,
            on_cell_executed=lambda cell_index, **_: self.cells_done.append(cell_index),
        )

    def _stop_if_asked(self, **_: Any) -> None:
        if self._stopped.is_set():
            raise BuildError("stopped")


def _address() -> dict[str, str]:
    """Return where a new kernel is to listen, if there is a better place than Jupyter's own.

    Jupyter chooses TCP ports well before the kernel binds them, and another program may take one
    meanwhile. Linux has named sockets that are no files, so the length of TMPDIR is no matter.
    """
    if sys.platform != "linux":
        return {}
    return {"transport": "ipc", "ip": f"@mutlib-{secrets.token_hex(8)}"}


def _report(error: CellExecutionError) -> str:
    """Return a cell's error, with its traceback unless the message says all."""
    summary = f"{error.ename}: {error.evalue}"
    if error.ename == "ClaimError" or system_failure(summary):
        return summary
    return summary + "\n\n" + re.sub(r"\x1b\[[0-9;]*m", "", str(error)).strip()
