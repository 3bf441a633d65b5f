"""Past the limit of symbolic work, a refusal names what works; and long work shows progress."""

import io
import sys

import numpy as np
import pytest

import mutlib
from mutlib.model import numbered
from mutlib.papers.competition import Competition


class Rivals(mutlib.Model):
    r: float
    c: float
    species = numbered("x", 20)

    def growth(self, x):
        return [self.r - own - self.c * (sum(x) - own) for own in x]


MODEL, START = Rivals(r=2, c=1 / 19), np.linspace(0.8, 1.2, 20)
REFUSED = {
    "equations": MODEL.equations,
    "equilibria": lambda: mutlib.equilibria(MODEL),
    "bifurcations": lambda: mutlib.bifurcations(MODEL, "r", (1, 3)),
    "cycle_bifurcations": lambda: mutlib.cycle_bifurcations(MODEL, "r", (1, 3)),
    "fates": lambda: mutlib.fates(MODEL, [START]),
    "fates of a list": lambda: mutlib.fates([MODEL], [START]),
    "final_states": lambda: mutlib.final_states(MODEL, [START], 1),
    "basins": lambda: mutlib.basins(MODEL, [START]),
    "lyapunov_exponent": lambda: mutlib.lyapunov_exponent(MODEL, [START], 100),
    "outcome_map": lambda: mutlib.outcome_map(MODEL, {"r": [1, 2], "c": [0, 1]}, START),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_what_works(name):
    with pytest.raises(mutlib.InputError, match="20 species") as refusal:
        REFUSED[name]()
    for remedy in "simulate", "settle", "jacobian", "bifurcations(..., start=x)", "restrict":
        assert remedy in str(refusal.value)


def test_what_the_refusal_names_does_work():
    x = mutlib.settle(MODEL, START).x
    assert x == pytest.approx(np.ones(20))
    assert mutlib.simulate(MODEL, START, 50).x[-1] == pytest.approx(x)
    assert np.linalg.eigvals(MODEL.jacobian(x)).real.min() == pytest.approx(-2)
    (loss,) = mutlib.bifurcations(MODEL, "r", (-1, 3), start=x)
    assert (loss.kind, loss.value) == ("transcritical", pytest.approx(0, abs=1e-9))
    assert mutlib.fates(MODEL.restrict("x1", "x2"), [(1, 1)])[0].is_at((1.9, 1.9))


def shown(monkeypatch, model, name, **options):
    """Return what is written if the usual delay has passed at once."""
    monkeypatch.setattr("mutlib.analysis.continuation.bifurcation._DELAY", 0)
    monkeypatch.setattr(sys, "stderr", log := io.StringIO())
    mutlib.bifurcations(model, name, (1.5, 3), seeds=2, **options)
    return log.getvalue()


def test_long_work_on_branches_shows_progress(monkeypatch):
    four = MODEL.restrict("x1", "x2", "x3", "x4")
    log = shown(monkeypatch, four, "r")
    assert "Finding equilibria" in log
    assert "Following branches" in log
    assert "Following the branch" in shown(monkeypatch, MODEL, "r", start=START)
    assert shown(monkeypatch, MODEL, "r", start=START, progress=False) == ""


def test_a_model_as_small_as_those_of_the_book_stays_quiet(monkeypatch):
    assert shown(monkeypatch, Competition(2, 2, 1), "alpha") == ""
