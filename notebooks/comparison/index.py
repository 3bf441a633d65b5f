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
# # How the five fit together
#
# **Five texts, seven models: which of their conclusions are about mutualism, and which about the model?**
#
# One text finds that its three models of mutualists, unless they run away, settle at the same
# equilibrium from any positive start. Three find thresholds, below which a partnership collapses.
# One of those also finds cycles. They do not contradict each other: they make different
# assumptions, and a few of those explain most of the differences. This chapter sets the models side
# by side. It passes no verdicts on the texts, and its parameter values are chosen for illustration.
#
# Each of the seven has the form $\dot x_i = x_i\,g_i(x)$, so all that can differ is the per-capita
# growth $g_i$.
#
# | Model | What limits growth | What the benefit acts on | Who can live alone |
# | --- | --- | --- | --- |
# | [Competition](../competition/index.ipynb) | crowding by both species | there is none | both |
# | [Pollinator guild](../guild/index.ipynb) | plants crowd; animals share the flowers | the plant's losses, the animals' births | the plant |
# | [Lattice gas](../lattice_gas/index.ipynb) | empty sites, which all need; exclusion by one's own species | births | both, one or neither |
# | [Nectar robbers](../robber/index.ipynb) | plants crowd; pollinators interfere; robbers deplete | growth, through visits that saturate | the plant |
# | [Wolin–Lawlor](../facultative/theorem_3_1.ipynb) | crowding, which partners relieve | carrying capacity | all |
# | [Wright](../facultative/theorem_3_3.ipynb) | crowding | growth, with a ceiling for each partner | all |
# | [Graves](../facultative/theorem_3_4.ipynb) | crowding | growth, with one ceiling for all partners | all |
#
# ## Six planes
#
# Cut each model down to two species, and they can be drawn alike. We keep one pollinator of the
# guild, and leave the robbers out; in both, species 1 is the plant and species 2 the pollinator.
# Graves's plane looks like Wright's, so it is not shown.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import Graves, WolinLawlor, Wright
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.robber import PlantPollinatorRobber

ONES, LINKS = np.ones(2), 1 - np.eye(2)


def rivals(gamma=1):
    return Competition(alpha=0.5, beta=0.5, gamma=gamma)


def guild(a21=3.6):
    return PollinatorGuild(r1=1, d1=1, b12=0.84, r=[1], a=[a21])


def lattice(e=9):
    return LatticeGas(m1=1.35, m2=1.35, e1=e, e2=e, c1=0, c2=0, d1=0.8, d2=0.8)


def robbed(a21=1):
    plants = {"r1": 1, "d1": 1, "a12": 15, "a13": 1}
    animals = {"r2": 1, "a21": a21, "alpha": 0.5, "beta": 1, "r3": 1, "a31": 1, "c": 2}
    return PlantPollinatorRobber(**plants, **animals)


def pollination(a21=1):
    return robbed(a21).restrict("x1", "x2")


def wolin_lawlor(b=0.5):
    return WolinLawlor(ONES, ONES, ONES, b * LINKS)


def wright(beta=2):
    return Wright(ONES, ONES, alpha=LINKS, beta=beta * LINKS)


FAMILIES = {  # the model, the plane's corner, and the parameter that we will vary
    "competition": (rivals, (2.3, 2.3), r"growth rate $\gamma$", (0.1, 2.5)),
    "pollinator guild": (guild, (1.05, 1.8), "reward $a_{21}$", (2, 7.5)),
    "lattice gas": (lattice, (0.5, 0.5), "help $e$", (4, 14)),
    "robbers absent": (pollination, (8, 3), "reward $a_{21}$", (0.6, 1.8)),
    "Wolin–Lawlor": (wolin_lawlor, (3.5, 3.5), "help $b$", (0.02, 1.3)),
    "Wright": (wright, (3.5, 3.5), r"help $\beta$", (0.05, 6)),
}


def planes(a21=3.6, e=9, b=0.5):
    changed = {guild: [a21], lattice: [e], wolin_lawlor: [b]}
    fig, axes = plots.panels(list(FAMILIES))
    for ax, (build, corner, _, _) in zip(axes, FAMILIES.values(), strict=True):
        starts = np.multiply([(0.3, 0.04), (0.6, 0.95)], corner)
        model = build(*changed.get(build, []))
        view = mutlib.portrait(model, [(0, top) for top in corner], starts=starts)
        plots.phase_plane(ax, view, names=["species 1 at rest", "species 2 at rest"])
    return plots.legend(fig, columns=3)


mutlib.show(
    planes,
    alt="Six phase planes. The first four have a saddle and a separatrix. The last "
    "two have a single stable point that attracts both orbits.",
    controls={"a21": (3, 4.2), "e": (6, 12), "b": (0.1, 1.2)},
)

# %% [markdown]
# Four planes have a black separatrix, a line that parts two outcomes. Its meaning varies. Between the rivals of **(a)**
# it decides *who* survives. In **(b)**, **(c)** and **(d)** it decides *whether* the partnership does. In
# **(e)** and **(f)** there is nothing to decide.
#
# ## What limits growth
#
# Help is a positive feedback, and with linear benefits a pair can
# [blow up in finite time](../competition/proposition_3.ipynb). The texts have three ways to stop that.
#
# - **Cap the benefit.** A flower can only be pollinated once. The plants of the guild and of the
#   robber model, and all species of Wright and Graves, have a ceiling on help, which their own
#   crowding outgrows. The animals can take only so much from a bounded stock of plants. So these
#   four models are bounded for all positive parameters.
# - **Make the partners compete.** In the [lattice gas](../lattice_gas/index.ipynb) every birth needs an
#   empty site. Help need not saturate at all, since a full lattice has no use for it.
# - **Keep the help weak.** Wolin–Lawlor has no ceiling of either kind. It is bounded only while
#   [the loops of help fade](../facultative/theorem_3_1.ipynb).
#
# The cell proves the ceilings for all positive parameters and densities. It takes two species in
# the models of Wright and Graves. Each further partner adds its own $\beta_{ik}$ to Wright's
# ceiling, and nothing to Graves's. With the plants bounded, each row on the animals gives a
# quantity that has a bounded income and losses in proportion to itself, and so is bounded too.
# Further pollinators in the guild only lower the income of each.

# %%
pollinators, robbers = guild().equations(), robbed().equations()
sites, capacity = lattice().equations(), wolin_lawlor().equations()
each, pooled = wright().equations(), Graves(ONES, ONES, ONES, LINKS).equations()


def gain(system):
    """What species 1 gains per head from all the others."""
    return system.growth[0] - system.growth[0].subs(dict.fromkeys(system.x[1:], 0))


(b12,), (a12, beta) = pollinators.symbols("b12"), robbers.symbols("a12 beta")
(beta12,), (c1,) = each.symbols("beta12"), pooled.symbols("c1")
N1, N2, r2, a21 = pollinators.symbols("N1 N2 r2 a21")
plant, bee, thief = robbers.x
death, reward, r3, a13, a31 = robbers.symbols("r2 a21 r3 a13 a31")
x1, x2 = sites.x
steps(
    {
        "the guild's plant gains less than b12": negative(gain(pollinators) - b12),
        "the robbed plant gains less than a12/β": negative(gain(robbers) - a12 / beta),
        "the guild's pollinator: dN2/dt < a21 N1 − r2 N2": negative(
            pollinators.rhs[1] - (a21 * N1 - r2 * N2)
        ),
        "the robbed pollinator: dx2/dt < a21 x1/β − r2 x2": negative(
            robbers.rhs[1] - (reward * plant / beta - death * bee)
        ),
        "robbing cancels in a31 x1 + a13 x3, and robbers die at the rate r3": equal(
            robbers.derivative(a31 * plant + a13 * thief),
            a31 * robbers.rhs[0].subs(thief, 0) - a13 * r3 * thief,
        ),
        "Wright: the gain is less than β12": negative(gain(each) - beta12),
        "Graves: the gain is less than c1": negative(gain(pooled) - c1),
        "on a full lattice both species decline": negative(
            [sites.growth[0].subs(x2, 1 - x1), sites.growth[1].subs(x1, 1 - x2)]
        ),
    }
)

# %% [markdown]
# ## What the benefit acts on
#
# Help that adds to births or prevents deaths works even when the recipient is rare, so it can keep
# alive a species that would otherwise decline. Help that adds *room* is worth nothing to a rare
# species, which has room enough. That is why Wolin–Lawlor can describe only partners that could
# live alone.
#
# The models also differ in whether help can turn into harm. In the lattice gas a partner takes up
# the very sites that its help would fill. So for some parameters, though not for all,
# [the giver does best with a moderate amount](../lattice_gas/index.ipynb). In the models of
# Wolin–Lawlor, Wright and Graves, each partner enters a species' growth through one increasing
# term, so more of it is always better.

# %%
r1, A1 = capacity.symbols("r1 A1")
steps(
    {
        "Wolin–Lawlor: a rare species grows at r1 A1, whatever its partner": equal(
            capacity.growth[0].subs(capacity.x[0], 0), r1 * A1
        ),
        "Wolin–Lawlor, Wright, Graves: more of a partner is better": positive(
            [s.growth[0].diff(s.x[1]) for s in (capacity, each, pooled)]
        ),
    }
)

# %% [markdown]
# ## When the start matters
#
# Now vary one parameter of each plane, and mark the density of species 2 at every equilibrium that
# attracts, and at every saddle with both species. Where two filled markers lie one above the other,
# the start decides. Mind the scales of (d) and (e), which are not linear.


# %% tags=["hide-input"]
def branches(ax, build, values):
    """Mark species 2 at each stable state, and at each saddle with both species."""
    found = [(value, e) for value in values for e in mutlib.equilibria(build(value))]
    stable = [(value, e.x[1]) for value, e in found if e.stability == "stable"]
    saddles = [
        (value, e.x[1])
        for value, e in found
        if e.is_positive and e.stability == "saddle"
    ]
    for points, fill, name in (stable, plots.BLUE, "stable"), (saddles, "w", "saddle"):
        if points:
            ax.plot(
                *np.transpose(points), "o", c=plots.BLUE, mfc=fill, ms=3.5, label=name
            )
    counts = np.array([sum(value == at for at, _ in stable) for value in values])
    step = values[1] - values[0]
    regions = {"the start decides": (counts > 1, plots.PURPLE)}
    regions["unbounded"] = counts == 0, plots.GREY
    for name, (inside, colour) in regions.items():
        if inside.any():
            edges = values[inside][[0, -1]] + [-step / 2, step / 2]
            ax.axvspan(*edges, color=plots.tint(colour), label=name, zorder=0)


def sweeps():
    fig, axes = plots.panels(list(FAMILIES), height=2.2)
    for ax, (build, _, name, span) in zip(axes, FAMILIES.values(), strict=True):
        branches(ax, build, np.linspace(*span, 26).round(3))
        ax.set_xlabel(name)
        ax.margins(x=0.02)
    axes[3].set_yscale("symlog", linthresh=0.3)  # lifts the saddles clear of zero
    axes[3].set_yticks([0, 0.3, 1, 3, 10], ["0", "0.3", "1", "3", "10"])
    axes[3].set_ylim(-0.05, 18)
    axes[3].minorticks_off()
    axes[4].set_yscale("log")
    for ax in axes[::3]:
        ax.set_ylabel("density of species 2")
    return plots.legend(fig)


mutlib.show(
    sweeps,
    alt="Equilibria against a parameter in six models. Four have a range with two "
    "stable states. Wolin–Lawlor rises to infinity, and Wright rises steadily.",
)

# %% [markdown]
# Panels **(b)**, **(c)** and **(d)** have the same shape, though they come from three different models. As
# help weakens, the stable state meets a saddle and both vanish, while the population is still well
# above zero. Putting the help back just above that point does not bring the population back.
#
# What they have in common is a partner that *cannot live alone*, and that improves its own conditions once
# it is numerous. In **(b)** and **(d)** the plant can live alone, so a rich enough reward lets even a rare
# pollinator in, and the threshold ends ([guild, Theorem 3.3](../guild/theorem_3_3.ipynb);
# [robbers, Theorem 3.3](../robber/theorem_3_3.ipynb)). In **(c)** neither partner can live alone, and no amount of
# help removes the threshold ([lattice gas, Theorem 3.2](../lattice_gas/theorem_3_2.ipynb)).
#
# Being able to live alone is not quite enough to rule thresholds out:
# [an S-shaped benefit](../facultative/theorem_3_3.ipynb) gives two stable states even then.
# [Theorem 2.5](../facultative/theorem_2_5.ipynb) of the facultative paper says what more will do:
# every species grows when all are rare, none harms another, and no slope $\partial g_i/\partial x_k$ rises with any density. Then
# an equilibrium with all species, if there is one, attracts every positive start. That asks for
# more than diminishing returns of help, since it covers a species' effect on itself too.
#
# A third species gives history more ways to matter. In the guild, the start can decide
# [whether two pollinators help or harm each other](../guild/theorem_4_7.ipynb). With robbers, it can decide
# [between a steady community and a cycle without pollinators](../robber/index.ipynb).
#
# ## What breaks competitive exclusion
#
# [Proposition 1](../competition/proposition_1.ipynb) allows no more species than resources, if
# densities are bounded, growth is linear in those resources and there is no tie. So where two
# bounded consumers seem to live on one thing, one of the other conditions must fail. Their
# coexistence is *robust* if it survives a small change of parameters.
#
# | Who coexists | Which condition fails | Robust? |
# | --- | --- | --- |
# | [Two competitors](../competition/index.ipynb), portrait (3) | There is more than one resource: each also limits itself in a way of its own. | Yes |
# | [Pollinators with equal ratios](../guild/theorem_4_4.ipynb) | There is a tie: both break even at the same level of food per head. | No: [the one with the higher ratio is lost](../guild/theorem_4_9.ipynb), though slowly near a tie. |
# | [Pollinator and robber](../robber/theorem_4_2.ipynb) | There is more than one resource: pollinators also hinder each other, so their own density is a second limit. Nor is growth linear in the plants. | Yes |
# | [Mutualists on a lattice](../lattice_gas/index.ipynb) | Both need empty sites, but what a site is worth to each depends on its partner's density. | Yes |
# | [Two consumers on a cycle](../competition/proposition_1.ipynb) | Growth is not linear: one is sated sooner than the other. | Yes, by computed Floquet exponents |
#
# So it matters whom the help goes to. Help to the *resource* cannot by itself break exclusion.
# That the guild's pollinators increase their own food changes *whether* they survive, but not *how
# many kinds* can: the proposition does not care how the resource behaves. Help *between the
# consumers* can break it. Here are two species on a lattice with $d_1 = d_2 = 0$, so that empty
# sites are their only limit. Each could live alone. Without help they would fall under
# Proposition 1, and one would be lost, since their death rates differ. With it they have a
# stable equilibrium, which a small change of parameters only moves.

# %%
partners = LatticeGas(m1=0.5, m2=0.375, e1=2, e2=2, c1=0, c2=0, d1=0, d2=0)
exact = partners.equations(exact=True)
rest = dict(zip(exact.x, [sympy.Rational(1, 4), sympy.Rational(1, 2)], strict=True))
J = exact.jacobian.subs(rest)
steps(
    {
        "(1/4, 1/2) is an equilibrium": equal(exact.growth.subs(rest)),
        "it is stable: det J > 0 and trace J < 0": positive([J.det(), -J.trace()]),
    }
)

# %% [markdown]
# ## Where cycles come from
#
# Neither [two strict mutualists](../competition/proposition_3.ipynb) nor
# [two strict competitors](../competition/proposition_5.ipynb) can cycle, though three competitors
# can. The first of these results, Proposition 3 of the lecture notes, reaches into two of the
# papers. A plant and one pollinator are *strictly cooperative*, in the guild and in the robber
# model alike: with positive parameters, more of either always speeds the other's growth.

# %%
unrobbed = robbers.jacobian.subs(robbers.x[2], 0)
(e1, birth), surplus = sites.symbols("e1 r1"), sympy.Symbol("surplus", positive=True)
effect = sites.growth[0].diff(x2)
steps(
    {
        "the guild's pair is strictly cooperative": positive(
            [pollinators.jacobian[0, 1], pollinators.jacobian[1, 0]]
        ),
        "so are the plant and pollinator without robbers": positive(
            [unrobbed[0, 1], unrobbed[1, 0]]
        ),
        "on a full lattice, more of a partner does harm": negative(
            effect.subs(x1, 1 - x2)
        ),
        "on an empty one it helps, if e1 > r1": positive(
            effect.subs({x1: 0, x2: 0, e1: birth + surplus})
        ),
    }
)

# %% [markdown]
# So neither pair can cycle. Their orbits are bounded, and the proof of Proposition 3 makes both
# densities monotone in the end, so each orbit tends to an equilibrium, which may lie on an axis. The
# guild paper cites Jang (2002) for the absence of cycles, and the robber paper uses Dulac's
# criterion. Proposition 3 does not cover the lattice gas, which mixes help with competition, as the
# last two rows show; its paper too uses Dulac's criterion. So does the guild paper, on the
# invariant surfaces of two pollinators with equal ratios.
#
# Of the seven models, the robbers' is the only one in which its text finds oscillations, and the
# only one with a predator in it. The [plant and robber](../robber/theorem_3_6.ipynb) can cycle by
# themselves, as predator and prey do. Once there are cycles, equilibria need not tell who survives,
# which is where some of that paper's [extinction results](../robber/theorem_4_1.ipynb) need a
# further hypothesis.
#
# ## A reading order
#
# 1. [Two competitors](../competition/index.ipynb) teaches phase planes and the tables of verdicts. Go on to
#    Propositions [1](../competition/proposition_1.ipynb) and [3](../competition/proposition_3.ipynb), which
#    the other texts keep meeting.
# 2. [The pollinator guild](../guild/index.ipynb) has the first threshold of survival, and a tie between competitors.
# 3. [The lattice gas](../lattice_gas/index.ipynb) stays in the plane, and goes through all three pairings of
#    species that can and cannot live alone.
# 4. [Nectar robbers](../robber/index.ipynb) leaves the plane, and brings in cycles and invasion rates.
# 5. [Facultative mutualism](../facultative/index.ipynb) takes any number of species, with matrices in place of
#    pictures. It needs only step 1, so go straight to it if networks are your interest.
#
# Read each chapter before its theorem pages. With only an hour, read the first two chapters and
# [the guild's Theorem 4.7](../guild/theorem_4_7.ipynb).
#
# ## Exercise
#
# A pollinator's reward falls slowly from 7 to 3 in the guild of panel (b), and is then restored. A
# vanishingly small trickle of immigrants arrives all the time. At what reward is the pollinator
# lost, and at what reward does it return? What would you see if help fell and recovered in Wright's
# model?
#
# <details><summary>Solution</summary>
#
# It is lost at the fold, $a_{21} = 3.36$, and returns only when a rare pollinator can grow, at
# $a_{21} = 6.25$: `guild().thresholds()` gives both. Repair takes nearly twice the reward that would have
# prevented the loss. In Wright's model nobody is lost. The densities sink smoothly towards the carrying
# capacities, and come back along the same curve.
#
# </details>
