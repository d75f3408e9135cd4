"""Held-out accuracy on the public cohorts, beside scikit-survival's Cox lasso and elastic net.

Outer folds are StratifiedKFold(5, shuffle=True) for the seeds 0 and 1; all tuning happens inside the training part.
"""

from __future__ import annotations

import argparse
import warnings
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, clone
from sklearn.model_selection import StratifiedKFold

import survsel
from common import SHARED, best_time, header, leave_out, peer, replicate, row, seconds, speedup

COHORTS = ["nki70", "sorlie", "dlbcl_rosenwald", "beer", "mcl", "vdv", "tcga_ov", "gse19161"]


def load(name: str) -> tuple[Any, Any]:
    table = pd.read_csv(SHARED / "data" / f"{name}.csv.gz").drop(columns=["subtype", "E"], errors="ignore")
    time = table.pop("time").to_numpy(float)
    y = survsel.outcome(time=np.maximum(time, time[time > 0].min() / 2), event=table.pop("event"))
    return table.select_dtypes("number").to_numpy(float), y


def _log_partial_likelihood(risks: Any, y: Any) -> Any:
    """Breslow's, for each column of risks."""
    order = np.argsort(-y["time"])
    risks, y = risks[order], y[order]
    last_tied = np.searchsorted(-y["time"], -y["time"], side="right") - 1
    return (risks - np.logaddexp.accumulate(risks)[last_tied])[y["event"]].sum(axis=0)


class CoxnetCV(BaseEstimator):
    """Coxnet on standardised columns, tuned by the 5-fold cross-validated partial likelihood."""

    def __init__(self, l1_ratio: float) -> None:
        self.l1_ratio = l1_ratio

    def fit(self, X: Any, y: Any) -> CoxnetCV:
        from sksurv.linear_model import CoxnetSurvivalAnalysis

        self.mean_, self.scale_ = X.mean(0), X.std(0) + (X.std(0) == 0)
        X = (X - self.mean_) / self.scale_
        make = partial(CoxnetSurvivalAnalysis, l1_ratio=self.l1_ratio)
        alphas = make(n_alphas=50, alpha_min_ratio=0.1).fit(X, y).alphas_
        scores = np.zeros(len(alphas))
        for train, _ in StratifiedKFold(5, shuffle=True, random_state=0).split(X, y["event"]):
            risks = X @ make(alphas=alphas).fit(X[train], y[train]).coef_
            reached = risks.shape[1]
            scores[:reached] += _log_partial_likelihood(risks, y) - _log_partial_likelihood(risks[train], y[train])
            scores[reached:] = -np.inf
        self.model_ = make(alphas=[alphas[scores.argmax()]], fit_baseline_model=True).fit(X, y)
        self.support_ = np.flatnonzero(self.model_.coef_)
        return self

    def predict(self, X: Any) -> Any:
        return self.model_.predict((X - self.mean_) / self.scale_)

    def predict_survival_function(self, X: Any) -> Any:
        return self.model_.predict_survival_function((X - self.mean_) / self.scale_)


def held_out(models: list[Any], seeds: tuple[int, ...], cohort: int) -> Any:
    """For each model: the mean C, integrated Brier score and size over the outer folds of one cohort."""
    from sksurv.metrics import integrated_brier_score

    warnings.simplefilter("ignore")
    X, y = load(COHORTS[cohort])
    results = []
    for seed in seeds:
        for train, test in StratifiedKFold(5, shuffle=True, random_state=seed).split(X, y["event"]):
            # Between the quantiles at which both parts still have subjects, and censoring weights are finite.
            low = max(np.quantile(y["time"], 0.1), y["time"][test].min())
            times = np.linspace(low, min(np.quantile(y["time"], 0.8), y["time"][test].max() * 0.999), 30)
            ended = y[test].copy()
            ended["event"] &= ended["time"] <= times[-1]
            ended["time"] = np.minimum(ended["time"], times[-1] * 1.0001)
            results.append([])
            for template in models:
                model = clone(template).fit(X[train], y[train])
                curves = [curve(times) for curve in model.predict_survival_function(X[test])]
                brier = integrated_brier_score(y[train], ended, curves, times)
                results[-1].append([survsel.concordance(y[test], model.predict(X[test])), brier, len(model.support_)])
    return np.mean(results, axis=0)


def _ready() -> bool:
    if not (SHARED / "data").is_dir():
        leave_out(f"The data/ folder is not in {SHARED} (SURVSEL_DATA)")
        return False
    return peer("sksurv") is not None


def _compare(models: dict[str, Any], arguments: argparse.Namespace) -> None:
    if not _ready():
        return
    seeds = tuple(range(arguments.replications or 2))
    results = np.array(replicate(partial(held_out, list(models.values()), seeds), len(COHORTS)))
    header("Method", "Mean C", "Brier", "Features", *(name.split("_r")[0] for name in COHORTS))
    for name, by_cohort in zip(models, results.transpose(1, 0, 2), strict=True):
        concordance, brier, size = by_cohort.mean(axis=0)
        row(name, f"{concordance:.3f}", f"{brier:.3f}", f"{size:.1f}", *(f"{c:.3f}" for c in by_cohort[:, 0]))


def accuracy(arguments: argparse.Namespace) -> None:
    models = {"BestSubset": survsel.BestSubset(n_jobs=1), "Cox lasso": CoxnetCV(1.0), "Cox elastic net": CoxnetCV(0.2)}
    _compare(models, arguments)


def other_methods(arguments: argparse.Namespace) -> None:
    models = {f"BestSubset, {loss}": survsel.BestSubset(loss=loss) for loss in ("additive", "leurgans", "stute")}
    models |= {name: getattr(survsel, name)() for name in ("PDAS", "SDAR", "GehanL0", "CBAR", "BJASS", "SPES")}
    models["Penalized"] = survsel.Penalized()
    _compare({name: model.set_params(n_jobs=1) for name, model in models.items()}, arguments)


def speed(_: argparse.Namespace) -> None:
    if not _ready():
        return
    warnings.simplefilter("ignore")
    X, y = load("dlbcl_rosenwald")
    theirs, ours = (best_time(partial(model.fit, X, y)) for model in (CoxnetCV(1.0), survsel.BestSubset()))
    header("X", "Cox lasso, 5-fold", "BestSubset", "Speed-up")
    row(f"{len(X)} x {X.shape[1]:,}", seconds(theirs), seconds(ours), speedup(theirs, ours))


TABLES = [accuracy, other_methods, speed]
