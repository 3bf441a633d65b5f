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
# # Theorem 3.1: Wolin and Lawlor's model settles if feedback is weak
#
# **When partners raise one another's carrying capacity without limit, can the community still
# settle?**

# %% tags=["hide-input"]
import mutlib
from mutlib import page, plots
from mutlib.claims import formula, log_uniform, observed, proof, survey, verdicts
from mutlib.papers.facultative import trials
from mutlib.papers.facultative.draws import one_limit, random_links

verdicts(
    "facultative",
    "theorem_3_1",
    "Yes, if the leading minors of one matrix alternate in sign. Already with four "
    "species, the last minor alone is not enough.",
)

# %% [markdown]
# ## The model
#
# In the model of Wolin and Lawlor, eq. (8) of the [paper](index.ipynb), each partner adds to a
# species' [carrying capacity](../../book/guide/glossary.md#carrying-capacity). There may be any
# number $n$ of species, and $p \ge 1$. The pictures below use this community of four.

# %%
import numpy as np
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.facultative import WolinLawlor

# %% tags=["parameters"]
COUPLES = [  # row i and column k hold the help that species i gets from species k
    [0, 0.9, 0.05, 0.05],
    [0.9, 0, 0.05, 0.05],
    [0.2, 0.2, 0, 0.6],
    [0.2, 0.2, 0.6, 0],
]
community = WolinLawlor(r=[1, 1, 1, 1], A=[1, 1, 1, 1], K=[1, 2, 0.3, 4], b=COUPLES)

STRENGTHS = 0.9, 1, 2.4  # factors on every link; the explorer has the first and last
START = 0.5, 0.5, 0.5, 0.5

# %% [markdown]
# These are the equations for three.

# %%
web3 = WolinLawlor(*np.ones((3, 3)), b=1 - np.eye(3))  # used in symbols only

# %% tags=["hide-input"]
named = web3.with_values(lambda name, _: sympy.Symbol(name))
mutlib.describe(
    web3,
    {
        "C": (
            "the matrix of eq. (3)",
            sympy.Matrix(named.C).applyfunc(sympy.nsimplify),
        ),
        "M_k": r"a leading minor: the determinant of the top left $k \times k$ corner of $C$",
        "g_i": r"the per-capita growth rate, $\dot x_i/x_i$",
    },
)

# %% [markdown]
# ## The statement
#
# > **Theorem 3.1.** If $(-1)^k M_k > 0$ for $k = 2, \dots, n$, there is exactly one equilibrium
# > with all species present, and it is
# > [globally stable](../../book/guide/glossary.md#global-stability): it is stable, and attracts
# > every start with all species present.
#
# The minor $M_k$ describes the first $k$ species by themselves. Together the inequalities say that
# $-C$ is a non-singular [M-matrix](../../book/guide/glossary.md#m-matrix). For two species there is
# just one, $A_1 A_2 b_{12} b_{21} < 1$: a benefit must come back smaller than it went out.
#
# ## Why every minor is needed
#
# The [chapter](index.ipynb) gets by with one inequality for three species. With four, that is no
# longer safe. Our example is two tightly linked pairs, weakly tied to each other, with every link
# multiplied by one `strength`.


# %% tags=["hide-input"]
def couples(strength):
    return community.replace(b=strength * community.b)


def singular_strengths():
    """The strengths at which det C = 0, from the least."""
    roots = np.linalg.eigvals(community.A[:, None] * community.b)
    real = roots.real[(abs(roots.imag) < 1e-9) & (roots.real > 1e-9)]
    return 1 / np.sort(real)[::-1]


def signed_minors(model):
    """The minors of the theorem, with signs such that all should be positive."""
    return ((-1) ** np.arange(1, model.n + 1) * model.leading_minors)[1:]


def minors_and_orbits():
    page.needs(community.n == 4, "a community of four species")
    page.needs(any(START), "a start with some species present")
    titles = ["the three minors", "what the orbits do"]
    fig, (left, right) = plots.panels(titles, height=3.2)
    most = trials.holding(2.6, STRENGTHS, singular_strengths()[:1])
    strengths = np.linspace(0.01, most, 150)
    minors = np.array([signed_minors(couples(s)) for s in strengths])
    for curve, name, line in zip(
        minors.T, ["M_2", "-M_3", "M_4"], [":", "--", "-"], strict=True
    ):
        left.plot(strengths, curve, line, color=plots.INK, label=f"${name}$")
    holds = strengths[(minors > 0).all(axis=1)]
    left.axvspan(
        0, holds.max(initial=0), color=plots.tint(plots.SKY), label="all are positive"
    )
    left.axhline(0, color=plots.GREY, lw=0.8)
    left.set(xlim=(0, most), ylim=(-2, 2), xlabel="strength", ylabel="signed minor")
    bottom = 1
    for s in STRENGTHS:
        orbit = trials.while_finite(couples(s), START, 150, tol=1e-8)
        total = orbit.x.sum(axis=1)
        bottom = min(bottom, total.min() / 2)
        right.plot(orbit.t, total, color=plots.GREY)
        last = np.flatnonzero(total < 2e4).max(initial=0)
        side = "right" if orbit.t[last] > 75 else "left"
        right.text(orbit.t[last], 1.3 * total[last], f"   strength {s:g}", ha=side)
    right.set(yscale="log", xlim=(0, 150), ylim=(bottom, 1e5), xlabel="time")
    right.set_ylabel("total density")
    return plots.legend(fig)


page.show(
    minors_and_orbits,
    alt="Left: three signed minors fall as links strengthen, and the last turns "
    "positive again. Right: densities level off, climb slowly, or run away.",
)

# %% [markdown]
# At strength 0.9 all three tests pass and the community settles. At strength 1 the last minor is
# exactly zero: each round of feedback is as large as the one before, and the densities climb for
# ever, though not exponentially. So the inequalities must be strict.
#
# At strength 2.4 the determinant has the right sign *again*, yet the community runs away faster
# than ever. Now $C$ has two positive eigenvalues, and the determinant, which multiplies them, has
# the sign that it would have if both were negative. Only the smaller minors show the instability.


# %% tags=["hide-input"]
def minors_and_rest():
    rows = [
        (s, signed_minors(couples(s)).round(9), couples(s).coexistence())
        for s in STRENGTHS
    ]
    return mutlib.Table(["strength", "M2, −M3, M4", "equilibrium"], rows, digits=3)


page.attempt(minors_and_rest)

# %% [markdown]
# Multiplying every $A_i$ changes $C$ just as multiplying every link does, so the slider $A$ plays
# the part of the strength. At $A = 0.9$, as shown, all four species level off. The community runs
# away from the mark at $A = 1$ on, and does not recover at $A = 2$. The power $p$ changes the
# levels, but moves neither mark.


# %% tags=["hide-input"]
def tests_passed(model):
    passes = (signed_minors(model).round(9) > 0).tolist()
    if all(passes):
        return "all tests pass"
    if passes == [False, False, True]:
        return "only M₄ passes"
    return f"A = {model.A[0]:g}: a test fails"


def explorer():
    cases = [
        community.replace(A=s * community.A) for s in (STRENGTHS[0], STRENGTHS[-1])
    ]
    zeros = community.A[0] * singular_strengths()  # the slider shows A1
    reach = trials.holding(30, START, cases[0].coexistence())
    return page.explore(
        cases[0],
        sliders={"A": (0.2, 2.6), "p": (1, 3)},
        link={"A": ["A1", "A2", "A3", "A4"]},
        marks={"A": dict(zip(["M₄ = 0 at", "and again at"], zeros, strict=False))},
        presets=page.by_name((tests_passed(model), model) for model in cases),
        meanings={"A": "the factor on every capacity"},
        start=START,
        bounds=[(0, reach)] * 4,
        t_end=100,
        log=True,
        alt="The densities of two pairs of mutualists, as their help grows stronger.",
    )


page.attempt(explorer)

# %% [markdown]
# ## The proof
#
# The paper applies [Theorem 2.4](theorem_2_4.ipynb). We argue directly, which also covers webs with
# missing links, $b_{ik} = 0$. With $u_i = x_i^p$, the per-capita rate $g_i$ depends only on $u_i$
# and on the capacity that partners add, $S_i = \sum_{k \ne i} b_{ik} u_k$. So one check, with a
# general $S_i \ge 0$, serves for every $n$.
#
# 1. *There is an equilibrium.* The rate $g_i$ has the sign of $A_i K_i + A_i S_i - u_i$, which is
#    $A_i K_i + (Cu)_i$. Since $M_1 = -1$, the minors alternate, so $C$ is
#    [Hurwitz stable](../../book/guide/glossary.md#hurwitz-stable) (its eigenvalues have negative
#    real parts) by the proof of [Theorem 2.7](theorem_2_7.ipynb). By Lemma E of Theorem 2.4, which
#    rests on the [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem),
#    the equations $(Cu)_i = -A_i K_i$ have a solution $u$ with all entries positive. Call its $p$th
#    root $x^*$.
# 2. *The system is [cooperative](../../book/guide/glossary.md#cooperative-system).* The rate $g_i$
#    rises with $S_i$, which never falls as a partner increases. As $p \ge 1$, it is continuously
#    differentiable on $x \ge 0$.
# 3. *It is [sublinear](../../book/guide/glossary.md#sublinearity), the paper's (SL).* Scaling $x$
#    by $\lambda$ scales $u_i$ and $S_i$ by $\lambda^p$, and the change in $g_i$ has the sign of
#    $1 - \lambda^p$. So each $g_i(\lambda x^*)$ is positive for $\lambda < 1$, and negative for
#    $\lambda > 1$.
#
# Lemma F of [Theorem 2.5](theorem_2_5.ipynb) turns these signs into global stability, by
# [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem). ∎
#
# The paper remarks that for three species the last inequality implies the one before. That is
# because $-M_3$ is $M_2$ less the terms of the further feedback loops, none of which is negative.

# %%
system = web3.equations()
x1, x2, x3, r1, A1, K1, b12, b13, p = system.symbols("x1 x2 x3 r1 A1 K1 b12 b13 p")
g1 = system.growth[0]
u, scale = sympy.symbols("u scale", positive=True)  # scale is λ to the power p
S = sympy.Symbol("S", nonnegative=True)
g = g1.subs({b13: 0, x1**p: u}).subs(b12, S / x2**p)
scaled = g.xreplace({u: scale * u, S: scale * S})
argument = steps(
    {
        "partners act only through their sum S": equal(
            g1, g.xreplace({u: x1**p, S: b12 * x2**p + b13 * x3**p})
        ),
        "g has the sign of A K + A S − u": positive(
            sympy.cancel(g / (A1 * K1 + A1 * S - u))
        ),
        "g rises with S": positive(g.diff(S)),
        "the change in g has the sign of 1 − λ^p": positive(
            sympy.cancel((scaled - g) / (1 - scale))
        ),
    }
)
symbolic = web3.with_values(lambda name, _: sympy.Dummy(name, nonnegative=True))
C3 = sympy.Matrix(symbolic.C).applyfunc(sympy.nsimplify)
last_minor = positive(C3[:2, :2].det() + C3.det(), strict=False)
steps(argument.named | {"for three species, M2 is at least −M3": last_minor})

# %% [markdown]
# There is also a way to see the equilibrium. The conditions of rest are $u = AK + (C + I)\,u$,
# where $AK$ has the entries $A_i K_i$ and $I$ is the identity matrix. Substitute this into itself
# again and again. The first term is what each species has alone, the second is its partners' help,
# the third is help passed on twice, and so on. The minors test whether that series converges.
#
# ## The paper's algebra
#
# Section 3.1 splits the growth rate into a gain $a_i = r_i A_i$ and a loss $f_i$. Their ratio, far
# out along a ray $x = s\,t$, is the *reproductive number* $R_i$. SymPy finds it for species 1 of
# three; its coefficients are the off-diagonal entries in the first row of $C$.

# %%
s1, s2, s3, t = sympy.symbols("s1 s2 s3 t", positive=True)
ratio = (r1 * A1 / (r1 * A1 - g1).expand()).subs({x1: s1 * t, x2: s2 * t, x3: s3 * t})
R1 = sympy.expand(sympy.cancel(ratio)).subs(t**p, sympy.oo)
R1

# %% [markdown]
# The paper could not have used [Theorem 2.6](theorem_2_6.ipynb) here, as its Remark 3.1 explains.
# Its hypothesis (H3p) wants no slope of the growth rates to rise with any density. But in this
# model added capacity is worth most to an abundant species, so a partner's effect *grows* with the
# recipient's density. The table checks this, and the other steps of Section 3.1; its $\alpha$ is
# the factor by which (SL) scales all densities down.

# %% tags=["hide-input"]
room = K1 + b12 * x2**p + b13 * x3**p
partners = b12 * (s2 / s1) ** p + b13 * (s3 / s1) ** p
thinned = g1.xreplace({x: t * x for x in system.x})
thinned_room = K1 + b12 * (t * x2) ** p + b13 * (t * x3) ** p
# The paper's last inequality, as left side minus right, times a positive factor.
margin = K1 * (1 - t**p) * r1 * x1**p / (room * thinned_room)
slope = r1 * p * b12 * x1**p * x2 ** (p - 1) / room**2
A2, b21 = system.symbols("A2 b21")
two = WolinLawlor(*np.ones((3, 2)), b=1 - np.eye(2))
C = sympy.Matrix(two.with_values(lambda name, _: system.parameters[name]).C)
rising = sympy.factor(g1.diff(x2, x1))
page.check(
    "facultative",
    wolin_ratio=formula(A1 * (K1 / (s1 * t) ** p + partners), ratio),
    wolin_numbers=formula(A1 * partners, R1),
    wolin_sublinear=formula(margin, thinned - g1),
    wolin_jacobian=formula(
        [r1 * (A1 - (p + 1) * x1**p / room), x1 * slope], list(system.jacobian[0, :2])
    ),
    wolin_pair=formula(1 - A1 * A2 * b12 * b21, C.applyfunc(sympy.nsimplify).det()),
    wolin_slopes=formula(
        [-r1 * p * x1 ** (p - 1) / room, slope], [g1.diff(x1), g1.diff(x2)]
    ),
    wolin_not_concave=observed(True, "∂g1/∂x2 rises with x1", because=positive(rising)),
)

# %% [markdown]
# ## Random webs
#
# We draw webs of 2, 3 and 5 species, with $p$ from 1 to 3 and other values over two orders of
# magnitude or more, and keep those that pass the test of the minors. Each is followed from a low
# start and from an uneven one. The two must end at the same positive equilibrium. The table's
# second row checks the paper's remark that, with three species, the last minor alone is enough.


# %% tags=["hide-input"]
def web(rng, n):
    r, A, K = log_uniform(rng, 0.1, 10, (3, n))
    b = random_links(rng, n, 0.03, 3) / (A[:, None] * (n - 1))
    return WolinLawlor(r, A, K, b, p=rng.uniform(1, 3))


webs = one_limit(web, [2, 3, 5], where=lambda m: (signed_minors(m) > 0).all(), cases=70)
trios = survey(
    lambda rng: signed_minors(web(rng, 3)),
    lambda minors: minors[0] > 0,
    where=lambda minors: minors[1] > 0,
)
page.check(
    "facultative",
    thm3_1=proof(
        argument, by="M-matrices and comparison", search=webs, uses=["condition_s"]
    ),
    thm3_1_three=proof(last_minor, by="expanding the determinant", search=trios),
)

# %% [markdown]
# When the web is a star, the minors collapse into a single sum: that is
# [Theorem 3.2](theorem_3_2.ipynb).
#
# ## Exercise
#
# In a ring of $n$ species, each helps only the next, with $A_i b_{i,i-1} = q_i$. No two species
# help each other, so every pair is harmless. When does the ring settle? Can one very strong link
# make it run away?
#
# <details><summary>Solution</summary>
#
# Every corner of $C$ short of the whole is triangular, so $(-1)^k M_k = 1$ for $k < n$. The
# determinant gains one term, from the trip round the ring: $(-1)^n M_n = 1 - q_1 q_2 \cdots q_n$.
# The ring settles when that product is below 1. A strong link does no harm if a weak one makes up
# for it, but with the others fixed, any one link can be raised until the ring runs away.
#
# </details>
