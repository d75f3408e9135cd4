"""From a linear predictor to survival curves and times."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._outcome import Floats


@dataclass(frozen=True, eq=False)
class Baseline:
    """The step function from which the core makes each subject's curve."""

    x: Floats
    y: Floats
    _effect: ClassVar[Any]

    def survival(self, predictor: Floats, times: Floats) -> Floats:
        return _core.survival_at(self._effect, self.x, self.y, predictor, times).reshape(len(predictor), len(times))

    def time(self, predictor: Floats, quantile: float) -> Floats:
        return _core.quantile_times(self._effect, self.x, self.y, predictor, quantile)


class ResidualBaseline(Baseline):
    """The accelerated failure time model: log time is the predictor plus a residual of this survival curve."""

    _effect = _core.Effect.log_time


class HazardBaseline(Baseline):
    """The additive model: at time x, the cumulative hazard is y plus x times the predictor."""

    _effect = _core.Effect.hazard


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
        values = self._baseline.survival(np.array([self._predictor]), times.ravel())[0]
        return values.reshape(times.shape) if times.ndim else float(values[0])

    def __repr__(self) -> str:
        return f"SurvivalFunction(predictor={self._predictor:.4g})"
