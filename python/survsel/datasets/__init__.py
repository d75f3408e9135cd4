"""The papers' simulation designs.

Each function returns ``(X, y, coef)``: the features, the outcome and the true coefficients.
"""

from ._aft import make_cbar, make_gehan, make_pdas, make_sdar
from ._hazards import make_spes

__all__ = ["make_cbar", "make_gehan", "make_pdas", "make_sdar", "make_spes"]
