"""Read, judge and solve a network, against dense linear algebra on the same one.

    python benchmarks/networks.py [FILE [plants|pollinators]]

Without a file the networks are made up. The peer is handed the matrix C ready made; it judges by
all the eigenvalues of C, with the routine for symmetric matrices, and then solves. Each network
gets a fresh process, so that the peak of memory is its own. Exits with 1 if a target is missed.
"""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # one core, for us and for the peer

import numpy as np

from mutlib import read_network, simulate
from mutlib.papers.facultative import Graves, WolinLawlor, Wright

#: Plants, pollinators, links, and the seconds allowed.
SIZES = [(91, 365, 900, 2), (1000, 4000, 20_000, 30)]
MOST_BYTES = 2e9
MOST_SIMULATED = 1000


def make_up(path: Path, plants: int, pollinators: int, links: int) -> None:
    """Write a matrix with a few generalists, many specialists, and no species alone."""
    rng = np.random.default_rng(0)
    chance = np.outer(np.arange(1, plants + 1) ** -0.6, np.arange(1, pollinators + 1) ** -0.6)
    linked = rng.random(chance.shape) < chance * (links - pollinators) / chance.sum()
    linked[np.arange(pollinators) % plants, np.arange(pollinators)] = True
    visits = linked * rng.geometric(0.3, linked.shape)
    lines = [",".join(["", *(f"Insect {k}" for k in range(pollinators))])]
    lines += [",".join([f"Plant {i}", *map(str, row)]) for i, row in enumerate(visits.tolist())]
    path.write_text("\n".join(lines))


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return work(*arguments), time.perf_counter() - start


def ours(path: Path, rows: str) -> tuple[Any, ...]:
    network = read_network(path, rows)
    strength = network.critical_strength() / 2
    model = WolinLawlor.from_network(network, strength)
    return network, strength, model, model.is_bounded, model.coexistence()


def peer(C: Any) -> tuple[bool, Any]:
    return np.linalg.eigvalsh(C)[-1] < 0, np.linalg.solve(C, -np.ones(len(C)))


def measure(path: Path, rows: str = "plants") -> tuple[float, float]:
    """Print the times for one file, and return our seconds and peak bytes."""
    (network, strength, model, bounded, x), seconds = timed(ours, path, rows)
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    (peer_bounded, peer_x), peer_seconds = timed(peer, model.C)
    assert bounded and peer_bounded and np.allclose(x, peer_x, rtol=1e-9)
    print(
        f"{model.n} species, {network.links} links: {seconds:.3f} s and {peak / 1e9:.2f} GB; "
        f"peer {peer_seconds:.3f} s; ratio {seconds / peer_seconds:.2f}"
    )
    for kind in (WolinLawlor, Wright, Graves):
        model = kind.from_network(network, strength)
        line = f"  {kind.__name__:12} coexistence {timed(model.coexistence)[1]:.3f} s"
        if model.n <= MOST_SIMULATED:
            line += (
                f", simulate to t = 100 {timed(simulate, model, np.ones(model.n), 100)[1]:.3f} s"
            )
        print(line, flush=True)
    return seconds, peak


def main() -> int:
    if len(sys.argv) > 1:
        measure(Path(sys.argv[1]), *sys.argv[2:3])
        return 0
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network.csv")
        for *size, allowed in SIZES:
            make_up(path, *size)
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                seconds, peak = pool.submit(measure, path).result()
            met = seconds < allowed and peak < MOST_BYTES
            print(f"  under {allowed} s and 2 GB: {'met' if met else 'MISSED'}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
