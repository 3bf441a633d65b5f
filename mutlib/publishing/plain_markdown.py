"""A page of the book, turned from MyST into the Markdown that JupyterLab shows."""

import re
from urllib.parse import quote

from mutlib.publishing.repetition import for_each_paper
from mutlib.texts import TEXTS

_FENCED = re.compile(r"(^```.*?^```$)", re.DOTALL | re.MULTILINE)
_HEADING = re.compile(r"^(#+) (.+)$", re.MULTILINE)
_LABEL = re.compile(r"^\(([\w-]+)\)=$", re.MULTILINE)
_CITATION = re.compile(r"\{cite\}`(\w+)`")
_BIBTEX_FIELD = re.compile(r'(\w+)\s*=\s*[{"](.*)[}"],?\s*$', re.MULTILINE)
_DOCUMENTED = re.compile(r"^\.\. auto\w+:: (\S+)", re.MULTILINE)

_ON_THE_SITE = "*This part is only on the site, which `mutlib reproduce --book` builds.*"


def plain_markdown(page: str) -> str:
    """Return a page with no directives, and with the anchors that it has on the site."""
    parts = _FENCED.split(for_each_paper(page))
    return "".join(_fenced(part) if part.startswith("```") else _prose(part) for part in parts)


def _fenced(block: str) -> str:
    """Return code as it is, and in place of a directive what can be said without Sphinx."""
    if not block.startswith("```{"):
        return block
    if block.startswith("```{bibliography}"):  # each citation is written out where it stands
        return ""
    names = _DOCUMENTED.findall(block)
    return "\n".join(f'- `help("{name}")`' for name in names) or _ON_THE_SITE


def _prose(text: str) -> str:
    text = _HEADING.sub(lambda found: f"{found[1]} {_anchors(_slug(found[2]))}{found[2]}", text)
    text = _LABEL.sub(lambda found: f"{_anchors(found[1])}\n", text)
    return _CITATION.sub(lambda found: _reference(found[1]), text)


def _slug(heading: str) -> str:
    """Return the name by which MyST links to a heading. JupyterLab's own keeps the capitals."""
    return re.sub(r"[^\w-]", "", heading.strip().lower().replace(" ", "-"))


def _anchors(name: str) -> str:
    """JupyterLab looks for a link's fragment without decoding it, so "é" is also "%C3%A9"."""
    return "".join(f'<span id="{form}"></span>' for form in dict.fromkeys([name, quote(name)]))


def _reference(key: str) -> str:
    """Return a text's entry in the bibliography, as one line."""
    entry = (TEXTS[key].folder / "reference.bib").read_text(encoding="utf-8")
    fields = {
        name.lower(): re.sub(r"[{}]", "", value).replace("--", "–")
        for name, value in _BIBTEX_FIELD.findall(entry)
    }
    forms = {
        "author": "{}.",
        "title": "*{}*.",
        "journal": "{},",
        "howpublished": "{},",
        "volume": "vol. {},",
        "number": "no. {},",
        "pages": "pp. {},",
        "year": "{}.",
        "doi": "[doi:{0}](https://doi.org/{0})",
    }
    line = " ".join(form.format(fields[name]) for name, form in forms.items() if name in fields)
    return re.sub(r",$", ".", line)
