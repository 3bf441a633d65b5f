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
# # Theorem 5.6: the mix of species moves only the threshold
#
# **If many equally good competitors act as one, does it matter which species make up the guild?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import fates, page, plots
from mutlib.claims import formula, proof, search, verdicts
from mutlib.papers.guild.borders import survey_borders
from mutlib.papers.guild.draws import near_separatrices
from mutlib.papers.guild.limits import parted, plant_only, upper_level
from mutlib.papers.guild.pictures import plane_frame, plant_kind, reward_marks
from mutlib.papers.guild.regimes import (
    REGIMES,
    regime,
    surface_in,
    with_start,
)
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_5_6",
    "Not for the rewards at which it can live, nor for the total at which it "
    "survives; only for the start that it needs.",
)

# %% [markdown]
# ## The model
#
# A *guild* of pollinators $N_2, \dots, N_m$ shares a plant that can live alone,
# $\bar r_1 > b_{12}$. All tie in
# [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), the food per head
# $r_i/a_{i1}$ at which they break even, but pollinator $i$ breeds and dies
# $s_i = a_{i1}/a_{21} \ge 1$ times as fast as $N_2$. Each $c_i = N_i/N_2^{s_i}$ is then a
# [first integral](../../book/guide/glossary.md#first-integral), constant on orbits (Proposition
# 5.3). So the community reduces to the plane (5.3), shown here for three pollinators.


# %%
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def guild(b12, a21, speeds=(2, 3, 4), r2=1):
    """The `speeds` are those of the further pollinators, relative to N2."""
    r, a = [r2, *(s * r2 for s in speeds)], [a21, *(s * a21 for s in speeds)]
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=r, a=a)


DEPENDENT, SELF_RELIANT = 0.8, 0.2  # b12 of two plants
REWARDS = [6, 5, 3.5, 3.2, 2.8], [2, 1.25, 1]  # for each plant, in the first picture
WEIGHT = 1  # every c_i
START = 0.4, 0.3  # the first picture takes only the plants from here

example, other = guild(DEPENDENT, 3.5), guild(SELF_RELIANT, 6, r2=3)

# %% tags=["hide-input"]
key = symbols("lambda", "Delta", "a1") | {
    r"C = N_2 + \textstyle\sum_i c_i N_2^{s_i}": "the guild's total",
    r"E_1, \tilde E^+": "the plant alone, and the upper equilibrium with pollinators",
}
barred(mutlib.describe(guild(DEPENDENT, 1, (2, 3)).surface([1, 1]), key))

# %% [markdown]
# ## The statement
#
# > **Theorem 5.6.** Positive orbits of (5.3) end as those of [one pollinator](theorem_3_3.ipynb)
# > do, with the same stability.
# >
# > **(i)** If $\lambda > 0$: at $\tilde E^+$.
# >
# > **(ii)** If $\lambda = 0$: at $\tilde E^+$ when $a_{21} > a_{21}^1$, and otherwise at $E_1$.
# >
# > **(iii)** If $\lambda < 0$: at $E_1$ when $a_{21} \le a_{21}^1$. For larger rewards, a
# > separatrix parts the two fates if **(a)** $\Delta > 0$ or **(b)** $\Delta = 0$; and **(c)** if
# > $\Delta < 0$, all end at $E_1$.
#
# The [separatrix](../../book/guide/glossary.md#separatrix) is the curve of starts that tend to a
# lower equilibrium, a [saddle](../../book/guide/glossary.md#saddle), and the guild dies out below
# it. In (b) the two equilibria have merged, in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation): the
# [nullclines](../../book/guide/glossary.md#nullcline), on which one species is at rest, only touch.
#
# ## Where the total ends
#
# We take four pollinators, of speeds $s_i$ = 1, 2, 3 and 4, with every $c_i = 1$. Each curve shows
# the final total against the starting one, from $N_1(0) = 0.4$, with $\bar r_1 = d_1 = r_2 = 1$.


# %% tags=["hide-input"]
def surface_of(model):
    return model.surface([WEIGHT] * (model.n - 2))


def totals(plane, N2s):
    """The totals at the start and at the end, of those orbits whose end is known."""
    ends = fates(plane, [(START[0], N2) for N2 in N2s])
    known = [end.kind == "equilibrium" for end in ends]
    page.needs(any(known), "an orbit whose end can be decided")
    last = np.array([end.x[1] for end in ends])
    return plane.crowd(N2s[known]), plane.crowd(last[known])


LABELS = dict(
    zip(REGIMES, ["i", "ii", "ii", "iii", "iii a", "iii b", "iii c"], strict=True)
)


def final_totals():
    groups = [
        [surface_of(guild(b12, a21)) for a21 in rewards]
        for b12, rewards in zip((DEPENDENT, SELF_RELIANT), REWARDS, strict=True)
    ]
    fig, axes = plots.panels(
        [f"a {plant_kind(plane)}, $b_{{12}} = {plane.b12:g}$" for plane, *_ in groups],
        xscale="log",
        xlabel="total at the start",
        ylabel="total at the end",
    )
    for ax, planes in zip(axes, groups, strict=True):
        crowds = [crowd for plane in planes for _, crowd in plane.pair.levels()]
        below, top = 0, max(crowds, default=1)
        for plane in planes:
            before, after = totals(plane, np.geomspace(0.01, 2.5, 90))
            ax.plot(before, after, color=plots.BLUE, drawstyle="steps-mid")
            # The theorem assumes a plant that can live alone.
            clause = LABELS[regime(plane.pair)] if plane.pair.plant_alone else "none"
            name = f"({clause}) $a_{{21}} = {plane.a21:g}$"
            below += not after[-1]  # curves at zero are named underneath
            height = after[-1] + 0.025 * top if after[-1] else -0.085 * top * below
            ax.text(before[-1], height, name, ha="right", size=8.5)
        ax.set_ylim(min(-0.22, -0.05 - 0.085 * below) * top, 1.13 * top)
    return fig


page.show(
    final_totals,
    alt="Final against initial total of pollinators in each clause. The curves are "
    "level, except for a jump from zero in the two bistable cases.",
)

# %% [markdown]
# Each curve is labelled with its clause and its reward. A level line forgets the start; a jump is a
# threshold. Only the dependent plant has one.
#
# Here is the plane itself in case (iii a), with an orbit that starts just above the separatrix. It
# has the same parts as the plane of a lone pollinator. Raise the weights $c_i$,
# and both equilibria sink, as $N_2$ becomes a smaller part of the same total; but their plant
# densities stay put, and only the reward can make them merge.

# %% tags=["hide-input"]
surfaces = surface_of(example), surface_of(other)
page.explore(
    surfaces[0],
    sliders={"a21": (2.8, 6), "c": (0.1, 10, "log")},
    link={"c": [f"c{i}" for i in range(3, example.n + 1)]},
    meanings={"c": "the weight of each further pollinator"},
    marks=reward_marks,
    presets=page.by_name(
        (plant_kind(plane), mutlib.Preset(plane, bounds=plane_frame(plane, START, 1.2)))
        for plane in surfaces
    ),
    start=START,
    bounds=plane_frame(surfaces[0], START, 1.2),
    t_end=40,
    alt="The phase plane of four pollinators of equal R*, on one surface.",
)

# %% [markdown]
# ## Fast guilds and slow guilds
#
# To compare mixtures, we draw their separatrices with the *total* on the vertical axis. Each guild
# mixes the slow $N_2$ with three species that live ten times as fast or more.


# %% tags=["hide-input"]
def thresholds(speed=10):
    fig, ax = plots.panels(
        height=3.4, xlabel="plants $N_1$", ylabel="all pollinators", yscale="log"
    )
    speeds = speed, 1.1 * speed, 1.2 * speed
    model = guild(example.b12, example.a[0], speeds, example.r[0])
    page.needs(regime(model) in ("bistable", "fold"), "a saddle")
    plants, total = model.levels()[0]
    across = (0.2, 0.6) if 0.25 < plants < 0.55 else (plants / 2, 1.5 * plants)
    up = (0.01, 5) if 0.05 < total < 1 else (total / 20, 20 * total)
    for share, line in (0.999, "-"), (0.5, "--"), (0.001, ":"):
        first, rest = share * total, (1 - share) * total / 3
        plane = model.surface(rest / first ** (model.a[1:] / model.a[0]))
        saddle = mutlib.equilibria(plane).positive[0]
        N1, N2 = mutlib.separatrix(plane, saddle, [across, (0, 20 * first)]).T
        name = f"{100 * share:g}% slow"
        ax.plot(N1, plane.crowd(N2), line, color=plots.INK, label=name)
    ax.plot(
        plants, total, "o", color=plots.INK, markerfacecolor="white", label="saddle"
    )
    ax.set(xlim=across, ylim=up)
    return plots.legend(fig)


page.show(
    thresholds,
    alt="Three falling separatrices cross at one saddle. That of the fast guild is "
    "much steeper than that of the slow guild.",
    controls={"speed": (1, 12)},
)

# %% [markdown]
# The legend gives the share of $N_2$ at the saddle. A guild survives above its curve.
# Where plants are plentiful, a fast guild can start from fewer
# animals, since it multiplies before the flowers fade. Where plants are scarce a slow guild does
# better, since it can wait for them to recover.
#
# ## One proof for every guild
#
# The paper omits the proof as similar to the earlier one, and indeed the
# [proof of Theorem 3.3](theorem_3_3.ipynb), by
# [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), serves unchanged. It
# allows any total with $C(0) = 0$ that is smooth for $N_2 > 0$, and whose slope is continuous and
# at least 1. Each term $c_i N_2^{s_i}$ vanishes at 0, and adds $c_i s_i N_2^{s_i - 1}$ to the
# slope. That is never negative, and it is continuous at 0 as $s_i \ge 1$. So the sum qualifies,
# however many terms it has. Proposition 5.4 (bounded orbits, no cycle), Proposition 5.5 (which
# equilibria exist) and all clauses of the theorem follow. ∎
#
# In the saddle-node bifurcation, $C$ stays fixed as $a_{21}$ moves: all rewards move in proportion,
# so that the $R^*$ stay equal. Proposition 5.3 holds in a guild of any size because the rate of
# $\ln V$ in [Theorem 5.2](theorem_5_2.ipynb) is zero at equal $R^*$.

# %%
plane = PollinatorGuild(r1=1, d1=1, b12=0.8, r=[1] * 3, a=[4] * 3).surface([1, 1])
equations, lone = plane.equations(), plane.pair.equations()
N2, c, s, c4, s4 = equations.symbols("N2 c3 s3 c4 s4")
term, rest = c * N2**s, sympy.Function("rest")(N2)  # any one term, and all the others
reduction = steps(
    {
        "(5.3) is (3.1) with the total C": equal(
            equations.growth.subs(c4 * N2**s4, rest),
            lone.growth.subs(N2, N2 + term + rest),
        ),
        "a term vanishes at 0": equal(term.subs(N2, 0)),
        "its slope is c s N2^(s − 1)": equal(term.diff(N2), c * s * N2 ** (s - 1)),
        "the sign of that slope": positive(term.diff(N2)),
    }
)
reduction

# %% [markdown]
# ## The clauses, with four pollinators
#
# We repeat the searches of Theorem 4.4 on random guilds of four, with one search for each case.
# Proposition 5.5 is tried in exact fractions, with half of the rewards exactly on a threshold.

# %% tags=["hide-input"]
LIMITS = {"invades": upper_level, "creeps up": upper_level}
LIMITS |= dict.fromkeys(["fades", "poor", "past fold"], plant_only)


def trial(name):
    if name in LIMITS:
        return search(
            with_start(surface_in, name, pollinators=4), LIMITS[name], cases=200
        )
    planes = near_separatrices(
        lambda rng: surface_in(rng, name, pollinators=4), models=4
    )
    return search(planes, parted, cases=100)


def proved(found, key):
    return proof(reduction, by="the proof of Theorem 3.3", search=found, uses=[key])


lower_exists, upper_exists = survey_borders([2, 3, 4])
settled = search(
    with_start(surface_in, *REGIMES, pollinators=4),
    lambda plane, start, fate: fate.kind == "equilibrium",
    cases=200,
)
whole = PollinatorGuild(r1=1, d1=1, b12=0.8, r=[1] * 4, a=[4] * 4).equations()
a, r = whole.symbols("a21 a31 a41 a51"), whole.symbols("r2 r3 r4 r5")
rates = whole.growth.xreplace({r[i]: r[0] * a[i] / a[0] for i in (1, 2, 3)})[1:]
same = {key: key for key in ("i", "ii_above", "ii_below", "iii")}
same |= {"iii_a": "iii_I", "iii_b": "iii_II", "iii_c": "iii_III"}  # in Theorem 3.3
page.check(
    "guild",
    prop5_3=formula([0] * 3, [a[0] * rates[i] - a[i] * rates[0] for i in (1, 2, 3)]),
    prop5_4=proved(settled, "prop3_1"),
    prop5_5_i=proved(lower_exists, "prop3_2_i"),
    prop5_5_ii=proved(upper_exists, "prop3_2_ii"),
    **{
        f"thm5_6_{key}": proved(trial(name), f"thm3_3_{same[key]}")
        for key, name in zip(same, REGIMES, strict=True)
    },
)

# %% [markdown]
# ## Exercise
#
# The paper assumes $s_i \ge 1$ "without loss of generality". Why is nothing lost, and what would go
# wrong in (5.3) with $s_i < 1$?
#
# <details><summary>Solution</summary>
#
# We are free to call the slowest pollinator $N_2$. With $s_i < 1$, the slope $C'$ contains
# $N_2^{s_i - 1}$, which is infinite at $N_2 = 0$. The plane would have no Jacobian at $E_1$,
# although the full system is smooth there. A dying guild ends up made of its slowest species, so
# that is the right one to measure it by.
#
# </details>
