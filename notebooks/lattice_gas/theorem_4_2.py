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
# > **(i)** If $e_2 > e_2^{(3)}$, there is one positive equilibrium, $P^+$, and it is globally
# > asymptotically stable.
# >
# > **(ii)** If $e_2 < e_2^{(3)}$ and $e_1 \le e_1^{(3)}$, every orbit tends to $P_1$.
# >
# > **(iii)** Let $e_2 < e_2^{(3)}$ and $e_1 > e_1^{(3)}$. **(a)** If
# > $e_2 > \max\{e_2^{(2)}, e_2^{(4)}\}$, the separatrix of a saddle $P^-$ parts the basins of $P_1$
# > and $P^+$. If $e_2 = e_2^{(2)} > e_2^{(4)}$, the same holds with the two merged.
# > **(b)** Otherwise $P_1$ is globally asymptotically stable.
# >
# > **(iv)** If $e_2 = e_2^{(3)}$ and $e_1 > e_1^{(2)}$, the conclusion of (i) holds. For smaller
# > $e_1$, every orbit tends to $P_1$.
#
# **The idea.** If $P_1$ lies under the guest's isocline, $L_1$ must cross that arch once to get
# out. If it lies outside, $L_1$ misses the arch or passes in and out again, and only a host that is
# well repaid leans far enough to do so. With its thresholds read as follows, the theorem is true,
# and proved below.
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
# The second reading follows the paper's intent and not its letter. To the letter, a fold in the
# quadrant could never lie above $e_2^{(4)}$, and would fall under (iii b), which denies that there
# is a positive equilibrium. What we prove is the theorem with these readings. It is then a short
# function, which names the clause of any model.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, positive, proof, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of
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
# ## The proof
#
# We use [Lemmas A, B and C](theorem_3_1.ipynb), with their gap $G(y) = \varphi_2(\varphi_1(y)) - y$
# between the isoclines. We assume only $m_1 < r_1$ and $m_2 > r_2 \ge 0$, so that the proof serves
# [Theorem 7.2](theorem_7_2.ipynb) too. Put $w = -1/K_2 = (r_2 + d_2)/(m_2 - r_2) \ge 0$. In the
# original units the thresholds are
#
# $$
# \begin{aligned}
# e_2^{(3)} &= \left(c_2 + \frac{1}{K_1}\right)\left(\frac{m_2}{1 - K_1} - r_2\right), \\
# e_1^{(3)} &= (w - c_1)\left(r_1 - \frac{m_1 w}{1 + w}\right).
# \end{aligned}
# $$
#
# The walk along $L_1$ starts at $P_1$, where $G(0) = \varphi_2(K_1)$ has the sign of
# $e_2 - e_2^{(3)}$. It ends with $G(y_1) = K_2 - y_1 < 0$. No positive orbit tends to $O$, where
# the host grows. So Lemmas A, B and C give two general conclusions. If $G > 0$ for small $y > 0$,
# there is one positive equilibrium, and it is globally asymptotically stable. If $G < 0$ for all
# $y > 0$, then $P_1$ is.
#
# **(i)** Here $G(0) > 0$, which is the first case.
#
# **(ii)** Here $G(0) < 0$, so it is enough to show that $G'(0) < 0$. As $0 < e_1 \le e_1^{(3)}$, we
# have $w > 0$, and the table shows that $\varphi_1'(0) < K_1 w$. The concave $\varphi_2$ rises by
# less than $1/w$ between 0 and $K_1$, so $\varphi_2'(K_1) < 1/(K_1 w)$. The two slopes therefore
# cannot both be positive with a product of 1 or more, as $G'(0) \ge 0$ would need.
#
# **(iii)** Again $G(0) < 0$, so $P_1$ is asymptotically stable. The gap has the sign of $e_2 - h$,
# where the [help needed](theorem_3_2.ipynb), $h$, starts at $e_2^{(3)}$ and tends to $+\infty$ at
# $y_1$. If $e_2$ is below the least value of $h$, then $G < 0$ throughout, which is (b). If not,
# $G$ is negative at both ends and has two zeros, or one double zero. The
# [proof of Theorem 3.2](theorem_3_2.ipynb) then gives (a) word for word, with $P_1$ for $O$.
#
# **(iv)** Now $G(0) = 0$, and $G'(0) = \varphi_1'(0)\,\varphi_2'(K_1) - 1$, where
#
# $$
# \varphi_1'(0) = \frac{e_1(1 - K_1) - r_1}{r_1 + d_1}.
# $$
#
# If $\varphi_2'(K_1) > 0$, then $G'(0)$ rises with $e_1$, and is zero at the $e_1^{(2)}$ that makes
# the isoclines touch. If not, then $G'(0) < 0$ by Lemma A, and $e_1^{(2)} = \infty$. So
# $e_1 > e_1^{(2)}$ gives $G'(0) > 0$, the first case. And $e_1 \le e_1^{(2)}$ gives $G'(0) \le 0$,
# which by Lemma A is the second. ∎

# %%
equations = general()
x1, x2, r1, m1, e1, c1, d1 = equations.symbols("x1 x2 r1 m1 e1 c1 d1")
r2, m2, e2, c2, d2 = equations.symbols("r2 m2 e2 c2 d2")
g1, g2 = equations.growth
a, w = sympy.symbols("a w", positive=True)
s = sympy.Symbol("s", nonnegative=True)
host = {r1: m1 + a}
phi1, phi2 = zero_of(g1, x1), zero_of(g2, x2)
K1, slope = phi1.subs(x2, 0), phi1.diff(x2).subs(x2, 0)
at_host = g2.xreplace({x1: K1, x2: 0})
invades = (c2 + 1 / K1) * (m2 / (1 - K1) - r2)
stingy = (w - c1) * (r1 - m1 * w / (1 + w))
gap = steps(
    {
        "K1 and 1 − K1, if m1 < r1": positive(
            [K1.xreplace(host), 1 - K1.xreplace(host)]
        ),
        "φ2(0) = −1/w": equal(phi2.subs(x1, 0), -(m2 - r2) / (r2 + d2)),
        "g2(P1) = 0 at e2⁽³⁾": equal(at_host.subs(e2, invades)),
        "g2(P1) rises with e2": positive(at_host.diff(e2).xreplace(host)),
        "L1 passes through (0, −1/w) at e1⁽³⁾": equal(
            zero_of(g1.xreplace({x1: 0, x2: -1 / w}), e1), stingy
        ),
        "K1 w − φ1′(0), if e1 ≤ e1⁽³⁾": positive(
            (K1 * w - slope.subs(e1, stingy - s)).xreplace(host)
        ),
        "the formula for φ1′(0)": equal(slope, (e1 * (1 - K1) - r1) / (r1 + d1)),
    }
)
gap

# %% [markdown]
# ## Seven searches
#
# Hosts have $m_1$ from 0.02 to 0.99, and guests $m_2$ from 1.01 to 6. Three of the searches put
# $e_2$ exactly on the fold or on the invasion threshold, and half of the cases of (ii) have
# $e_1 = e_1^{(3)}$.


# %% tags=["hide-input"]
def under(name):
    return lambda model: clause(model) == name


def invasion(model):
    return model.invasion_threshold(2)


pairs = gases("facultative", "obligate", e1=(0.1, 100))
above, on, below = (
    with_help(pairs, 2, invasion, span) for span in ((1, 10), (1, 1), (0.1, 1))
)


def proved(found):
    return proof(
        gap,
        by="Lemmas A, B and C",
        search=found,
        uses=["lemma2_2", "thm3_2_i_two", "thm3_2_i_merged"],
    )


def ends(end, draw, name, cases=150):
    return all_end_at(end, draw, under(name), cases=cases)


def basins(name, merged=False):
    draw = past_fold(pairs, exactly=merged)
    return two_basins(draw, under(name), merged=merged, models=3, cases=200)


mean, edge = (with_help(below, 1, e1_3, span) for span in ((0.1, 1), (1, 1)))
check(
    "lattice_gas",
    thm4_2_i=proved(ends("P+", above, "(i) the guest invades")),
    thm4_2_ii=proved(
        ends("P1", mean, "(ii) host alone", 100)
        + ends("P1", edge, "(ii) host alone", 100)
    ),
    thm4_2_iii_a=proved(basins("(iii a) the start decides")),
    thm4_2_iii_merged=proved(basins("(iii a) on the fold", merged=True)),
    thm4_2_iii_b=proved(ends("P1", below, "(iii b) host alone")),
    thm4_2_iv_above=proved(ends("P+", on, "(iv) both persist")),
    thm4_2_iv_below=proved(ends("P1", on, "(iv) host alone")),
)

# %% [markdown]
# A case of (iv) can stay undecided, as "every orbit" promises no date. While a scarce host is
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
