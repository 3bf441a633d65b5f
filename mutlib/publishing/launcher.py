"""How a `Workspace` starts a module: ``python -P launcher.py MODULE [ARGUMENT ...]``."""

import os
import runpy
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path


def _report_to_guard() -> None:
    """Send this process's id to the guard, whose input is our output, and let go of that pipe.

    The guard acts when nobody holds the pipe, so it cannot miss a process that is just starting.
    """
    os.write(sys.stdout.fileno(), f"{os.getpid()}\n".encode())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())


def _import_this_mutlib() -> None:
    """Import the package that holds this file, and none of the files that may lie beside it."""
    spec = PathFinder.find_spec("mutlib", [str(Path(__file__).parents[2])])
    assert spec and spec.loader
    sys.modules["mutlib"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["mutlib"])


if __name__ == "__main__":
    _report_to_guard()
    _import_this_mutlib()
    runpy.run_module(sys.argv.pop(1), run_name="__main__")
