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
# # Theorem 4.7: the start decides who helps whom
#
# **Can the same two species be partners in one meadow and rivals in the next?**

# %% tags=["hide-input"]
from collections import Counter

import numpy as np
from scipy.integrate import solve_ivp

import mutlib
from mutlib import fates, page, plots
from mutlib.claims import log_uniform, proof, search, verdicts
from mutlib.papers.guild.draws import threshold
from mutlib.papers.guild.limits import REMOVALS, outcome
from mutlib.papers.guild.pictures import colours_of, guild_clause, reward_marks
from mutlib.papers.guild.regimes import guild_in
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_4_7",
    "Yes: for two equally good competitors that each need a threshold density, the "
    "start decides. We set aside starts exactly on a threshold.",
)

# %% [markdown]
# ## The model
#
# Two pollinators share a plant in the paper's system (2.3), with $\bar r_1 > b_{12}$. They tie in
# [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), the food per head at which
# each breaks even: $r_2/a_{21} = r_3/a_{31}$. The reward is one at which a small population starves
# and a large one thrives, an [Allee effect](../../book/guide/glossary.md#allee-effect). This is
# clause (ii) of [Theorem 4.6](theorem_4_6.ipynb).


# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def matched(a21, r2=1, s=1):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[r2, s * r2], a=[a21, s * a21])


twins = matched(a21=2.45)
PLANTS = 0.45  # at every start
STARTS = [(0.035, 0.025), (0.08, 0.06), (0.02, 0.01), (0.08, 0.02)]  # of N2 and N3

# %% tags=["hide-input"]
points = {
    "s = a_{31}/a_{21}": "how many times as fast pollinator 3 breeds and dies",
    "P_1": "the plant alone",
    r"E^-, E^+": "the saddle and the stable equilibrium of the plant with one pollinator",
    "S^-": "the surface of starts above which the two together survive",
}
key = symbols("lambda", "Delta", "a1") | points
barred(mutlib.describe(twins, key))

# %% [markdown]
# ## The statement
#
# In a [removal experiment](../../book/guide/glossary.md#removal-experiment) we compare where each
# pollinator ends alone with the plant, and where it ends beside the other. Both may gain
# (*mutualism*), both lose (*competition*), neither change (*neutralism*), or one gain as the other
# loses (*parasitism*). A start faces three thresholds. Each species has its own
# [separatrix](../../book/guide/glossary.md#separatrix), the curve above which it survives alone,
# and the pair has $S^-$.
#
# > **Theorem 4.7.** Let $r_2/a_{21} = r_3/a_{31}$, $\lambda < 0$,
# > $\Delta \ge 0$ and $a_{21} > a_{21}^1$. With all three species present, each outcome occurs for
# > exactly these starts:
# >
# > | Outcome | Above their own separatrix | The pair |
# > | --- | --- | --- |
# > | (i) mutualism | neither | above $S^-$ |
# > | (ii) competition | both | above $S^-$ |
# > | (iii) neutralism | neither | below $S^-$ |
# > | (iv) parasitism | one | above $S^-$ |
#
# The paper writes "not below", and its proof takes that to mean that the orbit reaches the upper
# equilibrium. We read it in the same way. At $\Delta = 0$ a start exactly on a separatrix, or on
# $S^-$, does reach it, and counts as above. For $\Delta > 0$ it tends to a
# [saddle](../../book/guide/glossary.md#saddle), and we set it aside. Each of the four clauses can
# fail on that knife-edge, as the exercise shows.
#
# Survivors always reach the same total, whether they are one species or two. So
# if the pair survives, a species that could have had it all must lose by sharing, and one that
# would have died must gain.
#
# ## A map of the starts
#
# Each start is coloured by its outcome. Panel (a) has the values of the paper's
# [Fig 5](index.ipynb): $b_{12} = 0.6$, both rewards 2.45, and all else 1. Panel (b) is our choice:
# a plant that depends almost wholly on visits ($b_{12} = 0.96$, $a_{21} = 4$), a glut of flowers at
# the start, and a slow-living $N_3$.


# %% tags=["hide-input"]
def outcomes(model, N1, N2s, N3s):
    second = fates(model, [(N1, N2, 0) for N2 in N2s])
    third = fates(model, [(N1, 0, N3) for N3 in N3s])
    both = iter(fates(model, [(N1, N2, N3) for N3 in N3s for N2 in N2s]))
    return [[outcome([a, b, next(both)]) for a in second] for b in third]


def paint(ax, model, N1, top_2, top_3):
    steps = (np.arange(48) + 0.5) / 48
    axes = {"N2": top_2 * steps, "N3": top_3 * steps}
    found = outcomes(model, N1, *axes.values())
    names = [[name or "undecided" for name in row] for row in found]
    plots.parameter_plane(ax, mutlib.ParameterPlane(axes, names, colours_of(names)))
    ax.set(xlim=(0, top_2), ylim=(0, top_3), xlabel="$N_2(0)$", ylabel="$N_3(0)$")


def latecomer(speed=0.01):
    """The example of a fifth outcome, which keeps its values whatever you set above."""
    return PollinatorGuild(r1=1, d1=1, b12=0.96, r=[1, speed], a=[4, 4 * speed])


# Map (a) holds the starts and, if there is one, the saddle.
saddles = [crowd for _, crowd in twins.levels()[:-1]]
TOP = float(f"{max([1.25 * np.max(STARTS), *np.multiply(2, saddles)]):.2g}") or 0.1


def outcome_maps(N1, a21, speed=0.01):
    s = twins.r[1] / twins.r[0]
    kinds = "identical species" if s == 1 else f"$N_3$ lives {s:g} times as fast"
    titles = [f"{kinds}, $N_1(0) = {N1:g}$"]
    titles += [f"$N_3$ lives {speed:g} times as fast, $N_1(0) = 10$"]
    fig, (left, right) = plots.panels(titles)
    paint(left, twins.replace(a21=a21, a31=s * a21), N1, TOP, TOP)
    paint(right, latecomer(speed), 10, 1e-4, 0.9)
    right.set_xticks([0, 5e-5, 1e-4], ["0", r"$5 \times 10^{-5}$", "$10^{-4}$"])
    return plots.legend(fig, columns=5)


page.show(
    outcome_maps,
    alt="Two maps of starting densities, coloured by outcome. The first has the four "
    "outcomes of the theorem; the second has a region of amensalism too.",
    values={"N1": PLANTS, "a21": float(twins.a[0])},
    controls={"N1": (0.2, 1), "a21": (2.35, 2.55), "speed": (0.005, 1, "log")},
)

# %% [markdown]
# In (a) the three thresholds are a vertical line, a horizontal one and a diagonal. Mutualism is the
# triangle that they enclose: too few of either, but enough of both.
#
# The explorer starts inside that triangle: alone each species dies, and together both rise.
# Use the sliders $N_2(0)$ and $N_3(0)$ to walk across map (a); the outcome changes at each of those
# lines. Or raise both rewards past $\lambda = 0$: the thresholds vanish,
# and only competition is left. The last button is a start in the orange region of (b).

# %% tags=["hide-input"]
NUMBERS = {"mutualism": "i", "competition": "ii"}
NUMBERS |= {"neutralism": "iii", "parasitism": "iv"}


def button(pollinators):
    """Name a start by its outcome, and by its clause if the theorem applies."""
    start = PLANTS, *pollinators
    name = outcome(fates(twins, REMOVALS * start)) or "undecided"
    if name in NUMBERS and guild_clause(twins) == "ii" and all(start):
        name = f"({NUMBERS[name]}) {name}"
    return name, mutlib.Preset(twins, start)


fifth = mutlib.Preset(latecomer(), (10, 2e-5, 0.3), t_end=1200)
page.explore(
    twins,
    sliders={"rewards": (2.39, 2.55), "b12": (0.55, 0.615)},
    link={"rewards": ["a21", "a31"]},
    meanings={"rewards": "of both pollinators, in proportion"},
    marks=reward_marks,
    presets=page.by_name(map(button, STARTS)) | {"a fifth outcome": fifth},
    start=(PLANTS, *STARTS[0]),
    bounds=[(0, 1), (0, TOP), (0, TOP)],
    t_end=500,
    compare=True,
    alt="Two pollinators of equal R*, alone and together, with the outcome's name.",
)

# %% [markdown]
# ## A fifth outcome
#
# Panel (b) has an outcome that the theorem does not mention. The theorem's table has no row for a
# species that is above its own separatrix while the pair is *below* $S^-$. One might think that
# more pollinators can only help a guild over its threshold, but from
# $(10,\ 2 \times 10^{-5},\ 0.3)$ they do not. We follow that start by two different integrators,
# and give $(N_1, N_2, N_3)$ at $t = 5000$.

# %% tags=["hide-input"]
slow, start = fifth.model, np.array(fifth.start)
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
# $N_3$ dies either way: that is *amensalism*, and at equal $R^*$.
#
# This does not contradict the theorem, which never says that its list is complete. Each "if and
# only if" can hold with a fifth outcome beside it.
#
# ## The proof
#
# Let $(N_1^\pm, C^\pm)$ be the plant and the total of pollinators at $E^\pm$, which are the same
# for either species and for the pair. By [Theorem 4.6](theorem_4_6.ipynb), a lone pollinator ends
# at $C^+$ or at 0, according to its side of its separatrix. The pair ends at $(0, 0)$ below $S^-$.
# Above $S^-$ it ends with $N_2 + N_3 = C^+$, and both are positive, as $N_3/N_2^s$ is constant. So
# the position of the start gives the outcome:
#
# | Above their own separatrix | The pair above $S^-$ | The pair below $S^-$ |
# | --- | --- | --- |
# | neither | mutualism | neutralism |
# | one | parasitism | amensalism |
# | both | competition | competition |
#
# This proves (i), (iii), (iv) and the "if" of (ii). The "only if" of (ii) needs one thing more,
# which the paper does not discuss: that the last cell is empty. **Two pollinators that would each
# live alone never die together.**
#
# Let $N_2$ be the slower, and follow the plant and the total $C = N_2 + N_3$. The lines
# $N_1 = N_1^-$ and $C = C^-$ cut their plane into quadrants. The lone orbits never enter the lower
# left one, except at $E^-$ itself, since it lies under both separatrices. The pair starts higher
# than both, so it starts in one of the other three.
#
# - *Upper right, with its edges.* It is
#   [positively invariant](../../book/guide/glossary.md#invariant-set): no orbit leaves it, since on
#   each edge the density in question does not fall.
# - *Lower right.* Pollinators grow here, so the total grows at least as fast as if all were of the
#   slow kind. Plant and pollinator help each other, so by
#   [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem) the pair stays at
#   least as high as the lone $N_2$'s orbit while it is in this quadrant. So it can leave only for
#   the upper right.
# - *Upper left.* Pollinators decline here, so the total falls no faster than if all were of the
#   fast kind. The same holds, with the lone $N_3$'s orbit.
#
# So the pair never has both $N_1 < N_1^-$ and $C < C^-$, and cannot tend to $P_1$, which has. ∎

# %%
equations = twins.equations()
N1, N2, N3, r1, d1, b12, r2, r3, a21, a31 = equations.symbols(
    "N1 N2 N3 r1 d1 b12 r2 r3 a21 a31"
)
low_N1, low_C, gap, C = sympy.symbols("low_N1 low_C gap C", positive=True)
extra, faster = sympy.symbols("extra faster", nonnegative=True)
tie = {r3: (1 + faster) * r2, a31: (1 + faster) * a21}  # N3 is at least as fast as N2
saddle = {r1: d1 * low_N1 + b12 / (1 + low_C), r2: a21 * low_N1 / (1 + low_C)}
plant, second, third = equations.growth.subs(N3, C - N2).subs(tie).subs(saddle)
change = N2 * second + N3 * third  # of the total
quadrants = steps(
    {
        "E⁻ is at rest": equal(
            [e.subs({N1: low_N1, C: low_C}) for e in (plant, second, third)]
        ),
        "upper right: N1 does not fall on its edge": positive(
            plant.subs({N1: low_N1, C: low_C + extra}), strict=False
        ),
        "upper right: nor does C on its own": positive(
            change.subs({N1: low_N1 + extra, C: low_C}), strict=False
        ),
        "lower right: C' minus that of the slow kind": positive(
            (change - (N2 + N3) * second).subs({N1: low_N1 + gap, low_C: C + extra}),
            strict=False,
        ),
        "upper left: C' minus that of the fast kind": positive(
            (change - (N2 + N3) * third).subs({low_N1: N1 + gap, C: low_C + extra}),
            strict=False,
        ),
        "the lone plant falls at N1⁻, so P1 is to the left": negative(
            plant.subs({N1: low_N1, C: 0})
        ),
    }
)
quadrants

# %% [markdown]
# ## Both directions of each clause
#
# As a check on the proof, we compute the three thresholds for a pool of random guilds, and scatter
# starts round them on one invariant surface of each. A start fails a clause if it has the position
# without the outcome, or the outcome without the position. The first table counts the starts in
# each position. None falls in that of the fifth outcome, so this search says nothing about it.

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
    N1s = plants * log_uniform(rng, 0.6, 1.5, 500)
    known = np.min([height(N1s) for height in heights], axis=0) > 1e-3 * crowd
    for N1 in N1s[known][:50]:
        N2 = heights[2](N1) * log_uniform(rng, 0.4, 5)
        CASES.append((model, REMOVALS * plane.lift([N1, N2])))

names = {place: name for name, place in CLAUSES.items()}
counts = Counter(names.get(position(*case), "no clause") for case in CASES)
mutlib.Table(["outcome that the position calls for", "starts"], sorted(counts.items()))


# %% tags=["hide-input"]
def proved(name, by="Theorem 4.6"):
    return proof(quadrants, by=by, search=if_and_only_if(name), uses=["thm4_6_ii"])


page.check(
    "guild",
    thm4_7_i=proved("mutualism"),
    thm4_7_ii=proved("competition", "Theorem 4.6 and Kamke's theorem"),
    thm4_7_iii=proved("neutralism"),
    thm4_7_iv=proved("parasitism"),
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
# a total of 0.4, so $N_2$ rises to 0.1 while $N_3$ gets 0.3 in place of 0.4. That is parasitism,
# against both (ii) and (iv).
#
# The other two clauses fare no better. From $(3/7, 0.05, 0.05)$ each species stays at 0.05 alone
# and reaches 0.2 in company: mutualism, though neither is below its separatrix, against (i). And
# with $b_{12} = 6/7$ and $a_{21} = a_{31} = 3.5$, the two equilibria have the totals $1/2$ and 1.
# From $(3/7, 1/2, 1/2)$ each species then ends at $1/2$, alone or in company: neutralism, against
# (iii).
#
# Such starts have no volume, which is why we set them aside and read "not below" as "above".
#
# </details>
