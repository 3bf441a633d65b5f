"""Eigenvalues of a Jacobian matrix whose species live on very different time scales."""

import numpy as np
from numpy.typing import NDArray

from mutlib.analysis.core.tolerances import SLOW_MODE
from mutlib.validation import Array

#: Real or complex numbers, as eigenvalues are.
Spectrum = NDArray[np.inexact]

#: Eigenvectors with a larger condition number are too nearly parallel to tell modes apart.
_WORST_CONDITION = 1e6


def eigenvalues_and_gains(jacobian: Array, row_sizes: Array) -> tuple[Spectrum, Array]:
    """Return the eigenvalues, and for each the factor that brings it to the fastest time scale.

    An eigenvalue of 1e-12 is rounding error if it comes from terms of size 1, but not if it belongs
    to a species whose rates are all of that size. Times its gain, it can be compared with the
    rounding error of the fastest species. The gain is 1 for all but slow modes.

    To first order, errors of size s_i in row i move an eigenvalue by at most the sum of |l_i| s_i,
    where l is its left eigenvector, scaled so that l r = 1 for the unit right eigenvector r (Golub
    and Van Loan, Matrix Computations, chapter 7). `row_sizes` are the s_i.

    Examples
    --------
    >>> eigenvalues_and_gains(np.diag([-1, 1e-12]), np.array([1, 1e-12]))[1].tolist()
    [1.0, 1000000000000.0]
    """
    fastest, gains = row_sizes.max(initial=0), np.ones(len(jacobian))
    if not (row_sizes < SLOW_MODE * fastest).any():
        return np.linalg.eigvals(jacobian), gains
    values, right = np.linalg.eig(jacobian)
    if not np.linalg.cond(right) < _WORST_CONDITION:
        return values, gains
    left = np.linalg.inv(right)
    sizes = np.abs(left) @ row_sizes
    slow = (sizes > 0) & (sizes < SLOW_MODE * fastest)
    # The quotient l J r is free of the rounding error that the fast rows leave in an eigenvalue.
    values[slow] = np.diag(left @ jacobian @ right)[slow]
    gains[slow] = fastest / sizes[slow]
    return values, gains


def equalised_eigenvalues(jacobian: Array, row_sizes: Array) -> Spectrum:
    """Return the eigenvalues times their gains: their signs are right, and their sizes compare."""
    values, gains = eigenvalues_and_gains(jacobian, row_sizes)
    return values * gains
