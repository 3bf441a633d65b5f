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
# # Theorem 5.8: any number can coexist, but not all be common
#
# **Is there a limit to how many equally good competitors one plant can hold?**

# %% tags=["hide-input"]
from scipy.optimize import brentq
from scipy.special import logsumexp

from mutlib import page, plots
from mutlib.claims import proof, search, survey, verdicts
from mutlib.papers.guild.limits import (
    is_flat_of_equilibria,
    parted,
    plant_only,
    upper_level,
)
from mutlib.papers.guild.pictures import (
    case_name,
    guild_clause,
    persists,
    reward_marks,
    reward_title,
)
from mutlib.papers.guild.regimes import guild_in, near_surfaces, with_start
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_5_8",
    "None to their number: the plant fixes only their total, and they live or die "
    "together.",
)

# %% [markdown]
# ## The model
#
# [Competitive exclusion](../../book/guide/glossary.md#competitive-exclusion) leaves only those
# pollinators that tie for the lowest value of Tilman's $R^* = r_i/a_{i1}$, the food per head at
# which they break even ([Theorem 5.2](theorem_5_2.ipynb)). The paper's system (5.2) is such a
# *guild*, of $m - 1$ species, on a plant with $\bar r_1 > b_{12}$. It can have a
# [continuum of equilibria](../../book/guide/glossary.md#continuum-of-equilibria), on which the
# plant and the total of pollinators are fixed and the shares are free (Proposition 5.7). That is a
# simplex of dimension $m - 2$: for the three pollinators shown here, a triangle.


# %%
import numpy as np
import sympy

import mutlib
from mutlib.claims import equal, negative, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def guild(a21, count):
    r = np.linspace(1, 3, count)  # the death rates, from that of N2 to the last
    return PollinatorGuild(r1=1, d1=1, b12=0.8, r=r, a=a21 * r / r[0])


RICH, MIDDLING, POOR = 6, 3.5, 3  # three values of a21
EXAMPLES = [  # each panel's reward, plants and pollinators at the start, and duration
    (RICH, 0.2, 0.1, 25),  # the table of shares has this start too
    (5, 0.2, 0.1, 25),  # λ = 0
    (MIDDLING, 0.4, 0.3, 40),
    (MIDDLING, 0.4, 0.1, 40),
    (POOR, 0.4, 0.6, 40),
    (RICH, 0, 0.6, 4),
]
PLANTS, MANY, FEW = (
    0.4,
    0.1,
    0.03,
)  # the explorer's starts: the plant, and each of three

# %% tags=["hide-input"]
key = symbols("lambda", "Delta", "a1") | {
    "s_i = a_{i1}/a_{21}": "the speed at which pollinator $i$ breeds and dies",
    "O, P_1": "the origin, and the plant alone",
    r"\tilde L^\pm": "the upper and lower simplices of equilibria",
}
barred(mutlib.describe(guild(MIDDLING, count=3), key))

# %% [markdown]
# ## The statement
#
# > **Theorem 5.8.** In system (5.2):
# >
# > **(i)** If $\lambda > 0$, or $\lambda = 0$ and $a_{21} > a_{21}^1$, all positive orbits tend to
# > $\tilde L^+$.
# >
# > **(ii)** If $\lambda < 0$, $a_{21} > a_{21}^1$ and $\Delta \ge 0$, a surface $\tilde S^-$
# > through $\tilde L^-$ parts the basin of $\tilde L^+$ from that of the lone plant, $P_1$, which
# > is asymptotically stable.
# >
# > **(iii)** If $\lambda \le 0$ and $a_{21} \le a_{21}^1$, or if $\Delta < 0$, every orbit with
# > plants tends to $P_1$, the only equilibrium besides the origin $O$.
# >
# > **(iv)** Without plants, $O$ is globally asymptotically stable. Without one or more of the
# > pollinators, the rest obey this same theorem.
#
# A [basin](../../book/guide/glossary.md#basin-of-attraction) is the set of starts with one fate, so
# $\tilde S^-$ is a threshold for the whole guild. It is made of the
# [separatrices](../../book/guide/glossary.md#separatrix) of [Theorem 5.6](theorem_5_6.ipynb).
#
# ## Eight species, rising and falling together
#
# Our guild has speeds $s_i$ from 1 to 3, with $\bar r_1 = d_1 = r_2 = 1$ and
# $b_{12} = 0.8$. Its species start equally common, and their densities are stacked, with the
# slowest at the bottom.


# %% tags=["hide-input"]
def heading(model, start):
    """Return the clause that applies, and a few words for the case."""
    clause = guild_clause(model)
    if not start[0]:
        return "iv", "no plants"
    if not any(start[1:]):
        return "iv", "no pollinators"
    if clause == "ii":
        return clause, f"{'above' if persists(model, start) else 'below'} the threshold"
    return clause, reward_title(model)


def stacks():
    cases = [
        (guild(a21, 8), [plants] + [crowd / 8] * 8, t_end)
        for a21, plants, crowd, t_end in EXAMPLES
    ]
    headings = [(*heading(model, start), model.a[0]) for model, start, _ in cases]
    fig, axes = plots.panels(
        [f"{words}\n$a_{{21}} = {a21:g}$" for _, words, a21 in headings],
        letters=[clause for clause, *_ in headings],
        height=2.25,
        xlabel="time",
        ylabel="pollinators",
    )
    shades = [plots.tint(plots.BLUE, k) for k in np.linspace(1, 0.2, 8)]
    names = ["slowest", *[None] * 6, "fastest"]
    for ax, (model, start, t_end) in zip(axes, cases, strict=True):
        times = np.linspace(0, t_end, 200)
        orbit = mutlib.simulate(model, start, t_end, times, tol=1e-7)
        by_speed = orbit.x[:, 1 + np.argsort(model.r)]
        ax.stackplot(times, by_speed.T, colors=shades, labels=names)
        ax.margins(x=0)
    return plots.legend(fig)


page.show(
    stacks,
    alt="Stacked densities of eight pollinators. In three panels all persist, with "
    "the fastest taking most; in the other three all die.",
)

# %% [markdown]
# From these level starts, the fastest species take most where the guild grows. Where it fails, all
# fail together.
#
# A guild of three, of speeds 1, 2 and 3, is easier to follow. They start level, and end in the
# order of their speeds. Lower all their rewards past $\Delta = 0$, and they fall together. Or give
# the slowest, $N_2$, a larger start, and it keeps a larger share for good.

# %% tags=["hide-input"]
rich, middling, poor = (guild(a21, count=3) for a21 in (RICH, MIDDLING, POOR))
START = [PLANTS] + [MANY] * 3
buttons = [
    mutlib.Preset(rich, START, bounds=[(0, 1)] + [(0, 4)] * 3),
    mutlib.Preset(middling, START),
    mutlib.Preset(middling, [PLANTS] + [FEW] * 3),
    mutlib.Preset(poor, START),
]
presets = page.by_name((case_name(b.model, b.start), b) for b in buttons)
presets["(iv) one missing"] = mutlib.Preset(middling, (PLANTS, 2 * MANY, 2 * MANY, 0))
page.explore(
    middling,
    sliders={"rewards": (3, 6), "b12": (0.6, 0.85)},
    link={"rewards": ["a21", "a31", "a41"]},
    meanings={"rewards": "of all three, in proportion"},
    marks=reward_marks,
    presets=presets,
    start=START,
    bounds=[(0, 1)] * 4,
    t_end=40,
    alt="The densities of a plant and three pollinators of equal R*.",
)

# %% [markdown]
# ## Which share does each species get?
#
# The theorem does not say, but the [first integrals](../../book/guide/glossary.md#first-integral)
# $c_i = N_i/N_2^{s_i}$ do, as they never change. Every species grows by the same factor, raised to
# its own speed: $N_i = N_i(0)\,z^{s_i}$. One equation, that the total be right, then gives $z$. So
# we can predict the end of a surviving guild without following its orbit.


# %% tags=["hide-input"]
def final_densities(model, start):
    speed, (_, total) = model.a / model.a[0], model.levels()[-1]
    # Solving for ln z keeps high powers of z from overflowing.
    log_z = brentq(lambda u: logsumexp(u * speed, b=start) - np.log(total), -1e6, 1e6)
    return start * np.exp(log_z * speed)


def rarest_and_commonest(count):
    a21, plants, crowd, _ = EXAMPLES[0]
    model, start = guild(a21, count), np.full(count, crowd / count)
    end = mutlib.simulate(model, [plants, *start], 100).x[-1]
    page.needs(persists(model, end), "a guild that survives")
    foretold, found = final_densities(model, start), end[1:]
    extremes = np.argsort(model.r)[[0, -1]]
    return count, found.sum(), foretold[extremes], found[extremes]


page.attempt(
    mutlib.Table,
    ["species", "total", "slowest and fastest, predicted", "at t = 100"],
    map(rarest_and_commonest, [2, 8, 32, 128]),
    digits=3,
)

# %% [markdown]
# The total does not budge. There is room for any number of species only because each can be as rare
# as need be. As the paper remarks, a real species that falls below one individual is gone, so a
# large enough guild must lose members after all.
#
# ## The proof
#
# It is that of [Theorem 4.6](theorem_4_6.ipynb), with one constant $c_i$ for each further
# pollinator. As on the page of [Theorem 5.2](theorem_5_2.ipynb), two pollinators and "the rest"
# stand for a guild of any size.
#
# **Equilibria (Proposition 5.7).** The plant and $N_2$ grow as in the two-species system (3.1) at
# the guild's total, and each other pollinator grows $s_i$ times as fast as $N_2$. So apart from $O$
# and $P_1$, the guild is at rest exactly where the plant and the total are at a positive $E^\pm$ of
# [Proposition 3.2](theorem_3_3.ipynb). One linear equation in $m - 1$ densities leaves a simplex of
# dimension $m - 2$.
#
# **Clauses (i) to (iii).** The conditions depend only on the common $R^*$
# ([Proposition 3.4](theorem_4_6.ipynb)), so we may call the slowest pollinator $N_2$. Each
# $c_i = N_i/N_2^{s_i}$ is constant, so a positive orbit obeys the planar system (5.3), and
# [Theorem 5.6](theorem_5_6.ipynb) gives its limit. At $P_1$ each pollinator's row of the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) is zero off the diagonal, so the
# eigenvalues are $b_{12} - \bar r_1$ and the $s_i\lambda$. In (ii) all are negative, so the basin
# of $P_1$ is open. The starts above the separatrices are those whose plant and total at some time
# both exceed their levels on $\tilde L^-$, so they form an open set too. Hence the separatrices
# join into the graph of a continuous function $N_2 = h(N_1, c_3, \dots, c_m)$. This is
# $\tilde S^-$, of dimension $m - 1$.
#
# **Clause (iv), and the faces in (iii).** Without plants $\dot N_i = -r_i N_i$, so every density
# falls steadily to 0. Without some pollinators, the others form a smaller guild with the same
# $R^*$, to which the same clause applies. If one is left, that is Theorem 3.3; if none, the plant
# is logistic and tends to $P_1$. ∎

# %%
equations = guild(
    MIDDLING, count=3
).equations()  # N3 stands for Ni, and N4 for the rest
N1, N2, Ni, N4, r1, d1, b12, r2, ri, a21, ai1 = equations.symbols(
    "N1 N2 N3 N4 r1 d1 b12 r2 r3 a21 a31"
)
s, gap, margin = sympy.symbols("s gap margin", positive=True)
plant, first, other, _ = equations.growth.subs({ri: s * r2, ai1: s * a21})
lone, smaller = (guild(MIDDLING, count).equations().growth for count in (1, 2))
P1 = {N1: (r1 - b12) / d1, N2: 0, Ni: 0, N4: 0}
rates = sympy.Matrix([(N1 * plant).diff(N1), first, other]).subs(P1)
reduction = steps(
    {
        "N1 and N2 grow as in (3.1) at the total": equal(
            [plant, first], lone.subs(N2, N2 + Ni + N4)
        ),
        "Ni grows s times as fast as N2": equal(other, s * first),
        "at P1, the row of Ni is zero off the diagonal": equal(
            [(Ni * other).diff(x).subs(P1) for x in (N1, N2, N4)]
        ),
        "the eigenvalues at P1, if λ < 0": negative(
            rates.subs(r2, a21 * P1[N1] + gap).subs(r1, b12 + margin)
        ),
        "without plants, Ni falls at its death rate": equal(other.subs(N1, 0), -s * r2),
        "a face is a smaller guild": equal(equations.growth.subs(N4, 0)[:3], smaller),
    }
)
reduction

# %% [markdown]
# ## Guilds of five, whole and with gaps
#
# These searches integrate all six equations. For clause (iv) we remove one to three species at
# random, perhaps the plant among them, and ask for the fate that the smaller community should have.
# In the bistable cases two pollinators are absent, and the rest start on either side of their own
# surface.

# %% tags=["hide-input"]
THRIVING, FAILING = ("invades", "creeps up"), ("fades", "poor", "past fold")


def some_missing(rng):
    model, start = with_start(guild_in, *THRIVING, *FAILING, pollinators=5)(rng)
    start[rng.integers(model.n, size=3)] = 0
    return model, start


def as_a_smaller_guild(model, start, fate):
    if not start[0]:
        return fate.is_at(0 * start)
    return (upper_level if model.levels() else plant_only)(model, start, fate)


near_a_face = near_surfaces("bistable", "fold", pollinators=3, models=4)


def two_missing(rng):
    face, starts = near_a_face(rng)
    r, a = ([x[0] / 2, *x, 2 * x[0]] for x in (face.r, face.a))
    whole = PollinatorGuild(face.r1, face.d1, face.b12, r, a)
    return whole, np.insert(starts, [1, 4], 0, axis=1)


def flats(signs, *names):
    return survey(
        lambda rng: guild_in(rng, *names, pollinators=int(rng.integers(3, 9))),
        lambda model: all(is_flat_of_equilibria(model, sign) for sign in signs),
    )


def proved(found, *uses, by="Theorem 5.6 on each surface"):
    return proof(reduction, by=by, search=found, uses=uses)


def whole_guilds(names, limit):
    return search(with_start(guild_in, *names, pollinators=5), limit, cases=200)


either_side = search(
    near_surfaces("bistable", "fold", pollinators=5, models=4), parted, cases=100
)
faces = search(some_missing, as_a_smaller_guild, cases=200) + search(
    two_missing, parted, cases=100
)
page.check(
    "guild",
    prop5_7_i=proved(flats([1], "invades"), "prop3_2_ii", by="Proposition 3.2"),
    prop5_7_ii=proved(
        flats([1, -1], "bistable", "fold"),
        "prop3_2_i",
        "prop3_2_ii",
        by="Proposition 3.2",
    ),
    thm5_8_i=proved(whole_guilds(THRIVING, upper_level), "thm5_6_i", "thm5_6_ii_above"),
    thm5_8_ii=proved(either_side, "thm5_6_iii_a", "thm5_6_iii_b"),
    thm5_8_iii=proved(
        whole_guilds(FAILING, plant_only),
        "thm5_6_ii_below",
        "thm5_6_iii",
        "thm5_6_iii_c",
    ),
    thm5_8_iv=proved(
        faces, "thm5_8_i", "thm5_8_ii", "thm5_8_iii", by="(i) to (iii) on each face"
    ),
)

# %% [markdown]
# ## Exercise
#
# A guild of identical species is at rest on $\tilde L^+$ when half of its species, holding half of
# its animals, are wiped out. With $a_{21} = 3.5$, does the plant suffer for good? What if nine
# tenths go?
#
# <details><summary>Solution</summary>
#
# The guild rests at a total of 1.26 with $N_1 = 0.646$, and the saddle is at a total of 0.238 with
# $N_1 = 0.354$. Half is well above the threshold: the survivors double, and the plant is as before.
# A tenth, 0.126, is below the saddle's total, but the plants are still plentiful, and that is
# enough for the guild to recover too. Try `mutlib.settle(guild(3.5, 1), [0.646, 0.126])`. A
# threshold is a curve, and not a number.
#
# </details>
