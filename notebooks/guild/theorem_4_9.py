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
# # Theorem 4.9: the pollinator that needs more food dies out
#
# **Does serving the plant save a pollinator from a better competitor?**

# %% tags=["hide-input"]
import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, proof, search, verdicts
from mutlib.papers.guild.pictures import persists, reward_title, richness
from mutlib.papers.guild.regimes import REGIMES, guild_in, with_start
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_4_9",
    "No: Tilman's R* rule holds for pollinators as it does for ordinary consumers.",
)

# %% [markdown]
# ## The model
#
# In the paper's system (2.3), two pollinators serve one plant, which could live without them:
# $\bar r_1 > b_{12}$. Both get the same *food per head*, $N_1/(1 + N_2 + N_3)$, whichever of them
# did the pollinating. The level at which a consumer breaks even is Tilman's $R^*$. His rule of
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion) says that on one
# resource, only the consumer with the lowest $R^*$ can stay.


# %%
import sympy

from mutlib.claims import equal, negative, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def rivals(a21, need, r2=1, r3=1):
    """N3 breaks even on `need` times as much food as N2."""
    a31 = a21 * r3 / r2 / need
    return PollinatorGuild(r1=1, d1=1, b12=0.6, r=[r2, r3], a=[a21, a31])


RICH, POOR = 3, 2.3  # two values of a21
NEED = 1.05
START = 0.5, 0.005, 0.5

rich, poor = rivals(RICH, NEED), rivals(POOR, NEED)

# %% tags=["hide-input"]
equations = rich.equations()
N1, N2, N3, a21, a31 = equations.symbols("N1 N2 N3 a21 a31")
(break_even,) = sympy.solve(equations.growth[2].subs({N2: 0, N3: 0}), N1)
key = symbols("R*") | {
    "R_3^*": ("that for pollinator 3", break_even),
    "V": ("a weighted ratio of the two pollinators", N3**a21 / N2**a31),
}
barred(mutlib.describe(rich, key))

# %% [markdown]
# ## The statement
#
# > **Theorem 4.9.** If $R_2^* < R_3^*$, every positive orbit of (2.3) approaches an orbit in the
# > plane $N_3 = 0$.
#
# Note what is not promised: that $N_2$ survives. That is left to
# [Theorem 4.10](theorem_4_10.ipynb).
#
# ## A takeover, and a joint decline
#
# We give $N_3$ a head start of a hundred to one, and an $R^*$ that is 5% higher. The reward
# $a_{21}$ is 3 in (a) and 2.3 in (b), with $b_{12} = 0.6$ and $\bar r_1 = d_1 = r_2 = r_3 = 1$.


# %% tags=["hide-input"]
def takeover():
    cases = page.by_name((richness(model), model) for model in (rich, poor))
    course = "decay" if NEED > 1 else "growth" if NEED < 1 else "constancy"
    has_both = all(START[1:])
    last = f"the {course} of $V$" if has_both else "$V$ needs both pollinators"
    titles = [reward_title(rich), reward_title(poor), last]
    fig, (*axes, right) = plots.panels(titles, xlabel="time")
    for ax, (name, model), line in zip(axes, cases.items(), ("-", "--"), strict=True):
        orbit = mutlib.simulate(model, START, 200, np.linspace(0, 200, 400))
        plots.time_series(ax, orbit)
        if has_both:
            log_V = orbit.log_x[:, 1:] @ [-model.a[1], model.a[0]]
            right.plot(orbit.t, log_V, line, color=plots.INK, label=rf"$\ln V$, {name}")
    right.set_ylabel(r"$\ln V$")
    return plots.legend(fig, columns=5)


page.show(
    takeover,
    alt="With a rich reward the rare pollinator replaces the common one; with a poor "
    "one both die. In both cases the logarithm of V falls along a straight line.",
)

# %% [markdown]
# In (a) $N_3$ is replaced, and the plant hardly notices. In (b) the reward is too poor for either.
# The two histories have little in common, yet in (c) both are straight lines. With equal $R^*$ they
# would be level: $V$ is then a [first integral](../../book/guide/glossary.md#first-integral), a
# quantity that never changes, and the one behind [Theorem 4.4](theorem_4_4.ipynb).
#
# On a logarithmic scale, the loser's decline ends as a straight line. Raise
# $a_{31}$ towards the tie, and the takeover comes later and later. At the tie it never comes, and
# beyond it $N_2$ is the one to go.

# %% tags=["hide-input"]
page.explore(
    rich,
    sliders={"a31": (2.15, 3.4), "a21": (2.15, 3.4)},
    marks=lambda model: {"a31": {"tie at": model.r[1] * model.a[0] / model.r[0]}},
    presets={
        f"(a) {richness(rich)}": rich,
        f"(b) {richness(poor)}": poor,
        "a tie": rivals(RICH, 1),
    },
    start=START,
    bounds=[(0, 1), (0, 1.5), (0, 1.5)],
    t_end=250,
    log=True,
    alt="A rare pollinator with a low R* and a common one with a high R*.",
)

# %% [markdown]
# ## The proof
#
# The powers in $V$ are chosen so that the food per head cancels. The rate of change of $\ln V$ is

# %%
equations = rich.equations()
N2, N3, r2, r3, a21, a31 = equations.symbols("N2 N3 r2 r3 a21 a31")
rate = sympy.cancel(equations.derivative(a21 * sympy.log(N3) - a31 * sympy.log(N2)))
rate

# %% [markdown]
# No density appears, and the rate is negative when $R_2^* < R_3^*$. So $V$ is a
# [Lyapunov function](../../book/guide/glossary.md#lyapunov-function): it decays exponentially, at a
# rate that nothing in the community can alter. Since $N_2$ is bounded
# ([Proposition 2.1](theorem_4_6.ipynb)), $N_3^{a_{21}} = V N_2^{a_{31}}$ goes to zero exponentially
# too. The paper concludes by
# [LaSalle's principle](../../book/guide/glossary.md#lasalles-principle); this direct step also
# covers orbits on which $N_2 \to 0$, where $V$ is not defined in the limit.
#
# The orbit that is approached is an equilibrium. As $N_3 \to 0$, the equations of $N_1$ and $N_2$
# are [asymptotically autonomous](../../book/guide/glossary.md#asymptotically-autonomous-system):
# they tend to those of $N_2$ alone with the plant, system (3.1). By Thieme's form of the
# [Poincaré–Bendixson theorem](../../book/guide/glossary.md#poincarébendixson-theorem), a bounded
# orbit of such a system tends to an equilibrium, provided that the limit system has finitely many,
# no cycle, and no closed chain of orbits from one equilibrium to the next. The
# [proof of Theorem 3.3](theorem_3_3.ipynb) gives all three. A chain cannot pass through the origin,
# which is entered only along the pollinator's axis, from infinity; nor through a stable point,
# which no orbit leaves. The plant-only state $E_1$ is unstable only if $N_2$ alone survives from
# every positive start, and is then entered only along the plant's axis, from the origin or from
# infinity. That leaves a loop at the saddle or saddle-node $E^-$, which
# [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion) forbids. ∎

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
# ## How long does exclusion take?
#
# Once $N_2$ has settled, the food per head is $R_2^*$, and $N_3$ declines at the rate
# $a_{31}(R_3^* - R_2^*)$. We compare the time that this gives for a hundredfold fall with the time
# measured on an orbit, as $N_3$ goes from $10^{-4}$ to $10^{-6}$. As $r_2 = r_3 = 1$, the unit of
# time is a pollinator's mean lifetime.


# %% tags=["hide-input"]
def hundredfold(handicap):
    model = rivals(RICH, 1 + handicap)
    foretold = np.log(100) / (model.r[1] - model.a[1] * model.r[0] / model.a[0])
    times = np.linspace(0, 4 * foretold, 400)
    start = 0.7 * model.r1 / model.d1, 0.6, 0.6
    orbit = mutlib.simulate(model, start, times[-1], times)
    winner = model.replace(r=model.r[:1], a=model.a[:1])
    page.needs(persists(winner, orbit.x[-1, :2]), "a winner that survives")
    falls = -np.log([1e-4, 1e-6])
    first, last = np.interp(falls, -orbit.log_x[:, 2], times, right=np.nan)
    by_formula, measured = model.r[1] * np.array(
        [foretold, last - first]
    )  # in lives of N3
    shown = "not within this run" if np.isnan(measured) else round(measured)
    return f"{handicap:.1%}", round(by_formula), shown


page.attempt(
    mutlib.Table,
    ["extra food that N3 needs", "lifetimes, by the formula", "measured"],
    map(hundredfold, [0.1, 0.01, 0.001]),
)

# %% [markdown]
# This is why the paper cares about *equal* $R^*$, which no two real species have. Values that
# differ by 0.1% take thousands of lifetimes to complete an exclusion.
#
# ## Can the loser ever hold on?
#
# The search makes $R_3^*$ higher by 0.3% to 300%, lets $N_3$ live up to four times as fast or as
# slowly as $N_2$, and draws $N_2$'s reward from all seven cases of Theorem 3.3.
# We count a case as one that could have failed only if $N_3$ is able to live alone.

# %% tags=["hide-input"]
exclusion = search(
    with_start(guild_in, *REGIMES, losers=1),
    lambda model, start, fate: fate.kind == "equilibrium" and 3 not in fate.survivors,
    where=lambda model, start: model.r[0] / model.a[0] < model.r[1] / model.a[1],
    could_fail=lambda model, start, fate: bool(model.levels(3)),
    cases=300,
)


page.check(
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
