"""From a linear predictor to survival curves and times."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._outcome import Floats

# A training row's own time must fall on its step, whichever way its residual was rounded.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class ResidualBaseline:
    """The accelerated failure time model: log time is the predictor plus a residual of this survival curve."""

    x: Floats
    y: Floats

    def survival(self, predictor: Floats, times: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            residuals = np.log(times) - predictor[:, None]
        return np.concatenate([[1.0], self.y])[np.searchsorted(self.x, residuals + _ROUNDING, side="right")]

    def time(self, predictor: Floats, quantile: float) -> Floats:
        step = min(int(np.searchsorted(-self.y, quantile - 1 - _ROUNDING)), len(self.x) - 1)
        return np.exp(np.minimum(predictor + self.x[step], 709.0))


@dataclass(frozen=True, eq=False)
class HazardBaseline:
    """The additive model: at time x, the cumulative hazard is y plus x times the predictor.

    That sum can fall, so its running maximum is used. It is constant between the training times and after them.
    """

    x: Floats
    y: Floats

    def _hazards(self, predictor: float) -> Floats:
        return np.maximum.accumulate(np.concatenate([[0.0], self.y + predictor * self.x]))

    def survival(self, predictor: Floats, times: Floats) -> Floats:
        steps = np.searchsorted(self.x, times, side="right")
        return np.exp(-np.array([self._hazards(value)[steps] for value in predictor]))

    def time(self, predictor: Floats, quantile: float) -> Floats:
        steps = [np.searchsorted(self._hazards(value)[1:], -np.log1p(-quantile)) for value in predictor]
        return self.x[np.minimum(steps, len(self.x) - 1)]


Baseline: TypeAlias = ResidualBaseline | HazardBaseline


class SurvivalFunction:
    """One subject's survival curve. Call it with any times from 0 on.

    As with scikit-survival's step functions, ``x`` holds the training times and ``y`` the curve there.
    """

    a = 1.0
    b = 0.0
    domain = (0.0, np.inf)

    def __init__(self, baseline: Baseline, predictor: float, times: Floats) -> None:
        self._baseline = baseline
        self._predictor = predictor
        self.x = times

    @property
    def y(self) -> Floats:
        return np.asarray(self(self.x))

    def __call__(self, time: ArrayLike) -> Floats | float:
        times = np.asarray(time, dtype=np.float64)
        if not np.all(times >= 0):
            raise ValueError("a survival curve is defined for times from 0 on, and not for NaN")
        values = self._baseline.survival(np.array([self._predictor]), times.ravel())[0]
        return values.reshape(times.shape) if times.ndim else float(values[0])

    def __repr__(self) -> str:
        return f"SurvivalFunction(predictor={self._predictor:.4g})"
