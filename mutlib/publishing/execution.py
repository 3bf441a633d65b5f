"""Running notebooks in parallel, each in a fresh kernel of this Python."""

from collections.abc import Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path

from nbformat import NotebookNode

from mutlib.claims.comparison import NOT_CHECKED
from mutlib.claims.ledger import notes
from mutlib.errors import BuildError
from mutlib.limits import available_cores
from mutlib.progress import meter
from mutlib.publishing.kernels import Kernels
from mutlib.publishing.sources import read_script
from mutlib.publishing.workspace import workspace

_TICK_SECONDS = 0.2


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
    with workspace() as place, ExitStack() as at_the_end:
        kernels = Kernels(place, environment or {})
        # A kernel idles as it starts and stops; one more than the cores fills those gaps.
        pool = at_the_end.enter_context(ThreadPoolExecutor(jobs or available_cores() + 1))
        # In reverse: no further page starts, the kernels are killed, and so the threads end.
        at_the_end.callback(kernels.stop)
        at_the_end.callback(pool.shutdown, wait=False, cancel_futures=True)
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
