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
# # Theorem 4.4: two matched pollinators act as one
#
# **Does a second pollinator, exactly as good a competitor as the first, move the reward at which
# they can live?**

# %% tags=["hide-input"]
from itertools import cycle, pairwise

import numpy as np

import mutlib
from mutlib import page, plots
from mutlib.claims import formula, observed, proof, search, sign, verdicts
from mutlib.papers.guild.borders import survey_borders
from mutlib.papers.guild.draws import near_separatrices
from mutlib.papers.guild.limits import parted, plant_only, upper_level
from mutlib.papers.guild.pictures import plane_frame, plant_kind, reward_marks
from mutlib.papers.guild.regimes import (
    REGIMES,
    regime,
    surface_in,
    with_start,
)
from mutlib.papers.guild.symbols import barred, symbols

verdicts(
    "guild",
    "theorem_4_4",
    "No: the two have the critical rewards of one, whatever their mixture.",
)

# %% [markdown]
# ## The model
#
# Two pollinators share one plant, in the paper's [system (2.3)](index.ipynb). Each breaks even when
# the food per head, $N_1/(1 + N_2 + N_3)$, equals $R_i^* = r_i/a_{i1}$, its death rate over its
# reward. This is [Tilman's $R^*$](../../book/guide/glossary.md#competitive-exclusion), and we call
# the two *matched* if $R_2^* = R_3^*$. One may still breed and die $s = a_{31}/a_{21} \ge 1$ times
# as fast as the other. Then $c = N_3/N_2^s$ is a
# [first integral](../../book/guide/glossary.md#first-integral), constant on each orbit (Proposition
# 4.1), and on the *invariant surface* $N_3 = cN_2^s$ three equations become the two of (4.1). The
# plant can live alone: $\bar r_1 > b_{12}$.


# %%
import sympy

from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.guild import PollinatorGuild


# %% tags=["parameters"]
def matched(b12, a21, r2=1, s=2):
    return PollinatorGuild(r1=1, d1=1, b12=b12, r=[r2, s * r2], a=[a21, s * a21])


DEPENDENT, SELF_RELIANT = 0.8, 0.2  # b12 of two plants
MIXES = 0, 1, 10  # three values of c; the explorer has the second

# The explorer's two guilds, and its start.
example, other = matched(DEPENDENT, 3.5), matched(SELF_RELIANT, 6, r2=3)
START = 0.4, 0.4

# %% tags=["hide-input"]
points = {
    "c, s": "short for $c_3$ and $s_3$",
    "E_1": "the plant alone",
    r"\hat E^\pm": "the upper and lower equilibria with pollinators",
}
key = symbols("lambda", "Delta", "a1") | points
barred(mutlib.describe(example.surface(1), key))

# %% [markdown]
# ## The statement
#
# With $c = 0$ this is the lone pollinator of [Theorem 3.3](theorem_3_3.ipynb). The news is that $c$
# and $s$ appear nowhere in the answer.
#
# > **Theorem 4.4.** Positive orbits of (4.1) end as follows.
# >
# > | Clause | Conditions | Limit |
# > | --- | --- | --- |
# > | (i) | $\lambda > 0$ | $\hat E^+$ |
# > | (ii) | $\lambda = 0$, $a_{21} > a_{21}^1$ | $\hat E^+$ |
# > | (ii) | $\lambda = 0$, $a_{21} \le a_{21}^1$ | $E_1$ |
# > | (iii) | $\lambda < 0$, $a_{21} \le a_{21}^1$ | $E_1$ |
# > | (iii I) | $\lambda < 0$, $a_{21} > a_{21}^1$, $\Delta > 0$ | $E_1$ or $\hat E^+$ |
# > | (iii II) | the same, but $\Delta = 0$ | $E_1$ or $\hat E^+$ |
# > | (iii III) | the same, but $\Delta < 0$ | $E_1$ |
# >
# > Where there are two limits, a separatrix parts their basins, and starts on it tend to the saddle
# > $\hat E^-$. At $\Delta = 0$, $\hat E^+$ has merged with the saddle in a saddle-node. A sole
# > limit is globally asymptotically stable.
#
# The [separatrix](../../book/guide/glossary.md#separatrix) is thus a threshold: the curve between
# the starts that lose their pollinators and those that keep them. In a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), or *fold*, two
# equilibria meet and vanish. It happens where the
# [nullclines](../../book/guide/glossary.md#nullcline), the curves on which one species is at rest,
# just touch.
#
# ## Lower branches, same thresholds
#
# This bifurcation diagram traces the equilibria against the reward, with $\bar r_1 = d_1 = r_2 = 1$
# and $s = 2$.


# %% tags=["hide-input"]
def branch(plane, N2):
    """The reward at which N2 is at rest, and whether that rest is stable."""
    crowd = 1 + plane.crowd(N2)
    plants = (plane.r1 - plane.b12 / crowd) / plane.d1
    a21 = plane.r2 * crowd / np.where(plants > 0, plants, np.nan)
    return a21, np.gradient(a21) > 0


CLAUSES = {"invades": "(i)", "poor": "(iii)", "bistable": "(iii I)"}
CLAUSES["past fold"] = "(iii III)"


def name_regimes(ax, guild, right, top):
    fold, positive, invasion = guild.thresholds()
    borders = {invasion: r"$\lambda = 0$"}
    if invasion > positive:
        borders |= {positive: "$a_{21}^1$", fold: r"$\Delta = 0$"}
    ax.vlines(list(borders), 0, 0.892 * top, color=plots.GREY, lw=0.8)
    for place, name in borders.items():
        ax.text(place, 0.915 * top, name, ha="center")
    for between in pairwise([0, *sorted(borders), right]):
        middle = np.mean(between)
        name = CLAUSES.get(regime(guild.replace(a21=middle)), "")
        ax.text(middle, 0.877 * top, name, ha="center", va="top", size=9)


def branches():
    guilds = [example.replace(b12=b12) for b12 in (DEPENDENT, SELF_RELIANT)]
    titles = [f"a {plant_kind(m)}, $b_{{12}} = {m.b12:g}$" for m in guilds]
    fig, axes = plots.panels(titles, xlabel="reward $a_{21}$", ylabel="$N_2$ at rest")
    for ax, guild in zip(axes, guilds, strict=True):
        fold, positive, invasion = guild.thresholds()
        last = invasion if guild.plant_alone else fold
        right = max(3.1 * positive, 1.2 * last)
        most = 2 * right / positive - 1  # no more can be at rest within the frame
        N2, top = np.linspace(0, most, 1000), 1.25 * most
        for mix, colour in zip(MIXES, cycle([plots.SKY, plots.BLUE, plots.PURPLE])):
            a21, stable = branch(guild.surface(mix), N2)
            ax.plot(a21[stable], N2[stable], color=colour, label=f"$c = {mix:g}$")
            ax.plot(a21[~stable], N2[~stable], "--", color=colour)
        if guild.plant_alone:  # or else there is no E1, and no clause applies
            ax.plot([0, invasion], [0, 0], color=plots.INK, label="stable $E_1$")
            ax.plot([invasion, right], [0, 0], "--", color=plots.INK, label="saddle")
            name_regimes(ax, guild, right, top)
        ax.set(xlim=(0, right), ylim=(-0.0185 * top, top))
    return plots.legend(fig, columns=5)


page.show(
    branches,
    alt="Equilibrium density against reward for three mixtures of pollinators. The "
    "branches differ in height, but fold and meet the axis at the same rewards.",
)

# %% [markdown]
# Solid branches are stable, and dashed ones are saddles. The grey lines part the clauses; (ii) and
# (iii II) hold only on a line. More of the second pollinator squashes a branch towards the axis.
# But its fold, where it turns back, and its foot, a
# [transcritical bifurcation](../../book/guide/glossary.md#transcritical-bifurcation), stay at the
# same rewards.
#
# The explorer shows case (iii I), with $c = 1$ and $s = 2$. The nullcline of $N_2$, straight for a
# lone pollinator, is now curved. Press the mark $\Delta = 0$, so that the nullclines just touch.
# Now try to part them with the sliders $c_3$ and $s_3$. They bend, and the point of contact slides
# up or down, but they go on touching.

# %% tags=["hide-input"]
surfaces = [guild.surface(MIXES[1]) for guild in (example, other)]
page.explore(
    surfaces[0],
    sliders={"a21": (2.8, 6), "c3": (0, 10), "s3": (1, 4)},
    marks=reward_marks,
    presets=page.by_name(
        (plant_kind(plane), mutlib.Preset(plane, bounds=plane_frame(plane, START, 1.8)))
        for plane in surfaces
    ),
    start=START,
    bounds=plane_frame(surfaces[0], START, 1.8),
    t_end=60,
    alt="The phase plane of two matched pollinators on one invariant surface.",
)

# %% [markdown]
# ## The proof
#
# The [proof of Theorem 3.3](theorem_3_3.ipynb) rests on
# [Kamke's theorem](../../book/guide/glossary.md#kamkes-theorem), that orbits keep their order when
# each species helps the other, and on
# [Dulac's criterion](../../book/guide/glossary.md#dulacs-criterion) against cycles. It allows any
# total $C(N_2)$ in place of $N_2$, provided that $C(0) = 0$, that its slope is continuous and at
# least 1, and that it is smooth for $N_2 > 0$. System (4.1) is that system with $C = N_2 + cN_2^s$.
# Its slope is $1 + csN_2^{s-1}$, which is continuous at 0 because $s \ge 1$; and that is no
# restriction, as we may call the slower pollinator $N_2$. So Proposition 4.2 (bounded orbits, no
# cycle), Proposition 4.3 (which equilibria exist) and every clause of the theorem follow, with
# stability and the saddle-node. ∎

# %%
equations = example.surface(1).equations()
N1, N2, r1, d1, b12, r2, a21, c, s = equations.symbols("N1 N2 r1 d1 b12 r2 a21 c3 s3")
lone = example.surface(1).pair.equations()
total, gap = N2 + c * N2**s, sympy.Symbol("gap", positive=True)
slopes = [sympy.powsimp(total.subs(s, pace).diff(N2)) for pace in (1, 1 + gap)]
reduction = steps(
    {
        "(4.1) is (3.1) with the total C": equal(
            equations.growth, lone.growth.subs(N2, total)
        ),
        "C(0) = 0": equal(total.subs(N2, 0)),
        "C' − 1": positive(total.diff(N2) - 1),
        "C'(0), for s = 1 and for s > 1": equal(
            [k.subs(N2, 0) for k in slopes], [1 + c, 1]
        ),
        "Dulac's divergence": negative(equations.divergence(1 / (N1 * N2))),
    }
)
reduction

# %% [markdown]
# ## The fold, term by term
#
# The paper's Appendix C shows that $\Delta = 0$ is a true saddle-node, by
# [Sotomayor's theorem](../../book/guide/glossary.md#sotomayors-theorem): with $F$ the right side of
# (4.1), and $w$ and $v$ the left and right null vectors of its Jacobian, $w \cdot D^2F(v, v)$ must
# not vanish. Write $g = 1/(1 + C)$, and $h = 1 + csN_2^{s-1}$ for the slope of the total. We ask
# SymPy for the true value of this test, divided by the one in our copy of the text:

# %%
g, h = 1 / (1 + N2 + c * N2**s), 1 + c * s * N2**s / N2
at_rest = {r2: a21 * N1 * g, b12: (r1 - d1 * N1) / g}
at_fold = {r2: a21 * N1 * g, b12: d1 * N1 / g, r1: 2 * d1 * N1}

w, v = [a21 * N2 * g, d1 * N1], sympy.Matrix([b12 * h * g**2, d1])
second = [sympy.hessian(F, (N1, N2)) for F in equations.rhs]
bend = sum(weight * v.dot(H * v) for weight, H in zip(w, second, strict=True))
printed_bend = -2 * d1**2 * a21 * b12 * N1 * N2 * g**4 * h
sympy.factor((bend / printed_bend).xreplace(at_fold))

# %% [markdown]
# The ratio is $h$: a square is missing. It may have
# been lost when our copy was extracted, so we check only the sign, which is all that the paper
# uses. Two harmless slips do stand in the text. Above (4.2), our $g$ (the paper's $\hat g$) is
# defined with the exponent 2 in place of $-1$; and one second derivative has $N_2^{s-2}$ in place
# of $N_2^{s-1}$.


# %% tags=["hide-input"]
def jacobian(g):
    return sympy.Matrix(
        [
            [r1 - 2 * d1 * N1 - b12 * g, b12 * N1 * h * g**2],
            [a21 * N2 * g, -r2 + a21 * N1 * g - a21 * N1 * N2 * h * g**2],
        ]
    )


def last_derivative(power):
    return 2 * r2 * g * h * (N2 * g * h - 1) - r2 * g * c * s * (s - 1) * N2**power


whole = example.equations()
N3, r3, a31 = whole.symbols("N3 r3 a31")
V = N2**-a31 * N3**a21
J, F22 = equations.jacobian.xreplace(at_rest), second[1][1, 1].xreplace(at_rest)
# The corrections that we give must themselves agree with SymPy.
mended = formula(
    [*jacobian(g), last_derivative(s - 1).xreplace(at_rest)], [*equations.jacobian, F22]
)
assert mended.verdict == "reproduced"
page.check(
    "guild",
    prop4_1=formula(0, whole.derivative(sympy.log(V)).subs(r3, r2 * a31 / a21)),
    prop4_2_dulac=formula(-d1 / N2 - a21 * h * g**2, equations.divergence(1 / N1 / N2)),
    eq4_2=formula(jacobian(g**-2), equations.jacobian, truth="exponent −1"),
    eq6_5=formula(
        N1 * N2 * h * g**2 * a21 * (2 * d1 * N1 - r1),  # the last two factors are ±√Δ
        J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0],
    ),
    appendix_c_derivative=formula(
        last_derivative(s - 2).xreplace(at_rest), F22, truth="power s − 1"
    ),
    appendix_c_bend=observed(
        sign(h * printed_bend) < 0,
        "negative, with the factor 1 + c s N2^(s−1) squared",
        because=steps(
            {
                "its value": equal(
                    bend.xreplace(at_fold), (h * printed_bend).xreplace(at_fold)
                ),
                "its sign": negative(h * printed_bend),
            }
        ),
    ),
)

# %% [markdown]
# ## Seven cases, put to the test
#
# Each search draws rates between 0.1 and 10, $c$ between 0.1 and 10, and $s$ between 1 and 4.
# The prediction is read off the *lone* pollinator, and so cannot know $c$ or $s$.
# For Proposition 4.3 we count equilibria in exact fractions, at $s = 2$, with half of the rewards
# exactly on a threshold.


# %% tags=["hide-input"]
def everywhere(name, limit):
    return search(
        with_start(surface_in, name),
        limit,
        where=lambda plane, start: regime(plane.pair) == name,
        cases=200,
    )


def either_side(name):
    planes = near_separatrices(lambda rng: surface_in(rng, name), models=4)
    return search(planes, parted, cases=100)


def proved(found, key):
    return proof(reduction, by="the proof of Theorem 3.3", search=found, uses=[key])


lower_exists, upper_exists = survey_borders([2])
settled = search(
    with_start(surface_in, *REGIMES),
    lambda _, x, fate: fate.kind == "equilibrium",
    cases=200,
)
page.check(
    "guild",
    prop4_2=proved(settled, "prop3_1"),
    prop4_3_i=proved(lower_exists, "prop3_2_i"),
    prop4_3_ii=proved(upper_exists, "prop3_2_ii"),
    thm4_4_i=proved(everywhere("invades", upper_level), "thm3_3_i"),
    thm4_4_ii_above=proved(everywhere("creeps up", upper_level), "thm3_3_ii_above"),
    thm4_4_ii_below=proved(everywhere("fades", plant_only), "thm3_3_ii_below"),
    thm4_4_iii=proved(everywhere("poor", plant_only), "thm3_3_iii"),
    thm4_4_iii_I=proved(either_side("bistable"), "thm3_3_iii_I"),
    thm4_4_iii_II=proved(either_side("fold"), "thm3_3_iii_II"),
    thm4_4_iii_III=proved(everywhere("past fold", plant_only), "thm3_3_iii_III"),
)

# %% [markdown]
# What the mixture does change is the separatrix, as [Theorem 5.6](theorem_5_6.ipynb) shows.
#
# ## Exercise
#
# With $b_{12} = 0.8$, a lone pollinator at the fold rests at $N_2 = 0.6$. Where is the fold on
# the surface $c = 10$, $s = 2$, and which species is the commoner there?
#
# <details><summary>Solution</summary>
#
# The reward is unchanged, $a_{21} = 3.2$, and so is the total: $N_2 + 10N_2^2 = 0.6$. Hence
# $N_2 = 0.2$ and $N_3 = 0.4$. This is the nose of the lowest branch in panel (a).
#
# </details>
