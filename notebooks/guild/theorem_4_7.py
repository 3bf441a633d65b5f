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
# # Theorem 4.7: the start decides who helps whom
#
# **Can the same two species be partners in one meadow and rivals in the next?**
#
# Take two pollinators with equal ratios $r_i/a_{i1}$, and a reward at which a small population
# starves and a large one thrives: clause (ii) of [Theorem 4.6](theorem_4_6.ipynb), in the symbols of
# [Theorem 3.3](theorem_3_3.ipynb). A start then
# faces three thresholds. Is $N_2$ above its own separatrix? Is $N_3$ above its own? And are the
# two together above the surface $S^-$, the threshold of the pair?
#
# > **Theorem 4.7.** Let $r_2/a_{21} = r_3/a_{31}$, $\lambda < 0$, $\Delta \ge 0$ and
# > $a_{21} > a_{21}^1$. Each outcome occurs for exactly these starts:
# >
# > | Outcome | Above their own separatrix | The pair |
# > | --- | --- | --- |
# > | (i) mutualism | neither | above $S^-$ |
# > | (ii) competition | both | above $S^-$ |
# > | (iii) neutralism | neither | below $S^-$ |
# > | (iv) parasitism | one | above $S^-$ |
#
# The paper writes "not below". We read it as "above", and leave the knife-edge to the exercise.
#
# **Why it holds.** Survivors always reach the same total, whether they are one species or two. So
# if the pair survives, a species that could have had it all must lose by sharing, and one that would
# have died must gain.
#
# ## A map of the starts
#
# For each start we run $N_2$ alone, $N_3$ alone and both together, and colour it by what happens.
# Panel (a) has the values of Fig 5. Panel (b) is our choice: a plant that depends almost wholly on
# visits ($b_{12} = 0.96$, $a_{21} = 4$), a glut of flowers at the start, and a slow-living $N_3$.

# %% tags=["hide-input"]
from collections import Counter

import numpy as np
from scipy.integrate import solve_ivp

import mutlib
from mutlib import plots
from mutlib.analysis.ends.fate import fates
from mutlib.claims import check, log_uniform, search
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.draws import threshold
from mutlib.papers.guild.limits import REMOVALS, outcome
from mutlib.papers.guild.pictures import colours_of, reward_marks
from mutlib.papers.guild.regimes import guild_in


# %%
def matched(b12, a21, s):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[1, s], a=[a21, s * a21])


def outcomes(model, N1, N2s, N3s):
    second = fates(model, [(N1, N2, 0) for N2 in N2s])
    third = fates(model, [(N1, 0, N3) for N3 in N3s])
    both = iter(fates(model, [(N1, N2, N3) for N3 in N3s for N2 in N2s]))
    return [[outcome([a, b, next(both)]) for a in second] for b in third]


# %% tags=["hide-input"]
def paint(ax, model, N1, top_2, top_3):
    steps = (np.arange(48) + 0.5) / 48
    axes = {"N2": top_2 * steps, "N3": top_3 * steps}
    found = outcomes(model, N1, *axes.values())
    names = [[name or "undecided" for name in row] for row in found]
    plots.parameter_plane(ax, mutlib.ParameterPlane(axes, names, colours_of(names)))
    ax.set(xlim=(0, top_2), ylim=(0, top_3), xlabel="$N_2(0)$", ylabel="$N_3(0)$")


def outcome_maps(N1=0.45, a21=2.45, pace=0.01):
    titles = [f"identical species, $N_1(0) = {N1:g}$"]
    titles += [f"$N_3$ lives {pace:g} times as fast, $N_1(0) = 10$"]
    fig, (left, right) = plots.panels(titles)
    paint(left, matched(0.6, a21, 1), N1, 0.1, 0.1)
    paint(right, matched(0.96, 4, pace), 10, 1e-4, 0.9)
    right.set_xticks([0, 5e-5, 1e-4], ["0", r"$5 \times 10^{-5}$", "$10^{-4}$"])
    return plots.legend(fig, columns=5)


mutlib.show(
    outcome_maps,
    alt="Two maps of starting densities, coloured by outcome. The first has the four "
    "outcomes of the theorem; the second has a region of amensalism too.",
    controls={"N1": (0.2, 1), "a21": (2.35, 2.55), "pace": (0.005, 1, "log")},
)

# %% [markdown]
# In (a) the three thresholds are a vertical line, a horizontal one and a diagonal. Mutualism is the
# triangle that they enclose: too few of either, but enough of both.
#
# Below is a start inside that triangle: alone each species dies, and together both rise.
# Use the sliders $N_2(0)$ and $N_3(0)$ to walk across map (a); the outcome changes at each of those
# lines. Or raise `rewards`, which moves both rewards, past $\lambda = 0$: the thresholds vanish,
# and only competition is left. The last button is a start in the orange region of (b).


# %% tags=["hide-input"]
twins = matched(0.6, 2.45, 1)
mutlib.explore(
    twins,
    sliders={"rewards": (2.35, 2.55), "b12": (0.55, 0.65)},
    link={"rewards": ["a21", "a31"]},
    marks=reward_marks,
    presets={
        "(i) mutualism": twins,
        "(ii) competition": mutlib.Preset(twins, (0.45, 0.08, 0.06)),
        "(iii) neutralism": mutlib.Preset(twins, (0.45, 0.02, 0.01)),
        "(iv) parasitism": mutlib.Preset(twins, (0.45, 0.08, 0.02)),
        "a fifth outcome": mutlib.Preset(
            matched(0.96, 4, 0.01), (10, 2e-5, 0.3), t_end=1200
        ),
    },
    start=(0.45, 0.035, 0.025),
    bounds=[(0, 1), (0, 0.1), (0, 0.1)],
    t_end=500,
    compare=True,
    alt="Two matched pollinators alone and together, with the name of the outcome.",
)

# %% [markdown]
# ## A fifth outcome
#
# Panel (b) has an outcome that the theorem does not mention. The theorem's table has no row for a species
# that is above its own separatrix while the pair is *below* $S^-$. One might think that more
# pollinators can only help a guild over its threshold, but from $(10,\ 2 \times 10^{-5},\ 0.3)$ they do not.
# We follow that start by two different integrators, and give $(N_1, N_2, N_3)$ at $t = 5000$.

# %% tags=["hide-input"]
slow, start = matched(0.96, 4, 0.01), np.array([10, 2e-5, 0.3])
assert slow.invasion_rate() < 0 <= slow.discriminant()
assert slow.a[0] > slow.thresholds().positive


def by_lsoda(x0):
    return mutlib.simulate(slow, x0, 5000).x[-1].round(4)


def by_radau(x0):
    run = solve_ivp(
        lambda t, x: slow.rhs(x), (0, 5000), x0, "Radau", rtol=1e-6, atol=1e-12
    )
    return run.y[:, -1].round(4)


runs = zip(["N2 alone", "N3 alone", "together"], REMOVALS * start, strict=True)
mutlib.Table(
    ["run", "by LSODA, in logarithms", "by Radau"],
    [(name, by_lsoda(x0), by_radau(x0)) for name, x0 in runs],
)

# %% [markdown]
# Alone, the few $N_2$ multiply on the glut just in time to save the plant. The slow $N_3$ cannot
# multiply in time, but it eats its share, and so spoils the other's one chance. $N_2$ loses, and
# $N_3$ dies either way: *amensalism*, with equal ratios.
#
# This does not contradict the theorem, which never says that its list is complete. Each "if and
# only if" can hold with a fifth outcome beside it.
#
# ## Both directions of each clause
#
# We compute the three thresholds for a pool of random guilds, and scatter starts round them on
# one invariant surface of each. A start fails a clause if it has the position without the outcome,
# or the outcome without the position. The first table counts the starts in each position. None
# falls in that of the fifth outcome, so this search says nothing about it.

# %% tags=["hide-input"]
CLAUSES = {  # how many are above their own separatrix, and whether the pair is above
    "mutualism": (0, True),
    "competition": (2, True),
    "neutralism": (0, False),
    "parasitism": (1, True),
}


def position(model, starts):
    N1, N2, N3 = starts[2]
    second, third, pair = POOL[model]
    return int(second(N1) < N2) + int(third(N1) < N3), bool(pair(N1) < N2)


def if_and_only_if(name):
    def agrees(model, starts, ends):
        found = outcome(ends)
        return found and (found == name) == (position(model, starts) == CLAUSES[name])

    cases = iter(CASES)
    return search(lambda rng: next(cases), agrees, cases=len(CASES))


rng = np.random.default_rng(0)
POOL, CASES = {}, []
for name in ["bistable"] * 4 + ["fold"] * 2:
    model = guild_in(rng, name)
    plants, crowd = model.levels()[0]
    # A surface on which the two are about equally common near the saddle.
    c = log_uniform(rng, 0.3, 3) * (crowd / 2) ** (1 - model.a[1] / model.a[0])
    plane = model.surface(c)
    alone = [
        PollinatorGuild(model.r1, model.d1, model.b12, [r], [a])
        for r, a in zip(model.r, model.a, strict=True)
    ]
    POOL[model] = heights = [threshold(system) for system in (*alone, plane)]
    N1s = plants * log_uniform(rng, 0.6, 1.5, 4000)
    known = np.min([height(N1s) for height in heights], axis=0) > 1e-3 * crowd
    for N1 in N1s[known][:400]:
        N2 = heights[2](N1) * log_uniform(rng, 0.4, 5)
        CASES.append((model, REMOVALS * plane.lift([N1, N2])))

names = {place: name for name, place in CLAUSES.items()}
counts = Counter(names.get(position(*case), "no clause") for case in CASES)
mutlib.Table(["outcome that the position calls for", "starts"], sorted(counts.items()))

# %% tags=["hide-input"]
check(
    "guild",
    thm4_7_i=if_and_only_if("mutualism"),
    thm4_7_ii=if_and_only_if("competition"),
    thm4_7_iii=if_and_only_if("neutralism"),
    thm4_7_iv=if_and_only_if("parasitism"),
)

# %% [markdown]
# ## Exercise
#
# With the values of Fig 5, a lone pollinator has its saddle at $(3/7, 0.05)$ and its stable point
# at $(4/7, 0.4)$. Start from $(3/7, 0.05, 0.15)$, so that $N_2$ is exactly *on* its separatrix.
# It is "not below", so clause (ii) as worded calls for competition. Is that right?
#
# <details><summary>Solution</summary>
#
# No. Alone, $N_2$ stays at the saddle, 0.05. Together the two keep their ratio of 1 to 3 and share
# a total of 0.4, so $N_2$ rises to 0.1 while $N_3$ gets 0.3 in place of 0.4. That is parasitism.
# Such starts have no volume, and the least disturbance removes them, which is why we read "not
# below" as "above".
#
# </details>
