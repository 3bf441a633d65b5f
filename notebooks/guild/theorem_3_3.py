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
# # Theorem 3.3: when one pollinator can live on the plant
#
# **How rich must the reward be for a pollinator to persist, and when does its own number matter?**
#
# Before [two pollinators](index.ipynb) can help or harm each other, we must know what one does
# alone. That is the paper's system (3.1):
#
# $$
# \begin{aligned}
# \dot N_1 &= N_1\left(\bar r_1 - d_1 N_1 - \frac{b_{12}}{1 + N_2}\right), \\
# \dot N_2 &= N_2\left(-r_2 + \frac{a_{21} N_1}{1 + N_2}\right).
# \end{aligned}
# $$
#
# Without the pollinator, the plant settles at $E_1 = (\bar N_1, 0)$, where
# $\bar N_1 = (\bar r_1 - b_{12})/d_1$. Three quantities tell what happens with it:
#
# - $\lambda = a_{21}\bar N_1 - r_2$ is the growth rate of a rare pollinator at $E_1$.
# - $\Delta = \bar r_1^2 a_{21}^2 - 4 d_1 r_2 b_{12} a_{21}$ is positive when the nullclines cross.
#   They do so at $E^\pm$, where $N_1 = (\bar r_1 \pm \sqrt\Delta / a_{21}) / 2d_1$.
# - $a_{21}^1 = 2 r_2 d_1/\bar r_1$. If the nullclines first touch below this reward, they do so at
#   a negative $N_2$, where no population can be.
#
# > **Theorem 3.3.** Start with both species present.
# >
# > **(i)** If $\lambda > 0$, every orbit tends to $E^+$.
# >
# > **(ii)** If $\lambda = 0$, every orbit tends to $E^+$ when $a_{21} > a_{21}^1$, and otherwise to $E_1$.
# >
# > **(iii)** If $\lambda < 0$, then $E_1$ is stable, and it takes every orbit when
# > $a_{21} \le a_{21}^1$. For larger $a_{21}$: **(I)** if $\Delta > 0$, the separatrix of the saddle
# > $E^-$ parts the basins of $E_1$ and $E^+$; **(II)** if $\Delta = 0$, the same holds with $E^-$
# > and $E^+$ merged; **(III)** if $\Delta < 0$, every orbit tends to $E_1$.
#
# **Why it holds.** Orbits are bounded and cannot cycle (Proposition 3.1), so in the plane each
# must end at an equilibrium. What remains is to count the positive equilibria (Proposition 3.2)
# and find which attract. The paper credits most of this to Jang (2002). Its own work is the two
# borderline cases, (ii) and (II), in which an eigenvalue is zero and second-order terms decide.
#
# ## The theorem as code
#
# One short function says which clause covers a model, and where its orbits should end.

# %%
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, formula, search, survey
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.guild.draws import near_separatrices, random_guild, random_start
from mutlib.papers.guild.pictures import reward_marks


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


# %% [markdown]
# ## Every clause in a picture
#
# Take $\bar r_1 = d_1 = r_2 = 1$. In a plant that depends heavily on visits ($b_{12} = 0.8$), the
# nullclines touch at $a_{21} = 3.2$ and rare pollinators can grow from $a_{21} = 5$. In one that
# mostly gets by alone ($b_{12} = 0.2$), they can grow from $a_{21} = 1.25$. We begin with the
# clauses in which a rare pollinator at least breaks even.


# %% tags=["hide-input"]
WORDS = {
    ("i", "E+"): "grows when rare",
    ("ii", "E+"): "breaks even, and lives",
    ("ii", "E1"): "breaks even, yet dies",
    ("iii", "E1"): "too poor a reward for any number",
    ("iii I", "either"): "the nullclines cross twice",
    ("iii II", "either"): "the nullclines touch",
    ("iii III", "E1"): "the nullclines have parted",
}


def pair(b12, a21):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[1], a=[a21])


def planes(*examples):
    clauses = [clause(pair(b, a)) for b, a in examples]
    titles = [
        f"{WORDS[case]}\n$b_{{12}} = {b:g},\\ a_{{21}} = {a:g}$"
        for case, (b, a) in zip(clauses, examples, strict=True)
    ]
    letters = [name.replace(" ", r"\ ") for name, _ in clauses]
    fig, axes = plots.panels(titles, letters=letters, height=2.6)
    for ax, (b, a) in zip(axes, examples, strict=True):
        top = max(1.2 * a - 2, 1)
        starts = [(0.05, 0.3 * top), (0.4, 0.95 * top), (1.05, 0.03 * top)]
        view = mutlib.portrait(pair(b, a), [(0, 1.1), (0, top)], starts=starts)
        plots.phase_plane(ax, view)
    return plots.legend(fig)


mutlib.show(
    lambda: planes((0.8, 6), (0.8, 5), (0.2, 1.25)),
    alt="Three phase planes. In the first two every orbit ends at coexistence; in the "
    "third every orbit loses the pollinator.",
)

# %% [markdown]
# Compare the two panels of **(ii)**. In both, a rare pollinator exactly breaks even. In the first,
# a few more pollinators raise the plant enough to repay the crowding that they cause, and the
# population takes off. In the second they do not.
#
# In clause **(iii)** a rare pollinator starves, so $E_1$ is stable. A large population has
# somewhere else to go only while the nullclines meet above the axis, as they do in the top row.

# %% tags=["hide-input"]
mutlib.show(
    lambda: planes((0.8, 3.5), (0.8, 3.2), (0.8, 2.8), (0.2, 1)),
    alt="Four phase planes in which the lone plant is stable. In the first two a "
    "separatrix parts its basin from that of coexistence; in the others it takes all.",
)

# %% [markdown]
# Below, in case (iii I), an orbit starts a little above the separatrix and climbs to $E^+$. Move the
# reward from 6, in clause (i), down to 3, in (iii III). The marks under the slider are the
# thresholds; press one to land on it exactly.

# %% tags=["hide-input"]
mutlib.explore(
    pair(0.8, 3.5),
    sliders={"a21": (1, 6), "b12": (0.1, 0.9)},
    marks=reward_marks,
    presets={"dependent plant": pair(0.8, 3.5), "self-reliant plant": pair(0.2, 2)},
    start=(0.4, 0.5),
    bounds=[(0, 1.1), (0, 4.5)],
    t_end=60,
    alt="The phase plane of a plant and one pollinator, beside their time series.",
)

# %% [markdown]
# ## The algebra
#
# Dulac's criterion rules out cycles if the divergence of the field, weighted by $1/(N_1 N_2)$, has
# one sign. SymPy finds it negative for all positive values:

# %%
equations = pair(0.8, 3.5).equations()
N1, N2, r1, d1, b12, r2, a21 = equations.symbols("N1 N2 r1 d1 b12 r2 a21")
divergence = sympy.apart(equations.divergence(1 / (N1 * N2)), N2)
divergence

# %% [markdown]
# At $\lambda = 0$ the proof moves to coordinates in which $y_1$ decays quickly and $y_2$ is the
# slow direction: $N_1 = \bar N_1 + y_1 + b_{12} y_2$ and $N_2 = d_1 y_2$. The quadratic terms of
# $\dot y_2$ are

# %%
y1, y2, size = sympy.symbols("y1 y2 epsilon")
alone = (r1 - b12) / d1
near_E1 = {N1: alone + y1 + b12 * y2, N2: d1 * y2, a21: r2 / alone}
slow = equations.rhs[1].xreplace(near_E1) / d1
scaled = slow.xreplace({y1: size * y1, y2: size * y2})
quadratic = sympy.factor(scaled.diff(size, 2).subs(size, 0) / 2)
quadratic

# %% [markdown]
# Once $y_1$ has decayed, the sign is that of $2 b_{12} - \bar r_1$: pollinators grow from rarity
# when more than half of the plant's growth depends on them. At $\lambda = 0$, that is the
# condition $a_{21} > a_{21}^1$. The table sets the paper's formulas against SymPy's, with $g = 1/(1 + N_2)$. One
# intermediate line has a misplaced $d_1$, which does not reach the result.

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
check(
    "guild",
    eq3_2=formula(printed_jacobian, equations.jacobian),
    eq6_3=formula(N1 * N2 * g**2 * root, equations.jacobian.xreplace(at_rest).det()),
    eq6_1_middle=formula(middle, slow, truth="denominator d1 (1 + d1 y2)"),
    eq6_1_expansion=formula(r2 * y2 / alone * (y1 + y2 * (2 * b12 - r1)), quadratic),
)

# %% [markdown]
# ## A search for counterexamples
#
# We draw $\bar r_1$, $d_1$ and $r_2$ between 0.1 and 10, and starts over three orders of
# magnitude. The borderline rewards are set exactly, since chance would never hit them. Each orbit
# is then followed to its end by a method that knows nothing of $\lambda$ or $\Delta$. A case is
# *undecided* if that method cannot tell where the orbit ends; it counts neither for nor against.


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
    )


def two_fates(reward):
    def parted(model, starts, fates):
        below, above = fates
        return below.is_at(place(model, "E1")) and above.is_at(place(model, "E+"))

    return search(near_separatrices(lambda rng: random_guild(rng, reward)), parted)


def crossings(model):
    """Whether E- and E+ are positive, from the roots of a polynomial."""
    r, a = model.r[0], model.a[0]
    plants = np.sort(np.roots([model.d1, -model.r1, model.b12 * r / a]))
    return [bool(np.isreal(N1) and a * N1.real > r) for N1 in plants]


def lower_exists(model):
    rich = model.a[0] > model.thresholds().positive
    predicted = model.invasion_rate() < 0 and model.discriminant() >= 0 and rich
    return predicted == crossings(model)[0]


def upper_exists(model):
    rich = model.a[0] >= model.thresholds().positive
    predicted = model.invasion_rate() > 0 or (model.discriminant() > 0 and rich)
    return predicted == crossings(model)[1]


def anywhere(rng):
    model = random_guild(rng)
    return model, 100 * random_start(rng, model)


check(
    "guild",
    prop3_1=search(anywhere, lambda model, start, fate: fate.kind == "equilibrium"),
    prop3_2_i=survey(random_guild, lower_exists, cases=1000),
    prop3_2_ii=survey(random_guild, upper_exists, cases=1000),
    thm3_3_i=one_fate("i", "E+"),
    thm3_3_ii_above=one_fate("ii", "E+", "invasion"),
    thm3_3_ii_below=one_fate("ii", "E1", "invasion"),
    thm3_3_iii=one_fate("iii", "E1"),
    thm3_3_iii_I=two_fates("bistable"),
    thm3_3_iii_II=two_fates("fold"),
    thm3_3_iii_III=one_fate("iii III", "E1"),
)

# %% [markdown]
# No case went against the theorem. The same argument carries over to two pollinators in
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
