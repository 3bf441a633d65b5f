"""The pages beside a copy of the notebooks, and the links between the two."""

import hashlib
import re
import shutil
from urllib.parse import quote

import pytest
from markdown_it import MarkdownIt

from mutlib import cli
from mutlib.publishing import sources
from mutlib.publishing.page_copies import copy_pages, pages_left_alone
from mutlib.publishing.working_copy import copy_notebooks

GLOSSARY = "book/guide/glossary.md"


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """A copy made from sources as a wheel has them."""
    wheel, folder = tmp_path_factory.mktemp("wheel"), tmp_path_factory.mktemp("my notebooks")
    for part in ("book", "notebooks"):
        shutil.copytree(sources.ROOT / part, wheel / part, ignore=shutil.ignore_patterns("*.ipynb"))
    copy_notebooks(folder, root=wheel)
    return folder


def as_html(path):
    if path.suffix == ".md":
        return MarkdownIt().render(path.read_text(encoding="utf-8"))
    cells = sources.read_notebook(path).cells
    return "".join(MarkdownIt().render(c.source) for c in cells if c.cell_type == "markdown")


def test_every_relative_link_and_anchor_resolves(copy):
    pages = {path: as_html(path) for path in (*copy.glob("*/*.ipynb"), *copy.rglob("*.md"))}
    links = [
        (path, *address.partition("#")[::2])
        for path, html in pages.items()
        for address in re.findall(r'(?:href|src)="(?!\w+:)([^"]*)"', html)
    ]
    assert len(links) > 700
    for path, name, fragment in links:
        target = (path.parent / name).resolve() if name else path
        assert target.is_relative_to(copy) and target.is_file(), (path, name)
        # The fragment is percent-encoded here, as it is when JupyterLab looks for it.
        anchor = f'id="{fragment}"' if target.suffix == ".md" else fragment.replace("-", " ")
        assert not fragment or anchor in pages[target], (path, name, fragment)


def test_no_page_shows_raw_myst(copy):
    for page in copy.rglob("*.md"):
        html = as_html(page)
        prose = re.sub(r"<pre>.*?</pre>", "", html, flags=re.DOTALL)
        assert "language-{" not in html, page
        assert not re.search(r"\{[\w:-]+\}<code>|^(<p>)?(% |:::|\(\S+\)=)", prose, re.M), page


def test_the_sources_are_written_out(copy):
    text = (copy / "book/sources.md").read_text(encoding="utf-8")
    assert "(../lattice_gas/index.ipynb) | Wang, Yuanshi and Wu, Hong. *Stability of" in text
    assert "pp. 1–20, 2015. |" in text


def test_code_is_left_as_it_is(copy):
    name = "book/guide/adding_a_paper.md"
    code = [
        re.findall(r"```\w.*?```", (root / name).read_text(encoding="utf-8"), re.DOTALL)
        for root in (sources.ROOT, copy)
    ]
    assert code[0] == code[1] != []


def test_a_page_is_renewed_unless_it_was_edited(tmp_path):
    root, folder = tmp_path / "root", tmp_path / "mine"
    (root / "book").mkdir(parents=True)
    edited, untouched = folder / "book/a.md", folder / "book/b.md"
    for heading in ("Old", "Née"):
        for name in ("a.md", "b.md"):
            (root / "book" / name).write_text(f"# {heading}\n", encoding="utf-8")
        copy_pages(folder, root=root)
        if heading == "Old":
            edited.write_bytes(mine := edited.read_bytes() + b"My note\n")
    assert edited.read_bytes() == mine
    assert f'id="{quote("née")}"' in untouched.read_text(encoding="utf-8")
    assert pages_left_alone(folder, root=root) == [edited]


@pytest.mark.parametrize("name", ["book", "book/guide", GLOSSARY])
@pytest.mark.parametrize("kind", ["file", "link", "broken link"])
def test_what_is_in_the_way_stays_and_nothing_is_written_outside(tmp_path, name, kind):
    folder, outside = tmp_path / "mine", tmp_path / "outside"
    outside.mkdir()
    (folder / name).parent.mkdir(parents=True)
    if kind == "file":
        (folder / name).write_text("mine")
    else:
        (folder / name).symlink_to(outside if kind == "link" else outside / "missing")
    copy_pages(folder)
    assert folder / GLOSSARY in pages_left_alone(folder)
    assert (folder / name).is_symlink() or (folder / name).read_text() == "mine"
    assert not list(outside.iterdir())


def test_a_copy_without_pages_gains_them_and_is_not_edited(tmp_path, capsys):
    """This is also what `make lab` does to the checkout's own notebooks."""
    ignored = shutil.ignore_patterns("book", "*.ipynb")
    shutil.copytree(sources.ROOT / "notebooks", tmp_path / "old", ignore=ignored)
    (tmp_path / "old/book").mkdir()
    (tmp_path / "old/book/index.md").write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*") if path.is_file()}
    assert cli.main(["notebooks", str(tmp_path / "old")]) == 0
    assert all(path.read_bytes() == content for path, content in before.items())
    assert (tmp_path / "old" / GLOSSARY).is_file()
    assert re.search(r"Did not write .*index\.md", capsys.readouterr().out)


def test_a_page_with_the_longer_stamp_of_an_earlier_release_is_renewed(tmp_path):
    digest = hashlib.sha256(b"# Old\n").hexdigest()[:16]
    stamp = f"<!-- A copy, which mutlib renews unless you edit it. {digest} -->\n"
    (tmp_path / GLOSSARY).parent.mkdir(parents=True)
    for text, is_mine in [("{}# Old\n", False), ("{}# Mine\n", True), ("Mine\n{}# Old\n", True)]:
        (tmp_path / GLOSSARY).write_bytes(text.format(stamp).encode())
        assert bool(pages_left_alone(tmp_path)) == is_mine
