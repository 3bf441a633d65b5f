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
# # Theorem 2.1: die out, settle or grow without bound
#
# **If growth has diminishing returns, can the starting numbers decide what happens?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import log_uniform, proof, survey, verdicts
from mutlib.papers.facultative import cooperative, trials

verdicts(
    "facultative",
    "theorem_2_1",
    "They cannot: in a cooperative, irreducible, strictly sublinear system, all non-"
    "zero starts share one fate.",
)

# %% [markdown]
# ## The model
#
# The [paper](index.ipynb) borrows this result from Zhao and Jing (1996). It concerns any
# continuously differentiable system $\dot x = h(x)$ with $h(0) = 0$ in which densities cannot turn
# negative, and that is
#
# - [cooperative](../../book/guide/glossary.md#cooperative-system): more of one component never
#   slows another;
# - [irreducible](../../book/guide/glossary.md#irreducible): at every $x \ge 0$, each component
#   affects every other, at least through a chain;
# - [strictly sublinear](../../book/guide/glossary.md#sublinearity): $h(\alpha x) > \alpha h(x)$ for
#   $0 < \alpha < 1$ and $x \gg 0$, so a scaled-down population does better per head: no worse in
#   any component, and better in some.
#
# Between vectors, $x \le y$ and $x \ll y$ mean $\le$ and $<$ in every component; $x < y$ means
# $x \le y$ and $x \ne y$. A point is *positive* if $x \gg 0$.
#
# None of the paper's models qualifies. In them an absent species stays absent whatever the others
# do, so irreducibility fails on the boundary; that is why the paper needs
# [Theorem 2.3](theorem_2_3.ipynb). Our example is one species in two patches, where migrants can
# fill an empty one. Patch 1 is a source, $r_1 = 1$, and patch 2 a sink, $r_2 = -2$. Both have the
# same $d$, $q$ and $c$.


# %%
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.facultative.cooperative import Patches


# %% tags=["parameters"]
def patches(d, c=0.5, q=0):
    """Two patches with dispersal d, and with self-limitation c and q."""
    return Patches(r=[1, -2], d=[[0, d], [d, 0]], q=[q, q], c=[c, c])


# Panels (b) to (f) of the picture. The explorer opens on the second.
weak, moderate, border, strong = patches(0.3), patches(1), patches(2), patches(3)
allee = patches(3, c=-2, q=0.1)

START = 0.5, 1.5  # of the explorer's orbit


# %% tags=["hide-input"]
def growth_when_rare(model):
    return trials.abscissa(model.at_origin)


equations = moderate.equations()
x1, x2 = equations.x
h = equations.rhs.applyfunc(sympy.expand_mul)
at_origin = h.jacobian(equations.x).xreplace({x1: 0, x2: 0})
mutlib.describe(
    moderate,
    {
        "Dh(0)": ("the Jacobian matrix at the origin", at_origin),
        "s": "its spectral abscissa, the largest real part of an eigenvalue",
    },
)

# %% [markdown]
# ## The statement
#
# The [spectral abscissa](../../book/guide/glossary.md#hurwitz-stable) $s$ is the population's
# growth rate when rare.
#
# > **Theorem 2.1.** **(1)** If $s \le 0$, the origin is
# > [globally asymptotically stable](../../book/guide/glossary.md#global-stability): it is stable,
# > and every orbit tends to it.
# >
# > **(2)** If $s > 0$, then either **(a)** every orbit but the origin tends to infinity, or **(b)**
# > there is just one positive equilibrium, which is stable and attracts them all.
#
# ## Three fates as dispersal rises
#
# With $q = 0$ and $c = 0.5$, self-limitation can take at most 0.5 from a growth rate. The source
# cannot limit itself, and only the loss of migrants to the sink can hold it. Since
# $\det Dh(0) = d - 2$, the growth rate when rare is zero at $d = 2$.


# %% tags=["hide-input"]
def three_fates():
    cases = [weak, moderate, border, strong, allee]
    titles = [f"$d = {m.d[0, 1]:g}$: {trials.fate_of_two_patches(m)}" for m in cases]
    fig, (rates, *axes) = plots.panels(["growth rates", *titles], height=2.3)
    dial = np.linspace(0.05, trials.holding(3, *(m.d for m in cases)), 60)
    dialled = [patches(value) for value in dial]
    rare = [growth_when_rare(model) for model in dialled]
    crowded = [trials.growth_when_crowded(model) for model in dialled]
    rates.plot(dial, rare, color=plots.INK, label="rate when rare, $s$")
    if np.isfinite(crowded).all():  # with q > 0 the rate falls without limit
        rates.plot(dial, crowded, ":", color=plots.INK, label="rate at high density")
    rates.axhline(0, color=plots.GREY, lw=1)
    rates.set(xlabel="dispersal $d$", ylabel="growth rate")
    for ax, model in zip(axes, cases, strict=True):
        for start, note, line in (0.02, "from few", "-"), (100, "from many", "--"):
            orbit = trials.while_finite(model, [start] * 2, 100)
            plots.time_series(ax, orbit, note=note, ls=line, lw=1.3)
        ax.set(yscale="log", ylim=(1e-3, 1e4))
    return plots.legend(fig, columns=3)


page.show(
    three_fates,
    alt="Growth rates fall with dispersal. Time series show unbounded growth, a shared "
    "equilibrium, slow and fast extinction, and two fates under an Allee effect.",
)

# %% [markdown]
# Weak dispersal gives clause (2a), in **(b)**; more gives (2b), in **(c)**. The theorem does not
# say which of the two occurs. Here the growth rate at high density decides: the dotted curve in
# **(a)**, which changes sign at $d = 0.625$. Panels **(d)** and **(e)** are clause (1). On the
# border, in **(d)**, only self-limitation drives the decline, which slows as the population thins.
# Extinction still comes, but only as $1/t$, for $t\,x_1$ levels off:


# %% tags=["hide-input"]
def slow_decline():
    fades = trials.fate_of_two_patches(border) == "fades slowly"
    page.needs(fades, "a sublinear system with s = 0 in panel (d)")
    slow = mutlib.simulate(border, [1, 1], 1e5, [1e2, 1e3, 1e4, 1e5], tol=1e-9)
    rows = [
        (f"{t:,.0f}", np.format_float_positional(x1, 3, fractional=False), t * x1)
        for t, x1 in zip(slow.t, slow.x[:, 0], strict=True)
    ]
    return mutlib.Table(["t", "x1", "t × x1"], rows, digits=3)


page.attempt(slow_decline)

# %% [markdown]
# Panel **(f)** drops sublinearity. With $c = -2$ and $q = 0.1$, individuals gain from company (an
# [Allee effect](../../book/guide/glossary.md#allee-effect)). $Dh(0)$ is the same as in **(e)**, yet
# a large population persists: the growth rate when rare no longer decides.
#
# The explorer opens on (c), where the source comes to rest at about three times the density of the
# sink. As $d$ rises, this equilibrium comes in from infinity at 0.625, and shrinks into the origin
# at 2. Wherever you set it, click a few starts: they all share one fate.


# %% tags=["hide-input"]
def thresholds(model):
    """The dispersal at which the crowded, and then the rare, just break even."""
    if (model.c < 0).any():  # with an Allee effect, neither rate decides the fate
        return {}
    limits = {} if model.q.any() else {"unbounded below": model.r - model.c}
    limits["dies out from"] = model.r
    # Dispersal can tip the balance only between a source and a stronger sink.
    tipped = {name: r for name, r in limits.items() if r.prod() < 0 and r.sum() < 0}
    return {"d": {name: r.prod() / r.sum() for name, r in tipped.items()}}


def explorer():
    seen = [START]
    if trials.fate_of_two_patches(moderate) == "settles":
        seen.append(trials.while_finite(moderate, START, 60).x[-1])
    x1s, x2s = np.transpose(seen)
    return page.explore(
        moderate,
        sliders={"d": (0.1, 3), "c": (0.1, 0.9)},
        link={"d": ["d12", "d21"], "c": ["c1", "c2"]},
        marks=thresholds,
        meanings={"d": "the dispersal rate", "c": "the maximum of self-limitation"},
        presets=page.by_name(
            (trials.fate_of_two_patches(m), m) for m in (weak, moderate, strong)
        ),
        start=START,
        # This model needs positive densities.
        bounds=[(0.01, trials.holding(6, x1s)), (0.01, trials.holding(2, x2s))],
        t_end=60,
        alt="The phase plane of a source and a sink, beside their time series.",
    )


page.attempt(explorer)

# %% [markdown]
# ## The proof
#
# We use two consequences of
# [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), proved under
# [Theorem 1.1](theorem_1_1.ipynb). By Lemma A, an orbit from a point where $h \ge 0$ never falls,
# and one from a point where $h \le 0$ never rises. By Lemma B, orbits are carried along any stretch
# of a ray on which all components grow, or all decline. An orbit that blows up in finite time
# counts as tending to infinity. Two more lemmas about cooperative systems will serve later pages
# too.
#
# **Lemma C (the least equilibrium).** Let $v \gg 0$, and $h(\lambda v) \gg 0$ for
# $0 < \lambda \le \varepsilon$. Then either every positive orbit tends to infinity, or there is an
# equilibrium $x^* \gg 0$ that attracts every positive start at or below it, and every positive
# orbit that exists for all time has $\liminf x(t) \ge x^*$.
#
# *Proof.* By Lemma A the orbit $z$ from $\varepsilon v$ rises, to infinity or to an equilibrium
# $x^*$. A positive start is above some small $\lambda v$. By Lemma B its orbit blows up or passes
# $\varepsilon v$ at some time $T$, and then $x(T + t) \ge z(t)$. So it tends to infinity if $z$
# does, and otherwise $\liminf x(t) \ge x^*$. If it starts at or below $x^*$ it stays there, and so
# tends to $x^*$. ∎
#
# **What irreducibility gives.** Let $y < z$ agree in some components, and let $Dh$ be irreducible
# on the segment between them. Then
#
# $$
# h_i(z) > h_i(y) \quad \text{for some } i \text{ with } z_i = y_i. \qquad (*)
# $$
#
# For $h(z) - h(y) = M(z - y)$, where $M$ is the mean of $Dh$ on the segment. This $M$ is
# irreducible and has no negative entry off its diagonal, so $M_{ik} > 0$ for some $i$ in which the
# two points agree and some $k$ in which they do not.
#
# **Lemma D (sublinearity).** Let $h$ be strictly sublinear, and irreducible at positive points.
# Then a positive equilibrium $x^*$ is the only one, is stable, and attracts every positive start.
#
# *Proof.* Take two different positive equilibria $y$ and $z$, named so that
# $\lambda = \min_i y_i/z_i < 1$. Sublinearity gives $h(\lambda z) > 0$, so $\lambda z \ne y$. But
# $\lambda z \le y$, with some component equal, and $(*)$ gives $0 = h_i(y) > h_i(\lambda z) \ge 0$,
# which is absurd. So there is only $x^*$. For $0 < \lambda < 1$, sublinearity gives
# $h(\lambda x^*) > 0 > h(x^*/\lambda)$. By Lemma A no orbit leaves the box between these two
# points, and the orbits from both tend to a positive equilibrium, which must be $x^*$. They squeeze
# every orbit between them. Small boxes give stability, and any positive start lies in a large
# one. ∎
#
# **Proof of the theorem.** By the
# [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem), $s$ is an
# eigenvalue of $A = Dh(0)$, with a right eigenvector $v \gg 0$ and a left eigenvector $w \gg 0$.
#
# 1. *A non-zero orbit is positive for $t > 0$.* It never reaches the equilibrium 0. If some of its
#    components were zero at a time $t > 0$, they would be at a minimum, and have $h_i = 0$. That
#    contradicts $(*)$ with $y = 0$.
# 2. *If $s > 0$, Lemma C applies,* since $h(\lambda v) = \lambda s v + o(\lambda)$. By step 1 it
#    covers every non-zero orbit. Its first case is (2a), and Lemma D turns its second into (2b).
# 3. *If $s \le 0$, every orbit falls to 0.* For $x \gg 0$, sublinearity makes $h(\alpha x)/\alpha$
#    rise as $\alpha$ falls to 0, and its limit is $Ax$. So $h(x) < Ax$. In particular
#    $h(\lambda v) \le \lambda s v \le 0$ for every $\lambda > 0$. By Lemma A no orbit leaves the
#    box from 0 to $\lambda v$, so the origin is stable; and the orbit from $\lambda v$ falls to an
#    equilibrium $y$. If $y \ne 0$, then $y \gg 0$ by step 1, and
#    $0 = w \cdot h(y) < w \cdot Ay = s\,w \cdot y \le 0$, which is absurd. So $y = 0$, and all
#    orbits in the box go with it. Every start is in some such box. ∎
#
# The proof has no algebra of its own, but we can check that the patches are an instance of it, for
# any $d > 0$, $c > 0$ and $q \ge 0$. Dispersal is linear, so it drops out of
# $h_i(\alpha x) - \alpha h_i(x)$, and leaves a term for each kind of self-limitation.

# %%
general = Patches(r=[1, -2], d=[[0, 1], [1, 0]], q=[0, 0], c=[0.5, 0.5])
equations = general.equations()  # in symbols, which keep only the signs of these values
x1, x2 = equations.x
h = equations.rhs.applyfunc(sympy.expand_mul)
h = h.xreplace({q: sympy.Dummy(nonnegative=True) for q in equations.symbols("q1 q2")})
alpha = 1 / (1 + sympy.Symbol("e", positive=True))  # any number between 0 and 1
instance = steps(
    {
        "the origin is at rest": equal(h.xreplace({x1: 0, x2: 0})),
        "each patch feeds the other": positive([h[0].diff(x2), h[1].diff(x1)]),
        "h(αx) exceeds α h(x)": positive(
            h.xreplace({x1: alpha * x1, x2: alpha * x2}) - alpha * h
        ),
    }
)
instance

# %% [markdown]
# ## Random landscapes and life cycles
#
# We try three families with three components each: logistic patches, patches whose self-limitation
# saturates, and a ring of life stages in which each recruits from the one before at a saturating
# rate. Rates range from 0.1 to 10. Each system is followed from a low, an uneven and a high start.
# All starts are positive; an empty patch would be colonised at once.
#
# Chance never draws $s = 0$, so we add life cycles that lie exactly on that border: their rates of
# recruitment are their death rates in another order. Their decline is slow. We ask that between
# $t = 10^4$ and $t = 10^6$ every stage falls more than tenfold, as it could not near a positive
# equilibrium.

# %% tags=["hide-input"]
families = [
    trials.random_logistic_patches,
    trials.random_roomy_patches,
    trials.random_life_cycle,
]


def dies_out(model, starts, fates):
    return all(fate.is_at([0, 0, 0]) for fate in fates)


def on_the_border(rng):
    K, m = log_uniform(rng, 0.1, 10, (2, 3))
    return cooperative.LifeCycle(np.roll(m, 1), K, m), log_uniform(rng, 1, 100, 3)


def fades(case):
    early, late = mutlib.simulate(*case, 1e6, [1e4, 1e6], tol=1e-9).x
    return (late < early / 10).all()


falling = trials.across(
    families, dies_out, where=lambda m: growth_when_rare(m) <= 0, cases=150
) + survey(on_the_border, fades, cases=30)
rising = trials.across(
    families,
    trials.one_limit_or_runaway,
    where=lambda m: growth_when_rare(m) > 0,
    cases=210,
)
BY = "Perron–Frobenius and Kamke's comparison theorem"
page.check(
    "facultative",
    thm2_1_1=proof(instance, by=BY, search=falling),
    thm2_1_2=proof(instance, by=BY, search=rising),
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
