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
# # Proposition 3: two mutualists cannot cycle
#
# **Predators and their prey can oscillate for ever. Can two species that help each other?**

# %% tags=["hide-input"]
from itertools import cycle

import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import log_uniform, proof, search, verdicts
from mutlib.papers.competition.pairs import search_pairs

verdicts(
    "competition",
    "proposition_3",
    "No. In the end each density moves one way only, though it may grow without bound.",
)

# %% [markdown]
# ## The model
#
# Section 12.3 of the [lecture notes](index.ipynb) treats any system $\dot x = f(x)$ of two species
# in a region $U$ of the plane. It is *strictly* [cooperative](../../book/guide/glossary.md#cooperative-system) if more of either
# species always speeds the other's growth: $\partial f_1/\partial x_2 > 0$ and
# $\partial f_2/\partial x_1 > 0$ (Definition 2). Nothing is assumed about a species' effect on
# itself. As in the notes' proof, $f$ is continuously differentiable.
#
# In our examples $U$ is the set of positive densities, but it may be any region. In the first, each
# species gains from the other along a sigmoid (S-shaped) curve, with $b_1, b_2 > 0$.

# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.competition.pairs import AlleePair, LinearPair, SigmoidPair

# %% tags=["parameters"]
mutualists = SigmoidPair(r=[1, 1], h=[6, 6], b=[10, 10])
STARTS = [(0.3, 3), (3.2, 0.4), (2.5, 6.5), (7, 3.6), (7.1, 7.8)]

# Further down, four Lotka–Volterra pairs each get a panel, from one start.
linear_pairs = [
    LinearPair(r=[1, 1], d=[1, 1], b=[0.5, 0.5]),
    LinearPair(r=[1, -1], d=[1, 1], b=[0.5, 0.5]),
    LinearPair(r=[1, 1], d=[1, 1], b=[2, 2]),
    LinearPair(r=[1, -1], d=[0, 0], b=[-1, 1]),
]
LINEAR_START = 0.2, 1.5

# %% tags=["hide-input"]
mutlib.describe(
    mutualists,
    {
        "v = (v_1, v_2)": r"the velocity $(\dot x_1, \dot x_2)$",
        "J_{ij}": r"the effect $\partial f_i/\partial x_j$ of species $j$ on species $i$",
    },
)

# %% [markdown]
# ## The statement
#
# > **Proposition 3.** In a strictly cooperative system of two species, every orbit tends to an
# > equilibrium or to the boundary of $U$, which includes infinity.
#
# To see why, suppose that both species are growing, and that species 1 is about to stop. Its
# acceleration is $\dot v_1 = J_{11} v_1 + J_{12} v_2$. As $v_1$ reaches zero the first term
# vanishes, and the second is positive: its growing partner pulls it along. So once both grow, both
# grow for ever, and likewise once both decline. An orbit can therefore turn at most once. After
# that each density is monotone, and must have a limit, finite or not.
#
# ## Orbits and their velocities
#
# With $r_i = 1$, $h_i = 6$ and $b_i = 10$ the sigmoid pair has two stable states. Since the argument
# is about velocities, we draw five orbits twice: as densities, and in the plane of $v_1$ and $v_2$.


# %% tags=["hide-input"]
def velocities(help_1, help_2):
    model = mutualists.replace(b=[help_1, help_2])
    times = np.append(0, np.geomspace(1e-3, 200, 500))
    orbits = [mutlib.simulate(model, start, 200, times, tol=1e-9) for start in STARTS]
    states = np.vstack([orbit.x for orbit in orbits])
    top, fastest = (
        max(8, 1.02 * states.max()),
        max(40, 1.2 * abs(model.rhs(states.T)).max()),
    )
    fig, (left, right) = plots.panels(["densities", "velocities"], height=3.5)
    plots.phase_plane(left, mutlib.portrait(model, [(0, top)] * 2))
    colours = plots.RED, plots.ORANGE, plots.PURPLE, plots.SKY, plots.GREY
    for orbit, colour in zip(orbits, cycle(colours)):
        plots.orbit_path(left, orbit, color=colour, linewidth=1.5, label="")
        velocity = model.rhs(orbit.x.T)
        right.plot(*velocity, color=colour, lw=1.5)
        right.plot(*velocity[:, 0], ".", color=colour, ms=8)
    for side, words in (fastest, "both grow"), (-fastest, "both decline"):
        right.fill_between([0, side], side, color=plots.tint(plots.YELLOW), zorder=0)
        right.text(np.sign(side), side / 2.5, words, ha="center", va="center")
    for axis in right.set_xscale, right.set_yscale:
        axis("symlog", linthresh=0.1)
    ticks = [-10, -1, 0, 1, 10]
    for axis in right.xaxis, right.yaxis:
        axis.set_ticks(ticks, [f"${tick}$" for tick in ticks])
    right.set(xlim=(-fastest, fastest), ylim=(-fastest, fastest), xlabel="$v_1$")
    right.set_ylabel("$v_2$")
    return plots.legend(fig, columns=3)


page.show(
    velocities,
    alt="Five orbits of a bistable pair, and their velocities. Each velocity enters "
    "the quadrant where both grow or both decline, and stays there until it is zero.",
    values={"help_1": mutualists.b[0], "help_2": mutualists.b[1]},
    controls={"help_1": (-10, 12), "help_2": (6, 12)},
)

# %% [markdown]
# Each curve in **(b)** starts at its dot, and ends at the centre, where the community is at rest; the
# axes turn logarithmic away from zero. The shaded quadrants are
# [positively invariant](../../book/guide/glossary.md#invariant-set): a curve may enter one, and never leaves. A cycle would
# have to pass through all four quadrants. In **(a)** these sets are the narrow strips between the
# [nullclines](../../book/guide/glossary.md#nullcline), the curves on which one species is at rest.
#
# ## Three kinds of ending, and one that is ruled out
#
# A Lotka–Volterra pair, $\dot x_i = x_i(r_i - d_i x_i + b_i x_j)$, has self-limitation $d_i$ and a
# benefit that is linear in the partner's density $x_j$. It shows every ending that the proposition
# allows. In the last panel species 2 *harms* species 1, and neither limits itself: they are
# predator and prey.


# %% tags=["hide-input"]
def ending(model):
    """Return a pair's ending, how long to follow it, and its top density at rest."""
    if model.b.min() <= 0:
        return "not cooperative", 25, 0
    # If b1 b2 ≥ d1 d2, the product x1^b2 x2^d1 grows at least at this rate.
    gain = model.r @ (model.b[1], model.d[0])
    if all(LINEAR_START) and model.b.prod() >= model.d.prod() and gain > 0:
        return "infinity", 12, 0
    (fate,) = mutlib.fates([model], [LINEAR_START])
    if fate.kind == "equilibrium":
        return "an equilibrium" if fate.x.all() else "the boundary", 12, fate.x.max()
    return "infinity" if fate.kind == "unbounded" else "undecided", 12, 0


def endings():
    names, spans, _ = zip(*map(ending, linear_pairs), strict=True)
    fig, axes = plots.panels(names, height=2.2)
    for ax, model, name, t_end in zip(axes, linear_pairs, names, spans, strict=True):
        try:
            orbit = mutlib.simulate(model, LINEAR_START, t_end)
        except mutlib.BlowUpError as blow_up:
            orbit = mutlib.simulate(model, LINEAR_START, 0.99 * blow_up.time)
        plots.time_series(ax, orbit)
        highest = 2 * max(LINEAR_START) if name == "infinity" else orbit.x.max()
        ax.set_ylim(0, max(5, 1.1 * highest))
    return plots.legend(fig)


page.show(
    endings,
    alt="Four time series: both species settle; one dies out; both explode; and a "
    "predator and its prey oscillate.",
)

# %% [markdown]
# In the phase plane of (a), the two nullclines cross at a stable point.
# Strengthen the benefit $b_1$. The equilibrium moves out, and at $b_1 b_2 = d_1 d_2$ the nullclines
# are parallel and it is gone. While both $b_i$ are positive, no click in the plane will start a
# cycle.


# %% tags=["hide-input"]
def borders(model):
    (d1, d2), (_, b2) = model.d, model.b
    parallel = d1 * d2 / b2 if d1 and d2 and b2 else None
    return {"b1": {"cooperative above": 0, "parallel at": parallel}}


def linear_explorer():
    names, spans, levels = zip(*map(ending, linear_pairs), strict=True)
    cases = zip("abcdefgh", names, linear_pairs, spans, strict=False)
    return page.explore(
        linear_pairs[0],
        sliders={"b1": (-1, 3), "b2": (0.1, 3), "r2": (-1, 1)},
        marks=borders,
        presets={
            f"({panel}) {name}": mutlib.Preset(model, t_end=t_end)
            for panel, name, model, t_end in cases
        },
        start=LINEAR_START,
        bounds=[(0, max(6, 1.2 * max(*levels, *LINEAR_START)))] * 2,
        t_end=spans[0],
        alt="The phase plane of a Lotka–Volterra pair, beside their time series.",
    )


page.attempt(linear_explorer)

# %% [markdown]
# ## The proof
#
# Follow an orbit that is not an equilibrium, for as long as it stays in $U$. Its velocity
# $v = f(x)$ is never zero, since solutions are unique. By the chain rule $\dot v = Jv$, where $J$
# is the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix), $J_{ij} = \partial f_i/\partial x_j$. So the product $w = v_1 v_2$ obeys
#
# $$
# \dot w - (J_{11} + J_{22})\,w = J_{12} v_2^2 + J_{21} v_1^2 > 0.
# $$
#
# **The orbit turns at most once.** The inequality says that $w\,e^{-\int (J_{11} + J_{22})\,dt}$
# increases strictly. So $w$ is zero at most once. From then on, or from the start if it never is,
# neither $v_1$ nor $v_2$ vanishes: both $x_1$ and $x_2$ are monotone.
#
# **So it has a limit.** Each monotone coordinate tends to a number or to $\pm\infty$. If one limit
# is infinite, the orbit goes to infinity. Otherwise it tends to a point $p$, on the boundary of $U$
# or inside. If $p$ is inside, the solution goes on for all time, by the continuation theorem. Its
# velocity tends to $f(p)$, and this must be zero, or the orbit would move on. So $p$ is an
# equilibrium. ∎
#
# The cell checks the identity for two arbitrary functions, and its sign for any positive cross
# effects. It also shows that three families meet the hypothesis whenever $b_1, b_2 > 0$: the two
# above, and $\dot x_i = x_i\,[r_i(x_i - a_i)(1 - x_i) + b_i x_j]$. That one has an
# [Allee effect](../../book/guide/glossary.md#allee-effect): alone, a species declines below the density $a_i$.

# %%
x = sympy.symbols("x1 x2", real=True)
f = sympy.Matrix([sympy.Function(name)(*x) for name in ("f1", "f2")])
J, w = f.jacobian(x), f[0] * f[1]
gain = sympy.expand(sympy.Matrix([w]).jacobian(x).dot(f) - J.trace() * w)

J12, J21 = sympy.symbols("J12 J21", positive=True)
speed, other = sympy.Symbol("speed", positive=True), sympy.Symbol("other", real=True)
gains = [
    gain.xreplace({J[0, 1]: J12, J[1, 0]: J21, f[i]: moving, f[1 - i]: other})
    for i in (0, 1)
    for moving in (speed, -speed)
]
families = [
    kind([1, 1], [0.5, 0.5], b=[1, 1]).equations()
    for kind in (LinearPair, SigmoidPair, AlleePair)
]
one_turn = steps(
    {
        "dw/dt − (J11 + J22) w = J12 v2² + J21 v1², for any f": equal(
            gain, J[0, 1] * f[1] ** 2 + J[1, 0] * f[0] ** 2
        ),
        "this is positive if v1 ≠ 0, and if v2 ≠ 0": positive(gains),
        "linear, sigmoid and Allee pairs are strictly cooperative": positive(
            [pair.jacobian[i, 1 - i] for pair in families for i in (0, 1)]
        ),
    }
)
one_turn

# %% [markdown]
# ## What "limited growth" must mean
#
# The notes close with a remark: if each species declines whenever it is large enough, then every
# orbit of a strictly cooperative pair tends to an equilibrium. We read it as a statement about
# populations. The function $f$ is smooth up to the axes, and no density can turn negative. And
# "large enough" means above one bound $M$, whatever the partner's density.
#
# **Proof.** No density can rise above the larger of $M$ and its starting value, so the orbit is
# bounded and goes on for all time. A positive density stays positive: $f_i \ge 0$ where $x_i = 0$,
# so $\dot x_i \ge -L x_i$ along the orbit, with $L$ a Lipschitz constant of $f$. Hence either both
# densities are positive from some time on, and they end up monotone by the proof above. Or one is
# zero for ever, and the other solves a single autonomous equation, whose solutions are monotone.
# Either way the orbit tends to a point $p$. Since $f$ is continuous on the axes too, $f(p) = 0$ as
# before. ∎
#
# The sigmoid pairs have such a bound, the larger of the two $|r_i| + b_i$. If each species' bound
# varies with its partner's density but stays below a constant, take that constant for $M$. A bound that rises without limit
# as the partner grows is not enough, as the Lotka–Volterra pair of panel **(c)** shows.
# There $\dot x_1 = x_1(1 - x_1 + 2x_2)$ is negative
# for all $x_1 > 1 + 2 x_2$, but the two lift each other's bounds faster than they approach them.
# From $(1, 1)$ both densities equal $1/(2e^{-t} - 1)$, which is infinite at $t = \ln 2$. That is
# not limited growth, and we do not hold it against the notes.

# %%
sigmoid = families[1]
r, b = sigmoid.symbols("r1 r2"), sigmoid.symbols("b1 b2")
excess, slack = sympy.Symbol("excess", positive=True), sympy.Dummy(nonnegative=True)
top = sympy.Dummy(nonnegative=True)  # any r is top − slack, with top = |r|
above = [
    sigmoid.growth[i].xreplace({r[i]: top - slack, sigmoid.x[i]: top + b[i] + excess})
    for i in (0, 1)
]
bounded = steps({"a sigmoid pair declines above |r| + b": negative(above)})

runaway = LinearPair(r=[1, 1], d=[1, 1], b=[2, 2]).equations(exact=True)
t = sympy.Symbol("t", real=True)
solution = 1 / (2 * sympy.exp(-t) - 1)
steps(
    {
        **bounded.named,
        "in (c), each declines above 1 + 2 × its partner": negative(
            [
                runaway.growth[i].subs(runaway.x[i], 1 + 2 * runaway.x[1 - i] + excess)
                for i in (0, 1)
            ]
        ),
        "yet 1/(2 exp(−t) − 1) solves both equations": equal(
            runaway.rhs.xreplace(dict.fromkeys(runaway.x, solution)), solution.diff(t)
        ),
    }
)

# %% [markdown]
# ## Searching for a cycle
#
# As a check on the proofs, we draw mutualists at random from the three families. A single lasting
# oscillation would refute the proposition. The sigmoid family also tests the remark on limited
# growth. So does the pair of
# [Your own model](../guide/your_own_model.ipynb), $\dot x_i = x_i\,[r - c x_i + b x_j/(1 + x_j)]$,
# in which the bound on each species rises with its partner, but never past $(|r| + b)/c$.


# %% tags=["hide-input"]
def never_cycles(family):
    return search_pairs(family, +1, lambda fate: fate.kind != "oscillation", cases=100)


text = "x' = x(r - c x + b y/(1 + y)); y' = y(r - c y + b x/(1 + x))"
saturating = mutlib.from_equations(text, r=-1, c=0.5, b=4)


def rising_bound(rng):
    c, b = log_uniform(rng, 0.1, 10, 2)
    model = saturating.replace(r=rng.uniform(-1, 1), c=c, b=b)
    return model, log_uniform(rng, 0.01, 100, 2)


no_cycles = never_cycles("linear") + never_cycles("sigmoid") + never_cycles("Allee")
settles = search_pairs(
    "sigmoid", +1, lambda fate: fate.kind == "equilibrium", cases=200
)
capped = search(rising_bound, lambda m, x, fate: fate.kind == "equilibrium", cases=200)
page.check(
    "competition",
    prop3=proof(one_turn, by="monotone convergence after one turn", search=no_cycles),
    limited_uniformly=proof(
        one_turn,
        bounded,
        by="Proposition 3 for bounded orbits",
        search=settles,
        uses=["prop3"],
    ),
    limited_pointwise=proof(
        one_turn,
        by="taking the supremum as the one bound",
        search=capped,
        uses=["limited_uniformly"],
    ),
)

# %% [markdown]
# Would the search notice a cycle? Given predators and prey like those of panel (d), it does:


# %% tags=["hide-input"]
def predator_and_prey(rng):
    r, b = log_uniform(rng, 0.5, 2, (2, 2))
    return LinearPair(r * [1, -1], [0, 0], b * [-1, 1]), log_uniform(rng, 0.5, 2, 2)


search(predator_and_prey, lambda m, start, fate: fate.kind != "oscillation", cases=10)

# %% [markdown]
# The notes end by naming the wider theory, that of *monotone dynamical systems*. Its basic result
# is [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem): in a cooperative system of any number of species
# on a convex region, a start
# that is ahead in every density stays ahead. [The comparison of the texts](../comparison/index.ipynb)
# shows where the papers meet it, and which of their planes Proposition 3 covers.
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
# mutualists shows repeated overshoots, something else is at work, such as a third species, a delay,
# the seasons, chance, or a density at which help turns into harm.
#
# </details>
