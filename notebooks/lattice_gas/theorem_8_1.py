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
# # Theorem 8.1: when every birth takes two
#
# **If neither species breeds without the other, what does it take to keep a population going?**

# %% tags=["hide-input"]
from mutlib import plots
from mutlib.claims import proof, survey, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import COLOURS, planes, window
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    past_fold,
    two_basins,
    with_help,
)

verdicts(
    "lattice_gas",
    "theorem_8_1",
    "Enough help and enough founders. Clause (ii) is false as printed, since its threshold "
    "has the wrong units; with the true one it holds.",
)

# %% [markdown]
# ## The model
#
# The paper's second appendix treats system (8.1): the [lattice gas](index.ipynb) with
# $r_1 = r_2 = 0$. A birth then needs an empty site and the *help* of the other species, the paper's
# "mutualistic effect". So the two species behave like the two sexes of one, a comparison that the
# paper takes from Iwata and others (2011).

# %%
import numpy as np
import sympy

import mutlib
from mutlib import page
from mutlib.claims import equal, formula, negative, positive, refutation, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of


def twins(m, e, c, d):
    """Two identical species, neither of which breeds alone."""
    return LatticeGas(m1=m, m2=m, e1=e, e2=e, c1=c, c2=c, d1=d, d2=d, r1=0, r2=0)


# %% tags=["parameters"]
# The example of an Allee effect. The counterexample below keeps values of its own.
M, C, D = 0.1, 0, 3  # deaths, the saturation of help, and self-limitation
HELPS = 7, 5, 3, 0.4  # values of e; the first picture draws the first three
START = 0.1, 0.4

examples = [twins(M, e, C, D) for e in HELPS]


# %% tags=["hide-input"]
def printed(m, c):
    return c * m + 2 * m + 2 * (m * (1 + c)) ** 0.5


m, c = sympy.symbols("m_i c_i")
mutlib.describe(
    examples[0],
    {
        "O, P^-, P^+": "the empty lattice, and the two equilibria with both species",
        "L_i": "the isocline of species $i$",
        r"\hat e_i^{(1)}": (
            "the help above which $L_i$ enters the first quadrant, as the paper prints it",
            sympy.nsimplify(printed(m, c)),
        ),
        "e_i^{(1)}": ("its true value", formulas.entry("i", r=0)),
        r"\hat e_i^{(2)}": "the help at which the isoclines touch",
    },
)

# %% [markdown]
# ## The statement
#
# > **Theorem 8.1.** **(i)** Let both $e_i > \hat e_i^{(1)}$. If $e_1 > \hat e_1^{(2)}$ or
# > $e_2 > \hat e_2^{(2)}$, the separatrix of a saddle $P^-$ parts the basins of $O$ and a stable
# > $P^+$. At equality the same holds with the two merged. Otherwise every orbit tends to $O$.
# >
# > **(ii)** If either $e_i \le \hat e_i^{(1)}$, then $O$ is globally asymptotically stable.
#
# With enough help, the start decides between extinction and coexistence: each has its
# [basin](../../book/guide/glossary.md#basin-of-attraction) of starts, and their border, the
# [separatrix](../../book/guide/glossary.md#separatrix), leads to a
# [saddle](../../book/guide/glossary.md#saddle). This needs the
# [isoclines](../../book/guide/glossary.md#nullcline), on which one species is at rest, to cross.
# They first touch in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation), or *fold*. With
# less help, $O$ is [globally asymptotically stable](../../book/guide/glossary.md#global-stability):
# both die out from every start.
#
# The threshold has the same slip as that of [Theorem 7.1](theorem_7_1.ipynb). Here no rate has been
# scaled to 1, so dimensional analysis exposes the slip with nothing to solve.
#
# ## Too sparse to find a mate
#
# Take identical species, and drop the subscripts. Equal densities then stay equal, and the pair is
# one population. Its deaths per head never fall below $m$, but its births per head vanish as it
# thins out. That is a strong [Allee effect](../../book/guide/glossary.md#allee-effect): below a
# threshold density, the population declines. With $m = 0.1$, $c = 0$ and $d = 3$, the fold is at
# $e = 5$.


# %% tags=["hide-input"]
def mate_finding(e=HELPS[0]):
    fig, ax = plots.panels(
        "", xlabel="density of each species, $x_1 = x_2$", height=3.3
    )
    rests = twins(M, e, C, D).positive_crossings()[:, 0]
    x, top = np.linspace(0, max([0.3, *(1.1 * rests)]), 200), max(0.3, 1.5 * M)
    for help_, style in zip((e, *HELPS[1:]), ("-", "--", ":"), strict=False):
        growth = twins(M, help_, C, D).rates([x, x])[0]
        ax.plot(x, growth, style, color=plots.BLUE, label=f"$e = {help_:g}$")
        top = max(top, 1.1 * growth.max())
    ax.axhline(0, color=plots.GREY, lw=0.8)
    names = [("$P^-$", -16), ("$P^+$", 3)][-len(rests) :]  # a lone one is P+
    for rest, (name, shift) in zip(rests, names, strict=False):
        ax.annotate(name, (rest, 0), (shift, 5), textcoords="offset points")
    ax.set(ylabel="growth rate per head", xlim=(0, x[-1]), ylim=(-top, top))
    return plots.legend(fig)


page.show(
    mate_finding,
    alt="Growth per head against density is a hump that starts below zero. With much "
    "help it crosses zero twice, at the fold it touches zero, and with less it stays below.",
    controls={"e": (2, 8)},
)

# %% [markdown]
# These are the three cases of clause (i). With $e = 7$ the population grows between the threshold
# $P^-$ and the stable $P^+$. At the fold they merge, and below it no density is enough.
#
# ## Change the clock
#
# The parameters $m_i$, $e_i$ and $d_i$ are rates. Measure time in a unit 100 times as long, and all
# three grow a hundredfold while no orbit moves. So a true threshold for $e_i$ must grow a
# hundredfold too. The printed one does not, as it contains $\sqrt{m_i}$.


# %% tags=["hide-input"]
def two_clocks(unit=100):
    cases = {}
    for name, k in ("a short unit of time", 1), (f"{unit:.3g} times that unit", unit):
        m, e, d = k / 100, 2 * k / 5, k / 10
        says = "(ii): all die" if e <= printed(m, 3) else "(i): two basins"
        numbers = f"$e = {e:.3g}$, printed threshold {printed(m, 3):.3g}"
        cases[f"{name}\n{numbers}\nthe theorem says {says}"] = twins(m, e, 3, d)
    return planes(cases, top=0.45, starts=[(0.05, 0.02), (0.1, 0.4)], t_end=2000)


page.show(
    two_clocks,
    alt="Two identical phase planes, each with a saddle and a stable equilibrium. "
    "The theorem puts one under clause (ii) and the other under clause (i).",
    controls={"unit": (0.5, 100, "log")},
)

# %% [markdown]
# The first panel has $m = 0.01$, $c = 3$, $d = 0.1$ and $e = 0.4$. The second is the same
# population in the longer unit, with $m = 1$, $d = 10$ and $e = 40$. The orbits are the same, yet
# the theorem foretells extinction for one and two basins for the other.
#
# The explorer starts from the first of them. Move the help $e$: the pair crosses the printed
# threshold unharmed, and collapses only at the fold. The other buttons show the Allee effect's
# example in the phase plane.


# %% tags=["hide-input"]
def thresholds(model):
    marks = {"repaired": model.entry_threshold(1), "fold": model.symmetric_fold()}
    return {"e": marks | {"printed": printed(model.m1, model.c1)}}


def case(model):
    e, fold = model.e1, model.symmetric_fold()
    if model.m1 == 0:
        return "no clause applies"
    if e <= model.entry_threshold(1):
        return "repaired (ii)"
    if e <= printed(model.m1, model.c1):
        return "counterexample" if e >= fold else "below the fold"
    if np.isclose(e, fold, rtol=1e-12, atol=0):
        return "(i) on the fold"
    return "(i) two basins" if e > fold else "(i) too little help"


slow = twins(0.01, 0.4, 3, 0.1)
cases = page.by_name((case(model), model) for model in (slow, *examples))
page.explore(
    slow,
    sliders={"e": (0.05, 8, "log"), "d": (0.03, 5, "log")},
    link={"e": ["e1", "e2"], "d": ["d1", "d2"]},
    meanings={
        "e": "the help that each gives the other",
        "d": "the self-limitation of each",
    },
    marks=thresholds,
    presets={
        name: model if model is slow else mutlib.Preset(model, t_end=60)
        for name, model in cases.items()
    },
    start=START,
    bounds=window(0.45, cases.values()),
    t_end=600,
    colours=COLOURS,
    alt="The phase plane and time series of two species that breed only together.",
)

# %% [markdown]
# ## The counterexample, exactly
#
# On the diagonal, the equilibria of the first panel are the roots of a quadratic with rational
# coefficients. Its roots happen to be rational too. At each we take the
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) $J$.

# %%
slow = twins(0.01, 0.4, 3, 0.1)
exact = slow.equations(exact=True)
x1, x2 = exact.x
low, high = sorted(sympy.solve(exact.growth[0].subs(x2, x1), x1))
J = {x: exact.jacobian.xreplace({x1: x, x2: x}) for x in (low, high)}
mutlib.Table(
    ["x1 = x2", "trace of J", "det J"], [(x, J[x].trace(), J[x].det()) for x in J]
)

# %% [markdown]
# The first has a negative determinant, and is a saddle. The second has a positive determinant and a
# negative trace, and is stable by the
# [Routh–Hurwitz criterion](../../book/guide/glossary.md#routhhurwitz-criterion). So $O$ does not
# attract every orbit. The repair restores the units, by moving $m_i$ out of the root:
#
# $$
# e_i^{(1)} = m_i\left(1 + \sqrt{1 + c_i}\right)^2.
# $$
#
# The next cell checks the hypotheses, with the paper's standing assumption that a constant
# $\alpha_i$ in each isocline is positive, and confirms the outcome with a numerical orbit. It
# derives the threshold as the least help that a rare species needs. It also records a smaller slip:
# the appendix's form of the isoclines loses the term $c_i d_i x_1 x_2$.

# %%
equations = general()
r1, m1, e1, c1, d1 = equations.symbols("r1 m1 e1 c1 d1")
rate = equations.growth[0].subs(r1, 0)
needed = m1 / rate.subs(x1, 0).diff(e1)
best = 1 / (1 + sympy.sqrt(1 + c1))
assert sympy.expand(sympy.numer(sympy.together(needed.diff(x2).subs(x2, best)))) == 0
alpha = (e1 + d1 - m1 * c1) / e1
v = {name: sympy.Rational(str(value)) for name, value in slow.parameters.items()}
rates = [[v[f"{letter}{i}"] for letter in "mecd"] for i in (1, 2)]
stated = c1 * m1 + 2 * m1 + 2 * sympy.sqrt(m1 * (1 + c1))
end = mutlib.simulate(slow, (0.1, 0.4), 5000).x[-1]
page.check(
    "lattice_gas",
    section8_isoclines=formula(
        (alpha - x1 - x2) * (d1 + e1 * x2) - (m1 + d1 * alpha),
        rate * (1 + c1 * x2),
        truth="a term c d x1 x2 is missing",
    ),
    section8_threshold=formula(
        stated,
        needed.subs(x2, best),
        truth="m (1 + √(1 + c))²",
    ),
    thm8_1_ii=refutation(
        f"stable at ({high}, {high})",
        hypotheses={
            "r1 = r2 = 0": equal([v["r1"], v["r2"]]),
            "α > 0": positive([e + d - m * c for m, e, c, d in rates]),
            "e is below the printed threshold": positive(
                [stated.xreplace({m1: m, c1: c}) - e for m, e, c, _ in rates]
            ),
        },
        methods={
            "a positive equilibrium": steps(
                {
                    "x": positive(high),
                    "g": equal(exact.growth.xreplace({x1: high, x2: high})),
                }
            ),
            "it is stable": positive([-J[high].trace(), J[high].det()]),
            "integration": np.allclose(end, float(high)),
        },
    ),
)

# %% [markdown]
# ## The repaired theorem, and its proof
#
# > **Theorem 8.1, repaired.** If $e_i \le m_i(1 + \sqrt{1 + c_i})^2$ for either species, then $O$
# > is globally asymptotically stable. If both exceed that threshold, the fold thresholds
# > $\hat e_i^{(2)}$ are finite, and clause (i) holds.
#
# The [proof of Theorem 3.2](theorem_3_2.ipynb) assumes only $m_1 \ge r_1 \ge 0$ and
# $m_2 > r_2 \ge 0$, so it covers $r_1 = r_2 = 0$. Its thresholds $e_i^{(1)}$ are then the repaired
# ones, as the table shows for the growth rates $g_i = \dot x_i/x_i$, with $q = \sqrt{1 + c_1}$. We
# read $\hat e_i^{(2)}$ as the least help needed along the partner's isocline, which is finite just
# when that curve enters the quadrant. That proves the repaired theorem. ∎
#
# For $m_i > 1$ the printed threshold is too low, and that has a cost too. With $m_1 = 4$ and
# $c_1 = 0$, the help $e_1 = 14$ is above the printed 12 and below the true 16. Species 1 then
# declines everywhere, so no $e_2$ gives a positive equilibrium, and the fold that the paper
# promises does not exist. If we read such a threshold as infinite, clause (i) holds as printed, by
# the argument given for [Theorem 7.1](theorem_7_1.ipynb).

# %%
q = sympy.Symbol("q", positive=True)  # √(1 + c1)
rare = rate.subs(x1, 0)
square = m1 * (1 - x2 - q * x2) ** 2 / (x2 * (1 - x2))
example = {m1: 4, c1: 0, e1: 14}
repair = steps(
    {
        "both are obligate: g at O": negative(
            equations.growth.xreplace(
                dict.fromkeys(equations.symbols("x1 x2 r1 r2"), 0)
            )
        ),
        "a rare one needs m (1 + q)², plus a square": equal(
            zero_of(rare, e1).subs(c1, q**2 - 1), m1 * (1 + q) ** 2 + square
        ),
        "the square vanishes at x2 = 1/(1 + q)": equal(square.subs(x2, 1 / (1 + q))),
        "in the example, e1 less the printed threshold": positive(
            (e1 - stated).xreplace(example)
        ),
        "yet g1 at x1 = 0, for every x2": negative(rare.xreplace(example)),
    }
)
repair

# %% [markdown]
# The death rates in the searches run from about 0.001 to 80.


# %% tags=["hide-input"]
def under_i(side):
    """Both helps pass the printed thresholds, and e2 is on this side of the fold."""
    return lambda model: (
        model.e1 > printed(model.m1, model.c1)
        and model.e2 > printed(model.m2, model.c2)
        and np.sign(model.e2 - model.least_help(2)) == side
    )


cited = ["thm3_2_i_two", "thm3_2_i_merged", "thm3_2_i_none", "thm3_2_ii"]


def proved(found):
    return proof(repair, by="the proof of Theorem 3.2", search=found, uses=cited)


def basins(side):
    draw = past_fold(viable, exactly=side == 0)
    return two_basins(draw, under_i(side), merged=side == 0, models=3, cases=200)


viable = gases("sterile", "sterile", e1=(1.05, 30))
meagre = gases("sterile", "sterile", e1=(0.5, 10), e2=(0.5, 10))
page.check(
    "lattice_gas",
    thm8_1_i_two=proved(basins(1)),
    thm8_1_i_merged=proved(basins(0)),
    thm8_1_i_none=proved(all_end_at("O", meagre, under_i(-1), cases=200)),
)

# %% [markdown]
# Last, our repaired theorem. A third of its cases lie exactly on the true threshold.

# %% tags=["hide-input"]
around = gases("sterile", "sterile", e1=(0.1, 10), e2=(0.1, 10))


def isocline_absent(model):
    return model.e1 <= model.entry_threshold(1) or model.e2 <= model.entry_threshold(2)


def folds_exist(model):
    return np.isfinite([model.least_help(1), model.least_help(2)]).all()


on_edge = with_help(around, 2, lambda model: model.entry_threshold(2))
found = (
    all_end_at("O", around, isocline_absent, cases=100)
    + all_end_at("O", on_edge, cases=100)
    + survey(
        around, folds_exist, where=lambda model: not isocline_absent(model), cases=100
    )
)
page.check("lattice_gas", thm8_1_repaired=proved(found))

# %% [markdown]
# ## Exercise
#
# Take identical species with $c = d = 0$. The repaired threshold is $4m$. How much help do they
# really need, and why is it more?
#
# <details><summary>Solution</summary>
#
# They need $8m$. On the diagonal, rest means $e x(1 - 2x) = m$, and the left side peaks at $e/8$,
# when $x = 1/4$. The threshold $4m$ imagines a rare species among partners that fill half of the
# lattice. But each species must be the other's partner, so neither can be rare, and together they
# use up the room twice as fast. `twins(1, 1, 0, 0).symmetric_fold()` gives 8.
#
# </details>
