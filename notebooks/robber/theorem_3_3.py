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
# # Theorem 3.3: a mutualism with a threshold
#
# **Can pollinators live on plants that are too sparse to feed the first one to arrive?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, log_uniform, proof, search, survey, verdicts
from mutlib.papers.robber import draws as robber
from mutlib.papers.robber.examples import frame
from mutlib.papers.robber.symbols import symbols

verdicts(
    "robber",
    "theorem_3_3",
    "They can, if they gain enough and start numerous enough. All four clauses hold.",
)

# %% [markdown]
# ## The model
#
# This is [the chapter's model](index.ipynb) without robbers, the paper's system (2.1). All
# parameters are positive. A species' [invasion rate](../../book/guide/glossary.md#invasion-rate) is
# its growth per head while it is rare.

# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.robber.examples import without_robbers

# %% tags=["parameters"]
example = without_robbers(r1=1, d1=1, a12=4, r2=1, a21=1, alpha=0.25, beta=1)

HIGH, MIDDLE, LOW = 1.3, 1.08, 0.9  # three more values of a21, to compare
STARTS = [(0.2, 0.3), (0.3, 2.6), (3.9, 0.1)]  # the explorer takes the second

# %% tags=["hide-input"]
mutlib.describe(example.restrict("x1", "x2"), symbols("lambda2_1 s A B C Delta"))

# %% [markdown]
# Plants alone rest at $E_1 = (r_1/d_1, 0)$, their
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity). The two species rest together
# where $x_1 = r_2(1 + \beta x_2)/s$ and $A x_2^2 + B x_2 + C = 0$. The lower root gives the
# equilibrium $E_{12}^-$, with the plants at $x_1^-$, and the upper gives $E_{12}$, with the plants
# at $x_1^+$.
#
# ## The statement
#
# > **Theorem 3.3.** **(i)** If $\lambda_2^{(1)} > 0$, every positive orbit tends to $E_{12}$.
# >
# > Now let $\lambda_2^{(1)} < 0$.
# >
# > **(ii)** If $B \ge 0$ or $\Delta < 0$, every orbit with plants tends to $E_1$.
# >
# > **(iii)** If $B < 0$ and $\Delta > 0$, then $E_1$ and $E_{12}$ are asymptotically stable and
# > $E_{12}^-$ is a saddle. Orbits below its separatrix tend to $E_1$, and those above it to
# > $E_{12}$.
# >
# > **(iv)** If $B < 0$ and $\Delta = 0$, the two positive equilibria merge in a saddle-node, whose
# > separatrix still parts two basins. $E_1$ is asymptotically stable.
#
# A [saddle](../../book/guide/glossary.md#saddle) attracts along one direction and repels along
# another. The orbits that run into it form the
# [separatrix](../../book/guide/glossary.md#separatrix), which parts two
# [basins of attraction](../../book/guide/glossary.md#basin-of-attraction): the sets of starts that
# share an end. So case (iii) is *bistable*, and the pollinators have an
# [Allee effect](../../book/guide/glossary.md#allee-effect): they decline when rare and can grow
# when common. The paper credits clause (i) to Wang, Wu and Sun (2012).
#
# ## Four cases along one parameter
#
# We choose $r_1 = d_1 = r_2 = \beta = 1$, $\alpha = 0.25$ and $a_{12} = 4$. Then $\Delta$ vanishes
# at $a_{21} = 1$, and $\lambda_2^{(1)}$ at $a_{21} = 1.25$. Equilibria lie where the two
# [nullclines](../../book/guide/glossary.md#nullcline) cross, the curves on which one species
# neither grows nor falls.


# %% tags=["hide-input"]
def clause(model):
    invades = model.r2 * (model.alpha + model.d1 / model.r1)
    assumed = all(model.parameters.values()) and model.a21 > model.alpha * model.r2
    if not assumed or abs(model.a21 / invades - 1) < 1e-12:
        return None
    _, B, _ = quadratic = model.quadratic()
    if model.a21 > invades:
        return "i"
    if B < 0 and abs(quadratic.discriminant) < 1e-12 * B**2:  # zero, but for rounding
        return "iv"
    return "ii" if B >= 0 or quadratic.discriminant < 0 else "iii"


SAYS = {
    "i": "both persist",
    "ii": "no coexistence",
    "iii": "two basins",
    "iv": "the fold",
}


def heading(model):
    name = clause(model)
    return f"({name}) {SAYS[name]}" if name else "no clause applies"


high, middle, low = (example.replace(a21=value) for value in (HIGH, MIDDLE, LOW))
cases = high, middle, example, low
states = [*STARTS, example.P1, *(model.P12 for model in cases)]


def four_cases():
    titles = [f"{heading(m)}, $a_{{21}} = {m.a21:g}$" for m in cases]
    fig, axes = plots.panels(titles, letters="", height=2.6)
    for ax, model in zip(axes, cases, strict=True):
        plane, box = model.restrict("x1", "x2"), frame((4, 3), *states)
        starts = STARTS if model.beta else []  # without beta, nothing bounds an orbit
        plots.phase_plane(ax, mutlib.portrait(plane, box, starts=starts))
        ax.set(xlabel="plants, $x_1$", ylabel="pollinators, $x_2$")
    return plots.legend(fig)


page.show(
    four_cases,
    alt="Four phase planes. The nullclines cross once, cross twice, touch and part. "
    "In the middle two a separatrix parts survival from extinction.",
)

# %% [markdown]
# From panel to panel, pollination pays less and less. Yet the mutualism does not fade gradually. In
# case (iv) its two equilibria meet, in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation) or *fold*. There
# it still holds twice the plants that could live alone, and one step further it is gone. To bring
# it back from a few pollinators, $a_{21}$ must climb not to 1 but to 1.25. This dependence on
# history is called *hysteresis*.
#
# The explorer opens on case (iii), with an orbit that starts rich in pollinators and reaches
# $E_{12}$. Lower $a_{21}$ past the fold, marked $\Delta = 0$, to see the collapse. Then click close
# to $E_1$, for a start with few pollinators, and raise $a_{21}$ again: they recover only as it
# nears the second mark.


# %% tags=["hide-input"]
def fold(m):
    """Return the a21 at which two positive equilibria merge, or None if none do."""
    if not m.a12 or not m.beta:
        return None
    # Δ = 0 is a quadratic equation for the square root of a21/r2.
    gain, crowding = m.beta * m.r1 + m.a12, m.beta * m.d1 * m.a12
    root = (np.sqrt(crowding) + np.sqrt(crowding + m.alpha * m.a12 * gain)) / gain
    plants = np.sqrt(m.a12 / (m.beta * m.d1)) / root
    return m.r2 * root**2 if plants > m.r1 / m.d1 else None


invasion = example.r2 * (example.alpha + example.d1 / example.r1)
page.explore(
    middle.restrict("x1", "x2"),
    sliders={"a21": (0.8, 1.4), "a12": (2, 4.5)},
    marks={"a21": {"Δ = 0 at": fold(example), "λ = 0 at": invasion}},
    presets=page.by_name(
        (heading(m), m.restrict("x1", "x2")) for m in (high, low, middle, example)
    ),
    start=STARTS[1],
    bounds=frame((4.5, 3.5), *states),
    t_end=80,
    alt="The phase plane and time series of plants and pollinators.",
)

# %% [markdown]
# ## The proof
#
# Orbits are bounded and each species helps the other, so every orbit ends at an equilibrium. The
# quadratic counts the equilibria, and a determinant tells the saddle from the node. Write $g_1$ and
# $g_2$ for the two [per-capita growth rates](../../book/guide/glossary.md#per-capita-growth-rate),
# and $f = 1/(1 + \alpha x_1 + \beta x_2)$.
#
# **Orbits are bounded (Proposition 3.1).** Pollination saturates, so $g_1 < d_1(\hat x_1 - x_1)$
# with $\hat x_1 = (r_1 + a_{12}/\beta)/d_1$, and $\limsup x_1 \le \hat x_1$. Likewise
# $\dot x_2 \le a_{21} x_1/\beta - r_2 x_2$, so $\limsup x_2 \le a_{21}\hat x_1/(\beta r_2)$.
# Neither bound depends on the start: the system is *dissipative*.
#
# **Every orbit converges.** The system is
# [cooperative](../../book/guide/glossary.md#cooperative-system): each species raises the other's
# growth. By [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), an orbit
# that starts with at least as much of both species as another stays so; if the two are positive and
# distinct, it has strictly more of both ever after. In the plane, each density on an orbit of a
# cooperative system is eventually monotone, so a bounded orbit tends to an equilibrium. (That also
# gives Proposition 3.2, that there is no cycle, which the paper proves by
# [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion).)

# %%
equations = example.restrict("x1", "x2").equations()
x1, x2, r1, r2, d1 = equations.symbols("x1 x2 r1 r2 d1")
a12, a21, alpha, beta = equations.symbols("a12 a21 alpha beta")
g1, g2 = equations.growth
slopes = equations.growth.jacobian([x1, x2])

bounded = steps(
    {
        "the plants' growth is below a logistic one": negative(
            g1 - (r1 + a12 / beta - d1 * x1)
        ),
        "the pollinators' births are below a21 x1/β": negative(
            x2 * g2 - (a21 * x1 / beta - r2 * x2)
        ),
        "each species helps the other": positive([slopes[0, 1], slopes[1, 0]]),
        "each limits itself": negative([slopes[0, 0], slopes[1, 1]]),
    }
)
bounded

# %% [markdown]
# **The equilibria.** Let $G(x_2) = A x_2^2 + B x_2 + C$. The pollinators' nullcline is the rising
# line $x_1 = r_2(1 + \beta x_2)/s$, and along it $g_1$ has the sign of $-G$. So the positive
# equilibria are the positive roots of $G$. Here $A > 0$, and $C$ has the sign of
# $-\lambda_2^{(1)}$. At a root the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix)
# $J$ has a negative trace, as each species limits itself, and its determinant has the sign of the
# slope $G'$.

# %%
s, f = a21 - alpha * r2, 1 / (1 + alpha * x1 + beta * x2)
A, C = d1 * r2 * beta**2 / s**2, d1 * r2 / s**2 - r1 / s
B = 2 * beta * d1 * r2 / s**2 - beta * r1 / s - a12 / a21
G = A * x2**2 + B * x2 + C
line, E1 = {x1: r2 * (1 + beta * x2) / s}, {x1: r1 / d1, x2: 0}
lambda2 = g2.xreplace(E1)

# Any (x1, x2) is an equilibrium if r1 and r2 are chosen to make it one.
rest = {r1: d1 * x1 - a12 * x2 * f, r2: a21 * x1 * f}
J = equations.jacobian.xreplace(rest).applyfunc(sympy.factor)
determinant = J.det(method="berkowitz")
slope = sympy.factor(G.diff(x2).xreplace(rest))

roots = steps(
    {
        "on the line, g2 = 0 and g1 = −r2 G/x1": equal(
            [g2.xreplace(line), (g1 + r2 * G / x1).xreplace(line)]
        ),
        "C is a negative multiple of λ2^(1)": equal(
            C, -lambda2 * (d1 + alpha * r1) / s**2
        ),
        "at E1, J is triangular, with −r1 and λ2^(1)": equal(
            [equations.jacobian[k].xreplace(E1) for k in (0, 2, 3)], [-r1, 0, lambda2]
        ),
        "at a root, the trace is negative": negative(J.trace()),
        "and det J/G′ is positive": positive(sympy.factor(determinant) / slope),
    }
)
roots

# %% [markdown]
# No orbit with plants tends to the origin, near which $g_1 > 0$.
#
# **(i)** Here $C < 0$, so $G$ has one positive root. There $G' > 0$, so $E_{12}$ is asymptotically
# stable. No positive orbit tends to $E_1$, near which $g_2 > 0$. Only $E_{12}$ is left.
#
# **(ii)** From now on $C > 0$, and $E_1$ is asymptotically stable. If $B \ge 0$ or $\Delta < 0$,
# then $G$ has no positive root, and only $E_1$ is left.
#
# **(iii) and (iv)** If $B < 0 < \Delta$, there are two positive roots. At the upper one $G' > 0$,
# so $E_{12}$ is asymptotically stable; at the lower one $G' < 0$, so $E_{12}^-$ is a saddle. If
# $B < 0 = \Delta$, one eigenvalue is negative and the other zero. The root is double and no more,
# as $A > 0$, so the point is a saddle-node. Call the saddle or saddle-node $Q$. Its *separatrix*
# $S$ consists of $Q$ and the two orbits that arrive along the eigenvector of the negative
# eigenvalue. The other eigenvector points up and to the right, by the
# [Perron–Frobenius theorem](../../book/guide/glossary.md#perronfrobenius-theorem), since $J$ is
# positive off its diagonal.
#
# 1. *Starts with less of both species than $Q$ tend to $E_1$.* Such a start lies under a point of
#    the nullcline below $Q$. There $G > 0$, so $g_1 < 0 = g_2$; the orbit of that point falls for
#    ever, and by comparison neither orbit can end at a positive equilibrium.
# 2. *$S$ is the boundary of the basin of $E_1$.* Orbits just on the lower side of $S$ follow it to
#    $Q$ and leave along the other eigenvector, into the region of step 1. So $S$ lies in that
#    boundary. Every other positive orbit lies in the open basin of $E_1$, or has a neighbourhood
#    that tends to $E_{12}$. (In (iv), it arrives inside the half of the saddle-node that is a
#    node.)
# 3. *Each vertical line meets the basin's boundary.* Its foot on the axis lies in the open basin of
#    $E_1$. From high enough on the line, $x_2$ stays large for as long as we please, since
#    $\dot x_2 \ge -r_2 x_2$. Meanwhile the plants come close to $\hat x_1$, or stay above it, and
#    $\hat x_1 > x_1^+$. The orbit then has more of both species than $E_{12}$, and cannot tend to
#    $E_1$.
# 4. *It does so only once.* By comparison, whatever lies under a start in the basin is in the
#    basin. Of two points of the boundary on one vertical line, the lower would soon have strictly
#    less of both species than some point of the basin. It would be in the basin, and not on its
#    boundary.
#
# So $S$ is the graph of a function of $x_1 > 0$. Below it orbits tend to $E_1$, and above it to
# $E_{12}$. ∎
#
# ### Which way the equilibria move
#
# Propositions 3.4 and 3.5 say how the two equilibria respond to six parameters. Raising $a_{12}$,
# $a_{21}$ or $r_1$ lifts both densities at $E_{12}$ and lowers both at $E_{12}^-$. Raising $d_1$,
# $\alpha$ or $\beta$ does the reverse. So **each of these changes, if it raises the stable
# equilibrium, also lowers the saddle that marks the threshold**.
#
# The proof needs none of the paper's formulas. If the growth rates $g$ stay at zero while a
# parameter $p$ moves, the implicit function theorem gives
#
# $$
# \frac{\partial x}{\partial p} = \frac{-\operatorname{adj}(g_x)\,g_p}{\det g_x},
# $$
#
# where the subscripts mark derivatives. The denominator is $\det J/(x_1 x_2)$, which is positive at
# $E_{12}$ and negative at $E_{12}^-$. (At the fold it is zero, and there is no derivative.) Both
# entries of the numerator have one sign at all densities:

# %%
HELPS = {a12: 1, a21: 1, r1: 1, d1: -1, alpha: -1, beta: -1}
push = {p: -slopes.adjugate() * equations.growth.diff(p) for p in HELPS}
responses = steps(
    {
        f"the numerator for {p}": (positive if side > 0 else negative)(push[p])
        for p, side in HELPS.items()
    }
)
responses

# %% tags=["hide-input"]
gradients = sympy.lambdify(
    [x1, x2, *equations.parameters.values()],
    equations.growth.jacobian([x1, x2, *HELPS]),
    cse=True,
)


def signs_agree(model, species):
    for point, side in [(model.P12, 1), (model.P12_minus, -1)]:
        if point is not None:
            g = gradients(*point[:2], *model.parameters.values())
            response = -np.linalg.solve(g[:, :2], g[:, 2:])[species - 1]
            if (side * np.sign(response) != list(HELPS.values())).any():
                return False
    return True


# %% [markdown]
# The paper's own proofs have three misprints, none of which changes a sign. In the determinant, for
# one, the factor $1/s^2$ should be $f^2$. Here is each formula against SymPy's.

# %% tags=["hide-input"]
jacobian = [
    [
        r1 - 2 * d1 * x1 + a12 * x2 * f * (1 - alpha * x1 * f),
        a12 * x1 * (1 + alpha * x1) * f**2,
    ],
    [a21 * x2 * (1 + beta * x2) * f**2, -r2 + a21 * x1 * f * (1 - beta * x2 * f)],
]
dulac = -d1 / x2 - (alpha * a12 + beta * a21) * f**2
numerator = r2 * a21 * x2 * ((2 * A - beta * B) * x2 - (2 * beta * C - B))
assert sympy.factor((numerator * f**2).xreplace(rest) - determinant) == 0

# At a lower root of F, the derivative by p is F_p / √(discriminant). We compare F_p.
C_bar, B_bar = a12 * r2**2 / alpha, r2 * (a12 * r2 - a21 * (a12 + beta * r1) / alpha)
F = a21 * beta * d1 * r2 / alpha * x1**2 + B_bar * x1 + C_bar
F_p = {p: F.diff(p).xreplace(rest) for p in HELPS}
printed = {
    a12: -r2 / alpha * (s * x1 - r2),
    r1: -beta * r2 * a21 * x1 / alpha,
    beta: d1 * r2 * a21 / alpha * x1 * (x1 - r1 / d1),
    a21: -(C_bar + r2**2 * a21 * x1) / a21,
    d1: beta * r2 * a21 * x1**2 / alpha,
    alpha: a12 * r2**2 * x1 / alpha,
}
corrected = -(C_bar + r2**2 * a12 * x1) / a21
assert sympy.factor(corrected.xreplace(rest) - F_p[a21]) == 0
G_alpha = sympy.expand(sympy.cancel(G * s**2)).diff(alpha)
first, second = r1 * r2 * (1 + beta * x2), 2 * a12 * r2 * s / a21
assert sympy.expand(first + second * x2 - G_alpha) == 0


def derivatives(*parameters, truth=None):
    gaps = [sympy.factor(printed[p].xreplace(rest) - F_p[p]) for p in parameters]
    return formula(gaps, [0] * len(gaps), truth=truth)


page.check(
    "robber",
    eq3_1=formula(jacobian, equations.jacobian),
    prop3_2_dulac=formula(dulac, equations.divergence(1 / (x1 * x2))),
    eq3_2=formula([sympy.factor(q.xreplace(rest)) for q in (G, F)], [0, 0]),
    thm3_3_det=formula((numerator / s**2).xreplace(rest), determinant, truth="f²"),
    prop3_4_right=derivatives(a12, r1, beta),
    prop3_4_a21=derivatives(a21, truth="r2² a12 x1⁻"),
    prop3_4_d1=derivatives(d1),
    prop3_4_alpha=derivatives(alpha),
    prop3_5_alpha=formula(first + second, G_alpha, truth="the same, times x2"),
)

# %% [markdown]
# ### A numerical check
#
# A [search](../../book/guide/checking.md#searches) draws rates over two orders of magnitude and
# starts over three. It places each model in its clause by $r_2/s$, the plant density at which a
# rare pollinator breaks even: in clause (i) that is below $r_1/d_1$. For (iii) and (iv), pairs of
# starts straddle the computed separatrices of five models each.


# %% tags=["hide-input"]
def needing(low, high):
    def draw(rng):
        model = robber.random_system(rng, log_uniform(rng, low, high), 1)
        return robber.with_start(rng, model, absent=3)

    return draw


def ends_at(name, draw, point):
    return search(
        draw,
        lambda model, start, fate: fate.is_at(getattr(model, point)),
        where=lambda model, start: clause(model) == name,
        cases=200,
    )


def parted(name):
    def draw(rng):
        lower, upper = robber.random_levels(rng)
        return robber.bistable_system(rng, lower, lower if name == "iv" else upper, 1)

    return search(
        robber.across_separatrices(draw, models=5),
        lambda model, _, ends: ends[0].is_at(model.P1) and ends[1].is_at(model.P12),
        where=lambda model, starts: clause(model) == name,
        cases=100,
    )


def partners(rng):
    if rng.random() < 0.5:
        return robber.bistable_system(rng, *robber.random_levels(rng), 1)
    return robber.random_system(rng, log_uniform(rng, 0.02, 1), 1)


def far_away(rng):
    model, start = robber.with_start(rng, partners(rng), absent=3)
    return model, 100 * start


def rests_within_bounds(model, start, fate):
    most = (model.r1 + model.a12 / model.beta) / model.d1
    return fate.kind == "equilibrium" and fate.x[0] <= most


def by_convergence(found, by="cooperativity and a count of the equilibria"):
    return proof(bounded, roots, by=by, search=found, uses=["prop3_1"])


def by_signs(species):
    found = survey(partners, lambda model: signs_agree(model, species))
    return proof(roots, responses, by="the implicit function theorem", search=found)


page.check(
    "robber",
    prop3_1=proof(
        bounded,
        by="differential inequalities",
        search=search(far_away, rests_within_bounds, cases=200),
    ),
    thm3_3_i=by_convergence(ends_at("i", needing(0.02, 1), "P12")),
    thm3_3_ii=by_convergence(ends_at("ii", needing(1, 10), "P1")),
    thm3_3_iii=by_convergence(parted("iii"), "Kamke's comparison theorem"),
    thm3_3_iv=by_convergence(parted("iv"), "Kamke's comparison theorem"),
    prop3_4=by_signs(1),
    prop3_5=by_signs(2),
)

# %% [markdown]
# Case (i) is the setting of [Theorems 4.1](theorem_4_1.ipynb) and [4.2](theorem_4_2.ipynb). In
# [4.3](theorem_4_3.ipynb) and [4.4](theorem_4_4.ipynb), robbers meet the bistable mutualism of case
# (iii).
#
# ## Exercise
#
# A pesticide raises the pollinators' death rate $r_2$, the one parameter that Proposition 3.4
# leaves out. Which way do $x_1^-$ and $x_1^+$ move? In the example with $a_{21} = 1.3$, how large a
# rise creates a threshold, and how large a rise ends the mutualism?
#
# <details><summary>Solution</summary>
#
# Eliminating $x_2$ gives
#
# $$
# \begin{aligned}
# & a_{21}\beta x_1 (d_1 x_1 - r_1) \\
# & - a_{12}\big(a_{21} x_1 - r_2(1 + \alpha x_1)\big) = 0.
# \end{aligned}
# $$
#
# Raising $r_2$ lifts this parabola at every positive $x_1$, so its roots move together: $x_1^-$
# rises and $x_1^+$ falls.
#
# The equation depends on $r_2$ and $a_{21}$ only through their ratio. So a threshold appears at
# $a_{21}/r_2 = 1.25$, after a rise of 4%, and the mutualism ends at $a_{21}/r_2 = 1$, after a rise
# of 30%. Between the two, the populations decline smoothly and give little sign of the collapse
# ahead.
#
# </details>
