"""The kinds of bifurcation, and the ways in which a branch ends."""

from mutlib.analysis.core.kinds import Kind


class BifurcationKind(Kind):
    """What happens at a bifurcation. Each compares equal to the words that a table shows."""

    FOLD = "fold"  #: two solutions meet and vanish; LP and LPC in MatCont
    TRANSCRITICAL = "transcritical"  #: two branches cross, as where a species starts to invade
    PITCHFORK = "pitchfork"  #: a branch splits symmetrically
    BRANCH_POINT = "branch point"  #: an eigenvalue or multiplier crosses in some other way
    HOPF = "hopf"  #: an equilibrium starts to oscillate
    PERIOD_DOUBLING = "period-doubling"  #: a Floquet multiplier passes -1
    TORUS = "torus"  #: a complex pair of multipliers crosses the unit circle (Neimark–Sacker)


class BranchEnd(Kind):
    """Why a branch was followed no further. Each compares equal to the words that a table shows."""

    EDGE = "leaves the interval"
    CLOSED = "closes"
    EXTINCTION = "a species dies out"
    UNBOUNDED = "a species grows without bound"
    HOPF_POINT = "shrinks to a Hopf point"
    INFINITE_PERIOD = "the period grows without bound"  #: as at a homoclinic orbit
    DEPLETION = "a species all but runs out on the cycle"
    WINDING = "it turns back again and again, with an ever longer period"
    ZERO_FREQUENCY = "the frequency falls to 0"  #: as at a Bogdanov–Takens point
    NO_CONVERGENCE = "no convergence"
    TOO_MANY_STEPS = "too many steps"
