"""Kernels, forked or not, on small made-up pages."""

import os
import socket
import sys

import nbclient
import psutil
import pytest
from jupyter_client.connect import LocalPortCache

from mutlib.errors import BuildError
from mutlib.publishing import failures, forking, kernels, sources
from mutlib.publishing.execution import execute

pytestmark = pytest.mark.slow

CELLS = [
    "import matplotlib.pyplot as plt\nplt.plot([0, 1]);",
    "plt.plot([1, 0])\nplt.show()\nprint(plt.get_backend(), plt.isinteractive())",
    "figure, ax = plt.subplots()\nplt.close()\nfigure",
    "import sympy\nsympy.sqrt(8)",
    "import logging\nlogging.warning('logged')",
    "import warnings\nwarnings.warn_explicit('warned', UserWarning, 'page', 1)",
    "from pathlib import Path\nPath('mine.py').write_text('x = 5')\nimport mine\nmine.x",
    "import pickle\nclass Own: pass\ntype(pickle.loads(pickle.dumps(Own())))",
]


@pytest.fixture(params=["forked", "plain"])
def run(request, tmp_path, monkeypatch):
    """Execute a page with these cells, and see that no process remains."""
    if request.param == "plain":
        monkeypatch.setattr(forking, "AVAILABLE", False)

    def run(*cells):
        script = tmp_path / "page.py"
        script.write_text("".join(f"# %%\n{cell}\n\n" for cell in cells), encoding="utf-8")
        return dict(execute({"toy/page": script}))["toy/page"]

    before = set(psutil.Process().children(recursive=True))
    yield run
    assert set(psutil.Process().children(recursive=True)) <= before


def test_a_page_gives_the_outputs_that_it_gives_in_jupyter(run, tmp_path):
    ours = run(*CELLS)
    theirs = sources.read_script(tmp_path / "page.py")
    plain = {"IPYTHONDIR": str(tmp_path), "MATPLOTLIBRC": os.devnull, "MPLBACKEND": ""}
    nbclient.NotebookClient(theirs, coalesce_streams=True).execute(
        cwd=tmp_path, env=os.environ | plain
    )
    assert [cell.outputs for cell in ours.cells] == [cell.outputs for cell in theirs.cells]
    assert all("image/png" in cell.outputs[0].data for cell in ours.cells[:3])


@pytest.mark.skipif(sys.platform == "win32", reason="has no SIGKILL")
@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import os; os.kill(os.getpid(), 9)", "killed by SIGKILL, as when memory runs out"),
        ("import os; os._exit(3)", "its kernel ended with exit code 3"),
        ("raise OSError(28, __import__('os').strerror(28))", "No space left on device"),
        ("bytearray(2**60)", "MemoryError"),
    ],
)
def test_a_failure_of_the_system_is_one_line(run, code, cause, capfd):
    with pytest.raises(BuildError, match=rf"\Anotebooks/toy/page.ipynb failed.*{cause}.*\Z"):
        run(code)
    assert "Traceback" not in capfd.readouterr().err


def test_a_kernel_that_dies_at_its_start_is_one_line(run, monkeypatch, capfd):
    start = nbclient.NotebookClient.async_start_new_kernel

    async def start_wrongly(client, **options):
        client.extra_arguments = ["--IPKernelApp.outstream_class=no_such.Stream"]
        await start(client, **options)

    monkeypatch.setattr(kernels.NotebookClient, "async_start_new_kernel", start_wrongly)
    with pytest.raises(BuildError, match=r"\A.*exit code 1: .*No module named 'no_such'\Z"):
        run("1")
    assert "Traceback" not in capfd.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a kernel needs TCP ports")
def test_a_kernel_starts_though_the_port_that_jupyter_would_choose_is_taken(run, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr(LocalPortCache, "find_available_port", lambda *_: port)
        assert run("6 * 7").cells[0].outputs[0].data["text/plain"] == "42"


def test_a_death_on_a_full_disk_is_explained_though_nothing_was_logged(tmp_path, monkeypatch):
    usage = failures.shutil.disk_usage(tmp_path)._replace(free=0)
    monkeypatch.setattr(failures.shutil, "disk_usage", lambda _: usage)
    assert f"No space left on device for {tmp_path}" in failures.cause_of_death(1, tmp_path / "log")
