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
# # Your own model
#
# **What happens if the equations are a little different from a paper's?**
#
# Type them and see. Here are two partners, each of which dies out alone. The benefit that each gets
# from the other levels off at $b$, and crowding $c$ holds both back. A few lines take us from the
# equations to a live phase plane and a bifurcation diagram.
#
# First comes the plane. Its orbit starts with few $x$ and many $y$, and ends with both
# established.

# %%
import mutlib
from mutlib import plots

text = "x' = x(-1 + b y/(1 + y) - c x); y' = y(-1 + b x/(1 + x) - c y)"
pair = mutlib.from_equations(text, b=4, c=0.5)
mutlib.explore(
    pair,
    sliders={"b": (2, 5), "c": (0.3, 1)},
    meanings={"x": "plants", "y": "insects", "b": "the benefit", "c": "crowding"},
    start=(0.3, 3),
    t_end=20,
)

# %% [markdown]
# The pair persists only if it starts beyond the separatrix, the curve through the saddle. Lower
# $b$, and the saddle meets the stable point in a *fold*. The next cell draws this, by
# following every equilibrium as $b$ varies.


# %%
def diagram():
    figure, ax = plots.panels(height=3, xlabel="$b$", ylabel="$y$")
    plots.bifurcation_diagram(ax, mutlib.bifurcations(pair, "b", (2, 5)), species=1)
    return plots.legend(figure)


mutlib.show(diagram, alt="A stable and an unstable branch are born at a fold.")

# %% [markdown]
# To the left of the fold, the pair dies out from every start. A diagram of equilibria cannot show
# that by itself, since it leaves out cycles. But these two are strictly cooperative, and each
# declines above $b/c$, so [every orbit tends to an
# equilibrium](../competition/proposition_3.ipynb), and the origin is the only one left. The result
# of `bifurcations` also prints as a table:

# %%
mutlib.bifurcations(pair, "b", (2, 5))

# %% [markdown]
# The model works with `simulate`, `equilibria`, `separatrix`, `limit_cycle`, `final_states`
# and `basins` too. `pair.replace(b=3)` changes a value, and `pair.restrict("x")` keeps only $x$.
# `pair.variant("y' -= h y", h=0.1)` changes the equations, of this or any other model: `+=` and
# `-=` add terms, and `=` replaces an equation or adds a species.
#
# ## A resource that is fed
#
# In a chemostat, medium with a nutrient $R$ at the concentration 10 flows in at the rate $D$, and
# washes out nutrient and cells $N$ alike. The inflow does not wait for $R$ to be there, so the
# axis $R = 0$ holds no equilibrium, and an orbit that starts on it leaves at once. The first line
# below is a *helper*, which names a part that both equations use.

# %%
chemostat = mutlib.from_equations(
    """
    uptake = R/(1 + R)
    R' = D(10 - R) - 2 uptake N
    N' = uptake N - D N
    """,
    D=0.2,
)
mutlib.explore(
    chemostat,
    sliders={"D": (0.05, 1)},
    meanings={"R": "nutrient", "N": "cells", "D": "the rate of dilution"},
    start=(0, 1),
    bounds=[(0, 11), (0, 6)],
    t_end=60,
)

# %% [markdown]
# Turn up the flow, and the cells leave more nutrient unused, until they cannot keep up with it.
# They are washed out where $D$ passes their growth rate in fresh medium, $10/11$:

# %%
mutlib.bifurcations(chemostat, "D", (0.05, 1))

# %% [markdown]
# Immigration, life stages and the classes of an epidemic are typed in the same way. A term that
# *drains* a species while it is absent, such as a constant harvest, would make it negative. There
# the orbit ends, with the time:

# %%
try:
    mutlib.simulate(mutlib.from_equations("N' = N(1 - N/10) - 1"), [1], 100)
except mutlib.DepletionError as error:
    print(f"The stock runs out at t = {error.time:.4f}.")

# %% [markdown]
# ## What you may type
#
# | For | Write |
# | --- | --- |
# | A derivative | `x' =`, `dx/dt =` or `ẋ =`; one equation per line, or `;` between them |
# | The same, pasted | R: `dx <-` or `dxdt <-`. Julia: `dx =`, `du[1] =` or `D(x) ~`. Sage: `diff(x, t) ==`. Mathematica: `x'[t] ==`, with `x[t]` and `Exp[...]` |
# | An index | `r2`. A pasted `r[2]` or `r(2)` is read as `r2` if you pass `r2=...`; it is never a product, nor is `r[i]` or `g(x)`. Before a longer round bracket, as in `b(n + 1)`, a name is a factor |
# | A helper | `room = 1 - x`, before or after its use |
# | A value | `r=2` as a keyword, or `r = 2` as a line; the keyword wins |
# | A product | `2*x*y`, `2x y`, `x(1 - x)` or `r·x` |
# | A power | `x^2`, `x**2`, `x²` or `x^(1/2)`; `x^2/3` is a third of the square |
# | A function | `exp`, `log` or `ln`, `log10`, `log2`, `sqrt`, `sin`, `cos`, `tan`, `sinh`, `cosh`, `tanh` |
# | A name | `prey`, `N1`, `a_{12}` or `α`, whose value is `alpha=...`; even `e` and `pi` are plain names |
# | A comment | `#` and the rest of the line |
#
# The text is parsed, never run as code. Paste the equations alone, without the function around
# them. No rate may depend on time, so there is no forcing and no delay, and there are no kinks such
# as `min`.
#
# Before you trust a result, look at how the text was read:

# %%
mutlib.from_equations("dN/dt = r·N − r·N²/K − α N  # harvested", r=1, K=10, alpha=0.2)

# %% [markdown]
# ## When something is wrong
#
# Where the text could mean two things, mutlib stops rather than guess. The message gives the place, the cause and
# a remedy.

# %%
for slip in ["x' = rx", "x' = r x/2x", "x' = r x (1 - x)  (2.1)", "x' = r x(1 - x"]:
    try:
        mutlib.from_equations(slip, r=1)
    except mutlib.InputError as error:
        print(str(error).replace("; ", ";\n"))  # shorter lines, to fit the page

# %% [markdown]
# ## Limits
#
# A text may have up to 12 species, 10,000 characters, and 1,500 names and numbers. It may hold 200
# powers, divisions and roots, with nesting 12 deep, exponents up to 64 and a total degree of 256.
# Helpers count as if they were written out.
#
# For rational equations, `equilibria` uses exact algebra and finds every equilibrium. If there
# is a term such as `exp(-x)`, or the algebra grows too long, it searches from many guesses instead,
# and among more than 8 species it tries only some sets of them. Then `.complete` is false, and the
# table says so:

# %%
mutlib.equilibria(mutlib.from_equations("x' = x(3x exp(-x) - 1)"))

# %% [markdown]
# ## Or write a class
#
# For many species, or for a model that you will keep, subclass `Model`. List the parameters,
# name the species, and return the growth rates *per head* from `growth`. For a model like the
# chemostat, return the whole derivatives from `rhs` instead.


# %%
class Partners(mutlib.Model):
    b: float
    c: float
    species = ("x", "y")

    def growth(self, densities):
        x, y = densities
        return [
            -1 + self.b * y / (1 + y) - self.c * x,
            -1 + self.b * x / (1 + x) - self.c * y,
        ]


mutlib.equilibria(Partners(b=4, c=0.5))

# %% [markdown]
# Species run along the first axis of the densities. For $n$ species, `growth` and `rhs` get:
#
# | Shape | Holding | For |
# | --- | --- | --- |
# | `(n,)` | one state, in floats | an orbit |
# | `(n, m)` | $m$ states as columns, in floats or complex numbers | grids and slopes |
# | `(n,)` | symbols, and the parameters are symbols too | the equations, as formulas |
#
# So `r + A @ x` is right for one state, but for many it adds $r$ along the wrong axis. mutlib
# notices that, and passes them one at a time. It is quicker to transpose, which is right for both
# shapes:


# %%
class LotkaVolterra(mutlib.Model):
    r: list
    A: list
    species = ("x", "y", "z")

    def growth(self, x):
        return (self.r + x.T @ self.A.T).T  # r + A x


A = [[-1, 0.25, 0.25], [0.25, -1, 0], [0.25, 0, -1]]
mutlib.equilibria(LotkaVolterra(r=[1, 0.5, 2], A=A)).positive

# %% [markdown]
# Use arithmetic and NumPy's functions: `np.exp`, not `math.exp`. A kink, from `abs`, `max`,
# `np.where` or an `if`, is allowed in `simulate`, `settle` and `jacobian`. What needs formulas, as
# `equilibria`, `fates` and `explore` do, raises an `InputError` instead. It does so too if the
# formulas do not give the same rates as `growth`, which happens when that branches on a parameter
# or reads a global that has changed.
#
# You may also subclass a paper's model, and build on `super().growth(x)` or `super().rhs(x)`. The
# paper's closed forms, such as its thresholds, do not hold for the new equations, so each raises an
# `InputError` unless you override it too. `equilibria` solves the new equations.

# %% [markdown]
# ## Exercise
#
# Keep $b = 4$. How much crowding can the pair bear?
#
# <details><summary>Solution</summary>
#
# `mutlib.bifurcations(pair, "c", (0.5, 2))` finds a fold at $c = 1$, where $x = y = 1$. By
# hand: at rest, each density is the same increasing function of the other, so the two are equal.
# Then $c x^2 + (1 + c - b)x + 1 = 0$, which has a double positive root when
# $b = (1 + \sqrt c)^2$.
#
# </details>
