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
# # Proposition 1: no more species than resources
#
# **How many species can live on a given number of resources?**
#
# [Two competitors](index.ipynb) often cannot share a habitat. Section 12.2 of the notes turns that
# into a count. Let $d$ populations $x_1, \dots, x_d$ live on $k$ resources, of abundances $R_1, \dots, R_k$, and let
# each one's growth be a linear function of them, less a death rate:
#
# $$
# \dot x_i = x_i\,(b_{i1} R_1 + \dots + b_{ik} R_k - \alpha_i).
# $$
#
# > **Proposition 1.** If the populations are bounded and $k < d$, at least one of them dies out.
#
# **Why it holds.** The $d$ rows of $b$ have only $k$ entries each, so some combination of them, with
# weights $c_i$, is zero. Combine the growth rates with those weights, and the resources cancel:
#
# $$
# \begin{gathered}
# \frac{d}{dt} \ln\left(x_1^{c_1} \cdots x_d^{c_d}\right) = -\alpha, \\
# \text{where } \alpha = \sum_i c_i \alpha_i.
# \end{gathered}
# $$
#
# If $\alpha \ne 0$, choose the sign of $c$ to make $\alpha$ positive. The product then decays for ever.
# A population with a negative weight could bring that about only by growing without bound. So one
# with a positive weight must become tiny. Notice that we never had to say how
# the resources behave. "Dies out" here means that a density comes arbitrarily close to zero.
# The case $\alpha = 0$ is a true exception, to which we return below.
#
# ## Two specialists and a generalist
#
# In our example each resource is supplied at a fixed rate and shared among those who use it.
# Species 1 and 2 each favour one resource. Species 3 has the average of their diets, so the weights
# are $c = (-1, -1, 2)$. The specialists die at the rate 1, and we vary the generalist's rate $\alpha_3$.

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, formula, log_uniform, refutation, search
from mutlib.papers.guild import PollinatorGuild


class SharedSupply(mutlib.Model):
    b: np.ndarray  # one row per consumer, one column per resource
    alpha: np.ndarray
    supply: np.ndarray

    @property
    def species(self):
        return tuple(f"x{i + 1}" for i in range(len(self.b)))

    def resources(self, x):
        return self.supply / (1 + x @ self.b)

    def growth(self, x):
        return (self.resources(np.asarray(x).T) @ self.b.T - self.alpha).T


def trio(alpha3):
    diets = [[1, 0.2], [0.2, 1], [0.6, 0.6]]
    return SharedSupply(diets, alpha=[1, 1, alpha3], supply=[4, 3])


# %% tags=["hide-input"]
def contest():
    deaths = {1.05: "a frail generalist", 0.95: "a hardy generalist", 1: "a tie"}
    titles = [rf"{name}, $\alpha_3 = {death:g}$" for death, name in deaths.items()]
    titles += ["the weighted product"]
    fig, axes = plots.panels(titles, height=2.5, yscale="log", xlabel="time")
    for ax, death, panel in zip(axes, deaths, "abc", strict=False):
        orbit = mutlib.simulate(trio(death), [0.2, 0.5, 0.3], 120, tol=1e-9)
        plots.time_series(ax, orbit)
        ax.set_ylim(1e-3, 10)
        product = np.exp(orbit.log_x @ [-1, -1, 2])
        axes[3].plot(orbit.t, product, color=plots.INK, lw=1.2)
        axes[3].text(122, product[-1], f"({panel})", va="center")
    axes[3].set(xlim=(0, 135), ylabel="$x_3^2 / (x_1 x_2)$")
    return plots.legend(fig)


mutlib.show(
    contest,
    alt="The generalist dies out, or a specialist does, or all three stay. The "
    "weighted product follows a falling, rising or level straight line.",
)

# %% [markdown]
# In **(a)** the generalist dies a little faster than the specialists, and is lost. In **(b)** it
# dies a little more slowly, and it displaces the specialist on the scarcer resource. However the
# densities bend, the product in **(d)** keeps to a straight line on this logarithmic scale.
#
# Below is (a) again, with the generalist falling along a straight line.
# Slide $\alpha_3$ towards 1 from either side. The loser's line flattens, but it is level only at
# the mark. Then, from (b), raise `supply2` to 5: the first resource is now the scarcer, and the
# other specialist is lost.

# %% tags=["hide-input"]
mutlib.explore(
    trio(1.05),
    sliders={"alpha3": (0.85, 1.15), "supply2": (2, 6)},
    marks=lambda model: {"alpha3": {"tie at": model.alpha[:2].mean()}},
    presets={
        "(a) generalist lost": trio(1.05),
        "(b) specialist lost": trio(0.95),
        "(c) a tie": trio(1),
    },
    start=(0.2, 0.5, 0.3),
    bounds=[(0, 5)] * 3,
    t_end=120,
    log=True,
    alt="Two specialists and a generalist on two resources, on a logarithmic scale.",
)

# %% [markdown]
# ## The tie
#
# In **(c)** three species stay on two resources. Here $\alpha = 0$, so the product is constant and
# forces nobody out. The proof sets this case aside as not generic, but the statement does not, and so
# as worded it has exceptions. The simplest is two identical species on one resource,
# $R = 2 - x_1 - x_2$. Their total grows logistically, and their shares never change.


# %%
class Depleted(SharedSupply):
    def resources(self, x):
        return self.supply - x @ self.b


twins = Depleted(b=[[1], [1]], alpha=[1, 1], supply=[2])

# %% tags=["hide-input"]
t = sympy.Symbol("t")
solution = sympy.Matrix([1, 3]) / (4 + 6 * sympy.exp(-t))
exact = twins.equations(exact=True)
error = solution.diff(t) - exact.rhs.xreplace(dict(zip(exact.x, solution, strict=True)))
limit = solution.limit(t, sympy.oo)
end = mutlib.simulate(twins, [0.1, 0.3], 100).x[-1]

general = trio(1).equations()
b = sympy.Matrix(3, 2, general.symbols("b11 b12 b21 b22 b31 b32"))
c = b[:, 0].cross(b[:, 1])
alpha = c.dot(general.symbols("alpha1 alpha2 alpha3"))
check(
    "competition",
    prop1_rate=formula(-alpha, sympy.expand(c.dot(general.growth), denom=False)),
    prop1_tie=refutation(
        f"both stay, at ({end[0]:.2f}, {end[1]:.2f})",
        hypotheses={
            "fewer resources than species": twins.b.shape[1] < twins.n,
            "linear in R": exact.growth == sympy.ones(2, 1) * (2 - sum(exact.x) - 1),
            "bounded": all(x.is_finite for x in limit),
        },
        methods={
            "exact solution": error.applyfunc(sympy.cancel).is_zero_matrix
            and min(limit) > 0,
            "integration": np.allclose(end, [0.25, 0.75]),
        },
    ),
)

# %% [markdown]
# A tie needs finely matched parameters, but it is no mere curiosity. The pollinators of the
# [guild chapter](../guild/index.ipynb) grow at the rate $a_{i1} R - r_i$, with the single resource
# $R = N_1/(1 + N_2 + N_3)$. Their weights give $\alpha = a_{31} r_2 - a_{21} r_3$, which is zero just
# when the ratios $r_i/a_{i1}$ are equal. That paper's coexistence is this exception, and its invariant
# surfaces are the level sets of the product.
#
# ## Away from ties
#
# We try three families: three species on two shared supplies, four on three resources that are
# depleted linearly, and two pollinators with unrelated ratios. Every consumer in the first two could
# live alone.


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


def one_is_lost(draw, first=0):
    """Consumers are the species from position `first` on."""
    return search(draw, lambda model, start, fate: not fate.x[first:].all(), cases=700)


check(
    "competition",
    prop1_generic=one_is_lost(consumers(SharedSupply, 3, 2))
    + one_is_lost(consumers(Depleted, 4, 3))
    + one_is_lost(pollinators, first=1),
)

# %% [markdown]
# ## Without linearity
#
# The notes warn that the principle may fail when growth is not linear in the resource. Here two
# consumers eat one living resource, $R$. The first has a limited appetite, and the second does not.


# %%
class Appetites(mutlib.Model):
    capacity: float
    species = ("x1", "x2", "R")

    def growth(self, x):
        x1, x2, R = x
        resource = 1 - R / self.capacity - x1 / (1 + R) - x2
        return [R / (1 + R) - 0.5, 0.1 * (R - 1.6), resource]


def boom_and_bust(poor=2.5, rich=6):
    titles = [f"resource capacity {capacity:g}" for capacity in (poor, rich)]
    fig, axes = plots.panels(titles, height=2.7, yscale="log", ylim=(1e-3, 20))
    for ax, capacity in zip(axes, (poor, rich), strict=True):
        orbit = mutlib.simulate(Appetites(capacity), [0.5, 0.1, 1], 300, tol=1e-8)
        plots.time_series(ax, orbit, species=["x1", "x2"], lw=1.2)
        plots.time_series(ax, orbit, species=["R"], lw=0.8, color=plots.GREY)
    return plots.legend(fig)


mutlib.show(
    boom_and_bust,
    alt="In a poor habitat the resource settles and the second consumer dies out. In a "
    "rich one all three oscillate, and both consumers stay.",
    controls={"poor": (1.5, 4), "rich": (3, 10)},
)

# %% [markdown]
# Species 1 breaks even at $R = 1$ and species 2 at $R = 1.6$. So when the resource is steady, as in
# **(a)**, species 1 wins. In the richer habitat **(b)** species 1 drives the resource into cycles.
# It is sated during the booms, and species 2 lives on what it cannot eat. The cycle is stable, so this
# coexistence needs no tuning: its *Floquet exponents*, the growth rates of small departures from it,
# are negative.

# %%
mutlib.limit_cycle(Appetites(6), [0.5, 0.1, 1])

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
