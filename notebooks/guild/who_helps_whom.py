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
# # Beyond the paper: who helps whom, and for how long
#
# This page is the book's own work, and checks none of the paper's claims.
#
# **What is left of a partnership when the two pollinators are not quite equal?**
#
# The model is the paper's [system (2.3)](index.ipynb): a plant $N_1$ and two pollinators, with
# death rates $r_i$ and rewards $a_{i1}$. Its Fig 5 tries four starts. Three of them need an exact
# tie in [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), the food per head
# $r_i/a_{i1}$ at which a pollinator breaks even, and no two real species have that. Here we try a
# whole plane of starts, break the tie, and then measure how long it takes for the difference to
# tell.
#
# ## A plane of starts
#
# We keep the values of Fig 5, with $a_{21} = 2.45$ and $N_1(0) = 0.45$. From each start we run a
# [removal experiment](../../book/guide/glossary.md#removal-experiment), following $N_2$ alone,
# $N_3$ alone and both together to their limits. Each species then gains by the other's presence
# ($+$), loses ($-$), or ends where it would have ended anyway ($0$).

# %%
import numpy as np

import mutlib
from mutlib.papers.guild import PollinatorGuild

# %% tags=["parameters"]
DEATH = 1  # r2 and r3
TIE, AHEAD = 2.45, 2.46  # a21, with which a31 ties; and a second value of a31
PLANTS = 0.45  # at every start
START = PLANTS, 0.2, 0.02  # from here we time the exclusion


def guild(a31):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[DEATH, DEATH], a=[TIE, a31])


# %% tags=["hide-input"]
from scipy.special import expit

from mutlib import OUTCOMES, page, plots
from mutlib.papers.guild.pictures import colours_of


def limits(model, N2, N3):
    """Where (N2, N3) ends from each start; NaN if that is undecided."""
    found = mutlib.fates(model, np.column_stack(np.broadcast_arrays(PLANTS, N2, N3)))
    return np.array(
        [f.x[1:] if f.kind == "equilibrium" else [np.nan] * 2 for f in found]
    )


def effects(model, grid):
    """The sign of each species' gain, for every pair of starts from the grid."""
    N2, N3 = np.meshgrid(grid, grid)
    alone = np.meshgrid(limits(model, grid, 0)[:, 0], limits(model, 0, grid)[:, 1])
    together = limits(model, N2.ravel(), N3.ravel()).T.reshape(2, *N2.shape)
    return np.sign(together - alone) * ~np.isclose(together, alone, rtol=1e-5, atol=0)


# The grid is centred on the saddle of a lone pollinator, if it has one.
middle, *_ = [crowd for _, crowd in guild(TIE).levels()[:-1]] or [0.05]
GRID = np.geomspace(middle / 10, middle * 10, 64)
FIG_5_TIED = {"5a": (0.023, 0.023), "5b": (0.2, 0.2), "5c": (0.2, 0.04)}
FIG_5_UNTIED = {"5d": (0.2, 0.02)}


def outcome_name(pair):
    return "undecided" if np.isnan(pair).any() else OUTCOMES[max(pair), min(pair)]


def outcome_plane(signs, points):
    names = [[outcome_name(pair) for pair in row] for row in np.dstack(signs)]
    axes = {"N2": GRID, "N3": GRID}
    return mutlib.ParameterPlane(axes, names, colours_of(names), points=points)


def write_signs(ax, signs):
    for i, j in (8, 5), (8, 58), (55, 5), (55, 58):  # near each corner
        second, third = ({0: "0", 1: "+", -1: "−"}.get(s, "?") for s in signs[:, j, i])
        ax.text(GRID[i], GRID[j], f"({second}, {third})", ha="center", va="center")


def standing(a31, name):
    if a31 == TIE:
        return "a tie"
    return f"{name} {'ahead' if a31 > TIE else 'behind'} by {abs(a31 / TIE - 1):.1%}"


def maps():
    cases = (TIE, FIG_5_TIED), (AHEAD, FIG_5_UNTIED)
    titles = [f"{standing(a31, '$N_3$')}, $a_{{31}} = {a31:g}$" for a31, _ in cases]
    fig, axes = plots.panels(titles, height=3.9)
    for ax, (a31, points) in zip(axes, cases, strict=True):
        signs = effects(guild(a31), GRID)
        plots.parameter_plane(ax, outcome_plane(signs, points))
        write_signs(ax, signs)
        ax.set(xlabel="$N_2(0)$", ylabel="$N_3(0)$")
    return plots.legend(fig, columns=3)


page.show(
    maps,
    alt="Two maps of starting densities. With a tie, a thin crescent of mutualism lies "
    "between neutralism, parasitism and competition. With the tie broken, "
    "commensalism and amensalism take the place of mutualism and competition.",
)

# %% [markdown]
# The signs give the effect on $N_2$ and then on $N_3$. The diamonds are the starts of Fig 5.
#
# In **(a)** the straight borders are the thresholds of each species alone, and the curved one is
# the threshold of the pair, as in [Theorem 4.7](theorem_4_7.ipynb). It is that page's diagonal,
# bent by the logarithmic axes. Mutualism is the small region
# between them. Fig 5a lies at its very edge: with a little less of each, both would die.
#
# In **(b)** the better reward lowers the threshold of $N_3$ a little. The pattern is the same, but
# most of the names have changed, because $N_2$ now always dies out beside $N_3$ and so can never
# gain. Mutualism has become *commensalism*: $N_2$ lifts $N_3$ over the threshold, and then dies,
# as it would have done anyway. Competition has become *amensalism*. At the upper left $N_3$ no
# longer carries $N_2$ for good, so each ends as it would alone.
#
# Here are the four starts under both rewards:


# %% tags=["hide-input"]
def four_starts():
    rows = []
    for name, start in (FIG_5_TIED | FIG_5_UNTIED).items():
        found = [
            mutlib.interaction(guild(a31), (PLANTS, *start)) for a31 in (TIE, AHEAD)
        ]
        rows.append((f"Fig {name}", start, *(each.outcome for each in found)))
    header = ["start of", "(N2, N3)", "with a tie", f"with a31 = {AHEAD:g}"]
    return mutlib.Table(header, rows)


page.attempt(four_starts)

# %% [markdown]
# ## How long does exclusion take?
#
# Map (b) looks infinitely far ahead. To see when it comes true, let
# $a_{31} = (1 + \delta)\,a_{21}$, so that $\delta$ is the advantage of $N_3$. Both species live on
# the same food per head, which therefore cancels from one combination of their growth rates. With
# $r_2 = r_3 = 1$,
#
# $$
# H = \ln N_3 - (1 + \delta) \ln N_2
# $$
#
# obeys $\dot H = \delta$. At a tie $H$ never changes: it is the paper's
# [first integral](../../book/guide/glossary.md#first-integral). Otherwise it grows steadily, and
# the time between two states is exactly their difference in $H$, divided by $\delta$.
#
# Call $N_2$ *excluded* once it is only 1% of the guild. To predict when, we need one assumption:
# that the guild's total is by then at the level that $N_3$ keeps alone. We compare this with
# orbits from the start of Fig 5d, where $N_2$ leads by ten to one.


# %%
def predicted(delta, start=START):
    """The time to exclusion by H, or NaN if the guild dies out."""
    model = guild(TIE * (1 + delta))
    (fate,) = mutlib.fates(model, [start])
    if fate.kind != "equilibrium" or 3 not in fate.survivors:
        return np.nan
    total = fate.x[2]
    first, last = np.log([start[1:], (0.01 * total, 0.99 * total)])
    return (last - first) @ [-1 - delta, 1] / (DEATH * delta)


def measured(delta, start=START):
    """The time to exclusion on an orbit, or NaN if the run is too short."""
    times = np.linspace(0, 12 / (DEATH * delta), 2000)
    model = guild(TIE * (1 + delta))
    log_x = mutlib.simulate(model, start, times[-1], times, tol=1e-9).log_x
    return np.interp(np.log(99), log_x[:, 2] - log_x[:, 1], times, right=np.nan)


# %% tags=["hide-input"]
def measure_all():
    _, N2, N3 = START
    page.needs(0 < N3 < 99 * N2, "a start with some N3, and N2 above 1% of the guild")
    return {delta: measured(delta) for delta in (1e-4, 1e-3, 0.01, 0.1, 1)}


waits = page.attempt(measure_all)


def exclusion():
    advantages = list(waits)
    fig, (left, right) = plots.panels(["the loser's share", "time to exclusion"])
    times = np.geomspace(1, 2e5, 300) / DEATH
    level = min(0.5, 0.6 * START[1] / sum(START[1:]))  # where each curve is named
    for delta in 0.1, 0.01, 0.001, 0.0001:
        model = guild(TIE * (1 + delta))
        log_x = mutlib.simulate(model, START, times[-1], times, tol=1e-8).log_x
        share = expit(log_x[:, 1] - log_x[:, 2])  # known even as both die out
        left.plot(times, share, color=plots.species_colour("N2"))
        place = 1.15 * times[share > level].max(initial=times[0]), level
        left.text(*place, rf"$\delta$ = {100 * delta:g}%", rotation=-80, fontsize=9)
    left.set(xscale="log", xlabel="time", ylabel="$N_2 / (N_2 + N_3)$", ylim=(-0.02, 1))
    deltas = np.geomspace(1e-4, 1, 60)
    curve = [predicted(delta) for delta in deltas]
    name = (
        "predicted from $H$" if np.isfinite(curve).any() else "no prediction: all die"
    )
    right.loglog(deltas, curve, color=plots.INK, label=name)
    right.plot(advantages, list(waits.values()), "x", color=plots.RED, label="measured")
    right.set(xlabel=r"advantage $\delta$ of $N_3$", ylabel="time")
    return plots.legend(fig)


page.show(
    exclusion,
    alt="The loser's share falls along the same curve, ten times later for each "
    "tenfold smaller advantage. Measured times to exclusion lie on the predicted line.",
)


# %% tags=["hide-input"]
def shown(time, otherwise):
    return otherwise if np.isnan(time) else f"{time:,.1f}"


def row(delta):
    wait = shown(waits[delta], "not within this run")
    return f"{100 * delta:g}%", shown(predicted(delta), "none: all die"), wait


page.attempt(
    mutlib.Table,
    ["advantage", "predicted time", "measured time"],
    map(row, (1, 0.1, 0.01, 0.001)),
)

# %% [markdown]
# Time is in pollinator lifetimes. In **(a)** each tenfold smaller advantage replays the same
# takeover ten times later. In **(b)** the prediction holds over four orders of magnitude. It
# slips, by 3%, only when the advantage is so large that $N_3$ wins before the total has settled.
#
# For a small advantage the total drops out, and the time is
# $\ln\big(99\,N_2(0)/N_3(0)\big)/\delta$, or $6.9/\delta$ from this start. So the limit jumps at
# the tie, but what one can *observe* does not: a study much shorter than $1/\delta$ sees the
# shares stand still, as they do at a tie.
#
# In the explorer the two start level, as in Fig 5b, but $N_3$ is ahead by 0.4%. They part slowly,
# and $N_2$ fades over many hundreds of lifetimes. Move $a_{31}$ towards the tie, or past it. The
# nearer the tie, the longer the parting takes.

# %% tags=["hide-input"]
page.explore(
    guild(AHEAD),
    sliders={"a31": (2.44, 2.47)},
    marks={"a31": {"tie at": TIE}},
    presets={standing(a31, "N3"): guild(a31) for a31 in (TIE, AHEAD)},
    start=(PLANTS, *FIG_5_TIED["5b"]),
    bounds=[(0, 1), (0, 0.45), (0, 0.45)],
    t_end=3000,
    compare=True,
    alt="Two nearly matched pollinators alone and together, with the outcome's name.",
)

# %% [markdown]
# ## What to take away
#
# - In these maps, mutualism between the pollinators needs a narrow band of starts: too few of
#   either, but enough of both.
# - Judged by where they end, it also needs an exact tie. With any difference, the species with
#   the higher $R^*$ is lost.
# - Where the other persists, that loss takes a time about proportional to $1/\delta$. A study
#   much shorter than that sees the shares of these near-equals stand still, as at a tie.
#
# ## Exercise
#
# In Fig 5d, $\delta = 0.01/2.45$. How long does $N_2$ last? Would it last twice as long if
# $N_3$ arrived in half the numbers?
#
# <details><summary>Solution</summary>
#
# It lasts about 1,694 lifetimes. Halving $N_3(0)$ lowers the first value of $H$ by $\ln 2$, which
# adds only $\ln 2/\delta = 170$ lifetimes. A head start counts through its logarithm; to double
# the time, halve the advantage.
#
# ```python
# for start in START, (0.45, 0.2, 0.01):
#     print(predicted(0.01 / 2.45, start), measured(0.01 / 2.45, start))
# ```
#
# </details>
