"""`mutlib reproduce` as a user runs it, on a copy of the package whose book is one small page."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from mutlib.publishing.sources import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="needs its signals and forks"),
]

PATIENCE = 300  # seconds, after which a test fails rather than hangs
CLAIMS = """
[answer]
item = "Page 1"
quantity = "six sevens"
published = "42"
verdict = "reproduced"
"""
PAGE = """# %% [markdown]
# # A toy

# %%
import mutlib
{code}
mutlib.claims.check("toy", answer=6 * 7)
"""
BUSY = """
import os, subprocess, sys
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(900)"])
open(os.environ["TOY_MARK"], "w").close()
sum(range(10**15))  # holds the interpreter's lock, so no thread of the kernel can act
"""
BUSY_BUILDER = f"""
def setup(app):
{"".join(f"    {line}{os.linesep}" for line in BUSY.splitlines())}
"""
MODULE = ["-m", "mutlib"]
SCRIPT = ["-P", "-c", "import sys, mutlib.cli; sys.exit(mutlib.cli.main())"]


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    root = tmp_path_factory.mktemp("clone")
    shutil.copytree(ROOT / "mutlib", root / "mutlib")
    for about in root.glob("mutlib/papers/*/about.toml"):
        shutil.rmtree(about.parent)
    write(root / "mutlib/papers/toy/about.toml", 'title = "A toy"\nfigures = 0\n')
    write(root / "mutlib/papers/toy/claims.toml", CLAIMS)
    write(root / "book/index.md", "# A book\n")
    write(root / "busy_builder.py", BUSY_BUILDER)
    chapters = "chapters:\n  - file: notebooks/toy/index\n"
    write(root / "_toc.yml", f"format: jb-book\nroot: book/index\n{chapters}")
    return root


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Run:
    """One run of the command, with a working folder, a home and a long TMPDIR of its own."""

    def __init__(self, clone, folder):
        self.clone, self.mark = clone, folder / "mark"
        self.here, self.home, self.temp = folder / "here", folder / "home", folder / ("t" * 150)
        self.out = self.here / "_build"
        self.here.mkdir()
        self.temp.mkdir()

    def start(self, *options, code="", extension="", entry=MODULE, before=None, **environment):
        write(self.clone / "notebooks/toy/index.py", PAGE.format(code=code))
        settings = 'only_build_toc_files: true\nexecute: {execute_notebooks: "off"}\n'
        write(self.clone / "_config.yml", f"{settings}sphinx: {{extra_extensions: [{extension}]}}")

        def as_from_a_terminal():  # a test runner may have ignored these
            for number in signal.SIGINT, signal.SIGHUP:
                signal.signal(number, signal.SIG_DFL)
            if before:
                before()

        environment |= {"PYTHONPATH": self.clone, "TMPDIR": self.temp, "TOY_MARK": self.mark}
        self.process = subprocess.Popen(
            [sys.executable, *entry, "reproduce", *options],
            cwd=self.here,
            env=os.environ | environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            preexec_fn=as_from_a_terminal,
        )

    def processes(self, named=""):
        """The living processes of this run, which alone have its mark in their environment."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                is_ours = process.environ().get("TOY_MARK") == str(self.mark)
                if is_ours and named in " ".join(process.cmdline()):
                    found.append(process)
        return found

    def wait_for(self, condition):
        wait_until(lambda: condition() or self.process.poll() is not None)
        assert self.process.poll() is None, self.process.stderr.read()

    def end(self):
        """Return the exit code and what was said beside the progress, once nothing is left."""
        said = self.process.communicate(timeout=PATIENCE)[1].splitlines()
        wait_until(lambda: not self.processes())
        assert list(self.temp.iterdir()) == []
        return self.process.returncode, [s for s in said if not re.search(r"\[[\d:]+\]$", s)]


@pytest.fixture
def run(clone, tmp_path):
    run = Run(clone, tmp_path)
    yield run
    for process in run.processes():  # those of a test that failed
        process.kill()


ENDINGS = {
    "SIGINT": (130, ["mutlib: interrupted"]),
    "SIGTERM": (143, ["mutlib: stopped by SIGTERM"]),
    "SIGHUP": (129, ["mutlib: stopped by SIGHUP"]),
    "SIGKILL": (-9, []),
}


@pytest.mark.parametrize(
    ("name", "stage"),
    [(name, stage) for name in ENDINGS for stage in ("loading", "cell", "site")],
)
def test_a_signal_leaves_no_process_and_no_file(run, name, stage):
    if stage == "site":
        run.start("--book", extension="busy_builder")
    else:
        run.start(code=BUSY)
    run.wait_for((lambda: run.processes("fork_server")) if stage == "loading" else run.mark.exists)
    # A terminal signals the whole job, and `kill` one process.
    send = os.killpg if name in ("SIGINT", "SIGHUP") else os.kill
    send(run.process.pid, signal.Signals[name])
    assert run.end() == ENDINGS[name]
    assert list(run.here.iterdir()) == []


def test_killing_the_whole_job_leaves_nothing_and_nohup_is_respected(run):
    run.start(code=BUSY, before=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    run.wait_for(lambda: run.processes("fork_server"))
    os.killpg(run.process.pid, signal.SIGHUP)
    run.wait_for(run.mark.exists)
    os.killpg(run.process.pid, signal.SIGKILL)
    assert run.end() == ENDINGS["SIGKILL"]


@pytest.mark.parametrize(
    ("module", "who"), [("fork_server", "starts the kernels"), ("site_process", "builder")]
)
def test_a_killed_worker_is_named_in_one_line(run, module, who):
    run.start("--book", code=BUSY * (module == "fork_server"), extension="busy_builder")
    run.wait_for(run.mark.exists)
    (worker,) = (p for p in run.processes(module) if p.ppid() == run.process.pid)
    worker.kill()
    code, (line,) = run.end()
    assert code == 1 and f"{who} was killed by SIGKILL" in line


@pytest.mark.parametrize(("entry", "options"), [(MODULE, []), (SCRIPT, ["--book"])])
def test_none_of_the_users_files_is_run_or_read(run, entry, options):
    trap = f"open({str(run.mark)!r}, 'a').write(__file__)\n"
    modules = "code", "numbers", "token", "inspect", "conf", "sitecustomize", "lazy_loader", "numpy"
    for folder in run.here, run.out, run.out / "figures":
        for name in (*modules, "ipython_config"):
            write(folder / f"{name}.py", trap)
        write(folder / "docutils.conf", "no such format")
    for name in "startup/mine.py", "ipython_config.py", "ipython_kernel_config.py":
        write(run.home / "ipython/profile_default" / name, trap)
    for folder in run.here, run.home:
        write(folder / "matplotlibrc", "lines.markersize: 99\nno such: setting\n")
    write(mine := run.clone / "notebooks/toy/index-Copy1.py", f"# %%\n{trap}")
    run.start(
        *options,
        entry=entry,
        code="import matplotlib\nassert matplotlib.rcParams['lines.markersize'] == 6",
        IPYTHONDIR=run.home / "ipython",
        MATPLOTLIBRC=run.home,
        PYTHONSTARTUP=run.here / "code.py",
    )
    try:
        assert run.end() == (0, [f"Not run, as _toc.yml does not list it: {mine}"])
    finally:
        mine.unlink()
    assert not run.mark.exists(), run.mark.read_text()
    assert "six sevens" in (run.out / "ledger.csv").read_text(encoding="utf-8")
    assert (run.out / "html/notebooks/toy/index.html").exists() == bool(options)


def test_a_write_that_fails_in_the_site_builder_is_one_line(run):
    import resource

    run.start("--book", before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)))
    code, (line,) = run.end()
    assert code == 1 and "File too large" in line
    assert list(run.here.iterdir()) == []


def test_a_users_own_module_still_imports_from_its_folder(tmp_path):
    write(tmp_path / "study/__init__.py", "import mutlib")
    write(tmp_path / "study/__main__.py", "import beside")
    write(tmp_path / "beside.py", "print('found')")
    said = subprocess.check_output([sys.executable, "-m", "study", "mutlib"], cwd=tmp_path)
    assert said == b"found\n"
