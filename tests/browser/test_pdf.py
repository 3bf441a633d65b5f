"""The PDF, printed from a small book that has the real one's configuration."""

import io
import re
import shutil

import pytest
from nbformat import v4
from pypdf import PdfReader

from mutlib.publishing import sources
from mutlib.publishing.pdf import print_book
from mutlib.publishing.site import build_site

TOC = """format: jb-book
root: book/index
chapters:
  - file: notebooks/a/long
    sections:
      - file: notebooks/a/short
  - file: notebooks/a/last
"""


@pytest.fixture(scope="module")
def sheets(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("small")
    (root / "book").mkdir()
    shutil.copy(sources.ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text(TOC)
    (root / "book" / "index.md").write_text("# Small book\n\nOf $x$.")
    solution = "<details><summary>Solution</summary>\n\nThe answer.\n\n</details>"
    texts = {
        "a/long": "# Long chapter\n\n" + "A paragraph.\n\n" * 80,
        "a/short": f"# Short page\n\nAfter [the chapter](long.ipynb).\n\n{solution}",
        "a/last": "# Last chapter\n\nThe end.",
    }
    notebooks = {
        name: v4.new_notebook(cells=[v4.new_markdown_cell(t)]) for name, t in texts.items()
    }
    build_site(root, notebooks, root / "site", builder="singlehtml")
    whole = (root / "site/book/index.html").rename(root / "site/whole.html")
    return PdfReader(io.BytesIO(print_book(browser.new_page(), whole))).pages


def letters(sheet):
    """Without spaces, since where a reader of PDFs finds them depends on the font."""
    return "".join(sheet.extract_text().split())


def test_the_contents_give_the_page_on_which_each_part_begins(sheets):
    assert "Smallbook" in letters(sheets[0])
    listed = dict(re.findall(r"(Longchapter|Shortpage)(\d+)", letters(sheets[1])))
    first, second = int(listed["Longchapter"]), int(listed["Shortpage"])
    assert second > first + 1
    assert "Aparagraph" in letters(sheets[first - 1])
    assert "Aparagraph" not in letters(sheets[first - 2])
    assert "Shortpage" in letters(sheets[second - 1])


def test_a_page_has_its_chapters_name_and_its_solution_open(sheets):
    assert "Longchapter" in letters(sheets[-2])
    assert "Theanswer." in letters(sheets[-2])


def test_no_page_is_blank(sheets):
    assert all(re.search("[a-z]", letters(sheet)) for sheet in sheets)


def test_links_stay_inside_the_book(sheets):
    links = [note.get_object() for sheet in sheets for note in sheet.annotations or ()]
    assert len(links) >= 3
    assert all("/Dest" in link for link in links)
