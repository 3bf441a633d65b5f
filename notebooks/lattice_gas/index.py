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
# # Mutualists that compete for space
#
# **What happens when the partner that feeds you also takes your room?**
#
# In the Lotka–Volterra model, two strong mutualists drive each other to infinity. Real ones run
# out of space first. Think of two strains of bacteria on one surface: each lives on what the
# other excretes, and each cell covers a spot that the other strain could have used.
#
# [*Stability of mutualisms in a lattice gas system of two species*](../../book/sources.md), by Wang
# and Wu, builds that conflict into two equations, and classifies their long-term behaviour. This
# chapter rebuilds its four figures, and proves its theorems.
#
# **What the paper gets right.** In its model, densities stay bounded and never cycle. Two species
# that each die alone can live together, if they start common enough. A species that gets too little
# help to invade can persist by giving more. All five theorems of the main text are true, one of
# them with our reading of thresholds that it gives no formula for.
#
# **What needs mending.** Two clauses in the appendices are false through a slip in one threshold,
# and true once it is repaired. Fig 2c seems to have a misprint, three summary statements go beyond
# the theorems, and a few formulas have harmless slips.
#
# ## Where the model comes from
#
# In the *contact process* (Harris 1974), the individuals on a lattice die, and give birth into
# empty sites. If any two sites are equally likely to meet, the lattice is a *gas*, and its
# densities obey ordinary differential equations: the
# [mean field](../../book/guide/glossary.md#mean-field) (Matsuda and others 1992). Iwata and others
# (2011) built such a model for two mutualists, each of which raises the other's birth rate. It
# looks much like the Lotka–Volterra model, but cannot run off to infinity (for that problem, see
# Murray 1998).
#
# By the paper's account, Iwata and others found seven kinds of dynamics, by simulation and local
# stability analysis. Wang and Wu make the benefit saturate, and add competition within each
# species, drawing on Tainaka and others (2004). They then work out the global dynamics, and point
# to an eighth kind, that of Fig 3a. We give these sources as the paper cites them, and have not
# read them:
#
# - Harris (1974), *Annals of Probability* 2, 969–988.
# - Iwata, Kobayashi, Higa, Yoshimura and Tainaka (2011), "A simple population theory for mutualism
#   by the use of lattice gas model", *Ecological Modelling* 222, 2042–2048.
# - Matsuda, Ogita, Sasaki and Sato (1992), *Progress of Theoretical Physics* 88, 1035–1049.
# - Murray (1998), *Mathematical Biology*, Springer.
# - Tainaka, Kushida, Ito and Yoshimura (2004), *Journal of the Physical Society of Japan* 73,
#   2914–2915.
#
# ## The model
#
# Each site of a lattice is empty or holds one individual. Species 1 and 2 fill the fractions
# $x_1$ and $x_2$ of the sites. A birth needs an empty site, and the partner, species $j$, raises
# the birth rate $b_i$:
#
# $$
# \begin{gathered}
# \dot x_i = x_i\big[{-m_i} + b_i\underbrace{(1 - x_1 - x_2)}_{\text{empty sites}} - d_i x_i\big], \\[1.5ex]
# b_i = r_i + \frac{e_i x_j}{1 + c_i x_j}.
# \end{gathered}
# $$
#
# The partner's density $x_j$ appears twice: as help in the birth rate, and as competition in the
# empty sites. The help saturates, as in Holling's type II
# [functional response](../../book/guide/glossary.md#functional-response). With $c_i = d_i = 0$ this
# is the model of Iwata and others.
#
# | Symbol | In code | Meaning | In the figures |
# | --- | --- | --- | --- |
# | $r_i$ | `r1`, `r2` | birth rate without the partner | 1 |
# | $m_i$ | `m1`, `m2` | death rate | 0.02 to 1.5 |
# | $e_i$ | `e1`, `e2` | help that species $i$ *receives*: the paper's "mutualistic effect" | 0.8 to 500 |
# | $c_i$ | `c1`, `c2` | how soon that help saturates | mostly 0.001 |
# | $d_i$ | `d1`, `d2` | self-limitation: exclusion by its own kind | mostly 0.8 |
#
# The paper measures each species' rates in units of its $r_i$. After that, $r_i$ sets only the
# species' pace, and moves no equilibrium. The captions give no $r_i$, so we take 1.

# %%
import mutlib
from mutlib import page, plots
from mutlib.papers.lattice_gas import LatticeGas

# %% tags=["parameters"]
# These hold unless a figure has its own. A name that ends in _a belongs to panel (a).
USUAL = {"c1": 0.001, "c2": 0.001, "d1": 0.8, "d2": 0.8}
STARTS = [(0.02, 0.005), (0.06, 0.55), (0.65, 0.2)]

FIG_1 = {"m": 0.02, "e": 40, "d1": 0.8, "d2": 0.75}
FIG_2 = {"m_a": 1, "m": 1.2, "e_a": 10, "e_b": 10, "e_c": 4.75, "e_d": 4.5}
FIG_3A = {"m1_a": 0.5, "m2_a": 1.5, "e1_a": 8, "e2_a": 8}
FIG_3BCD = {"m1": 0.95, "m2": 1.15, "e1": 4.5, "e2": 5, "d2_c": 0.02}
FIG_3B = {"e1_b_low": 2, "e1_b_middle": 3.5, "e1_b_high": 6.5}
FIG_3C = {"c2_c_high": 5.5, "c2_c_middle": 2.5, "c2_c_low": 0.02}
FIG_3D = {"d2_d_high": 5.8, "d2_d_middle": 0.9, "d2_d_low": 0.02}
FIG_4 = {"m1": 0.2, "m2": 0.8, "e1": 5, "e2_a": 0.8, "e2_b": 5, "e2_c": 500}


def gas(m1, m2, e1, e2, **others):
    return LatticeGas(m1=m1, m2=m2, e1=e1, e2=e2, **USUAL | others)


# %% [markdown]
# The death rate sorts species into two kinds. With $m_i < 1$ a species is
# [facultative](../../book/guide/glossary.md#facultative-and-obligate): alone, it settles at its
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity) $K_i = (1 - m_i)/(1 + d_i)$.
# With $m_i \ge 1$ it is *obligate*, and dies without its partner. Figs 2, 3 and 4 take the three
# possible pairings in turn.
#
# The equilibria keep the paper's names. $O$ is the empty lattice, and $P_1$ and $P_2$ hold one
# species each. Of those with both, $P^+$ is stable and $P^-$ is a
# [saddle](../../book/guide/glossary.md#saddle), which attracts along one direction and repels along
# another.
#
# ## Figure 1: why there are at most two ways to coexist
#
# Species $i$ is at rest on its [isocline](../../book/guide/glossary.md#nullcline) (or nullcline)
# $L_i$, where the square bracket is zero. Each isocline is a hyperbola, so the two can cross four
# times. The paper's idea is to look beyond the densities that make sense. If two crossings lie in
# the second and fourth quadrants, or at infinity, at most two are left for the first. As in the
# paper's captions, $L_1$ is red and $L_2$ green, and the species keep those colours throughout this
# chapter.

# %%
COLOURS = plots.RED, plots.GREEN
L1 = {"color": COLOURS[0], "ls": "-", "label": "$L_1$: species 1 at rest"}
L2 = {"color": COLOURS[1], "ls": "--", "label": "$L_2$: species 2 at rest"}

# %% tags=["hide-input"]
import numpy as np

PLANE = {"xlabel": "$x_1$", "ylabel": "$x_2$"}


def whole_isoclines(model, reach):
    """Both isoclines as points (x1, x2), broken where they run off to infinity."""
    for i, order in (1, 1), (2, -1):
        e, c, d = (model.parameters[f"{letter}{i}"] for letter in "ecd")
        pole = -(1 + d) / (e + c + c * d) if e else 0  # without help there is none
        steps = np.geomspace(1e-5, reach + 50 + abs(pole), 1000)
        partner = pole + np.append(-steps[::-1], steps)
        own = model.isocline(i, partner)
        own[len(steps)] = np.nan
        yield np.array([own, partner][::order])


def draw_crossings(ax, curves, crossings, view=((1, 0), (0, 1)), nudge=(11, -2)):
    for curve, style in zip(curves, (L1, L2), strict=True):
        ax.plot(*(view @ curve), **style)
    x, y = view @ crossings.T
    ax.plot(x, y, "D", color=plots.INK, ms=4.5, label="crossing")
    for line in ax.axhline, ax.axvline:
        line(0, color=plots.GREY, lw=0.6, zorder=0, gid="decoration")
    for point, place in zip(crossings, zip(x, y, strict=True), strict=True):
        name = quadrant(point)
        offset = (-15, -12) if name == "III" else nudge
        ax.annotate(name, place, offset, textcoords="offset points")


def one_large_two_small(titles, reach):
    """Three panels. The axes of the large one turn logarithmic away from zero."""
    fig, axes = plots.panels(titles, height=4.5, **PLANE)
    grid = fig.add_gridspec(2, 2, width_ratios=[1.9, 1])
    for ax, place in zip(axes, (grid[:, 0], grid[0, 1], grid[1, 1]), strict=True):
        ax.set_subplotspec(place)
    ticks = [-100, -10, -1, 0, 1, 10, 100]
    axes[0].set(
        xscale="asinh", yscale="asinh", xlim=(-reach, reach), ylim=(-reach, reach)
    )
    for axis in axes[0].xaxis, axes[0].yaxis:
        axis.set_ticks(ticks, [f"${tick}$" for tick in ticks])
    axes[0].minorticks_off()
    return fig, axes


def quadrant(point):
    return [["III", "II"], ["IV", "I"]][int(point[0] > 0)][int(point[1] > 0)]


# %% tags=["hide-input"]
def figure_1(m, e, d1, d2):
    model = gas(m, m, e, e, d1=d1, d2=d2)
    crossings = mutlib.nullcline_crossings(model)
    reach = max(150, 1.2 * abs(crossings).max(initial=0))
    curves = list(whole_isoclines(model, reach))
    titles = ["the whole plane", "near the origin", "along the diagonal"]
    fig, (whole, near, diagonal) = one_large_two_small(titles, reach)
    draw_crossings(whole, curves, crossings)
    draw_crossings(near, curves, crossings)
    draw_crossings(diagonal, curves, crossings, view=[(1, 0), (1, 1)], nudge=(-5, 13))
    near.set(xlim=(-0.4, 1.3), ylim=(-0.4, 1.3))
    # The last frame grows to hold the crossings that lie far out on the diagonal.
    sums, is_far = crossings.sum(axis=1), abs(crossings).max(axis=1) > 2
    level = max(sums, default=1) + np.array([-0.0025, 0.0025])
    level[0] = min([level[0], *(sums[is_far] - 0.0003)])
    across = [-60, 90, *(1.1 * crossings[is_far, 0])]
    diagonal.set(xlim=(min(across), max(across)), ylim=level, ylabel="$x_1 + x_2$")
    return plots.legend(fig)


page.show(
    figure_1,
    "lattice_gas_fig1",
    alt="Two hyperbolas cross four times, once in each quadrant. Close-ups show the "
    "two crossings near the origin and the two far out on the diagonal.",
    values=FIG_1,
    controls={"m": (0.01, 0.1), "e": (35, 45), "d1": (0.75, 0.85), "d2": (0.7, 0.8)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 1.** The two isoclines over the whole plane, negative densities included, and their
# four crossings. *From the paper:* $m_1 = m_2 = 0.02$, $e_1 = e_2 = 40$, $c_1 = c_2 = 0.001$,
# $d_1 = 0.8$ and $d_2 = 0.75$. *Ours:* $r_1 = r_2 = 1$, the scales of (a), and the close-ups (b)
# and (c).
#
# </div>

# %% [markdown]
# Each crossing is marked with its quadrant. The axes of **(a)** turn logarithmic away from zero,
# to fit all four. Only the one in quadrant I, seen closely in **(b)**, is a state of the lattice.
# Far out, both curves hug the line $x_1 + x_2 = 1$ and look like one, so **(c)** plots
# $x_1 + x_2$ to pull them apart.


# %% tags=["hide-input"]
def quadrants_met(m, e, d1, d2):
    crossings = mutlib.nullcline_crossings(gas(m, m, e, e, d1=d1, d2=d2))
    return [quadrant(point) for point in crossings]


quadrants = page.attempt(quadrants_met, **FIG_1)
page.check(
    "lattice_gas",
    fig1_count=lambda: len(quadrants),
    fig1_quadrants=lambda: (quadrants.count("II"), quadrants.count("IV")),
)

# %% [markdown]
# ## Figure 2: neither can live alone
#
# Here the two species are identical and obligate, so we drop the subscripts. The paper shows that
# no orbit can cycle, so the crossings of the isoclines tell the whole story. Only the triangle
# $x_1 + x_2 \le 1$ fits on the lattice, and no orbit leaves it.


# %%
def plane(ax, model, top=None, starts=STARTS):
    if top is None:  # the whole lattice, if less would hide an equilibrium
        rests = model.alone(1), model.alone(2), *model.positive_crossings().flat
        top = 0.9 if max(rests) < 0.9 else 1
    portrait = mutlib.portrait(model, [(0, top), (0, top)], starts=starts)
    plots.phase_plane(ax, portrait, colours=COLOURS, names=[L1["label"], L2["label"]])
    return portrait


# %% tags=["hide-input"]
def enlarge_saddle(ax, portrait):
    """Show the corner in an inset, if a saddle with both species is squeezed into it."""
    for point in portrait.equilibria.positive:
        top = 3 * point.x.max()
        if point.stability == "saddle" and top < 0.15:
            inset = ax.inset_axes([0.55, 0.53, 0.44, 0.46])
            starts = top * np.array([(0.75, 0.03), (0.2, 0.65)])
            plane(inset, portrait.model, top, starts)
            inset.collections[0].remove()  # the field's arrows, too small to read
            inset.set(xlabel="", ylabel="")
            inset.spines[:].set_visible(True)
            inset.locator_params(nbins=2)
            for tick in inset.get_xticklabels() + inset.get_yticklabels():
                tick.set_bbox({"color": "white", "pad": 1})
            ax.plot([0, top, top], [top, top, 0], c=plots.INK, lw=0.6, gid="decoration")


def obligates(m_a, m, e_a, e_b, e_c, e_d):
    """Return the model of each panel."""
    return [gas(m_a, m_a, e_a, e_a), *(gas(m, m, e, e) for e in (e_b, e_c, e_d))]


def figure_2(**values):
    models = obligates(**values)
    fig, axes = plots.panels([f"$m = {m.m1:g}$, $e = {m.e1:g}$" for m in models])
    for ax, model in zip(axes, models, strict=True):
        enlarge_saddle(ax, plane(ax, model))
    return plots.legend(fig)


page.show(
    figure_2,
    "lattice_gas_fig2",
    alt="Four phase planes. The isoclines cross once in the first and twice in the "
    "second, whose inset enlarges the saddle. In the last two they do not meet, and both species die out.",
    values=FIG_2,
    controls={"m_a": (0.8, 1.5), "m": (0.8, 1.5)}
    | {f"e_{panel}": (3, 15) for panel in "abcd"},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 2.** Phase planes of two identical obligate species. The inset enlarges the boxed
# corner of (b). *From the paper:* $c = 0.001$, $d = 0.8$, and the death rate $m$ and help $e$ in
# each title. *Ours:* $r = 1$, the ranges, the inset, and the starts: (0.02, 0.005), (0.06, 0.55)
# and (0.65, 0.2), with two more in the inset.
#
# </div>

# %% [markdown]
# In **(a)** births just balance deaths on an empty lattice, and the help tips the balance: any
# start leads to coexistence. In **(b)** deaths are a little higher, and a sparse pair cannot help
# each other enough. The black [separatrix](../../book/guide/glossary.md#separatrix), seen best in
# the inset, parts the starts that die out from those that thrive. This need for numbers is an
# [Allee effect](../../book/guide/glossary.md#allee-effect). In **(c)** and **(d)** the isoclines do
# not meet, and both species die however many there are.
#
# The explorer opens on (b), with one orbit and its time series: a start rich in species 2 ends with
# equal numbers of both. Lower the help $e$ that both species get. The saddle and the stable point
# approach each other, meet at the marked tipping point, and vanish. That is a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), or *fold*. Click
# in the plane to start an orbit there.

# %% tags=["hide-input"]
from mutlib.papers.lattice_gas.planes import window


def prospect(model):
    if count := len(model.positive_crossings()):
        return "always coexist" if count == 1 else "the start decides"
    return "one survives" if model.alone(1) or model.alone(2) else "die out"


a, b, c, d = panels = obligates(**FIG_2)
page.explore(
    b,
    sliders={"e": (3, 12), "m": (1, 1.4)},
    link={"e": ["e1", "e2"], "m": ["m1", "m2"]},
    meanings={
        "e": "the help that each gives the other",
        "m": "the death rate of each species",
        "x1": "the density of species 1",
        "x2": "the density of species 2",
    },
    marks=lambda model: {"e": {"tipping point": model.symmetric_fold()}},
    presets={
        f"{prospect(model)} (Fig 2{k})": model
        for k, model in zip("abcd", panels, strict=True)
    },
    start=STARTS[1],
    bounds=window(0.9, panels),
    t_end=40,
    colours=COLOURS,
    alt="Two species that cannot live alone, drawn against each other and over time. With "
    "enough help they coexist, unless they start too rare. With less, both die out.",
)

# %% [markdown]
# To check the caption we follow Fig 2's grey orbits to their ends, and others that start 1%
# either side of the separatrix. We also test the text's remark that species 1 does best when $e_2$
# puts $P^+$ at the *vertex* of $L_1$, the curve's rightmost point.

# %% tags=["hide-input"]
from mutlib.claims import observed


def ends(model, starts=STARTS):
    """Name the equilibria at which some orbits end."""
    limits = [mutlib.settle(model, start).x > 0 for start in starts]
    names = {[["O", "P2"], ["P1", "P+"]][int(a)][int(b)] for a, b in limits}
    return " or ".join(sorted(names))


def kinds(model):
    return ", ".join(p.stability for p in mutlib.equilibria(model).positive) or "none"


def basins(model):
    saddles = [p for p in mutlib.equilibria(model).positive if p.stability == "saddle"]
    saddle = page.needs(saddles, "a saddle with both species")[0]
    top = 0.5 if saddle.x.max() < 0.45 else 1
    points = mutlib.separatrix(model, saddle, [(0, top), (0, top)])[[900, 1100]]
    return f"{ends(model, 0.99 * points)} below, {ends(model, 1.01 * points)} above"


def coexistence(model):
    """The densities at P+."""
    stable = [p.x for p in mutlib.equilibria(model).positive if p.stability == "stable"]
    return page.needs(stable, "a stable equilibrium with both species")[0]


def help_at_vertex(model):
    vertex = model.vertex(1)
    page.needs(vertex.min() > 0, "a vertex of L1 in the first quadrant")
    e2 = float(model.help_needed(2, vertex))
    page.needs(e2 > 0, "an e2 that puts species 2 at rest at the vertex of L1")
    return e2


def best_help(model):
    """Does P+ reach the vertex of L1 at some e2, with less x1 on either side?"""
    e2 = help_at_vertex(model)
    less, best, more = (coexistence(model.replace(e2=k * e2)) for k in (0.9, 1, 1.1))
    holds = np.allclose(best, model.vertex(1)) and best[0] > max(less[0], more[0])
    return observed(holds, f"x1 peaks at {best[0]:.4f}, at e2 = {e2:.4f}")


def slopes(model):
    k1, k2 = (-dx1 / dx2 for dx1, dx2 in model.growth_jacobian(coexistence(model)))
    return observed(k1 < k2 < 0, f"{k1:.3f} and {k2:.3f}")


# A fault of the caption can be shown only at its printed values.
fig_2c = LatticeGas(
    m1=1.2, m2=1.2, e1=4.75, e2=4.75, c1=0.001, c2=0.001, d1=0.8, d2=0.8
)
page.check(
    "lattice_gas",
    fig2a_equilibria=lambda: kinds(a),
    fig2a_limits=lambda: ends(a),
    fig2b_equilibria=lambda: kinds(b),
    fig2b_basins=lambda: basins(b),
    fig2b_slopes=lambda: slopes(b),
    fig2b_best=lambda: best_help(b),
    fig2c_equilibria=kinds(fig_2c),
    fig2c_limits=ends(fig_2c, [(0.02, 0.005), (0.06, 0.55), (0.65, 0.2)]),
    fig2d_limits=lambda: ends(d),
)

# %% [markdown]
# ### Where the caption and the model part
#
# Panel (c) is meant to show the moment between (b) and (d), when the isoclines just touch and
# $P^-$ and $P^+$ merge in a saddle-node. At the printed values they are well apart.
#
# For identical species we can say exactly where they touch. On the diagonal $x_1 = x_2$ the
# equilibria are the roots of a quadratic, and the roots merge at
#
# $$
# \begin{aligned}
# e = {} & 2 + d + (c + 4)(m - 1) \\
#   & + 2\sqrt{(m - 1)(2m + d)(2 + c)}.
# \end{aligned}
# $$


# %%
def as_printed(m1, m2, e1, e2):
    """A model with the captions' c and d, whatever values you chose above."""
    return LatticeGas(m1=m1, m2=m2, e1=e1, e2=e2, c1=0.001, c2=0.001, d1=0.8, d2=0.8)


mutlib.Table(
    ["m", "e at the fold"],
    [(m, as_printed(m, m, 1, 1).symmetric_fold()) for m in (1.2, 1.1)],
)

# %% [markdown]
# With $m = 1.1$ the fold rounds to the caption's 4.75, so the printed 1.2 is probably a misprint.
# Changing either number gives what the caption describes. In both repairs $e$ is rounded
# up from the fold, so $P^-$ and $P^+$ are still two points, too close to tell apart in the picture.


# %%
def printed_and_meant():
    cases = {"as printed": (1.2, 4.75), "with fewer deaths": (1.1, 4.75)}
    cases["with more help"] = 1.2, 5.864
    titles = [f"{name}\n$m = {m:g}$, $e = {e:g}$" for name, (m, e) in cases.items()]
    fig, axes = plots.panels(titles, letters="", height=2.75)
    for ax, (m, e) in zip(axes, cases.values(), strict=True):
        plane(ax, as_printed(m, m, e, e), top=0.7)
    return plots.legend(fig)


page.show(
    printed_and_meant,
    alt="At the printed values of Fig 2c the isoclines are apart. With a lower death "
    "rate, or more help, they touch, and a separatrix runs through that point.",
)

# %% [markdown]
# ## Figure 3: one needs the other
#
# Now species 1 is facultative and species 2 obligate. A few individuals of species 2, arriving
# where species 1 stands at $K_1$, multiply if the help that they get exceeds
#
# $$
# e_2^{(3)} = \left(c_2 + \frac{1}{K_1}\right)\left(\frac{m_2}{1 - K_1} - 1\right).
# $$
#
# Panel (a) is above this *invasion threshold*, at which the
# [invasion rate](../../book/guide/glossary.md#invasion-rate) of species 2, its growth per head when
# rare, is zero. The other three, with $m_1 = 0.95$, $m_2 = 1.15$ and $e_2 = 5$, are below it. Each
# asks what else could save species 2, by moving one parameter and so one isocline.


# %%
def hosted(m1_a, m2_a, e1_a, e2_a, m1, m2, e1, e2, d2_c, **varied):
    """Return the model of (a); and of each other panel, what varies, and its values."""
    usual = gas(m1, m2, e1, e2)
    panels = {
        "b": (usual, "e1"),
        "c": (usual.replace(d2=d2_c), "c2"),
        "d": (usual, "d2"),
    }
    return gas(m1_a, m2_a, e1_a, e2_a), {
        k: (model, name, [v for key, v in varied.items() if key.startswith(name)])
        for k, (model, name) in panels.items()
    }


FIG_3 = FIG_3A | FIG_3BCD | FIG_3B | FIG_3C | FIG_3D
rich, SWEEPS = hosted(**FIG_3)


# %% tags=["hide-input"]
def family(ax, model, name, values):
    """One fixed isocline, and the other at each value of a parameter, labelled."""
    moving, grid = int(name[1]), np.linspace(0, 1, 600)

    def curve(model, i, partner):
        return [model.isocline(i, partner), partner][:: 1 if i == 1 else -1]

    ax.plot(*curve(model, 3 - moving, grid), **(L2, L1)[moving - 1])
    corners = [(0.5, 0.38)]  # the frame grows to hold every equilibrium and label
    for value in values:
        member = model.replace(**{name: value})
        ax.plot(*curve(member, moving, grid), **(L1, L2)[moving - 1])
        e, m, d = (member.parameters[f"{letter}{moving}"] for letter in "emd")
        is_bent = e and (m or d)  # a straight isocline is labelled on its axis
        tip = member.vertex(moving) if is_bent else np.array(curve(member, moving, 0))
        ax.annotate(f"{value:g}", tip, (4, 4), textcoords="offset points")
        points = mutlib.equilibria(member)
        plots.mark_equilibria(ax, points)
        corners += [1.15 * point.x for point in points] + [1.15 * tip]
    right, top = np.max(corners, axis=0)
    ax.set(xlim=(0, right), ylim=(0, top), **PLANE)
    members = [model.replace(**{name: value}) for value in values]
    if lost := sum(m.isocline(2, grid).max() <= 0 for m in members):
        note = f"$L_2$ is below the axis\nat {lost} of the 3 values"
        ax.text(0.97, 0.5, note, transform=ax.transAxes, ha="right")


def figure_3(**values):
    rich, sweeps = hosted(**values)
    titles = ["raising $e_1$", "lowering $c_2$", "lowering $d_2$"]
    fig, (first, *others) = plots.panels([f"$e_2 = {rich.e2:g}$", *titles])
    plane(first, rich)
    for ax, case in zip(others, sweeps.values(), strict=True):
        family(ax, *case)
    return plots.legend(fig)


page.show(
    figure_3,
    "lattice_gas_fig3",
    alt="A phase plane with one stable coexistence point, and three panels in which "
    "one isocline swells with a parameter until it crosses the other twice.",
    values=FIG_3,
    controls=dict.fromkeys(FIG_3B, (1, 8))
    | dict.fromkeys(FIG_3C | FIG_3D, (0, 8))
    | {"e2": (2, 10), "e2_a": (2, 15)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 3.** A facultative species 1 and an obligate species 2. Panel (a) is a phase plane.
# Each of the others draws one isocline at three values of a parameter, written beside it, with
# the equilibria of all three models. *From the paper:* in (a),
# $m_1 = 0.5$, $m_2 = 1.5$ and $e_1 = e_2 = 8$; in (b) to (d), $m_1 = 0.95$, $m_2 = 1.15$ and
# $e_2 = 5$, with $e_1 = 4.5$ in (c) and (d), and $d_2 = 0.02$ in (c); otherwise $c_i = 0.001$ and
# $d_i = 0.8$. *Ours:* $r_i = 1$, the ranges, and the starts, which are those of Fig 2.
#
# </div>

# %% [markdown]
# In **(a)**, with $m_1 = 0.5$, $m_2 = 1.5$ and $e_1 = e_2 = 8$, species 2 invades and the pair
# coexists from any start. In **(b)** species 2 gets no more help, but *gives* more. That builds
# up its partner, who then feeds it better. In **(c)** its benefit saturates later, and in **(d)**
# it limits itself less. The number on each curve is the value of the parameter.
#
# None of the three changes lets it in from rarity: $P_1$, on the horizontal axis, stays stable.
# They create [bistability](../../book/guide/glossary.md#basin-of-attraction): a second stable
# state, which species 2 must be numerous enough to reach.

# %% tags=["hide-input"]
from functools import partial


def shift(model, name, values):
    """Say how the moving isocline shifts."""
    members = [model.replace(**{name: value}) for value in values]
    grid = np.linspace(0.001, 1, 200)
    curves = np.array([m.isocline(int(name[1]), grid) for m in members])
    rises = (np.diff(curves, axis=0) > 0)[curves[1:] > 0]
    page.needs(rises, "an isocline in the first quadrant")
    return "rises" if rises.all() else "does not rise throughout"


def persists(model, name, values):
    """Say at which values species 2 can persist."""
    lasts = [
        v for v in values if ends(model.replace(**{name: v}), [(0.3, 0.3)]) == "P+"
    ]
    return ", ".join(f"{value:g}" for value in lasts) or "none"


def unlimited(model):
    x1, x2 = mutlib.settle(model.replace(c1=0, c2=0, d1=0, d2=0), STARTS[0]).x
    return observed(x2 > 0, f"ends at ({x1:.4f}, {x2:.4f})")


HOSTED, _, (weakest, middling, _) = SWEEPS["b"]
found = {
    "fig3a_equilibria": lambda: kinds(rich),
    "fig3a_limits": lambda: ends(rich),
    "fig3a_best": lambda: best_help(rich),
    "fig3b_weak": lambda: ends(HOSTED.replace(e1=weakest)),
    "fig3b_basins": lambda: basins(HOSTED.replace(e1=middling)),
}
for panel, case in SWEEPS.items():
    found[f"fig3{panel}_isoclines"] = partial(shift, *case)
    found[f"fig3{panel}_persists"] = partial(persists, *case)

page.check("lattice_gas", **found, section6_example=lambda: unlimited(rich))

# %% [markdown]
# The last row is the example in the paper's discussion: with neither saturation nor
# self-limitation, species 2 still lives off its partner.
#
# The caption only brackets the values at which coexistence becomes possible. We can find them
# by following $P^+$ along each parameter, until it meets $P^-$ in a fold.


# %%
def fold(model, name, values):
    points = mutlib.bifurcations(model, name, (min(values), max(values)), seeds=2)
    return page.needs([p.value for p in points if p.kind == "fold"], "a fold")[0]


folds = {panel: page.attempt(fold, *case) for panel, case in SWEEPS.items()}
mutlib.Table(
    ["panel", "parameter", "fold"],
    [(k, name, folds[k] or "none found") for k, (_, name, _) in SWEEPS.items()],
    digits=4,
)

# %% [markdown]
# In the middle case of (b), $e_1 = 3.5$, this orbit starts above the separatrix, and both
# species persist. Press *Fig 3b*, *3c* or *3d*, and take that panel's parameter across the fold:
# coexistence is lost, while $P_1$ stays stable throughout. Only raising $e_2$ past the invasion
# threshold removes the saddle and lets a rare species 2 in.

# %% tags=["hide-input"]
MIDDLE = {
    k: model.replace(**{name: values[1]}) for k, (model, name, values) in SWEEPS.items()
}


def thresholds(model):
    marks = {"e2": {"invasion": page.attempt(model.invasion_threshold, 2)}}
    for k, (_, name, _) in SWEEPS.items():
        if model == MIDDLE[k]:
            marks[name] = {"fold": folds[k]}
    return marks


page.explore(
    MIDDLE["b"],
    sliders={"e1": (2, 9), "e2": (2, 10), "c2": (0, 5.5), "d2": (0, 5.8)},
    marks=thresholds,
    presets={"Fig 3a": mutlib.Preset(rich, bounds=window(0.9, [rich]), t_end=30)}
    | {f"Fig 3{k}": model for k, model in MIDDLE.items()},
    start=(0.3, 0.3),
    bounds=window(0.45, MIDDLE.values()),
    t_end=100,
    colours=COLOURS,
    alt="The phase plane and time series of a facultative and an obligate species.",
)

# %% [markdown]
# ## Figure 4: both can live alone
#
# With $m_1 = 0.2$ and $m_2 = 0.8$ both species are facultative, and species 1 is the stronger
# competitor. We hold $e_1 = 5$ and raise the help $e_2$ that it gives to its rival. That moves only
# $L_2$, so $P^+$ slides along $L_1$.


# %% tags=["hide-input"]
def attractors(model):
    """Return rows (e2, x1, x2) of the states that attract. A row of NaN parts branches."""
    K1, K2, gap = model.alone(1), model.alone(2), [np.nan] * 3
    rows = []
    if K1 and (needed := model.invasion_threshold(2)) > 0.3:
        rows += [(0.3, K1, 0), (min(needed, 5000), K1, 0), gap]
    if model.rates([0, K2])[0] < 0:  # a rare species 1 declines, whatever e2 is
        rows += [(0.3, 0, K2), (5000, 0, K2), gap]
    # Each point of L1 is the equilibrium for one value of e2, and is stable where e2 rises.
    x2 = np.linspace(0, 1, 4000)
    x1 = np.fmax(model.isocline(1, x2), 0)
    e2 = model.help_needed(2, [x1, x2])
    is_stable = (e2 > 0) & (np.gradient(e2) > 0)
    return np.vstack([*rows, np.column_stack([e2, x1, x2])[is_stable]])


def along_e2(ax, model):
    e2, *x = attractors(model).T
    for i, style in (1, L1), (2, L2):
        alone, colour = model.alone(i), style["color"]
        ax.plot(e2, x[i - 1], style["ls"], color=colour, label=f"$x_{i}$ in (d)")
        if alone:
            ax.axhline(alone, color=colour, ls=":", lw=1, label=f"$K_{i}$")
            ax.text(4500, alone + 0.02, f"$K_{i}$", color=colour, ha="right")
        offset = (-22, 4) if i == 2 else (-18, -8)
        for k in np.flatnonzero(e2 < 60)[-1:]:
            place = e2[k], x[i - 1][k]
            ax.annotate(
                f"$x_{i}$", place, offset, textcoords="offset points", color=colour
            )
    gain = e2[(x[0] > model.alone(1)) & (x[1] > model.alone(2))]
    if len(gain):
        ax.axvspan(gain[0], gain[-1], color=plots.tint(plots.SKY), label="both gain")
    ax.set(xscale="log", xlim=(0.3, 5000), ylim=(-0.02, 1))
    ax.set(xlabel="$e_2$", ylabel="density")


def figure_4(m1, m2, e1, e2_a, e2_b, e2_c):
    model, helps = gas(m1, m2, e1, e2_b), (e2_a, e2_b, e2_c)
    titles = [f"$e_2 = {e2:g}$" for e2 in helps]
    fig, (*planes, last) = plots.panels([*titles, "where orbits end"])
    for ax, e2 in zip(planes, helps, strict=True):
        plane(ax, model.replace(e2=e2), top=1)
    along_e2(last, model)
    return plots.legend(fig)


page.show(
    figure_4,
    "lattice_gas_fig4",
    alt="Three phase planes and a summary. As species 2 gets more help it is first "
    "excluded, then coexists, then dominates; species 1 gets rare but persists.",
    values=FIG_4,
    controls={f"e2_{panel}": (0.3, 5000, "log") for panel in "abc"} | {"e1": (2, 10)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 4.** Two facultative species. Panels (a) to (c) are phase planes as species 2 gets more
# help. Panel (d) plots the final densities against that help, with the carrying capacities
# dotted. *From the paper:* $m_1 = 0.2$, $m_2 = 0.8$, $e_1 = 5$, $c_i = 0.001$, $d_i = 0.8$, and
# $e_2$ = 0.8, 5 and 500. *Ours:* $r_i = 1$, the ranges, the starts of Fig 2, and all of panel
# (d).
#
# </div>

# %% [markdown]
# In **(a)** species 2, which could live alone, loses the contest for space. In **(b)** each is
# more abundant than it would be alone. In **(c)** species 2 has taken most of the lattice.
# Panel **(d)** joins these up, and shows that here species 1 does best by giving a *moderate*
# amount of help: enough to keep a partner, and too little to be displaced by it.
#
# In the explorer, at the values of (b), the densities settle above $K_1 = 0.44$ and $K_2 = 0.11$.
# Raise $e_2$ from the invasion threshold and watch $P^+$ slide along the solid isocline, $L_1$.
# Species 1 peaks at the second mark. At the far end of the slider it is rare, but still there.

# %%
RIVALS = gas(FIG_4["m1"], FIG_4["m2"], FIG_4["e1"], FIG_4["e2_b"])


# %% tags=["hide-input"]
def turning_points(model):
    invasion = page.attempt(model.invasion_threshold, 2)
    return {
        "e2": {"invasion": invasion, "x1 peaks": page.attempt(help_at_vertex, model)}
    }


page.explore(
    RIVALS,
    sliders={"e2": (0.3, 5000, "log"), "e1": (1, 10)},
    marks=turning_points,
    presets={f"Fig 4{k}": RIVALS.replace(e2=FIG_4[f"e2_{k}"]) for k in "abc"},
    start=(0.1, 0.1),
    bounds=[(0, 1), (0, 1)],
    t_end=40,
    colours=COLOURS,
    alt="The phase plane and time series of two facultative species.",
)


# %% tags=["hide-input"]
def outcome(model):
    limit, *others = (mutlib.settle(model, start).x for start in STARTS)
    if not all(np.allclose(limit, other) for other in others):
        return "the start decides"
    if not limit.any():
        return "both die out"
    for i in 1, 2:
        if limit[i - 1] == 0:
            return f"species {i} dies out"
    if all(limit[i - 1] > model.alone(i) for i in (1, 2)):
        return "both gain"
    return f"both persist, at ({limit[0]:.4f}, {limit[1]:.4f})"


def displaced(model):
    near, far = (
        mutlib.settle(model.replace(e2=e2), STARTS[1]).x for e2 in (FIG_4["e2_c"], 5e6)
    )
    holds = far[0] < near[0] / 1000 and far[1] > model.alone(2)
    trend = (
        "tends to 0 while x2 tends to" if holds else f"then {far[0]:.2g} beside x2 ="
    )
    return observed(holds, f"x1 = {near[0]:.4f}, and {trend} {far[1]:.3f}")


def fading(model):
    rare, rarer = (coexistence(model.replace(e2=e2))[0] for e2 in (1e5, 1e6))
    return observed(rarer < rare / 5, f"falls as {1e6 * rarer:.0f}/e2")


page.check(
    "lattice_gas",
    fig4_weak=lambda: outcome(RIVALS.replace(e2=FIG_4["e2_a"])),
    fig4_middling=lambda: outcome(RIVALS),
    fig4_strong=lambda: displaced(RIVALS),
    fig4_limit=lambda: fading(RIVALS),
    fig4_best=lambda: best_help(RIVALS),
)

# %% [markdown]
# ### Where the caption and the model part
#
# The caption lets $e_2 = 500$ stand for infinity, and has species 1 go extinct. In that limit it is
# right, by [Lemma 3.3](theorem_3_2.ipynb), and the right-hand end of panel (d) shows the approach.
# At 500 itself species 1 keeps 6% of the sites, and no finite $e_2$ would remove it. A rare species
# 1 gives almost no help, so it faces a rival at only $K_2 = 0.11$, and there it can grow.
#
# ### When is moderate help best?
#
# The paper claims this only in certain ranges of the parameters. As $P^+$ lies on $L_1$, species 1
# can do no better than at the vertex. It gets there if the vertex is in the first quadrant, *and*
# species 2 needs a positive $e_2$ to be at rest there. Either can fail. The table gives $x_1$ at
# the end of an orbit, for Fig 4, for a species 1 that gets less in return, and for a rival that is
# past the vertex with no help at all. In the last two, giving nothing does best.

# %%
givers = {
    "Fig 4": RIVALS,
    "e1 = 1.5": RIVALS.replace(e1=1.5),
    "m2 = 0.2, d2 = 0.1": RIVALS.replace(m2=0.2, d2=0.1),
}


def returns_on_giving():
    rows = []
    for name, model in givers.items():
        x1 = [mutlib.settle(model.replace(e2=e2), (0.3, 0.2)).x[0] for e2 in (0, 2, 5)]
        rows.append((name, model.vertex(1)[1] if model.e1 else "no vertex", *x1))
    header = ["model", "x2 at the vertex", "x1 at e2 = 0", "at e2 = 2", "at e2 = 5"]
    return mutlib.Table(header, rows, digits=3)


page.attempt(returns_on_giving)

# %% [markdown]
# ## Three statements that go too far
#
# The paper sums up by saying that very weak and very strong mutualism both end in extinction.
# Three forms of that summary claim more than the equations give. We try each on one example.

# %%
weak = LatticeGas(m1=0.5, m2=0.5, e1=0.01, e2=0.01, c1=1, c2=1, d1=1, d2=1)
strong = as_printed(1.2, 1.2, 10, 1e4)  # Fig 2b with a huge e2
generous = as_printed(0.5, 1.5, 1e6, 8)  # Fig 3a with a huge e1
weak_end, strong_end, generous_end = (
    mutlib.settle(model, (0.3, 0.2)).x for model in (weak, strong, generous)
)

# %% tags=["hide-input"]
import sympy

from mutlib.claims import positive

capacity = generous.alone(1)
exact, help_ = weak.equations(), sympy.Symbol("e", positive=True)
values = {
    exact.parameters[k]: sympy.Rational(str(v)) for k, v in weak.parameters.items()
}
values |= dict.fromkeys(exact.symbols("e1 e2"), help_)
at_P1 = dict(zip(exact.x, (sympy.Rational(weak.alone(1)), 0), strict=True))
invades = positive(exact.growth[1].xreplace(values | at_P1))  # however weak the help
x2 = exact.x[1]
values = {
    exact.parameters[k]: sympy.Rational(str(v)) for k, v in strong.parameters.items()
}
limit = max(sympy.solve(exact.growth[0].xreplace(values | {exact.x[0]: 0}), x2))
page.check(
    "lattice_gas",
    prose_weak=observed(
        not weak_end.all(),
        "ends at ({:.4f}, {:.4f})".format(*weak_end),
        because=invades,
    ),
    prose_strong=observed(
        not strong_end.any(),
        "ends at ({:.4f}, {:.4f}); x2 tends to {:.3f}".format(
            *strong_end, float(limit)
        ),
    ),
    prose_capacity=observed(
        abs(generous_end[0] / capacity - 1) < 0.01,
        f"x1 = {generous_end[0]:.3f}; capacity {capacity:.3f}",
    ),
)

# %% [markdown]
# **Weak help need not exclude anyone.** In the example each species can invade the other, however
# weak the help. By [Theorem 5.1](theorem_5_1.ipynb) they coexist, as ordinary competitors can.
#
# **Strong help does not kill both.** The paper argues that species 2 drives out species 1 and then
# starves. But species 1 only becomes rare, and the product $e_2 x_1$ stays large enough to feed
# species 2. Even in the limit $e_2 \to \infty$, $P^+$ tends to the upper end of $L_1$, at
# $x_2 = 0.877$. The warning has a point all the same: on a small lattice, so rare a species could
# be lost by chance, and its partner would follow.
#
# **A vanishing partner still counts.** For the same reason, as $e_1$ grows and species 2 dwindles,
# species 1 stays well above the density that it could keep alone.
#
# ## The theorems
#
# The paper has a theorem for each pairing of species, and each is proved on its own page, from
# three lemmas on the first. Two clauses in the appendices are false as printed, through a slip in a
# threshold, and we prove them with the true one.
#
# | Theorem | Species 1 and 2 | What the page adds |
# | --- | --- | --- |
# | [3.1](theorem_3_1.ipynb) | both only just obligate | One number, the product of two slopes, decides. Extinction is slow. |
# | [3.2](theorem_3_2.ipynb) | both obligate | The Allee effect, and how to compute a threshold that has no formula. |
# | [4.1](theorem_4_1.ipynb) | facultative, only just obligate | A partner can be too common to invade. |
# | [4.2](theorem_4_2.ipynb) | facultative, obligate | A map of when giving more brings bistability. |
# | [5.1](theorem_5_1.ipynb) | both facultative | Invasion decides all, but coexisting is not the same as gaining. |
# | [7.1](theorem_7_1.ipynb) | obligate, no births alone | A map of the pairs that (ii) misjudges, and the repaired threshold. |
# | [7.2](theorem_7_2.ipynb) | facultative, no births alone | Giving more can cure a shortage of partners, but never a shortage of room. |
# | [8.1](theorem_8_1.ipynb) | neither has births alone | The Allee effect of two sexes. A change of time unit exposes the slip in (ii). |
#
# [The lattice gas itself](stochastic.ipynb) goes beyond the paper: it runs the births and deaths
# behind the equations, and finds that a sharp threshold becomes a chance of survival.
#
# ## What to take away
#
# - Finite space tames mutualism. However strong the help, densities stay bounded.
# - Obligate partners generally need numbers as well as help. Below the separatrix they die out,
#   and at the fold their coexistence ends abruptly.
# - An obligate species can secure its place by giving more, and not only by getting more.
# - Giving a moderate amount of help can be best, if the partner repays it well and needs it. Too
#   much makes the giver rare, though in these examples never extinct.
#
# ## Exercise
#
# In Fig 3b species 2 persists at $e_1 = 6.5$, but only from a large start. Could it invade from
# rarity by being more generous still? If not, how much help $e_2$ would it need?
#
# <details><summary>Solution</summary>
#
# No generosity will do. The help that it gives is proportional to its density, so while it is
# rare, species 1 stays at $K_1 = 0.0278$. That is why $e_1$ is missing from the threshold
# $e_2^{(3)}$, which here is 6.583, against the figure's $e_2 = 5$. Just below it a tiny founding
# population dies out, and just above it the pair reaches $P^+$:
#
# ```python
# model = as_printed(m1=0.95, m2=1.15, e1=6.5, e2=5)
# start = [model.alone(1), 1e-6]
# print(model.invasion_threshold(2))
# for e2 in 6.5, 6.7:
#     print(mutlib.settle(model.replace(e2=e2), start).x)
# ```
#
# </details>
