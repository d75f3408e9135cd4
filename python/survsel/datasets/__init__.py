"""The papers' simulation designs.

Each function returns ``(X, y, coef)``: the features, the outcome and the true coefficients.
"""

from ._aft import make_cbar, make_gehan, make_pdas, make_sdar

__all__ = ["make_cbar", "make_gehan", "make_pdas", "make_sdar"]
