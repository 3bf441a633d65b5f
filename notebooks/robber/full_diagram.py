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

# %% [markdown]
# # Beyond the paper: the robber diagram in full
#
# **For given robbers, what really becomes of the three species?**
#
# This page is the book's own work, and checks none of the paper's claims. The paper's
# [Fig 2](index.ipynb) cuts the plane of the robbers' death rate $r_3$ and efficiency $a_{31}$ with
# two lines, $L_1$ and $L_2$, between which an equilibrium $P^*$ of all three species exists. Here
# we colour the same plane by where orbits go. All other parameters keep the paper's values.

# %% tags=["hide-input"]
import numpy as np
from scipy.optimize import brentq

import mutlib
from mutlib import plots
from mutlib.papers.robber import diagram as robber_map
from mutlib.papers.robber.examples import PAPER

FIG_3 = {"3a": 0.44, "3b": 0.63, "3c": 0.65, "3d": 12.4}  # a31 in each panel

# %% [markdown]
# ## The map
#
# Below $L_1$ the robbers starve, and above $L_2$ the pollinators do, as the paper says. (That is
# [Theorem 4.2(i)](theorem_4_2.ipynb) and the repaired [4.1(iii)](theorem_4_1.ipynb).) Between the
# lines we ask three questions.
#
# 1. **Is $P^*$ stable?** That changes in a
#    [Hopf bifurcation](../../book/guide/glossary.md#hopf-bifurcation), where a spiral turns from
#    inward to outward. The *Hopf curve* of such points has a closed form.
# 2. **Can rare pollinators invade the plants and robbers?** Their
#    [invasion rate](../../book/guide/glossary.md#invasion-rate), or growth per head while rare, is
#    zero on the *invasion curve*. Above it they cannot, so once lost, they stay lost.
# 3. **What else attracts?** For this we follow an orbit: from far away if $P^*$ is stable, and from
#    nearby if it is not. Its [Lyapunov exponent](../../book/guide/glossary.md#lyapunov-exponent),
#    the rate at which nearby orbits part, tells a
#    [limit cycle](../../book/guide/glossary.md#limit-cycle) from irregular motion.

# %%
r3, a31 = np.geomspace(0.04, 2, 89), np.geomspace(0.03, 150, 221)
hopf = robber_map.hopf_curve(PAPER, (0.04, 2))
invasion = robber_map.invasion_curve(PAPER, r3[::11])
regions = robber_map.outcome_grid(PAPER, r3, a31, invasion)

# %% tags=["hide-input"]
COLOURS = {
    robber_map.NO_ROBBERS: plots.SKY,
    robber_map.STEADY: plots.GREEN,
    robber_map.CYCLES: plots.YELLOW,
    robber_map.IRREGULAR: plots.RED,
    robber_map.STEADY_OR_NOT: "#6B6B00",
    robber_map.EITHER: plots.BLUE,
    robber_map.NO_POLLINATORS: plots.PURPLE,
    robber_map.UNDECIDED: "#606060",
}
L1, L2 = (np.outer(r3, [1, slope]) for slope in PAPER.slopes())
lines = np.vstack([L1, (np.nan, np.nan), L2])
curves = {"Hopf curve": hopf, "invasion curve": invasion, "L₁ (lower) and L₂": lines}
diagram = mutlib.ParameterPlane({"r3": r3, "a31": a31}, regions, COLOURS, curves)


def full_map():
    fig, ax = plots.panels(height=6.4)
    plots.parameter_plane(ax, diagram)
    for name, point, shift in ("$L_1$", L1[4], (4, -12)), ("$L_2$", L2[4], (-8, 7)):
        ax.annotate(name, point, shift, textcoords="offset points")
    for name, value in FIG_3.items():
        ax.plot(PAPER.r3, value, "D", color=plots.INK, ms=3.5)
        if name != "3b":
            text, shift = ("3b, 3c", (-34, 5)) if name == "3c" else (name, (6, -4))
            ax.annotate(text, (PAPER.r3, value), shift, textcoords="offset points")
    ax.set_xlabel("robbers' death rate, $r_3$")
    ax.set_ylabel("robbers' efficiency, $a_{31}$")
    return plots.legend(fig, columns=2)


mutlib.show(
    full_map,
    alt="The plane of robber death rate and efficiency. Between the paper's two lines "
    "lie bands of steady coexistence, cycles, and outcomes that depend on the start, "
    "with a patch of irregular motion at low death rates.",
)

# %% [markdown]
# The paper's region II, "all coexist", holds at least six kinds of outcome. Steady coexistence is a
# thin strip above $L_1$, and returns higher up for short-lived robbers. Cycles fill the band
# between. Above the invasion curve, coexistence is never assured: at best it depends on the start.
#
# On this map, long-lived robbers, on the left, are the most disruptive. They outlast a crash of the
# plants, and so prolong it. Only there do we find irregular motion, and a wide region in which the
# pollinators are lost even from beside $P^*$.
#
# The curves are sharper than the colours. We compute every fourth point of the grid, and more where
# neighbours disagree, so a narrow patch can be missed, as can an attractor that our orbit does not
# reach. So a cell marked steady may hold a stable cycle as well. Grey cells are those that our runs
# were too short to decide.
#
# The explorer's cross starts at Fig 3b, in the thin strip of steady coexistence. Click on the map
# to run the model elsewhere. In the two regions whose names end in "by the start", move the start
# too.

# %% tags=["hide-input"]
START, chaotic = (10, 10, 10), PAPER.replace(r3=0.1, a31=0.98)
presets = {
    f"Fig {k}": mutlib.Preset(PAPER.replace(a31=value), log=k in ("3a", "3d"))
    for k, value in FIG_3.items()
}
mutlib.explore(
    PAPER,
    sliders={"r3": (0.04, 2, "log"), "a31": (0.03, 150, "log")},
    diagram=diagram,
    presets=presets | {"chaos": mutlib.Preset(chaotic, t_end=1500, log=True)},
    start=START,
    bounds=[(0, 400), (0, 2500), (0, 1500)],
    t_end=400,
    log=True,
    alt="The map of outcomes, with the orbit of all three species at the chosen point.",
)

# %% [markdown]
# ## One line through the map
#
# Fix $r_3 = 0.45$, as Fig 3 does, and raise $a_{31}$. `bifurcations` follows every equilibrium, and
# finds where it meets another (a
# [transcritical bifurcation](../../book/guide/glossary.md#transcritical-bifurcation)) or starts to
# oscillate (*Hopf*).

# %%
found = mutlib.bifurcations(PAPER, "a31", (0.4, 40))
found

# %% [markdown]
# One threshold is missing, because no equilibrium shows it: where pollinators stop being able to
# invade the plant–robber *cycle*.


# %%
def invasion_rate(a31):
    return mutlib.limit_cycle(PAPER.replace(a31=a31), (10, 0, 10)).invasion_rates[1]


threshold = brentq(invasion_rate, 6, 6.5, xtol=1e-5)
mutlib.Table(["pollinators cannot invade above a31"], [[threshold]], digits=5)

# %% tags=["hide-input"]
born, ends = (b.value for b in found if b.kind == "hopf" and b.x.all() and b.value < 10)
three = born * (ends / born) ** (np.linspace(0.05, 1, 56) ** 2)
two = np.geomspace(threshold, 40, 20)
ranges = {
    "cycle of all three": (three, np.tile(START, (len(three), 1)), plots.YELLOW),
    "cycle without pollinators": (two, np.tile((10, 0, 10), (20, 1)), plots.PURPLE),
}
ranges = {
    name: (values, robber_map.late_range(PAPER, values, starts), colour)
    for name, (values, starts, colour) in ranges.items()
}


def along_a31():
    fig, axes = plots.panels(["plants", "pollinators"], height=3.2)
    for i, (ax, floor) in enumerate(zip(axes, (1e-6, 1e-2), strict=True)):
        plots.bifurcation_diagram(ax, found, i, colour=(plots.GREEN, plots.BLUE)[i])
        for name, (values, (low, high), colour) in ranges.items():
            if high[:, i].any():
                shade = {"fc": plots.tint(colour, 0.45), "ec": "grey", "label": name}
                ax.fill_between(values, low[:, i], high[:, i], lw=0.6, **shade)
        ax.axvline(threshold, color=plots.INK, ls=":", lw=1, label="invasion threshold")
        ax.set(xscale="log", ylabel=f"$x_{i + 1}$", xlim=(0.4, 40))
        ax.set_yscale("log", nonpositive="mask")
        ax.set_ylim(floor, (1e3, 1e4)[i])
        ax.set_xticks([0.5, 1, 2, 5, 10, 20], ["0.5", "1", "2", "5", "10", "20"])
        ax.set_xlabel("robbers' efficiency, $a_{31}$")
    return plots.legend(fig, columns=3)


mutlib.show(
    along_a31,
    alt="Equilibria and the ranges of cycles against robber efficiency. A cycle of all "
    "three species spans the gap between two Hopf points. Past the invasion threshold, "
    "a cycle without pollinators attracts as well as the equilibrium.",
)

# %% [markdown]
# Shading runs from trough to peak of an attracting cycle. Robbers enter at $a_{31} = 0.521$, and
# press the plants down. At 0.648 the three species begin to cycle; at 2.869 the equilibrium is
# stable again. The cycle does not shrink to nothing there: it survives beside the equilibrium a
# little longer, to about 2.88. That sliver is the tip of the map's olive region. (The points at
# 0.675 and 1.35 belong to the plant–robber equilibrium, which has the same plant density as $P^*$.)
#
# From 6.22 the cycle without pollinators attracts too, and its troughs soon fall off the picture.
# So from there until $P^*$ loses stability at 29.05, the start decides.
#
# ## The two basins of Fig 3d
#
# Which starts keep the pollinators at $a_{31} = 12.4$? Those that tend to $P^*$ are its
# [basin of attraction](../../book/guide/glossary.md#basin-of-attraction). We take a slice through
# $P^*$, with the pollinators at their equilibrium density. `basins` labels a grid of starts by
# their attractors, and `basin_edge` finds the border by searching along rays from $P^*$.

# %%
contested = PAPER.replace(a31=12.4)
window = (1e-7, 300), (4, 4000)  # plants, robbers
plants, robbers = np.meshgrid(*(np.geomspace(*span, 16)[1:-1] for span in window))
pollinators = np.full(plants.shape, contested.interior[1])
starts = np.stack([plants, pollinators, robbers], axis=-1).reshape(-1, 3)
basins = mutlib.basins(contested, starts, progress=False)
edge = robber_map.basin_edge(contested, window)


# %% tags=["hide-input"]
def two_basins():
    steady, cycle = basins.attractors
    fig, ax = plots.panels(xscale="log", yscale="log", xlim=window[0], ylim=window[1])
    ax.set_facecolor(plots.tint(plots.PURPLE))
    ax.fill(*edge.T, fc=plots.tint(plots.GREEN), ec=plots.GREEN, label="basin of $P^*$")
    for label, marker, colour, name in (
        (0, "+", plots.GREEN, "all three settle"),
        (1, "x", plots.PURPLE, "pollinators are lost"),
    ):
        x1, _, x3 = starts[basins.labels == label].T
        ax.plot(x1, x3, marker, color=colour, ms=4, label=name)
    ax.plot(*steady.x[::2], "o", color=plots.INK, label="$P^*$")
    ax.plot(*cycle.x.T[::2], color=plots.INK, lw=1.2, label="cycle without pollinators")
    ax.set(xlabel="plants at the start, $x_1$", ylabel="robbers at the start, $x_3$")
    return plots.legend(fig, columns=3)


mutlib.show(
    two_basins,
    alt="Starting densities of plants and robbers. A patch of starts around the "
    "equilibrium keeps the pollinators; all others lose them.",
)

# %% [markdown]
# The starts that keep the pollinators form, in this slice, one patch around $P^*$. Too many robbers
# are fatal, but so are too few: they let the plants boom, and the bust follows. Removing nearly all
# the robbers from a settled community could therefore cost it its pollinators.
#
# ## Chaos
#
# In the map's orange patch, the orbits that we follow do not repeat. Here is one at
# $(r_3, a_{31}) = (0.1, 0.98)$, with a twin that starts with one part in a million more plants.

# %% tags=["hide-input"]
times = np.linspace(0, 1500, 6000)
orbit, twin = (
    mutlib.simulate(chaotic, (x1, 10, 10), 1500, times) for x1 in (10, 10.00001)
)


def chaos():
    fig, (path, gap) = plots.panels(["one orbit", "its distance from its twin"])
    path.loglog(*orbit.x[400:, :2].T, color=plots.INK, lw=0.6, gid="irregular")
    path.set(xlim=(1e-26, 1e4), ylim=(1e-24, 1e4))
    path.set(xticks=[1e-24, 1e-16, 1e-8, 1], yticks=[1e-24, 1e-16, 1e-8, 1])
    path.set(xlabel="plants, $x_1$", ylabel="pollinators, $x_2$")
    distance = np.linalg.norm(orbit.log_x - twin.log_x, axis=1)
    gap.semilogy(times, distance, color=plots.INK, lw=0.8, gid="irregular")
    gap.set(xlim=(0, 1500), ylim=(1e-7, 1e3), xlabel="time")
    gap.set_ylabel("distance between log-densities")
    return fig


mutlib.show(
    chaos,
    alt="A tangled orbit of plants and pollinators, and the distance to its twin, "
    "which grows exponentially until the two are unrelated.",
)

# %% [markdown]
# The gap grows exponentially, until the two orbits have nothing to do with each other. Its mean
# rate of growth is the largest **Lyapunov exponent**. That is negative at a stable equilibrium,
# zero on a cycle, where a small lead is neither gained nor lost, and positive for chaos. We average
# over 16 starts near $(10, 10, 10)$.

# %%
nearby = np.random.default_rng(0).uniform(9, 11, (16, 3))
cases = {"Fig 3b": PAPER, "Fig 3c": PAPER.replace(a31=0.65), "chaos": chaotic}
exponents = {
    name: mutlib.lyapunov_exponent(model, nearby, 10_000, interval=25).mean()
    for name, model in cases.items()
}
rows = [(name, round(value, 2) + 0.0) for name, value in exponents.items()]
mutlib.Table(["case", "Lyapunov exponent"], rows)

# %% [markdown]
# On the chaotic orbit, an error grows tenfold in about 120 time units. The map calls motion
# irregular where the exponent exceeds 0.003, and a cycle where it is below 0.001.
#
# ## What to take away
#
# - The paper's lines say where $P^*$ exists. The Hopf and invasion curves say far more about what
#   happens.
# - Better robbers do not simply mean larger oscillations: steady coexistence is lost, and then
#   regained.
# - Above the invasion curve history matters. A community that has its pollinators may keep them,
#   but one that loses them cannot get them back from a few immigrants.
#
# ## Exercise
#
# The community of Fig 3d rests at $P^*$, and a manager removes some of the robbers, once. What
# share can go before the pollinators are doomed?
#
# <details><summary>Solution</summary>
#
# ```python
# culls = np.linspace(0, 0.99, 100)
# starts = [contested.interior * [1, 1, 1 - cull] for cull in culls]
# labels = mutlib.basins(contested, starts).labels
# culls[labels == 0].max()
# ```
#
# The community recovers from a cull of 95%, but not from one of 96%. The basin is wide, so only a
# nearly complete success in controlling the robbers backfires.
#
# </details>
