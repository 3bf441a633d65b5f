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
# # Theorem 3.6: rich plants make robbers cycle
#
# **Left alone with the plants, do robbers starve, settle down, or boom and bust?**

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, log_uniform, proof, search, survey, verdicts
from mutlib.papers.robber.cycles import cycling_systems, robber_cycle
from mutlib.papers.robber.draws import random_system, with_start
from mutlib.papers.robber.examples import frame
from mutlib.papers.robber.symbols import symbols

verdicts(
    "robber",
    "theorem_3_6",
    "Each in turn, as the habitat grows richer. All three clauses hold.",
)

# %% [markdown]
# ## The model
#
# Without pollinators, [the chapter's model](index.ipynb) is the paper's system (2.2): the
# predator–prey model of Rosenzweig and MacArthur. The robbers' intake saturates as plants become
# common, by Holling's type II
# [functional response](../../book/guide/glossary.md#functional-response). All parameters are
# positive.

# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.robber.examples import without_pollinators

# %% tags=["parameters"]
VALUES = {"r1": 1, "a13": 1, "r3": 0.5, "a31": 1, "c": 1}


def habitat(K):
    """Return the model in which plants alone rest at K."""
    return without_pollinators(**VALUES, d1=VALUES["r1"] / K)


# Each habitat gets a panel, and every other one a button in the explorer.
habitats = [habitat(K) for K in (0.7, 1, 2, 3, 4, 6)]
START = 2, 0.8  # plants and robbers; in the panels, the plants start at K

# %% tags=["hide-input"]
explored = habitats[::2]
mutlib.describe(explored[-1].restrict("x1", "x3"), symbols("K break_even"))

# %% [markdown]
# ## The statement
#
# The theorem compares the [carrying capacity](../../book/guide/glossary.md#carrying-capacity) $K$,
# at which plants rest when alone, with the robbers' break-even density $x_1^\#$, which ecologists
# know as [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion).
#
# > **Theorem 3.6.** Let $a_{31} > r_3$, and start with both species present.
# >
# > **(i)** If $K \le x_1^\#$, the robbers die out and the plants tend to $K$.
# >
# > **(ii)** If $x_1^\# < K \le c + 2x_1^\#$, every orbit tends to an equilibrium $E_{13}$, with the
# > plants at $x_1^\#$. This is *condition (3.7)*.
# >
# > **(iii)** If $K > c + 2x_1^\#$, then $E_{13}$ is unstable, and every other orbit tends to one
# > and the same [limit cycle](../../book/guide/glossary.md#limit-cycle), or isolated periodic
# > orbit, $E_\phi$. This is *condition (3.8)*.
#
# The paper cites this result from Kuang and Freedman (1988), and writes $c + 2x_1^\#$ as
# $c(a_{31} + r_3)/(a_{31} - r_3)$.
#
# ## Enriching the habitat
#
# The plants' [nullcline](../../book/guide/glossary.md#nullcline), the curve on which they neither
# grow nor fall, is a parabola with its top at $x_1 = (K - c)/2$. The robbers' is the vertical line
# $x_1 = x_1^\#$. If they cross to the right of the top, the plants' self-limitation damps a
# disturbance. To the left, extra plants saturate the robbers, each plant is robbed less, and the
# disturbance grows.
#
# Take $r_1 = a_{13} = c = 1$, $r_3 = 0.5$ and $a_{31} = 1$, so that $x_1^\# = 1$. The thresholds
# are then $K = 1$ and $K = 3$.


# %% tags=["hide-input"]
def clause(model):
    if not model.a13:  # the theorem is about robbers that harm the plants
        return None
    return "iii" if model.robbers_cycle else "ii" if model.robbers_settle else "i"


def enrichment():
    says = {"i": "(i) starving", "ii": "(ii) settling", "iii": "(iii) cycling"}
    says[None] = "no clause"
    titles = [f"{says[clause(m)]}, $K = {m.P1[0]:g}$" for m in habitats]
    fig, axes = plots.panels(titles, letters="")
    for ax, model in zip(axes, habitats, strict=True):
        plane, k = model.restrict("x1", "x3"), model.P1[0]
        orbit = mutlib.simulate(plane, (k, START[1]), 150, tol=1e-9)
        box = frame((1.4 * k + 0.3, 1 + k), orbit.x.max(axis=0))
        plots.phase_plane(ax, replace(mutlib.portrait(plane, box), orbits=[orbit]))
        ax.set(xlabel="plants, $x_1$", ylabel="robbers, $x_3$")
    return plots.legend(fig)


page.show(
    enrichment,
    alt="Six phase planes for ever richer habitats. The robbers die out, then settle, "
    "then circle a loop that grows until it runs close to the axes.",
)

# %% [markdown]
# This is the [paradox of enrichment](../../book/guide/glossary.md#paradox-of-enrichment): more food
# destabilises the consumer. A richer habitat does nothing for the plants at equilibrium, where the
# robbers hold them at $x_1^\#$. In these panels it widens the oscillations, until both species pass
# close to extinction in every period. The panels $K = 1$ and $K = 3$ are the borderlines. At
# $K = 3$ the orbit is a spiral that closes in so slowly that it could be taken for a cycle.
#
# On the cycle at $K = 4$, the robbers peak soon after the plants. Press *K = 2*, and enrich the
# habitat yourself by lowering $d_1 = 1/K$. The parabola moves to the right. As its top passes the
# robbers' nullcline, the equilibrium turns unstable and sheds the cycle: a
# [Hopf bifurcation](../../book/guide/glossary.md#hopf-bifurcation).


# %% tags=["hide-input"]
def thresholds(m):
    if m.a31 <= m.r3 or not m.a13:
        return {}
    level = m.c * m.r3 / (m.a31 - m.r3)
    return {
        "d1": {"cycle below": m.r1 / (m.c + 2 * level), "robbers below": m.r1 / level}
    }


rests = [x[::2] for m in explored for x in (m.P1, m.P13) if x is not None]
page.explore(
    explored[-1].restrict("x1", "x3"),
    sliders={"d1": (0.15, 1.5, "log"), "a31": (0.6, 1.5)},
    marks=thresholds(explored[-1]),
    presets={
        f"({clause(m) or 'no clause'}) K = {m.P1[0]:g}": m.restrict("x1", "x3")
        for m in explored
    },
    start=START,
    bounds=frame((6.5, 4), START, *(1.5 * x for x in rests)),  # cycles need room
    t_end=150,
    alt="The phase plane and time series of plants and robbers.",
)

# %% [markdown]
# ## The proof
#
# **Orbits are bounded.** The plants grow at most logistically, so $\limsup x_1 \le K$. In the total
# $W = x_1 + a_{13} x_3/a_{31}$ robbing cancels, and $\dot W + r_3 W \le (r_1 + r_3)^2/(4 d_1)$.
#
# **(i)** Take the [Lyapunov function](../../book/guide/glossary.md#lyapunov-function), a quantity
# that never rises along orbits,
#
# $$
# V = \frac{c}{c + K}\,(x_1 - K \ln x_1) + \frac{a_{13}}{a_{31}}\,x_3 .
# $$
#
# Its rate is $-c\,d_1 (x_1 - K)^2/(c + K)$, plus $a_{13} x_3/a_{31}$ times the robbers' growth rate
# at $x_1 = K$. If $K \le x_1^\#$, border included, neither term is positive. The sets where $V$ is
# below a given level are compact and keep away from $x_1 = 0$. By
# [LaSalle's invariance principle](../../book/guide/glossary.md#lasalles-principle), the orbit tends
# to an invariant set on the line $x_1 = K$. Any robbers would push the plants off that line, so the
# set is the point $E_1 = (K, 0)$.

# %%
equations = habitat(3).restrict("x1", "x3").equations()
x1, x3, r1, d1, r3, a13, a31, c = equations.symbols("x1 x3 r1 d1 r3 a13 a31 c")
K, x_sharp = sympy.symbols(r"K x_1^\#", positive=True)
slack = sympy.Symbol("slack", nonnegative=True)
named = {r1: d1 * K, a31: r3 * (1 + c / x_sharp)}  # the model in terms of K and x1#
g1, g3 = equations.growth.xreplace(named)

W = x1 + a13 * x3 / a31
excess = equations.derivative(W) + r3 * W - (r1 + r3) ** 2 / (4 * d1)
V = c / (c + K) * (x1 - K * sympy.log(x1)) + a13 * x3 / a31
at_K = g3.subs(x1, K)
V_rate = -c * d1 * (x1 - K) ** 2 / (c + K) + a13 * x3 / a31 * at_K

starving = steps(
    {
        "W′ + r3 W is bounded above": negative(excess, strict=False),
        "the rate of V": equal((equations.derivative(V) - V_rate).xreplace(named)),
        "robbers cannot grow at K ≤ x1#": negative(
            at_K.subs(x_sharp, K + slack), strict=False
        ),
        "robbers push the plants off x1 = K": negative(g1.subs(x1, K)),
    }
)
starving

# %% [markdown]
# **Orbits keep away from the axes if $K > x_1^\#$.** The origin and $E_1$ are then
# [saddles](../../book/guide/glossary.md#saddle). Their
# [stable manifolds](../../book/guide/glossary.md#stable-manifold), the starts that tend to them,
# are the $x_3$-axis and the $x_1$-axis. An orbit's
# [limit set](../../book/guide/glossary.md#limit-set) consists of the points that it approaches
# again and again. The [Butler–McGehee lemma](../../book/guide/glossary.md#butlermcgehee-lemma) says
# that a limit set which contains a saddle, and is more than that point, contains another point of
# its stable manifold, and so the whole orbit through it. Backwards in time, an orbit on the
# $x_3$-axis is unbounded; so the limit set of a positive orbit cannot contain the origin. One on
# the $x_1$-axis is unbounded or tends to the origin; so it cannot contain $E_1$ either. Every orbit
# on an axis leads to one of these two points. Hence the limit set misses the axes.
#
# The only equilibrium off the axes is $E_{13}$. The determinant of the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) there is positive, and its trace
# has the sign of $K - c - 2x_1^\#$.
#
# ### Ruling out a cycle, border included
#
# **(ii)** No finite run can tell the slow spiral at $K = 3$ from a small cycle. Algebra can. Weight
# the field by $x_3^{\theta - 1}(c + x_1)/x_1$, with $\theta = 2 d_1 x_1^\#/(a_{31} - r_3)$, and
# take its divergence. That is the positive factor $x_3^{\theta - 1}$ times
#
# $$
# d_1\,(K - c - 2x_1^\#) - \frac{2 d_1 (x_1 - x_1^\#)^2}{x_1}.
# $$

# %%
theta = 2 * d1 * x_sharp / (a31 - r3)
divergence = equations.divergence(x3 ** (theta - 1) * (c + x1) / x1)
divergence = sympy.powsimp(sympy.expand_mul(divergence / x3 ** (theta - 1)))
tidy = d1 * (K - c - 2 * x_sharp) - 2 * d1 * (x1 - x_sharp) ** 2 / x1

(robbed,) = sympy.solve(g1.subs(x1, x_sharp), x3)  # the robbers at E13
J = equations.jacobian.xreplace(named).xreplace({x1: x_sharp, x3: robbed})
gap = sympy.Symbol("gap", positive=True)
settling = steps(
    {
        "robbers grow just where x1 > x1#": equal(
            g3, r3 * c * (x1 - x_sharp) / (x_sharp * (c + x1))
        ),
        "for K > x1#, E13 is positive, and so is det J": positive(
            [e.subs(K, x_sharp + gap) for e in (robbed, J.det(method="berkowitz"))]
        ),
        "the trace of J": equal(
            J.trace(), d1 * x_sharp * (K - c - 2 * x_sharp) / (c + x_sharp)
        ),
        "the weighted divergence": equal(divergence.xreplace(named), tidy),
    }
)
settling

# %% [markdown]
# Under (3.7) this is negative off the line $x_1 = x_1^\#$, even when $K = c + 2x_1^\#$. A weighted
# divergence of one sign is [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion):
# there is no cycle, and no loop from $E_{13}$ to itself. The
# [Poincaré–Bendixson theorem](../../book/guide/glossary.md#poincarébendixson-theorem) leaves a
# bounded orbit in the plane no other end, so every positive orbit tends to $E_{13}$. That point is
# also stable. Inside (3.7) the trace is negative. On the border the eigenvalues are imaginary, so
# nearby orbits wind round $E_{13}$; as they converge, it is a stable focus.
#
# ### One cycle and no more
#
# **(iii)** Under (3.8) the trace is positive, and $E_{13}$ repels. By the Poincaré–Bendixson
# theorem, every other positive orbit tends to a closed orbit. The field is analytic and $E_{13}$ is
# no centre, so the closed orbits are isolated: they are limit cycles. It remains to show that there
# is only one.
#
# Multiply the field by $c + x_1$, which changes only the speed along orbits. In the variables
# $\xi = \ln(x_1/x_1^\#)$ and $\eta = \ln(x_3/x_3^\#)$, centred on $E_{13} = (x_1^\#, x_3^\#)$, it
# becomes a *Liénard system*:
#
# $$
# \xi' = -\varphi(\eta) - F(\xi), \qquad \eta' = \gamma(\xi),
# $$
#
# with $\varphi = a_{13} x_3^\#(e^\eta - 1)$, $\gamma = (a_{31} - r_3)\,x_1^\#(e^\xi - 1)$ and
# $F(0) = 0$. Zhang Zhifen's uniqueness theorem, a classical result on such systems, allows at most
# one limit cycle if three things hold.
#
# 1. $\gamma$ has the sign of $\xi$, and its integral from 0 tends to infinity in both directions.
# 2. $\varphi$ vanishes at 0, has a positive slope, and is unbounded in both directions. Ours is
#    bounded below. But we may alter it far below any two given cycles, and they remain cycles.
# 3. $F'/\gamma$ increases on each side of $\xi = 0$.
#
# The first two can be read from the formulas, and the third is where (3.8) comes in:

# %%
phi = a13 * (x3 - robbed)
F = sympy.cancel(-(c + x1) * g1 - phi)
gamma = sympy.cancel((c + x1) * g3)
ratio = x1 * F.diff(x1) / gamma  # F′/γ, as d/dξ is x1 d/dx1
rise = sympy.factor((x1 - x_sharp) ** 2 * ratio.diff(x1))

lienard = steps(
    {
        "F depends on the plants alone, and is 0 at x1#": equal(
            [F.diff(x3), F.subs(x1, x_sharp)]
        ),
        "γ = (a31 − r3)(x1 − x1#)": equal(gamma, (named[a31] - r3) * (x1 - x_sharp)),
        "(x1 − x1#)² times the slope of F′/γ, in closed form": equal(
            rise,
            d1
            * x_sharp
            * (2 * (x1 - x_sharp) ** 2 + x_sharp * (K - c - 2 * x_sharp))
            / (c * r3),
        ),
        "under (3.8) its last term is positive": positive(
            rise.subs(x1, x_sharp).subs(K, c + 2 * x_sharp + gap)
        ),
    }
)
lienard

# %% [markdown]
# So there is exactly one cycle $E_\phi$. It attracts from both sides, and so is orbitally stable. ∎
#
# The table confirms the paper's formula for $E_{13}$, and its form of the threshold.

# %% tags=["hide-input"]
plants = c * r3 / (a31 - r3)
E13 = {x1: plants, x3: a31 * plants * (r1 - d1 * plants) / (a13 * r3)}
(hopf,) = sympy.solve(sympy.factor(equations.jacobian.trace().xreplace(E13)), r1)
page.check(
    "robber",
    eq3_6=formula([0, 0], equations.growth.xreplace(E13)),
    eq3_8=formula(c * (a31 + r3) / (a31 - r3), hopf / d1),
)

# %% [markdown]
# ### Some hundreds of habitats
#
# As a check on the code, a [search](../../book/guide/checking.md#searches) draws $x_1^\#$ and $c$
# as multiples of $K$. Under (iii) every model must oscillate, and in four of them orbits from
# anywhere must end on the one cycle that `limit_cycle` finds, to within 2% of its width on
# logarithmic axes. Under (ii) a slow spiral can pass for an oscillation, so `limit_cycle` follows
# any such orbit further. Another 20 models lie exactly on the border of (ii). There no run arrives,
# so each peak of the plants must be lower than the one before.


# %% tags=["hide-input"]
def trial(name, needs, halves, prediction, cases=200):
    def draw(rng):
        x_sharp, c = log_uniform(rng, *needs), log_uniform(rng, *halves)
        return with_start(rng, random_system(rng, 1, x_sharp, c=c), absent=2)

    return search(draw, prediction, where=lambda m, _: clause(m) == name, cases=cases)


def starve(model, start, fate):
    return fate.is_at(model.P1)


def settle(model, start, fate):
    if fate.kind != "oscillation":
        return fate.is_at(model.P13)
    try:
        mutlib.limit_cycle(model, fate.x)
    except mutlib.ConvergenceError:
        return None  # no cycle after all: count the case as undecided
    return False


def oscillate(model, start, fate):
    return fate.kind == "oscillation" and fate.survivors == (1, 3)


def on_the_cycle(model, start, fate):
    plants, _, robbers = robber_cycle(model).log_x.T
    across = (plants - np.log(fate.x[0])) / np.ptp(plants)
    up = (robbers - np.log(fate.x[2])) / np.ptp(robbers)
    return np.hypot(across, up).min() < 0.02


pool = cycling_systems(4)
one_cycle = search(
    lambda rng: with_start(rng, pool[rng.integers(4)], absent=2),
    on_the_cycle,
    cases=100,
)


def on_the_border(rng):
    share = rng.uniform(0.1, 0.4)
    return random_system(rng, 1, share, c=1 - 2 * share)


def spirals_in(model):
    lap = 2 * np.pi / np.linalg.eigvals(model.jacobian(model.P13)).imag.max()
    times = np.linspace(0, 10 * lap, 4000)
    x = mutlib.simulate(model, model.P13 * (1.5, 0, 1), times[-1], times).x[:, 0]
    peaks = x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] > x[2:])]
    return len(peaks) > 2 and (np.diff(peaks) < 0).all()


def by_lasalle(found):
    return proof(starving, by="LaSalle's invariance principle", search=found)


page.check(
    "robber",
    thm3_6_i=by_lasalle(trial("i", (1, 10), (0.1, 10), starve)),
    thm3_6_i_border=by_lasalle(
        search(
            lambda rng: with_start(rng, random_system(rng, 1, 1), absent=2),
            starve,
            cases=100,
        )
    ),
    thm3_6_ii=proof(
        starving,
        settling,
        by="Dulac and Poincaré–Bendixson",
        search=trial("ii", (0.02, 1), (0.1, 10), settle)
        + survey(on_the_border, spirals_in, cases=20),
    ),
    thm3_6_iii=proof(
        starving,
        settling,
        lienard,
        by="Poincaré–Bendixson and Zhang's uniqueness theorem",
        search=trial("iii", (0.05, 0.5), (0.1, 1), oscillate, 100) + one_cycle,
    ),
)

# %% [markdown]
# The cycle is what makes the three-species model interesting. A pollinator that arrives among
# cycling robbers must live on an average of feast and famine, which is the subject of
# [Theorem 4.1](theorem_4_1.ipynb).
#
# ## Exercise
#
# The equilibrium $E_{13}$ is unstable in clause (iii), yet it still fixes an average. Show that
# over one period of the cycle, the robbers' saturation $u = x_1/(c + x_1)$ has the mean
# $r_3/a_{31}$, just as at $E_{13}$. Is the mean density of plants then above or below $x_1^\#$?
#
# <details><summary>Solution</summary>
#
# The robbers obey $\tfrac{d}{dt}\ln x_3 = -r_3 + a_{31} u$. After a period $\ln x_3$ is back where
# it began, so the right side has mean zero.
#
# Now $x_1 = c\,u/(1 - u)$ is a convex function of $u$. By Jensen's inequality its mean exceeds its
# value at the mean of $u$, which is $x_1^\#$. So cycling plants are on average *more* abundant:
# plenty is wasted on robbers that are already full. With $K = 6$ their mean is 2.51, against
# $x_1^\# = 1$:
#
# ```python
# from mutlib.papers.robber.cycles import robber_cycle
#
# robber_cycle(habitat(6)).x[:-1, 0].mean()
# ```
#
# </details>
