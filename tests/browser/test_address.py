"""An explorer's state in the page's address."""

import pytest

from mutlib import Preset, explore
from mutlib.papers.competition import Competition


@pytest.fixture(scope="module")
def file(tmp_path_factory, examples):
    """A page with two explorers and a heading."""
    gas = examples["lattice_gas"]
    widgets = [
        explore(
            gas,
            sliders={"e": (3, 12), "e2": (3, 12), "m1": (1, 1.5)},
            link={"e": ["e1", "e2"]},
            meanings={"e": "the <b>help</b>"},
            presets={"weak & slow": Preset(gas.replace(e1=4, e2=5), start=(0.4, 0.4))},
        ),
        explore(
            Competition(2, 2, 1),
            presets={f"preset {k}": Competition(k, 2, 1) for k in range(1, 30)},
        ),
    ]
    first, second = (widget._repr_mimebundle_()[0]["text/html"] for widget in widgets)
    file = tmp_path_factory.mktemp("address") / "page.html"
    html = f'<meta charset="utf-8"><a href="#end">end</a>{first}{second}<h2 id="end">End</h2>'
    file.write_text(f"<!doctype html>{html}", encoding="utf-8")
    return file


@pytest.fixture
def visit(page, reader, file):
    """Open that page, and return the reader of each explorer."""

    def go(address=""):
        page.goto("about:blank")
        page.goto(address if address.startswith("file:") else file.as_uri() + address)
        return [reader(number=k) for k in range(2)]

    return go


def test_a_link_opens_on_the_same_pictures(visit, page):
    gas, rivals = visit("?mine=1")
    before = page.evaluate("history.length")
    gas.press("weak")
    gas.slide("e", 8)
    gas.slide("e2", 7.5)
    gas.click("plane", (0.2, 0.1))
    gas.node.get_by_label("log scale").check()
    rivals.slide("alpha", 0.5)
    page.wait_for_url(lambda url: "e1-log=1" in url and "e2.alpha=0.5" in url)
    assert page.evaluate("history.length") == before
    page.get_by_role("link", name="end").click()
    link, seen = page.url, [(e.get("state"), e.pixels("series")) for e in (gas, rivals)]
    assert link.endswith("#end")
    assert "mine=1" in link
    assert [(e.get("state"), e.pixels("series")) for e in visit(link)] == seen
    assert page.evaluate("scrollY") > 0


def test_reset_takes_one_explorer_out_of_the_address(visit, page):
    gas, rivals = visit("?e1.m1=1.3&e2.beta=3")
    assert (gas.get("state.values.m1"), rivals.get("state.values.beta")) == (1.3, 3)
    gas.press("Reset")
    page.wait_for_url(lambda url: url.endswith("page.html?e2.beta=3"))


@pytest.mark.slow
def test_a_damaged_link_gives_the_defaults_and_a_message(visit):
    usual = visit()[0].get("state")
    for damage in [
        "e1.m1=9",
        "e1.m1=",
        "e1.m1=NaN",
        "e1.m1=0x1",
        "e1.m1=1e999",
        "e1.m1=1.1&e1.m1=1.2",
        "e1.m1=1.1&e1.d1=0.5",
        "e1.__proto__=1",
        "e1=<img src=x onerror=throw(1)>",
        "e1-start=0.1",
        "e1-start=-0.1,0.1",
        "e1-start=0.1,1e9",
        "e1-start=%E0%A4%A",
        "e1-earlier=" + ";".join(["0.1,0.1"] * 50),
        "e1-log=yes",
    ]:
        gas, rivals = visit(f"?{damage}&e2.beta=3")
        assert gas.get("state") == usual, damage
        assert "damaged" in gas.text("notice"), damage
        assert (rivals.get("state.values.beta"), rivals.text("notice")) == (3, "")
        assert gas.node.locator("img").count() == 0
    gas.slide("m1", 1.1)
    assert gas.text("notice") == ""


def test_symbols_have_their_words_and_a_saddle_its_name(visit):
    gas = visit()[0]
    assert "m1, the death rate of species 1" in gas.node.inner_text()
    assert "e, the <b>help</b>" in gas.node.inner_text()
    assert [point["isSaddle"] for point in gas.positive] == [True, False]
    assert ") saddle;" in gas.text("findings")


def test_reset_keeps_its_corner(visit):
    def corner(explorer):
        button = explorer.node.get_by_role("button", name="Reset", exact=True).bounding_box()
        frame = explorer.node.bounding_box()
        return button["x"] - frame["x"], button["y"] - frame["y"]

    one_preset, many = visit()
    assert corner(one_preset) == pytest.approx(corner(many), abs=0.5)
