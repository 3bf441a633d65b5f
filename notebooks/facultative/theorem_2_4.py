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
# # Theorem 2.4: what the matrix C can and cannot tell
#
# **Does the behaviour of a very large community decide the fate of a small one?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import log_uniform, proof, refutation, survey, verdicts
from mutlib.papers.facultative import WolinLawlor, trials

verdicts(
    "facultative",
    "theorem_2_4",
    "Only one way: a stable matrix C keeps all orbits bounded, but an unstable one "
    "need not make them all unbounded.",
)

# %% [markdown]
# ## The model
#
# The [paper's](index.ipynb) system (1) is $\dot x_i = x_i\,[a_i(x_i) - f_i(x)]$, gains less
# positive losses. It [assumes](theorem_1_1.ipynb) that **(L)** alone, each species settles at a
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity); **(M)** partners never raise
# its losses; **(C1)** its own density never lowers them; **(NV)** they do not vanish at high
# density; and **(C2)** $a_i/f_i$ falls far out along each ray $x = s\,t$ with positive proportions
# $s$. The limit of that ratio is the *reproductive number* $R_i(s)$. Here it has the form of eq.
# (2),
#
# $$
# R_i(s) = \sum_{k \ne i} C_{ik}\left(\frac{s_k}{s_i}\right)^p, \qquad C_{ik} \ge 0,
# $$
#
# for one fixed power $p > 0$. The *high-density benefit matrix* $C$ has these entries, and $-1$ on
# its diagonal. It is *stable*, or [Hurwitz stable](../../book/guide/glossary.md#hurwitz-stable), if
# $s(C)$, the largest real part of an eigenvalue, is negative.
#
# Our example is a symmetric pair with $r = K = 1$ and $b_{12} = b_{21} = b$. Its benefit
# *accelerates*: the larger $T$ is, the less a rare partner gives.


# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.facultative.assumptions import (
    hypotheses_of_2_3,
    reproductive_numbers,
)
from mutlib.papers.facultative.cooperative import HastyLateHelp, LateHelp


# %% tags=["parameters"]
def pair(b, T=12, r=1, K=1):
    """Two equal partners. Panel (c) of the picture has this T."""
    return LateHelp(r=[r, r], K=[K, K], b=[[0, b], [b, 0]], T=T)


OTHER_T = 4  # for panel (b). Panel (d) is the counterexample, and keeps its own values.

strong, weak = pair(2), pair(0.6)  # the explorer opens on the first
START = 0.2, 0.4  # of its orbit


# %% tags=["hide-input"]
def b_at_rest(y, T, K):
    return (y - K) * (T + y**2) / y**3


general = strong.equations()
own, r1 = general.symbols("x1 r1")
symbolic = strong.with_values(lambda name, _: sympy.Symbol(name))
mutlib.describe(
    strong,
    {
        r"\kappa(x_2)": (
            "the carrying capacity of species 1 with its partner",
            own / (1 - general.growth[0] / r1),
        ),
        "C": (
            "the matrix of eq. (3)",
            sympy.Matrix(symbolic.C).applyfunc(sympy.nsimplify),
        ),
    },
)

# %% [markdown]
# ## The statement
#
# [Theorem 2.3](theorem_2_3.ipynb) leaves two alternatives: unbounded growth, or a *least
# coexistence equilibrium* $x^*$. That attracts the positive starts (those with all species present)
# at or below it, and no positive orbit ends lower. The matrix is meant to choose between them.
#
# > **Theorem 2.4.** Let the $R_i$ have this form, and some species grow when rare. Let the Jacobian
# > matrix be [irreducible](../../book/guide/glossary.md#irreducible) at positive points: each
# > species affects every other through some chain.
# >
# > **(1)** If $C$ is stable, there is a least coexistence equilibrium. With
# > [sublinearity](../../book/guide/glossary.md#sublinearity), **(SL)**, which says that scaling all
# > densities down raises the per-capita rates, it is unique and stable, and attracts every positive
# > start.
# >
# > **(2)** If $C$ is unstable and irreducible, every solution with a non-zero start is unbounded.
#
# ## Same matrix, different fates
#
# In our pair $\kappa(y) \approx b y$ far out, whatever $T$ is, so $C$ is stable exactly when
# $b < 1$. At $T = 0$ this is Wolin and Lawlor's model, and (SL) holds. Equilibria with
# $x_1 = x_2 = y$ lie where $\kappa(y) = y$.


# %% tags=["hide-input"]
def branches():
    page.needs(strong.r.min() > 0, "a pair that can live alone, with r > 0")
    model = LateHelp(r=[1, 1], K=[1, 1], b=[[0, 2], [2, 0]], T=12)  # the counterexample
    T, K = strong.T, strong.K[0]
    titles = [
        "$T = 0$: sublinear",
        f"$T = {OTHER_T:g}$: {'accelerating' if OTHER_T > 0 else 'sublinear'}",
        f"$T = {T:g}$: {'more so' if T > OTHER_T > 0 else 'accelerating'}",
        f"orbits at $T = {model.T:g}$, $b = {model.b[0, 1]:g}$",
    ]
    fig, axes = plots.panels(titles, height=2.6)
    y = K * np.geomspace(1, 100, 800)
    for ax, delay in zip(axes[:3], (0, OTHER_T, T), strict=True):
        strength = b_at_rest(y, delay, K)
        right = trials.holding(2.5, strength)
        stable = np.gradient(strength) > 0  # there κ'(y) < 1
        ax.plot(
            np.where(stable, strength, np.nan), y, c=plots.RED, label="stable branch"
        )
        ax.plot(
            np.where(stable, np.nan, strength), y, ":", c=plots.RED, label="saddles"
        )
        ax.axvspan(
            1, right, color=plots.tint(plots.ORANGE), zorder=0, label="$C$ unstable"
        )
        ax.set(xlim=(0, right), ylim=(K, 100 * K), yscale="log")
        ax.set(xlabel="strength of benefit, $b$", ylabel="density at rest, $y$")
    plots.phase_plane(axes[3], mutlib.portrait(model, [(0, 3.5), (0, 3.5)]))
    for start in (0.2, 0.4), (0.3, 2.5), (3, 0.3), (2.8, 2):
        plots.orbit_path(axes[3], trials.while_finite(model, start, 30))
    return plots.legend(fig)


page.show(
    branches,
    alt="Equilibrium density against b for three values of T. For the largest, a "
    "stable branch reaches into the range where C is unstable, as a phase plane shows.",
)

# %% [markdown]
# In **(a)** the matrix tells the whole story: one equilibrium for $b < 1$, none beyond. In **(b)**,
# without (SL), a narrow range of $b$ just below 1 has two stable states. Clause (1) allows that,
# and the lower is $x^*$. In **(c)** the lower branch carries on deep into the shaded range, where
# clause (2) says that every orbit is unbounded. Panel **(d)** shows what happens instead: only
# orbits beyond a [separatrix](../../book/guide/glossary.md#separatrix) are. That is the curve of
# starts which tend to the [saddle](../../book/guide/glossary.md#saddle).
#
# The explorer starts the pair of (d) at low densities. It settles at the low state, although $C$ is
# unstable. Click on either side of the separatrix. Then slide $b$: nothing happens to the low state
# at $b = 1$, where $C$ changes stability. It lasts until it meets the saddle, which for $T = 12$ is
# at $b = 2.13$.


# %% tags=["hide-input"]
def thresholds(model):
    T, K = model.T, model.K[0]
    turns = T**2 - 3 * T * K**2  # the branch folds where K y² - 2Ty + 3KT = 0
    fold = b_at_rest((T - np.sqrt(turns)) / K, T, K) if turns > 0 else None
    return {"b": {"C unstable above": 1, "low state ends at": fold}}


def clause(model):
    b = model.b[0, 1]
    if b == 1 or model.r.min() <= 0:
        return f"b = {b:g}: no clause applies"
    if b < 1:
        return "clause (1)"
    rests = trials.rests_on_diagonal(model)
    return "against clause (2)" if len(rests) else "no coexistence"


reach = trials.holding(3.5, START, *map(trials.rests_on_diagonal, (strong, weak)))
page.explore(
    strong,
    sliders={"b": (0.5, 2.5), "T": (1, 14)},
    link={"b": ["b12", "b21"]},
    marks=thresholds,
    meanings={"b": "the strength of the benefit"},
    presets=page.by_name((clause(model), model) for model in (weak, strong)),
    start=START,
    bounds=[(0, reach), (0, reach)],
    t_end=40,
    alt="The phase plane of a pair with an accelerating benefit, beside its time series.",
)

# %% [markdown]
# ## The proof of clause (1)
#
# A matrix with no negative entry off its diagonal, such as $C$, is a
# [Metzler matrix](../../book/guide/glossary.md#metzler-matrix). When it is stable, $-C$ is a
# non-singular [M-matrix](../../book/guide/glossary.md#m-matrix), and the lemma is a classical test
# for those. We write $u \gg 0$ if every entry is positive, and $w > 0$ if none is negative and
# $w \ne 0$.
#
# **Lemma E.** A Metzler matrix $C$ is stable exactly when $Cu \ll 0$ for some $u \gg 0$. In that
# case, $Cu = -q$ has a solution $u \gg 0$ for every $q \gg 0$.
#
# *Proof.* By the [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem),
# $s(C)$ has a left eigenvector $w > 0$. If $Cu \ll 0$, then $s(C)\,w \cdot u = w \cdot Cu < 0$, so
# $C$ is stable. Conversely, if it is stable, the integral $u = \int_0^\infty e^{Ct} q\,dt$
# converges, and $Cu = -q$. The exponential of a Metzler matrix has no negative entry for $t \ge 0$,
# and the integrand starts at $q \gg 0$, so $u \gg 0$. ∎
#
# The paper's boundedness condition **(B)** is that every $R_i(s) < 1$ for some $s$. Now put
# $u_k = s_k^p$. Then $R_i(s) - 1 = (Cu)_i/u_i$, and $u$ ranges over all positive vectors as $s$
# does. So by Lemma E, **condition (B) holds exactly when $C$ is stable**. In that case
# [Theorem 1.1](theorem_1_1.ipynb) bounds every positive orbit. That leaves only the second
# alternative of the repaired [Theorem 2.3](theorem_2_3.ipynb), which with its sentence on (SL) is
# clause (1). ∎
#
# The one piece of algebra is an identity between sums, which holds term by term:

# %%
C_ik, s_i, s_k, p = sympy.symbols("C_ik s_i s_k p", positive=True)
term = C_ik * (s_k / s_i) ** p
linear = steps({"a term of R is C_ik u_k / u_i": equal(term, C_ik * s_k**p / s_i**p)})
linear

# %% [markdown]
# ## The counterexample to clause (2)
#
# Take $b = 2$ and $T = 12$. We want to meet every [standing assumption](theorem_1_1.ipynb) to the
# letter, (NV) included, with reproductive numbers of the stated form. So we multiply each
# per-capita rate by $1 + x_i^2$, which moves no nullcline, and take $a_i = 2 + x_i^2$. Losses then
# never fall below 1.

# %%
model = HastyLateHelp(r=[1, 1], K=[1, 1], b=[[0, 2], [2, 0]], T=12)
equations = model.equations(exact=True)
x = x1, x2 = equations.x
mix = s1, s2 = sympy.symbols("s1 s2", positive=True)
a = [2 + density**2 for density in x]
f = [gain - g for gain, g in zip(a, equations.growth, strict=True)]
C = sympy.Matrix(model.C).applyfunc(sympy.nsimplify)
hypotheses = hypotheses_of_2_3(a, f, x, K=[1, 1]) | {
    "R has the form (2), with p = 1": equal(
        reproductive_numbers(a, f, x, mix), [C[0, 1] * s2 / s1, C[1, 0] * s1 / s2]
    ),
    "C is irreducible": positive([C[0, 1], C[1, 0]]),
    "C has a positive eigenvalue": positive(max(C.eigenvals())),
}
steps(hypotheses)

# %% [markdown]
# Every hypothesis holds. Yet on the diagonal the per-capita rate has two positive roots:

# %%
diagonal = sympy.factor(equations.growth[0].subs(x2, x1))
diagonal

# %% [markdown]
# They are 2 and $(\sqrt{33} - 3)/2 \approx 1.372$. An equilibrium is itself a bounded solution, but
# the failure is wider than that. Both species decline at $(3/2,\ 3/2)$, so by
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem) (Lemma A of
# [Theorem 1.1](theorem_1_1.ipynb)) every start below that point stays below it.
#
# The clause also repeats the slip of Theorem 2.3. By (L), a species that starts alone settles at
# its carrying capacity, whatever $C$ is. Of the paper's three models this touches only Wolin and
# Lawlor's, since the other two have $C = -I$.

# %%
corner = dict.fromkeys(x, sympy.Rational(3, 2))
trapped = steps(
    {
        "(2, 2) is an equilibrium": equal(equations.rhs.xreplace({x1: 2, x2: 2})),
        "both decline at (3/2, 3/2)": negative(equations.rhs.xreplace(corner)),
    }
)
alone = equal(equations.rhs.xreplace({x1: 1, x2: 0}))
steps(trapped.named | {"(1, 0) is an equilibrium": alone})

# %% [markdown]
# ## Where the argument slips, and the repair
#
# The result that the paper builds on, from Georgescu et al. (2017), says that an unstable,
# irreducible $C$ gives *some* unbounded solutions. For $s(C) > 0$ this is quickly seen. The leading
# eigenvector $u \gg 0$ gives a ray with every $R_i = 1 + s(C)$. So all species grow far out on that
# ray, and by Lemma B of Theorem 1.1 an orbit that starts there is unbounded. But Theorem 2.3 does
# not turn "some" into "all", because its second alternative bounds orbits only from below.
#
# (SL) closes the gap, even on the border $s(C) = 0$ and for a reducible $C$.
#
# > **Theorem 2.4(2), repaired.** If (SL) holds and $C$ is not stable, every solution with all
# > species present is unbounded.
#
# *Proof.* Otherwise the repaired Theorem 2.3 gives a coexistence equilibrium $x^*$. By (SL), no
# per-capita rate is positive at $\lambda x^*$ for $\lambda > 1$, so there $a_i/f_i \le 1$. By (C2)
# this ratio falls strictly far out on the ray, so its limit $R_i(x^*)$ is below 1, for each $i$.
# That is condition (B), which makes $C$ stable. ∎
#
# This proof does not use (NV), and needs the losses to be positive only where all species are
# present. So it covers Wolin and Lawlor's model with the $a_i$ and $f_i$ of the paper's Section
# 3.1, which give $R_i$ the stated form but miss (NV).
#
# ## Searches, and the verdicts
#
# We try the repair, and the single limit of clause (1), on Wolin–Lawlor trios. Some lie exactly on
# the border: each row of their $C$ sums to zero. Growth there is slow, so we ask that every density
# rises more than tenfold between $t = 10^4$ and $t = 10^6$.
#
# The lower bound of clause (1) is tested only by a community with two stable states. So we draw
# trios with an accelerating benefit whose $C$ is barely stable, as in panel (b), and count those
# whose orbits end apart.


# %% tags=["hide-input"]
def stable(model):
    return trials.abscissa(model.C) < 0


def barely_stable(rng):
    drawn = trials.random_late(rng)
    b = drawn.b / trials.abscissa(drawn.b) * (1 - log_uniform(rng, 1e-3, 0.1))
    K, T = log_uniform(rng, 0.5, 2, 3), log_uniform(rng, 4, 40)
    return drawn.replace(K=K, b=b, T=T)


def on_the_border(rng):
    b = np.zeros((3, 3))
    b[~np.eye(3, dtype=bool)] = [v for k in rng.integers(1, 8, 3) for v in (k, 8 - k)]
    r, K = log_uniform(rng, 0.1, 10, (2, 3))
    return WolinLawlor(r, np.ones(3), K, b / 8)


def climbs(model):
    early, late = mutlib.simulate(model, [1, 1, 1], 1e6, [1e4, 1e6], tol=1e-8).x
    return (late > 10 * early).all()


def ends_at(start, point):
    return np.allclose(mutlib.simulate(model, start, 60).x[-1], point, atol=1e-5)


low, sublinear = (np.sqrt(33) - 3) / 2, [trials.random_wolin_lawlor]
least = trials.across(
    [barely_stable], trials.has_floor, could_fail=trials.ends_apart, cases=200
)
unique = trials.across(sublinear, trials.one_limit, where=stable, cases=150)
unbounded = trials.across(
    sublinear, trials.all_unbounded, where=lambda m: not stable(m), cases=150
) + survey(on_the_border, climbs, cases=20)
BY = "Perron–Frobenius and Theorems 1.1 and 2.3"
USES = ["thm1_1", "thm2_3_repaired"]
page.check(
    "facultative",
    thm2_4_1=proof(linear, by=BY, search=least, uses=USES),
    thm2_4_1_sublinear=proof(
        linear, by=BY, search=unique, uses=[*USES, "thm2_3_sublinear"]
    ),
    thm2_4_2_axis=refutation(
        "(1, 0) is at rest",
        hypotheses=hypotheses,
        methods={"exact": alone, "an orbit": ends_at((3, 0), (1, 0))},
    ),
    thm2_4_2_interior=refutation(
        "(2, 2) is at rest, and no start below (3/2, 3/2) passes that point",
        hypotheses=hypotheses,
        methods={"exact": trapped, "an orbit": ends_at((0.2, 0.4), (low, low))},
    ),
    thm2_4_2_repaired=proof(
        linear, by="(SL), (C2) and Theorem 2.3", search=unbounded, uses=USES[1:]
    ),
)

# %% [markdown]
# The paper's applications, from [Theorem 3.1](theorem_3_1.ipynb) on, never use clause (2), and are
# untouched.
#
# ## Exercise
#
# How large must $T$ be for the stable branch to enter the shaded range?
#
# <details><summary>Solution</summary>
#
# The branch crosses $b = 1$ where $(y - 1)(T + y^2) = y^3$, that is, $y^2 - Ty + T = 0$. This has
# two real roots when $T > 4$. Panel **(b)** is the borderline: its
# [fold](../../book/guide/glossary.md#saddle-node-bifurcation) touches $b = 1$ at $y = 2$.
#
# </details>
