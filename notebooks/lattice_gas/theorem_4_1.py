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
# # Theorem 4.1: a partner can be too common
#
# **A species cannot quite live alone. Is it better off with a scarce partner or an abundant one?**

# %% tags=["hide-input"]
from itertools import cycle

import numpy as np

from mutlib import page, plots
from mutlib.claims import formula, proof, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import COLOURS, planes, window
from mutlib.papers.lattice_gas.searches import all_end_at, gases, with_help

verdicts(
    "lattice_gas",
    "theorem_4_1",
    "The theorem is true: the species persists just when it can invade, and a scarce partner "
    "is the easier to invade.",
)

# %% [markdown]
# ## The model
#
# On a [lattice](index.ipynb), each of two species takes up sites and raises the other's birth rate.
# That rise is its *help*, the paper's "mutualistic effect". We use system (2.6), which is these
# equations with rates in units of $r_i$: read $r_i = 1$ until the proof.
#
# Species 1 is [facultative](../../book/guide/glossary.md#facultative-and-obligate): with $m_1 < 1$
# it can live alone. Species 2 is obligate, but barely: with $m_2 = 1$ it exactly breaks even on an
# empty lattice.

# %%
import sympy

import mutlib
from mutlib.claims import equal, negative, positive, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of

# %% tags=["parameters"]
M1, E1 = 0.2, 3  # the death rate of species 1, and the help that it gets
HELPS = 4, 2, 1.4  # the help e2 that species 2 gets, in three cases
LESS, MORE = 0, 20  # two more values of e1, to compare
START = 0.1, 0.2


def hosted(e2, e1=E1, m1=M1):  # the theorem needs m1 < 1 and m2 = 1
    return LatticeGas(m1=m1, m2=1, e1=e1, e2=e2, c1=0, c2=0.5, d1=1, d2=0)


examples = [hosted(e2) for e2 in HELPS]

# %% tags=["hide-input"]
mutlib.describe(
    examples[0],
    {
        "K_1": ("the carrying capacity of species 1", formulas.capacity(1)),
        "O, P_1, P^+": "the equilibria with no species, with species 1 alone, and with both",
        "L_i": "the isocline of species $i$",
        "e_2^{(3)}": (
            "the invasion threshold of species 2: eq. (4.1) at $m_2 = 1$",
            formulas.invasion(2, 1).subs(sympy.Symbol("m_2"), 1),
        ),
    },
)

# %% [markdown]
# ## The statement
#
# Alone, species 1 settles at its
# [carrying capacity](../../book/guide/glossary.md#carrying-capacity), at $P_1 = (K_1, 0)$. The
# [invasion rate](../../book/guide/glossary.md#invasion-rate) of species 2 is its growth per head
# while it is rare there, and is positive when $e_2 > e_2^{(3)}$.
#
# > **Theorem 4.1.** Let $m_1 < 1$ and $m_2 = 1$. If $e_2 > e_2^{(3)}$, there is one positive
# > equilibrium $P^+$, and it is
# > [globally asymptotically stable](../../book/guide/glossary.md#global-stability): it is stable,
# > and attracts every start with both species. Otherwise every positive orbit tends to $P_1$.
#
# ## Help against room
#
# Each individual of species 1 helps species 2, and takes a site from it. Help saturates and the
# loss of room does not, so a rare species 2 grows only while $x_1 < (e_2 - 1)/(e_2 + c_2)$. The
# theorem asks whether $K_1$ is that low. Our example has $K_1 = 0.4$ and $c_2 = 0.5$, so
# $e_2^{(3)} = 2$.


# %% tags=["hide-input"]
def rare_growth(e2=HELPS[0], m1=M1):
    fig, ax = plots.panels("", xlabel="density of species 1, $x_1$", height=3.3)
    K1 = hosted(e2, m1=m1).alone(1)
    x1 = np.linspace(0, max(0.75, 1.05 * K1), 200)
    for e, style in zip((e2, *HELPS[1:]), cycle(["-", "--", ":"])):
        growth = hosted(e).rates([x1, 0 * x1])[1]
        ax.plot(x1, growth, style, color=COLOURS[1], label=f"$e_2 = {e:g}$")
    ax.axhline(0, color=plots.GREY, lw=0.8)
    if K1:
        ax.axvline(K1, color=COLOURS[0], label="species 1 alone, $K_1$")
    ax.set(ylabel="growth rate of a rare species 2", xlim=(0, x1[-1]))
    return plots.legend(fig)


page.show(
    rare_growth,
    alt="The growth rate of a rare species 2 rises from zero and falls again as "
    "species 1 grows common. At the carrying capacity it is positive, zero or negative.",
    controls={"e2": (1, 6), "m1": (0, 0.95)},
)

# %% [markdown]
# However scarce species 1 is, it gives species 2 all that it lacks, provided that $e_2 > 1$. It is
# the *abundant* partner that shuts it out.
#
# The phase planes show the same three cases. An [isocline](../../book/guide/glossary.md#nullcline)
# is the curve on which one species is at rest. If $P_1$ lies under $L_2$, then $L_1$ must cross
# $L_2$ once on its way up. If not, the two never meet.


# %% tags=["hide-input"]
def standing(model):
    """Where e2 stands against the invasion threshold."""
    if not model.alone(1):
        return "no threshold"
    needed = model.invasion_threshold(2)
    if np.isclose(model.e2, needed):
        return "at threshold"
    return "above threshold" if model.e2 > needed else "below threshold"


def three_guests():
    cases = page.by_name((f"$e_2 = {m.e2:g}$: {standing(m)}", m) for m in examples)
    return planes(cases, top=0.7)


page.show(
    three_guests,
    alt="Three phase planes. The isocline of species 2 reaches past P1, "
    "ends on it, and falls short of it. Only in the first do both persist.",
)

# %% [markdown]
# Lower $e_2$ from 4 in the explorer, and $P^+$ slides into $P_1$: a
# [transcritical bifurcation](../../book/guide/glossary.md#transcritical-bifurcation), in which the
# two trade stability. Then try to rescue species 2 by raising the help that it gives, $e_1$. No
# value will do.

# %% tags=["hide-input"]
SHORTER = {"above threshold": "above", "below threshold": "below"}
page.explore(
    examples[0],
    sliders={"e2": (1, 6), "e1": (0, 20), "m1": (0, 0.95)},
    marks=lambda model: {"e2": {"invasion": model.invasion_threshold(2)}},
    presets=page.by_name((SHORTER.get(standing(m), standing(m)), m) for m in examples),
    start=START,
    bounds=window(0.7, examples),
    t_end=60,
    colours=COLOURS,
    alt="The phase plane and time series of a facultative and a barely obligate species.",
)

# %% [markdown]
# ## Why giving more cannot save it
#
# The help $e_1$ that species 2 *gives* is absent from the theorem. All that it could buy is more
# partners, and a species that is shut out already has too many. Each curve of this bifurcation
# diagram is $x_2$ at $P^+$, for one value of $e_1$.


# %% tags=["hide-input"]
def branches(e1=MORE):
    fig, ax = plots.panels("", xlabel="help received, $e_2$", height=3.3)
    x2 = np.linspace(0, 0.9, 900)
    for e, style in (LESS, ":"), (E1, "--"), (e1, "-"):
        model = hosted(HELPS[0], e)
        x1 = np.fmax(model.isocline(1, x2), 0)
        needed = model.help_needed(2, [x1, x2])  # NaN where L1 is outside the quadrant
        ax.plot(needed, x2, style, color=COLOURS[1], label=f"$e_1 = {e:g}$")
    has_host = 0 < model.alone(1) < 1
    right = max(10, 2 * model.invasion_threshold(2)) if has_host else 10
    # Outside these hypotheses a branch can hold saddles too.
    point = "$P^+$" if has_host and model.m2 <= model.r2 else "equilibrium"
    ax.set(ylabel=f"$x_2$ at {point}", xlim=(0, right), ylim=(0, 0.6))
    return plots.legend(fig)


page.show(
    branches,
    alt="Three curves of species 2 against help received. All leave zero at the "
    "same threshold and lean to the right; that of the largest e1 rises slowest.",
    controls={"e1": (0, 50)},
)

# %% [markdown]
# All branches leave from $e_2 = 2$, and none leans back to the left. So there is no
# [Allee effect](../../book/guide/glossary.md#allee-effect): no range of help in which only a large
# founding population survives. With $m_2 > 1$ that guarantee is lost: see
# [Theorem 4.2](theorem_4_2.ipynb).
#
# ## The proof
#
# **The threshold.** At $P_1$ the [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) is
# triangular, and its second eigenvalue is the invasion rate. SymPy solves for the help that makes
# it zero, for any $m_2$. At $m_2 = 1$ this is the threshold above.

# %%
equations = general()
x1, x2, r1, r2, m1, m2 = equations.symbols("x1 x2 r1 r2 m1 m2")
e2, c2, d1 = equations.symbols("e2 c2 d1")
field = sympy.diag(r1, r2) * equations.rhs.xreplace({r1: 1, r2: 1})
at_P1 = field.jacobian([x1, x2]).xreplace({x1: (1 - m1) / (1 + d1), x2: 0})
threshold = sympy.factor(-at_P1[1, 1].subs(e2, 0) / at_P1[1, 1].diff(e2))
sympy.factor(threshold.subs(m1, 1 - (1 + d1) * sympy.Symbol("K1")))

# %% [markdown]
# **The equilibria.** We use [Lemmas A, B and C](theorem_3_1.ipynb), which count the equilibria,
# show that every positive orbit tends to one, and test $P_1$. They write $L_i$ as a concave graph
# $x_i = \varphi_i(x_j)$, and $g_i$ for $\dot x_i/x_i$. Along $L_1$, from $x_2 = 0$ to its upper end
# $x_2 = y_1$, the positive equilibria are the zeros of $G(y) = \varphi_2(\varphi_1(y)) - y$.
#
# In the original units, $m_1 < r_1$ and $m_2 = r_2$. So $0 < K_1 < 1$ and $\varphi_2(0) = 0$, and
# $L_1$ starts at $P_1$, where $y = 0$. There $G(0) = \varphi_2(K_1)$ has the sign of
# $e_2 - e_2^{(3)}$. At the other end, $G(y_1) = -y_1 < 0$. No positive orbit tends to $O$, where
# species 1 grows.
#
# **If $e_2 > e_2^{(3)}$,** then $G$ starts positive and ends negative. By Lemma A there is one
# positive equilibrium, and it is asymptotically stable. By Lemma C no positive orbit tends to
# $P_1$, so by Lemma B all tend to $P^+$.
#
# **If $e_2 \le e_2^{(3)}$,** then $\varphi_2(K_1) \le 0 = \varphi_2(0)$, and by concavity
# $\varphi_2'(K_1) < 0$. By Lemma A, $G'(0) < 0$, and $G$ is negative for all $y > 0$. So there is
# no positive equilibrium, and $P_1$ is globally asymptotically stable by Lemmas B and C. ∎

# %%
g1, g2 = equations.growth
u, z, r = sympy.symbols("u z r", positive=True)
s = sympy.Symbol("s", nonnegative=True)
K1 = u / (u + z)  # any density between 0 and 1
second = g2.xreplace({m2: r, r2: r})
phi2 = zero_of(second, x2)
invasion = r * (1 + c2 * K1) / (1 - K1)
at_capacity = second.xreplace({x1: K1, x2: 0})
signs = steps(
    {
        "species 1 grows at O, if m1 < r1": positive(
            g1.xreplace({x1: 0, x2: 0, r1: m1 + u})
        ),
        "φ2(0) = 0": equal(phi2.subs(x1, 0)),
        "g2(P1) = 0 on the threshold": equal(at_capacity.subs(e2, invasion)),
        "g2(P1) rises with e2": positive(at_capacity.diff(e2)),
        "φ2′(K1), on or below the threshold": negative(
            phi2.diff(x1).xreplace({x1: K1, e2: invasion / (1 + s)})
        ),
    }
)
signs

# %% [markdown]
# As a check, random searches draw $m_1$ from 0.02 to 0.99, and $e_1$ from 0.1 to 100. On the
# threshold itself the eigenvalue is zero, so that case has a search of its own.

# %% tags=["hide-input"]
guests = gases("facultative", "marginal", e1=(0.1, 100), e2=(0.3, 10))


def e3(model):
    K1 = model.alone(1)
    return (1 + model.c2 * K1) / (1 - K1)


def proved(*clause):
    found = all_end_at(*clause, cases=200)
    return proof(signs, by="Lemmas A, B and C", search=found, uses=["lemma2_2"])


D2 = m2 - (d1 + m1) / (1 + d1) * (1 + e2 * (1 - m1) / (1 + d1 + c2 * (1 - m1)))
printed = (c2 + (1 + d1) / (1 - m1)) * ((m2 + d1 * m2) / (d1 + m1) - 1)
page.check(
    "lattice_gas",
    section2_eigenvalues=formula(
        [-r1 * (1 - m1), -r2 * D2], [at_P1[0, 0], at_P1[1, 1]]
    ),
    eq4_1=formula(printed, threshold),
    thm4_1_above=proved("P+", guests, lambda model: model.e2 > e3(model)),
    thm4_1_border=proved("P1", with_help(guests, 2, e3)),
    thm4_1_below=proved("P1", guests, lambda model: model.e2 < e3(model)),
)

# %% [markdown]
# ## Exercise
#
# With $e_2 = 1.4$, species 2 dies out. You can change neither species' help, but you can harvest
# species 1, which raises $m_1$ from 0.2. Can you save species 2?
#
# <details><summary>Solution</summary>
#
# Yes. It grows from rarity while $x_1 < 0.4/1.9 = 4/19$, and $K_1 = (1 - m_1)/2$ is below that once
# $m_1 > 11/19 \approx 0.579$. Culling its only benefactor rescues it, as long as $m_1$ stays below
# 1.
#
# ```python
# for m1 in 0.55, 0.6:
#     print(mutlib.settle(hosted(1.4, m1=m1), (0.2, 0.1)).x)
# ```
#
# </details>
