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
# # Theorem 5.2: competitive exclusion in a large guild
#
# **Of many pollinators on one plant, which are left in the end?**

# %% tags=["hide-input"]
import mutlib
from mutlib import page, plots
from mutlib.claims import proof, search, verdicts
from mutlib.papers.guild.draws import random_start
from mutlib.papers.guild.limits import within_ceilings
from mutlib.papers.guild.regimes import REGIMES, guild_in
from mutlib.papers.guild.symbols import barred

verdicts(
    "guild",
    "theorem_5_2",
    "At most those that break even on the least food: this is Tilman's R* rule.",
)

# %% [markdown]
# ## The model
#
# The paper's system (5.1) has a plant that can live alone, $\bar r_1 > b_{12}$, and a *guild* of
# any number of pollinators. We write it out for three. All get the same food per head,
# $N_1/(1 + \sum_j N_j)$, and pollinator $i$ breaks even when that equals
# [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), here $R_i^* = r_i/a_{i1}$.


# %%
import numpy as np
import sympy

from mutlib.claims import equal, negative, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def guild(deaths, ratio):
    """Pollinators with these death rates that break even at `ratio`."""
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=deaths, a=np.divide(deaths, ratio))


DEATHS = [0.05, 0.06, 0.3, 1.5, 8]  # the death rates of N2 to N6
RATIOS = [0.25, 0.25, 0.28, 0.31, 0.34]  # their R*
START = [0.4] + [0.01] * len(DEATHS)

example = guild(DEATHS, RATIOS)

# %% tags=["hide-input"]
barred(mutlib.describe(guild([1] * 3, 0.3)))

# %% [markdown]
# ## The statement
#
# Number the pollinators so that $N_2, \dots, N_m$ tie for the lowest $R^*$, and the rest come
# after.
#
# > **Theorem 5.2.** On every positive orbit of (5.1), $N_j \to 0$ for each $j > m$.
#
# The theorem does not promise that the tied species survive. Without the others they form the
# smaller system (5.2), the subject of [Theorem 5.8](theorem_5_8.ipynb).
#
# ## A succession
#
# The theorem speaks only of the end. What is new with many species is the way there. Suppose that
# fast living is wasteful: in our example $N_2$ and $N_3$ are slow and tie at $R^* = 0.25$, while
# $N_4$, $N_5$ and $N_6$ breed and die ever faster, and have $R^* = 0.28$, $0.31$ and $0.34$. All
# five colonise a meadow at once.


# %% tags=["hide-input"]
def succession():
    model, times = example, np.geomspace(0.3, 1e4, 400)
    orbit = mutlib.simulate(model, START, times[-1], times, tol=1e-8)
    fig, (left, right) = plots.panels(
        ["who is common", "what is left to eat"], height=2.8, xscale="log"
    )
    plots.time_series(left, orbit, species=model.species[1:])
    food = orbit.x[:, 0] / (1 + orbit.x[:, 1:].sum(axis=1))
    right.plot(times, food, color=plots.INK)
    for name, ratio in zip(model.species[1:], RATIOS, strict=True):
        right.axhline(ratio, color=plots.species_colour(name), ls=":", lw=1.2)
    right.set(xlim=left.get_xlim(), xlabel="time", ylabel="food per head")
    return plots.legend(fig, columns=5)


page.show(
    succession,
    alt="Three fast pollinators rise and fall in turn, and two slow ones remain. The "
    "food per head steps down through the break-even level of each.",
)

# %% [markdown]
# The dotted lines in (b) are the levels $R_i^*$, each in its species' colour. Each species in
# turn draws the food down towards its own level, at which the one before it starves and those after
# it still grow. The last two stay, because they break even at the same level.
#
# The explorer's ordinary time axis shows how much longer each species dominates than the one
# before. Lower $a_{31}$ a little from its tie, and $N_3$ begins to decline too. Or raise $a_{61}$
# past its mark: the fastest species then also has the lowest $R^*$, and there is no succession at
# all.


# %% tags=["hide-input"]
LAST = f"a{example.n}1"  # the reward of the last pollinator
lowest, leaders = min(RATIOS[:-1]), RATIOS.count(min(RATIOS))
opening = {1: "one has the lowest R*", 2: "two tie"}.get(leaders, f"{leaders} tie")
handicapped = guild(DEATHS, [RATIOS[0], 1.08 * RATIOS[0], *RATIOS[2:]])
thrifty = guild(DEATHS, [*RATIOS[:-1], 0.96 * lowest])

page.explore(
    example,
    sliders={"a31": (0.22, 0.26), LAST: (23, 34)},
    marks={
        "a31": {"ties with N2 at": DEATHS[1] / RATIOS[0]},
        LAST: {"ties at": DEATHS[-1] / lowest},
    },
    presets={
        opening: example,
        "N3 handicapped": handicapped,
        f"N{example.n} has the lowest R*": thrifty,
    },
    start=START,
    bounds=[(0, 1)] + [(0, 2.5)] * len(DEATHS),
    t_end=1000,
    alt="The densities of a plant and five pollinators that succeed one another.",
)

# %% [markdown]
# ## The proof
#
# The plant, or any one pollinator, feels the others only through their total. So however
# large the guild, we may write out two of its members, $N_2$ and $N_j$, and let a third density
# stand for all the rest, which may be zero.
#
# The plant declines above $\bar r_1/d_1$, so it stays under some $X$. Each pollinator then declines
# above $a_{j1}X/r_j$. So orbits are bounded (Proposition 5.1).
#
# The [Lyapunov function](../../book/guide/glossary.md#lyapunov-function) of
# [Theorem 4.9](theorem_4_9.ipynb), a quantity that never rises, serves for each pair, whoever else
# is present. With $V = N_j^{a_{21}}/N_2^{a_{j1}}$, $\ln V$ changes at the constant rate
# $a_{j1}r_2 - a_{21}r_j$, which is negative for $j > m$. As $N_2$ is bounded, $N_j \to 0$, and the
# orbit approaches the space of the first $m$ species. ∎

# %%
equations = guild([1] * 3, 0.3).equations()  # N3 stands for Nj, and N4 for the rest
N1, N2, Nj, N4, r1, d1, r2, rj, a21, aj1 = equations.symbols(
    "N1 N2 N3 N4 r1 d1 r2 r3 a21 a31"
)
rest, extra = sympy.symbols("rest extra", nonnegative=True)
plant, first, rival, _ = equations.growth.subs(N4, rest)
higher = {rj: aj1 * (r2 / a21 + sympy.Symbol("gap", positive=True))}
excluding = steps(
    {
        "N1 falls from r1/d1 up": negative(
            plant.subs({N1: r1 / d1 + extra, N2: 0, Nj: 0})
        ),
        "N_j falls above its bound": negative(
            rival.subs({Nj: aj1 * N1 / rj + extra, N2: 0})
        ),
        "the rate of ln V": equal(a21 * rival - aj1 * first, aj1 * r2 - a21 * rj),
        "it is negative for a higher R*": negative(
            (a21 * rival - aj1 * first).subs(higher)
        ),
    }
)
excluding

# %% [markdown]
# ## Random guilds of five
#
# One to three of the five have a higher $R^*$, by 0.3% to 300%. The prediction picks out the losers
# from the parameters. For boundedness, we multiply the starts by 100 and compare each limit with
# the bound that the proof gives. A case tests the theorem only if some loser could live alone.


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
page.check(
    "guild",
    prop5_1=proof(excluding, by="an upper bound for each species", search=bounded),
    thm5_2=proof(
        excluding, by="the decay of V for each pair", search=lost, uses=["prop5_1"]
    ),
)

# %% [markdown]
# ## Exercise
#
# Does the plant gain or lose as the succession goes on? Use the condition for the plant to be at
# rest when the food per head is $R$.
#
# <details><summary>Solution</summary>
#
# It gains. With $1 + \sum N_j = N_1/R$, the plant rests where
# $\bar r_1 - d_1 N_1 - b_{12}R/N_1 = 0$, and the larger root rises as $R$ falls. In the
# example it goes from 0.714 at $R = 0.34$ to 0.816 at $R = 0.25$. An ordinary consumer wins
# by depressing its resource. A pollinator wins by being more numerous on it, and so serves it
# better.
#
# </details>
