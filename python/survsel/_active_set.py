"""PDAS and SDAR: L0 least squares on log time, with Stute's weights."""

from __future__ import annotations

from typing import Any

from ._model import SurvivalModel


class PDAS(SurvivalModel):
    """The primal-dual active set method of Su, Liu and Kang (2024).

    It seeks the minimum of ``sum(w * (log(time) - intercept - X @ coef)**2) / 2 + alpha * size``, where ``w``
    are the Stute weights.

    Parameters
    ----------
    alpha : float, optional
        The price of a feature. By default it is tuned along a falling path (SPDAS).
    n_alphas, decay : int, float
        The path has at most ``n_alphas`` points, each ``decay`` times the one before.
    max_size : int, optional
        The path ends before a larger model. By default n / log(p), and at most half the events.
    criterion : {"ebic", "hbic", "vote", "cv", None}
        How a point is chosen. None keeps the last.
    fit_intercept : bool
        False reproduces the paper, but makes the result depend on the unit of time.
    max_iter : int
        Least-squares fits allowed at one alpha.
    keep, cv, random_state, n_jobs, verbose
        Shared by the estimators; see docs/python.md.
    """

    _options_class = "PdasOptions"

    def __init__(
        self,
        *,
        alpha: float | None = None,
        n_alphas: int = 200,
        decay: float = 0.9,
        max_size: int | None = None,
        criterion: str | None = "ebic",
        fit_intercept: bool = True,
        max_iter: int = 100,
        keep: Any = None,
        cv: Any = 5,
        random_state: Any = 0,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self._store(locals())


class SDAR(SurvivalModel):
    """Support detection and root finding, after Feng, Huang, Jiao and Zhang (2022).

    It seeks the best Stute-weighted least-squares fit of log time on a given number of features.

    Parameters
    ----------
    size : int, optional
        The number of features. By default it is tuned over 0, ``step``, 2 * ``step``, ... (ASDAR).
    step : int
    max_size : int, optional
        By default n / log(p), and at most half the events.
    tau : float in (0, 1]
        The weight of the gradient against the coefficients when the support is chosen.
    tol : float
        The path ends once the weighted root mean square residual of log time is at most this.
    criterion : {"ebic", "hbic", "cv", None}
        How a size is chosen. None keeps the last.
    fit_intercept : bool
        False reproduces the paper, but makes the result depend on the unit of time.
    max_iter : int
        Least-squares fits allowed at one size.
    keep, cv, random_state, n_jobs, verbose
        Shared by the estimators; see docs/python.md.
    """

    _options_class = "SdarOptions"

    def __init__(
        self,
        *,
        size: int | None = None,
        step: int = 1,
        max_size: int | None = None,
        tau: float = 1.0,
        tol: float = 0.0,
        criterion: str | None = "ebic",
        fit_intercept: bool = True,
        max_iter: int = 100,
        keep: Any = None,
        cv: Any = 5,
        random_state: Any = 0,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self._store(locals())
