import numpy as np
import pytest

import mutlib
from mutlib import plots
from mutlib.analysis.attractors.interaction import OUTCOMES
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.limits import REMOVALS
from mutlib.papers.guild.pictures import OUTCOME_COLOURS, draw_removals, orbit_look, reward_marks

TWINS = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[2.45, 2.45])


def test_every_outcome_has_a_colour_of_its_own():
    assert len({OUTCOME_COLOURS[name] for name in OUTCOMES.values()}) == len(OUTCOMES)


def test_no_fate_takes_the_colour_of_a_species():
    fates = {orbit_look(persists)["color"] for persists in (True, False)}
    assert len(fates - set(map(plots.species_colour, TWINS.species))) == 2


def test_a_surface_has_the_marks_of_its_guild():
    assert reward_marks(TWINS.surface(3))["a21"] == reward_marks(TWINS)["rewards"]


def test_each_curve_of_a_removal_experiment_ends_where_its_label_says():
    _, ax = plots.panels()
    starts = REMOVALS * np.array([0.45, 0.2, 0.04])
    draw_removals(ax, [mutlib.simulate(TWINS, start, 2000) for start in starts])
    ends = {line.get_label(): line.get_ydata()[-1] for line in ax.lines}
    expected = {
        "$N_{2}$ alone": 0.4,
        "$N_{2}$ together": 1 / 3,
        "$N_{3}$ alone": 0,
        "$N_{3}$ together": 1 / 15,
    }
    assert ends == pytest.approx(expected, abs=1e-6)
