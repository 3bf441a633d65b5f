"""One model of each kind, with a start, for tests that must hold for all seven."""

import pytest

from mutlib.papers.competition import Competition
from mutlib.papers.facultative import Graves, WolinLawlor, Wright
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.robber import PlantPollinatorRobber

LINKS = [[0, 0.1, 0.3], [0.2, 0, 0.2], [0.3, 0.1, 0]]
EXAMPLES = {
    "guild": (PollinatorGuild(1, 1, 0.6, r=[1, 1], a=[2.45, 2.46]), [0.45, 0.2, 0.02]),
    "lattice_gas": (LatticeGas(1.2, 1.2, 10, 10, 0.001, 0.001, 0.8, 0.8), [0.1, 0.3]),
    "robber": (
        PlantPollinatorRobber(1, 0.45, 0.45, 0.01, 0.55, 0.3, 0.74, 0.63, 0.35, 0.2, 50),
        [10, 10, 10],
    ),
    "wolin_lawlor": (WolinLawlor([1, 2, 3], [1, 2, 1], [3, 2, 1], LINKS, p=2), [1, 5, 2]),
    "wright": (Wright([0.3, 0.2, 0.1], [100, 80, 60], LINKS, LINKS), [5, 300, 20]),
    "graves": (Graves([1, 1, 2], [10, 8, 6], [0.3, 0.1, 0.2], LINKS), [1, 20, 3]),
    "competition": (Competition(alpha=0.5, beta=0.6, gamma=1), [0.3, 0.2]),
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(session, items):
    """Note the files that gave tests, before `-m` or `-k` drops any."""
    session.files_with_tests = {item.nodeid.partition("::")[0] for item in items}


@pytest.fixture(params=EXAMPLES, scope="session")
def example(request):
    """A model and a positive start."""
    return EXAMPLES[request.param]


@pytest.fixture(scope="session")
def examples():
    """All the example models, by name."""
    return {name: model for name, (model, _) in EXAMPLES.items()}
