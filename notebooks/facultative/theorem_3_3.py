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
# # Theorem 3.3: Wright's community has one outcome
#
# **If the benefit of partners saturates, is that enough to make a community forget its start?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, log_uniform, observed, proof, verdicts
from mutlib.papers.facultative import trials
from mutlib.papers.facultative.draws import one_limit, random_links

verdicts(
    "facultative",
    "theorem_3_3",
    "In Wright's model it is, for all parameters. In general it is not: a sigmoid "
    "benefit can give two stable states.",
)

# %% [markdown]
# ## The model
#
# In Wright's model, eq. (10) of the [paper](index.ipynb), each species grows logistically, and each
# partner $k$ adds a term $\beta_{ik} x_k/(\alpha_{ik} + x_k)$ to its
# [per-capita growth rate](../../book/guide/glossary.md#per-capita-growth-rate) $g_i$. That is a
# [functional response](../../book/guide/glossary.md#functional-response) of Holling's type II. The
# theorem holds for any number of species; a pair has these equations.


# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.facultative import Wright
from mutlib.papers.facultative.cooperative import SigmoidHelp


# %% tags=["parameters"]
def wright(alpha, beta, r=1, K=1):
    """Two equal partners, whose benefit is half of beta at the density alpha."""
    halves, most = [[0, alpha], [alpha, 0]], [[0, beta], [beta, 0]]
    return Wright(r=[r, r], K=[K, K], alpha=halves, beta=most)


ALPHA, BETA = 6, 10  # of both panels of the picture
pair = wright(ALPHA, BETA)
sigmoid = SigmoidHelp(r=pair.r, K=pair.K, alpha=[ALPHA, ALPHA], beta=pair.beta)

unequal = pair.replace(beta21=2, alpha12=0.5)  # the explorer opens on this pair
START = 0.5, 7  # of its orbit

# %% tags=["hide-input"]
mutlib.describe(pair)

# %% [markdown]
# ## The statement
#
# > **Theorem 3.3.** Whatever the parameters, there is exactly one equilibrium with all species
# > present, and it is [globally stable](../../book/guide/glossary.md#global-stability): it is
# > stable, and attracts every start with all species present.
#
# ## Saturation is not enough
#
# Two properties of the benefit do two different jobs. It is *bounded*, so self-limitation wins in
# the end and an equilibrium exists. And it is *concave* while self-limitation is linear, which
# allows only one. To tell the two apart, we compare it with a sigmoid benefit,
# $\beta x^2/(\alpha^2 + x^2)$, as when animals ignore a flower until it is common. Both have the
# maximum $\beta = 10$, and reach half of it at the density $\alpha = 6$; and $r = K = 1$.


# %% tags=["hide-input"]
def two_benefits():
    fig, axes = plots.panels(["Wright's benefit", "a sigmoid benefit"], height=3.5)
    starts = np.array([(0.3, 1), (4, 0.3), (0.6, 7.5), (8.5, 3.5)])
    for ax, model in zip(axes, (pair, sigmoid), strict=True):
        top = trials.holding(9, trials.rests_on_diagonal(model))
        view = mutlib.portrait(model, [(0, top)] * 2, starts=list(top / 9 * starts))
        plots.phase_plane(ax, view)
    return plots.legend(fig, columns=3)


page.show(
    two_benefits,
    alt="Left: concave nullclines cross once, and all orbits meet there. Right: "
    "sigmoid nullclines cross three times, and a separatrix parts two stable states.",
)

# %% [markdown]
# Each [nullcline](../../book/guide/glossary.md#nullcline), the curve on which one species is at
# rest, is the graph of the benefit lifted by the
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity). In **(a)** the two bend away
# from each other, and once they have crossed they cannot meet again. In **(b)** they cross at
# densities 2, 3 and 6. Both species can live alone, both are bounded, and yet the start decides
# between a poor partnership and a rich one. (You can vary that pair under
# [Theorem 2.3](theorem_2_3.ipynb).)
#
# Unequal partners change nothing essential. In the explorer species 1 gains far more than species
# 2, and the nullclines still cross only once. Try to give the pair a second stable state. Move the
# sliders as you like, and click any start with both present: the crossing moves, but every orbit
# finds it.


# %% tags=["hide-input"]
def explorer():
    cases = unequal, pair
    reach = trials.holding(13, START, *(model.coexistence() for model in cases))
    return page.explore(
        unequal,
        sliders=dict.fromkeys(["beta12", "beta21"], (0.5, 12))
        | dict.fromkeys(["alpha12", "alpha21"], (0.3, 30, "log")),
        presets=page.by_name(
            ("equal" if model == pair else "unequal", model) for model in cases
        ),
        start=START,
        bounds=[(0, reach), (0, reach)],
        t_end=4,
        alt="The phase plane of a Wright pair, beside its time series.",
    )


page.attempt(explorer)

# %% [markdown]
# ## The proof
#
# The per-capita rate $g_i$ is the logistic rate plus one term for each partner, and each term
# depends on that partner alone. So a check of one general term, with $\beta_{ik} \ge 0$ and
# $\alpha_{ik} > 0$, serves for every $n$.
#
# 1. *There is an equilibrium.* Each term is zero without the partner and never falls as the partner
#    increases. That gives the paper's assumptions (L), that alone each species settles at $K_i$,
#    and (M), that partners never harm. The term is at most $\beta_{ik}$, and the logistic rate
#    tends to $-\infty$, so all species decline far out on the ray $x_1 = \dots = x_n$. That is all
#    that the proof of [Theorem 1.1](theorem_1_1.ipynb), by
#    [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), uses.
# 2. *It is unique and globally stable.* [Theorem 2.5](theorem_2_5.ipynb) has three hypotheses. Its
#    (H1) is (M). Its (H2), growth when all are rare, holds as $g_i(0) = r_i > 0$. Its (H3) is that
#    no slope of $g_i$ rises with any density: that of the logistic rate is constant, and that of
#    each term never rises. ∎
#
# These are the two halves of [Theorem 2.6](theorem_2_6.ipynb), which the paper cites here. There,
# and in the table further down, (H3) is called (H3p).

# %%
web = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
system = Wright(r=[1] * 3, K=[1] * 3, alpha=web, beta=web).equations()  # in symbols
x1, x2, x3, r1, K1 = system.symbols("x1 x2 x3 r1 K1")
g1 = system.growth[0]
y, most = sympy.symbols("y beta", nonnegative=True)
half = sympy.Symbol("alpha", positive=True)
links = [system.symbols(f"x{k} alpha1{k} beta1{k}") for k in (2, 3)]
general = [dict(zip(link, (y, half, most), strict=True)) for link in links]
alone = g1.xreplace({x2: 0, x3: 0})
term = (g1.xreplace({x3: 0}) - alone).xreplace(general[0])
terms = [term.xreplace({new: old for old, new in names.items()}) for names in general]
argument = steps(
    {
        "alone, the rate is logistic": equal(alone, r1 * (1 - x1 / K1)),
        "each partner adds a term of one form": equal(g1, alone + sum(terms)),
        "the term does not depend on the recipient": equal(term.diff(x1)),
        "it is at most β": negative(term - most, strict=False),
        "it never falls": positive(term.diff(y), strict=False),
        "its slope never rises": negative(term.diff(y, 2), strict=False),
    }
)
argument

# %% [markdown]
# ## Fitting the model to the framework
#
# The paper's general results want partners to *reduce a loss*. So eq. (11) credits each species
# with the full benefit, $a_i = r_i + \sum_k \beta_{ik}$, and charges it for the part that is
# missing. The table at the end of this section confirms that the model is unchanged, and that the
# gain is negligible beside the loss at high densities.
#
# The paper first tries its other route, [sublinearity](../../book/guide/glossary.md#sublinearity)
# (SL), which asks that *thinning*, or scaling all densities by a factor $t < 1$ (its $\alpha$),
# should help each species. That fails here: a rare species loses partners and has no
# self-limitation to be relieved of. Written out, (SL) asks that
#
# $$
# \frac{r_i x_i}{K_i} > \sum_{k \ne i}
#   \frac{\beta_{ik}\,\alpha_{ik}\,x_k}{(\alpha_{ik} + x_k)(\alpha_{ik} + t x_k)}.
# $$
#
# In the pair of panel (a), at $x = (1, 6)$ with $t = 1/2$, this reads $1 > 3.33$, which is false.
# The model agrees that thinning harms species 1:

# %% tags=["hide-input"]
# The verdict that (SL) fails rests on these values.
witness = Wright(r=[1, 1], K=[1, 1], alpha=[[0, 6], [6, 0]], beta=[[0, 10], [10, 0]])
before, after = witness.rates([1, 6])[0], witness.rates([0.5, 3])[0]
mutlib.Table(
    ["growth rate of species 1", "after thinning"], [(before, after)], digits=3
)

# %% [markdown]
# Our extracted copy of the paper lacks the factor $x_k$ in this sum, and may have lost it. With or
# without the factor, the inequality fails when $x_i$ is small, which is all that the paper needs.

# %% tags=["hide-input"]
t = sympy.Symbol("t", positive=True)
gain = r1 + sum(beta for _, _, beta in links)
loss = r1 * x1 / K1 + sum(beta * alpha / (alpha + x) for x, alpha, beta in links)
ray = {x: t * x for x in system.x}
lost_help = sum(b * a * x / ((a + x) * (a + t * x)) for x, a, b in links)
slopes = [-r1 / K1, *(b * a / (a + x) ** 2 for x, a, b in links)]
curvatures = sympy.hessian(g1, system.x).applyfunc(sympy.factor)
page.check(
    "facultative",
    wright_split=formula(gain - loss, g1),
    wright_numbers=formula(0, sympy.limit((gain / (gain - g1)).xreplace(ray), t, "oo")),
    wright_thinning=formula(
        r1 * x1 / K1 - lost_help, (g1.xreplace(ray) - g1) / (1 - t)
    ),
    wright_not_sublinear=observed(after < before, "thinning harms x1 at (1, 6)"),
    wright_slopes=formula(slopes, [g1.diff(x) for x in system.x]),
    wright_concave=observed(
        True,
        "no second derivative is positive",
        because=negative(curvatures, strict=False),
    ),
    wright_rare=formula(r1, g1.xreplace(dict.fromkeys(system.x, 0))),
)

# %% [markdown]
# ## No parameters are excluded
#
# The theorem puts no conditions on the parameters, so we draw freely: communities of 2, 3 and 5
# species, with half-saturation densities from far below the carrying capacities to far above. Each
# is followed from two starts, which must meet.


# %% tags=["hide-input"]
def community(rng, n):
    r, K = log_uniform(rng, 0.1, 10, (2, n))
    alpha, beta = random_links(rng, n, 0.01, 1000), random_links(rng, n, 0.03, 30)
    return Wright(r, K, alpha, beta)


found = one_limit(community, [2, 3, 5], cases=70)
by, uses = "Theorems 1.1 and 2.5", ["thm1_1", "thm2_5"]
page.check("facultative", thm3_3=proof(argument, by=by, search=found, uses=uses))

# %% [markdown]
# The same search does find the two states of the sigmoid pair. Its "against" counts the cases in
# which the two starts parted:

# %% tags=["hide-input"]
# This tests the search, so it keeps values that are known to give two states.
bistable = SigmoidHelp(r=[1, 1], K=[1, 1], alpha=[6, 6], beta=[[0, 10], [10, 0]])
one_limit(lambda rng, n: bistable, [2], cases=100)

# %% [markdown]
# [Theorem 3.4](theorem_3_4.ipynb) has the same proof, for partners that share one maximum.
#
# ## Exercise
#
# For densities well below $\alpha$, Wright's benefit is nearly $(\beta/\alpha)\,x$: the
# Lotka–Volterra model, in which two identical partners with $r = K = 1$ run away once
# $\beta/\alpha \ge 1$. What becomes of that threshold here? Take $\alpha = 1000$, and compare
# $\beta/\alpha = 0.5$ with $\beta/\alpha = 2$.
#
# <details><summary>Solution</summary>
#
# The equilibrium solves $x = 1 + \beta x/(\alpha + x)$. With $\beta = 500$ it is 1.996, close to
# the Lotka–Volterra value of 2. With $\beta = 2000$ it is 1002. The threshold survives as a steep
# rise: below it self-limitation sets the density, and above it only saturation does. Global
# stability says that there is one outcome, not that the outcome is insensitive to the parameters.
#
# ```python
# [wright(1000, beta).coexistence() for beta in (500, 2000)]
# ```
#
# </details>
