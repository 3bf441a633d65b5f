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
# # Theorem 4.4: robbers that destroy their own living
#
# **If neither animal can invade the plants alone, can robbers live off the mutualism without
# breaking it?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import plots
from mutlib.claims import log_uniform, proof, search, survey, verdicts
from mutlib.papers.robber import draws as robber
from mutlib.papers.robber.examples import frame, named_series, survivors
from mutlib.papers.robber.symbols import symbols

verdicts(
    "robber",
    "theorem_4_4",
    "Sometimes, but not exactly when the theorem says: two of its four clauses fail.",
)

# %% [markdown]
# ## The model
#
# The page treats the full system (2.3) of [the paper](index.ipynb) when both animals have a
# negative [invasion rate](../../book/guide/glossary.md#invasion-rate), or growth per head while
# rare, among plants alone. All parameters are positive, with $a_{21} > \alpha r_2$ and
# $a_{31} > r_3$.

# %%
import sympy

import mutlib
from mutlib import enclose_orbit, page
from mutlib.claims import equal, negative, positive, refutation, steps
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.exact import certified_coexistence, exact_signs
from mutlib.papers.robber.examples import system

# %% tags=["parameters"]
# `system` sets r1 = d1 = beta = a13 = 1.
fragile = system(r2=1, r3=1, a12=15, a21=1, a31=1.5, alpha=0.5, c=2)

WEAK, STRONG = 1.25, 2.5  # two more values of a31, to compare
POOREST, POOR = 5, 10  # two more of a12, for the first panel and the first button
START = 6, 2, 0.01

# %% tags=["hide-input"]
names = "P1 P12 P12_minus break_even lambda2_1 lambda3_1 lambda3_12 lambda3_12_minus"
mutlib.describe(fragile, symbols(names))

# %% [markdown]
# ## The statement
#
# In [Theorem 4.2](theorem_4_2.ipynb), robbers that took too much starved, and the pollinators came
# back. Now the pollinators have a threshold, and may not come back.
#
# Without robbers, the equilibria solve a quadratic with middle coefficient $B$ and discriminant
# $\Delta$, which [Theorem 3.3](theorem_3_3.ipynb) writes out. When $B < 0 < \Delta$ there are two,
# with the plants at $x_1^- < x_1^+$. The lower is a [saddle](../../book/guide/glossary.md#saddle),
# which attracts along some directions and repels along another. The starts that tend to it are its
# [stable manifold](../../book/guide/glossary.md#stable-manifold). In the robber-free plane that is
# a curve, the [separatrix](../../book/guide/glossary.md#separatrix), below which the pollinators
# die out.
#
# > **Theorem 4.4.** Let $\lambda_2^{(1)} < 0$ and $\lambda_3^{(1)} < 0$.
# >
# > **(i)** If $B \ge 0$ or $\Delta < 0$, every orbit with plants tends to $P_1$, the plants alone.
# >
# > **(ii)** Let $B < 0 < \Delta$. In (a) and (b), the stable manifold $M_{12}^-$ of the saddle cuts
# > the space in two, and almost all orbits on the side of $P_1$ tend to $P_1$.
# >
# > **(a)** If $x_1^\# > x_1^+$, almost all orbits on the side of $P_{12}$ tend to $P_{12}$.
# >
# > **(b)** If $x_1^- < x_1^\# < x_1^+$, almost all orbits on that side keep all three species.
# >
# > **(c)** If $x_1^\# < x_1^-$, every orbit with all three species tends to $P_1$.
#
# The paper states the three cases by the signs of $\lambda_3^{(12)}$ and $\lambda_3^{(12-)}$, which
# are those of $x_1^+ - x_1^\#$ and $x_1^- - x_1^\#$. Clauses (i) and (a) stand. **Clauses (b) and
# (c) are false as stated**, in opposite directions. The species can be lost where (b) says that
# they persist, and persist where (c) says that they are lost.
#
# ## Releasing a few robbers
#
# We use the mutualism of [Fig 1](index.ipynb), in which $x_1^- = 2.5$ and $x_1^+ = 6$, and add
# robbers with $r_3 = a_{13} = 1$ and $c = 2$. Clause (b) then runs from $a_{31} = 4/3$ to 1.8. Each
# orbit starts at $(6, 2, 0.01)$. The first panel lowers $a_{12}$ from 15 to 5, to show clause (i).


# %% tags=["hide-input"]
def clause(model):
    rates = model.invasion_rates()
    if max(rates.lambda2_1, rates.lambda3_1) > -1e-12:  # zero may be rounded down
        return None
    if rates.lambda3_12 is None:  # B ≥ 0 or Δ < 0, so there is no P12
        return "i"
    if rates.lambda3_12 < 0:
        return "ii a"
    return "ii b" if rates.lambda3_12_minus < 0 else "ii c"


def heading(model):
    return f"({clause(model) or 'no clause'})"


def story(model, orbit):
    """Say how the orbit from the start ends."""
    left = survivors(model, START)
    if left == (1,):
        boomed = orbit.x[:, 2].max() > 10 * START[2]
        return "boom, then collapse" if boomed else "both animals fade"
    ends = {(1, 2): "robbers starve", (1, 3): "pollinators fade"}
    return "all three persist" if left == (1, 2, 3) else ends.get(left, "end undecided")


by_efficiency = fragile.replace(a31=WEAK), fragile, fragile.replace(a31=STRONG)


def releases():
    cases = [fragile.replace(a12=POOREST), *by_efficiency]
    fig, axes = plots.panels(
        list(map(heading, cases)), letters="", height=2.2, yscale="log"
    )
    for ax, model in zip(axes, cases, strict=True):
        orbit = mutlib.simulate(model, START, 100)
        plots.add_to_title(ax, f"{story(model, orbit)}, $a_{{31}} = {model.a31:g}$")
        named_series(ax, orbit)
        ax.set_ylim(1e-4, max(100, 2 * orbit.x.max()))
    return plots.legend(fig)


page.show(
    releases,
    alt="Four time series: both animals fade; only the robbers fade; all three "
    "persist; robbers boom, the pollinators collapse and the robbers follow.",
)

# %% [markdown]
# All four go as the theorem says. In the last the robbers thrive, break the mutualism, and starve
# among the plants that remain.
#
# But that collapse sets in well before $a_{31}$ reaches 1.8. Here are orbits that leave $P_{12}$
# with a millionth of a unit of robbers, projected on to the robber-free plane. An orbit's
# *projection* is its plants and pollinators, $(x_1, x_2)$.

# %%
# The two counterexamples have values of their own. These orbits lead up to the first.
greedy = system(r2=1, r3=1, a12=15, a21=1, a31=1.7, alpha=0.5, c=2)
hardy = system(r2=0.5, r3=5, a12=10, a21=0.4, a31=7, alpha=0.1, c=0.5)


# %% tags=["hide-input"]
def overshoot():
    plane = greedy.restrict("x1", "x2")
    saddle = mutlib.equilibria(plane).positive[0]
    edge = mutlib.separatrix(plane, saddle, [(0, 7), (0, 2.2)])
    cases = [greedy.replace(a31=1.5), greedy.replace(a31=1.56), greedy]
    titles = [f"clause ({clause(m)}), $a_{{31}} = {m.a31:g}$" for m in cases]
    fig, axes = plots.panels(titles, letters="", xlim=(0, 7), ylim=(0, 2.2), height=2.7)
    for ax, model in zip(axes, cases, strict=True):
        ax.plot(*edge.T, color=plots.INK, label="separatrix without robbers")
        orbit = mutlib.simulate(model, (6, 2, 1e-6), 400, tol=1e-10)
        plots.orbit_path(
            ax, orbit, order=[0, 1], color=plots.PURPLE, label="projection of the orbit"
        )
        plots.mark_equilibria(ax, mutlib.equilibria(model), order=[0, 1])
        ax.set(xlabel="plants, $x_1$", ylabel="pollinators, $x_2$")
    return plots.legend(fig)


page.show(
    overshoot,
    alt="Three orbits in the plane of plants and pollinators. The first two stay "
    "above the separatrix; the third crosses it and loses both animals.",
)

# %% [markdown]
# At $a_{31} = 1.5$ the released robbers overshoot, and all three species then settle. Clause (b)
# promises coexistence anywhere between the two marks on the slider for $a_{31}$. Raise it, and see
# the oscillations grow until both animals are lost, well short of the second mark. The last two
# buttons are the counterexamples.


# %% tags=["hide-input"]
def thresholds(model):
    if model.P12_minus is None:  # both clauses are about a bistable mutualism
        return {}
    low, high = model.r3 * np.array(model.slopes())
    return {"a31": {"(b) from": low, "(c) from": high}}


examples = fragile.replace(a12=POOR), *by_efficiency
box = frame((7, 3, 3))
page.explore(
    fragile,
    sliders={"a31": (1.2, 7, "log"), "a12": (9, 20)},
    marks=thresholds,
    presets=page.by_name((heading(model), model) for model in examples)
    | {
        "against (b)": mutlib.Preset(greedy, (6, 2, 0.01), box),
        "against (c)": mutlib.Preset(hardy, (1, 1, 1), box, t_end=60),
    },
    start=START,
    bounds=frame((7, 3, 3), START, fragile.P12),
    t_end=400,
    log=True,
    alt="The orbit and time series of robbers released into a bistable mutualism.",
)

# %% [markdown]
# ## The counterexample to (b): the robbers overshoot
#
# Once the projection of an orbit crosses the separatrix, the pollinators are lost: they would be
# even without robbers. We shall use this more than once.
#
# > **Lemma.** Let $\lambda_3^{(1)} < 0$. An orbit with plants tends to $P_1$ if its pollinators die
# > out. They do so if they would die out from the same start without robbers.
#
# By [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), as in
# [Theorem 4.2](theorem_4_2.ipynb), plants and pollinators stay at or below their values on the
# orbit without robbers. That gives the second sentence. If $x_2 \to 0$, pollination fades, so
# $\limsup x_1 \le r_1/d_1$. The robbers' growth rate is then in the end below $\lambda_3^{(1)}/2$,
# and $x_3 \to 0$. The plants are left with a logistic equation and terms that tend to zero, so
# $x_1 \to r_1/d_1$. In the code, `g1` to `g3` are the
# [per-capita growth rates](../../book/guide/glossary.md#per-capita-growth-rate) $g_i$.

# %%
general = greedy.equations()
x1, x2, x3, r1, d1, a12, a13, c = general.symbols("x1 x2 x3 r1 d1 a12 a13 c")
g1, g2, g3 = general.growth
logistic = r1 - d1 * x1
comparison = steps(
    {
        "each partner helps the other": positive([g1.diff(x2), g2.diff(x1)]),
        "robbers harm the plants": negative(g1.diff(x3)),
        "the animals do not meet": equal([g2.diff(x3), g3.diff(x2), g3.diff(x3)]),
        "robbers grow faster among more plants": positive(g3.diff(x1)),
        "pollination adds less than a12 x2": negative(g1 - logistic - a12 * x2),
        "robbing takes less than a13 x3/c": positive(g1 - logistic + a13 * x3 / c),
    }
)
comparison

# %% [markdown]
# At $a_{31} = 1.7$ the projection crosses however few robbers we release. No single orbit can show
# that, so we follow all of them at once. Let $\varepsilon = 10^{-4}$, and let $R$ be the rectangle
# round $(6, 2)$ with $|x_1 - 6| \le 2\varepsilon$ and $|x_2 - 2| \le \varepsilon$.
#
# 1. While $x_3 \le \varepsilon$, no projection leaves $R$; by the signs above, it is enough to
#    check two corners. In $R$ the robbers grow at a rate bounded away from zero. So every orbit
#    that starts over $R$ with $0 < x_3 \le \varepsilon$ comes to $x_3 = \varepsilon$ over $R$.
# 2. From then on it stays between a lower and an upper bound, by the comparison theorem of Müller
#    and Kamke. The bounds obey the model's own equations, except that the plants of each are robbed
#    by the robbers of the other. We enclose this system of six equations in
#    [interval arithmetic](../../book/guide/numerics.md#certificates).
# 3. At time 54, even the upper bound has fewer plants and fewer pollinators than the saddle. That
#    is [below the separatrix](theorem_3_3.ipynb), so by the lemma the orbit tends to $P_1$.


# %%
class Bracket(PlantPollinatorRobber):
    species = "low1", "low2", "low3", "high1", "high2", "high3"

    def growth(self, x):
        return [
            *super().growth([x[0], x[1], x[5]]),
            *super().growth([x[3], x[4], x[2]]),
        ]


eps = sympy.Rational(1, 10_000)
exact = greedy.equations(exact=True)
rates = sympy.Lambda(exact.x, exact.growth)
partners = sympy.solve(rates(x1, x2, 0)[:2], [x1, x2])
lower, upper = map(sympy.Matrix, sorted(partners))  # the saddle, and P12
low, high = (upper + side * eps * sympy.Matrix([2, 1]) for side in (-1, 1))
bracket = enclose_orbit(Bracket(**greedy.parameters), [*low, eps, *high, eps], 54)

collapse = steps(
    {
        "the comparisons hold": comparison,
        "no way out at the lower corner of R": positive(
            rates(*low, eps)[:2], strict=False
        ),
        "nor at the upper corner": negative(rates(*high, 0)[:2], strict=False),
        "robbers grow throughout R": positive(rates(*low, eps)[2]),
        "the two bounds": bracket,
        "the upper one ends below the saddle": negative(
            [bracket.end[3 + i][1] - lower[i] for i in range(2)]
        ),
    }
)
collapse

# %% [markdown]
# So $P_{12}$ has a whole neighbourhood in which each start tends to $P_1$ if it has robbers, and to
# $P_{12}$ if it has none. None of these starts tends to the saddle, so $M_{12}^-$ does not pass
# between them and $P_{12}$: they are on its side. They fill a box of positive volume, and that
# refutes (b). Nor can other sides be chosen: an orbit from the box runs to $P_1$ without meeting
# $M_{12}^-$, so here that surface does not part $P_{12}$ from $P_1$ at all.
#
# **Where the paper's argument fails.** It notes that robbers can invade $P_{12}$, and concludes
# that they persist on its side of $M_{12}^-$. That $M_{12}^-$ bounds such a side is never shown. In
# the plane, no orbit can pass the saddle's stable curve. But in space its stable surface need not
# enclose anything, and this orbit gets round it.
#
# Two things in (b) are beyond doubt: robbers can invade, and an equilibrium of all three exists. At
# that equilibrium the plants stand at $x_1^\#$, and the robbers' density is

# %%
equations = greedy.equations(exact=True)
at_rest = sympy.solve(equations.growth[:2], [x2, x3], dict=True)[0]
sympy.factor(at_rest[x3])

# %% [markdown]
# with $x_1 = x_1^\#$. This is positive just between $x_1^- = 2.5$ and $x_1^+ = 6$. So the clauses
# describe where the equilibrium *exists*, as [Fig 2](index.ipynb) does, and not where orbits go.
#
# ## The counterexample to (c): coexistence with no equilibrium
#
# The paper's proof of (c) shows that no such equilibrium exists, and infers that the species cannot
# persist. That is the step that fails in [Theorem 4.1](theorem_4_1.ipynb), where a picture shows
# why, and it fails here too. The system `hardy` has $r_2 = c = 0.5$, $r_3 = 5$, $a_{12} = 10$,
# $a_{21} = 0.4$, $a_{31} = 7$, $\alpha = 0.1$ and all other parameters 1. Its short-lived robbers
# crash before the long-lived pollinators have fallen far, and all three persist on a
# [limit cycle](../../book/guide/glossary.md#limit-cycle), an isolated periodic orbit.

# %%
cycle = mutlib.limit_cycle(hardy, (1, 1, 1))
cycle

# %% [markdown]
# Both computed [Floquet exponents](../../book/guide/glossary.md#floquet-exponent), the rates at
# which small departures grow, are negative, so numerically the cycle attracts. That it exists is
# proved by `certify`, and that is enough, since (c) speaks of every orbit. The hypotheses of both
# counterexamples are checked in exact arithmetic.


# %%
def hypotheses(model, sign_at_saddle):
    signs = exact_signs(model)
    at_saddle, at_P12 = signs.lambda3_12
    return {
        "the standing assumptions": positive(signs.standing),
        "λ2^(1) < 0 and λ3^(1) < 0": negative([signs.lambda2_1, signs.lambda3_1]),
        "B < 0 < Δ": positive([-signs.B, signs.discriminant]),
        "λ3^(12) > 0": positive(at_P12),
        "the sign of λ3^(12−)": sign_at_saddle(at_saddle),
    }


page.check(
    "robber",
    thm4_4_ii_b=refutation(
        "all positive starts near P12 end at P1",
        hypotheses=hypotheses(greedy, negative),
        methods={"an enclosure of all their orbits": collapse},
    ),
    thm4_4_ii_c=refutation(
        f"all coexist on a cycle of period {cycle.period:.4f}",
        hypotheses=hypotheses(hardy, positive),
        methods={"a cycle of all three": certified_coexistence(hardy, cycle)},
    ),
)

# %% [markdown]
# ## The repairs, and their proofs
#
# > **Clause (c), repaired.** Let $\lambda_2^{(1)} < 0$, $\lambda_3^{(1)} < 0$ and $\alpha c \ge 1$.
# > If robbers break even at fewer plants than a rare pollinator does,
# > $x_1^\# < r_2/(a_{21} - \alpha r_2)$, every positive orbit tends to $P_1$.
#
# The last condition says that a rare pollinator declines at $x_1^\#$, and $\alpha c \ge 1$ that its
# [functional response](../../book/guide/glossary.md#functional-response), or intake, saturates no
# later than a robber's. The [repair of Theorem 4.1](theorem_4_1.ipynb) needs only that and
# $\alpha c \ge 1$ to give $x_2 \to 0$, and the lemma does the rest. This covers only a part of the
# range $x_1^\# < x_1^-$. Whether $\alpha c \ge 1$ is enough in the rest of it, we do not know.
#
# > **Clause (b), repaired.** Under the hypotheses of (b) there is exactly one positive equilibrium
# > $P^*$. It is asymptotically stable if $x_1^\#$ is close enough to $x_1^+$; how close may depend
# > on the parameters other than $a_{31}$. Every start whose projection lies below the separatrix
# > tends to $P_1$.
#
# The last sentence is the lemma. At a positive equilibrium, $g_3 = 0$ fixes $x_1 = x_1^\#$, then
# $g_2 = 0$ fixes $x_2$, and $g_1 = 0$ fixes $x_3$. That $x_2$ lies between the two roots of
# [the mutualists' quadratic](theorem_3_3.ipynb), where unrobbed plants would grow; so $x_3 > 0$.
#
# For stability, let $J$ be the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) at
# $P^*$, and $\tau$ and $D$ the trace and determinant of its upper left $2 \times 2$ block. With
# $k = -J_{13} J_{31} > 0$, the characteristic polynomial is
# $\mu^3 - \tau\mu^2 + (D + k)\mu - k J_{22}$, and $J_{22} < 0$. By the
# [Routh–Hurwitz criterion](../../book/guide/glossary.md#routhhurwitz-criterion), $P^*$ is stable if
# $\tau < 0$ and $\tau D + k J_{11} < 0$. Now lower $a_{31}$ alone, so that $x_1^\#$ rises to
# $x_1^+$. Then $P^*$ tends to $P_{12}$, where $\tau < 0 < D$, and $k$ tends to zero with $x_3$. So
# in the end both conditions hold. ∎

# %%
r2, r3, a21, a31, alpha = general.symbols("r2 r3 a21 a31 alpha")
x_sharp, mu = sympy.symbols("x_sharp mu", positive=True)
slack = sympy.Symbol("slack", nonnegative=True)
rare = g2.xreplace({x1: x_sharp, x2: 0})
m = (g2.diff(x1) / g3.diff(x1)).xreplace({x1: x_sharp, x2: 0})
excess = (g2 - m * g3 - rare).xreplace({r3: a31 * x_sharp / (c + x_sharp)})

J = sympy.diag(*general.x) * general.growth.jacobian(general.x)  # where all g are 0
shape = sympy.Matrix(3, 3, lambda i, j: sympy.Dummy() if J[i, j] != 0 else 0)
tau, D, k = shape[:2, :2].trace(), shape[:2, :2].det(), -shape[0, 2] * shape[2, 0]

exclusion = steps(
    {
        "a rare pollinator's growth at x1#": equal(
            rare, ((a21 - alpha * r2) * x_sharp - r2) / (1 + alpha * x_sharp)
        ),
        "m > 0": positive(m),
        "(ln x2 − m ln x3)′ is at most that, if x2 = 0 and αc ≥ 1": negative(
            excess.subs({x2: 0, alpha: (1 + slack) / c}), strict=False
        ),
        "and more pollinators only lower it": negative(excess.diff(x2)),
    }
)
stable = steps(
    {
        "the characteristic polynomial": equal(
            (mu * sympy.eye(3) - shape).det(),
            mu**3 - tau * mu**2 + (D + k) * mu - k * shape[1, 1],
        ),
        "k > 0 > J22": positive([-J[0, 2] * J[2, 0], -J[1, 1]]),
        "k vanishes with the robbers": equal(J[2, 0].subs(x3, 0)),
    }
)
steps(exclusion.named | stable.named)

# %% [markdown]
# A random [search](../../book/guide/checking.md#searches) checks both statements.


# %% tags=["hide-input"]
def plants_alone(model, start, fate):
    return fate.is_at(model.P1)


def outbid(rng):
    lower, upper = robber.random_levels(rng)
    need = rng.uniform(1, lower * upper / (lower + upper - 1))  # below the pollinators'
    alpha_c = log_uniform(rng, 1, 30)
    model = robber.bistable_system(rng, lower, upper, need, alpha_c=alpha_c)
    return robber.with_start(rng, model)


def between(rng):
    lower, upper = robber.random_levels(rng)
    return robber.bistable_system(rng, lower, upper, rng.uniform(lower, upper))


pairs = robber.across_separatrices(between, models=5)


def below(rng):
    model, ((x1, x2, _), _) = pairs(rng)
    return model, np.array([x1, x2, robber.with_start(rng, model)[1][2]])


def trial(name, draw, prediction):
    return search(
        draw, prediction, where=lambda model, _: clause(model) == name, cases=200
    )


def barely_invading(rng):
    lower, upper = robber.random_levels(rng)
    return robber.bistable_system(rng, lower, upper, upper - 1e-4 * (upper - lower))


def rests_stably(model):
    return np.linalg.eigvals(model.jacobian(model.interior)).real.max() < 0


page.check(
    "robber",
    thm4_4_ii_b_repaired=proof(
        comparison,
        stable,
        by="comparison and Routh–Hurwitz",
        search=trial("ii b", below, plants_alone)
        + survey(barely_invading, rests_stably, cases=100),
        uses=["thm3_3_iii"],
    ),
    thm4_4_ii_c_repaired=proof(
        comparison,
        exclusion,
        by="a Lyapunov function",
        search=trial("ii c", outbid, plants_alone),
        uses=["prop2_1"],
    ),
)

# %% [markdown]
# ## The proof of (i) and (ii a)
#
# **(i)** Without robbers the pollinators die out, by [Theorem 3.3(ii)](theorem_3_3.ipynb). So the
# lemma applies to every orbit with plants.
#
# **(ii a)** The orbit without robbers tends to $P_1$, $P_{12}^-$ or $P_{12}$, so
# $\limsup x_1 \le x_1^+ < x_1^\#$, and $x_3 \to 0$. At each of these three points the third
# eigenvalue, the robbers' growth rate, is negative. So $P_1$ and $P_{12}$ are asymptotically stable
# in space, and the stable manifold $M_{12}^-$ of the saddle is a surface, of volume zero.
#
# Take any orbit with plants. Its [limit set](../../book/guide/glossary.md#limit-set), the points
# that it approaches again and again, is compact and
# [invariant](../../book/guide/glossary.md#invariant-set), and lies in the plane $x_3 = 0$. By the
# [Butler–McGehee lemma](../../book/guide/glossary.md#butlermcgehee-lemma), used as in
# [Theorem 3.6](theorem_3_6.ipynb), it misses the origin and so the $x_2$-axis. If it has a point in
# the [basin of attraction](../../book/guide/glossary.md#basin-of-attraction) of $P_1$ or of
# $P_{12}$, the set of starts that tend there, the orbit enters that open basin too. Otherwise it
# lies in the separatrix. That is a curve along which every orbit runs towards $P_{12}^-$, so its
# only compact invariant set is that point, and the orbit lies in $M_{12}^-$.
#
# So what $M_{12}^-$ leaves of the starts with plants is the two basins. Each is open, invariant and
# connected: they are the two sides of $M_{12}^-$. ∎
#
# The search for (a) asks that every orbit end at $P_1$ or $P_{12}$, and that a start beside
# $P_{12}$ return to it. In four more models we bisect between the two basins, with robbers present.
# The orbit on their border must lead to the saddle.


# %% tags=["hide-input"]
def barren(rng):
    return robber.with_start(
        rng, robber.random_system(rng, *log_uniform(rng, 1, 10, 2))
    )


def starving(rng):
    lower, upper = robber.random_levels(rng)
    model = robber.bistable_system(rng, lower, upper, upper * log_uniform(rng, 1, 5))
    _, start = robber.with_start(rng, model)
    return model, np.array([start, model.P12 + start * (0, 0, 1e-6)])


def two_ends(model, starts, fates):
    (anywhere, beside), P12 = fates, model.P12
    return beside.is_at(P12) and (anywhere.is_at(model.P1) or anywhere.is_at(P12))


def border_leads_to_saddle(case):
    model, ((_, _, robbers), _) = case
    saddle = model.P12_minus
    lost, kept = saddle * (1, 0, 0), model.P12 * (1, 10, 0)
    few = np.array([0, 0, robbers / 100])
    if not mutlib.settle(model, kept + few).x[1]:
        return None  # both ends are in one basin
    for _ in range(24):
        middle = (lost + kept) / 2
        stays = mutlib.settle(model, middle + few).x[1] > 0
        lost, kept = (lost, middle) if stays else (middle, kept)
    slowest = np.abs(np.linalg.eigvals(model.jacobian(saddle))).min()
    orbit = mutlib.simulate(model, kept + few, 20 / slowest)
    return np.abs(orbit.x[:, :2] / saddle[:2] - 1).max(axis=1).min() < 0.01


page.check(
    "robber",
    thm4_4_i=proof(
        comparison,
        by="Kamke's comparison theorem",
        search=trial("i", barren, plants_alone),
        uses=["thm3_3_ii"],
    ),
    thm4_4_ii_a=proof(
        comparison,
        by="comparison and the stable manifold theorem",
        search=trial("ii a", starving, two_ends)
        + survey(starving, border_leads_to_saddle, cases=4),
        uses=["prop2_1", "thm3_3_iii"],
    ),
)

# %% [markdown]
# ## Exercise
#
# Clause (b) promises coexistence for $4/3 < a_{31} < 1.8$ in our example. Over how much of that
# range does a small release of robbers really end with all three species?
#
# <details><summary>Solution</summary>
#
# Bisect on whether the pollinators are still there after a long run:
#
# ```python
# safe, fatal = 1.5, 1.7
# for _ in range(10):
#     a31 = (safe + fatal) / 2
#     orbit = mutlib.simulate(fragile.replace(a31=a31), (6, 2, 1e-6), 3000)
#     alive = orbit.x[-1, 1] > 1e-6
#     safe, fatal = (a31, fatal) if alive else (safe, a31)
# ```
#
# The threshold is near $a_{31} = 1.565$, so the promise holds over about half of the range. That is
# just past 1.564, where the three-species equilibrium loses its stability. Oscillations, which were
# harmless under Theorem 4.2, are fatal here almost as soon as they begin.
#
# </details>
