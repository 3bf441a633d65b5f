"""The process that builds a site. Its arguments are those of ``jupyter-book build``."""

import functools
import gc
import os
import sys

from mutlib.limits import available_cores
from mutlib.publishing import forking

if __name__ == "__main__":
    import jupyter_book.sphinx
    from jupyter_book.cli.main import main

    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), sys.stdout.fileno())  # only its complaints are wanted
    gc.set_threshold(100_000)  # pages are large trees, which the collector would walk too often
    # Sphinx can read and write pages side by side, but Jupyter Book's command has no option for it.
    jupyter_book.sphinx.build_sphinx = functools.partial(
        jupyter_book.sphinx.build_sphinx, jobs=available_cores() if forking.AVAILABLE else 1
    )
    main(["build", "-W", "-n", "--keep-going", "-q", *sys.argv[1:]])
