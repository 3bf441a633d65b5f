"""The site's extension, on a book of two pages that has the real one's configuration."""

import re
import shutil

import pytest
from nbformat import v4

from mutlib.claims import PAPERS, published
from mutlib.publishing import sources
from mutlib.publishing.site import build_site

TOC = """format: jb-book
root: book/index
chapters:
  - file: notebooks/lattice_gas/index
"""
LANDING = """# Small book

It has a formula, $x$.

```{explorer} lattice_gas/index
```
```{gallery}
```
```{verdict-counts}
```
```{verdict-chart}
```
```{failed-results}
```
```{ledger-filter}
```

% for each paper
```{ledger} KEY
```
```{errata} KEY
```
% end
"""
CLAIMS = [claim for paper in PAPERS for claim in published(paper).values()]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    root = tmp_path_factory.mktemp("small")
    (root / "book").mkdir()
    shutil.copy(sources.ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text(TOC)
    (root / "book" / "index.md").write_text(LANDING)
    notebooks = sources.stored_notebooks()
    chapter = notebooks["lattice_gas/index"]
    # Its prose links to pages that this book lacks.
    code = [cell for cell in chapter.cells if cell.cell_type == "code"]
    chapter.cells = [v4.new_markdown_cell("# Chapter"), *code]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MUTLIB_REPOSITORY", "https://github.com/owner/name")
        build_site(root, notebooks, root / "site")
    return root / "site"


@pytest.fixture(scope="module")
def landing(site):
    return (site / "book/index.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def chapter(site):
    return (site / "notebooks/lattice_gas/index.html").read_text(encoding="utf-8")


def test_buttons_lead_to_the_repository_that_is_set(chapter):
    buttons = re.findall(r'<a href="(http[^"]*)"[^>]* class="btn', chapter)
    source = "https://github.com/owner/name/blob/main/notebooks/lattice_gas/index.ipynb?plain=1"
    assert source in buttons
    assert any("mybinder.org/v2/gh/owner/name/main" in link for link in buttons)


def test_the_ledger_has_a_row_for_each_claim(landing):
    assert landing.count("<tr data-text=") == len(CLAIMS)


def test_the_errata_have_a_card_for_each_fault(landing):
    assert landing.count('class="erratum-card"') == sum(claim.is_fault for claim in CLAIMS)


def test_the_gallery_leads_to_the_figures_of_a_chapter(landing, chapter):
    anchors = re.findall(r'lattice_gas/index\.html#(lattice-gas-fig\w+)"><img', landing)
    assert anchors
    assert all(f'id="{anchor}"' in chapter for anchor in anchors)


def test_both_pages_have_explorers_and_their_pictures(site, landing, chapter):
    for folder, text in ("book", landing), ("notebooks/lattice_gas", chapter):
        assert "mutlib-explorer-host" in text
        pictures = re.findall(r'<(?:img|source) [^>]*src(?:set)?="([^"]+)"', text)
        assert pictures
        assert [name for name in pictures if not (site / folder / name).exists()] == []


def test_a_formula_is_tied_to_its_full_stop(landing):
    assert re.search(r'mutlib-tied"><span class="math[^>]*>\\\(x\\\)</span>\.</span>', landing)
