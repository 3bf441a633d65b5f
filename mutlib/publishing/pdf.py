"""The whole book as one PDF, from the stored outputs: ``python -m mutlib.publishing.pdf FILE``."""

import argparse
import io
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import mutlib
from mutlib.errors import BuildError
from mutlib.files import write_whole
from mutlib.publishing import sources
from mutlib.publishing.site import build_site

#: Names the browser to use, if `chromium` is not on the PATH.
CHROMIUM_VARIABLE = "MUTLIB_CHROMIUM"
#: Keep Chromium from calling home.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

_LAYOUT = Path(__file__).parent / "printing"
_EDITION = (
    "mutlib {version}. Where the text asks you to drag or click, it means an explorer, which is "
    "live on the site and in the notebooks; here a still takes its place. Code that the site "
    "folds away is left out, and the solutions to the exercises are shown."
)


def find_chromium() -> str | None:
    """Return the path of Chromium or Chrome, if there is one."""
    names = os.environ.get(CHROMIUM_VARIABLE), "chromium", "chromium-browser", "google-chrome"
    return next((path for name in names if name and (path := shutil.which(name))), None)


def write_pdf(target: Path) -> None:
    """Build the book as one page, and print it with stills in place of widgets."""
    from playwright.sync_api import sync_playwright

    if (chromium := find_chromium()) is None:
        raise BuildError(f"the PDF needs Chromium: put it on the PATH, or set {CHROMIUM_VARIABLE}")
    with tempfile.TemporaryDirectory(prefix="mutlib-") as scratch, sync_playwright() as playwright:
        site = Path(scratch, "site")
        build_site(sources.ROOT, sources.stored_notebooks(), site, builder="singlehtml")
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page()
        # The single page is written into book/, but its links start from the top.
        content = print_book(page, (site / "book" / "index.html").rename(site / "whole.html"))
    target.parent.mkdir(parents=True, exist_ok=True)
    write_whole({target: content})


def print_book(page: Any, whole: Path) -> bytes:
    """Return a single-page site as a PDF with a title page and contents, by a Playwright page."""
    from pypdf import PdfReader

    page.route("**/mutlib-explorer.js*", lambda route: route.abort())
    page.emulate_media(media="print")
    page.goto(whole.as_uri(), timeout=600_000)
    page.add_style_tag(path=_LAYOUT / "book.css")
    page.add_script_tag(path=_LAYOUT / "book.js")
    page.evaluate("text => printing.layOut(text)", _EDITION.format(version=mutlib.__version__))
    options = {"prefer_css_page_size": True, "scale": 0.75, "print_background": True}
    # Chromium cannot refer to a page's number, so the numbers are read from a first printing.
    draft = PdfReader(io.BytesIO(page.pdf(**options)))
    numbers = {
        name.lstrip("/"): index + 1
        for name, place in draft.named_destinations.items()
        if (index := draft.get_destination_page_number(place)) is not None
    }
    page.evaluate("pages => printing.numberContents(pages)", numbers)
    return page.pdf(**options, outline=True, tagged=True)


def main() -> None:
    """Write the PDF that the command line names."""
    parser = argparse.ArgumentParser(description="Print the whole book to a PDF.")
    parser.add_argument("file", type=Path)
    try:
        write_pdf(parser.parse_args().file)
    except (BuildError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
