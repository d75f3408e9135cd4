"""Designs in which log time is linear in the features."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr

from ._parts import Simulation, autoregressive, censor, censor_uniformly, check_design, covariates, planted


def make_pdas(
    *,
    n_samples: int = 300,
    n_features: int = 5000,
    n_informative: int = 15,
    rho: float = 0.2,
    censoring: float = 0.25,
    noise: float = 1.0,
    degrees_of_freedom: float | None = None,
    ratio: float = 10.0,
    correlation: str = "autoregressive",
    random_state: int | None = 0,
) -> Simulation:
    """The design of Su, Liu and Kang (2024); the defaults are the first cell of their Table 1.

    Effects have random signs and sizes log-uniform from 1 to ``ratio``; errors are normal with standard deviation
    ``noise``, or that times Student's t if it is given ``degrees_of_freedom``.
    ``correlation`` is "autoregressive" (their setting I) or "neighbours" (II).
    """
    check_design(n_samples, n_features, n_informative, censoring)
    rng = np.random.default_rng(random_state)
    X = covariates(correlation, rng, n_samples, n_features, rho)
    coef = planted(rng, n_features, rng.choice([-1.0, 1.0], n_informative) * ratio ** rng.random(n_informative))
    errors = rng.standard_t(degrees_of_freedom, n_samples) if degrees_of_freedom else rng.standard_normal(n_samples)
    return X, censor_uniformly(rng, X @ coef + noise * errors, censoring), coef


def make_sdar(
    *,
    n_samples: int = 500,
    n_features: int = 10000,
    n_informative: int = 20,
    rho: float = 0.3,
    censoring: float = 0.3,
    noise: float = 1.0,
    ratio: float = 100.0,
    smallest: float | None = None,
    correlation: str = "neighbours",
    random_state: int | None = 0,
) -> Simulation:
    """The design of Feng, Huang, Jiao and Zhang (2022); the defaults are the first cell of their Table 1.

    Effects are uniform from ``smallest``, by default ``noise * sqrt(2 log(p) / n)``, to ``ratio`` times that.
    Their support recovery study has ``smallest=1, ratio=10, correlation="autoregressive"``.
    """
    check_design(n_samples, n_features, n_informative, censoring)
    rng = np.random.default_rng(random_state)
    X = covariates(correlation, rng, n_samples, n_features, rho)
    least = noise * np.sqrt(2 * np.log(n_features) / n_samples) if smallest is None else smallest
    coef = planted(rng, n_features, rng.uniform(least, ratio * least, n_informative))
    return X, censor_uniformly(rng, X @ coef + noise * rng.standard_normal(n_samples), censoring), coef


def make_gehan(
    *,
    case: int = 1,
    n_samples: int = 200,
    n_features: int = 500,
    censoring: float = 0.25,
    random_state: int | None = 0,
) -> Simulation:
    """Cases I to IV of Zhang et al.: 15 effects of alternating sign and falling size, and standard normal errors.

    The correlation within columns 1 to 15 is 0, 0.2, 0.4 or 0.6 by case, and within 16 to 30 it is 0, 0, 0.2 or 0.4.
    """
    correlations = {1: (0.0, 0.0), 2: (0.2, 0.0), 3: (0.4, 0.2), 4: (0.6, 0.4)}
    if case not in correlations:
        raise ValueError(f"case must be 1, 2, 3 or 4, got {case!r}")
    check_design(n_samples, n_features, 15, censoring)
    rng = np.random.default_rng(random_state)
    X = rng.standard_normal((n_features, n_samples)).T
    for group, rho in zip((X[:, :15], X[:, 15:30]), correlations[case], strict=True):
        group[:] = np.sqrt(1 - rho) * group + np.sqrt(rho) * rng.standard_normal((n_samples, 1))
    coef = np.zeros(n_features)
    coef[:15] = [(-1) ** j * 2 * np.exp(-(j - 1) / 15) for j in range(1, 16)]
    return X, censor_uniformly(rng, X @ coef + rng.standard_normal(n_samples), censoring), coef


def make_cbar(
    *,
    model: int = 1,
    n_samples: int = 100,
    n_features: int = 50,
    rho: float = 0.5,
    censoring: float = 0.2,
    random_state: int | None = 0,
) -> Simulation:
    """Models 1 (three strong effects) and 2 (three strong, three weak) of the CBAR paper.

    Errors are standard normal, and log censoring times normal with standard deviation 2.
    """
    effects: dict[int, list[float]] = {1: [3, -2, 0, 0, 6], 2: [3, -2, 6, 0.3, -0.2, 0.6]}
    if model not in effects:
        raise ValueError(f"model must be 1 or 2, got {model!r}")
    check_design(n_samples, n_features, len(effects[model]), censoring)
    rng = np.random.default_rng(random_state)
    X = autoregressive(rng, n_samples, n_features, rho)
    coef = np.zeros(n_features)
    coef[: len(effects[model])] = effects[model]
    log_time, spread = X @ coef + rng.standard_normal(n_samples), 2.0
    y = censor(log_time, rng.normal(0, spread, n_samples), lambda value: ndtr(value / spread), censoring)
    return X, y, coef
