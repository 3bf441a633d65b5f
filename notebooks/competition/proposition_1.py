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
# # Proposition 1: no more species than resources
#
# **How many species can live on a given number of resources?**

# %% tags=["hide-input"]
from mutlib import plots
from mutlib.claims import formula, log_uniform, proof, search, verdicts
from mutlib.papers.guild import PollinatorGuild

verdicts(
    "competition",
    "proposition_1",
    "No more than there are resources, if densities are bounded, growth is linear in "
    "the resources, and the death rates do not tie (balance exactly).",
)

# %% [markdown]
# ## The model
#
# Section 12.2 of the [lecture notes](index.ipynb) takes $d$ populations $x_i$ that live on $k$
# resources, of abundances $R_j$. Each [per-capita growth rate](../../book/guide/glossary.md#per-capita-growth-rate) is linear
# in the resources, less a death rate:
#
# $$
# \dot x_i = x_i\,(b_{i1} R_1 + \dots + b_{ik} R_k - \alpha_i).
# $$
#
# How the resources behave is left open. Our example has three consumers and two resources, each
# supplied at a fixed rate and shared among those who use it.

# %%
import numpy as np
import sympy

import mutlib
from mutlib import page
from mutlib.claims import equal, positive, steps


class SharedSupply(mutlib.Model):
    """Consumers that share a steady supply of each resource.

    Species
    -------
    xi
        The density of consumer i.

    Parameters
    ----------
    b : array_like
        How well each consumer (first index) uses each resource (second index).
    alpha : array_like
        The death rate of consumer i.
    s : array_like
        The supplies of the resources.
    """

    b: np.ndarray
    alpha: np.ndarray
    s: np.ndarray

    @property
    def species(self):
        return tuple(f"x{i + 1}" for i in range(len(self.b)))

    def resources(self, x):
        return self.s / (1 + x @ self.b)

    def growth(self, x):
        return (self.resources(np.asarray(x).T) @ self.b.T - self.alpha).T


# %% tags=["parameters"]
DIETS = [[1, 0.2], [0.2, 1], [0.6, 0.6]]  # b: two specialists, then a generalist
SUPPLIES = 4, 3
SPECIALISTS = 1, 1  # their death rates
GENERALIST = 1.05, 0.95, 1  # its death rate, in each of three panels
trios = [SharedSupply(DIETS, [*SPECIALISTS, death], SUPPLIES) for death in GENERALIST]
START = 0.2, 0.5, 0.3

# The last section has two consumers of a living resource, with one of these capacities.
CAPACITIES = {"poor": 2.5, "rich": 6}
LIVING_START = 0.5, 0.1, 1

# %% tags=["hide-input"]
s1, *uses = sympy.symbols("s1 b11 b21 b31")
R1 = s1 / (1 + sympy.Matrix(uses).dot(sympy.symbols("x1:4")))
mutlib.describe(trios[-1], {"R_1": ("the abundance of resource 1; $R_2$ is alike", R1)})

# %% [markdown]
# ## The statement
#
# > **Proposition 1.** If the populations are bounded and $k < d$, at least one of them dies out.
#
# This is the principle of [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion) as a theorem. The notes'
# proof says how to read it. "Dies out" means that a density comes arbitrarily close to zero:
# $\liminf_{t \to \infty} x_i = 0$. And the death rates are [generic](../../book/guide/glossary.md#generic), in this sense.
# The $d$ rows of $b$ have only $k$ entries each, so some weights $c_i$, not all zero, combine them
# to zero. For at least one such $c$, the same combination of the death rates,
# $\alpha = \sum_i c_i \alpha_i$, must not be zero. If $\alpha = 0$ for every such $c$, we speak of
# a *tie*.
#
# In the weighted sum of the growth rates the resources cancel. So the product
# $x_1^{c_1} \cdots x_d^{c_d}$ grows or decays exponentially, which it cannot do if every density
# stays between two positive bounds.
#
# ## Two specialists and a generalist
#
# Consumers 1 and 2 each favour one resource, and die at the rate 1. Consumer 3 has the average of
# their diets, so the weights are $c = (-1, -1, 2)$, and the tie is at $\alpha_3 = 1$.


# %% tags=["hide-input"]
def shares(model):
    """Return how much of each specialist's diet makes up the generalist's."""
    page.needs(
        np.linalg.matrix_rank(model.b[:2]) == 2,
        "a difference in the specialists' diets",
    )
    return np.linalg.solve(model.b[:2].T, model.b[2]).round(12)


def tie_at(model):
    return shares(model) @ model.alpha[:2]


def standing(model):
    if np.isclose(model.alpha[2], tie_at(model), rtol=1e-9):
        return "a tie"
    return f"a {'frail' if model.alpha[2] > tie_at(model) else 'hardy'} generalist"


def contest():
    titles = [rf"{standing(m)}, $\alpha_3 = {m.alpha[2]:g}$" for m in trios]
    titles += ["the weighted product"]
    fig, axes = plots.panels(titles, height=2.5, yscale="log", xlabel="time")
    powers = 2 * shares(trios[0])
    for ax, model, panel in zip(axes[:-1], trios, "abcdefgh", strict=False):
        orbit = mutlib.simulate(model, START, 120, tol=1e-9)
        plots.time_series(ax, orbit)
        ax.set_ylim(1e-3, max(10, 1.5 * orbit.x.max()))
        if all(START):  # the product needs all three species
            logs = orbit.log_x @ [*-powers, 2]
            fits = abs(logs - logs[0]) < 200  # a steep line ends before it overflows
            times, product = orbit.t[fits], np.exp(logs[fits])
            axes[-1].plot(times, product, color=plots.INK, lw=1.2)
            axes[-1].text(times[-1] + 2, product[-1], f"({panel})", va="center")
    first, second = ("" if power == 1 else f"^{{{power:.3g}}}" for power in powers)
    axes[-1].set(xlim=(0, 135), ylabel=f"$x_3^2 / (x_1{first} x_2{second})$")
    return plots.legend(fig)


page.show(
    contest,
    alt="The generalist dies out, or a specialist does, or all three stay. The "
    "weighted product follows a falling, rising or level straight line.",
)

# %% [markdown]
# In **(a)** the generalist dies a little faster than the specialists, and is lost. In **(b)** it
# dies a little more slowly, and it displaces the specialist on the scarcer resource. However the
# densities bend, the product in **(d)** keeps to a straight line on this logarithmic scale.
#
# The explorer opens on (a). Slide $\alpha_3$ towards 1 from either side: the loser's line flattens,
# but it is level only at the mark. Then, from (b), raise the supply $s_2$ to 5. The first resource
# is now the scarcer, and the other specialist is lost.


# %% tags=["hide-input"]
def outcome(model):
    """Say what the weighted product forces."""
    if standing(model) == "a tie":
        return "a tie"
    if model.alpha[2] < tie_at(model):
        return "specialist lost"
    # A specialist with a negative share stands beside the generalist in the product.
    return "generalist lost" if shares(model).min() >= 0 else "one is lost"


page.explore(
    trios[0],
    sliders={"alpha3": (0.85, 1.15), "s2": (2, 6)},
    meanings={
        "alpha3": "the generalist's death rate",
        "s2": "the supply of resource 2",
    },
    marks=lambda model: {"alpha3": {"tie at": tie_at(model)}},
    presets={
        f"({panel}) {page.attempt(outcome, model) or 'like diets'}": model
        for panel, model in zip("abcdefgh", trios, strict=False)
    },
    start=START,
    bounds=[(0, max(5, *SUPPLIES, *START))] * 3,
    t_end=120,
    log=True,
    alt="Two specialists and a generalist on two resources, on a logarithmic scale.",
)

# %% [markdown]
# ## The proof
#
# Take any $d > k$, and any functions $R_j(t)$: we never have to say how the resources behave. A
# population that starts at zero stays there, so let all start positive. The $k$ equations
# $\sum_i c_i b_{ij} = 0$ have $d$ unknowns, and hence a solution $c \ne 0$. For
# $V = \sum_i c_i \ln x_i$, an exchange of the two sums gives
#
# $$
# \begin{gathered}
# \dot V = \sum_j \Big(\sum_i c_i b_{ij}\Big) R_j - \sum_i c_i \alpha_i = -\alpha, \\
# \text{where } \alpha = \sum_i c_i \alpha_i.
# \end{gathered}
# $$
#
# The generic case is that $\alpha \ne 0$ for some such $c$. Then $V = V(0) - \alpha t$ is
# unbounded. Suppose that no population dies out. Each is then bounded away from zero, and by
# hypothesis it is bounded above. So each $\ln x_i$ is bounded, and so is $V$: a contradiction. ∎
#
# The argument holds for all $d$ and $k$. The cell repeats its algebra on our model of three
# species, with a symbol for every parameter and for every weight.

# %%
general = SharedSupply(b=np.ones((3, 2)), alpha=[1, 1, 1], s=[1, 1]).equations()
b = sympy.Matrix(3, 2, general.symbols("b11 b12 b21 b22 b31 b32"))
use, supplies = b.T * sympy.Matrix(general.x), general.symbols("s1 s2")
R = sympy.Matrix([supplies[j] / (1 + use[j]) for j in (0, 1)])
deaths = sympy.Matrix(general.symbols("alpha1 alpha2 alpha3"))
weights = sympy.Matrix(sympy.symbols("c1:4", real=True))
V = weights.dot([sympy.log(x) for x in general.x])
c = b[:, 0].cross(b[:, 1])
cancelling = steps(
    {
        "growth is linear in the resources": equal(general.growth, b * R - deaths),
        "for any weights c, dV/dt = (c b) R − α": equal(
            general.derivative(V), (b.T * weights).dot(R) - weights.dot(deaths)
        ),
        "the cross product of the columns of b solves c b = 0": equal(b.T * c),
    }
)
cancelling

# %% [markdown]
# ## The tie
#
# In panel **(c)** three species stay on two resources. Here $\alpha = 0$, so the product is a
# [first integral](../../book/guide/glossary.md#first-integral): it is constant along each orbit, and forces nobody out.
# This is the case that the notes set aside. It is rightly called not generic:
# fix $b$ and one solution $c \ne 0$, and the death rates with $\sum_i c_i \alpha_i = 0$ form a
# hyperplane, which has no volume. For all other death rates the proof applies, and any change in
# the death rate of a single species with $c_i \ne 0$ breaks a tie.
#
# The simplest tie is two identical species on one resource, $R = 2 - x_1 - x_2$. Their total grows
# logistically, and their shares never change.


# %%
class Depleted(SharedSupply):
    def resources(self, x):
        return self.s - x @ self.b


twins = Depleted(b=[[1], [1]], alpha=[1, 1], s=[2])
t, extra = sympy.Symbol("t", real=True), sympy.Symbol("extra", positive=True)
solution = sympy.Matrix([1, 3]) / (4 + 6 * sympy.exp(-t))
exact = twins.equations(exact=True)
on_orbit = dict(zip(exact.x, solution, strict=True))

pair = twins.equations()
b11, b21, alpha1, alpha2 = pair.symbols("b11 b21 alpha1 alpha2")
drift = pair.derivative(sympy.log(pair.x[0] / pair.x[1])).subs(b21, b11)
tie = steps(
    {
        "the twins follow (1, 3)/(4 + 6 exp(−t))": equal(
            solution.diff(t), exact.rhs.xreplace(on_orbit)
        ),
        "so both stay": positive(solution.limit(t, sympy.oo)),
        "with any extra deaths of twin 2, ln(x1/x2) grows at that rate": equal(
            drift.subs(alpha2, alpha1 + extra), extra
        ),
    }
)
tie

# %% [markdown]
# ## One resource: Tilman's rule
#
# With $k = 1$ and all $b_{i1} > 0$, the argument also names the loser. Consumer $i$ breaks even at
# the resource level $R_i^* = \alpha_i/b_{i1}$, and $\dot x_i/x_i = b_{i1}(R_1 - R_i^*)$. So
#
# $$
# \frac{d}{dt}\Big(\frac{\ln x_j}{b_{j1}} - \frac{\ln x_i}{b_{i1}}\Big) = R_i^* - R_j^*.
# $$
#
# If $R_i^* < R_j^*$ and $x_i$ is bounded, then $x_j \to 0$: only those with the lowest $R^*$ can
# stay. This is Tilman's $R^*$ rule. The [pollinator guild](../guild/index.ipynb) is such a system. Its pollinators
# [coexist](../guild/theorem_4_4.ipynb) only at a tie, and
# [the comparison of the texts](../comparison/index.ipynb) follows $R^*$ on to the nectar robbers.
#
# ## A numerical check
#
# As a check on the proof we try three families: three species on two shared supplies, four on
# three resources that are depleted linearly, and two pollinators of the guild with unrelated
# values of $R^*$. Every
# consumer in the first two could live alone; a pair of pollinators tests the proposition only if
# each of them could. A second search starts from a tie at which three species rest together, and
# moves one death rate by 0.1% to 10%.


# %% tags=["hide-input"]
def consumers(family, d, k):
    def draw(rng):
        b, supply = log_uniform(rng, 0.1, 10, (d, k)), log_uniform(rng, 0.1, 10, k)
        alpha = rng.uniform(0.05, 0.95, d) * (b @ supply)
        return family(b, alpha, supply), log_uniform(rng, 0.01, 10, d)

    return draw


def pollinators(rng):
    r, needs = log_uniform(rng, 0.1, 10, 2), log_uniform(rng, 0.02, 0.5, 2)
    model = PollinatorGuild(1, 1, rng.uniform(0.05, 0.95), r, a=r / needs)
    return model, log_uniform(rng, 0.01, 10, 3)


def near_a_tie(rng):
    b, supply = log_uniform(rng, 0.1, 10, (3, 2)), log_uniform(rng, 0.1, 10, 2)
    rest = log_uniform(rng, 0.1, 10, 3)
    alpha = b @ (supply / (1 + rest @ b))
    alpha[rng.integers(3)] *= 1 + rng.choice([-1, 1]) * log_uniform(rng, 0.001, 0.1)
    return SharedSupply(b, alpha, supply), rest


def one_is_lost(draw, first=0, could_fail=None):
    """Consumers are the species from position `first` on."""
    return search(
        draw,
        lambda model, start, fate: not fate.x[first:].all(),
        could_fail=could_fail,
        cases=100,
    )


def each_could_live(model, start, fate):
    return bool(model.levels(2) and model.levels(3))


page.check(
    "competition",
    prop1_rate=formula(
        -c.dot(deaths), sympy.expand(c.dot(general.growth), denom=False)
    ),
    prop1_generic=proof(
        cancelling,
        by="a weighted sum of log-densities",
        search=one_is_lost(consumers(SharedSupply, 3, 2))
        + one_is_lost(consumers(Depleted, 4, 3))
        + one_is_lost(pollinators, first=1, could_fail=each_could_live),
    ),
    prop1_tie=proof(
        cancelling,
        tie,
        by="confining the ties to a hyperplane",
        search=one_is_lost(near_a_tie),
        uses=["prop1_generic"],
    ),
)

# %% [markdown]
# ## Without linearity
#
# The notes warn that the principle may fail when growth is not linear in the resource. Here two
# consumers eat one living resource, $R$. The first has a saturating
# [functional response](../../book/guide/glossary.md#functional-response), $R/(1 + R)$, and the second a linear one.


# %%
class Appetites(mutlib.Model):
    capacity: float
    species = ("x1", "x2", "R")

    def growth(self, x):
        x1, x2, R = x
        resource = 1 - R / self.capacity - x1 / (1 + R) - x2
        return [R / (1 + R) - 0.5, 0.1 * (R - 1.6), resource]


# %% tags=["hide-input"]
def boom_and_bust(poor, rich):
    titles = [f"resource capacity {capacity:g}" for capacity in (poor, rich)]
    top = 2 * max(10, poor, rich, *LIVING_START)
    fig, axes = plots.panels(titles, height=2.7, yscale="log", ylim=(1e-3, top))
    for ax, capacity in zip(axes, (poor, rich), strict=True):
        orbit = mutlib.simulate(Appetites(capacity), LIVING_START, 300, tol=1e-8)
        plots.time_series(ax, orbit, species=["x1", "x2"], lw=1.2)
        plots.time_series(ax, orbit, species=["R"], lw=0.8, color=plots.GREY)
    return plots.legend(fig)


page.show(
    boom_and_bust,
    alt="In a poor habitat the resource settles and the second consumer dies out. In a "
    "rich one all three oscillate, and both consumers stay.",
    values=CAPACITIES,
    controls={"poor": (1.5, 4), "rich": (3, 10)},
)

# %% [markdown]
# Species 1 breaks even at $R = 1$ and species 2 at $R = 1.6$. So when the resource is steady, as in
# **(a)**, species 1 wins. In the richer habitat **(b)** species 1 drives the resource into a [limit cycle](../../book/guide/glossary.md#limit-cycle).
# It is sated during the booms, and species 2 lives on what it cannot eat. The cycle's
# [Floquet exponents](../../book/guide/glossary.md#floquet-exponent), the growth rates of small departures from it, come out negative in the
# computation below. On that numerical evidence it is stable, and this coexistence needs no tuning.

# %%
page.attempt(mutlib.limit_cycle, Appetites(CAPACITIES["rich"]), LIVING_START)

# %% [markdown]
# ## Exercise
#
# In the first picture, suppose that the generalist's death rate misses the tie by just 0.1%:
# $\alpha_3 = 1.001$. Once it is rare and the specialists are steady, how long does its density take
# to halve? Would a field study notice?
#
# <details><summary>Solution</summary>
#
# Here $\alpha = 2 \times 1.001 - 2 = 0.002$. With $x_1$ and $x_2$ steady, $x_3^2$ decays at that
# rate, so $x_3$ halves in $\ln 2/0.001 \approx 693$ time units. A mean lifetime is about 1, so that
# is some 700 generations. The proposition says that a species goes, and not when: a near tie looks
# like coexistence for a very long time.
#
# </details>
