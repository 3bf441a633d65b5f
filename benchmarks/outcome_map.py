"""`outcome_map` on the robbers, 100 × 100 points from one start, in CPU time on one core.

The peer is what one would write by hand: `solve_ivp` on the log-densities to a fixed time, with the
outcome read off the last quarter of the orbit. It is timed on a seeded sample of the points.
"""

import os
import time
from typing import Any

os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])  # before any library starts threads

import numpy as np  # noqa: E402
from scipy.integrate import solve_ivp  # noqa: E402

import mutlib  # noqa: E402
from mutlib.analysis.attractors.outcome_legend import region_name  # noqa: E402
from mutlib.papers.robber.examples import PAPER  # noqa: E402

AXES = {"r3": np.geomspace(0.1, 1, 100), "a31": np.geomspace(0.2, 80, 100)}
START, SAMPLE, T_END, TOLERANCE = (50.0, 50.0, 50.0), 40, 2000, 1e-6
EXTINCT, STEADY = np.log(1e-6), 1e-3  # in log-densities


def by_hand(r3: float, a31: float) -> str:
    """Return the peer's name for one point."""
    model = PAPER.replace(r3=r3, a31=a31)

    def rates(_: float, log_x: Any) -> Any:
        return model.growth(np.exp(np.minimum(log_x, 100)).tolist())  # a trial step may overshoot

    orbit = solve_ivp(rates, (0, T_END), np.log(START), "LSODA", rtol=TOLERANCE, atol=TOLERANCE)
    late = orbit.y[:, orbit.t > 0.75 * T_END]
    alive = late.max(axis=1) > EXTINCT
    kind = "equilibrium" if np.ptp(late[alive], axis=1).max() < STEADY else "oscillation"
    return region_name([mutlib.Fate(kind, alive * 1.0)], PAPER.species)


def main() -> None:
    """Print the times, and how often the two agree."""
    mutlib.fates(PAPER, [START])  # traces and compiles the model
    began = time.process_time()
    plane = mutlib.outcome_map(PAPER, AXES, START, progress=False)
    ours = time.process_time() - began

    rows, columns = np.random.default_rng(0).integers(100, size=(2, SAMPLE))
    began = time.process_time()
    names = list(map(by_hand, AXES["r3"][columns], AXES["a31"][rows]))
    peer = (time.process_time() - began) * plane.regions.size / SAMPLE

    times = [("outcome_map", ours, 1), ("solve_ivp, LSODA", peer, peer / ours)]
    print(mutlib.Table(["method", "CPU seconds for the map", "× ours"], times, digits=3))
    print(f"\nThey agree at {(plane.regions[rows, columns] == names).sum()} of {SAMPLE} points.\n")
    print(plane)


if __name__ == "__main__":
    main()
