"""From Arrow's columns to a Table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._outcome import Floats
from ._cells import Cells
from ._ids import may_hold_ids
from ._table import Table


def table_of(source: str, names: Sequence[str], columns: list[Any], cells: Cells, id_name: str | None = None) -> Table:
    """Empties ``columns``, so that each is freed as it is copied."""
    if not columns or not len(columns[0]):
        raise ValueError(f"{source} has no rows below its header")
    numbers = np.empty((len(columns[0]), len(names)), order="F")
    numeric: list[int] = []
    text, ids = {}, may_hold_ids(names, id_name)
    columns.reverse()
    for position in range(len(names)):
        column = columns.pop()
        values = cells.convert(column)
        if isinstance(values, list):
            text[position] = values
            continue
        numbers[:, len(numeric)] = values
        numeric.append(position)
        if position in ids and _loses_ids(values, written := cells.texts(column)):
            text[position] = written
    return Table(source, list(names), numbers[:, : len(numeric)], np.array(numeric, dtype=np.intp), text)


def _loses_ids(values: Floats, written: Sequence[str | None]) -> bool:
    """As numbers, the ids 1.1 and 1.10 are one, and those of 17 digits are rounded."""
    present = values[~np.isnan(values)]
    return len(np.unique(present)) < len(set(written) - {None}) or bool(np.any(np.abs(present) >= 2**53))
