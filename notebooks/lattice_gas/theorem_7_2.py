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
# # Theorem 7.2: the best partner is a middling one
#
# **A species breeds only with its partner's help. How common must that partner be?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, proof, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import (
    ALWAYS,
    COLOURS,
    NEVER,
    SOMETIMES,
    guest_marks,
    on_fold,
    on_threshold,
    planes,
    window,
)
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    past_fold,
    two_basins,
    with_help,
)

verdicts(
    "lattice_gas",
    "theorem_7_2",
    "Neither too scarce nor too common. The theorem is true, with our reading of the "
    "thresholds that it gives no formula for.",
)

# %% [markdown]
# ## The model
#
# This is system (7.1) of the paper's first appendix: the [lattice gas](index.ipynb) with $r_2 = 0$,
# and with the rates of species 1 in units of $r_1$, so read $r_1 = 1$. Each species raises the
# other's birth rate by its *help*, the paper's "mutualistic effect", and species 2 has no births
# without it. Species 1 is [facultative](../../book/guide/glossary.md#facultative-and-obligate):
# with $m_1 < 1$ it lives alone, at its
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity).

# %%
import sympy

from mutlib.claims import equal, negative, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of

# %% tags=["parameters"]
# The theorem needs m1 < 1 and r2 = 0. Species 1 alone holds K1 = (1 - m1)/(1 + d1).
scarce = LatticeGas(m1=0.75, m2=1, e1=10, e2=7, c1=0, c2=0, d1=0.25, d2=1, r2=0)
common = scarce.replace(m1=0)

HELPS = (0.5, 5.8), (10, 5.1), (2, 5.8)  # more (e1, e2), for the explorer's buttons
START = 0.4, 0.3

# %% tags=["hide-input"]
mutlib.describe(
    scarce,
    {
        "K_1": ("the carrying capacity of species 1", formulas.capacity(1)),
        "P_1, P^+": "the equilibria with species 1 alone, and with both species",
        "L_i": "the isocline of species $i$",
        r"\bar e_2^{(3)}": (
            "the invasion threshold of species 2",
            formulas.invasion(2, 1, r=0),
        ),
        r"\bar e_1^{(3)}": (
            "with $K_2 = -m_2/d_2$: the help at which $L_1$ passes through $(0, K_2)$",
            formulas.invasion(1, 2),
        ),
        r"\bar e_i^{(2)}, \bar e_2^{(4)}": "the help at which the isoclines touch, or first meet in the quadrant",
    },
)

# %% [markdown]
# ## The statement
#
# Above $\bar e_2^{(3)}$ a rare species 2 grows at $P_1$, or
# [invades](../../book/guide/glossary.md#invasion-rate). Each of its births needs a partner *and* an
# empty site, so this threshold is large both for small $K_1$ and for large.
#
# > **Theorem 7.2.** Let $m_1 < 1$ in system (7.1), and start with both species present.
# >
# > **(i)** If $e_2 > \bar e_2^{(3)}$, there is one positive equilibrium, $P^+$, and it is
# > globally asymptotically stable.
# >
# > **(ii)** If $e_2 < \bar e_2^{(3)}$ and $e_1 \le \bar e_1^{(3)}$, every orbit tends to $P_1$.
# >
# > **(iii)** Let $e_2 < \bar e_2^{(3)}$ and $e_1 > \bar e_1^{(3)}$. **(a)** If
# > $e_2 > \max\{\bar e_2^{(2)}, \bar e_2^{(4)}\}$, a separatrix parts the basins of $P_1$ and $P^+$;
# > at $e_2 = \bar e_2^{(2)} > \bar e_2^{(4)}$ it runs through a saddle-node. **(b)** Otherwise
# > $P_1$ is globally asymptotically stable.
# >
# > **(iv)** If $e_2 = \bar e_2^{(3)}$ and $e_1 > \bar e_1^{(2)}$, the conclusion of (i) holds. For
# > smaller $e_1$, every orbit tends to $P_1$.
#
# A [globally asymptotically stable](../../book/guide/glossary.md#global-stability) state is stable,
# and attracts every start with both species. In (iii a) the system is *bistable*: two states each
# have a [basin](../../book/guide/glossary.md#basin-of-attraction) of starts, with a
# [separatrix](../../book/guide/glossary.md#separatrix) as their border. That ends at a
# [saddle-node](../../book/guide/glossary.md#saddle-node-bifurcation), or *fold*, where the
# [isoclines](../../book/guide/glossary.md#nullcline) touch. These are the curves on which one
# species is at rest.
#
# The clauses are those of [Theorem 4.2](theorem_4_2.ipynb), which draws each one, and says how we
# read the thresholds that have no formula. That page varies the help. This one varies the partner,
# and shows that giving more can make up for a scarce partner, but never for a common one.
#
# ## Too few partners, or too little room
#
# We choose $m_2 = d_2 = 1$, $c_i = 0$ and $d_1 = 0.25$, and set $K_1$ through the death rate $m_1$.
# Species 2 gives much help, $e_1 = 10$.


# %% tags=["hide-input"]
def valley(e1=scarce.e1):
    page.needs(scarce.m2 > scarce.r2, "an obligate species 2")
    page.needs(scarce.r1, "a species 1 that can breed alone")
    fig, ax = plots.panels("", xlabel="the carrying capacity of species 1, $K_1$")
    deaths = scarce.r1 * np.linspace(0.9875, 0.0125, 160)
    family = [scarce.replace(m1=m1, e1=e1) for m1 in deaths]
    K1 = np.array([model.alone(1) for model in family])
    invasion = [model.invasion_threshold(2) for model in family]
    least = [model.least_help(2) for model in family]
    top = 3.5 * min(invasion)
    for low, high, colour, name in (
        (invasion, 15 * top, ALWAYS, "species 2 invades"),
        (least, invasion, SOMETIMES, "bistability"),
        (0, least, NEVER, "species 1 alone"),
    ):
        ax.fill_between(K1, low, high, color=plots.tint(colour, 0.45), label=name)
    ax.plot(K1, invasion, color=plots.INK, label=r"$\bar e_2^{(3)}$")
    ax.set(xlim=K1[[0, -1]], ylim=(0, top), ylabel="help to species 2, $e_2$")
    return plots.legend(fig)


page.show(
    valley,
    alt="The invasion threshold falls and rises again with the carrying capacity. A "
    "region of bistability lies under its falling part only.",
    controls={"e1": (2, 100, "log")},
)

# %% [markdown]
# Left of the minimum, species 2 is short of partners, and its help can raise more of them. Right of
# it, species 2 is short of room, and more partners would make matters worse. However large $e_1$
# is, the region of bistability never passes the minimum, as we prove below.
#
# A scarce partner, $K_1 = 0.2$, and a common one, $K_1 = 0.8$, share the invasion threshold 6.25.
# The last two panels have the same species 2, exactly on that threshold. It persists with the
# scarce partner, and is lost with the common one. The first panel shows how far $e_2$ can fall with
# the scarce one.


# %% tags=["hide-input"]
def e1_3(model):
    m2, d2 = model.m2, model.d2
    return (model.c1 - d2 / m2) * (model.m1 * d2 / (m2 + d2) - model.r1)


def is_covered(model):
    return model.m1 < model.r1 and model.m2 > model.r2 == 0


def clause(model):
    if not is_covered(model):
        return "no clause applies"
    excess = model.e2 / model.invasion_threshold(2) - 1
    if abs(excess) < 1e-12:
        generous = model.e1 > model.generosity_threshold()
        return "(iv) both persist" if generous else "(iv) species 1 alone"
    if excess > 0 or model.e1 <= e1_3(model):
        return "(i) species 2 invades" if excess > 0 else "(ii) species 1 alone"
    side = int(np.sign(round(model.e2 / model.least_help(2) - 1, 12)))
    return ["(iii b) species 1 alone", "(iii a) on the fold", "(iii a) bistability"][
        side + 1
    ]


def borders():
    found = on_fold(scarce), on_threshold(scarce), on_threshold(common)
    pairs = page.needs([p for p in found if p], "a fold or an invasion threshold")
    title = "{}\n$K_1 = {:.3g}$, $e_2 = {:.3g}$"
    cases = page.by_name((title.format(clause(p), p.alone(1), p.e2), p) for p in pairs)
    return planes(cases, top=0.9)


page.show(
    borders,
    alt="Three phase planes. L1 touches L2; starts at its left end and crosses it "
    "again; and starts at its right end and stays outside.",
)

# %% [markdown]
# At $e_2 = 7$, where the explorer opens, species 2 has raised its scarce partner from 0.2 to about
# 0.5. Lower $e_2$ past the invasion threshold, and it holds on down to the fold. Switch to the
# common partner and do the same. There is no fold, and species 2 is gone at 6.25.


# %% tags=["hide-input"]
def partner(model):
    """Is species 1 rarer than the partner that is the easiest to invade?"""
    if not is_covered(model):
        return "no clause applies"
    easiest = 1 / (1 + np.sqrt(1 + model.c2))
    return "scarce partner" if model.alone(1) < easiest else "common partner"


others = [scarce.replace(e1=e1, e2=e2) for e1, e2 in HELPS]
buttons = page.by_name(
    [(partner(model), model) for model in (scarce, common)]
    + [(clause(model), model) for model in others]
)
page.explore(
    scarce,
    sliders={"e2": (3, 10), "e1": (0.2, 20)},
    marks=lambda model: {"e2": guest_marks(model)},
    presets=buttons,
    start=START,
    bounds=window(0.9, buttons.values()),
    t_end=60,
    colours=COLOURS,
    alt="The phase plane and time series of two species, one unable to breed alone.",
)

# %% [markdown]
# ## The proof
#
# The [proof of Theorem 4.2](theorem_4_2.ipynb) assumes only $m_1 < r_1$ and $m_2 > r_2 \ge 0$, and
# never uses the appendix's formula for $L_2$, which has a slip. So it proves this theorem, once we
# know that its thresholds, at $r_1 = 1$ and $r_2 = 0$, are those printed here. They are, with
# $w = d_2/m_2$. Any other $r_1$ in (7.1) multiplies all the rates of species 1, and moves neither
# isocline. If $d_2 = 0$, then $\bar e_1^{(3)} \le 0$ and clause (ii) is empty. ∎
#
# In the table, $g_2 = \dot x_2/x_2$, the isocline $L_2$ is the graph $x_2 = \varphi_2(x_1)$, and
# $O$ is the empty lattice.

# %%
equations = general()
x1, x2, r1, r2, m1, m2 = equations.symbols("x1 x2 r1 r2 m1 m2")
e1, e2, c1, c2, d1, d2 = equations.symbols("e1 e2 c1 c2 d1 d2")
g1, g2 = equations.growth.xreplace({r1: 1, r2: 0})
K1, w = zero_of(g1.subs(x2, 0), x1), d2 / m2
printed_e1 = (c1 - d2 / m2) * (m1 * d2 / (m2 + d2) - 1)
printed_e2 = m2 * (1 + d1) * (1 + d1 + c2 * (1 - m1)) / ((1 - m1) * (d1 + m1))
twin = steps(
    {
        "species 2 is obligate: g2 at O": negative(g2.xreplace({x1: 0, x2: 0})),
        "φ2(0) = −1/w": equal(zero_of(g2.subs(x1, 0), x2), -1 / w),
        "ē1⁽³⁾ is e1⁽³⁾": equal(printed_e1, (w - c1) * (1 - m1 * w / (1 + w))),
        "ē2⁽³⁾ is e2⁽³⁾": equal(printed_e2, (c2 + 1 / K1) * m2 / (1 - K1)),
        "g2(P1) = 0 at ē2⁽³⁾": equal(g2.xreplace({x1: K1, x2: 0, e2: printed_e2})),
    }
)
twin

# %% [markdown]
# **No bistability with a common partner.** Let $\bar e_2^{(3)}$ be least at $K_1 = K^*$. Take
# $K_1 \ge K^*$ and $e_2 \le \bar e_2^{(3)}$. If $e_2$ is at most that least value, $L_2$ misses the
# quadrant. If not, then $\varphi_2(K^*) > 0 \ge \varphi_2(K_1)$, and as $\varphi_2$ is concave,
# $\varphi_2'(K_1) < 0$. By [Lemma A](theorem_3_1.ipynb), $L_1$ then stays above $L_2$. Either way
# there is no positive equilibrium, whatever $e_1$ is. So for such a partner we take
# $\bar e_1^{(2)}$ in (iv) to be infinite. ∎
#
# ## A slip that does no harm
#
# With two constants $\bar\alpha_1$ and $\bar\gamma_1$, the appendix writes $L_2$ as
# $(\bar\alpha_1 - x_1 - x_2)(d_2 + e_2 x_1) = \bar\gamma_1$. Multiply that out, and subtract it
# from the true equation, $(1 + c_2 x_1)\,g_2 = 0$. What remains should be zero:

# %%
alpha = (e2 + d2 - m2 * c2) / e2
printed = (alpha - x1 - x2) * (d2 + e2 * x1) - (m1 + d2 * alpha)
sympy.expand(sympy.cancel(g2 * (1 + c2 * x1) - printed))

# %% [markdown]
# It is not. The printed $\bar\gamma_1$ has $m_1$ for $m_2$, and a term in $c_2 d_2$ is lost. The
# true curve is still concave, and both thresholds of the theorem come from the axes, where that
# term vanishes.
#
# The table records this, beside a random search for each clause, with $m_2$ from 0.01 to 10.


# %% tags=["hide-input"]
def under(name):
    return lambda model: clause(model) == name


pairs = gases("facultative", "sterile", e1=(0.1, 100))
above, on, below = (
    with_help(pairs, 2, lambda model: model.invasion_threshold(2), span)
    for span in ((1, 10), (1, 1), (0.1, 1))
)
cited = [
    f"thm4_2_{name}"
    for name in ("i", "ii", "iii_a", "iii_merged", "iii_b", "iv_above", "iv_below")
]


def proved(found):
    return proof(twin, by="the proof of Theorem 4.2", search=found, uses=cited)


def ends(end, draw, name, cases=150):
    return all_end_at(end, draw, under(name), cases=cases)


def basins(name, merged=False):
    draw = past_fold(pairs, exactly=merged)
    return two_basins(draw, under(name), merged=merged, models=3, cases=200)


mean, edge = (with_help(below, 1, e1_3, span) for span in ((0.1, 1), (1, 1)))
page.check(
    "lattice_gas",
    section7_isocline=formula(
        printed, g2 * (1 + c2 * x1), truth="m2 for m1, and a term c2 d2 x1 x2"
    ),
    section7_invasion=formula(
        [printed_e1, printed_e2],
        [
            zero_of(g1.xreplace({x1: 0, x2: -m2 / d2}), e1),
            zero_of(g2.xreplace({x1: (1 - m1) / (1 + d1), x2: 0}), e2),
        ],
    ),
    thm7_2_i=proved(ends("P+", above, "(i) species 2 invades")),
    thm7_2_ii=proved(
        ends("P1", mean, "(ii) species 1 alone", 100)
        + ends("P1", edge, "(ii) species 1 alone", 100)
    ),
    thm7_2_iii_a=proved(basins("(iii a) bistability")),
    thm7_2_iii_merged=proved(basins("(iii a) on the fold", merged=True)),
    thm7_2_iii_b=proved(ends("P1", below, "(iii b) species 1 alone")),
    thm7_2_iv_above=proved(ends("P+", on, "(iv) both persist")),
    thm7_2_iv_below=proved(ends("P1", on, "(iv) species 1 alone")),
)

# %% [markdown]
# On the invasion threshold, species 2 can crash so deeply that we cannot wait for its return. Such
# cases count as undecided.
#
# ## Exercise
#
# For any $c_2$, which partner is the easiest to invade, and how much help does that take? Compare
# the answer with [Theorem 7.1](theorem_7_1.ipynb).
#
# <details><summary>Solution</summary>
#
# The derivative of $\bar e_2^{(3)}$ vanishes where $c_2 K_1^2 + 2K_1 - 1 = 0$, at
# $K_1 = 1/(1 + \sqrt{1 + c_2})$. The threshold there is $m_2(1 + \sqrt{1 + c_2})^2$. That is the
# least help with which species 2 can grow at some density of its partner: the repaired threshold of
# [Theorem 7.1](theorem_7_1.ipynb), found by another route.
#
# </details>
