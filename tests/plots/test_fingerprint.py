import matplotlib
import numpy as np
import pytest

from mutlib import plots
from mutlib.plots.export import picture
from mutlib.plots.fingerprint import differences, fingerprint

MARKS = {
    "curve": lambda ax, x, k: ax.plot(x, x**k),
    "points": lambda ax, x, k: ax.scatter(x, x**k),
    "region": lambda ax, x, k: ax.fill_between(x, x**k),
    "patch": lambda ax, x, k: ax.fill(x, x**k),
    "map": lambda ax, x, k: ax.pcolormesh(x, x, np.outer(x, x**k)),
    "arrows": lambda ax, x, k: ax.quiver(x, x, x, x**k),
}


def marks(kind, power, samples=200, **axes):
    figure, ax = plots.panels(height=2, width=2, **axes)
    MARKS[kind](ax, np.linspace(0, 1, samples), power)
    ax.set(xlim=(0, 1), ylim=(0, 1))
    picture(figure)
    return fingerprint(figure)


@pytest.mark.parametrize("kind", MARKS)
def test_a_changed_shape_is_seen_and_noise_is_not(kind):
    stored = marks(kind, 2)
    assert not differences(stored, marks(kind, 2 + 1e-9))
    assert kind in differences(stored, marks(kind, 2.2))[0]


def test_a_curve_in_space_is_seen():
    assert differences(marks("curve", 2, projection="3d"), marks("curve", 2.2, projection="3d"))


def test_other_steps_along_the_same_curve_are_no_change():
    assert not differences(marks("curve", 2), marks("curve", 2, samples=137))


def test_a_missing_curve_is_seen():
    assert differences(marks("curve", 2), marks("curve", 2)[:-1])


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (0.1, 0.2), (1, 0.2)],  # a solver crosses a flat tail in one step, or in many
        [(0, 0), (0.5, 0.2), (0.9, 40)],  # its last step leaves the panel
        [(-3, -1), (4, 2)],  # both ends lie outside
    ],
)
def test_a_straight_stretch_is_the_same_in_one_step_or_in_many(corners):
    def drawn(x, y):
        figure, ax = plots.panels(height=2, width=2, xlim=(0, 1), ylim=(0, 1))
        ax.plot(x, y)
        picture(figure)
        return fingerprint(figure)

    x, y = np.transpose(corners)
    fine = np.union1d(x, np.linspace(x[0], x[-1], 5000))
    assert not differences(drawn(x, y), drawn(fine, np.interp(fine, x, y)))


def worded(
    labels=("prey", "predators"),
    names=("stable", "unstable"),
    places=((0.2, 0.8), (0.8, 0.2)),
    title="a = 2.45",
    entries=None,
    colours=("C0", "C1"),
    pointed=(0.5, 0.5),
    ticks=("few", "many"),
    inset="saddle",
    heading="Two fates",
):
    figure, ax = plots.panels(title, height=3, width=3, xlim=(0, 1), ylim=(0, 1))
    ax.set(xlabel=labels[0], ylabel=labels[1])
    for slope, name, colour in zip((1, 0.5), names, colours, strict=True):
        ax.plot([0, 1], [0, slope], color=colour, label=name)
    for species, place in enumerate(places, start=1):
        ax.text(*place, f"species {species}: wins")
    ax.annotate("fold", pointed, (5, 5), textcoords="offset points")
    ax.set_xticks([0, 1], ticks)
    ax.inset_axes([0.6, 0.6, 0.3, 0.3]).set_title(inset)
    figure.suptitle(heading)
    figure.legend(ax.lines, entries or names)
    picture(figure)
    return fingerprint(figure)


@pytest.mark.parametrize(
    ("mistake", "reported"),
    [
        ({"labels": ("predators", "prey")}, '"predators" "prey"'),
        ({"names": ("unstable", "stable")}, "stable"),
        ({"names": ("stable", "stable")}, '"unstable"'),
        ({"entries": ("unstable", "stable")}, "legend"),
        ({"colours": ("C1", "C0")}, "stable"),
        ({"places": ((0.8, 0.2), (0.2, 0.8))}, "species 1: wins"),
        ({"pointed": (0.5, 0.6)}, "fold"),
        ({"title": "a = 2.46"}, "2.46"),
        ({"ticks": ("many", "few")}, "ticks"),
        ({"inset": "node"}, "inset"),
        ({"heading": "One fate"}, "One fate"),
    ],
)
def test_a_planted_mistake_in_the_words_is_seen(mistake, reported):
    assert reported in " ".join(differences(worded(), worded(**mistake)))


def test_a_misplaced_word_in_space_is_seen():
    def drawn(height):
        figure, ax = plots.panels(height=2, width=2, projection="3d")
        ax.text(0.5, 0.5, height, "P")
        picture(figure)
        return fingerprint(figure)

    assert differences(drawn(0.2), drawn(0.3))


def test_other_fonts_are_no_change():
    stored = worded()
    fonts = {"font.family": "STIXGeneral", "font.size": 15, "mathtext.fontset": "cm"}
    with matplotlib.rc_context(fonts):
        assert worded() == stored


def test_a_released_fingerprint_has_no_words_and_is_held_to_its_shapes():
    released = [
        "panel 1 limits: 0.0000 0.0000 0.0000 0.0000",
        "panel 1 curve: 0.0000 0.0000 1.0000 1.0000 0.5000 0.5000 0.2887 0.2887 0.3333",
    ]
    assert not differences(released, marks("curve", 1))
    assert differences(released, marks("curve", 2))
