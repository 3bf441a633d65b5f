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


@pytest.mark.slow
def test_the_contents_give_the_page_on_which_each_part_begins(sheets):
    assert "Smallbook" in letters(sheets[0])
    listed = dict(re.findall(r"(Longchapter|Shortpage)(\d+)", letters(sheets[1])))
    first, second = int(listed["Longchapter"]), int(listed["Shortpage"])
    assert second > first + 1
    assert "Aparagraph" in letters(sheets[first - 1])
    assert "Aparagraph" not in letters(sheets[first - 2])
    assert "Shortpage" in letters(sheets[second - 1])


@pytest.mark.slow
def test_a_page_has_its_chapters_name_and_its_solution_open(sheets):
    assert "Longchapter" in letters(sheets[-2])
    assert "Theanswer." in letters(sheets[-2])


@pytest.mark.slow
def test_no_page_is_blank(sheets):
    assert all(re.search("[a-z]", letters(sheet)) for sheet in sheets)


@pytest.mark.slow
def test_links_stay_inside_the_book(sheets):
    links = [note.get_object() for sheet in sheets for note in sheet.annotations or ()]
    assert len(links) >= 3
    assert all("/Dest" in link for link in links)


def test_a_page_in_the_form_that_sphinx_writes_gets_a_title_and_contents(page, tmp_path):
    whole = tmp_path / "whole.html"
    whole.write_text(
        """<!doctype html><script>MathJax = { startup: {} };</script>
        <article class="bd-article"><section><h1>Small book<a class="headerlink"></a></h1>
        <span id="document-a"></span>
        <section id="only"><h2>Only chapter<a class="headerlink"></a></h2>The end.</section>
        </section></article>"""
    )
    title, contents, *rest = PdfReader(io.BytesIO(print_book(page, whole))).pages
    assert "Smallbook" in letters(title)
    assert f"Onlychapter{2 + len(rest)}" in letters(contents)
    assert "Theend." in letters(rest[-1])
