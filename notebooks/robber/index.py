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
# # Plants, pollinators and nectar robbers
#
# **Why does pollination survive when cheats take the reward and do none of the work?**
#
# A nectar robber bites a hole in a flower and drinks without touching the pollen. Sprengel (1793)
# and Darwin (1859, 1876) saw bumble bees do it. Plants may resist it, but many traits that deter a
# robber deter a pollinator too (McCall and Irwin, 2006). Theory expects unpunished cheats
# to wreck a mutualism, and yet pollination goes on. Irwin, Bronstein, Manson and Richardson (2010),
# in their review of the ecology of robbing, list this among the open questions.
#
# [*Dynamics of plant-pollinator-robber systems*](../../book/sources.md) (Wang, 2012) takes up their
# question, and offers an answer that needs no punishment: robbers who depend on the mutualism
# starve before they can destroy it.
#
# ## What the paper gets right
#
# - **Its answer is a theorem.** If rare pollinators can live on the plants alone, robbers that
#   cannot do so never drive them out, borderline cases aside. Where such robbers can invade, the
#   system is
#   [permanent](../../book/guide/glossary.md#permanence): all three species stay away from
#   extinction, from any positive start ([Theorem 4.2](theorem_4_2.ipynb)).
# - **Its criteria for coexistence with stronger robbers hold.** It also sees that when plants and
#   robbers cycle, permanence needs pollinators that can invade the cycle as well as the equilibrium
#   ([Theorem 4.1](theorem_4_1.ipynb), clauses ii, iv and v).
# - **Its account of plants and pollinators is right in every clause**, with the threshold below
#   which the mutualism fails, and all 24 signs that say how its equilibria move
#   ([Theorem 3.3](theorem_3_3.ipynb)).
# - **Its numbers are right.** Both slopes of Fig 2 are reproduced to the last digit. The four
#   outcomes of Fig 3 occur, and the cycle of Fig 3c arises as the paper says.
#
# Of the 19 clauses of its six theorems, we prove 14. The other five have counterexamples, and each
# gets a repair. Three of them need only the further condition $\alpha c \ge 1$, which the paper's
# own values meet. Apart from slips, the one other fault is that the caption of Fig 2 promises
# coexistence over too wide a region.
#
# ## The model
#
# Plants, pollinators and robbers obey the paper's eq. (2.3). Here are its values, and then the
# equations.

# %%
import mutlib
from mutlib import page
from mutlib.papers.robber import PlantPollinatorRobber

# %% tags=["parameters"]
PLANTS = {"r1": 1, "d1": 0.01, "a12": 0.55, "a13": 0.3}
POLLINATORS = {"r2": 0.45, "a21": 0.74, "alpha": 0.35, "beta": 0.2}
ROBBERS = {"r3": 0.45, "a31": 0.63, "c": 50}
paper = PlantPollinatorRobber(**PLANTS, **POLLINATORS, **ROBBERS)

# Fig 1 has no robbers, and values of its own.
FIG_1 = {"r1": 1, "d1": 1, "a12": 15, "r2": 1, "a21": 1, "alpha": 0.5, "beta": 1}
# Each panel of Fig 3 has its own a31.
FIG_3 = {"a31_a": 0.44, "a31_b": 0.63, "a31_c": 0.65, "a31_d": 12.4}
START = 10, 10, 10
MANY_ROBBERS = 300  # in a second start for Fig 3d

# %%
mutlib.describe(paper)

# %% [markdown]
# The plants can live alone; neither animal can. Each animal has its own
# [functional response](../../book/guide/glossary.md#functional-response), the way its intake rises
# with its food. That of pollinators is due to Beddington (1975) and DeAngelis, Goldstein and
# O'Neill (1975): through the term $\beta x_2$ they get in each other's way. The paper takes it from
# Fishman and Hadany (2010), who found that it approximates the visits of foraging pollinators.
# Robbers are ordinary predators with a limited appetite, Holling's type II. The two animals never
# meet: each feels the other only through the plants.
#
# The method is *persistence theory*, which asks whether each state with a species missing can be
# invaded by that species. The paper draws on Freedman and Waltman (1984), on the
# [acyclicity theorem](../../book/guide/glossary.md#acyclicity-theorem) of Butler, Freedman and
# Waltman (1986), and on Thieme (1992, 1993). A basic tool of that theory, which our proofs use too,
# is the [Butler–McGehee lemma](../../book/guide/glossary.md#butlermcgehee-lemma): an orbit that
# keeps returning to a saddle without settling there must also keep following the ways into it and
# out of it.
#
# All parameters are positive, with $a_{21} > \alpha r_2$ and $a_{31} > r_3$; otherwise an animal
# starves among any number of plants. Figs 2 and 3 vary $a_{31}$, and Fig 2 also $r_3$.
#
# One number organises what follows. Robbers just replace themselves when the plants stand at
#
# $$
# x_1^\# = \frac{c\,r_3}{a_{31} - r_3},
# $$
#
# so at any equilibrium with robbers, that is where the plants are. This break-even density is
# [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion) for the robbers. The more
# efficient the robbers, the lower they hold the plants, and the less is left for the pollinators.
#
# ## Figure 1: the mutualism by itself
#
# First leave the robbers out. If a rare pollinator can grow on the plants' own
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity) $r_1/d_1$, the density that
# they reach alone, the two always settle together. If it cannot, a large population may still
# persist, by raising its own food supply. Fig 1 shows that second case.

# %% tags=["hide-input"]
import numpy as np
from scipy.optimize import brentq

from mutlib import plots
from mutlib.claims import observed
from mutlib.papers.robber.examples import PAPER, frame


def partnership(**values):
    """The robbers are left out of every use of this model, so any values do for them."""
    return PlantPollinatorRobber(**values, a13=1, r3=1, a31=2, c=1)


def figure_1(**values):
    model = partnership(**values)
    plane, starts = model.restrict("x1", "x2"), [(0.3, 0.7), (0.3, 2.6), (7.7, 0.1)]
    if not model.beta:  # then nothing bounds an orbit
        starts = []
    fig, ax = plots.panels()
    corners = [(8, 3), *(1.25 * point.x for point in mutlib.equilibria(plane))]
    bounds = [(0, top) for top in np.max(corners, axis=0)]
    plots.phase_plane(ax, mutlib.portrait(plane, bounds, starts=starts))
    names = {"$E_1$": model.P1, "$E_{12}^-$": model.P12_minus, "$E_{12}$": model.P12}
    for (name, x), rise in zip(names.items(), (5, 7, 11), strict=True):
        if x is not None:
            ax.annotate(name, x[:2], (-22, rise), textcoords="offset points")
    ax.set(xlabel="plants, $x_1$", ylabel="pollinators, $x_2$")
    return plots.legend(fig)


page.show(
    figure_1,
    "robber_fig1",
    alt="Phase plane of plants and pollinators. A separatrix through a saddle parts "
    "orbits that lose the pollinators from orbits that reach coexistence.",
    values=FIG_1,
    controls={"a12": (8, 25), "a21": (0.8, 1.6), "alpha": (0.3, 0.7)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 1.** The phase plane of plants and pollinators, system (2.1), when they have two
# positive equilibria. *From the paper:* that case; it gives no values. *Ours:*
# $r_1 = d_1 = r_2 = \beta = a_{21} = 1$, $\alpha = 0.5$ and $a_{12} = 15$; the ranges; and the
# starts (0.3, 0.7), (0.3, 2.6) and (7.7, 0.1).
#
# </div>

# %% [markdown]
# The [nullclines](../../book/guide/glossary.md#nullcline), on which one species neither grows nor
# falls, cross twice: at a [saddle](../../book/guide/glossary.md#saddle) $E_{12}^- = (2.5, 0.25)$,
# and at a stable state $E_{12} = (6, 2)$, with six times the plants that could live alone. The
# black [separatrix](../../book/guide/glossary.md#separatrix), made of the orbits that run into the
# saddle, is a threshold. Below it the pollinators die out, and the plants fall back to their
# carrying capacity, at $E_1$. We check this from starts 1% below and 1% above it.

# %% tags=["hide-input"]
pair = partnership(**FIG_1)
plane = pair.restrict("x1", "x2")


def two_equilibria():
    found = mutlib.equilibria(plane).positive
    page.needs(len(found) == 2, "a pair of equilibria with both species")
    return found


def limits(starts):
    ends = {"E12" if mutlib.settle(plane, x).x[1] else "E1" for x in starts}
    return " or ".join(sorted(ends))


def basins():
    saddle, node = two_equilibria()
    box = (saddle.x[0] / 5, node.x[0]), (0, 1.5 * node.x[1])
    curve = mutlib.separatrix(plane, saddle, box)[::400]
    return f"{limits(curve * [1, 0.99])} below, {limits(curve * [1, 1.01])} above"


page.check(
    "robber",
    fig1_equilibria=lambda: ", ".join(point.stability for point in two_equilibria()),
    fig1_basins=basins,
)

# %% [markdown]
# In the explorer an orbit starts a little above the separatrix. The plants rise at once, and the
# pair then climbs slowly to $E_{12}$. Click under the separatrix to see the other fate. Then lower
# $a_{12}$, the plants' gain from visits. The saddle and the stable state merge in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), or *fold*, and
# below it no start saves the pollinators.


# %% tags=["hide-input"]
def fold(model):
    """Return the a12 at which the two equilibria merge, where B = -2 sqrt(A C)."""
    A, B, C = model.quadratic()  # a12 enters only B, as -a12/a21
    return model.a12 + model.a21 * (B + 2 * np.sqrt(A * C)) if A * C > 0 else None


page.explore(
    plane,
    sliders={"a12": (10, 18), "a21": (0.88, 1.1), "alpha": (0.4, 0.62)},
    marks={"a12": {"fold": page.attempt(fold, pair)}},
    presets={"Fig 1": plane},
    start=(0.3, 0.7),
    bounds=frame((10, 4), pair.P1, pair.P12),
    t_end=60,
    alt="The phase plane and time series of plants and pollinators.",
)

# %% [markdown]
# ## Figure 2: room for a third species
#
# Now return to the paper's values, at which pollinators can always invade plants alone. They raise
# the plants from 100 to $x_1^+ \approx 316$. An equilibrium of all three species needs $x_1^\#$ to
# be below that, or the robbers starve. It also needs $x_1^\#$ to be above
# $r_2/(a_{21} - \alpha r_2) \approx 0.77$, or the pollinators do. Each limit is a straight line in
# the plane of the robbers' death rate and efficiency:
#
# $$
# \begin{aligned}
# L_1:\ a_{31} &= \left(1 + \frac{c}{x_1^+}\right) r_3, \\[1ex]
# L_2:\ a_{31} &= \left(1 + \frac{c\,(a_{21} - \alpha r_2)}{r_2}\right) r_3.
# \end{aligned}
# $$
#
# The slopes differ so much that we use logarithmic axes, on which the lines are parallel.

# %% tags=["hide-input"]
CAPTION = {panel: FIG_3[f"a31_{panel}"] for panel in "abcd"}
SHADES = plots.SKY, plots.YELLOW, plots.PURPLE  # regions I, II and III


def lines(model):
    """Return the slopes of the two lines, if all three can rest between them."""
    if not model.a13 or not model.beta:
        raise mutlib.InputError("region II needs a13 and beta to be positive")
    return model.slopes()


def span(low, high, *values):
    """Return the ends of a logarithmic axis, moved out to hold some values."""
    held = [low, high, *(value for value in values if value > 0)]
    return min(held), max(held)


def regions(ax, slopes, r3):
    """Draw the two lines, and shade the three regions that they bound."""
    low, high = np.outer(slopes, r3)
    edges = [1e-3, low, high, 1e4]
    meanings = "I: robbers cannot invade", "II: three-species equilibrium exists"
    meanings += ("III: too few plants for pollinators",)
    for i, colour in enumerate(SHADES):
        ax.fill_between(r3, *edges[i : i + 2], fc=plots.tint(colour), label=meanings[i])
    ax.plot(r3, low, color=plots.RED, label=f"$L_1$, slope {slopes.L1:.4f}")
    ax.plot(r3, high, "--", color=plots.GREEN, label=f"$L_2$, slope {slopes.L2:.4f}")
    ax.set(xlim=r3, xlabel="robbers' death rate, $r_3$")
    ax.set_ylabel("robbers' efficiency, $a_{31}$")


def mark(ax, names):
    """Mark the efficiencies of Fig 3, each with the given label."""
    for panel, name in names.items():
        place = ROBBERS["r3"], CAPTION[panel]
        ax.plot(*place, "D", color=plots.INK, ms=3.5, label="a panel of Fig 3")
        ax.annotate(name, place, (7, -4), textcoords="offset points")


def numerals(ax, slopes, r3=0.1):
    heights = slopes.L1 / 3, np.sqrt(slopes.L1 * slopes.L2), slopes.L2 * 3
    for name, slope in zip(["I", "II", "III"], heights, strict=True):
        ax.annotate(name, (r3, slope * r3), size=13, ha="center", va="center")


def figure_2(**values):
    model = PlantPollinatorRobber(**values)
    slopes, r3, a31 = lines(model), model.r3, model.a31
    region = ["I", "II", "III"][np.searchsorted(slopes, a31 / r3)]
    titles = ["the whole plane", "close-up"]
    fig, (whole, close) = plots.panels(titles, letters="", height=3.4)
    regions(whole, slopes, span(0.04, 2, r3, ROBBERS["r3"]))
    whole.set(xscale="log", yscale="log", ylim=span(0.02, 200, a31, *CAPTION.values()))
    numerals(whole, slopes)
    mark(whole, {"a": "", "b": "", "c": "", "d": "3d"})
    # The close-up holds the first three panels of Fig 3, and L1 where it passes them.
    middle = ROBBERS["r3"]
    heights = [slopes.L1 * middle, *(CAPTION[panel] for panel in "abc")]
    regions(close, slopes, (middle * 7 / 9, middle * 11 / 9))
    close.set_ylim(min(heights) * 10 / 11, max(heights) * 14 / 13)
    mark(close, {"a": "3a", "b": "3b", "c": "3c"})
    ring = {"color": plots.INK, "mfc": "none", "ms": 9}
    for ax in whole, close:
        ax.plot(
            r3, a31, "o", label=f"({r3:.3g}, {a31:.3g}), in region {region}", **ring
        )
    return plots.legend(fig, columns=2)


page.show(
    figure_2,
    "robber_fig2",
    alt="Two lines cut the plane of robber death rate and efficiency into three "
    "regions. Fig 3a lies in region I; Figs 3b, 3c and 3d all lie in region II.",
    values=PLANTS | POLLINATORS | ROBBERS,
    controls={"r3": (0.04, 2, "log"), "a31": (0.02, 200, "log")}
    | {"a21": (0.3, 1.5), "a12": (0, 1.5), "c": (10, 100)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 2.** The plane of the robbers' death rate and efficiency, cut into three regions by the
# lines $L_1$ and $L_2$. *From the paper:* $r_1 = 1$, $r_2 = 0.45$, $d_1 = 0.01$, $a_{12} = 0.55$,
# $a_{13} = 0.3$, $a_{21} = 0.74$, $\alpha = 0.35$, $\beta = 0.2$ and $c = 50$, and the colours of
# the lines. *Ours:* the logarithmic axes, the close-up, the wording of the regions, the diamonds
# at the four panels of Fig 3, and a ring at Fig 3b, which the controls move.
#
# </div>

# %% [markdown]
# The caption reads the regions as three outcomes: the robbers die out in I, all coexist in II, and
# the pollinators die out in III. But **the lines bound where the three-species equilibrium exists,
# not where the species coexist**. An orbit need not go to that equilibrium. The paper's own Fig 3d,
# in which the pollinators are lost, lies well inside region II.
#
# The caption speaks of robbers that invade. So to test it we add one unit of robbers to the
# mutualists at rest, and follow the orbit to its end. We do so at $r_3 = 0.45$, for the four
# efficiencies of Fig 3 and for $a_{31} = 0.5$, 30 and 40.
#
# The table uses the paper's notation for an
# [invasion rate](../../book/guide/glossary.md#invasion-rate), a species' growth per head while it
# is rare. The subscript of $\lambda$ names the rare species, and the superscript the residents:
# $\lambda_3^{(12)}$ is the growth rate of a rare robber among plants and pollinators at
# equilibrium.


# %% tags=["hide-input"]
def fate(model, start):
    """Return who is left at the end of an orbit, and in what kind of motion."""
    try:
        x, motion = mutlib.limit_cycle(model, start).x[0], "cycle"
    except mutlib.ConvergenceError:
        x, motion = mutlib.settle(model, start).x, "steady state"
    lost = " and ".join(np.array(["plants", "pollinators", "robbers"])[x == 0])
    return f"{lost} die out" if lost else "all coexist", motion


def at_rest(model):
    return page.needs(model.P12, "an equilibrium of plants and pollinators")


def invaded(model, robbers):
    return fate(model, at_rest(model) + np.array([0, 0, robbers]))[0]


def outcomes(models):
    return " or ".join(sorted({invaded(model, 1) for model in models}))


def invasion(models):
    """Say whether rare robbers grow at the plant–pollinator equilibrium."""
    rates = [model.rates(at_rest(model))[2] for model in models]
    return " or ".join(sorted({"invade" if r > 0 else "cannot invade" for r in rates}))


def tried_in(*names):
    """Return the models that we try in some regions."""
    values = np.array([*CAPTION.values(), 0.5, 30, 40])
    places = np.array(["I", "II", "III"])[
        np.searchsorted(lines(paper), values / paper.r3)
    ]
    models = [paper.replace(a31=a31) for a31 in values[np.isin(places, names)]]
    return page.needs(models, f"a tested a31 in region {' or '.join(names)}")


def signs_in_region_1():
    signs = [model.invasion_rates() for model in tried_in("I")]
    ordered = all(s.lambda3_1 < s.lambda3_12 < 0 < s.lambda2_1 for s in signs)
    return observed(ordered, "the same" if ordered else "other signs")


page.check(
    "robber",
    fig2_slope_1=lambda: lines(paper).L1,
    fig2_slope_2=lambda: lines(paper).L2,
    fig2_region_1=lambda: outcomes(tried_in("I")),
    section5_signs=signs_in_region_1,
    fig2_region_2_invasion=lambda: invasion(tried_in("II", "III")),
    # Only the printed values can tell against the caption. These are Figs 3b to 3d.
    fig2_region_2=outcomes([PAPER.replace(a31=a31) for a31 in (0.63, 0.65, 12.4)]),
    fig2_region_3=lambda: outcomes(tried_in("III")),
)

# %% [markdown]
# The cross on the next map marks Fig 3b, just inside region II. At that point all three species
# settle. Click on the map to run the model elsewhere, or press a button for a panel of Fig 3. Climb
# through region II at $r_3 = 0.45$: the species settle, cycle, settle again, and then lose the
# pollinators well short of $L_2$.


# %% tags=["hide-input"]
def region_map(model):
    slopes = lines(model)
    r3 = np.geomspace(*span(0.1, 1, model.r3), 120)
    a31 = np.geomspace(*span(0.2, 80, model.a31, *CAPTION.values()), 160)
    names = np.array(["region I", "region II", "region III"])
    return mutlib.ParameterPlane(
        {"r3": r3, "a31": a31},
        names[np.searchsorted(slopes, a31[:, None] / r3)],
        dict(zip(names.tolist(), SHADES, strict=True)),
        {k: np.outer(r3, [1, slope]) for k, slope in slopes._asdict().items()},
    )


def crossings(model):
    return {"a31": {k: slope * model.r3 for k, slope in lines(model)._asdict().items()}}


panels = {k: paper.replace(a31=value) for k, value in CAPTION.items()}
page.explore(
    paper,
    sliders={"a31": (0.2, 80, "log"), "r3": (0.1, 1, "log")},
    marks=crossings,
    presets={f"Fig 3{k}": mutlib.Preset(m, log=k in "ad") for k, m in panels.items()},
    diagram=page.attempt(region_map, paper),
    start=START,
    bounds=frame((400, 2500, 1500), START, paper.P1, paper.P12, paper.interior),
    t_end=300,
    log=True,
    alt="The map of Fig 2, with the orbit of all three species at the chosen point.",
)

# %% [markdown]
# ## Figure 3: ever better robbers
#
# Fix $r_3 = 0.45$ and climb through Fig 2.


# %% tags=["hide-input"]
LINES = {"x1": ("plants", "-"), "x2": ("pollinators", "--"), "x3": ("robbers", "-.")}


def run(ax, a31, start, t_end, floor=None):
    times = np.linspace(0, t_end, 1500)
    orbit = mutlib.simulate(paper.replace(a31=a31), start, t_end, times, tol=1e-9)
    for name, (who, line) in LINES.items():
        plots.time_series(ax, orbit, species=[name], note=who, ls=line, lw=1.3)
    if floor:
        ax.set(ylim=(floor, max(1e5, 2 * orbit.x.max())), yscale="log")


def figure_3(a31_a, a31_b, a31_c, a31_d, x1, x2, x3):
    values = a31_a, a31_b, a31_c, a31_d
    fig, axes = plots.panels([f"$a_{{31}} = {a31:g}$" for a31 in values], height=2.6)
    spans, floors = [200, 300, 300, 200], [1e-6, None, None, 1e-15]
    for ax, a31, t_end, floor in zip(axes, values, spans, floors, strict=True):
        run(ax, a31, (x1, x2, x3), t_end, floor)
    return plots.legend(fig)


page.show(
    figure_3,
    "robber_fig3",
    alt="Four time series. As robbers get more efficient they die out, coexist "
    "steadily, coexist on a cycle, and at last cycle with the plants alone.",
    values=FIG_3 | {"x1": START[0], "x2": START[1], "x3": START[2]},
    controls={f"a31_{panel}": (0.3, 40, "log") for panel in "abcd"}
    | dict.fromkeys(["x1", "x2", "x3"], (0.1, 1000, "log")),
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 3.** The three densities of system (2.3) against time, for robbers of four
# efficiencies. *From the paper:* the values of Fig 2, with $r_3 = 0.45$ and $a_{31}$ = 0.44,
# 0.63, 0.65 and 12.4. *Ours:* the start (10, 10, 10), the spans of time, and the logarithmic
# scales of (a) and (d).
#
# </div>

# %% [markdown]
# In **(a)** the robbers starve even among well-pollinated plants. In **(b)** they settle in and
# hold the plants at $x_1^\# = 125$. That is more than the 100 that plants reach alone, so these
# robbers need the pollinators. This is the paper's mechanism: whenever pollinators become rare,
# robbers decline, and the pollinators recover.
#
# In **(c)** the same feedback overshoots, and all three species cycle. In **(d)** the robbers can
# live on unpollinated plants. Boom follows bust, and each bust costs the pollinators more than the
# next boom repays.


# %% tags=["hide-input"]
def leading(a31):
    """Return the eigenvalue with the largest real part at the interior equilibrium."""
    model = paper.replace(a31=a31)
    rest = page.needs(model.interior, f"an equilibrium of all three at a31 = {a31:g}")
    return max(np.linalg.eigvals(model.jacobian(rest)), key=np.real)


def hopf():
    b, c = CAPTION["b"], CAPTION["c"]
    turns = leading(b).real * leading(c).real < 0
    page.needs(turns, "a change of stability between panels (b) and (c)")
    a31 = brentq(lambda a31: leading(a31).real, b, c)
    is_pair = leading(a31).imag != 0
    what = "a complex pair" if is_pair else "a real eigenvalue"
    return observed(is_pair, f"{what} crosses at a31 = {a31:.5f}")


def outcome(panel):
    return ", ".join(fate(panels[panel], START))


page.check(
    "robber",
    fig3a_outcome=lambda: outcome("a"),
    fig3b_outcome=lambda: outcome("b"),
    fig3c_outcome=lambda: outcome("c"),
    fig3d_outcome=lambda: outcome("d"),
    fig3a_invasion=lambda: invasion([panels["a"]]),
    fig3b_invasion=lambda: invasion([panels["b"]]),
    section5_unique=lambda: [len(mutlib.equilibria(panels[k]).positive) for k in "bc"],
    section5_hopf=hopf,
)

# %% [markdown]
# ### The two cycles
#
# A wavy time series could be a spiral that dies away slowly. `limit_cycle` settles the matter by
# solving for an orbit that closes, a [limit cycle](../../book/guide/glossary.md#limit-cycle). Its
# [Floquet exponents](../../book/guide/glossary.md#floquet-exponent) are to a cycle what eigenvalues
# are to an equilibrium: if all are negative, the cycle attracts. Here is the cycle of (c).

# %%
page.attempt(mutlib.limit_cycle, paper.replace(a31=FIG_3["a31_c"]), START)

# %% [markdown]
# It is stable, but only weakly, as it is newly born: the equilibrium loses its stability at
# $a_{31} = 0.648$, in a [Hopf bifurcation](../../book/guide/glossary.md#hopf-bifurcation), where a
# spiral turns from inward to outward. The cycle of (d) is another kind of thing.

# %%
page.attempt(mutlib.limit_cycle, paper.replace(a31=FIG_3["a31_d"]), START)

# %% [markdown]
# Here the invasion rate is a rare pollinator's growth rate, averaged over one period: the paper's
# $\lambda_2^{(\phi)}$. It is negative, so pollinators cannot return. Notice, too, that the plants
# fall below $10^{-13}$ in every period; in panel (d) their troughs are still deepening towards
# that. They persist in the equations, but no real population would.
#
# ### In Fig 3d, the start decides
#
# The paper's Section 5 says that an invasion by robbers this efficient drives the pollinators
# extinct, and the table below bears that out. There is more to the story, though. Panel (d) lies in
# region II, so it has a three-species equilibrium, and that is stable too.

# %%
mutlib.equilibria(paper.replace(a31=FIG_3["a31_d"])).positive


# %% tags=["hide-input"]
def two_fates():
    starts = START, (*START[:2], MANY_ROBBERS)
    titles = [f"{x[2]:g} robbers at the start" for x in starts]
    fig, axes = plots.panels(titles, letters="")
    for ax, start in zip(axes, starts, strict=True):
        run(ax, CAPTION["d"], start, 200, floor=1e-15)
    return plots.legend(fig)


page.show(
    two_fates,
    alt="The same parameters from two starts. With 10 robbers the pollinators are "
    "lost; with 300 all three species settle down together.",
)

# %% [markdown]
# Starting with *more* robbers saves the pollinators. A few robbers let the plants boom, then
# multiply and strip them bare. Many robbers check the plants from the outset, so there is no great
# boom, and no great crash. To see this in the explorer above, press *Fig 3d* and raise the robbers'
# starting density to about 300.


# %% tags=["hide-input"]
def extinction():
    ends = {invaded(panels["d"], robbers) for robbers in (1e-6, 1e-3, 1, 1000)}
    return observed(
        ends == {"pollinators die out"},
        f"with 1e-6 to 1000 invaders, {' or '.join(sorted(ends))}",
    )


page.check("robber", section5_extinction=extinction)

# %% [markdown]
# ## The theorems
#
# Each theorem has a page that states it, draws its cases, and proves or refutes each clause. The
# first two treat one animal at a time. The other four sort the whole system by which animals can
# invade the plants alone.
#
# | Page | Who can invade | What it adds |
# | --- | --- | --- |
# | [Theorem 3.3](theorem_3_3.ipynb) | (no robbers) | When the mutualism has a threshold, and what moves it. |
# | [Theorem 3.6](theorem_3_6.ipynb) | (no pollinators) | Rich plants make robbers cycle. |
# | [Theorem 4.1](theorem_4_1.ipynb) | both | Pollinators persist if they can invade what the robbers leave. Clauses (i) and (iii) need a further condition, such as $\alpha c \ge 1$. |
# | [Theorem 4.2](theorem_4_2.ipynb) | pollinators | Robbers that need the pollinators cannot drive them out. |
# | [Theorem 4.3](theorem_4_3.ipynb) | robbers | Robbers break a bistable mutualism if $\alpha c \ge 1$; otherwise a cycle may save it. |
# | [Theorem 4.4](theorem_4_4.ipynb) | neither | Robbers can destroy their own living. Clauses (ii b) and (ii c) have counterexamples. |
#
# [The robber diagram in full](full_diagram.ipynb) goes beyond the paper, and divides the plane of
# Fig 2 by what really happens, chaos included.
#
# ## What to take away
#
# - In this model, a cheat that cannot live without the mutualism does not destroy it, so long as
#   rare pollinators can grow on the plants alone. Pollinators can even be what lets the robbers in.
# - At the paper's values, the danger comes from robbers that can live on the plants alone, and it
#   comes through oscillation, long before the equilibrium runs out of room for pollinators.
# - Where an equilibrium exists is not where species coexist. Ask also whether a rare species can
#   invade each attractor of the others, cycles included.
#
# ## Exercise
#
# At $r_3 = 0.45$, the line $L_2$ is at $a_{31} = 29.575$. At what efficiency do rare pollinators
# really stop being able to invade the plants and robbers? Why is it so much lower?
#
# <details><summary>Solution</summary>
#
# Start with no pollinators, and find where their invasion rate on the cycle changes sign:
#
# ```python
# from scipy.optimize import brentq
#
#
# def rate(a31):
#     cycle = mutlib.limit_cycle(paper.replace(a31=a31), (10, 0, 10))
#     return cycle.invasion_rates[1]
#
#
# brentq(rate, 2, 12.4, xtol=1e-4)
# ```
#
# The answer is 6.22. The line $L_2$ tests invasion at the plant–robber *equilibrium*, which is
# unstable once $a_{31} > 1.35$. On the cycle the plants swing between plenty and almost nothing.
# Pollinators saturate at far lower plant densities than robbers do, so they gain little from the
# booms, and starve through the busts.
#
# </details>
#
# ## References
#
# These are among the works that the paper cites.
#
# - Beddington (1975), *J Anim Ecol* 44, 331–340.
# - Butler, Freedman and Waltman (1986), *Proc Am Math Soc* 96, 425–430.
# - Darwin (1859), *The origin of species*; (1876), *The effects of cross and self-fertilisation*.
# - DeAngelis, Goldstein and O'Neill (1975), *Ecology* 56, 881–892.
# - Fishman and Hadany (2010), *Theor Popul Biol* 78, 270–277.
# - Freedman and Waltman (1984), *Math Biosci* 68, 213–231.
# - Irwin, Bronstein, Manson and Richardson (2010), *Annu Rev Ecol Evol Syst* 41, 271–292.
# - Kuang and Freedman (1988), *Math Biosci* 88, 67–84.
# - McCall and Irwin (2006), *Ecol Lett* 9, 1351–1365.
# - Sprengel (1793), *The secret of nature in the form and fertilization of flowers discovered*.
# - Thieme (1992), *J Math Biol* 30, 755–763; (1993), *SIAM J Math Anal* 24, 407–435.
# - Wang, Wu and Sun (2012), *Theor Popul Biol* 81, 243–250.
