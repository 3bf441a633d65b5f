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
# # Theorem 3.2: obligate partners need numbers
#
# **Can two species that each die alone keep each other alive?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, proof, survey, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import COLOURS, SOMETIMES, planes, window
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    past_fold,
    two_basins,
    with_help,
)

verdicts(
    "lattice_gas",
    "theorem_3_2",
    "Yes, if the help is strong and both start common enough. The theorem is true.",
)

# %% [markdown]
# ## The model
#
# Two species compete for the empty sites of a [lattice](index.ipynb), and each raises the other's
# birth rate. We call that *help*; the paper says "mutualistic effect". Its system (2.6) is the
# equations below with rates in units of $r_i$, so read $r_i = 1$ until the proof. Here both species
# are [obligate](../../book/guide/glossary.md#facultative-and-obligate): with $m_i \ge 1$, each dies
# out alone, and with $m_i > 1$ it is strictly obligate.

# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of

# %% tags=["parameters"]
M = 1.1  # the death rate of both species; the theorem needs more than 1
E1 = 5  # the help that species 1 gets
HELPS = 6, 5, 3.5, 1.7  # the help e2 that species 2 gets, in four cases
AMPLE = 7  # e2 in the picture of the thresholds
START = 0.3, 0.2


def pair(e1, e2, m=M):
    return LatticeGas(m1=m, m2=m, e1=e1, e2=e2, c1=0, c2=0, d1=1, d2=1)


examples = [pair(E1, e2) for e2 in HELPS]

# %% tags=["hide-input"]
mutlib.describe(
    examples[0],
    {
        "O": "the empty lattice, $(0, 0)$",
        "P^-, P^+": "the equilibria with both species, the sparser first",
        "L_i": "the isocline of species $i$",
        "e_i^{(1)}": (
            "eq. (2.10), the help above which $L_i$ enters the first quadrant",
            formulas.entry("i"),
        ),
        "e_i^{(2)}": "the help at which the two isoclines touch",
    },
)

# %% [markdown]
# ## The statement
#
# An [isocline](../../book/guide/glossary.md#nullcline) is the curve on which one species is at
# rest. Survival takes three things. Each species must be able to grow at *some* density of its
# partner: $e_i > e_i^{(1)}$. The isoclines must meet, which first happens at $e_i^{(2)}$, in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation) or *fold*. And
# both must start common enough, which is an
# [Allee effect](../../book/guide/glossary.md#allee-effect).
#
# > **Theorem 3.2.** Let $m_1 \ge 1$ and $m_2 > 1$.
# >
# > **(i)** Let both $e_i > e_i^{(1)}$. If $e_1 > e_1^{(2)}$ or $e_2 > e_2^{(2)}$, there are a saddle
# > $P^-$ and a stable $P^+$, and the saddle's separatrix parts the basins of $O$ and $P^+$. At
# > equality the same holds with the two points merged. Otherwise every orbit tends to $O$.
# >
# > **(ii)** If either $e_i \le e_i^{(1)}$, then $O$ is globally asymptotically stable.
#
# A [basin](../../book/guide/glossary.md#basin-of-attraction) is the set of starts that lead to one
# state. The [separatrix](../../book/guide/glossary.md#separatrix) is the curve of starts that lead
# to the [saddle](../../book/guide/glossary.md#saddle), which attracts along one direction only. A
# [globally asymptotically stable](../../book/guide/glossary.md#global-stability) state is stable,
# and attracts every start with both species.
#
# ## The four cases
#
# More help pushes $L_2$ towards the line $x_1 + x_2 = 1$, so it must touch $L_1$ and then cut it
# twice. Our example has $m_i = 1.1$, $c_i = 0$ and $d_i = 1$, which puts a fold exactly at
# $e_1 = e_2 = 5$. We hold $e_1 = 5$, and lower $e_2$.


# %% tags=["hide-input"]
def is_covered(model):
    return model.m1 >= model.r1 and model.m1 > 0 and model.m2 > model.r2


def clause(model):
    if not is_covered(model):
        return "no clause applies"
    if model.e1 <= model.entry_threshold(1) or model.e2 <= model.entry_threshold(2):
        return "(ii) an isocline is absent"
    fold = model.least_help(2)
    if abs(model.e2 / fold - 1) < 1e-12:
        return "(i) on the fold"
    if model.e2 > fold or model.e1 > model.least_help(1):
        return "(i) two basins"
    return "(i) too little help"


def four_cases():
    cases = page.by_name((f"{clause(p)}, $e_2 = {p.e2:g}$", p) for p in examples)
    return planes(cases, top=0.35)


page.show(
    four_cases,
    alt="Four phase planes with less and less help. The isoclines cross twice, touch "
    "and part; in the last, the second isocline has left the quadrant.",
)

# %% [markdown]
# The explorer opens on the first case, with an orbit that starts above the separatrix and reaches
# $P^+$. Lower $e_2$ through both thresholds. At the fold the two equilibria merge and vanish, and
# at the lower mark the green isocline leaves the quadrant. From just below the fold, raise $e_1$ to
# bring coexistence back.


# %% tags=["hide-input"]
def thresholds(model):
    return {
        f"e{i}": {
            "isocline appears": model.entry_threshold(i),
            "fold": model.least_help(i),
        }
        for i in (1, 2)
        if is_covered(model)
    }


page.explore(
    examples[0],
    sliders={"e2": (1.5, 9), "e1": (1.5, 12)},
    marks=thresholds,
    presets=page.by_name((clause(model), model) for model in examples),
    start=START,
    bounds=window(0.35, examples),
    t_end=100,
    colours=COLOURS,
    alt="The phase plane and time series of two obligate species.",
)

# %% [markdown]
# ## Finding a threshold that has no formula
#
# The paper shows that $e_2^{(2)}$ exists, and leaves it there. To compute it, turn the question
# round. Move along $L_1$, where species 1 is at rest, and ask at each point what help would put
# species 2 at rest too. Its equation is linear in $e_2$, so the answer is explicit:
#
# $$
# h = \frac{1 + c_2 x_1}{x_1}\left(\frac{m_2 + d_2 x_2}{1 - x_1 - x_2} - 1\right).
# $$
#
# The equilibria are the points at which $h = e_2$, and $e_2^{(2)}$ is the least value of $h$. That
# is `least_help(2)`. It depends on $e_1$, and $e_1^{(2)}$ likewise depends on $e_2$.


# %% tags=["hide-input"]
def draw_thresholds(ax, m, top):
    even, span = pair(top / 2, top / 2, m), (1, top + 1)
    points = [
        p for p in mutlib.bifurcations(even, "e2", span, seeds=3) if p.kind == "fold"
    ]
    for point in points[:1]:
        fold, given = mutlib.bifurcation_curve(even, point, {"e2": span, "e1": span}).T
        ax.fill_between(given, fold, 50 * top, color=plots.tint(SOMETIMES, 0.45))
        ax.plot(given, fold, color=plots.INK, label="$e^{(2)}$: $P^+$ exists above")
    left, low = even.entry_threshold(1), even.entry_threshold(2)
    ax.plot(
        [left, left, top], [top, low, low], "k:", label="$e^{(1)}$: an isocline appears"
    )


def hurdles(e1=E1, e2=AMPLE, m=M):
    model, top = pair(e1, e2, m), 20
    while top < 1.1 * max(e1, e2) or (
        is_covered(model) and top < pair(top / 2, e2, m).least_help(2)
    ):
        top *= 2  # until the frame holds this pair and the fold

    right = "the two thresholds" if is_covered(model) else "no clause applies"
    fig, (walk, chart) = plots.panels(["help needed along $L_1$", right])
    x2 = np.linspace(0, 1, 2200)
    x1 = np.fmax(model.isocline(1, x2), 0)
    needed = model.help_needed(2, [x1, x2])  # NaN where L1 is outside the quadrant
    walk.plot(x2, needed, color=plots.BLUE, label="help needed, $h$")
    walk.axhline(e2, color=plots.GREY, label="help received, $e_2$")
    widest = x2[needed < top].max(initial=0.7)
    walk.set(xlabel="$x_2$", ylabel="help", xlim=(0, widest), ylim=(0, top))
    if not x1.any():
        walk.text(widest / 2, 0.9 * top, "$L_1$ misses the quadrant", ha="center")

    if is_covered(model):
        draw_thresholds(chart, m, top)
    chart.plot(e1, e2, "*", color=plots.INK, ms=10, label="this pair")
    chart.set(xlabel="$e_1$", ylabel="$e_2$", xlim=(0, top), ylim=(0, top))
    for axis in walk.yaxis, chart.xaxis, chart.yaxis:
        axis.set_ticks(range(0, top + 1, top // 4))
    return plots.legend(fig, columns=3)


page.show(
    hurdles,
    alt="Left: the help needed along the isocline is a U-shaped curve, cut twice by "
    "the help received. Right: the fold is one curve in the plane of e1 and e2.",
    controls={"e1": (2, 15), "e2": (1, 15), "m": (1.01, 1.5)},
)

# %% [markdown]
# In **(a)** the left crossing is $P^-$ and the right one $P^+$. Panel **(b)** shows that the
# theorem's "or" offers no real choice: $e_1 = e_1^{(2)}$ and $e_2 = e_2^{(2)}$ are the same curve.
# More help for one species makes up for less for the other, but never for help below $e_i^{(1)}$.
#
# ## The proof
#
# We use the [lemmas proved with Theorem 3.1](theorem_3_1.ipynb), and their notation. The rate $g_i$
# is $\dot x_i/x_i$, and $B_i = -\partial g_i/\partial x_i > 0$. The isocline $L_i$ is a concave
# graph $x_i = \varphi_i(x_j)$ over the partner's density, with $K_i = \varphi_i(0)$. The part of
# $L_1$ in the quadrant has $x_2 = y$ in an interval $I$, and there
# $G(y) = \varphi_2(\varphi_1(y)) - y$ has the sign of $g_2$. By Lemma A, $G$ has at most two zeros:
# a saddle where it rises, a stable point where it falls. By Lemma B, every positive orbit tends to
# an equilibrium.
#
# We assume only $m_1 \ge r_1 \ge 0$ and $m_2 > r_2 \ge 0$, so that the proof serves the paper's
# appendices too. Then $K_1 \le 0$, $K_2 < 0$, and $O$ is the only equilibrium on the axes.
#
# **$O$ is asymptotically stable.** Near $O$, species 2 declines, as $g_2(O) < 0$. Species 1
# declines wherever $x_1 \ge \kappa x_2$, with $\kappa = e_1/m_1$. So $\max(x_1, \kappa x_2)$ is a
# strict [Lyapunov function](../../book/guide/glossary.md#lyapunov-function) near $O$: it falls
# along orbits. By Lemma B, $O$ is globally asymptotically stable whenever there is no positive
# equilibrium.
#
# **The first threshold, and (ii).** Put $a = \sqrt{m_i - r_i}$ and $b = \sqrt{m_i(1 + c_i)}$. Among
# partners of density $u$ in $(0, 1)$, a rare species $i$ grows, that is $\varphi_i(u) > 0$, just
# when $e_i$ exceeds
#
# $$
# (a + b)^2 - r_i c_i + \frac{\big(a(1 - u) - b u\big)^2}{u(1 - u)}.
# $$
#
# The last term has infimum 0, and the rest is $e_i^{(1)}$. So $L_i$ enters the quadrant if and only
# if $e_i > e_i^{(1)}$. If one isocline does not, there is no positive equilibrium, which proves
# (ii).

# %%
equations = general()
x1, x2, r1, r2, m1, e1, c1, d1 = equations.symbols("x1 x2 r1 r2 m1 e1 c1 d1")
m2, e2, c2, d2 = equations.symbols("m2 e2 c2 d2")
g1, g2 = equations.growth
a, s, t = sympy.symbols("a s t", nonnegative=True)
b, u, v, z = sympy.symbols("b u v z", positive=True)
triangle = {x1: u / (u + v + z), x2: v / (u + v + z)}  # any point inside it
obligate = {r1: m1 / (1 + s)}  # any r1 in (0, m1]; r1 = 0 is checked beside it
ahead = g1.xreplace({x1: 1 / (1 + a), x2: m1 / e1 / (1 + a) / (1 + t)})  # κ x2 ≤ x1 ≤ 1
roots = {m1: r1 + a**2, c1: b**2 / (r1 + a**2) - 1}
needed = zero_of(g1.subs(x1, 0), e1)
square = (a * (1 - x2) - b * x2) ** 2 / (x2 * (1 - x2))
entering = steps(
    {
        "g1, where κ x2 ≤ x1 ≤ 1": negative(
            [ahead.xreplace(obligate), ahead.subs(r1, 0)]
        ),
        "g2 at O is r2 − m2": equal(g2.xreplace({x1: 0, x2: 0}), r2 - m2),
        "∂g1/∂e1 and ∂g2/∂e2, in the triangle": positive(
            [g1.diff(e1).xreplace(triangle), g2.diff(e2).xreplace(triangle)]
        ),
        "the help that a rare species needs": equal(
            (needed - (a + b) ** 2 + r1 * c1).xreplace(roots), square
        ),
        "(a + b)² − r c is (2.10)": equal(
            ((a + b) ** 2 - r1 * c1).xreplace(roots),
            (c1 * (m1 - r1) + 2 * m1 - r1 + 2 * a * b).xreplace(roots),
        ),
    }
)
entering

# %% [markdown]
# **The fold.** Let $L_1$ enter the quadrant. At both ends of $I$ we have $x_1 = 0$, so
# $G = K_2 - y < 0$. Inside, $G$ has the sign of $e_2 - h$, where in the original units
#
# $$
# h = \frac{(1 + c_2 x_1)(m_2 + d_2 x_2 - r_2 z)}{x_1 z}
# $$
#
# and $z = 1 - x_1 - x_2$. This tends to $+\infty$ at both ends, so it has a least value,
# $e_2^{(2)}$. Lemma A leaves three cases.
#
# - If $e_2 < e_2^{(2)}$, then $G < 0$. There is no positive equilibrium, and $O$ attracts all.
# - If $e_2 > e_2^{(2)}$, then $G$ rises through one zero, a saddle $P^-$, and falls through
#   another, a stable $P^+$.
# - If $e_2 = e_2^{(2)}$, then $G$ has one zero, with $G' = 0$ and $G'' < 0$. One eigenvalue is
#   negative and the other is 0. A [centre manifold](../../book/guide/glossary.md#centre-manifold),
#   the invariant curve $x_1 = \psi(x_2)$ that carries the slow motion, is tangent to both
#   isoclines, so $\varphi_2'\psi' = 1$ at the point. On it
#   $x_1 B_1(\varphi_1 - \psi) = \psi' \dot x_2$, as in Lemma C, which makes $\dot x_2$ a positive
#   multiple of $G$. That has a double zero, so the point is a saddle-node.
#
# The same argument along $L_2$, at whose ends $x_1 > 0 \ge K_1$, shows that there are two, one or no
# positive equilibria as $e_1$ is above, at or below $e_1^{(2)}$. So the two conditions that the
# theorem joins by "or" are equivalent.
#
# **The basins.** The [stable manifold](../../book/guide/glossary.md#stable-manifold) of the saddle
# is the separatrix. By Lemma B, every positive orbit off it tends to $O$ or to $P^+$. These two
# basins are open and disjoint, and each is connected, since all its orbits enter one connected
# neighbourhood of the attractor. So they are precisely the two regions into which the separatrix
# cuts the quadrant. At the fold, the separatrix is the strong stable manifold of the saddle-node.
# Any other orbit that tends to that point enters its nodal sector, which is open and connected, so
# the same argument holds. The separatrix itself then also leads to the merged point. ∎
#
# **Lemma 3.3** says that the helper's density $x_1^+$ tends to 0 as $e_2 \to \infty$, and likewise
# $x_2^+$ as $e_1 \to \infty$. It holds for any kinds of species. At a positive equilibrium,
# $g_1 = 0$ gives $z \ge m_1/(r_1 + e_1)$, and $h = e_2$ gives $e_2 x_1 z \le (1 + c_2)(m_2 + d_2)$.
# Hence
#
# $$
# x_1 \le \frac{(1 + c_2)(m_2 + d_2)(r_1 + e_1)}{m_1 e_2}.
# $$

# %%
empty, h = 1 - x1 - x2, zero_of(g2, e2)
top = (1 + c2 * x1) * (m2 + d2 * x2 - r2 * empty)
fold = steps(
    {
        "h is the help at which g2 = 0": equal(h, top / (x1 * empty)),
        "its numerator on x1 = 0, if m2 > r2": positive(
            top.xreplace({x1: 0, m2: r2 + b})
        ),
        "(r1 + e1) z − m1 − g1, in the triangle": positive(
            ((r1 + e1) * empty - m1 - g1).xreplace(triangle)
        ),
        "(1 + c2)(m2 + d2) − h x1 z, in the triangle": positive(
            ((1 + c2) * (m2 + d2) - top).xreplace(triangle), strict=False
        ),
    }
)
fold

# %% [markdown]
# ## The paper's own algebra
#
# A rare species 1 grows where a quadratic in $x_2$ is positive. SymPy finds the help at which that
# quadratic first has real roots. It is the sum of these two terms, as (2.10) says:

# %%
F = equations.growth.xreplace({r1: 1, r2: 1})
rare = sympy.cancel(F[0].subs(x1, 0) * (1 + c1 * x2))
square, linear, constant = sympy.Poly(sympy.discriminant(rare, x2), e1).all_coeffs()
terms = [-linear / 2, sympy.sqrt(sympy.factor(linear**2 - 4 * square * constant)) / 2]
sympy.Matrix(terms)

# %% [markdown]
# The paper tells the saddle from the stable point by the determinant of the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) $J$, which the table also checks.
# It writes $F_i$ for the growth rate $\dot x_i/(r_i x_i)$ of (2.6), and $k_i$ for the slope of
# $L_i$. Its $\partial F_i/\partial x_i$ carries a stray factor $x_i$, which changes no sign.

# %% tags=["hide-input"]
root = sympy.sqrt(m1 * (m1 - 1) * (1 + c1))
F11, F12, F21, F22 = sympy.symbols("F11 F12 F21 F22")  # derivatives of F at rest
k1, k2 = -F11 / F12, -F21 / F22
at_rest = sympy.diag(r1 * x1, r2 * x2) * sympy.Matrix([[F11, F12], [F21, F22]])
page.check(
    "lattice_gas",
    eq2_10=formula(c1 * (m1 - 1) + 2 * m1 - 1 + 2 * root, sum(terms)),
    thm3_2_derivative=formula(
        -x1 * (1 + e1 * x2 / (1 + c1 * x2) + d1), F[0].diff(x1), truth="no factor x1"
    ),
    thm3_2_determinant=formula(
        r1 * r2 * x1 * x2 * F11 * F22 * (1 - k2 / k1), at_rest.det()
    ),
)

# %% [markdown]
# ## A search for counterexamples
#
# We also test each case on random models, of which one in four has $m_1 = 1$ exactly. Where two
# basins are foretold, half of the cases are pairs of starts that straddle a separatrix, 0.5% to 5%
# away from it. Half of the cases of (ii) lie exactly on a threshold.
#
# Lemma 3.3 can be seen in panel (a) above: as $e_2$ grows, $P^+$ climbs the right branch of $h$,
# whose asymptote is where $L_1$ returns to $x_1 = 0$. So each tenfold rise in an already large
# $e_2$ should cut $x_1^+$ about tenfold.


# %% tags=["hide-input"]
def obligates(**spans):
    usual, edge = (gases(k, "obligate", **spans) for k in ("obligate", "marginal"))
    return lambda rng: (edge if rng.random() < 0.25 else usual)(rng)


def helper_fades(model):
    fold = model.least_help(2)
    before, after = (
        model.replace(e2=k * fold).positive_crossings() for k in (1e3, 1e4)
    )
    return 9 < before[-1, 0] / after[-1, 0] < 11


def under(name):
    return lambda model: clause(model) == name


def proved(by, found):
    return proof(entering, fold, by=by, search=found, uses=["lemma2_2"])


viable = obligates(e1=(1.05, 10), e2=(1, 5))
meagre = obligates(e1=(0.1, 5), e2=(0.1, 5))
on_edge = with_help(viable, 1, lambda model: model.entry_threshold(1))
few = {"models": 3, "cases": 200}
page.check(
    "lattice_gas",
    thm3_2_i_two=proved(
        "Lemmas A and B", two_basins(past_fold(viable), under("(i) two basins"), **few)
    ),
    thm3_2_i_merged=proved(
        "Lemmas A and B",
        two_basins(
            past_fold(viable, exactly=True),
            under("(i) on the fold"),
            merged=True,
            **few,
        ),
    ),
    thm3_2_i_none=proved(
        "Lemma B", all_end_at("O", viable, under("(i) too little help"), cases=200)
    ),
    thm3_2_ii=proved(
        "Lemma B and a Lyapunov function",
        all_end_at("O", meagre, under("(ii) an isocline is absent"), cases=100)
        + all_end_at("O", on_edge, cases=100),
    ),
    lemma3_3=proof(
        fold, by="a bound of order 1/e2", search=survey(viable, helper_fades, cases=100)
    ),
)

# %% [markdown]
# The lemma is about a limit. At every finite $e_2$ above the fold, $P^+$ is positive and stable:
# the helper [can persist, and so can its partner](index.ipynb).
#
# ## Exercise
#
# Species 2 repays its partner lavishly: $e_1$ is enormous. How little help can it then get by on?
# Predict the limit of $e_2^{(2)}$ for the example, then compute it.
#
# <details><summary>Solution</summary>
#
# With an enormous $e_1$, a trace of species 2 sustains any density of species 1. So species 2 can
# stay rare, and needs only to break even at the best density of its partner. That is the
# definition of $e_2^{(1)}$, here 1.863. In (b), the fold approaches the dotted line.
#
# ```python
# model = pair(1e7, 5)
# print(model.least_help(2), model.entry_threshold(2))
# ```
#
# </details>
