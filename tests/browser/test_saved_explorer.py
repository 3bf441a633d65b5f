"""An explorer that was saved as a page, opened from its file with no network."""

import pytest

from mutlib import explore
from mutlib.papers.competition import Competition


def test_it_opens_at_the_present_state_and_returns_to_it(page, reader, tmp_path):
    widget = explore(
        Competition(2, 2, 1), sliders={"alpha": (0.2, 4)}, marks={"alpha": {"y invades": 1}}
    )
    widget.alpha, widget.beta, widget.start = 3, 3, [0.3, 0.1]
    address, requests = widget.save(tmp_path / "für 3b.html").as_uri(), []
    page.context.set_offline(True)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    assert page.evaluate("[document.compatMode, document.characterSet]") == ["CSS1Compat", "UTF-8"]
    assert page.title() == "für 3b"
    assert requests == [address]
    explorer = reader()
    assert explorer.get("state.start") == [0.3, 0.1]
    assert explorer.end == pytest.approx([0.25, 0.25], abs=1e-6)
    # The threshold was given for another beta.
    assert explorer.node.get_by_role("button", name="y invades").is_disabled()

    explorer.slide("alpha", 0.5)
    page.wait_for_url("**/*e1.alpha=0.5*")
    page.reload()  # beta has no slider, so the address cannot hold it
    assert explorer.get("state.values") == {"alpha": 0.5, "beta": 3, "gamma": 1}
    explorer.press("Reset")
    assert explorer.get("state.values") == {"alpha": 3, "beta": 3, "gamma": 1}


def test_the_users_words_stay_words(page, reader, tmp_path):
    words = "</title></script><i>α & \"β\" 'x'</i><!--"
    model = Competition(2, 2, 1)
    widget = explore(model, alt=words, meanings={"alpha": words}, presets={words: model})
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(widget.save(tmp_path / "a.html", title=words).as_uri())
    reader().press(words)
    assert page.title() == page.locator("h1").inner_text() == words
    assert page.locator("main > p").inner_text() == words
    assert page.locator("i", has_text="&").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
