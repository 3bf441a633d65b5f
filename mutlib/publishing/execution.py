"""Running notebooks in parallel, each in a fresh kernel of this Python."""

import os
import re
import signal
import subprocess
import tempfile
import threading
from collections.abc import Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from mutlib.claims.comparison import NOT_CHECKED
from mutlib.claims.ledger import notes
from mutlib.errors import BuildError
from mutlib.limits import available_cores
from mutlib.progress import meter
from mutlib.publishing import forking
from mutlib.publishing.sources import read_script
from mutlib.widgets.display import without_widgets

_CELL_SECONDS = 900
_TICK_SECONDS = 0.2


class _Kernels:
    """Starts kernels and keeps track of them, so that a failure or Ctrl-C leaves none behind."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = {**os.environ, **forking.ONE_THREAD, **environment}
        self._managers: list[AsyncKernelManager] = []
        self._stopped = threading.Event()
        self.started = threading.Event()
        self.cells_done: list[int] = []  # threads may share a list, but not a counter

    def run(self, name: str, notebook: NotebookNode) -> NotebookNode:
        metadata = dict(notebook.metadata)
        # With no folders to search, "python3" is this interpreter and not one that a user set up.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if forking.AVAILABLE:
            manager.provisioner = forking.ForkingProvisioner(
                kernel_id=name, kernel_spec=manager.kernel_spec, parent=manager
            )
        self._managers.append(manager)
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=_CELL_SECONDS,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            shutdown_kernel="immediate",
            on_notebook_start=lambda **_: self.started.set(),
            on_cell_start=self._stop_if_asked,
            on_cell_executed=lambda cell_index, **_: self.cells_done.append(cell_index),
        )
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            try:
                client.execute(
                    cleanup_kc=True, cwd=folder, env=self._environment, stderr=subprocess.DEVNULL
                )
            except CellExecutionError as error:
                summary = f"notebooks/{name}.ipynb failed. {error.ename}: {error.evalue}"
                # A changed verdict says all in its message; anything else needs its traceback.
                if error.ename != "ClaimError":
                    summary += "\n\n" + re.sub(r"\x1b\[[0-9;]*m", "", str(error)).strip()
                raise BuildError(summary) from None
            except (CellTimeoutError, DeadKernelError) as error:
                raise BuildError(f"notebooks/{name}.ipynb failed: {error}") from None
        notebook.metadata = metadata
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs = without_widgets(cell.outputs)
        return notebook

    def _stop_if_asked(self, **_: Any) -> None:
        if self._stopped.is_set():
            raise BuildError("stopped")

    def stop(self) -> None:
        self._stopped.set()
        for manager in self._managers:
            if (process := getattr(manager.provisioner, "process", None)) is not None:
                with suppress(OSError):
                    process.send_signal(getattr(signal, "SIGKILL", signal.SIGTERM))


def require_complete(name: str, notebook: NotebookNode) -> None:
    """Raise `BuildError` if a page left something out, as it may only for a reader's own values."""
    for note in notes(notebook):
        gaps = [note["missing"]] if "missing" in note else []
        gaps += [
            f"{row['key']} misses its verdict on record; computed: {row['computed']}"
            for row in note.get("claims", ())
            if row["verdict"] == NOT_CHECKED
        ]
        if gaps:
            raise BuildError(f"notebooks/{name}.ipynb failed. {'; '.join(gaps)}")


def execute(
    scripts: Mapping[str, Path],
    *,
    jobs: int | None = None,
    environment: Mapping[str, str] | None = None,
) -> Generator[tuple[str, NotebookNode], None, None]:
    """Yield each name with its executed notebook as it finishes. The first failure stops all."""
    if not scripts:
        return
    kernels = _Kernels(environment or {})
    # A kernel idles as it starts and stops; one more than the cores fills those gaps.
    pool = ThreadPoolExecutor(jobs or available_cores() + 1)
    try:
        running, cells = {}, 0
        # With nothing cached, the first kernel waits for the engine to be compiled.
        with meter("Loading and compiling") as clock:
            # Long pages go first, so that no core is left alone with one at the end.
            for name, path in sorted(scripts.items(), key=lambda item: -item[1].stat().st_size):
                notebook = read_script(path)
                cells += sum(
                    c.cell_type == "code" and bool(c.source.strip()) for c in notebook.cells
                )
                running[pool.submit(kernels.run, name, notebook)] = name
                clock.update(0)
            while not kernels.started.is_set():
                if wait(running, _TICK_SECONDS, FIRST_COMPLETED).done:
                    break
                clock.update(0)
        with meter("Running notebooks", cells, "cell") as bar:
            while running:
                for future in wait(running, _TICK_SECONDS, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
                bar.update(len(kernels.cells_done) - bar.n)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        kernels.stop()
        pool.shutdown()
