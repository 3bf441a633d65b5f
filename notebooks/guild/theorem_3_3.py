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
# # Theorem 3.3: when one pollinator can live on the plant
#
# **How rich must the reward be for a pollinator to persist, and when does its own number matter?**

# %% tags=["hide-input"]
import mutlib
from mutlib import page, plots
from mutlib.claims import formula, proof, search, verdicts
from mutlib.papers.guild.borders import survey_borders
from mutlib.papers.guild.draws import near_separatrices, random_guild, random_start
from mutlib.papers.guild.pictures import plane_frame, plant_kind, reward_marks
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_3_3",
    "A rich reward keeps the pollinator and a poor one loses it; in between, it may "
    "need to start above a threshold.",
)

# %% [markdown]
# ## The model
#
# This is the paper's system (3.1), a plant with one pollinator. Visits cut the plant's losses, and
# the visitors share its flowers: each gets the *food per head* $N_1/(1 + N_2)$, and turns it into
# offspring at the rate $a_{21}$, its *reward*. All parameters are positive, and the paper assumes
# throughout that $\bar r_1 > b_{12}$, so the plant can live alone. A
# [nullcline](../../book/guide/glossary.md#nullcline) is the curve on which one species is at rest.


# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def pair(b12, a21, r2=1):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[r2], a=[a21])


DEPENDENT, SELF_RELIANT = 0.8, 0.2  # b12 of two plants

# The explorer's two models, and its start.
example, other = pair(DEPENDENT, 3.5), pair(SELF_RELIANT, 6, r2=3)
START = 0.4, 0.5

# The panels of the two pictures. The rewards 5, 1.25 and 3.2 lie on borders.
RICH = [pair(DEPENDENT, 6), pair(DEPENDENT, 5), pair(SELF_RELIANT, 1.25)]
POOR = [example, pair(DEPENDENT, 3.2), pair(DEPENDENT, 2.8), pair(SELF_RELIANT, 1)]

# %% tags=["hide-input"]
points = {
    "E_1": r"the plant alone, $(\bar N_1, 0)$",
    r"E^\pm": r"the crossings, at $N_1 = (\bar r_1 \pm \sqrt\Delta/a_{21})/2d_1$",
}
key = symbols("R*", "alone", "lambda", "Delta", "a1") | points
barred(mutlib.describe(example, key))

# %% [markdown]
# ## The statement
#
# > **Theorem 3.3.** Start with both species present.
# >
# > **(i)** If $\lambda > 0$, every orbit tends to $E^+$.
# >
# > **(ii)** If $\lambda = 0$, every orbit tends to $E^+$ when $a_{21} > a_{21}^1$, and otherwise to
# > $E_1$.
# >
# > **(iii)** If $\lambda < 0$, then $E_1$ is stable, and it takes every orbit when
# > $a_{21} \le a_{21}^1$. For larger $a_{21}$: **(I)** if $\Delta > 0$, the separatrix of the
# > saddle $E^-$ parts the basins of $E_1$ and $E^+$; **(II)** if $\Delta = 0$, the same holds with
# > $E^-$ and $E^+$ merged; **(III)** if $\Delta < 0$, every orbit tends to $E_1$.
#
# Where one equilibrium takes every orbit it is also stable, and so
# [globally asymptotically stable](../../book/guide/glossary.md#global-stability). A
# [saddle](../../book/guide/glossary.md#saddle) attracts only the starts on one curve, its
# [separatrix](../../book/guide/glossary.md#separatrix), and a
# [basin](../../book/guide/glossary.md#basin-of-attraction) is the set of starts with one limit. So
# (I) is an [Allee effect](../../book/guide/glossary.md#allee-effect): a small population declines
# where a large one lasts.
#
# The paper credits most of this to Jang (2002). Its own work is the two borderline cases, (ii) and
# (II), in which an eigenvalue is zero.
#
# ## Every clause in a picture
#
# Take $\bar r_1 = d_1 = r_2 = 1$. In a plant that depends heavily on visits ($b_{12} = 0.8$), the
# nullclines touch at $a_{21} = 3.2$ and rare pollinators can grow from $a_{21} = 5$. In one that
# mostly gets by alone ($b_{12} = 0.2$), they can grow from $a_{21} = 1.25$. We begin with the
# clauses in which a rare pollinator at least breaks even.


# %% tags=["hide-input"]
def clause(model):
    rare, delta = model.invasion_rate(), model.discriminant()
    rich = model.a[0] > model.thresholds().positive
    if rare > 0:
        return "i", "E+"
    if rare == 0:
        return "ii", "E+" if rich else "E1"
    if not rich:
        return "iii", "E1"
    if delta < 0:
        return "iii III", "E1"
    return "iii I" if delta > 0 else "iii II", "either"


WORDS = {
    ("i", "E+"): "grows when rare",
    ("ii", "E+"): "breaks even, and lives",
    ("ii", "E1"): "breaks even, yet dies",
    ("iii", "E1"): "too poor a reward for any number",
    ("iii I", "either"): "the nullclines cross twice",
    ("iii II", "either"): "the nullclines touch",
    ("iii III", "E1"): "the nullclines have parted",
}


def planes(models):
    titles = [
        f"{WORDS[clause(m)]}\n$b_{{12}} = {m.b12:g},\\ a_{{21}} = {m.a[0]:g}$"
        for m in models
    ]
    # The theorem assumes a plant that can live alone.
    names = [clause(m)[0] if m.plant_alone else "none" for m in models]
    letters = [name.replace(" ", r"\ ") for name in names]
    fig, axes = plots.panels(titles, letters=letters, height=2.6)
    for ax, model in zip(axes, models, strict=True):
        most = model.r1 / model.d1  # the most plants that can be at rest
        crowds = [1.1 * crowd for _, crowd in model.levels()]
        top = max(1.2 * model.a[0] * most / model.r[0] - 2, 1, *crowds)
        starts = [(0.05, 0.3), (0.4, 0.95), (1.05, 0.03)]
        starts = [(x * most, y * top) for x, y in starts]
        view = mutlib.portrait(model, [(0, 1.1 * most), (0, top)], starts=starts)
        plots.phase_plane(ax, view)
    return plots.legend(fig)


page.show(
    lambda: planes(RICH),
    alt="Three phase planes. In the first two every orbit ends at coexistence; in the "
    "third every orbit loses the pollinator.",
)

# %% [markdown]
# Compare the two panels of **(ii)**. In both, a rare pollinator exactly breaks even. In the first,
# a few more pollinators raise the plant enough to make up for sharing its flowers, and the
# population takes off. In the second they do not.
#
# In clause **(iii)** a rare pollinator starves, so $E_1$ is stable. A large population has
# somewhere else to go only while the nullclines meet above the axis, as they do in the top row.

# %% tags=["hide-input"]
page.show(
    lambda: planes(POOR),
    alt="Four phase planes in which the lone plant is stable. In the first two a "
    "separatrix parts its basin from that of coexistence; in the others it takes all.",
)

# %% [markdown]
# The explorer opens in case (iii I), with an orbit that starts a little above the separatrix and
# climbs to $E^+$. Move the reward from 6, in clause (i), down to 3, in (iii III). The marks under
# the slider are the thresholds; press one to land on it exactly. The self-reliant plant has
# $b_{12} = 0.2$, and a pollinator with $r_2 = 3$.

# %% tags=["hide-input"]
page.explore(
    example,
    sliders={"a21": (2.8, 6), "b12": (0.1, 0.9)},
    marks=reward_marks,
    presets=page.by_name(
        (plant_kind(model), mutlib.Preset(model, bounds=plane_frame(model, START, 4.5)))
        for model in (example, other)
    ),
    start=START,
    bounds=plane_frame(example, START, 4.5),
    t_end=60,
    alt="The phase plane of a plant and one pollinator, beside their time series.",
)

# %% [markdown]
# ## The proof
#
# Orbits are bounded and cannot cycle (Proposition 3.1), so the work is to count the positive
# equilibria (Proposition 3.2) and find which attract. We prove a little more, so that one proof
# serves the whole chapter. In the two denominators, replace $N_2$ by a *total* $C(N_2)$: any
# function with $C(0) = 0$ and a continuous slope $C' \ge 1$, smooth for $N_2 > 0$. This page needs
# only $C = N_2$. Call an orbit *positive* if both species are present.
#
# ### Every orbit comes to rest
#
# The axes are invariant, so no density turns negative. The plant declines above $\bar r_1/d_1$, so
# it stays under some bound $X$; and then $N_2$ declines above $X/R_2^*$. So orbits are bounded.
#
# Each species raises the other's growth: the system is strictly
# [cooperative](../../book/guide/glossary.md#cooperative-system). This has two classical
# consequences. By [Kamke's comparison theorem](../../book/guide/glossary.md#kamkes-theorem), if one
# positive start is at least as high as another in both densities, and not the same, its orbit is
# higher in both ever after. And in the plane each density is in the end monotone, so every bounded
# orbit tends to an equilibrium (this is [Proposition 3](../competition/proposition_3.ipynb) of the
# lecture notes). So there is no cycle, which completes Proposition 3.1.
# [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion) says so too, as the vector
# field divided by $N_1 N_2$ has a negative divergence, and also forbids a loop from a positive
# equilibrium back to itself.
#
# The plant grows whenever it is below $\bar N_1$, so no orbit with plants tends to the origin.

# %%
equations = example.equations()
N1, N2, r1, d1, b12, r2, a21 = equations.symbols("N1 N2 r1 d1 b12 r2 a21")
C, extra = sympy.symbols("C extra", nonnegative=True)
slope, gap = sympy.symbols("C' gap", positive=True)
total = sympy.Function("C")(N2)
named = {total.diff(N2, 2): sympy.Symbol("C''"), total.diff(N2): slope, total: C}

plant, pollinator = equations.growth.subs(N2, C)  # the two growth rates per head
F = sympy.Matrix([N1 * plant, N2 * pollinator]).subs(C, total)
J = F.jacobian([N1, N2]).xreplace(named)
dulac = (F / (N1 * N2)).jacobian([N1, N2]).trace().xreplace(named)
resting = steps(
    {
        "N1 falls from r1/d1 up": negative(plant.subs(N1, r1 / d1 + extra)),
        "N1 grows below its lone level": positive(
            plant.subs(r1, b12 + d1 * (N1 + gap))
        ),
        "N2 falls if C > a21 N1/r2": negative(pollinator.subs(C, a21 * N1 / r2 + gap)),
        "each species helps the other": positive([J[0, 1], J[1, 0]]),
        "Dulac's divergence": negative(dulac),
    }
)
resting

# %% [markdown]
# ### The equilibria
#
# The pollinator rests on its nullcline, $N_1 = R_2^*\,(1 + C)$. Let $\varphi(C)$ be the plant's
# growth rate per head there. Then
#
# $$
# -a_{21}(1 + C)\,\varphi(C) = d_1 r_2\,C^2 - \bar r_1 (a_{21} - a_{21}^1)\,C - d_1\lambda .
# $$
#
# This quadratic has the discriminant
# $\Delta = \bar r_1^2 (a_{21} - a_{21}^1)^2 + 4 d_1^2 r_2 \lambda$ and the roots
#
# $$
# C^\pm = \frac{\bar r_1 (a_{21} - a_{21}^1) \pm \sqrt\Delta}{2 d_1 r_2}.
# $$
#
# Each positive root is the total of just one $N_2$, and gives the equilibrium $E^\pm$. Both roots
# are positive if and only if they are real and have a positive sum and product: $\Delta \ge 0$,
# $a_{21} > a_{21}^1$ and $\lambda < 0$. For $a_{21} \ge a_{21}^1$, a real $C^+$ is positive unless
# both of its terms vanish. For $a_{21} < a_{21}^1$ it is positive if and only if the square root
# outweighs the first term, that is, if $\lambda > 0$. This is Proposition 3.2, and it leaves three
# cases: the pollinator survives from every start, from some, or from none.
#
# | The pollinator is | if | Positive equilibria | $\varphi > 0$ on |
# | --- | --- | --- | --- |
# | *persistent* | $\lambda > 0$, or $\lambda = 0$ and $a_{21} > a_{21}^1$ | $E^+$ | $(0, C^+)$ |
# | *bistable* | $\lambda < 0$, $a_{21} > a_{21}^1$, $\Delta \ge 0$ | $E^\pm$ | $(C^-, C^+)$ |
# | *non-viable* | $\Delta < 0$, or $\lambda \le 0$ and $a_{21} \le a_{21}^1$ | none | nowhere |
#
# At $E^\pm$ the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) has a negative
# trace, and its determinant has the sign of $\pm\sqrt\Delta$. So for $\Delta > 0$, as in every
# persistent case, $E^+$ is asymptotically stable; and $E^-$ is a saddle. At $E_1$ the eigenvalues
# are $b_{12} - \bar r_1$ and $\lambda$, so it is asymptotically stable if $\lambda < 0$.

# %%
alone, a1 = (r1 - b12) / d1, 2 * r2 * d1 / r1
rare, delta = a21 * alone - r2, r1**2 * a21**2 - 4 * d1 * r2 * b12 * a21
nullcline = r2 / a21 * (1 + C)
phi = plant.subs(N1, nullcline)
quadratic = d1 * r2 * C**2 - r1 * (a21 - a1) * C - d1 * rare
root = 2 * d1 * r2 * C - r1 * (a21 - a1)  # ±√Δ at C±
rest = {N1: nullcline, r1: d1 * nullcline + b12 / (1 + C)}
at_E1 = J.subs({N1: alone, N2: 0, C: 0})
counting = steps(
    {
        "the pollinator's nullcline": equal(pollinator.subs(N1, nullcline)),
        "the quadratic": equal(-a21 * (1 + C) * phi, quadratic),
        "its discriminant is Δ": equal(
            r1**2 * (a21 - a1) ** 2 + 4 * d1**2 * r2 * rare, delta
        ),
        "N1 at E± is as in (3.5)": equal(nullcline, (r1 + root / a21) / (2 * d1)),
        "the trace at E±": negative(J.trace().xreplace(rest)),
        "the determinant at E± is ±√Δ N1 N2 C'/(1 + C)²": equal(
            (J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0]).xreplace(rest),
            (root * N1 * N2 * slope / (1 + C) ** 2).xreplace(rest),
        ),
        "the Jacobian at E1 is triangular, with b12 − r1 and λ": equal(
            [at_E1[1, 0], at_E1[0, 0], at_E1[1, 1]], [0, b12 - r1, rare]
        ),
    }
)
counting

# %% [markdown]
# ### One fate
#
# **Persistent: clause (i), and the first half of (ii).** We must show that no positive orbit tends
# to $E_1$. The function
#
# $$
# W = \frac{\ln N_1}{d_1} + \int_1^{N_2} \frac{1 + C(y)}{a_{21}\,y}\,dy
# \qquad\text{has}\qquad \dot W = \frac{\varphi(C)}{d_1}.
# $$
#
# On an orbit that tended to $E_1$, $W$ would fall to $-\infty$. But $\varphi > 0$ for small totals,
# so $W$ would in the end be rising. Hence every positive orbit tends to the stable $E^+$.
#
# **Non-viable: the rest of (ii), the start of (iii), and (III).** Every positive orbit tends to
# $E_1$, as nothing else is left. It remains to show stability at $\lambda = 0$. At a point of the
# pollinator's nullcline where $\varphi < 0$, neither species grows, so by cooperativity no orbit
# leaves the *rectangle* between that point and the origin. Nor does an orbit cross a line
# $N_1 = \bar N_1 - \varepsilon$ to the left. At $\lambda = 0$ the nullcline starts at $E_1$, so
# these [positively invariant sets](../../book/guide/glossary.md#invariant-set) shrink to $E_1$,
# which is therefore stable.
#
# ### Two fates
#
# **Bistable: (I) and (II).** Let $B$ be the set of positive starts that tend to $E_1$. It is open,
# as $E_1$ is asymptotically stable, and by Kamke's theorem it holds every start below one of its
# own.
#
# 1. *Each vertical line begins in $B$ and leaves it.* Its foot tends to $E_1$, and so do starts
#    close by. And since $\dot N_2 \ge -r_2 N_2$, a start that is high enough keeps the total above
#    $C^- + 1$ for as long as we like. The plant meanwhile rises past its level at $E^-$. The orbit
#    is then higher than $E^-$ in both densities, and stays so.
# 2. *The border $S$ of $B$ is a falling curve.* It is invariant. If one of its points were above
#    another, it would a moment later be higher in both densities. So would some points of $B$ close
#    to it, which would put the lower point in $B$. So $S$ meets each vertical line once, and is the
#    graph of a continuous, decreasing function. Below it lies $B$.
# 3. *$S$ is the separatrix.* Its points are in no open basin, so they tend to $E^-$. The rectangles
#    put every start that is lower than $E^-$ in both densities in $B$, so $S$ passes through $E^-$.
# 4. *If $\Delta > 0$, starts above $S$ tend to $E^+$.* Otherwise two orbits, one above the other,
#    would both tend to $E^-$. The upper one has the larger $W$. As $\varphi$ rises through $C^-$,
#    the gap in $W$ would in the end be growing, and yet it must tend to 0.
# 5. *If $\Delta = 0$, starts above $S$ tend to $E^+ = E^-$,* the only limit left. One eigenvalue is
#    zero there, with left and right null vectors $w$ and $v$. With $F$ for the vector field,
#    $w \cdot \partial F/\partial a_{21} \ne 0$ and $w \cdot D^2F(v, v) \ne 0$, so by
#    [Sotomayor's theorem](../../book/guide/glossary.md#sotomayors-theorem) this is a
#    [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), in which two
#    equilibria meet and vanish. Just two orbits, the separatrices, enter a saddle-node in another
#    direction than $\pm v$. Both entries of $v$ are positive and $S$ falls, so these two make up
#    $S$. Orbits above $S$ therefore come in along $\pm v$, and from above, as points lower than
#    $E^-$ in both densities are in $B$.
#
# In both cases, an orbit that starts above $S$ is in the end higher than $E^-$ in both densities. ∎

# %%
rate_of_W = plant / d1 + (1 + C) / a21 * pollinator
fold = {N1: nullcline, r1: 2 * d1 * nullcline, b12: d1 * nullcline * (1 + C)}
w = sympy.Matrix([a21 * N2 / (1 + C), d1 * N1])
v = sympy.Matrix([b12 * slope / (1 + C) ** 2, d1])
bends = [v.dot(sympy.hessian(f, (N1, N2)).xreplace(named) * v) for f in F]
deciding = steps(
    {
        "the rate of W is φ/d1": equal(rate_of_W, phi / d1),
        "the slope of φ at C± is ∓√Δ / (a21 (1 + C))": equal(
            phi.diff(C), (-root / (a21 * (1 + C))).xreplace(rest)
        ),
        "the fold is at rest, with Δ = 0": equal(
            [e.xreplace(fold) for e in (plant, delta)]
        ),
        "w and v are null vectors there": equal(
            [(w.T * J).xreplace(fold), (J * v).xreplace(fold)]
        ),
        "both entries of v": positive(v),
        "w · ∂F/∂a21": positive(w.dot(F.diff(a21).xreplace(named))),
        "w · D²F(v, v)": negative(sympy.factor(w.dot(bends).xreplace(fold))),
    }
)
deciding

# %% [markdown]
# ## The paper's own algebra
#
# The paper takes another route, by the
# [centre manifold](../../book/guide/glossary.md#centre-manifold), and we check its formulas too. At
# $\lambda = 0$ it moves to coordinates in which $y_1$ decays quickly and $y_2$ is the slow
# direction: $N_1 = \bar N_1 + y_1 + b_{12} y_2$ and $N_2 = d_1 y_2$. The quadratic terms of
# $\dot y_2$ are

# %% tags=["hide-input"]
y1, y2, size = sympy.symbols("y1 y2 epsilon")
near_E1 = {N1: alone + y1 + b12 * y2, N2: d1 * y2, a21: r2 / alone}
slow = equations.rhs[1].xreplace(near_E1) / d1
scaled = slow.xreplace({y1: size * y1, y2: size * y2})
leading = sympy.factor(scaled.diff(size, 2).subs(size, 0) / 2)
leading

# %% [markdown]
# Once $y_1$ has decayed, the sign is that of $2 b_{12} - \bar r_1$: pollinators grow from rarity
# when more than half of the plant's growth depends on them. At $\lambda = 0$, that is the condition
# $a_{21} > a_{21}^1$. The table sets the paper's formulas against SymPy's, with $g = 1/(1 + N_2)$.
# One intermediate line has a misplaced $d_1$, which does not reach the result.

# %% tags=["hide-input"]
g = 1 / (1 + N2)
printed_jacobian = sympy.Matrix(
    [
        [r1 - 2 * d1 * N1 - b12 * g, b12 * N1 * g**2],
        [a21 * N2 * g, -r2 + a21 * N1 * g - a21 * N1 * N2 * g**2],
    ]
)
# At E±, with root = ±√Δ: the two conditions of rest, solved for r2 and b12.
root = 2 * d1 * a21 * N1 - r1 * a21
at_rest = {r2: a21 * N1 * g, b12: (r1 - d1 * N1) / g}
middle = r2 * y2 * (-1 + (y1 + b12 * y2 + alone) * d1 / (alone * (d1 + y2)))
page.check(
    "guild",
    eq3_2=formula(printed_jacobian, equations.jacobian),
    eq6_3=formula(N1 * N2 * g**2 * root, equations.jacobian.xreplace(at_rest).det()),
    eq6_1_middle=formula(middle, slow, truth="denominator d1 (1 + d1 y2)"),
    eq6_1_expansion=formula(r2 * y2 / alone * (y1 + y2 * (2 * b12 - r1)), leading),
)

# %% [markdown]
# ## A numerical check
#
# Every proved clause in this chapter keeps a
# [random search](../../book/guide/checking.md#searches), as a check on the proof and on the code.
# We draw $\bar r_1$, $d_1$ and $r_2$ between 0.1 and 10, and starts over three orders of magnitude.
# The borderline rewards are set exactly, since chance would never hit them. Each orbit is then
# followed to its end by a method that knows nothing of $\lambda$ or $\Delta$. A case is *undecided*
# if that method cannot tell where the orbit ends; it counts neither for nor against. For
# Proposition 3.2 we count equilibria in exact fractions, with half of the rewards exactly on
# $\Delta = 0$, $\lambda = 0$ or $a_{21} = a_{21}^1$.


# %% tags=["hide-input"]
def place(model, name):
    return model.levels()[-1] if name == "E+" else (model.plant_alone, 0)


def one_fate(name, end, reward="any"):
    def draw(rng):
        model = random_guild(rng, reward)
        return model, random_start(rng, model)

    return search(
        draw,
        lambda model, start, fate: fate.is_at(place(model, end)),
        where=lambda model, start: clause(model) == (name, end),
        cases=200,
    )


def two_fates(reward):
    def parted(model, starts, fates):
        below, above = fates
        return below.is_at(place(model, "E1")) and above.is_at(place(model, "E+"))

    planes = near_separatrices(lambda rng: random_guild(rng, reward), models=5)
    return search(planes, parted, cases=100)


def anywhere(rng):
    model = random_guild(rng)
    return model, 100 * random_start(rng, model)


def proved(found):
    by = "cooperativity and Kamke's theorem"
    return proof(resting, counting, deciding, by=by, search=found)


settled = search(anywhere, lambda _, x, fate: fate.kind == "equilibrium", cases=200)
lower_exists, upper_exists = survey_borders()
page.check(
    "guild",
    prop3_1=proof(resting, by="bounds and Dulac's criterion", search=settled),
    prop3_2_i=proof(counting, by="the roots of a quadratic", search=lower_exists),
    prop3_2_ii=proof(counting, by="the roots of a quadratic", search=upper_exists),
    thm3_3_i=proved(one_fate("i", "E+")),
    thm3_3_ii_above=proved(one_fate("ii", "E+", "invasion")),
    thm3_3_ii_below=proved(one_fate("ii", "E1", "invasion")),
    thm3_3_iii=proved(one_fate("iii", "E1")),
    thm3_3_iii_I=proved(two_fates("bistable")),
    thm3_3_iii_II=proved(two_fates("fold")),
    thm3_3_iii_III=proved(one_fate("iii III", "E1")),
)

# %% [markdown]
# The same proof carries over to two pollinators in
# [Theorem 4.4](theorem_4_4.ipynb), and to any number in [Theorem 5.6](theorem_5_6.ipynb).
#
# ## Exercise
#
# A plant can set seed without visitors, and so loses less than half of its growth when they are
# absent: $b_{12} < \bar r_1/2$. Can its pollinator have a threshold density?
#
# <details><summary>Solution</summary>
#
# No. A threshold needs clause (iii) with $a_{21} > a_{21}^1$, and $\lambda < 0$ means
# $a_{21} < r_2 d_1/(\bar r_1 - b_{12})$. Both can hold only if
# $2/\bar r_1 < 1/(\bar r_1 - b_{12})$, that is, if $b_{12} > \bar r_1/2$. The Allee effect comes
# from the plant's dependence: a pollinator that adds little to its own food supply gains little
# from company.
#
# </details>
