"""Where a model is at rest, and whether that is stable.

Start at `equilibrium`. Without closed forms it asks `faces`, which treats each set of species in
turn: by exact `elimination` with a `groebner` basis or, failing that, by a `root_search` around the
model's natural `scales`. Among many species, `assembly` picks the sets. `residuals` checks it all.
"""
