"""An honest estimate of a whole fit, tuning included, from outer folds."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.base import clone

from ._features import Features
from ._outcome import Floats, concordance, native_outcome


@dataclass(frozen=True)
class HeldOut:
    #: Harrell's C in each fold that has a comparable pair.
    scores: Floats

    @property
    def mean(self) -> float:
        return float(self.scores.mean())

    @property
    def spread(self) -> float:
        return float(self.scores.std(ddof=1)) if len(self.scores) > 1 else 0.0

    def __str__(self) -> str:
        return f"Held-out C: {self.mean:.3f} (SD {self.spread:.3f} over {len(self.scores)} folds; 0.5 is chance)"


def hold_out(template: Any, features: Features, y: Any, n_folds: int, seed: int) -> HeldOut:
    """Folds are weights, so X is not copied."""
    folds, notes = native_outcome(y).stratified_folds(n_folds, seed)
    for note in notes:
        warnings.warn(note, UserWarning, stacklevel=2)
    scores = []
    for fold in folds:
        weight = np.bincount(fold.train, minlength=len(y))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The fit on all rows gives the same warnings.
            risk = clone(template).fit(features, y, sample_weight=weight).predict(features)[fold.test]
        try:
            scores.append(concordance(y[fold.test], risk))
        except ValueError:
            continue
    if not scores:
        raise ValueError("no outer fold has two rows to compare; pass --outer-cv 0")
    return HeldOut(np.array(scores))
