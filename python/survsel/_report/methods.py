"""A methods paragraph, and the papers that it cites."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from survsel._assess.analysis import Analysis, Plan
from survsel._assess.evaluation import Evaluation
from survsel._common.messages import counted, few
from survsel._common.version import __version__

_HOW = {
    "Signature": "by fitting a Cox model to all features and choosing the few that best reproduce its predictor",
    "Discovery": "by their probabilities in a spike-and-slab posterior on the Cox partial likelihood",
}
_MEASURES = (
    (
        "Harrell, F., Califf, R., Pryor, D., Lee, K. and Rosati, R. (1982). Evaluating the yield of medical "
        "tests. JAMA 247, 2543-2546."
    ),
    (
        "Uno, H., Cai, T., Pencina, M., D'Agostino, R. and Wei, L. (2011). On the C-statistics for evaluating "
        "overall adequacy of risk prediction procedures with censored survival data. Statistics in Medicine 30, "
        "1105-1117."
    ),
    (
        "McLernon, D. et al. (2023). Assessing performance and clinical usefulness in prediction models with "
        "survival outcomes: practical guidance for Cox proportional hazards models. Annals of Internal Medicine "
        "176, 105-114."
    ),
)


def of_fit(analysis: Analysis, plan: Plan) -> tuple[str, list[str]]:
    model, name = analysis.model, type(analysis.model).__name__
    how = _HOW.get(name, f"in a linear model of {model._baseline.scale}")
    said = [f"Features were selected with {name} of survsel {__version__}, {how}."]
    if getattr(model, "feature_groups", None) is not None:
        said.append("Features were selected in groups that were given beforehand.")
    if model._kept:
        said.append(f"The model always held {few(model._names(model._kept), 20)}.")
    said.append("Any missing values were replaced by their column's mean.")
    if analysis.held_out and analysis.evaluation:
        said.append(
            f"Performance was estimated in {counted(plan.repeats, 'round')} of {len(analysis.held_out.scores)}-fold "
            f"cross-validation (seed {plan.seed}), with imputation, preprocessing, selection and tuning redone in "
            "each fold."
        )
        said += [
            _measures(analysis.evaluation),
            (
                "Intervals come from a bootstrap of the held-out predictions, widened by √2 for the folds' "
                "shared training patients."
            ),
        ]
    if analysis.discovery:
        said.append(f"Features were called real at a false discovery rate of {analysis.discovery.fdr:g}, by Discovery.")
    if analysis.stability:
        said.append(f"Stability was measured on {plan.half_samples} half-samples.")
    return " ".join(said), _papers([model, analysis.discovery, analysis.stability], bool(analysis.evaluation))


def of_validation(evaluation: Evaluation, seed: int, standardised: bool) -> tuple[str, list[str]]:
    said = [
        f"The model was applied without refitting, with survsel {__version__}.",
        "Any missing values were replaced by the training means.",
    ]
    if standardised:
        said.append(
            "The measured features were first standardised within this cohort, to their means and standard "
            "deviations in training."
        )
    said += [_measures(evaluation), f"Intervals come from a bootstrap of the patients (seed {seed})."]
    return " ".join(said), _papers([], True)


def _measures(evaluation: Evaluation) -> str:
    times = ", ".join(f"{time:g}" for time in evaluation.times)
    by_time = f", and the AUC, the Brier score and observed over expected events at the times {times}" * bool(times)
    return (
        f"The measures were Harrell's and Uno's C and the calibration slope{by_time}; censoring was allowed for "
        "by Kaplan-Meier weights."
    )


def _papers(models: Sequence[Any], measured: bool) -> list[str]:
    """Each estimator's are in its docstring."""
    entries = [
        entry
        for model in filter(None, models)
        for entry in re.findall(r"^\.\. \[\d+\] (.+(?:\n +\S.*)*)", model.__doc__ or "", flags=re.M)
    ]
    return list(dict.fromkeys([*(" ".join(entry.split()) for entry in entries), *_MEASURES * measured]))
