"""The thresholds that decide where an orbit ends, and those that several methods share.

A threshold that belongs to one method alone stands at the top of that method's module. Distances
are in log-densities, and so relative. Rates are measured by their own sizes.
"""

import math

# Shared by all methods

#: Added to a divisor that may be 0. No size that matters is as small.
TINY = 1e-300
#: A rate below this share of its size is 0. That leaves five digits for rounding errors to grow in.
ZERO_RATE = 1e-11
#: The step by which the size of a rate is probed. At a double root, derivatives show no size.
FINITE_STEP = 0.1
#: A mode whose rates are below this share of the fastest is measured on a scale of its own.
SLOW_MODE = 1e-4
#: How far a rare species is lowered, for its rate to be that of the limit x → 0.
FAR_DOWN = 1e4

# Has an orbit arrived?

#: How near one accurately followed orbit must come to an equilibrium, for seven digits.
ARRIVED = 1e-7
#: An orbit is still under way as long as a log-density changes by this much.
UNDER_WAY = 0.1
#: An eigenvalue below minus this share of the rates attracts firmly, so the limit is well defined.
FIRMLY_STABLE = 1e-5
#: One within this share of 0 neither attracts nor repels. It exceeds `ZERO_RATE`, as a root that
#: is off by a rounding error has eigenvalues that are off by more.
NEUTRAL_EIGENVALUE = 1e-9
#: How near an orbit must be to an equilibrium that is not firmly stable. It may stop anywhere along
#: a neutral direction, so its distance is also the error of the limit.
NEAR_IF_NEUTRAL = 2e-5
#: After this time, in units of the rates, rounding errors of 1e-16 add up to `NEAR_IF_NEUTRAL`.
LONGEST_DRIFT = 1e11

# Is a species dying out?

#: A species that is this far below its peak, a millionfold, may be dying out ...
FADED = math.log(1e6)
#: ... unless it has risen by this much since the last look, which is more than integration error.
RISEN = 1e-3
#: Extinct species are put this far below their peaks, where no ordinary term feels them.
TRACE_DEPTH = 150
#: Their falls from their peaks may then differ by at most this, so that none underflows.
WIDEST_RATIO = 100
#: A declining rate is steady if it changes by less than this share as the species gets rarer.
STEADY_DECLINE = 0.1
#: A rate like x^p vanishes with x, and is 1/p times its own derivative. This is the least p.
LEAST_POWER = 0.05
#: A rate below this share of its value at the peak may be what is left of constants that cancel.
MAY_BE_ROUNDING = 1e-9
#: It is so if it is below this share of its terms: a few units in the last place.
ROUNDING = 1e-15
#: A species is not felt if the derivatives by it are below this share of the rates' size.
UNFELT = 1e-5
#: A rate has a sign if it exceeds this share of its size, plus so many times the residual that the
#: other species have left.
SIGN_NOISE, SIGN_MARGIN = 1e-14, 10
#: A species with a zero rate is tried again so far below its present density, ...
LOWER_TRIALS = (1, 4, 16)
#: ... but from no lower than this below the first trial, where its rate is lost in rounding.
LOWEST_TRIAL = 30
#: These lower trials need a sign that is clearer by this factor, as they are closer to the noise.
LOWER_TRIAL_MARGIN = 1e3
#: A species is frozen if its rate is below this share of the rate at which the extinct decline.
FROZEN = 1e-30
#: What a frozen species has yet to move must be below this share of the distance allowed.
FROZEN_MARGIN = 0.1
#: At a depth of `FAR_DOWN`, only a species with an inflow has a per-capita rate above this.
FED_RATE = 1e100

# Newton's method for the equilibrium beside an orbit

#: It converges in so many steps from as near as an orbit must be, and is not tried from further.
NEWTON_STEPS, NEWTON_REACH = 4, 0.01
#: Equations whose rows have size 1 are singular, as on a continuum, below this determinant.
SINGULAR_DETERMINANT = 1e-6
#: Their solution then leaves out the singular values below this share of the largest.
SINGULAR_VALUE = 1e-13
