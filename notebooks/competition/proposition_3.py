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
# # Proposition 3: two mutualists cannot cycle
#
# **Predators and their prey can oscillate for ever. Can two species that help each other?**
#
# A system $\dot x = f(x)$ is *strictly cooperative* in a region $U$ if more of either species always
# speeds the other's growth: $\partial f_1/\partial x_2 > 0$ and $\partial f_2/\partial x_1 > 0$.
# Nothing is assumed about a species' effect on itself. For us, $U$ is the set of positive densities.
#
# > **Proposition 3.** In a strictly cooperative system of two species, every orbit tends to an
# > equilibrium or to the boundary of $U$, which includes infinity.
#
# **Why it holds.** Suppose that both species are growing, and that species 1 is about to stop. Its
# acceleration is
#
# $$
# \ddot x_1 = \frac{\partial f_1}{\partial x_1}\,\dot x_1 + \frac{\partial f_1}{\partial x_2}\,\dot x_2.
# $$
#
# As $\dot x_1$ reaches zero the first term vanishes, and the second is positive: its growing partner
# pulls it along. So once both grow, both grow for ever, and likewise once both decline. An orbit can
# therefore turn at most once. After that each density moves one way only, and must have a limit,
# finite or not.
#
# ## The proof in a picture
#
# The argument is about *velocities*, so we draw those too. On the left, each species gains from the other
# along an S-shaped curve, $\dot x_i = x_i\,[1 - x_i + 10\,x_j^2/(36 + x_j^2)]$, which gives two
# stable states. On the right are the same orbits, in the
# plane of $\dot x_1$ and $\dot x_2$.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, log_uniform, refutation, search
from mutlib.papers.competition.pairs import LinearPair, SigmoidPair, search_pairs

STARTS = [(0.3, 3), (3.2, 0.4), (2.5, 6.5), (7, 3.6), (7.1, 7.8)]


def velocities(help_1=10, help_2=10):
    model = SigmoidPair(r=[1, 1], h=[6, 6], b=[help_1, help_2])
    fig, (left, right) = plots.panels(["densities", "velocities"], height=3.5)
    plots.phase_plane(left, mutlib.portrait(model, [(0, 8)] * 2))
    times = np.append(0, np.geomspace(1e-3, 200, 500))
    colours = plots.RED, plots.ORANGE, plots.PURPLE, plots.SKY, plots.GREY
    for start, colour in zip(STARTS, colours, strict=True):
        orbit = mutlib.simulate(model, start, 200, times, tol=1e-9)
        plots.orbit_path(left, orbit, color=colour, linewidth=1.5, label="")
        velocity = model.rhs(orbit.x.T)
        right.plot(*velocity, color=colour, lw=1.5)
        right.plot(*velocity[:, 0], ".", color=colour, ms=8)
    for side, words in (40, "both grow"), (-40, "both decline"):
        right.fill_between([0, side], side, color=plots.tint(plots.YELLOW), zorder=0)
        right.text(side / 40, side / 2.5, words, ha="center", va="center")
    for axis in right.set_xscale, right.set_yscale:
        axis("symlog", linthresh=0.1)
    ticks = [-10, -1, 0, 1, 10]
    for axis in right.xaxis, right.yaxis:
        axis.set_ticks(ticks, [f"${tick}$" for tick in ticks])
    right.set(xlim=(-40, 40), ylim=(-40, 40), xlabel=r"$\dot x_1$")
    right.set_ylabel(r"$\dot x_2$")
    return plots.legend(fig, columns=3)


mutlib.show(
    velocities,
    alt="Five orbits of a bistable pair, and their velocities. Each velocity enters "
    "the quadrant where both grow or both decline, and stays there until it is zero.",
    controls={"help_1": (-10, 12), "help_2": (6, 12)},
)

# %% [markdown]
# Each curve in **(b)** starts at its dot, and ends at the centre, where the community is at rest; the
# axes turn logarithmic away from zero. The shaded quadrants are traps. A curve may enter one, and never
# leaves. A cycle would have to pass through all four quadrants. In **(a)** the traps are the narrow strips
# between the nullclines.
#
# ## Three kinds of ending, and one that is ruled out
#
# The Lotka–Volterra pair $\dot x_i = x_i(r_i - d_i x_i + b_i x_j)$ shows every ending that the
# proposition allows. In the last panel species 2 *harms* species 1, and neither limits itself:
# they are predator and prey.


# %%
def endings():
    cases = {  # the model, and how long to follow it
        "an equilibrium": (LinearPair([1, 1], [1, 1], [0.5, 0.5]), 12),
        "the boundary": (LinearPair([1, -1], [1, 1], [0.5, 0.5]), 12),
        "infinity": (LinearPair([1, 1], [1, 1], [2, 2]), 12),
        "not cooperative": (LinearPair([1, -1], [0, 0], [-1, 1]), 25),
    }
    fig, axes = plots.panels(list(cases), height=2.2, ylim=(0, 5))
    for ax, (model, t_end) in zip(axes, cases.values(), strict=True):
        try:
            orbit = mutlib.simulate(model, [0.2, 1.5], t_end)
        except mutlib.BlowUpError as blow_up:
            orbit = mutlib.simulate(model, [0.2, 1.5], 0.99 * blow_up.time)
        plots.time_series(ax, orbit)
    return plots.legend(fig)


mutlib.show(
    endings,
    alt="Four time series: both species settle; one dies out; both explode; and a "
    "predator and its prey oscillate.",
)

# %% [markdown]
# Below is the phase plane of (a), where the two nullclines cross at a stable point.
# Strengthen the help $b_1$. The equilibrium moves out, and at $b_1 b_2 = d_1 d_2$ the nullclines
# are parallel and it is gone. While both $b_i$ are positive, no click in the plane will start a
# cycle.


# %% tags=["hide-input"]
def borders(model):
    (d1, d2), (_, b2) = model.d, model.b
    return {"b1": {"cooperative above": 0, "parallel at": d1 * d2 / b2 or None}}


mutlib.explore(
    LinearPair([1, 1], [1, 1], [0.5, 0.5]),
    sliders={"b1": (-1, 3), "b2": (0.1, 3), "r2": (-1, 1)},
    marks=borders,
    presets={
        "(a) an equilibrium": LinearPair([1, 1], [1, 1], [0.5, 0.5]),
        "(b) the boundary": LinearPair([1, -1], [1, 1], [0.5, 0.5]),
        "(c) infinity": LinearPair([1, 1], [1, 1], [2, 2]),
        "(d) not cooperative": mutlib.Preset(
            LinearPair([1, -1], [0, 0], [-1, 1]), t_end=25
        ),
    },
    start=(0.2, 1.5),
    bounds=[(0, 6)] * 2,
    t_end=12,
    alt="The phase plane of a Lotka–Volterra pair, beside their time series.",
)

# %% [markdown]
# ## What "limited growth" must mean
#
# The notes close with a remark: if each species declines whenever it is large enough, then every orbit
# of a cooperative pair tends to an equilibrium. Panel **(c)**, "infinity", shows that this needs care. There
# $\dot x_1 = x_1(1 - x_1 + 2x_2)$, which is negative for all $x_1 > 1 + 2 x_2$. But that ceiling rises with
# the partner, and the two lift each other's ceilings faster than they approach them. From $(1, 1)$ both
# densities equal

# %%
runaway = LinearPair(r=[1, 1], d=[1, 1], b=[2, 2])
t = sympy.Symbol("t")
solution = 1 / (2 * sympy.exp(-t) - 1)
solution

# %% [markdown]
# which is infinite at $t = \ln 2$. The remark is true if one ceiling serves for *all* densities of the
# partner, as it does whenever the benefit saturates.
#
# ## Searching for a cycle
#
# We draw mutualists from three families: Lotka–Volterra pairs, bounded or not; pairs with S-shaped
# benefits; and pairs that each have an Allee effect (they decline when rare), and so excite themselves as well as each other. A
# single lasting oscillation would refute the proposition. The S-shaped family has a uniform ceiling, so it
# also tests the remark.


# %%
def never_cycles(family):
    return search_pairs(family, +1, lambda fate: fate.kind != "oscillation")


no_cycles = never_cycles("linear") + never_cycles("sigmoid") + never_cycles("Allee")
settles = search_pairs(
    "sigmoid", +1, lambda fate: fate.kind == "equilibrium", cases=2000
)

# %% tags=["hide-input"]
exact = runaway.equations(exact=True)
x1, x2 = exact.x
rates = exact.rhs.xreplace({x1: solution, x2: solution})
error = rates - sympy.ones(2, 1) * solution.diff(t)
try:
    mutlib.simulate(runaway, [1, 1], 1)
    explosion = np.inf
except mutlib.BlowUpError as blow_up:
    explosion = blow_up.time

excess = sympy.Symbol("excess", positive=True)
above = [
    exact.growth[i].subs(exact.x[i], 1 + 2 * exact.x[1 - i] + excess) for i in (0, 1)
]
check(
    "competition",
    prop3=no_cycles,
    limited_uniformly=settles,
    limited_pointwise=refutation(
        f"(1, 1) blows up at t = {explosion:.4f}",
        hypotheses={
            "cooperative": exact.jacobian[0, 1] > 0 and exact.jacobian[1, 0] > 0,
            "each declines when large enough": all(g.is_negative for g in above),
        },
        methods={
            "exact solution": error.applyfunc(sympy.cancel).is_zero_matrix
            and (1 / solution).subs(t, sympy.log(2)) == 0,
            "integration": np.isclose(explosion, np.log(2)),
        },
    ),
)

# %% [markdown]
# Would the search notice a cycle? Given predators and prey like those of panel (d), it does:


# %%
def predator_and_prey(rng):
    r, b = log_uniform(rng, 0.5, 2, (2, 2))
    return LinearPair(r * [1, -1], [0, 0], b * [-1, 1]), log_uniform(rng, 0.5, 2, 2)


search(predator_and_prey, lambda m, start, fate: fate.kind != "oscillation", cases=10)

# %% [markdown]
# [Proposition 5](proposition_5.ipynb) rules out cycles for two competitors. For many mutualists, see the
# [chapter on facultative mutualism](../facultative/index.ipynb).
#
# ## Exercise
#
# Can two strictly cooperative species at least *spiral* into an equilibrium, in damped oscillations?
# Answer from the Jacobian matrix.
#
# <details><summary>Solution</summary>
#
# No. The eigenvalues of a $2 \times 2$ matrix $J$ are complex only if
# $(J_{11} - J_{22})^2 + 4 J_{12} J_{21} < 0$, and here $J_{12} J_{21} > 0$. So if a census of two
# mutualists shows repeated overshoots, something else is at work: a third species, a delay, the
# seasons, or a density at which help turns into harm.
#
# </details>
