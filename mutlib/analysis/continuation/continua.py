"""The caveat for a model whose equilibria form continua, which continuation does not follow."""

import numpy as np
from scipy.linalg import null_space

from mutlib.analysis.core.caveats import Caveat
from mutlib.model import Model
from mutlib.validation import Array

#: A weighted sum of the scaled derivatives is 0 if it is below this share of their size.
_CONSERVED = 1e-10
#: The range of the random states at which that is tried, relative to the natural scales.
_SPREAD = (0.2, 2)


def continuum_caveat(model: Model, scales: Array) -> Caveat:
    """Name the conserved total that makes the continua, if there is one."""
    if names := _in_conserved_total(model, scales):
        return Caveat(
            f"a total of {', '.join(names)} is conserved, so the equilibria form continua, and "
            "those are not followed",
            f"Eliminate {names[0]}: make the total a parameter, and write {names[0]} as what "
            "is left of it",
        )
    return Caveat(
        "some equilibria form a continuum, which is not followed",
        "If species are alike, merge them or give them different values; if a quantity is "
        "conserved, use it to eliminate one species",
    )


@np.errstate(all="ignore")
def _in_conserved_total(model: Model, scales: Array) -> list[str]:
    """Return the species with a weight in a sum of densities whose derivative is always 0."""
    states = scales[:, None] * np.random.default_rng(0).uniform(*_SPREAD, (model.n, 4 * model.n))
    derivatives = model.rhs(states).T
    if not np.isfinite(derivatives).all():
        return []
    sizes = np.abs(derivatives).max(axis=0)
    weights = null_space(derivatives / np.where(sizes > 0, sizes, 1), rcond=_CONSERVED)
    has_weight = np.abs(weights).max(axis=1, initial=0) > np.sqrt(_CONSERVED)
    return [name for name, weighted in zip(model.species, has_weight, strict=True) if weighted]
