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
# # Theorem 4.9: the thriftier pollinator displaces the other
#
# **Does serving the plant save a pollinator from a more efficient rival?**
#
# It does not. The service goes to the plant, and the plant feeds both alike. What counts is
# $r_i/a_{i1}$, the food per head at which a pollinator breaks even. This is Tilman's $R^*$
# rule: only the consumer that gets by on the least can stay. As always, $\bar r_1 > b_{12}$.
#
# > **Theorem 4.9.** If $r_2/a_{21} < r_3/a_{31}$, every positive orbit of the
# > [full model](index.ipynb) (2.3) approaches an orbit in the plane $N_3 = 0$.
#
# Note what is not promised: that $N_2$ survives. That is left to
# [Theorem 4.10](theorem_4_10.ipynb).
#
# ## A clock that never stops
#
# Both pollinators see the same food per head. Weight their growth rates so that it cancels, by
# taking $V = N_3^{a_{21}} / N_2^{a_{31}}$. The rate of change of $\ln V$ is then

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, formula, negative, proof, search, steps
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.regimes import REGIMES, guild_in, with_start


def rivals(a21, a31):
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[a21, a31])


equations = rivals(3, 2.8).equations()
N2, N3, r2, r3, a21, a31 = equations.symbols("N2 N3 r2 r3 a21 a31")
rate = sympy.cancel(equations.derivative(a21 * sympy.log(N3) - a31 * sympy.log(N2)))
rate

# %% [markdown]
# No density appears, and the rate is negative when $r_2/a_{21} < r_3/a_{31}$. So $V$ decays
# exponentially, at a rate that nothing in the community can alter. Since $N_2$ is bounded
# ([Proposition 2.1](theorem_4_6.ipynb)), $N_3^{a_{21}} = V N_2^{a_{31}}$ goes to zero exponentially
# too. The paper concludes by LaSalle's principle; this direct step also covers orbits on which
# $N_2 \to 0$, where $V$ is not defined in the limit.
#
# The orbit that is approached is an equilibrium. As $N_3 \to 0$, the equations of $N_1$ and $N_2$
# are *asymptotically autonomous*, with the limit (3.1). By Thieme's form of the Poincaré–Bendixson
# theorem, a bounded orbit of such a system tends to an equilibrium, provided that the limit system
# has finitely many, no cycle, and no closed chain of orbits from one equilibrium to the next. The
# [proof of Theorem 3.3](theorem_3_3.ipynb) gives all three. A chain cannot pass through the origin,
# which is entered only along the pollinator's axis, from infinity; nor through a stable point,
# which no orbit leaves. $E_1$ is unstable only if $N_2$ is *safe*, and is then entered only along
# the plant's axis, from the origin or from infinity. That leaves a loop at the saddle or
# saddle-node $E^-$, which Dulac's criterion forbids. ∎

# %%
gap = sympy.Symbol("gap", positive=True)
lone = PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1], a=[3]).equations()
decay = steps(
    {
        "the rate of ln V is constant": equal([rate.diff(x) for x in equations.x]),
        "it is negative if r3/a31 > r2/a21": negative(
            rate.subs(r3, a31 * (r2 / a21 + gap))
        ),
        "the limit system is (3.1)": equal(
            equations.growth.subs(N3, 0)[:2], lone.growth
        ),
    }
)
decay

# %% [markdown]
# Below, $N_3$ starts a hundred times as common as $N_2$. The reward $a_{21}$ is 3 in (a) and
# 2.3 in (b), and the other values are those of Fig 5.


# %%
def takeover():
    titles = ["a rich reward", "a poor reward", "the clock in both"]
    fig, (*axes, clock) = plots.panels(titles, xlabel="time")
    cases = [(3, "rich", "-"), (2.3, "poor", "--")]
    for ax, (reward, name, line) in zip(axes, cases, strict=True):
        model = rivals(reward, reward / 1.05)
        orbit = mutlib.simulate(model, (0.5, 0.005, 0.5), 200, np.linspace(0, 200, 400))
        plots.time_series(ax, orbit)
        log_V = orbit.log_x @ [0, -model.a[1], model.a[0]]
        clock.plot(orbit.t, log_V, line, color=plots.INK, label=rf"$\ln V$, {name}")
    clock.set_ylabel(r"$\ln V$")
    return plots.legend(fig, columns=5)


mutlib.show(
    takeover,
    alt="With a rich reward the rare pollinator replaces the common one; with a poor "
    "one both die. In both cases the logarithm of V falls along a straight line.",
)

# %% [markdown]
# Here $N_3$ needs 5% more food than $N_2$. In (a) it is replaced, and the plant hardly notices.
# In (b) the reward is too poor for either. The two histories have little in common, yet in (c)
# both are straight lines. With equal ratios they would be level: $V$ is then a *first
# integral*, a quantity that never changes, and the one behind [Theorem 4.4](theorem_4_4.ipynb).
#
# Below is (a) on a logarithmic scale, where the loser's decline ends as a straight line. Raise
# $a_{31}$ towards the tie, and the takeover comes later and later. At the tie it never comes, and
# beyond it $N_2$ is the one to go.

# %% tags=["hide-input"]
mutlib.explore(
    rivals(3, 3 / 1.05),
    sliders={"a31": (2, 3.4), "a21": (2, 3.4)},
    marks=lambda model: {"a31": {"tie at": model.r[1] * model.a[0] / model.r[0]}},
    presets={
        "(a) rich": rivals(3, 3 / 1.05),
        "(b) poor": rivals(2.3, 2.3 / 1.05),
        "a tie": rivals(3, 3),
    },
    start=(0.5, 0.005, 0.5),
    bounds=[(0, 1), (0, 1.5), (0, 1.5)],
    t_end=250,
    log=True,
    alt="A rare, thrifty pollinator and a common, wasteful one on the same plant.",
)

# %% [markdown]
# ## How long does exclusion take?
#
# Once $N_2$ has settled, the food per head is $r_2/a_{21}$, and $N_3$ declines at the rate
# $r_3 - a_{31} r_2/a_{21}$. We compare the time that this gives for a hundredfold fall with the
# time measured on an orbit, as $N_3$ goes from $10^{-4}$ to $10^{-6}$. As $r_2 = r_3 = 1$, the unit
# of time is a pollinator's mean lifetime.


# %%
def hundredfold(handicap):
    model = rivals(3, 3 / (1 + handicap))
    foretold = np.log(100) / (model.r[1] - model.a[1] * model.r[0] / model.a[0])
    times = np.linspace(0, 4 * foretold, 400)
    orbit = mutlib.simulate(model, (0.7, 0.6, 0.6), times[-1], times)
    first, last = np.interp(-np.log([1e-4, 1e-6]), -orbit.log_x[:, 2], times)
    return f"{handicap:.1%}", round(foretold), round(last - first)


mutlib.Table(
    ["extra food that N3 needs", "lifetimes, by the formula", "measured"],
    map(hundredfold, [0.1, 0.01, 0.001]),
)

# %% [markdown]
# This is why the paper cares about *equal* ratios, which no two real species have. Ratios that
# differ by 0.1% take thousands of lifetimes to complete an exclusion.
#
# ## Can the loser ever hold on?
#
# The search gives $N_3$ a handicap of 0.3% to 300%, lets it live up to four times as fast or as
# slowly as $N_2$, and draws $N_2$'s reward from all seven regimes of Theorem 4.4.
# We count a case as one that could have failed only if $N_3$ is able to live alone.

# %%
exclusion = search(
    with_start(guild_in, *REGIMES, losers=1),
    lambda model, start, fate: fate.kind == "equilibrium" and 3 not in fate.survivors,
    where=lambda model, start: model.r[0] / model.a[0] < model.r[1] / model.a[1],
    could_fail=lambda model, start, fate: bool(model.levels(3)),
    cases=300,
)

# %% tags=["hide-input"]
check(
    "guild",
    thm4_9_rate=formula(a21 * a31 * (r2 / a21 - r3 / a31), rate),
    thm4_9=proof(
        decay,
        by="the decay of V, and Thieme's theorem",
        search=exclusion,
        uses=["prop2_1", "prop3_1"]
        + [f"thm3_3_{case}" for case in ("i", "ii_above", "ii_below", "iii_I")],
    ),
)

# %% [markdown]
# ## Exercise
#
# One pollinator has $(r, a) = (1, 3)$. Another has $(10, 28)$: it breeds over nine times as fast
# on the same food. Which takes a meadow that both colonise, and which leads at first?
#
# <details><summary>Solution</summary>
#
# The slow one takes it, since $1/3 < 10/28$. But beside the lone plant, at $N_1 = 0.4$, the fast
# one grows at the rate $28 \times 0.4 - 10 = 1.2$, against 0.2 for its rival. A short study would
# back the wrong species. [Theorem 5.2](theorem_5_2.ipynb) turns this into a whole succession.
#
# </details>
