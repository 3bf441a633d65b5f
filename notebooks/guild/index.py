# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["remove-cell"]
# *This notebook needs mutlib, which is not on PyPI. Install it from a clone or a wheel, with
# `python -m pip install "path/to/mutlib[lab]"`. Its links work in a copy of the whole book, which
# `mutlib notebooks DIR` makes. If you change its values, the prose still speaks of the book's own.*

# %% [markdown]
# # A guild of pollinators on one plant
#
# **Can two pollinators that live on the same flowers do each other good?**
#
# The classical answer is no. Consumers of one resource compete, and the one that breaks even on the
# least of it drives out the rest. This is
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion), or Tilman's $R^*$
# rule. But a pollinator is an odd consumer: in feeding, it helps its food to reproduce. A rival
# takes nectar away, and also makes more flowers.
#
# [*Global dynamics of a mutualism–competition model with one resource and multiple consumers*](../../book/sources.md)
# works out which effect wins. It finds that the same two species, with the same parameters, can be
# partners, rivals, or parasite and host, according to how many of each there are at the start. A
# *guild* is a group of species that live on the same resource.
#
# **What the paper gets right.** Nine of its ten theorems hold, and we prove them for all parameters
# (Theorem 4.7 apart from starts exactly on a threshold). They give the fate of one pollinator, of
# any number that tie as competitors, and of every loser. The three cases of the tenth theorem hold
# too. We rebuild the five figures from their captions, as we have not seen the pictures, and find
# all four of the relations that the paper derives for tied competitors.
#
# **What needs mending.** [Theorem 4.10](theorem_4_10.ipynb) has both pollinators die in cases where
# the better competitor lives. For two panels of Fig 5, the model does not do what the caption says.
# Three slips in the algebra change no result.
#
# ## Where the model comes from
#
# The paper starts from the model of Revilla (2015), in which a plant makes flowers, and animals use
# them up as they pollinate them. Flowers come and go much faster than plants or animals, so their
# number is replaced by its balance between supply and loss: a
# [quasi-steady-state reduction](../../book/guide/glossary.md#quasi-steady-state-reduction). With
# the animals' densities rescaled, that turns the paper's eq. (2.2) into its (2.3).
# [Where the model comes from](flowers.ipynb) checks each step, and asks what changes if flowers
# are slow.
#
# The paper builds on these works. Our copy has no list of references, so we give them as its text
# does.
#
# - Revilla (2015), for the model, and Jang (2002), for most of its dynamics with one pollinator.
# - Tilman (1982), for the $R^*$ rule.
# - Llibre and Xiao (2014), for the method, which they used on two predators of one prey.
# - Scheffer and van Nes (2006) and Sakavara et al. (2018), for simulations in which competitors
#   evolve into clusters of nearly equal $R^*$.
#
# ## The model
#
# A plant of density $N_1$ is visited by pollinators $N_2$, $N_3$ and so on. With two of them, the
# equations are (2.3). They follow the values of this chapter's figures.

# %%
import sympy

import mutlib
from mutlib.claims import equal, positive, steps
from mutlib.papers.guild import PollinatorGuild

# %% tags=["parameters"]
PLANT = {"r1": 1, "d1": 1}
DEATHS = [1, 1]  # r2 and r3

# A name that ends in _a belongs to panel (a), and so on.
FIG_1 = {"b12": 0.6, "c": 1, "a21_a": 3, "a21_b": 2.45, "a21_c": 2.4, "a21_d": 2.3}
FIG_2 = {"b12": 0.84, "a21": 7, "azimuth": 38}
FIG_3 = {"b12": 0.84, "a21": 3.5, "azimuth": 38}
FIG_4 = {"b12": 0.84, "a21": 3, "azimuth": 38}
FIG_5 = {"b12": 0.6, "a21": 2.45, "a31_d": 2.46, "N1": 0.45}
STARTS_2 = {"N2_a": 0.023, "N2_b": 0.2, "N2_c": 0.2, "N2_d": 0.2}
STARTS_3 = {"N3_a": 0.023, "N3_b": 0.2, "N3_c": 0.04, "N3_d": 0.02}


def guild(b12, a21, a31=None):
    """Without an a31 of its own, the second pollinator ties with the first."""
    tie = a21 * DEATHS[1] / DEATHS[0]
    return PollinatorGuild(**PLANT, b12=b12, r=DEATHS, a=[a21, a31 or tie])


# %% tags=["hide-input"]
from functools import cache

import numpy as np

from mutlib import page, plots
from mutlib.claims import observed
from mutlib.papers.guild.pictures import plane_frame
from mutlib.papers.guild.symbols import barred, symbols

first = guild(FIG_1["b12"], FIG_1["a21_a"])
barred(mutlib.describe(first, symbols("R*", "alone", "fold", "a1", "invasion")))

# %% [markdown]
# The denominator $1 + N_2 + N_3$ plays two parts. In the first line it shrinks the plant's loss
# from unvisited flowers: that is the mutualism. In the others it thins each visitor's *food per
# head*, $N_1/(1 + N_2 + N_3)$: that is the competition. A pollinator's *reward* is its births per
# unit of that food.
#
# All parameters are positive, and the paper's **standing assumption** is $\bar r_1 > b_{12}$: the
# plant is a [facultative](../../book/guide/glossary.md#facultative-and-obligate) mutualist, which
# can live alone. Figs 1 and 5 have $b_{12} = 0.6$ and $\bar r_1 = d_1 = r_2 = r_3 = 1$. In code,
# $\bar r_1$ is `r1`, and the death rates and rewards are the lists `r` and `a`.
#
# Two facts organise everything that follows.
#
# **Tilman's $R_i^* = r_i/a_{i1}$ decides the contest.** It is the food per head at which pollinator
# $i$ breaks even. If the two differ, the pollinator with the higher one dies out. If they are
# equal, nobody wins: with $s = a_{31}/a_{21}$, the ratio $c = N_3/N_2^{\,s}$ is a
# [first integral](../../book/guide/glossary.md#first-integral), fixed by the start for all time.
# The three equations then reduce to two on each *invariant surface* $N_3 = c\,N_2^{\,s}$: the
# paper's system (4.1).
#
# **Three critical rewards decide survival.** Above $a_{21}^*$, a rare pollinator can grow on the
# plants that get by without it. Below $a_{21}^0$, no number of pollinators can sustain itself. In
# between, a large population can, by raising its own food supply, provided that
# $a_{21} > a_{21}^1$.
#
# ## Figure 1: four fates as the reward falls
#
# These are phase planes of (4.1) with $c = s = 1$, so the two pollinators are equally common
# throughout. On a [nullcline](../../book/guide/glossary.md#nullcline) one species is momentarily at
# rest; where the two cross, both are.


# %% tags=["hide-input"]
def figure_1(b12, c, a21_a, a21_b, a21_c, a21_d):
    rewards = a21_a, a21_b, a21_c, a21_d
    fig, axes = plots.panels([f"$a_{{21}} = {a21:g}$" for a21 in rewards])
    for ax, a21, top in zip(axes, rewards, (0.9, 0.4, 0.4, 0.4), strict=True):
        plane = guild(b12, a21).surface(c)
        top = max(top, *(1.3 * point.x[1] for point in mutlib.equilibria(plane)))
        right = PLANT["r1"] / PLANT["d1"]  # the most plants that can be at rest
        starts = np.array([(0.3, 0.95), (0.95, 0.4), (0.06, 0.4)]) * (right, top)
        view = mutlib.portrait(plane, ((0, right), (0, top)), starts=starts, t_end=2000)
        plots.phase_plane(ax, view)
    return plots.legend(fig)


page.show(
    figure_1,
    "guild_fig1",
    alt="Four phase planes of plant against pollinator. As the reward falls, one "
    "stable coexistence point is joined by a saddle, merges with it, and vanishes.",
    values=FIG_1,
    controls={f"a21_{panel}": (2, 3.5) for panel in "abcd"}
    | {"b12": (0.3, 0.9), "c": (0, 4)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 1.** Phase planes of system (4.1), plant against pollinator, at four rewards. *From the
# paper:* $\bar r_1 = r_2 = r_3 = d_1 = s = c = 1$ and $b_{12} = 0.6$, with $a_{21}$ = 3, 2.45,
# 2.4 and 2.3 in (a) to (d). *Ours:* the ranges, and the three starts in each panel.
#
# </div>

# %% [markdown]
# In **(a)** the reward is rich, and every orbit ends at the coexistence point $E^+$. In **(b)** a
# rare pollinator starves, so the plant-only state $E_1$ on the horizontal axis is stable as well.
# The black [separatrix](../../book/guide/glossary.md#separatrix) is the threshold between the two
# fates: an [Allee effect](../../book/guide/glossary.md#allee-effect), or penalty for being rare,
# that nobody put in by hand.
#
# In **(c)** the nullclines only touch, a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), and in **(d)**
# they have parted and the pollinators die from any start. For this plant, coexistence does not fade
# away as the reward falls. It ends abruptly, with $N_2$ still at 0.1.
#
# The explorer opens on panel (b), with one orbit that starts above the separatrix and reaches
# $E^+$. Lower the reward from 2.45 and watch the [saddle](../../book/guide/glossary.md#saddle),
# where the separatrix crosses the nullclines, climb to meet the stable point. Click on either side
# of the separatrix to start an orbit there. The slider $c_3$ is $c$: it changes how the total is
# shared, and moves none of the critical rewards.


# %% tags=["hide-input"]
def surface_marks(plane):
    fold, _, invasion = plane.pair.thresholds()
    return {"a21": {"a⁰ =": fold, "a* =": invasion}}


a, b, c, d = (
    guild(FIG_1["b12"], FIG_1[f"a21_{panel}"]).surface(FIG_1["c"]) for panel in "abcd"
)
NEAR = 0.3, 0.38  # the explorer's start
page.explore(
    b,
    sliders={"a21": (2.3, 3), "b12": (0.5, 0.63), "c3": (0, 4)},
    marks=surface_marks,
    presets={
        f"Fig 1{panel}": mutlib.Preset(plane, bounds=plane_frame(plane, NEAR, top, 1))
        for panel, plane, top in zip(
            "abcd", (a, b, c, d), (0.9, 0.6, 0.6, 0.6), strict=True
        )
    },
    start=NEAR,
    bounds=plane_frame(b, NEAR, 0.6, 1),
    t_end=150,
    alt="The phase plane of plant and pollinator on one invariant surface.",
)

# %% [markdown]
# We check the paper's caption by following orbits to their ends, including pairs that start 1%
# below and 1% above the separatrix.


# %% tags=["hide-input"]
def ends(model, starts, lone, shared):
    """Name the orbits' limits: `lone` if the pollinators die out, else `shared`."""
    limits = [mutlib.settle(model, x).x for x in starts]
    names = {shared if x[1:].any() else lone if x[0] else "the origin" for x in limits}
    return " or ".join(sorted(names))


def sides(model, points, lone, shared):
    """Name the limits from just below and just above some points of a separatrix."""
    starts = (points * [1, *[k] * (model.n - 1)] for k in (0.99, 1.01))
    below, above = (ends(model, side, lone, shared) for side in starts)
    return f"{below} below, {above} above"


def basins(plane):
    points = mutlib.equilibria(plane).positive
    saddle, *_ = page.needs(
        [e for e in points if e.eigenvalues.real.max() >= 0], "a saddle"
    )
    N1, N2 = saddle.x
    bounds = (min(0.2, N1 / 2), plane.r1 / plane.d1), (0, max(1, 2 * N2))
    return sides(plane, mutlib.separatrix(plane, saddle, bounds)[::500], "E1", "E⁺")


def common_limit(plane):
    starts = (0.1, 0.8), (1, 0.3), (0.1, 0.01)
    limit, *others = {tuple(mutlib.settle(plane, x).x) for x in starts}
    page.needs(not others, "a limit that all three starts share")
    return limit


def roots_at_rest(plane):
    """The exact positive N2 at which the nullclines meet; a double root is listed twice."""
    if plane.s[0] % 1:  # then there is no polynomial, but a lone N2 has as many roots
        plane = plane.pair
    exact = plane.equations(exact=True)
    N1, N2 = exact.x
    (nullcline,) = sympy.solve(exact.growth[1], N1)
    polynomial = sympy.numer(sympy.together(exact.growth[0].subs(N1, nullcline)))
    return [root for root in sympy.real_roots(polynomial, N2) if root > 0]


def stabilities(plane):
    return ", ".join(e.stability for e in mutlib.equilibria(plane).positive) or "none"


def finite_thresholds(model):
    page.needs(model.plant_alone, "a plant that can live alone")
    return model.thresholds()


thresholds = first.thresholds()
page.check(
    "guild",
    fig1_fold=lambda: thresholds.fold,
    fig1_positive=lambda: thresholds.positive,
    fig1_invasion=lambda: finite_thresholds(first).invasion,
    fig1a_equilibrium=lambda: common_limit(a),
    fig1b_equilibria=lambda: stabilities(b),
    fig1b_basins=lambda: basins(b),
    fig1c_count=lambda: len(roots_at_rest(c)),
    fig1c_basins=lambda: basins(c),
    fig1d_equilibrium=lambda: common_limit(d),
)

# %% [markdown]
# The printed 0.583 is off by 0.4%. The caption describes (b) and (c) in one sentence. In (c) its
# two equilibria coincide, as the paper's Theorem 4.4 says, and we count them as a double root.
#
# ## Figures 2–4: all the surfaces at once
#
# Each value of $c$ has its own copy of Fig 1. Stack them up, and each equilibrium stretches into a
# *segment*, a [continuum of equilibria](../../book/guide/glossary.md#continuum-of-equilibria) along
# which $N_1$ and $N_2 + N_3$ are fixed and only the pollinators' shares vary. Each separatrix
# sweeps out a surface.
#
# The paper calls these portraits sketches. We compute them, for a plant whose thresholds lie far
# enough apart that each piece can be seen. Plants are on the vertical axis, where $P_1$ marks the
# plant alone. Each orbit starts at a small dot.

# %% tags=["hide-input"]
UPRIGHT = [1, 2, 0]  # draw N2, N3, N1 as x, y, z
PERSIST = {"color": plots.BLUE, "lw": 1.2, "label": "pollinators persist"}
DIE_OUT = {"color": "#404040", "lw": 1.2, "label": "pollinators die out"}


def box_3d(title, bounds, azimuth):
    fig, ax = plots.panels(projection="3d", height=4.7)
    plots.frame_3d(ax, ["N2", "N3", "N1"], bounds, elevation=13, azimuth=azimuth)
    # From so low a viewpoint the top of the Axes is empty, so it may leave the figure.
    ax.set_position([0, 0.11, 1, 0.97])
    fig.suptitle(title, size=10)
    return fig, ax


def draw_segment(ax, segment):
    ends, look = segment.points.T[UPRIGHT], {"color": plots.INK, "lw": 2.5}
    if segment.eigenvalues.max() > 0:  # it lies in the surface, which must not veil it
        ax.plot(*ends, "--", label="segment $L^-$", zorder=5, **look)
    else:
        ax.plot(*ends, "-", label="segment $L^+$", **look)


def portrait_3d(top, starts, b12, a21, azimuth):
    model = guild(b12, a21)
    points = mutlib.equilibria(model)
    top = max(top, *(1.1 * point.x[1:].sum() for point in points))
    bounds = np.array([(0, model.r1 / model.d1), (0, top), (0, top)])
    title = f"rewards $a_{{21}} = {a21:g}$ and $a_{{31}} = {model.a[1]:g}$"
    fig, ax = box_3d(title, bounds[UPRIGHT], azimuth)
    sheet = mutlib.separatrix_surface(model, bounds)
    if len(sheet):
        plots.surface(ax, sheet[..., UPRIGHT], name="separatrix surface $S^-$")
    for start in starts:
        orbit = mutlib.simulate(model, start, 500, tol=1e-8)
        persists = mutlib.settle(model, start).x[1:].any()
        plots.orbit_path(ax, orbit, order=UPRIGHT, **(PERSIST if persists else DIE_OUT))
    plots.mark_equilibria(ax, [e for e in points if not e.x[1:].any()], order=UPRIGHT)
    if model.plant_alone:
        ax.text(0, 0.06 * top, model.plant_alone, "$P_1$", zorder=20)
    for segment in points.positive:
        draw_segment(ax, segment)
    return plots.legend(fig, columns=3)


def fan(plants, crowd, count=5):
    """Starts that differ only in how a total of pollinators is shared out."""
    plants *= PLANT["r1"] / PLANT["d1"]  # it is given as a fraction of the most at rest
    return [
        (plants, crowd * (1 - k), crowd * k) for k in np.linspace(0.08, 0.92, count)
    ]


RICH = fan(0.45, 0.6, 4) + fan(0.15, 6.4, 4)
PORTRAIT_CONTROLS = {"a21": (2.5, 8), "b12": (0.6, 0.9), "azimuth": (10, 80)}


def figure_2(**values):
    return portrait_3d(6, RICH, **values)


page.show(
    figure_2,
    "guild_fig2",
    alt="Orbits from scarce and abundant starts all end on one segment of equilibria.",
    values=FIG_2,
    controls=PORTRAIT_CONTROLS,
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 2.** Eight orbits of system (2.3), and the segment $L^+$ of equilibria on which they
# end. *From the paper:* equal $R^*$, and $a_{21} > a_{21}^*$; it gives no values. *Ours:*
# $\bar r_1 = r_2 = r_3 = d_1 = 1$ and $b_{12} = 0.84$, so that $a_{21}^0 = 3.36$ and
# $a_{21}^* = 6.25$; $a_{21} = a_{31} = 7$; the starts and the viewpoint.
#
# </div>

# %% [markdown]
# **A rich reward** ($a_{21} > a_{21}^*$). Every orbit with both pollinators present ends
# on the segment $L^+$, each at its own point. The community has a memory: nothing pushes the
# shares of the two species back after a disturbance.

# %% tags=["hide-input"]
MIDDLING = fan(0.95, 0.45, 4) + fan(0.3, 1.6, 4) + fan(0.06, 1.3, 4)


def figure_3(**values):
    return portrait_3d(1.5, MIDDLING, **values)


page.show(
    figure_3,
    "guild_fig3",
    alt="A funnel-shaped surface through a lower segment of equilibria parts orbits "
    "that lose both pollinators from orbits that reach an upper segment.",
    values=FIG_3,
    controls=PORTRAIT_CONTROLS,
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 3.** Twelve orbits of system (2.3), the segments $L^+$ and $L^-$, and the surface $S^-$
# between the two fates. We look at its upper side, so the orbits below it show only faintly; the two markers lie below it too.
# *From the paper:* equal $R^*$, $a_{21}^0 < a_{21} < a_{21}^*$ and $a_{21} > a_{21}^1$; it gives
# no values. *Ours:* $a_{21} = a_{31} = 3.5$, the other values of Fig 2, the starts and the
# viewpoint.
#
# </div>

# %% [markdown]
# **A middling reward** ($a_{21}^0 < a_{21} < a_{21}^*$). A second segment, $L^-$, is made
# of saddles, and the orbits that run into it form the surface $S^-$. Starts below it, with few
# plants or few pollinators, fall to $P_1$. Starts above it reach $L^+$. The
# two pollinators live or die together.

# %% tags=["hide-input"]
POOR = fan(0.9, 1.4, 4) + fan(0.05, 1.2, 4)


def figure_4(**values):
    return portrait_3d(1.5, POOR, **values)


page.show(
    figure_4,
    "guild_fig4",
    alt="With no segment left, every orbit falls to the plant-only state.",
    values=FIG_4,
    controls=PORTRAIT_CONTROLS,
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 4.** Eight orbits of system (2.3), all of which end at $P_1$. *From the paper:* equal
# $R^*$, and $a_{21} < a_{21}^0$; it gives no values. *Ours:* $a_{21} = a_{31} = 3$, the other
# values of Fig 2, the starts and the viewpoint.
#
# </div>

# %% [markdown]
# **A poor reward** ($a_{21} < a_{21}^0$). The segments have met and vanished. Even a
# large guild on abundant plants declines, and the plant is left at the low density that it can
# keep by itself.
#
# Next we follow one orbit of our Fig 3 in time. It starts above $S^-$, and both pollinators dip
# before they settle on $L^+$. Change the start of $N_3$, and the orbit ends at another point of the
# segment; drag the box to see it from all sides. Then lower both rewards past $a_{21}^0$.


# %% tags=["hide-input"]
def reward_marks(model):
    fold, _, invasion = model.thresholds()
    return {"rewards": {"a⁰ =": fold, "a* =": invasion}}


rich, middling, poor = (guild(v["b12"], v["a21"]) for v in (FIG_2, FIG_3, FIG_4))
page.explore(
    middling,
    sliders={"rewards": (3, 7.5), "b12": (0.6, 0.88)},
    link={"rewards": ["a21", "a31"]},
    meanings={"rewards": "of both pollinators, in proportion"},
    marks=reward_marks,
    presets={
        "Fig 2": mutlib.Preset(rich, bounds=[(0, 1), (0, 6), (0, 6)]),
        "Fig 3": middling,
        "Fig 4": poor,
    },
    start=(0.3, 1.1, 0.5),
    bounds=[(0, 1), (0, 1.5), (0, 1.5)],
    t_end=60,
    alt="An orbit of the plant and two pollinators of equal R*, in three dimensions.",
)

# %% [markdown]
# To check the three portraits, we follow the orbits of Figs 2 and 4 to their ends. For Fig 3
# we follow orbits that start just below and just above $S^-$.


# %% tags=["hide-input"]
def sides_of_surface(model):
    top = max([1.5, *(1.1 * crowd for _, crowd in model.levels())])
    bounds = (0, model.r1 / model.d1), (0, top), (0, top)
    sheet = page.needs(mutlib.separatrix_surface(model, bounds), "a segment of saddles")
    return sides(model, sheet[1::5, 3::12].reshape(-1, 3), "P1", "L⁺")


page.check(
    "guild",
    fig2_portrait=lambda: ends(rich, RICH, "P1", "L⁺"),
    fig3_portrait=lambda: sides_of_surface(middling),
    fig4_portrait=lambda: ends(poor, POOR, "P1", "L⁺"),
)

# %% [markdown]
# ## Figure 5: who helps whom
#
# To learn what one species does to another, an ecologist does a
# [removal experiment](../../book/guide/glossary.md#removal-experiment). So we run each pollinator
# *alone* with the plant, then both *together*, and compare where they end. If both gain it is
# mutualism; if both lose, competition; if one gains and one loses, parasitism; if one loses and the
# other is unaffected, amensalism; and if neither is affected, neutralism.
#
# The rewards lie in the range where the start matters, and the panels differ mainly in their
# starts.

# %% tags=["hide-input"]
DURATIONS = {"a": 800, "b": 150, "c": 300, "d": 2000}
# One line is broad and pale, so that both show where they coincide.
LOOK = {"N2": {"lw": 3.6, "alpha": 0.6}, "N3": {"lw": 1.4}}


def experiment(ax, model, start, t_end):
    times = np.linspace(0, t_end, 600)
    for name, keep in ("N2", [1, 1, 0]), ("N3", [1, 0, 1]):
        alone = mutlib.simulate(model, np.multiply(start, keep), t_end, times)
        plots.time_series(
            ax, alone, species=[name], note="alone", ls="--", **LOOK[name]
        )
    together = mutlib.simulate(model, start, t_end, times)
    for name in LOOK:
        plots.time_series(ax, together, species=[name], note="together", **LOOK[name])
    ax.set_ylim(bottom=-0.03 * ax.get_ylim()[1])
    plots.add_to_title(ax, mutlib.interaction(model, start).outcome)


def four_experiments(b12, a21, a31_d, N1, **starts):
    """Return the model and the start of each panel."""
    return {
        panel: (
            guild(b12, a21, a31_d if panel == "d" else None),
            (N1, starts[f"N2_{panel}"], starts[f"N3_{panel}"]),
        )
        for panel in "abcd"
    }


def figure_5(**values):
    cases = four_experiments(**values)
    titles = [f"from ({N2:g}, {N3:g}):" for _, (_, N2, N3) in cases.values()]
    fig, axes = plots.panels(titles, height=2.6)
    for ax, (panel, (model, start)) in zip(axes, cases.items(), strict=True):
        experiment(ax, model, start, DURATIONS[panel])
    return plots.legend(fig)


page.show(
    figure_5,
    "guild_fig5",
    alt="Time series of two pollinators, alone and together, from four starts. The "
    "outcomes are mutualism, competition, parasitism and parasitism again.",
    values=FIG_5 | STARTS_2 | STARTS_3,
    controls={f"N{i}_{panel}": (0.001, 0.5) for panel in "abcd" for i in (2, 3)}
    | {"N1": (0.05, 1), "a21": (2.3, 2.7), "a31_d": (2.3, 2.7), "b12": (0.5, 0.7)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 5.** The two pollinators of system (2.3) against time: dashed when each is alone with
# the plant, solid when they are together. Each title gives the start of $(N_2, N_3)$, and the
# outcome that we find. *From the paper:* $\bar r_1 = r_2 = r_3 = d_1 = 1$, $b_{12} = 0.6$ and
# $a_{21} = 2.45$; $a_{31} = 2.45$ in (a) to (c) and 2.46 in (d); $N_1(0) = 0.45$ and the starts
# in the titles. *Ours:* the spans of time.
#
# </div>

# %% [markdown]
# With these plants, a lone pollinator needs to start above about 0.045. In **(a)** each has half
# of that, so each dies alone, and together they just clear the threshold. In **(b)** each would
# do well alone, and together they split what the plant can support. In **(c)** $N_3$ is too rare
# to live alone, and is carried by $N_2$ at $N_2$'s expense. In **(d)** $N_3$ is rarer still, but
# has a slightly better reward, $a_{31} = 2.46$, and slowly replaces $N_2$.
#
# Add the plant to Fig 5a, and you see it rise as the pair takes off. The two pollinators' curves
# coincide. Raise the start of $N_2$, and then that of $N_3$, to 0.1: mutualism turns into
# parasitism and then competition, though no parameter has changed. The slider $a_{31}$ breaks the
# tie.

# %% tags=["hide-input"]
cases = four_experiments(**FIG_5, **STARTS_2, **STARTS_3)
tied, start_d = cases["a"][0], cases["d"][1]
page.explore(
    tied,
    sliders={"rewards": (2.39, 2.6), "a31": (2.39, 2.6), "b12": (0.55, 0.61)},
    link={"rewards": ["a21", "a31"]},
    meanings={"rewards": "of both pollinators, in proportion"},
    marks=reward_marks,
    presets={
        f"Fig 5{panel}": mutlib.Preset(model, start, t_end=DURATIONS[panel])
        for panel, (model, start) in cases.items()
    },
    start=cases["a"][1],
    bounds=[(0, 1), (0, 0.45), (0, 0.45)],
    t_end=800,
    compare=True,
    alt="Two pollinators alone and together, with the name of the outcome.",
)

# %% [markdown]
# The caption of (d) has both pollinators die. One can see without following the orbit that they do
# not. Let $(N_1^-, C^-)$ be the saddle of the pollinator with the higher $R^*$, alone with the
# plant. **No orbit leaves the region $N_1 \ge N_1^-$, $N_2 + N_3 \ge C^-$:** it is
# [positively invariant](../../book/guide/glossary.md#invariant-set). On its first edge the plant
# does not fall, and on its second neither pollinator does. In (d) that saddle is $(3/7, 1/20)$, and
# the start lies inside the region. So the total never falls below $1/20$; and as $N_2$ is lost
# ([Theorem 4.9](theorem_4_9.ipynb)), $N_3$ persists.

# %%
equations = guild(FIG_5["b12"], FIG_5["a21"]).equations()
N1, N2, N3, r1, d1, b12, r2, a21, r3, a31 = equations.symbols(
    "N1 N2 N3 r1 d1 b12 r2 a21 r3 a31"
)
low_N1, low_C = sympy.symbols("low_N1 low_C", positive=True)
extra, lead = sympy.symbols("extra lead", nonnegative=True)
saddle = {r1: d1 * low_N1 + b12 / (1 + low_C), r2: a21 * low_N1 / (1 + low_C)}
rates = equations.growth.subs(a31, r3 * (a21 / r2 + lead)).subs(saddle)

# This proof is about the printed values, whatever you have set above.
printed = (
    PollinatorGuild(1, 1, 0.6, r=[1, 1], a=[2.45, 2.46]).equations(exact=True).growth
)
corner = sympy.Rational(3, 7), sympy.Rational(1, 20)
at_corner = printed.subs({N1: corner[0], N2: corner[1], N3: 0})
plants, *animals = (sympy.Rational(str(x)) for x in (0.45, 0.2, 0.02))
refuge = steps(
    {
        "N1 does not fall on the first edge": positive(
            rates[0].subs({N1: low_N1, N3: low_C + extra - N2}), strict=False
        ),
        "neither pollinator falls on the second": positive(
            rates.subs({N1: low_N1 + extra, N3: low_C - N2})[1:], strict=False
        ),
        "in (d), N1 and N2 rest at the corner": equal(at_corner[:2]),
        "N3 grows there, so its R* is the lower": positive(at_corner[2]),
        "the start is inside": positive([plants - corner[0], sum(animals) - corner[1]]),
    }
)
refuge

# %% [markdown]
# The table sets the caption, and an example from the paper's Section 6, against these experiments.

# %% tags=["hide-input"]
removal = cache(mutlib.interaction)  # several claims share each experiment


def finding(model, start, what):
    return lambda: getattr(removal(model, start), what)


found = {"fig5_thresholds": lambda: finite_thresholds(tied)}
for panel, (model, start) in cases.items():
    for what in "alone", "together", "outcome":
        found[f"fig5{panel}_{what}"] = finding(model, start, what)

# The caption's faults are checked at the printed values, whatever you have set above.
untied = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[2.45, 2.46])
PRINTED_C, PRINTED_D = (0.45, 0.2, 0.04), (0.45, 0.2, 0.02)
N2_end, N3_end = ends_d = removal(untied, PRINTED_D).together
found["fig5c_together"] = removal(untied.replace(a31=2.45), PRINTED_C).together
found["fig5d_together"] = observed(
    not ends_d.any(),
    f"({N2_end:.4g}, {N3_end:.4g}); the total stays at 0.05 or more",
    because=refuge,
)
found["fig5d_outcome"] = removal(untied, PRINTED_D).outcome
page.check(
    "guild",
    **found,
    section6_equilibrium=lambda: mutlib.settle(tied, start_d).x,
    section6_outcome=finding(tied, start_d, "outcome"),
)

# %% [markdown]
# ### Where the caption and the model part
#
# **Panel (c).** The printed densities, 0.14 and 0.028, keep the starting ratio of 5 to 1, as they
# must. But they add up to 0.168, while the total is 0.4 on $L^+$ and 0.05 on $L^-$, so no start
# leads to them at these parameters. The true limit is $(1/3, 1/15)$, and the outcome is parasitism
# all the same.
#
# **Panel (d).** The caption has $N_3$ drive out $N_2$ and then die itself. The first half is
# right. But the takeover is slow, and all the while $N_2$ keeps the plant abundant, so $N_3$
# inherits a healthy community and stays. Would another reward have killed both?

# %% tags=["hide-input"]
rewards = [2.3, 2.4, 2.44, 2.45, 2.451, 2.46, 2.47, 2.48, 2.5, 2.6, 3]
outcomes = {}
for a31 in rewards:
    result = removal(untied.replace(a31=a31), PRINTED_D)
    survivors = " and ".join(np.array(result.pair)[result.together > 0]) or "neither"
    outcomes.setdefault((survivors, result.outcome), []).append(a31)

mutlib.Table(
    ["a31", "survivors together", "outcome"],
    [(", ".join(map(str, values)), *key) for key, values in outcomes.items()],
)

# %% [markdown]
# From the printed start, none of these rewards kills both, and by the invariant region no
# $a_{31} \ge 2.45$ can. The paper's point is that a *rare* better competitor can bring down the
# whole guild. That cannot happen to a resident at its stable equilibrium, for such a start lies in
# the region, whatever the number of invaders. (A resident that persists and has no saddle escapes
# joint extinction too, by the [repaired Theorem 4.10](theorem_4_10.ipynb).)
#
# The model does have joint extinctions of another kind. Our example has a resident on its way up
# from very low numbers, and a slow-living newcomer, far from rare, that eats into its one chance to
# grow.
# The values on the
# right are ours: $b_{12} = 0.96$, $(r_2, a_{21}) = (1, 4)$ and $(r_3, a_{31}) = (0.01, 0.0401)$,
# from $(10,\ 2 \times 10^{-5},\ 0.3)$.

# %% tags=["hide-input"]
slow = PollinatorGuild(r1=1, d1=1, b12=0.96, r=[1, 0.01], a=[4, 0.0401])
GLUT = 10, 2e-5, 0.3


def printed_and_meant():
    fig, (left, right) = plots.panels(
        ["the values of Fig 5d:", "our values:"], letters=""
    )
    experiment(left, untied, PRINTED_D, 2000)
    experiment(right, slow, GLUT, 1200)
    return plots.legend(fig)


page.show(
    printed_and_meant,
    alt="Left: at the printed values N3 replaces N2 and persists. Right: at other "
    "values N2 thrives alone, but both pollinators die when together.",
)

# %% [markdown]
# On the right, $N_2$ thrives alone and dies in company, while $N_3$ dies either way. That is
# amensalism, the outcome that the caption names.
#
# ## The theorems
#
# Each theorem has a page that explains it, draws it and proves what is true of it. The proof of
# Theorem 3.3, by [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), carries
# most of the others.
#
# | Theorem | What its page adds |
# | --- | --- |
# | [3.3](theorem_3_3.ipynb) | One pollinator: three rewards sort out seven cases. |
# | [4.4](theorem_4_4.ipynb) | A second pollinator of equal $R^*$ moves none of those rewards. |
# | [4.6](theorem_4_6.ipynb) | Segments of equilibria, and why a disturbance leaves a lasting mark. |
# | [4.7](theorem_4_7.ipynb) | A map of who helps whom, with a fifth outcome that the theorem does not list. |
# | [4.8](theorem_4_8.ipynb) | Without a threshold there is no partnership; who pays for the competition. |
# | [4.9](theorem_4_9.ipynb) | The higher $R^*$ loses, and how long that takes. |
# | [4.10](theorem_4_10.ipynb) | When the winner survives. Its clauses hold but miss some cases; we repair it. |
# | [5.2](theorem_5_2.ipynb) | Many pollinators: a succession that ends with the lowest $R^*$. |
# | [5.6](theorem_5_6.ipynb) | One proof for every guild, and how the mix of species tilts the threshold. |
# | [5.8](theorem_5_8.ipynb) | Any number can coexist; a formula for the share of each. |
#
# [Who helps whom, and for how long](who_helps_whom.ipynb) goes beyond the paper: it maps the
# outcomes of a whole plane of starts, breaks the tie, and times the exclusion that follows.
#
# ## What to take away
#
# - A consumer that serves its resource can have a threshold density. Competitors count towards that
#   threshold, so the same species can rescue or depress one another.
# - Lasting coexistence needs *equal* $R^*$. The paper argues that evolution packs
#   species into clusters where that is nearly so. Our Fig 5d shows what "nearly" buys: a difference
#   of 0.4% takes hundreds of pollinator lifetimes to tell.
# - The thresholds, the exclusion and the coexistence at equal $R^*$ extend to any number of
#   pollinators. Give `PollinatorGuild` longer lists.
#
# ## Exercise
#
# In Fig 5a each pollinator starts at 0.023. Suppose that there are many identical species, each
# starting at only 0.01, with $N_1(0) = 0.45$. How many does it take for the guild to survive, and
# where does each of them end?
#
# <details><summary>Solution</summary>
#
# Identical pollinators act as one species with their total density, so the total must clear the
# lone threshold of about 0.045. Four species fail, and five succeed. They keep their equal shares
# of the total of 0.4, so each ends at 0.08. To confirm it:
#
# ```python
# five = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1] * 5, a=[2.45] * 5)
# mutlib.settle(five, [0.45] + [0.01] * 5)
# ```
#
# </details>
