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
# # Theorem 2.2: the lowest equilibrium is a floor
#
# **If a population can grow when rare but has several stable states, what can we still promise?**
#
# [Theorem 2.1](theorem_2_1.ipynb) needed diminishing returns. This second result of Zhao and Jing
# (1996) does without. The system $\dot x = h(x)$ is still cooperative, irreducible at every
# $x \ge 0$, at rest at 0, and unable to make a density negative.
#
# > **Theorem 2.2.** Suppose that the Jacobian matrix $Dh(0)$ has an eigenvalue with a positive real
# > part. Then either **(1)** every orbit but the origin tends to infinity, or **(2)** there is a
# > positive equilibrium $x^*$ that attracts every non-zero start at or below it, and every non-zero
# > orbit has $\liminf x(t) \ge x^*$.
#
# **Proof.** Steps 1 and 2 in the proof of [Theorem 2.1](theorem_2_1.ipynb) use no sublinearity
# until they call on Lemma D. By the Perron–Frobenius theorem, $Dh(0)$ has an eigenvector $v \gg 0$
# for its leading eigenvalue $s > 0$. So $h(\lambda v) = \lambda s v + o(\lambda) \gg 0$ for all
# small $\lambda > 0$, and Lemma C gives the two alternatives for positive starts. By step 1, any
# other non-zero start is positive a moment later, and by Kamke's theorem it is still at or below
# $x^*$ if it began so. ∎
#
# So $x^*$ is the lowest positive equilibrium, and a *floor*: in the long run nothing but the origin
# stays below it. An orbit that blows up in finite time counts as tending to infinity in (1), and
# has no $\liminf$ as $t \to \infty$ to speak of in (2).
#
# ## Two forests with a pest
#
# The spruce budworm is the textbook case of two stable states. Birds hold a sparse population
# down, but are swamped by a dense one. We join two such forests, each with growth rate $r$, by
# dispersal at rate $d$:
#
# $$
# \begin{aligned}
# \dot x_i = {} & r x_i\left(1 - \frac{x_i}{10}\right) - \frac{x_i^2}{1 + x_i^2} \\
# & + d\,(x_k - x_i).
# \end{aligned}
# $$

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, positive, proof, steps
from mutlib.papers.facultative import cooperative, trials


def forests(r=0.5, d=0.01):
    return cooperative.BudwormPatches(r=[r, r], K=[10, 10], d=[[0, d], [d, 0]])


equations = forests().equations()
jacobian = equations.rhs.applyfunc(sympy.expand_mul).jacobian(equations.x)
jacobian.xreplace(dict.fromkeys(equations.x, 0))

# %% [markdown]
# This is $Dh(0)$, with $d_{ik}$ for the rate of moving from forest $k$ to forest $i$. Its
# off-diagonal entries are the dispersal rates, here and at every other point, so the system is
# cooperative and irreducible. With equal forests its leading eigenvalue is $r$, and $v = (1, 1)$.
# The proof has no algebra of its own; these steps show that the forests are an instance of it.

# %%
r1, r2, d12, d21 = equations.symbols("r1 r2 d12 d21")
origin, v = dict.fromkeys(equations.x, 0), sympy.ones(2, 1)
instance = steps(
    {
        "the origin is at rest": equal(
            equations.rhs.applyfunc(sympy.expand_mul).xreplace(origin)
        ),
        "each forest feeds the other": positive([jacobian[0, 1], jacobian[1, 0]]),
        "Dh(0) v = r v": equal(jacobian.xreplace(origin | {r2: r1, d21: d12}) * v, r1),
    }
)
instance

# %% [markdown]
# Beside the forests we draw two systems of [source and sink patches](theorem_2_1.ipynb). In one,
# crowding is too weak to stop growth. In the other a stream runs one way, from a sink to a source.

# %%
runaway = cooperative.Patches(r=[1, -2], d=[[0, 0.3], [0.3, 0]], q=[0, 0], c=[0.5, 0.5])
stream = cooperative.Patches(r=[-0.1, 1], d=[[0, 0], [0.2, 0]], q=[0.1, 0.2], c=[0, 0])


# %% tags=["hide-input"]
def floors():
    titles = ["forests: a floor", "weak crowding: no limit", "stream: one way"]
    frame = {"xlim": (0, 9), "xlabel": "$x_1$", "ylabel": "$x_2$"}
    fig, axes = plots.panels(titles, height=2.8, **frame)
    spread = [(1.5, 1.2), (3.5, 0.2), (3, 3.5), (8.7, 5), (1, 8.7), (8.7, 1)]
    cases = [  # the model, its starts, how long they are followed, and the top of x2
        (forests(), [(0.05, 0.05), (0.2, 3.5), *spread], 1000, 9),
        (runaway, [(0.3, 1.8), (2, 1.8), (4.5, 1.8), (0.3, 0.05), (4, 0.05)], 40, 2),
        (stream, spread, 1000, 9),
    ]
    for ax, (model, starts, t_end, top) in zip(axes, cases, strict=True):
        ax.set_ylim(0, top)
        ax.locator_params(integer=True, nbins=5)
        orbits = [mutlib.simulate(model, x, t_end, tol=1e-7) for x in starts]
        for orbit in orbits:
            plots.orbit_path(ax, orbit)
        if model is not runaway:
            ends = np.array([orbit.x[-1] for orbit in orbits])
            ax.plot(*ends.T, "o", c=plots.INK, ms=6, clip_on=False, label="limit")
        if ax is axes[0]:
            shade = {"color": plots.tint(plots.SKY, 0.3), "zorder": 0}
            ax.fill_between(
                [ends[0, 0], 9], ends[0, 1], 9, **shade, label=r"$x \geq x^*$"
            )
    return plots.legend(fig)


mutlib.show(
    floors,
    alt="Three phase planes. In the first, four limits lie in a quadrant whose corner "
    "is the lowest. In the second orbits run away; in the third they end on an axis.",
)

# %% [markdown]
# Panel **(a)** is clause (2). The start matters a great deal: the pest can break out in neither
# forest, in either, or in both. But all four limits lie in the shaded quadrant, whose corner $x^*$
# is the one that a new arrival reaches. Spraying can end an outbreak; no single spraying that
# leaves a survivor can keep the pest below $x^*$.
#
# Panel **(b)** is clause (1). There is no floor to find: every orbit leaves to the right, and grows
# without limit.
#
# Panel **(c)** drops irreducibility. The population grows when rare, thanks to patch 2, and it
# stays bounded. Yet nothing returns upstream, patch 1 empties, and there is no positive
# equilibrium. Neither clause holds.
#
# Below are the forests again. Dispersal is ten times stronger than in (a), so the two end alike.
# The orbit is that of a new arrival, and ends on the floor; click further out to start an outbreak.
# Then raise $r$ past 0.56, the second mark. The low state disappears, and the floor itself jumps to
# a full outbreak.

# %% tags=["hide-input"]
# Equal forests gain or lose a pair of equilibria where 2x³ = K (x² - 1).
folds = np.sort(np.roots([2, -10, 0, 10]))[1:]
jump, outbreak = 2 * folds**3 / (1 + folds**2) ** 2
mutlib.explore(
    forests(d=0.1),
    sliders={"r": (0.3, 0.7), "d": (0.07, 0.5)},
    link={"r": ["r1", "r2"], "d": ["d12", "d21"]},
    marks={"r": {"outbreaks from": outbreak, "floor jumps at": jump}},
    presets={"low floor": forests(d=0.1), "high floor": forests(r=0.62, d=0.1)},
    start=(0.05, 0.2),
    bounds=[(0.01, 9), (0.01, 9)],  # this model needs positive densities
    t_end=100,
    alt="The phase plane of a pest in two forests, beside its time series.",
)

# %% [markdown]
# ## Looking for an orbit under the floor
#
# For each random system of three components, a sparse start finds the candidate $x^*$. A lopsided
# and a crowded start must then end at or above it, and exactly at it if they began below. The
# families are budworm forests, and patches with an Allee effect.
# Only a system whose orbits end apart tests the floor, so only those count as able to fail.


# %% tags=["hide-input"]
def allee_patches(rng):
    plain = trials.random_logistic_patches(rng)
    return plain.replace(c=-rng.uniform(0, 10, 3), q=plain.q * (rng.random() < 0.8))


found = trials.across(
    [trials.random_budworm, allee_patches],
    trials.floor_or_runaway,
    where=lambda m: trials.abscissa(m.at_origin) > 0,
    could_fail=trials.ends_apart,
    cases=300,
)
by = "Perron–Frobenius and Kamke's comparison theorem"
check("facultative", thm2_2=proof(instance, by=by, search=found))

# %% [markdown]
# ## Exercise
#
# With $r = 0.5$, find the floor of the two forests by hand. Does it depend on $d$?
#
# <details><summary>Solution</summary>
#
# The orbit from $\varepsilon(1, 1)$ keeps $x_1 = x_2$, so dispersal cancels and $d$ plays no part.
# It stops at the first root of $0.5\,(1 - x/10) = x/(1 + x^2)$, that is, of
# $(x - 2)(x^2 - 8x + 5) = 0$. The floor is $4 - \sqrt{11} \approx 0.683$ in both forests. The
# other roots are the threshold of an outbreak, 2, and the outbreak itself, $4 + \sqrt{11}$.
#
# </details>
