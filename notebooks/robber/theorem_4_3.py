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
# # Theorem 4.3: robbers tip a bistable mutualism
#
# **What happens when the robbers can live without the pollinators, and the pollinators can live
# only in numbers?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import plots
from mutlib.claims import log_uniform, proof, search, verdicts
from mutlib.papers.robber import draws as robber
from mutlib.papers.robber.examples import frame, named_series, survivors
from mutlib.papers.robber.symbols import symbols

verdicts(
    "robber",
    "theorem_4_3",
    "The pollinators are not always lost: all three species can persist on a cycle.",
)

# %% [markdown]
# ## The model
#
# The page treats the full system (2.3) of [the paper](index.ipynb) when only the robbers can invade
# the plants. An animal can *invade* if its
# [invasion rate](../../book/guide/glossary.md#invasion-rate), its growth per head while rare, is
# positive. All parameters are positive, with $a_{21} > \alpha r_2$ and $a_{31} > r_3$.

# %%
import sympy

import mutlib
from mutlib import page
from mutlib.claims import equal, negative, positive, refutation, steps
from mutlib.papers.robber.exact import certified_coexistence, exact_signs
from mutlib.papers.robber.examples import system

# %% tags=["parameters"]
# `system` sets r1 = d1 = beta = a13 = 1.
fragile = system(r2=1, r3=1, a12=15, a21=1, a31=4, alpha=0.5, c=2)

START = 6, 2, 0.01  # plants, pollinators and robbers
EARLY, LATE = 4.5, 8  # two times at which to remove the robbers

# %% tags=["hide-input"]
mutlib.describe(fragile, symbols("lambda2_1 lambda3_1 break_even P13 lambda2_13"))

# %% [markdown]
# ## The statement
#
# Let $\lambda_2^{(1)} < 0$: a rare pollinator starves on plants at their
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity) $r_1/d_1$, the density that
# they reach alone. A large population may still last, by raising its own food supply. The mutualism
# is then *bistable*: it lasts from starts above a curve, the
# [separatrix](../../book/guide/glossary.md#separatrix), and fails from those below
# ([Theorem 3.3(iii)](theorem_3_3.ipynb)). Now add robbers for which the carrying capacity is
# enough, $\lambda_3^{(1)} > 0$.
#
# > **Theorem 4.3.** If $\lambda_2^{(1)} < 0$ and $\lambda_3^{(1)} > 0$, the pollinators die out
# > from every positive start.
#
# The idea is that robbers multiply until they hold the plants at $x_1^\#$, where a robber just
# replaces itself. That is below the carrying capacity, which was already too little for
# pollinators. This is [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion)
# by Tilman's $R^*$ rule: the consumer that breaks even on less food wins. It is sound if the plants
# hold still. They need not, and **the theorem is false as stated**.
#
# > **Theorem 4.3, repaired.** The same holds if, besides, $\alpha c \ge 1$.
#
# A rare pollinator's intake is half its maximum at $1/\alpha$ plants, and a robber's at $c$. So the
# condition says that the pollinators'
# [functional response](../../book/guide/glossary.md#functional-response) saturates no later than
# the robbers'.
#
# ## A collapse, and a rescue that comes too late
#
# We take the mutualism of [Fig 1](index.ipynb), at rest at $(x_1, x_2) = (6, 2)$, and release a few
# robbers. They have $r_3 = a_{13} = 1$, $a_{31} = 4$ and $c = 2$, so that $\alpha c = 1$. At the
# dotted line we remove them all again.


# %% tags=["hide-input"]
def applies(model):
    rates = model.invasion_rates()
    return rates.lambda2_1 < 0 < rates.lambda3_1


def rescue(removal):
    removals, t_end = [removal, LATE], max(40, 2 * removal, 2 * LATE)
    fig, axes = plots.panels([f"robbers removed at time {t:g}" for t in removals])
    for ax, t in zip(axes, removals, strict=True):
        before = mutlib.simulate(fragile, START, t)
        after = mutlib.simulate(fragile, before.x[-1] * (1, 1, 0), t_end - t)
        named_series(ax, before)
        for i, name in enumerate(["x1", "x2"]):
            ax.plot(t + after.t, after.x[:, i], color=plots.species_colour(name, i))
        ax.axvline(t, color=plots.GREY, ls=":")
        top = max(100, 2 * before.x.max(), 2 * after.x.max())
        ax.set(yscale="log", ylim=(1e-4, top))
    return plots.legend(fig)


page.show(
    rescue,
    alt="Two time series. If the robbers are removed early, plants and pollinators "
    "recover. If they are removed later, the pollinators go on falling.",
    values={"removal": EARLY},
    controls={"removal": (1, 10)},
)

# %% [markdown]
# The robbers do not have to finish the job. Once they have pushed the mutualists below the
# separatrix, the pollinators are lost with or without them.
#
# ## Pollinators that outlast the crashes
#
# With $\alpha c < 1$ the pollinators can gain more in a boom of the plants than they lose in a
# crash. The next system has $\alpha c = 0.05$. Its other values are in the code, where `system`
# sets $r_1 = d_1 = \beta = a_{13} = 1$. The pollinators also live ten times as long as the robbers,
# so they sit out each crash while the robbers starve.

# %%
hardy = system(r2=0.2, r3=2, a12=8, a21=0.2, a31=3.2, alpha=0.1, c=0.5)
cycle = mutlib.limit_cycle(hardy, (1, 1, 1))


# %% tags=["hide-input"]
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


page.show(
    booms,
    alt="Plants and robbers boom and crash while the pollinators barely change. The "
    "pollinators' gains in the long booms balance their losses in the short crashes.",
)

# %% [markdown]
# Over a cycle, robbers fix the mean of their own saturation, $x_1/(c + x_1)$, and not the mean of
# the plants. A saturated robber cannot tell a good season from a superb one, but these pollinators
# can:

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
# In a longer run the pollinators hold their level through crash after crash. Raise $\alpha$, so
# that they too saturate in the booms, and they are lost long before $\alpha c$ reaches 1. The
# slider *pace* sets $r_3$ and scales $a_{31}$ with it, which changes the robbers' speed but not
# their break-even density.

# %% tags=["hide-input"]
left = page.attempt(survivors, fragile, START)
release = "collapse" if left and 2 not in left else "a release of robbers"
box = frame((7, 3, 3), START, fragile.P12)
page.explore(
    hardy,
    sliders={"alpha": (0.02, 0.5, "log"), "pace": (0.2, 4, "log")},
    link={"pace": ["r3", "a31"]},
    meanings={"pace": "the robbers' speed of life"},
    presets={
        "counterexample": hardy,
        release: mutlib.Preset(fragile, START, box, t_end=40),
    },
    start=(1, 1, 1),
    bounds=[(0, 7), (0, 3), (0, 3)],
    t_end=150,
    log=True,
    alt="The orbit and time series of robbers and a bistable mutualism.",
)

# %% [markdown]
# ## The counterexample
#
# The orbit of that system approaches a [limit cycle](../../book/guide/glossary.md#limit-cycle), an
# isolated periodic orbit, of all three species. Its
# [Floquet exponents](../../book/guide/glossary.md#floquet-exponent) are the rates at which small
# departures from it grow. Both are negative, so numerically it attracts.

# %%
cycle

# %% [markdown]
# That the cycle exists is proved by `certify`, in
# [interval arithmetic](../../book/guide/numerics.md#certificates), and that is enough: the theorem
# speaks of every positive start, and one on the cycle keeps its pollinators.

# %%
signs = exact_signs(hardy)
page.check(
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
# The paper's proof goes wrong in its last step, which refers back to that of Theorem 4.1(i): with
# no equilibrium of all three species, it concludes that no open set of starts keeps all three. This
# system has no such equilibrium, and yet the starts that its cycle attracts form, numerically, just
# such a set. [That page](theorem_4_1.ipynb) draws the reason: a
# [solid torus](../../book/guide/glossary.md#solid-torus) round a cycle can trap orbits and hold no
# equilibrium.
#
# ## The proof of the repair
#
# The [repair of Theorem 4.1](theorem_4_1.ipynb) carries over. If $\alpha c \ge 1$, there is an
# $m > 0$ for which $V = \ln x_2 - m \ln x_3$ is a
# [Lyapunov function](../../book/guide/glossary.md#lyapunov-function): it falls along every positive
# orbit, at least as fast as a rare pollinator declines at the plant–robber equilibrium $P_{13}$.
# Here that rate, $\lambda_2^{(13)}$, is below $\lambda_2^{(1)}$ and so negative. SymPy confirms
# that $\dot V - \lambda_2^{(13)}$ is a sum of two losses, one to the plants' departures from
# $x_1^\#$ and one to competition among pollinators:

# %%
equations = fragile.equations()
x1, x2, x3, r2, r3 = equations.symbols("x1 x2 x3 r2 r3")
a21, a31, alpha, beta, c = equations.symbols("a21 a31 alpha beta c")
x_sharp = sympy.Symbol(r"x_1^\#", positive=True)

m = a21 * (c + x_sharp) ** 2 / (a31 * c * (1 + alpha * x_sharp) ** 2)
V_rate = equations.derivative(sympy.log(x2) - m * sympy.log(x3))
lambda2_13 = -r2 + a21 * x_sharp / (1 + alpha * x_sharp)
excess = (V_rate - lambda2_13).xreplace({r3: a31 * x_sharp / (c + x_sharp)})

departures = sympy.factor(excess.xreplace({x2: 0}))
competition = sympy.factor(excess - departures)
sympy.Matrix([departures, competition])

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
            lambda2_13, equations.growth[1].xreplace({x1: x_sharp, x2: 0})
        ),
        "m > 0": positive(m),
        "competition is a loss": negative(competition),
        "departures from x1# are no gain, if αc ≥ 1": negative(
            departures.subs(alpha, (1 + slack) / c), strict=False
        ),
    }
)
falling

# %% [markdown]
# So $V \to -\infty$. The robbers are bounded, by [Proposition 2.1](theorem_4_2.ipynb), and hence
# $x_2 \to 0$. ∎
#
# As a check, we [search](../../book/guide/checking.md#searches) the repaired statement where it is
# most at risk: every mutualism drawn could last by itself, and $\alpha c$ runs from 1 to 30.


# %% tags=["hide-input"]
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
page.check(
    "robber",
    thm4_3_repaired=proof(
        falling, by="a Lyapunov function", search=found, uses=["prop2_1"]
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
#     x = mutlib.simulate(fragile, START, t).x[-1]
#     saved = mutlib.settle(fragile, x * (1, 1, 0)).x[1] > 0
#     early, late = (t, late) if saved else (early, t)
# ```
#
# The last moment is $t = 5.22$. The pollinators then stand at 0.74, more than a third of their old
# level, but the plants are down to 0.004. The pollinators' fate is sealed while they are still
# common: they will starve in the time that the plants need to grow back.
#
# </details>
