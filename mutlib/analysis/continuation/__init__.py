"""Branches of equilibria and of cycles along a parameter, and the bifurcations on them.

Every branch is a curve of solutions of some equations F(point) = 0, and `arclength` follows them
all. Along it, each kind of bifurcation has a *test function* that changes sign there, and `zeros`
finds those changes. `kinds` names the bifurcations and the ways in which a branch ends.

=====================  ======================  =====================  =========================
Question               Start at                The equations          The test functions
=====================  ======================  =====================  =========================
All equilibria         `all_branches`          `equilibrium_problem`  `equilibrium_events`
One branch, any size   `one_branch`            `large_problem`        `one_branch_events`
Cycles                 `cycle_branches`        `cycle_problem`        `cycle_events`
Two parameters         `curves`                `bifurcation_problem`  `bifurcation_problem`
=====================  ======================  =====================  =========================

`bifurcation` is the public door to the first two. A cycle is discretised by `collocation`, and
`cycle_ends` steps along its branch until that ends. The methods are those of AUTO and MatCont; see
Kuznetsov, Elements of Applied Bifurcation Theory, chapter 10.
"""
