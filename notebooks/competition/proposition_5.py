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
# # Proposition 5: two competitors cannot cycle
#
# **Can rivals take turns at being ahead?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import page, plots
from mutlib.claims import observed, proof, verdicts
from mutlib.papers.competition.pairs import search_pairs

verdicts(
    "competition",
    "proposition_5",
    "Not for ever, if there are two: in the end each density moves one way only. "
    "Three competitors can cycle.",
)

# %% [markdown]
# ## The model
#
# The proposition concerns any continuously differentiable system $\dot x = f(x)$ of two species, in
# a region $U$ of the plane. Definition 4 of the [lecture notes](index.ipynb) calls it *strictly*
# [competitive](../../book/guide/glossary.md#competitive-system) if more of either species always slows the other's growth:
# $\partial f_1/\partial x_2 < 0$ and $\partial f_2/\partial x_1 < 0$.
#
# The notes' own Lotka–Volterra model, eq. (1), is one, with $(x_1, x_2) = (x, y)$ and $U$ the set of
# positive densities. A species' [invasion rate](../../book/guide/glossary.md#invasion-rate) is its growth per head while rare.

# %%
import sympy

import mutlib
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.competition import Competition
from mutlib.papers.competition.pairs import AlleePair, LinearPair, SigmoidPair

# %% tags=["parameters"]
rivals = Competition(alpha=2, beta=2, gamma=1)

# A second pair has Allee effects, and each of its species does the other the same harm.
HARM = 0.1
allee = AlleePair(r=[1, 1], a=[0.2, 0.2], b=[-HARM, -HARM])
STARTS = [
    (0.45, 0.62),
    (0.5, 0.12),
    (1.1, 0.75),
    (0.55, 1.1),
    (0.1, 0.17),
]  # for both pairs

# The last section has three competitors: a mild harm m, and a harsh one h for each panel.
MILD, HARSH = 0.5, (1.3, 1.5, 1.6)
TRIO_START = 0.6, 0.3, 0.1

# %% tags=["hide-input"]
chapter = rivals.equations()
(x, y), (g1, g2) = chapter.x, chapter.growth
(x_alone,), (y_alone,) = sympy.solve(g1.subs(y, 0), x), sympy.solve(g2.subs(x, 0), y)
mutlib.describe(
    rivals,
    {
        r"\hat x_1": ("species 1 alone, at rest", sympy.Tuple(x_alone, 0)),
        r"\hat x_2": ("species 2 alone, at rest", sympy.Tuple(0, y_alone)),
        r"\lambda_1": (
            r"the invasion rate of species 1 at $\hat x_2$",
            g1.subs({x: 0, y: y_alone}),
        ),
        r"\lambda_2": (
            r"that of species 2 at $\hat x_1$",
            g2.subs({x: x_alone, y: 0}),
        ),
    },
)

# %% [markdown]
# ## The statement
#
# > **Proposition 5.** In a strictly competitive system of two species, every orbit tends to an
# > equilibrium or to the boundary of $U$, which includes infinity.
#
# The notes get this from [Proposition 3](proposition_3.ipynb), which says the same of a strictly
# [cooperative](../../book/guide/glossary.md#cooperative-system) pair, where each species speeds the other's growth. They observe
# that running time backwards turns the one kind of system into the other. That rules out cycles,
# since a closed orbit is closed in both directions. To learn where orbits go *forwards* in time, we
# shall reverse the sign of one density instead.
#
# ## Once one gains and the other loses
#
# The decline of its rival only helps the species that is gaining, so this state of affairs lasts.
# The shading marks where it holds, between the [nullclines](../../book/guide/glossary.md#nullcline), on which one species is at
# rest. Panel (a) is eq. (1) with $\alpha = \beta = 2$ and $\gamma = 1$. In (b) each species also has
# an [Allee effect](../../book/guide/glossary.md#allee-effect), and declines when rare:
# $\dot x_i = x_i\,[(x_i - 0.2)(1 - x_i) - 0.1\,x_j]$, with $x_j$ its rival.


# %% tags=["hide-input"]
def shaded_plane(ax, model, capacity):
    top = max(1.2, 1.2 * capacity, 1.05 * np.max(STARTS))
    grid = np.array(np.meshgrid(*[np.linspace(1e-3, top, 300)] * 2))
    first, second = model.rates(grid)
    ax.contourf(*grid, first * second, [-np.inf, 0], colors=[plots.tint(plots.YELLOW)])
    view = mutlib.portrait(model, [(0, top)] * 2, starts=STARTS)
    plots.phase_plane(ax, view, names=["species 1 at rest", "species 2 at rest"])
    ax.set(xlabel="$x_1$", ylabel="$x_2$")


def no_way_back(gamma, harm):
    fig, axes = plots.panels(["Lotka–Volterra", "with Allee effects"], height=3.5)
    capacity = max(1 / rivals.alpha, gamma / rivals.beta)
    shaded_plane(axes[0], rivals.replace(gamma=gamma), capacity)
    shaded_plane(axes[1], allee.replace(b=[-harm, -harm]), allee.a.max())
    return plots.legend(fig, columns=3)


page.show(
    no_way_back,
    alt="Two phase planes of competitors, with one and with four stable states. No "
    "orbit leaves the shaded regions, in which one species gains and the other loses.",
    values={"gamma": rivals.gamma, "harm": HARM},
    controls={"gamma": (0.4, 2.3), "harm": (0.02, 0.4)},
)

# %% [markdown]
# The shaded regions are [positively invariant](../../book/guide/glossary.md#invariant-set): an orbit that enters one never
# leaves it. In **(b)** there are four stable states: both
# species, either one, or neither. The proposition does not say which an orbit will choose, or that there
# are few to choose from. It says only that a choice is made.
#
# ## The proof
#
# Put $z = -x_2$. The pair $(x_1, z)$ moves in the reflection of $U$ in the $x_1$-axis, with the velocity
#
# $$
# F(x_1, z) = \big(f_1(x_1, -z),\ -f_2(x_1, -z)\big).
# $$
#
# Its cross effects are $-\partial f_1/\partial x_2$ and $-\partial f_2/\partial x_1$, which are
# positive. We proved [Proposition 3](proposition_3.ipynb) for any region, so every orbit of $F$
# tends to an equilibrium, to the boundary or to infinity. The reflection takes orbits to orbits,
# equilibria to equilibria and boundary to boundary, so the same holds for $f$. ∎
#
# The cell checks this for two arbitrary functions, and the notes' remark on reversed time with it.
# It also shows that eq. (1) is strictly competitive, and so are the three families of
# Proposition 3's page once their interactions $b_i$ are negative.

# %%
x1, x2, z = sympy.symbols("x1 x2 z", real=True)
f = sympy.Matrix([sympy.Function(name)(x1, x2) for name in ("f1", "f2")])
F = sympy.Matrix([f[0], -f[1]]).subs(x2, -z)


def cross(field, variables):
    return sympy.Matrix([field[i].diff(variables[1 - i]) for i in (0, 1)])


effects, sizes = cross(f, (x1, x2)), sympy.symbols("s1 s2", positive=True)
helping = dict(zip(effects, sizes, strict=True))
harming = {effect: -size for effect, size in helping.items()}
mirrored = cross(F, (x1, z)).subs(z, -x2).doit()
chapter = rivals.equations()
harms = [cross(chapter.rhs, chapter.x)]
for kind in LinearPair, SigmoidPair, AlleePair:
    pair = kind([1, 1], [0.5, 0.5], b=[1, 1]).equations()
    harms.append(cross(pair.rhs, pair.x).subs({b: -b for b in pair.symbols("b1 b2")}))
mirror = steps(
    {
        "the reflection negates both cross effects, for any f": equal(
            mirrored, -effects
        ),
        "so it makes competitors cooperative": positive(mirrored.xreplace(harming)),
        "reversed time makes mutualists competitive": negative(
            cross(-f, (x1, x2)).xreplace(helping)
        ),
        "eq. (1), and the three families with b < 0, compete": negative(harms),
    }
)
mirror

# %% [markdown]
# ## Invasion rates decide the Lotka–Volterra model
#
# In eq. (1), $x$ declines above $1/\alpha$ and $y$ above $\gamma/\beta$. So an orbit with both
# species is bounded. The proof makes both its densities monotone in the end, so it tends to a point,
# and that is an equilibrium even if it lies on an axis. It cannot be one at which an absent species
# has a positive growth rate, for that species would increase near it. This rules out the origin,
# $\hat x_1$ if $\lambda_2 > 0$, and $\hat x_2$ if $\lambda_1 > 0$.
#
# If the two rates differ in sign, [no equilibrium has both species](index.ipynb); if both are
# positive, just one has. Either way a single equilibrium is left, which therefore attracts every
# start with both species. These are portraits (1), (2) and (3) of the notes' Fig 1.
#
# ## A numerical check
#
# We draw competitors at random, with linear effects, sigmoid effects or Allee effects. Each species
# limits itself and gets no help, so no orbit can go to infinity. Every one must end at an
# equilibrium, inside $U$ or on its edge.


# %% tags=["hide-input"]
def settles(family):
    return search_pairs(family, -1, lambda fate: fate.kind == "equilibrium", cases=100)


searched = settles("linear") + settles("sigmoid") + settles("Allee")
backwards = cross(-f, (x1, x2)).xreplace(helping)
page.check(
    "competition",
    time_reversal=observed(
        all(effect.is_negative for effect in backwards),
        "each cross effect changes sign",
        because=mirror,
    ),
    prop5=proof(
        mirror, by="Proposition 3 after a reflection", search=searched, uses=["prop3"]
    ),
)

# %% [markdown]
# ## Three competitors can cycle
#
# With three species that all compete, no choice of signs makes the system cooperative: two of the
# three get the same sign, and still harm each other. In the May–Leonard model each species suffers
# much from the next and little from the one before, as in rock, paper and scissors:
#
# $$
# \dot x_i = x_i\,(1 - x_i - h\,x_{i+1} - m\,x_{i-1}), \qquad m < 1 < h,
# $$
#
# with indices taken modulo 3. The figure has $m = 0.5$.


# %%
class MayLeonard(mutlib.Model):
    """Cyclic competition of three species.

    Species
    -------
    xi
        The density of species i.

    Parameters
    ----------
    m : float
        The mild harm, from the species before.
    h : float
        The harsh harm, from the next species.
    """

    m: float
    h: float
    species = ("x1", "x2", "x3")

    def growth(self, x):
        return [1 - x[i] - self.m * x[i - 1] - self.h * x[i - 2] for i in range(3)]


# %% tags=["hide-input"]
trios, ceiling = [MayLeonard(MILD, harsh) for harsh in HARSH], max(1, *TRIO_START)


def taking_turns():
    titles = [f"$m + h = {model.m + model.h:g}$" for model in trios]
    fig, axes = plots.panels(titles, height=2.4, ylim=(0, 1.05 * ceiling))
    for ax, model in zip(axes, trios, strict=True):
        orbit = mutlib.simulate(model, TRIO_START, 200, tol=1e-9)
        plots.time_series(ax, orbit, lw=1)
    return plots.legend(fig)


page.show(
    taking_turns,
    alt="Three competitors take turns. Their swings die away, stay the same, or grow "
    "into ever longer spells of one species.",
)

# %% [markdown]
# All three systems are strictly competitive. In **(a)** the swings die away. In **(b)** they go on for
# ever, well inside $U$, which the proposition forbids to two species. In **(c)** each species
# dominates for longer than the last, and the losers sink ever lower between their turns. A real
# community would soon lose one of them, and then a second.
#
# Raise $h$ through the mark, and drag the orbit to turn it. Short of the mark it spirals in; on the
# mark it settles on a closed orbit. Beyond, it spirals out towards a
# [heteroclinic cycle](../../book/guide/glossary.md#heteroclinic-cycle): a loop of three orbits, each of which leads from one
# species alone to another.


# %% tags=["hide-input"]
def motion(model):
    if min(model.m, model.h) >= 1:  # no species can invade another, so none takes over
        return "no turns"
    if np.isclose(model.m + model.h, 2, rtol=1e-9):
        return "cycling"
    return "damped" if model.m + model.h < 2 else "heteroclinic"


page.explore(
    trios[0],
    sliders={"h": (1.1, 1.8), "m": (0.2, 0.9)},
    marks=lambda model: {"h": {"cycles at": 2 - model.m if model.m != 1 else None}},
    presets={
        f"({panel}) {motion(model)}": model
        for panel, model in zip("abcdefgh", trios, strict=False)
    },
    start=TRIO_START,
    bounds=[(0, ceiling)] * 3,
    t_end=300,
    alt="The orbit of three cyclic competitors, beside their time series.",
)

# %% [markdown]
# ## Exercise
#
# Derive the border between **(a)** and **(c)** from the eigenvalues at the equilibrium where all three
# densities are equal.
#
# <details><summary>Solution</summary>
#
# The equilibrium has $x_i = x^* = 1/(1 + m + h)$. Each row of the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) is the one above shifted by a
# place, so its eigenvalues are $-x^*(1 + h\omega + m\omega^2)$, where $\omega$ runs over the three cube
# roots of 1. One eigenvalue is $-1$. The other two have the real part $x^*(m + h - 2)/2$, which changes
# sign at $m + h = 2$: where a species suffers from its two rivals, on average, just as much as from itself.
#
# ```python
# import numpy as np
#
# np.linalg.eigvals(MayLeonard(0.5, 1.5).jacobian([1 / 3] * 3))
# ```
#
# </details>
