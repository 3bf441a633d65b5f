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
# # Theorem 7.1: a partner that cannot breed alone
#
# **One of two obligate species has no births at all without the other. How little help dooms the
# pair?**

# %% tags=["hide-input"]
from mutlib import plots
from mutlib.claims import formula, proof, survey, verdicts
from mutlib.papers.lattice_gas import formulas
from mutlib.papers.lattice_gas.planes import COLOURS, window
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    past_fold,
    two_basins,
    with_help,
)

verdicts(
    "lattice_gas",
    "theorem_7_1",
    "Clause (ii) is false as printed: a slip in its threshold condemns pairs that can "
    "live. With the true threshold the theorem holds.",
)

# %% [markdown]
# ## The model
#
# Two species share the sites of a [lattice](index.ipynb), and each raises the other's birth rate by
# its *help*, the paper's "mutualistic effect". The first appendix treats system (7.1): these
# equations with $r_2 = 0$, and with the rates of species 1 in units of $r_1$, so read $r_1 = 1$.
# Think of species 2 as a plant that sets no seed unless it is pollinated. With $m_1 \ge 1$, both
# species are [obligate](../../book/guide/glossary.md#facultative-and-obligate), and die out alone.

# %%
import numpy as np
import sympy

import mutlib
from mutlib import page
from mutlib.claims import equal, negative, positive, refutation, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of


def printed(m, c):
    """The threshold of species 2, as the paper prints it."""
    return c * m + 2 * m + 2 * (m * (1 + c)) ** sympy.S.Half


# %% tags=["parameters"]
# The theorem needs m1 ≥ 1 and r2 = 0. The refutation below keeps values of its own.
pair = LatticeGas(m1=1.6, m2=0.01, e1=20, e2=0.4, c1=5, c2=3, d1=1, d2=0.1, r2=0)

HELPS = 0.6, 0.2, 0.08  # more values of e2, for the explorer's buttons
START = 0.4, 0.3

# %% tags=["hide-input"]
mutlib.describe(
    pair,
    {
        "O, P^-, P^+": "the empty lattice, and the two equilibria with both species",
        "L_i": "the isocline of species $i$",
        r"\bar e_1^{(1)} = e_1^{(1)}": (
            "the help above which $L_1$ enters the first quadrant",
            formulas.entry(1),
        ),
        r"\bar e_2^{(1)}": (
            "the same for $L_2$, as the paper prints it",
            printed(*sympy.symbols("m2 c2")),
        ),
        "e_2^{(1)}": ("its true value", formulas.entry(2, r=0)),
        r"\bar e_i^{(2)}": "the help at which the isoclines touch",
    },
)

# %% [markdown]
# ## The statement
#
# An [isocline](../../book/guide/glossary.md#nullcline) is the curve on which one species is at
# rest. Where the two touch, a [saddle](../../book/guide/glossary.md#saddle) and a stable
# equilibrium are born, in a
# [saddle-node bifurcation](../../book/guide/glossary.md#saddle-node-bifurcation) or *fold*.
#
# > **Theorem 7.1.** Let $m_1 \ge 1$.
# >
# > **(i)** Let both $e_i > \bar e_i^{(1)}$. If $e_1 > \bar e_1^{(2)}$ or $e_2 > \bar e_2^{(2)}$, the
# > separatrix of a saddle $P^-$ parts the basins of $O$ and a stable $P^+$. At equality the same
# > holds with the two merged. Otherwise every orbit tends to $O$.
# >
# > **(ii)** If either $e_i \le \bar e_i^{(1)}$, then $O$ is globally asymptotically stable.
#
# A [basin](../../book/guide/glossary.md#basin-of-attraction) is the set of starts that lead to one
# state, and the [separatrix](../../book/guide/glossary.md#separatrix) is its border.
# [Global asymptotic stability](../../book/guide/glossary.md#global-stability) of $O$ means that
# both species die out from every start.
#
# The argument is that of [Theorem 3.2](theorem_3_2.ipynb), which draws the four cases, and it is
# sound. Only the formula for $\bar e_2^{(1)}$ is wrong. This page maps the pairs that it misjudges,
# and finds the slip.
#
# ## Where the printed threshold misleads
#
# Our example, the star, has a long-lived species 2, with $m_2 = 0.01$, $c_2 = 3$ and $d_2 = 0.1$.
# Its partner has $m_1 = 1.6$, $e_1 = 20$, $c_1 = 5$ and $d_1 = 1$. The map varies $m_2$, and keeps
# $d_2 = 10 m_2$.


# %% tags=["hide-input"]
def is_covered(model):
    return model.m1 >= model.r1 > 0 and model.m2 > model.r2 == 0


def where_it_fails():
    page.needs(pair.m2 > pair.r2 == 0, "a species 2 with r2 = 0 and m2 > 0")
    fig, ax = plots.panels("", xscale="log", yscale="log")
    ax.set(xlabel="death rate of species 2, $m_2$", ylabel="help received, $e_2$")
    deaths = np.geomspace(min(1e-3, pair.m2), max(10, pair.m2), 80)
    family = [pair.replace(m2=m, d2=pair.d2 / pair.m2 * m) for m in deaths]
    stated = np.array([float(printed(m, pair.c2)) for m in deaths])
    true = [model.entry_threshold(2) for model in family]
    fold = np.array([model.least_help(2) for model in family])
    ax.plot(deaths, stated, "--", color=plots.PURPLE, label="printed threshold")
    ax.plot(deaths, true, color=plots.INK, label="repaired threshold")
    if not is_covered(pair):
        plots.add_to_title(
            ax, "no clause applies, as species 1 is not as the theorem asks"
        )
    elif np.isinf(fold).all():
        plots.add_to_title(ax, "no fold, as $L_1$ misses the quadrant")
    else:
        ax.plot(deaths, fold, ":", color=plots.BLUE, label="fold: $P^+$ exists above")
        wrong = {"color": plots.tint(plots.PURPLE), "label": "counterexamples to (ii)"}
        ax.fill_between(deaths, fold, stated, where=fold < stated, **wrong)
    ax.plot(pair.m2, pair.e2, "*", color=plots.INK, ms=10, label="our example")
    return plots.legend(fig, columns=2)


page.show(
    where_it_fails,
    alt="Thresholds against the death rate of species 2. At low death rates the "
    "printed one lies above the fold, and the region between holds counterexamples.",
)

# %% [markdown]
# The two thresholds agree only at $m_2 = 1$. To the left the printed one is too high, and in the
# shaded region it condemns pairs that can live. To the right it is too low. Clause (ii) is then
# true, but clause (i) takes in pairs whose $L_2$ misses the quadrant. For them no $e_1$ is enough,
# and the fold $\bar e_1^{(2)}$ that the paper promises does not exist.
#
# In the explorer the example settles at $(1/5, 1/5)$. Move $e_2$ across the printed threshold, and
# nothing special happens. The pair is lost only at the fold, and the green isocline leaves the
# quadrant at the repaired threshold.


# %% tags=["hide-input"]
def thresholds(model):
    if not is_covered(model):
        return {}
    marks = {"repaired": model.entry_threshold(2), "fold": model.least_help(2)}
    return {"e2": marks | {"printed": float(printed(model.m2, model.c2))}}


def isocline_absent(model):
    return model.e1 <= model.entry_threshold(1) or model.e2 <= model.entry_threshold(2)


def case(model):
    if not is_covered(model):
        return "no clause applies"
    if isocline_absent(model):
        return "repaired (ii)"
    if model.e2 < model.least_help(2):
        return "below the fold"
    is_condemned = model.e2 <= printed(model.m2, model.c2)
    return "counterexample" if is_condemned else "(i) two basins"


examples = pair, *(pair.replace(e2=e2) for e2 in HELPS)
page.explore(
    pair,
    sliders={"e2": (0.05, 0.7), "e1": (10, 40)},
    marks=thresholds,
    presets=page.by_name((case(model), model) for model in examples),
    start=START,
    bounds=window(0.55, examples),
    t_end=400,
    colours=COLOURS,
    alt="The phase plane and time series of a pair that clause (ii) says must die.",
)

# %% [markdown]
# ## The counterexample
#
# The example's printed threshold is 0.45, so at $e_2 = 0.4$ clause (ii) foretells extinction. We
# work in fractions, so that rounding plays no part.

# %%
witness = LatticeGas(m1=1.6, m2=0.01, e1=20, e2=0.4, c1=5, c2=3, d1=1, d2=0.1, r2=0)
exact = witness.equations(exact=True)
point = dict.fromkeys(exact.x, sympy.Rational(1, 5))
rates, J = exact.growth.xreplace(point), exact.jacobian.xreplace(point)
bound = printed(sympy.Rational(1, 100), 3)
mutlib.Table(
    ["printed threshold", "growth rates at (1/5, 1/5)", "trace of J", "det J"],
    [(bound, tuple(rates), J.trace(), J.det())],
)

# %% [markdown]
# Both species are at rest at $(1/5, 1/5)$. The
# [Jacobian matrix](../../book/guide/glossary.md#jacobian-matrix) $J$ has a negative trace and a
# positive determinant, so by the
# [Routh–Hurwitz criterion](../../book/guide/glossary.md#routhhurwitz-criterion) that state attracts
# its neighbours. The next cell checks every hypothesis, with the paper's standing assumption that a
# constant $\alpha_i$ in each isocline is positive. A numerical orbit from $(0.4, 0.3)$ confirms the
# outcome.

# %%
end = mutlib.simulate(witness, (0.4, 0.3), 5000).x[-1]
v = {name: sympy.Rational(str(value)) for name, value in witness.parameters.items()}
s1 = v["e1"] + v["c1"] + v["c1"] * v["d1"]
counterexample = refutation(
    "stable at (1/5, 1/5)",
    hypotheses={
        "r1 = 1 and r2 = 0": equal([v["r1"], v["r2"]], [1, 0]),
        "m1 ≥ 1": positive(v["m1"] - 1, strict=False),
        "α1 > 0": positive(
            v["e1"] * v["d1"] + (v["e1"] + v["c1"] * (1 - v["m1"])) * s1
        ),
        "α2 > 0": positive(v["e2"] + v["d2"] - v["m2"] * v["c2"]),
        "e2 is below the printed threshold": positive(
            printed(v["m2"], v["c2"]) - v["e2"]
        ),
    },
    methods={
        "a positive equilibrium": equal(rates),
        "it is stable": positive([-J.trace(), J.det()]),
        "integration": np.allclose(end, 0.2),
    },
)
page.check("lattice_gas", thm7_1_ii=counterexample)

# %% [markdown]
# ## Where it slips
#
# The threshold should be the least help at which a rare species 2 can grow at some density of its
# partner. Its growth rate has the sign of a quadratic in $x_1$. For any $r_2 < m_2$, that quadratic
# first has positive roots at
#
# $$
# \begin{aligned}
# e_2^{(1)} = {} & c_2(m_2 - r_2) + 2m_2 - r_2 \\
#   & + 2\sqrt{m_2(m_2 - r_2)(1 + c_2)}.
# \end{aligned}
# $$
#
# At $r_2 = 0$ the square root contains $m_2^2$, where the paper has $m_2$. The repaired threshold
# is
#
# $$
# m_2\left(1 + \sqrt{1 + c_2}\right)^2,
# $$
#
# which is 0.09 in the example. SymPy finds it as the larger root of the discriminant:

# %%
equations = general()
x1, x2, r2, m2, e2, c2 = equations.symbols("x1 x2 r2 m2 e2 c2")
rare = sympy.cancel(equations.growth[1].xreplace({r2: 0, x2: 0}) * (1 + c2 * x1))
roots = sympy.roots(sympy.discriminant(rare, x1), e2)
repaired = max(roots, key=lambda root: root.xreplace({m2: 1, c2: 0}))
repaired

# %% [markdown]
# ## The repaired theorem, and its proof
#
# We read $\bar e_i^{(2)}$ as the [least help](theorem_3_2.ipynb) that puts species $i$ at rest
# somewhere on its partner's isocline, and as infinite if that curve misses the first quadrant.
#
# > **Theorem 7.1, repaired.** Let $m_1 \ge 1$. If $e_1 \le e_1^{(1)}$ or
# > $e_2 \le m_2(1 + \sqrt{1 + c_2})^2$, then $O$ is globally asymptotically stable. If both are
# > exceeded, the fold thresholds $\bar e_i^{(2)}$ are finite, and clause (i) holds.
#
# The [proof of Theorem 3.2](theorem_3_2.ipynb) assumes only $m_1 \ge r_1$ and $m_2 > r_2 \ge 0$, so
# it covers $r_2 = 0$. Its threshold $e_2^{(1)}$ is then the repaired one, as the table shows for
# the growth rate $g_2 = \dot x_2/x_2$, with $q = \sqrt{1 + c_2}$. A fold threshold is finite just
# when the partner's isocline enters the quadrant. That proves the repaired theorem.
#
# Clause (i) as printed follows too. If both true thresholds are exceeded, it is the repaired
# clause. If not, one isocline misses the quadrant, and the partner's fold threshold is infinite.
# The species whose isocline misses it is below its own fold threshold too, since it declines at every
# positive point. So we are in the last case of (i), and every orbit does tend to $O$. ∎

# %%
q = sympy.Symbol("q", positive=True)  # √(1 + c2)
sterile = equations.growth[1].subs(r2, 0)
needed = zero_of(sterile.subs(x2, 0), e2).subs(c2, q**2 - 1)
square = m2 * (1 - x1 - q * x1) ** 2 / (x1 * (1 - x1))
repair = steps(
    {
        "species 2 is obligate: g2 at O": negative(sterile.xreplace({x1: 0, x2: 0})),
        "a rare one needs m2 (1 + q)², plus a square": equal(
            needed, m2 * (1 + q) ** 2 + square
        ),
        "the square vanishes at x1 = 1/(1 + q)": equal(square.subs(x1, 1 / (1 + q))),
    }
)
repair

# %% [markdown]
# Random searches check the three cases of (i).


# %% tags=["hide-input"]
def under_i(side):
    """Both helps pass the printed thresholds, and e2 is on this side of the fold."""

    def meets(model):
        m, c = model.m2, model.c2
        return (
            model.e1 > model.entry_threshold(1)
            and model.e2 > c * m + 2 * m + 2 * (m * (1 + c)) ** 0.5
            and np.sign(model.e2 - model.least_help(2)) == side
        )

    return meets


def pairs(**spans):
    usual, edge = (gases(k, "sterile", **spans) for k in ("obligate", "marginal"))
    return lambda rng: (edge if rng.random() < 0.25 else usual)(rng)


cited = ["thm3_2_i_two", "thm3_2_i_merged", "thm3_2_i_none", "thm3_2_ii"]


def proved(found):
    return proof(repair, by="the proof of Theorem 3.2", search=found, uses=cited)


def basins(side):
    draw = past_fold(viable, exactly=side == 0)
    return two_basins(draw, under_i(side), merged=side == 0, models=3, cases=200)


viable = pairs(e1=(1.05, 10), e2=(0.5, 10))
page.check(
    "lattice_gas",
    section7_threshold=formula(printed(m2, c2), repaired, truth="m2 (1 + √(1 + c2))²"),
    thm7_1_i_two=proved(basins(1)),
    thm7_1_i_merged=proved(basins(0)),
    thm7_1_i_none=proved(all_end_at("O", viable, under_i(-1), cases=200)),
)

# %% [markdown]
# The repaired theorem is our statement and not the paper's. Its search draws $m_2$ from 0.01 to 10,
# and puts a third of its cases exactly on the true threshold.

# %% tags=["hide-input"]
around = pairs(e1=(0.1, 10), e2=(0.1, 10))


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
page.check("lattice_gas", thm7_1_repaired=proved(found))

# %% [markdown]
# ## Exercise
#
# The counterexample has $e_2 = 0.4$. Clause (ii) covers everything up to 0.45, and the repaired
# clause everything up to 0.09. Is the pair viable throughout the gap?
#
# <details><summary>Solution</summary>
#
# No. Passing the repaired threshold only puts $L_2$ in the first quadrant, and it must still reach
# $L_1$. That takes `witness.least_help(2)`, which is 0.254. Below it the printed clause gives the
# right answer, though for the wrong reason.
#
# </details>
