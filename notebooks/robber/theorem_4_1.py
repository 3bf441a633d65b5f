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
# # Theorem 4.1: two animals, one plant
#
# **If pollinators and robbers can each live on the plants alone, can they live on them together?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import plots
from mutlib.claims import Search, log_uniform, observed, proof, search, survey, verdicts
from mutlib.papers.robber import cycles
from mutlib.papers.robber.draws import random_system, with_start
from mutlib.papers.robber.examples import PAPER, frame, named_series, survivors
from mutlib.papers.robber.symbols import symbols

verdicts(
    "robber",
    "theorem_4_1",
    "Yes, if rare pollinators can grow at the plant–robber equilibrium and on any "
    "plant–robber cycle; and sometimes even if they cannot.",
)

# %% [markdown]
# ## The model
#
# This is the full system (2.3) of [the paper](index.ipynb), in its Case 1. All parameters are
# positive, with $a_{21} > \alpha r_2$ and $a_{31} > r_3$. An animal can *invade* a state if its
# [invasion rate](../../book/guide/glossary.md#invasion-rate) there, its growth per head while rare,
# is positive.

# %%
import sympy

import mutlib
from mutlib import page
from mutlib.claims import equal, negative, positive, refutation, steps
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.exact import certified_coexistence, exact_signs
from mutlib.papers.robber.examples import system

# %% tags=["parameters"]
# Each example gets a panel. `system` sets r1 = d1 = beta = a13 = 1.
SHARED = {"r2": 0.5, "r3": 0.5, "c": 0.4, "a12": 1}
examples = [
    system(**SHARED, a31=1, alpha=10, a21=5.7),
    system(**SHARED, a31=1, alpha=10, a21=8),
    system(**SHARED, a31=2, alpha=10, a21=7),
    system(**SHARED, a31=2, alpha=10, a21=13),
    system(**SHARED, a31=2, alpha=10, a21=9.5),
    system(**SHARED, a31=2, alpha=0.25, a21=3.5),
]
START = 0.5, 0.3, 0.5

# %% tags=["hide-input"]
mutlib.describe(
    PAPER, symbols("P1 P12 P13 break_even lambda2_1 lambda3_1 lambda2_13 lambda3_12")
)

# %% [markdown]
# By [Theorem 3.6](theorem_3_6.ipynb), plants and robbers by themselves settle at $P_{13}$ if
# $x_1^\# < r_1/d_1 \le c + 2x_1^\#$. That is *condition (3.7)*. In a richer habitat, *condition
# (3.8)*, they follow a [limit cycle](../../book/guide/glossary.md#limit-cycle) $P_\phi$: an
# isolated periodic orbit. If its period is $T$ and its plants are $\phi_1(t)$, the pollinators'
# invasion rate on it is the mean
#
# $$
# \lambda_2^{(\phi)} = -r_2 + \frac1T \int_0^T \frac{a_{21}\phi_1(t)}{1 + \alpha\phi_1(t)}\,dt .
# $$
#
# ## The statement
#
# Rare robbers can always invade here, as pollinators only add to their food. The pollinators must
# get by on what the robbers leave.
#
# > **Theorem 4.1.** Let both animals be able to invade the plants alone: $\lambda_2^{(1)} > 0$ and
# > $\lambda_3^{(1)} > 0$.
# >
# > Under (3.7): **(i)** if $\lambda_2^{(13)} < 0$, every positive orbit tends to $P_{13}$; **(ii)**
# > if $\lambda_2^{(13)} > 0$, the system is permanent.
# >
# > Under (3.8): **(iii)** if $\lambda_2^{(13)}$ and $\lambda_2^{(\phi)}$ are both negative, the
# > pollinators always die out; **(iv)** if both are positive, the system is permanent; **(v)** if
# > their signs differ, it is not persistent.
#
# [Permanent](../../book/guide/glossary.md#permanence) means that all three species end up between
# positive bounds that do not depend on the start. *Not persistent* means only that some start loses
# a species.
#
# Clauses (ii), (iv) and (v) stand. Clause (i) is Tilman's $R^*$ rule of
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion):
# $\lambda_2^{(13)} < 0$ says that robbers break even on fewer plants than pollinators do, so the
# robbers should win. But **(i) and (iii) are false as stated**. They do hold when $\alpha c \ge 1$,
# and the paper's own example has $\alpha c = 17.5$.
#
# ## The cases
#
# In our examples, $r_2 = r_3 = 0.5$, $c = 0.4$ and $\alpha = 10$, except that the last has
# $\alpha = 0.25$. The robbers settle in the first two ($a_{31} = 1$) and cycle in the rest
# ($a_{31} = 2$). The titles give the clause and $a_{21}$, and all other parameters are 1.


# %% tags=["hide-input"]
def clause(model):
    rates = model.invasion_rates()
    if not all(model.parameters.values()) or rates.lambda2_13 is None:
        return None
    if min(rates.lambda2_1, rates.lambda3_1) <= 0:
        return None
    if model.robbers_settle:
        return "ii" if rates.lambda2_13 > 0 else "i"
    if rates.lambda2_13 * cycles.cycle_invasion(model) < 0:
        return "v"
    return "iv" if rates.lambda2_13 > 0 else "iii"


def heading(model):
    name = page.attempt(clause, model)  # the cycle that decides it may be out of reach
    return "(no clause)" if name is None else f"({name or 'undecided'})"


ENDS = {
    (1, 2, 3): "all three persist",
    (1, 3): "pollinators fade",
    (1, 2): "robbers fade",
    (1,): "both animals fade",
}


def run(ax, model, start, t_end):
    orbit = mutlib.simulate(model, start, t_end, np.linspace(0, t_end, 900), tol=1e-8)
    named_series(ax, orbit, lw=1.1)
    plots.add_to_title(ax, "\n" + ENDS.get(survivors(model, start), "end undecided"))
    ax.set(yscale="log", ylim=(1e-6, max(100, 2 * orbit.x.max())))


def six_cases():
    titles = [f"{heading(model)}  $a_{{21}} = {model.a21:g}$" for model in examples]
    fig, axes = plots.panels(titles, letters="")
    for ax, model in zip(axes, examples, strict=True):
        run(ax, model, START, 150)
    return plots.legend(fig)


page.show(
    six_cases,
    alt="Six time series on a logarithmic scale. The pollinators fall away in cases "
    "(i), (iii) and the first example of (v), and persist in the other three.",
)

# %% [markdown]
# Clause (v) covers two very different cases. In the first, pollinators could invade the equilibrium
# but not the cycle, and are lost; the paper's Fig 3d is of this kind. In the second, they can
# invade the cycle, and they thrive. Yet that system is not persistent, because one curve of starts
# leads into $P_{13}$, which is then a [saddle](../../book/guide/glossary.md#saddle): it attracts
# along that curve and repels across it.
#
# ## Pollinators that cannot invade, and yet persist
#
# Here are two systems, in which `system` sets $r_1 = d_1 = \beta = a_{13} = 1$: one meets every
# hypothesis of (i), and the other every hypothesis of (iii). In each, a few pollinators added to
# $x_1 = x_3 = 1$ die out. But enough of them raise the plants, the robbers overshoot, and the booms
# that follow pay for the busts.

# %%
# The refutations rest on these very values, so they do not follow the examples above.
against = {
    "i": system(r2=1, r3=1, c=1, a12=5, a21=2, a31=3, alpha=0.1),
    "iii": system(r2=0.2, r3=2, c=0.2, a12=2, a21=0.4, a31=3.2, alpha=0.1),
}


# %% tags=["hide-input"]
def counterexamples():
    cases = [(name, x2) for name in against for x2 in (0.001, 1)]
    titles = [f"against ({name}), from $x_2 = {x2:g}$" for name, x2 in cases]
    fig, axes = plots.panels(titles, letters="", height=2.4)
    for ax, (name, x2) in zip(axes, cases, strict=True):
        run(ax, against[name], (1, x2, 1), 150)
    return plots.legend(fig)


page.show(
    counterexamples,
    alt="Two systems, each from two starts. A few pollinators die out, as the theorem "
    "says; many persist on a cycle of all three species.",
)

# %% [markdown]
# On the cycle of the first system, the plants recover from each crash well before the animals.
# Lower the pollinators' start to 0.1, and the cycle gives way to $P_{13}$. The buttons (i) to (v)
# give the earlier examples; in (v), raise $a_{21}$ past the mark *invades cycle* to save the
# pollinators.


# %% tags=["hide-input"]
def thresholds(model):
    if model.P13 is None or not model.a21:
        return {}
    rates = {"invades P13 at": model.invasion_rates().lambda2_13}
    if model.robbers_cycle:
        rates["invades cycle at"] = cycles.cycle_invasion(model)
    # Births are proportional to a21, so each rate tells where it would be zero.
    return {"a21": {k: model.a21 / (1 + rate / model.r2) for k, rate in rates.items()}}


presets = {f"against ({name})": model for name, model in against.items()}
presets |= page.by_name(
    (heading(m), mutlib.Preset(m, START, frame((2, 2, 2), START, m.interior)))
    for m in examples[:5]
)
page.explore(
    against["i"],
    sliders={"a21": (0.4, 15, "log"), "a12": (1, 8), "alpha": (0.05, 10, "log")},
    marks=thresholds,
    presets=presets,
    start=(1, 1, 1),
    bounds=[(0, 2), (0, 2), (0, 2)],
    t_end=150,
    log=True,
    alt="The orbit and time series of plants, pollinators and robbers.",
)

# %% [markdown]
# ## The counterexamples to (i) and (iii)
#
# A picture could be a long transient. So we solve for each cycle with `limit_cycle`, and `certify`
# proves in [interval arithmetic](../../book/guide/numerics.md#certificates) that a periodic orbit
# of all three species lies there. Both clauses speak of *every* positive orbit, so that one orbit
# refutes them. That the cycles also attract is a numerical finding, from their
# [Floquet exponents](../../book/guide/glossary.md#floquet-exponent) (the rates at which small
# departures grow), and the refutations do not need it.
#
# The hypotheses are signs of fractions, except for $\lambda_2^{(\phi)} < 0$, which is a mean over a
# cycle with no formula. To bound it, let $z$ follow the birth rate
# $b = a_{21} x_1/(1 + \alpha x_1)$ of a rare pollinator among plants and robbers, by
# $\dot z = z\,(b - z)/4$. On a periodic orbit $\ln z$ returns to its start, so $z$ and $b$ have the
# same mean; but $z$ varies much less. We certify such an orbit, and find $z < r_2$ throughout. On
# it the plants and robbers are not at rest, or $z$ would be monotone and so constant too. So they
# follow $P_\phi$, which by [Theorem 3.6(iii)](theorem_3_6.ipynb) is their only cycle.


# %%
class Smoothed(PlantPollinatorRobber):
    """Plants and robbers, with z in the pollinators' place."""

    def growth(self, x):
        plants, rare, robbers = super().growth([x[0], 0, x[2]])
        return [plants, (rare + self.r2 - x[1]) / 4, robbers]


def cannot_invade_the_cycle(model):
    smoothed = Smoothed(**model.parameters)
    lap = mutlib.certify(smoothed, mutlib.limit_cycle(smoothed, (1, 1, 1)))
    lows, highs = (list(map(sympy.Rational, ends)) for ends in lap.bounds.T)
    return steps(
        {
            "a periodic orbit exists": lap,
            "all three variables are positive on it": positive(lows),
            "z < r2 on it": negative(highs[1] - sympy.Rational(str(model.r2))),
        }
    )


def refute(name):
    model, signs = against[name], exact_signs(against[name])
    hypotheses = {
        "the standing assumptions": positive(signs.standing),
        "λ2^(1) > 0 and λ3^(1) > 0": positive([signs.lambda2_1, signs.lambda3_1]),
        "λ2^(13) < 0": negative(signs.lambda2_13),
    }
    if name == "i":
        hypotheses["(3.7)"] = negative(signs.richness, strict=False)
    else:
        hypotheses["(3.8)"] = positive(signs.richness)
        hypotheses["λ2^(φ) < 0"] = cannot_invade_the_cycle(model)
    cycle = mutlib.limit_cycle(model, (1, 1, 1))
    assert (cycle.floquet_exponents < 0).all()
    return refutation(
        f"all coexist on a cycle of period {cycle.period:.4f}",
        hypotheses=hypotheses,
        methods={"a cycle of all three": certified_coexistence(model, cycle)},
    )


page.check("robber", thm4_1_i=refute("i"), thm4_1_iii=refute("iii"))

# %% [markdown]
# ### Where the paper's argument fails
#
# The paper shows, rightly, that there is no equilibrium of all three species. It then removes the
# [basin of attraction](../../book/guide/glossary.md#basin-of-attraction) of $P_{13}$, the starts
# that tend to it, and argues that if the species persisted in what is left, an equilibrium would
# lie there. For this it cites Butler, Freedman and Waltman (1986).
#
# That conclusion rests on a fixed-point theorem, and so on the shape of the region. A flow that
# carries a closed ball into itself has an equilibrium in it, by
# [Brouwer's fixed-point theorem](../../book/guide/glossary.md#brouwers-fixed-point-theorem), and
# the whole positive octant is like a ball in having no holes. What is left once a basin is removed
# can have one. A [solid torus](../../book/guide/glossary.md#solid-torus), the shape of a ring
# doughnut, can surround a cycle and be carried into itself with no point at rest.


# %% tags=["hide-input"]
def ball_and_torus():
    titles = ["a ball must hold an equilibrium", "a solid torus need not"]
    fig, (ball, torus) = plots.panels(titles, height=2.7, projection="3d")

    def ring(core, radius, along, around):
        """Return points at a distance `radius` from a circle of radius `core`."""
        reach, height = core + radius * np.cos(around), radius * np.sin(around)
        return np.stack([reach * np.cos(along), reach * np.sin(along), height], axis=-1)

    turn, t = np.linspace(0, 2 * np.pi, 49), np.linspace(0, 1, 600)
    along, around = np.meshgrid(turn, turn, indexing="ij")
    shapes = ring(0, 1, along, (around - np.pi) / 2), ring(1, 0.36, along, around)
    orbits = (
        ring(0, np.exp(-3 * t), 25 * t - 2, 0.5 + 0 * t),
        ring(1, 0.36 * np.exp(-2 * t), 12 * t - 2, 60 * t),
    )
    for ax, shape, orbit in zip((ball, torus), shapes, orbits, strict=True):
        plots.frame_3d(ax, "xyz", [(-1.4, 1.4)] * 3, elevation=42)
        ax.set_box_aspect((1, 1, 1), zoom=1.55)
        ax.set_axis_off()
        ax.plot_surface(*shape.T, color=plots.SKY, alpha=0.2, linewidth=0, zorder=1)
        ax.plot(*orbit.T, color=plots.PURPLE, lw=1.2, label="an orbit that enters")
        ax.plot(*orbit[:1].T, ".", color=plots.PURPLE)
    ball.plot([0], [0], [0], "o", color=plots.INK, label="equilibrium")
    torus.plot(*ring(1, 0, turn, turn).T, color=plots.INK, lw=2, label="limit cycle")
    return plots.legend(fig)


page.show(
    ball_and_torus,
    alt="Two sketches. In a ball, an orbit spirals in to an equilibrium. In a solid "
    "torus, an orbit winds on to a cycle that runs round the hole, and nothing rests.",
)

# %% [markdown]
# These are sketches, not orbits of the model. Numerically, the cycle of each counterexample
# attracts like that in (b).
#
# ## The proof of the repair
#
# Measure the plants by the robbers' saturation, $u = x_1/(c + x_1)$. Robbers grow at the rate
# $a_{31} u - r_3$, a straight line in $u$. Pollinators grow at most as fast as when rare, at a rate
# $h(u)$. Let $\bar u = r_3/a_{31}$, so that $h(\bar u) = \lambda_2^{(13)}$. The gap between $h$ and
# its tangent at $\bar u$ is

# %%
equations = against["i"].equations()
x1, x2, r2, a21, alpha, c = equations.symbols("x1 x2 r2 a21 alpha c")
u, u_bar = sympy.symbols(r"u \bar{u}", positive=True)
h = equations.growth[1].xreplace({x1: c * u / (1 - u), x2: 0})
tangent = h.subs(u, u_bar) + h.diff(u).subs(u, u_bar) * (u - u_bar)
sympy.factor(h - tangent)

# %% [markdown]
# The denominator is positive for $0 < u < 1$. So if $\alpha c \ge 1$, then $h$ lies below its
# tangent, and with $m = h'(\bar u)/a_{31} > 0$,
#
# $$
# \frac{d}{dt}\left(\ln x_2 - m \ln x_3\right) \le \lambda_2^{(13)} .
# $$
#
# So the quantity in brackets is a
# [Lyapunov function](../../book/guide/glossary.md#lyapunov-function), one that falls along every
# positive orbit, when $\lambda_2^{(13)} < 0$. The robbers are bounded, by
# [Proposition 2.1](theorem_4_2.ipynb), whose proof needs nothing from this page. Hence **if
# $\alpha c \ge 1$ and $\lambda_2^{(13)} < 0$, then $x_2 \to 0$ on every positive orbit.** That
# repairs (iii), with no need for a condition on $\lambda_2^{(\phi)}$. Here is the inequality, for
# all densities and parameters:

# %%
x3, r1, d1, r3, a31 = equations.symbols("x3 r1 d1 r3 a31")
x_sharp, slack = (
    sympy.Symbol("x_sharp", positive=True),
    sympy.Symbol("slack", nonnegative=True),
)
g1, g2, g3 = equations.growth
rare = {x1: x_sharp, x2: 0}
m = (g2.diff(x1) / g3.diff(x1)).xreplace(rare)  # h′(ū)/a31
excess = g2 - m * g3 - g2.xreplace(rare)
excess = excess.xreplace({r3: a31 * x_sharp / (c + x_sharp)})  # so that x_sharp is x1#

tangent_bound = steps(
    {
        "m > 0": positive(m),
        "it holds at x2 = 0, if αc ≥ 1": negative(
            excess.subs({x2: 0, alpha: (1 + slack) / c}), strict=False
        ),
        "and more pollinators only lower its left side": negative(excess.diff(x2)),
    }
)
tangent_bound

# %% [markdown]
# In words: $1/\alpha$ and $c$ are the plant densities at which each animal's
# [functional response](../../book/guide/glossary.md#functional-response), its intake, is half its
# maximum. **If the pollinator saturates first, oscillations of the plants can only hurt it.** The
# counterexamples have $\alpha c = 0.1$ and 0.02, and their pollinators feast on the booms.
#
# Clause (i) claims more: that the orbit tends to $P_{13}$. Its
# [limit set](../../book/guide/glossary.md#limit-set), the points that it approaches again and
# again, is compact and [invariant](../../book/guide/glossary.md#invariant-set), and lies in the
# plane $x_2 = 0$. The origin is a saddle whose
# [stable manifold](../../book/guide/glossary.md#stable-manifold), the starts that tend to it, is
# the plane $x_1 = 0$, and $P_1 = (r_1/d_1, 0, 0)$ is a saddle whose stable manifold is the
# $x_1$-axis. By the [Butler–McGehee lemma](../../book/guide/glossary.md#butlermcgehee-lemma), a
# limit set that holds a saddle and is more than that point holds a further orbit of its stable
# manifold. That keeps the limit set off both axes, just as in [Theorem 3.6](theorem_3_6.ipynb).
# Under (3.7), that page shows $P_{13}$ to be stable and to attract the whole open quadrant. It then
# attracts each compact set there uniformly, so the only compact invariant set is $P_{13}$ itself. ∎
#
# The next steps describe the boundary of the octant, for this proof and those below.

# %%
origin, P1 = {x1: 0, x2: 0, x3: 0}, {x1: r1 / d1, x2: 0, x3: 0}
J = equations.jacobian
boundary = steps(
    {
        "at the origin, the eigenvalues are r1, −r2, −r3": equal(
            J.xreplace(origin), sympy.diag(r1, -r2, -r3)
        ),
        "at P1, J is triangular, with −r1, λ2^(1), λ3^(1)": equal(
            J.xreplace(P1).lower_triangular(), sympy.diag(-r1, g2, g3).xreplace(P1)
        ),
        "without plants, both animals decline": negative(
            [g2.subs(x1, 0), g3.subs(x1, 0)]
        ),
        "unrobbed partners rest only where x1 > r1/d1": positive(
            g1.subs({x1: r1 / d1 / (1 + slack), x3: 0})
        ),
        "robbers grow faster among more plants": positive(g3.diff(x1)),
        "without pollinators, x2′ responds to x2 alone": equal(
            J[1, :].subs(x2, 0), [0, g2.subs(x2, 0), 0]
        ),
    }
)
boundary

# %% [markdown]
# A [search](../../book/guide/checking.md#searches) with $\alpha c$ from 1 to 30 checks both
# repairs. The cycle $P_\phi$ does not depend on the pollinators, so twelve cycles serve for
# hundreds of models.

# %% tags=["hide-input"]
pool = cycles.cycling_systems(12)


def settling(rng, factors, alpha_c):
    need = log_uniform(rng, 0.05, 1)
    c = max(1 - 2 * need, 0.1) * log_uniform(rng, 1, 10)
    wants = need * log_uniform(rng, *factors)
    return random_system(rng, wants, need, c=c, alpha_c=log_uniform(rng, *alpha_c))


def cycling(rng, factors, alpha_c):
    def need(low, high):
        factor = log_uniform(rng, *factors)
        return factor * (high if factor > 1 else low)

    model = pool[rng.integers(len(pool))]
    return cycles.add_pollinators(rng, model, log_uniform(rng, *alpha_c), need)


def trial(name, family, factors, alpha_c, prediction, cases=200):
    """Pollinators need `factors` times the plants that the robbers leave."""
    return search(
        lambda rng: with_start(rng, family(rng, factors, alpha_c)),
        lambda model, start, fate: prediction(model, fate),
        where=lambda model, start: clause(model) == name,
        cases=cases,
    )


def at_P13(model, fate):
    return fate.is_at(model.P13)


def no_pollinators(model, fate):
    return fate.survivors == (1, 3)


page.check(
    "robber",
    thm4_1_i_repaired=proof(
        tangent_bound,
        boundary,
        by="a Lyapunov function and Butler–McGehee",
        search=trial("i", settling, (1, 5), (1, 30), at_P13),
        uses=["prop2_1", "thm3_6_ii"],
    ),
    thm4_1_iii_repaired=proof(
        tangent_bound,
        by="a Lyapunov function",
        search=trial("iii", cycling, (1, 4), (1, 30), no_pollinators),
        uses=["prop2_1"],
    ),
)

# %% [markdown]
# ## The proof of (ii), (iv) and (v)
#
# **(ii) and (iv).** The paper uses the
# [acyclicity theorem](../../book/guide/glossary.md#acyclicity-theorem) of Butler, Freedman and
# Waltman (1986): it checks that each state with a species missing can be invaded, and that orbits
# do not join these states in a loop. We reach the same end with an
# [average Lyapunov function](../../book/guide/glossary.md#average-lyapunov-function),
# $L = x_1^p\,x_2\,x_3$, which vanishes just on the boundary of the octant. Its growth rate is
# $\dot L/L = p\,g_1 + g_2 + g_3$, where the $g_i$ are the species'
# [per-capita growth rates](../../book/guide/glossary.md#per-capita-growth-rate). This rate is
# continuous up to the boundary, and [the proof of Proposition 2.1](theorem_4_2.ipynb) gives a
# compact set $\Omega$, where a weighted total of the species is at most some constant, that every
# orbit enters and none leaves. By a classical argument of Hutson and Hofbauer, the system is then
# permanent if the rate has a positive long-run average along every orbit in the boundary.
#
# Indeed, by continuity and compactness there are then a level $\delta > 0$ and a time $t_0$ such
# that, from any positive start in $\Omega$ with $L \le \delta$, the value of $L$ has doubled at
# some moment within $t_0$. So $L$ comes to exceed $\delta$. After that it stays above
# $\delta e^{-M t_0}$, where $M$ bounds $|\dot L/L|$ on $\Omega$. As the densities are bounded
# above, each is bounded away from zero.
#
# Without plants, orbits tend to the origin. Theorems [3.3(i)](theorem_3_3.ipynb) and
# [3.6](theorem_3_6.ipynb) give the limit sets of all other orbits in the boundary. Each is a point
# or a cycle, so the orbit has the same average as its limit set. There, a species that is present
# has a mean growth rate of zero. With $p = 1 + (r_2 + r_3)/r_1$, the averages are:
#
# | Limit set | Mean of $\dot L/L$ | Why it is positive |
# | --- | --- | --- |
# | the origin | $r_1$ | by the choice of $p$ |
# | $P_1$ | $\lambda_2^{(1)} + \lambda_3^{(1)}$ | by hypothesis |
# | $P_{12}$ | $\lambda_3^{(12)}$ | it has more plants than $P_1$, so this exceeds $\lambda_3^{(1)}$ |
# | $P_{13}$ | $\lambda_2^{(13)}$ | by hypothesis |
# | $P_\phi$, under (3.8) | $\lambda_2^{(\phi)}$ | by hypothesis |

# %%
p = 1 + (r2 + r3) / r1
rate = equations.derivative(p * sympy.log(x1) + sympy.log(x2) + sympy.log(x3))
average = steps(
    {
        "L′/L = p g1 + g2 + g3": equal(rate, p * g1 + g2 + g3),
        "at the origin it is positive": positive(rate.xreplace(origin)),
        "at P1 it is λ2^(1) + λ3^(1)": equal(rate.xreplace(P1), (g2 + g3).xreplace(P1)),
    }
)
average

# %% [markdown]
# **(v), if $\lambda_2^{(\phi)} < 0$.** In the plane $x_2 = 0$ the cycle is asymptotically stable.
# So it has a compact neighbourhood $N$ there, so close that along any orbit from $N$ the integral
# of $g_2$ over each time $T$ is negative. After some number of such times, the flow has carried $N$
# into its own interior. By continuity both facts survive a little way off the plane: for a small
# $\varepsilon$, the flow over that time maps $N \times [0, \varepsilon]$ into itself, and shrinks
# $x_2$ by at least a fixed factor. So $x_2 \to 0$ from all those starts.
#
# **(v), if $\lambda_2^{(13)} < 0$.** Under (3.8), $P_{13}$ repels within its plane. Its third
# eigenvalue is $\lambda_2^{(13)}$, whose eigenvector must therefore point out of the plane. By the
# stable manifold theorem, an orbit with $x_2 > 0$ tends to $P_{13}$. ∎
#
# In the searches for (ii) and (iv), $\alpha c$ ranges from 0.03 to 30, and all three species must
# survive. For (v), a trace of pollinators on the cycle must be smaller after one period. In its
# second case no random start will do. We step off $P_{13}$ along the eigenvector, integrate, and
# ask that the orbit approach $P_{13}$ at the rate $\lambda_2^{(13)}$.
#
# The last two rows of the table are slips. One is in the formula for the cycle's Floquet
# multiplier, the factor by which rare pollinators change in one period. The other is in Section 5,
# which explains region III of [Fig 2](index.ipynb) by clause (i); there the robbers cycle, and the
# clause that applies is (iii).


# %% tags=["hide-input"]
def all_three(model, fate):
    return fate.survivors == (1, 2, 3) and fate.kind != "unbounded"


def split(rng, alpha_c):
    model, product = pool[rng.integers(len(pool))], log_uniform(rng, *alpha_c)
    return cycles.add_pollinators(rng, model, product, rng.uniform)


def traces_shrink():
    rng = np.random.default_rng(0)
    drawn = [split(rng, (1, 30)) for _ in range(200)]
    met = [m for m in drawn if clause(m) == "v" and cycles.cycle_invasion(m) < 0]
    shrinks = cycles.lap_multipliers(met) < 1
    return Search.of(int(shrinks.sum()), 0, [met[i] for i in np.flatnonzero(~shrinks)])


def way_in(model):
    values, vectors = np.linalg.eig(model.jacobian(model.P13))
    step = vectors[:, values.real.argmin()].real
    step = 1e-6 * np.sign(step[1]) * step / np.linalg.norm(step / scales(model))
    t = 1 / np.abs(values).max()  # in a longer run, the unstable directions take over
    end = mutlib.simulate(model, model.P13 + step, t, tol=1e-13).x[-1]
    left = np.linalg.norm((end - model.P13) / scales(model)) / 1e-6
    expected = t * model.invasion_rates().lambda2_13
    return left < 1 and np.isclose(np.log(left), expected, rtol=0.05)


def scales(model):
    return model.P13 + np.array([0, 1 / model.beta, 0])


def permanent(name, family, theorem_3_6):
    return proof(
        boundary,
        average,
        by="an average Lyapunov function",
        search=trial(name, family, (0.1, 1), (0.03, 30), all_three),
        uses=["prop2_1", "thm3_3_i", theorem_3_6],
    )


# The multiplier is the factor by which rare pollinators change in one period.
model = against["iii"]
cycle, rate = cycles.robber_cycle(model), cycles.cycle_invasion(model)
(multiplier,) = cycles.lap_multipliers([model])
assert np.isclose(multiplier, np.exp(cycle.period * rate), rtol=1e-4)

region_III = PAPER.replace(a31=40)
page.check(
    "robber",
    thm4_1_ii=permanent("ii", settling, "thm3_6_ii"),
    thm4_1_iv=permanent("iv", cycling, "thm3_6_iii"),
    thm4_1_v_cycle=proof(
        boundary,
        by="a trapping region round the cycle",
        search=traces_shrink(),
        uses=["thm3_6_iii"],
    ),
    thm4_1_v_saddle=proof(
        boundary,
        by="the stable manifold theorem",
        search=survey(
            lambda rng: split(rng, (0.03, 1)),
            way_in,
            where=lambda m: clause(m) == "v",
            cases=100,
        ),
        uses=["thm3_6_iii"],
    ),
    floquet_multiplier=observed(
        np.isclose(multiplier, np.exp(rate), rtol=0.01),
        f"{multiplier:.3f} in our example of (iii), not {np.exp(rate):.3f}",
    ),
    section5_region_3=f"Theorem 4.1({clause(region_III)})",
)

# %% [markdown]
# ## Exercise
#
# The two examples of (v) had $\alpha c = 4$ and $\alpha c = 0.1$. Could the second kind, with
# $\lambda_2^{(13)} < 0 < \lambda_2^{(\phi)}$, occur at the paper's $\alpha c = 17.5$? What becomes
# of clause (v) when $\alpha c = 1$?
#
# <details><summary>Solution</summary>
#
# No. Over a period the mean of $u$ is $\bar u$, since the robbers return to where they began. So
# the tangent has the mean $\lambda_2^{(13)}$, and $\lambda_2^{(\phi)} - \lambda_2^{(13)}$ is the
# mean of the gap that SymPy found. It has the sign of $1 - \alpha c$.
#
# When $\alpha c = 1$ the two rates are equal, and clause (v) is empty. When $\alpha c > 1$, the
# cycle is always the harder place to invade: (iii) needs only $\lambda_2^{(13)} < 0$, and (iv) only
# $\lambda_2^{(\phi)} > 0$.
#
# </details>
