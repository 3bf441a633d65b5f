"""`bifurcations(..., start=x)` up to the collapse of a community, in CPU time on one thread.

The yardstick is one call of `numpy.linalg.eigvals` on the community's Jacobian matrix.
"""

import os
import time
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import mutlib
from mutlib.model import numbered


class Mutualists(mutlib.Model):
    """Obligate mutualists, who collapse at a death rate `mu` of about 1."""

    mu: float
    links: Any

    @property
    def species(self) -> tuple[str, ...]:
        return numbered("x", len(self.links))

    def growth(self, x: Any) -> Any:
        benefit = self.links @ x
        return -self.mu - x + 4 * benefit / (1 + benefit)


def main() -> None:
    """Print the times."""
    bifurcations, rows = mutlib.bifurcations, []  # the import is not timed
    for n in 30, 100, 300:
        model = Mutualists(0.5, np.random.default_rng(0).uniform(0, 2 / n, (n, n)))
        began = time.process_time()
        found = bifurcations(model, "mu", (0.3, 2), start=np.full(n, 2.5), progress=False)
        ours = time.process_time() - began
        (fold,) = found
        jacobian, began = model.jacobian(fold.x), time.process_time()
        for _ in range(20):
            np.linalg.eigvals(jacobian)
        yardstick = (time.process_time() - began) / 20
        rows.append((n, fold.value, len(found.branches[0].values), ours, ours / yardstick))
    print(mutlib.Table(["species", "fold", "points", "CPU seconds", "× eigvals"], rows, digits=3))


if __name__ == "__main__":
    main()
