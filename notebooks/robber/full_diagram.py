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
# # Beyond the paper: the robber diagram in full
#
# **For given robbers, what really becomes of the three species?**
#
# This page is the book's own work, and checks none of the paper's claims. The paper's
# [Fig 2](index.ipynb) cuts the plane of the robbers' death rate $r_3$ and efficiency $a_{31}$ with
# two lines, $L_1$ and $L_2$, between which an equilibrium $P^*$ of all three species exists. We
# divide the same plane by its *attractors*, the states at which orbits can end. The borders are
# curves of bifurcations, computed by [continuation](../../book/guide/numerics.md#following-cycles).
# All other parameters keep the paper's values. Everything here is numerical, and the page holds for
# that one set of values only: at others the curves meet differently, and cut out other regions.

# %%
import numpy as np

import mutlib
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.basin import basin_edge

PLANTS = {"r1": 1, "d1": 0.01, "a12": 0.55, "a13": 0.3}
POLLINATORS = {"r2": 0.45, "a21": 0.74, "alpha": 0.35, "beta": 0.2}
ROBBERS = {"r3": 0.45, "a31": 0.63, "c": 50}
PAPER = PlantPollinatorRobber(**PLANTS, **POLLINATORS, **ROBBERS)
FIG_3 = {"3a": 0.44, "3b": 0.63, "3c": 0.65, "3d": 12.4}  # a31 in each panel
chaotic = PAPER.replace(r3=0.1, a31=0.98)  # the example of the last section

# %% [markdown]
# ## One line through the plane
#
# Fix $r_3 = 0.45$, as Fig 3 does, and raise $a_{31}$. `bifurcations` follows every equilibrium. It
# finds where one meets another, as a species starts to invade (a
# [transcritical bifurcation](../../book/guide/glossary.md#transcritical-bifurcation)), and where one
# starts to oscillate (a [Hopf bifurcation](../../book/guide/glossary.md#hopf-bifurcation)).

# %%
found = mutlib.bifurcations(PAPER, "a31", (0.4, 40))
found

# %% [markdown]
# A [limit cycle](../../book/guide/glossary.md#limit-cycle) is born at each Hopf point.
# `cycle_bifurcations` follows it, whether it attracts or not, and says how its branch ends.

# %%
cycles = mutlib.cycle_bifurcations(PAPER, "a31", (0.4, 40))
cycles

# %% tags=["hide-input"]
from itertools import pairwise

from matplotlib.path import Path
from scipy.ndimage import binary_erosion

from mutlib import plots


def along_a31():
    fig, axes = plots.panels(["plants", "pollinators"], height=3.5)
    for i, (ax, limits) in enumerate(
        zip(axes, [(1e-8, 1e3), (1e-3, 1e4)], strict=True)
    ):
        plots.bifurcation_diagram(ax, found, i)
        plots.bifurcation_diagram(ax, cycles, i, colour=plots.ORANGE)
        ax.set(xscale="log", xlim=(0.4, 40))
        ax.set_yscale("log", nonpositive="mask")
        ax.set_ylim(limits)
        ax.set_xticks([0.5, 1, 2, 5, 10, 20], ["0.5", "1", "2", "5", "10", "20"])
        ax.set_xlabel("robbers' efficiency, $a_{31}$")
    return plots.legend(fig)


mutlib.show(
    along_a31,
    "robber_branches",
    alt="Equilibria, and the peaks and troughs of cycles, against robber efficiency. A "
    "stable cycle of all three species spans the gap between two Hopf points. An unstable "
    "one runs from the last Hopf point down to the cycle without pollinators.",
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Bifurcations along $a_{31}$.** The plants and the pollinators at every equilibrium, in blue,
# and at the peak and the trough of every cycle that is born at a Hopf point, in orange. *From the
# paper:* the values of its Fig 3. *Ours:* the diagram, and its range.
#
# </div>

# %% [markdown]
# Robbers enter at $a_{31} = 0.521$, and press the
# plants down. At 0.648 the three species begin to cycle, and at 2.869 $P^*$ is stable again. That
# second Hopf point is [subcritical](../../book/guide/glossary.md#subcritical): the stable cycle
# does not shrink to nothing there. It outlives the Hopf point, until it meets an unstable cycle in
# a *fold of cycles* at 2.883. (The table's first row is a kink in the branch, less than $10^{-7}$
# wide, just after it begins.)
#
# The branch from 1.35 is the cycle of plants and robbers alone. It repels at first, because a rare
# pollinator can grow on it. From 6.22 that
# [invasion rate](../../book/guide/glossary.md#invasion-rate) is negative, and the cycle attracts.
# At the same point an unstable cycle of all three species leaves it, and shrinks onto $P^*$ at
# 29.05. While that cycle exists, the start decides whether the pollinators last.
#
# ## From points to curves
#
# Each of these points moves as $r_3$ changes, and `bifurcation_curve` follows it. Two more kinds
# appear among longer-lived robbers, so we take them from the line $r_3 = 0.1$: a second fold of
# cycles, and a [period doubling](../../book/guide/glossary.md#period-doubling), past which every
# other lap differs.

# %%
PLANE = {"a31": (0.05, 150), "r3": (0.07, 2)}
slow = PAPER.replace(r3=0.1)
fold_at_slow, doubling_at_slow = mutlib.cycle_bifurcations(slow, "a31", (0.13, 0.8))
first, second, third = (b for b in found if b.kind == "hopf" and b.x.all())
fold, invasion = cycles
seeds = {
    "first Hopf": (PAPER, first),
    "second Hopf": (PAPER, second),
    "third Hopf": (PAPER, third),
    "lower fold": (slow, fold_at_slow),
    "upper fold": (PAPER, fold),
    "doubling": (slow, doubling_at_slow),
    "invasion": (PAPER, invasion),
}
followed = {name: mutlib.bifurcation_curve(*s, PLANE) for name, s in seeds.items()}

# %% [markdown]
# A curve of folds can end where its cycles shrink to a point. There it touches a Hopf curve, which
# turns from supercritical to subcritical: a
# [Bautin point](../../book/guide/glossary.md#bautin-point). We find three.

# %% tags=["hide-input"]
curves = {name: np.array(curve)[:, ::-1] for name, curve in followed.items()}  # r3, a31
bautin = np.array(
    sorted(
        tuple(curves[name][end])
        for name in ("lower fold", "upper fold")
        for end in (0, -1)
        if followed[name].ends[end] == mutlib.BranchEnd.HOPF_POINT
    )
)
mutlib.Table(["Bautin point: r3", "a31"], bautin, digits=3)

# %% [markdown]
# ## The map
#
# The curves say which of three attractors there are: a stable $P^*$; an oscillation of all three
# species; and the cycle of plants and robbers, on which the pollinators are lost. Below $L_1$ the
# robbers starve, and above $L_2$ the pollinators do, as the paper says. (That is
# [Theorem 4.2(i)](theorem_4_2.ipynb) and the repaired [4.1(iii)](theorem_4_1.ipynb).)

# %% tags=["hide-input"]
r3, a31 = np.geomspace(*PLANE["r3"], 400), np.geomspace(*PLANE["a31"], 640)
grid = np.log(np.dstack(np.meshgrid(r3, a31)))
L1, L2 = (np.outer(PLANE["r3"], [1, slope]) for slope in PAPER.slopes())


def above(curve):
    """For a curve with one a31 at each r3."""
    rising = np.log(curve[curve[:, 0].argsort()])
    return grid[..., 1] > np.interp(np.log(r3), *rising.T)


def inside(*pieces):
    outline = Path(np.log(np.vstack(pieces)))
    return outline.contains_points(grid.reshape(-1, 2)).reshape(grid.shape[:2])


def cut(hopf, *points):
    """Split a Hopf curve at some points on it."""
    gaps = [np.linalg.norm(np.log(hopf / point), axis=1).argmin() for point in points]
    places = [0, *sorted(gaps), len(hopf)]
    return [hopf[a : b + 1] for a, b in pairwise(places)]


first_sub, first_super = cut(curves["first Hopf"], bautin[1])
left, second_sub, right = cut(curves["second Hopf"], bautin[0], bautin[2])
upper = curves["upper fold"]
if np.abs(upper[0] - second_sub[0]).sum() < np.abs(upper[0] - second_sub[-1]).sum():
    upper = upper[::-1]

corners = [(2.1, 11), (2.1, 1e3), (0.06, 1e3), (0.06, curves["second Hopf"][0, 1])]
regained = inside(curves["second Hopf"], corners) & ~above(curves["third Hopf"])
steady = regained | ~above(curves["first Hopf"])
doubled = inside(
    curves["doubling"], [(0.06, curves["doubling"][k, 1]) for k in (-1, 0)]
)
sliver = above(curves["lower fold"][curves["lower fold"][:, 0] < 0.43]) & (r3 < 0.43)
oscillating = ~steady & ~above(curves["third Hopf"]) | inside(second_sub, upper)
oscillating |= sliver & ~above(curves["first Hopf"])
lost = above(curves["invasion"])

REST, SWING, LOSS = "all three at rest", "all three oscillate", "pollinators lost"
REGIONS = {  # where it is, its colour, and its attractors
    "1: robbers excluded": (~above(L1), plots.SKY, {"robbers lost"}),
    "2: steady coexistence": (steady & ~oscillating & ~lost, plots.GREEN, {REST}),
    "3: a cycle of all three": (~steady & ~doubled & ~lost, plots.YELLOW, {SWING}),
    "4: doubled cycles, or chaos": (~steady & ~lost, plots.RED, {SWING}),
    "5: steady or oscillating": (steady & ~lost, "#6B6B00", {REST, SWING}),
    "6: steady, or pollinators lost": (steady & ~oscillating, plots.BLUE, {REST, LOSS}),
    "7: steady, oscillating, or pollinators lost": (
        steady,
        "#404040",
        {REST, SWING, LOSS},
    ),
    "8: a cycle, or pollinators lost": (
        oscillating & ~doubled,
        plots.ORANGE,
        {SWING, LOSS},
    ),
    "9: pollinators lost; in places also oscillating": (doubled, "#7B3FA0", {LOSS}),
    "10: pollinators lost": (lost, plots.PURPLE, {LOSS}),
}
# A point belongs to the first region that it fits.
names = np.select([where for where, *_ in REGIONS.values()], list(REGIONS), "")
colours = {name: colour for name, (_, colour, _) in REGIONS.items()}
plane = mutlib.ParameterPlane({"r3": r3, "a31": a31}, names, colours)

# %% tags=["hide-input"]
# Past the doubling no curve tells cycles from chaos, so there we measure Lyapunov exponents.
coarse = np.zeros_like(doubled)
coarse[::9, ::9] = True
trials = np.exp(grid[doubled & coarse])
beside = [1.5 * PAPER.replace(r3=r, a31=a).interior for r, a in trials]
values = {"r3": trials[:, 0], "a31": trials[:, 1]}
parting = mutlib.lyapunov_exponent(
    PAPER, beside, 4000, transient=2000, interval=25, tol=1e-6, parameters=values
)
dots = np.vstack([(chaotic.r3, chaotic.a31), trials[parting > 0.003]])


def joined(*pieces):
    return np.vstack([part for piece in pieces for part in (piece, [(np.nan, np.nan)])])


BORDERS = {
    "supercritical Hopf": (joined(first_super, left, right), {}),
    "subcritical Hopf": (
        joined(first_sub, second_sub, curves["third Hopf"]),
        {"dashes": (4, 2)},
    ),
    "fold of cycles": (joined(upper, curves["lower fold"]), {"color": "#A50026"}),
    "period doubling": (curves["doubling"], {"dashes": (1, 1.2)}),
    "pollinators invade below": (curves["invasion"], {"color": "#003F88"}),
    "the paper's L₁ and L₂": (joined(L1, L2), {"color": "#707070", "lw": 0.8}),
}
NUMERALS = [
    {1: (1, 0.25), 2: (1.2, 10.6), 3: (0.9, 2.5), 6: (1, 30), 10: (0.14, 45)},
    {2: (0.45, 4.3), 3: (0.27, 1.1), 4: (0.174, 1.6), 5: (0.27, 2.75), 6: (0.33, 8)}
    | {7: (0.193, 3.4), 8: (0.165, 6.6), 9: (0.095, 2.6), 10: (0.085, 9)},
]


def full_map():
    fig, (whole, near) = plots.panels(
        ["the whole plane", "the box, enlarged"], height=6
    )
    for ax, numerals in zip((whole, near), NUMERALS, strict=True):
        plots.parameter_plane(ax, plane)
        for name, (curve, style) in BORDERS.items():
            ax.plot(*curve.T, **{"color": plots.INK, "lw": 1.1, "label": name} | style)
        ax.plot(
            *bautin.T, "o", color=plots.INK, mfc="white", ms=5, label="Bautin point"
        )
        for number, place in numerals.items():
            ax.text(*place, number, ha="center", va="center", size=11, weight="bold")
        ax.set_xlabel("robbers' death rate, $r_3$")
        ax.set_ylabel("robbers' efficiency, $a_{31}$")
    near.plot(*dots.T, ".", color="#7A1F00", ms=3, gid="irregular", label="chaos seen")
    near.set(xlim=(0.07, 0.55), ylim=(0.5, 11))
    whole.plot(
        [0.07, 0.55, 0.55, 0.07],
        [0.5, 0.5, 11, 11],
        color="white",
        lw=0.8,
        zorder=1.5,
        gid="decoration",
    )
    for name, line, shift in ("$L_1$", L1, (2, -13)), ("$L_2$", L2, (-12, 5)):
        whole.annotate(name, line[1] * 0.6, shift, textcoords="offset points")
    for name, value in FIG_3.items():
        whole.plot(PAPER.r3, value, "D", color=plots.INK, ms=3.5)
        if name != "3b":
            text, shift = (
                ("3b, 3c", (-30, 8))
                if name == "3c"
                else (name, (6, 0 if name == "3d" else -9))
            )
            whole.annotate(text, (PAPER.r3, value), shift, textcoords="offset points")
    for axis, ticks in (
        (whole.xaxis, [0.1, 0.2, 0.5, 1, 2]),
        (whole.yaxis, [0.1, 1, 10, 100]),
        (near.xaxis, [0.1, 0.2, 0.3, 0.5]),
        (near.yaxis, [0.5, 1, 2, 5, 10]),
    ):
        axis.set_ticks(ticks, map(str, ticks))
        axis.set_minor_formatter("")
    return plots.legend(fig, columns=3)


mutlib.show(
    full_map,
    "robber_attractors",
    alt="The plane of robber death rate and efficiency, cut by curves of Hopf points, folds "
    "of cycles, period doublings and invasion into ten regions. Chaos is seen at low death "
    "rates, inside the curve of doublings.",
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **The map of attractors.** The plane of the paper's Fig 2, cut by curves of bifurcations into
# ten regions, each named by what attracts there. Diamonds mark the panels of Fig 3. *From the
# paper:* the values of its Fig 2, and the lines $L_1$ and $L_2$. *Ours:* all other curves, the
# regions and the ranges.
#
# </div>

# %% [markdown]
# The paper's region II, "all coexist", holds all of regions 2 to 9, and a thin strip of 10. Steady
# coexistence is a narrow band above $L_1$, and returns higher up for short-lived robbers. Cycles fill
# the band between. Above the invasion curve coexistence is never assured: at best it depends on the
# start.
#
# In regions 5 and 7 a stable cycle, or what its doubling leaves, stands beside the stable
# equilibrium, so a large disturbance can set a steady community swinging for good. A sliver of
# region 5, too thin to see, also runs under the subcritical part of the first Hopf curve. Fig 3c lies
# close to the Bautin point at its end, where cycles grow large at once.
#
# Long-lived robbers, on the left, are the most disruptive. They outlast a crash of the plants, and
# so prolong it. Inside the curve of doublings, the curves do not say what attracts, and we
# simulate: a dot marks an orbit whose
# [Lyapunov exponent](../../book/guide/glossary.md#lyapunov-exponent), the rate at which neighbours
# part, was above 0.003 between the times 2000 and 4000. Above the invasion curve, such chaos may be
# a long transient. The map stops at $r_3 = 0.07$. At 0.05 the branch of cycles already turns back
# again and again, with an ever longer period.
#
# ## A check by simulation
#
# Continuation sees only the attractors that are connected to its starting points. So we draw
# parameters at random from each region, clear of its borders. At each we follow orbits from beside
# $P^*$, from a mere trace of pollinators, and from random starts, with `fates`, which knows nothing of the
# curves. Every attractor in a region's name must show, and no other, but for the oscillation that
# region 9 allows. There are 30 starts at each point, since a basin can be small.

# %% tags=["hide-input"]
ENDS = {
    ("equilibrium", (1, 2)): "robbers lost",
    ("equilibrium", (1, 2, 3)): REST,
    ("oscillation", (1, 2, 3)): SWING,
    ("oscillation", (1, 3)): LOSS,
}
rng, rows = np.random.default_rng(0), []
for name, (*_, promised) in REGIONS.items():
    points = rng.choice(np.exp(grid[binary_erosion(names == name, iterations=3)]), 5)
    models, starts = [], []
    for r, a in points:
        model = PAPER.replace(r3=r, a31=a)
        rest = np.full(3, 10.0) if model.interior is None else model.interior
        factors = [
            (1.01, 1, 1),
            (0.01, 1e-100, 1),
            *np.exp(rng.normal(0, 1.5, (28, 3))),
        ]
        models, starts = models + [model] * 30, starts + list(rest * factors)
    ends = mutlib.fates(models, starts)
    for k, point in enumerate(points):
        own = [end for end in ends[30 * k : 30 * k + 30] if end.kind != "undecided"]
        seen = {ENDS[end.kind, end.survivors] for end in own}
        allowed = promised | ({SWING} if name.startswith("9") else set())
        if not promised <= seen <= allowed:
            raise mutlib.ClaimError(f"at {point}, in region {name}, we see {seen}")
    rows.append((name, len(points), "; ".join(sorted(promised))))
mutlib.Table(["region", "points", "seen at each"], rows)

# %% [markdown]
# The explorer's cross starts at Fig 3b, in the narrow band of steady coexistence. Click on the map
# to run the model elsewhere. Where a region has more than one attractor, move the start too.

# %% tags=["hide-input"]
START = (10, 10, 10)
presets = {
    f"Fig {k}": mutlib.Preset(PAPER.replace(a31=value), log=k in ("3a", "3d"))
    for k, value in FIG_3.items()
}
outlines = {
    "Hopf": joined(*(curves[f"{k} Hopf"][::4] for k in ("first", "second", "third"))),
    "fold of cycles": upper,
    "period doubling": curves["doubling"],
    "invasion": curves["invasion"],
    "L₁ and L₂": joined(L1, L2),
}
axes = {"r3": r3[::3], "a31": a31[::3]}
mutlib.explore(
    PAPER,
    sliders={"r3": (*PLANE["r3"], "log"), "a31": (*PLANE["a31"], "log")},
    diagram=mutlib.ParameterPlane(axes, names[::3, ::3], colours, outlines),
    presets=presets | {"chaos": mutlib.Preset(chaotic, t_end=1500, log=True)},
    start=START,
    bounds=[(0, 400), (0, 2500), (0, 1500)],
    t_end=400,
    log=True,
    alt="The map of attractors, with the orbit of all three species at the chosen point.",
)

# %% [markdown]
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
edge = basin_edge(contested, window)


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
# At the map's dots, the orbits that we follow do not repeat. Here is one at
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
# On the chaotic orbit, an error grows tenfold in about 120 time units.
#
# ## What to take away
#
# - The paper's lines say where $P^*$ exists. The curves of bifurcations say far more about what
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
