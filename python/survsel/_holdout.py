"""An honest estimate of a whole fit, imputation and tuning included, from outer folds."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from joblib import delayed
from scipy.stats import rankdata
from sklearn.base import clone
from tqdm.auto import tqdm

from ._options import fits_in_parallel
from ._outcome import Floats, concordance, native_outcome
from .io import Cohort


@dataclass(frozen=True)
class HeldOut:
    #: Harrell's C in each fold that has a comparable pair.
    scores: Floats
    #: Each row's predicted risk as a quantile within its fold, since the folds' models differ in scale.
    risk_quantiles: Floats
    n_events: int

    @property
    def mean(self) -> float:
        return float(self.scores.mean())

    @property
    def spread(self) -> float:
        return float(self.scores.std(ddof=1)) if len(self.scores) > 1 else 0.0

    @property
    def beats_chance(self) -> bool:
        """By two standard errors. A few folds can agree by luck, so that is at least the error of a random ranking."""
        error = max(self.spread / np.sqrt(len(self.scores)), 1 / np.sqrt(12 * self.n_events))
        return bool(self.mean - 2 * error > 0.5)

    def __str__(self) -> str:
        verdict = "" if self.beats_chance else " The model is no better than chance, as far as these data can tell."
        return (
            f"Held-out C: {self.mean:.3f} (SD {self.spread:.3f} over {len(self.scores)} folds; 0.5 is chance).{verdict}"
        )


def hold_out(template: Any, cohort: Cohort, n_folds: int, seed: int, verbose: bool = False) -> HeldOut:
    """Folds are weights, so X is not copied. They run through joblib, by default one at a time."""
    folds, notes = native_outcome(cohort.y).stratified_folds(min(n_folds, len(cohort.y)), seed)
    for note in notes:
        warnings.warn(note, UserWarning, stacklevel=2)
    quiet = clone(template).set_params(verbose=False)
    # A fold imputes in place, so two at a time would disturb each other.
    jobs = 1 if any(len(block.columns) for block in cohort._assembly.imputed) else None
    tasks = (delayed(_fold_risks)(quiet, cohort, fold.train, fold.test) for fold in folds)
    risks = tqdm(
        fits_in_parallel(jobs, cohort.X)(tasks),
        "Held-out folds",
        len(folds),
        disable=not verbose,
    )
    scores, quantiles = [], np.empty(len(cohort.y))
    for risk, fold in zip(risks, folds, strict=True):
        quantiles[fold.test] = (rankdata(risk) - 0.5) / len(risk)
        try:
            scores.append(concordance(cohort.y[fold.test], risk))
        except ValueError:
            continue
    if not scores:
        raise ValueError("no outer fold has two rows to compare; pass --outer-cv 0")
    return HeldOut(np.array(scores), quantiles, int(cohort.y["event"].sum()))


def _fold_risks(template: Any, cohort: Cohort, train: list[int], test: list[int]) -> Floats:
    weight = np.bincount(train, minlength=len(cohort.y))
    with warnings.catch_warnings(), cohort._assembly.imputed_from(weight > 0):
        warnings.simplefilter("ignore")  # The fit on all rows gives the same warnings.
        try:
            model = clone(template).fit(cohort.X, cohort.y, sample_weight=weight)
        except ValueError as error:
            raise ValueError(f"in an outer fold, {error}. Pass --outer-cv 0 to skip the held-out estimate") from None
        return np.asarray(model.predict(cohort.X)[test])
