"""nbval runs the .ipynb, so an edit that is only in its .py would pass unseen."""

import pytest

from mutlib.publishing import sources

NAMES = {path.with_suffix("") for path in sources.ROOT.glob("notebooks/[!.]*/*.ipynb")}
NAMES |= {path.with_suffix("") for path in sources.scripts().values()}


@pytest.mark.parametrize("path", sorted(NAMES), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_notebook_matches_its_twin(path):
    notebook = sources.read_notebook(path.with_suffix(".ipynb"))
    twin = sources.read_script(path.with_suffix(".py"))
    assert sources.inputs(notebook) == sources.inputs(twin), "run `make refresh`"
