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
# # Theorem 4.6: a guild remembers its start
#
# **If two equally good competitors coexist on one plant, what sets the share of each?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import page, plots
from mutlib.claims import formula, observed, proof, search, survey, verdicts
from mutlib.papers.guild.limits import (
    is_flat_of_equilibria,
    parted,
    plant_only,
    upper_level,
    within_ceilings,
)
from mutlib.papers.guild.pictures import (
    case_name,
    guild_clause,
    orbit_look,
    persists,
    reward_marks,
    reward_title,
)
from mutlib.papers.guild.regimes import REGIMES, guild_in, near_surfaces, with_start
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_4_6",
    "The start does: the parameters fix only their total, and the two live or die "
    "together.",
)

# %% [markdown]
# ## The model
#
# The page treats the paper's system (2.3) at a tie: $r_2/a_{21} = r_3/a_{31}$. This ratio is
# [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), the food per head
# $N_1/(1 + N_2 + N_3)$ at which a pollinator breaks even. The conditions for $N_2$ and $N_3$ to
# rest are then one equation, which leaves a
# [continuum of equilibria](../../book/guide/glossary.md#continuum-of-equilibria) (Proposition 4.5).
# We assume, with the paper, that $\bar r_1 > b_{12}$. The thresholds are those of
# [one pollinator alone](theorem_3_3.ipynb), and the same clause applies whichever we use for them
# (Proposition 3.4).


# %%
import sympy

import mutlib
from mutlib.claims import equal, negative, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def matched(b12, a21, r2=1, s=2):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[r2, s * r2], a=[a21, s * a21])


B12 = 0.8
rich, middling, poor = matched(B12, 6), matched(B12, 3.4), matched(B12, 3)
PLANTS = 0.4  # at every start
START, LOW_START = (PLANTS, 0.3, 0.2), (PLANTS, 0.05, 0.05)  # for the explorer

EXAMPLES = [  # each panel's guild, and the total of its two small starts
    (rich, 1),
    (middling, 0.2),
    (matched(B12, 2.8), 0.35),
    (matched(B12, 5), 0.8),  # the last three rewards lie on borders
    (matched(B12, 3.2), 0.35),
    (matched(0.2, 1.25), 0.35),
]

# %% tags=["hide-input"]
points = {
    "s = a_{31}/a_{21}": "how many times as fast pollinator 3 breeds and dies",
    "O, P_1": "the origin, and the plant alone",
    r"L^\pm": "the upper and lower segments of equilibria, each of fixed $N_1$ and $N_2 + N_3$",
}
barred(mutlib.describe(middling, symbols("lambda", "Delta", "a1") | points))

# %% [markdown]
# ## The statement
#
# > **Theorem 4.6.** Let $r_2/a_{21} = r_3/a_{31}$.
# >
# > **(i)** If $\lambda > 0$, or $\lambda = 0$ and $a_{21} > a_{21}^1$, all positive orbits tend to
# > $L^+$. With one pollinator missing, they tend to an end of it.
# >
# > **(ii)** If $\lambda < 0$, $\Delta \ge 0$ and $a_{21} > a_{21}^1$, the separatrices of
# > $L^-$ form a surface $S^-$, which parts the basin of $L^+$ from that of the lone plant, $P_1$,
# > which is asymptotically stable. With one pollinator missing, a separatrix does the same.
# >
# > **(iii)** If $\Delta < 0$, or $\lambda \le 0$ and $a_{21} \le a_{21}^1$, every orbit with plants
# > tends to $P_1$, the only equilibrium besides the origin $O$.
# >
# > In each case a plant without pollinators tends to $P_1$, and without plants all is lost.
#
# A [basin](../../book/guide/glossary.md#basin-of-attraction) is the set of starts with a given
# fate, and a [separatrix](../../book/guide/glossary.md#separatrix) is a curve of starts between two
# basins. The idea is that $c = N_3/N_2^s$ is a
# [first integral](../../book/guide/glossary.md#first-integral): no orbit leaves its surface
# $N_3 = cN_2^s$. [Theorem 4.4](theorem_4_4.ipynb) says what happens on each surface, and each meets
# a segment in one point.
#
# ## The view from above
#
# The [chapter](index.ipynb) draws this in three dimensions. Here we look down the plant's axis,
# so that each surface shrinks to a curve. We take $\bar r_1 = d_1 = r_2 = 1$ and $N_1(0) = 0.4$.


# %% tags=["hide-input"]
def seen_from_above(ax, model, few):
    levels = [crowd for _, crowd in model.levels()]
    size = max([0.6, *levels])
    ax.set(xlim=(0, 1.7 * size), ylim=(0, 1.7 * size))
    starts = [(few, 0.1), (few, 0.9)] + [(2 * size, k) for k in (0.25, 0.5, 0.75)]
    for total, share in starts:
        start = [PLANTS, total * (1 - share), total * share]
        orbit = mutlib.simulate(model, start, 400, tol=1e-7)
        lasts = persists(model, orbit.x[-1])
        if (
            not lasts and orbit.x[-1, 1:].sum() > 0.05
        ):  # near a fold, the fall comes late
            orbit = mutlib.simulate(model, start, 4000, tol=1e-7)
        plots.orbit_path(ax, orbit, order=[1, 2], **orbit_look(lasts))
        ax.plot(*orbit.x[-1, 1:], "o", color=plots.INK, ms=3.5, clip_on=False, zorder=5)
    looks = ("-", "$L^+$"), ("--", "$L^-$")
    for crowd, (line, name) in zip(levels[::-1], looks, strict=False):
        ax.plot([0, crowd], [crowd, 0], line, color=plots.INK, label=name)


def segments():
    fig, axes = plots.panels(
        [
            f"{reward_title(m)}\n$b_{{12}} = {m.b12:g},\\ a_{{21}} = {m.a[0]:g}$"
            for m, _ in EXAMPLES
        ],
        letters=[guild_clause(model) for model, _ in EXAMPLES],
        height=2.6,
        xlabel="$N_2$",
        ylabel="$N_3$",
    )
    for ax, (model, few) in zip(axes, EXAMPLES, strict=True):
        seen_from_above(ax, model, few)
    return plots.legend(fig)


page.show(
    segments,
    alt="Six views of one pollinator against the other. Curved orbits end at different "
    "points of a straight segment, or fall to the origin.",
)

# %% [markdown]
# The top row has one example of each clause, and the bottom row one from its border. Each orbit
# slides along its own curve, and ends at a black dot. If the guild survives, it may overshoot, but
# comes to rest where the curve meets $L^+$. The curves bend because $N_3$ lives twice as fast: it
# gains more in good times, and loses more in bad.
#
# Followed in time at the middling reward, the faster $N_3$ starts behind and finishes
# ahead. Move the start of either pollinator. So long as the guild survives, the plant and the
# total end where they did before, and only the shares change.

# %% tags=["hide-input"]
buttons = [
    mutlib.Preset(rich, START, bounds=[(0, 1), (0, 4.5), (0, 4.5)]),
    mutlib.Preset(middling, START),
    mutlib.Preset(middling, LOW_START),
    mutlib.Preset(poor, START),
]
page.explore(
    middling,
    sliders={"rewards": (3, 6), "b12": (0.6, 0.86)},
    link={"rewards": ["a21", "a31"]},
    meanings={"rewards": "of both pollinators, in proportion"},
    marks=reward_marks,
    presets=page.by_name((case_name(b.model, b.start), b) for b in buttons),
    start=START,
    bounds=[(0, 1), (0, 1.5), (0, 1.5)],
    t_end=60,
    alt="An orbit of the plant and two pollinators of equal R*, in three dimensions.",
)

# %% [markdown]
# Along the segment there is no restoring force. The
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) says so with an eigenvalue of
# zero: these equilibria are not [hyperbolic](../../book/guide/glossary.md#hyperbolic). The last two
# rows are $L^-$ and $L^+$, and the four before them their ends.

# %% tags=["hide-input"]
page.attempt(mutlib.equilibria, middling)

# %% [markdown]
# ## The proof
#
# **Bounds (Proposition 2.1).** Whatever the ratios, the plant declines above $\bar r_1/d_1$, so it
# stays under some $X$. Pollinator $i$ then declines above $a_{i1}X/r_i$.
#
# **Thresholds (Proposition 3.4).** Each threshold of pollinator $i$ is $r_i$ times a number that
# depends only on the plant. At equal ratios, reward over threshold is therefore the same for both.
# So both fall under the same clause of [Theorem 3.3](theorem_3_3.ipynb), and we may
# call the slower one $N_2$.
#
# **Equilibria (Proposition 4.5).** On the plant's axis they are $O$ and $P_1$. On a *face* of the
# positive octant where one pollinator is missing, the model is the two-species system (3.1), so
# [Proposition 3.2](theorem_3_3.ipynb) gives its equilibria $E^\pm$, whatever the ratios. At equal
# ratios, the plant and both pollinators are at rest exactly when $N_1$ and the total $N_2 + N_3$
# are at rest in (3.1). So each positive $E^\pm$ becomes a segment $L^\pm$ from face to face, and
# there are no other equilibria.

# %%
equations = middling.equations()
N1, N2, N3, r1, d1, b12, r2, r3, a21, a31 = equations.symbols(
    "N1 N2 N3 r1 d1 b12 r2 r3 a21 a31"
)
s, gap = sympy.symbols("s gap", positive=True)
others, extra = sympy.symbols("others extra", nonnegative=True)
plant, second, third = equations.growth
lone = PollinatorGuild(r1=1, d1=1, b12=0.8, r=[1], a=[3.4]).equations().growth
tie = {r3: s * r2, a31: s * a21}


def thresholds(r):
    return sympy.Matrix(
        [4 * d1 * r * b12 / r1**2, 2 * r * d1 / r1, r * d1 / (r1 - b12)]
    )


structure = steps(
    {
        "N1 falls from r1/d1 up": negative(
            plant.subs({N1: r1 / d1 + extra, N2 + N3: others})
        ),
        "each pollinator falls above a N1/r": negative(
            [
                second.subs({N2: a21 * N1 / r2 + extra, N3: others}),
                third.subs({N3: a31 * N1 / r3 + extra, N2: others}),
            ]
        ),
        "threshold over reward is the same for both": equal(
            (thresholds(r3) / a31).subs(tie), thresholds(r2) / a21
        ),
        "each face is (3.1)": equal(
            [
                plant.subs(N3, 0),
                second.subs(N3, 0),
                plant.subs(N2, 0),
                third.subs(N2, 0),
            ],
            [lone, lone.subs({N2: N3, r2: r3, a21: a31})],
        ),
        "N1 and N2 grow as in (3.1) at the total": equal(
            [plant, second], lone.subs(N2, N2 + N3)
        ),
        "at equal ratios N3 grows s times as fast as N2": equal(
            third.subs(tie), s * second
        ),
    }
)
structure

# %% [markdown]
# **Axes and faces.** Without plants, each pollinator decays at the rate $r_i$. Without pollinators,
# the plant is logistic and tends to $P_1$. With one pollinator, Theorem 3.3 applies as it stands.
#
# **Inside.** By the last step above, $c = N_3/N_2^s$ is constant, and the orbit obeys (4.1) on that
# surface, whose $\hat E^\pm$ lie on $L^\pm$. So [Theorem 4.4](theorem_4_4.ipynb) gives (i) and
# (iii).
#
# In (ii), the eigenvalues at $P_1$ are $b_{12} - \bar r_1$, $\lambda$ and $s\lambda$, all negative.
# On each surface the separatrix is a graph $N_2 = h(N_1, c)$, with $P_1$'s basin below and $L^+$'s
# above. Their union is $S^-$, and it remains to see that $h$ is continuous. The starts below form
# an open set, as $P_1$ is asymptotically stable. The starts above are those whose plant and total
# at some time both exceed their levels on $L^-$, by the last line of the proof of Theorem 3.3; so
# they form an open set too. A function with an open set on either side of its graph is continuous.
# Hence $S^-$ is a surface that cuts the octant in two. ∎

# %%
at_P1 = equations.jacobian.subs({N1: (r1 - b12) / d1, N2: 0, N3: 0}).subs(tie)
# r1 > b12 and λ < 0
starving = at_P1.subs(r2, a21 * (r1 - b12) / d1 + gap).subs(
    r1, b12 + sympy.Symbol("margin", positive=True)
)
edges = steps(
    {
        "without plants, the rates are −r2 and −r3": equal(
            [second.subs(N1, 0), third.subs(N1, 0)], [-r2, -r3]
        ),
        "without pollinators, the plant is logistic": equal(
            plant.subs({N2: 0, N3: 0}), r1 - b12 - d1 * N1
        ),
        "the Jacobian at P1 is triangular": equal(
            [at_P1[1, 0], at_P1[2, 0], at_P1[2, 1]]
        ),
        "its diagonal, if λ < 0": negative(starving.diagonal()),
    }
)
edges

# %% [markdown]
# ## How to read clause (i)
#
# As printed, clause (i) sends to the ends of $L^+$ the starts $(N_1, N_2, 0)$ and $(N_1, 0, N_3)$
# with $N_1N_2N_3 > 0$. No such start has a positive product of its own three densities, but that is
# not what is meant. Take three positive numbers, and build both starts from them: the condition
# then says that the two species named are present. We follow both starts, at the rich reward.

# %% tags=["hide-input"]
# The reading is checked where clause (i) applies, whatever you have set above.
thriving = PollinatorGuild(r1=1, d1=1, b12=0.8, r=[1, 2], a=[6, 12])
plants, crowd = thriving.levels()[-1]
reached = [
    np.allclose(
        mutlib.settle(thriving, wall * (0.4, 0.3, 0.2)).x, wall * (plants, crowd, crowd)
    )
    for wall in np.array([(1, 1, 0), (1, 0, 1)])
]


def discriminant(r, a):
    return r1**2 * a**2 - 4 * d1 * r * b12 * a


scaled = (r2 / r3) ** 2 * discriminant(r3, a31)
page.check(
    "guild",
    prop3_4_delta=formula(discriminant(r2, a21), scaled.subs(a31, a21 * r3 / r2)),
    thm4_6_i_product=observed(
        all(reached), f"{sum(reached)} of 2 starts reach their end of L⁺"
    ),
)

# %% [markdown]
# ## Inside the octant, and on its faces
#
# These searches integrate all three equations and make no use of the surfaces, except to place
# starts on either side of $S^-$.

# %% tags=["hide-input"]
DRAWN_FROM = {"i": ["invades", "creeps up"], "iii": ["fades", "poor", "past fold"]}


def trial(name, limit, walls=((1, 1, 1),)):
    inside = with_start(guild_in, *DRAWN_FROM.get(name, REGIMES))

    def draw(rng):
        model, start = inside(rng)
        return model, start * walls[rng.integers(len(walls))]

    return search(
        draw,
        limit,
        where=lambda model, _: name in ("any", guild_clause(model)),
        cases=200,
    )


def no_partner(model, start, fate):
    return plant_only(model, start, fate) if start[0] else fate.is_at([0, 0, 0])


def same_sides(model):
    second, third = (model.a[i - 2] > np.array(model.thresholds(i)) for i in (2, 3))
    return bool((second == third).all())


def flats(signs, *names):
    return survey(
        lambda rng: guild_in(rng, *names),
        lambda model: all(is_flat_of_equilibria(model, sign) for sign in signs),
    )


def proved(found, by, *uses):
    return proof(structure, edges, by=by, search=found, uses=uses)


bounded = search(with_start(guild_in, *REGIMES, losers=1), within_ceilings, cases=200)
sides = survey(
    lambda rng: guild_in(rng, "invades", "poor", "bistable", "past fold"), same_sides
)
SURFACES = "Theorem 4.4 on each surface"
page.check(
    "guild",
    prop2_1=proved(bounded, "an upper bound for each species"),
    prop3_4=proved(sides, "scaling"),
    prop4_5_i=proved(flats([1], "invades"), "Proposition 3.2", "prop3_2_ii"),
    prop4_5_ii_iii=proved(
        flats([1, -1], "bistable", "fold"), "Proposition 3.2", "prop3_2_i", "prop3_2_ii"
    ),
    thm4_6_i=proved(trial("i", upper_level), SURFACES, "thm4_4_i", "thm4_4_ii_above"),
    thm4_6_i_walls=proved(
        trial("i", upper_level, [(1, 1, 0), (1, 0, 1)]),
        "Theorem 3.3",
        "thm3_3_i",
        "thm3_3_ii_above",
    ),
    thm4_6_ii=proved(
        search(near_surfaces("bistable", "fold", models=5), parted, cases=100),
        SURFACES,
        "thm4_4_iii_I",
        "thm4_4_iii_II",
    ),
    thm4_6_iii=proved(
        trial("iii", plant_only, [(1, 1, 1), (1, 1, 0), (1, 0, 1)]),
        SURFACES,
        "thm4_4_ii_below",
        "thm4_4_iii",
        "thm4_4_iii_III",
    ),
    thm4_6_axes=proved(
        trial("any", no_partner, [(1, 0, 0), (0, 1, 1)]), "logistic growth and decay"
    ),
)

# %% [markdown]
# ## Exercise
#
# Two identical pollinators, with $b_{12} = 0.6$ and $a_{21} = a_{31} = 2.45$, rest on $L^+$ at
# $N_2 = N_3 = 0.2$. A pesticide kills half of $N_3$. Does it recover?
#
# <details><summary>Solution</summary>
#
# Only in part. The total returns to 0.4, but the new ratio of 2 to 1 is kept for good, so the
# guild ends at $(4/15, 2/15)$. The unharmed species has gained what the other lost. Try
# `mutlib.settle(matched(0.6, 2.45, s=1), [4 / 7, 0.2, 0.1])`.
#
# </details>
