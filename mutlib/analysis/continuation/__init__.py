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
`cycle_ends` steps along its branch until that ends.

The methods follow AUTO and MatCont (Kuznetsov, Elements of Applied Bifurcation Theory, chapter 10),
with these differences. The nodes are Radau's. Each sorted eigenvalue or multiplier has its own test
function. Bifurcations are sought after a branch has been followed. The only switch of branches is
from an equilibrium to that with an invader.
"""
