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
# # Theorem 4.10: when the winner survives its victory
#
# **The weaker of two competing pollinators always dies out. Does the other one live?**

# %% tags=["hide-input"]
import numpy as np
from matplotlib.colors import ListedColormap

from mutlib import fates, page, plots
from mutlib.claims import log_uniform, proof, refutation, search, verdicts
from mutlib.papers.guild.draws import random_start, threshold
from mutlib.papers.guild.limits import REMOVALS, upper_level
from mutlib.papers.guild.pictures import draw_removals
from mutlib.papers.guild.regimes import guild_in, regime
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_4_10",
    "More often than the theorem says: its three cases are right, but they are not "
    "the only ones.",
)

# %% [markdown]
# ## The model
#
# The model is the paper's (2.3), with a plant that can live alone: $\bar r_1 > b_{12}$. Pollinator
# $i$ breaks even when the food per head, $N_1/(1 + N_2 + N_3)$, equals $R_i^* = r_i/a_{i1}$,
# Tilman's $R^*$. We take $R_2^* < R_3^*$, so $N_3$ is the weaker competitor and is lost
# ([Theorem 4.9](theorem_4_9.ipynb)). The paper speaks of
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion) if $N_2$ then stays.


# %%
import sympy

import mutlib
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def rivals(a21, a31):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[a21, a31])


# Panels (a) to (c). Those of the bottom row are counterexamples, and keep their values.
GUILDS = rivals(3, 2.7), rivals(3, 2.45), rivals(2.48, 2.42)
START = 0.5, 0.5, 0.5

# %% tags=["hide-input"]
key = {
    r"\lambda_2": symbols("lambda")[r"\lambda"],
    **symbols("Delta", "a1"),
    r"\lambda_3, \Delta_3, a_{31}^1": "the same for pollinator 3",
    "P_1": "the plant alone",
    "P_{12}^+, P_{12}^-": "the stable equilibrium and the saddle of the plant with $N_2$",
    "S^-": "the stable manifold of $P_{12}^-$: the starts whose orbits tend to it",
}
barred(mutlib.describe(GUILDS[0], key))

# %% [markdown]
# ## The statement
#
# By [Theorem 3.3](theorem_3_3.ipynb), a pollinator that is alone with the plant is of one of three
# kinds. For $N_2$:
#
# - It is *persistent*, and survives from every positive start, if $\lambda_2 > 0$, or if
#   $\lambda_2 = 0$ and $a_{21} > a_{21}^1$.
# - It is *bistable*, and dies out below a threshold curve, its
#   [separatrix](../../book/guide/glossary.md#separatrix), if $\lambda_2 < 0$, $\Delta \ge 0$ and
#   $a_{21} > a_{21}^1$.
# - Otherwise it is *non-viable*, and always dies out.
#
# > **Theorem 4.10, as printed.** Exclusion holds if and only if one of these does, and then the
# > orbit tends to $P_{12}^+$.
# >
# > **(i)** Both pollinators are persistent. The outcome is then amensalism.
# >
# > **(ii)** $\lambda_2 > 0$, and $N_3$ is bistable and starts above its separatrix.
# >
# > **(iii)** Both are bistable, each starts above its separatrix, and the pair starts above $S^-$.
# >
# > When exclusion does not hold, both pollinators die out, and orbits with plants tend to $P_1$.
#
# *Amensalism* means that one species loses by the other's presence, while the other ends as it
# would alone. We write "above" for the paper's "not below". So read, the three clauses are right.
# **But the list is not complete,** as the "only if" and the last sentence both take it to be.
#
# ## Three clauses, and three cases that they miss
#
# Each panel is a [removal experiment](../../book/guide/glossary.md#removal-experiment): it runs the
# two pollinators alone and together. The top row has an example of clauses (i), (ii) and (iii), in
# that order.

# %% tags=["hide-input"]
PERSISTENT, BISTABLE = ("invades", "creeps up"), ("bistable", "fold")


def clause(model, above_2=True, above_3=True):
    """The clause that can apply, given who starts above its own separatrix."""
    second, third = regime(model, 2), regime(model, 3)
    if second in PERSISTENT and third in PERSISTENT:
        return "i"
    if second == "invades" and third in BISTABLE and above_3:
        return "ii"
    if second in BISTABLE and third in BISTABLE and above_2 and above_3:
        return "iii"
    return "none"


def kinds(model):
    """Say what each pollinator is when alone; a persistent N2 goes without saying."""
    words = dict.fromkeys(PERSISTENT, "persistent") | dict.fromkeys(
        BISTABLE, "bistable"
    )
    second, third = (words.get(regime(model, i), "non-viable") for i in (2, 3))
    if second == third:
        return f"both are {second}"
    if second == "persistent":
        return f"$N_3$ is {third}"
    return f"$N_2$ is {second},\n$N_3$ is {third}"


def on_fig_5_plant(a21, a31):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[a21, a31])


EVEN, UNEVEN = (0.5, 0.5, 0.5), (0.45, 0.02, 0.2)
EXAMPLES = [  # each panel's title, model, start and duration
    (kinds(GUILDS[0]), GUILDS[0], START, 60),
    (kinds(GUILDS[1]), GUILDS[1], START, 60),
    (kinds(GUILDS[2]), GUILDS[2], START, 300),
    ("$N_3$ is non-viable", on_fig_5_plant(3, 2), EVEN, 60),
    (r"the border $\lambda_2 = 0$", on_fig_5_plant(2.5, 2.45), EVEN, 300),
    ("$N_2$ is rescued", on_fig_5_plant(2.46, 2.45), UNEVEN, 2000),
]


def six_cases():
    titles = [f"{name}\nrewards {m.a[0]:g} and {m.a[1]:g}" for name, m, *_ in EXAMPLES]
    fig, axes = plots.panels(titles, height=2.3)
    for ax, (_, model, start, t_end) in zip(axes, EXAMPLES, strict=True):
        starts = REMOVALS * start
        draw_removals(ax, [mutlib.simulate(model, x, t_end, tol=1e-7) for x in starts])
    return plots.legend(fig)


page.show(
    six_cases,
    alt="Six removal experiments. In all six, N2 survives and N3 dies when together, "
    "though only the first three meet a clause of the theorem.",
)

# %% [markdown]
# The titles give $a_{21}$ and $a_{31}$; the other values are those of the paper's
# [Fig 5](index.ipynb), $b_{12} = 0.6$ and all else 1, so that a pollinator is bistable from 2.4 to
# 2.5. The start is $(0.5, 0.5, 0.5)$, except for $(0.45, 0.02, 0.2)$ in (f).
#
# No clause covers the bottom row, so by the theorem both pollinators should die there. Yet $N_2$
# lives. Panel (f) has the values of Fig 5d, with the names exchanged: $N_3$ carries its rival over
# the threshold, and is then displaced by it.
#
# The explorer opens on panel (a), where $N_3$ dies only in company. Lower $a_{31}$, and watch the
# dashed curve of $N_3$ alone sink: under 2.5 you are in clause (ii), and under 2.4 it collapses and
# no clause applies. All the while, $N_2$ ends at the same density. Raise $a_{31}$ instead, and the
# exclusion slows, stops at the tie, and turns round. The button "like (d)" has $a_{31} = 2.37$.


# %% tags=["hide-input"]
def loser_marks(model):
    fold, _, invasion = model.thresholds(3)
    tie = model.r[1] * model.a[0] / model.r[0]
    return {"a31": {"Δ₃ = 0 at": fold, "λ₃ = 0 at": invasion, "tie at": tie}}


# Under 2.4 a lower a31 changes no limit, so the slider stops just below, and (d) with it.
NAMES = ["panel (a)", "panel (b)", "panel (c)", "like (d)", "panel (e)", "panel (f)"]
BUTTONS = {
    name: mutlib.Preset(model, start, t_end=t_end)
    for name, (_, model, start, t_end) in zip(NAMES, EXAMPLES, strict=True)
}
BUTTONS["like (d)"] = mutlib.Preset(on_fig_5_plant(3, 2.37), EVEN, t_end=200)


page.explore(
    GUILDS[0],
    sliders={"a31": (2.37, 3.05), "a21": (2.37, 3.2)},
    marks=loser_marks,
    presets=BUTTONS,
    start=START,
    bounds=[(0, 1), (0, 1.3), (0, 1.3)],
    t_end=60,
    compare=True,
    alt="Two unequal pollinators alone and together, with the name of the outcome.",
)

# %% [markdown]
# ## A counterexample
#
# The theorem is offered as a summary of Theorems 3.3 and 4.9. Its clauses list cases in which
# *both* species could have lived alone, so that one is truly excluded by the other. The last
# sentence then treats every other case as a joint extinction. But $N_2$ has no need of a viable
# rival.
#
# Panel (d) is a counterexample: $a_{21} = 3$ and $a_{31} = 2$. There $\lambda_3 < 0$, which rules
# out (i), and $\Delta_3 < 0$, which rules out (ii) and (iii). So by the last
# sentence every positive orbit should tend to $P_1$. But $\lambda_2 > 0$: close to $P_1$, $N_2$
# grows, and *no* positive orbit can end there. By Theorem 4.9 each ends at another equilibrium of
# $N_2$'s plane, and the only one that it can reach is $P_{12}^+$. That is exclusion as the paper's
# introduction describes it, so the "only if" fails too. All the inequalities are strict, and so
# hold for nearby values as well. We check them in exact fractions.

# %%
# A counterexample keeps its own values, whatever you have set above.
exact = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[3, 2]).equations(exact=True)
N1, N2, N3 = exact.x
(alone,) = sympy.solve(exact.growth[0].subs({N2: 0, N3: 0}), N1)
_, lambda_2, lambda_3 = exact.growth.subs({N1: alone, N2: 0, N3: 0})
ratio_2, ratio_3 = (
    sympy.solve(g.subs({N2: 0, N3: 0}), N1)[0] for g in exact.growth[1:]
)
on_nullcline = exact.growth[0].subs({N1: ratio_3 * (1 + N3), N2: 0})
delta_3 = sympy.discriminant(sympy.cancel((1 + N3) * on_nullcline), N3)  # Δ/a31²
hypotheses = {
    f"r1 > b12: the lone plant rests at {alone}": positive(alone),
    f"r3/a31 − r2/a21 = {ratio_3} − {ratio_2}": positive(ratio_3 - ratio_2),
    f"not (i): λ3 = {lambda_3}": negative(lambda_3),
    f"not (ii) or (iii): N3 has Δ/a31² = {delta_3}": negative(delta_3),
}
methods = {f"P1 repels N2: λ2 = {lambda_2}": positive(lambda_2)}
steps(hypotheses | methods)

# %% [markdown]
# One could keep the word "exclusion" for a loser that might have lived alone. The last sentence
# would still fail in (d). The list would also miss (f), and the border $\lambda_2 = 0$ of (e),
# which falls between (ii) and (iii).

# %% tags=["hide-input"]
page.check(
    "guild",
    thm4_10_last=refutation(
        "at a21 = 3, a31 = 2 no clause applies, and no positive orbit tends to P1",
        hypotheses=hypotheses,
        methods=methods,
    ),
    thm4_10_only_if=refutation(
        "at the same values, N2 persists and N3 dies out",
        hypotheses=hypotheses,
        methods=methods,
    ),
)

# %% [markdown]
# The gap is no sliver. This map colours each pair of rewards by what happens from the start
# $(0.5, 0.5, 0.5)$. Throughout the orange band, the theorem has $N_2$ die, and it lives.

# %% tags=["hide-input"]
REGIONS = {
    "(i) both are persistent": plots.tint(plots.BLUE, 0.85),
    "(ii) $N_3$ is bistable": plots.tint(plots.BLUE, 0.55),
    "(iii) both are bistable": plots.tint(plots.BLUE, 0.3),
    "no clause, yet $N_2$ lives": plots.ORANGE,
    "both die": plots.tint(plots.GREY, 0.45),
}


def rewards_map(N1, N2, N3):
    base = GUILDS[0]
    page.needs(base.plant_alone, "a plant that can live alone")
    page.needs(min(N1, N2, N3), "a start with all three species")
    # The map spans the critical rewards, and its diagonal is the tie.
    fold, ample, invasion = base.thresholds()
    lowest = fold if invasion > ample else invasion
    rewards = np.linspace(0.921 * lowest, 1.116 * invasion, 30)
    ties = rewards * base.r[1] / base.r[0]
    cells = [(i, j) for j in range(len(rewards)) for i in range(j)]
    guilds = [base.replace(a21=rewards[j], a31=ties[i]) for i, j in cells]
    runs = [fates(guilds, [start] * len(guilds)) for start in REMOVALS * (N1, N2, N3)]
    grid = np.full((len(rewards),) * 2, np.nan)
    for cell, model, second, third, both in zip(cells, guilds, *runs, strict=True):
        name = clause(model, 2 in second.survivors, 3 in third.survivors)
        grid[cell] = ["i", "ii", "iii", "none"].index(name) if both.x[1] else 4
    fig, ax = plots.panels(
        height=3.8, xlabel="reward $a_{21}$", ylabel="reward $a_{31}$"
    )
    shades = ListedColormap(list(REGIONS.values()))
    ax.pcolormesh(rewards, ties, grid, cmap=shades, vmin=0, vmax=4)
    ax.text(rewards[2], ties[22], "above the diagonal,\nthe roles are exchanged")
    for name, colour in REGIONS.items():
        ax.fill([], [], color=colour, label=name)
    return plots.legend(fig, columns=3)


page.show(
    rewards_map,
    alt="A map of the two rewards. Below the three regions of the clauses lies a wide "
    "band in which no clause applies and N2 survives all the same.",
    values=dict(zip(("N1", "N2", "N3"), START, strict=True)),
    controls={"N1": (0.1, 1), "N2": (0.005, 1, "log"), "N3": (0.005, 1, "log")},
)

# %% [markdown]
# ## The repair, and its proof
#
# The repair is to stop asking whether $N_3$ could live alone.
#
# > **Theorem 4.10, repaired.** Let $R_2^* < R_3^*$. If $N_2$ is persistent, every positive orbit
# > tends to $P_{12}^+$. If it is non-viable, every one tends to $P_1$. If it is bistable, every one
# > tends to $P_1$ or $P_{12}^\pm$; and for $\Delta > 0$ the stable manifold $S^-$ of $P_{12}^-$
# > parts the basin of $P_1$, below, from that of $P_{12}^+$, above.
#
# A [basin](../../book/guide/glossary.md#basin-of-attraction) is the set of starts with one limit.
# "Below" and "above" are meant along the curves on which $N_1$ and $c = N_3/N_2^s$ are fixed, where
# $s = a_{31}/a_{21}$ may be less than 1.
#
# **Proof.** By [Theorem 4.9](theorem_4_9.ipynb) each positive orbit tends to an equilibrium with
# $N_3 = 0$. That is not the origin, near which the plant grows. This settles the non-viable case,
# and gives the list of limits in the bistable one. For the rest, let $\delta = R_3^* - R_2^*$. As
# in the [proof of Theorem 3.3](theorem_3_3.ipynb), let $\varphi(C)$ be the plant's growth per head
# when the pollinators total $C$ and $N_2$ breaks even. Then
#
# $$
# \begin{aligned}
# W &= \frac{\ln N_1}{d_1} + \frac{\ln N_2 + N_2}{a_{21}} + \frac{N_3}{a_{31}} \quad\text{has} \\
# \dot W &= \frac{\varphi(N_2 + N_3)}{d_1} - \delta N_3 .
# \end{aligned}
# $$
#
# *Persistent.* On an orbit that tended to $P_1$, $W$ would fall to $-\infty$. But $\varphi > 0$ for
# small totals, and $N_3$ decays exponentially, so that its integral is finite. So the limit is
# $P_{12}^+$.
#
# *Bistable, $\Delta > 0$.* Both $P_1$ and $P_{12}^+$ are asymptotically stable, since they are so
# in the plane and a rare $N_3$ declines at each. So their basins are open. On every orbit
# $N_3 = c\,e^{-a_{31}\delta t}N_2^s$. Put that into the other two equations: they form a
# [cooperative system](../../book/guide/glossary.md#cooperative-system), in which each species helps
# the other, though one that depends on time. So by
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem) two starts on one curve keep their
# order.
#
# 1. *Low starts on a curve tend to $P_1$,* as they are close to the plant's axis.
# 2. *High starts tend to $P_{12}^+$.* Take a point $(X, Y, 0)$ a little higher than $P_{12}^-$ in
#    both densities. It is in the open basin of $P_{12}^+$, and so is
#    $(X, Y, c\,e^{-a_{31}\delta T}Y^s)$ for all large $T$. As $\dot N_2 \ge -r_2 N_2$, a high
#    enough start keeps $N_2$ above $Y$ until any given time, and the plant meanwhile rises past
#    $X$, if we chose $X$ close enough to the saddle's level. At some large $T$ the orbit is thus
#    above the second point in $N_1$ and $N_2$, with the same $N_3/N_2^s$. By comparison its limit
#    is at least as high as $P_{12}^+$, and there is no higher one.
# 3. *Just one start between them tends to $P_{12}^-$.* One does, since two open basins cannot cover
#    a curve. Suppose that two did. The upper orbit has the larger $W$. Near the saddle $\varphi$
#    has a positive slope, while the gap in $N_3$ becomes negligible beside the gap in $N_2$. So the
#    gap in $W$ would in the end be growing, and yet it must tend to 0.
#
# So $S^-$ meets each curve once. As starts keep their order, all below it tend to $P_1$, and all
# above it to $P_{12}^+$. ∎
#
# **The three clauses follow.** In (i) and (ii) $N_2$ is persistent. In (i) it reaches the same
# level alone, while $N_3$ lives alone and dies in company: amensalism. In (iii) $N_2$ is bistable,
# and its $\Delta$ is positive, because $\Delta/a^2$ rises as $r/a$ falls and that of $N_3$ is not
# negative. So a start above $S^-$ tends to $P_{12}^+$. The paper writes "not below"; from $S^-$
# itself $N_2$ survives too, but at the saddle.

# %%
equations = GUILDS[0].equations()
N1, N2, N3, r1, d1, b12, r2, r3, a21, a31 = equations.symbols(
    "N1 N2 N3 r1 d1 b12 r2 r3 a21 a31"
)
delta, gap, c, s = sympy.symbols("delta gap c s", positive=True)
others = sympy.Symbol("others", nonnegative=True)
worse = {r3: a31 * (r2 / a21 + delta)}
plant, second, third = equations.growth.subs(worse)
phi = plant.subs(N1, r2 / a21 * (1 + N2 + N3))
W = sympy.log(N1) / d1 + (sympy.log(N2) + N2) / a21 + N3 / a31
discriminant = r1**2 - 4 * d1 * b12 * r2 / a21  # Δ/a21²
repair = steps(
    {
        "the plant grows below its lone level": positive(
            plant.subs({r1: b12 + d1 * (N1 + gap), N2 + N3: others})
        ),
        "the rate of W": equal(
            equations.derivative(W).subs(worse), phi / d1 - delta * N3
        ),
        "ln(N3 / N2^s) falls at the rate a31 δ": equal(
            third - a31 / a21 * second, -a31 * delta
        ),
        "N3 declines wherever N2 does not grow": negative(
            third.subs(r2, a21 * N1 / (1 + N2 + N3) + others)
        ),
        "N2 helps the plant, and the plant N2": positive(
            [plant.subs(N3, c * N2**s).diff(N2), second.diff(N1)]
        ),
        "N2 falls no faster than at the rate r2": positive(second + r2),
        "Δ/a² is larger for N2 than for N3": positive(
            discriminant - discriminant.subs(r2 / a21, r3 / a31).subs(worse)
        ),
    }
)
repair

# %% [markdown]
# ## Numerical checks
#
# The searches check the proof. For each clause we draw $N_3$ first, and then an $N_2$ with a lower
# $R^*$ and another death rate. In (iii) we do not ask whether the pair is above $S^-$, so the
# search does not lean on that condition. The proof does: we have not shown that it follows from the
# other two.


# %% tags=["hide-input"]
def with_winner(rng, loser, persistent):
    """Add an N2 that needs less food, and is persistent or else bistable."""
    r3, a31, invasion = loser.r[0], loser.a[0], loser.thresholds().invasion
    if persistent:
        reward = max(a31, invasion) * (1 + log_uniform(rng, 0.003, 3))
    else:
        reward = rng.uniform(a31, invasion)
    pace = log_uniform(rng, 0.25, 4)
    r, a = [pace * r3, r3], [pace * reward, a31]
    return PollinatorGuild(loser.r1, loser.d1, loser.b12, r, a)


def both_persistent(rng):
    model = with_winner(rng, guild_in(rng, *PERSISTENT, pollinators=1), persistent=True)
    return model, REMOVALS[[0, 2]] * random_start(rng, model)


def above_thresholds(persistent):
    rng, pool = np.random.default_rng(1), []
    for _ in range(6):
        loser = guild_in(rng, *BISTABLE, pollinators=1)
        model = with_winner(rng, loser, persistent)
        winner = loser.replace(r=model.r[:1], a=model.a[:1])
        heights = (
            (lambda N1: 0.01) if persistent else threshold(winner),
            threshold(loser),
        )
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


def proved(found):
    by = "Theorem 4.9, the function W and Kamke's theorem"
    lone = ["prop3_2_i", "prop3_2_ii", "thm3_3_i", "thm3_3_ii_above", "thm3_3_iii_I"]
    return proof(repair, by=by, search=found, uses=["thm4_9", *lone])


page.check(
    "guild",
    thm4_10_i=proved(search(both_persistent, unaffected, where=meets("i"), cases=150)),
    thm4_10_ii=proved(
        search(above_thresholds(True), excluded, where=meets("ii"), cases=150)
    ),
    thm4_10_iii=proved(
        search(above_thresholds(False), excluded, where=meets("iii"), cases=150)
    ),
)

# %% [markdown]
# For the repaired statement we take three starts on one curve, from low to high. If $N_2$ is
# bistable, no start that loses it may lie above one that keeps it; such a case is a test only if
# both fates occur.


# %% tags=["hide-input"]
def on_one_curve(rng):
    model = guild_in(
        rng, *PERSISTENT, *BISTABLE, "fades", "poor", "past fold", losers=1
    )
    powers = [0, 1, model.a[1] / model.a[0]]
    return model, random_start(rng, model) * np.power.outer([0.1, 1, 10], powers)


def repaired(model, starts, ends):
    if any(0 < end.x[1] < 1e-12 for end in ends):
        return None  # at λ2 = 0, the growth of so rare an N2 is lost in rounding
    lives = [excluded(model, x, end) for x, end in zip(starts, ends, strict=True)]
    if [end.survivors != (1,) for end in ends] != lives:
        return False  # some third fate
    if regime(model) in BISTABLE:
        return lives == sorted(lives)
    return lives == [regime(model) in PERSISTENT] * 3


def is_a_test(model, starts, ends):
    return regime(model) not in BISTABLE or ends[0].survivors != ends[-1].survivors


found = search(on_one_curve, repaired, could_fail=is_a_test, cases=200)
page.check("guild", thm4_10_repaired=proved(found))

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
# `mutlib.interaction(rivals(2.46, 2.45), (0.45, 0.02, 0.2))`.
#
# </details>
