"""What a GEO series matrix says about its samples."""

from __future__ import annotations

from collections import Counter

import pyarrow as pa

from ._cells import Cells
from ._columns import table_of
from ._header import Rows, is_blank
from ._memory import require_memory
from ._table import Table, Texts


def is_geo(rows: Rows) -> bool:
    return any(row and row[0].startswith("!series_matrix_table_begin") for row in rows)


def geo_samples(rows: Rows, source: str, cells: Cells) -> Table:
    """A column for each ``key: value`` among the characteristics. Samples need not list them in the same order."""
    ids = next((row[1:] for row in rows if row and row[0] == "!Sample_geo_accession"), [])
    if is_blank(ids):
        raise ValueError(f"{source} lacks the line !Sample_geo_accession")
    columns: dict[str, Texts] = {"geo_accession": list(ids)}
    repeats: Counter[tuple[str, int]] = Counter({("geo_accession", sample): 1 for sample in range(len(ids))})
    for line, row in enumerate(rows, 1):
        if not row or not row[0].startswith(("!Sample_title", "!Sample_characteristics")):
            continue
        # The cells belong to the samples by position alone.
        if len(row) <= len(ids) or not is_blank(row[len(ids) + 1 :]):
            raise ValueError(f"line {line} of {source} has {len(row) - 1} values for {len(ids)} samples")
        for sample, cell in enumerate(row[1 : len(ids) + 1]):
            key, colon, value = ("title", ":", cell) if row[0] == "!Sample_title" else cell.partition(":")
            if colon:
                key = key.strip()
                repeats[key, sample] += 1
                name = key if repeats[key, sample] == 1 else f"{key}#{repeats[key, sample]}"
                if name not in columns:
                    require_memory(source, (len(columns) + 1) * len(ids))
                    columns[name] = [None] * len(ids)
                columns[name][sample] = value
    arrays = [pa.array(column, pa.string()) for column in columns.values()]
    return table_of(source, list(columns), arrays, cells)
