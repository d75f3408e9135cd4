"""The censored broken adaptive ridge, and the joint screen that goes before it."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from ._model import SurvivalModel


class CBAR(SurvivalModel):
    """The censored broken adaptive ridge: reweighted ridge regressions on Leurgans' synthetic log times.

    Parameters
    ----------
    alpha, xi : float, optional
        The penalties of the iteration and of its first ridge, added to the plain sum of squares on columns of unit
        length. By default they are cross-validated on a 10 x 10 grid.
    screen : "auto", int or None
        How many columns :class:`BJASS` keeps first, afresh in each fold. "auto" screens to its default size when
        there are at least as many columns as subjects.
    tol : float
        The iteration ends when no coefficient changes by more than this share.
    max_iter : int
    keep, cv, random_state, n_jobs, verbose
        Shared by the estimators; see docs/python.md.

    Attributes
    ----------
    alpha_, xi_ : float
        The chosen penalties. ``path_`` runs over alpha at ``xi_``.
    screened_ : ndarray
        The sorted positions of the columns that passed the screen.
    """

    _options_class = "CbarOptions"

    def __init__(
        self,
        *,
        alpha: float | None = None,
        xi: float | None = None,
        screen: str | int | None = "auto",
        tol: float = 1e-9,
        max_iter: int = 10000,
        keep: Any = None,
        cv: Any = 5,
        random_state: Any = 0,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self._store(locals())

    def _native_parameters(self) -> dict[str, Any]:
        parameters = super()._native_parameters()
        screen = parameters["screen"]
        is_size = isinstance(screen, Integral) and not isinstance(screen, bool)
        if not is_size and screen not in ("auto", None):
            raise ValueError(f"screen must be 'auto', a size or None, got {screen!r}")
        return parameters | {"screen": screen is not None, "screen_size": screen if is_size else None}

    def _take_extras(self, fit: Any) -> None:
        self.xi_ = fit.ridge
        self.screened_ = fit.screened


class BJASS(SurvivalModel):
    """The joint screen of Liu, Chen and Li (2020): sparse least squares in turn with Buckley-James imputation.

    It keeps more features than are likely to matter, for a selector to choose from.

    Parameters
    ----------
    size : int, optional
        By default 2 log(n) n**0.25.
    max_iter : int
        Thresholding steps allowed between imputations.
    keep, n_jobs, verbose
        Shared by the estimators; see docs/python.md.
    """

    _options_class = "BjassOptions"

    def __init__(
        self,
        *,
        size: int | None = None,
        max_iter: int = 1000,
        keep: Any = None,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self._store(locals())
