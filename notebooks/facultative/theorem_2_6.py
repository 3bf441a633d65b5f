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
# # Theorem 2.6: global stability without sublinearity
#
# **What if a small community does better per head as it grows?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, proof, verdicts
from mutlib.papers.facultative import trials

verdicts(
    "facultative",
    "theorem_2_6",
    "Non-increasing slopes can take the place of sublinearity. The theorem holds with"
    " its matrix D0 read as the paper later uses it.",
)

# %% [markdown]
# ## The model
#
# The [paper's](index.ipynb) system (1) is $\dot x_i = x_i\,[a_i(x_i) - f_i(x)]$: each
# [per-capita growth rate](../../book/guide/glossary.md#per-capita-growth-rate) is a gain less a
# positive loss. Of its [standing assumptions](theorem_1_1.ipynb) we need **(L)**, that alone each
# species settles at a [carrying capacity](../../book/guide/glossary.md#carrying-capacity), and
# **(M)**, that partners never raise its losses.
#
# [Theorem 2.3](theorem_2_3.ipynb) gets uniqueness from
# [sublinearity](../../book/guide/glossary.md#sublinearity), **(SL)**: scaling all densities down
# raises the per-capita rates. That fails whenever the first few partners bring more in benefit than
# they cost in self-limitation. So it does in our example, a pair in Wright's model, eq. (10), with
# $r = K = \alpha = 1$, $\beta = 5$ and $a_i = 6$.

# %%
import sympy

from mutlib.claims import equal, steps
from mutlib.papers.facultative import WolinLawlor, Wright
from mutlib.papers.facultative.cooperative import SigmoidHelp


# %% tags=["parameters"]
def both_ways(link):
    return [[0, link], [link, 0]]


# Three pairs of equal partners: our example, and two to compare with it.
ALONE = {"r": [1] * 2, "K": [1] * 2}
humped = Wright(**ALONE, alpha=both_ways(1), beta=both_ways(5))
sublinear = WolinLawlor(**ALONE, A=[1] * 2, b=both_ways(0.7))
sigmoid = SigmoidHelp(**ALONE, alpha=[6] * 2, beta=both_ways(10))

other = humped.replace(beta=both_ways(0.5))  # the explorer's second button
START = 0.01, 0.03  # of the explorer's orbit

# %% tags=["hide-input"]
mutlib.describe(
    humped,
    {
        "Df": r"the matrix of the slopes $\partial f_i/\partial x_k$ of the losses",
        "D_0": r"the diagonal matrix of the slopes $a_i'$ of the gains, in our reading",
    },
)

# %% [markdown]
# ## The statement
#
# > **Theorem 2.6.** Suppose that
# >
# > **(B)** far out along some positive ray from the origin, every $a_i/f_i$ tends to a limit below
# > 1;
# >
# > **(H2p)** every species grows when all are rare: $a_i(0) - f_i(0) > 0$;
# >
# > **(H3p)** no entry of $D_0(x) - Df(x)$, the matrix of slopes of the per-capita rates, rises when
# > densities rise.
# >
# > Then there is exactly one equilibrium with all species present, and it is
# > [globally stable](../../book/guide/glossary.md#global-stability): it is stable, and attracts
# > every start with all species present.
#
# ## Decreasing, or concave
#
# Take two equal partners, and let both grow together. (SL) asks that the per-capita rate *decrease*
# along the way. (H3p) implies that it is *concave*. Neither includes the other, and either stops a
# curve that starts above zero from crossing it twice.


# %% tags=["hide-input"]
def along_the_ray():
    cases = {"Wolin–Lawlor": sublinear, "Wright": humped, "sigmoid benefit": sigmoid}
    fig, axes = plots.panels(
        list(cases), height=2.6, xlabel="$x_1 = x_2$", ylabel="per-capita rate"
    )
    for ax, model in zip(axes, cases.values(), strict=True):
        rests = [e for e in mutlib.equilibria(model).positive if np.isclose(*e.x)]
        y = np.linspace(0, trials.holding(8, *(rest.x for rest in rests)), 200)
        ax.axhline(0, color=plots.GREY, lw=1)
        ax.plot(y, model.rates([y, y])[0], color=plots.GREEN)
        for rest in rests:
            stable = rest.stability == "stable"
            face, name = (plots.INK, "stable") if stable else ("w", "unstable")
            ax.plot(rest.x[0], 0, "o", color=plots.INK, mfc=face, label=name)
    return plots.legend(fig)


page.show(
    along_the_ray,
    alt="Per-capita rate against density. A falling curve and a humped one each cross "
    "zero once; a wavy one crosses three times.",
)

# %% [markdown]
# The curve in **(a)** decreases but is convex: a case for Theorem 2.3 only. The one in **(b)**
# rises at first but is concave: a case for this theorem only. In **(c)** the benefit is sigmoid,
# and slow to begin. Conditions (B) and (H2p) still hold, but (H3p) does not, and there are two
# stable states.
#
# The hump of (b) also shows in a time series. On a logarithmic scale its slope is the per-capita
# rate, so from a low start the curves steepen before they level off. Change $\beta$ and $\alpha$ as
# you like: the [nullclines](../../book/guide/glossary.md#nullcline), on which one species is at
# rest, still cross just once with both species present.

# %% tags=["hide-input"]
strong, weak = sorted([humped, other], key=lambda model: -model.beta.sum())
reach = trials.holding(8, START, trials.rests_on_diagonal(strong))
page.explore(
    humped,
    sliders={"beta": (0.2, 7), "alpha": (0.1, 10, "log")},
    link={"beta": ["beta12", "beta21"], "alpha": ["alpha12", "alpha21"]},
    presets={"strong help": strong, "weak help": weak},
    meanings={"beta": "the largest benefit", "alpha": "the half-saturation density"},
    start=START,
    bounds=[(0, reach), (0, reach)],
    t_end=6,
    log=True,
    alt="The phase plane of a Wright pair, beside its time series.",
)

# %% [markdown]
# ## The proof
#
# By (B) and [Theorem 1.1](theorem_1_1.ipynb), which rests on
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem), there is a coexistence
# equilibrium. [Theorem 2.5](theorem_2_5.ipynb) makes it unique and globally stable if the
# per-capita rates $G = a - f$ meet three hypotheses. Its (H1), that no species harms another, is
# (M). Its (H2) is (H2p). Its (H3) is that no entry of $DG$ rises; with
# $D_0 = \operatorname{diag}(a_i')$ we have $DG = D_0 - Df$, so that is (H3p). ∎
#
# Here is the identity that the proof needs, for arbitrary functions. An entry of $DG$ involves only
# its own species $i$ and at most one other, $k$, so two densities stand for any number.

# %%
x1, x2 = sympy.symbols("x1 x2", positive=True)
gain, loss = sympy.Function("a")(x1), sympy.Function("f")(x1, x2)
identity = steps(
    {
        "on the diagonal, DG is a′ − Df": equal(
            (gain - loss).diff(x1), gain.diff(x1) - loss.diff(x1)
        ),
        "off it, DG is −Df": equal((gain - loss).diff(x2), -loss.diff(x2)),
    }
)
identity

# %% [markdown]
# ## Which $D_0$?
#
# The slopes of $a - f$ are $\operatorname{diag}(a_i') - Df$, so $D_0$ should be
# $\operatorname{diag}(a_i')$. Our copy of the paper has
# $\operatorname{diag}(a_i' + x_i a_i' - f_i)$, which resembles the matrix $D$ of Theorem 2.3. The
# difference matters. Here is the top left entry of $D_0 - Df$ in both readings, for the Wright pair
# above, in which $a_i = 6$:

# %% tags=["hide-input"]
# The erratum rests on these values.
wright = Wright(r=[1, 1], K=[1, 1], alpha=[[0, 1], [1, 0]], beta=[[0, 5], [5, 0]])
equations = wright.equations(exact=True)
x = x1, x2 = equations.x
a = sympy.Matrix([6, 6])
f = a - equations.growth
slopes_of_a = a.jacobian(x)
printed = slopes_of_a + sympy.diag(*x) * slopes_of_a - sympy.diag(*f) - f.jacobian(x)
meant = slopes_of_a - f.jacobian(x)


def readings(partners):
    point = {x1: 1, x2: partners}
    numerical = wright.growth_jacobian([1, partners])[0, 0]
    return partners, *(float(m[0, 0].subs(point)) for m in (printed, meant)), numerical


header = ["x2 (with x1 = 1)", "as printed", "with diag(a′)", "numerical slope"]
mutlib.Table(header, map(readings, (0, 1, 4, 9)))

# %% [markdown]
# As printed, the entry *rises* with $x_2$, because partners cut $f_1$. Wright's model would fail
# (H3p), although the theorem was made for it. The paper's own calculations in Section 3 use
# $\operatorname{diag}(a_i')$, so we read the theorem as it is used. Our copy is extracted text, in
# which a prime or a sign may be wrong; but no such change would remove the term $f_i$.
#
# ## The search
#
# The models of Wright and of Graves and colleagues meet the hypotheses for all parameters, and so
# does our family with a [pooled benefit](theorem_2_5.ipynb) if $r > 0$. Their benefits saturate and
# their self-limitation does not, so every $a_i/f_i$ tends to 0 and (B) holds. We test (H2p) on each
# draw, and ask that three very different starts end at one equilibrium.


# %% tags=["hide-input"]
def grows_when_rare(model):
    return (model.growth(np.zeros(3)) > 0).all()


families = [trials.random_wright, trials.random_graves, trials.random_pooled]
found = trials.across(families, trials.one_limit, where=grows_when_rare, cases=210)

page.check(
    "facultative",
    matrix_d0=formula(printed, equations.growth.jacobian(x), truth="D0 = diag(a′)"),
    thm2_6=proof(
        identity, by="Theorems 1.1 and 2.5", search=found, uses=["thm1_1", "thm2_5"]
    ),
)

# %% [markdown]
# [Theorem 3.3](theorem_3_3.ipynb) and [Theorem 3.4](theorem_3_4.ipynb) are the paper's two
# applications.
#
# ## Exercise
#
# Panel **(b)** has $\beta = 5$. How weak must the help be for its hump to disappear, and does (SL)
# hold from then on?
#
# <details><summary>Solution</summary>
#
# On the diagonal the rate is $1 - y + \beta y/(1 + y)$, with slope $\beta - 1$ at 0. So the hump
# goes at $\beta = 1$. But (SL) concerns every ray. On $x = (\varepsilon y,\ y)$ the slope of $g_1$
# at 0 is $\beta - \varepsilon$, which is positive if species 1 is rare enough. However weak the
# help, Wright's model is never sublinear.
#
# </details>
