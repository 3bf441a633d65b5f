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
# # Two competitors
#
# **When two species need the same thing, must one of them go?**
#
# A book on mutualism does well to start with its opposite. The Lotka–Volterra model of
# competition is small enough to be understood completely, and the tools that it takes are those
# of every later chapter: nullclines, saddles, separatrices and a map of the parameters.
#
# We follow Section 12.1 of the lecture notes [*More on ecological
# interactions*](../../book/sources.md), and rebuild their two figures. On the way you will learn
# to read this book's phase planes and its tables of verdicts.
#
# The notes' mathematics holds. Their equilibria, their four phase portraits and their map of the
# parameters are reproduced here, and their three propositions are proved, the first in the generic
# case that they assume. What is wrong is three slips of the pen, none of which changes a conclusion.
#
# ## Where the model comes from
#
# The notes take the model as known, and cite two works that put it to use. Gause tested in
# experiments its prediction that one of two competitors is often lost, and stated the principle of
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion). Livdahl and Willey used it to forecast how an
# imported mosquito would fare in the United States, a kind of prediction of which the notes are
# wary.
#
# - Gause, G. F. (2003). *The struggle for existence*. Courier Dover Publications.
# - Livdahl, T. and Willey, M. (1991). Prospects for an invasion: competition between *Aedes
#   albopictus* and native *Aedes triseriatus*. *Science* 253, 189–191.
#
# ## The model
#
# Each species grows logistically when alone, and loses from every meeting with the other.
# With densities $N_i$, growth rates $r_i$, [carrying capacities](../../book/guide/glossary.md#carrying-capacity) $K_i$
# (the densities at which they rest when alone), and competition coefficients $b$ and $c$,
#
# $$
# \begin{aligned}
# \dot N_1 &= r_1 N_1\left(1 - \frac{N_1}{K_1}\right) - b N_1 N_2, \\
# \dot N_2 &= r_2 N_2\left(1 - \frac{N_2}{K_2}\right) - c N_1 N_2.
# \end{aligned}
# $$
#
# Three of the six parameters only set units. Measure time in units of $1/r_1$, and each species
# by the harm that it does: $x = cN_1/r_1$ and $y = bN_2/r_1$. What is left is the notes' eq. (1):
#
# $$
# \begin{aligned}
# \dot x &= x\,(1 - y - \alpha x), \\
# \dot y &= y\,(\gamma - x - \beta y).
# \end{aligned}
# $$
#
# | Symbol | In code | Equals | Meaning |
# | --- | --- | --- | --- |
# | $\alpha$ | `alpha` | $r_1/(cK_1)$ | the self-limitation of species 1, relative to its effect on its rival |
# | $\beta$ | `beta` | $r_2/(bK_2)$ | the same for species 2 |
# | $\gamma$ | `gamma` | $r_2/r_1$ | growth rate of species 2, relative to species 1 |
#
# An *equilibrium* is a state in which nothing changes. There can be four: the empty habitat
# $\hat x_0$, species 1 alone at $\hat x_1$, species 2 alone at $\hat x_2$, and both together at
# $\hat x_3$. Here they are, in that order, for two species that hinder each other more than
# themselves.

# %%
import sympy

import mutlib
from mutlib.claims import negative, positive, steps
from mutlib.papers.competition import Competition

# %% tags=["parameters"]
rivals = Competition(alpha=0.5, beta=0.5, gamma=1)

# Fig 1: alpha and beta are each either weak or strong.
FIG_1 = {"weak": 0.5, "strong": 2, "gamma": 1}
STARTS = [(0.1, 0.25), (0.3, 0.08), (2.2, 1.3), (1.3, 2.2)]
# Fig 2 is a map of alpha and beta, at one gamma.
FIG_2 = {"gamma": 1}

# %%
mutlib.equilibria(rivals)

# %% [markdown]
# The *eigenvalues* are the rates at which small disturbances grow. If all are negative (in their
# real parts), disturbances fade and the point is *stable*. If their signs differ it is a
# [saddle](../../book/guide/glossary.md#saddle), which draws states in along one direction and throws them out along another.
#
# ## How to read a phase plane
#
# A point of the plane is a state of the community: so much $x$, so much $y$. As time passes the
# point moves, and traces an *orbit*. The picture below builds up the plane of these two rivals.


# %% tags=["hide-input"]
from itertools import product

import numpy as np

from mutlib import page, plots
from mutlib.claims import formula, observed, published


def reach(model):
    """Return how far the nullclines reach along each axis."""
    return np.maximum([1 / model.alpha, 1], [model.gamma, model.gamma / model.beta])


def close_starts(model):
    return reach(model) * [(0.95, 1.05), (1.05, 0.95)]


def who_grows(ax, model, tops):
    """Write in each part of the plane which species grow there."""
    places = np.array(list(product(*(np.linspace(0, top, 120) for top in tops))))
    arrows = np.where(model.rates(places.T).T > 0, "↑", "↓")
    for x, y in product("↑↓", repeat=2):
        part = places[(arrows == (x, y)).all(axis=1)]
        if len(part) > len(places) / 100:  # a sliver has no room for words
            middle = np.median(part, axis=0)
            ax.text(*middle, f"$x${x}\n$y${y}", ha="center", va="center")


def anatomy():
    fig, (left, right) = plots.panels(
        ["who grows where", "where that leads"], height=3.4, xlabel="$x$", ylabel="$y$"
    )
    wide, high = size = reach(rivals)
    box = [(0, top) for top in 1.15 * size]
    plane = mutlib.portrait(rivals, box, starts=close_starts(rivals))
    plots.phase_plane(right, plane)
    for i, (name, line) in enumerate(zip("xy", ("-", "--"), strict=True)):
        colour = plots.species_colour(name, i)
        plots.nullclines(left, plane.nullclines[i], color=colour, linestyle=line)
    left.set(xlim=box[0], ylim=box[1])
    who_grows(left, rivals, 1.15 * size)
    clear = {"bbox": {"color": "white", "pad": 0.5}, "va": "center"}
    x_alone, y_alone = 1 / rivals.alpha, rivals.gamma / rivals.beta
    right.text(x_alone + 0.015 * wide, 0.08 * high, r"$\hat x_1$", **clear)
    right.text(0.05 * wide, y_alone + 0.03 * high, r"$\hat x_2$", **clear)
    if (both := rivals.coexistence()) is not None:
        kind = "saddle" if rivals.portrait_number == 4 else "stable"
        beside = 0.7 * wide, max(both[1], 0.335 * high)
        pointer = {"arrowstyle": "-", "linestyle": ":", "shrinkB": 5}
        right.annotate(rf"{kind} $\hat x_3$", both, beside, arrowprops=pointer, **clear)
    return plots.legend(fig, columns=3)


page.show(
    anatomy,
    alt="Left: two nullclines cut the plane into four parts, each marked with which "
    "species grows. Right: two orbits start close together, on either side of the "
    "separatrix, approach the saddle, and part for opposite winners.",
)

# %% [markdown]
# - A [**nullcline**](../../book/guide/glossary.md#nullcline) is where one species is momentarily at rest. Here each species grows below
#   its own nullcline and declines above it, as **(a)** shows. Where the two cross, both rest.
# - The **grey arrows** in **(b)** show which way the state moves. An orbit starts at a small dot
#   and follows them.
# - A **filled marker** is a stable equilibrium. A **crossed marker** is a saddle. An **open
#   marker** is a *source* like the origin, which repels in every direction.
# - The black [**separatrix**](../../book/guide/glossary.md#separatrix) is made of the two orbits that run exactly into the saddle. No other
#   orbit can cross it, so it divides the plane into two [basins of attraction](../../book/guide/glossary.md#basin-of-attraction),
#   one for each stable point.
#
# The two orbits in (b) start almost together, and end with opposite winners.
#
# The explorer follows the upper orbit in time as well. Both species fall at first, linger near
# the saddle, and then species 2 wins. Click in the plane to start another orbit, on one side of the separatrix and then
# on the other. Raise $\gamma$, and the basin of species 1 shrinks, until at $\gamma = 2$ the
# saddle runs into $\hat x_1$ and the basin is gone.


# %% tags=["hide-input"]
def borders(model):
    return {"gamma": {"1/α =": 1 / model.alpha, "β =": model.beta}}


page.explore(
    rivals,
    sliders={"gamma": (0.4, 2.2), "alpha": (0.4, 2.5), "beta": (0.4, 2.5)},
    marks=borders,
    start=close_starts(rivals)[0],
    bounds=[(0, top) for top in np.maximum((2.6, 4.5), 1.15 * reach(rivals))],
    t_end=30,
    alt="The phase plane of two rivals, beside their time series.",
)

# %% [markdown]
# ## Figure 1: four ways to compete
#
# To predict the outcome, ask of each species: can it grow when it is rare and its rival is at
# capacity? Its growth per head is then its [invasion rate](../../book/guide/glossary.md#invasion-rate). Species 1 has the rate
# $1 - \gamma/\beta$, so it invades if
# $\beta > \gamma$. Species 2 has $\gamma - 1/\alpha$, so it invades if $\alpha\gamma > 1$.
# Two questions, each with two answers, make four portraits.


# %% tags=["hide-input"]
def four_cases(weak, strong, gamma):
    pairs = (strong, weak), (weak, strong), (strong, strong), (weak, weak)
    return [Competition(alpha, beta, gamma) for alpha, beta in pairs]


def square(cases):
    """Return one frame that holds every start, and each species at its capacity."""
    capacity = max(max(1 / m.alpha, m.gamma / m.beta) for m in cases)
    return [(0, max(1.15 * max(2, capacity), 1.04 * np.max(STARTS)))] * 2


def figure_1(weak, strong, gamma):
    cases = four_cases(weak, strong, gamma)
    fig, axes = plots.panels(
        [rf"$\alpha = {m.alpha:g},\ \beta = {m.beta:g}$" for m in cases],
        letters=[m.portrait_number or "border" for m in cases],
    )
    for ax, model in zip(axes, cases, strict=True):
        plots.phase_plane(ax, mutlib.portrait(model, square(cases), starts=STARTS))
    return plots.legend(fig)


page.show(
    figure_1,
    "competition_fig1",
    alt="Four phase planes. In the first, species 2 wins; in the second, species 1; in "
    "the third they coexist; in the fourth a separatrix parts the two winners.",
    values=FIG_1,
    controls={"weak": (0.2, 1), "strong": (1, 4), "gamma": (0.25, 3)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 1.** The four phase portraits of eq. (1), numbered as in the notes, each with its
# nullclines, equilibria and four orbits. *From the notes:* the four cases; they give no values.
# *Ours:* $\gamma = 1$; self-limitation $\alpha$ and $\beta$ that is either weak, 0.5, or strong,
# 2; the ranges; and the starts (0.1, 0.25), (0.3, 0.08), (2.2, 1.3) and (1.3, 2.2).
#
# </div>

# %% [markdown]
# In **(1)** only species 2 can invade. Its nullcline lies wholly outside the other, so it can
# still grow where its rival starves, and it wins from any start with both present. **(2)** is the
# mirror image. In **(3)** each can invade the other, and they coexist. In **(4)** neither can, and
# the start decides: this is *bistability*. The page on [Proposition 5](proposition_5.ipynb) proves
# that in (1) to (3) every start with both species has the same end.
#
# ### How to read a table of verdicts
#
# Under each figure from a text is a table like the next. A row is one *claim*: something that
# the text asserts, beside what this page has just computed. Here we followed the four orbits of
# each panel to their ends. On the site, the code that does so is folded away.

# %% tags=["hide-input"]
NAMES = {(0, 0): "x̂0", (1, 0): "x̂1", (0, 1): "x̂2", (1, 1): "x̂3"}


def name(point):
    return NAMES[tuple(np.sign(point.x))]


def limits(model):
    return " or ".join(sorted({name(mutlib.settle(model, x)) for x in STARTS}))


def attractors(model):
    points = mutlib.equilibria(model)
    return " and ".join(name(e) for e in points if e.stability == "stable")


panels = four_cases(**FIG_1)
page.check(
    "competition",
    fig1_portrait1=lambda: limits(panels[0]),
    fig1_portrait2=lambda: limits(panels[1]),
    fig1_portrait3=lambda: limits(panels[2]),
    fig1_portrait4=lambda: limits(panels[3]),
    fig1_stable=lambda: "; ".join(map(attractors, panels)),
)

# %% [markdown]
# A verdict is one of these words.
#
# | Verdict | Meaning |
# | --- | --- |
# | reproduced | The stated outcome occurs, or the number agrees to its last printed digit. |
# | approximate | The number is within 1%, but differs in a printed digit. |
# | erratum | The model, as the text states it, gives something else. |
# | proved | A general statement has a proof on its page. Code checks its algebra, but not its prose. |
# | supported | A general statement survived a search for counterexamples. This is not a proof. |
# | refuted | A general statement has a counterexample that meets all its hypotheses. |
#
# ## The algebra behind the pictures
#
# Formulas are claims too. SymPy derives the equilibria and the [Jacobian](../../book/guide/glossary.md#jacobian-matrix), the matrix of slopes whose
# eigenvalues decide stability, from the same model that drew the figure, and we compare them with the printed ones.

# %%
system = rivals.equations()
x, y, alpha, beta, gamma = system.symbols("x y alpha beta gamma")
interior = sympy.solve(system.growth, [x, y])
jacobian = system.jacobian.subs(interior)

# %% tags=["hide-input"]
r1, r2, K1, K2, b, c = sympy.symbols("r1 r2 K1 K2 b c", positive=True)
N1, N2 = r1 * x / c, r1 * y / b
unscaled = sympy.Matrix([r1 * (1 - N1 / K1) - b * N2, r2 * (1 - N2 / K2) - c * N1])
scales = {alpha: r1 / (c * K1), beta: r2 / (b * K2), gamma: r2 / r1}
origin, (g1, g2) = {x: 0, y: 0}, system.growth
x3, y3 = sympy.Matrix([beta - gamma, alpha * gamma - 1]) / (alpha * beta - 1)
page.check(
    "competition",
    scaling=formula(system.growth.subs(scales), unscaled / r1),
    nullclines=formula(
        [1 - alpha * x, (gamma - x) / beta], sympy.solve(g1, y) + sympy.solve(g2, y)
    ),
    boundary_equilibria=formula(
        [0, 0, 1 / alpha, gamma / beta],
        [
            *system.rhs.subs(origin),
            *sympy.solve(g1.subs(y, 0), x),
            *sympy.solve(g2.subs(x, 0), y),
        ],
    ),
    interior_equilibrium=formula([x3, y3], [interior[x], interior[y]]),
    origin_eigenvalues=formula(sympy.diag(1, gamma), system.jacobian.subs(origin)),
    trace=formula(-alpha * x3 - beta * y3, jacobian.trace()),
    determinant=formula((alpha * beta - 1) * x3 * y3, jacobian.det()),
)

# %% [markdown]
# The Jacobian's trace is the sum of the eigenvalues, and its determinant is their product. Where
# $\hat x_3$ is positive the trace is negative, so the determinant decides: coexistence is stable
# when $\alpha\beta > 1$, that is, when self-limitation outweighs the rivalry.
#
# On an axis the Jacobian is triangular. One eigenvalue is negative, and the other is the invasion
# rate of the absent species. So a few signs settle the type of every equilibrium, and we can find
# them for all models of a portrait at once. To say that $\alpha\gamma > 1$, we write
# $\alpha = (1 + s)/\gamma$ with a positive symbol $s$, and likewise for the other inequalities.

# %%
s, u = sympy.symbols("s u", positive=True)
y_in, y_out = {alpha: (1 + s) / gamma}, {alpha: 1 / (gamma * (1 + s))}
x_in, x_out = {beta: gamma * (1 + u)}, {beta: gamma / (1 + u)}
at_x1 = system.jacobian.subs({x: 1 / alpha, y: 0})
at_x2 = system.jacobian.subs({x: 0, y: gamma / beta})
point = sympy.Matrix([interior[x], interior[y]])
det, trace = sympy.factor(jacobian.det()), sympy.factor(jacobian.trace())
signs = steps(
    {
        "x̂1 and x̂2 attract along their axes": negative([at_x1[0, 0], at_x2[1, 1]]),
        "x̂1 is a saddle if αγ > 1": positive(at_x1[1, 1].subs(y_in)),
        "x̂1 is stable if αγ < 1": negative(at_x1[1, 1].subs(y_out)),
        "x̂2 is a saddle if β > γ": positive(at_x2[0, 0].subs(x_in)),
        "x̂2 is stable if β < γ": negative(at_x2[0, 0].subs(x_out)),
        "if just one invades, the entries of x̂3 differ in sign": negative(
            [
                sympy.cancel(point[0] / point[1]).subs(case)
                for case in (x_in | y_out, x_out | y_in)
            ]
        ),
        "if both invade, x̂3 is positive and stable": positive(
            sympy.Matrix([*point, det, -trace]).subs(x_in | y_in)
        ),
        "if neither does, x̂3 is positive and a saddle": positive(
            sympy.Matrix([*point, -det]).subs(x_out | y_out)
        ),
    }
)
signs

# %% [markdown]
# The notes put all this into words. We test each sentence on a grid of 48 models, by the
# eigenvalues of every equilibrium. Where a sentence fails, the signs above confirm it exactly.

# %% tags=["hide-input"]
values = 0.2, 0.7, 1.6, 4
grid = [Competition(*p) for p in product(values, values, (0.5, 1, 2))]
types = {m: {name(e): e.stability for e in mutlib.equilibria(m)} for m in grid}
x_invades = {m for m in grid if m.beta > m.gamma}
y_invades = {m for m in grid if m.alpha * m.gamma > 1}
self_limited = {m for m in grid if m.alpha * m.beta > 1}
both, neither = x_invades & y_invades, set(grid) - x_invades - y_invades


def kinds(point, *groups):
    """Say what an equilibrium is, where it exists, in each group of models."""
    found = ({types[m][point] for m in group if point in types[m]} for group in groups)
    return "; ".join(" or ".join(sorted(seen)) for seen in found)


def split(group):
    return group, set(grid) - group


def by_signs(key, seen):
    printed = published("competition")[key].published
    return observed(seen == printed, seen, because=signs)


with_interior = {m for m in grid if "x̂3" in types[m]}
switching = [p for p in ("x̂1", "x̂2") if kinds(p, *split(x_invades)) == "saddle; stable"]
winners = {attractors(m).replace("x̂", "species ") for m in x_invades - y_invades}
page.check(
    "competition",
    interior_exists=observed(
        with_interior == both | neither, f"positive in {len(with_interior)} models"
    ),
    x1_type=kinds("x̂1", *split(y_invades)),
    x2_type=by_signs("x2_type", " and ".join(switching)),
    x3_type=kinds("x̂3", *split(self_limited)),
    x3_conditions=by_signs("x3_conditions", kinds("x̂3", neither, both)),
    winner=by_signs("winner", " or ".join(sorted(winners))),
)

# %% [markdown]
# Here are the book's first errata, and they are of the mildest kind. One sentence has
# $\hat x_1$ for $\hat x_2$, one has two conditions in the wrong order, and one names the wrong
# winner. The notes get each of these right elsewhere in the same section, and no conclusion changes.
#
# ## Figure 2: a map of the outcomes
#
# A phase portrait fixes the parameters and shows every start. A *parametric portrait* steps back:
# each of its points is a whole model, labelled by the phase portrait that it has. With $\gamma$
# fixed, the borders are the two invasion thresholds, $\alpha = 1/\gamma$ and $\beta = \gamma$.

# %% tags=["hide-input"]
DOMAINS = {
    1: ("species 2 wins", plots.BLUE),
    2: ("species 1 wins", plots.GREEN),
    3: ("coexistence", plots.YELLOW),
    4: ("the start decides", plots.PURPLE),
}


def figure_2(gamma):
    fig, ax = plots.panels(
        rf"$\gamma = {gamma:g}$", xlabel=r"$\alpha$", ylabel=r"$\beta$"
    )
    # The frame stays put while each domain has room for its name.
    right, top = np.clip(3, 1.5 / gamma, 4 / gamma), np.clip(3, 1.5 * gamma, 6 * gamma)
    columns, rows = [(0, 1 / gamma), (1 / gamma, right)], [(0, gamma), (gamma, top)]
    for alphas, betas in product(columns, rows):
        centre = np.mean(alphas), np.mean(betas)
        number = Competition(*centre, gamma).portrait_number
        outcome, colour = DOMAINS[number]
        ax.fill_between(alphas, *betas, color=plots.tint(colour), label=outcome)
        ax.text(*centre, f"$\\bf({number})$\n{outcome}", ha="center", va="center")
    ax.axvline(1 / gamma, color=plots.BLUE, ls="--", label=r"$\alpha = 1/\gamma$")
    ax.axhline(gamma, color=plots.GREEN, label=r"$\beta = \gamma$")
    ax.set(xlim=(0, right), ylim=(0, top))
    return plots.legend(fig, columns=3)


page.show(
    figure_2,
    "competition_fig2",
    alt="The plane of alpha and beta, cut by two lines into four numbered domains. "
    "Coexistence is at the top right, and bistability at the bottom left.",
    values=FIG_2,
    controls={"gamma": (0.5, 2)},
)

# %% [markdown] tags=["caption"]
# <div class="mutlib-caption">
#
# **Figure 2.** The plane of $\alpha$ and $\beta$, cut by the two invasion thresholds into four
# domains. Each has the number of its portrait in Fig 1. *From the notes:* the two borders, and
# the choice to hold $\gamma$ fixed. *Ours:* $\gamma = 1$, and the ranges.
#
# </div>

# %% [markdown]
# Species 2 can invade to the right of the dashed line, and species 1 above the solid one. As a
# model crosses one line, away from the other, $\hat x_3$ passes through an equilibrium on an axis
# and the two trade their stability. Such a change of portrait is a *bifurcation*; this kind is
# [transcritical](../../book/guide/glossary.md#transcritical-bifurcation).
#
# The model marked on this second map lies in domain (3), and its two species settle side by side.
# Click anywhere on the map to see another model's phase plane; the buttons give the four
# panels of Fig 1. From portrait (3), lower $\alpha$ through 1, and watch the coexistence point
# slide into the $x$ axis.

# %% tags=["hide-input"]
opening = Competition(FIG_1["strong"], FIG_1["strong"], **FIG_2)
shown = [opening, *panels]
# The map holds every model shown, and both borders.
least = min(0.05, *(m.alpha for m in shown))
most = max(2.95, *(max(m.alpha, 1.5 * m.gamma, 1.5 / m.gamma) for m in shown))


def outcome_map(model):
    ticks, gamma, end = np.linspace(least, most, 30), model.gamma, most + 0.05
    alphas, betas = np.meshgrid(ticks, ticks)
    x_invades, y_invades = betas > gamma, alphas * gamma > 1
    numbers = np.select([x_invades & y_invades, x_invades, y_invades], [3, 2, 1], 4)
    labels = {n: f"({n}) {outcome}" for n, (outcome, _) in DOMAINS.items()}
    return mutlib.ParameterPlane(
        {"alpha": ticks, "beta": ticks},
        [[labels[n] for n in row] for row in numbers],
        {labels[n]: plots.tint(colour, 0.45) for n, (_, colour) in DOMAINS.items()},
        {
            "α = 1/γ": [(1 / gamma, 0), (1 / gamma, end)],
            "β = γ": [(0, gamma), (end, gamma)],
        },
    )


def button(place, model):
    """Name a panel of Fig 1 by its portrait, if that is the one meant for its place."""
    if model.portrait_number == place:
        return f"portrait ({place})"
    return f"α = {model.alpha:g}, β = {model.beta:g}"


page.explore(
    opening,
    sliders={"alpha": (least, most), "beta": (least, most)},
    marks=lambda m: {"alpha": {"1/γ =": 1 / m.gamma}, "beta": {"γ =": m.gamma}},
    presets={button(place, m): m for place, m in enumerate(panels, 1)},
    diagram=outcome_map,
    start=STARTS[0],
    bounds=square(shown),
    t_end=30,
    alt="A map of alpha and beta, and the phase plane of the model chosen on it.",
)

# %% [markdown]
# To check the map, we sort the 48 models by their stable equilibria alone. The caption says that
# each domain has the number of its portrait. We have not seen the notes' picture, so we take the
# numbers from their prose, which says what is stable in each portrait. A model agrees if its
# eigenvalues give it the number that our map does.

# %% tags=["hide-input"]
IN_THE_NOTES = {"x̂2": 1, "x̂1": 2, "x̂3": 3, "x̂1 and x̂2": 4}
stable_in = {m: attractors(m) for m in grid}
outcomes = set(stable_in.values())
agree = sum(IN_THE_NOTES.get(stable_in[m]) == m.portrait_number for m in grid)
page.check(
    "competition",
    fig2_domains=len(outcomes),
    fig2_numbering=observed(agree == len(grid), f"so in {agree} of {len(grid)} models"),
    fig2_exclusion=sum("x̂3" not in outcome for outcome in outcomes),
)

# %% [markdown]
# ## The propositions
#
# The rest of the notes leaves this model behind, for three statements that hold for whole classes
# of systems. Each is proved on its page, the first in the generic case that the notes' proof assumes.
#
# | Proposition | What it says |
# | --- | --- |
# | [1](proposition_1.ipynb) | No more species than resources can persist at bounded densities, unless the death rates are in an exact balance or growth is not linear. With one resource this is Tilman's $R^*$ rule. |
# | [3](proposition_3.ipynb) | Two mutualists, a strictly [cooperative system](../../book/guide/glossary.md#cooperative-system), cannot cycle, though they can grow without bound. |
# | [5](proposition_5.ipynb) | Nor can a strictly [competitive system](../../book/guide/glossary.md#competitive-system) of two species; one of three can. |
#
# ## What to take away
#
# - Two competitors coexist when each can invade the other (*mutual invasibility*). That takes $\alpha\beta > 1$: taken
#   together, they must hinder themselves more than they hinder each other.
# - In three domains of the four, one species is lost. This is the germ of Gause's *principle of
#   competitive exclusion*, which the [next chapter](../guild/index.ipynb) puts to the test with
#   consumers that help their resource.
# - A saddle between two stable states means a threshold, and then history matters. Look for that
#   pattern in the chapters ahead: there it parts survival from collapse.
#
# ## Exercise
#
# Species 1 holds a habitat, and a few individuals of species 2 keep arriving. The climate slowly
# turns in favour of species 2: $\gamma$ climbs from 0.4 to 2.5, and then falls back, with
# species 1 now the one that keeps arriving. What does an observer see if $\alpha = \beta = 2$?
# And if $\alpha = \beta = 0.5$?
#
# <details><summary>Solution</summary>
#
# In both cases the borders are at $\gamma = 0.5$ and $\gamma = 2$.
#
# With $\alpha = \beta = 2$ the portraits run (2), (3), (1). Species 2 enters at $\gamma = 0.5$,
# species 1 dwindles as $x = (2 - \gamma)/3$, and the way back retraces the way out.
#
# With $\alpha = \beta = 0.5$ they run (2), (4), (1). Species 1 stays at $x = 2$, with no sign of
# trouble in its numbers, until $\gamma$ passes 2, and then collapses. It cannot return until
# $\gamma$ is back below 0.5. This is [hysteresis](../../book/guide/glossary.md#hysteresis). To see the collapse:
#
# ```python
# [mutlib.settle(rivals.replace(gamma=g), [2, 0.001]).x for g in (1.9, 2.1)]
# ```
#
# </details>
