"""Applies a fitted model to a file, matching features by name."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._coding import Coding
from .._features import as_features
from .._messages import few
from .._outcome import Floats
from ._cells import not_a_number
from ._encode import indicator, refuse_infinite
from ._formats import Source, read_sources
from ._ids import own_id_column
from ._join import Joined, join
from ._matrix import Matrix, label_column, with_features_in_rows, with_samples_in_rows
from ._plink import Genotypes
from ._reading import Reading
from ._table import FEATURES_IN_ROWS, Table, Texts, as_text


def predict_file(
    model: Any,
    features: Source,
    covariates: Source | None = None,
    *,
    times: Sequence[float] = (),
    reading: Reading | None = None,
) -> dict[str, Any]:
    """Predict for every sample of a file, which needs only the selected features, in any order.

    ``covariates`` is a clinical table with those that the file lacks. The result has the columns ``id``, ``risk``,
    ``median_time``, and ``survival_T`` for each of ``times``.
    """
    if not hasattr(model, "predict"):
        raise ValueError(f"a {type(model).__name__} selects features, but does not predict")
    reading = reading or Reading()
    codings = model._selected_codings()
    table, clinical = read_sources(features, covariates, reading)
    joined = None if clinical is None else join(table, clinical, reading)
    matrix = joined.matrix if joined else _oriented(table, {coding.column for coding in codings}, model, reading)
    if table.unlabelled and len(matrix.names) != (width := _width(model)):
        reading.note(
            f"{table.source} has {len(matrix.names)} features where the model had {width}; "
            "they are matched by position, so check that none was added or removed (--orientation)"
        )
    ids = [matrix.sample_id(row) for row in range(matrix.numbers.shape[0])]
    X = _selected_values(codings, matrix, joined, ids, reading)
    try:
        with np.errstate(over="raise", invalid="raise"):
            return {"id": ids} | _predictions(model._on_selected_columns(), X, times)
    except FloatingPointError:
        raise ValueError(
            f"the values of {matrix.source} are too large for this model: its predictions overflow"
        ) from None


def _selected_values(
    codings: list[Coding], matrix: Matrix, joined: Joined | None, ids: list[str], reading: Reading
) -> Floats:
    """The model's features, coded and imputed as in fitting."""
    columns = _find_columns({coding.column for coding in codings}, matrix, joined)
    X = np.empty((len(ids), len(codings)))
    for place, coding in enumerate(codings):
        column, source = columns[coding.column]
        X[:, place] = _encoded(column, coding, source, reading)
        refuse_infinite(X[:, [place]], [coding.column], ids, source)
        if coding.fill is None and (holes := np.flatnonzero(np.isnan(X[:, place]))).size:
            raise ValueError(
                f"feature {coding.column!r} of {source} is missing for sample {ids[holes[0]]}; impute it, "
                "since only a model that was fitted on files knows the training means"
            )
    if isinstance(matrix.numbers, Genotypes):
        _align_alleles(X, codings, matrix, reading)
    if count := int(np.isnan(X).sum()):
        X = np.where(np.isnan(X), np.array([coding.fill for coding in codings], dtype=np.float64), X)
        reading.note(f"imputed {count} missing values by the means of the training data")
    return X


def _predictions(narrow: Any, X: Floats, times: Sequence[float]) -> dict[str, Floats]:
    data = X if X.shape[1] else np.zeros((len(X), 1))
    result = {"risk": narrow.predict(data), "median_time": narrow.predict_time(data)}
    survival = np.array([curve(np.asarray(times, dtype=float)) for curve in narrow.predict_survival_function(data)])
    # Times that agree in six digits must not share a column.
    labels = [f"{time:g}" if float(f"{time:g}") == time else as_text(time) for time in times]
    return result | {f"survival_{label}": survival[:, k] for k, label in enumerate(labels)}


def _width(model: Any) -> int:
    """Of the bare matrix that the model was fitted on: covariates do not count, and dropped columns do."""
    names = getattr(model, "feature_names_in_", ())
    last = next((name for name in names[::-1] if re.fullmatch("x[0-9]{1,12}", name)), None)
    return int(model.n_features_in_ if last is None else int(last[1:]) + 1)


def _align_alleles(X: Floats, codings: list[Coding], matrix: Matrix, reading: Reading) -> None:
    for place, coding in enumerate(codings):
        if coding.allele is None or coding.column not in matrix.names:
            continue
        column = matrix.names.index(coding.column)
        counted, other = matrix.numbers.counted_alleles[column], matrix.numbers.other_alleles[column]
        if coding.allele not in (counted, other):
            raise ValueError(
                f"the model counts allele {coding.allele} of {coding.column!r}, "
                f"which in {matrix.source} has {counted} and {other}"
            )
        if coding.allele != counted:
            X[:, place] = 2 - X[:, place]
            reading.note(f"{coding.column} has its alleles the other way round here; counting {coding.allele}")


def _oriented(table: Table, wanted: set[str], model: Any, reading: Reading) -> Matrix:
    orientation = reading.orientation or table.orientation
    if orientation is None and table.unlabelled:
        turned = table.n_rows == _width(model) != len(table.names)
    elif orientation is None:
        wanted = wanted or set(model._names(range(min(model.n_features_in_, 1000))))
        turned = len(wanted & set(table.texts(label_column(table, reading)))) > len(wanted & set(table.names))
    if turned if orientation is None else orientation == FEATURES_IN_ROWS:
        return with_features_in_rows(table, reading)
    if reading.id is not None and not (table.unlabelled or table.orientation):
        table.position(reading.id, "--id")
    return with_samples_in_rows(table, own_id_column(table, reading), reading)


def _find_columns(wanted: set[str], matrix: Matrix, joined: Joined | None) -> dict[str, tuple[Floats | Texts, str]]:
    """Each column, with the file that has it."""
    places = {name: place for place, name in enumerate(matrix.names) if name in wanted}
    values = as_features(matrix.numbers).design.gather(list(places.values())).T if places else []
    own = dict(zip(places, values, strict=True)) | matrix.text
    found = {name: (column, matrix.source) for name, column in own.items() if name in wanted}
    for name in wanted - set(found):
        if joined and (position := joined.clinical.find(name)) is not None:
            found[name] = joined.column(position), joined.clinical.source
    if absent := sorted(wanted - set(found)):
        raise ValueError(
            f"{matrix.source} lacks {len(absent)} of the model's features: {few(absent, 8)}. "
            "If they are in a clinical table, name it with --outcome"
        )
    return found


def _encoded(column: Floats | Texts, coding: Coding, source: str, reading: Reading) -> Floats:
    if coding.level is None:
        if isinstance(column, list):
            raise not_a_number(column, coding.column, source)
        return column
    cells = column if isinstance(column, list) else [as_text(value) for value in column]
    values = indicator(cells, coding)
    if unseen := sorted({cell for cell, value in zip(cells, values, strict=True) if cell and np.isnan(value)}):
        reading.note(f"{coding.column!r} has values that the model never saw, which count as missing: {few(unseen)}")
    return values
