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
# # Theorem 4.3: robbers tip a fragile partnership
#
# **What happens when the robbers can live without the pollinators, and the pollinators can live
# only in numbers?**

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import (
    check,
    equal,
    log_uniform,
    negative,
    positive,
    proof,
    refutation,
    search,
    steps,
    verdicts,
)
from mutlib.papers.robber import draws as robber
from mutlib.papers.robber.exact import certified_coexistence, exact_signs
from mutlib.papers.robber.examples import named_series, system

verdicts(
    "robber",
    "theorem_4_3",
    "The pollinators are not always lost: all three species can persist on a cycle.",
)

# %% [markdown]
# ## The model

# %% tags=["hide-input"]
fragile = system(r2=1, r3=1, a12=15, a21=1, a31=4, alpha=0.5, c=2)
equations = fragile.equations()
x1, x2, x3, r1, d1 = equations.symbols("x1 x2 x3 r1 d1")
invasion = equations.growth.subs({x1: r1 / d1, x2: 0, x3: 0}).applyfunc(sympy.together)
mutlib.describe(
    fragile,
    {
        r"\lambda_2^{(1)}": (
            "the invasion rate of pollinators among plants alone",
            invasion[1],
        ),
        r"\lambda_3^{(1)}": ("that of robbers", invasion[2]),
        r"x_1^\#": "the density of plants at which robbers break even",
    },
)

# %% [markdown]
# ## The statement
#
# Let $\lambda_2^{(1)} < 0$: a rare pollinator starves on plants at their carrying capacity. A large
# population may still last, by raising its own food supply ([Theorem 3.3(iii)](theorem_3_3.ipynb)).
# Now add robbers for which the carrying capacity is enough, $\lambda_3^{(1)} > 0$.
#
# > **Theorem 4.3.** If $\lambda_2^{(1)} < 0$ and $\lambda_3^{(1)} > 0$, the pollinators die out
# > from every positive start.
#
# The idea is that robbers multiply until they hold the plants at $x_1^\#$, where a robber just
# replaces itself. That is below the carrying capacity, which was already too little for
# pollinators. The idea is sound if the plants hold still. They need not, and **the theorem is false
# as stated**. It is true when $\alpha c \ge 1$.
#
# ## A collapse, and a rescue that comes too late
#
# We take the partnership of [Fig 1](index.ipynb), at rest at $(6, 2)$, and release a few robbers.
# At the dotted line we remove them all again.


# %% tags=["hide-input"]
def applies(model):
    rates = model.invasion_rates()
    return rates.lambda2_1 < 0 < rates.lambda3_1


def rescue(removal=4.5):
    removals = [removal, 8]
    fig, axes = plots.panels([f"robbers removed at time {t:g}" for t in removals])
    for ax, t in zip(axes, removals, strict=True):
        before = mutlib.simulate(fragile, (6, 2, 0.01), t)
        after = mutlib.simulate(fragile, before.x[-1] * (1, 1, 0), 40 - t)
        named_series(ax, before)
        for i, name in enumerate(["x1", "x2"]):
            ax.plot(t + after.t, after.x[:, i], color=plots.species_colour(name, i))
        ax.axvline(t, color=plots.GREY, ls=":")
        ax.set(yscale="log", ylim=(1e-4, 100))
    return plots.legend(fig)


mutlib.show(
    rescue,
    alt="Two time series. If the robbers are removed early, plants and pollinators "
    "recover. If they are removed later, the pollinators go on falling.",
    controls={"removal": (1, 10)},
)

# %% [markdown]
# The robbers do not have to finish the job. Once they have pushed the partners below the
# separatrix, the pollinators are lost with or without them.
#
# ## When the theorem holds
#
# The [repair of Theorem 4.1](theorem_4_1.ipynb) carries over. If $\alpha c \ge 1$, there is an
# $m > 0$ for which $V = \ln x_2 - m \ln x_3$ falls at least as fast as a rare pollinator declines
# at the plant–robber equilibrium $P_{13}$. Here that rate, $\lambda_2^{(13)}$, is below
# $\lambda_2^{(1)}$ and so negative. SymPy confirms that $\dot V - \lambda_2^{(13)}$ is a sum of two
# losses, one to the swings of the plants and one to competition among pollinators:

# %%
equations = fragile.equations()
x1, x2, x3, r2, r3 = equations.symbols("x1 x2 x3 r2 r3")
a21, a31, alpha, beta, c = equations.symbols("a21 a31 alpha beta c")
need = sympy.Symbol(r"x_1^\#", positive=True)

m = a21 * (c + need) ** 2 / (a31 * c * (1 + alpha * need) ** 2)
V_rate = equations.derivative(sympy.log(x2) - m * sympy.log(x3))
lambda2_13 = -r2 + a21 * need / (1 + alpha * need)
excess = (V_rate - lambda2_13).xreplace({r3: a31 * need / (c + need)})

swings = sympy.factor(excess.xreplace({x2: 0}))
competition = sympy.factor(excess - swings)
sympy.Matrix([swings, competition])

# %% [markdown]
# The second is always negative. The first is never positive if $\alpha c \ge 1$. And
# $\lambda_3^{(1)} > 0$ means $x_1^\# < r_1/d_1$, since the robbers' growth rises with the plants.
# So does the pollinators', which gives $\lambda_2^{(13)} < \lambda_2^{(1)} < 0$.

# %%
slack = sympy.Symbol("slack", nonnegative=True)
falling = steps(
    {
        "both animals grow faster among more plants": positive(
            equations.growth.diff(x1)[1:]
        ),
        "λ2^(13) is the pollinators' growth at x1#": equal(
            lambda2_13, equations.growth[1].xreplace({x1: need, x2: 0})
        ),
        "m > 0": positive(m),
        "competition is a loss": negative(competition),
        "swings are no gain, if αc ≥ 1": negative(
            swings.subs(alpha, (1 + slack) / c), strict=False
        ),
    }
)
falling

# %% [markdown]
# So $V \to -\infty$. The robbers are bounded, by [Proposition 2.1](theorem_4_2.ipynb), and hence
# $x_2 \to 0$. ∎
#
# As a check, we search the repaired statement where it is most at risk: every partnership drawn
# could last by itself, and $\alpha c$ runs from 1 to 30.


# %%
def draw(rng):
    levels, need = robber.random_levels(rng), log_uniform(rng, 0.1, 1)
    model = robber.bistable_system(rng, *levels, need, alpha_c=log_uniform(rng, 1, 30))
    return robber.with_start(rng, model)


found = search(
    draw,
    lambda model, start, fate: fate.survivors == (1, 3),
    where=lambda model, start: applies(model),
    cases=200,
)
check(
    "robber",
    thm4_3_repaired=proof(
        falling, by="a Lyapunov function", search=found, uses=["prop2_1"]
    ),
)

# %% [markdown]
# ## When it fails
#
# With $\alpha c < 1$ the swings become a gain, and it can be large enough. In the next system,
# $\alpha c = 0.05$. Its pollinators also live ten times as long as its robbers, so they sit out
# each crash while the robbers starve. All three persist on a cycle, which attracts to judge by
# its computed Floquet exponents. (Here `system` sets $r_1 = d_1 = \beta = a_{13} = 1$.)

# %%
hardy = system(r2=0.2, r3=2, a12=8, a21=0.2, a31=3.2, alpha=0.1, c=0.5)
cycle = mutlib.limit_cycle(hardy, (1, 1, 1))
cycle


# %%
def booms():
    orbit = mutlib.simulate(hardy, (1, 1, 1), 60, np.linspace(0, 60, 1200), tol=1e-9)
    titles = ["three species that persist", "the pollinators' growth rate"]
    fig, (left, right) = plots.panels(titles)
    named_series(left, orbit)
    left.set(yscale="log", ylim=(1e-5, 100))
    growth = hardy.rates(orbit.x.T)[1]
    right.fill_between(orbit.t, growth.clip(min=0), color=plots.BLUE, label="gain")
    right.fill_between(orbit.t, growth.clip(max=0), color=plots.GREY, label="loss")
    right.set(xlabel="time", ylabel="growth per head", xlim=(0, 60))
    return plots.legend(fig, columns=5)


mutlib.show(
    booms,
    alt="Plants and robbers boom and crash while the pollinators barely change. The "
    "pollinators' gains in the long booms balance their losses in the short crashes.",
)

# %% [markdown]
# Robbers hold the *mean of their own satiation* fixed, not the mean of the plants. A sated robber
# cannot tell a good season from a superb one, but these pollinators can:

# %% tags=["hide-input"]
mutlib.Table(
    ["density of plants", "value"],
    [
        ("at which robbers break even", hardy.P13[0]),
        ("carrying capacity", hardy.P1[0]),
        (
            "at which rare pollinators break even",
            1 / (hardy.a21 / hardy.r2 - hardy.alpha),
        ),
        ("mean over the cycle", cycle.x[:-1, 0].mean()),
    ],
    digits=3,
)

# %% [markdown]
# Below is a longer run, in which the pollinators hold their level through crash after crash. Raise
# $\alpha$, so that they too are sated in the booms, and they are lost long before $\alpha c$
# reaches 1. The slider *pace* sets $r_3$ and scales $a_{31}$ with it, which changes the robbers'
# speed but not their need.

# %% tags=["hide-input"]
mutlib.explore(
    hardy,
    sliders={"alpha": (0.02, 2.5, "log"), "pace": (0.2, 4, "log")},
    link={"pace": ["r3", "a31"]},
    marks=lambda model: {"alpha": {"αc = 1 at": 1 / model.c}},
    presets={
        "counterexample": hardy,
        "collapse": mutlib.Preset(fragile, start=(6, 2, 0.01), t_end=40),
    },
    start=(1, 1, 1),
    bounds=[(0, 7), (0, 3), (0, 3)],
    t_end=150,
    log=True,
    alt="The orbit and time series of robbers and a fragile partnership.",
)

# %% [markdown]
# The proof goes wrong in its last step, which refers back to
# [that of Theorem 4.1(i)](theorem_4_1.ipynb): with no equilibrium of all three species, it
# concludes that no open set of starts keeps all three. This system has no such equilibrium, and the
# basin of its cycle is just such a set.
#
# That the cycle attracts is a numerical finding. That it exists is proved by `certify`, in interval
# arithmetic, and that is enough: the theorem speaks of every positive start, and one on the cycle
# keeps its pollinators.

# %%
signs = exact_signs(hardy)
check(
    "robber",
    thm4_3=refutation(
        f"all coexist on a cycle of period {cycle.period:.4f}",
        hypotheses={
            "the standing assumptions": positive(signs.standing),
            "λ2^(1) < 0": negative(signs.lambda2_1),
            "λ3^(1) > 0": positive(signs.lambda3_1),
        },
        methods={"a cycle of all three": certified_coexistence(hardy, cycle)},
    ),
)

# %% [markdown]
# ## Exercise
#
# In the first picture, find the last moment at which removing the robbers saves the pollinators.
# How much of their population is left by then?
#
# <details><summary>Solution</summary>
#
# Bisect on the time of removal:
#
# ```python
# early, late = 1, 8
# for _ in range(12):
#     t = (early + late) / 2
#     x = mutlib.simulate(fragile, (6, 2, 0.01), t).x[-1]
#     saved = mutlib.settle(fragile, x * (1, 1, 0)).x[1] > 0
#     early, late = (t, late) if saved else (early, t)
# ```
#
# The last moment is $t = 5.22$. The pollinators then stand at 0.74, more than a third of their old
# level, but the plants are down to 0.004. The pollinators' fate is sealed while they are still
# common: they will starve in the time that the plants need to grow back.
#
# </details>
