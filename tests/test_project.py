"""Files that repeat a fact stay in step."""

import re
import subprocess
import sys
import tomllib

import yaml

import mutlib
from mutlib.build.sources import ROOT, scripts


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(text("pyproject.toml"))["project"]


def test_the_conda_environment_installs_this_project():
    python, _, pip = yaml.safe_load(text("environment.yml"))["dependencies"]
    assert python == "python" + PROJECT["requires-python"]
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
    models = {f"models.{name}" for name in mutlib.models.__all__}
    assert listed == set(mutlib.__all__) - {"models"} | models


def test_the_readmes_example_runs():
    (code,) = re.findall(r"```python\n(.*?)```", text("README.md"), re.DOTALL)
    names = {}
    exec(code, names)
    assert names["outcome"] == "mutualism"


def test_pytest_collects_every_file_that_holds_tests():
    """It passes over some folders in silence, such as any that is named "build"."""
    command = [sys.executable, "-m", "pytest", "--collect-only", "-qq"]
    listing = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    collected = {line.partition(":")[0] for line in listing.splitlines()}
    expected = {
        path.relative_to(ROOT).as_posix()
        for path in (*ROOT.glob("tests/**/*.py"), *ROOT.glob("mutlib/**/*.py"))
        if re.search(r"^ *(def test_|>>> )", text(path), re.MULTILINE)
    } | {f"notebooks/{name}.ipynb" for name in scripts()}
    assert expected - collected == set()
