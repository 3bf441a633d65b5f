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
# %% [markdown]
# # Theorem 2.6: a second road to global stability
#
# **What if a small community does better as it grows, so that sublinearity fails?**
#
# That is no exotic case. It happens whenever the first few partners bring more in help than they
# cost in crowding, and [Theorem 2.3](theorem_2_3.ipynb) then cannot give uniqueness. The paper's
# answer is to join two other results. [Theorem 1.1](theorem_1_1.ipynb) supplies an equilibrium of
# $\dot x_i = x_i\,[a_i(x_i) - f_i(x)]$, and [Theorem 2.5](theorem_2_5.ipynb) makes it the only one.
#
# > **Theorem 2.6.** Suppose that the boundedness condition (B) holds, that **(H2p)** every
# > $a_i(0) - f_i(0)$ is positive, and that **(H3p)** no entry of $D_0(x) - Df(x)$ rises when
# > densities rise. Then there is exactly one coexistence equilibrium, and it is stable and
# > attracts every positive start.
#
# Condition (B) asks for a safe mix, in which all species decline at high density.
# In (H3p), $D_0 - Df$ is meant to be the matrix of slopes of the per-capita rates. We come back to
# $D_0$ below.
#
# **Proof.** By (B) and Theorem 1.1 there is a coexistence equilibrium. For the per-capita rates
# $G = a - f$, assumption (M) is (H1) of Theorem 2.5, and (H2p) is (H2). With
# $D_0 = \operatorname{diag}(a_i')$ we have $DG = D_0 - Df$, so (H3p) is (H3). Theorem 2.5 does the
# rest. ∎
#
# ## Falling, or bending down
#
# Take two equal partners, and let both grow together. Sublinearity, (SL), asks that the per-capita
# rate *fall* along the way. (H3p) implies that it *bends down*. Neither includes the other, and
# either stops a curve that starts above zero from crossing it twice.

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, formula, proof, steps
from mutlib.papers.facultative import WolinLawlor, Wright, cooperative, trials

ONES, SWAP = [1, 1], np.array([[0, 1], [1, 0]])


def pairs():
    return {
        "Wolin–Lawlor": WolinLawlor(r=ONES, A=ONES, K=ONES, b=0.7 * SWAP),
        "Wright": Wright(r=ONES, K=ONES, alpha=SWAP, beta=5 * SWAP),
        "S-shaped help": cooperative.SigmoidHelp(
            r=ONES, K=ONES, alpha=[6, 6], beta=10 * SWAP
        ),
    }


# %% tags=["hide-input"]
def along_the_ray():
    cases = pairs()
    fig, axes = plots.panels(list(cases), height=2.6, xlabel="$x_1 = x_2$")
    y = np.linspace(0, 8, 200)
    for ax, model in zip(axes, cases.values(), strict=True):
        ax.axhline(0, color=plots.GREY, lw=1)
        ax.plot(y, model.rates([y, y])[0], color=plots.GREEN)
        for rest in mutlib.equilibria(model).positive:
            stable = rest.stability == "stable"
            face, name = (plots.INK, "stable") if stable else ("w", "unstable")
            ax.plot(rest.x[0], 0, "o", color=plots.INK, mfc=face, label=name)
    axes[0].set_ylabel("per-capita rate")
    return plots.legend(fig)


mutlib.show(
    along_the_ray,
    alt="Per-capita rate against density. A falling curve and a humped one each cross "
    "zero once; a wavy one crosses three times.",
)

# %% [markdown]
# The curve in **(a)** falls but bends up: a case for Theorem 2.3 only. The one in **(b)** rises at
# first but bends down: a case for this theorem only. In **(c)** help is slow to begin. Conditions
# (B) and (H2p) still hold, but (H3p) does not, and there are two stable states.
#
# Below is the Wright pair of (b), from a sparse start. On a logarithmic scale the slope of a time
# series is the per-capita rate, so the hump shows: the curves steepen before they level off. Change
# the ceiling $\beta$ and the half-saturation density $\alpha$ as you like: the nullclines still
# cross just once with both species present.

# %% tags=["hide-input"]
humped = pairs()["Wright"]
mutlib.explore(
    humped,
    sliders={"beta": (0.2, 7), "alpha": (0.1, 10, "log")},
    link={"beta": ["beta12", "beta21"], "alpha": ["alpha12", "alpha21"]},
    presets={"strong help": humped, "weak help": humped.replace(beta=0.5 * SWAP)},
    start=(0.01, 0.03),
    bounds=[(0, 8), (0, 8)],
    t_end=6,
    log=True,
    alt="The phase plane of a Wright pair, beside its time series.",
)

# %% [markdown]
# ## Which $D_0$?
#
# The slopes of $a - f$ are $\operatorname{diag}(a_i') - Df$, so $D_0$ should be
# $\operatorname{diag}(a_i')$. Our copy of the paper has
# $\operatorname{diag}(a_i' + x_i a_i' - f_i)$, which resembles the matrix $D$ of Theorem 2.3. The
# difference matters. Here is the top left entry of $D_0 - Df$ in both readings, for the Wright pair
# above, in which $a_i = 6$:

# %% tags=["hide-input"]
wright = pairs()["Wright"]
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
# Here is the identity that the proof needs, for arbitrary functions. An entry of $DG$ involves only
# its own species $i$ and at most one other, $k$, so two densities stand for any number.

# %%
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
# ## The search
#
# The models of Wright and of Graves and colleagues meet the hypotheses for all parameters, and so
# does our family with [pooled help](theorem_2_5.ipynb) if $r > 0$. Their help saturates and their
# crowding does not, so every reproductive number is 0 and (B) holds. We test (H2p) on each draw,
# and ask that three very different starts end at one equilibrium.


# %%
def grows_when_rare(model):
    return (model.growth(np.zeros(3)) > 0).all()


families = [trials.random_wright, trials.random_graves, trials.random_pooled]
found = trials.across(families, trials.one_limit, where=grows_when_rare, cases=210)

# %% tags=["hide-input"]
check(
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
