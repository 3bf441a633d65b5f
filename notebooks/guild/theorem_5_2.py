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
# The paper's system (5.1) has any number of pollinators, each with its own death rate $r_i$ and
# reward $a_{i1}$. All share the same food per head, $N_1/(1 + \sum_j N_j)$. Number them so that
# $N_2, \dots, N_m$ tie for the lowest ratio $r_i/a_{i1}$, and the rest come after. As always,
# $\bar r_1 > b_{12}$.
#
# > **Theorem 5.2.** On every positive orbit of (5.1), $N_j \to 0$ for each $j > m$.
#
# **Proof.** The plant, or any one pollinator, feels the others only through their total. So however
# large the guild, we may write out two of its members, $N_2$ and $N_j$, and let a third density
# stand for all the rest, which may be zero.
#
# The plant declines above $\bar r_1/d_1$, so it stays under some $X$. Each pollinator then declines
# above $a_{j1}X/r_j$. So orbits are bounded (Proposition 5.1).
#
# The clock of [Theorem 4.9](theorem_4_9.ipynb) runs for each pair, whoever else is present:
# $\ln(N_j^{a_{21}}/N_2^{a_{j1}})$ changes at the constant rate $a_{j1}r_2 - a_{21}r_j$, which is
# negative for $j > m$. As $N_2$ is bounded, $N_j \to 0$, and the orbit approaches the space of the
# first $m$ species. ∎

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, negative, proof, search, steps
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.draws import random_start
from mutlib.papers.guild.limits import within_ceilings
from mutlib.papers.guild.regimes import REGIMES, guild_in


def guild(pace, ratio):
    """Pollinators with death rates `pace` that break even at `ratio`."""
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=pace, a=np.divide(pace, ratio))


equations = guild([1] * 3, 0.3).equations()  # N3 stands for Nj, and N4 for the rest
N1, N2, Nj, N4, r1, d1, r2, rj, a21, aj1 = equations.symbols(
    "N1 N2 N3 N4 r1 d1 r2 r3 a21 a31"
)
rest, extra = sympy.symbols("rest extra", nonnegative=True)
plant, first, rival, _ = equations.growth.subs(N4, rest)
higher = {rj: aj1 * (r2 / a21 + sympy.Symbol("gap", positive=True))}
sifting = steps(
    {
        "N1 falls from r1/d1 up": negative(
            plant.subs({N1: r1 / d1 + extra, N2: 0, Nj: 0})
        ),
        "Nj falls above aj1 N1/rj": negative(
            rival.subs({Nj: aj1 * N1 / rj + extra, N2: 0})
        ),
        "the rate of the clock": equal(a21 * rival - aj1 * first, aj1 * r2 - a21 * rj),
        "it is negative for a higher ratio": negative(
            (a21 * rival - aj1 * first).subs(higher)
        ),
    }
)
sifting

# %% [markdown]
# ## A succession
#
# The theorem speaks only of the end. What is new with many species is the way there. Suppose that
# fast living is wasteful: in our example $N_2$ and $N_3$ are slow and tie at a ratio of 0.25, while
# $N_4$, $N_5$ and $N_6$ are ever faster and need ever more food. All five colonise a meadow at
# once.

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
# The dotted lines in (b) are the break-even levels, each in its species' colour. Each species in
# turn draws the food down towards its own level, at which the one before it starves and those after
# it still grow. The last two stay, because they break even at the same level.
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
# The theorem does not promise that the tied species survive. Without the others they form the
# smaller system (5.2), the subject of [Theorem 5.8](theorem_5_8.ipynb).
#
# ## Random guilds of five
#
# One to three of the five have higher ratios, by 0.3% to 300%. The prediction picks out the losers
# from the parameters. For boundedness, we multiply the starts by 100 and compare each limit with
# the ceiling that the proof gives. A case tests the theorem only if some loser could live alone.


# %% tags=["hide-input"]
def draw(rng, size=1):
    model = guild_in(rng, *REGIMES, pollinators=5, losers=int(rng.integers(1, 4)))
    return model, size * random_start(rng, model)


def losers(model):
    ratios = model.r / model.a  # the margin below absorbs rounding in a tie
    return (2 + np.flatnonzero(ratios > 1.000001 * ratios.min())).tolist()


def sifted(model, start, fate):
    return not set(losers(model)) & set(fate.survivors)


bounded = search(lambda rng: draw(rng, 100), within_ceilings, cases=200)
lost = search(
    draw,
    sifted,
    could_fail=lambda model, *_: any(model.levels(j) for j in losers(model)),
    cases=200,
)
check(
    "guild",
    prop5_1=proof(sifting, by="a ceiling for each species", search=bounded),
    thm5_2=proof(
        sifting, by="the decay of V for each pair", search=lost, uses=["prop5_1"]
    ),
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
# $\bar r_1 - d_1 N_1 - b_{12}\rho/N_1 = 0$, and the larger root rises as $\rho$ falls. In the
# example it goes from 0.714 at $\rho = 0.34$ to 0.816 at $\rho = 0.25$. An ordinary consumer wins
# by depressing its resource. A pollinator wins by being more numerous on it, and so serves it
# better.
#
# </details>
