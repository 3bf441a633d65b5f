"""Files that repeat a fact stay in step."""

import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.markers import Marker
from packaging.specifiers import SpecifierSet

import mutlib
from mutlib.publishing.sources import ROOT, named_figures, read_notebook, scripts


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(text("pyproject.toml"))["project"]
LOCK = tomllib.loads(text("uv.lock"))["package"]
SYSTEMS = {
    "Linux": ("linux", "x86_64", "manylinux.*x86_64"),
    "Windows": ("win32", "AMD64", "win_amd64"),
    "Mac": ("darwin", "arm64", "macosx.*(arm64|universal2)"),
    "Intel Mac": ("darwin", "x86_64", "macosx.*(x86_64|universal2)"),
}


def supported_pythons():
    allowed = SpecifierSet(PROJECT["requires-python"])
    return list(allowed.filter(f"3.{minor}" for minor in range(100)))


def test_every_supported_python_is_tested_and_named():
    versions = supported_pythons()
    workflow = yaml.safe_load(text(".github/workflows/test.yml"))
    assert workflow["jobs"]["test"]["strategy"]["matrix"]["python"] == versions
    for name in ("README.md", "Makefile", "book/guide/getting_started.md"):
        assert f"Python {versions[0]} to {versions[-1]}" in text(name)


@pytest.mark.parametrize("python", supported_pythons())
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_lock_needs_no_compiler(system, python):
    if system == "Intel Mac" and python not in ("3.11", "3.12", "3.13"):
        pytest.skip("numba has no wheels")
    platform, machine, wheel = SYSTEMS[system]
    environment = {
        "sys_platform": platform,
        "platform_machine": machine,
        "os_name": "nt" if platform == "win32" else "posix",
        "python_full_version": f"{python}.9",
    }

    def applies(marker):
        return not marker or Marker(marker).evaluate(environment)

    project = next(package for package in LOCK if package["name"] == "mutlib")
    waiting, seen = [*project["dependencies"], *project["dev-dependencies"]["dev"]], set()
    waiting += [need for extra in project["optional-dependencies"].values() for need in extra]
    fitting = rf"-none-any|-(cp3\d+-abi3|py[\d.py]+-none|cp{python.replace('.', '')}-cp\d+)-{wheel}"
    for need in waiting:
        if need["name"] in seen or not applies(need.get("marker")):
            continue
        seen.add(need["name"])
        (package,) = (
            p
            for p in LOCK
            if p["name"] == need["name"] and need.get("version") in (None, p["version"])
        )
        assert any(re.search(fitting, file["url"]) for file in package["wheels"]), need
        waiting += package.get("dependencies", [])
    assert {"numba", "rebop"} <= seen


def test_the_conda_environment_installs_this_project():
    python, _, pip = yaml.safe_load(text("environment.yml"))["dependencies"]
    assert re.fullmatch(r"python=(3\.\d+)", python)[1] in supported_pythons()
    (requirement,) = pip["pip"]
    extras = re.fullmatch(r"--editable \.\[(.*)\]", requirement)[1].split(",")
    assert {"book", "lab"} <= set(extras) <= set(PROJECT["optional-dependencies"])


def test_there_is_one_version():
    assert (
        mutlib.__version__ == PROJECT["version"] == yaml.safe_load(text("CITATION.cff"))["version"]
    )
    assert f"mutlib-{mutlib.__version__}-py3-none-any.whl" in text("README.md")


def test_the_api_reference_has_every_public_name():
    listed = set(re.findall(r":: mutlib\.([\w.]+)", text("book/guide/api.md")))
    others = {"papers.KEY", "widgets.explorer.Explorer.save"}
    assert listed == set(mutlib.__all__) - {"models", "papers"} | others


def test_the_readmes_example_runs():
    (code,) = re.findall(r"```python\n(.*?)```", text("README.md"), re.DOTALL)
    names = {}
    exec(code, names)
    assert names["outcome"] == "mutualism"


def test_the_readmes_picture_is_the_books():
    (name,) = re.findall(r"\(book/images/(\w+)\.png\)", text("README.md"))
    stored = dict(named_figures(read_notebook(ROOT / "notebooks/guild/index.ipynb")))
    assert (ROOT / f"book/images/{name}.png").read_bytes() == stored[name], "run `make refresh`"


def test_pytest_collects_every_file_that_holds_tests(request):
    """It passes over some folders in silence, such as any that is named "build"."""
    expected = {
        path.relative_to(ROOT).as_posix()
        for path in (*ROOT.glob("tests/**/*.py"), *ROOT.glob("mutlib/**/*.py"))
        if re.search(r"^ *(def test_|>>> )", text(path), re.MULTILINE)
    } | {f"notebooks/{name}.ipynb" for name in scripts()}
    collected = request.session.files_with_tests
    if not expected <= collected:  # this run may have been given only some of the files
        command = [sys.executable, "-m", "pytest", "--collect-only", "-qq"]
        run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
        collected = {line.partition(":")[0] for line in run.stdout.splitlines()}
    assert expected - collected == set()
