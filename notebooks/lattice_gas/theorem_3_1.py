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
# # Theorem 3.1: two species on the brink
#
# **If each species alone only just fails, how much help lets the pair take hold?**
#
# Measure each species' rates in units of its unaided birth rate $r_i$. The
# [lattice gas](index.ipynb) then becomes the paper's system (2.6):
#
# $$
# \begin{gathered}
# \frac{\dot x_i}{r_i x_i} = -m_i + b_i(1 - x_1 - x_2) - d_i x_i, \\
# b_i = 1 + \frac{e_i x_j}{1 + c_i x_j}.
# \end{gathered}
# $$
#
# With $m_i = 1$, births exactly replace deaths on an empty lattice, and the least crowding tips a
# lone species into decline. Let $k_i$ be the number of individuals of species $i$ that one rare
# partner can support. The paper gives a long formula for it, which at $m_i = 1$ comes down to
#
# $$
# k_i = \frac{e_i - 1}{1 + d_i}:
# $$
#
# the partner's help, less the site that it takes, over the crowding that species $i$ inflicts on
# itself.
#
# > **Theorem 3.1.** Let $m_1 = m_2 = 1$. If $e_1 > 1$, $e_2 > 1$ and $k_1 k_2 > 1$, there is one
# > positive equilibrium $P^+$, and every positive orbit tends to it. Otherwise every positive
# > orbit tends to the empty lattice, $O$.
#
# **Why it holds.** Both isoclines start at $O$, with slopes $1/k_1$ and $k_2$, and each bends
# towards the other. So they meet again only if they first open apart, which is $k_1 k_2 > 1$.
# Orbits are bounded and cannot cycle (Lemma 2.2), so each must end at an equilibrium.
#
# ## Going round the loop
#
# The product $k_1 k_2$ is a gain: one individual supports $k_2$ partners, and they support
# $k_1 k_2$ of its own kind.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, formula, search
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.planes import COLOURS, planes
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    random_start,
    with_help,
)


# %%
def supported(model):
    """k1 and k2, for any r1 and r2."""
    k1 = (model.e1 - model.r1) / (model.r1 + model.d1)
    return k1, (model.e2 - model.r2) / (model.r2 + model.d2)


def takes_hold(model):
    k1, k2 = supported(model)
    return k1 > 0 and k2 > 0 and k1 * k2 > 1


def brink(e1, e2):
    return LatticeGas(m1=1, m2=1, e1=e1, e2=e2, c1=0, c2=0, d1=1, d2=1)


def three_gains():
    pairs = {"strong": brink(5, 5), "border": brink(5, 2), "weak": brink(3, 2)}
    gain = {name: np.prod(supported(model)) for name, model in pairs.items()}
    titled = {f"{name}: $k_1 k_2 = {gain[name]:.3g}$": pairs[name] for name in pairs}
    return planes(titled, top=0.45)


mutlib.show(
    three_gains,
    alt="Three phase planes. With a gain of 4 the isoclines enclose a lens and orbits "
    "reach its tip. With gains of 1 and 0.5 the orbits go to the origin.",
)

# %% [markdown]
# These examples, with $c_i = 0$ and $d_i = 1$, are our own. Inside the lens between the isoclines
# both species grow. It reaches all the way to $O$, so a founding pair of any size will do. That is
# special to $m_i = 1$: with more deaths the lens pulls away, as in
# [Theorem 3.2](theorem_3_2.ipynb).
#
# Below, a sparse pair with a gain of 4 climbs through the lens to its tip, $P^+$. Lower $e_2$ and the
# lens shrinks. The tip reaches $O$ just as the gain falls to 1, so the population fades away with no
# sudden collapse.


# %% tags=["hide-input"]
def thresholds(model):
    k1, k2 = supported(model)
    return {
        "e1": {"gain 1 at": 1 + (1 + model.d1) / k2},
        "e2": {"gain 1 at": 1 + (1 + model.d2) / k1},
    }


mutlib.explore(
    brink(5, 5),
    sliders={"e1": (0.5, 8), "e2": (0.5, 8)},
    marks=thresholds,
    presets={"strong": brink(5, 5), "border": brink(5, 2), "weak": brink(3, 2)},
    start=(0.05, 0.02),
    bounds=[(0, 0.45), (0, 0.45)],
    t_end=100,
    colours=COLOURS,
    alt="The phase plane and time series of two species that only just fail alone.",
)

# %% [markdown]
# ## A slow way to die
#
# Both eigenvalues of $O$ are zero, so extinction is not exponential. On logarithmic axes the
# decline is a straight line: a power of time.


# %%
def decline(e1=3):
    fig, ax = plots.panels("", xscale="log", yscale="log", xlabel="time", height=3.3)
    times = np.geomspace(0.1, 1e6, 200)
    for e, style in (5, "-"), (e1, "--"):
        model = brink(e, 2)
        orbit = mutlib.simulate(model, (0.3, 0.2), times[-1], t_eval=times)
        gain = f"at $k_1 k_2 = {np.prod(supported(model)):.3g}$"
        for x, colour in zip(orbit.species, COLOURS, strict=True):
            plots.time_series(ax, orbit, species=[x], note=gain, ls=style, color=colour)
    return plots.legend(fig, columns=2)


mutlib.show(
    decline,
    alt="Densities against time on logarithmic axes. At a gain of 1 they fall along "
    "lines of slope minus a half, and at a gain of 0.5 along lines of slope minus 1.",
    controls={"e1": (2, 5.5)},
)

# %% [markdown]
# Below the border, crowding is quadratic in the densities and they fall as $1/t$. On the border,
# help cancels that crowding, cubic terms are left, and they fall as $1/\sqrt t$. A short
# experiment could easily mistake this for persistence.
#
# ## No cycles
#
# Every theorem of the paper leans on Lemma 2.2. It weights the field by $1/(x_1 x_2)$ and asks for
# the sign of the divergence. SymPy finds
#
# $$
# -\frac{r_1}{x_2}(b_1 + d_1) - \frac{r_2}{x_1}(b_2 + d_2).
# $$
#
# This is negative everywhere, so by Dulac's criterion there is no cycle. In place of
# $r_i(b_i + d_i)$ the paper prints $\gamma_i b_i$, where $\gamma_i$ is a positive constant from its
# [equation for the isoclines](theorem_5_1.ipynb). The sign is the same, so the lemma stands. One
# more slip is in the change of units (2.5), which must divide $d_i$ by $r_i$ along with $m_i$ and
# $e_i$.

# %%
equations = brink(5, 5).equations()
x1, x2, r1, r2, m1, m2 = equations.symbols("x1 x2 r1 r2 m1 m2")
e1, e2, c1, c2, d1, d2 = equations.symbols("e1 e2 c1 c2 d1 d2")
g1, g2 = equations.growth.xreplace({r1: 1, r2: 1})  # the right-hand sides of (2.6)
b1, b2 = 1 + e1 * x2 / (1 + c1 * x2), 1 + e2 * x1 / (1 + c2 * x1)
divergence = (r1 * g1 / x2).diff(x1) + (r2 * g2 / x1).diff(x2)
ours = -r1 * (b1 + d1) / x2 - r2 * (b2 + d2) / x1
mutlib.Table(["divergence minus our formula"], [[sympy.expand(divergence - ours)]])


# %% tags=["hide-input"]
def gamma(m, e, c, d):
    s = e + c + c * d
    return e * m / s + e * d * (1 + d + s) / s**2


gamma1, gamma2, s1 = gamma(m1, e1, c1, d1), gamma(m2, e2, c2, d2), e1 + c1 + c1 * d1
printed_k = gamma(1, e1, c1, d1) * s1 / (1 + d1) ** 2 - (e1 + c1) / s1
slope = (-g1.diff(x2) / g1.diff(x1)).xreplace({x1: 0, x2: 0})
rescaled = equations.growth[0].xreplace({m1: r1 * m1, e1: r1 * e1})
check(
    "lattice_gas",
    eq2_5=formula(r1 * g1, rescaled, truth="d must be divided by r too"),
    lemma2_2_dulac=formula(
        -gamma1 * b1 / x2 - gamma2 * b2 / x1, divergence, truth="r (b + d) for γ b"
    ),
    thm3_1_slope=formula(printed_k, slope),
)

# %% [markdown]
# ## Trying to break it
#
# A search runs many random models that meet a theorem's hypotheses, and looks for an orbit that
# breaks its conclusion. Those on these pages draw $c_i$ and $d_i$ between 0.01 and 10, let one
# species live up to eight times as fast as the other, and start each density between 0.001 and 1.
#
# Here $e_i$ runs from 0.3 to 30, and one search sets $k_1 k_2 = 1$. That one starts above 0.2:
# extinction counts only after a millionfold fall, and from lower starts so slow a decline is lost
# in rounding. Lemma 2.2 is tried on all three pairings of obligate and facultative species.

# %%
marginal = gases("marginal", "marginal")
kinds = "obligate", "facultative"
pairings = [gases(kinds[i], kinds[j]) for i, j in ((0, 0), (1, 0), (1, 1))]


def unit_gain(model):
    k1 = supported(model)[0]
    return 1 + (1 + model.d2) / k1 if k1 > 0 else 0


def comes_to_rest(model, start, fate):
    return fate.kind == "equilibrium" and fate.x.sum() <= 1


# %% tags=["hide-input"]
check(
    "lattice_gas",
    lemma2_2=search(
        lambda rng: (pairings[rng.integers(3)](rng), 3 * random_start(rng)),
        comes_to_rest,
    ),
    thm3_1_above=all_end_at("P+", marginal, takes_hold),
    thm3_1_border=all_end_at("O", with_help(marginal, 2, unit_gain), lowest=0.2),
    thm3_1_below=all_end_at("O", marginal, lambda model: not takes_hold(model)),
)

# %% [markdown]
# ## Exercise
#
# Two negative numbers also have a positive product. Is that why the theorem asks for $e_1 > 1$ and
# $e_2 > 1$ as well as $k_1 k_2 > 1$? Find an example that needs the extra conditions, or show that
# there is none.
#
# <details><summary>Solution</summary>
#
# There is none. Since $e_i \ge 0$ and $d_i \ge 0$, each $k_i$ is at least $-1$, so two negative
# $k_i$ have a product of at most 1. The single test $k_1 k_2 > 1$ is enough. In ecological terms,
# a partner can do no more harm than to fill a site, and one's own kind does at least that.
#
# </details>
