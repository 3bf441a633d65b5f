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
# # Theorem 2.3: diminishing returns leave one equilibrium
#
# **When does a community of facultative mutualists forget how it began?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, proof, refutation, verdicts
from mutlib.model import per_link, per_species
from mutlib.papers.facultative import trials

verdicts(
    "facultative",
    "theorem_2_3",
    "When it is irreducible and sublinear, and has a coexistence equilibrium. One "
    "clause is true only for starts with all species present.",
)

# %% [markdown]
# ## The model
#
# The [paper](index.ipynb) carries [Theorem 2.1](theorem_2_1.ipynb) and
# [Theorem 2.2](theorem_2_2.ipynb) over to its system (1), $\dot x_i = x_i g_i(x)$. Each
# [per-capita growth rate](../../book/guide/glossary.md#per-capita-growth-rate) is a gain less a
# positive loss, $g_i = a_i(x_i) - f_i(x)$. The [standing assumptions](theorem_1_1.ipynb) are:
#
# - **(L)** alone, each species settles at a
#   [carrying capacity](../../book/guide/glossary.md#carrying-capacity), so it is
#   [facultative](../../book/guide/glossary.md#facultative-and-obligate);
# - **(M)** partners never raise its losses, and **(C1)** its own density never lowers them;
# - **(NV)** losses do not vanish at high density;
# - **(C2)** $a_i/f_i$ falls far out along each ray from the origin.
#
# Eq. (4) writes the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) as
# $D(x) - J(x)$, where $D$ is diagonal with entries $a_i + x_i a_i' - f_i$, and
# $J_{ik} = x_i\,\partial f_i/\partial x_k$.
#
# We compare three symmetric pairs, all with $r = K = 1$. Here are the first two.

# %%
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.facultative import WolinLawlor
from mutlib.papers.facultative.assumptions import hypotheses_of_2_3
from mutlib.papers.facultative.cooperative import HastyLateHelp, SigmoidHelp


# %% tags=["parameters"]
def sigmoid(beta, alpha=6, r=1, K=1):
    """Two equal partners, whose benefit is half of beta at the density alpha."""
    links = [[0, beta], [beta, 0]]
    return SigmoidHelp(r=[r, r], K=[K, K], alpha=[alpha, alpha], beta=links)


sublinear = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.7], [0.7, 0]])
curved = sigmoid(10)

stronger = sigmoid(10.6)  # the explorer's second button
START = 0.2, 0.5  # of the explorer's orbit

# %% [markdown]
# These are the equations of the third, our counterexample, which has $b = 2$ and $T = 1$.

# %%
# The refutation below rests on these values.
runaway = HastyLateHelp(r=[1, 1], K=[1, 1], b=[[0, 2], [2, 0]], T=1)

# %% tags=["hide-input"]
general = runaway.equations()
y, _, r1 = general.symbols("x1 x2 r1")
capacity = y / (1 - general.growth[0] / (r1 * (1 + y**2)))
linked = curved.replace(beta12=1).equations()  # so that there is a symbol for the link
shown = [sympy.Rational(f"{values[0]:g}") for values in (curved.r, curved.K)]
names = linked.symbols("r1 K1 alpha2 beta12")
plain = dict(zip(names, [*shown, *sympy.symbols("alpha beta")], strict=True))
mutlib.describe(
    runaway,
    {
        r"\kappa(x_2)": (
            "the carrying capacity of species 1 with its partner",
            capacity,
        ),
        r"g_1^{\mathrm{(a)}}": (
            "the rate in the first pair, which is Wolin and Lawlor's",
            sublinear.equations(exact=True).growth[0],
        ),
        r"g_1^{\mathrm{(b)}}": (
            r"that in the second, whose sigmoid benefit has the maximum "
            rf"$\beta = {curved.beta[0, 1]:g}$ and reaches half of it at "
            rf"$\alpha = {curved.alpha[1]:g}$",
            linked.growth[0].xreplace(plain),
        ),
    },
)

# %% [markdown]
# ## The statement
#
# > **Theorem 2.3.** Let $D - J$ be [irreducible](../../book/guide/glossary.md#irreducible) wherever
# > all species are present, so that each affects every other through some chain. Let some species
# > grow when rare: $s(D(0)) > 0$, where $s$ is the largest real part of an eigenvalue. Then either
# > every solution with a non-zero start is unbounded, or there is a *least coexistence equilibrium*
# > $x^*$: positive starts at or below it tend to it, and all positive starts have
# > $\liminf x(t) \ge x^*$.
# >
# > In the second case, suppose also [sublinearity](../../book/guide/glossary.md#sublinearity),
# > **(SL)**: scaling the whole community down raises the per-capita rates. Then $x^*$ is unique and
# > [globally asymptotically stable](../../book/guide/glossary.md#global-stability): it is stable,
# > and attracts every positive start.
#
# A start is *positive*, $x \gg 0$, if all species are present. Irreducibility fails where a species
# is absent. But each species does at least as well as it would alone, so an orbit with all species
# present keeps away from the boundary, and the earlier arguments apply to it. They do not apply to
# an orbit that *starts* on the boundary, and the words "non-zero start" overlook this.
#
# ## Three pairs


# %% tags=["hide-input"]
def three_pairs():
    titles = ["sublinear", "sigmoid benefit", "no coexistence"]
    fig, axes = plots.panels(titles, height=2.7)
    rests = [sublinear.coexistence(), trials.rests_on_diagonal(curved), None]
    for ax, model, rest in zip(axes, [sublinear, curved, runaway], rests, strict=True):
        top = trials.holding(9, rest)
        plots.phase_plane(ax, mutlib.portrait(model, [(0, top), (0, top)]))
        for start in top / 9 * np.array([(0.2, 0.5), (0.3, 5), (8.5, 2)]):
            plots.orbit_path(ax, trials.while_finite(model, start, 60))
    lone = mutlib.simulate(runaway, (6, 0), 20)
    look = {"color": plots.PURPLE, "linewidth": 2, "clip_on": False, "zorder": 5}
    plots.orbit_path(axes[2], lone, **look, label="species 1 alone")
    return plots.legend(fig)


page.show(
    three_pairs,
    alt="Three phase planes: one stable equilibrium; two with a saddle between them; "
    "and none, with orbits running away except for one on the horizontal axis.",
)

# %% [markdown]
# Panel **(a)** is the theorem at full strength. Panel **(b)** drops (SL). The pair can rest at
# $(2, 2)$, where each is too rare to be of much use, or at $(6, 6)$. The lower state is $x^*$. To
# see the difference between the two models, scale the community $x = (4, 4)$ by a factor $t$. (SL)
# wants $g_1(t x) - g_1(x)$ to be positive for all $t < 1$:


# %% tags=["hide-input"]
def gain_from_thinning(model):
    equations, t = model.equations(exact=True), sympy.Symbol("t", positive=True)
    g1 = equations.growth[0].xreplace(dict.fromkeys(equations.x, 4 * t))
    return sympy.factor(g1 - g1.subs(t, 1))


page.attempt(lambda: sympy.Matrix([gain_from_thinning(m) for m in (sublinear, curved)]))

# %% [markdown]
# The first is positive. The second is negative at $t = 3/4$: scaling down loses more benefit than
# it saves in self-limitation.
#
# The explorer follows the pair of (b) from a low start, which always ends at $x^*$. For $\beta$
# from 9.72 to 10.15 there is a second stable state above it. Raise $\beta$ further, and $x^*$ jumps
# up to that state. These two marks hold only for $\alpha = 6$, and turn grey if you move that
# slider.


# %% tags=["hide-input"]
def folds(model):
    """On the diagonal β = r (y/K - 1)(α² + y²)/y², which turns where y³ = α² (y - 2K)."""
    r, K, square = model.r[0], model.K[0], model.alpha[0] ** 2
    if r <= 0 or square <= 27 * K**2:  # it does not turn
        return {}
    y = np.sort(np.roots([1, 0, -square, 2 * K * square]).real)[1:]
    jump, second = r * (y / K - 1) * (square + y**2) / y**2
    return {"two states from": second, "low state ends at": jump}


def states(model):
    beta, ends = model.beta[0, 1], list(folds(model).values())
    names = ["low state only", "two states", "high state only"]
    return names[np.searchsorted(ends, beta)] if ends else f"β = {beta:g}"


reach = trials.holding(9, START, *map(trials.rests_on_diagonal, (curved, stronger)))
page.explore(
    curved,
    sliders={"beta": (9, 11), "alpha": (5, 7)},
    link={"beta": ["beta12", "beta21"], "alpha": ["alpha1", "alpha2"]},
    marks=lambda model: {"beta": folds(model)},
    presets=page.by_name((states(model), model) for model in (curved, stronger)),
    meanings={"beta": "the largest benefit", "alpha": "the half-saturation density"},
    start=START,
    bounds=[(0, reach), (0, reach)],
    t_end=60,
    alt="The phase plane of a pair with a sigmoid benefit, beside its time series.",
)

# %% [markdown]
# ## A counterexample on the axis
#
# In panel **(c)** there is no coexistence equilibrium, so the theorem says that every solution with
# a non-zero start is unbounded. But a species that starts alone stays alone, and settles at its
# carrying capacity, just as assumption (L) demands. We check each hypothesis, with
# $a_i = 2 + x_i^2$:

# %%
equations = runaway.equations(exact=True)
x = x1, x2 = equations.x
a = [2 + density**2 for density in x]
f = [gain - g for gain, g in zip(a, equations.growth, strict=True)]
hypotheses = hypotheses_of_2_3(a, f, x, K=[1, 1])
steps(hypotheses)

# %% [markdown]
# A coexistence equilibrium would need $x_1 = \kappa(x_2)$ and $x_2 = \kappa(x_1)$. That is
# impossible, since $\kappa(y) > y$ for all $y$: each density would exceed the other. And $(1, 0)$
# is a non-zero solution that is bounded, so neither alternative holds.

# %%
(kappa1,), (kappa2,) = (
    sympy.solve(sympy.cancel(g / (1 + own**2)), own)
    for g, own in zip(equations.growth, x, strict=True)
)
neither = steps(
    {
        "at rest, each density exceeds the other": positive([kappa1 - x2, kappa2 - x1]),
        "(1, 0) is an equilibrium": equal(equations.rhs.xreplace({x1: 1, x2: 0})),
    }
)
neither

# %% [markdown]
# This is a slip of wording. The theorem names its starts as $\mathbb{R}^n_+ \setminus 0$, just as
# Theorem 2.2 does, and so takes in the axes. The repair is to say "every solution *with all species
# present*", as the rest of the theorem does.
#
# ## The repair and its proof
#
# > **Theorem 2.3, repaired.** Either every solution with all species present is unbounded, or there
# > is a coexistence equilibrium $x^*$ that attracts the positive starts at or below it, and every
# > positive solution that exists for all time has $\liminf x(t) \ge x^*$.
#
# Put $h_i = x_i g_i$. By (M) this system is
# [cooperative](../../book/guide/glossary.md#cooperative-system), so
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem) keeps its orbits in order. By (L),
# every $g_i(0)$ is positive, so $h(\lambda v) \gg 0$ for $v = (1, \dots, 1)$ and all small
# $\lambda > 0$. The statement is now Lemma C of [Theorem 2.1](theorem_2_1.ipynb), which needs no
# irreducibility. ∎
#
# **With (SL).** In symbols, (SL) is $g(\lambda x) > g(x)$ for $x \gg 0$ and $0 < \lambda < 1$. In
# the paper's order this asks only that no rate falls and some rate rises. Now
#
# $$
# h_i(\lambda x) - \lambda h_i(x) = \lambda x_i\,\big[g_i(\lambda x) - g_i(x)\big],
# $$
#
# so (SL) says that $h$ is strictly sublinear. Its Jacobian matrix $D - J$ is irreducible at
# positive points. By Lemma D of the same page, $x^*$ is the only coexistence equilibrium, is
# stable, and attracts every positive start. ∎
#
# The pair of panel (a) is an instance:

# %%
wolin = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.7], [0.7, 0]])
g = wolin.equations(exact=True).growth
factor = 1 / (1 + sympy.Symbol("t", positive=True))  # any number between 0 and 1
instance = steps(
    {
        "both grow when rare": positive(g.xreplace({x1: 0, x2: 0})),
        "each helps the other": positive([g[0].diff(x2), g[1].diff(x1)]),
        "(SL)": positive(g.xreplace({x1: factor * x1, x2: factor * x2}) - g),
    }
)
instance

# %% [markdown]
# ## The repaired statement, on random trios
#
# We draw our own communities with [accelerating and sigmoid benefits](theorem_1_1.ipynb), bounded
# or not. In each, three positive starts must all be unbounded, or else end at or above a least
# equilibrium. Only those whose orbits end apart count as able to fail.
#
# The theorem's last sentence, on uniqueness, needs (SL). Wolin and Lawlor's model has it. So does
# $g_i = r_i(1 - x_i/\kappa_i(x))$ whenever the carrying capacity $\kappa_i$ is concave and
# $\kappa_i(0) > 0$, for then $\kappa_i(\lambda x) > \lambda \kappa_i(x)$. As a second family we let
# it grow as a logarithm. An unbounded community says nothing about uniqueness, and does not count
# as able to fail.


# %% tags=["hide-input"]
class SlowRoom(mutlib.Model):
    """Partners add carrying capacity in proportion to a logarithm.

    Species
    -------
    xi
        The density of species i.

    Parameters
    ----------
    r : array_like
        The intrinsic growth rate.
    K : array_like
        The carrying capacity without partners.
    b : array_like
        The capacity that species k adds for i.
    T : float
        The density at which the benefit slows.
    """

    r: np.ndarray = per_species()
    K: np.ndarray = per_species()
    b: np.ndarray = per_link()
    T: float
    species = ("x1", "x2", "x3")

    def growth(self, x):
        own = np.asarray(x).T
        room = self.K + self.T * np.log(1 + own / self.T) @ self.b.T
        return (self.r * (1 - own / room)).T


def random_slow_room(rng):
    late = trials.random_late(rng)
    return SlowRoom(late.r, late.K, late.b, late.T)


D = sympy.diag(*(a[i] + x[i] * a[i].diff(x[i]) - f[i] for i in range(2)))
J = sympy.diag(*x) * sympy.Matrix(f).jacobian(x)
least = trials.across(
    [trials.random_late, trials.random_sigmoid],
    trials.floor_or_runaway,
    could_fail=trials.ends_apart,
    cases=300,
)
unique = trials.across(
    [trials.random_wolin_lawlor, random_slow_room],
    trials.one_limit_or_runaway,
    could_fail=lambda *case: not trials.all_unbounded(*case),
    cases=200,
)
lone_end = mutlib.simulate(runaway, (3, 0), 50).x[-1]
on_axis = refutation(
    "no coexistence, yet (1, 0) is at rest",
    hypotheses=hypotheses,
    methods={"exact": neither, "(3, 0) tends to it": np.allclose(lone_end, (1, 0))},
)
page.check(
    "facultative",
    eq4=formula(D - J, equations.jacobian),
    thm2_3_alternatives=on_axis,
    thm2_3_repaired=proof(instance, by="Kamke's comparison theorem", search=least),
    thm2_3_sublinear=proof(instance, by="sublinearity and comparison", search=unique),
)

# %% [markdown]
# [Theorem 2.4](theorem_2_4.ipynb) sets out to tell which alternative occurs.
#
# ## Exercise
#
# Can the hypothesis $s(D(0)) > 0$ fail for a system that meets the standing assumptions?
#
# <details><summary>Solution</summary>
#
# No. $D(0)$ is diagonal, with entries $a_i(0) - f_i(0)$. Assumption (L) makes this rate positive at
# every density below $K_i$, zero included. So every eigenvalue is positive, and not just one. It is
# as well: if only one species could live alone, the others might never establish, and there would
# be no positive lower bound.
#
# </details>
