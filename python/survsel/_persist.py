"""Models as JSON. docs/files.md describes the format; a change to it needs a new version and a migration here."""

from __future__ import annotations

import hashlib
import json
import os
import warnings
from dataclasses import asdict
from pathlib import Path as FilePath
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.utils.validation import check_is_fitted

import survsel

from ._atomic import replacing
from ._coding import Coding
from ._curves import HazardBaseline, ResidualBaseline
from ._model import SurvivalModel
from ._path import Path
from ._selector import Selector

FORMAT, VERSION = "survsel-model", 1

_SCALARS = (
    *("converged_", "n_iter_", "n_passes_", "alpha_", "xi_", "ridge_"),
    *("cv_score_", "signal_found_", "expected_false_"),
)
_ARRAYS = {"screened_": np.intp, "scores_": np.float64, "frequencies_": np.float64}


def save(model: Any, path: str | os.PathLike[str]) -> None:
    """Write a fitted estimator as JSON. An earlier file is replaced whole, or not at all."""
    content = dumps(model)
    with replacing(path) as file:
        file.write(content)


def dumps(model: Any) -> bytes:
    if not _is_ours(model):
        raise TypeError(f"save takes a survsel estimator, got {type(model).__name__}")
    check_is_fitted(model)
    body = _describe(model) | {
        "n_features": model.n_features_in_,
        "support": model.support_,
        "attributes": {name: getattr(model, name) for name in (*_SCALARS, *_ARRAYS) if hasattr(model, name)},
    }
    if isinstance(model, SurvivalModel):
        body |= _model_fields(model)
    body = _plain(body | {"feature_names": getattr(model, "feature_names_in_", None)})
    document = {"format": FORMAT, "version": VERSION, "survsel": survsel.__version__, "sha256": _digest(body)}
    lines = (f"{json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in (document | body).items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def load(path: str | os.PathLike[str]) -> Any:
    """Read an estimator that :func:`save` or ``survsel fit`` wrote. No code in the file is run."""
    try:
        body = json.loads(FilePath(path).read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(
            f"{path} is damaged or cut short, or is no model file: it is not valid JSON ({error})"
        ) from None
    if not isinstance(body, dict) or body.pop("format", None) != FORMAT:
        raise ValueError(f"{path} is not a survsel model file")
    version, writer, digest = (body.pop(key, None) for key in ("version", "survsel", "sha256"))
    if isinstance(version, int) and version > VERSION:
        raise ValueError(f"{path} has format version {version}, from a newer survsel ({writer}); upgrade to open it")
    if version != VERSION or digest != _digest(body):
        raise ValueError(f"{path} is damaged or was edited: its version or checksum is wrong")
    try:
        return _restore(body)
    except (KeyError, TypeError, ValueError, IndexError, AttributeError) as error:
        raise ValueError(f"{path} is damaged: {error!r}") from None


def _is_ours(model: Any) -> bool:
    return isinstance(model, Selector) and getattr(survsel, type(model).__name__, None) is type(model)


def _digest(body: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()


def _plain(value: Any) -> Any:
    """JSON has no NaN or infinity, so those become the strings that ``float`` reads."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, float) and not np.isfinite(value) else value


def _describe(model: Any) -> dict[str, Any]:
    parameters = {}
    for name, value in model.get_params(deep=False).items():
        if name == "keep" and np.iterable(value) and not isinstance(value, str):
            value = list(value)
        try:
            parameters[name] = _describe(value) if _is_ours(value) else json.loads(json.dumps(_plain(value)))
        except TypeError:
            message = (
                f"{name}={value!r} cannot be saved; the loaded model predicts alike, but would refit with the default"
            )
            warnings.warn(message, UserWarning, stacklevel=4)
    return {"estimator": type(model).__name__, "parameters": parameters}


def _build(description: dict[str, Any]) -> Any:
    name = description["estimator"]
    kind = getattr(survsel, name) if name in survsel.__all__ else None
    if not (isinstance(kind, type) and issubclass(kind, Selector)):
        raise ValueError(f"unknown estimator {name!r}")
    parameters = description["parameters"].items()
    return kind(**{key: _build(value) if isinstance(value, dict) else value for key, value in parameters})


def _model_fields(model: Any) -> dict[str, Any]:
    path = model.path_
    return {
        "selected": model._names(model.support_),
        "coefficients": model.coef_[model.support_],
        "intercept": model.intercept_,
        "coding": [asdict(coding) for coding in model._selected_codings()],
        "kept": model._kept,
        "n_samples": model._n_samples,
        "n_events": model._n_events,
        "effect": "hazard" if model._additive else "log_time",
        "curve": {
            "coefficients": model._curve_coef,
            "intercept": model._curve_intercept,
            "x": model._baseline.x,
            "y": model._baseline.y,
        },
        "times": model.unique_times_,
        "path": {name: getattr(path, name) for name in ("alphas", "sizes", "scores", "gaps", "best", "status")}
        | {"values": path.coefs.data, "columns": path.coefs.indices, "starts": path.coefs.indptr},
    }


def _floats(values: Any) -> Any:
    return np.array([float(value) for value in values])


def _restore(body: dict[str, Any]) -> Any:
    model = _build(body)
    model.n_features_in_ = int(body["n_features"])
    if body["feature_names"] is not None:
        model.feature_names_in_ = np.array(body["feature_names"], dtype=object)
    model.support_ = np.array(body["support"], dtype=np.intp)
    attributes = body["attributes"]
    for name in attributes.keys() & _SCALARS:
        setattr(model, name, float(attributes[name]) if isinstance(attributes[name], str) else attributes[name])
    for name in attributes.keys() & _ARRAYS:
        setattr(model, name, _floats(attributes[name]).astype(_ARRAYS[name]))
    if isinstance(model, SurvivalModel):
        _restore_model(model, body)
    return model


def _restore_model(model: Any, body: dict[str, Any]) -> None:
    model.coef_ = np.zeros(model.n_features_in_)
    model.coef_[model.support_] = _floats(body["coefficients"])
    model.intercept_ = float(body["intercept"])
    model._codings = [Coding(**coding | {"levels": tuple(coding["levels"])}) for coding in body["coding"]]
    model._kept, model._n_samples, model._n_events = body["kept"], body["n_samples"], body["n_events"]
    curve, path = body["curve"], body["path"]
    baseline = {"hazard": HazardBaseline, "log_time": ResidualBaseline}[body["effect"]]
    model._baseline = baseline(_floats(curve["x"]), _floats(curve["y"]))
    model._curve_coef, model._curve_intercept = _floats(curve["coefficients"]), float(curve["intercept"])
    model.unique_times_ = _floats(body["times"])
    sizes = np.array(path["sizes"], dtype=np.intp)
    coefs = sparse.csr_matrix(
        (_floats(path["values"]), path["columns"], path["starts"]), (len(sizes), model.n_features_in_)
    )
    coefs.check_format()
    model.path_ = Path(
        _floats(path["alphas"]),
        sizes,
        coefs,
        _floats(path["scores"]),
        path["best"],
        _floats(path["gaps"]),
        path["status"],
    )
