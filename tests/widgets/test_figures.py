import pytest

import mutlib
from mutlib import InputError, plots
from mutlib.papers.competition import Competition
from mutlib.widgets.bundle import WIDGET_VIEW
from mutlib.widgets.display import without_widgets


def draw(alpha=2.0):
    figure, ax = plots.panels(height=2, width=3)
    plots.time_series(ax, mutlib.simulate(Competition(alpha, 2, 1), [0.1, 0.2], 10))
    return figure


@pytest.fixture
def live():
    return mutlib.show(draw, alt="Two competitors.", controls={"alpha": (0, 3)})


def test_a_slider_redraws_in_place_and_reset_undoes_it(live):
    first, children = live.image.value, live.widget.children
    live.controls["alpha"].value = 0.5
    assert live.image.value != first
    assert live.widget.children == children
    live.reset.click()
    assert (live.image.value, live.controls["alpha"].value) == (first, 2)


def test_a_value_that_the_model_refuses_leaves_the_picture_and_says_why(live):
    first = live.image.value
    live.controls["alpha"].value = 0
    assert live.image.value == first
    assert "alpha must be" in live.message.value


def test_the_output_holds_a_picture_beside_the_widget(live):
    data, metadata = live._repr_mimebundle_()
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set(data)
    assert metadata["mutlib"]["alt"] == "Two competitors."


@pytest.mark.parametrize("controls", [{"beta": (0, 3)}, {"alpha": (3, 4)}, {"alpha": 3}])
def test_a_wrong_control_is_named(controls):
    with pytest.raises(InputError, match=next(iter(controls))):
        mutlib.show(draw, alt="", controls=controls)


def test_any_failure_to_redraw_is_said_as_text():
    def fragile(alpha):
        if alpha != 2:
            raise TypeError("<b>no saddle</b>")
        return draw(alpha)

    live = mutlib.show(fragile, alt="", values={"alpha": 2}, controls={"alpha": (0, 3)})
    live.controls["alpha"].value = 1
    assert "TypeError: &lt;b&gt;no saddle" in live.message.value


def test_the_picture_is_an_output_of_its_own_which_outlives_the_widget(live, monkeypatch):
    outputs = []
    monkeypatch.setattr(
        "mutlib.widgets.display.display",
        lambda data, raw, metadata=None: outputs.append({"data": data, "metadata": metadata or {}}),
    )
    live._ipython_display_()
    still, widget = outputs
    assert set(still["data"]) == {"text/plain", "text/html", "image/png"}
    assert set(widget["data"]) == {WIDGET_VIEW}
    (stored,) = without_widgets(outputs)
    assert set(stored["data"]) == {"text/plain", "image/png"}
