"""The explorer's controls, on a page that holds nothing else."""

import numpy as np
import pytest

import mutlib
from mutlib import ParameterPlane, Preset, explore
from mutlib.papers.competition import Competition


@pytest.fixture(scope="module")
def gas_widget(examples):
    model = examples["lattice_gas"]
    return explore(
        model,
        sliders={"e": (3, 12), "m1": (1, 1.5)},
        link={"e": ["e1", "e2"]},
        marks={"e": {"fold": model.symmetric_fold()}},
        presets={"weak": Preset(model.replace(e1=4, e2=4), start=(0.4, 0.4))},
    )


@pytest.fixture
def gas(opened, gas_widget):
    return opened(gas_widget)


def test_two_equilibria_meet_and_vanish(gas):
    gas.slide("e", 5.8636)
    assert [point["stability"] for point in gas.positive] == ["unstable", "stable"]
    gas.slide("e", 5.8634)
    assert gas.positive == []
    assert "all species: none" in gas.text("findings")
    gas.press("fold")
    assert [point["x"] for point in gas.positive] == [pytest.approx([0.130578] * 2, abs=1e-5)]


def test_thresholds_are_greyed_out_when_they_no_longer_hold(gas):
    gas.slide("m1", 1.3)
    assert gas.node.get_by_role("button", name="fold").is_disabled()


def test_a_click_starts_an_orbit(gas):
    gas.click("plane", (0.015, 0.015))
    assert gas.end == pytest.approx([0, 0], abs=1e-6)
    gas.click("plane", (0.2, 0.1))
    assert gas.get("state.start") == pytest.approx([0.2, 0.1], abs=0.005)
    assert gas.end == pytest.approx([0.329604] * 2, abs=1e-6)


def test_presets_reset_keyboard_and_the_line_of_python(gas):
    first = gas.pixels("plane")
    gas.press("weak")
    gas.node.get_by_label("e", exact=True).press("ArrowRight")
    assert gas.get("state.values.e2") > 4
    assert gas.pixels("plane") != first
    orbit = eval(gas.node.locator("code").inner_text(), {"mutlib": mutlib})
    assert orbit.x[-1] == pytest.approx(gas.end, rel=1e-5, abs=0)
    gas.press("Reset")
    assert gas.pixels("plane") == first


def test_three_species_name_their_outcome_turn_and_switch_scale(opened, examples, page):
    explorer = opened(explore(examples["guild"], start=(0.45, 0.2, 0.02), compare=True))
    assert "parasitism" in explorer.text("findings")
    assert explorer.get("scene.outcome.together") == pytest.approx([0, 0.422094], abs=1e-6)
    explorer.slide("a31", 2.45)
    for N2, N3, name in (0.023, 0.023, "mutualism"), (0.2, 0.2, "competition"):
        explorer.slide("N2(0)", N2)
        explorer.slide("N3(0)", N3)
        assert name in explorer.text("findings")

    space, series = explorer.pixels("space"), explorer.pixels("series")
    explorer.node.locator(".mutlib-space").drag_to(explorer.node.locator(".mutlib-series"))
    assert (explorer.pixels("space") != space, explorer.pixels("series") == series) == (True, True)
    explorer.node.get_by_label("log scale").check()
    assert explorer.pixels("series") != series


def test_a_click_on_a_diagram_sets_both_parameters(opened):
    values = np.geomspace(0.1, 10, 5)
    plane = ParameterPlane({"alpha": values, "beta": values}, np.full((5, 5), "a"), {"a": "red"})
    explorer = opened(explore(Competition(2, 2, 1), diagram=plane))
    explorer.click("diagram", (0.5, 4))
    assert explorer.get("state.values") == pytest.approx(
        {"alpha": 0.5, "beta": 4, "gamma": 1}, rel=0.03
    )
    assert explorer.end == pytest.approx([2, 0], abs=0.02)


class Runaway(mutlib.Model):
    k: float
    species = ("<img src=x onerror=throw(1)>", "$y$</script>")

    def growth(self, x):
        return [1 - x[0] + self.k * x[1], 1 - x[1] + self.k * x[0]]


@pytest.mark.slow
def test_a_readers_model_blows_up_with_a_message_and_its_names_stay_text(opened):
    model = Runaway(0.5)
    explorer = opened(explore(model, start=(1, 1), sliders={"k": (0, 3)}, presets={"<b>": model}))
    explorer.slide("k", 2)
    assert "without bound" in explorer.text("warning")
    assert "0.6931" in explorer.text("warning")
    assert explorer.node.locator("img, b").count() == 0
    assert model.species[0] in explorer.node.inner_text()
    explorer.slide("k", 0.5)
    assert explorer.text("warning") == ""


@pytest.mark.slow
def test_an_orbit_with_too_many_turns_gives_a_message(opened, examples):
    explorer = opened(explore(examples["robber"], start=(10, 10, 10), t_end=1e6))
    explorer.slide("a31", 0.9)
    assert "too hard to follow" in explorer.text("warning")


def test_a_thresholds_button_lies_under_its_tick_at_any_width(gas, page):
    def centre(selector):
        box = gas.node.locator(selector).bounding_box()
        return box["x"] + box["width"] / 2

    for width in 1200, 390:
        page.set_viewport_size({"width": width, "height": 900})
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        assert centre(".mutlib-marks button") == pytest.approx(centre(".mutlib-ticks i"), abs=2)


def test_the_key_dims_the_separatrix_while_there_is_none(gas):
    assert gas.node.locator(".absent").count() == 0
    gas.press("weak")
    assert gas.node.locator(".absent").inner_text() == "separatrix"


@pytest.mark.slow
def test_a_continuum_is_drawn_to_its_ends(opened):
    explorer = opened(explore(Competition(1, 1, 1)))
    ends = [point["x"] for point in explorer.get("scene.equilibria") if point["endsContinuum"]]
    assert ends == [pytest.approx([1, 0]), pytest.approx([0, 1])]


@pytest.mark.slow
def test_the_start_sliders_span_the_present_preset(opened):
    model = Competition(2, 2, 1)
    wide = Preset(model, bounds=[(0, 50), (0, 50)])
    explorer = opened(explore(model, bounds=[(0, 1), (0, 1)], presets={"wide": wide}))
    slider = explorer.node.get_by_label("x(0)", exact=True)
    for button, top in ("wide", "50"), ("Reset", "1"):
        explorer.press(button)
        assert slider.get_attribute("max") == top


def test_a_fed_species_rises_from_0_and_has_no_false_equilibrium(opened):
    model = mutlib.from_equations("R' = D(10 - R) - 2R N/(1 + R); N' = N(R/(1 + R) - D)", D=0.2)
    explorer = opened(explore(model, start=(0, 1), t_end=3))
    assert explorer.end == pytest.approx(mutlib.simulate(model, (0, 1), 3).x[-1], rel=1e-6)
    found = [(p["x"], p["stability"], p["isSaddle"]) for p in explorer.get("scene.equilibria")]
    assert found == [
        (pytest.approx([10, 0]), "unstable", True),
        (pytest.approx([0.25, 4.875]), "stable", False),
    ]


@pytest.mark.slow
def test_stages_die_out_or_invade_together(opened):
    model = mutlib.from_equations("J' = b A - 0.6J; A' = 0.5J - 0.2A - 0.1A^2", b=0.2)
    explorer = opened(explore(model, start=(0, 1), sliders={"b": (0, 2)}))
    for b, stability in (0.23, "stable"), (0.25, "unstable"):
        explorer.slide("b", b)
        assert explorer.get("scene.equilibria")[0]["stability"] == stability


@pytest.mark.slow
def test_a_stock_runs_out_with_a_message(opened):
    explorer = opened(explore(mutlib.from_equations("N' = N(1 - N/10) - h", h=1), start=[1]))
    assert explorer.text("warning") == "N runs out at t = 2.664."
    explorer.slide("N(0)", 0)
    assert explorer.text("warning") == "N runs out at t = 0."
    explorer.slide("N(0)", 2)
    assert (explorer.text("warning"), explorer.end) == ("", pytest.approx([5 + 15**0.5]))
