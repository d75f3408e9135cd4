"""Applies a fitted model to a file, matching features by name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._coding import Coding
from .._features import as_features
from .._outcome import Floats
from .._selector import few
from ._cells import not_a_number
from ._encode import indicator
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
    n_samples = matrix.numbers.shape[0]

    columns = _find_columns({coding.column for coding in codings}, matrix, joined)
    X = np.empty((n_samples, len(codings)))
    for place, coding in enumerate(codings):
        X[:, place] = _encoded(columns[coding.column], coding, matrix.source, reading)
    if isinstance(matrix.numbers, Genotypes):
        _align_alleles(X, codings, matrix, reading)
    if holes := int(np.isnan(X).sum()):
        fills = np.array([np.nan if coding.fill is None else coding.fill for coding in codings])
        X = np.where(np.isnan(X), fills, X)
        reading.note(f"imputed {holes} missing values by the means of the training data")

    narrow = model._on_selected_columns()
    data = (
        as_features(X).named(np.array([coding.column for coding in codings], dtype=object))
        if codings
        else np.zeros((n_samples, 1))
    )
    ids = [matrix.sample_id(row) for row in range(n_samples)]
    result = {"id": ids, "risk": narrow.predict(data), "median_time": narrow.predict_time(data)}
    survival = np.array([curve(np.asarray(times, dtype=float)) for curve in narrow.predict_survival_function(data)])
    return result | {f"survival_{time:g}": survival[:, k] for k, time in enumerate(times)}


def _align_alleles(X: Floats, codings: list[Coding], matrix: Matrix, reading: Reading) -> None:
    for place, coding in enumerate(codings):
        if coding.allele is None or coding.column not in matrix.names:
            continue
        column = matrix.names.index(coding.column)
        counted, other = matrix.numbers.counted_alleles[column], matrix.numbers.other_alleles[column]
        if coding.allele not in (counted, other):
            raise ValueError(
                f"the model counts allele {coding.allele} of {coding.column!r}, which here has {counted} and {other}"
            )
        if coding.allele != counted:
            X[:, place] = 2 - X[:, place]
            reading.note(f"{coding.column} has its alleles the other way round here; counting {coding.allele}")


def _oriented(table: Table, wanted: set[str], model: Any, reading: Reading) -> Matrix:
    orientation = reading.orientation or table.orientation
    if orientation is None and table.unlabelled:
        turned = table.n_rows == model.n_features_in_ != len(table.names)
    elif orientation is None:
        wanted = wanted or set(model._names(range(min(model.n_features_in_, 1000))))
        turned = len(wanted & set(table.texts(label_column(table, reading)))) > len(wanted & set(table.names))
    if turned if orientation is None else orientation == FEATURES_IN_ROWS:
        return with_features_in_rows(table, reading)
    return with_samples_in_rows(table, own_id_column(table, reading), reading)


def _find_columns(wanted: set[str], matrix: Matrix, joined: Joined | None) -> dict[str, Floats | Texts]:
    places = {name: place for place, name in enumerate(matrix.names) if name in wanted}
    values = as_features(matrix.numbers).design.gather(list(places.values())).T if places else []
    found: dict[str, Floats | Texts] = dict(zip(places, values, strict=True))
    found |= {name: cells for name, cells in matrix.text.items() if name in wanted}
    for name in wanted - set(found):
        if joined and (position := joined.clinical.find(name)) is not None:
            found[name] = joined.column(position)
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
