"""The lines of a page that are repeated for each text, so that no page keeps a list of them."""

import re

from mutlib.texts import TEXTS

_BLOCK = re.compile(r"^% for each paper\n(.*?)^% end\n", re.DOTALL | re.MULTILINE)


def for_each_paper(page: str) -> str:
    """Repeat the lines between ``% for each paper`` and ``% end``, filling in KEY and TITLE."""
    return _BLOCK.sub(
        lambda block: "".join(
            block[1].replace("KEY", text.key).replace("TITLE", text.title)
            for text in TEXTS.values()
        ),
        page,
    )
