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
# # Many mutualists that can live alone
#
# **If every species helps every other, what stops them all from growing for ever?**
#
# Mutualism is a positive feedback. More of one partner means more of the other, and so more of the
# first. In the simplest models nothing need stop this, which long gave the theory of mutualism a
# bad name.
#
# [*Global stability of coexistence equilibria for n-species models of facultative mutualism*](../../book/sources.md)
# treats communities of any size whose members are
# [facultative](../../book/guide/glossary.md#facultative-and-obligate): each can live without the
# rest. For three classical models it gives conditions under which a community with all its species
# present settles at the same equilibrium, whatever the start. That is
# [global stability](../../book/guide/glossary.md#global-stability).
#
# Those results are right. This chapter proves all four theorems on the three models, for any number
# of species, and six of the eight general theorems as the paper uses them. It rebuilds the four
# figures from the text and captions. The other two theorems each have a clause on unbounded growth
# that needs a repair: [Theorem 2.3](theorem_2_3.ipynb) overlooks starts with a species absent, and
# [Theorem 2.4](theorem_2_4.ipynb) also lacks a hypothesis. No application depends on either clause.
#
# ## Where the models come from
#
# In the Lotka–Volterra mutualism of Gause and Witt (1935), strong partners grow without bound, and
# May (1976) rejected such models for that reason. Wolin and Lawlor (1984) let a partner raise the
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity) instead. Wright (1989) made
# the benefit saturate through handling time. Graves et al. (2006), mending a model of Dean (1983),
# limited the per-capita growth rate and applied their model to a lichen. Georgescu et al. (2017)
# extended these three to $n$ species, and found when they stay bounded.
#
# The paper adds stability. For that it draws on the theory of
# [cooperative systems](../../book/guide/glossary.md#cooperative-system), in which no species slows
# another (Smith 1986; Zhao and Jing 1996), and on
# [M-matrices](../../book/guide/glossary.md#m-matrix) (Poole and Boullion 1974).
#
# ## The models
#
# All three are logistic growth with help added. They differ in where the help goes. In each, $x_i$
# is the density of species $i$, and the sums run over its partners $k$.
#
# **Wolin and Lawlor**, eq. (8): partners raise the carrying capacity, without limit.
#
# $$
# \dot x_i = r_i x_i\left(A_i - \frac{x_i^p}{K_i + \sum_{k \ne i} b_{ik} x_k^p}\right)
# $$
#
# **Wright**, eq. (10): partners add to the growth rate, and each one's help saturates.
#
# $$
# \begin{aligned}
# \dot x_i = {} & r_i x_i\left(1 - \frac{x_i}{K_i}\right) \\
# & + x_i \sum_{k \ne i} \frac{\beta_{ik} x_k}{\alpha_{ik} + x_k}
# \end{aligned}
# $$
#
# **Graves and colleagues**, eq. (12): partners fill one common need, which can be met in full.
#
# $$
# \begin{aligned}
# \dot x_i = {} & r_i x_i\left(1 - \frac{x_i}{K_i}\right) \\
# & + c_i x_i\left(1 - e^{-\sum_{k \ne i} \alpha_{ik} x_k}\right)
# \end{aligned}
# $$
#
# | Symbol | In code | Model | Meaning |
# | --- | --- | --- | --- |
# | $r_i$, $K_i$ | `r`, `K` | all | scale of the growth rate, and capacity without partners |
# | $A_i$ | `A` | Wolin–Lawlor | factor on the capacity of species $i$ |
# | $b_{ik}$ | `b` | Wolin–Lawlor | capacity that species $k$ adds for species $i$ |
# | $p$ | `p` | Wolin–Lawlor | exponent of density dependence |
# | $\beta_{ik}$ | `beta` | Wright | the most that $k$ can add to the growth rate of $i$ |
# | $\alpha_{ik}$ | `alpha` | Wright | density of $k$ that gives half of that |
# | $c_i$ | `c` | Graves | the most that all partners together can add |
# | $\alpha_{ik}$ | `alpha` | Graves | how fast $k$ fills the need of $i$ |
#
# The paper's first two figures are of Wolin–Lawlor trios: a *web*, in which all help one another,
# and a *hub* with two partners. The other two are of the other two models. Here are their values.

# %%
import numpy as np

import mutlib
from mutlib.papers.facultative import Graves, WolinLawlor, Wright

# %% tags=["parameters"]
# In a matrix, row i and column k hold the help that species i gets from species k.
WEB = [[0, 0.1, 0.4], [0.3, 0, 0.6], [0.2, 0.2, 0]]  # b of Fig 1
HUB = [[0, 0, 0.5], [0, 0, 0.6], [0.8, 0.1, 0]]  # b of Fig 2
THIRD = {"A3_a": 0.2, "A3_b": 0.6, "A3_c": 1.5}  # A3 in panels (a), (b) and (c)

ALPHA = [[0, 0.1, 0.3], [0.2, 0, 0.2], [0.3, 0.1, 0]]
BETA = [[0, 0.1, 0.3], [0.1, 0, 0.3], [0.1, 0.3, 0]]
WRIGHT = {"r": [0.3, 0.2, 0.1], "K": [100, 100, 100]}
GRAVES = {"r": [1, 1, 1], "K": [100, 100, 100], "c": [0.3, 0.1, 0.2]}
wright = Wright(**WRIGHT, alpha=ALPHA, beta=BETA)
graves = Graves(**GRAVES, alpha=ALPHA)

# The orbits of Figs 3 and 4 start at random densities of up to `top`.
FIG_3, FIG_4 = {"top": 700}, {"top": 250}

# Where the explorers open: (A1, A2) for Figs 1 and 2, and densities for Figs 3 and 4.
POINT_1, POINT_2 = (4, 2), (2, 10)
START_3, START_4 = (0.3, 0.02, 0.05), (0.1, 0.5, 0.2)


def community(b, A1, A2, A3):
    return WolinLawlor(r=[1, 1, 1], A=[A1, A2, A3], K=[1, 1, 1], b=b)


# Three communities of our own, for the next section.
trio = [community(WEB, 8, A2, 0.6) for A2 in (0.5, 1.15, 1.35)]

# %% [markdown]
# ## Bounded or unbounded?
#
# Take two Wolin–Lawlor partners, with $p = 1$. One more individual of species 2 supports
# $A_1 b_{12}$ more of species 1, each of which supports $A_2 b_{21}$ more of species 2. This
# feedback loop multiplies a change by its *gain*, $A_1 A_2 b_{12} b_{21}$, on each round. Below 1,
# the rounds have a finite sum: the community is *bounded*. Above 1, each is larger than the last.
#
# With more species, help can go round many loops. One matrix keeps track of them all:
#
# $$
# C = \begin{pmatrix}
# -1 & A_1 b_{12} & A_1 b_{13} \\ A_2 b_{21} & -1 & A_2 b_{23} \\ A_3 b_{31} & A_3 b_{32} & -1
# \end{pmatrix}.
# $$
#
# The community is bounded when the [spectral abscissa](../../book/guide/glossary.md#hurwitz-stable)
# $s(C)$, the largest real part of an eigenvalue, is negative. An equivalent test needs no
# eigenvalues: the determinants of the top left corners of $C$, its *leading minors*, must alternate
# in sign, $-, +, -$. Both say that $-C$ is a non-singular M-matrix. Neither $r$, $K$ nor $p$
# appears in $C$, so we set them all to 1.
#
# Here are three communities of our own, with the links of the web. All have $A_1 = 8$ and
# $A_3 = 0.6$, and they differ only in $A_2$. The last fails both tests, and has no equilibrium with
# all three species.

# %%
rows = [(m.A[1], m.leading_minors, m.spectral_abscissa, m.coexistence()) for m in trio]
mutlib.Table(["A2", "leading minors", "s(C)", "equilibrium"], rows, digits=3)


# %% tags=["hide-input"]
import sympy

from mutlib import page, plots
from mutlib.claims import formula, observed
from mutlib.papers.facultative.trials import holding, while_finite


def fates():
    fig, axes = plots.panels(
        [f"$A_2 = {m.A[1]:g}$:" for m in trio], yscale="log", ylim=(0.5, 1e8)
    )
    for ax, model in zip(axes, trio, strict=True):
        for start, note, line in (1, "from few", "-"), (1e4, "from many", "--"):
            orbit = while_finite(model, [start] * 3, 300, tol=1e-8)
            plots.time_series(ax, orbit, note=note, ls=line, lw=1.3)
        plots.add_to_title(ax, "bounded" if model.is_bounded else "unbounded")
    return plots.legend(fig, columns=2)


page.show(
    fates,
    alt="Three densities against time, on a logarithmic scale, from a low and a high "
    "start. In two panels both level off together; in the third both keep rising.",
)

# %% [markdown]
# In **(a)** a sparse community rises and a dense one falls, to the same levels. In **(b)**, close
# to the limit, they still meet, but later and much higher up. In **(c)** there is nothing to meet
# at. The densities climb along straight lines of this logarithmic scale: growth is exponential and
# never ends, though it is finite at every time. No real community does that. It means that the
# model has left out whatever would limit it next.
#
# ## Figure 1: everyone helps everyone
#
# For three species the test of the minors comes down to one inequality, with a term for each
# feedback loop:
#
# $$
# \begin{aligned}
# & A_1 A_2 b_{12} b_{21} + A_1 A_3 b_{13} b_{31} + A_2 A_3 b_{23} b_{32} \\
# & + A_1 A_2 A_3\,(b_{12} b_{23} b_{31} + b_{13} b_{32} b_{21}) < 1.
# \end{aligned}
# $$
#
# The figure shades where it holds. The dots are a second opinion, from the eigenvalues of $C$. The
# paper lists the strengths of the links as $\alpha_{ik}$; eq. (8) has no such parameter, and we
# read them as its $b_{ik}$.


# %% tags=["hide-input"]
def regions(b, A3s, right, top):
    fig, axes = plots.panels(
        [f"$A_3 = {A3:g}$" for A3 in A3s], xlabel="$A_1$", ylabel="$A_2$"
    )
    A1s = np.linspace(1e-6, right, 120)
    for ax, A3 in zip(axes, A3s, strict=True):
        edge = [community(b, A1, 1, A3).critical_A("x2") or np.nan for A1 in A1s]
        # If no help comes back to species 2, every A2 is bounded.
        height = np.where(np.isinf(edge), top, edge)
        ax.fill_between(A1s, height, color=plots.tint(plots.SKY, 0.4), label="bounded")
        ax.plot(A1s, edge, color=plots.INK, lw=1.2, label=r"$\det C = 0$")
        dots = lattice(right, top)
        stable = np.array([community(b, *A, A3).spectral_abscissa < 0 for A in dots])
        ax.plot(*dots[stable].T, "o", ms=3, color=plots.INK, label="$s(C) < 0$")
        ax.plot(*dots[~stable].T, "o", ms=3, c=plots.GREY, mfc="w", label="$s(C) > 0$")
        ax.set(xlim=(0, right), ylim=(0, top), xticks=range(0, right, 5))
    return plots.legend(fig)


def lattice(right, top):
    centres = np.arange(0.05, 1, 0.1)
    return np.array([(right * i, top * j) for i in centres for j in centres])


def figure_1(A3_a, A3_b, A3_c):
    return regions(WEB, [A3_a, A3_b, A3_c], 22, 22)


page.show(
    figure_1,
    "facultative_fig1",
    alt="Three planes of A1 and A2. The bounded region lies under a curve that bends "
    "towards the origin, and shrinks as A3 grows.",
    values=THIRD,
    controls=dict.fromkeys(THIRD, (0.1, 3)),
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 1.** Where three Wolin–Lawlor species that all help one another are bounded, in the
# plane of $A_1$ and $A_2$. The shading is from the minors of $C$, and the dots from its
# eigenvalues. *From the paper:* $b_{12} = 0.1$, $b_{13} = 0.4$, $b_{21} = 0.3$, $b_{23} = 0.6$,
# $b_{31} = b_{32} = 0.2$, and $A_3$ = 0.2, 0.6 and 1.5. *Ours:* the ranges and the dots.
#
# </div>

# %% [markdown]
# All three species count towards one sum. Any of them can have a large $A_i$ if the others do not,
# so the region hugs the axes; and as $A_3$ rises from **(a)** to **(c)**, less is left for the
# other two.
#
# The cross on the map below is the community $(A_1, A_2) = (4, 2)$ of panel (a). It lies well
# inside the border, and its densities soon level off. Click anywhere else to see another community
# grow. The nearer the border, the later and higher it levels off. The three buttons change only
# $A_3$: with *Fig 1c* the border has moved past the cross.


# %% tags=["hide-input"]
CAPTION = {panel: THIRD[f"A3_{panel}"] for panel in "abc"}


def region_map(model, right, top):
    A1s, A2s = np.linspace(0.1, right, 120), np.linspace(0.1, top, 120)
    edge = np.array([model.replace(A1=A1).critical_A("x2") for A1 in A1s])
    border = np.column_stack([A1s, edge])[(edge > 0) & np.isfinite(edge)]
    return mutlib.ParameterPlane(
        {"A1": A1s, "A2": A2s},
        np.where(A2s[:, None] < edge, "bounded", "unbounded"),
        {"bounded": plots.SKY, "unbounded": plots.tint(plots.GREY, 0.6)},
        curves={"det C = 0": border} if len(border) else {},
    )


def explore_regions(figure, b, point, right, top):
    right, top = holding(right, point[0]), holding(top, point[1])
    cases = {f"Fig {figure}{k}": community(b, *point, A3) for k, A3 in CAPTION.items()}
    opening = cases[f"Fig {figure}a"]
    return page.explore(
        opening,
        sliders={"A1": (0.1, right), "A2": (0.1, top)},
        marks=lambda m: {f"A{i}": {"border at": m.critical_A(f"x{i}")} for i in (1, 2)},
        presets=cases,
        diagram=lambda model: region_map(model, right, top),
        start=(1, 1, 1),
        bounds=[(0, holding(300, opening.coexistence()))] * 3,
        t_end=60,
        log=True,
        alt=f"The map of Fig {figure}, and the three densities at the chosen point.",
    )


page.attempt(explore_regions, 1, WEB, POINT_1, 22, 22)

# %% [markdown]
# Minors and eigenvalues both rest on $C$, so we also ask the differential equations. At three
# places along each border we step 5% inside and 5% outside, and follow two starts: one with every
# species rare, and one with very unequal densities. Inside, the orbit must arrive at the
# equilibrium. Outside, it must pass $10^{100}$.


# %% tags=["hide-input"]
def fate(model, start):
    try:
        end = mutlib.simulate(model, start, 1e7, tol=1e-7).x[-1]
    except mutlib.BlowUpError:
        return "unbounded"
    rest = model.coexistence()
    return "settles" if rest is not None and np.allclose(end, rest, 1e-4) else "unclear"


def region(b, A3, right, top):
    """Set the minors against eigenvalues on the dots, and orbits at the border."""
    dotted = [community(b, *A, A3) for A in lattice(right, top)]
    agree = sum(m.is_bounded == (m.spectral_abscissa < 0) for m in dotted)
    widest = community(b, 1, 1e-9, A3).critical_A("x1")
    page.needs(0 < widest < np.inf, "a border that meets the axis of A1")
    inside, outside = set(), set()
    for A1 in widest * np.array([0.1, 0.4, 0.7]):
        edge = community(b, A1, 1, A3).critical_A("x2")
        page.needs(0 < edge < np.inf, "a border in the direction of A2")
        for start in (0.1, 0.1, 0.1), (500, 0.01, 20):
            inside.add(fate(community(b, A1, 0.95 * edge, A3), start))
            outside.add(fate(community(b, A1, 1.05 * edge, A3), start))
    inside, outside = (" or ".join(sorted(seen)) for seen in (inside, outside))
    return observed(
        (inside, outside, agree) == ("settles", "unbounded", len(dotted)),
        f"{inside} inside, {outside} outside; {agree} of {len(dotted)} dots agree",
    )


def regions_of(figure, b, right, top):
    """The claim of each panel, as a function that checks it."""
    return {
        f"fig{figure}{panel}_region": lambda A3=A3: region(b, A3, right, top)
        for panel, A3 in CAPTION.items()
    }


def last_minor(b):
    """det C in symbols, for a community that has the links of b."""
    symbolic = community(b, 1, 1, 1).with_values(lambda name, _: sympy.Symbol(name))
    return sympy.Matrix(symbolic.C).applyfunc(sympy.nsimplify).det()


A1, A2, A3, b12, b13, b21, b23, b31, b32 = sympy.symbols(
    "A1 A2 A3 b12 b13 b21 b23 b31 b32"
)
pairs = A1 * A2 * b12 * b21 + A1 * A3 * b13 * b31 + A2 * A3 * b23 * b32
triangles = A1 * A2 * A3 * (b12 * b23 * b31 + b13 * b32 * b21)
page.check(
    "facultative",
    fig1_condition=formula(pairs + triangles - 1, last_minor(1 - np.eye(3))),
    **regions_of(1, WEB, 22, 22),
)

# %% [markdown]
# ## Figure 2: one pollinator, two plants
#
# Now species 3 is a hub, such as the only pollinator of two plants that do nothing for each other.
# Every loop runs out from the hub and straight back, so the inequality is linear in $A_1$ and
# $A_2$:
#
# $$
# \begin{aligned}
# & A_3\,(A_1 b_{13} b_{31} + A_2 b_{23} b_{32}) \\
# & \quad = A_3\,(0.4\,A_1 + 0.06\,A_2) < 1.
# \end{aligned}
# $$


# %% tags=["hide-input"]
def figure_2(A3_a, A3_b, A3_c):
    return regions(HUB, [A3_a, A3_b, A3_c], 14, 90)


page.show(
    figure_2,
    "facultative_fig2",
    alt="Three planes of A1 and A2. The bounded region is a triangle at the origin, "
    "which keeps its shape and shrinks as A3 grows.",
    values=THIRD,
    controls=dict.fromkeys(THIRD, (0.1, 3)),
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 2.** Where a hub and its two partners are bounded, drawn as in Fig 1. *From the paper:*
# $b_{13} = 0.5$, $b_{31} = 0.8$, $b_{23} = 0.6$, $b_{32} = 0.1$, no link between species 1 and 2,
# and $A_3$ = 0.2, 0.6 and 1.5. *Ours:* the ranges and the dots.
#
# </div>

# %% [markdown]
# The regions are triangles, with sides in proportion to $1/A_3$. Mind the scales: $A_2$ may be far
# larger than $A_1$. Plant 2 gets much from the pollinator but gives little back, and only help that
# *returns* can run away.
#
# The cross on the map below is the point $(2, 10)$ of panel (a), where plant 2 becomes by far the
# commonest species. From there $A_1$ reaches the border at 11, but $A_2$ only at 70.

# %% tags=["hide-input"]
page.attempt(explore_regions, 2, HUB, POINT_2, 14, 90)

# %% [markdown]
# Eigenvalues and orbits are put to the same test as for Fig 1.

# %% tags=["hide-input"]
hub_minor = last_minor([[0, 0, 1], [0, 0, 1], [1, 1, 0]])
page.check(
    "facultative",
    fig2_condition=formula(A3 * (A1 * b13 * b31 + A2 * b23 * b32) - 1, hub_minor),
    **regions_of(2, HUB, 14, 90),
)

# %% [markdown]
# ## Figure 3: help that saturates
#
# In Wright's model a partner can add at most $\beta_{ik}$ to a growth rate, while self-limitation
# has no bound. So self-limitation always wins in the end, and there is no region to draw: all
# parameters give a globally stable equilibrium. The paper illustrates this with orbits from random
# starts.


# %% tags=["hide-input"]
def starts(top, orbits, seed):
    return top * np.random.default_rng(seed).uniform(0.02, 1, (orbits, 3))


def converging(model, top, orbits, seed, azimuth):
    fig, ax = plots.panels(projection="3d", height=5.0)
    rest = mutlib.equilibria(model).positive
    bounds = [(0, max(top, 1.1 * rest[0].x.max()))] * 3
    plots.frame_3d(ax, model.species, bounds, azimuth=azimuth)
    for start in starts(top, orbits, seed):
        plots.orbit_path(ax, mutlib.simulate(model, start, 200, tol=1e-8))
    x1, x2, x3 = rest[0].x
    guide = {"ls": ":", "color": plots.INK, "lw": 1, "gid": "decoration"}
    ax.plot([x1, x1, x1], [0, x2, x2], [0, 0, x3], **guide)
    ax.plot([0, x1], [x2, x2], [0, 0], **guide)
    plots.mark_equilibria(ax, rest)
    ax.set_title(f"equilibrium at ({x1:.1f}, {x2:.1f}, {x3:.1f})", loc="center", y=0.98)
    return plots.legend(fig)


VIEW = {"orbits": 14, "seed": 1, "azimuth": -55}
START_CONTROLS = {
    "top": (50, 1000),
    "orbits": [1, 3, 7, 14, 28],
    "seed": list(range(1, 11)),
    "azimuth": (-80, -10),
}


def figure_3(**values):
    return converging(wright, **values)


page.show(
    figure_3,
    "facultative_fig3",
    alt="Fourteen orbits of Wright's model in three dimensions all end at one point.",
    values=FIG_3 | VIEW,
    controls=START_CONTROLS,
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 3.** Fourteen orbits of Wright's model, eq. (10), and the equilibrium at which they
# end. *From the paper:* $r = (0.3, 0.2, 0.1)$, $K_i = 100$, and, for the links 12, 13, 21, 23, 31
# and 32, $\alpha = (0.1, 0.3, 0.2, 0.2, 0.3, 0.1)$ and $\beta = (0.1, 0.3, 0.1, 0.3, 0.1, 0.3)$.
# *Ours:* the viewpoint, and the starts, which the paper does not list. We draw each density at
# random between 2% and 100% of `top` = 700, from a fixed seed.
#
# </div>

# %% [markdown]
# Every orbit ends at the same point; the dotted lines show where it lies above the $(x_1, x_2)$
# plane. Alone, each species would rest at 100. All three get the same largest benefit, 0.4, and the
# slowest grower, species 3, gains most from it: with the benefit at its maximum,
# $x_i = K_i(1 + 0.4/r_i)$.
#
# The explorer follows one orbit from very low densities. Species 1 starts as the commonest and ends
# as the rarest. Move the start: the path changes, but not its end. Raising $\alpha$ first delays
# the rise; in the hundreds the benefit no longer saturates, and all three levels sink. The sliders
# $\alpha$ and $\beta$ each scale all six links, and show the value of the first, $\alpha_{12}$ or
# $\beta_{12}$.


# %% tags=["hide-input"]
def links(model, name):
    """The names of a matrix's entries, without those that are zero."""
    return [key for key in model.active_parameters() if key.startswith(name)]


def falls_short(model, most):
    """Whether, at rest, some species gets clearly less than the most that it can."""
    benefit = model.r * (model.coexistence() / model.K - 1)
    return (benefit < 0.9 * most - 1e-9).any()


def explore_wright():
    slower = wright.replace(alpha=1000 * wright.alpha)
    is_short = falls_short(slower, wright.beta.sum(axis=1))
    return page.explore(
        wright,
        sliders={"alpha": (0.1, 1000, "log"), "beta": (0.01, 0.15)},
        link={name: links(wright, name) for name in ("alpha", "beta")},
        presets={
            "Fig 3": wright,
            "unsaturated help" if is_short else "α × 1000": slower,
        },
        meanings={
            "alpha": "the half-saturation densities",
            "beta": "the largest benefits",
        },
        start=START_3,
        bounds=[(0, holding(700, START_3, wright.coexistence()))] * 3,
        t_end=60,
        alt="An orbit of Wright's model in three dimensions, beside its time series.",
    )


page.attempt(explore_wright)

# %% [markdown]
# The table compares the figure's equilibrium with the printed one, and counts the orbits that reach
# it.


# %% tags=["hide-input"]
def arrivals(model, figure):
    origins = starts(figure["top"], VIEW["orbits"], VIEW["seed"])
    ends = [mutlib.simulate(model, x, 200, tol=1e-8).x[-1] for x in origins]
    count = sum(np.allclose(end, model.coexistence(), rtol=1e-6) for end in ends)
    return observed(count == len(ends), f"{count} of {len(ends)}")


page.check(
    "facultative",
    fig3_equilibrium=lambda: wright.coexistence(),
    fig3_convergence=lambda: arrivals(wright, FIG_3),
)

# %% [markdown]
# The printed 300 agrees as a whole number. To one decimal, like its neighbours, it is 299.9.
#
# ## Figure 4: one need, shared among partners
#
# In the model of Graves and colleagues the bound $c_i$ is on the help of all partners together.
# Again no parameters can make the community run away.


# %% tags=["hide-input"]
def figure_4(**values):
    return converging(graves, **values)


page.show(
    figure_4,
    "facultative_fig4",
    alt="Fourteen orbits of Graves's model in three dimensions all end at one point.",
    values=FIG_4 | VIEW,
    controls=START_CONTROLS,
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 4.** Fourteen orbits of the model of Graves and colleagues, eq. (12), and the
# equilibrium at which they end. *From the paper:* $r_i = 1$, $K_i = 100$, $c = (0.3, 0.1, 0.2)$,
# and the $\alpha_{ik}$ of Fig 3. *Ours:* the viewpoint, and the starts, drawn as in Fig 3 with
# `top` = 250.
#
# </div>

# %% [markdown]
# At these densities every need is met in full, so each species behaves as a logistic population
# with the larger capacity $K_i(1 + c_i/r_i)$.
#
# From a low start the three densities reach 130, 110 and 120. Lowering $\alpha$ first slows their
# rise, and then the levels fall towards $K_i = 100$. The sliders read $\alpha_{12}$ and $c_1$, and
# keep the rest in proportion.


# %% tags=["hide-input"]
def explore_graves():
    slower = graves.replace(alpha=graves.alpha / 100)
    is_short = falls_short(slower, graves.c)
    # A slider scales the others in proportion to its first, so that must not be zero.
    benefits = sorted(["c1", "c2", "c3"], key=lambda name: not graves.parameters[name])
    return page.explore(
        graves,
        sliders={"alpha": (3e-4, 0.1, "log"), "c": (0.03, 1.5)},
        link={"alpha": links(graves, "alpha"), "c": benefits},
        presets={"Fig 4": graves, "unmet needs" if is_short else "α / 100": slower},
        meanings={
            "alpha": "how fast partners meet the need",
            "c": "the largest benefits",
        },
        start=START_4,
        bounds=[(0, holding(250, START_4, graves.coexistence()))] * 3,
        t_end=14,
        alt="An orbit of Graves's model in three dimensions, beside its time series.",
    )


page.attempt(explore_graves)

# %% [markdown]
# Here are the same two checks for Fig 4.

# %% tags=["hide-input"]
page.check(
    "facultative",
    fig4_equilibrium=lambda: graves.coexistence(),
    fig4_convergence=lambda: arrivals(graves, FIG_4),
)

# %% [markdown]
# The first density falls short of 130 by less than $10^{-18}$. The printed 129.9 may be a value
# just below it that was cut off rather than rounded; nothing depends on the difference.
#
# ## The theorems
#
# The first eight concern whole classes of systems. The last four apply them to the three models.
# The proofs hold for any number of species. They rest on
# [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), the
# [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem) and the tests for
# an M-matrix, through six lemmas, A to F.
#
# | Theorem | What it adds |
# | --- | --- |
# | [1.1](theorem_1_1.ipynb) | If all species decline far out along one ray from the origin, as condition (B) ensures, every orbit is bounded. |
# | [2.1](theorem_2_1.ipynb) | In a cooperative, irreducible system with diminishing returns to scale ([sublinearity](../../book/guide/glossary.md#sublinearity)), all non-zero starts share one fate: extinction, rest or unbounded growth. |
# | [2.2](theorem_2_2.ipynb) | Without them, a population that grows when rare is unbounded, or ends at or above a least positive equilibrium. |
# | [2.3](theorem_2_3.ipynb) | Both results, for mutualists. One phrase must be restricted to starts with all species present. |
# | [2.4](theorem_2_4.ipynb) | A *stable* $C$, with $s(C) < 0$, rules out unbounded growth. The converse clause is false without sublinearity. |
# | [2.5](theorem_2_5.ipynb) | If all mutualists grow when rare and no slope of a per-capita rate rises with density, there is at most one coexistence equilibrium. |
# | [2.6](theorem_2_6.ipynb) | With (B) as well, there is exactly one, and it attracts every positive start. |
# | [2.7](theorem_2_7.ipynb) | Minors can test for (B), though every system that the theorem covers passes. |
# | [3.1](theorem_3_1.ipynb) | Wolin and Lawlor's community is globally stable when the minors of $C$ alternate. |
# | [3.2](theorem_3_2.ipynb) | Around a single hub, that is one inequality. |
# | [3.3](theorem_3_3.ipynb) | Wright's community is globally stable for all parameters. |
# | [3.4](theorem_3_4.ipynb) | So is that of Graves and colleagues. |
#
# ## What to take away
#
# - In these three models, facultative mutualists need no minimum numbers, and have no lasting
#   cycles. If all are present and they stay bounded, they forget their start.
# - Against logistic self-limitation, help that saturates keeps them bounded. Unlimited help, as in
#   Wolin and Lawlor's model, keeps them bounded only while the loops of the network return less
#   than they were given, and the matrix $C$ says when that is so.
# - Figs 3 and 4 are gentle tests: near their equilibria the help is so saturated that the species
#   hardly feel changes in one another. To couple them more tightly, raise $\alpha$ in Fig 3 or
#   lower it in Fig 4.
#
# ## Exercise
#
# One pollinator serves $m$ identical plants in the Wolin–Lawlor model, with $b = 0.3$ in both
# directions of every link and all other parameters equal to 1. How many plants can it serve before
# the community runs away? How abundant is it just before that?
#
# <details><summary>Solution</summary>
#
# Each plant adds a loop of strength $0.3^2 = 0.09$, so we need $0.09\,m < 1$: eleven plants at
# most. The pollinator rests at $(1 + 0.3\,m)/(1 - 0.09\,m)$, which is 40 with ten plants and 430
# with eleven. Links that are harmless one by one can be too much together.
#
# ```python
# m = 11
# b = np.zeros((m + 1, m + 1))
# b[-1, :-1] = b[:-1, -1] = 0.3
# ones = np.ones(m + 1)
# star = WolinLawlor(r=ones, A=ones, K=ones, b=b)
# star.is_bounded, star.coexistence()
# ```
#
# </details>
#
# ## References
#
# These are among the works that the paper cites.
#
# - Dean (1983), *Amer. Nat.* 121, 409–417.
# - Gause and Witt (1935), *Amer. Nat.*, 596–609.
# - Georgescu, Maxin and Zhang (2017), *Nonlinearity* 30, 4410–4427.
# - Graves, Peckham and Pastor (2006), *Bull. Math. Biol.* 68, 1851–1872.
# - May (1976), in *Theoretical Ecology*, Saunders, 78–104.
# - Poole and Boullion (1974), *SIAM Rev.* 16, 419–427.
# - Smith (1986), *SIAM J. Appl. Math.* 46, 368–375.
# - Wolin and Lawlor (1984), *Amer. Nat.* 124, 843–862.
# - Wright (1989), *Amer. Nat.* 134, 664–667.
# - Zhao and Jing (1996), *Canad. Appl. Math. Quart.* 4, 421–444.
