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
# # Theorem 2.1: die out, settle or run away
#
# **If growth has diminishing returns, can the starting numbers decide what happens?**
#
# They cannot. The [paper](index.ipynb) borrows this result from Zhao and Jing (1996). It concerns
# any smooth system $\dot x = h(x)$ with $h(0) = 0$ in which densities cannot turn negative, and
# that is
#
# - *cooperative*: more of one component never slows another;
# - *irreducible*: at every $x \ge 0$, each component affects every other, at least through a chain;
# - *strictly sublinear*: $h(\alpha x) > \alpha h(x)$ for $0 < \alpha < 1$, so a scaled-down
#   population does better per head.
#
# Write $Dh(0)$ for the Jacobian matrix at the origin, and $s$ for the largest real part of its
# eigenvalues: the growth rate when rare.
#
# > **Theorem 2.1.** **(1)** If $s \le 0$, every orbit tends to 0.
# >
# > **(2)** If $s > 0$, then either **(a)** every orbit but the origin tends to infinity, or
# > **(b)** they all tend to one and the same positive equilibrium.
#
# **Why it holds.** Sublinearity puts $h$ below its linearisation, which gives (1). For (2),
# suppose there is a positive equilibrium $x^*$. Then everything grows at $\alpha x^*$ and
# declines at $x^*/\alpha$. Cooperative systems keep orbits in order, so any orbit is squeezed
# between two that close in on $x^*$.
#
# ## A system that qualifies
#
# None of the paper's models qualifies. With per-capita rates $g_i$, as in
# $\dot x_i = x_i g_i(x)$, an absent species stays absent
# whatever the others do, so irreducibility fails on the boundary; that is why the paper needs
# [Theorem 2.3](theorem_2_3.ipynb). We turn instead to one species in two patches, where migrants
# can fill an empty one:
#
# $$
# \begin{aligned}
# \dot x_i = {} & x_i\left(r_i - q x_i - \frac{c\,x_i}{1 + x_i}\right) \\
# & + d\,(x_k - x_i).
# \end{aligned}
# $$
#
# Here $k$ is the other patch and $d$ the rate of dispersal. There are two kinds of crowding: $q$ is
# logistic, and $c$ has a ceiling. Patch 1 is a source, $r_1 = 1$, and patch 2 a sink, $r_2 = -2$.

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check
from mutlib.papers.facultative import cooperative, trials


def patches(d, c=0.5, q=0):
    return cooperative.Patches(r=[1, -2], d=[[0, d], [d, 0]], q=[q, q], c=[c, c])


def growth_when_rare(model):
    return trials.abscissa(model.at_origin)


# %% [markdown]
# Dispersal is linear, so it drops out of $h_1(\alpha x) - \alpha h_1(x)$. What is left is a term
# for each kind of crowding. Their sum is positive for $\alpha < 1$, as long as $c > 0$ and
# $q \ge 0$:

# %%
equations = patches(1).equations()
alpha = sympy.Symbol("alpha", positive=True)
h1 = equations.rhs[0]
gap = h1.xreplace({x: alpha * x for x in equations.x}) - alpha * h1
sympy.Matrix([sympy.factor(k * gap.diff(k)) for k in equations.symbols("q1 c1")])

# %% [markdown]
# ## One dial, three fates
#
# With $q = 0$ and $c = 0.5$, crowding can take at most 0.5 from a growth rate. The source cannot
# limit itself, and only the loss of migrants to the sink can hold it. Since $\det Dh(0) = d - 2$,
# the growth rate when rare is zero at $d = 2$.


# %% tags=["hide-input"]
def three_fates():
    cases = [patches(0.3), patches(1), patches(2), patches(3), patches(3, -2, 0.1)]
    notes = ["runs away", "settles", "fades slowly", "dies out", "Allee effect"]
    titles = [f"$d = {m.d[0, 1]:g}$: {k}" for m, k in zip(cases, notes, strict=True)]
    fig, (rates, *axes) = plots.panels(["growth rates", *titles], height=2.3)
    dial = np.linspace(0.05, 3, 60)
    rare = np.array([growth_when_rare(patches(value)) for value in dial])
    rates.plot(dial, rare, color=plots.INK, label="rate when rare, $s$")
    rates.plot(dial, rare - 0.5, ":", color=plots.INK, label="rate when crowded")
    rates.axhline(0, color=plots.GREY, lw=1)
    rates.set(xlabel="dispersal $d$", ylabel="growth rate")
    for ax, model in zip(axes, cases, strict=True):
        for start, note, line in (0.02, "from few", "-"), (100, "from many", "--"):
            orbit = mutlib.simulate(model, [start] * 2, 100, tol=1e-7)
            plots.time_series(ax, orbit, note=note, ls=line, lw=1.3)
        ax.set(yscale="log", ylim=(1e-3, 1e4))
    return plots.legend(fig, columns=3)


mutlib.show(
    three_fates,
    alt="Growth rates fall with dispersal. Time series show runaway growth, a shared "
    "equilibrium, slow and fast extinction, and two fates under an Allee effect.",
)

# %% [markdown]
# Weak dispersal gives clause (2a), in **(b)**; more gives (2b), in **(c)**. The theorem does not
# say which of the two occurs. Here the rate in a crowded population decides: the dotted curve in
# **(a)**, which changes sign at $d = 0.625$. Panels **(d)** and **(e)** are clause (1). On the
# border, in **(d)**, only crowding drives the decline, which slows as the population thins.
# Extinction still comes, but only as $1/t$, for $t\,x_1$ levels off:

# %% tags=["hide-input"]
slow = mutlib.simulate(patches(2), [1, 1], 1e5, [1e2, 1e3, 1e4, 1e5], tol=1e-9)
rows = [
    (f"{t:,.0f}", np.format_float_positional(x1, 3, fractional=False), t * x1)
    for t, x1 in zip(slow.t, slow.x[:, 0], strict=True)
]
mutlib.Table(["t", "x1", "t × x1"], rows, digits=3)

# %% [markdown]
# Panel **(f)** drops sublinearity. With $c = -2$ and $q = 0.1$, individuals gain from company
# (an *Allee effect*).
# $Dh(0)$ is the same as in **(e)**, yet a large population persists: the rare no longer speak for
# the many.
#
# Below is the phase plane of (c), where the source comes to rest at about three times the density
# of the sink. Turn the dial yourself. As $d$ rises, this equilibrium comes in from infinity at
# 0.625, and shrinks into the origin at 2. Wherever you set it, click a few starts: they all share
# one fate.


# %% tags=["hide-input"]
def thresholds(model):
    """The dispersal at which the crowded, and then the rare, just break even."""
    crowded, rare = model.r - model.c, model.r
    limits = {"runs away below": crowded, "dies out from": rare}
    return {"d": {name: r.prod() / r.sum() for name, r in limits.items()}}


mutlib.explore(
    patches(1),
    sliders={"d": (0.1, 3), "c": (0.1, 0.9)},
    link={"d": ["d12", "d21"], "c": ["c1", "c2"]},
    marks=thresholds,
    presets={"runs away": patches(0.3), "settles": patches(1), "dies out": patches(3)},
    start=(0.5, 1.5),
    bounds=[(0.01, 6), (0.01, 2)],  # this model needs positive densities
    t_end=60,
    alt="The phase plane of a source and a sink, beside their time series.",
)

# %% [markdown]
# ## Random landscapes and life cycles
#
# We try three families with three components each: logistic patches, patches whose crowding has
# a ceiling, and a ring of life stages in which each recruits from the one before at a saturating
# rate. Rates range from 0.1 to 10. Each system is followed from a sparse, a lopsided and a crowded
# start. All starts are positive; an empty patch would be colonised at once.

# %% tags=["hide-input"]
families = [
    trials.random_logistic_patches,
    trials.random_roomy_patches,
    trials.random_life_cycle,
]


def dies_out(model, starts, fates):
    return all(fate.is_at([0, 0, 0]) for fate in fates)


check(
    "facultative",
    thm2_1_1=trials.across(
        families, dies_out, where=lambda m: growth_when_rare(m) <= 0
    ),
    thm2_1_2=trials.across(
        families, trials.one_limit_or_runaway, where=lambda m: growth_when_rare(m) > 0
    ),
)

# %% [markdown]
# [Theorem 2.2](theorem_2_2.ipynb) asks how much of clause (2) is left without sublinearity.
#
# ## Exercise
#
# Make the sink milder: $r_2 = -0.8$. Can any amount of dispersal now kill the population?
#
# <details><summary>Solution</summary>
#
# No. Now $\det Dh(0)$ is $(1 - d)(-0.8 - d) - d^2$, or $-0.8 - 0.2\,d$. This is negative for every
# $d$, so one eigenvalue is positive and clause (2) applies. An individual that moves very often
# experiences the mean of the two rates, and that is $0.1 > 0$.
#
# </details>
