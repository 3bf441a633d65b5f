"""The numerical methods. They compute and never draw.

Each row of folders imports only from the rows above it.

==============================  ==================================================================
``core``                        A model's vector field, its orbits, and the test of convergence
``equilibria``, ``orbits``      All equilibria; one orbit or many, for a given time
``cycles``                      The periodic orbit that one start leads to
``attractors``                  Where orbits end: fates, basins, maps of outcomes
``continuation``, ``planes``    Branches of equilibria and of cycles; phase planes
==============================  ==================================================================

The last two rows are independent of each other. Each folder's ``__init__.py`` says where to start.

Throughout, a model is x_i' = x_i g_i(x), and the unknowns are the log-densities u = log x, so that

    u' = g(exp u).

An absent species has u = -inf. These words are used everywhere:

rates
    The per-capita growth rates g. That of an absent species is its *invasion rate*.
jacobian
    Their derivatives by the log-densities, dg_i/du_j. At an equilibrium, its block for the species
    that are present has the same eigenvalues as the usual Jacobian matrix.
face
    The set of species that are present, as a list of their positions.
size
    How much a rate changes when the densities change by their own size: its row of the jacobian,
    summed or at its largest. A rate counts as 0 if it is small beside its size, so no such test
    depends on the unit of time or of density.
pace
    The largest size among the species: one over the quickest time scale.
stretch, lap
    A window of time over which an orbit is integrated; one period of a cycle.
felt
    A species is felt if the rates would be different without it.

Arrays have a row for each of m orbits or points, and a column for each of n species.
"""
