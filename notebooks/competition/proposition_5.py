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
# # Proposition 5: two competitors cannot cycle
#
# **Can rivals take turns at being ahead?**
#
# A system $\dot x = f(x)$ is *strictly competitive* in a region $U$ if more of any species always slows
# the growth of every other: $\partial f_i/\partial x_j < 0$ for $i \ne j$. As for mutualists,
# $f$ is continuously differentiable, and in our examples $U$ is the set of positive densities.
#
# > **Proposition 5.** In a strictly competitive system of two species, every orbit tends to an
# > equilibrium or to the boundary of $U$, which includes infinity.
#
# **Why it holds.** The notes observe that running time backwards turns competition into cooperation.
# A closed orbit is closed in both directions, so [Proposition 3](proposition_3.ipynb) rules out cycles
# here too. To learn where orbits go *forwards* in time, a mirror serves better. With $z = -x_2$ in
# place of the second species, more $z$ is good for $x_1$, and more $x_1$ is good for $z$: the pair $(x_1, z)$ is cooperative, and
# Proposition 3 applies as it stands.
#
# In the original terms, once one species is rising while the other falls, that goes on for ever. The
# decline of its rival only helps the one that is gaining.
#
# ## No way back
#
# The shading marks where one species gains and the other loses. On the left is the
# [chapter's](index.ipynb) model. On the right each species also has an *Allee effect*, and declines when rare:
# $\dot x_i = x_i\,[(x_i - 0.2)(1 - x_i) - 0.1\,x_j]$. That makes a much more crowded plane.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, negative, observed, positive, proof, steps
from mutlib.papers.competition import Competition
from mutlib.papers.competition.pairs import (
    AlleePair,
    LinearPair,
    SigmoidPair,
    search_pairs,
)

STARTS = np.array([(0.45, 0.62), (0.5, 0.12), (1.1, 0.75), (0.55, 1.1), (0.1, 0.17)])


def traps(ax, model, top):
    grid = np.array(np.meshgrid(*[np.linspace(1e-3, top, 300)] * 2))
    first, second = model.rates(grid)
    ax.contourf(*grid, first * second, [-np.inf, 0], colors=[plots.tint(plots.YELLOW)])
    view = mutlib.portrait(model, [(0, top)] * 2, starts=STARTS * top / 1.2)
    plots.phase_plane(ax, view, names=["species 1 at rest", "species 2 at rest"])
    ax.set(xlabel="$x_1$", ylabel="$x_2$")


def no_way_back(gamma=1, harm=0.1):
    fig, axes = plots.panels(["Lotka–Volterra", "with Allee effects"], height=3.5)
    traps(axes[0], Competition(alpha=2, beta=2, gamma=gamma), 1.2)
    traps(axes[1], AlleePair(r=[1, 1], a=[0.2, 0.2], b=[-harm, -harm]), 1.2)
    return plots.legend(fig, columns=3)


mutlib.show(
    no_way_back,
    alt="Two phase planes of competitors, with one and with four stable states. No "
    "orbit leaves the shaded regions, in which one species gains and the other loses.",
    controls={"gamma": (0.4, 2.3), "harm": (0.02, 0.4)},
)

# %% [markdown]
# An orbit that enters a shaded region never leaves it. In **(b)** there are four stable states: both
# species, either one, or neither. The proposition does not say which an orbit will choose, or that there
# are few to choose from. It says only that a choice is made.
#
# ## The proof
#
# Put $z = -x_2$. The pair $(x_1, z)$ moves in the mirror image of $U$, with the velocity
#
# $$
# F(x_1, z) = \big(f_1(x_1, -z),\ -f_2(x_1, -z)\big).
# $$
#
# Its cross effects are $-\partial f_1/\partial x_2$ and $-\partial f_2/\partial x_1$, which are
# positive. We proved [Proposition 3](proposition_3.ipynb) for any region, so every orbit of $F$
# tends to an equilibrium, to the boundary or to infinity. The mirror takes orbits to orbits,
# equilibria to equilibria and boundary to boundary, so the same holds for $f$. ∎
#
# The cell checks this for two arbitrary functions, and the notes' remark on reversed time with it.
# It also shows that the pairs on this page are strictly competitive.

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
chapter = Competition(2, 2, 1).equations()
harms = [cross(chapter.rhs, chapter.x)]
for kind in LinearPair, SigmoidPair, AlleePair:
    pair = kind([1, 1], [0.5, 0.5], b=[1, 1]).equations()
    harms.append(cross(pair.rhs, pair.x).subs({b: -b for b in pair.symbols("b1 b2")}))
mirror = steps(
    {
        "the mirror negates both cross effects, for any f": equal(mirrored, -effects),
        "so it makes competitors cooperative": positive(mirrored.xreplace(harming)),
        "reversed time makes mutualists competitive": negative(
            cross(-f, (x1, x2)).xreplace(helping)
        ),
        "the chapter's model, and the three families with b < 0, compete": negative(
            harms
        ),
    }
)
mirror

# %% [markdown]
# **The four portraits follow.** In the [chapter's model](index.ipynb), $x$ declines above
# $1/\alpha$ and $y$ above $\gamma/\beta$. So an orbit with both species is bounded. The proof makes
# both its densities monotone in the end, so it tends to a point, and that is an equilibrium even if
# it lies on an axis. It cannot be one at which an absent species has a positive growth rate, for
# that species would increase near it. This rules out $\hat x_0$, and each of $\hat x_1$ and
# $\hat x_2$ that can be invaded. In portraits (1), (2) and (3) a single equilibrium is left, which
# therefore attracts every start with both species.
#
# ## Trying it on three families
#
# As a check on the proof, we reverse the signs of the interactions in the three families of
# Proposition 3: Lotka–Volterra, S-shaped effects, and Allee effects. Each species limits itself and
# gets no help, so no orbit can go to infinity. Every one must end at an equilibrium, inside $U$ or
# on its edge.


# %%
def settles(family):
    return search_pairs(family, -1, lambda fate: fate.kind == "equilibrium", cases=100)


searched = settles("linear") + settles("sigmoid") + settles("Allee")

# %% tags=["hide-input"]
backwards = cross(-f, (x1, x2)).xreplace(helping)
check(
    "competition",
    time_reversal=observed(
        all(effect.is_negative for effect in backwards),
        "each cross effect changes sign",
        because=mirror,
    ),
    prop5=proof(
        mirror, by="Proposition 3 in a mirror", search=searched, uses=["prop3"]
    ),
)

# %% [markdown]
# ## Three competitors can cycle
#
# The mirror works because two rivals can be put on opposite sides. Three who all compete cannot: an
# enemy's enemy is a friend, and also an enemy. Let each species suffer much (`harsh`) from the one that follows it
# round a ring and little (`mild`) from the one before, as in rock, paper and scissors. This is known as the
# May–Leonard model.


# %%
class Ring(mutlib.Model):
    mild: float
    harsh: float
    species = ("x1", "x2", "x3")

    def growth(self, x):
        return [
            1 - x[i] - self.mild * x[i - 1] - self.harsh * x[i - 2] for i in range(3)
        ]


def taking_turns():
    mild, values = 0.5, (1.3, 1.5, 1.6)
    titles = [f"mild + harsh = {mild + harsh:g}" for harsh in values]
    fig, axes = plots.panels(titles, columns=1, height=1.5, ylim=(0, 1.05))
    for ax, harsh in zip(axes, values, strict=True):
        orbit = mutlib.simulate(Ring(mild, harsh), [0.6, 0.3, 0.1], 300, tol=1e-9)
        plots.time_series(ax, orbit, lw=1.3)
        ax.label_outer()
    return plots.legend(fig)


mutlib.show(
    taking_turns,
    alt="Three competitors take turns. Their swings die away, stay the same, or grow "
    "into ever longer reigns of one species.",
)

# %% [markdown]
# All three systems are strictly competitive. In **(a)** the swings die away. In **(b)** they go on for
# ever, well inside $U$, which the proposition forbids to two species. In **(c)** each reign is longer
# than the last, and the losers sink ever lower between their turns. A real community would soon lose one
# of them, and then a second.
#
# Here is (a) again, with its swings dying away. Raise `harsh` through the mark, and drag the orbit to turn it. Below the mark it spirals in; on
# the mark it settles on a loop; above it, it spirals out towards a triangle whose corners are
# the three species alone.

# %% tags=["hide-input"]
mutlib.explore(
    Ring(0.5, 1.3),
    sliders={"harsh": (1.1, 1.8), "mild": (0.2, 0.9)},
    marks=lambda model: {"harsh": {"cycles at": 2 - model.mild}},
    presets={
        "(a) damped": Ring(0.5, 1.3),
        "(b) cycling": Ring(0.5, 1.5),
        "(c) ever longer reigns": Ring(0.5, 1.6),
    },
    start=(0.6, 0.3, 0.1),
    bounds=[(0, 1)] * 3,
    t_end=300,
    alt="The orbit of three competitors in a ring, beside their time series.",
)

# %% [markdown]
# ## Exercise
#
# Derive the border between **(a)** and **(c)** from the eigenvalues at the equilibrium where all three
# densities are equal. Write $m$ for `mild` and $h$ for `harsh`.
#
# <details><summary>Solution</summary>
#
# The equilibrium has $x_i = x^* = 1/(1 + m + h)$. Each row of the Jacobian is the one above shifted by a
# place, so its eigenvalues are $-x^*(1 + h\omega + m\omega^2)$, where $\omega$ runs over the three cube
# roots of 1. One eigenvalue is $-1$. The other two have the real part $x^*(m + h - 2)/2$, which changes
# sign at $m + h = 2$: where a species suffers from its two rivals, on average, just as much as from itself.
#
# ```python
# np.linalg.eigvals(Ring(0.5, 1.5).jacobian([1 / 3] * 3))
# ```
#
# </details>
