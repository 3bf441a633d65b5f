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
# # Theorem 5.2: a large guild is sifted down to its thriftiest
#
# **Of many pollinators on one plant, which are left in the end?**
#
# The paper's system (5.1) has any number of pollinators, each with its own death rate $r_i$ and reward
# $a_{i1}$. All share the same food per head, $N_1/(1 + \sum_j N_j)$. Number them so that
# $N_2, \dots, N_m$ tie for the lowest ratio $r_i/a_{i1}$, and the rest come after.
#
# > **Theorem 5.2.** On every positive orbit of (5.1), $N_j \to 0$ for each $j > m$.
#
# **Why it holds.** Orbits are bounded (Proposition 5.1), and the clock of
# [Theorem 4.9](theorem_4_9.ipynb) runs for each pair, whoever else is present. So compare each
# $N_j$ with $N_2$. Here is the rate of change of $\ln(N_j^{a_{21}}/N_2^{a_{j1}})$ for each of the
# four rivals in a guild of five:

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, search
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.draws import random_start
from mutlib.papers.guild.limits import within_ceilings
from mutlib.papers.guild.regimes import REGIMES, guild_in


def guild(pace, ratio):
    """Pollinators with death rates `pace` that break even at `ratio`."""
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=pace, a=np.divide(pace, ratio))


equations = guild([1] * 5, 0.3).equations()
growth, reward = equations.growth[1:], equations.symbols("a21 a31 a41 a51 a61")
sympy.Matrix(
    [sympy.expand(reward[0] * growth[j] - reward[j] * growth[0]) for j in range(1, 5)]
)

# %% [markdown]
# Each is a constant, and negative if the rival's ratio is higher.
#
# ## A succession
#
# The theorem speaks only of the end. What is new with many species is the way there. Suppose that
# fast living is wasteful: in our example $N_2$ and $N_3$ are slow and tie at a ratio of 0.25, while
# $N_4$, $N_5$ and $N_6$ are ever faster and need ever more food. All five colonise a meadow at once.

# %%
PACE = [0.05, 0.06, 0.3, 1.5, 8]  # the death rates of N2 to N6
RATIOS = [0.25, 0.25, 0.28, 0.31, 0.34]


# %% tags=["hide-input"]
def succession():
    model, times = guild(PACE, RATIOS), np.geomspace(0.3, 1e4, 400)
    orbit = mutlib.simulate(model, [0.4] + [0.01] * 5, times[-1], times, tol=1e-8)
    fig, (top, bottom) = plots.panels(
        ["who is common", "what is left to eat"], columns=1, height=2.2, xscale="log"
    )
    plots.time_series(top, orbit, species=model.species[1:])
    food = orbit.x[:, 0] / (1 + orbit.x[:, 1:].sum(axis=1))
    bottom.plot(times, food, color=plots.INK)
    for name, ratio in zip(model.species[1:], RATIOS, strict=True):
        bottom.axhline(ratio, color=plots.species_colour(name), ls=":", lw=1.2)
    bottom.set(xlim=top.get_xlim(), xlabel="time", ylabel="food per head")
    return plots.legend(fig, columns=5)


mutlib.show(
    succession,
    alt="Three fast pollinators rise and fall in turn, and two slow ones remain. The "
    "food per head steps down through the break-even level of each.",
)

# %% [markdown]
# The dotted lines in (b) are the break-even levels, each in its species' colour. Each species in turn draws the food down towards its
# own level, at which the one before it starves and those after it still grow. The last two stay,
# because they break even at the same level.
#
# On an ordinary time axis, below, each reign is plainly longer than the one
# before. Lower $a_{31}$ a little from its tie, and $N_3$ begins to decline too. Or raise $a_{61}$
# past its mark: the fastest species is then also the thriftiest, and there is no succession at
# all.


# %% tags=["hide-input"]
def ties(model):
    rewards = model.r / RATIOS[0]
    return {"a31": {"ties with N2 at": rewards[1]}, "a61": {"ties at": rewards[4]}}


mutlib.explore(
    guild(PACE, RATIOS),
    sliders={"a31": (0.22, 0.26), "a61": (20, 36)},
    marks=ties,
    presets={
        "two tie": guild(PACE, RATIOS),
        "N3 handicapped": guild(PACE, [0.25, 0.27, *RATIOS[2:]]),
        "fast and thrifty": guild(PACE, [*RATIOS[:4], 0.24]),
    },
    start=[0.4] + [0.01] * 5,
    bounds=[(0, 1)] + [(0, 2.5)] * 5,
    t_end=1000,
    alt="The densities of a plant and five pollinators that succeed one another.",
)

# %% [markdown]
# The survivors form the smaller system (5.2), the subject of [Theorem 5.8](theorem_5_8.ipynb).
#
# ## Random guilds of five
#
# One to three of the five have higher ratios, by 0.3% to 300%. The prediction picks out the losers
# from the parameters. For boundedness, we multiply the starts by 100 and compare each limit with the
# ceiling that the proof gives.


# %% tags=["hide-input"]
def draw(rng, size=1):
    model = guild_in(rng, *REGIMES, pollinators=5, losers=int(rng.integers(1, 4)))
    return model, size * random_start(rng, model)


def sifted(model, start, fate):
    ratios = model.r / model.a
    losers = ratios > 1.000001 * ratios.min()  # the margin absorbs rounding in a tie
    return not fate.x[1:][losers].any()


check(
    "guild",
    prop5_1=search(lambda rng: draw(rng, 100), within_ceilings),
    thm5_2=search(draw, sifted),
)

# %% [markdown]
# ## Exercise
#
# Does the plant gain or lose as the succession goes on? Use the condition for the plant to be at
# rest when the food per head is $\rho$.
#
# <details><summary>Solution</summary>
#
# It gains. With $1 + \sum N_j = N_1/\rho$, the plant rests where
# $\bar r_1 - d_1 N_1 - b_{12}\rho/N_1 = 0$, and the larger root rises as $\rho$ falls. In the example
# it goes from 0.714 at $\rho = 0.34$ to 0.816 at $\rho = 0.25$. An ordinary consumer wins by
# depressing its resource. A pollinator wins by being more numerous on it, and so serves it better.
#
# </details>
