"""The models that a fit visited."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


@dataclass(frozen=True, eq=False)
class Path:
    """The models that a fit visited, in order. A value that does not apply to the method is NaN.

    Attributes
    ----------
    alphas : ndarray of shape (n_points,)
        The penalty at each point.
    sizes : ndarray of shape (n_points,)
        The number of selected features or groups, without those in ``keep``.
    coefs : sparse matrix of shape (n_points, n_features)
        Coefficients on the scale of X.
    scores : ndarray of shape (n_points,)
        The tuning criterion. Lower is better; infinite where a fold did not reach the point.
    best : int
        The chosen point.
    gaps : ndarray of shape (n_points,)
        For a penalised Gehan loss, the relative duality gap: the objective is at most this share above its minimum.
    status : {"complete", "max_size", "saturated", "memory"}
        Why the path has no further points.

    Examples
    --------
    >>> import survsel
    >>> X, y, _ = survsel.datasets.make_cbar()
    >>> path = survsel.SDAR(max_size=5).fit(X, y).path_
    >>> path.sizes
    array([0, 1, 2, 3, 4, 5])
    >>> path.best
    3
    """

    alphas: NDArray[np.float64]
    sizes: NDArray[np.intp]
    coefs: sparse.csr_matrix
    scores: NDArray[np.float64]
    best: int
    gaps: NDArray[np.float64]
    status: str

    def __len__(self) -> int:
        return len(self.sizes)


def path_of(fit: Any, n_features: int) -> Path:
    coefs = sparse.csr_matrix(fit.path_coefficients, shape=(len(fit.sizes), n_features))
    return Path(fit.alphas, fit.sizes, coefs, fit.scores, fit.best, fit.gaps, fit.end.name)
