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
# # Theorem 3.4: partners that stand in for each other
#
# **If all partners meet the same need, what does a species gain from having many?**

# %% tags=["hide-input"]
import mutlib
from mutlib import page, plots
from mutlib.claims import formula, log_uniform, observed, proof, verdicts
from mutlib.papers.facultative import Wright, trials
from mutlib.papers.facultative.draws import one_limit, random_links

verdicts(
    "facultative",
    "theorem_3_4",
    "A bounded rise in density, and insurance against the loss of one. The community "
    "is globally stable for all parameters.",
)

# %% [markdown]
# ## The model
#
# In the model of Graves and colleagues, eq. (12) of the [paper](index.ipynb), the partners'
# contributions are added up first, and the total saturates. All $c_i \ge 0$ and
# $\alpha_{ik} \ge 0$. It takes three species to show the sum, and the theorem allows any number.


# %%
import numpy as np
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.facultative import Graves

# %% tags=["parameters"]
RATE, CAPACITY, CEILING = 1, 1, 2  # r, K and c of every species
HALF = 5  # in the picture, one partner at this density gives half of c

# The explorer's trio. Row i and column k say how fast species k meets the need of i.
ALPHA = [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]]
trio = Graves(r=[RATE] * 3, K=[CAPACITY] * 3, c=[CEILING] * 3, alpha=ALPHA)
START = 0.1, 3.8, 0.8

# %% tags=["hide-input"]
mutlib.describe(
    trio,
    {
        "g_i": r"the per-capita growth rate, $\dot x_i/x_i$",
        "S_i": r"the partners' total supply, $\sum_{k \ne i} \alpha_{ik} x_k$",
    },
)

# %% [markdown]
# ## The statement
#
# > **Theorem 3.4.** Whatever the parameters, there is exactly one equilibrium with all species
# > present, and it is [globally stable](../../book/guide/glossary.md#global-stability): it is
# > stable, and attracts every start with all species present.
#
# ## The same theorem, a different ecology
#
# [Theorem 3.3](theorem_3_3.ipynb) says the same of Wright's model, in which each partner's benefit
# saturates by itself. We match the two so that a single partner has the same largest benefit and
# the same half-saturation density in both (2 and 5, with $r = K = 1$). Then we add species. Panel
# (b) follows one species in a Graves community of 30, from starts scattered over four orders of
# magnitude.


# %% tags=["hide-input"]
def graves(n, ceiling, half):
    """Identical species. One partner at the density `half` gives half the maximum."""
    ones, links = np.ones(n), 1 - np.eye(n)
    return Graves(
        RATE * ones, CAPACITY * ones, ceiling * ones, np.log(2) / half * links
    )


def wright(n, ceiling, half):
    ones, links = np.ones(n), 1 - np.eye(n)
    return Wright(RATE * ones, CAPACITY * ones, half * links, ceiling * links)


def richness(ax, ceiling, half):
    sizes = np.arange(1, 13)
    for build, name, look in (wright, "Wright", "s--"), (graves, "Graves", "o-"):
        levels = [build(n, ceiling, half).coexistence()[0] for n in sizes]
        colour = plots.PURPLE if build is wright else plots.INK
        ax.plot(sizes - 1, levels, look, color=colour, ms=4, lw=1, label=name)
    bound = CAPACITY * (1 + ceiling / RATE)
    ax.axhline(bound, color=plots.GREY, ls=":", label="bound, $K(1 + c/r)$")
    ax.set(xlabel="number of partners", ylabel="density at rest", ylim=(0, None))


def squeeze(ax, model):
    def follow(start, **style):
        orbit = mutlib.simulate(model, start, 6, np.linspace(0, 6, 300), tol=1e-7)
        ax.plot(orbit.t, orbit.x[:, 0], **style)

    extremes = CAPACITY / 100, CAPACITY * 100
    for start in log_uniform(np.random.default_rng(0), *extremes, (12, model.n)):
        follow(start, color=plots.GREEN, lw=0.8, label="scattered starts")
    for level in extremes:
        follow([level] * model.n, color=plots.INK, ls="-.", label="extreme starts")
    ax.set(yscale="log", xlabel="time", ylabel="$x_1$", xlim=(0, 6))


def redundancy(ceiling, half):
    page.needs(half > 0, "a positive half-saturation density")
    fig, (left, right) = plots.panels(["more partners", "any start"], height=3.2)
    richness(left, ceiling, half)
    squeeze(right, graves(30, ceiling, half))
    return plots.legend(fig, columns=3)


page.show(
    redundancy,
    alt="Left: density keeps rising with partners in Wright's model, and levels off in "
    "Graves's. Right: orbits are squeezed between the lowest and the highest start.",
    values={"ceiling": CEILING, "half": HALF},
    controls={"ceiling": (0.2, 6), "half": (0.5, 100, "log")},
)

# %% [markdown]
# In **(a)**, Wright's species gain from every new partner, as if each supplied something different.
# Graves's never rest above $K_i(1 + c_i/r_i)$, however rich the community. Beyond the first few,
# partners add little, and so their loss costs little: they are insurance.
#
# Panel **(b)** shows [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), on
# which the proof rests: among mutualists, a community that starts ahead in every species stays
# ahead. So every orbit lies between one that starts low and one that starts high. Those two tend to
# equilibria, and if there is only one, every orbit between them tends to it too.
#
# See the insurance at work in a trio. With two good partners, each species comes to rest near 2.9,
# just under its bound of 3. Turn either slider right down, so that species 1 all but loses one
# partner, and it still keeps about 2.5. Turn both down, and it falls almost to 1.


# %% tags=["hide-input"]
def explorer():
    _, second, third = trio.alpha[0] / 50  # a partner that fails gives next to nothing
    return page.explore(
        trio,
        sliders=dict.fromkeys(["alpha12", "alpha13"], (0.01, 0.6)),
        presets={
            "two partners": trio,
            "one fails": trio.replace(alpha12=second),
            "both fail": trio.replace(alpha12=second, alpha13=third),
        },
        start=START,
        bounds=[(0, trials.holding(4, START, trio.coexistence()))] * 3,
        t_end=10,
        alt="An orbit of three Graves mutualists, as the first loses its partners' help.",
    )


page.attempt(explorer)

# %% [markdown]
# ## The proof
#
# The per-capita rate $g_i$ is the logistic rate plus a benefit $B(S_i)$. So one check, with a
# general $S_i \ge 0$, serves for every $n$.
#
# 1. *There is an equilibrium.* The benefit is zero without partners, so each species alone settles
#    at $K_i$: the paper's assumption (L). It never falls as they increase, which is (M). It is at
#    most $c_i$, so all species decline far out on the ray $x_1 = \dots = x_n$. That is all that the
#    proof of [Theorem 1.1](theorem_1_1.ipynb) uses.
# 2. *It is unique and globally stable.* By [Theorem 2.5](theorem_2_5.ipynb) it is enough that (H1)
#    no species harms another, which is (M); that (H2) all grow when rare, and $g_i(0) = r_i > 0$;
#    and that (H3) no slope of $g_i$ rises with any density. The slope in $x_i$ is constant. That in
#    $x_k$ is $\alpha_{ik} B'(S_i)$, which never rises with $S_i$, and so never with any density. ∎

# %%
system = Graves(*np.ones((3, 3)), alpha=1 - np.eye(3)).equations()  # in symbols
x1, x2, x3, r1, K1, c1 = system.symbols("x1 x2 x3 r1 K1 c1")
g1 = system.growth[0]
alpha12, alpha13 = system.symbols("alpha12 alpha13")
supply = alpha12 * x2 + alpha13 * x3
S, c = sympy.symbols("S c", nonnegative=True)
alone = g1.xreplace({x2: 0, x3: 0})
B = (g1 - alone).xreplace({x3: 0, alpha12: S / x2, c1: c})
argument = steps(
    {
        "alone, the rate is logistic": equal(alone, r1 * (1 - x1 / K1)),
        "partners add a benefit B of their sum S": equal(
            g1, alone + B.xreplace({S: supply, c: c1})
        ),
        "B does not depend on the recipient": equal(B.diff(x1)),
        "it is at most c": negative(B - c, strict=False),
        "it never falls": positive(B.diff(S), strict=False),
        "its slope never rises": negative(B.diff(S, 2), strict=False),
    }
)
argument

# %% [markdown]
# Here the benefit diminishes *across* partners too: each makes every other less valuable. The mixed
# derivative $\partial^2 g_1/\partial x_2\,\partial x_3$ is zero in Wright's model, but here it is
# $\alpha_{12}\alpha_{13} B''$, which is negative.
#
# ## Checking Section 3.4
#
# The paper rewrites the model as a gain $r_i + c_i$ less a loss, eq. (13), and then tests the
# hypotheses of [Theorem 2.6](theorem_2_6.ipynb). We repeat each step for one species among three.
# In the table, (H3p) is the paper's name for (H3) there, and (SL) is
# [sublinearity](../../book/guide/glossary.md#sublinearity): that *thinning*, or scaling all
# densities by a factor $\alpha < 1$, helps each species.
#
# For the theorem itself we draw random communities of 2, 3 and 5 species, with needs that range
# from barely touched to fully met.


# %% tags=["hide-input"]
def community(rng, n):
    r, K = log_uniform(rng, 0.1, 10, (2, n))
    c = log_uniform(rng, 0.03, 30, n)
    return Graves(r, K, c, alpha=random_links(rng, n, 1e-3, 10))


searched = one_limit(community, [2, 3, 5], cases=70)

t = sympy.Symbol("t", positive=True)
gain, unmet = r1 + c1, sympy.exp(-supply)
ray = {x: t * x for x in system.x}
margin = r1 * x1 * (1 - t) / K1 - c1 * (unmet.xreplace(ray) - unmet)
# The verdict that (SL) fails rests on these values.
witness = Graves(r=[1, 1], K=[1, 1], c=[2, 2], alpha=np.log(2) / 5 * (1 - np.eye(2)))
before, after = witness.rates([0.1, 5])[0], witness.rates([0.05, 2.5])[0]
page.check(
    "facultative",
    graves_split=formula(gain - (r1 * x1 / K1 + c1 * unmet), g1),
    graves_numbers=formula(0, sympy.limit((gain / (gain - g1)).xreplace(ray), t, "oo")),
    graves_thinning=formula(margin, g1.xreplace(ray) - g1),
    graves_not_sublinear=observed(after < before, "thinning harms x1 at (0.1, 5)"),
    graves_slopes=formula(
        [-r1 / K1, c1 * alpha12 * unmet, c1 * alpha13 * unmet],
        [g1.diff(x) for x in system.x],
    ),
    graves_concave=observed(
        True,
        "no second derivative is positive",
        because=negative(sympy.hessian(g1, system.x), strict=False),
    ),
    graves_rare=formula(r1, g1.xreplace(dict.fromkeys(system.x, 0))),
    thm3_4=proof(
        argument, by="Theorems 1.1 and 2.5", search=searched, uses=["thm1_1", "thm2_5"]
    ),
)

# %% [markdown]
# ## Exercise
#
# The original model also covers [obligate](../../book/guide/glossary.md#facultative-and-obligate)
# partners, which decline when alone. Take two identical ones, with per-capita growth
# $-1 - x_i + 4\,(1 - e^{-x_k})$. The benefit is still concave and bounded. Does the conclusion
# survive?
#
# <details><summary>Solution</summary>
#
# No. On the diagonal, growth is $-1$ at $x = 0$, positive at $x = 1$, and negative again at
# $x = 3$. So there are two positive equilibria, at 0.450 and 2.742. The lower is a
# [saddle](../../book/guide/glossary.md#saddle), and a pair that starts below it dies out. A concave
# curve that starts above zero crosses it once; one that starts below may cross twice. This is where
# the proof needs species that can live alone, and it is the threshold of the
# [lattice gas](../lattice_gas/index.ipynb) chapter.
#
# ```python
# from scipy.optimize import brentq
#
# for ends in (0, 1), (1, 3):
#     print(brentq(lambda x: 3 - x - 4 * np.exp(-x), *ends))
# ```
#
# </details>
