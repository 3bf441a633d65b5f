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
# # Theorem 3.2: around a hub, one inequality is enough
#
# **One pollinator serves many plants. Which of them could make the community grow without bound?**

# %% tags=["hide-input"]
import numpy as np

from mutlib import page, plots
from mutlib.claims import formula, log_uniform, proof, search, verdicts
from mutlib.papers.facultative import trials
from mutlib.papers.facultative.draws import one_limit

verdicts(
    "facultative",
    "theorem_3_2",
    "What counts is the product of what each plant gets and gives, summed over the "
    "plants, and not how abundant it is.",
)

# %% [markdown]
# ## The model
#
# Take the Wolin–Lawlor model of [Theorem 3.1](theorem_3_1.ipynb), in which partners raise one
# another's [carrying capacity](../../book/guide/glossary.md#carrying-capacity), and cut every link
# that does not touch species $n$, the *hub*. This network is a *star*, and its model is eq. (9) of
# the [paper](index.ipynb). The pictures below use this star of four plants.

# %%
import sympy

import mutlib
from mutlib.claims import equal, steps
from mutlib.papers.facultative import WolinLawlor


# %% tags=["parameters"]
def meadow(last_gives=0.5):
    b = [
        [0, 0, 0, 0, 0.8],  # the last column is what each plant gets from the hub
        [0, 0, 0, 0, 5],
        [0, 0, 0, 0, 0.4],
        [0, 0, 0, 0, 0.2],
        [0.5, 0.01, 1, last_gives, 0],  # and the last row is what each gives back
    ]
    return WolinLawlor(r=[1] * 5, A=[1] * 5, K=[1] * 5, b=b)


MEADOWS = meadow(), meadow(0.75), meadow(1.5)  # panels (a), (b) and (c)
START = 1, 1, 1, 1, 1  # of the explorer's orbit

# %% [markdown]
# With two plants and the hub as species 3, the model reads:

# %%
links = [[0, 0, 1], [0, 0, 1], [1, 1, 0]]
trio = WolinLawlor(r=[1] * 3, A=[1] * 3, K=[1] * 3, b=links)  # used in symbols only

# %% tags=["hide-input"]
named = trio.with_values(lambda name, _: sympy.Symbol(name))
matrix = sympy.Matrix(named.C).applyfunc(sympy.nsimplify)
mutlib.describe(
    trio,
    {
        "C": ("the matrix of eq. (3)", matrix),
        "M_k": r"a leading minor: the determinant of the top left $k \times k$ corner of $C$",
        "L_1": (
            "the gain of the feedback loop through plant 1",
            matrix[0, 2] * matrix[2, 0],
        ),
    },
)

# %% [markdown]
# ## The statement
#
# Plant $k$ gets $b_{kn}$ from the hub and gives $b_{nk}$ back, so a benefit that goes out to it
# returns multiplied by the *loop gain* $L_k = A_n A_k\, b_{kn}\, b_{nk}$.
#
# > **Theorem 3.2.** If $L = L_1 + \dots + L_{n-1} < 1$, there is exactly one equilibrium with all
# > species present, and it is [globally stable](../../book/guide/glossary.md#global-stability): it
# > is stable, and attracts every start with all species present.
#
# ## Adding plants one at a time
#
# Four plants join the hub in turn, with all $r$, $A$, $K$ and $p$ equal to 1. Plant 2 gets by far
# the most from the hub, and returns next to nothing.


# %% tags=["hide-input"]
def star(gets, gives):
    """The matrix b, from what each plant gets from the hub and gives back."""
    b = np.zeros((len(gets) + 1,) * 2)
    b[:-1, -1], b[-1, :-1] = gets, gives
    return b


def loops(model):
    return model.A[-1] * model.A[:-1] * model.b[:-1, -1] * model.b[-1, :-1]


def outcome(model):
    page.needs(not model.b[:-1, :-1].any(), "a star, with no links between its plants")
    L = round(loops(model).sum(), 12)
    return "borderline" if L == 1 else "bounded" if L < 1 else "unbounded"


# Pink is left out, as the explorer below draws its orbit in it.
PLANTS, HUB = [plots.GREEN, plots.BLUE, plots.RED, plots.PURPLE], plots.GREY


def arrivals(ax, model, wait=150):
    """Let one more plant in, at a low density, after each wait."""
    x = np.array([0, 0, 0, 0, (model.A[-1] * model.K[-1]) ** (1 / model.p)])
    for k in range(4):
        x[k] = 0.1
        orbit = trials.while_finite(model, x, wait * (4 if k == 3 else 1), tol=1e-8)
        for i, colour in enumerate(PLANTS[: k + 1]):
            ax.plot(orbit.t + k * wait, orbit.x[:, i], color=colour, lw=1.2)
        ax.plot(orbit.t + k * wait, orbit.x[:, -1], "--", c=HUB, lw=2, label="hub")
        x = orbit.x[-1]
        if x.max() > 1e50:  # it has run away before the next plant is due
            break
    ax.set(yscale="log", ylim=(0.1, 1e5), xlabel="time", ylabel="density")


def loop_gains():
    totals = [f"$L = {loops(model).sum():.3g}$" for model in MEADOWS]
    notes = [outcome(model) for model in MEADOWS]
    titles = [f"{total}: {note}" for total, note in zip(totals, notes, strict=True)]
    fig, axes = plots.panels([*titles, "the loop gains"], height=2.5)
    for ax, model in zip(axes[:3], MEADOWS, strict=True):
        arrivals(ax, model)
    bars, spent = axes[3], np.zeros(3)
    for k, shares in enumerate(np.transpose([loops(m) for m in MEADOWS]), start=1):
        look = {"color": PLANTS[k - 1], "edgecolor": "white", "label": f"plant {k}"}
        bars.bar(range(3), shares, 0.6, bottom=spent, **look)
        spent += shares
    bars.set_xticks(range(3), notes)
    bars.axhline(1, color=plots.INK, lw=1)
    bars.set(xlabel="community", ylabel="$L$")
    return plots.legend(fig, columns=5)


page.show(
    loop_gains,
    alt="Four plants join a hub in turn, and each arrival lifts all densities. They "
    "level off when the stacked loops stay below one, and keep rising otherwise.",
)

# %% [markdown]
# Panels (a) to (c) differ only in what the last plant gives. In **(a)** $L < 1$, and each arrival
# lifts everyone to a new level. The plants never meet, yet they are mutualists through the hub. In
# **(b)** $L$ reaches 1, and in **(c)** it exceeds 1: neither levels off.
#
# The most abundant species is plant 2, and **(d)** shows that its loop gain is the least. In (a) it
# is 23 times as common as plant 4, with half the gain. Abundance need not show a species' part in
# the feedback.
#
# Started together, the five species of (a) reach the same levels as before. The hub is species 5,
# so the slider $b_{54}$ is what plant 4 gives, and $b_{25}$ is what plant 2 gets. The first need
# only rise by half to bring $L$ to 1; the second must double.


# %% tags=["hide-input"]
def limits(model):
    """The value at which each link alone would bring L to 1."""
    shares = loops(model)
    links = {"b54": (model.b[4, 3], shares[3]), "b25": (model.b[1, 4], shares[1])}
    ends = {k: b * (1 + (1 - shares.sum()) / L) for k, (b, L) in links.items() if L}
    return {name: {"L = 1 at": end} for name, end in ends.items() if end > 0}


def explorer():
    first, _, last = MEADOWS
    return page.explore(
        first,
        sliders={"b54": (0.05, 2), "b25": (1, 15)},
        marks=limits,
        presets=page.by_name((outcome(model), model) for model in (first, last)),
        start=START,
        bounds=[(0, trials.holding(350, START, first.coexistence()))] * 5,
        t_end=300,
        log=True,
        colours=[*PLANTS, HUB],
        meanings={f"x{k}": f"plant {k}" for k in range(1, 5)}
        | {"x5": "the hub", "b54": "what plant 4 gives", "b25": "what plant 2 gets"},
        alt="The densities of four plants and their hub, as two of the links change.",
    )


page.attempt(explorer)

# %% [markdown]
# ## The proof
#
# Theorem 3.1 asks that $(-1)^k M_k > 0$ for every $k$, that is, that $-C$ be a non-singular
# [M-matrix](../../book/guide/glossary.md#m-matrix). Without the hub, the plants do nothing for one
# another, so the top left corners of the matrix $C$ are $-I$, and $M_k = (-1)^k$ for $k < n$. For
# the last minor, add $C_{nk}$ times row $k$ to the last row, for each plant $k$. This clears the
# $k$th entry of that row, adds $L_k$ to its last entry, and touches nothing else. The matrix is now
# triangular, with the diagonal $-1, \dots, -1, L - 1$. So $(-1)^n M_n = 1 - L > 0$. Our proof of
# Theorem 3.1 allows missing links, so it applies to a star. ∎
#
# Each plant is cleared by itself, so one stands for all. We read $C$ off the model: with
# $u_i = x_i^p$, the per-capita rate $\dot x_i/x_i$, times $(K_i + \sum_k b_{ik} u_k)/r_i$, is
# $A_i K_i + (Cu)_i$.

# %%
system = trio.equations()
p, A1, A3, b13, b31 = system.symbols("p A1 A3 b13 b31")
u = sympy.symbols("u1:4", positive=True)
rates = system.growth.subs({x**p: u_i for x, u_i in zip(system.x, u, strict=True)})
C = sympy.Matrix(
    [
        sympy.numer(sympy.together(g / r))
        for g, r in zip(rates, system.symbols("r1 r2 r3"), strict=True)
    ]
).jacobian(u)
change = C[2, 0] * C[0, :]  # what clearing plant 1 adds to the hub's row
elimination = steps(
    {
        "the plants' corner of C is −I": equal(C[:2, :2], -sympy.eye(2)),
        "the links have the entries A b": equal(
            [C[0, 2], C[2, 0]], [A1 * b13, A3 * b31]
        ),
        "the hub's own entry is −1": equal(C[2, 2], -1),
        "a plant clears its entry, and adds its L to the last": equal(
            change, [-C[2, 0], 0, A3 * A1 * b13 * b31]
        ),
    }
)
elimination

# %% [markdown]
# ## The equilibrium, and the determinant
#
# Each plant rests at $x_k^p = A_k(K_k + b_{kn} x_n^p)$. Putting that into the hub's equation gives
# a formula that the paper does not print:
#
# $$
# x_n^p = \frac{A_n\left(K_n + \sum_k b_{nk} A_k K_k\right)}{1 - L}.
# $$
#
# The numerator is what the hub would have if the plants did not respond to it. The feedback
# multiplies this by $1/(1 - L)$, which is 20 in panel (a). We set the formula against the orbits of
# random stars of five species:


# %% tags=["hide-input"]
def random_star(rng, n):
    r, A, K = log_uniform(rng, 0.1, 10, (3, n))
    gets = log_uniform(rng, 0.03, 30, n - 1)
    shares = log_uniform(rng, 0.03, 3, n - 1) / (n - 1)
    b = star(gets, gives=shares / (A[-1] * A[:-1] * gets))
    return WolinLawlor(r, A, K, b, p=rng.uniform(1, 3))


def hub_at_rest(m):
    unaided = m.A[-1] * (m.K[-1] + m.b[-1] @ (m.A * m.K))
    return (unaided / (1 - loops(m).sum())) ** (1 / m.p)


search(
    lambda rng: (random_star(rng, 5), log_uniform(rng, 0.01, 100, 5)),
    lambda model, start, fate: abs(fate.x[-1] / hub_at_rest(model) - 1) < 1e-4,
    where=lambda model, start: loops(model).sum() < 1,
    cases=200,
)

# %% [markdown]
# SymPy checks the paper's minors for stars of two to six species. The theorem itself is tried on
# stars of 3, 5 and 8, whose links span three orders of magnitude or more, from a low start and an
# uneven one.

# %% tags=["hide-input"]
corners, signs, determinants, printed = [], [], [], []
for n in range(2, 7):
    model = WolinLawlor(*np.ones((3, n)), star(*np.ones((2, n - 1))))
    symbolic = model.with_values(lambda name, _: sympy.Symbol(name))
    C = sympy.Matrix(symbolic.A[:, None] * symbolic.b) - sympy.eye(n)
    corners += [C[:k, :k].det() for k in range(1, n)]
    signs += [(-1) ** k for k in range(1, n)]
    determinants.append(C.det(method="laplace"))
    printed.append((-1) ** (n - 1) * (-1 + loops(symbolic).sum()))

stars = one_limit(random_star, [3, 5, 8], where=lambda m: loops(m).sum() < 1, cases=70)
page.check(
    "facultative",
    hub_minors=formula(signs, corners),
    hub_determinant=formula(printed, determinants),
    thm3_2=proof(elimination, by="Theorem 3.1", search=stars, uses=["thm3_1"]),
)

# %% [markdown]
# ## Exercise
#
# Where does the hub come to rest in panel (a)? Now remove either the commonest plant or the rarest.
# Which loss hurts the hub more?
#
# <details><summary>Solution</summary>
#
# With all four, the numerator is $1 + 0.5 + 0.01 + 1 + 0.5$, and the hub rests at
# $3.01/0.05 = 60.2$. Without plant 2 it is $3/0.1 = 30$, and without plant 4 it is
# $2.51/0.15 = 16.7$. The rare plant matters more. Notice also that losing plant 2, which gives
# almost nothing per head, halves the hub: close to the limit, every loop counts.
#
# ```python
# for start in [1, 1, 1, 1, 1], [1, 0, 1, 1, 1], [1, 1, 1, 0, 1]:
#     print(mutlib.settle(meadow(), start).x[-1])
# ```
#
# </details>
