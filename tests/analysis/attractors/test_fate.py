import numpy as np
import pytest

import mutlib
from mutlib import fates
from mutlib.papers.facultative import WolinLawlor
from mutlib.papers.guild import PollinatorGuild


def test_agrees_with_settle(example):
    model, start = example
    starts = np.multiply(start, np.random.default_rng(0).uniform(0.1, 3, (4, model.n)))
    for x0, fate in zip(starts, fates(model, starts), strict=True):
        assert fate.is_at(mutlib.settle(model, x0).x)


@pytest.mark.parametrize(
    ("changes", "start", "kind", "survivors"),
    [
        ({"a31": 0.44}, (10, 10, 10), "equilibrium", (1, 2)),
        ({"a31": 0.65}, (10, 10, 10), "oscillation", (1, 2, 3)),
        ({"a31": 12.4}, (10, 10, 10), "oscillation", (1, 3)),
        ({"a31": 12.4}, (10, 10, 300), "equilibrium", (1, 2, 3)),
        ({"a31": 0.63}, (10, 0, 10), "equilibrium", (1,)),
        ({"r3": 0.1, "a31": 0.98}, (10, 10, 10), "oscillation", (1, 2, 3)),
    ],
)
def test_the_robbers_fates(examples, changes, start, kind, survivors):
    (fate,) = fates(examples["robber"].replace(**changes), [start])
    assert (fate.kind, fate.survivors) == (kind, survivors)


def test_each_start_may_have_a_model_of_another_kind(examples):
    runaway = WolinLawlor([1, 1], [1, 1], [1, 1], [[0, 2], [2, 0]])
    found = fates([runaway, examples["lattice_gas"], runaway], [(1, 1), (0.01, 0.01), (3, 0)])
    assert [fate.kind for fate in found] == ["unbounded", "equilibrium", "equilibrium"]
    assert [fate.survivors for fate in found[1:]] == [(), (1,)]


def test_a_zero_invasion_rate_is_decided_by_the_next_order():
    def guild(b12):
        return PollinatorGuild(1, 1, b12, r=[1], a=[1 / (1 - b12)])

    dies, grows, creeps = fates(
        [guild(0.25), guild(0.75), guild(0.75)], [(0.5, 0.1), (0.25, 1e-4), (1e-12, 0.1)]
    )
    assert dies.is_at((0.75, 0))
    assert grows.is_at((0.75, 2))
    assert creeps.kind == "undecided"  # it would take some 1e40 time units to come back


def test_a_species_that_crashes_with_a_zero_invasion_rate_is_extinct():
    model = PollinatorGuild(1, 1, 0.25, r=[1], a=[1 / 0.75])
    assert fates(model, [(1e-12, 0.1)])[0].is_at((0.75, 0))


def test_a_slow_spiral_is_no_lasting_oscillation(examples):
    models = [examples["robber"].replace(a31=a31) for a31 in (1.3, 1.3499, 1.36)]
    spiral, slow_spiral, cycle = fates(models, [(10, 0, 10)] * 3)  # Hopf point: 1.35
    assert slow_spiral.kind != "oscillation"
    # That one may stay undecided, but its neighbours on either side may not.
    assert (spiral.kind, spiral.survivors) == ("equilibrium", (1, 3))
    assert (cycle.kind, cycle.survivors) == ("oscillation", (1, 3))
