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
_ARRAYS = ("screened_", "scores_", "frequencies_")
#: The attributes that a summary shows.
_NEEDED = {
    "BestSubset": ("cv_score_", "signal_found_"),
    "MarginalScreening": ("scores_",),
    "StabilitySelection": ("frequencies_", "expected_false_"),
}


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
    try:
        if version == VERSION and digest == _digest(body):
            return _restore(body)
    except KeyError as error:
        raise ValueError(f"{path} is damaged: it lacks {error}") from None
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        raise ValueError(f"{path} is damaged: {error}") from None
    raise ValueError(f"{path} is damaged or was edited: its version or checksum is wrong")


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
    parameters = _typed(description, "parameters", dict).items()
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


def _require(condition: Any, key: str) -> None:
    """A checksum shows that a file is as it was written, not that its writer was right."""
    if not condition:
        raise ValueError(f"{key!r} is not valid, or does not fit the rest of the model")


def _typed(fields: dict[str, Any], key: str, *kinds: type) -> Any:
    _require(type(fields[key]) in kinds, key)
    return fields[key]


def _list(fields: dict[str, Any], key: str, kinds: set[type], length: int | None = None) -> list[Any]:
    values = _typed(fields, key, list)
    _require(set(map(type, values)) <= kinds and length in (None, len(values)), key)
    return list(values)


def _number(fields: dict[str, Any], key: str) -> float:
    _require(np.isfinite(value := float(_typed(fields, key, int, float))), key)
    return value


def _floats(fields: dict[str, Any], key: str, length: int | None = None, finite: bool = True) -> Any:
    values = np.array([float(value) for value in _list(fields, key, {int, float, str}, length)])
    _require(not finite or np.isfinite(values).all(), key)
    return values


def _indices(fields: dict[str, Any], key: str, end: int, length: int | None = None) -> Any:
    values = _list(fields, key, {int}, length)
    _require(all(0 <= value < end for value in values), key)
    return np.array(values, dtype=np.intp)


def _rising(values: Any) -> bool:
    return bool(np.all(values[1:] >= values[:-1]))


def _restore(body: dict[str, Any]) -> Any:
    model = _build(body)
    model.n_features_in_ = n_features = _typed(body, "n_features", int)
    _require(0 < n_features < 2**31, "n_features")
    if body["feature_names"] is not None:
        model.feature_names_in_ = np.array(_list(body, "feature_names", {str}, n_features), dtype=object)
    model.support_ = _indices(body, "support", n_features)
    _require(np.array_equal(model.support_, np.unique(model.support_)), "support")
    _restore_attributes(model, _typed(body, "attributes", dict))
    if isinstance(model, SurvivalModel):
        _restore_model(model, body)
        _restore_curve(model, _typed(body, "curve", dict), body["effect"])
        model.path_ = _restored_path(_typed(body, "path", dict), n_features)
    return model


def _restore_attributes(model: Any, attributes: dict[str, Any]) -> None:
    needed = _NEEDED.get(type(model).__name__, ())
    for name in {*needed, *attributes.keys() & {*_SCALARS, *_ARRAYS}}:
        if name == "screened_":
            value = _indices(attributes, name, model.n_features_in_)
        elif name in _ARRAYS:
            value = _floats(attributes, name, model.n_features_in_, finite=False)
        elif name == "cv_score_" and attributes[name] is None:
            value = None
        elif name in ("converged_", "signal_found_", "n_iter_", "n_passes_"):
            value = _typed(attributes, name, bool, int)
        else:
            value = float(_typed(attributes, name, int, float, str))
        setattr(model, name, value)


def _restore_model(model: Any, body: dict[str, Any]) -> None:
    size = len(model.support_)
    model.coef_ = np.zeros(model.n_features_in_)
    model.coef_[model.support_] = _floats(body, "coefficients", size)
    model.intercept_ = _number(body, "intercept")
    model._codings = [_restored_coding(coding) for coding in _list(body, "coding", {dict}, size)]
    model._kept = _indices(body, "kept", model.n_features_in_).tolist()
    model._n_samples, model._n_events = _typed(body, "n_samples", int), _typed(body, "n_events", int)
    model.unique_times_ = times = _floats(body, "times")
    _require(len(times) and times[0] >= 0 and _rising(times), "times")


def _restored_coding(fields: dict[str, Any]) -> Coding:
    fill = None if fields["fill"] is None else _number(fields, "fill")
    levels = tuple(_list(fields, "levels", {str}))
    _require(fields["level"] in (levels or [None]), "level")
    allele = _typed(fields, "allele", str, type(None)) if "allele" in fields else None
    return Coding(_typed(fields, "column", str), fill, fields["level"], levels, allele)


def _restore_curve(model: Any, curve: dict[str, Any], effect: Any) -> None:
    _require(effect in ("hazard", "log_time"), "effect")
    x = _floats(curve, "x")
    y = _floats(curve, "y", len(x))
    _require(len(x) and _rising(x), "curve")
    _require(x[0] >= 0 if effect == "hazard" else _rising(-np.concatenate([[1], y, [0]])), "curve")
    model._baseline = (HazardBaseline if effect == "hazard" else ResidualBaseline)(x, y)
    model._curve_coef = _floats(curve, "coefficients", len(model.support_))
    model._curve_intercept = _number(curve, "intercept")


def _restored_path(path: dict[str, Any], n_features: int) -> Path:
    sizes, values = _indices(path, "sizes", n_features + 1), _floats(path, "values", finite=False)
    columns = _indices(path, "columns", n_features, len(values))
    starts = _indices(path, "starts", len(values) + 1, len(sizes) + 1)
    # SciPy trusts these, and would read outside its arrays.
    _require(starts[0] == 0 and starts[-1] == len(values) and _rising(starts), "starts")
    _require(0 <= _typed(path, "best", int) < len(sizes), "best")
    alphas, scores, gaps = (_floats(path, key, len(sizes), finite=False) for key in ("alphas", "scores", "gaps"))
    coefs = sparse.csr_matrix((values, columns, starts), (len(sizes), n_features))
    return Path(alphas, sizes, coefs, scores, path["best"], gaps, _typed(path, "status", str))
