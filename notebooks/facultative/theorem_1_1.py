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
# # Theorem 1.1: decline along one ray bounds every orbit
#
# **How can we tell, without solving anything, that mutualists will not grow for ever?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import observed, proof, verdicts
from mutlib.papers.facultative import cooperative, trials
from mutlib.papers.facultative.assumptions import reproductive_numbers

verdicts(
    "facultative",
    "theorem_1_1",
    "It is enough that all species decline at high density when they are in one fixed"
    " proportion.",
)

# %% [markdown]
# ## The model
#
# The [paper](index.ipynb) writes the
# [per-capita growth rate](../../book/guide/glossary.md#per-capita-growth-rate) $g_i$ of each of $n$
# species as gains $a_i$ less losses $f_i$, and lets partners cut the losses. This is its system
# (1):
#
# $$
# \dot x_i = x_i\,\big[a_i(x_i) - f_i(x_1, \dots, x_n)\big].
# $$
#
# The losses $f_i$ are positive, and five *standing assumptions* lie behind every theorem about this
# system.
#
# | Name | In words | In symbols |
# | --- | --- | --- |
# | (L) | Alone, each species settles at its [carrying capacity](../../book/guide/glossary.md#carrying-capacity) $K_i$. | $a_i - f_i$ has the sign of $K_i - x_i$ on its axis |
# | (M) | Partners never harm. | $\partial f_i/\partial x_k \le 0$ for $k \ne i$ |
# | (C1) | A species' own density never lowers its losses. | $\partial f_i/\partial x_i \ge 0$ |
# | (NV) | Losses do not vanish at high density. | $\liminf f_i > 0$ as $\lVert x\rVert \to \infty$ |
# | (C2) | At high density, gains fall relative to losses. | $a_i/f_i$ falls, far out along any ray |
#
# Fix positive proportions $s = (s_1, \dots, s_n)$, and scale them up by a factor $t$. That traces a
# *ray* from the origin. Along it the ratio of gains to losses tends to a *reproductive number*,
# $R_i(s) = \lim_{t \to \infty} a_i(s_i t)/f_i(s t)$.
#
# Our example is a pair in the model of Wolin and Lawlor, eq. (8), with $r = A = K = p = 1$ and
# $a_i = 1$. Species 1 gains much: $b_{12} = 2$.

# %%
import sympy

from mutlib.claims import positive, steps
from mutlib.papers.facultative import Graves, WolinLawlor, Wright

# %% tags=["parameters"]
# In b, row i and column k hold the help that species i gets from species k.
pair = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 2], [0.25, 0]])
stronger = pair.replace(b21=0.75)  # a second pair, to compare

START = 0.5, 4.5  # of the explorer's orbit


# %% tags=["hide-input"]
def description():
    equations = pair.equations()
    values = {
        symbol: sympy.Rational(str(pair.parameters[name]))
        for name, symbol in equations.parameters.items()
        if not name.startswith("b")
    }
    r1, r2, A1, A2 = equations.symbols("r1 r2 A1 A2")
    gains = sympy.Matrix([r1 * A1, r2 * A2])
    a, f = gains.xreplace(values), (gains - equations.growth).xreplace(values)
    mix = sympy.symbols("s1 s2", positive=True)
    R1, R2 = reproductive_numbers(a, f, equations.x, mix)
    return mutlib.describe(
        pair,
        {
            "R_1": ("the reproductive number of species 1, at these values", R1),
            "R_2": ("that of species 2", R2),
        },
    )


page.attempt(description)

# %% [markdown]
# ## The statement
#
# > **Theorem 1.1.** Suppose the boundedness condition **(B)**: for some proportions $\alpha$, every
# > $R_i(\alpha) < 1$. Then there is a *coexistence equilibrium*, one with all species present. And
# > there is a compact region, clear of the axes, that every orbit with all species present enters
# > in the end.
#
# The second conclusion is called [permanence](../../book/guide/glossary.md#permanence). One ray is
# enough because, by (M), a community that starts with more of every species keeps more of every
# species. Any start lies below some large multiple of $\alpha$, where all species decline, and that
# bounds it from above. From below, each species does at least as well as it would alone.
#
# ## Finding the ray
#
# In our pair, proportions that lower one reproductive number raise the other. Both are below 1 when
# $b_{21} < s_2/s_1 < 1/b_{12}$, and such proportions exist only if $b_{12} b_{21} < 1$.


# %% tags=["hide-input"]
def condition_b(model):
    return "(B) holds" if model.is_bounded else "(B) fails"


def window(model):
    """The proportions s2/s1 above which R2 < 1, and below which R1 < 1."""
    with np.errstate(divide="ignore"):
        return np.array([model.C[1, 0], 1 / model.C[0, 1]]) ** (1 / model.p)


def reproduction(ax, model, low, high):
    (_, C12), (C21, _) = model.C
    ratio, root = np.geomspace(low, high, 100), 1 / model.p
    ax.semilogx(ratio, C12 * ratio**model.p, color=plots.GREEN)
    ax.semilogx(ratio, C21 / ratio**model.p, "--", color=plots.BLUE)
    first = ((2.4 / C12) ** root, 2.05) if C12 else (1, 0.1)
    second = ((C21 / 2.05 * 1.1) ** root, 2.05) if C21 else (0.1, 0.1)
    ax.text(*first, "$R_1$", color=plots.GREEN)
    ax.text(*second, "$R_2$", color=plots.BLUE)
    ax.axhline(1, color=plots.GREY, lw=1)
    ax.set(ylim=(0, 2.5), xlabel="proportion $s_2/s_1$", ylabel="reproductive number")
    if high < 50 * low:  # over a longer range, powers of ten are enough
        ticks = [0.1, 0.25, 0.5, 1, 2]
        ax.set_xticks(ticks, map(str, ticks))
    ax.minorticks_off()


def corners(model):
    """The capacities alone and, under (B), a point beyond which both decline."""
    alone, C = model.A * model.K, model.C
    if not model.is_bounded:
        return np.array([alone]) ** (1 / model.p)
    # The middle of the window or, if a missing link leaves it open, any ray with (B).
    ray = np.sqrt([C[0, 1], C[1, 0]]) if C.all() else np.linalg.solve(-C, alone)
    return np.array([alone, ray * max(alone / (-C @ ray))]) ** (1 / model.p)


def window_and_box():
    cases = [pair, stronger]
    names = [f"$b_{{21}} = {model.b[1, 0]:g}$" for model in cases]
    titles = [f"{k}: {condition_b(m)}" for k, m in zip(names, cases, strict=True)]
    fig, axes = plots.panels(titles + [f"orbits with {k}" for k in names], height=2.6)
    edges = [edge for model in cases for edge in window(model) if 0 < edge < np.inf]
    low, high = min([0.08, *np.divide(edges, 3)]), max([0.8, *edges]) * 2.5
    for top, bottom, model in zip(axes[:2], axes[2:], cases, strict=True):
        reproduction(top, model, low, high)
        x1s, x2s = corners(model).T
        frame = np.array([trials.holding(12, x1s), trials.holding(5, x2s)])
        last = 11.5, 4.7 if model.is_bounded else 2
        starts = [(0.3, 0.2), (0.5, 4.5), (11.5, 0.4), last] * (frame / [12, 5])
        bounds = [(0, end) for end in frame]
        view = mutlib.portrait(model, bounds, starts=list(starts), t_end=40)
        plots.phase_plane(bottom, view)
        if model.is_bounded:
            shade = {"color": plots.tint(plots.YELLOW, 0.5), "zorder": 0}
            rays = window(model).clip(low, high)
            top.axvspan(*rays, **shade, label="rays with (B), and the box")
            bottom.fill_between(x1s, *x2s, **shade)
    return plots.legend(fig, columns=3)


page.show(
    window_and_box,
    alt="Above, two reproductive numbers against s2/s1; on the left an interval has "
    "both below 1. Below, orbits enter a box on the left and run away on the right.",
)

# %% [markdown]
# In **(a)** equal proportions, $s_2/s_1 = 1$, fail the test, but that does not matter: the shaded
# ones pass. The box in **(c)** runs from the carrying capacities $(1, 1)$ to the point of one such
# ray beyond which both species decline. In **(b)** no ray passes, and the orbits of **(d)** escape
# between the [nullclines](../../book/guide/glossary.md#nullcline), the curves on which one species
# is at rest.
#
# The pair of (c) settles at $(6,\ 2.5)$, where its nullclines cross. Raise $b_{21}$ in the
# explorer. One nullcline turns until the two are parallel, and their crossing slides out of the
# picture. At $b_{21} = 1/b_{12}$, where (B) first fails, it is gone.

# %% tags=["hide-input"]
rest = pair.coexistence()
x1s, x2s = np.array([START] if rest is None else [START, rest]).T
page.explore(
    pair,
    sliders={"b21": (0.1, 0.9), "b12": (0.5, 4)},
    marks=lambda m: {"b21": {"(B) fails from": 1 / float(m.A[1] * m.C[0, 1])}},
    presets=page.by_name((condition_b(model), model) for model in (pair, stronger)),
    start=START,
    bounds=[(0, trials.holding(20, x1s)), (0, trials.holding(10, x2s))],
    t_end=30,
    alt="The phase plane of a Wolin–Lawlor pair, beside its time series.",
)

# %% [markdown]
# ## The proof
#
# For vectors, $x \le y$ means $x_i \le y_i$ for all $i$, and $x \ll y$ means $x_i < y_i$ for all
# $i$. In between, $x < y$ means that $x \le y$ and $x \ne y$. A point is *positive* if $x \gg 0$.
#
# A continuously differentiable system $\dot x = h(x)$ on $x \ge 0$ is
# [cooperative](../../book/guide/glossary.md#cooperative-system) if
# $\partial h_i/\partial x_k \ge 0$ for $k \ne i$. Ours all have $h_i \ge 0$ where $x_i = 0$, so no
# density turns negative, and an orbit exists for all time unless it *blows up*, reaching infinity
# in finite time. All the theorems of this chapter rest on
# [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem) for such systems: if
# $\dot y \le h(y)$, $\dot z \ge h(z)$ and $y(0) \le z(0)$, then $y(t) \le z(t)$ for as long as both
# exist. Here $y$ is called a *subsolution* and $z$ a *supersolution*; an orbit is both. We draw two
# lemmas from it.
#
# **Lemma A (monotone orbits).** If $h(u) \ge 0$, an orbit that starts at or above $u$ stays there.
# The orbit from $u$ itself never falls in any component, and tends to an equilibrium if it is
# bounded. The same holds downwards if $h(u) \le 0$.
#
# *Proof.* The constant $u$ is a subsolution, which gives the first claim. So the orbit from $u$ has
# $x(\delta) \ge x(0)$ for each $\delta > 0$, and comparing the orbits from these two points gives
# $x(t + \delta) \ge x(t)$. A bounded monotone orbit has a limit, and the limit of an orbit is an
# equilibrium. ∎
#
# **Lemma B (sliding along a ray).** Let $u \gg 0$, and $h(\lambda u) \ll 0$ for
# $a \le \lambda \le b$. Then an orbit that starts at or below $bu$ is at or below $au$ from some
# time on. Likewise, if $h(\lambda u) \gg 0$ there, an orbit that starts at or above $au$ is at or
# above $bu$ from some time on, unless it blows up first.
#
# *Proof.* The interval is compact, so $h(\lambda u) \le -\delta u$ on it for some $\delta > 0$.
# Then $(b - \delta t)\,u$ is a supersolution until it reaches $au$, and Lemma A takes over.
# Upwards, $(a + \delta t)\,u$ is a subsolution. ∎
#
# **Proof of the theorem.** Write $g_i = a_i - f_i$ and $h_i = x_i g_i$. By (M) the system is
# cooperative.
#
# 1. *From above.* Losses are positive and $R_i(\alpha) < 1$, so there is a $\lambda_0$ with
#    $g(\lambda\alpha) \ll 0$ for all $\lambda \ge \lambda_0$. Any start is below some such
#    $\lambda\alpha$. By Lemmas A and B its orbit is bounded, and ends up below $\lambda_0\alpha$.
# 2. *From below.* Compare the orbit with that of species $i$ alone, from the same $x_i(0) > 0$. By
#    (L) the lone species tends to $K_i$, so in the end $x_i \ge K_i/2$. Thus every positive orbit
#    enters the compact box $K/2 \le x \le \lambda_0\alpha$, and stays in it.
# 3. *An equilibrium.* At $K = (K_1, \dots, K_n)$, (L) and (M) give $g(K) \ge 0$. The orbit from $K$
#    is bounded, so by Lemma A it rises to an equilibrium $x^* \ge K$. ∎
#
# The proof uses only (L), (M) and **a positive ray on which all species decline far out**. It holds
# for any $n$, and has no algebra for a machine to check. What we can check is an instance: for any
# pair like ours with $b_{12} b_{21} < 1$, the three steps have what they need. Such a pair has
# $b_{12} = s_1/(s_2 (1 + e))$ and $b_{21} = s_2/(s_1 (1 + e))$ for some proportions $s$ and
# $e > 0$.

# %%
ONES, SWAP = [1, 1], [[0, 1], [1, 0]]
equations = WolinLawlor(r=ONES, A=ONES, K=ONES, b=SWAP).equations()
x, (b12, b21) = equations.x, equations.symbols("b12 b21")
units = dict.fromkeys(equations.symbols("r1 r2 A1 A2 K1 K2 p"), 1)
s1, s2, e, further = sympy.symbols("s1 s2 e further", positive=True)
links = {b12: s1 / (s2 * (1 + e)), b21: s2 / (s1 * (1 + e))}
g = equations.growth.xreplace(units | links)
far = (1 + 1 / e) * (1 / s1 + 1 / s2) + further
instance = steps(
    {
        "each species helps the other": positive([g[0].diff(x[1]), g[1].diff(x[0])]),
        "both decline far out on the ray": positive(
            -g.xreplace({x[0]: far * s1, x[1]: far * s2})
        ),
        "both grow at K = (1, 1)": positive(g.xreplace(dict.fromkeys(x, 1))),
    }
)
instance

# %% [markdown]
# ## Do the paper's models meet (NV)?
#
# (NV) concerns *every* way of going to infinity. Let species 1 become rare while its partner
# becomes abundant, $x = (1/t,\ t)$. With the $a_i$ and $f_i$ of the paper's Section 3, the losses
# of species 1 then vanish in all three of its models. The table gives the limit of $f_1$ along this
# path, and along a ray.

# %%
examples = {  # each with its gain a1
    "Wolin–Lawlor": (WolinLawlor(r=ONES, A=ONES, K=ONES, b=SWAP), 1),
    "Wright": (Wright(r=ONES, K=ONES, alpha=SWAP, beta=SWAP), 2),
    "Graves": (Graves(r=ONES, K=ONES, c=ONES, alpha=SWAP), 2),
}

# %% tags=["hide-input"]
t = sympy.Symbol("t", positive=True)


def loss_far_out(model, gain, path):
    loss = gain - model.equations(exact=True).growth[0]
    return sympy.limit(loss.xreplace(dict(zip(x, path, strict=True))), t, sympy.oo)


lopsided = {name: loss_far_out(*case, (1 / t, t)) for name, case in examples.items()}
rows = [
    (k, str(lopsided[k]), str(loss_far_out(*examples[k], (t, t)))) for k in examples
]
mutlib.Table(
    ["model", "x = (1/t, t)", "x = (t, t)"],
    [[cell.replace("oo", "∞") for cell in row] for row in rows],
)

# %% [markdown]
# But the authors remark that a model fixes $a_i$ and $f_i$ only up to a function of $x_i$. Add 1 to
# both: the model is the same, and its losses, which were sums of non-negative terms, are now at
# least 1. So each model can be written to meet (NV). The shift may change the value of $R_i$, but
# not which side of 1 it is on, and none of our proofs uses (NV). Here is the check, for pairs with
# any parameters:


# %%
def shifted_loss(model, gain):
    symbolic = model.equations()
    gain = sympy.sympify(gain, symbolic.parameters)
    closed = {density: sympy.Dummy(nonnegative=True) for density in symbolic.x}
    return (gain + 1 - symbolic.growth[0]).xreplace(closed)


gains = {"Wolin–Lawlor": "r1 * A1", "Wright": "r1 + beta12", "Graves": "r1 + c1"}
never_vanish = steps(
    {
        f"{name}: the shifted loss is at least 1": positive(
            sympy.expand_mul(shifted_loss(examples[name][0], gain) - 1), strict=False
        )
        for name, gain in gains.items()
    }
)
never_vanish

# %% [markdown]
# ## Trying the box on three families
#
# Besides Wolin and Lawlor's model we use two of our own. With an *accelerating benefit*, a partner
# adds carrying capacity in proportion to $x_k^3/(T + x_k^2)$, and so does little while $x_k^2$ is
# below the constant $T$. A *sigmoid benefit* adds to the growth rate, slowly at first and then up
# to a maximum. Each random trio is followed from three starts between $10^{-5}$ and $10^4$: a low
# one, an uneven one and a high one. All three must end in a box that is worked out beforehand from
# the parameters.


# %% tags=["hide-input"]
def box(model):
    """The capacities alone, and a bound on what help can add to them."""
    if isinstance(model, cooperative.SigmoidHelp):
        return model.K, model.K * (1 + model.beta.sum(axis=1) / model.r)
    if isinstance(model, cooperative.LateHelp):
        return model.K, np.linalg.solve(-model.C, model.K)
    alone = model.A * model.K
    return np.array([alone, np.linalg.solve(-model.C, alone)]) ** (1 / model.p)


def meets_b(model):
    if isinstance(model, cooperative.SigmoidHelp):
        return True  # its help saturates, so every R is 0
    return (np.linalg.solve(-model.C, np.ones(3)) > 0).all()  # a ray with C s < 0


def rests_in_box(model, starts, fates):
    low, high = box(model)
    ends = np.array([fate.x for fate in fates])
    inside = ((0.9999 * low <= ends) & (ends <= 1.0001 * high)).all()
    return inside and any(fate.kind == "equilibrium" for fate in fates)


families = [trials.random_wolin_lawlor, trials.random_late, trials.random_sigmoid]
found = trials.across(families, rests_in_box, where=meets_b, cases=210)
page.check(
    "facultative",
    assumption_nv=observed(
        True, "f ≥ 1, with 1 added to a and f", because=never_vanish
    ),
    thm1_1=proof(instance, by="Kamke's comparison theorem", search=found),
)

# %% [markdown]
# The theorem does not say that the box holds only one equilibrium, and it may hold several.
# [Theorem 2.3](theorem_2_3.ipynb) and [Theorem 2.6](theorem_2_6.ipynb) each add a condition that
# leaves just one.
#
# ## Exercise
#
# Three Wolin–Lawlor species help one another in a ring, with $A = p = 1$, $b_{12} = 4$,
# $b_{23} = 2$ and $b_{31} = 0.1$. Find proportions that meet (B).
#
# <details><summary>Solution</summary>
#
# We need $4 s_2 < s_1$, $2 s_3 < s_2$ and $0.1\,s_1 < s_3$. The vector $(9,\ 2.1,\ 1)$ will do.
# Multiplying the three inequalities shows that such proportions exist only because
# $4 \times 2 \times 0.1 < 1$: strong links are harmless if the loop also has a weak one.
#
# </details>
