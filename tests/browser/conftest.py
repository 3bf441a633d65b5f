"""Chromium, and pages that fail their test on a script error or a request to another host."""

import functools
import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from mutlib.publishing.pdf import QUIET, find_chromium

# Playwright could refuse outside requests too, but to do so it turns the browser's cache off.
LOOPBACK_ONLY = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]


@pytest.fixture(scope="module")
def browser():
    path = find_chromium()
    if path is None:
        message = "no Chromium: put `chromium` on the PATH, or set MUTLIB_CHROMIUM"
        (pytest.fail if os.environ.get("MUTLIB_REQUIRE_BROWSER") else pytest.skip)(message)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*QUIET, *LOOPBACK_ONLY])


@pytest.fixture(scope="module")
def window(browser):
    """Each test gets a tab of this, as a window of its own would cost more than most tests."""
    context = browser.new_context(viewport={"width": 1200, "height": 1000})
    context.new_page()  # a window closes with its last tab
    return context


@pytest.fixture
def page(window):
    page = window.new_page()
    page.problems = []

    def note_if_outside(request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            page.problems.append(f"outside request: {request.url}")

    page.on("request", note_if_outside)
    page.on("pageerror", lambda error: page.problems.append(f"{page.url}: {error.stack}"))
    yield page
    # The theme remembers a reader's choices, which the next test must not inherit.
    page.evaluate("() => { try { localStorage.clear(); } catch {} }")
    page.close()
    assert not page.problems


class Reader:
    """Works one explorer as a reader would, and reports what it has drawn."""

    def __init__(self, node):
        self.node = node
        node.wait_for()

    def slide(self, name, value):
        slider = self.node.get_by_label(name, exact=True)
        slider.evaluate(
            "(input, value) => { input.value = value; input.dispatchEvent(new Event('input')); }",
            value,
        )

    def press(self, text):
        self.node.get_by_role("button", name=text).first.click()

    def click(self, panel, point):
        x, y = self.get(f"panels.{panel}.chart.pixel({list(point)})")
        self.node.locator(f"canvas.mutlib-{panel}").click(position={"x": x, "y": y})

    def get(self, path):
        return self.node.evaluate(f"node => node.explorer.{path}")

    def text(self, part):
        return self.node.locator(f".mutlib-{part}").inner_text()

    def pixels(self, panel):
        return self.get(f"panels.{panel}.chart.canvas.toDataURL()")

    @property
    def end(self):
        return self.get("scene.orbit.logs.map(column => Math.exp(column.at(-1)))")

    @property
    def positive(self):
        return [point for point in self.get("scene.equilibria") if all(point["x"])]


@pytest.fixture
def reader(page):
    """Return the reader of an explorer on the open page: the first that has `selector` in it."""

    def find(selector="canvas", number=0):
        return Reader(page.locator(".mutlib-explorer", has=page.locator(selector)).nth(number))

    return find


@pytest.fixture(scope="module")
def html_of():
    """Return a widget's HTML, made only once, as drawing its still is slow."""
    return functools.cache(lambda widget: widget._repr_mimebundle_()[0]["text/html"])


@pytest.fixture
def opened(page, reader, html_of, tmp_path):
    """Open a widget's own HTML from a file, and return its reader."""

    def open_widget(widget):
        file = tmp_path / "explorer.html"
        html = html_of(widget)
        file.write_text(f'<!doctype html><meta charset="utf-8">{html}', encoding="utf-8")
        page.goto(file.as_uri())
        return reader()

    return open_widget
