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
# # Theorem 4.4: robbers that destroy their own living
#
# **If neither animal can invade the plants alone, can robbers live off the partnership without
# breaking it?**
#
# In [Theorem 4.2](theorem_4_2.ipynb), robbers that took too much starved, and the pollinators came
# back. Now the pollinators have a threshold, and may not come back. By
# [Theorem 3.3](theorem_3_3.ipynb), the partners have a saddle $P_{12}^-$ and a stable state
# $P_{12}$ when $B < 0 < \Delta$, with the plants at $x_1^- < x_1^+$. (Here $B$ and $\Delta$ are the
# middle coefficient and the discriminant of that page's quadratic.) Rare robbers grow there at the
# rates $\lambda_3^{(12-)}$ and $\lambda_3^{(12)}$. The signs of these just say where the robbers'
# need, $x_1^\# = c\,r_3/(a_{31} - r_3)$, lies relative to the two levels.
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
# Clauses (i) and (a) follow by comparison: the orbit without robbers is a ceiling, and robbers starve
# even there. **Clauses (b) and (c) are false as stated**, in opposite directions. The species can be
# lost where (b) says that they persist, and persist where (c) says that they are lost.
#
# ## Releasing a few robbers
#
# We use the partnership of [Fig 1](index.ipynb), in which $x_1^- = 2.5$ and $x_1^+ = 6$, and add
# robbers with $r_3 = a_{13} = 1$ and $c = 2$. Clause (b) then runs from $a_{31} = 4/3$ to 1.8. Each
# orbit starts at $(6, 2, 0.01)$. The first panel lowers $a_{12}$ from 15 to 5, to show clause (i).

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, log_uniform, refutation, search
from mutlib.papers.robber import draws as robber
from mutlib.papers.robber.cycles import coexistence_on, second_opinion
from mutlib.papers.robber.examples import named_series, system


def clause(model):
    rates = model.invasion_rates()
    if max(rates.lambda2_1, rates.lambda3_1) >= 0:
        return None
    if rates.lambda3_12 is None:  # B ≥ 0 or Δ < 0, so there is no P12
        return "i"
    if rates.lambda3_12 < 0:
        return "ii a"
    return "ii b" if rates.lambda3_12_minus < 0 else "ii c"


def fragile(a31, a12=15):
    return system(r2=1, r3=1, a12=a12, a21=1, a31=a31, alpha=0.5, c=2)


SAYS = {
    "i": "both animals fade",
    "ii a": "robbers starve",
    "ii b": "all three persist",
    "ii c": "boom, then collapse",
}


def releases():
    cases = [fragile(1.5, a12=5), fragile(1.25), fragile(1.5), fragile(2.5)]
    titles = [f"({clause(m)}) {SAYS[clause(m)]}, $a_{{31}} = {m.a31:g}$" for m in cases]
    fig, axes = plots.panels(titles, letters="", height=2.2, yscale="log")
    for ax, model in zip(axes, cases, strict=True):
        named_series(ax, mutlib.simulate(model, (6, 2, 0.01), 100))
        ax.set_ylim(1e-4, 100)
    return plots.legend(fig)


mutlib.show(
    releases,
    alt="Four time series: both animals fade; only the robbers fade; all three "
    "persist; robbers boom, the pollinators collapse and the robbers follow.",
)

# %% [markdown]
# All four go as the theorem says. The last is an ecological suicide: the robbers thrive, break the
# partnership, and starve among the plants that remain.
#
# ## Clause (b): the robbers overshoot
#
# The suicide begins well before $a_{31}$ reaches 1.8. Here are orbits that leave $P_{12}$ with a
# millionth of a unit of robbers, seen from above, with the separatrix of the robber-free plane.
# Each curve is an orbit's *shadow* on that plane.

# %%
plane = fragile(1.5).restrict("x1", "x2")
saddle = mutlib.equilibria(plane).positive[0]
edge = mutlib.separatrix(plane, saddle, [(0, 7), (0, 2.2)])


def overshoot():
    cases = [fragile(1.5), fragile(1.56), fragile(1.7)]
    titles = [f"clause ({clause(m)}), $a_{{31}} = {m.a31:g}$" for m in cases]
    fig, axes = plots.panels(titles, letters="", xlim=(0, 7), ylim=(0, 2.2), height=2.7)
    for ax, model in zip(axes, cases, strict=True):
        ax.plot(*edge.T, color=plots.INK, label="separatrix without robbers")
        orbit = mutlib.simulate(model, (6, 2, 1e-6), 400, tol=1e-10)
        plots.orbit_path(ax, orbit, order=[0, 1], color=plots.PURPLE, label="shadow")
        plots.mark_equilibria(ax, mutlib.equilibria(model), order=[0, 1])
        ax.set(xlabel="plants, $x_1$", ylabel="pollinators, $x_2$")
    return plots.legend(fig)


mutlib.show(
    overshoot,
    alt="Three orbits in the plane of plants and pollinators. The first two stay "
    "above the separatrix; the third crosses it and loses both animals.",
)

# %% [markdown]
# Once the shadow of an orbit crosses the separatrix, the pollinators are lost: they would be even
# without robbers. At $a_{31} = 1.7$ this happens however few robbers we release. So $P_{12}$ has no
# side of its own on which the species persist.
#
# **Where the proof slips.** It notes that robbers can invade $P_{12}$, and concludes that they persist
# on its side of $M_{12}^-$. That $M_{12}^-$ walls off such a side is never shown. In the plane, the
# saddle's stable curve is a wall. But in space its stable surface need not enclose anything, and this
# orbit gets round it.
#
# Two things in (b) are beyond doubt: robbers can invade, and an equilibrium of all three exists. At
# that equilibrium the plants stand at $x_1^\#$, and the robbers' density is

# %%
equations = fragile(1.5).equations(exact=True)
x1, x2, x3 = equations.x
at_rest = sympy.solve(equations.growth[:2], [x2, x3], dict=True)[0]
sympy.factor(at_rest[x3])

# %% [markdown]
# with $x_1 = x_1^\#$. This is positive just between $x_1^- = 2.5$ and $x_1^+ = 6$. So the clauses
# describe where the equilibrium *exists*, as [Fig 2](index.ipynb) does, and not where orbits go.
#
# ## Clause (c): coexistence with no equilibrium
#
# The proof of (c) shows that no such equilibrium exists, and infers that the species cannot persist.
# That is the step that fails in [Theorem 4.1](theorem_4_1.ipynb), and it fails here too. In the next
# system, short-lived robbers crash before the long-lived pollinators have fallen far. (Here `system` sets
# $r_1 = d_1 = \beta = a_{13} = 1$.)

# %%
hardy = system(r2=0.5, r3=5, a12=10, a21=0.4, a31=7, alpha=0.1, c=0.5)
cycle = mutlib.limit_cycle(hardy, (1, 1, 1))
cycle

# %% [markdown]
# Both Floquet exponents are negative, so the cycle attracts. The next table checks the hypotheses
# of each counterexample, and confirms its outcome with a second integrator, DOP853.

# %% tags=["hide-input"]
greedy = fragile(1.7)
starts = [greedy.P12 + np.array([0, 0, few]) for few in (1e-3, 1e-6, 1e-12)]
ends = [mutlib.simulate(greedy, start, 600).x[-1] for start in starts]
others = [np.exp(second_opinion(greedy, start, [0, 600])[-1]) for start in starts]


def at_P1(states):
    return all(np.isclose(x1, 1) and max(x2, x3) < 1e-30 for x1, x2, x3 in states)


check(
    "robber",
    thm4_4_ii_b=refutation(
        "starts as near as 1e-12 to P12 end at P1",
        hypotheses={"those of clause (ii b)": clause(greedy) == "ii b"},
        methods={"mutlib.simulate": at_P1(ends), "DOP853": at_P1(others)},
    ),
    thm4_4_ii_c=refutation(
        f"all coexist on a stable cycle of period {cycle.period:.4f}",
        hypotheses={"those of clause (ii c)": clause(hardy) == "ii c"},
        methods=coexistence_on(cycle, hardy, (1, 1, 1)),
    ),
)

# %% [markdown]
# Below, at $a_{31} = 1.5$, the released robbers overshoot and all three species then settle. Clause (b)
# promises coexistence anywhere between the two marks on $a_{31}$. Raise it, and see the swings grow until
# both animals are lost, well short of the second mark. The last two buttons are the counterexamples.


# %% tags=["hide-input"]
def thresholds(model):
    if model.P12 is None:
        return {}
    low, high = model.r3 * np.array(model.slopes())
    return {"a31": {"(b) from": low, "(c) from": high}}


examples = fragile(1.5, a12=5), fragile(1.25), fragile(1.5), fragile(2.5)
mutlib.explore(
    fragile(1.5),
    sliders={"a31": (1.1, 8, "log"), "a12": (4, 20)},
    marks=thresholds,
    presets={f"({clause(model)})": model for model in examples}
    | {"against (b)": greedy, "against (c)": mutlib.Preset(hardy, (1, 1, 1), t_end=60)},
    start=(6, 2, 0.01),
    bounds=[(0, 7), (0, 3), (0, 3)],
    t_end=400,
    alt="The orbit and time series of robbers released into a fragile partnership.",
)

# %% [markdown]
# ## What can be saved
#
# The [repair of Theorem 4.1](theorem_4_1.ipynb) gives part of (c). If $\alpha c \ge 1$ and the
# robbers need fewer plants than a rare pollinator does, $x_1^\# < r_2/(a_{21} - \alpha r_2)$, the
# pollinators die out, and the robbers follow. Of (b) there remains the gloomy half: a start whose
# shadow lies below the separatrix ends at $P_1$, whatever the robbers do. Here is a random search
# for exceptions to these two statements.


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


pairs = robber.across_separatrices(between)


def below(rng):
    model, ((x1, x2, _), _) = pairs(rng)
    return model, np.array([x1, x2, robber.with_start(rng, model)[1][2]])


def trial(name, draw, prediction):
    return search(draw, prediction, where=lambda model, _: clause(model) == name)


trial("ii c", outbid, plants_alone) + trial("ii b", below, plants_alone)

# %% [markdown]
# Clauses (i) and (a) need no repair. For (a) we test that every orbit ends at $P_1$ or $P_{12}$, and
# that a start beside $P_{12}$ returns to it; we do not compute the surface between the basins.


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


check(
    "robber",
    thm4_4_i=trial("i", barren, plants_alone),
    thm4_4_ii_a=trial("ii a", starving, two_ends),
)

# %% [markdown]
# ## Exercise
#
# Clause (b) promises coexistence for $4/3 < a_{31} < 1.8$ in our example. Over how much of that range
# does a small release of robbers really end with all three species?
#
# <details><summary>Solution</summary>
#
# Bisect on whether the pollinators are still there after a long run:
#
# ```python
# safe, fatal = 1.5, 1.7
# for _ in range(10):
#     a31 = (safe + fatal) / 2
#     alive = mutlib.simulate(fragile(a31), (6, 2, 1e-6), 3000).x[-1, 1] > 1e-6
#     safe, fatal = (a31, fatal) if alive else (safe, a31)
# ```
#
# The edge is near $a_{31} = 1.565$, so the promise holds over about half of the range. That is just
# past 1.564, where the three-species equilibrium loses its stability. Oscillations, which were
# harmless under Theorem 4.2, are fatal here almost as soon as they begin.
#
# </details>
