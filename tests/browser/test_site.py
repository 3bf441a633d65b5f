"""The site, built from the stored outputs, under a sub-path over HTTP and from files."""

import functools
import re
import threading
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import nbformat
import pytest

from mutlib.claims import PAPERS
from mutlib.publishing import sources
from mutlib.publishing.site import build_site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "sub path"
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MUTLIB_REPOSITORY", raising=False)
        build_site(sources.ROOT, sources.stored_notebooks(), folder)
    return folder


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def served(site):
    handler = functools.partial(QuietHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/sub%20path"
        server.shutdown()


@pytest.fixture(params=["http", "file"])
def address(request, site, served):
    return served if request.param == "http" else site.as_uri()


class Markup(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text = path.read_text(encoding="utf-8")
        self.ids, self.links, self.images, self.buttons = set(), [], [], []
        self.feed(self.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.ids.add(found.get("id"))
        self.links += filter(None, [found.get("href"), found.get("src")])
        if "btn" in (found.get("class") or "") and found.get("href", "").startswith("http"):
            self.buttons.append(found["href"])
        self.images += [found] * (tag == "img")


@pytest.fixture(scope="module")
def pages(site):
    paths = [*site.glob("book/**/*.html"), *site.glob("notebooks/**/*.html")]
    return {path: Markup(path) for path in paths}


def test_internal_links_lead_somewhere(pages):
    broken = []
    for path, page in pages.items():
        for link in map(urlsplit, page.links):
            if not link.scheme:
                target = (path.parent / unquote(link.path)).resolve() if link.path else path
                anchored = target in pages and link.fragment
                if not target.exists() or (anchored and link.fragment not in pages[target].ids):
                    broken.append(f"{path.name}: {link.geturl()}")
    assert not broken


def test_no_button_leads_to_a_repository_unless_one_is_set(pages, monkeypatch, tmp_path):
    def addresses(page):
        return set(page.buttons)

    assert not any(addresses(page) for page in pages.values())

    (tmp_path / "book").mkdir()
    for name in ("_config.yml", "book/references.bib"):
        (tmp_path / name).write_bytes((sources.ROOT / name).read_bytes())
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: notebooks/a/b\n")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# Title")])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    monkeypatch.setenv("MUTLIB_REPOSITORY", "https://github.com/owner/name")
    build_site(tmp_path, {"a/b": notebook}, tmp_path / "site")
    found = addresses(Markup(tmp_path / "site/notebooks/a/b.html"))
    assert "https://github.com/owner/name/blob/main/notebooks/a/b.ipynb?plain=1" in found
    assert any("mybinder.org/v2/gh/owner/name/main" in link for link in found)


def test_every_picture_is_described(pages):
    images = [image for page in pages.values() for image in page.images]
    assert len(images) > 18
    assert [i["src"] for i in images if len(i.get("alt", "").split()) < 4] == []


def test_the_api_reference_reads_its_docstrings_rightly(site, pages):
    text = pages[site / "book/guide/api.html"].text
    assert ">Type<" not in text  # what a colon in a property's first line is taken for
    assert text.count('"pre">named<') == 1  # only the base class has no parameters to show


def test_no_punctuation_can_wrap_away_from_its_formula(site, pages):
    text = pages[site / "book/guide/numerics.html"].text
    assert re.search(r'mutlib-tied"><span class="math[^>]*>\\\(g\\\)</span>\.</span>', text)


def test_where_the_explorers_are_and_that_their_script_is_held_once(site, pages):
    live = {path for path, page in pages.items() if "mutlib-explorer-host" in page.text}
    assert {site / "notebooks" / paper / "index.html" for paper in PAPERS} <= live
    assert sum(path.stem.startswith(("theorem", "proposition")) for path in live) >= 30
    assert not any("function integrate" in page.text for page in pages.values())


def test_the_landing_page_is_live(page, reader, address):
    page.goto(f"{address}/index.html")
    explorer = reader()
    explorer.slide("e", 5.8636)
    assert [point["x"][0] for point in explorer.positive] == pytest.approx([0.1306] * 2, abs=2e-3)
    explorer.slide("e", 5.8634)
    assert explorer.positive == []
    explorer.press("Reset")
    explorer.click("plane", (0.3, 0.1))
    assert explorer.end == pytest.approx([0.329604] * 2, abs=1e-4)
    assert page.locator(".mutlib-gallery img").count() == 18


def test_a_click_on_the_robbers_diagram(page, reader, address):
    page.goto(f"{address}/notebooks/robber/index.html")
    explorer = reader(".mutlib-diagram")
    explorer.click("diagram", (0.8, 0.5))
    assert explorer.get("state.values.r3") == pytest.approx(0.8, rel=0.03)
    assert explorer.end == pytest.approx([315.940287, 2039.835744, 0], abs=0.01)


def test_every_page_on_a_phone(page, site, pages):
    """No error, no outside request, no sideways scrolling, and every explorer and formula works."""
    page.set_viewport_size({"width": 390, "height": 800})
    faults = []
    for path in pages:
        page.goto(path.as_uri())
        page.evaluate("globalThis.MathJax?.startup?.promise")
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{path.relative_to(site)} is too wide")
        broken = (
            "mjx-merror, .mutlib-explorer-host:not(.live), .mutlib-warning:has-text('too hard')"
        )
        if page.locator(broken).count():
            faults.append(f"{path.relative_to(site)} has a broken formula or explorer")
    assert not faults


def test_the_dark_theme_redraws_in_light_ink(page, reader, site):
    page.goto((site / "book" / "index.html").as_uri())
    explorer = reader()
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    ink = explorer.get("panels.plane.chart.ink")
    assert min(map(int, ink.strip("rgb()").split(","))) > 180


def test_the_still_stands_in_for_print_and_without_javascript(browser, page, site):
    landing, still = (site / "book" / "index.html").as_uri(), ".mutlib-explorer-host img"
    page.goto(landing)
    assert not page.locator(still).is_visible()
    page.emulate_media(media="print")
    assert page.locator(still).is_visible()
    assert not page.locator(".mutlib-explorer").is_visible()
    with browser.new_context(java_script_enabled=False) as context:
        plain = context.new_page()
        plain.goto(landing)
        assert plain.locator(still).is_visible()
        assert plain.locator("input[type=range]").count() == 0
