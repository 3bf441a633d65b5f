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
# # Theorem 4.2: surviving by giving more
#
# **A species gets too little help to invade. Can it persist by building up its partner?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import proof, verdicts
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
    "theorem_4_2",
    "Sometimes, if it starts common enough. The theorem is true, with our reading of the "
    "thresholds that it gives no formula for.",
)

# %% [markdown]
# ## The model
#
# Both species need the empty sites of one [lattice](index.ipynb) to breed, and each raises the
# other's birth rate by its *help*, the paper's "mutualistic effect". Species 1 is
# [facultative](../../book/guide/glossary.md#facultative-and-obligate) and lives alone, as
# $m_1 < 1$. Species 2 is obligate and cannot, as $m_2 > 1$. Rates are in units of $r_i$, as in the
# paper's system (2.6), so read $r_i = 1$ until the proof.

# %%
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of

# %% tags=["parameters"]
M2 = 1.35  # the death rate of species 2; the theorem needs m1 < 1 < m2


def hosted(e1, e2, m2=M2):
    return LatticeGas(m1=0.8, m2=m2, e1=e1, e2=e2, c1=0, c2=0, d1=1, d2=1)


example = hosted(10, 4.4)  # the explorer opens on this one
cases = hosted(3, 7), hosted(1.5, 4.4), example, hosted(3, 4.4)
LITTLE = 2  # a smaller e1, to compare with the example on the invasion threshold
START = 0.3, 0.2

# %% tags=["hide-input"]
mutlib.describe(
    example,
    {
        "K_i": (
            "where $L_i$ meets its own axis; $K_1$ is a carrying capacity, and $K_2$ is negative",
            formulas.capacity("i"),
        ),
        "L_i": "the isocline of species $i$",
        "O, P_1": "the empty lattice, and species 1 alone at $(K_1, 0)$",
        "P^-, P^+": "the equilibria with both species",
        "e_i^{(3)}": (
            "eq. (4.1), where $j$ is the partner",
            formulas.invasion("i", "j"),
        ),
        "e_i^{(2)}, e_2^{(4)}": "the help at which the isoclines touch, or first meet in the quadrant",
    },
)

# %% [markdown]
# ## The statement
#
# A rare species 2 grows at $P_1$, or [invades](../../book/guide/glossary.md#invasion-rate), when
# $e_2 > e_2^{(3)}$. The other threshold, $e_1^{(3)}$, is only a device of the proof.
#
# > **Theorem 4.2.** Let $m_1 < 1 < m_2$, and start with both species present.
# >
# > **(i)** If $e_2 > e_2^{(3)}$, there is one positive equilibrium, $P^+$, and it is globally
# > asymptotically stable.
# >
# > **(ii)** If $e_2 < e_2^{(3)}$ and $e_1 \le e_1^{(3)}$, every orbit tends to $P_1$.
# >
# > **(iii)** Let $e_2 < e_2^{(3)}$ and $e_1 > e_1^{(3)}$. **(a)** If
# > $e_2 > \max\{e_2^{(2)}, e_2^{(4)}\}$, the separatrix of a saddle $P^-$ parts the basins of $P_1$
# > and $P^+$. If $e_2 = e_2^{(2)} > e_2^{(4)}$, the same holds with the two merged.
# > **(b)** Otherwise $P_1$ is globally asymptotically stable.
# >
# > **(iv)** If $e_2 = e_2^{(3)}$ and $e_1 > e_1^{(2)}$, the conclusion of (i) holds. For smaller
# > $e_1$, every orbit tends to $P_1$.
#
# A [globally asymptotically stable](../../book/guide/glossary.md#global-stability) state is stable,
# and attracts every start with both species. In (iii a) there are two attractors instead, which is
# *bistability*. Each has its [basin](../../book/guide/glossary.md#basin-of-attraction) of starts,
# and the [separatrix](../../book/guide/glossary.md#separatrix) between them is the curve of starts
# that lead to the [saddle](../../book/guide/glossary.md#saddle).
#
# ### How we read the thresholds
#
# An [isocline](../../book/guide/glossary.md#nullcline) is the curve on which one species is at
# rest. The paper defines three thresholds only by what the isoclines do there, and we read them as
# follows.
#
# - $\max\{e_2^{(2)}, e_2^{(4)}\}$ is the [least help](theorem_3_2.ipynb) that puts species 2 at
#   rest somewhere on $L_1$ in the first quadrant: `least_help(2)`.
# - $e_2 = e_2^{(2)} > e_2^{(4)}$ means that $e_2$ is that least help, and that the isoclines touch
#   off the axis, at `fold_point(2)`. There $P^-$ and $P^+$ merge in a
#   [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), or *fold*.
# - $e_1^{(2)}$ in (iv) is the $e_1$ at which they touch at $P_1$, and is infinite if no $e_1 \ge 0$
#   does it: `generosity_threshold()`.
#
# The second reading follows the paper's intent and not its letter. To the letter, a fold in the
# quadrant could never lie above $e_2^{(4)}$, and would fall under (iii b), which denies that there
# is a positive equilibrium. What we prove is the theorem with these readings.
#
# ## A map of the clauses
#
# We choose $m_1 = 0.8$, $c_i = 0$ and $d_i = 1$, so species 1 alone fills a tenth of the lattice.
# With $m_2 = 1.35$, species 2 can then invade above $e_2 = 5$.


# %% tags=["hide-input"]
def e1_3(model):
    K2 = (model.r2 - model.m2) / (model.r2 + model.d2)
    return (model.c1 + 1 / K2) * (model.m1 / (1 - K2) - model.r1)


def is_covered(model):
    return model.m1 < model.r1 and model.m2 > model.r2


def clause(model):
    if not is_covered(model):
        return "no clause applies"
    invasion = model.invasion_threshold(2)
    if abs(model.e2 / invasion - 1) < 1e-12:
        generous = model.e1 > model.generosity_threshold()
        return "(iv) both persist" if generous else "(iv) species 1 alone"
    if model.e2 > invasion:
        return "(i) species 2 invades"
    if model.e1 <= e1_3(model):
        return "(ii) species 1 alone"
    least = model.least_help(2)
    if abs(model.e2 / least - 1) < 1e-12:
        return "(iii a) on the fold"
    return "(iii a) bistability" if model.e2 > least else "(iii b) species 1 alone"


def clause_map(m2=M2):
    model = hosted(example.e1, example.e2, m2)
    page.needs(is_covered(model), "a pair with m1 < 1 < m2")
    page.needs(model.alone(1) < 1, "an empty site beside species 1 alone")
    fig, ax = plots.panels("", xlabel="help given by species 2, $e_1$", xscale="log")
    tip = model.generosity_threshold()
    given = np.geomspace(0.5, max(100, 5 * tip) if tip < np.inf else 100, 150)
    least = [model.replace(e1=e1).least_help(2) for e1 in given]
    invasion, top = model.invasion_threshold(2), 1.3 * model.invasion_threshold(2)
    for low, high, colour, name in (
        (invasion, top, ALWAYS, "(i) species 2 invades"),
        (least, invasion, SOMETIMES, "(iii a) bistability"),
        (0, least, NEVER, "(ii), (iii b) species 1 alone"),
    ):
        ax.fill_between(given, low, high, color=plots.tint(colour, 0.45), label=name)
    ax.axhline(invasion, color=plots.INK, label="$e_2^{(3)}$: clause (iv)")
    if (end := e1_3(model)) > 0:
        ax.vlines(end, 0, invasion, plots.INK, ":", label="$e_1^{(3)}$: (ii) ends")
    if tip < np.inf:
        ax.plot(tip, invasion, "kD", label="$e_1^{(2)}$: bistability begins")
    ax.set(ylabel="help that it receives, $e_2$", xlim=given[[0, -1]], ylim=(0, top))
    return plots.legend(fig, columns=2)


page.show(
    clause_map,
    alt="The plane of help given and received. Below the invasion threshold a region "
    "of bistability opens to the right, where species 2 gives more.",
    controls={"m2": (1.01, 2)},
)

# %% [markdown]
# Moving right never lowers the invasion threshold, as a rare species has no effect on its partner.
# But it opens a region in which an *established* species 2 holds on, though a rare one dies out: an
# [Allee effect](../../book/guide/glossary.md#allee-effect). That region begins at the diamond, to
# the right of the dotted line, so passing $e_1^{(3)}$ is not enough. At $m_2 = 1$ there is no such
# region, by [Theorem 4.1](theorem_4_1.ipynb).
#
# The phase planes show why. If $P_1$ lies under $L_2$, then $L_1$ must cross that curve once. If it
# lies outside, $L_1$ misses $L_2$ or cuts it twice, and it leans far enough to do so only when
# species 1 is well repaid.


# %% tags=["hide-input"]
def by_clause(models):
    title = "{}\n$e_1 = {:.3g}$, $e_2 = {:.3g}$"
    titled = page.by_name((title.format(clause(m), m.e1, m.e2), m) for m in models)
    return planes(titled, top=0.55)


def regions():
    return by_clause(cases)


page.show(
    regions,
    alt="Four phase planes. The isoclines cross once in (i) and never in (ii) or "
    "(iii b). In (iii a) they cross twice, and starts with little of species 2 fail.",
)

# %% [markdown]
# The remaining cases lie on the map's borders: the fold, and the invasion threshold on either side
# of the diamond.


# %% tags=["hide-input"]
def breaking_even():
    models = on_threshold(example), on_threshold(example.replace(e1=LITTLE))
    return [model for model in models if model]


def borders():
    models = [model for model in (on_fold(example), *breaking_even()) if model]
    return by_clause(page.needs(models, "a fold or an invasion threshold"))


page.show(
    borders,
    alt="Three phase planes. The isoclines touch in the first. In the others they "
    "meet at P1, and cross again only where species 2 gives more help.",
)

# %% [markdown]
# The explorer opens on bistability, with a species 2 that starts in numbers and holds on. Start it
# below the separatrix, which hugs the horizontal axis, and it dies out. Lower $e_2$ to lose $P^+$
# at the fold, or raise it until the saddle sinks into $P_1$ and species 2 can invade.


# %% tags=["hide-input"]
def thresholds(model):
    marks = {"e2": guest_marks(model)}
    if is_covered(model):
        marks["e1"] = {"bistability begins": model.generosity_threshold()}
    return marks


examples = *cases, *breaking_even()
page.explore(
    example,
    sliders={"e2": (2, 8), "e1": (1, 15)},
    marks=thresholds,
    presets=page.by_name((clause(model), model) for model in examples),
    start=START,
    bounds=window(0.55, examples),
    t_end=100,
    colours=COLOURS,
    alt="The phase plane and time series of a facultative and an obligate species.",
)

# %% [markdown]
# ## What decides on the invasion threshold
#
# In (iv) a rare species 2 breaks even, and the question is whether the next few do better. Let
# species 1 follow its isocline, and differentiate the growth rate of species 2 with respect to
# $x_2$. In the example, at $e_2 = 5$, SymPy gives


# %% tags=["hide-input"]
def feedback_at_P1(model):
    page.needs(on_threshold(model), "an invasion threshold")
    equations = model.equations()
    x1, x2, e2 = equations.symbols("x1 x2 e2")
    values = {
        equations.parameters[name]: sympy.Rational(str(value))
        for name, value in model.parameters.items()
        if name not in ("e1", "e2")
    }
    growth = equations.growth.xreplace(values)
    P1 = {x1: zero_of(growth[0].subs(x2, 0), x1), x2: 0}
    threshold = {e2: zero_of(growth[1].xreplace(P1), e2)}
    slopes = growth.jacobian([x1, x2]).xreplace(P1 | threshold)
    return sympy.expand(slopes[1, 1] - slopes[1, 0] * slopes[0, 1] / slopes[0, 0])


feedback = page.attempt(feedback_at_P1, example)
feedback

# %% [markdown]
# The first term is the return on the help given, and the second is competition. They balance at the
# diamond of the map, which is also where a numerical search first finds a fold off the axis:


# %% tags=["hide-input"]
def balance_table(feedback):
    diamond = example.generosity_threshold()
    page.needs(diamond < np.inf, "an e1 at which the two terms balance")
    balance = float(sympy.solve(feedback)[0])
    folds = [
        on_fold(example.replace(e1=k * balance)) is not None for k in (0.999, 1.001)
    ]
    rows = [
        ("the balance, by SymPy", balance),
        ("the diamond, e1⁽²⁾", diamond),
        ("a fold, with e1 0.1% lower", folds[0]),
        ("a fold, with e1 0.1% higher", folds[1]),
    ]
    return mutlib.Table(["quantity", "value"], rows)


page.attempt(balance_table, feedback)

# %% [markdown]
# ## The proof
#
# We use [Lemmas A, B and C](theorem_3_1.ipynb). There $g_i = \dot x_i/x_i$, and $L_i$ is a concave
# graph $x_i = \varphi_i(x_j)$. The positive equilibria are the zeros of
# $G(y) = \varphi_2(\varphi_1(y)) - y$, as $y = x_2$ runs along $L_1$ from 0 to its upper end $y_1$.
# Lemma A says that once $G' \le 0$, the function $G$ falls for good.
#
# We assume only $m_1 < r_1$ and $m_2 > r_2 \ge 0$, so that the proof serves
# [Theorem 7.2](theorem_7_2.ipynb) too. Put $w = -1/K_2 = (r_2 + d_2)/(m_2 - r_2) \ge 0$. In the
# original units the thresholds are
#
# $$
# \begin{aligned}
# e_2^{(3)} &= \left(c_2 + \frac{1}{K_1}\right)\left(\frac{m_2}{1 - K_1} - r_2\right), \\
# e_1^{(3)} &= (w - c_1)\left(r_1 - \frac{m_1 w}{1 + w}\right).
# \end{aligned}
# $$
#
# The curve $L_1$ starts at $P_1$, where $G(0) = \varphi_2(K_1)$ has the sign of $e_2 - e_2^{(3)}$.
# It ends with $G(y_1) = K_2 - y_1 < 0$. No positive orbit tends to $O$, where species 1 grows. So
# Lemmas A, B and C give two general conclusions. If $G > 0$ for small $y > 0$, there is one
# positive equilibrium, and it is globally asymptotically stable. If $G < 0$ for all $y > 0$, then
# $P_1$ is.
#
# **(i)** Here $G(0) > 0$, which is the first case.
#
# **(ii)** Here $G(0) < 0$, so it is enough to show that $G'(0) < 0$. As $0 < e_1 \le e_1^{(3)}$, we
# have $w > 0$, and the table shows that $\varphi_1'(0) < K_1 w$. The concave $\varphi_2$ rises by
# less than $1/w$ between 0 and $K_1$, so $\varphi_2'(K_1) < 1/(K_1 w)$. The two slopes therefore
# cannot both be positive with a product of 1 or more, as $G'(0) \ge 0$ would need.
#
# **(iii)** Again $G(0) < 0$, so $P_1$ is asymptotically stable. Along $L_1$, $G$ has the sign of
# $e_2 - h$, where $h$, the [help that puts species 2 at rest](theorem_3_2.ipynb), starts at
# $e_2^{(3)}$ and tends to $+\infty$ at $y_1$. If $e_2$ is below the least value of $h$, then
# $G < 0$ throughout, which is (b). If not, $G$ is negative at both ends and has two zeros, or one
# double zero. The [proof of Theorem 3.2](theorem_3_2.ipynb) then gives (a) word for word, with
# $P_1$ for $O$.
#
# **(iv)** Now $G(0) = 0$, and $G'(0) = \varphi_1'(0)\,\varphi_2'(K_1) - 1$, where
#
# $$
# \varphi_1'(0) = \frac{e_1(1 - K_1) - r_1}{r_1 + d_1}.
# $$
#
# If $\varphi_2'(K_1) > 0$, then $G'(0)$ rises with $e_1$, and is zero at the $e_1^{(2)}$ that makes
# the isoclines touch. If not, then $G'(0) < 0$ by Lemma A, and $e_1^{(2)} = \infty$. So
# $e_1 > e_1^{(2)}$ gives $G'(0) > 0$, the first case. And $e_1 \le e_1^{(2)}$ gives $G'(0) \le 0$,
# which by Lemma A is the second. ∎

# %%
equations = general()
x1, x2, r1, m1, e1, c1, d1 = equations.symbols("x1 x2 r1 m1 e1 c1 d1")
r2, m2, e2, c2, d2 = equations.symbols("r2 m2 e2 c2 d2")
g1, g2 = equations.growth
a, w = sympy.symbols("a w", positive=True)
s = sympy.Symbol("s", nonnegative=True)
facultative = {r1: m1 + a}
phi1, phi2 = zero_of(g1, x1), zero_of(g2, x2)
K1, slope = phi1.subs(x2, 0), phi1.diff(x2).subs(x2, 0)
at_capacity = g2.xreplace({x1: K1, x2: 0})
invades = (c2 + 1 / K1) * (m2 / (1 - K1) - r2)
through_K2 = (w - c1) * (r1 - m1 * w / (1 + w))
gap = steps(
    {
        "K1 and 1 − K1, if m1 < r1": positive(
            [K1.xreplace(facultative), 1 - K1.xreplace(facultative)]
        ),
        "φ2(0) = −1/w": equal(phi2.subs(x1, 0), -(m2 - r2) / (r2 + d2)),
        "g2(P1) = 0 at e2⁽³⁾": equal(at_capacity.subs(e2, invades)),
        "g2(P1) rises with e2": positive(at_capacity.diff(e2).xreplace(facultative)),
        "L1 passes through (0, −1/w) at e1⁽³⁾": equal(
            zero_of(g1.xreplace({x1: 0, x2: -1 / w}), e1), through_K2
        ),
        "K1 w − φ1′(0), if e1 ≤ e1⁽³⁾": positive(
            (K1 * w - slope.subs(e1, through_K2 - s)).xreplace(facultative)
        ),
        "the formula for φ1′(0)": equal(slope, (e1 * (1 - K1) - r1) / (r1 + d1)),
    }
)
gap

# %% [markdown]
# ## A search for counterexamples
#
# Species 1 has $m_1$ from 0.02 to 0.99, and species 2 has $m_2$ from 1.01 to 6. Three of the seven
# searches put $e_2$ exactly on the fold or on the invasion threshold, and half of the cases of (ii)
# have $e_1 = e_1^{(3)}$.


# %% tags=["hide-input"]
def under(name):
    return lambda model: clause(model) == name


def invasion(model):
    return model.invasion_threshold(2)


pairs = gases("facultative", "obligate", e1=(0.1, 100))
above, on, below = (
    with_help(pairs, 2, invasion, span) for span in ((1, 10), (1, 1), (0.1, 1))
)


def proved(found):
    return proof(
        gap,
        by="Lemmas A, B and C",
        search=found,
        uses=["lemma2_2", "thm3_2_i_two", "thm3_2_i_merged"],
    )


def ends(end, draw, name, cases=150):
    return all_end_at(end, draw, under(name), cases=cases)


def basins(name, merged=False):
    draw = past_fold(pairs, exactly=merged)
    return two_basins(draw, under(name), merged=merged, models=3, cases=200)


mean, edge = (with_help(below, 1, e1_3, span) for span in ((0.1, 1), (1, 1)))
page.check(
    "lattice_gas",
    thm4_2_i=proved(ends("P+", above, "(i) species 2 invades")),
    thm4_2_ii=proved(
        ends("P1", mean, "(ii) species 1 alone", 100)
        + ends("P1", edge, "(ii) species 1 alone", 100)
    ),
    thm4_2_iii_a=proved(basins("(iii a) bistability")),
    thm4_2_iii_merged=proved(basins("(iii a) on the fold", merged=True)),
    thm4_2_iii_b=proved(ends("P1", below, "(iii b) species 1 alone")),
    thm4_2_iv_above=proved(ends("P+", on, "(iv) both persist")),
    thm4_2_iv_below=proved(ends("P1", on, "(iv) species 1 alone")),
)

# %% [markdown]
# A case of (iv) can stay undecided, as "every orbit" promises no date. While a scarce species 1 is
# still growing, species 2 can crash by dozens of orders of magnitude. With a growth rate of zero at
# $P_1$, it would then need longer to return than we can follow.
#
# ## Exercise
#
# Species 2 gives $e_1 = 10$, and is established at $e_2 = 6$. The help that it gets slowly dwindles
# until it is lost, and later recovers. A few migrants keep arriving. At what $e_2$ is it lost, and
# at what $e_2$ does it return?
#
# <details><summary>Solution</summary>
#
# It is lost abruptly at the fold, `hosted(10, 6).least_help(2)`, which is 3.95. It returns only
# above the invasion threshold, 5. This lag is
# [hysteresis](../../book/guide/glossary.md#hysteresis). Restoring the conditions in which it last
# lived does not bring it back, because it had been maintaining the partners that it needed.
#
# </details>
