"""Checks the options of an explorer, fills in the rest, and writes them down for the browser."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from mutlib import validation
from mutlib.analysis.attractors.parameter_plane import ParameterPlane
from mutlib.analysis.orbits.simulation import Orbit, simulate_until_failure
from mutlib.errors import InputError, UndefinedError
from mutlib.model import Model, require_model
from mutlib.model.meanings import meanings
from mutlib.names import as_written, known, respelled
from mutlib.widgets.controls import require_positive_start

_MOST_DEFAULT_SLIDERS = 12


@dataclass(frozen=True)
class Preset:
    """What a button of an explorer switches to. Options left as None are those of the explorer."""

    model: Model
    start: Any = None
    bounds: Any = None
    t_end: float | None = None
    log: bool | None = None


def orbit_so_far(model: Model, start: Any, t_end: float) -> Orbit:
    """Return an orbit for a picture: as much of it as can be followed."""
    orbit = simulate_until_failure(model, start, t_end, tol=1e-8, share=0.99, max_steps=30_000)
    if len(orbit.t) == 1:
        raise InputError(f"no orbit can be followed from start = {list(start)}; choose another")
    return orbit


def completed(preset: Preset | Model, opening: Preset | None = None) -> Preset:
    """Return a preset with every option checked, and taken from `opening` or chosen if missing."""
    preset = preset if isinstance(preset, Preset) else Preset(preset)
    model = preset.model
    require_model(model)
    if opening:
        if model.structure() != opening.model.structure():
            raise InputError(f"a preset must differ from the model in values alone; got {model!r}")
        given = {name: value for name, value in vars(preset).items() if value is not None}
        preset = replace(opening, **given)
    t_end = validation.number("t_end", 100 if preset.t_end is None else preset.t_end)
    start = None if preset.start is None else model.state(preset.start, "start")
    if preset.bounds is None:
        bounds = _default_bounds(model, start, t_end)
    else:
        bounds = validation.box("bounds", preset.bounds, model.n, "non-negative")
    if start is None:
        inside = bounds[:, 0] + np.ptp(bounds, axis=1) * np.linspace(0.15, 0.3, model.n)
        start = np.array([float(f"{density:.3g}") for density in inside])
    return Preset(model, start, bounds, t_end, bool(preset.log))


def _default_bounds(model: Model, start: Any, t_end: float) -> Any:
    from mutlib.analysis.planes.manifolds import default_bounds

    high = 0.75 * default_bounds(model)[:, 1] if model.n <= 3 else np.ones(model.n)
    if start is not None:
        reach = orbit_so_far(model, start, t_end).x.max(axis=0)
        high = np.maximum(high, 1.1 * np.minimum(reach, 10 * np.maximum(high, start)))
    return np.array([(0, float(f"{density:.2g}")) for density in high])


def slider_list(
    model: Model, sliders: Mapping[str, Any] | None, link: Mapping[str, Sequence[str]]
) -> list[dict[str, Any]]:
    """Return each slider's name, range and scale, and the parameters that it sets."""
    values = model.active_parameters()
    link = {
        name: [known("parameter for a slider:", parameter, values) for parameter in names]
        for name, names in respelled(link, values).items()
    }
    if sliders is None:
        linked = {name for names in link.values() for name in names}
        names = [*link, *(name for name in values if name not in linked)]
        sliders = dict.fromkeys(names[:_MOST_DEFAULT_SLIDERS])
    if not isinstance(sliders, Mapping):
        raise InputError(f"sliders must be like {{'name': (low, high)}}; got {sliders!r}")
    sliders = respelled(sliders, {*link, *values})
    for name in set(link) - set(sliders):
        raise validation.unknown("slider in link:", name, sliders)
    result = []
    for name, span in sliders.items():
        sets = link.get(name) or [known("parameter for a slider:", name, values)]
        value = values[sets[0]]
        if span is None:
            span = sorted([value / 10, value * 2]) if value else (0, 1)
        log = isinstance(span, tuple | list) and list(span[2:]) == ["log"]
        if log:
            require_positive_start(name, span[0])
        ends = span[:2] if log else span
        low, high = validation.box(
            f"the slider for {name}", [ends], 1, "positive" if log else "any"
        )[0]
        if not low <= value <= high:
            raise InputError(f"the slider for {name}, {span}, must hold its value, {value:g}")
        for end in (low, high):  # the model says so if it does not allow an end
            with suppress(UndefinedError):
                model.replace(**dict.fromkeys(sets, end))
        result.append(
            {"name": name, "sets": sets, "low": float(low), "high": float(high), "log": log}
        )
    return result


def words(model: Model, sliders: list[dict[str, Any]], given: Mapping[str, str]) -> dict[str, str]:
    """Return the words beside the symbols of the species and sliders that have any."""
    if not isinstance(given, Mapping):
        raise InputError(f"meanings must be like {{'name': 'a few words'}}; got {given!r}")
    names = [*model.species, *(slider["name"] for slider in sliders)]
    found = meanings(model)
    for slider in sliders:
        if slider["sets"] != [slider["name"]]:
            found[slider["name"]] = f"sets {' and '.join(slider['sets'])}"
    for name, text in given.items():
        found[known("species or slider in meanings:", name, names)] = str(text)
    return {name: found[name] for name in names if name in found}


def mark_lists(marks: Mapping[str, Mapping[str, float]], names: list[str]) -> list[list[Any]]:
    """Return the [name, value] of each slider's thresholds, in order; None and inf are left out."""
    marks = respelled(marks, names)
    for name in set(marks) - set(names):
        raise validation.unknown("slider in marks:", name, names)
    return [
        sorted(
            (
                [str(text), validation.number(f"the mark {text}", value, "any")]
                for text, value in marks.get(name, {}).items()
                if value is not None and value != np.inf
            ),
            key=lambda mark: mark[1],
        )
        for name in names
    ]


def diagram_data(plane: ParameterPlane, model: Model) -> dict[str, Any]:
    """Return a parameter plane as plain data, with its regions packed as runs."""
    if not isinstance(plane, ParameterPlane):
        raise InputError(f"diagram must be a ParameterPlane; got {type(plane).__name__}")
    for name, values in plane.axes.items():
        known("parameter in diagram:", name, model.active_parameters())
        model.replace(**{name: values[-1]})
    if plane.model is not None:
        _require_same_model(plane, plane.model, model)

    def pair(point: Any) -> list[float] | None:
        return [float(f"{v:.5g}") for v in point] if np.isfinite(point).all() else None

    runs = groupby(plane.numbers.ravel().tolist())
    return {
        "axes": [as_written(name, model.parameters) for name in plane.axes],
        "ranges": [values[[0, -1]].tolist() for values in plane.axes.values()],
        "log": plane.log,
        "shape": list(plane.regions.shape),
        "runs": " ".join(f"{region}:{len(list(cells))}" for region, cells in runs),
        "names": list(plane.colours),
        "colours": [to_hex(colour) for colour in plane.colours.values()],
        "curves": [[name, [pair(p) for p in curve]] for name, curve in plane.curves.items()],
        "points": [[name, pair(point)] for name, point in plane.points.items()],
    }


def _require_same_model(plane: ParameterPlane, mapped: Model, shown: Model) -> None:
    """Raise `InputError` unless two models differ only along the axes of a map."""
    if mapped.equations().growth != shown.equations().growth:
        difference = "other equations"
    else:
        then, now = mapped.active_parameters(), shown.active_parameters()
        axes = {as_written(name, now) for name in plane.axes}
        changed = [name for name in now if name not in axes and then[name] != now[name]]
        difference = ", ".join(f"{name} = {then[name]:g}, not {now[name]:g}" for name in changed)
    if difference:
        raise InputError(
            f"the diagram was computed for {difference}. Compute it again for this model; "
            "for presets, give a function from a model to its diagram"
        )
