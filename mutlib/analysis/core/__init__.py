"""What all analyses stand on. It answers no user's question itself.

``vector_field``
    The rates of a model and their derivatives, behind one interface.
``axis``, ``family``, ``numerical_family``
    The same, as one or two parameters vary.
``one_orbit``, ``stepping``
    One orbit of a model of any size, by LSODA.
``many_orbits``, ``ensemble``, ``chunks``
    Many orbits side by side, by the compiled engine.
``convergence``
    Whether an orbit has reached an equilibrium. Its thresholds are in ``tolerances``.
``time_scales``
    Eigenvalues when some species are far slower than others.
``faces``, ``start``
    Which sets of species can stay absent, and how an orbit leaves a face that is not invariant.
``caveats``
    Why a list of results may be incomplete.

A species may be *fed*: x' = x h(x) + b(x), with an inflow b that goes on while x = 0. Only this
folder looks at inflows. The others ask it whether a face is invariant, whether a species can die
out, and for invasion rates.
"""
