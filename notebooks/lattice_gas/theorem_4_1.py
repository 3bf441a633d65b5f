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
# # Theorem 4.1: a host can be too common
#
# **A guest cannot quite live alone. Is it better off with a scarce host or an abundant one?**
#
# Species 1, the host, is facultative: alone it fills the fraction $K_1 = (1 - m_1)/(1 + d_1)$ of
# the lattice, at the equilibrium $P_1$. Species 2, the guest, has $m_2 = 1$, so on an empty lattice
# it exactly breaks even. The help that a rare guest needs to invade $P_1$, the paper's threshold
# (4.1), is then
#
# $$
# e_2^{(3)} = \frac{1 + c_2 K_1}{1 - K_1}.
# $$
#
# > **Theorem 4.1.** Let $m_1 < 1$ and $m_2 = 1$ in [system (2.6)](theorem_3_1.ipynb). If
# > $e_2 > e_2^{(3)}$, there is one positive equilibrium $P^+$, and it is globally asymptotically
# > stable. Otherwise every positive orbit tends to $P_1$.
#
# **The idea.** The guest's isocline is an arch that rises from $O$. If $P_1$ lies under the arch,
# the host's isocline starts inside it and crosses it once on the way out. If not, the two never
# meet. The theorem is true, and proved below.
#
# ## The guest's window
#
# Each host helps the guest and takes a site from it. Help saturates and the loss of room does not,
# so a rare guest grows only while hosts are fewer than $(e_2 - 1)/(e_2 + c_2)$. The theorem asks
# whether $K_1$ falls inside this window. Our example has $K_1 = 0.4$ and $c_2 = 0.5$, so
# $e_2^{(3)} = 2$.

# %% tags=["hide-input"]
import numpy as np
import sympy

import mutlib
from mutlib import plots
from mutlib.claims import check, equal, formula, negative, positive, proof, steps
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.lattice_gas.algebra import general, zero_of
from mutlib.papers.lattice_gas.planes import COLOURS, planes
from mutlib.papers.lattice_gas.searches import all_end_at, gases, with_help


# %%
def hosted(e2, e1=3, m1=0.2):
    return LatticeGas(m1=m1, m2=1, e1=e1, e2=e2, c1=0, c2=0.5, d1=1, d2=0)


def window(e2=4, m1=0.2):
    fig, ax = plots.panels("", xlabel="hosts, $x_1$", height=3.3)
    x1 = np.linspace(0, 0.75, 200)
    for e, style in (e2, "-"), (2, "--"), (1.4, ":"):
        growth = hosted(e).rates([x1, 0 * x1])[1]
        ax.plot(x1, growth, style, color=COLOURS[1], label=f"$e_2 = {e:g}$")
    ax.axhline(0, color=plots.GREY, lw=0.8)
    ax.axvline(hosted(e2, m1=m1).alone(1), color=COLOURS[0], label="host alone, $K_1$")
    ax.set(ylabel="growth rate of a rare guest", xlim=(0, 0.75))
    return plots.legend(fig)


mutlib.show(
    window,
    alt="The growth rate of a rare guest rises from zero and falls again as hosts "
    "grow common. At the host's own density it is positive, zero or negative.",
    controls={"e2": (1, 6), "m1": (0, 0.95)},
)

# %% [markdown]
# The window has no lower edge. However scarce the hosts, they give this guest all that it lacks,
# provided that $e_2 > 1$. It is the *abundant* host that shuts it out. Here are the same three
# guests in the phase plane.


# %%
def three_guests():
    guests = {"above": 4, "at": 2, "below": 1.4}
    cases = {f"$e_2 = {e:g}$: {k} threshold": hosted(e) for k, e in guests.items()}
    return planes(cases, top=0.7)


mutlib.show(
    three_guests,
    alt="Three phase planes. The guest's arch reaches past the host's equilibrium, "
    "ends on it, and falls short of it. Only in the first do both persist.",
)

# %% [markdown]
# Below, the guest with $e_2 = 4$ settles beside its host. Lower $e_2$ past the threshold, and $P^+$
# slides into $P_1$. Then try to rescue the guest by raising the help that it gives, $e_1$. No value
# will do.

# %% tags=["hide-input"]
mutlib.explore(
    hosted(4),
    sliders={"e2": (1, 6), "e1": (0, 20), "m1": (0, 0.95)},
    marks=lambda model: {"e2": {"invasion": model.invasion_threshold(2)}},
    presets={"above": hosted(4), "at threshold": hosted(2), "below": hosted(1.4)},
    start=(0.1, 0.2),
    bounds=[(0, 0.7), (0, 0.7)],
    t_end=60,
    colours=COLOURS,
    alt="The phase plane and time series of a host and its guest.",
)

# %% [markdown]
# ## Why generosity cannot save it
#
# The help $e_1$ that the guest *gives* is absent from the theorem. All that it could buy is more
# hosts, and a guest that is shut out already has too many. Below, each curve is the guest's
# density at $P^+$, found as in [Theorem 3.2](theorem_3_2.ipynb) from the help needed along $L_1$.


# %%
def branches(e1=20):
    fig, ax = plots.panels("", xlabel="help received, $e_2$", height=3.3)
    x2 = np.linspace(0, 0.9, 900)
    for e, style in (0, ":"), (3, "--"), (e1, "-"):
        model = hosted(2, e)
        points = np.array([model.isocline(1, x2), x2])
        points = points[:, points[0] > 0]
        needed = model.help_needed(2, points)
        ax.plot(needed, points[1], style, color=COLOURS[1], label=f"$e_1 = {e:g}$")
    ax.set(ylabel="guests at $P^+$", xlim=(0, 10), ylim=(0, 0.6))
    return plots.legend(fig)


mutlib.show(
    branches,
    alt="Three curves of guest density against help received. All leave zero at the "
    "same threshold and lean to the right; the most generous guest rises slowest.",
    controls={"e1": (0, 50)},
)

# %% [markdown]
# All branches leave from $e_2 = 2$, and none leans back to the left. So there is no range of help
# in which only a large founding population survives. A slightly needier guest loses that
# guarantee: see [Theorem 4.2](theorem_4_2.ipynb).
#
# ## Checking the threshold
#
# At $P_1$ the Jacobian is triangular, and its second eigenvalue is the growth rate of a rare
# guest. We let SymPy solve for the help that makes it zero, for any $m_2$. At $m_2 = 1$ this is the
# threshold above.

# %%
equations = general()
x1, x2, r1, r2, m1, m2 = equations.symbols("x1 x2 r1 r2 m1 m2")
e2, c2, d1 = equations.symbols("e2 c2 d1")
field = sympy.diag(r1, r2) * equations.rhs.xreplace({r1: 1, r2: 1})
at_P1 = field.jacobian([x1, x2]).xreplace({x1: (1 - m1) / (1 + d1), x2: 0})
threshold = sympy.factor(-at_P1[1, 1].subs(e2, 0) / at_P1[1, 1].diff(e2))
sympy.factor(threshold.subs(m1, 1 - (1 + d1) * sympy.Symbol("K1")))

# %% [markdown]
# ## The proof
#
# We use [Lemmas A, B and C](theorem_3_1.ipynb), with their gap $G(y) = \varphi_2(\varphi_1(y)) - y$
# between the isoclines. In the original units, $m_1 < r_1$ and $m_2 = r_2$. So $0 < K_1 < 1$ and
# $K_2 = 0$, and the walk along $L_1$ starts at $P_1$, where $y = 0$. There $G(0) = \varphi_2(K_1)$
# has the sign of $e_2 - e_2^{(3)}$. At the other end, $G(y_1) = -y_1 < 0$. No positive orbit tends
# to $O$, where the host grows.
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
guest = g2.xreplace({m2: r, r2: r})
phi2 = zero_of(guest, x2)
invasion = r * (1 + c2 * K1) / (1 - K1)
at_host = guest.xreplace({x1: K1, x2: 0})
arch = steps(
    {
        "a host with m1 < r1 grows at O": positive(
            g1.xreplace({x1: 0, x2: 0, r1: m1 + u})
        ),
        "φ2(0) = 0": equal(phi2.subs(x1, 0)),
        "g2(P1) = 0 on the threshold": equal(at_host.subs(e2, invasion)),
        "g2(P1) rises with e2": positive(at_host.diff(e2)),
        "φ2′(K1), on or below the threshold": negative(
            phi2.diff(x1).xreplace({x1: K1, e2: invasion / (1 + s)})
        ),
    }
)
arch

# %% [markdown]
# The searches draw $m_1$ from 0.02 to 0.99, and $e_1$ from 0.1 to 100 to give generosity its
# chance. On the threshold itself the eigenvalue is zero, so that case has a search of its own.

# %%
guests = gases("facultative", "marginal", e1=(0.1, 100), e2=(0.3, 10))


def e3(model):
    K1 = model.alone(1)
    return (1 + model.c2 * K1) / (1 - K1)


# %% tags=["hide-input"]
def proved(*clause):
    found = all_end_at(*clause, cases=200)
    return proof(arch, by="Lemmas A, B and C", search=found, uses=["lemma2_2"])


D2 = m2 - (d1 + m1) / (1 + d1) * (1 + e2 * (1 - m1) / (1 + d1 + c2 * (1 - m1)))
printed = (c2 + (1 + d1) / (1 - m1)) * ((m2 + d1 * m2) / (d1 + m1) - 1)
check(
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
# The guest with $e_2 = 1.4$ dies out. You can change neither species' help, but you can harvest the
# host, which raises $m_1$ from 0.2. Can you save the guest?
#
# <details><summary>Solution</summary>
#
# Yes. Its window ends at $x_1 = 0.4/1.9 = 4/19$, and $K_1 = (1 - m_1)/2$ is below that once
# $m_1 > 11/19 \approx 0.579$. Killing its only benefactor rescues the guest, as long as $m_1$
# stays below 1.
#
# ```python
# for m1 in 0.55, 0.6:
#     print(mutlib.settle(hosted(1.4, m1=m1), (0.2, 0.1)).x)
# ```
#
# </details>
