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
# # Theorem 4.2: surviving by giving more
#
# **A guest gets too little help to invade. Can it persist by building up its host?**
#
# The host, species 1, lives alone at $P_1 = (K_1, 0)$. The guest, species 2, now has $m_2 > 1$, so
# unlike that of [Theorem 4.1](theorem_4_1.ipynb) it can have too *few* hosts. With
# $K_j = (1 - m_j)/(1 + d_j)$, the paper's thresholds (4.1) are
#
# $$
# e_i^{(3)} = \left(c_i + \frac{1}{K_j}\right)\left(\frac{m_i}{1 - K_j} - 1\right).
# $$
#
# A rare guest grows when $e_2 > e_2^{(3)}$. The other threshold, $e_1^{(3)}$, is a device of the
# proof: $K_2$ is negative, and marks where $L_2$ meets the $x_2$-axis below the origin.
#
# > **Theorem 4.2.** Let $m_1 < 1 < m_2$, and start with both species present.
# >
# > **(i)** If $e_2 > e_2^{(3)}$, every orbit tends to the one positive equilibrium, $P^+$.
# >
# > **(ii)** If $e_2 < e_2^{(3)}$ and $e_1 \le e_1^{(3)}$, every orbit tends to $P_1$.
# >
# > **(iii)** Let $e_2 < e_2^{(3)}$ and $e_1 > e_1^{(3)}$. **(a)** If
# > $e_2 > \max\{e_2^{(2)}, e_2^{(4)}\}$, the separatrix of a saddle $P^-$ parts the basins of $P_1$
# > and $P^+$. If $e_2 = e_2^{(2)} > e_2^{(4)}$, the same holds with the two merged.
# > **(b)** Otherwise every orbit tends to $P_1$.
# >
# > **(iv)** If $e_2 = e_2^{(3)}$, every orbit tends to $P^+$ when $e_1 > e_1^{(2)}$, and otherwise
# > to $P_1$.
#
# **Why it holds.** If $P_1$ lies under the guest's isocline, $L_1$ must cross that arch once to
# get out. If it lies outside, $L_1$ misses the arch or passes in and out again, and only a host
# that is well repaid leans far enough to do so.
#
# ## How we read the thresholds
#
# The paper defines three thresholds only by what happens there: at $e_1^{(2)}$ or $e_2^{(2)}$ the
# isoclines touch, and above $e_2^{(4)}$ they meet in the first quadrant. We read them as follows.
#
# - $\max\{e_2^{(2)}, e_2^{(4)}\}$ is the [least help needed](theorem_3_2.ipynb) along $L_1$ in the
#   first quadrant: `least_help(2)`.
# - $e_2 = e_2^{(2)} > e_2^{(4)}$ means that $e_2$ is that least help, and that the isoclines touch
#   off the axis, at `fold_point(2)`.
# - $e_1^{(2)}$ in (iv) is the $e_1$ at which they touch at $P_1$, and is infinite if no $e_1 \ge 0$
#   does it: `generosity_threshold()`.
#
# With these readings the theorem is a short function, which names the clause of any model.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.planes import (
    ALWAYS,
    COLOURS,
    NEVER,
    SOMETIMES,
    guest_marks,
    planes,
)
from mutlib.papers.lattice_gas.searches import (
    all_end_at,
    gases,
    past_fold,
    two_basins,
    with_help,
)


# %%
def e1_3(model):
    K2 = (1 - model.m2) / (1 + model.d2)
    return (model.c1 + 1 / K2) * (model.m1 / (1 - K2) - model.r1)


def clause(model):
    invasion = model.invasion_threshold(2)
    if abs(model.e2 / invasion - 1) < 1e-12:
        generous = model.e1 > model.generosity_threshold()
        return "(iv) both persist" if generous else "(iv) host alone"
    if model.e2 > invasion:
        return "(i) the guest invades"
    if model.e1 <= e1_3(model):
        return "(ii) host alone"
    least = model.least_help(2)
    if abs(model.e2 / least - 1) < 1e-12:
        return "(iii a) on the fold"
    return "(iii a) the start decides" if model.e2 > least else "(iii b) host alone"


# %% [markdown]
# ## A map of the clauses
#
# We choose $m_1 = 0.8$, $c_i = 0$ and $d_i = 1$, so the host alone fills a tenth of the lattice.
# A guest with $m_2 = 1.35$ can then invade above $e_2 = 5$.


# %% tags=["hide-input"]
def hosted(e1, e2, m2=1.35):
    return LatticeGas(m1=0.8, m2=m2, e1=e1, e2=e2, c1=0, c2=0, d1=1, d2=1)


def clause_map(m2=1.35):
    fig, ax = plots.panels("", xlabel="help given by the guest, $e_1$", xscale="log")
    given, model = np.geomspace(0.5, 100, 150), hosted(1, 1, m2)
    least = [hosted(e1, 1, m2).least_help(2) for e1 in given]
    invasion, top = model.invasion_threshold(2), 1.3 * model.invasion_threshold(2)
    for low, high, colour, name in (
        (invasion, top, ALWAYS, "(i) the guest invades"),
        (least, invasion, SOMETIMES, "(iii a) the start decides"),
        (0, least, NEVER, "(ii), (iii b) host alone"),
    ):
        ax.fill_between(given, low, high, color=plots.tint(colour, 0.45), label=name)
    ax.axhline(invasion, color=plots.INK, label="$e_2^{(3)}$: clause (iv)")
    ax.vlines(e1_3(model), 0, invasion, plots.INK, ":", label="$e_1^{(3)}$: (ii) ends")
    tip = model.generosity_threshold()
    ax.plot(tip, invasion, "kD", label="$e_1^{(2)}$: the wedge begins")
    ax.set(ylabel="help received, $e_2$", xlim=(0.5, 100), ylim=(0, top))
    return plots.legend(fig, columns=2)


mutlib.show(
    clause_map,
    alt="The plane of help given and received. Below the invasion threshold a wedge "
    "of bistability opens to the right, towards generous guests.",
    controls={"m2": (1.01, 2)},
)

# %% [markdown]
# Moving right never lowers the invasion threshold, as a rare guest has no effect on its host. But
# it opens a wedge in which an *established* guest holds on. The wedge begins at the diamond, to
# the right of the dotted line, so passing $e_1^{(3)}$ is not enough. The wedge closes as $m_2$
# falls to 1.
#
# Here is a phase plane from each part of the map.


# %%
def by_clause(*helps):
    title = "{}\n$e_1 = {:.3g}$, $e_2 = {:.3g}$"
    cases = {title.format(clause(hosted(*e)), *e): hosted(*e) for e in helps}
    return planes(cases, top=0.55)


def regions():
    return by_clause((3, 7), (1.5, 4.4), (10, 4.4), (3, 4.4))


mutlib.show(
    regions,
    alt="Four phase planes. The isoclines cross once in (i) and never in (ii) or "
    "(iii b). In (iii a) they cross twice, and starts with too few guests fail.",
)

# %% [markdown]
# The remaining cases lie on the map's borders: the wedge's lower edge, and the invasion threshold
# on either side of the diamond.


# %%
def borders():
    fold = hosted(10, 1).least_help(2) * (1 + 1e-13)  # rounded up
    return by_clause((10, fold), (10, 5), (2, 5))


mutlib.show(
    borders,
    alt="Three phase planes. The isoclines touch in the first. In the others they "
    "meet at the host's equilibrium, and cross again only for the generous guest.",
)

# %% [markdown]
# Below is a guest in the wedge, which starts in numbers and holds on. Start it below the separatrix,
# which hugs the horizontal axis, and it dies out. Lower $e_2$ to lose $P^+$ at the fold, or raise it
# until the saddle sinks into $P_1$ and the guest can invade.


# %% tags=["hide-input"]
def thresholds(model):
    wedge = {"wedge begins": model.generosity_threshold()}
    return {"e2": guest_marks(model), "e1": wedge}


examples = hosted(3, 7), hosted(1.5, 4.4), hosted(10, 4.4), hosted(3, 4.4)
examples += hosted(10, 5), hosted(2, 5)
mutlib.explore(
    hosted(10, 4.4),
    sliders={"e2": (2, 8), "e1": (1, 15)},
    marks=thresholds,
    presets={clause(model): model for model in examples},
    start=(0.3, 0.2),
    bounds=[(0, 0.55), (0, 0.55)],
    t_end=100,
    colours=COLOURS,
    alt="The phase plane and time series of a host and an obligate guest.",
)

# %% [markdown]
# ## What decides on the border
#
# In (iv) a rare guest breaks even, and the question is whether the next few do better. Let the
# host follow its isocline, and differentiate the guest's growth rate with respect to $x_2$. In the
# example, at $e_2 = 5$, SymPy gives

# %%
equations = hosted(1, 5).equations()
x1, x2, e1 = equations.symbols("x1 x2 e1")
values = {equations.parameters[k]: v for k, v in hosted(1, 5).parameters.items()}
values = {k: sympy.Rational(str(v)) for k, v in values.items() if k != e1}
slopes = equations.growth.jacobian([x1, x2]).xreplace(values)
slopes = slopes.xreplace({x1: sympy.Rational(1, 10), x2: 0})
feedback = sympy.expand(slopes[1, 1] - slopes[1, 0] * slopes[0, 1] / slopes[0, 0])
feedback

# %% [markdown]
# The first term is the return on generosity and the second is crowding. They balance at the diamond
# of the map, which is also where a numerical search first finds a fold off the axis:

# %%
balance = float(sympy.solve(feedback, e1)[0])
folds = [hosted(k * balance, 5).fold_point(2) is not None for k in (0.999, 1.001)]
rows = [
    ("the balance, by SymPy", balance),
    ("generosity_threshold()", hosted(1, 5).generosity_threshold()),
    ("a fold, with e1 0.1% lower", folds[0]),
    ("a fold, with e1 0.1% higher", folds[1]),
]
mutlib.Table(["quantity", "value"], rows)

# %% [markdown]
# ## Seven searches
#
# Hosts have $m_1$ from 0.02 to 0.99, and guests $m_2$ from 1.01 to 6. Three of the searches put
# $e_2$ exactly on the fold or on the invasion threshold.


# %% tags=["hide-input"]
def under(name):
    return lambda model: clause(model) == name


def invasion(model):
    return model.invasion_threshold(2)


pairs = gases("facultative", "obligate", e1=(0.1, 100))
above, on, below = (
    with_help(pairs, 2, invasion, span) for span in ((1, 10), (1, 1), (0.1, 1))
)
mean = with_help(below, 1, e1_3, (0.1, 1))
check(
    "lattice_gas",
    thm4_2_i=all_end_at("P+", above, under("(i) the guest invades")),
    thm4_2_ii=all_end_at("P1", mean, under("(ii) host alone")),
    thm4_2_iii_a=two_basins(past_fold(pairs), under("(iii a) the start decides")),
    thm4_2_iii_merged=two_basins(
        past_fold(pairs, exactly=True), under("(iii a) on the fold"), merged=True
    ),
    thm4_2_iii_b=all_end_at("P1", below, under("(iii b) host alone")),
    thm4_2_iv_above=all_end_at("P+", on, under("(iv) both persist")),
    thm4_2_iv_below=all_end_at("P1", on, under("(iv) host alone")),
)

# %% [markdown]
# The undecided cases of (iv) show how little "every orbit" can promise. While a scarce host is
# still growing, the guest can crash by dozens of orders of magnitude. With a growth rate of zero at
# $P_1$, it would then need longer to return than we can follow.
#
# ## Exercise
#
# A guest with $e_1 = 10$ is established at $e_2 = 6$. The host's help slowly dwindles until the
# guest is lost, and later recovers. A few guests keep arriving. At what $e_2$ is the guest lost,
# and at what $e_2$ does it return?
#
# <details><summary>Solution</summary>
#
# It is lost abruptly at the fold, `hosted(10, 6).least_help(2)`, which is 3.95. It returns only
# above the invasion threshold, 5. Restoring the conditions in which it last lived does not bring
# it back, because it had been maintaining the hosts that it needed.
#
# </details>
