"""The whole book as one PDF, from the stored outputs: ``python -m mutlib.build.pdf FILE``."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from mutlib.build import sources
from mutlib.build.site import build_site
from mutlib.errors import BuildError
from mutlib.files import write_whole

#: Names the browser to use, if `chromium` is not on the PATH.
CHROMIUM_VARIABLE = "MUTLIB_CHROMIUM"
#: Keep Chromium from calling home.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

_FOOTER = '<div style="font-size:8px;width:100%;text-align:center" class="pageNumber"></div>'
_PREPARE = """async () => {
  for (const solution of document.querySelectorAll("details:not(.hide)")) solution.open = true;
  // Links to files of the scratch folder would lead nowhere.
  for (const link of document.querySelectorAll("a[href]")) {
    if (link.protocol !== "file:") continue;
    const anchor = link.hash.split("#").findLast((id) => id && document.getElementById(id));
    if (anchor) link.href = `#${anchor}`;
    else link.removeAttribute("href");
  }
  await MathJax.startup.promise;
  await document.fonts.ready;
}"""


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
        page.route("**/mutlib-explorer.js*", lambda route: route.abort())
        page.emulate_media(media="print")
        # The single page is written into book/, but its links start from the top.
        whole = (site / "book" / "index.html").rename(site / "whole.html")
        page.goto(whole.as_uri(), timeout=600_000)
        page.evaluate(_PREPARE)
        content = page.pdf(
            format="A4",
            scale=0.8,
            margin={"top": "16mm", "bottom": "18mm", "left": "20mm", "right": "20mm"},
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=_FOOTER,
            outline=True,
            tagged=True,
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    write_whole({target: content})


def main() -> None:
    """Write the PDF that the command line names."""
    parser = argparse.ArgumentParser(description="Print the whole book to a PDF.")
    parser.add_argument("file", type=Path)
    try:
        write_pdf(parser.parse_args().file)
    except BuildError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
