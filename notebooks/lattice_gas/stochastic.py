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
# # Beyond the paper: the lattice gas itself
#
# **How many sites does it take for the equations to be right?**
#
# [The paper](index.ipynb) derives its equations from six reactions between individuals, and then
# studies only the equations. They are the [mean field](../../book/guide/glossary.md#mean-field):
# the limit of an infinite lattice. Here we run the reactions themselves, one birth or death at a
# time. This page is the book's own work, and checks none of the paper's claims.
#
# ## The six reactions
#
# Of $N$ sites, $n_1$ hold species 1 ($A$), $n_2$ hold species 2 ($B$) and $n_0$ are empty ($O$).
# These are the paper's reactions (2.3) for $A$; those for $B$ are their mirror image.
#
# | Event | Reaction | Rate on the whole lattice |
# | --- | --- | --- |
# | death | $A \to O$ | $m_1 n_1$ |
# | birth | $A + O \to 2A$ | $b_1 n_1 n_0 / N$ |
# | exclusion | $2A \to A + O$ | $d_1 n_1 (n_1 - 1) / N$ |
#
# The birth rate is $b_1 = r_1 + e_1 x_2/(1 + c_1 x_2)$, with $x_2 = n_2/N$. The last column is our
# reading: an individual meets a site drawn at random, and cannot exclude itself. `simulate_lattice`
# draws each event and its time by Gillespie's method, which is exact and has no time step. We use
# the pair of Fig 2b, which is [obligate](../../book/guide/glossary.md#facultative-and-obligate):
# each species dies out alone. Here $m_i$ is the death rate, $d_i$ the self-limitation, $r_i$ the
# unaided birth rate, $e_i$ the help from the partner and $c_i$ its saturation.

# %%
import numpy as np

import mutlib
from mutlib import page
from mutlib.papers.lattice_gas import LatticeGas

# %% tags=["parameters"]
# The two identical species of Fig 2b: deaths, help, its saturation, and self-limitation.
M, E, C, D = 1.2, 10, 0.001, 0.8
PAIR = LatticeGas(m1=M, m2=M, e1=E, e2=E, c1=C, c2=C, d1=D, d2=D)
START = 0.1, 0.3

HOSTED = PAIR.replace(m1=0.95, m2=1.15, e1=3.5, e2=5)  # Fig 3b, for the second map


# %%
def compare():
    page.needs(any(START), "a population at the start")
    lattices = {
        sites: mutlib.simulate_lattice(
            PAIR, START, 10, sites=sites, seed=sites, runs=10
        )
        for sites in (100, 300, 1000, 3000, 10_000)
    }
    mean_field = mutlib.simulate(PAIR, START, 10, lattices[100].t)
    errors = [
        np.sqrt(np.mean((runs.x - mean_field.x) ** 2)) for runs in lattices.values()
    ]
    return lattices, mean_field, errors


comparison = page.attempt(compare)

# %% tags=["hide-input"]
from mutlib import plots
from mutlib.papers.lattice_gas.planes import ALWAYS, COLOURS, NEVER, SOMETIMES, window


def convergence():
    lattices, mean_field, errors = comparison
    top = max(0.6, 1.25 * mean_field.x.max())
    shown, sizes = (100, 1000, 10_000), np.array(list(lattices))
    titles = [f"{sites:,} sites" for sites in shown] + ["distance from the mean field"]
    fig, (*axes, last) = plots.panels(titles, height=2.5)
    for ax, sites in zip(axes, shown, strict=True):
        for i, colour in enumerate(COLOURS):
            look = {"color": colour, "lw": 1, "label": f"$x_{i + 1}$"}
            ax.plot(mean_field.t, lattices[sites].x[0, :, i], gid="irregular", **look)
        ax.plot(
            mean_field.t, mean_field.x, "--", color=plots.INK, lw=1, label="mean field"
        )
        ax.set(xlabel="time", ylabel="density", xlim=(0, 10), ylim=(0, top))
    last.loglog(sizes, errors, "x", color=plots.BLUE, label="ten runs", gid="irregular")
    law = errors[-1] * np.sqrt(sizes[-1] / sizes)
    last.plot(sizes, law, ":", color=plots.INK, label="slope $-1/2$", gid="irregular")
    span = min(0.003, 0.9 * min(errors)), max(0.11, 1.1 * max(errors))
    last.set(xlabel="sites $N$", ylabel="root mean square", ylim=span)
    return plots.legend(fig, columns=5)


page.show(
    convergence,
    alt="Random histories follow the mean field ever more closely on 100, 1,000 and "
    "10,000 sites. Their distance from it falls as one over the root of the sites.",
)

# %% [markdown]
# Panels **(a)** to **(c)** each show one history. On 100 sites the equations give only the rough
# level; on 10,000 they give the whole curve. Panel **(d)** measures the distance between the two.
# It falls as $1/\sqrt{N}$, so each further digit of accuracy costs a hundred times as many sites.
#
# ## A threshold becomes a probability
#
# Near a threshold a small error can change everything. In Fig 2b, equal starts $x_1 = x_2$ die out
# below the density of the [saddle](../../book/guide/glossary.md#saddle), 0.0303, and thrive above
# it: an [Allee effect](../../book/guide/glossary.md#allee-effect). On 400 sites that is about
# twelve individuals of each species, and a few early births or deaths can carry them across.
#
# We start many lattices at each density, and count as survivors those on which both species
# are above the threshold at $t = 25$.

# %%
RUNS = 50


def find_saddle(model):
    """The saddle of identical species, which parts equal starts."""
    twins = model.replace(
        m2=model.m1, e2=model.e1, c2=model.c1, d2=model.d1, r2=model.r1
    )
    page.needs(model == twins, "a pair of identical species")
    saddles = [p for p in mutlib.equilibria(model).positive if p.stability == "saddle"]
    return page.needs(saddles, "a saddle with both species")[0]


def survival(x, sites):
    seed = sites + round(100 * x)
    runs = mutlib.simulate_lattice(
        PAIR, (x, x), 25, sites=sites, seed=seed, runs=RUNS, samples=2
    )
    return (runs.x[:, -1] > saddle.x[0]).all(axis=1).mean()


def trials():
    # Whole individuals on 100 sites, on both sides of the threshold.
    founders = max(1, round(100 * saddle.x[0] / 3)) * np.array([1, 2, 3, 4, 5, 6, 8])
    starts = founders[founders <= 50] / 100
    return starts, {
        N: np.array([survival(x, N) for x in starts]) for N in (100, 400, 1600)
    }


saddle = page.attempt(find_saddle, PAIR)
survivors = page.attempt(trials)

# %% [markdown]
# We can also estimate the result. At the saddle $x^*$, births balance losses, and together they
# add a variance of $x^*(m + d x^*)/N$ per unit time to the mean of the two densities. The saddle
# amplifies any deviation at its unstable rate $\lambda$. The net effect is as if the start were
# blurred by a normal error of variance
#
# $$
# \sigma^2 = \frac{x^*(m + d x^*)}{2 \lambda N}.
# $$


# %%
def blur(sites):
    threshold, rate = saddle.x[0], saddle.eigenvalues.real.max()
    return np.sqrt(threshold * (PAIR.m1 + PAIR.d1 * threshold) / (2 * rate * sites))


# %% tags=["hide-input"]
from scipy.special import ndtr


def wilson(share, z=1.96):
    """The 95% interval of a probability, from its share of RUNS trials."""
    half = z * np.sqrt(share * (1 - share) / RUNS + (z / RUNS / 2) ** 2)
    return (share + z**2 / RUNS / 2 + np.array([-half, half])) / (1 + z**2 / RUNS)


def survival_curves():
    (starts, chances), threshold = survivors, saddle.x[0]
    titles = [f"{sites:,} sites" for sites in chances]
    fig, axes = plots.panels(titles, xlabel="start, $x_1 = x_2$", height=2.7)
    x = np.linspace(0, starts[-1] + 0.005, 200)
    for ax, (sites, share) in zip(axes, chances.items(), strict=True):
        step = [0, threshold, threshold, x[-1]], [0, 0, 1, 1]
        ax.plot(*step, "--", color=plots.INK, lw=1, label="mean field")
        estimate = ndtr((x - threshold) / blur(sites))
        ax.plot(x, estimate, color=plots.PURPLE, label="blurred threshold")
        look = {"color": plots.BLUE, "gid": "irregular"}
        ax.plot([starts] * 2, wilson(share), lw=1, **look)
        ax.plot(starts, share, "x", label=f"{RUNS} runs, with 95% interval", **look)
        ax.set_ylabel("chance of survival")
    return plots.legend(fig)


page.show(
    survival_curves,
    alt="The chance of survival against the starting density on three lattices. It "
    "rises gently on 100 sites, and nears the mean field's step on 1,600.",
)

# %% [markdown]
# The step has become a slope. Some lattices thrive from below the threshold, and some die from
# well above it. The slope steepens as the lattice grows: four times the sites halve $\sigma$.
#
# The estimate is good on 1,600 sites, and too hopeful on the smaller lattices. It assumes
# deviations that are small beside the populations, and on 100 sites the threshold is only three
# individuals of each kind. Chance can then remove one species altogether, which dooms the other.
# The crosses are themselves samples, so read them with their intervals.
#
# "Survival" always needs a date. The empty lattice can be reached from every state and never left,
# so any finite population dies in the end. The exercise asks how soon.
#
# ## Where the start matters
#
# A threshold exists only for some amounts of help. We return to the mean field, and colour the
# plane of $e_1$ and $e_2$ by the number of equilibria with both species: none, one that attracts
# every start, or a saddle and a stable point. The
# [fold](../../book/guide/glossary.md#saddle-node-bifurcation), where that pair is born, is computed
# separately, as the least $e_2$ that can sustain species 2.

# %% tags=["hide-input"]
helps = [e for e in (PAIR.e1, PAIR.e2, HOSTED.e1, HOSTED.e2) if e > 0]
SPAN = min([1, *helps]), max([40, *helps])
HELP = np.geomspace(*SPAN, 64)
REGIONS = {  # in order of the number of equilibria
    "no coexistence": NEVER,
    "coexistence from any start": ALWAYS,
    "bistability: the start decides": SOMETIMES,
}


def fold_curve(model, counts):
    """Follow the fold from the model's own e1 or, if it has none there, from another."""
    crossed = HELP[(counts == 0).any(axis=0) & (counts == 2).any(axis=0)]
    absent = [(np.nan, np.nan)]  # keeps the solid line for folds, in both maps
    if not len(crossed):
        return absent
    if not crossed[0] <= model.e1 <= crossed[-1]:
        model = model.replace(e1=np.median(crossed))
    for point in mutlib.bifurcations(model, "e2", SPAN, seeds=3):
        if point.kind == "fold":
            curve = mutlib.bifurcation_curve(model, point, {"e2": SPAN, "e1": SPAN})
            return curve[:, ::-1]
    return absent


def outcome_plane(model, name):
    counts = np.array(
        [
            [len(model.replace(e1=e1, e2=e2).positive_crossings()) for e1 in HELP]
            for e2 in HELP
        ]
    )
    curves = {"fold": fold_curve(model, counts)}
    for i, order in (1, -1), (2, 1):
        if model.alone(3 - i) and 0 < (needed := model.invasion_threshold(i)) < np.inf:
            curves[f"species {i} invades"] = [(e, needed)[::order] for e in SPAN]
    regions, points = np.array(list(REGIONS))[counts], {name: (model.e1, model.e2)}
    axes = {"e1": HELP, "e2": HELP}
    return mutlib.ParameterPlane(axes, regions, REGIONS, curves, points)


def who_needs_help(model):
    free = [i for i in (1, 2) if model.alone(i)]
    if len(free) == 1:
        return f"species {free[0]} can live alone"
    return "both can live alone" if free else "both obligate"


examples = {"Fig 2b": PAIR, "Fig 3b": HOSTED}
planes = page.attempt(
    lambda: {model: outcome_plane(model, name) for name, model in examples.items()}
)


def help_planes():
    titles = [who_needs_help(model) for model in examples.values()]
    fig, axes = plots.panels(titles, height=3.7)
    for ax, model in zip(axes, examples.values(), strict=True):
        plots.parameter_plane(ax, planes[model])
        if SPAN == (1, 40):
            for axis in ax.xaxis, ax.yaxis:
                axis.set_ticks([1, 2, 5, 10, 20, 40], [1, 2, 5, 10, 20, 40])
    return plots.legend(fig, columns=3)


page.show(
    help_planes,
    alt="Two planes of the help that each species gets. For an obligate pair a fold "
    "curve parts extinction from bistability. If one is facultative, a horizontal "
    "invasion line adds a region of coexistence from any start.",
)

# %% [markdown]
# In **(a)** more help for one species makes up for less for the other, but only so far. And no
# amount of help removes the threshold, because an obligate pair cannot grow from rarity. In **(b)**
# it can be removed: above the dashed line a rare species 2 invades its partner. Below the line, if
# it gives enough, with a large $e_1$, it can still hold on if it starts in numbers.
#
# On the explorer's map, the cross marks the pair of Fig 2b, whose mean field settles well clear of
# the fold. Click to choose $e_1$ and $e_2$. Move towards the fold, and watch the saddle close in on
# the stable point. The less room there is between them, the smaller the accident that ends
# coexistence on a finite lattice.

# %% tags=["hide-input"]
from dataclasses import replace

page.explore(
    PAIR,
    sliders={"e1": (*SPAN, "log"), "e2": (*SPAN, "log")},
    presets=examples,
    diagram=planes and (lambda model: replace(planes[model], points={})),
    start=START,
    bounds=window(0.8, examples.values()),
    t_end=60,
    colours=COLOURS,
    alt="A map of outcomes over e1 and e2, and the mean field at the chosen point.",
)

# %% [markdown]
# ## What to take away
#
# - The paper's equations are the limit of its reactions, with an error that falls as $1/\sqrt{N}$.
# - On a finite lattice the Allee threshold is a band of uncertain starts, whose width falls in
#   the same way. What counts is the number of founders, and not only their density.
# - A stable equilibrium is a promise about an infinite lattice. Near the fold, a small lattice does
#   not keep that promise for long.
#
# ## Exercise
#
# At $e_1 = e_2 = 6.2$ the pair is just above the fold at 5.86, and the equations say that it lives
# for ever from $(0.2, 0.2)$. With 100, 400 and 1,600 sites, how many of 40 lattices still hold
# both species at time 200?
#
# <details><summary>Solution</summary>
#
# With this seed, none on 100 sites, 4 on 400, and 39 on 1,600. The stable point is at 0.189, so
# even on 400 sites there are about 75 individuals of each species, and yet most lattices fail.
# They need not lose them all by chance: a dip well past the saddle is enough, and the mean field
# does the rest.
#
# ```python
# frail = PAIR.replace(e1=6.2, e2=6.2)
# for sites in 100, 400, 1600:
#     runs = mutlib.simulate_lattice(
#         frail, (0.2, 0.2), 200, sites=sites, seed=0, runs=40
#     )
#     print(sites, runs.alive.all(axis=1).sum())
# ```
#
# </details>
