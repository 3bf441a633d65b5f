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
# # Theorem 4.10: when the winner survives its victory
#
# **The less efficient pollinator always dies out. Does the other one live?**
#
# Let $r_2/a_{21} < r_3/a_{31}$, so that $N_3$ is lost ([Theorem 4.9](theorem_4_9.ipynb)). Two ends
# remain: $P_{12}^+$, where $N_2$ lives with the plant, and $P_1$, where the plant is alone. The paper
# calls the first *competitive exclusion*. Write $\lambda_2$ and $\lambda_3$ for the growth rates of
# the two when rare. By [Theorem 3.3](theorem_3_3.ipynb), a lone pollinator may be *safe*, persisting
# from every start; or *bistable*, persisting only above its separatrix; or *doomed*.
#
# > **Theorem 4.10, as printed.** Exclusion holds if and only if one of these does, and then the
# > orbit tends to $P_{12}^+$.
# >
# > **(i)** Both pollinators are safe. The outcome is then amensalism.
# >
# > **(ii)** $\lambda_2 > 0$, and $N_3$ is bistable and starts above its separatrix.
# >
# > **(iii)** Both are bistable, each starts above its separatrix, and the pair starts above $S^-$,
# > the surface of orbits that run into $N_2$'s saddle.
# >
# > When exclusion does not hold, both pollinators die out, and orbits with plants tend to $P_1$.
#
# The three clauses are right. **The "only if" and the last sentence are not.**
#
# **The idea.** As $N_3$ fades, the orbit comes to follow the plane of $N_1$ and $N_2$. If $N_2$ is
# safe, the orbit can end only at $P_{12}^+$. If $N_2$ is bistable, $S^-$ decides.
#
# ## Three clauses, and three cases that they miss
#
# Each panel runs the two pollinators alone and together. The top row has an example of clauses (i),
# (ii) and (iii), in that order.

# %% tags=["hide-input"]
import numpy as np
from matplotlib.colors import ListedColormap
from scipy.integrate import solve_ivp

import mutlib
from mutlib import plots
from mutlib.analysis.ends.fate import fates
from mutlib.claims import check, log_uniform, refutation, search
from mutlib.model.equations import fraction
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.draws import random_start, threshold
from mutlib.papers.guild.limits import REMOVALS, upper_level
from mutlib.papers.guild.pictures import draw_removals
from mutlib.papers.guild.regimes import guild_in, regime, with_start

# %%
SAFE, BISTABLE = ("invades", "creeps up"), ("bistable", "fold")


def clause(model, above_2=True, above_3=True):
    """The clause that can apply, given who starts above its own separatrix."""
    second, third = regime(model, 2), regime(model, 3)
    if second in SAFE and third in SAFE:
        return "i"
    if second == "invades" and third in BISTABLE and above_3:
        return "ii"
    if second in BISTABLE and third in BISTABLE and above_2 and above_3:
        return "iii"
    return "none"


def rivals(a21, a31):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[a21, a31])


# %% tags=["hide-input"]
EVEN, UNEVEN = (0.5, 0.5, 0.5), (0.45, 0.02, 0.2)
EXAMPLES = {
    "both are safe": (3, 2.7, EVEN, 60),
    "$N_3$ is bistable": (3, 2.45, EVEN, 60),
    "both are bistable": (2.48, 2.42, EVEN, 300),
    "$N_3$ is doomed": (3, 2, EVEN, 60),
    r"the border $\lambda_2 = 0$": (2.5, 2.45, EVEN, 300),
    "$N_2$ is rescued": (2.46, 2.45, UNEVEN, 2000),
}


def six_cases():
    titles = [
        f"{name}\nrewards {a:g} and {b:g}" for name, (a, b, *_) in EXAMPLES.items()
    ]
    fig, axes = plots.panels(titles, height=2.3)
    for ax, (a21, a31, start, t_end) in zip(axes, EXAMPLES.values(), strict=True):
        model, starts = rivals(a21, a31), REMOVALS * start
        draw_removals(ax, [mutlib.simulate(model, x, t_end, tol=1e-7) for x in starts])
    return plots.legend(fig)


mutlib.show(
    six_cases,
    alt="Six removal experiments. In all six, N2 survives and N3 dies when together, "
    "though only the first three meet a clause of the theorem.",
)

# %% [markdown]
# The titles give $a_{21}$ and $a_{31}$; the other values are those of Fig 5, where a pollinator is
# bistable from 2.4 to 2.5. The start is $(0.5, 0.5, 0.5)$, except for $(0.45, 0.02, 0.2)$ in (f).
#
# No clause covers the bottom row, so by the theorem both pollinators should die there. Yet $N_2$
# lives. Panel (f) is the paper's own Fig 5d with the names exchanged: $N_3$ carries its rival over
# the threshold, and is then displaced by it.
#
# Below is panel (a) with the plant added: $N_3$ dies only in company, and merely delays $N_2$.
# Lower $a_{31}$: under 2.5 you are in clause (ii), and under 2.4
# no clause applies. $N_2$ takes no notice: it ends at the same density throughout.


# %% tags=["hide-input"]
def loser_marks(model):
    fold, _, invasion = model.thresholds(3)
    return {"a31": {"doomed below": fold, "safe from": invasion}}


mutlib.explore(
    rivals(3, 2.7),
    sliders={"a31": (2, 2.9), "a21": (2.2, 3.2)},
    marks=loser_marks,
    presets={
        f"panel ({panel})": mutlib.Preset(rivals(a21, a31), start, t_end=t_end)
        for panel, (a21, a31, start, t_end) in zip(
            "abcdef", EXAMPLES.values(), strict=True
        )
    },
    start=EVEN,
    bounds=[(0, 1), (0, 1.3), (0, 1.3)],
    t_end=60,
    compare=True,
    alt="Two unequal pollinators alone and together, with the name of the outcome.",
)

# %% [markdown]
# ## Where the argument slips
#
# The theorem is offered as a summary of Theorems 3.3 and 4.9. Its clauses list cases in which *both*
# species could have lived alone, so that one is truly excluded by the other. The last sentence then
# treats every other case as a joint extinction. But $N_2$ has no need of a viable rival.
#
# Could a narrower meaning of "exclusion" save the "only if"? Panel (e) says no. There each species
# lives alone and only $N_2$ lives in company, which is exclusion in anyone's sense. Its $\lambda_2 = 0$ falls between
# $\lambda_2 > 0$ in (ii) and $\lambda_2 < 0$ in (iii).
#
# We confirm (d) and (e) by two integrators, and in exact fractions.


# %% tags=["hide-input"]
def by_lsoda(model, start):
    return mutlib.settle(model, start).x > 0


def by_radau(model, start):
    run = solve_ivp(lambda t, x: model.rhs(x), (0, 2000), start, "Radau", rtol=1e-6)
    return run.y[:, -1] > 1e-3


def rates_when_rare(model):
    """The exact growth rates of N1, N2 and N3 at P1."""
    exact = model.equations(exact=True)
    plants = 1 - fraction(model.b12)  # as r1 = d1 = 1
    return list(exact.growth.subs(zip(exact.x, (plants, 0, 0), strict=True)))


doomed, border = rivals(3, 2), rivals(2.5, 2.45)
mutlib.Table(
    ["panel", "λ2", "λ3", "clause", "limit"],
    [
        (name, *rates_when_rare(m)[1:], clause(m), mutlib.settle(m, EVEN).x)
        for name, m in (("d", doomed), ("e", border))
    ],
)

# %% [markdown]
# In (d), $\lambda_2 > 0$: close to $P_1$, $N_2$ grows. So *no* positive orbit can end there.


# %% tags=["hide-input"]
def hypotheses(model):
    return {
        "r2/a21 < r3/a31": model.r[0] / model.a[0] < model.r[1] / model.a[1],
        "b12 < r1": model.b12 < model.r1,
        "no clause applies, from any start": clause(model) == "none",
    }


def excludes(method, model):
    """Whether each pollinator lives alone, and only N2 in company."""
    alive = [method(model, start).tolist() for start in REMOVALS * EVEN]
    return alive == [[1, 1, 0], [1, 0, 1], [1, 1, 0]]


check(
    "guild",
    thm4_10_only_if=refutation(
        "N2 excludes N3 at λ2 = 0, where no clause applies",
        hypotheses=hypotheses(border) | {"λ2 = 0": rates_when_rare(border)[1] == 0},
        methods={way.__name__: excludes(way, border) for way in (by_lsoda, by_radau)},
    ),
    thm4_10_last=refutation(
        "N2 persists at a21 = 3, a31 = 2",
        hypotheses=hypotheses(doomed),
        methods={way.__name__: way(doomed, EVEN)[1] for way in (by_lsoda, by_radau)}
        | {"P1 repels N2, exactly": rates_when_rare(doomed)[1] > 0},
    ),
)

# %% [markdown]
# The gap is no sliver. This map colours each pair of rewards by what happens from the start
# $(0.5, 0.5, 0.5)$. Throughout the orange band, the theorem has $N_2$ die, and it lives.

# %% tags=["hide-input"]
REGIONS = {
    "(i) both are safe": plots.tint(plots.BLUE, 0.85),
    "(ii) $N_3$ is bistable": plots.tint(plots.BLUE, 0.55),
    "(iii) both are bistable": plots.tint(plots.BLUE, 0.3),
    "no clause, yet $N_2$ lives": plots.ORANGE,
    "both die": plots.tint(plots.GREY, 0.45),
}


def rewards_map(N1=0.5, N2=0.5, N3=0.5):
    rewards = np.arange(2.21, 2.8, 0.02)
    cells = [(i, j) for j in range(len(rewards)) for i in range(j)]
    guilds = [rivals(rewards[j], rewards[i]) for i, j in cells]
    runs = [fates(guilds, [start] * len(guilds)) for start in REMOVALS * (N1, N2, N3)]
    grid = np.full((len(rewards),) * 2, np.nan)
    for cell, model, second, third, both in zip(cells, guilds, *runs, strict=True):
        name = clause(model, 2 in second.survivors, 3 in third.survivors)
        grid[cell] = ["i", "ii", "iii", "none"].index(name) if both.x[1] else 4
    fig, ax = plots.panels(
        height=3.8, xlabel="reward $a_{21}$", ylabel="reward $a_{31}$"
    )
    shades = ListedColormap(list(REGIONS.values()))
    ax.pcolormesh(rewards, rewards, grid, cmap=shades, vmin=0, vmax=4)
    ax.text(2.25, 2.65, "above the diagonal,\nthe roles are exchanged")
    for name, colour in REGIONS.items():
        ax.fill([], [], color=colour, label=name)
    return plots.legend(fig, columns=3)


mutlib.show(
    rewards_map,
    alt="A map of the two rewards. Below the three regions of the clauses lies a wide "
    "band in which no clause applies and N2 survives all the same.",
    controls={"N1": (0.1, 1), "N2": (0.005, 1, "log"), "N3": (0.005, 1, "log")},
)

# %% [markdown]
# ## What does hold
#
# For each clause we draw $N_3$ first, and then a thriftier $N_2$ of another pace. In (iii) we do not
# ask whether the pair is above $S^-$, so the search does not lean on that condition.


# %% tags=["hide-input"]
def with_winner(rng, loser, safe):
    """Add an N2 that needs less food, and is safe or else bistable."""
    r3, a31, invasion = loser.r[0], loser.a[0], loser.thresholds().invasion
    if safe:
        reward = max(a31, invasion) * (1 + log_uniform(rng, 0.003, 3))
    else:
        reward = rng.uniform(a31, invasion)
    pace = log_uniform(rng, 0.25, 4)
    r, a = [pace * r3, r3], [pace * reward, a31]
    return PollinatorGuild(loser.r1, loser.d1, loser.b12, r, a)


def both_safe(rng):
    model = with_winner(rng, guild_in(rng, *SAFE, pollinators=1), safe=True)
    return model, REMOVALS[[0, 2]] * random_start(rng, model)


def above_thresholds(safe):
    rng, pool = np.random.default_rng(1), []
    for _ in range(6):
        loser = guild_in(rng, *BISTABLE, pollinators=1)
        model = with_winner(rng, loser, safe)
        winner = loser.replace(r=model.r[:1], a=model.a[:1])
        heights = (lambda N1: 0.01) if safe else threshold(winner), threshold(loser)
        pool.append((model, loser.levels()[0][0], heights))

    def draw(rng):
        model, saddle, heights = pool[rng.integers(len(pool))]
        N1, gaps = saddle * log_uniform(rng, 0.5, 2), 1 + log_uniform(rng, 0.02, 100, 2)
        return model, np.array([N1, *(gaps * [height(N1) for height in heights])])

    return draw


def excluded(model, start, fate):
    return fate.survivors == (1, 2) and upper_level(model, start, fate)


def unaffected(model, starts, ends):
    return excluded(model, starts[1], ends[1]) and ends[1].is_at(ends[0].x)


def meets(name):
    # Where a separatrix is unknown, or too low to be accurate, we draw again.
    return lambda model, start: clause(model) == name and start.flat[-3:].min() > 1e-5


check(
    "guild",
    thm4_10_i=search(both_safe, unaffected, where=meets("i")),
    thm4_10_ii=search(above_thresholds(True), excluded, where=meets("ii")),
    thm4_10_iii=search(above_thresholds(False), excluded, where=meets("iii")),
)

# %% [markdown]
# The repair is to stop asking whether $N_3$ could live alone.
#
# > **Repaired (our wording).** If $N_2$ is safe, every positive orbit tends to $P_{12}^+$. If it is
# > doomed, every one tends to $P_1$. If it is bistable, $S^-$ parts these two fates.
#
# The search checks the first two sentences in full, and of the third that no other fate occurs.


# %%
def repaired(model, start, fate):
    if 0 < fate.x[1] < 1e-12:
        return None  # at λ2 = 0, the growth of so rare an N2 is lost in rounding
    lives, dies = excluded(model, start, fate), fate.survivors == (1,)
    if regime(model) in BISTABLE:
        return lives or dies
    return lives if regime(model) in SAFE else dies


DOOMED = "fades", "poor", "past fold"
search(with_start(guild_in, *SAFE, *BISTABLE, *DOOMED, losers=1), repaired)

# %% [markdown]
# ## Exercise
#
# Clause (i) calls the outcome amensalism: $N_3$ loses and $N_2$ is unaffected. Name the outcomes in
# panels (d) and (f).
#
# <details><summary>Solution</summary>
#
# In (d) it is neutralism: $N_3$ dies and $N_2$ reaches the same level, alone or together. In (f) it
# is parasitism, since $N_2$ lives only thanks to the species that it destroys. Check with
# `mutlib.interaction(rivals(2.46, 2.45), UNEVEN)`.
#
# </details>
