"""A model with sliders that computes in the browser, so that it needs no kernel."""

import base64
import keyword
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import anywidget
import matplotlib
import traitlets
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from mutlib.analysis.attractors.parameter_plane import ParameterPlane
from mutlib.errors import InputError
from mutlib.files import as_path, check_target, write_whole
from mutlib.model import Model
from mutlib.names import ByName, respelled, spelled_out
from mutlib.plots.export import picture
from mutlib.plots.fingerprint import fingerprint
from mutlib.plots.style import STYLE, species_colour
from mutlib.widgets import bundle, configuration
from mutlib.widgets.configuration import Preset
from mutlib.widgets.display import display_with_still
from mutlib.widgets.still import draw_still
from mutlib.widgets.translation import inflow_code, javascript, python_pieces

Marks = Mapping[str, Mapping[str, float]]


class Explorer(anywidget.AnyWidget):
    """The widget that `explore` returns.

    Each parameter, and each linked slider, is a trait of the same name, which can be read, set,
    observed and linked. If a widget already has that name, such as ``layout``, use `values`.

    Attributes
    ----------
    values : dict
        All parameters, by name.
    start : list of float
        The start of the orbit.
    """

    _esm = bundle.jupyter_module()
    _css = bundle.style_sheet()
    _config = traitlets.Dict().tag(sync=True)
    values = traitlets.Dict().tag(sync=True)
    start = traitlets.Any().tag(sync=True)

    def __init__(
        self, config: dict[str, Any], opening: Preset, diagram: Callable[[Model], Any]
    ) -> None:
        self._opening, self._diagram = opening, diagram
        # What each trait sets: itself or, for a linked slider, several parameters.
        self._sets: dict[str, list[str]] = {}
        super().__init__(
            _config=config, values=opening.model.active_parameters(), start=opening.start
        )
        sets = {name: [name] for name in self.values} | {
            s["name"]: s["sets"] for s in config["sliders"]
        }
        for name in list(sets):  # μ is also mu, and λ is also lambda_
            spelled = spelled_out(name)
            sets.setdefault(spelled + "_" * keyword.iskeyword(spelled), sets[name])
        self._sets = {
            name: names for name, names in sets.items() if name == "save" or not hasattr(self, name)
        }
        self.add_traits(
            **{name: _Value(self.values[names[0]]) for name, names in self._sets.items()}
        )
        for name in self._sets:
            self.observe(self._on_value, name)

    @property
    def model(self) -> Model:
        """The model with the present values."""
        return self._opening.model.replace(**self.values)

    def save(
        self, path: str | os.PathLike[str], *, title: str | None = None, overwrite: bool = False
    ) -> Path:
        """Write one HTML file that needs no Python and no network, and return its path.

        The page opens at the present values and start, and its *Reset* returns to them.

        Parameters
        ----------
        path : str or Path
            A name that ends in ``.html``. Its folder must exist.
        title : str, optional
            The page's heading. By default, the name of the file.
        overwrite : bool
            Whether a file of that name may be replaced.
        """
        file = as_path("path", path)
        if file.suffix.lower() not in (".html", ".htm"):
            raise InputError(
                f"path must end in .html, so that a browser opens it; got {str(path)!r}"
            )
        check_target(file, overwrite=overwrite)
        if not isinstance(title, str | None):
            raise InputError(f"title must be text; got {title!r}")
        first, *others = self._config["presets"]
        # Thresholds and diagrams still belong to the values with which the explorer was made.
        present = {"values": self.values, "start": self.start, "computedFor": first["values"]}
        config = self._config | {"presets": [first | present, *others]}
        _, still = self._still()
        page = bundle.whole_page(config, still, title or file.stem)
        write_whole({file: page.encode(errors="replace")})  # a file's name may not be Unicode
        return file

    @traitlets.validate("values")
    def _check_values(self, proposal: Any) -> dict[str, float]:
        model = self._opening.model
        model = model.replace(**self.values | respelled(proposal.value, model.parameters))
        if model.structure() != self._opening.model.structure():
            raise InputError("values cannot add or remove a link; explore the new model instead")
        return ByName(model.active_parameters())

    @traitlets.validate("start")
    def _check_start(self, proposal: Any) -> list[float]:
        return self._opening.model.state(proposal.value, "start").tolist()

    @traitlets.observe("values")
    def _on_values(self, _: Any) -> None:
        for name, names in self._sets.items():
            setattr(self, name, self.values[names[0]])

    def _on_value(self, change: Any) -> None:
        first, *others = self._sets[change.name]
        if (old := self.values[first]) != change.new:
            shares = {name: self.values[name] / old if old else 1 for name in others}
            self.values = {first: change.new} | {k: change.new * v for k, v in shares.items()}

    def __repr__(self) -> str:
        return f"<Explorer: {self._config['alt']}>"

    def _still(self) -> tuple[Figure, str]:
        """Return a figure of the present state, and its PNG in base64."""
        now = replace(self._opening, model=self.model, start=self._opening.model.state(self.start))
        config = self._config
        with matplotlib.rc_context(STYLE):
            figure = draw_still(now, config["colours"], config["compare"], self._diagram(now.model))
            return figure, base64.b64encode(picture(figure)).decode()

    def _present_config(self) -> dict[str, Any]:
        """Return the configuration with which a page opens at the present values."""
        if (self.model, self.start) == (self._opening.model, self._opening.start.tolist()):
            return self._config
        return self._config | {"opening": {"values": self.values, "start": self.start}}

    def _still_bundle(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the data and metadata of the picture, which is all that a notebook stores."""
        config = self._present_config()
        figure, still = self._still()
        data = {"image/png": still, "text/plain": repr(self)}
        about = {
            "alt": config["alt"],
            "curves": fingerprint(figure),
            "explorer": bundle.pack(config),
        }
        return data, {"image/png": {"width": round(figure.get_figwidth() * 100)}, "mutlib": about}

    def _live_bundle(self) -> Any:
        """Return anywidget's data and metadata. Colab needs the latter to show the widget."""
        return super()._repr_mimebundle_()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return every form at once, for a front end that does not call `_ipython_display_`."""
        data, metadata = self._still_bundle()
        live, live_metadata = self._live_bundle()
        page = bundle.standalone(self._present_config(), data["image/png"])
        return live | data | {"text/html": page}, metadata | live_metadata

    def _ipython_display_(self) -> None:
        display_with_still(self, *self._still_bundle(), widget_metadata=self._live_bundle()[1])


class _Value(traitlets.TraitType):
    """A parameter's trait. It refuses what the model refuses, before anything has changed."""

    def validate(self, explorer: Any, value: Any) -> float:
        name = explorer._sets[self.name][0]
        number = explorer._opening.model.replace(**{name: value}).parameters[name]
        if self.name == "save":
            number = _NumberThatSaves(number)
            number.save = partial(Explorer.save, explorer)
        return number


class _NumberThatSaves(float):
    """The value of a parameter named ``save``. Its trait hides the method, so it can be called."""

    save: Callable[..., Path]

    def __call__(self, *arguments: Any, **options: Any) -> Path:
        return self.save(*arguments, **options)


def explore(
    model: Model,
    *,
    sliders: Mapping[str, Any] | None = None,
    start: ArrayLike | None = None,
    bounds: ArrayLike | None = None,
    t_end: float = 100,
    log: bool = False,
    link: Mapping[str, Sequence[str]] | None = None,
    marks: Marks | Callable[[Any], Marks] | None = None,
    presets: Mapping[str, Model | Preset] | None = None,
    diagram: ParameterPlane | Callable[[Any], ParameterPlane] | None = None,
    compare: bool = False,
    colours: Sequence[str] | None = None,
    meanings: Mapping[str, str] | None = None,
    alt: str | None = None,
) -> Explorer:
    """Return a live view of a model of up to 12 species, for Jupyter or a static page.

    Two species get a phase plane, and more a 3-D orbit, beside the time series. The result's
    ``save(path)`` writes it as one HTML file.

    Parameters
    ----------
    sliders : dict, optional
        ``{name: (low, high)}`` or ``(low, high, "log")``. By default, the first 12 parameters.
    start, t_end, log
        The orbit's start and length, and whether densities are on a logarithmic axis.
    bounds : array_like, optional
        (low, high) for each species: the extent of the phase plane and of the start's sliders.
    link : dict, optional
        Sliders that set several parameters and keep their proportion: ``{"e": ["e1", "e2"]}``.
    marks : dict or callable, optional
        Thresholds to show on sliders, ``{"a21": {"fold": 2.4}}``, or a function from a model
        to them. They are greyed out while another parameter differs from its preset.
    presets : dict, optional
        A button for each name, which switches to a model of the same kind, or to a `Preset`.
    diagram : ParameterPlane or callable, optional
        A map on which a click sets two parameters, or a function from a model to one.
    compare : bool
        Also run the last two species each without the other, and name the outcome.
    colours : sequence of str, optional
        A colour for each species.
    meanings : dict, optional
        A few words for sliders and species, by name. By default, those of the model's docstring.
    alt : str, optional
        What the explorer shows, for a reader who cannot see it.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> widget = explore(Competition(2, 2, 1), sliders={"alpha": (0.2, 3)})
    >>> widget.alpha = 0.5
    >>> widget.model
    Competition(alpha=0.5, beta=2, gamma=1)
    """
    opening = configuration.completed(Preset(model, start, bounds, t_end, log))
    equations = model.equations()
    slider_list = configuration.slider_list(model, sliders, link or {})
    to_zero = {name for s in slider_list if s["low"] <= 0 <= s["high"] for name in s["sets"]}
    zero = tuple(not v or name in to_zero for name, v in model.active_parameters().items())
    colours = colours or [species_colour(name, i) for i, name in enumerate(model.species)]
    if len(colours) != model.n:
        raise InputError(f"colours must have one entry per species, {model.n}; got {colours!r}")
    if compare and model.n < 2:
        raise InputError("compare needs a model of two or more species")
    for gone in model.species[-2:] if compare else ():
        model.restrict(*(name for name in model.species if name != gone))  # raises if it is fed

    marks_for = marks if callable(marks) else lambda _: marks or {}
    diagram_for: Any = cache(diagram) if callable(diagram) else lambda _: diagram
    named = [(name, configuration.completed(p, opening)) for name, p in (presets or {}).items()]
    diagrams: list[dict[str, Any]] = []
    settings = []
    for name, preset in [("", opening), *named]:
        setting = {
            "name": str(name),
            "values": preset.model.active_parameters(),
            "start": preset.start.tolist(),
            "bounds": preset.bounds.tolist(),
            "duration": preset.t_end,
            "log": preset.log,
            "marks": configuration.mark_lists(
                marks_for(preset.model), [s["name"] for s in slider_list]
            ),
        }
        if diagram is not None:
            data = configuration.diagram_data(diagram_for(preset.model), model)
            diagrams += [] if data in diagrams else [data]
            setting["diagram"] = diagrams.index(data)
        settings.append(setting)
    config = {
        "alt": alt or f"The densities of {', '.join(model.species)}, with sliders for the model.",
        "species": list(model.species),
        "meanings": configuration.words(model, slider_list, meanings or {}),
        "colours": [to_hex(colour) for colour in colours],
        "parameters": list(model.active_parameters()),
        "code": javascript(equations, zero),
        **inflow_code(equations),
        "python": python_pieces(model),
        "sliders": slider_list,
        "compare": bool(compare),
        "presets": settings,
        "diagrams": diagrams,
    }
    return Explorer(config, opening, diagram_for)
