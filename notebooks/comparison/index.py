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
# # How the five fit together
#
# **Five texts, seven models: which of their conclusions are about mutualism, and which about the model?**
#
# One text finds that its three models of mutualists, unless they run away, settle at the same
# equilibrium from any positive start. Three find thresholds, below which a partnership collapses.
# One of those also finds cycles. They do not contradict each other: they make different
# assumptions, and a few of those explain most of the differences. This chapter sets the models side
# by side, and then follows three ideas that run through several texts: monotone systems, invasion
# rates with Tilman's $R^*$, and Dulac's criterion. It passes no verdicts on the texts, and its parameter values are chosen for illustration.
#
# Each of the seven is a [Kolmogorov system](../../book/guide/glossary.md#kolmogorov-system), $\dot x_i = x_i\,g_i(x)$, so all
# that can differ is the [per-capita growth rate](../../book/guide/glossary.md#per-capita-growth-rate) $g_i$. A species that can
# live without its partner is [facultative, and one that cannot is obligate](../../book/guide/glossary.md#facultative-and-obligate).
#
# | Model | What limits growth | What the benefit acts on | Who can live alone |
# | --- | --- | --- | --- |
# | [Competition](../competition/index.ipynb) | crowding by both species | there is none | both |
# | [Pollinator guild](../guild/index.ipynb) | plants crowd; animals share the flowers | the plant's losses, the animals' births | the plant |
# | [Lattice gas](../lattice_gas/index.ipynb) | empty sites, which all need; exclusion by one's own species | births | both, one or neither |
# | [Nectar robbers](../robber/index.ipynb) | plants crowd; pollinators interfere; robbers deplete | growth, through visits that saturate | the plant |
# | [Wolin–Lawlor](../facultative/theorem_3_1.ipynb) | crowding, which partners relieve | carrying capacity | all |
# | [Wright](../facultative/theorem_3_3.ipynb) | crowding | growth, saturating in each partner | all |
# | [Graves](../facultative/theorem_3_4.ipynb) | crowding | growth, saturating in all partners together | all |
#
# ## Six planes
#
# Cut each model down to two species, and they can be drawn alike. We keep one pollinator of the
# guild, and leave the robbers out; in both, species 1 is the plant and species 2 the pollinator.
# Graves's plane looks like Wright's, so it is not shown.

# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import Graves, WolinLawlor, Wright
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.robber import PlantPollinatorRobber


def without_robbers(**values):
    """Plants and pollinators alone. The robbers' own values then play no part."""
    whole = PlantPollinatorRobber(**values, a13=1, r3=1, a31=1, c=2)
    return whole.restrict("x1", "x2")


# %% tags=["parameters"]
# One model for each plane. In a matrix, row i holds what species i gets from the other.
rivals = Competition(alpha=0.5, beta=0.5, gamma=1)
guild = PollinatorGuild(r1=1, d1=1, b12=0.84, r=[1], a=[3.6])
lattice = LatticeGas(m1=1.35, m2=1.35, e1=9, e2=9, c1=0, c2=0, d1=0.8, d2=0.8)
pollination = without_robbers(r1=1, d1=1, a12=15, r2=1, a21=1, alpha=0.5, beta=1)
wolin_lawlor = WolinLawlor(r=[1, 1], A=[1, 1], K=[1, 1], b=[[0, 0.5], [0.5, 0]])
wright = Wright(r=[1, 1], K=[1, 1], alpha=[[0, 1], [1, 0]], beta=[[0, 2], [2, 0]])

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots

FAMILIES = {  # the model, the plane's corner, and the parameters that we will vary together
    "competition": (rivals, (2.3, 2.3), ["gamma"]),
    "pollinator guild": (guild, (1.05, 1.8), ["a21"]),
    "lattice gas": (lattice, (0.5, 0.5), ["e1", "e2"]),
    "robbers absent": (pollination, (8, 3), ["a21"]),
    "Wolin–Lawlor": (wolin_lawlor, (3.5, 3.5), ["b12", "b21"]),
    "Wright": (wright, (3.5, 3.5), ["beta12", "beta21"]),
}


def own_value(family):
    """The value of a family's varied parameter; of two, the larger."""
    model, _, names = FAMILIES[family]
    return max(model.parameters[name] for name in names)


def varied(family, value):
    """The family's model at another value. Two parameters keep their proportion."""
    (model, _, names), own = FAMILIES[family], own_value(family)
    shares = {name: model.parameters[name] / own if own else 1 for name in names}
    return model.replace(**{name: value * share for name, share in shares.items()})


def framed(model, corner):
    """The corner, moved if it would hide the equilibria or dwarf them."""
    reach = np.max([point.x for point in mutlib.equilibria(model)], axis=0)
    fits = (reach == 0) | ((reach < corner) & (reach > 0.15 * np.array(corner)))
    return np.where(fits, corner, 1.3 * reach)


def planes(a21, e, b):
    changed = {"pollinator guild": a21, "lattice gas": e, "Wolin–Lawlor": b}
    fig, axes = plots.panels(list(FAMILIES))
    for ax, (family, (own, usual, _)) in zip(axes, FAMILIES.items(), strict=True):
        model = varied(family, changed[family]) if family in changed else own
        corner = framed(model, usual)
        bounds = [(0, top) for top in corner]
        try:
            starts = np.multiply([(0.3, 0.04), (0.6, 0.95)], corner)
            view = mutlib.portrait(model, bounds, starts=starts)
        except (mutlib.BlowUpError, mutlib.ConvergenceError):
            view = mutlib.portrait(model, bounds)
            plots.add_to_title(ax, "\n(orbits cannot be followed)")
        plots.phase_plane(ax, view, names=["species 1 at rest", "species 2 at rest"])
    return plots.legend(fig, columns=3)


page.show(
    planes,
    alt="Six phase planes. The first four have a saddle and a separatrix. The last "
    "two have a single stable point that attracts both orbits.",
    values={
        "a21": own_value("pollinator guild"),
        "e": own_value("lattice gas"),
        "b": own_value("Wolin–Lawlor"),
    },
    controls={"a21": (3, 4.2), "e": (6, 12), "b": (0.1, 1.2)},
)

# %% [markdown]
# Four planes have a black [separatrix](../../book/guide/glossary.md#separatrix), a line that parts two outcomes. Its meaning varies. Between the rivals of **(a)**
# it decides *who* survives. In **(b)**, **(c)** and **(d)** it decides *whether* the partnership does. In
# **(e)** and **(f)** there is nothing to decide.
#
# ## What limits growth
#
# Help is a positive feedback, and with linear benefits a pair can
# [blow up in finite time](../competition/proposition_3.ipynb). The texts have three ways to stop that.
#
# - **Let the benefit saturate.** A flower can only be pollinated once. The plants of the guild and of the
#   robber model, and all species of Wright and Graves, gain at most a fixed amount per head, which
#   their self-limitation outgrows. The animals can take only so much from a bounded stock of plants. So these
#   four models are bounded for all positive parameters.
# - **Make the partners compete.** In the [lattice gas](../lattice_gas/index.ipynb) every birth needs an
#   empty site. Help need not saturate at all, since a full lattice has no use for it.
# - **Keep the help weak.** Wolin–Lawlor has neither safeguard. It is bounded only while
#   [the benefits are small enough](../facultative/theorem_3_1.ipynb): in plane (e), while $b < 1$.
#
# The cell proves these bounds for all positive parameters and densities. It takes two species in
# the models of Wright and Graves. Each further partner adds its own $\beta_{ik}$ to Wright's
# bound, and nothing to Graves's. With the plants bounded, each row on the animals gives a
# quantity with bounded gains and with losses in proportion to itself, which is bounded too, by
# [Grönwall's inequality](../../book/guide/glossary.md#grönwalls-inequality). Further pollinators in the guild only lower the
# gains of each.

# %%
# The proofs see only symbols, so these models have values of their own, with every link present.
ONES, LINKS = [1, 1], [[0, 1], [1, 0]]
pollinators = PollinatorGuild(r1=1, d1=1, b12=1, r=[1], a=[1]).equations()
robbed = PlantPollinatorRobber(
    r1=1, r2=1, r3=1, d1=1, a12=1, a13=1, a21=1, a31=1, alpha=1, beta=1, c=1
)
robbers = robbed.equations()
sites = LatticeGas(m1=1, m2=1, e1=1, e2=1, c1=1, c2=1, d1=1, d2=1).equations()
capacity = WolinLawlor(ONES, ONES, ONES, LINKS).equations()
each = Wright(ONES, ONES, LINKS, LINKS).equations()
pooled = Graves(ONES, ONES, ONES, LINKS).equations()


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
# alive a species that would otherwise decline. Help that raises the [carrying capacity](../../book/guide/glossary.md#carrying-capacity)
# is worth nothing to a rare species, which has room enough. That is why Wolin–Lawlor can describe only partners that could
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
# attracts, and at every [saddle](../../book/guide/glossary.md#saddle) with both species. Where two filled markers lie one above the other,
# the start decides: the system is *bistable*. Mind the scales of (d) and (e), which are not linear.

# %% tags=["hide-input"]
SWEEPS = {  # the axis's name, and the least range along it
    "competition": (r"growth rate $\gamma$", 0.1, 2.5),
    "pollinator guild": ("reward $a_{21}$", 2, 7.5),
    "lattice gas": ("help $e$", 4, 14),
    "robbers absent": ("reward $a_{21}$", 0.6, 1.8),
    "Wolin–Lawlor": ("help $b$", 0.02, 1.3),
    "Wright": (r"help $\beta$", 0.05, 6),
}


def branches(ax, family, values):
    """Mark species 2 at each stable state, and at each saddle with both species."""
    found = [(v, e) for v in values for e in mutlib.equilibria(varied(family, v))]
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
    if family == "Wolin–Lawlor":  # only here does no stable point prove a runaway
        regions["unbounded"] = counts == 0, plots.GREY
    for name, (inside, colour) in regions.items():
        # Each run of values inside the region gets a band.
        for first, after in np.flatnonzero(np.diff([0, *inside, 0])).reshape(-1, 2):
            edges = values[first] - step / 2, values[after - 1] + step / 2
            ax.axvspan(*edges, color=plots.tint(colour), label=name, zorder=0)


def sweeps():
    fig, axes = plots.panels(list(SWEEPS), height=2.2)
    for ax, (family, (name, low, high)) in zip(axes, SWEEPS.items(), strict=True):
        own = own_value(family)
        values = np.linspace(min(low, 0.8 * own), max(high, 1.25 * own), 26)
        branches(
            ax, family, np.maximum(values.round(3), values[0])
        )  # never rounded to 0
        ax.set(xlabel=name, ylabel="density of species 2")
        ax.margins(x=0.02)
    axes[3].set_yscale("symlog", linthresh=0.3)  # lifts the saddles clear of zero
    top = max(18, 1.1 * axes[3].dataLim.y1)
    ticks = [tick for tick in (0, 0.3, 1, 3, 10, 100, 1000) if tick < top]
    axes[3].set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    axes[3].set_ylim(-0.05, top)
    axes[3].minorticks_off()
    axes[4].set_yscale("log")
    return plots.legend(fig)


page.show(
    sweeps,
    alt="Equilibria against a parameter in six models. Four have a range with two "
    "stable states. Wolin–Lawlor rises to infinity, and Wright rises steadily.",
)

# %% [markdown]
# Panels **(b)**, **(c)** and **(d)** have the same shape, though they come from three different models. As
# help weakens, the stable state meets a saddle and both vanish, while the population is still well
# above zero: a [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), or fold. Putting the help back
# just above that point does not bring the population back, which is [hysteresis](../../book/guide/glossary.md#hysteresis).
#
# What they have in common is an *obligate* partner that improves its own conditions once it is
# numerous, and so has an [Allee effect](../../book/guide/glossary.md#allee-effect). In **(b)** and **(d)** the plant can live alone, so a rich enough reward lets even a rare
# pollinator in, and the threshold ends ([guild, Theorem 3.3](../guild/theorem_3_3.ipynb);
# [robbers, Theorem 3.3](../robber/theorem_3_3.ipynb)). In **(c)** neither partner can live alone, and no amount of
# help removes the threshold ([lattice gas, Theorem 3.2](../lattice_gas/theorem_3_2.ipynb)).
#
# Being able to live alone is not quite enough to rule thresholds out:
# [a sigmoid benefit](../facultative/theorem_3_3.ipynb) gives two stable states even then.
# [Theorem 2.5](../facultative/theorem_2_5.ipynb) of the facultative paper says what more will do:
# every species grows when all are rare, none harms another, and no slope $\partial g_i/\partial x_k$ rises with any density. Then
# an equilibrium with all species, if there is one, attracts every positive start. That asks for
# more than diminishing returns of help, since it covers a species' effect on itself too.
#
# A third species gives history more ways to matter. In the guild, the start can decide
# [whether two pollinators help or harm each other](../guild/theorem_4_7.ipynb). With robbers, it can decide
# [between a steady community and a cycle without pollinators](../robber/index.ipynb).
#
# ## Which models are monotone
#
# A system is [cooperative](../../book/guide/glossary.md#cooperative-system) if more of one species never slows another, and
# *strictly* so if it always speeds it. Two results then apply.
#
# - By [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem), the flow is *monotone*: a start with at least as much of
#   every species stays ahead. This holds for any number of species.
# - By [Proposition 3](../competition/proposition_3.ipynb) of the notes, a strictly cooperative *pair*
#   cannot cycle. Both densities are monotone in the end, so a bounded orbit tends to an equilibrium,
#   which may lie on an axis.
#
# The signs of the cross effects, the entries off the diagonal of the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix), say which models qualify.

# %%
two = PollinatorGuild(r1=1, d1=1, b12=0.84, r=[1, 1], a=[3, 4]).equations()
unrobbed = robbers.jacobian.subs(thief, 0)
(e1, birth), surplus = sites.symbols("e1 r1"), sympy.Symbol("surplus", positive=True)
effect = sites.growth[0].diff(x2)
steps(
    {
        "the guild's pair is strictly cooperative": positive(
            [pollinators.jacobian[0, 1], pollinators.jacobian[1, 0]]
        ),
        "but two pollinators slow each other": negative(
            [two.jacobian[1, 2], two.jacobian[2, 1]]
        ),
        "without robbers, plant and pollinator are strictly cooperative": positive(
            [unrobbed[0, 1], unrobbed[1, 0]]
        ),
        "but robbers slow the plants, which speed the robbers": positive(
            [-robbers.jacobian[0, 2], robbers.jacobian[2, 0]]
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
# | Model | Cooperative? | What follows |
# | --- | --- | --- |
# | Competition | Strictly, once [one density changes sign](../competition/proposition_5.ipynb) | Every positive orbit tends to an equilibrium. |
# | Guild | Strictly, with one pollinator; not with two | Proposition 3 gives the absence of cycles, for which the paper cites Jang (2002). Kamke's theorem [orders the two basins](../guild/theorem_3_3.ipynb): below a start that loses the pollinator, every start does. |
# | Nectar robbers | Strictly, without robbers; not with them | The same holds for [the pair](../robber/theorem_3_3.ipynb). Its orbit also [bounds from above](../robber/theorem_4_2.ipynb) the plants and pollinators of the orbit with robbers. |
# | Wolin–Lawlor, Wright, Graves | Yes, for any number of species | The paper's global stability comes from theorems on cooperative systems by [Zhao and Jing (1996)](../facultative/theorem_2_1.ipynb) and [Smith (1986)](../facultative/theorem_2_5.ipynb). This book proves them from Kamke's theorem. |
# | Lattice gas | No: partners also compete for sites | Neither result applies in general. |
#
# So planes (b), (d), (e) and (f) are all monotone, and yet only the last two have a single
# attractor. Cooperation alone does not exclude thresholds. To do so, the facultative paper adds a
# hypothesis: [sublinearity](../../book/guide/glossary.md#sublinearity), or the falling slopes of its Theorem 2.5.
#
# ## Who can invade whom
#
# A species' [invasion rate](../../book/guide/glossary.md#invasion-rate) is its growth per head while it is rare and the
# residents are at rest. Its $R^*$, in Tilman's notation, is the level of a resource at which it
# breaks even. Where growth rises with one resource, the first is positive just when the residents
# leave more than the second. So can two rivals each invade the other? Three of the models answer
# differently.
#
# **Two competitors** of the notes can. Their invasion rates, $1 - \gamma/\beta$ and
# $\gamma - 1/\alpha$, may have any signs, and the four pairs of signs are the
# [four portraits](../competition/index.ipynb). Where both are positive, the two coexist.
#
# **Two pollinators of the guild** cannot. Their resource is the plant per head,
# $R = N_1/(1 + N_2 + N_3)$, and pollinator $i$ grows at the rate $a_{i1}(R - R_i^*)$, where
# $R_i^* = r_i/a_{i1}$ is its death rate over its reward. A resident at rest holds $R$ at its own
# $R^*$, so only a rival with a lower one can invade, and
# [the one with the higher is lost](../guild/theorem_4_9.ipynb). This is the $R^*$ rule, for which
# the paper cites Tilman (1982), and the case of one resource in
# [Proposition 1](../competition/proposition_1.ipynb).
#
# **A pollinator and a robber** can. Both live on the plants $x_1$. A robber breaks even at
# $R_3^* = c r_3/(a_{31} - r_3)$, the paper's $x_1^\#$, and a *rare* pollinator at
# $R_2^* = r_2/(a_{21} - \alpha r_2)$; the paper takes both denominators to be positive. Robbers at
# rest hold the plants at $R_3^*$. But pollinators interfere with each other, with the strength
# $\beta$, so at rest at a density $x_2$ they leave the plants at $R_2^*(1 + \beta x_2)$. Where both
# these equilibria exist, each animal can invade the other's just when
#
# $$
# R_2^* < R_3^* < R_2^*\,(1 + \beta x_2).
# $$
#
# Without interference that interval would be empty. The guild's pollinators hinder each other too,
# but only through $R$, which both kinds feel alike.

# %%
plants, *animals = two.x
R = plants / (1 + sum(animals))
deaths, rewards = two.symbols("r2 r3"), two.symbols("a21 a31")
alpha, c = robbers.symbols("alpha c")
R2, R3 = death / (reward - alpha * death), c * r3 / (a31 - r3)
steps(
    {
        "each pollinator of the guild grows at a (R − R*)": equal(
            two.growth[1:, :],
            sympy.Matrix(
                [a * (R - r / a) for r, a in zip(deaths, rewards, strict=True)]
            ),
        ),
        "pollinators and robbers both grow faster with more plants": positive(
            [robbers.growth[i].diff(plant) for i in (1, 2)]
        ),
        "robbers break even at x1 = R3*": equal(robbers.growth[2].subs(plant, R3)),
        "pollinators break even at x1 = R2* (1 + β x2)": equal(
            robbers.growth[1].subs(plant, R2 * (1 + beta * bee))
        ),
    }
)

# %% [markdown]
# Invasion rates describe rare species only. An obligate mutualist with a negative rate may still
# persist once it is common, as in planes (b) and (d). And where the residents cycle, the rate must be
# [averaged over the cycle](../robber/theorem_4_1.ipynb), and its sign can differ from that at their
# equilibrium.
#
# ## What breaks competitive exclusion
#
# [Proposition 1](../competition/proposition_1.ipynb) allows no more species than resources, if
# densities are bounded, growth is linear in those resources and there is no *tie*, an exact balance
# of the death rates. That is [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion). So where two
# bounded consumers seem to live on one thing, one of the other conditions must fail. Their
# coexistence is *robust* if it survives a small change of parameters.
#
# | Who coexists | Which condition fails | Robust? |
# | --- | --- | --- |
# | [Two competitors](../competition/index.ipynb), portrait (3) | There is more than one resource: each also limits itself in a way of its own. | Yes |
# | [Pollinators with equal ratios](../guild/theorem_4_4.ipynb) | There is a tie: both have the same $R^*$. | No: [the one with the higher $R^*$ is lost](../guild/theorem_4_9.ipynb), though slowly near a tie. |
# | [Pollinator and robber](../robber/theorem_4_2.ipynb) | There is more than one resource: pollinators also hinder each other, so their own density is a second limit. Nor is growth linear in the plants. | Yes |
# | [Mutualists on a lattice](../lattice_gas/index.ipynb) | Both need empty sites, but what a site is worth to each depends on its partner's density. | Yes |
# | [Two consumers on a cycle](../competition/proposition_1.ipynb) | Growth is not linear: one is sated sooner than the other. | Yes, by computed [Floquet exponents](../../book/guide/glossary.md#floquet-exponent) |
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
# ## Dulac's criterion, and where cycles come from
#
# By [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion), the positive quadrant holds no cycle if the vector field,
# times some positive weight, has a negative divergence throughout. Three papers use it: the
# [lattice paper](../lattice_gas/theorem_3_1.ipynb) for its whole model, the
# [robber paper](../robber/theorem_3_3.ipynb) for plants and pollinators, and the
# [guild paper](../guild/theorem_4_4.ipynb) on the invariant surfaces of two pollinators with equal
# $R^*$. All three take the weight $1/(x_1 x_2)$, which for any Kolmogorov system in the plane gives
# the divergence
#
# $$
# \frac{1}{x_2}\frac{\partial g_1}{\partial x_1} + \frac{1}{x_1}\frac{\partial g_2}{\partial x_2}.
# $$
#
# The cross effects have dropped out. So this test complements Proposition 3, which looks at nothing
# else: a pair cannot cycle if each species' per-capita growth falls with its own density, whatever
# they do to each other. That covers all six planes, and Graves's.

# %%
u, v = sympy.symbols("u v", positive=True)
g1, g2 = (sympy.Function(name)(u, v) for name in ("g1", "g2"))
divergence = (u * g1 / (u * v)).diff(u) + (v * g2 / (u * v)).diff(v)
pairs = {
    "competition": Competition(alpha=1, beta=1, gamma=1).equations(),
    "pollinator guild": pollinators,
    "lattice gas": sites,
    "robbers absent": robbed.restrict("x1", "x2").equations(),
    "Wolin–Lawlor": capacity,
    "Wright": each,
    "Graves": pooled,
}
own_effect = robbers.growth[0].diff(plant).subs(bee, 0)
d1, excess = *robbers.symbols("d1"), sympy.Symbol("excess", positive=True)
steps(
    {
        "the weighted divergence, for any g1 and g2": equal(
            divergence, g1.diff(u) / v + g2.diff(v) / u
        ),
        **{
            f"{name}: each species limits itself": negative(
                [pair.growth[i].diff(pair.x[i]) for i in (0, 1)]
            )
            for name, pair in pairs.items()
        },
        "but among enough robbers, plants gain from their own density": positive(
            own_effect.subs(thief, (d1 + excess) * (c + plant) ** 2 / a13)
        ),
    }
)

# %% [markdown]
# The plane of plants and robbers escapes both tests. It is a predator and its prey, so its cross
# effects differ in sign. And robbers are sated, so more plants mean less robbing for each: that is
# the last row. This pair [can indeed cycle](../robber/theorem_3_6.ipynb); for the parameters at which
# it cannot, that page uses Dulac's criterion with another weight.
#
# Of the seven models, the robbers' is the only one in which its text finds oscillations. Once there
# are cycles, equilibria need not tell who survives, which is where some of that paper's
# [extinction results](../robber/theorem_4_1.ipynb) need a further hypothesis. Beyond the plane,
# neither test applies: [three competitors](../competition/proposition_5.ipynb) can cycle, though each
# limits itself.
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
# $a_{21} = 6.25$: `guild.thresholds()` gives both. Repair takes nearly twice the reward that would have
# prevented the loss. In Wright's model nobody is lost. The densities sink smoothly towards the carrying
# capacities, and come back along the same curve.
#
# </details>
