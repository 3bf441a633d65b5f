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
# # Theorem 4.8: no threshold, no partnership
#
# **When is the relation between two equally good competitors the same from every start?**

# %% tags=["hide-input"]
from itertools import cycle

import numpy as np

import mutlib
from mutlib import fates, page, plots
from mutlib.claims import proof, search, verdicts
from mutlib.papers.guild.limits import REMOVALS, outcome
from mutlib.papers.guild.pictures import draw_removals, plant_kind, reward_marks
from mutlib.papers.guild.regimes import guild_in, with_start
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_4_8",
    "If each always survives alone, both lose by sharing; if neither ever does, both "
    "die together too.",
)

# %% [markdown]
# ## The model
#
# As in [Theorem 4.7](theorem_4_7.ipynb), the model is the paper's (2.3), with $\bar r_1 > b_{12}$
# and a tie in [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), the food per
# head $r_i/a_{i1}$ at which a pollinator breaks even. There, one pollinator could lift another over
# a threshold density. Here the reward is so rich that nobody needs lifting, or so poor that it is
# of no use.


# %%
import sympy

from mutlib.claims import equal, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def matched(b12, a21, s, r2=1):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[r2, s * r2], a=[a21, s * a21])


DEPENDENT, SELF_RELIANT = 0.8, 0.2  # b12 of two plants
SPEED = 2  # s
OTHER_SPEEDS = 1, 1.2  # to compare with it, in the last picture
START = 0.5, 0.2, 0.2

rich = matched(DEPENDENT, 6, SPEED)
level = matched(DEPENDENT, 5, SPEED)  # λ = 0
poor = matched(DEPENDENT, 3, SPEED)
fading = matched(SELF_RELIANT, 1.25, SPEED)  # λ = 0

# %% tags=["hide-input"]
speed = {"s = a_{31}/a_{21}": "how many times as fast pollinator 3 breeds and dies"}
barred(mutlib.describe(rich, symbols("lambda", "Delta", "a1") | speed))

# %% [markdown]
# ## The statement
#
# The *outcome* is that of a [removal experiment](../../book/guide/glossary.md#removal-experiment).
# It is *competition* if each pollinator ends lower beside the other than it would alone with the
# plant, and *neutralism* if each ends at the same density either way. Only the ends are compared:
# neutral species need not ignore each other on the way.
#
# > **Theorem 4.8.** Let $r_2/a_{21} = r_3/a_{31}$, and start with all three species present.
# >
# > **(i)** If $\lambda > 0$, or $\lambda = 0$ and $a_{21} > a_{21}^1$, the outcome is competition.
# >
# > **(ii)** If $\Delta < 0$, or $\lambda = 0$ and $a_{21} \le a_{21}^1$, it is neutralism.
#
# ## Four removal experiments
#
# There is one panel for each condition, with $\bar r_1 = d_1 = r_2 = 1$ and $s = 2$. In the first
# three, $b_{12} = 0.8$ and the rewards $a_{21}$ are 6, 5 and 3; in the last, $b_{12} = 0.2$ and
# $a_{21} = 1.25$. The time axis is logarithmic, because at $\lambda = 0$ things happen slowly.


# %% tags=["hide-input"]
def foretold(model):
    if not model.plant_alone:  # the theorem assumes that the plant can live alone
        return "no clause"
    rare, ample = model.invasion_rate(), model.a[0] > model.thresholds().positive
    if rare > 0 or (rare == 0 and ample):
        return "competition"
    if model.discriminant() < 0 or (rare == 0 and not ample):
        return "neutralism"
    return "no clause"


def condition(model):
    """Return the model's case in words, and in symbols."""
    if model.invasion_rate() > 0:
        return "rich reward", "λ > 0"
    if model.invasion_rate() == 0:
        return plant_kind(model), "λ = 0"
    if model.discriminant() < 0:
        return "poor reward", "Δ < 0"
    return "no clause", "λ < 0 ≤ Δ"


def experiments():
    models = rich, level, poor, fading
    tex = str.maketrans({"λ": r"\lambda", "Δ": r"\Delta", "≤": r"\leq"})
    titles = [f"{a}, ${b.translate(tex)}$:" for a, b in map(condition, models)]
    fig, axes = plots.panels(titles, height=2.2, xscale="log")
    times, starts = np.geomspace(0.1, 1000, 200), REMOVALS * START
    for ax, model in zip(axes, models, strict=True):
        orbits = [mutlib.simulate(model, x, 1000, times, tol=1e-7) for x in starts]
        draw_removals(ax, orbits)
        plots.add_to_title(ax, outcome(fates(model, starts)) or "too close to call")
    return plots.legend(fig)


page.show(
    experiments,
    alt="Two pollinators alone and together. Above, both end lower together than "
    "alone. Below, all curves fall to zero.",
)

# %% [markdown]
# In **(a)** and **(b)** each species ends lower in company than alone. In **(c)** and **(d)** every
# curve falls to zero.
#
# On an ordinary time axis, case (a) shows that either species alone reaches the same level, and
# that together they share it unequally. Move the starts as you like: while all three species are
# present, the outcome keeps its name. Then set the rewards between the two marks, where the start
# matters again. The buttons give all four conditions. With the last, the decline is so slow that
# the explorer may leave the outcome undecided.


# %% tags=["hide-input"]
def button(model, bounds=None):
    clause = {"competition": "i", "neutralism": "ii"}.get(foretold(model), "none")
    return f"({clause}) {condition(model)[1]}", mutlib.Preset(model, bounds=bounds)


# A faster life at the same R* brings the last reward within the slider's range.
faster, small = fading.replace(r=3 * fading.r, a=3 * fading.a), [(0, 1)] * 3
page.explore(
    rich,
    sliders={"rewards": (3, 7), "b12": (0.6, 0.9)},
    link={"rewards": ["a21", "a31"]},
    meanings={"rewards": "of both pollinators, in proportion"},
    marks=reward_marks,
    presets=page.by_name(
        [button(rich), button(level), button(poor, small), button(faster, small)]
    ),
    start=START,
    bounds=[(0, 1), (0, 4.5), (0, 4.5)],
    t_end=40,
    compare=True,
    alt="Two pollinators of equal R*, alone and together, with the outcome's name.",
)

# %% [markdown]
# ## Who pays for the competition?
#
# In (i) the losses are tied together: the fractions that the two keep, of what each would have
# had alone, add up to one. The theorem does not say who keeps more. We start both at the same
# density, and vary that density.


# %% tags=["hide-input"]
def kept_by_N3(model, densities):
    page.needs(foretold(model) == "competition", "a reward to which clause (i) applies")
    ends = fates(model, [(model.plant_alone, N, N) for N in densities])
    _, total = model.levels()[-1]
    return [end.x[2] / total if end.kind == "equilibrium" else np.nan for end in ends]


def who_pays(a21):
    fig, ax = plots.panels(
        height=3.2,
        xscale="log",
        xlabel="starting density of each pollinator",
        ylabel="fraction kept by $N_3$",
    )
    densities = np.geomspace(0.01, 100, 60)
    for s, line in [*zip(OTHER_SPEEDS, cycle([":", "--", "-."])), (SPEED, "-")]:
        kept = kept_by_N3(matched(rich.b12, a21, s, rich.r[0]), densities)
        ax.plot(densities, kept, line, color=plots.RED, label=f"speed $s = {s:g}$")
    return plots.legend(fig)


page.show(
    who_pays,
    alt="The faster pollinator keeps most when both start rare, and little when both "
    "start abundant. The curves cross at one half.",
    values={"a21": float(rich.a[0])},
    controls={"a21": (5, 10)},
)

# %% [markdown]
# A fast life pays in an empty meadow, and costs in an overstocked one, where the fast species
# starves first. The curves cross where the guild starts at its final total.
#
# ## The proof
#
# In (i), [Theorem 4.6](theorem_4_6.ipynb)(i) takes either lone pollinator to one and the same
# density, $C^+$. It takes the pair to a point with $N_2 + N_3 = C^+$. Neither density is 0 there,
# because $N_3/N_2^s$ is a [first integral](../../book/guide/glossary.md#first-integral), and keeps
# its positive starting value. So each ends below $C^+$, and both lose. In (ii), Theorem 4.6(iii)
# takes all three orbits to the plant-only state, so neither gains nor loses. ∎

# %%
equations = rich.equations()
N2, N3, r2, r3, a21, a31 = equations.symbols("N2 N3 r2 r3 a21 a31")
s = sympy.Symbol("s", positive=True)
tie = {r3: s * r2, a31: s * a21}
sharing = steps(
    {
        "the growth rates see only the total": equal(
            equations.growth, equations.growth.xreplace({N2: N2 + N3, N3: 0})
        ),
        "ln(N3 / N2^s) is constant": equal(
            equations.derivative(sympy.log(N3) - s * sympy.log(N2)).subs(tie)
        ),
    }
)
sharing

# %% [markdown]
# ## Trying to find another outcome
#
# Each case is a removal experiment of three orbits. It stays undecided if one species ends with
# under a hundred-thousandth of the other's density, as the other's loss is then too small to
# measure.


# %% tags=["hide-input"]
def experiments_in(names, label, expected):
    anywhere = with_start(guild_in, *names)

    def draw(rng):
        model, start = anywhere(rng)
        return model, REMOVALS * start

    return search(
        draw,
        lambda model, starts, ends: (found := outcome(ends)) and found == expected,
        where=lambda model, starts: foretold(model) == label,
        cases=150,
    )


rivalry = experiments_in(["invades", "creeps up"], "competition", "competition")
neutrality = experiments_in(["poor", "past fold", "fades"], "neutralism", "neutralism")
page.check(
    "guild",
    thm4_8_i=proof(
        sharing, by="Theorem 4.6", search=rivalry, uses=["thm4_6_i", "thm4_6_i_walls"]
    ),
    thm4_8_ii=proof(sharing, by="Theorem 4.6", search=neutrality, uses=["thm4_6_iii"]),
)

# %% [markdown]
# ## Exercise
#
# Theorems 4.7 and 4.8 between them leave out one range of rewards. Which, and what is the outcome
# there? Try $b_{12} = 0.2$ and $a_{21} = 1$, with $\bar r_1 = d_1 = r_2 = 1$.
#
# <details><summary>Solution</summary>
#
# They omit $\lambda < 0$ with $\Delta \ge 0$ and $a_{21} \le a_{21}^1$. In the example,
# $\lambda = -0.2$, $\Delta = 0.2$ and $a_{21}^1 = 2$. Theorem 4.6(iii) covers this range: all
# pollinators die, so the outcome is neutralism. Clause (ii) could have said $\lambda \le 0$. To
# test that on random guilds with $\lambda < 0$ and $a_{21} \le a_{21}^1$:
#
# ```python
# from mutlib.claims import search
# from mutlib.papers.guild.limits import REMOVALS, outcome
# from mutlib.papers.guild.regimes import guild_in, with_start
#
# def draw(rng):
#     model, start = with_start(guild_in, "poor")(rng)
#     return model, REMOVALS * start
#
# search(draw, lambda model, starts, ends: outcome(ends) == "neutralism", cases=150)
# ```
#
# </details>
