"""The process that builds a site: it loads its libraries, and then reads its task from stdin."""

import functools
import gc
import importlib
import json
import sys

from mutlib.limits import available_cores
from mutlib.publishing import forking

# Sphinx would load these only once it has its task, and the last ones again in every worker.
_LIBRARIES = (
    "myst_nb.sphinx_ext",
    "sphinx_book_theme",
    "sphinxcontrib.bibtex",
    "mutlib.publishing.extension.renderer",
    "mutlib.widgets.explorer",
)

if __name__ == "__main__":
    import jupyter_book.sphinx
    from jupyter_book.cli.main import main
    from sphinx.application import builtin_extensions

    gc.set_threshold(100_000)  # pages are large trees, which the collector would walk too often
    for name in (*builtin_extensions, *_LIBRARIES):
        importlib.import_module(name)
    gc.freeze()
    # Sphinx can read and write pages side by side, but Jupyter Book's command has no option for it.
    jupyter_book.sphinx.build_sphinx = functools.partial(
        jupyter_book.sphinx.build_sphinx, jobs=available_cores() if forking.AVAILABLE else 1
    )
    main(["build", "-W", "-n", "--keep-going", "-q", *json.load(sys.stdin)])
