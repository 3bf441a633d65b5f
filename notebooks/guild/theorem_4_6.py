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
# # Theorem 4.6: a guild remembers its start
#
# **If two matched pollinators coexist, what sets the share of each?**
#
# Nothing in the parameters does. With $r_2/a_{21} = r_3/a_{31}$, the conditions for $N_2$ and
# $N_3$ to rest are one and the same equation. It fixes the plant and the total $N_2 + N_3$, and
# leaves a whole *segment* of equilibria, $L^+$ or $L^-$ (Proposition 4.5). The quantities
# $\lambda$, $\Delta$ and $a_{21}^1$ are those of [Theorem 3.3](theorem_3_3.ipynb); the same clause
# applies whichever pollinator we use for them (Proposition 3.4).
#
# > **Theorem 4.6.** Let the ratios be equal.
# >
# > **(i)** If $\lambda > 0$, or $\lambda = 0$ and $a_{21} > a_{21}^1$, all positive orbits tend to
# > $L^+$. With one pollinator missing, they tend to an end of it.
# >
# > **(ii)** If $\lambda < 0$, $\Delta \ge 0$ and $a_{21} > a_{21}^1$, the orbits that run into $L^-$
# > form a surface $S^-$, which parts the basin of $L^+$ from that of the lone plant, $P_1$.
# >
# > **(iii)** If $\Delta < 0$, or $\lambda \le 0$ and $a_{21} \le a_{21}^1$, every orbit with plants
# > tends to $P_1$.
# >
# > In each case a plant without pollinators tends to $P_1$, and without plants all is lost.
#
# **Why it holds.** The surfaces $N_3 = cN_2^s$ fill the *octant* of positive densities like the pages of a book.
# [Theorem 4.4](theorem_4_4.ipynb) says what happens on each page, and each page meets a segment
# in one point.
#
# ## The view from above
#
# The [chapter](index.ipynb) draws this in three dimensions. Here we look down the plant's axis,
# so that each surface shrinks to a curve. We take $\bar r_1 = d_1 = r_2 = 1$ and $N_1(0) = 0.4$.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, formula, observed, search, survey
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.limits import (
    is_flat_of_equilibria,
    parted,
    plant_only,
    upper_level,
    within_ceilings,
)
from mutlib.papers.guild.pictures import orbit_look, reward_marks
from mutlib.papers.guild.regimes import REGIMES, guild_in, near_surfaces, with_start


# %%
def clause(model):
    rare, rich = model.invasion_rate(), model.a[0] > model.thresholds().positive
    if rare > 0 or (rare == 0 and rich):
        return "i"
    return "ii" if rich and model.discriminant() >= 0 else "iii"


def matched(b12, a21, s=2):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[1, s], a=[a21, s * a21])


# %% tags=["hide-input"]
def seen_from_above(ax, model, few):
    levels = [crowd for _, crowd in model.levels()]
    size = max([0.6, *levels])
    ax.set(xlim=(0, 1.7 * size), ylim=(0, 1.7 * size))
    starts = [(few, 0.1), (few, 0.9)] + [(2 * size, k) for k in (0.25, 0.5, 0.75)]
    for total, share in starts:
        start = [0.4, total * (1 - share), total * share]
        orbit = mutlib.simulate(model, start, 400, tol=1e-7)
        end = orbit.x[-1, 1:]
        plots.orbit_path(ax, orbit, order=[1, 2], **orbit_look(end.sum() > 0.05))
        ax.plot(*end, "o", color=plots.INK, ms=3.5, clip_on=False, zorder=5)
    looks = ("-", "$L^+$"), ("--", "$L^-$")
    for crowd, (line, name) in zip(levels[::-1], looks, strict=False):
        ax.plot([0, crowd], [crowd, 0], line, color=plots.INK, label=name)


EXAMPLES = [  # the title, b12, a21, and the total of the two small starts
    ("a rich reward", 0.8, 6, 1),
    ("a middling reward", 0.8, 3.4, 0.2),
    ("a poor reward", 0.8, 2.8, 0.35),
    (r"the border $\lambda = 0$", 0.8, 5, 0.8),
    (r"the border $\Delta = 0$", 0.8, 3.2, 0.35),
    (r"the border $\lambda = 0$", 0.2, 1.25, 0.35),
]


def segments():
    guilds = [matched(b, a) for _, b, a, _ in EXAMPLES]
    fig, axes = plots.panels(
        [
            f"{name}\n$b_{{12}} = {b:g},\\ a_{{21}} = {a:g}$"
            for name, b, a, _ in EXAMPLES
        ],
        letters=[clause(model) for model in guilds],
        height=2.6,
        xlabel="$N_2$",
        ylabel="$N_3$",
    )
    for ax, model, (*_, few) in zip(axes, guilds, EXAMPLES, strict=True):
        seen_from_above(ax, model, few)
    return plots.legend(fig)


mutlib.show(
    segments,
    alt="Six views of one pollinator against the other. Curved orbits end at different "
    "points of a straight segment, or fall to the origin.",
)

# %% [markdown]
# The top row has one example of each clause, and the bottom row one from its border. Each orbit
# slides along its own curve, and ends at a black dot. If the
# guild survives, it may overshoot, but comes to rest where the curve meets $L^+$. The curves bend because $N_3$ lives twice as fast: it gains more in good
# times, and loses more in bad.
#
# Below is one orbit at the middling reward, in time. The faster $N_3$ starts behind and finishes
# ahead. Move the start of either pollinator. So long as the guild survives, the plant and the
# total end where they did before, and only the shares change. The slider `rewards` is $a_{21}$,
# with $a_{31}$ in proportion, so that the ratios stay equal.


# %% tags=["hide-input"]
mutlib.explore(
    matched(0.8, 3.4),
    sliders={"rewards": (2.5, 6), "b12": (0.6, 0.9)},
    link={"rewards": ["a21", "a31"]},
    marks=reward_marks,
    presets={
        "(i) rich": mutlib.Preset(matched(0.8, 6), bounds=[(0, 1), (0, 4.5), (0, 4.5)]),
        "(ii) above the surface": matched(0.8, 3.4),
        "(ii) below it": mutlib.Preset(matched(0.8, 3.4), (0.4, 0.05, 0.05)),
        "(iii) poor": matched(0.8, 2.8),
    },
    start=(0.4, 0.3, 0.2),
    bounds=[(0, 1), (0, 1.5), (0, 1.5)],
    t_end=60,
    alt="An orbit of the plant and two matched pollinators, in three dimensions.",
)

# %% [markdown]
# Along the segment there is no restoring force. The Jacobian says so with an eigenvalue of zero, which
# makes a point *nonhyperbolic*. The last two rows are $L^-$ and $L^+$, and the four before them their ends.

# %%
mutlib.equilibria(matched(0.8, 3.4))

# %% [markdown]
# ## A condition that no start can meet
#
# As printed, clause (i) sends to the ends of $L^+$ the starts $(N_1, N_2, 0)$ and $(N_1, 0, N_3)$
# with $N_1N_2N_3 > 0$. But that product is zero for all of them. What is meant is that the two
# species present have positive densities, and that is the version that we test below.

# %% tags=["hide-input"]
N1, N2, N3, r1, d1, b12, r2, r3, a21, a31 = (
    matched(0.8, 3.4).equations().symbols("N1 N2 N3 r1 d1 b12 r2 r3 a21 a31")
)
products = [(N1 * N2 * N3).subs(absent, 0) for absent in (N2, N3)]


def discriminant(r, a):
    return r1**2 * a**2 - 4 * d1 * r * b12 * a


scaled = (r2 / r3) ** 2 * discriminant(r3, a31)
check(
    "guild",
    prop3_4_delta=formula(discriminant(r2, a21), scaled.subs(a31, a21 * r3 / r2)),
    thm4_6_i_product=observed(
        any(product != sympy.S.Zero for product in products), "the product is 0 there"
    ),
)

# %% [markdown]
# ## Inside the octant, and on its walls
#
# These searches integrate all three equations and make no use of the surfaces, except to place
# starts on either side of $S^-$. A start on a wall has a species missing.

# %% tags=["hide-input"]
DRAWN_FROM = {"i": ["invades", "creeps up"], "iii": ["fades", "poor", "past fold"]}


def trial(name, limit, walls=((1, 1, 1),)):
    inside = with_start(guild_in, *DRAWN_FROM.get(name, REGIMES))

    def draw(rng):
        model, start = inside(rng)
        return model, start * walls[rng.integers(len(walls))]

    return search(draw, limit, where=lambda model, _: name in ("any", clause(model)))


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


check(
    "guild",
    prop2_1=search(with_start(guild_in, *REGIMES, losers=1), within_ceilings),
    prop3_4=survey(
        lambda rng: guild_in(rng, "invades", "poor", "bistable", "past fold"),
        same_sides,
    ),
    prop4_5_i=flats([1], "invades"),
    prop4_5_ii_iii=flats([1, -1], "bistable", "fold"),
    thm4_6_i=trial("i", upper_level),
    thm4_6_i_walls=trial("i", upper_level, [(1, 1, 0), (1, 0, 1)]),
    thm4_6_ii=search(near_surfaces("bistable", "fold", models=8), parted),
    thm4_6_iii=trial("iii", plant_only, [(1, 1, 1), (1, 1, 0), (1, 0, 1)]),
    thm4_6_axes=trial("any", no_partner, [(1, 0, 0), (0, 1, 1)]),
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
