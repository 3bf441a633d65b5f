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
# # Your own network
#
# **How strong can mutualism be in your community before it runs away?**
#
# The [facultative paper](../facultative/index.ipynb) has a test for this that works for any
# number of species, and tries it on three. Here you give it a table of who visits whom.
#
# ## Read a file
#
# Our meadow is made up. It has a row for each plant, a column for each pollinator, and a count
# of visits in each cell. With data of your own, you need only `import mutlib` and the last two lines.

# %%
import contextlib
import tempfile
from pathlib import Path

import numpy as np

import mutlib
from mutlib import cli, plots
from mutlib.papers.facultative import Graves, WolinLawlor, Wright

folder = tempfile.TemporaryDirectory()
path = Path(folder.name, "meadow.csv")
path.write_text("""\
,bumblebee,honeybee,hoverfly,butterfly,beetle,moth
knapweed,21,14,6,9,2,0
clover,17,11,0,1,0,0
daisy,0,3,12,0,5,0
thyme,4,8,0,0,0,0
campion,1,0,0,0,0,3
""")

meadow = mutlib.read_network(path, rows="plants")
meadow

# %% [markdown]
# Read the names before you go on. Nothing in a matrix says which side is the plants, and
# published files come both ways. If your bees are listed as plants, pass `rows="pollinators"`.
#
# ## The critical strength
#
# In Wolin and Lawlor's model, each partner adds to a species' carrying capacity:
#
# $$
# \dot x_i = r_i x_i \left(A_i - \frac{x_i^p}{K_i + \sum_k b_{ik} x_k^p}\right).
# $$
#
# Here $x_i$ is the density of species $i$, and $b_{ik}$ the room that species $k$ makes for it; the
# [chapter](../facultative/index.ipynb) explains the other symbols. A network says only which
# $b_{ik}$ are not zero. We give every link the same *strength* $b$,
# in both directions, and take $r = A = K = p = 1$, so that a species alone settles at 1.
#
# Help given comes back, and goes round again. The community stays bounded if each round is
# smaller than the last, which is so when $b < 1/\sigma$. Here $\sigma$ is the largest singular
# value of the table, with 1 for a link and 0 for none, and $1/\sigma$ is the *critical strength*.
# This is the paper's [Theorem 3.1](../facultative/theorem_3_1.ipynb): the matrix of links has the
# largest eigenvalue $\sigma$, so the paper's matrix $C$ has $b\sigma - 1$.

# %%
critical = meadow.critical_strength()
by_visits = meadow.critical_strength(weighted=True)
mutlib.Table(
    ["strength is counted", "critical strength"],
    [("per link", critical), ("per visit", by_visits)],
    digits=4,
)

# %% [markdown]
# With `weighted=True`, a link's strength is $b$ times its count. That answer depends on how
# long you watched: double all the counts, and it halves.
#
# ## Just below, and just above
#
# `from_network` builds the model. Its species `x1`, `x2`, … are the plants and then the
# pollinators, in the order of `meadow.species`.


# %%
def grow(strength):
    model = WolinLawlor.from_network(meadow, strength)
    return mutlib.simulate(model, np.ones(model.n), 300)


# %% tags=["hide-input"]
def either_side(margin=0.03):
    sides = "below", "above"
    titles = [f"{100 * margin:.2g}% {side} the critical strength" for side in sides]
    figure, axes = plots.panels(titles, xlabel="time", ylabel="density", yscale="log")
    axes[0].sharey(axes[1])
    split = len(meadow.plants)
    for ax, factor in zip(axes, [1 - margin, 1 + margin], strict=True):
        orbit = grow(factor * critical)
        ax.plot(orbit.t, orbit.x[:, :split], plots.GREEN, lw=1, label="plants")
        ax.plot(
            orbit.t, orbit.x[:, split:], plots.BLUE, lw=1, ls="--", label="pollinators"
        )
    return plots.legend(figure)


mutlib.show(
    either_side,
    alt="Eleven densities level off just below the critical strength, and grow "
    "exponentially just above it.",
    controls={"margin": (0.005, 0.2)},
)

# %% [markdown]
# Below the threshold every density levels off. Above it the meadow's curves become straight on this
# logarithmic scale: growth is exponential. The smaller the margin, the longer it takes to tell
# the two apart, so ask `model.is_bounded` rather than a simulation.
#
# ## Three models of one meadow
#
# The threshold belongs to the model as much as to the meadow. In Wright's model each partner's help
# saturates, and in Graves's the sum of all help does. Both are bounded at any strength.
# `coexistence()` gives the equilibrium with all species present, or `None` if there is none. The
# table has knapweed's density there.

# %%
kinds = [WolinLawlor, Wright, Graves]


def knapweed(kind, strength):
    x = kind.from_network(meadow, strength).coexistence()
    return "unbounded" if x is None else x[meadow.species.index("knapweed")]


mutlib.Table(
    ["strength", "Wolin–Lawlor", "Wright", "Graves"],
    [(b, *(knapweed(kind, b) for kind in kinds)) for b in (0.05, 0.25, 0.5, 5)],
    digits=3,
)

# %% [markdown]
# Compare the trends and not the numbers, for the strength is a different parameter in each.
# The other parameters are 1 unless you give them, as one number or (except `p`) one per species.
#
# | Model | The strength sets | Other parameters |
# | --- | --- | --- |
# | `WolinLawlor` | `b`, the capacity that a partner adds | `r`, `A`, `K`, `p` |
# | `Wright` | `beta`, the most that one partner can give | `r`, `K`, `alpha` |
# | `Graves` | `alpha`, how fast a partner fills the need | `r`, `K`, `c` |
#
# All three assume that every species can live alone, and that none competes with another.
# Counts of visits measure none of these parameters, so the critical strength is no forecast for a
# real meadow.
#
# Nor is it a measure of a network's structure alone, for it depends on size. With $L$ links among
# $P$ plants and $Q$ pollinators, $L/\sqrt{PQ} \le \sigma \le \sqrt{L}$. (The left side is what the
# table gives between two constant unit vectors, and $L$ is the sum of all squared singular values.)
# So the critical strength lies between $1/\sqrt{L}$ and $\sqrt{PQ}/L$, however the links are
# arranged: few links make it high, and a large, well filled table makes it low. To see what the
# arrangement adds, compare a network with shuffled copies that have the same $P$, $Q$ and $L$.
#
# ## From the command line
#
# In a terminal, the command below reports on the file, draws it, and writes the equilibrium of
# each species. It replaces no file unless you add `--force`; `mutlib network --help` lists the
# options.

# %%
command = "mutlib network meadow.csv --strength 0.2 --plot web.png --csv densities.csv"
with contextlib.chdir(folder.name):
    cli.main(command.split()[1:])

# %% [markdown]
# In the CSV, a name that begins with `=`, `+`, `-` or `@` gets an apostrophe in front, so that
# no spreadsheet takes it for a formula.
#
# ## What a file may look like
#
# A file may be CSV, TSV, `.xlsx`, `.xls` or `.ods`, in either of two layouts.
#
# - A **matrix**, as above. A blank counts as 0, and the corner cell may be missing.
# - An **edge list**, with a row for each link under headings such as `plant,pollinator,visits`.
#   Without a column of weights each row counts as 1. Repeated pairs are added up.
#
# You need not tidy it first. Here is a page of a field book, with names in two columns, the
# weather, and a watch in which nothing came. The notes say what was made of it.

# %%
path.write_text("""\
plant genus;plant species;visitor;air temp;visits
Thymus;vulgaris;Osmia bicornis;19,5;5
Calluna;vulgaris;Eristalis tenax;21,0;2
Calluna;vulgaris;none;14,5;0
""")
print(*mutlib.read_network(path).notes, sep="\n")

# %% [markdown]
# Where the reader would have to guess, it stops and names the option that settles the matter.
# [Field files](../../book/guide/field_files.md) has the options, the rules and the limits.
#
# A model may have up to 8,000 species. `coexistence()` copes with thousands of species, and
# `simulate` with hundreds. `mutlib.equilibria`, which lists every equilibrium, stops at 12.
#
# ## Where to find real networks
#
# - [Web of Life](https://www.web-of-life.es) is a database of published networks. Download a
#   pollination network as CSV, with the species' names.
# - R's [bipartite](https://github.com/biometry/bipartite) package comes with field data.
#   After `library(bipartite)`, `write.csv(small1976, "small1976.csv")` saves one network.
#
# Cite the people who collected the data, as well as the place where you found them.
#
# ## Exercise
#
# Take each plant out of the meadow in turn. Whose loss raises the critical strength most, and
# whose least? Can a loss ever lower it?
#
# <details><summary>Solution</summary>
#
# ```python
# for i, name in enumerate(meadow.plants):
#     others = meadow.plants[:i] + meadow.plants[i + 1 :]
#     weights = np.delete(meadow.weights, i, axis=0)
#     smaller = mutlib.Network(others, meadow.pollinators, weights)
#     print(name, smaller.critical_strength())
# ```
#
# Without knapweed, which has the most partners, it rises from 0.314 to 0.416. Without campion, at the edge
# of the network, it rises only to 0.319. It never falls: deleting a row cannot increase the
# largest singular value. In this model, more links always bring the runaway nearer or leave it
# where it was.
#
# </details>
