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
# # Theorem 2.5: falling slopes, one equilibrium at most
#
# **If each extra partner helps less than the last, can a community have two stable states?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import proof, verdicts
from mutlib.papers.facultative import trials

verdicts(
    "facultative",
    "theorem_2_5",
    "It can, but not if every slope of the per-capita rates is non-increasing and all"
    " species grow when rare.",
)

# %% [markdown]
# ## The model
#
# The [paper](index.ipynb) takes this result from Smith (1986). It concerns any
# [Kolmogorov system](../../book/guide/glossary.md#kolmogorov-system) $\dot x_i = x_i\,g_i(x)$, eq.
# (7), whose per-capita growth rates $G = (g_1, \dots, g_n)$ are such that
#
# - **(H1)** no species harms another: $\partial g_i/\partial x_k \ge 0$ for $k \ne i$;
# - **(H2)** every species grows when all are rare: $g_i(0) > 0$;
# - **(H3)** no entry of the matrix of slopes $DG$ rises when densities rise.
#
# Our main example is a pair whose benefit saturates. It has $q = 1/2$, $c = 5$ and $b = 1$, and
# meets (H2) only if $r > 0$.

# %%
import sympy

from mutlib.claims import negative, positive, steps
from mutlib.papers.competition import Competition
from mutlib.papers.facultative.cooperative import LinearHelp, PooledHelp


# %% tags=["parameters"]
def pair(r, q=0.5, c=5, b=1):
    """The main example: two equal partners."""
    return PooledHelp(r=[r, r], q=[q, q], c=[c, c], b=[[0, b], [b, 0]])


obligate, facultative = pair(-1), pair(0.5)  # the explorer opens on the first
START = 0.1, 0.3  # of its orbit

# The first picture: three Lotka–Volterra mutualists, with one strength for all links.
TRIO = {"r": [1, 0.5, 0.2], "q": [1, 1, 1]}
LINK, TRIO_START = 0.35, (0.02, 30, 1)

# The second picture has these two pairs beside the obligate one.
strong = LinearHelp(r=[1, 1], q=[1, 1], b=[[0, 1.2], [1.2, 0]])
rivals = Competition(alpha=0.5, beta=0.5, gamma=1)

# %% tags=["hide-input"]
mutlib.describe(facultative, {"x^*": "an equilibrium with all species present"})

# %% [markdown]
# ## The statement
#
# > **Theorem 2.5.** If such a system has an equilibrium with all species present, it has only one,
# > and that one is [globally asymptotically stable](../../book/guide/glossary.md#global-stability):
# > it is stable, and attracts every positive start.
#
# ## Orbits close in on the equilibrium
#
# The proof will confine each orbit between two points of the ray through $x^*$. That gives a
# [Lyapunov function](../../book/guide/glossary.md#lyapunov-function), a quantity that never rises:
# the logarithm of the largest factor by which any species differs from its equilibrium,
# $V = \max_i \lvert\ln(x_i/x_i^*)\rvert$. Here it is for three Lotka–Volterra mutualists,
# $g_i = r_i - q_i x_i + \sum_k b_{ik} x_k$. Every link has the strength $b = 0.35$. The slopes are
# constant, so the trio meets (H3) on its very border.


# %% tags=["hide-input"]
def linear_rest(model):
    return np.linalg.solve(np.diag(model.q) - model.b, model.r)


def linear_coexists(model):
    """Whether there is one equilibrium, with all species present."""
    is_regular = np.linalg.matrix_rank(np.diag(model.q) - model.b) == model.n
    return is_regular and (linear_rest(model) > 0).all()


def squeeze(b):
    trio = LinearHelp(**TRIO, b=b * (1 - np.eye(3)))
    page.needs(linear_coexists(trio), "an equilibrium with all three species")
    page.needs(min(TRIO_START) > 0, "a start with all three species")
    orbit = mutlib.simulate(trio, TRIO_START, 6, np.linspace(0, 6, 400))
    gaps = np.log(orbit.x / linear_rest(trio))
    V = np.abs(gaps).max(axis=1)
    fig, ax = plots.panels(height=3.0, xlabel="time", ylabel=r"$\ln(x_i/x_i^*)$")
    ax.margins(x=0)
    ax.fill_between(orbit.t, -V, V, color=plots.tint(plots.GREY), label=r"$\pm V$")
    for i, name in enumerate(trio.species):
        colour = plots.species_colour(name, i)
        ax.plot(orbit.t, gaps[:, i], color=colour, label=plots.label(name))
    return plots.legend(fig)


page.show(
    squeeze,
    alt="Three log-densities, relative to equilibrium, inside a narrowing band.",
    values={"b": LINK},
    controls={"b": (0, 0.48)},
)

# %% [markdown]
# A single species may move away from its equilibrium for a while, but the band $\pm V$ never
# widens.
#
# ## Take one hypothesis away
#
# Each of the next three pairs lacks exactly one thing. The first has no coexistence equilibrium.
# The second competes. The third is our main example with $r = -1$, and so is
# [obligate](../../book/guide/glossary.md#facultative-and-obligate): neither species can live alone.


# %% tags=["hide-input"]
def meets_h2(model):
    return (model.r > 0).all()


def without():
    titles = [
        "an equilibrium" if linear_coexists(strong) else "no equilibrium",
        "competing: no (H1)",
        "facultative: (H2)" if meets_h2(obligate) else "obligate: no (H2)",
    ]
    fig, axes = plots.panels(titles, height=2.7)
    cases = [(strong, 6), (rivals, 2.4), (obligate, 3.6)]
    for ax, (model, least) in zip(axes, cases, strict=True):
        top = trials.holding(least, *(rest.x for rest in mutlib.equilibria(model)))
        plots.phase_plane(ax, mutlib.portrait(model, [(0, top), (0, top)]), names=NAMES)
        ax.set(xlabel="$x_1$", ylabel="$x_2$")
        for start in (0.03, 0.09), (0.25, 0.9), (0.9, 0.3):
            plots.orbit_path(ax, trials.while_finite(model, top * np.array(start), 40))
    return plots.legend(fig)


NAMES = ["$x_1$ nullcline", "$x_2$ nullcline"]
page.show(
    without,
    alt="Three phase planes: nullclines that never cross; competitors parted by a "
    "saddle; and obligate partners with a threshold below which both die.",
)

# %% [markdown]
# In **(a)** all three hypotheses hold, and the densities reach infinity in finite time: the theorem
# does not supply the equilibrium. In **(b)** there is just one equilibrium with both species, but
# it is a [saddle](../../book/guide/glossary.md#saddle), which repels along one direction. In
# **(c)** the rates start negative, so a concave curve can cross zero twice; the first crossing is a
# threshold. What happens without (H3) is shown under [Theorem 2.6](theorem_2_6.ipynb).
#
# Left as it is, the explorer's pair starts under its threshold, and dies out. Now restore (H2). As
# $r$ rises to 0 the saddle slides into the origin, and beyond that even the sparsest start reaches
# the one equilibrium.

# %% tags=["hide-input"]
reach = trials.holding(
    3.6, START, *map(trials.rests_on_diagonal, (obligate, facultative))
)
page.explore(
    obligate,
    sliders={"r": (-2.5, 1), "c": (2, 7)},
    link={"r": ["r1", "r2"], "c": ["c1", "c2"]},
    marks={"r": {"(H2) holds above": 0}},
    presets=page.by_name(
        ("with (H2)" if meets_h2(model) else "without (H2)", model)
        for model in (obligate, facultative)
    ),
    meanings={"r": "the growth rate when rare", "c": "the largest benefit"},
    start=START,
    bounds=[(0, reach), (0, reach)],
    t_end=12,
    alt="The phase plane of a pair with saturating help, beside its time series.",
)

# %% [markdown]
# ## The proof
#
# We write $x \gg 0$, and call $x$ *positive*, if all species are present.
#
# **Lemma F (signs along a ray).** Let a system $\dot x_i = x_i g_i(x)$ meet (H1), and let
# $x^* \gg 0$ be an equilibrium. Suppose that each $g_i(\lambda x^*)$ is positive for
# $0 < \lambda < 1$ and negative for $\lambda > 1$. Then $x^*$ is stable and attracts every positive
# start, so there is no other positive equilibrium.
#
# *Proof.* The system is [cooperative](../../book/guide/glossary.md#cooperative-system), so by
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem) it keeps the order of its orbits,
# and Lemmas A and B of [Theorem 1.1](theorem_1_1.ipynb) apply. For $0 < \lambda < 1$, no orbit
# leaves the box from $\lambda x^*$ to $x^*/\lambda$, by Lemma A. The small boxes give stability.
# Any positive start lies in a large box, and Lemma B carries its orbit from there into each smaller
# one. ∎
#
# **Proof of the theorem.** Put $\varphi(\lambda) = g_i(\lambda x^*)$. Its slope is
# $\sum_k x_k^*\,\partial g_i/\partial x_k$, taken at $\lambda x^*$, and by (H3) this never rises.
# So $\varphi$ is concave. Also $\varphi(0) > 0$ by (H2), and $\varphi(1) = 0$. A concave function
# lies on or above its chord between the ends of the chord, and on or below it beyond. Here the
# chord is $(1 - \lambda)\,\varphi(0)$, so $\varphi$ has the signs that Lemma F asks for. ∎
#
# (H3) says that all second derivatives of each $g_i$, mixed ones too, are at most zero. The proof
# has no algebra of its own, but we can check that the third pair is an instance once $r > 0$,
# whatever its other parameters:

# %%
general = PooledHelp(r=[1, 1], q=[1, 1], c=[1, 1], b=[[0, 1], [1, 0]])
equations = general.equations()  # in symbols, which keep only the signs of these values
x1, x2 = equations.x
g1, g2 = equations.growth
instance = steps(
    {
        "(H1)": positive([g1.diff(x2).factor(), g2.diff(x1).factor()]),
        "(H2)": positive(equations.growth.xreplace({x1: 0, x2: 0})),
        "(H3)": negative([sympy.hessian(g, (x1, x2)) for g in (g1, g2)], strict=False),
    }
)
instance

# %% [markdown]
# ## A concave benefit is not enough
#
# (H3) concerns self-limitation too. In the pair
#
# $$
# g_i = 1 - \frac{3x_i}{0.1 + x_i} - \frac{x_i}{100} + \frac{4x_k}{5 + x_k},
# $$
#
# the benefit is concave and each species lives alone, but self-limitation eases off. On the
# diagonal $x_1 = x_2$ the rate changes sign three times, so there are at least three coexistence
# equilibria:


# %%
def on_diagonal(y):
    y = sympy.Rational(y)
    return 1 - 30 * y / (1 + 10 * y) - y / 100 + 4 * y / (5 + y)


steps(
    {
        "growth at 0 and at 20": positive([on_diagonal(0), on_diagonal(20)]),
        "decline at 1 and at 300": negative([on_diagonal(1), on_diagonal(300)]),
    }
)

# %% [markdown]
# ## Three families
#
# We draw trios that can live alone: with a linear benefit, with a *pooled* one, and from Wright's
# model. The pooled benefit is that of our main example, with the partners' contributions added up
# before they saturate. The last two families have an equilibrium by
# [Theorem 1.1](theorem_1_1.ipynb); of the first we keep the draws that have one. A low, an uneven
# and a high start must all reach the same limit.


# %% tags=["hide-input"]
def has_equilibrium(model):
    return not isinstance(model, LinearHelp) or linear_coexists(model)


families = [trials.random_linear, trials.random_pooled, trials.random_wright]
found = trials.across(families, trials.one_limit, where=has_equilibrium, cases=210)
by = "concavity along a ray, and comparison"
page.check("facultative", thm2_5=proof(instance, by=by, search=found))

# %% [markdown]
# ## Exercise
#
# Unlike [Theorem 2.3](theorem_2_3.ipynb), this one does not ask that each species affect every
# other ([irreducibility](../../book/guide/glossary.md#irreducible)). What does it say of the
# commensal pair $g_1 = 1 - x_1$, $g_2 = 1 - x_2 + b x_1$, when $b$ is very large?
#
# <details><summary>Solution</summary>
#
# The slopes are constant, both rates start at 1, and $(1,\ 1 + b)$ is an equilibrium. So it
# attracts every positive start, however large $b$ is. A benefit that is never returned makes no
# feedback.
#
# </details>
