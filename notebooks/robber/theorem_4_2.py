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
# # Theorem 4.2: a cheat that needs its victims
#
# **Can robbers that depend on the pollinators' work drive those pollinators out?**
#
# They cannot, and this is the heart of [the paper](index.ipynb). Suppose that pollinators can
# invade the plants alone, $\lambda_2^{(1)} > 0$, but robbers cannot, $\lambda_3^{(1)} < 0$. (Each
# $\lambda$ is that animal's growth rate when rare.) By [Theorem 3.3](theorem_3_3.ipynb), the
# partners by themselves settle at $P_{12}$, with the plants raised to $x_1^+$. A rare robber grows
# there at the rate
#
# $$
# \lambda_3^{(12)} = -r_3 + \frac{a_{31} x_1^+}{c + x_1^+}.
# $$
#
# > **Theorem 4.2.** Let $\lambda_2^{(1)} > 0$ and $\lambda_3^{(1)} < 0$.
# >
# > **(i)** If $\lambda_3^{(12)} < 0$, every positive orbit tends to $P_{12}$.
# >
# > **(ii)** If $\lambda_3^{(12)} > 0$, the system is permanent: from any positive start, all three
# > densities end up between the same positive bounds.
#
# **Why it holds.** For (i), robbers only ever lower the plants, so the orbit without robbers is a
# ceiling for the orbit with them. If robbers starve at the ceiling, they starve below it. For (ii),
# follow any species towards extinction. Without pollinators the robbers starve, the plants return to
# $r_1/d_1$, and pollinators can grow again. Without robbers the partners reach $P_{12}$, where robbers
# can grow again. No way leads out.
#
# ## Under the ceiling
#
# With the paper's values, the theorem covers $a_{31} < 0.675$, and its two clauses meet at
# $a_{31} = 0.521$. The dotted lines are the same start without robbers.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, formula, log_uniform, observed, search
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.draws import random_system, with_start
from mutlib.papers.robber.examples import PAPER, named_series


def clause(model):
    rates = model.invasion_rates()
    if rates.lambda2_1 > 0 > rates.lambda3_1:
        return "ii" if rates.lambda3_12 > 0 else "i"
    return None


paper = PAPER.replace(a31=0.6)


def ceilings():
    cases = [paper.replace(a31=value) for value in (0.49, 0.6, 0.66)]
    says = {"i": "(i) robbers starve", "ii": "(ii) all three persist"}
    titles = [f"{says[clause(model)]}\n$a_{{31}} = {model.a31:g}$" for model in cases]
    fig, axes = plots.panels(titles, letters="", height=2.8, yscale="log")
    times = np.linspace(0, 120, 600)
    ceiling = mutlib.simulate(paper, (100, 100, 0), 120, times)
    for ax, model in zip(axes, cases, strict=True):
        named_series(ax, mutlib.simulate(model, (100, 100, 1500), 120, times))
        plots.time_series(ax, ceiling, species=["x1", "x2"], note="unrobbed", ls=":")
        ax.set_ylim(0.1, 5000)
    return plots.legend(fig, columns=5)


mutlib.show(
    ceilings,
    alt="Three time series. Plants and pollinators stay below their unrobbed levels. "
    "Weak robbers die out; better ones persist, steadily or on a cycle.",
)

# %% [markdown]
# In every panel the first wave of robbers knocks the plants down, and so starves itself. Permanence
# does not promise calm: in the third panel the three species cycle for ever.
#
# Below is the middle panel again: after the first crash, all three settle. Try to drive the pollinators
# out. Between the two marks, however many robbers you start with, the pollinators come back. Below the
# first mark it is the robbers who are lost; above the second the theorem no longer applies.

# %% tags=["hide-input"]
living = {"invade P12 at": paper.P12[0], "invade P1 at": paper.P1[0]}
mutlib.explore(
    paper,
    sliders={"a31": (0.46, 0.72), "a13": (0.1, 1)},
    marks={"a31": {k: paper.r3 * (1 + paper.c / x1) for k, x1 in living.items()}},
    presets={
        "(i) robbers starve": paper.replace(a31=0.49),
        "(ii) steady": paper,
        "(ii) cycling": paper.replace(a31=0.66),
    },
    start=(100, 100, 1500),
    bounds=[(0, 400), (0, 2500), (0, 3000)],
    t_end=200,
    log=True,
    alt="The orbit and time series of robbers that depend on the pollinators.",
)

# %% [markdown]
# ## The ceiling, and the walls
#
# The comparison needs each partner to help the other, and the robbers to harm the plants, at all
# densities. SymPy gives the effects on growth per head of pollinators on plants, of plants on
# pollinators, and of robbers on plants:

# %%
equations = paper.equations()
x1, x2, x3 = equations.x
effects = equations.growth.jacobian(equations.x)
sympy.Matrix([[effects[0, 1], effects[1, 0], effects[0, 2]]]).applyfunc(sympy.factor)

# %% [markdown]
# Permanence also needs an upper bound. That is Proposition 2.1, on which all of the paper's Section
# 4 rests. It first bounds the plants by $\hat x_1 = (r_1 + a_{12}/\beta)/d_1$, as pollination
# saturates. It then adds up the species, in units of plants, as
# $W = x_1 + a_{12}x_2/a_{21} + a_{13}x_3/a_{31}$, so that robbing cancels. With
# $r_0 = \min(r_2, r_3)$ and any $\delta > 0$, $W$ ends up below
#
# $$
# H = (\hat x_1 + \delta)\,(r_0 + r_1 + 2a_{12}/\beta)/r_0 .
# $$


# %%
def total(m, x):
    return x[0] + m.a12 * x[1] / m.a21 + m.a13 * x[2] / m.a31


def bound(m, delta=0):
    r0, most = min(m.r2, m.r3), (m.r1 + m.a12 / m.beta) / m.d1
    return (most + delta) * (r0 + m.r1 + 2 * m.a12 / m.beta) / r0


# %% [markdown]
# Section 4 goes on to say that no orbit leaves the set $\Omega$ where $W \le H$. That is a little
# more than was proved, since the bound on the plants holds only eventually. Here is an orbit that
# steps outside for a moment. It returns, so no theorem suffers.

# %%
brisk = PlantPollinatorRobber(
    r1=1, r2=10, r3=10, d1=1, a12=1, a13=1, a21=1000, a31=20, alpha=0.1, beta=1, c=1
)
H, edge = bound(brisk, delta=0.01), (2.592, 20, 0.02)
orbit = mutlib.simulate(brisk, edge, 10, [0, 0.01, 0.1, 1, 10])
rows = [(t, total(brisk, x), H) for t, x in zip(orbit.t, orbit.x, strict=True)]
mutlib.Table(["time", "W", "H"], rows, digits=4)

# %% [markdown]
# Exact fractions confirm that $W$ is rising at that start. The next table also sets the formulas of
# Sections 2 and 4 against SymPy's. The Jacobian (4.1) has one factor $c$ too many, in an entry that
# none of the invasion rates uses.

# %% tags=["hide-input"]
r1, r2, r3, d1, c = equations.symbols("r1 r2 r3 d1 c")
a12, a13, a21, a31, alpha, beta = equations.symbols("a12 a13 a21 a31 alpha beta")
f, g = 1 / (1 + alpha * x1 + beta * x2), x1 / (c + x1)
W = x1 + a12 * x2 / a21 + a13 * x3 / a31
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

exact = brisk.equations(exact=True)
point = dict(zip(exact.x, map(sympy.nsimplify, edge), strict=True))
rising = exact.derivative(x1 + x2 / 1000 + x3 / 20).xreplace(point)
assert np.isclose(rows[0][1], H) and rows[1][1] > H > rows[-1][1]
check(
    "robber",
    prop2_1_rate=formula(W_rate, sympy.factor(equations.derivative(W))),
    eq4_1=formula(jacobian(c), equations.jacobian, truth="a31 x3 g′"),
    eq4_2=formula(eigenvalues, at_P1),
    omega_invariant=observed(bool(rising <= 0), f"W′ = {rising:.3f} on its edge"),
)

# %% [markdown]
# ## Looking for a way out
#
# In these random searches, a rare pollinator breaks even at anything from 2% to 100% of the plants'
# carrying capacity, and a robber at one to ten times it. For Proposition 2.1 either animal may need
# anything from 10% to ten times, and the starts are a hundred times larger. A run can show that
# three species survive, but not that one floor serves every start; that part of permanence rests on
# the proof.


# %% tags=["hide-input"]
def dependent_robbers(rng):
    needs = log_uniform(rng, 0.02, 1), log_uniform(rng, 1, 10)
    return with_start(rng, random_system(rng, *needs))


def crowded(rng):
    model, start = with_start(rng, random_system(rng, *log_uniform(rng, 0.1, 10, 2)))
    return model, 100 * start


check(
    "robber",
    prop2_1=search(crowded, lambda m, start, fate: total(m, fate.x) <= bound(m)),
    thm4_2_i=search(
        dependent_robbers,
        lambda model, start, fate: fate.is_at(model.P12),
        where=lambda model, start: clause(model) == "i",
    ),
    thm4_2_ii=search(
        dependent_robbers,
        lambda model, start, fate: fate.survivors == (1, 2, 3),
        where=lambda model, start: clause(model) == "ii",
    ),
)

# %% [markdown]
# The pollinators' safety rests on both hypotheses. It can fail if robbers can live on unpollinated
# plants ([Theorem 4.1](theorem_4_1.ipynb)), or if pollinators cannot
# ([Theorem 4.4](theorem_4_4.ipynb)).
#
# ## Exercise
#
# At $a_{31} = 0.6$, a plant evolves to gain twice as much from each visit: $a_{12}$ goes from 0.55 to
# 1.1. Who benefits at the three-species equilibrium?
#
# <details><summary>Solution</summary>
#
# Only the robbers. Their own equation fixes the plants at $x_1^\# = c\,r_3/(a_{31} - r_3) = 150$. The
# pollinators' equation then fixes $x_2$, and neither contains $a_{12}$. The plants' equation is left
# to set $x_3$, so all of the extra growth is stolen.
#
# `paper.interior` and `paper.replace(a12=1.1).interior` both have 150 plants and 966 pollinators,
# while the robbers rise from 1102 to 2538.
#
# </details>
