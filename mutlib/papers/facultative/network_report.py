"""The steps of ``mutlib network``, and what it prints."""

import math
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from mutlib import validation
from mutlib.errors import InputError
from mutlib.files import write_whole
from mutlib.networks.network import Network
from mutlib.networks.options import Options
from mutlib.networks.reading import read_network
from mutlib.networks.saving import check_targets
from mutlib.papers.facultative.model import WolinLawlor
from mutlib.papers.facultative.network_exports import densities_csv, picture
from mutlib.tables import printable
from mutlib.validation import Array

READER_OPTIONS = tuple(field.name for field in fields(Options))
_PLOT_FORMATS = (".png", ".pdf", ".svg")
_NO_LETTERS = "Note: the plot's font lacks some letters of the names, and shows boxes for them."
_KEYWORD = re.compile(rf'`({"|".join(READER_OPTIONS)})(?:=(True|False|\(?"[^`]*"\)?))?`')


def report(
    path: Path,
    reading: Mapping[str, Any],
    *,
    weighted: bool = False,
    strength: float | None = None,
    plot: Path | None = None,
    table: Path | None = None,
    force: bool = False,
) -> None:
    """Print what a network file holds and its critical strength, and write the files asked for.

    `reading` holds options for `read_network`. Messages name options as the command does.
    """
    path = Path(os.path.expanduser(path))  # noqa: PTH111 (as the reader does, but never raising)
    targets = {name: file for name, file in [("--plot", plot), ("--csv", table)] if file}
    try:
        if strength is not None:
            validation.number("--strength", strength, "non-negative")
        if plot and plot.suffix.lower() not in _PLOT_FORMATS:
            raise InputError(f"--plot {plot} must end in one of {', '.join(_PLOT_FORMATS)}")
        check_targets(targets, path, force=force)
        network = _read(path, reading)
        critical = network.critical_strength(weighted=weighted)
        _describe(network, reading)
        _judge(critical, weighted)
        if strength is None and not targets:
            return
        if strength is None and math.isinf(critical):
            strength = 0.0
        elif strength is None:
            strength = critical / 2
            _say("No --strength was given, so half the critical strength is used.")
        densities = _solve(network, strength, critical, weighted)
        contents = {}
        if table:
            if densities is None:
                raise InputError(
                    "there is no equilibrium for --csv, so nothing was written; "
                    f"choose a --strength below {critical:.6g}"
                )
            contents[table] = densities_csv(network, densities)
        if plot:
            contents[plot], lacks_letters = picture(
                network, densities, strength, weighted, plot.suffix[1:]
            )
            if lacks_letters:
                _say(_NO_LETTERS)
        check_targets(targets, path, force=force)  # one may have appeared in the meantime
        write_whole(contents)
        _say(*(f"Wrote {file}" for file in contents))
    except InputError as error:
        raise InputError(printable(str(error))) from None


def as_options(message: str) -> str:
    """Return a message of the reader with its keywords written as command-line options.

    Examples
    --------
    >>> as_options("Choose one with `sheet`.")
    'Choose one with --sheet.'
    >>> as_options('Give `missing="zero"` or `names=False`.')
    'Give --missing zero or --no-names.'
    >>> as_options('Give `ignore=("seen", "row 3")`.')
    'Give --ignore seen --ignore "row 3".'
    """
    return _KEYWORD.sub(lambda match: _as_flags(match[1], match[2] or ""), message)


def _as_flags(option: str, value: str) -> str:
    if value == "False":
        return f"--no-{option}"
    texts = [text if text.isalnum() else f'"{text}"' for text in re.findall(r'"([^"]*)"', value)]
    return " ".join(f"--{option} {text}" for text in texts) or f"--{option}"


def _read(path: Path, reading: Mapping[str, Any]) -> Network:
    try:
        return read_network(path, **reading)
    except InputError as error:
        raise InputError(as_options(str(error))) from None


def _say(*lines: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        print(printable(line).encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _describe(network: Network, reading: Mapping[str, Any]) -> None:
    _say(*repr(Network(network.plants, network.pollinators, network.weights)).splitlines(), "")
    _say(*(f"Note: {as_options(note)}" for note in network.notes))
    if not reading.get("plant") and not reading.get("pollinator"):
        other = "plants" if reading.get("rows") == "pollinators" else "pollinators"
        _say(f"If the plants and pollinators above are swapped, use --rows {other}.")
    _say("")


def _judge(critical: float, weighted: bool) -> None:
    links = "weighted links" if weighted else "0/1 links"
    _say(f"Critical strength: {critical:.6g} (Wolin-Lawlor, {links}, r = A = K = p = 1)")
    if math.isfinite(critical):
        _say("Below it the community settles; from there on it grows without bound.")
    else:
        _say("There are no links, so the community settles at any strength.")


def _solve(network: Network, strength: float, critical: float, weighted: bool) -> Array | None:
    if strength >= critical:
        _say(f"At strength {strength:.6g} it grows without bound: there is no equilibrium.")
        return None
    densities = WolinLawlor.from_network(network, strength, weighted=weighted).coexistence()
    if densities is None:
        _say(f"Strength {strength:.6g} is within rounding error of the critical one.")
    else:
        densest = network.species[densities.astype(np.float32).argmax()]  # the first of a tie
        _say(
            f"At strength {strength:.6g} it settles at densities from {densities.min():.4g} "
            f"to {densities.max():.4g} ({densest})."
        )
    return densities
