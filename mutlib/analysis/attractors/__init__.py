"""Where orbits end.

`fate` maps each of many starts to its end. It advances the orbits over ever longer stretches, and
after each asks whether they have converged (``core.convergence``) or whether they oscillate
(`oscillation`). `basins` and `outcome_map` are built on it. `settling` asks the same test of
convergence about one orbit, of a model of any size, and `interaction` compares such limits.
"""
