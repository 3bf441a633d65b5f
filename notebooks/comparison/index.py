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
# One text finds that mutualists, unless they run away, settle at the same equilibrium from any
# start. Three find thresholds, below which a partnership collapses. One of those also finds cycles.
# They do not contradict each other: they make different assumptions, and a few of those explain
# most of the differences. This chapter sets the models side by side. It checks no claims, and its
# parameter values are chosen for illustration.
#
# Every model has the form $\dot x_i = x_i\,g_i(x)$, so all that can differ is the per-capita growth $g_i$.
#
# | Model | What limits growth | What the benefit acts on | Who can live alone |
# | --- | --- | --- | --- |
# | [Competition](../competition/index.ipynb) | crowding by both species | there is none | both |
# | [Pollinator guild](../guild/index.ipynb) | plants crowd; animals share the flowers | the plant's losses, the animals' births | the plant |
# | [Lattice gas](../lattice_gas/index.ipynb) | empty sites, which all need | births | both, one or neither |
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

import mutlib
from mutlib import plots
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import WolinLawlor, Wright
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


def pollination(a21=1):
    plants = {"r1": 1, "d1": 1, "a12": 15, "a13": 1}
    animals = {"r2": 1, "a21": a21, "alpha": 0.5, "beta": 1, "r3": 1, "a31": 1, "c": 2}
    return PlantPollinatorRobber(**plants, **animals).restrict("x1", "x2")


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
# - **Cap the benefit.** A flower can only be pollinated once, and a visitor can only eat so fast. The
#   guild's plant, the robber model and the models of Wright and Graves all have a ceiling on help, and are
#   bounded whatever the parameters.
# - **Make the partners compete.** In the [lattice gas](../lattice_gas/index.ipynb) every birth needs an
#   empty site. Help need not saturate at all, since a full lattice has no use for it.
# - **Keep the help weak.** Wolin–Lawlor has no ceiling of either kind. It is bounded only while
#   [the loops of help fade](../facultative/theorem_3_1.ipynb).
#
# ## What the benefit acts on
#
# Help that adds to births or prevents deaths works at any density of the recipient, so it can keep alive
# a species that would otherwise decline. Help that adds *room* is worth nothing to a rare species, which
# has room enough. That is why Wolin–Lawlor can describe only partners that could live alone.
#
# The models also differ in whether help can turn into harm. In the lattice gas a partner takes up the very
# sites that its help would fill, so [the giver does best with a moderate amount](../lattice_gas/index.ipynb). In the
# models of Wolin–Lawlor, Wright and Graves, more of a partner is always better.
#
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
# help weakens, the stable state meets a saddle and both vanish, while the population is still large. Putting the help back just above that point does not bring the population back.
#
# What they have in common is a partner that *cannot live alone*, and that improves its own conditions once
# it is numerous. In **(b)** and **(d)** the plant can live alone, so a rich enough reward lets even a rare
# pollinator in, and the threshold ends ([guild, Theorem 3.3](../guild/theorem_3_3.ipynb);
# [robbers, Theorem 3.3](../robber/theorem_3_3.ipynb)). In **(c)** neither partner can live alone, and no amount of
# help removes the threshold ([lattice gas, Theorem 3.2](../lattice_gas/theorem_3_2.ipynb)).
#
# Being able to live alone is not quite enough to rule thresholds out:
# [an S-shaped benefit](../facultative/theorem_3_3.ipynb) gives two stable states even then. It is enough if help also has
# [diminishing returns](../facultative/theorem_2_5.ipynb).
#
# A third species gives history more ways to matter. In the guild, the start decides
# [whether two pollinators help or harm each other](../guild/theorem_4_7.ipynb). With robbers, it can decide
# [between a steady community and a cycle without pollinators](../robber/index.ipynb).
#
# ## What breaks competitive exclusion
#
# [Proposition 1](../competition/proposition_1.ipynb) allows no more species than resources, if
# growth is linear in those resources and there is no tie. Wherever this book has two consumers
# living on one thing, one of those conditions has been dropped. Their coexistence is *robust* if it
# survives a small change of parameters.
#
# | Who coexists | Which condition fails | Robust? |
# | --- | --- | --- |
# | [Two competitors](../competition/index.ipynb), portrait (3) | There is more than one resource: each also limits itself in a way of its own. | Yes |
# | [Pollinators with equal ratios](../guild/theorem_4_4.ipynb) | There is a tie: both break even at the same level of food per head. | No: [the lower ratio wins](../guild/theorem_4_9.ipynb), though slowly. |
# | [Pollinator and robber](../robber/theorem_4_2.ipynb) | There is more than one resource: pollinators also hinder each other, so their own density is a second limit. | Yes |
# | [Two consumers on a cycle](../competition/proposition_1.ipynb) | Growth is not linear: one is sated sooner than the other. | Yes |
#
# Mutualism is not on the list. That the guild's pollinators increase their own food changes *whether* they
# survive, but not *how many kinds* can: the proposition does not care how the resource behaves.
#
# ## Where cycles come from
#
# Neither [two mutualists](../competition/proposition_3.ipynb) nor
# [two competitors](../competition/proposition_5.ipynb) can cycle, though three competitors can.
# The guild's pair and the lattice gas mix
# help with competition, and their papers rule out cycles by Dulac's criterion. Of the seven models, only
# the robbers' oscillates, and it is the only one with a predator in it. The
# [plant and robber](../robber/theorem_3_6.ipynb) can cycle by themselves, as predator and prey do. Once there
# are cycles, equilibria no longer tell who survives, which is where some of that paper's
# [extinction results](../robber/theorem_4_1.ipynb) need a further hypothesis.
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
# A pollinator's reward falls slowly from 7 to 3 in the guild of panel (b), and is then restored. A few
# immigrants arrive all the time. At what reward is the pollinator lost, and at what reward does it return?
# What would you see if help fell and recovered in Wright's model?
#
# <details><summary>Solution</summary>
#
# It is lost at the fold, $a_{21} = 3.36$, and returns only when a rare pollinator can grow, at
# $a_{21} = 6.25$: `guild().thresholds()` gives both. Repair takes nearly twice the reward that would have
# prevented the loss. In Wright's model nobody is lost. The densities sink smoothly towards the carrying
# capacities, and come back along the same curve.
#
# </details>
