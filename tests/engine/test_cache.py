"""Each test works on a copy of the package, with a function that is quicker to compile."""

import importlib
import os
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from numba.extending import is_jitted

import mutlib
from mutlib import engine
from mutlib.engine import cache, lanes
from mutlib.limits import LARGEST_DENSITY

PROBE = """
from mutlib.engine.lanes import LANES, call, compiled, pointer
from mutlib.limits import LARGEST_DENSITY

@compiled
def constants(address, x):
    call(address, pointer(x, 0), pointer(x, 0), pointer(x, 0), 1)
    return LANES, LARGEST_DENSITY, x[0]
"""
SCRIPT = """
import sys, numpy
from mutlib.engine import generated, probe
code = generated._TEMPLATE.format(stamp="", body="        x[0] = exp(x[0])")
print(*probe.constants(generated.address(code), numpy.zeros(1)))
(model,) = (module for name, module in sys.modules.items() if name.startswith("mutlib_model_"))
print(len(probe.constants.stats.cache_hits) + model.function.cache_hits)
"""
VALUES = [lanes.LANES, LARGEST_DENSITY, 1]


@pytest.fixture
def package(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(Path(mutlib.__file__).parent, tmp_path / "mutlib", ignore=ignored)
    (copy / "engine" / "probe.py").write_text(PROBE)
    return copy


def run(package, **settings):
    """Return the compiled values, and how many of the two functions came from the cache."""
    environment = {k: v for k, v in os.environ.items() if "CACHE" not in k} | settings
    environment["HOME"] = str(package.parent / "home")
    command = [sys.executable, "-c", SCRIPT]
    result = subprocess.run(command, cwd=package.parent, env=environment, capture_output=True)
    assert (result.returncode, result.stderr.decode()) == (0, "")
    *values, hits = map(float, result.stdout.split())
    return values, hits


@pytest.mark.slow
def test_a_change_to_any_source_that_is_compiled_in_takes_effect(package):
    assert run(package) == (VALUES, 0)
    with (package / "limits.py").open("a") as file:
        file.write("LARGEST_DENSITY = 7.0\n")
    assert run(package) == ([lanes.LANES, 7, 1], 0)
    with (package / "engine" / "lanes.py").open("a") as file:
        file.write("LANES = 8\nexp = compiled(lambda value: 5.0)\n")
    assert run(package) == ([8, 7, 5], 0)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the cache is not under HOME")
def test_code_for_one_processor_is_not_handed_to_another(package):
    assert run(package) == (VALUES, 0)
    first = {path: path.read_bytes() for path in package.parent.rglob("*.nbc")}
    # A machine that starts at the same moment sees no index yet.
    for path in package.parent.rglob("*.nbi"):
        path.unlink()
    assert run(package, NUMBA_CPU_NAME="generic") == (VALUES, 0)
    assert first and all(path.read_bytes() == code for path, code in first.items())
    assert run(package) == (VALUES, 0)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the cache is not under HOME")
def test_damaged_files_are_compiled_afresh_and_mended(package):
    run(package)
    for pattern, size in ("*.nbi", 0), ("*.nbc", 100):
        files = list(package.parent.rglob(pattern))
        assert len(files) >= 2
        for path in files:
            os.truncate(path, size)
        assert run(package) == (VALUES, 0)
    assert run(package) == (VALUES, 2)


def test_the_engine_runs_with_nowhere_to_write(package):
    for folder in (package.parent / "home", package / "engine" / "__pycache__"):
        folder.touch()  # a file in the way stops even root, whom permissions do not
    assert run(package) == (VALUES, 0)


def test_all_of_the_engine_uses_this_cache():
    names = [module.name for module in pkgutil.iter_modules(engine.__path__, "mutlib.engine.")]
    values = [value for name in names for value in vars(importlib.import_module(name)).values()]
    assert {type(value._cache) for value in values if is_jitted(value)} == {cache._Cache}
