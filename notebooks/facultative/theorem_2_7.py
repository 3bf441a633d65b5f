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
# # Theorem 2.7: a test by determinants
#
# **Can global stability be read off a few determinants?**

# %% tags=["hide-input"]
import numpy as np
from scipy.optimize import linprog

import mutlib
from mutlib import page, plots
from mutlib.claims import log_uniform, proof, survey, verdicts
from mutlib.papers.facultative import WolinLawlor, cooperative, trials

verdicts(
    "facultative",
    "theorem_2_7",
    "The theorem is true, but its other hypotheses already force the determinants to "
    "pass the test.",
)

# %% [markdown]
# ## The model
#
# The [paper's](index.ipynb) system (1) has the
# [per-capita growth rates](../../book/guide/glossary.md#per-capita-growth-rate)
# $g_i = a_i(x_i) - f_i(x)$, gains less positive losses, under its
# [standing assumptions](theorem_1_1.ipynb). Alone, each species settles at a
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity) $K_i$, and partners never
# raise its losses.
#
# Far out along the ray with positive proportions $s$, the ratio $a_i/f_i$ tends to a *reproductive
# number* $R_i(s)$. [Theorem 2.6](theorem_2_6.ipynb) needs condition **(B)**, that every
# $R_i(s) < 1$ for some $s$, and gives no way to find that $s$. Here the numbers have the form of
# eq. (2), $R_i(s) = \sum_{k \ne i} C_{ik}\,(s_k/s_i)^p$, with $C_{ik} \ge 0$ and $p > 0$. The
# *high-density benefit matrix* $C$ has these entries, and $-1$ on its diagonal. Its *leading
# minors* are the determinants of its top left corners.
#
# One system that the theorem covers is a pair in Wright's model, eq. (10), with
# $a_1 = r_1 + \beta_{12}$.

# %%
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.facultative import Wright
from mutlib.papers.facultative.cooperative import LateHelp


# %% tags=["parameters"]
def both_ways(link):
    return [[0, link], [link, 0]]


# All four panels of the picture have equal partners with these values.
ALONE, LINKS = {"r": [1] * 2, "K": [1] * 2}, both_ways(0.95)
wright = Wright(**ALONE, alpha=both_ways(1), beta=LINKS)
accelerating = LateHelp(**ALONE, b=LINKS, T=4)

weaker = accelerating.replace(b=both_ways(0.9))  # the explorer's other button
START = 22, 12  # of the explorer's orbit


# %% tags=["hide-input"]
def benefit(model, own, partners):
    own = np.full_like(partners, own)
    return (model.rates([own, partners]) - model.rates([own, 0 * own]))[0]


general = Wright(r=[1, 1], K=[1, 1], alpha=both_ways(1), beta=both_ways(1))
equations = general.equations()
x1, x2, r1, beta12 = equations.symbols("x1 x2 r1 beta12")
s1, s2, t = sympy.symbols("s1 s2 t", positive=True)
ratio = (r1 + beta12) / (r1 + beta12 - equations.growth[0])
R1 = sympy.limit(ratio.xreplace({x1: s1 * t, x2: s2 * t}), t, sympy.oo)
gain = equations.growth[0] - equations.growth[0].subs(x2, 0)
mutlib.describe(
    general,
    {
        "B_1": ("the benefit to species 1", gain),
        "R_1": ("its reproductive number, on every ray", R1),
    },
)

# %% [markdown]
# ## The statement
#
# > **Theorem 2.7.** Let the reproductive numbers have that form. Suppose that **(S)** the leading
# > minors of $C$ alternate in sign, $-, +, -, \dots$; that **(H2p)** every species grows when all
# > are rare; and that **(H3p)** no slope $\partial g_i/\partial x_k$ rises with any density. Then
# > there is exactly one equilibrium with all species present, and it is
# > [globally stable](../../book/guide/glossary.md#global-stability): it is stable, and attracts
# > every start with all species present.
#
# ## Which models are covered?
#
# The paper never applies this theorem to a model with an interesting $C$, and there is a reason.
# Call $B_i(x)$ the benefit: what partners add to the per-capita rate of species $i$. Two of the
# hypotheses work together to limit it.
#
# 1. By (H3p), no slope $\partial g_i/\partial x_k$ rises with $x_i$. So the benefit is largest when
#    species $i$ itself is rare.
# 2. A benefit is a cut in losses, and losses stay positive. So when species $i$ is rare, the
#    benefit is less than $f_i(0)$.
#
# Hence $B_i < f_i(0)$ everywhere. The picture shows a model that obeys this bound, and the two ways
# of escaping it.


# %% tags=["hide-input"]
def stable_states(model):
    """Along the diagonal, stable states and saddles take turns."""
    return (len(trials.rests_on_diagonal(model)) + 1) // 2


def caps():
    b = page.needs(wright.beta[0, 1], "a link to species 1")
    r, K = wright.r, wright.K
    cases = {
        "Wright: bounded": wright,
        "Wolin–Lawlor: rises with $x_1$": WolinLawlor(r, [1, 1], K, LINKS),
        "Lotka–Volterra: no limit": cooperative.LinearHelp(r, r / K, LINKS),
    }
    states = ["no stable state", "one stable state", "two stable states"]
    last = f"accelerating: {states[stable_states(accelerating)]}"
    fig, axes = plots.panels([*cases, last], height=2.4)
    partners = np.linspace(0, 10, 100)
    for ax, model in zip(axes[:3], cases.values(), strict=True):
        for own, line, width in (0.5, "-", 1), (2, "--", 1.8), (4, ":", 2.8):
            gain = benefit(model, own, partners)
            ax.plot(
                partners, gain, line, c=plots.GREEN, lw=width, label=f"$x_1 = {own}$"
            )
        ax.set(xlabel="partners, $x_2$", ylabel="benefit $B_1$")
        ax.set_ylim(0, trials.holding(4, b))
        ax.margins(x=0)
    axes[0].axhline(b, color=plots.INK, lw=1, label="the bound, $f_1(0)$")
    for start in K[0] * np.array([0.2, 1, 2.5, 5, 12, 40]):
        orbit = trials.while_finite(accelerating, [start, start], 200)
        axes[3].plot(orbit.t, orbit.x[:, 0], color=plots.GREY, lw=1.3)
        axes[3].plot(0, start, ".", color=plots.INK)
    top = trials.holding(60 * K[0], trials.rests_on_diagonal(accelerating))
    axes[3].set(xlabel="time", ylabel="$x_1 = x_2$", yscale="log")
    axes[3].set_ylim(0.13 * K[0], top)
    return plots.legend(fig)


page.show(
    caps,
    alt="Benefit against partners: bounded in Wright's model, rising with own "
    "density in Wolin and Lawlor's, unlimited in Lotka and Volterra's. In a fourth "
    "panel, orbits settle at two different levels.",
)

# %% [markdown]
# In **(a)** the three curves coincide, under the bound. In **(b)** an abundant species gains most,
# against (H3p). In **(c)** the benefit has no limit, so it cannot be a cut in positive losses.
#
# Now go far out along any positive ray. Alone, species $i$ has a concave rate that starts positive
# and is zero at $K_i$, so it tends to $-\infty$. A bounded benefit cannot make up for that. Hence
# $R_i(s) \le 1$ for *every* $s$. But if some $C_{ik}$ were positive, $R_i$ would grow without bound
# with $s_k/s_i$. So all of them are zero. Wright's pair, with $R_1 = 0$, is an instance.
#
# By this argument, which is ours, **every system that the theorem covers has $C = -I$**, and passes
# (S) unasked. The theorem is true, but its determinants do their real work in
# [Theorem 3.1](theorem_3_1.ipynb), with [sublinearity](../../book/guide/glossary.md#sublinearity)
# (per-capita rates that fall along each ray) in place of (H3p).
#
# (S) and (H2p) alone are not enough. Panel **(d)** is the pair with an
# [accelerating benefit](theorem_2_4.ipynb), $g_i = 1 - x_i/\kappa(x_k)$ with
# $\kappa(y) = 1 + b y^3/(T + y^2)$, at $b = 0.95$ and $T = 4$. Its minors are $-1$ and
# $1 - b^2 > 0$, so (S) holds, as does (H2p). It is bounded, but it has two stable states.
#
# From a high start that pair reaches its upper state, near $(15, 15)$. Lower $b$ past 0.926 and
# that state vanishes, so the pair falls to the lower one. The minors keep their signs as this
# happens: they notice only $b = 1$, where (B) fails. That second mark holds for any $T$, but the
# first only for $T = 4$.


# %% tags=["hide-input"]
def thresholds(model):
    T, K, marks = model.T, model.K[0], {"(S) fails from": 1}
    if 3 * K**2 < T:  # the upper state is born where K y² - 2Ty + 3KT = 0
        y = (T + np.sqrt(T**2 - 3 * T * K**2)) / K
        marks[f"T = {T:g}: two states from"] = (y - K) * (T + y**2) / y**3
    return {"b": marks}


buttons = weaker, accelerating
names = ["no stable state", "one state", "two states"]
reach = trials.holding(25, START, *map(trials.rests_on_diagonal, buttons))
page.explore(
    accelerating,
    sliders={"b": (0.85, 1.05), "T": (1, 8)},
    link={"b": ["b12", "b21"]},
    marks=thresholds,
    presets=page.by_name((names[stable_states(model)], model) for model in buttons),
    meanings={"b": "the strength of the benefit"},
    start=START,
    bounds=[(0, reach), (0, reach)],
    t_end=300,
    alt="The phase plane of a pair with an accelerating benefit, beside its time series.",
)

# %% [markdown]
# ## The proof
#
# $C$ is a [Metzler matrix](../../book/guide/glossary.md#metzler-matrix): it has no negative entry
# off its diagonal. Write $u \gg 0$ if every entry of $u$ is positive. Lemma E of
# [Theorem 2.4](theorem_2_4.ipynb) draws from the
# [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem) that such a
# matrix is [stable](../../book/guide/glossary.md#hurwitz-stable) (its eigenvalues have negative
# real parts) exactly when $Cu \ll 0$ for some $u \gg 0$, and that page shows this to be condition
# (B). It remains to show that **such a $u$ exists exactly when the leading minors alternate.**
# (This is the classical test for $-C$ to be a non-singular
# [M-matrix](../../book/guide/glossary.md#m-matrix).)
#
# We use induction on $n$, for all Metzler matrices. Both conditions require the first diagonal
# entry to be negative, say $-d$, and for $n = 1$ that is all they say. For $n > 1$, one step of
# Gaussian elimination leaves the *Schur complement* $S$, with entries
#
# $$
# S_{ik} = C_{ik} + \frac{C_{i1} C_{1k}}{d}, \qquad i, k \ge 2.
# $$
#
# It is a Metzler matrix again. Elimination does not change the leading minors, so the $k$th of $C$
# is $-d$ times the $(k - 1)$th of $S$, and those of $C$ alternate exactly when those of $S$ do.
# Next, write $u'$ for $u$ without its first entry. For $i \ge 2$,
#
# $$
# (Su')_i = (Cu)_i + \frac{C_{i1}}{d}\,(Cu)_1.
# $$
#
# So $Cu \ll 0$ gives $Su' \ll 0$. Conversely, let $u' \gg 0$ have $Su' \ll 0$, and take
# $u_1 = (\varepsilon + \sum_{k \ge 2} C_{1k} u_k)/d$ with $\varepsilon > 0$. Then $u_1 > 0$ and
# $(Cu)_1 = -\varepsilon$, and the same identity gives $Cu \ll 0$ if $\varepsilon$ is small. This
# completes the induction.
#
# Thus (S), the stability of $C$ and (B) are all the same, and Theorem 2.6 gives the theorem. ∎
#
# The identity is linear in $u$, so it is enough to check the terms in $u_1$ and in one general
# $u_k$:

# %%
d, u_1, u_k, epsilon = sympy.symbols("d u_1 u_k epsilon", positive=True)
C_i1, C_1k, C_ik = sympy.symbols("C_i1 C_1k C_ik", nonnegative=True)
first, other = -d * u_1 + C_1k * u_k, C_i1 * u_1 + C_ik * u_k  # rows 1 and i of C u
S_ik, chosen = C_ik + C_i1 * C_1k / d, (epsilon + C_1k * u_k) / d
elimination = steps(
    {
        "S is a Metzler matrix": positive(S_ik, strict=False),
        "the identity for S u′": equal(S_ik * u_k, other + C_i1 / d * first),
        "the chosen u1 is positive": positive(chosen),
        "it makes (C u)1 = −ε": equal(first.subs(u_1, chosen), -epsilon),
    }
)
elimination

# %% [markdown]
# ## Searches, and the verdicts
#
# We try the two equivalences on random matrices of 2 to 8 species, with some links missing.
# Stability comes from eigenvalues, and minors from determinants. For (B), linear programming looks
# for proportions, and the Wolin–Lawlor model with that $C$ must then decline far out on their ray.
# Further matrices lie exactly on the border, with rows that sum to zero, and must fail both tests.
#
# For the theorem itself we draw from the three families with saturating benefits that we used for
# Theorem 2.6, and make the test harder: the benefits are ten times stronger.


# %% tags=["hide-input"]
def random_C(rng):
    n = rng.integers(2, 9)
    C = log_uniform(rng, 0.1, 10, (n, n)) * (rng.random((n, n)) < 0.7) / n
    np.fill_diagonal(C, -1)
    return C


def on_the_border(rng):
    n = rng.integers(2, 6)
    C = np.array(
        [
            np.insert(rng.multinomial(8, [1 / (n - 1)] * (n - 1)), i, -8)
            for i in range(n)
        ]
    )
    return C / 8


def minors_alternate(C):
    whole = sympy.Matrix(
        len(C), len(C), [sympy.Rational(-entry) for entry in C.flat]
    ).to_DM()
    return all(whole[:k, :k].det() > 0 for k in range(1, len(C) + 1))


def meets_b(C):
    ones = np.ones(len(C))
    found = linprog(ones, A_ub=C, b_ub=-ones, bounds=(1, None))
    if not found.success:
        return False
    model = WolinLawlor(ones, ones, ones, C + np.diag(ones), p=2)
    return (model.rates(1e6 * np.sqrt(found.x)) < 0).all()


def agrees_with_eigenvalues(test):
    inside = survey(random_C, lambda C: test(C) == (trials.abscissa(C) < 0))
    return inside + survey(on_the_border, lambda C: not test(C), cases=40)


def stronger(family, name):
    def draw(rng):
        model = family(rng)
        return model.replace(**{name: 10 * getattr(model, name)})

    return draw


families = [
    stronger(trials.random_wright, "beta"),
    stronger(trials.random_graves, "c"),
    stronger(trials.random_pooled, "c"),
]
page.check(
    "facultative",
    condition_h=proof(
        by="Perron–Frobenius, in Lemma E of Theorem 2.4",
        search=agrees_with_eigenvalues(meets_b),
    ),
    condition_s=proof(
        elimination,
        by="Perron–Frobenius and Gaussian elimination",
        search=agrees_with_eigenvalues(minors_alternate),
    ),
    thm2_7=proof(
        elimination,
        by="Theorem 2.6",
        search=trials.across(families, trials.one_limit, cases=150),
        uses=["condition_h", "condition_s", "thm2_6"],
    ),
)

# %% [markdown]
# ## Exercise
#
# Is the last minor enough? Take four species in two separate pairs, with $C_{ik} = 2$ inside each
# pair, and find the leading minors.
#
# <details><summary>Solution</summary>
#
# They are $-1$, $-3$, $3$ and $9$. The last has the sign that (S) asks for, but only because each
# pair contributes one positive eigenvalue, and the two signs cancel. The second minor gives the
# first pair away.
#
# </details>
