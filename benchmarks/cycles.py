"""`cycle_bifurcations` on the robbers, on one thread. Exits with 1 if a branch takes over 5 s.

The peer is what one would do without continuation: `limit_cycle` at the values of the first
branch, each from the last cycle. That finds only the stable ones, and locates nothing.
"""

import os
import sys
import time
from contextlib import suppress

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import mutlib
from mutlib.papers.robber.examples import PAPER

LIMIT = 5.0


def main() -> None:
    """Print the times."""
    mutlib.cycle_bifurcations(PAPER, "a31", (0.6, 0.7))  # traces the model
    rows = []
    for r3, top in (0.45, 5), (0.22, 5), (0.1, 6.2):
        model, times = PAPER.replace(r3=r3), []
        for _ in range(3):
            began = time.perf_counter()
            found = mutlib.cycle_bifurcations(model, "a31", (r3, top))
            times.append(time.perf_counter() - began)
        branch, start, began = found.branches[0], (10.0, 10.0, 10.0), time.perf_counter()
        values = branch.values[branch.stable][::5]
        for value in values:
            with suppress(mutlib.ConvergenceError):
                start = mutlib.limit_cycle(model.replace(a31=value), start, max_steps=20_000).x[0]
        peer = (time.perf_counter() - began) * branch.stable.sum() / len(values)
        rows.append((r3, len(found.branches), min(times), peer / min(times)))
    header = ["r3", "branches", "seconds for all", "limit_cycle, × ours"]
    print(mutlib.Table(header, rows, digits=2))
    sys.exit(max(row[2] for row in rows) > LIMIT)


if __name__ == "__main__":
    main()
