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
# # Change a paper's model
#
# In the [robber paper](../robber/index.ipynb), robbers are limited only by their food, and efficient
# ones set the community swinging. **What if they also got in each other's way?** `variant` adds a
# term to any model, and keeps its other equations and its values.

# %%
import numpy as np

import mutlib
from mutlib import plots
from mutlib.papers.robber.examples import PAPER

crowded = PAPER.variant("x3' -= d3 x3^2", d3=1e-4)
mutlib.equilibria(crowded).positive

# %% [markdown]
# At the paper's values the robbers held the plants at 125. Now they leave nearly twice as many. The
# paper's formulas no longer hold, so a variant has none of them: all that follows is computed from
# the new equations.
#
# The paper's community starts to cycle at $a_{31} = 0.648$, in a
# [Hopf bifurcation](../../book/guide/glossary.md#hopf-bifurcation). Where does ours?

# %%
found = mutlib.bifurcations(crowded, "a31", (0.4, 2))
found


# %%
def diagram():
    fig, ax = plots.panels(height=3.2)
    plots.bifurcation_diagram(ax, found, species="x3")
    return plots.legend(fig)


mutlib.show(
    diagram, alt="The robbers at equilibrium, which loses stability at a Hopf point."
)

# %% [markdown]
# Robbers enter at the same efficiency as before, since crowding does not touch a rare species. But
# the cycles wait until $a_{31} = 0.843$.
#
# `outcome_map` does this for two parameters, as the paper's Fig 2 does. It follows an orbit from each
# start at every point of the plane, and names the point by what persists. Give it several starts
# to see where the start decides. Click the map to run the model there.

# %%
axes = {"r3": np.geomspace(0.25, 1, 32), "a31": np.geomspace(0.3, 1.5, 32)}
outcomes = mutlib.outcome_map(crowded, axes, [(10, 10, 10)], progress=False)
explorer = mutlib.explore(
    crowded,
    sliders={"r3": (0.25, 1, "log"), "a31": (0.3, 1.5, "log"), "d3": (0, 5e-4)},
    meanings={"d3": "the robbers' self-limitation"},
    diagram=outcomes,
    start=(10, 10, 10),
    t_end=200,
    alt="A map of outcomes for robbers that limit themselves, and the orbit at one point.",
)
explorer

# %% [markdown]
# One more line makes that a web page, which a class can open with no Python and no network.

# %%
explorer.save("crowded_robbers.html", overwrite=True).name

# %% [markdown]
# ## Other changes
#
# | To | Write |
# | --- | --- |
# | Change only values | `PAPER.replace(a31=0.65)` |
# | Harvest the plants | `PAPER.variant("x1' -= h x1", h=0.2)` |
# | Let pollinators immigrate | `PAPER.variant("x2' += m", m=0.1)` |
# | Replace an equation | `PAPER.variant("x3' = x3(a31 x1/c - r3)")` |
# | Add a predator of the robbers | `PAPER.variant("x3' -= k x3 y; y' = y(k x3 - m)", k=0.001, m=0.5)` |
#
# The text is that of [a model of your own](your_own_model.ipynb), and a variant may have up to 12
# species. For more, subclass `Model` as that page shows, and follow one branch of equilibria from a
# state that you know, with [`bifurcations(..., start=x)`](../../book/guide/numerics.md#one-branch).
