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
# # Theorem 4.2: a cheat that needs its victims
#
# **Can robbers that depend on the pollinators' work drive those pollinators out?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import page, plots
from mutlib.claims import formula, log_uniform, observed, proof, search, verdicts
from mutlib.papers.robber.draws import random_system, with_start
from mutlib.papers.robber.examples import named_series
from mutlib.papers.robber.symbols import symbols

verdicts(
    "robber",
    "theorem_4_2",
    "Not if rare pollinators can grow on the plants alone. Both clauses hold.",
)

# %% [markdown]
# ## The model
#
# This is the full system (2.3) of [the paper](index.ipynb), in its Case 2. All parameters are
# positive, with $a_{21} > \alpha r_2$ and $a_{31} > r_3$. Each $\lambda$ is an
# [invasion rate](../../book/guide/glossary.md#invasion-rate): an animal's growth per head while it
# is rare.

# %%
import sympy

import mutlib
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.robber import PlantPollinatorRobber

# %% tags=["parameters"]
PLANTS = {"r1": 1, "d1": 0.01, "a12": 0.55, "a13": 0.3}
POLLINATORS = {"r2": 0.45, "a21": 0.74, "alpha": 0.35, "beta": 0.2}
paper = PlantPollinatorRobber(**PLANTS, **POLLINATORS, r3=0.45, a31=0.6, c=50)

WEAK, STRONG = 0.49, 0.66  # two more values of a31, to compare
START = 100, 100, 1500

# %% tags=["hide-input"]
mutlib.describe(paper, symbols("P1 P12 lambda2_1 lambda3_1 lambda3_12"))

# %% [markdown]
# ## The statement
#
# Suppose that pollinators can invade the plants alone, and that robbers cannot. By
# [Theorem 3.3](theorem_3_3.ipynb), plants and pollinators by themselves settle at $P_{12}$, with
# the plants raised to $x_1^+$. That may be enough for the robbers.
#
# > **Theorem 4.2.** Let $\lambda_2^{(1)} > 0$ and $\lambda_3^{(1)} < 0$.
# >
# > **(i)** If $\lambda_3^{(12)} < 0$, every positive orbit tends to $P_{12}$.
# >
# > **(ii)** If $\lambda_3^{(12)} > 0$, the system is
# > [permanent](../../book/guide/glossary.md#permanence): from any positive start, all three
# > densities end up between the same positive bounds.
#
# Clause (ii) is the heart of the paper, and its answer to why pollination survives robbing. Follow
# either animal towards extinction. Without pollinators the robbers starve, the plants return to
# $r_1/d_1$, and pollinators can grow again. Without robbers the mutualists reach $P_{12}$, where
# robbers can grow again.
#
# ## With robbers and without
#
# With the paper's values, the theorem covers $a_{31} < 0.675$, and its two clauses meet at
# $a_{31} = 0.521$. The dotted lines are the same start without robbers. Plants and pollinators
# never rise above them, which is the idea behind (i): robbers that would starve on the dotted
# plants starve on the real ones.


# %% tags=["hide-input"]
def clause(model):
    rates = model.invasion_rates()
    if rates.lambda2_1 > 0 > rates.lambda3_1:
        return "ii" if rates.lambda3_12 > 0 else "i"
    return None


cases = [paper.replace(a31=value) for value in (WEAK, paper.a31, STRONG)]


def comparisons():
    says = {"i": "(i) robbers starve", "ii": "(ii) all three persist"}
    says[None] = "no clause applies"
    titles = [f"{says[clause(model)]}\n$a_{{31}} = {model.a31:g}$" for model in cases]
    fig, axes = plots.panels(titles, letters="", height=2.8, yscale="log")
    times = np.linspace(0, 120, 600)
    unrobbed = mutlib.simulate(paper, (*START[:2], 0), 120, times)
    for ax, model in zip(axes, cases, strict=True):
        named_series(ax, mutlib.simulate(model, START, 120, times))
        plots.time_series(ax, unrobbed, species=["x1", "x2"], note="unrobbed", ls=":")
        ax.set_ylim(0.1, max(5000, 1.5 * unrobbed.x.max(), 1.5 * START[2]))
    return plots.legend(fig, columns=5)


page.show(
    comparisons,
    alt="Three time series. Plants and pollinators stay below their unrobbed levels. "
    "Weak robbers die out; better ones persist, steadily or on a cycle.",
)

# %% [markdown]
# In every panel the first wave of robbers knocks the plants down, and so starves itself. Permanence
# does not promise calm: in the third panel the three species cycle for ever.
#
# Try to drive the pollinators out of the middle panel, where all three settle after the first
# crash. Between the two marks, however many robbers you start with, the pollinators come back.
# Below the first mark it is the robbers who are lost; above the second the theorem no longer
# applies.


# %% tags=["hide-input"]
def invasions(model):
    hosts = {"invade P12 at": model.P12, "invade P1 at": model.P1}
    plants = {name: x[0] for name, x in hosts.items() if x is not None}
    return {"a31": {k: model.r3 * (1 + model.c / x1) for k, x1 in plants.items()}}


def outcome(model):
    if clause(model) == "ii" and model.interior is not None:
        is_stable = np.linalg.eigvals(model.jacobian(model.interior)).real.max() < 0
        return "(ii) steady" if is_stable else "(ii) cycling"
    return "(i) robbers starve" if clause(model) == "i" else f"a31 = {model.a31:g}"


page.explore(
    paper,
    sliders={"a31": (0.46, 0.72), "a13": (0.1, 1)},
    marks=invasions,
    presets=page.by_name((outcome(model), model) for model in cases),
    start=START,
    bounds=[(0, 400), (0, 2500), (0, 3000)],
    t_end=200,
    log=True,
    alt="The orbit and time series of robbers that depend on the pollinators.",
)

# %% [markdown]
# ## The proof
#
# **Orbits are bounded (Proposition 2.1).** All of the paper's Section 4 rests on this. Write $g_i$
# for the [per-capita growth rates](../../book/guide/glossary.md#per-capita-growth-rate).
# Pollination saturates, so $g_1 < d_1(\hat x_1 - x_1)$ with $\hat x_1 = (r_1 + a_{12}/\beta)/d_1$,
# and $\limsup x_1 \le \hat x_1$. Now add up the species, in units of plants, as
# $W = x_1 + a_{12}x_2/a_{21} + a_{13}x_3/a_{31}$, so that robbing cancels. With
# $r_0 = \min(r_2, r_3)$ and $k = r_0 + r_1 + 2a_{12}/\beta$,
#
# $$
# \dot W + r_0 W \le x_1\,(k - d_1 x_1).
# $$
#
# By [Grönwall's inequality](../../book/guide/glossary.md#grönwalls-inequality), for any
# $\delta > 0$, $W$ ends up below $H = (\hat x_1 + \delta)\,k/r_0$. This does not depend on the
# start, so the system is *dissipative*.

# %%
equations = paper.equations()
x1, x2, x3, r1, r2, r3, d1, c = equations.symbols("x1 x2 x3 r1 r2 r3 d1 c")
a12, a13, a21, a31, alpha, beta = equations.symbols("a12 a13 a21 a31 alpha beta")
g1, g2, g3 = equations.growth
r0 = sympy.Symbol("r0", positive=True)
over2, over3 = sympy.symbols("over2 over3", nonnegative=True)
least = {r2: r0 + over2, r3: r0 + over3}  # r0 is at most r2 and r3

W, k = x1 + a12 * x2 / a21 + a13 * x3 / a31, r0 + r1 + 2 * a12 / beta
supply = (equations.derivative(W) + r0 * W).xreplace(least)
dissipative = steps(
    {
        "the plants' growth is below a logistic one": negative(
            g1 - (r1 + a12 / beta - d1 * x1)
        ),
        "W′ + r0 W < x1 (k − d1 x1)": negative(supply - x1 * (k - d1 * x1)),
        "and that is at most k²/(4 d1)": negative(
            x1 * (k - d1 * x1) - k**2 / (4 * d1), strict=False
        ),
    }
)
dissipative

# %% [markdown]
# **(i)** Each partner helps the other, and robbers only harm the plants. So by
# [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), $x_1$ and $x_2$ stay at
# or below their values on the orbit from the same start without robbers. By
# [Theorem 3.3(i)](theorem_3_3.ipynb) that orbit tends to $P_{12}$, so $\limsup x_1 \le x_1^+$. The
# robbers' growth rises with $x_1$, so $\limsup g_3 \le \lambda_3^{(12)} < 0$, and $x_3 \to 0$.
#
# The robbed orbit's [limit set](../../book/guide/glossary.md#limit-set), the points that it
# approaches again and again, is then a compact
# [invariant set](../../book/guide/glossary.md#invariant-set) in the plane $x_3 = 0$. The origin and
# $P_1 = (r_1/d_1, 0, 0)$ are [saddles](../../book/guide/glossary.md#saddle). Their
# [stable manifolds](../../book/guide/glossary.md#stable-manifold), the starts that tend to them,
# meet that plane in the $x_2$-axis and the $x_1$-axis. So the
# [Butler–McGehee lemma](../../book/guide/glossary.md#butlermcgehee-lemma) keeps the limit set off
# both axes, just as in [Theorem 3.6](theorem_3_6.ipynb). In the open quadrant $P_{12}$ is stable
# and attracts every orbit, so it is the only compact invariant set there.
#
# **(ii)** The paper appeals to the persistence theorems of Freedman and Waltman (1984) and Thieme
# (1993). We use an
# [average Lyapunov function](../../book/guide/glossary.md#average-lyapunov-function): one that
# vanishes just where a species is absent, and on average grows near there.
# [Theorem 4.1(ii)](theorem_4_1.ipynb) shows why that gives permanence. This time it is
# $L = x_1^p\,x_2^q\,x_3$, with $q = 1 + r_3/\lambda_2^{(1)}$ and $p = 1 + (q\,r_2 + r_3)/r_1$, both
# positive. By Theorems 3.3(i) and 3.6(i), every orbit on the boundary tends to the origin, $P_1$ or
# $P_{12}$. The rate $\dot L/L = p\,g_1 + q\,g_2 + g_3$ is positive at the first two by the choice
# of $p$ and $q$, and at $P_{12}$ it is $\lambda_3^{(12)} > 0$. So the system is permanent. ∎

# %%
origin, P1 = {x1: 0, x2: 0, x3: 0}, {x1: r1 / d1, x2: 0, x3: 0}
J, invades = equations.jacobian, sympy.Symbol("lambda2", positive=True)
q = 1 + r3 / invades
p = 1 + (q * r2 + r3) / r1
(efficiency,) = sympy.solve(g2.xreplace(P1) - invades, a21)  # makes λ2^(1) positive
rate = (p * g1 + q * g2 + g3).subs(a21, efficiency)

signs = steps(
    {
        "each partner helps the other": positive([g1.diff(x2), g2.diff(x1)]),
        "robbers harm the plants": negative(g1.diff(x3)),
        "the animals do not meet": equal([g2.diff(x3), g3.diff(x2), g3.diff(x3)]),
        "robbers grow faster among more plants": positive(g3.diff(x1)),
        "at the origin, the eigenvalues are r1, −r2, −r3": equal(
            J.xreplace(origin), sympy.diag(r1, -r2, -r3)
        ),
        "at P1, J is triangular, with −r1, λ2^(1), λ3^(1)": equal(
            J.xreplace(P1).lower_triangular(), sympy.diag(-r1, g2, g3).xreplace(P1)
        ),
        "L′/L at the origin and at P1": positive(
            [rate.xreplace(origin), rate.xreplace(P1)]
        ),
    }
)
signs

# %% [markdown]
# ### The paper's bound and formulas
#
# Section 4 adds that, for some $H$, no orbit leaves the set $\Omega$ where $W \le H$. That is so:
# by the steps above, $W$ falls wherever it is at least $k^2/(4 d_1 r_0)$. The paper offers the $H$
# of Proposition 2.1 as an example, and that one can be too small, since the bound on the plants
# holds only eventually. Here is an orbit that steps over it for a moment.


# %% tags=["hide-input"]
def total(m, x):
    return x[0] + m.a12 * x[1] / m.a21 + m.a13 * x[2] / m.a31


def bound(m, delta=0):
    r0, most = min(m.r2, m.r3), (m.r1 + m.a12 / m.beta) / m.d1
    return (most + delta) * (r0 + m.r1 + 2 * m.a12 / m.beta) / r0


brisk = PlantPollinatorRobber(
    r1=1, r2=10, r3=10, d1=1, a12=1, a13=1, a21=1000, a31=20, alpha=0.1, beta=1, c=1
)
H, edge = bound(brisk, delta=0.01), (2.592, 20, 0.02)
orbit = mutlib.simulate(brisk, edge, 10, [0, 0.01, 0.1, 1, 10])
rows = [(t, total(brisk, x), H) for t, x in zip(orbit.t, orbit.x, strict=True)]
mutlib.Table(["time", "W", "H"], rows, digits=4)

# %% [markdown]
# The next table sets the formulas of Sections 2 and 4 against SymPy's. The
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) (4.1) has one factor $c$ too many,
# in an entry that none of the invasion rates uses.

# %% tags=["hide-input"]
f, g = 1 / (1 + alpha * x1 + beta * x2), x1 / (c + x1)
W_rate = x1 * (r1 - d1 * x1) + 2 * a12 * x1 * x2 * f
W_rate -= a12 * r2 * x2 / a21 + a13 * r3 * x3 / a31


def jacobian(factor):
    """Eq. (4.1), with the given factor in its entry (3, 1)."""
    own = r1 - 2 * d1 * x1 + a12 * x2 * f * (1 - alpha * x1 * f) - a13 * x3 * g.diff(x1)
    return [
        [own, a12 * x1 * (1 + alpha * x1) * f**2, -a13 * g],
        [a21 * x2 * (1 + beta * x2) * f**2, a21 * x1 * f * (1 - beta * x2 * f) - r2, 0],
        [factor * a31 * x3 * g.diff(x1), 0, a31 * g - r3],
    ]


assert (
    (equations.jacobian - sympy.Matrix(jacobian(1)))
    .applyfunc(sympy.factor)
    .is_zero_matrix
)
at_P1 = equations.jacobian.xreplace({x1: r1 / d1, x2: 0, x3: 0}).diagonal().T
eigenvalues = [-r1, a21 * r1 / (d1 + alpha * r1) - r2, a31 * r1 / (c * d1 + r1) - r3]

assert np.isclose(rows[0][1], H) and rows[1][1] > H > rows[-1][1]
page.check(
    "robber",
    prop2_1_rate=formula(W_rate, sympy.factor(equations.derivative(W))),
    eq4_1=formula(jacobian(c), equations.jacobian, truth="a31 x3 g′"),
    eq4_2=formula(eigenvalues, at_P1),
    omega_invariant=observed(True, "so for H = k²/(4 d1 r0)", because=dissipative),
)

# %% [markdown]
# ### Looking for an extinction
#
# In these random [searches](../../book/guide/checking.md#searches), a rare pollinator breaks even
# at anything from 2% to 100% of the plants' carrying capacity, and a robber at one to ten times it.
# For Proposition 2.1 either may break even at anything from 10% to ten times, and the starts are a
# hundred times larger. A run can show that three species survive, but not that one lower bound
# serves every start; that part of permanence rests on the proof.


# %% tags=["hide-input"]
def dependent_robbers(rng):
    needs = log_uniform(rng, 0.02, 1), log_uniform(rng, 1, 10)
    return with_start(rng, random_system(rng, *needs))


def far_away(rng):
    model, start = with_start(rng, random_system(rng, *log_uniform(rng, 0.1, 10, 2)))
    return model, 100 * start


page.check(
    "robber",
    prop2_1=proof(
        dissipative,
        by="Grönwall's inequality",
        search=search(
            far_away, lambda m, start, fate: total(m, fate.x) <= bound(m), cases=200
        ),
    ),
    thm4_2_i=proof(
        signs,
        by="Kamke's comparison theorem and Butler–McGehee",
        search=search(
            dependent_robbers,
            lambda model, start, fate: fate.is_at(model.P12),
            where=lambda model, start: clause(model) == "i",
            cases=200,
        ),
        uses=["prop2_1", "thm3_3_i"],
    ),
    thm4_2_ii=proof(
        signs,
        by="an average Lyapunov function",
        search=search(
            dependent_robbers,
            lambda model, start, fate: fate.survivors == (1, 2, 3),
            where=lambda model, start: clause(model) == "ii",
            cases=200,
        ),
        uses=["prop2_1", "thm3_3_i", "thm3_6_i"],
    ),
)

# %% [markdown]
# The pollinators' safety rests on both hypotheses. It can fail if robbers can live on unpollinated
# plants ([Theorem 4.1](theorem_4_1.ipynb)), or if rare pollinators cannot
# ([Theorem 4.4](theorem_4_4.ipynb)).
#
# ## Exercise
#
# At $a_{31} = 0.6$, a plant evolves to gain twice as much from each visit: $a_{12}$ goes from 0.55
# to 1.1. Who benefits at the three-species equilibrium?
#
# <details><summary>Solution</summary>
#
# Only the robbers. Their own equation fixes the plants at $x_1^\# = c\,r_3/(a_{31} - r_3) = 150$.
# The pollinators' equation then fixes $x_2$, and neither contains $a_{12}$. The plants' equation is
# left to set $x_3$, so all of the extra growth is stolen.
#
# `paper.interior` and `paper.replace(a12=1.1).interior` both have 150 plants and 966 pollinators,
# while the robbers rise from 1102 to 2538.
#
# </details>
