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
# # Theorem 3.1: two species that only just fail alone
#
# **If each species alone only just fails, how much help lets the pair take hold?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import page, plots
from mutlib.claims import formula, proof, search, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import COLOURS, planes, window
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    random_start,
    with_help,
)

verdicts(
    "lattice_gas",
    "theorem_3_1",
    "The theorem is true: one number, the product of two slopes, decides between coexistence "
    "and extinction.",
)

# %% [markdown]
# ## The model
#
# Two species share the sites of a [lattice](index.ipynb). A birth needs an empty site, and each
# species raises the other's birth rate: that is its *help*, the paper's "mutualistic effect". These
# are the paper's equations (2.4). Its system (2.6) measures each species' rates in units of $r_i$,
# so read $r_i = 1$ until the proof.
#
# This page takes $m_1 = m_2 = 1$. Births then exactly replace deaths on an empty lattice, and any
# competition for sites tips a lone species into decline.

# %%
import sympy

import mutlib
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of

# %% tags=["parameters"]
# Three pairs that differ in their help. The theorem needs m1 = m2 = 1.
first = LatticeGas(m1=1, m2=1, e1=5, e2=5, c1=0, c2=0, d1=1, d2=1)
second = first.replace(e2=2)
third = second.replace(e1=3)

SPARSE = 0.05, 0.02  # the start in the explorer
DENSE = 0.3, 0.2  # the start from which we watch the last two pairs decline

# %% tags=["hide-input"]
mutlib.describe(
    first,
    {
        "O": "the empty lattice, $(0, 0)$",
        "P^+": "the equilibrium with both species",
        "L_i": "the isocline of species $i$",
        "k_i": ("the slope of $L_i$ at $O$, as $x_i$ per partner", formulas.slope("i")),
    },
)

# %% [markdown]
# ## The statement
#
# An [isocline](../../book/guide/glossary.md#nullcline), or nullcline, is the curve on which one
# species neither grows nor falls. Its slope $k_i$ is the number of individuals of species $i$ that
# one rare partner can support: the partner's help, less the site that it takes, over the
# self-limitation of species $i$. The paper's longer formula for $k_i$ comes down to this one at
# $m_i = 1$.
#
# > **Theorem 3.1.** Let $m_1 = m_2 = 1$. If $e_1 > 1$, $e_2 > 1$ and $k_1 k_2 > 1$, there is one
# > positive equilibrium $P^+$, and it is
# > [globally asymptotically stable](../../book/guide/glossary.md#global-stability): it is stable,
# > and attracts every start with both species. Otherwise every positive orbit tends to $O$.
#
# The product $k_1 k_2$ measures a positive feedback: one individual supports $k_2$ partners, and
# they support $k_1 k_2$ of its own kind.
#
# ## Isoclines that open apart
#
# Both isoclines start at $O$, with slopes $1/k_1$ and $k_2$ in the plane, and each bends towards
# the other. So they meet again only if they first open apart, which is $k_1 k_2 > 1$.


# %% tags=["hide-input"]
def supported(model):
    """k1 and k2, for any r1 and r2."""
    k1 = (model.e1 - model.r1) / (model.r1 + model.d1)
    return k1, (model.e2 - model.r2) / (model.r2 + model.d2)


def takes_hold(model):
    k1, k2 = supported(model)
    return k1 > 0 and k2 > 0 and k1 * k2 > 1


def is_covered(model):
    return model.m1 == model.r1 > 0 and model.m2 == model.r2 > 0


def strength(model):
    if not is_covered(model):
        return "outside the theorem"
    if np.isclose(np.prod(supported(model)), 1):
        return "border"
    return "strong" if takes_hold(model) else "weak"


def feedback(model):
    """The product of the slopes or, where the isoclines miss O, the help."""
    if is_covered(model):
        return f"$k_1 k_2 = {np.prod(supported(model)):.3g}$"
    return f"$e_1 = {model.e1:g}$, $e_2 = {model.e2:g}$"


examples = first, second, third


def three_gains():
    titled = []
    for model in examples:
        gap = " " if is_covered(model) else "\n"
        titled.append((f"{strength(model)}:{gap}{feedback(model)}", model))
    return planes(page.by_name(titled), top=0.45)


page.show(
    three_gains,
    alt="Three phase planes. With k1 k2 = 4 the isoclines cross, and orbits reach the "
    "crossing. With products of 1 and 0.5 the orbits go to the origin.",
)

# %% [markdown]
# These examples, with $c_i = 0$ and $d_i = 1$, are our own. Between the isoclines of the first
# panel both species grow. That region reaches all the way to $O$, so a founding pair of any size
# will do. With more deaths it pulls away from $O$, as in [Theorem 3.2](theorem_3_2.ipynb).
#
# In the explorer a sparse pair with $k_1 k_2 = 4$ climbs to $P^+$. Lower $e_2$, and $P^+$ reaches
# $O$ just as the product falls to 1: the population fades away with no sudden collapse.


# %% tags=["hide-input"]
def thresholds(model):
    if not is_covered(model):
        return {}
    k1, k2 = supported(model)
    return {
        "e1": {"k₁k₂ = 1 at": model.r1 + (model.r1 + model.d1) / k2} if k2 > 0 else {},
        "e2": {"k₁k₂ = 1 at": model.r2 + (model.r2 + model.d2) / k1} if k1 > 0 else {},
    }


page.explore(
    first,
    sliders={"e1": (0.5, 8), "e2": (0.5, 8)},
    marks=thresholds,
    presets=page.by_name((strength(model), model) for model in examples),
    start=SPARSE,
    bounds=window(0.45, examples),
    t_end=100,
    colours=COLOURS,
    alt="The phase plane and time series of two species that only just fail alone.",
)

# %% [markdown]
# ## Extinction is slow
#
# Both eigenvalues of $O$ are zero, so extinction is not exponential. On logarithmic axes the
# decline of our examples is a straight line: a power of time.


# %% tags=["hide-input"]
def decline(e1=third.e1):
    fig, ax = plots.panels("", xscale="log", yscale="log", xlabel="time", height=3.3)
    times = np.geomspace(0.1, 1e6, 200)
    for model, style in (second, "-"), (third.replace(e1=e1), "--"):
        orbit = mutlib.simulate(model, DENSE, times[-1], t_eval=times)
        gain = f"at {feedback(model)}"
        for x, colour in zip(orbit.species, COLOURS, strict=True):
            plots.time_series(ax, orbit, species=[x], note=gain, ls=style, color=colour)
    if ax.dataLim.y0 < 1e-12:  # an exponential decline would squash everything else
        ax.set_ylim(1e-12, 2 * max(1, *DENSE))
    return plots.legend(fig, columns=2)


page.show(
    decline,
    alt="Densities against time on logarithmic axes. At k1 k2 = 1 they fall along "
    "lines of slope minus a half, and at 0.5 along lines of slope minus 1.",
    controls={"e1": (2, 5.5)},
)

# %% [markdown]
# In the weak pair, the net losses are quadratic in the densities, which fall as $1/t$. On the
# border, help cancels those terms, cubic ones are left, and the densities fall as $1/\sqrt t$. A
# short experiment could easily mistake this for persistence.
#
# ## The proof
#
# We first prove the paper's Lemma 2.2 and three lemmas of our own, A, B and C. They hold for every
# case of the model, and the other pages of this chapter rest on them.
#
# ### No cycles: Lemma 2.2
#
# **Lemma 2.2** says that orbits are bounded, and none is periodic. By
# [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion), a planar field has no cycle in a
# region without holes if some positive multiple of it has a divergence of one sign. Write $b_i = 1 + e_i x_j/(1 + c_i x_j)$
# for the birth rate, where $j$ is the partner. The field of (2.6), times $1/(x_1 x_2)$, has the
# divergence
#
# $$
# -\frac{r_1}{x_2}(b_1 + d_1) - \frac{r_2}{x_1}(b_2 + d_2).
# $$
#
# This is negative everywhere, so there is no cycle. In place of
# $r_i(b_i + d_i)$ the paper prints $\gamma_i b_i$, where $\gamma_i$ is a positive constant from its
# [equation for the isoclines](theorem_5_1.ipynb). The sign is the same, so the lemma stands. One
# more slip is in the change of units (2.5), which must divide $d_i$ by $r_i$ along with $m_i$ and
# $e_i$.

# %%
equations = general()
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
page.check(
    "lattice_gas",
    eq2_5=formula(r1 * g1, rescaled, truth="d must be divided by r too"),
    lemma2_2_dulac=formula(
        -gamma1 * b1 / x2 - gamma2 * b2 / x1, divergence, truth="r (b + d) for γ b"
    ),
    thm3_1_slope=formula(printed_k, slope),
)

# %% [markdown]
# The proofs of this chapter use the original units, in which the
# [per-capita growth rates](../../book/guide/glossary.md#per-capita-growth-rate) $\dot x_i/x_i$ are
#
# $$
# \begin{gathered}
# g_i = -m_i + b_i(1 - x_1 - x_2) - d_i x_i, \\
# b_i = r_i + \frac{e_i x_j}{1 + c_i x_j}.
# \end{gathered}
# $$
#
# They hold for all $m_i, e_i > 0$ and $r_i, c_i, d_i \ge 0$. That covers (2.6), where $m_i = 1$
# means $m_i = r_i$, and both appendices. The paper states no signs for $m_i$ and $e_i$, and we read
# it as taking them positive. Some such condition is needed: with $e_i = d_i = 0$ and
# $m_1/r_1 = m_2/r_2 < 1$, a whole line is at rest. *Globally asymptotically stable* means Lyapunov
# stable within the closed quadrant, and the limit of every positive orbit.
#
# The divergence is negative in these units too. Where $x_1 + x_2 \ge 1$ we have $g_i \le -m_i$, so
# every orbit enters the triangle $x_1 + x_2 < 1$ and stays. An axis is a line, and holds no cycle.
# That proves Lemma 2.2. The model is symmetric in the two species, so what we check for one holds
# for the other.

# %%
g1, g2 = equations.growth
s, t = sympy.symbols("s t", nonnegative=True)
ones, twos = (x1, r1, m1, e1, c1, d1), (x2, r2, m2, e2, c2, d2)
mirror = dict(zip(ones + twos, twos + ones, strict=True))
overfull = {x1: (1 + s) / (1 + t), x2: (1 + s) * t / (1 + t)}
bounded = steps(
    {
        "swapping the species swaps g1 and g2": equal(g1.xreplace(mirror), g2),
        "g1 + m1, where x1 + x2 ≥ 1": negative(
            (g1 + m1).xreplace(overfull), strict=False
        ),
        "the Dulac divergence": negative(equations.divergence(1 / (x1 * x2))),
    }
)
bounded

# %% [markdown]
# ### Counting equilibria: Lemma A
#
# Each rate is linear in its own density: $g_i = B_i\,(\varphi_i(x_j) - x_i)$, with
# $B_i = b_i + d_i > 0$. So the isocline $L_i$ is the graph $x_i = \varphi_i(x_j)$, and species $i$
# grows below it. It starts at $\varphi_i(0) = K_i = (r_i - m_i)/(r_i + d_i)$, which may be
# negative, and is $-\infty$ if $r_i = d_i = 0$. For $0 < u \le 1$, and at $u = 0$ too if $r_i > 0$,
#
# $$
# \varphi_i(u) < 1 - u, \quad \varphi_i'(u) > -1, \quad \varphi_i''(u) < 0.
# $$
#
# By concavity, $\varphi_1(y) > 0$ on one interval $I = (y_0, y_1)$ of $(0, 1)$, which may be empty.
# Along that part of $L_1$, measure how far $L_2$ lies above it:
#
# $$
# G(y) = \varphi_2(\varphi_1(y)) - y.
# $$
#
# This vertical distance has the sign of $g_2$ on $L_1$, and its zeros in $I$ are the positive
# equilibria. At the upper end $\varphi_1 = 0$, so $G(y_1) = K_2 - y_1$.
#
# > **Lemma A.** $G' \ge 0$ only where both $\varphi_i' > 0$, and there $G'' < 0$. So $G'$ vanishes
# > at most once, in passing from positive to negative, and $G$ has at most two zeros. A zero is a
# > [saddle](../../book/guide/glossary.md#saddle) if $G' > 0$, and asymptotically stable if
# > $G' < 0$.
#
# *Proof.* We have $G' = \varphi_1'\varphi_2' - 1$. Two slopes above $-1$ have a product of 1 or
# more only if both are positive, and then
# $G'' = \varphi_2''\,\varphi_1'^2 + \varphi_2'\,\varphi_1'' < 0$. This holds at $y = 0$ too, if
# $r_1 > 0$ and either $K_1 > 0$, or $K_1 = 0 < r_2$. At a positive equilibrium the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) is
#
# $$
# J = \begin{pmatrix} x_1 B_1 & 0 \\ 0 & x_2 B_2 \end{pmatrix}
# \begin{pmatrix} -1 & \varphi_1' \\ \varphi_2' & -1 \end{pmatrix},
# $$
#
# so its trace is negative, and $\det J$ has the sign of $-G'$. ∎
#
# In particular, if $G$ starts positive and ends negative, it has one zero, and that point is
# stable. If it starts with $G \le 0$ and $G' \le 0$, it is negative throughout $I$.

# %%
phi, B = zero_of(g1, x1), -g1.diff(x1)
shape = [1 - x2 - phi, 1 + phi.diff(x2), -phi.diff(x2, 2)]
r = sympy.Symbol("r", positive=True)
inside, on_axis = {x2: 1 / (1 + t)}, {x2: 0, r1: r}
isoclines = steps(
    {
        "g = B (φ − x)": equal(g1, B * (phi - x1)),
        "B": positive(B),
        "φ(0) = K": equal(phi.subs(x2, 0), (r1 - m1) / (r1 + d1)),
        "1 − u − φ, 1 + φ′ and −φ″, for 0 < u ≤ 1": positive(
            [f.xreplace(inside) for f in shape]
        ),
        "the same at u = 0, if r > 0": positive([f.xreplace(on_axis) for f in shape]),
        "on L1, ∂g1/∂x2 = B φ′": equal(g1.diff(x2).subs(x1, phi), B * phi.diff(x2)),
    }
)
isoclines

# %% [markdown]
# ### Where orbits end: Lemmas B and C
#
# Having no cycle is not enough: an orbit could still wind towards a loop of equilibria and
# connections between them. The Dulac function rules that out too.
#
# > **Lemma B.** Every positive orbit converges to an equilibrium.
#
# *Proof.* Suppose that its [$\omega$-limit set](../../book/guide/glossary.md#limit-set), the points
# that it approaches again and again, holds a positive point $q$ that is no equilibrium. As in the
# proof of the [Poincaré–Bendixson theorem](../../book/guide/glossary.md#poincarébendixson-theorem),
# the orbit then crosses a short transversal at $q$ again and again, at points that tend to $q$. The
# arc between two successive crossings, closed by the piece of transversal between them, is a Jordan
# curve. It cuts a fixed flow box round $q$ into two near halves, and encloses one of them. So the
# integral of the weighted divergence over its inside stays below a negative constant. By Green's
# theorem that integral is the flux through the piece of transversal, which tends to 0: a
# contradiction.
#
# The orbit is bounded, so the limit set is connected, and by Lemma A the equilibria are finitely
# many. So it is one positive equilibrium, or lies in the axes. But the flow on a limit set is
# [chain recurrent](../../book/guide/glossary.md#chain-recurrence) (each point returns to itself,
# given arbitrarily small jumps), and on the axes, where each density moves monotonically, only the
# equilibria are. ∎
#
# It remains to tell which equilibria on the axes can be such limits. No positive orbit tends to a
# point at which an absent species has $g_i > 0$. That excludes $O$ if either species is
# [facultative](../../book/guide/glossary.md#facultative-and-obligate), able to live alone:
# $m_i < r_i$. If species 1 is, there is also $P_1 = (K_1, 0)$, where $L_1$ starts.
#
# > **Lemma C.** Let $m_1 < r_1$. If $G(y) < 0$ for small $y > 0$, then $P_1$ is asymptotically
# > stable. If $G(y) > 0$ for small $y > 0$, no positive orbit tends to it.
#
# *Proof.* The eigenvalues are $m_1 - r_1 < 0$, along the axis, and $g_2(P_1)$, which has the sign
# of $G(0)$. That settles it unless $G(0) = 0$. Then there is a
# [centre manifold](../../book/guide/glossary.md#centre-manifold), an invariant curve
# $x_1 = \psi(x_2)$ along the zero eigenvector, on which $x_1 g_1 = \psi' \dot x_2$. So it differs
# from $L_1$ by $O(\dot x_2)$, and on it $\dot x_2 = x_2 B_2 G(x_2)\,(1 + O(x_2))$. By the centre
# manifold theorem, this one equation decides stability, and every orbit that stays near $P_1$ off
# the axis follows one of its solutions. ∎
#
# ### The theorem itself
#
# Let $m_i = r_i > 0$. Then $K_i = 0$, the only equilibrium on the axes is $O$, and
# $\varphi_i'(0) = k_i$. By concavity, $\varphi_i(u) < k_i u$ for $u > 0$.
#
# **If $k_1, k_2 > 0$ and $k_1 k_2 > 1$,** then $G(0) = 0$, $G'(0) > 0$ and $G(y_1) = -y_1 < 0$. By
# Lemma A there is one positive equilibrium, and it is asymptotically stable. Choose $\kappa$ with
# $1/k_2 < \kappa < k_1$. Near $O$, species 1 grows where $x_1 \le \kappa x_2$, and species 2 grows
# where $x_1 \ge \kappa x_2$. So $\min(x_1, \kappa x_2)$ rises there, and no positive orbit tends to
# $O$. By Lemma B, all tend to $P^+$.
#
# **Otherwise,** the border included, some $\kappa > 0$ has $k_1 \le \kappa$ and $k_2 \le 1/\kappa$.
# Now species 1 declines where $x_1 \ge \kappa x_2$, and species 2 where $x_1 \le \kappa x_2$. So
# $\max(x_1, \kappa x_2)$ is a strict
# [Lyapunov function](../../book/guide/glossary.md#lyapunov-function), one that falls along orbits,
# and $O$ is globally asymptotically stable. ∎

# %%
brink_phi, k = phi.xreplace({m1: r, r1: r}), (e1 - r) / (r + d1)
tangent = steps(
    {
        "φ(0) = 0 and φ′(0) = k": equal(
            [brink_phi.subs(x2, 0), brink_phi.diff(x2).subs(x2, 0)], [0, k]
        ),
        "k u − φ(u), for u > 0": positive(k * x2 - brink_phi),
    }
)
tangent

# %% [markdown]
# ## A search for counterexamples
#
# Beside each proof stands a small search, as a check on it and on the code. It runs random models
# that meet the hypotheses, and looks for an orbit that breaks the conclusion. The searches on these
# pages draw $c_i$ and $d_i$ between 0.01 and 10, let one species live up to eight times as fast as
# the other, and start each density between 0.001 and 1.
#
# Here $e_i$ runs from 0.3 to 30, and one search sets $k_1 k_2 = 1$. That one starts above 0.2:
# extinction counts only after a millionfold fall, and from lower starts so slow a decline is lost
# in rounding. Lemma 2.2 is tried on all three pairings of obligate and facultative species.

# %% tags=["hide-input"]
marginal = gases("marginal", "marginal")
kinds = "obligate", "facultative"
pairings = [gases(kinds[i], kinds[j]) for i, j in ((0, 0), (1, 0), (1, 1))]


def unit_gain(model):
    k1 = supported(model)[0]
    return 1 + (1 + model.d2) / k1 if k1 > 0 else 0


def comes_to_rest(model, start, fate):
    return fate.kind == "equilibrium" and fate.x.sum() <= 1


def by_lyapunov(found):
    return proof(tangent, by="a Lyapunov function", search=found, uses=["lemma2_2"])


page.check(
    "lattice_gas",
    lemma2_2=proof(
        bounded,
        isoclines,
        by="Dulac's criterion, with Lemmas A and B",
        search=search(
            lambda rng: (pairings[rng.integers(3)](rng), 3 * random_start(rng)),
            comes_to_rest,
            cases=200,
        ),
    ),
    thm3_1_above=proof(
        tangent,
        by="Lemmas A and B",
        search=all_end_at("P+", marginal, takes_hold, cases=200),
        uses=["lemma2_2"],
    ),
    thm3_1_border=by_lyapunov(
        all_end_at("O", with_help(marginal, 2, unit_gain), lowest=0.2, cases=100)
    ),
    thm3_1_below=by_lyapunov(
        all_end_at("O", marginal, lambda model: not takes_hold(model), cases=200)
    ),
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
