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
# # Theorem 7.2: the best host is a middling one
#
# **A guest breeds only with its host's help. Which hosts can it live on?**
#
# As in [Theorem 7.1](theorem_7_1.ipynb), species 2 has no births of its own: $r_2 = 0$. But its
# host now lives alone, at $P_1 = (K_1, 0)$. A birth of the guest needs a host *and* an empty site,
# so its invasion threshold $\bar e_2^{(3)}$ is large both for scarce hosts and for common ones. The
# proof also uses a threshold $\bar e_1^{(3)}$ for the host:
#
# $$
# \begin{aligned}
# \bar e_2^{(3)} &= \frac{m_2(1 + c_2 K_1)}{K_1(1 - K_1)}, \\[1ex]
# \bar e_1^{(3)} &= \left(c_1 - \frac{d_2}{m_2}\right)\left(\frac{m_1 d_2}{m_2 + d_2} - 1\right).
# \end{aligned}
# $$
#
# > **Theorem 7.2.** Let $m_1 < 1$ in system (7.1), and start with both species present.
# >
# > **(i)** If $e_2 > \bar e_2^{(3)}$, there is one positive equilibrium, $P^+$, and it is
# > globally asymptotically stable.
# >
# > **(ii)** If $e_2 < \bar e_2^{(3)}$ and $e_1 \le \bar e_1^{(3)}$, every orbit tends to $P_1$.
# >
# > **(iii)** Let $e_2 < \bar e_2^{(3)}$ and $e_1 > \bar e_1^{(3)}$. **(a)** If
# > $e_2 > \max\{\bar e_2^{(2)}, \bar e_2^{(4)}\}$, a separatrix parts the basins of $P_1$ and $P^+$;
# > at $e_2 = \bar e_2^{(2)} > \bar e_2^{(4)}$ it runs through a saddle-node. **(b)** Otherwise
# > $P_1$ is globally asymptotically stable.
# >
# > **(iv)** If $e_2 = \bar e_2^{(3)}$ and $e_1 > \bar e_1^{(2)}$, the conclusion of (i) holds. For
# > smaller $e_1$, every orbit tends to $P_1$.
#
# This is the twin of [Theorem 4.2](theorem_4_2.ipynb), and is true too. The proof is the same, and
# so is our reading of the thresholds that have no formula. That page varied the help; this one
# varies the host.
#
# ## Too few hosts, or too little room
#
# We choose $m_2 = d_2 = 1$, $c_i = 0$ and $d_1 = 0.25$, and set $K_1$ through the host's death
# rate. The map is for a generous guest, with $e_1 = 10$.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, formula, negative, proof, steps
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


def hosted(K1, e1, e2):
    m1 = round(1 - 1.25 * K1, 12)
    return LatticeGas(m1=m1, m2=1, e1=e1, e2=e2, c1=0, c2=0, d1=0.25, d2=1, r2=0)


def valley(e1=10):
    fig, ax = plots.panels("", xlabel="the host's density when alone, $K_1$")
    K1 = np.linspace(0.01, 0.79, 160)
    family = [hosted(K, e1, 1) for K in K1]
    invasion = [model.invasion_threshold(2) for model in family]
    least = [model.least_help(2) for model in family]
    for low, high, colour, name in (
        (invasion, 200, ALWAYS, "the guest invades"),
        (least, invasion, SOMETIMES, "the start decides"),
        (0, least, NEVER, "host alone"),
    ):
        ax.fill_between(K1, low, high, color=plots.tint(colour, 0.45), label=name)
    ax.plot(K1, invasion, color=plots.INK, label=r"$\bar e_2^{(3)}$")
    ax.set(xlim=K1[[0, -1]], ylim=(0, 14), ylabel="help received, $e_2$")
    return plots.legend(fig)


mutlib.show(
    valley,
    alt="The invasion threshold is a valley over the host's density. A region in "
    "which the start decides lies under its left wall only.",
    controls={"e1": (0.1, 1000, "log")},
)

# %% [markdown]
# On the left wall the guest is short of hosts, and a generous guest can grow more of them. On the
# right wall it is short of room, and more hosts would make matters worse. However large $e_1$
# is, the yellow region never passes the bottom of the valley. Beyond that point we take
# $\bar e_1^{(2)}$ in (iv) to be infinite.
#
# ## From the map to the plane
#
# A scarce host, $K_1 = 0.2$, and a common one, $K_1 = 0.8$, share the invasion threshold 6.25. Here
# are clauses (i) to (iii) with the scarce host.


# %% tags=["hide-input"]
def e1_3(model):
    m2, d2 = model.m2, model.d2
    return (model.c1 - d2 / m2) * (model.m1 * d2 / (m2 + d2) - model.r1)


def clause(model):
    excess = model.e2 / model.invasion_threshold(2) - 1
    if abs(excess) < 1e-12:
        generous = model.e1 > model.generosity_threshold()
        return "(iv) both persist" if generous else "(iv) host alone"
    if excess > 0 or model.e1 <= e1_3(model):
        return "(i) the guest invades" if excess > 0 else "(ii) host alone"
    side = int(np.sign(round(model.e2 / model.least_help(2) - 1, 12)))
    return ["(iii b) host alone", "(iii a) on the fold", "(iii a) the start decides"][
        side + 1
    ]


# %%
def scarce_host():
    pairs = [hosted(0.2, *e) for e in [(3, 9), (0.5, 5.8), (10, 5.1), (2, 5.8)]]
    cases = {f"{clause(p)}\n$e_1 = {p.e1:g}$, $e_2 = {p.e2:g}$": p for p in pairs}
    return planes(cases, top=0.9)


mutlib.show(
    scarce_host,
    alt="Four phase planes. The host's isocline starts under the guest's arch in (i), "
    "passes through it in (iii a), and misses it in (ii) and (iii b).",
)

# %% [markdown]
# For the borderline cases we keep $e_1 = 10$. The last two panels have the same guest, exactly on its
# invasion threshold. It persists with the scarce host, and is lost with the common one.


# %%
def borders():
    fold = hosted(0.2, 10, 1).least_help(2) * (1 + 1e-13)  # rounded up
    pairs = hosted(0.2, 10, fold), hosted(0.2, 10, 6.25), hosted(0.8, 10, 6.25)
    title = "{}\n$K_1 = {:.3g}$, $e_2 = {:.3g}$"
    cases = {title.format(clause(p), p.alone(1), p.e2): p for p in pairs}
    return planes(cases, top=0.9)


mutlib.show(
    borders,
    alt="Three phase planes. The host's isocline touches the guest's arch; enters it "
    "at its left foot; and starts at its right foot and stays outside.",
)

# %% [markdown]
# Below, at $e_2 = 7$, the guest has raised the scarce host from 0.2 to about 0.5. Lower $e_2$ past the
# invasion threshold, and it holds on down to the fold. Switch to the common host and do the same.
# There is no fold, and the guest is gone at 6.25.

# %% tags=["hide-input"]
mutlib.explore(
    hosted(0.2, 10, 7),
    sliders={"e2": (3, 10), "e1": (0.2, 20)},
    marks=lambda model: {"e2": guest_marks(model)},
    presets={
        "scarce host": hosted(0.2, 10, 7),
        "common host": hosted(0.8, 10, 7),
        "(ii) host alone": hosted(0.2, 0.5, 5.8),
        "(iii a) the start decides": hosted(0.2, 10, 5.1),
        "(iii b) host alone": hosted(0.2, 2, 5.8),
    },
    start=(0.4, 0.3),
    bounds=[(0, 0.9), (0, 0.9)],
    t_end=60,
    colours=COLOURS,
    alt="The phase plane and time series of a host and a guest that needs it to breed.",
)

# %% [markdown]
# ## The guest's isocline
#
# With two constants $\bar\alpha_1$ and $\bar\gamma_1$, the appendix writes $L_2$ as
# $(\bar\alpha_1 - x_1 - x_2)(d_2 + e_2 x_1) = \bar\gamma_1$. Multiply that out, and subtract it
# from the true equation, $(1 + c_2 x_1)$ times the guest's growth rate. What remains should be
# zero:

# %%
equations = general()
x1, x2, r1, r2, m1, m2 = equations.symbols("x1 x2 r1 r2 m1 m2")
e1, e2, c1, c2, d1, d2 = equations.symbols("e1 e2 c1 c2 d1 d2")
host, guest = equations.growth.xreplace({r1: 1, r2: 0})
alpha = (e2 + d2 - m2 * c2) / e2
printed = (alpha - x1 - x2) * (d2 + e2 * x1) - (m1 + d2 * alpha)
sympy.expand(sympy.cancel(guest * (1 + c2 * x1) - printed))

# %% [markdown]
# It is not. The printed $\bar\gamma_1$ has $m_1$ for $m_2$, and a term in $c_2 d_2$ is lost. The
# true curve is still an arch, and both thresholds of the theorem come from the axes, where that
# term vanishes.
#
# ## The proof
#
# The [proof of Theorem 4.2](theorem_4_2.ipynb) assumes only $m_1 < r_1$ and $m_2 > r_2 \ge 0$, and
# never uses the printed isocline. So it proves this theorem, once we know that its thresholds, at
# $r_1 = 1$ and $r_2 = 0$, are those printed here. They are, with $w = d_2/m_2$. Any other $r_1$ in
# (7.1) multiplies all the host's rates, and moves neither isocline. If $d_2 = 0$, then
# $\bar e_1^{(3)} \le 0$ and clause (ii) is empty. ∎

# %%
K1, w = zero_of(host.subs(x2, 0), x1), d2 / m2
printed_e1 = (c1 - d2 / m2) * (m1 * d2 / (m2 + d2) - 1)
printed_e2 = m2 * (1 + d1) * (1 + d1 + c2 * (1 - m1)) / ((1 - m1) * (d1 + m1))
twin = steps(
    {
        "the guest is obligate: g2 at O": negative(guest.xreplace({x1: 0, x2: 0})),
        "φ2(0) = −1/w": equal(zero_of(guest.subs(x1, 0), x2), -1 / w),
        "ē1⁽³⁾ is e1⁽³⁾": equal(printed_e1, (w - c1) * (1 - m1 * w / (1 + w))),
        "ē2⁽³⁾ is e2⁽³⁾": equal(printed_e2, (c2 + 1 / K1) * m2 / (1 - K1)),
        "g2(P1) = 0 at ē2⁽³⁾": equal(guest.xreplace({x1: K1, x2: 0, e2: printed_e2})),
    }
)
twin

# %% [markdown]
# The searches try each clause with $m_2$ from 0.01 to 10.


# %% tags=["hide-input"]
def under(name):
    return lambda model: clause(model) == name


pairs = gases("facultative", "sterile", e1=(0.1, 100))
above, on, below = (
    with_help(pairs, 2, lambda model: model.invasion_threshold(2), span)
    for span in ((1, 10), (1, 1), (0.1, 1))
)
cited = [
    f"thm4_2_{name}"
    for name in ("i", "ii", "iii_a", "iii_merged", "iii_b", "iv_above", "iv_below")
]


def proved(found):
    return proof(twin, by="the proof of Theorem 4.2", search=found, uses=cited)


def ends(end, draw, name, cases=150):
    return all_end_at(end, draw, under(name), cases=cases)


def basins(name, merged=False):
    draw = past_fold(pairs, exactly=merged)
    return two_basins(draw, under(name), merged=merged, models=3, cases=200)


mean, edge = (with_help(below, 1, e1_3, span) for span in ((0.1, 1), (1, 1)))
check(
    "lattice_gas",
    section7_isocline=formula(
        printed, guest * (1 + c2 * x1), truth="m2 for m1, and a term c2 d2 x1 x2"
    ),
    section7_invasion=formula(
        [printed_e1, printed_e2],
        [
            zero_of(host.xreplace({x1: 0, x2: -m2 / d2}), e1),
            zero_of(guest.xreplace({x1: (1 - m1) / (1 + d1), x2: 0}), e2),
        ],
    ),
    thm7_2_i=proved(ends("P+", above, "(i) the guest invades")),
    thm7_2_ii=proved(
        ends("P1", mean, "(ii) host alone", 100)
        + ends("P1", edge, "(ii) host alone", 100)
    ),
    thm7_2_iii_a=proved(basins("(iii a) the start decides")),
    thm7_2_iii_merged=proved(basins("(iii a) on the fold", merged=True)),
    thm7_2_iii_b=proved(ends("P1", below, "(iii b) host alone")),
    thm7_2_iv_above=proved(ends("P+", on, "(iv) both persist")),
    thm7_2_iv_below=proved(ends("P1", on, "(iv) host alone")),
)

# %% [markdown]
# As in Theorem 4.2, a guest on the threshold can crash so deeply that we cannot wait for its
# return. Such cases count as undecided.
#
# ## Exercise
#
# For any $c_2$, which host is the easiest to invade, and how much help does that take? Where have
# you seen the answer before?
#
# <details><summary>Solution</summary>
#
# The derivative of $\bar e_2^{(3)}$ vanishes where $c_2 K_1^2 + 2K_1 - 1 = 0$, at
# $K_1 = 1/(1 + \sqrt{1 + c_2})$. The threshold there is $m_2(1 + \sqrt{1 + c_2})^2$. That is the
# least help with which the guest can grow at any density of hosts: the repaired threshold of
# [Theorem 7.1](theorem_7_1.ipynb), found by another route.
#
# </details>
