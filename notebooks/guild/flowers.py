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
# # Where the model comes from
#
# **The guild's equations leave the flowers out. Does that change who survives?**

# %% tags=["hide-input"]
import numpy as np
from matplotlib.colors import ListedColormap

import mutlib
from mutlib import plots
from mutlib.claims import log_uniform, search, verdicts

verdicts(
    "guild",
    "flowers",
    "It can, from a given start: slow flowers move the threshold for survival. They "
    "change neither the equilibria nor which of two competitors must die out.",
)

# %% [markdown]
# ## The model with flowers
#
# A plant opens flowers, and each flower ends in one of three ways. It withers, the wind pollinates
# it, or an animal does. Pollinated flowers give new plants, and visits feed the animals. This is
# the paper's system (2.1), which it takes from Revilla (2015), with the paper's choice of logistic
# growth for the plant and a constant death rate for the animal.


# %%
import sympy

from mutlib import page
from mutlib.claims import equal, formula, negative, observed, positive, steps
from mutlib.papers.guild import FlowerGuild

# %% tags=["parameters"]
PLANT = {"r1": 0.2, "d1": 1, "alpha": 1, "omega": 0.75, "sigma1": 0.8}
WIND = {"beta0": 0.25, "N0": 1}
POLLINATOR = {"r": [1], "beta": [1], "sigma": [2.45]}
meadow = FlowerGuild(
    **PLANT, **WIND, **POLLINATOR, k=1
)  # other speeds are multiples of k

START = 0.3, 0.3  # plants and pollinators, in the units of the reduced model

# %% tags=["hide-input"]
mutlib.describe(meadow)

# %% [markdown]
# The speed $k$ is our addition, and the paper's equations have $k = 1$. Raising it is the same as
# multiplying $\alpha$, $\omega$ and every $\beta$ by $k$, and writing $F$ for $k$ times the number
# of flowers: they open faster, and are used or lost sooner. Further pollinators $N_3, N_4, \dots$
# each get an equation like that of $N_2$, and add their own visits to the other two. All parameters
# are positive.
#
# ## Taking the flowers out
#
# Flowers are much shorter-lived than plants or animals. So the paper sets $dF/dt = 0$, and replaces
# $F$ by its *balance* between supply and loss: a
# [quasi-steady-state reduction](../../book/guide/glossary.md#quasi-steady-state-reduction). With
# two pollinators, the balance is


# %%
def balance(equations):
    (flowers,) = sympy.solve(equations.rhs[-1], equations.x[-1])
    return flowers


def visited_by(count):
    """A meadow with so many pollinators. The algebra uses its symbols, not its values."""
    return meadow.replace(r=[1] * count, beta=[1] * count, sigma=[1] * count)


one, two = visited_by(1).equations(), visited_by(2).equations()
N1, N2, N3, F = two.x
r1, d1, alpha, omega, k = two.symbols("r1 d1 alpha omega k")
beta0, N0, sigma1 = two.symbols("beta0 N0 sigma1")
r2, r3, beta2, beta3, sigma2, sigma3 = two.symbols("r2 r3 beta2 beta3 sigma2 sigma3")
balance(two)

# %% [markdown]
# Let $\ell = \omega + \beta_0 N_0$, the rate at which a flower is lost where there are no animals.
# The paper measures each pollinator by $\hat N_i = \beta_i N_i/\ell$, and names three groups of
# parameters:
#
# $$
# \bar r_1 = r_1 + \sigma_1\alpha, \qquad b_{12} = \frac{\sigma_1\alpha\omega}{\ell}, \qquad
# a_{i1} = \frac{\alpha\sigma_i\beta_i}{\ell}.
# $$
#
# So $\bar r_1$ is the plant's growth rate if every flower is pollinated, and $b_{12}$ is what it
# loses to withering when no animal comes. The *reward* $a_{i1}$ turns food into births. With the
# hats dropped, the result should be the [guild's model](index.ipynb), eq. (2.3) for two pollinators
# and (5.1) for any number:
#
# $$
# \dot N_1 = N_1 \Big(\bar r_1 - d_1 N_1 - \frac{b_{12}}{1 + \sum_j N_j}\Big), \qquad
# \dot N_i = N_i \Big({-r_i} + \frac{a_{i1} N_1}{1 + \sum_j N_j}\Big).
# $$
#
# We compare the two models' [growth rates per head](../../book/guide/glossary.md#per-capita-growth-rate),
# which a change of units leaves alone. The paper adds that $\bar r_1 > b_{12}$, so that the plant is
# a [facultative](../../book/guide/glossary.md#facultative-and-obligate) mutualist, and that no
# density turns negative. The latter holds as the result is a
# [Kolmogorov system](../../book/guide/glossary.md#kolmogorov-system).

# %%
loss = omega + beta0 * N0
r1_bar, b12 = r1 + sigma1 * alpha, sigma1 * alpha * omega / loss


def compared(*sizes):
    """Compare the printed balance, and then the rates, for guilds of some sizes."""
    balances, rates = [], []
    for size in sizes:
        model = visited_by(size)
        full, guild = model.equations(), model.reduced().equations()
        names, visits = {r1: r1_bar, guild.parameters["b12"]: b12}, 0
        for i in range(2, size + 2):
            N, beta, sigma = full.symbols(f"N{i} beta{i} sigma{i}")
            names[N] = beta * N / loss
            names[guild.parameters[f"a{i}1"]] = alpha * sigma * beta / loss
            visits += beta * N
        balances.append((alpha * N1 / (loss + visits), balance(full)))
        derived = full.growth.subs(F, balance(full))[:-1]
        rates += zip(guild.growth.xreplace(names), derived, strict=True)
    sides = sympy.Matrix(balances), sympy.Matrix(rates)
    return [formula(side[:, 0], side[:, 1]) for side in sides]


first_balance, _ = compared(1)
_, two_rates = compared(2)
any_balance, any_rates = compared(1, 2, 3, 4)
guild = visited_by(2).reduced().equations()
walls = [rate.subs(N, 0) for rate, N in zip(guild.rhs, guild.x, strict=True)]
facultative = steps({"the lone plant grows": positive(r1_bar - b12)})
absent = steps({"an absent species stays absent": equal(walls)})
page.check(
    "guild",
    eq2_1_balance=first_balance,
    eq2_2_balance=any_balance,
    eq2_3_reduction=two_rates,
    eq2_3_facultative=observed(True, "r̄1 − b12 > 0", because=facultative),
    eq2_3_nonnegative=observed(True, "each face is invariant", because=absent),
    eq5_1_reduction=any_rates,
)

# %% [markdown]
# Every step holds. The denominator $1 + \sum_j N_j$, through which pollinators both help the plant
# and compete, is the rate at which a flower is lost, in units of $\ell$.
#
# ## How fast must flowers be?
#
# The algebra is exact, but setting $dF/dt = 0$ is an approximation. Flowers relax to their balance
# at a rate of at least $k\ell$. Tikhonov's theorem on fast and slow variables then says that, over
# any fixed span of time, the plant and the animals follow the reduced model ever more closely as
# $k \to \infty$. Flowers lag by a time of order $1/k$, so we expect an error of that order.
#
# We have found no values for (2.1) in the paper, so we choose some that reduce to those of its
# Fig 5: $\bar r_1 = d_1 = r_2 = 1$, $b_{12} = 0.6$ and $a_{21} = 2.45$. They are $r_1 = 0.2$,
# $\sigma_1 = 0.8$, $\sigma_2 = 2.45$, $\omega = 0.75$, $\beta_0 = 0.25$ and
# $\alpha = \beta_2 = N_0 = 1$. Then $\ell = 1$ and $\hat N_2 = N_2$, and a flower that no animal
# visits lasts $1/k$ of a pollinator's mean lifetime. So with these values $k = 1$ is
# already slow, and the paper's assumption calls for a large $k$. The orbits start at
# $N_1 = N_2 = 0.3$.

# %% tags=["hide-input"]
reduced, TIMES = meadow.reduced(), np.linspace(0, 150, 1501)
SPEEDS = meadow.k * np.array([1, 10, 100, 1000])
FIRST_FLOWERS = {"flowers start at their balance": 1, "no flowers at first": 0}


def orbit(speed, share=1):
    """The plants and the pollinators, in the units of the reduced model."""
    start, units = meadow.lift(START) * [1, 1, share], meadow.lift([1, 1])[:2]
    x = mutlib.simulate(meadow.replace(k=speed), start, 150, TIMES, tol=1e-9).x
    return x[:, :2] / units


def gaps_from(exact):
    page.needs(START[0], "a start with plants")
    return {
        name: np.array([abs(orbit(speed, share) - exact.x).max() for speed in SPEEDS])
        for name, share in FIRST_FLOWERS.items()
    }


limit = page.attempt(mutlib.simulate, reduced, START, 150, TIMES, tol=1e-9)
errors = page.attempt(gaps_from, limit)


def convergence():
    fig, (left, right) = plots.panels(["flowers start at their balance", "the error"])
    left.plot(
        TIMES, limit.x[:, 1], color=plots.INK, ls="--", zorder=3, label="reduced model"
    )
    for factor, colour in [(10, plots.SKY), (1, plots.PURPLE), (0.3, plots.RED)]:
        speed = factor * meadow.k
        left.plot(TIMES, orbit(speed)[:, 1], color=colour, label=f"$k = {speed:g}$")
    left.set(xlabel="time", ylabel="pollinators $N_2$")
    for (name, error), marker in zip(errors.items(), "os", strict=True):
        fill = plots.INK if marker == "o" else "white"
        right.loglog(
            SPEEDS, error, marker + "-", color=plots.INK, mfc=fill, lw=1, label=name
        )
    right.set(xlabel="speed $k$", ylabel="largest gap in $N_1$ or $N_2$")
    return plots.legend(fig, columns=3)


page.show(
    convergence,
    alt="With fast flowers the pollinator follows the reduced model; with the slowest it "
    "dies out. On logarithmic axes the error falls along a line of slope minus one.",
)

# %% [markdown]
# In (a) the orbit with $k = 10$ is close to the reduced one. If the error in (b) is proportional to
# $k^{-p}$, each tenfold rise in speed measures the *order* $p$:


# %% tags=["hide-input"]
def table_of_orders():
    orders = np.transpose([-np.diff(np.log10(error)) for error in errors.values()])
    return mutlib.Table(
        ["speed k", *(f"order: {name}" for name in errors)],
        [
            (f"{k:g} to {10 * k:g}", *(f"{p:.2f}" for p in row))
            for k, row in zip(SPEEDS[:-1], orders, strict=True)
        ],
    )


page.attempt(table_of_orders)

# %% [markdown]
# The measured order tends to 1: flowers that are ten times as fast leave a tenth of the error.
#
# But with $k = 0.3$ the pollinator dies out, where the reduced model has it live. The explorer opens
# on this start with $k = 1$. Raise $k$, and the early dip in $N_2$ grows shallower. Lower it, and the
# recovery comes later and later, and then not at all. More births per visit, $\sigma_2$, can make up
# for slow flowers.

# %% tags=["hide-input"]
*living, flowers = meadow.lift(START)
page.explore(
    meadow,
    sliders={"k": (0.3, 10, "log"), "sigma2": (2.35, 2.8)},
    presets={
        "fast flowers": meadow.replace(k=10 * meadow.k),
        f"k = {meadow.k:g}": meadow,
        "slow flowers": meadow.replace(k=0.3 * meadow.k),
    },
    start=(*living, float(f"{flowers:.2g}")),
    bounds=[(0, 0.8), (0, 1), (0, 0.6)],
    t_end=200,
    alt="A plant, its pollinator and its flowers, with a slider for the flowers' speed.",
)

# %% [markdown]
# ## What slow flowers leave alone
#
# The three statements of this section hold for every $k > 0$ and all parameters. They are ours, and
# not the paper's.
#
# **The equilibria and the invasion thresholds are those of the reduced model.** At rest
# $dF/dt = 0$ holds exactly, so the reduction loses nothing there. A rare pollinator's
# [invasion rate](../../book/guide/glossary.md#invasion-rate) at an equilibrium,
# $\sigma_i\beta_i F - r_i$, is then the same too. So the critical rewards of
# [Theorem 3.3](theorem_3_3.ipynb), at which equilibria appear or a rare pollinator can grow, do not
# depend on $k$.
#
# **The weaker of two competitors dies out.** Pollinator $i$ breaks even at $F = r_i/(\sigma_i\beta_i)$.
# This is Tilman's $R^*$, counted in flowers; it is $\alpha/\ell$ times the reduced model's
# $r_i/a_{i1}$, so the ranking is the same. The function
#
# $$
# U = \frac{\ln N_3}{\sigma_3\beta_3} - \frac{\ln N_2}{\sigma_2\beta_2}
# \qquad\text{has}\qquad \dot U = \frac{r_2}{\sigma_2\beta_2} - \frac{r_3}{\sigma_3\beta_3},
# $$
#
# whatever the flowers do. If both are present and $N_3$ needs more flowers, $U \to -\infty$, and so
# $N_3 \to 0$ provided that $N_2$ is bounded. For that, take the weighted total
# $W = N_1 + N_2/\sigma_2 + N_3/\sigma_3 + (1 + \sigma_1) F/k$, in which the visits cancel. Its
# derivative is a downward parabola in $N_1$, less positive multiples of $N_2$, $N_3$ and $F$. So
# $\dot W \le A - cW$ for some $A, c > 0$, and
# [Grönwall's inequality](../../book/guide/glossary.md#grönwalls-inequality) bounds $W$. This is
# [competitive exclusion](../../book/guide/glossary.md#competitive-exclusion), as in
# [Theorem 4.9](theorem_4_9.ipynb). At a tie, $U$ is a
# [first integral](../../book/guide/glossary.md#first-integral). ∎

# %%
U = sympy.log(N3) / (sigma3 * beta3) - sympy.log(N2) / (sigma2 * beta2)
W = N1 + N2 / sigma2 + N3 / sigma3 + (1 + sigma1) * F / k
parabola = N1 * (r1 + (1 + sigma1) * alpha - d1 * N1)
losses = r2 * N2 / sigma2 + r3 * N3 / sigma3 + (loss + sigma1 * omega) * F
steps(
    {
        "the rate of U is constant": equal(
            two.derivative(U), r2 / (sigma2 * beta2) - r3 / (sigma3 * beta3)
        ),
        "the rate of W": equal(two.derivative(W), parabola - losses),
    }
)

# %% [markdown]
# **With one pollinator, each [hyperbolic](../../book/guide/glossary.md#hyperbolic) equilibrium keeps
# its stability.** A lag often sets off oscillations, so this needs an argument. At an equilibrium
# with all three present, let $L = \ell + \beta_2 N_2$, and let $D$ be the determinant of the
# *reduced* model's [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix). Its trace is
# negative, so the reduced equilibrium is stable if $D > 0$ and a
# [saddle](../../book/guide/glossary.md#saddle) if $D < 0$. With flowers, the eigenvalues are the
# roots of
#
# $$
# z^3 + A_1 z^2 + A_2 z + kLD, \qquad\text{where}\quad A_1 > 0, \quad A_2 > 0, \quad A_1 A_2 > kLD.
# $$
#
# If $D > 0$, the [Routh–Hurwitz criterion](../../book/guide/glossary.md#routhhurwitz-criterion)
# gives stability. If $D < 0$, there is a positive root. A pair of imaginary roots would need
# $A_1 A_2 = kLD$, so no speed brings a
# [Hopf bifurcation](../../book/guide/glossary.md#hopf-bifurcation).
#
# Where the pollinator is absent, one eigenvalue is its invasion rate, and the other two belong to
# the plant and its flowers. These two have negative real parts at the plant's
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity), and opposite signs at the
# origin. So the invasion rate decides at the first, and the second is unstable, as in the reduced
# model. An absent rival likewise adds only its own invasion rate. ∎

# %%
L, z = loss + beta2 * N2, sympy.Symbol("z")
# The three conditions of rest, solved for three parameters.
rest = {
    alpha: L * F / N1,
    r1: d1 * N1 - sigma1 * (L - omega) * F / N1,
    r2: sigma2 * beta2 * F,
}
J = one.jacobian.xreplace(rest).expand()
slow = one.rhs[:2, :].subs(F, balance(one)).jacobian([N1, N2]).xreplace(rest)
slow = slow.applyfunc(sympy.cancel)
_, A1, A2, A3 = map(sympy.expand, J.charpoly(z).all_coeffs())
lone = J.extract([0, 2], [0, 2]).subs(N2, 0)
origin = one.jacobian.extract([0, 2], [0, 2]).subs({N1: 0, N2: 0, F: 0})
steps(
    {
        "these are the conditions of rest": equal(one.rhs.xreplace(rest)),
        "the reduced trace": negative(slow.trace()),
        "the last coefficient is k L D": equal(A3, k * L * slow.det()),
        "A1, A2 and A1 A2 − k L D": positive([A1, A2, sympy.expand(A1 * A2 - A3)]),
        "the lone plant: minus the trace, and the determinant": positive(
            [-lone.trace(), sympy.expand(lone.det())]
        ),
        "the origin: the determinant": negative(sympy.expand(origin.det())),
    }
)

# %% [markdown]
# ## What they change
#
# All that follows is numerical. With our values, both the lone plant and coexistence are stable, so
# the start decides. In the reduced model a [separatrix](../../book/guide/glossary.md#separatrix)
# parts their [basins](../../book/guide/glossary.md#basin-of-attraction), and the pollinator lives if
# it starts above that curve. We follow a grid of starts to their ends, each with its flowers at
# their balance.

# %% tags=["hide-input"]
# The grid reaches nearly the most plants that can be at rest, and surrounds any saddle.
MOST = reduced.r1 / reduced.d1
middle, *_ = [crowd for _, crowd in reduced.levels()[:-1]] or [0.05]
PLANTS = MOST * np.linspace(0.1, 0.9, 48)
ANIMALS = middle * np.geomspace(0.08, 80, 48)
GRID = np.stack(np.meshgrid(PLANTS, ANIMALS), axis=-1).reshape(-1, 2)


def survives(model, starts):
    fates = mutlib.fates(model, starts)
    decided = all(fate.kind == "equilibrium" for fate in fates)
    page.needs(decided, "a grid from which every orbit is seen to come to rest")
    return np.array([2 in fate.survivors for fate in fates])


def with_flowers():
    speeds = [factor * meadow.k for factor in (10, 1, 0.1)]
    return {k: survives(meadow.replace(k=k), meadow.lift(GRID)) for k in speeds}


def reduced_separatrices():
    """The separatrix of the reduced model, in a list that is empty if it has no saddle."""
    points = mutlib.equilibria(reduced).positive
    saddles = [e for e in points if e.eigenvalues.real.max() >= 0]
    return [
        mutlib.separatrix(
            reduced,
            e,
            [(min(0.05 * MOST, e.x[0] / 2), MOST), (0, 100 * max(middle, e.x[1]))],
        )
        for e in saddles
    ]


lives = page.attempt(with_flowers)


def basins():
    titles, borders = [f"$k = {speed:g}$" for speed in lives], reduced_separatrices()
    fig, axes = plots.panels(
        titles,
        xlabel="plants at the start",
        ylabel="pollinators at the start",
        yscale="log",
    )
    tints = [plots.tint(plots.GREY, 0.45), plots.tint(plots.SKY, 0.6)]
    for ax, alive in zip(axes, lives.values(), strict=True):
        shading = {
            "cmap": ListedColormap(tints),
            "vmin": 0,
            "vmax": 1,
            "rasterized": True,
        }
        ax.pcolormesh(PLANTS, ANIMALS, alive.reshape(len(ANIMALS), -1), **shading)
        for tint, fate in zip(tints, ("dies out", "lives"), strict=True):
            ax.plot(
                [], [], "s", color=tint, markersize=9, label=f"the pollinator {fate}"
            )
        for border in borders:
            ax.plot(*border.T, color=plots.INK, label="separatrix of the reduced model")
        ax.set(xlim=PLANTS[[0, -1]], ylim=ANIMALS[[0, -1]])
    return plots.legend(fig, columns=3)


page.show(
    basins,
    alt="Three maps of starts. With fast flowers the border of survival follows the reduced "
    "separatrix. With slower ones it steepens, and with the slowest it bends back, so that "
    "many pollinators die where fewer live.",
)


# %% tags=["hide-input"]
def table_of_misses():
    foretold = survives(reduced, GRID)
    misses = "die, though foretold to live", "live, though foretold to die"
    return mutlib.Table(
        ["speed k", "starts", *misses],
        [
            (speed, len(GRID), int(sum(foretold & ~alive)), int(sum(alive & ~foretold)))
            for speed, alive in lives.items()
        ],
    )


page.attempt(table_of_misses)

# %% [markdown]
# The counts depend on our grid, but the reduced model errs both ways. Slow flowers remember the
# plants of the past. Where plants are scarce and increasing, flowers fall short of their balance, and a
# pollinator that the reduced model saves can starve. Where plants are abundant and declining,
# flowers linger, and can save one that it loses.
#
# In (c) the border bends back, which the reduced model's never does: a *larger* founding population
# can die where a smaller one lives. This does not show that extra pollinators do harm. On our grid a
# crowd also starts with fewer flowers, since their balance is lower, and slow flowers take long to
# recover. None of this counts against the paper: the flowers of (c) can outlive the animals, and it
# assumes the opposite.
#
# We have not proved that every orbit with flowers ends at an equilibrium: local stability does not
# rule out a distant cycle. A [random search](../../book/guide/checking.md#searches) with one
# pollinator finds no other end. It draws $k$ between 0.01 and 100, the other parameters between 0.1
# and 10, and starts between 0.01 and 10. We count a case as one that could have failed only if
# the pollinator has a positive equilibrium.


# %% tags=["hide-input"]
def draw(rng):
    shared, own = log_uniform(rng, 0.1, 10, 7), log_uniform(rng, 0.1, 10, 3)
    model = FlowerGuild(*shared, *own[:, None], k=log_uniform(rng, 0.01, 100))
    return model, log_uniform(rng, 0.01, 10, 3)


search(
    draw,
    lambda model, start, fate: fate.kind == "equilibrium",
    could_fail=lambda model, start, fate: bool(model.reduced().levels()),
    cases=300,
)

# %% [markdown]
# ## Exercise
#
# There is a simpler way to make flowers short-lived: raise the rate of withering $\omega$, and
# leave all else alone. What becomes of the pollinator as $\omega \to \infty$? Why is this not the
# limit that we took?
#
# <details><summary>Solution</summary>
#
# The reward $a_{21} = \alpha\sigma_2\beta_2/(\omega + \beta_0 N_0)$ tends to 0, while $\bar r_1$
# stays as it is. In the reduced model $N_1$ ends no higher than $\bar r_1/d_1$, so once
# $a_{21} < r_2 d_1/\bar r_1$ the pollinator dies out from every start. Its flowers wither before it
# finds them. Raising $k$ speeds up opening and visiting along with withering, so that $\bar r_1$,
# $b_{12}$ and $a_{21}$ keep their values, and only the lag goes.
#
# </details>
