"""All that a release offered still stands. Run as a script there, this prints its record."""

import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

from mutlib.claims import PAPERS, published

RECORD = Path(__file__).with_name("released.json")


def arguments(thing):
    """Return a call's arguments as [name, kind, default]; None if it is no call."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return None
    try:
        listed = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    plain = (bool, int, float, str, tuple, type(None))

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, plain) else "optional"

    return [[p.name, p.kind.name, default(p.default)] for p in listed]


def flags():
    from mutlib.cli import _parser

    commands = _parser()._subparsers._group_actions[0].choices
    return {
        name: [flag for action in command._actions for flag in action.option_strings]
        for name, command in commands.items()
    }


def record():
    """Return the names in the API reference, and those that notebooks and guide could import."""
    shared = importlib.import_module("mutlib.theorems")
    modules = {
        "mutlib.analysis.fate": ["fates"],
        "mutlib.analysis.outcomes": ["OUTCOMES"],
        "mutlib.cli": ["main"],
        "mutlib.model": ["Model"],
        "mutlib.parameters": ["scalar", "per_species", "per_link"],
        "mutlib.site": ["setup"],
        "mutlib.symbolic": ["fraction"],
    }
    for name in "mutlib", "mutlib.models", "mutlib.plots", "mutlib.claims":
        modules[name] = importlib.import_module(name).__all__
    for found in pkgutil.iter_modules(shared.__path__, "mutlib.theorems."):
        modules[found.name] = [
            name
            for name, thing in vars(importlib.import_module(found.name)).items()
            if name[0] != "_" and (name.isupper() or getattr(thing, "__module__", "") == found.name)
        ]
    names = {}
    for module, offered in modules.items():
        for name in offered:
            thing = getattr(importlib.import_module(module), name)
            names[f"{module}:{name}"] = arguments(thing)
            for member in dir(thing) if inspect.isclass(thing) else ():
                if member[0] != "_" and not issubclass(thing, Exception):
                    names[f"{module}:{name}.{member}"] = arguments(getattr(thing, member))
    claims = {
        f"{paper}/{claim.notebook}#{claim.key}": claim.verdict
        for paper in PAPERS
        for claim in published(paper).values()
    }
    return {"flags": flags(), "names": names, "claims": claims}


def still_accepts(now, then):
    """Whether every call that was right then is right now, with the same defaults."""
    by_place = [argument for argument in then if "POSITIONAL" in argument[1]]
    added = [argument for argument in now if argument not in then]
    return (
        now[: len(by_place)] == by_place
        and all(argument in now for argument in then)
        and all(default != "required" or "VAR" in kind for _, kind, default in added)
    )


def test_every_released_name_takes_its_released_arguments():
    changed = []
    for path, then in json.loads(RECORD.read_text(encoding="utf-8"))["names"].items():
        now = arguments(pkgutil.resolve_name(path))
        if then is not None and not still_accepts(now, then):
            changed.append(path)
    assert changed == []


def test_every_released_claim_keeps_its_page_and_accepts_its_released_verdict():
    then = json.loads(RECORD.read_text(encoding="utf-8"))["claims"]
    now = {
        f"{paper}/{claim.notebook}#{claim.key}": claim.released or claim.verdict
        for paper in PAPERS
        for claim in published(paper).values()
    }
    assert {key: now.get(key) for key in then} == then


def test_a_changed_call_is_noticed():
    then = arguments(lambda a, b=1: None)
    assert still_accepts(arguments(lambda a, b=1, *, c=2: None), then)
    for now in (
        lambda a: None,
        lambda a, b=2: None,
        lambda b=1, *, a: None,
        lambda a, b=1, *, c: None,
    ):
        assert not still_accepts(arguments(now), then)


def test_every_released_flag_stands():
    for command, then in json.loads(RECORD.read_text(encoding="utf-8"))["flags"].items():
        assert set(then) <= set(flags()[command])


@pytest.mark.parametrize("module", ["mutlib.build.pdf", "mutlib.build.refresh"])
def test_a_released_module_still_runs_as_a_command(module):
    run = subprocess.run([sys.executable, "-m", module, "--help"], capture_output=True, text=True)
    assert (run.returncode, run.stdout[:6]) == (0, "usage:")


def test_an_old_path_gives_the_very_same_things():
    from mutlib.theorems import guild

    from mutlib import models
    from mutlib.papers.guild import PollinatorGuild, draws

    assert (guild, models.PollinatorGuild) == (draws, PollinatorGuild)


def test_the_book_uses_no_old_path():
    from mutlib.moved import MOVED
    from mutlib.publishing.sources import ROOT

    old = re.compile(rf"mutlib\.({'|'.join(MOVED)})\b|from mutlib import .*\bmodels\b")
    pages = [ROOT / "README.md", *ROOT.glob("book/**/*.md"), *ROOT.glob("notebooks/*/*.py")]
    assert [page.name for page in pages if old.search(page.read_text(encoding="utf-8"))] == []


if __name__ == "__main__":
    parts = {
        part: ",\n".join(
            f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()
        )
        for part, entries in record().items()
    }
    print("{" + ",\n".join(f'"{part}": {{\n{lines}\n}}' for part, lines in parts.items()) + "}")
