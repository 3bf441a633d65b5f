import pytest
import traitlets

import mutlib
from mutlib import InputError, explore
from mutlib.papers.competition import Competition
from mutlib.papers.guild import PollinatorGuild
from mutlib.widgets import bundle

PAIR = Competition(2, 2, 1)


def test_parameters_are_traits_that_can_be_linked():
    one, other = explore(PAIR), explore(PAIR)
    traitlets.link((one, "alpha"), (other, "beta"))
    one.alpha = 0.5
    assert other.model == PAIR.replace(beta=0.5)
    other.values = {"beta": 3}
    assert (one.alpha, one.model.alpha, other.gamma) == (3, 3, 1)


def test_a_linked_slider_keeps_the_proportion():
    guild = PollinatorGuild(1, 1, 0.6, r=[1, 2], a=[3, 6])
    widget = explore(guild, link={"reward": ["a21", "a31"]})
    widget.reward = 2
    assert (widget.a21, widget.a31) == (2, 4)


@pytest.mark.parametrize(("name", "value"), [("alpha", -1), ("start", [1]), ("values", {"z": 1})])
def test_a_refused_value_changes_nothing(name, value):
    widget = explore(PAIR, start=(1, 1))
    with pytest.raises(InputError):
        setattr(widget, name, value)
    assert (widget.model, widget.alpha, widget.start) == (PAIR, 2, [1, 1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sliders": {"alfa": (1, 3)}}, "'alfa'.*'alpha'"),
        ({"sliders": {"alpha": (3, 4)}}, "must hold its value"),
        ({"sliders": {"alpha": (0, 4)}}, "alpha must be"),
        ({"sliders": {"alpha": 3}}, "slider for alpha"),
        ({"start": (1, 2, 3)}, "start"),
        ({"t_end": -1}, "t_end"),
        ({"marks": {"z": {"fold": 1}}}, "'z'"),
        ({"presets": {"a": PollinatorGuild(1, 1, 0.5, [1], [3])}}, "values alone"),
        ({"diagram": "map"}, "ParameterPlane"),
    ],
)
def test_wrong_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        explore(PAIR, **options)


def test_a_map_is_not_shown_beside_a_model_for_which_it_was_not_computed():
    model = Competition(2, 2, 1)
    outcomes = mutlib.outcome_map(model, {"alpha": [0.5, 2], "beta": [0.6, 3]}, (1, 0.1))
    assert mutlib.explore(model.replace(alpha=1.5), diagram=outcomes).alpha == 1.5
    with pytest.raises(InputError, match="computed for gamma = 1, not 3"):
        mutlib.explore(model.replace(gamma=3), diagram=outcomes)
    with pytest.raises(InputError, match="other equations"):
        mutlib.explore(model.variant("x' -= x^3"), diagram=outcomes)


def test_a_logarithmic_slider_from_zero_is_explained():
    advice = "alpha is logarithmic, and so cannot start at 0; start it at a small positive"
    with pytest.raises(InputError, match=advice):
        explore(PAIR, sliders={"alpha": (0, 3, "log")})
    with pytest.raises(InputError, match=advice):
        mutlib.show(lambda alpha=2: None, alt="", controls={"alpha": (0, 3, "log")})


def test_a_display_has_anywidgets_metadata_for_colab_and_builds_no_page(monkeypatch):
    for_colab = {bundle.WIDGET_VIEW: {"colab": {"custom_widget_manager": {"url": "manager.js"}}}}
    monkeypatch.setattr("anywidget._util.get_repr_metadata", lambda: for_colab)
    widget, shown = explore(PAIR), []
    assert for_colab.items() <= widget._repr_mimebundle_()[1].items()
    monkeypatch.setattr("mutlib.widgets.display.display", lambda _, **given: shown.append(given))
    monkeypatch.delattr(bundle, "standalone")
    widget._ipython_display_()
    still, live = (given["metadata"] for given in shown)
    assert (set(still), live) == ({"image/png", "mutlib"}, for_colab)
