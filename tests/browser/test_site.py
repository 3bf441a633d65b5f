"""The site, under a sub-path over HTTP and from files.

`make test` runs the quick ones only if the site that `make book` built is up to date.
"""

import functools
import json
import re
import shutil
import threading
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import pytest

from mutlib.claims import PAPERS, published
from mutlib.plots.export import SCREEN_DPI
from mutlib.publishing import sources
from mutlib.publishing.reproduction import reproduce

BUILT = sources.ROOT / "_build" / "html"


class Markup(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text = path.read_text(encoding="utf-8")
        self.ids, self.links, self.images, self.buttons = set(), [], [], []
        self.scripts = set()
        self.feed(self.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.ids.add(found.get("id"))
        self.links += filter(None, [found.get("href"), found.get("src")])
        if "btn" in (found.get("class") or "") and found.get("href", "").startswith("http"):
            self.buttons.append(found["href"])
        self.images += [found] * (tag == "img")
        if tag == "script":
            self.scripts.add(found.get("src", "").rpartition("/")[2])


def page_files(site):
    return [*site.glob("book/**/*.html"), *site.glob("notebooks/**/*.html")]


def last_change_of_a_source():
    patterns = "_config.yml", "_toc.yml", "uv.lock", "book/**/*", "notebooks/*/*.py", "mutlib/**/*"
    return max(
        path.stat().st_mtime
        for pattern in patterns
        for path in sources.ROOT.glob(pattern)
        if path.is_file() and "__pycache__" not in path.parts
    )


def can_reuse(site):
    """Is every page newer than every source, and was it built with no MUTLIB_REPOSITORY?"""
    landing = site / "book" / "index.html"
    return (
        landing.exists()
        and min(path.stat().st_mtime for path in page_files(site)) > last_change_of_a_source()
        and not Markup(landing).buttons
    )


REUSE = can_reuse(BUILT)
# Building a site takes as long as `make book`.
pytestmark = [] if REUSE else [pytest.mark.slow]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    built = BUILT
    if not REUSE:
        out = tmp_path_factory.mktemp("out")
        with pytest.MonkeyPatch.context() as patch:
            patch.delenv("MUTLIB_REPOSITORY", raising=False)
            reproduce([], out, book=True)
        built = out / "html"
    return shutil.copytree(built, tmp_path_factory.mktemp("host") / "sub path")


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


@pytest.fixture(scope="module")
def pages(site):
    return {path: Markup(path) for path in page_files(site)}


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


def test_no_button_leads_to_a_repository_unless_one_is_set(pages):
    assert not any(page.buttons for page in pages.values())


def test_links_to_its_five_files_stand_under_each_figure(site, pages):
    names = set()
    for path, page in pages.items():
        for line in re.findall(r'<p class="mutlib-downloads">.*?</p>', page.text):
            files = [path.parent / link for link in re.findall(r'href="([^"]+)"', line)]
            assert [file.suffix for file in files] == [".png", ".pdf", ".svg", ".csv", ".py"]
            assert all(file.resolve().parent == site / "figures" for file in files)
            names |= {file.stem for file in files}
    stored = sources.stored_notebooks().values()
    assert names == {name for notebook in stored for name, _ in sources.named_figures(notebook)}


@pytest.mark.slow
def test_a_figures_data_can_be_downloaded(page, site, address):
    page.goto(f"{address}/notebooks/competition/index.html")
    with page.expect_download() as download:
        page.get_by_role("link", name="data (CSV)").first.click()
    expected = (site / "figures/competition_fig1.csv").read_bytes()
    assert download.value.path().read_bytes() == expected


def test_every_picture_is_described(pages):
    images = [image for page in pages.values() for image in page.images]
    assert len(images) > 18
    assert [i["src"] for i in images if len(i.get("alt", "").split()) < 4] == []


def test_the_api_reference_reads_its_docstrings_rightly(site, pages):
    text = pages[site / "book/guide/api.html"].text
    assert ">Type<" not in text  # what a colon in a property's first line is taken for
    assert text.count('"pre">named<') == 2  # `steps`, and the one model with no parameters to show


def test_no_punctuation_can_wrap_away_from_its_formula(site, pages):
    text = pages[site / "book/guide/numerics.html"].text
    assert re.search(r'mutlib-tied"><span class="math[^>]*>\\\(x_i = 0\\\)</span>\.</span>', text)


def test_where_the_explorers_are_and_that_their_script_is_held_once(site, pages):
    live = {path for path, page in pages.items() if "mutlib-explorer-host" in page.text}
    assert {site / "notebooks" / paper / "index.html" for paper in PAPERS} <= live
    assert sum(path.stem.startswith(("theorem", "proposition")) for path in live) >= 30
    assert not any("function integrate" in page.text for page in pages.values())


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_click_on_the_robbers_diagram(page, reader, address):
    page.goto(f"{address}/notebooks/robber/index.html")
    explorer = reader(".mutlib-diagram")
    explorer.click("diagram", (0.8, 0.5))
    assert explorer.get("state.values.r3") == pytest.approx(0.8, rel=0.03)
    assert explorer.end == pytest.approx([315.940287, 2039.835744, 0], abs=0.01)


@pytest.mark.slow
def test_every_page_on_a_phone(page, site, served, pages):
    """No error, no outside request, no sideways scrolling, and every explorer and formula works."""
    page.set_viewport_size({"width": 390, "height": 800})
    # Over HTTP, Chromium keeps compiled scripts from page to page. From files it does not, and it
    # allows scripts less, so one page for each set of scripts is opened from its file too.
    kinds = {
        (frozenset(markup.scripts), "mutlib-explorer-host" in markup.text): path
        for path, markup in pages.items()
    }
    visits = [(path, f"{served}/{path.relative_to(site).as_posix()}") for path in pages]
    visits += [(path, path.as_uri()) for path in kinds.values()]
    faults, panelled = [], {}
    for path, address in visits:
        assert page.goto(address).ok
        page.evaluate("globalThis.MathJax?.startup?.promise")
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{path.relative_to(site)} is too wide")
        broken = (
            "mjx-merror, .mutlib-explorer-host:not(.live), .mutlib-warning:has-text('too hard')"
        )
        if page.locator(broken).count():
            faults.append(f"{path.relative_to(site)} has a broken formula or explorer")
        scales = page.eval_on_selector_all(
            ".mutlib-panelled img", "all => all.map(img => img.width / img.naturalWidth)"
        )
        # Ticks are labelled in 8.5 points, the smallest type of a figure.
        if any(8.5 / 72 * SCREEN_DPI * scale < 9.4 for scale in scales):
            faults.append(f"{path.relative_to(site)} has labels of less than 9.4 px")
        panelled[path] = len(scales)
    assert sum(panelled.values()) > 50
    assert not faults


@pytest.mark.slow
def test_the_dark_theme_redraws_in_light_ink(page, reader, site):
    page.goto((site / "book" / "index.html").as_uri())
    explorer = reader()
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    ink = explorer.get("panels.plane.chart.ink")
    assert min(map(int, ink.strip("rgb()").split(","))) > 180


@pytest.mark.slow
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


def test_released_links_lead_to_their_claims(site, pages):
    released = json.loads((sources.ROOT / "tests/released.json").read_text(encoding="utf-8"))
    for place in released["claims"]:
        name, key = place.split("#")
        anchor = f"claim-{name.split('/')[0]}-{key}".replace("_", "-")
        assert anchor in pages[site / f"notebooks/{name}.html"].ids
    assert {"results", "captions", "prose", "slips"} <= pages[site / "book/errata.html"].ids


@pytest.mark.slow
def test_the_ledger_can_be_searched_and_filtered(browser, page, site):
    claims = [claim for paper in PAPERS for claim in published(paper).values()]
    ledger, rows = (site / "book/ledger.html").as_uri(), "article tbody tr:visible"
    page.goto(ledger)
    assert page.locator(rows).count() == len(claims)
    search = page.locator("article input[type=search]")
    search.fill("THEOREM 4.1 robbers")
    wanted = [c for c in claims if c.paper == "robber" and c.item.startswith("Theorem 4.1")]
    assert len(wanted) <= page.locator(rows).count() < 2 * len(wanted)
    search.fill("alphac")
    assert "αc" in page.locator(rows).first.inner_text()
    search.fill("(<b>[")
    assert page.locator("article output").inner_text() == "No row matches."
    search.fill("")
    page.get_by_label("Filter by verdict").select_option("refuted")
    page.get_by_label("Filter by text").select_option(PAPERS["robber"])
    page.get_by_label("Filter by evidence").select_option("interval")
    kind = ("robber", "refuted", "interval")
    assert page.locator(rows).count() == sum(
        (c.paper, c.verdict, c.evidence) == kind for c in claims
    )
    assert page.locator("article table:visible").count() == 1
    page.emulate_media(media="print")
    assert page.locator(rows).count() == len(claims)
    with browser.new_context(java_script_enabled=False) as context:
        plain = context.new_page()
        plain.goto(ledger)
        assert plain.locator(rows).count() == len(claims)
        assert not plain.locator("article input").is_visible()


@pytest.mark.slow
def test_the_errata_open_with_one_screen(page, site):
    page.goto((site / "book/errata.html").as_uri())
    table = page.locator(".mutlib-results")
    assert sum(table.bounding_box()[side] for side in ("y", "height")) < 1000
    table.get_by_role("link").last.click()
    assert "Repair" in page.locator(":target").inner_text()


@pytest.mark.slow
def test_a_shared_link_opens_at_its_explorer(page, reader, address):
    page.goto(f"{address}/notebooks/robber/index.html?e1-log=1")
    page.wait_for_function("scrollY > 0")
    assert reader().get("state.log")
    assert abs(reader().node.bounding_box()["y"]) < 1000
