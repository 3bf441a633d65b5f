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
# # Theorem 5.1: when both can live alone
#
# **If neither species needs the other, when do they coexist, and when is that good for both?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import plots
from mutlib.claims import formula, observed, proof, search, survey, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import COLOURS, NEVER, planes, window
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    random_start,
    with_help,
)

verdicts(
    "lattice_gas",
    "theorem_5_1",
    "The theorem is true: they coexist just when each can invade the other. Both may still "
    "be worse off than alone.",
)

# %% [markdown]
# ## The model
#
# Two species compete for the sites of a [lattice](index.ipynb), while each raises the other's birth
# rate. That is its *help*, or in the paper its "mutualistic effect". Both are
# [facultative](../../book/guide/glossary.md#facultative-and-obligate) here: with $m_i < 1$, each
# can live alone. The paper's system (2.6) has rates in units of $r_i$, so read $r_i = 1$ in the
# statement and the examples.

# %%
import sympy

import mutlib
from mutlib import page
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of

# %% tags=["parameters"]
# The theorem needs m1 < 1 and m2 < 1.
rivals = LatticeGas(m1=0.2, m2=0.9, e1=4, e2=4, c1=0, c2=0, d1=1, d2=1)

less_help = rivals.replace(e2=1.25)  # the second phase plane
little_help = rivals.replace(e2=0.5)  # a button of the explorer
swapped = rivals.replace(m1=rivals.m2, m2=rivals.m1, e1=0.5)  # in both
START = 0.1, 0.1

# %% tags=["hide-input"]
mutlib.describe(
    rivals,
    {
        "K_i": ("the carrying capacity of species $i$", formulas.capacity("i")),
        "O, P_i, P^+": "the equilibria with no species, with species $i$ alone, and with both",
        "L_i": "the isocline of species $i$",
        "e_i^{(3)}": (
            "eq. (4.1), the help that species $i$ needs to invade its partner $j$",
            formulas.invasion("i", "j"),
        ),
    },
)

# %% [markdown]
# ## The statement
#
# A species [invades](../../book/guide/glossary.md#invasion-rate) if it grows from rarity while its
# partner is at its [carrying capacity](../../book/guide/glossary.md#carrying-capacity), the density
# at which the partner rests alone.
#
# > **Theorem 5.1.** Let $m_1 < 1$ and $m_2 < 1$, and start with both species present.
# >
# > **(i)** If $e_1 > e_1^{(3)}$ and $e_2 > e_2^{(3)}$, there is one positive equilibrium, $P^+$,
# > and it is globally asymptotically stable.
# >
# > **(ii)** If $e_1 \le e_1^{(3)}$, then $P_2$ is globally asymptotically stable. If
# > $e_2 \le e_2^{(3)}$, then $P_1$ is.
#
# A [globally asymptotically stable](../../book/guide/glossary.md#global-stability) state is stable,
# and attracts every start with both species. So the start never matters: *mutual invasibility*
# gives coexistence, and its failure gives
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion). The reason is that a
# facultative species that cannot invade is short of room, and more partners would not serve it
# better.
#
# ## Three outcomes
#
# Each curve is an [isocline](../../book/guide/glossary.md#nullcline), on which one species is at
# rest. In our example species 1 is the hardier, with $m_1 = 0.2$ against $m_2 = 0.9$, and
# $c_i = 0$, $d_i = 1$. Then $K_1 = 0.4$ and $e_2^{(3)} = 1.25$. The second panel is exactly on that
# threshold. The third swaps the death rates, to show the other half of (ii).


# %% tags=["hide-input"]
def winner(model):
    if model.e1 <= model.invasion_threshold(1):
        return "P2"
    return "P1" if model.e2 <= model.invasion_threshold(2) else "P+"


def is_covered(model):
    return model.m1 < model.r1 and model.m2 < model.r2


def clause(model):
    if not is_covered(model):
        return "no clause applies"
    for i, help_ in (1, model.e1), (2, model.e2):
        if np.isclose(help_, model.invasion_threshold(i), rtol=1e-12, atol=0):
            return f"(ii) species {3 - i} just wins"
    end = winner(model)
    return "(i) both persist" if end == "P+" else f"(ii) species {end[1]} wins"


def outcomes():
    cases = page.by_name(
        (clause(model), model) for model in (rivals, less_help, swapped)
    )
    return planes(cases, top=0.65)


page.show(
    outcomes,
    alt="Three phase planes: the species coexist, the first wins with the isoclines "
    "meeting on its axis, and the second wins.",
)

# %% [markdown]
# Click anywhere in the explorer's plane: every orbit ends at the same point. Lower $e_2$ past its
# threshold and species 2 is lost. Lowering $e_1$ never removes the hardier species 1, which can
# invade with no help at all.


# %% tags=["hide-input"]
def thresholds(model):
    needed = {
        f"e{i}": model.invasion_threshold(i) for i in (1, 2) if model.alone(3 - i)
    }
    return {name: {"invasion": e} for name, e in needed.items() if e > 0}


def ending(model):
    return f"ends at {winner(model)}" if is_covered(model) else "no clause applies"


examples = rivals, little_help, swapped
page.explore(
    rivals,
    sliders={"e2": (0, 10), "e1": (0, 10)},
    marks=thresholds,
    presets=page.by_name((ending(model), model) for model in examples),
    start=START,
    bounds=window(0.65, examples),
    t_end=40,
    colours=COLOURS,
    alt="The phase plane and time series of two species that can each live alone.",
)

# %% [markdown]
# ## Coexisting is not the same as gaining
#
# A species *gains* if it is more abundant at $P^+$ than alone. Every state $(x_1, x_2)$ is
# the equilibrium of at most one pair $(e_1, e_2)$, given by `help_needed`. So the lines $x_1 = K_1$
# and $x_2 = K_2$ can be carried over to the plane of help, with no equation to solve.


# %% tags=["hide-input"]
def who_gains(m2=rivals.m2):
    model = rivals.replace(m2=m2)
    K1, K2 = model.alone(1), model.alone(2)
    page.needs(is_covered(model), "a pair in which each species can live alone")
    page.needs(max(K1, K2) < 1, "an empty site beside each species alone")
    fig, ax = plots.panels("", xlabel="help to species 1, $e_1$")
    share = np.linspace(1e-6, 0.999, 400)
    first_even = [np.full_like(share, K1), share * (1 - K1)]
    second_even = [share * (1 - K2), np.full_like(share, K2)]
    patches = []
    for i, states in (1, first_even), (2, second_even):
        e1, e2 = (model.help_needed(k, states) for k in (1, 2))
        ax.plot(e1, e2, color=COLOURS[i - 1])
        far = (1e6, e2[0]) if i == 1 else (-1e6, 1e6)
        look = {"fc": plots.tint(COLOURS[i - 1]), "label": f"only species {i} gains"}
        patches += ax.fill([*e1, far[0]], [*e2, far[1]], **look)
    (both,) = ax.fill(*patches[0].xy.T, fc=plots.tint(plots.SKY), label="both gain")
    both.set_clip_path(patches[1])
    ax.fill([], [], fc="white", ec=plots.GREY, label="both lose")
    corners = [model.invasion_threshold(i) for i in (1, 2)]
    for i, lost, shade in zip((1, 2), corners, (ax.axvspan, ax.axhspan), strict=True):
        if lost > 0:
            shade(0, lost, color=plots.tint(NEVER, 0.45), label=f"species {i} dies out")
    if K1 + K2 < 1:  # mutual gain then begins where both just break even
        corners += [model.help_needed(i, (K1, K2)) for i in (1, 2)]
    top = max(4, 1.5 * max(corners))
    ax.set(xlim=(0, top), ylim=(0, top), ylabel="help to species 2, $e_2$")
    return plots.legend(fig, columns=3)


page.show(
    who_gains,
    alt="The plane of the two strengths of help. The regions in which each species "
    "gains overlap at the upper right, and leave a patch in which both lose.",
    controls={"m2": (0.7, 0.98)},
)

# %% [markdown]
# At the upper right, both gain. In the white patch they coexist and both lose, like ordinary
# competitors. So the same two species can be mutualists, exploiter and victim, or rivals, although
# each always raises the other's birth rate. The paper remarks that a region of mutual gain exists
# whenever there is room for it, $K_1 + K_2 < 1$. We prove that below.
#
# ## The proof
#
# Our proof stays in the first quadrant, and holds for all $c_i, d_i \ge 0$. It rests on
# [Lemmas A, B and C](theorem_3_1.ipynb): the first counts the positive equilibria, the second sends
# every positive orbit to some equilibrium, and the third tests $P_1$. With $L_i$ written as a
# concave graph $x_i = \varphi_i(x_j)$, the positive equilibria are the zeros of
# $G(y) = \varphi_2(\varphi_1(y)) - y$. In the table, $g_i = \dot x_i/x_i$.
#
# Both $K_i$ lie in $(0, 1)$, and no positive orbit tends to $O$. The curve $L_1$ starts at $P_1$,
# where $G(0) = \varphi_2(K_1)$ has the sign of $e_2 - e_2^{(3)}$. It ends at $(0, y_1)$, with
# $G(y_1) = K_2 - y_1$. This is negative just when $\varphi_1(K_2) > 0$, that is, when
# $e_1 > e_1^{(3)}$.
#
# **(i)** $G$ starts positive and ends negative, so there is one positive equilibrium, and it is
# asymptotically stable. The absent species grows at $P_1$ and at $P_2$, so by Lemma B every
# positive orbit tends to $P^+$.
#
# **(ii)** Let $e_2 \le e_2^{(3)}$; the other half is its mirror image. Then
# $\varphi_2(K_1) \le 0 < \varphi_2(0)$, and by concavity $\varphi_2'(K_1) < 0$. By Lemma A, $G$
# falls all the way from $G(0) \le 0$. So there is no positive equilibrium, and $P_1$ is
# asymptotically stable by Lemma C. Also $G(y_1) < 0$, so species 1 grows at $P_2$. By Lemma B every
# positive orbit tends to $P_1$. ∎
#
# **Mutual gain.** Let $K_1 + K_2 < 1$, and take any state with both $x_i > K_i$ and
# $x_1 + x_2 < 1$. The help $e_i$ that puts species $i$ at rest there is positive. With that help
# the state is a positive equilibrium, so (ii) cannot apply, and it is the $P^+$ of (i). The help
# depends continuously on the state, and as the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) at $P^+$ has a positive
# determinant, so does the state on the help. So these pairs $(e_1, e_2)$ fill an open region, in
# which both species gain. ∎

# %%
equations = general()
x1, x2, r1, m1, e1, c1, d1 = equations.symbols("x1 x2 r1 m1 e1 c1 d1")
r2, m2, e2, c2, d2 = equations.symbols("r2 m2 e2 c2 d2")
g1, g2 = equations.growth
a, u, v, z = sympy.symbols("a u v z", positive=True)
K = u / (u + z)  # the partner's density alone: anything between 0 and 1
rare = g2.xreplace({x1: K, x2: 0})
invades = (c2 + 1 / K) * (m2 / (1 - K) - r2)
phi2 = zero_of(g2, x2)
# K1, the gain of species 1, x2 and the empty sites share the lattice.
total = a + u + v + z
better = {x1: (a + u) / total, x2: v / total}
with_capacity = {r1: zero_of(g1.xreplace({x1: a / total, x2: 0}), r1)}
rivalry = steps(
    {
        "φ2(0), if m2 < r2": positive(phi2.xreplace({x1: 0, r2: m2 + a})),
        "g2(P1) = 0 at e2⁽³⁾": equal(rare.subs(e2, invades)),
        "g2(P1) rises with e2": positive(rare.diff(e2)),
        "φ2″ at K1": negative(phi2.diff(x1, 2).subs(x1, K)),
        "the help for rest at x1 > K1": positive(
            zero_of(g1, e1).xreplace(better | with_capacity)
        ),
    }
)
rivalry

# %% [markdown]
# ## The paper's route: Lemma 2.1
#
# The paper's eq. (2.8) writes $L_1$ as
# $(\alpha_1 - x_1 - \beta_1 x_2)(1 + d_1 + s_1 x_2) = \gamma_1$, with $s_1 = e_1 + c_1 + c_1 d_1$
# and three more constants, $\alpha_1$, $\beta_1$ and $\gamma_1$. The paper calls this conic a
# parabola. A parabola has discriminant zero, and here it is

# %%
conic = sympy.cancel(equations.growth[0].subs(r1, 1) * (1 + c1 * x2))
discriminant = sympy.factor(-sympy.hessian(conic, (x1, x2)).det())
s1 = e1 + c1 + c1 * d1
gamma = e1 * m1 / s1 + e1 * d1 * (1 + d1 + s1) / s1**2
conics = steps({"γ and the discriminant": positive([gamma, discriminant])})
discriminant

# %% [markdown]
# That is positive, so the curve is a hyperbola. Only the name is wrong: the proofs use its two
# asymptotes, which a parabola would lack.
#
# **Lemma 2.1** says that the isoclines meet at most four times in the plane, and that at most two
# of these points are positive equilibria, with $x_1^- < x_1^+$. As $\gamma_i > 0$, neither
# hyperbola is a pair of lines. They differ, since only $L_1$ has a horizontal asymptote, so
# [Bézout's theorem](../../book/guide/glossary.md#bézouts-theorem), by which two conics with no
# common part meet at most four times, gives the four. The two is [Lemma A](theorem_3_1.ipynb),
# which also shows that of two equilibria the saddle has the smaller $x_2$. By symmetry it has the
# smaller $x_1$ as well. ∎
#
# The paper argues by counting: it finds crossings in the other three quadrants, until one is left
# for the theorem. That count needs care. With $c_1 = c_2 = 0$ the slanted asymptotes are parallel,
# a case that the paper's lemma treats apart, and at least one crossing is lost to infinity. Here
# are the crossings of our example,
# with none in the second or the fourth quadrant:


# %%
def crossings(model):
    return mutlib.Table(["x1", "x2"], mutlib.nullcline_crossings(model).tolist())


page.attempt(crossings, rivals)

# %% [markdown]
# ## A search for counterexamples
#
# To check Lemma 2.1 we count equilibria, as roots of the quartic that the two conics give, in all
# three pairings of obligate and facultative species. For the theorem we draw $m_i$ from 0.02 to
# 0.99. One search in (ii) puts the help that the loser gets
# below its threshold, and the other exactly on it.

# %% tags=["hide-input"]
pairs = gases("facultative", "facultative", e1=(0.03, 30), e2=(0.03, 30))
kinds = "obligate", "facultative"
pairings = [gases(kinds[i], kinds[j]) for i, j in ((0, 0), (1, 0), (1, 1))]


def at_most_two(model):
    x1 = model.positive_crossings()[:, 0]
    return len(x1) < 2 or (len(x1) == 2 and x1[0] < x1[1])


def aimed_at_gain(rng):
    """A pair with room to spare, and the help that makes a better state its rest."""
    while (room := 1 - (model := pairs(rng)).alone(1) - model.alone(2)) <= 0:
        pass
    x = [model.alone(1), model.alone(2)] + room * rng.dirichlet([2, 2, 2])[:2]
    e1, e2 = (float(model.help_needed(i, x)) for i in (1, 2))
    return model.replace(e1=e1, e2=e2), random_start(rng)


def both_gain(model, start, fate):
    return fate.x[0] > model.alone(1) and fate.x[1] > model.alone(2)


def excluded(span):
    """Each species in turn loses, with its help at a multiple of its threshold."""
    first, second = (
        all_end_at(
            f"P{3 - i}",
            with_help(pairs, i, lambda model, i=i: model.invasion_threshold(i), span),
            cases=100,
        )
        for i in (1, 2)
    )
    return first + second


def proved(by, found, *cited):
    return proof(rivalry, conics, by=by, search=found, uses=["lemma2_2", *cited])


counted = survey(
    lambda rng: pairings[rng.integers(3)](rng),
    at_most_two,
    could_fail=lambda model: len(model.positive_crossings()) > 1,
    cases=300,
)
lemmas = "Lemmas A, B and C"
alpha = (e1 * d1 + (e1 + c1 - m1 * c1) * s1) / s1**2
printed = (alpha - x1 - (e1 + c1) / s1 * x2) * (1 + d1 + s1 * x2) - gamma
page.check(
    "lattice_gas",
    eq2_8=formula(printed, conic),
    section2_parabolas=observed(
        discriminant == 0, "discriminant s1² > 0", because=positive(discriminant)
    ),
    lemma2_1=proved("Bézout's theorem and Lemma A", counted),
    thm5_1_i=proved(
        lemmas, all_end_at("P+", pairs, lambda model: winner(model) == "P+", cases=200)
    ),
    thm5_1_ii=proved(lemmas, excluded((0.03, 1))),
    thm5_1_ii_border=proved(lemmas, excluded((1, 1))),
    section5_gain=proved(
        "solving for the help",
        search(aimed_at_gain, both_gain, cases=200),
        "thm5_1_i",
        "thm5_1_ii",
        "thm5_1_ii_border",
    ),
)

# %% [markdown]
# ## Exercise
#
# If $e_1 \le e_1^{(3)}$ and $e_2 \le e_2^{(3)}$ held together, clause (ii) would send every orbit to
# two different places. Show that they cannot.
#
# <details><summary>Solution</summary>
#
# Help is never negative, so both thresholds would have to be at least 0. Now $e_1^{(3)} \ge 0$
# means $m_1 \ge 1 - K_2$, that is, $1 - m_1 \le K_2$. With $d_2 > 0$ we have $K_2 < 1 - m_2$, so
# $m_1 > m_2$. The other threshold gives $m_2 > m_1$ in the same way. The species with the lower
# death rate can always invade, with no help at all. The argument fails only for
# $d_1 = d_2 = e_1 = e_2 = 0$ and $m_1 = m_2$, when the two are in effect one species.
#
# </details>
