"""From a fitted estimator to the fields of a model file."""

from __future__ import annotations

import json
import os
import warnings
from dataclasses import asdict
from typing import Any

import numpy as np
from sklearn.utils.validation import check_is_fitted

from survsel._common.atomic import replacing
from survsel._model.estimator import SurvivalModel

from .attributes import ATTRIBUTES
from .document import document_of
from .restore import ESTIMATORS


def save(model: Any, path: str | os.PathLike[str]) -> None:
    """Write a fitted estimator to a file that every later release opens.

    Parameters
    ----------
    model : estimator
        Any fitted survsel estimator.
    path : str or path
        The JSON file to write. An earlier file is replaced whole, or not at all.

    See Also
    --------
    load : Reads it back. So does ``survsel predict``.

    Examples
    --------
    >>> import survsel
    >>> X, y, _ = survsel.datasets.make_cbar()
    >>> survsel.save(survsel.SDAR(size=3).fit(X, y), "model.json")
    >>> survsel.load("model.json")
    SDAR(size=3)
    """
    content = dumps(model)
    with replacing(path) as file:
        file.write(content)


def dumps(model: Any) -> bytes:
    if not _is_ours(model):
        raise TypeError(f"save takes a survsel estimator, got {type(model).__name__}")
    check_is_fitted(model)
    body = _describe(model, model) | {
        "n_features": model.n_features_in_,
        "support": model.support_,
        "attributes": {name: getattr(model, name) for name in ATTRIBUTES if hasattr(model, name)},
    }
    if isinstance(model, SurvivalModel):
        body |= _model_fields(model)
    body = _plain(body | {"feature_names": getattr(model, "feature_names_in_", None)})
    return document_of(body)


def _is_ours(model: Any) -> bool:
    return type(model) in ESTIMATORS.values()


def _plain(value: Any) -> Any:
    """JSON has no NaN or infinity, so those become the strings that ``float`` reads."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, float) and not np.isfinite(value) else value


def _describe(model: Any, fitted: Any) -> dict[str, Any]:
    parameters = {}
    for name, value in model.get_params(deep=False).items():
        if name in ("feature_groups", "penalty_factor") and value is not None:
            value = model._listed(name, fitted._columns())
        elif name == "keep" and np.iterable(value) and not isinstance(value, str):
            value = list(value)
        try:
            parameters[name] = _describe(value, fitted) if _is_ours(value) else json.loads(json.dumps(_plain(value)))
        except TypeError:
            message = (
                f"{name}={value!r} cannot be saved; the loaded model predicts alike, but would refit with the default"
            )
            warnings.warn(message, UserWarning, stacklevel=4)
    return {"estimator": type(model).__name__, "parameters": parameters}


def _model_fields(model: Any) -> dict[str, Any]:
    path = model.path_
    return {
        "used": model._used,
        "selected": model._names(model._used),
        "coefficients": model.coef_[model._used],
        "intercept": model.intercept_,
        "coding": [asdict(coding) for coding in model._predictor().codings],
        "kept": model._kept,
        "kept_alone": model._kept_alone,
        "risk_cuts": model._risk_cuts,
        "n_samples": model._n_samples,
        "n_events": model._n_events,
        "effect": model._baseline.effect.name,
        "curve": {
            "coefficients": model._curve_coef,
            "intercept": model._curve_intercept,
            "x": model._baseline.x,
            "y": model._baseline.y,
            "origin": model._baseline.origin,
        },
        "strata": [
            {"label": label, "x": own.x, "y": own.y, "origin": own.origin} for label, own in model._strata.items()
        ],
        "strata_column": model._strata_column,
        "times": model.unique_times_,
        "path": {name: getattr(path, name) for name in ("alphas", "sizes", "scores", "gaps", "best", "status")}
        | {"values": path.coefs.data, "columns": path.coefs.indices, "starts": path.coefs.indptr},
    }
