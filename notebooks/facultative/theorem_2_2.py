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
# # Theorem 2.2: the least equilibrium is a lower bound
#
# **If a population can grow when rare but has several stable states, what can we still promise?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import proof, verdicts
from mutlib.papers.facultative import trials

verdicts(
    "facultative",
    "theorem_2_2",
    "Unless every non-zero orbit tends to infinity, there is a least positive "
    "equilibrium, and none of them ends below it.",
)

# %% [markdown]
# ## The model
#
# [Theorem 2.1](theorem_2_1.ipynb) needed diminishing returns. This second result that the
# [paper](index.ipynb) takes from Zhao and Jing (1996) does without. The system $\dot x = h(x)$ is
# continuously differentiable, at rest at 0, and unable to make a density negative. It is
# [cooperative](../../book/guide/glossary.md#cooperative-system) (more of one component never slows
# another) and [irreducible](../../book/guide/glossary.md#irreducible) at every $x \ge 0$ (each
# component affects every other, at least through a chain).
#
# Our example is the spruce budworm, the textbook case of two stable states. Birds hold a sparse
# population down, but are swamped by a dense one. We join two equal forests, with growth rate $r$
# and $K = 10$, by dispersal at rate $d$.


# %%
import sympy

from mutlib.claims import equal, positive, steps
from mutlib.papers.facultative.cooperative import BudwormPatches, Patches


# %% tags=["parameters"]
def forests(r=0.5, d=0.01, K=10):
    """Two equal forests, with dispersal d between them."""
    return BudwormPatches(r=[r, r], K=[K, K], d=[[0, d], [d, 0]])


# The three panels of the picture. In d, row i holds the rates of moving to patch i.
apart = forests()
roomy = Patches(r=[1, -2], d=[[0, 0.3], [0.3, 0]], q=[0, 0], c=[0.5, 0.5])
stream = Patches(r=[-0.1, 1], d=[[0, 0], [0.2, 0]], q=[0.1, 0.2], c=[0, 0])

# The explorer's two buttons, and the start of its orbit.
joined, faster = forests(d=0.1), forests(r=0.62, d=0.1)
START = 0.05, 0.2

# %% tags=["hide-input"]
equations = apart.equations()
jacobian = equations.rhs.applyfunc(sympy.expand_mul).jacobian(equations.x)
at_origin = jacobian.xreplace(dict.fromkeys(equations.x, 0))
mutlib.describe(apart, {"Dh(0)": ("the Jacobian matrix at the origin", at_origin)})

# %% [markdown]
# The entries off the diagonal of the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) are the dispersal rates, at the
# origin and at every other point. So the forests are cooperative and irreducible.
#
# ## The statement
#
# > **Theorem 2.2.** Suppose that the Jacobian matrix $Dh(0)$ has an eigenvalue with a positive real
# > part. Then either **(1)** every orbit but the origin tends to infinity, or **(2)** there is a
# > positive equilibrium $x^*$ that attracts every non-zero start at or below it, and every non-zero
# > orbit has $\liminf x(t) \ge x^*$.
#
# Vectors are compared in every component, and $x \gg 0$ means that all components are positive. So
# $x^*$ is the *least* positive equilibrium: in the long run nothing but the origin stays below it.
# An orbit that blows up in finite time counts as tending to infinity in (1), and has no $\liminf$
# as $t \to \infty$ to speak of in (2).
#
# ## Several limits, one lower bound
#
# Beside the forests we draw two systems of [source and sink patches](theorem_2_1.ipynb). In one,
# self-limitation is too weak to stop growth. In the other a stream runs one way, from a sink to a
# source.


# %% tags=["hide-input"]
def has_settled(model, orbit):
    """Whether every density has stopped changing, or is on its way to zero."""
    end = orbit.x[-1]
    if end.max() < 1e-9:
        return True
    rates = model.rates(end.clip(1e-300))
    return ((abs(rates) < 1e-4) | ((end < 1e-3) & (rates < 0))).all()


def draw_orbits(ax, model, starts, t_end, frame):
    """Draw some orbits, and return the limit of each, or None if it has not settled."""
    orbits = [trials.while_finite(model, start, t_end) for start in starts]
    ends = [orbit.x[-1] if has_settled(model, orbit) else None for orbit in orbits]
    limits = np.reshape([end for end in ends if end is not None], (-1, 2))
    right, top = map(trials.holding, frame, limits.T)
    ax.set(xlim=(0, right), ylim=(0, top))
    ax.locator_params(integer=True, nbins=5)
    for orbit in orbits:
        plots.orbit_path(ax, orbit)
    if len(limits):
        ax.plot(*limits.T, "o", c=plots.INK, ms=6, clip_on=False, label="limit")
    return ends


def count_limits(ends):
    distinct = []
    for end in (end for end in ends if end is not None):
        if not any(np.allclose(end, other, 0.02, 1e-3) for other in distinct):
            distinct.append(end)
    words = ["no limit yet", "one limit", "two limits", "three limits", "four limits"]
    return dict(enumerate(words)).get(len(distinct), f"{len(distinct)} limits")


def lower_bounds():
    fate = trials.fate_of_two_patches(roomy)
    flow = ["no flow", "one way", "both ways"][np.count_nonzero(stream.d)]
    titles = ["forests:", f"patches: {fate}", f"stream: {flow}"]
    fig, (a, b, c) = plots.panels(titles, height=2.8, xlabel="$x_1$", ylabel="$x_2$")
    spread = [(1.5, 1.2), (3.5, 0.2), (3, 3.5), (8.7, 5), (1, 8.7), (8.7, 1)]

    scale = apart.K / 10  # these starts are spread over a frame of 9 by 9
    starts = [(0.05, 0.05), *(scale * [(0.2, 3.5), *spread])]
    ends = draw_orbits(a, apart, starts, 1000, 9 * scale)
    plots.add_to_title(a, count_limits(ends))
    if ends[0] is not None and trials.abscissa(apart.at_origin) > 0:
        (x1, x2), right, top = ends[0], a.get_xlim()[1], a.get_ylim()[1]
        shade = {"color": plots.tint(plots.SKY, 0.3), "zorder": 0}
        a.fill_between([x1, right], x2, top, **shade, label=r"$x \geq x^*$")

    starts = [(0.3, 1.8), (2, 1.8), (4.5, 1.8), (0.3, 0.05), (4, 0.05)]
    draw_orbits(b, roomy, starts, 40 if fate == "unbounded" else 1000, (9, 2))
    draw_orbits(c, stream, spread, 1000, (9, 9))
    return plots.legend(fig)


page.show(
    lower_bounds,
    alt="Three phase planes. In the first, four limits lie in a quadrant whose corner "
    "is the lowest. In the second orbits run away; in the third they end on an axis.",
)

# %% [markdown]
# Panel **(a)** is clause (2). The start matters a great deal: the pest can break out in neither
# forest, in either, or in both. But all four limits lie in the shaded quadrant, whose corner $x^*$
# is the one that a new arrival reaches. Spraying can end an outbreak; no single spraying that
# leaves a survivor can keep the pest below $x^*$.
#
# Panel **(b)** is clause (1). There is no positive equilibrium: every orbit leaves to the right,
# and grows without limit.
#
# Panel **(c)** drops irreducibility. The population grows when rare, thanks to patch 2, and it
# stays bounded. Yet nothing returns upstream, patch 1 empties, and there is no positive
# equilibrium. Neither clause holds.
#
# In the explorer, dispersal is ten times stronger than in (a), so the two forests end alike. The
# orbit is that of a new arrival, and ends at $x^*$; click further out to start an outbreak. Then
# raise $r$ past 0.56, the second mark. The low state disappears in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), and $x^*$ itself
# jumps to a full outbreak.


# %% tags=["hide-input"]
def folds(model):
    """Equal forests gain or lose a pair of equilibria where 2x³ = K (x² - 1)."""
    K = model.K[0]
    if K**2 <= 27:  # there is no such density
        return {}
    x = np.sort(np.roots([2, -K, 0, K]).real)[1:]
    jump, outbreak = 2 * x**3 / (1 + x**2) ** 2
    return {"outbreaks from": outbreak, "low state ends at": jump}


def state(model):
    r, jump = model.r[0], folds(model).get("low state ends at")
    if jump is None or r <= 0:
        return f"r = {r:g}"
    return "low state" if r < jump else "outbreak only"


rests = map(trials.rests_on_diagonal, (joined, faster))
reach = trials.holding(0.9 * joined.K[0], START, *rests)
page.explore(
    joined,
    sliders={"r": (0.3, 0.7), "d": (0.08, 0.5)},
    link={"r": ["r1", "r2"], "d": ["d12", "d21"]},
    marks=lambda model: {"r": folds(model)},
    presets=page.by_name((state(model), model) for model in (joined, faster)),
    meanings={"r": "the growth rate when rare", "d": "the dispersal rate"},
    start=START,
    bounds=[(0.01, reach)] * 2,  # this model needs positive densities
    t_end=100,
    alt="The phase plane of a pest in two forests, beside its time series.",
)

# %% [markdown]
# ## The proof
#
# Steps 1 and 2 in the proof of [Theorem 2.1](theorem_2_1.ipynb) use no sublinearity until they call
# on Lemma D. By the
# [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem), $Dh(0)$ has an
# eigenvector $v \gg 0$ for its leading eigenvalue $s > 0$. So
# $h(\lambda v) = \lambda s v + o(\lambda) \gg 0$ for all small $\lambda > 0$. Lemma C of that page
# follows the rising orbit from such a point, and gives the two alternatives for positive starts. By
# step 1, any other non-zero start is positive a moment later. By
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem), that a cooperative system keeps
# the order of its orbits, it is still at or below $x^*$ if it began so. ∎
#
# These steps show that the forests are an instance, with $s = r$ and $v = (1, 1)$:

# %%
general = BudwormPatches(r=[1, 1], K=[1, 1], d=[[0, 1], [1, 0]])
equations = general.equations()  # in symbols, which keep only the signs of these values
jacobian = equations.rhs.applyfunc(sympy.expand_mul).jacobian(equations.x)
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
# ## Looking for an orbit that ends lower
#
# For each random system of three components, a low start finds the candidate $x^*$. An uneven and a
# high start must then end at or above it, and exactly at it if they began below. The families are
# budworm forests, and patches with an [Allee effect](../../book/guide/glossary.md#allee-effect).
# Only a system whose orbits end apart tests the bound, so only those count as able to fail.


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
page.check("facultative", thm2_2=proof(instance, by=by, search=found))

# %% [markdown]
# ## Exercise
#
# With $r = 0.5$, find $x^*$ for the two forests by hand. Does it depend on $d$?
#
# <details><summary>Solution</summary>
#
# The orbit from $\varepsilon(1, 1)$ keeps $x_1 = x_2$, so dispersal cancels and $d$ plays no part.
# It stops at the first root of $0.5\,(1 - x/10) = x/(1 + x^2)$, that is, of
# $(x - 2)(x^2 - 8x + 5) = 0$. So $x^*$ is $4 - \sqrt{11} \approx 0.683$ in both forests. The other
# roots are the threshold of an outbreak, 2, and the outbreak itself, $4 + \sqrt{11}$.
#
# </details>
