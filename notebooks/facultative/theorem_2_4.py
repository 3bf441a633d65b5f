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
# # Theorem 2.4: what the matrix C can and cannot tell
#
# **Does the behaviour of a very large community decide the fate of a small one?**
#
# [Theorem 2.3](theorem_2_3.ipynb) leaves two alternatives, a floor or runaway growth. To choose
# between them the paper supposes that the [reproductive numbers](theorem_1_1.ipynb) have the form
#
# $$
# R_i(s) = \sum_{k \ne i} C_{ik}\left(\frac{s_k}{s_i}\right)^p, \qquad C_{ik} \ge 0,
# $$
#
# for each mix of species $s$ and one fixed power $p$. It gathers the $C_{ik}$ in a matrix $C$ with $-1$ on its diagonal. The matrix is *stable* if all its
# eigenvalues have negative real parts.
#
# > **Theorem 2.4.** Take the hypotheses of Theorem 2.3, and $R_i$ of this form.
# >
# > **(1)** If $C$ is stable, there is a coexistence equilibrium that is a floor for all positive
# > starts. With sublinearity, (SL), it is unique, and attracts them all.
# >
# > **(2)** If $C$ is unstable and irreducible, every solution with a non-zero start is unbounded.
#
# Clause (1) holds because $R_i(s) < 1$ for all $i$ says $C s^p < 0$, with the power taken
# entry by entry, and a positive $s$ can do
# that exactly when $C$ is stable. Theorem 1.1 then rules out runaway growth. **Clause (2) is false
# as stated.**
#
# ## Same matrix, different fates
#
# Let each of two partners have room for $h(y) = 1 + b\,y^3/(T + y^2)$, where $y$ is the density of
# the other:
#
# $$
# \dot x_i = x_i\left(1 - \frac{x_i}{h(x_k)}\right).
# $$
#
# Far out, $h(y) \approx b y$ whatever $T$ is, so $C$ is stable exactly when $b < 1$. At $T = 0$
# this is Wolin and Lawlor's model, and (SL) holds. A larger $T$ makes rare partners less useful:
# we call this *late help*.
# Equilibria with $x_1 = x_2 = y$ lie where $h(y) = y$.

# %%
import numpy as np
import sympy
from scipy.integrate import solve_ivp

import mutlib
from mutlib import plots
from mutlib.claims import check, refutation
from mutlib.papers.facultative import cooperative, trials
from mutlib.papers.facultative.assumptions import assumptions, reproductive_numbers


def pair(b, T, family=cooperative.LateHelp):
    return family(r=[1, 1], K=[1, 1], b=[[0, b], [b, 0]], T=T)


def b_at_rest(y, T):
    return (y - 1) * (T + y**2) / y**3


# %% tags=["hide-input"]
def branches():
    b, T = 2, 12
    titles = ["$T = 0$: sublinear", "$T = 4$: late help", f"$T = {T:g}$: later still"]
    fig, axes = plots.panels(
        [*titles, f"orbits at $T = {T:g}$, $b = {b:g}$"], height=2.6
    )
    y = np.geomspace(1, 100, 800)
    for ax, delay in zip(axes[:3], (0, 4, T), strict=True):
        strength = b_at_rest(y, delay)
        stable = np.gradient(strength) > 0  # there h'(y) < 1
        ax.plot(
            np.where(stable, strength, np.nan), y, c=plots.RED, label="stable branch"
        )
        ax.plot(
            np.where(stable, np.nan, strength), y, ":", c=plots.RED, label="saddles"
        )
        ax.axvspan(
            1, 2.5, color=plots.tint(plots.ORANGE), zorder=0, label="$C$ unstable"
        )
        ax.set(xlim=(0, 2.5), ylim=(1, 100), yscale="log")
        ax.set(xlabel="strength of help, $b$", ylabel="density at rest, $y$")
    model = pair(b, T)
    plots.phase_plane(axes[3], mutlib.portrait(model, [(0, 3.5), (0, 3.5)]))
    for start in (0.2, 0.4), (0.3, 2.5), (3, 0.3), (2.8, 2):
        plots.orbit_path(axes[3], trials.while_finite(model, start, 30))
    return plots.legend(fig)


mutlib.show(
    branches,
    alt="Equilibrium density against b for three values of T. For the largest, a "
    "stable branch reaches into the range where C is unstable, as a phase plane shows.",
)

# %% [markdown]
# In **(a)** the matrix tells the whole story: one equilibrium for $b < 1$, none beyond. In **(b)**,
# without (SL), a narrow range of $b$ just below 1 has two stable states. Clause (1) allows that,
# and the lower is the floor. In **(c)** the lower branch carries on deep into the shaded range,
# where clause (2) says that everything runs away. Panel **(d)** shows what happens instead: only
# starts beyond a separatrix do.
#
# Below, a sparse start in (d) settles at the low state, although $C$ is unstable. Click on either
# side of the separatrix. Then slide $b$: nothing happens to the low state at $b = 1$, where $C$
# changes stability. It lasts until it meets the saddle, which for $T = 12$ is at $b = 2.13$.


# %% tags=["hide-input"]
def thresholds(model):
    T = model.T
    fold = b_at_rest(T - np.sqrt(T**2 - 3 * T), T) if T > 3 else None
    return {"b": {"C unstable above": 1, "low state ends at": fold}}


mutlib.explore(
    pair(2, 12),
    sliders={"b": (0.5, 2.5), "T": (1, 14)},
    link={"b": ["b12", "b21"]},
    marks=thresholds,
    presets={"clause (1)": pair(0.6, 12), "against clause (2)": pair(2, 12)},
    start=(0.2, 0.4),
    bounds=[(0, 3.5), (0, 3.5)],
    t_end=40,
    alt="The phase plane of a pair with late help, beside its time series.",
)

# %% [markdown]
# ## The counterexample, checked
#
# Take $b = 2$ and $T = 12$. Like the paper's own models, this pair meets
# [assumption (NV)](theorem_1_1.ipynb), that losses never vanish, only along rays. To leave no
# loophole we multiply each per-capita rate by $1 + x_i^2$, which moves no nullcline, and take
# $a_i = 2 + x_i^2$. Losses then never fall below 1.

# %%
model = pair(2, 12, cooperative.HastyLateHelp)
equations = model.equations(exact=True)
x = x1, x2 = equations.x
mix = s1, s2 = sympy.symbols("s1 s2", positive=True)
a = [2 + density**2 for density in x]
f = [gain - g for gain, g in zip(a, equations.growth, strict=True)]
hypotheses = assumptions(a, f, x, K=[1, 1]) | {
    "form of R": reproductive_numbers(a, f, x, mix) == [2 * s2 / s1, 2 * s1 / s2],
    "C unstable, irreducible": trials.abscissa(model.C) > 0 and model.C.all(),
}
mutlib.Table(["hypothesis", "holds"], hypotheses.items())

# %% [markdown]
# Every hypothesis holds. Yet on the diagonal the per-capita rate has two positive roots:

# %%
diagonal = sympy.factor(equations.growth[0].subs(x2, x1))
diagonal

# %% [markdown]
# They are 2 and $(\sqrt{33} - 3)/2 \approx 1.372$. An equilibrium is itself a bounded solution, and
# the lower one attracts. The clause also fails in a simpler way, for *every* model of the paper:
# a species that starts alone settles at its capacity. We confirm each failure twice, by exact
# algebra and by integration; the verdicts are in the last table of this page.

# %% tags=["hide-input"]
low = (sympy.sqrt(33) - 3) / 2


def ends_at(start, point):
    run = solve_ivp(lambda t, x: model.rhs(x), (0, 60), start, "LSODA", rtol=1e-9)
    ends = [run.y[:, -1], mutlib.simulate(model, start, 60).x[-1]]
    return np.allclose(ends, np.array(point, dtype=float), atol=1e-5)


inside = refutation(
    "(0.2, 0.4) → (1.372, 1.372)",
    hypotheses=hypotheses,
    methods={
        "exact equilibrium": sympy.expand(sympy.numer(diagonal).subs(x1, low)) == 0,
        "two integrators": ends_at((0.2, 0.4), (low, low)),
    },
)
on_axis = refutation(
    "(3, 0) → (1, 0)",
    hypotheses=hypotheses,
    methods={
        "exact equilibrium": equations.rhs.subs({x1: 1, x2: 0}).is_zero_matrix,
        "two integrators": ends_at((3, 0), (1, 0)),
    },
)

# %% [markdown]
# ## Where the argument slips, and the repair
#
# The result that the paper builds on says that an unstable, irreducible $C$ gives *some* unbounded
# solutions. Theorem 2.3 does not turn "some" into "all", because its second alternative sets a
# floor and no ceiling.
#
# (SL) closes the gap. If there were an equilibrium $x^*$, then (SL) would keep gains at or below
# losses all along the ray beyond it. So $R_i(x^*) \le 1$ for each $i$, and $C$ could have no
# eigenvalue with a positive real part. The repaired clause reads: *if $C$ is unstable and irreducible,
# and (SL) holds, every solution with all species present is unbounded.* Here it is on random Wolin–Lawlor trios:


# %%
def stable(model):
    return trials.abscissa(model.C) < 0


sublinear = [trials.random_wolin_lawlor]
trials.across(sublinear, trials.all_unbounded, where=lambda m: not stable(m))

# %% [markdown]
# Clause (1) needs no repair. We try its floor on trios with late help, which lack (SL), and its
# single limit on Wolin–Lawlor trios.

# %% tags=["hide-input"]
check(
    "facultative",
    thm2_4_1=trials.across([trials.random_late], trials.has_floor, where=stable),
    thm2_4_1_sublinear=trials.across(sublinear, trials.one_limit, where=stable),
    thm2_4_2_axis=on_axis,
    thm2_4_2_interior=inside,
)

# %% [markdown]
# The paper's applications, from [Theorem 3.1](theorem_3_1.ipynb) on, never use clause (2), and are
# untouched.
#
# ## Exercise
#
# How large must $T$ be for the stable branch to enter the shaded range?
#
# <details><summary>Solution</summary>
#
# The branch crosses $b = 1$ where $(y - 1)(T + y^2) = y^3$, that is, $y^2 - Ty + T = 0$. This has
# two real roots when $T > 4$. Panel **(b)** is the borderline: its fold touches $b = 1$ at $y = 2$.
#
# </details>
