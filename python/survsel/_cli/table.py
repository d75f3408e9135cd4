"""A clean CSV or TSV file, gzipped or not, as features and an outcome."""

from __future__ import annotations

import gzip
import io
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv

from .._features import Features, as_features
from .._outcome import outcome
from .._selector import few
from .output import note


def read_cohort(path: str, time: str, event: str, identifier: str | None) -> tuple[Features, Any]:
    table = _read(path)
    names = table.column_names
    for flag, name in (("--time", time), ("--event", event), ("--id", identifier)):
        if name is not None and names.count(name) != 1:
            raise ValueError(f"{path} has no single column {name!r}; name one with {flag} (it has {few(names)})")
    y = outcome(time=table[time].to_numpy(), event=table[event].to_numpy())
    others = [
        (name, column)
        for name, column in zip(names, table.columns, strict=True)
        if name not in (time, event, identifier)
    ]
    if text := [name for name, column in others if not _is_numeric(column.type)]:
        note(f"left out {len(text)} columns that are not numeric: {few(text)}")
    numeric = [(name, column) for name, column in others if _is_numeric(column.type)]
    if not numeric:
        raise ValueError(f"{path} has no numeric column to select from")
    X = np.array([column.to_numpy() for _, column in numeric], dtype=np.float64).T
    return Features(as_features(X).design, np.array([name for name, _ in numeric], dtype=object)), y


def _is_numeric(kind: Any) -> bool:
    return bool(pa.types.is_floating(kind) or pa.types.is_integer(kind) or pa.types.is_boolean(kind))


def _read(path: str) -> Any:
    content = Path(path).read_bytes()
    try:
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        delimiter = "\t" if b"\t" in io.BytesIO(content).readline() else ","
        return csv.read_csv(
            pa.BufferReader(content),
            csv.ReadOptions(block_size=1 << 28),
            csv.ParseOptions(delimiter=delimiter),
        )
    except (pa.ArrowInvalid, EOFError, zlib.error) as error:
        raise ValueError(f"cannot read {path} as a CSV or TSV table: {str(error)[:200]}") from None
