"""What a GEO series matrix says about its samples."""

from __future__ import annotations

import pyarrow as pa

from ._cells import Cells
from ._header import Rows
from ._table import Table, Texts, table_of


def geo_samples(rows: Rows, source: str, cells: Cells) -> Table:
    """A column for each ``key: value`` among the characteristics. Samples need not list them in the same order."""
    ids = next((row[1:] for row in rows if row and row[0] == "!Sample_geo_accession"), None)
    if ids is None:
        raise ValueError(f"{source} lacks the line !Sample_geo_accession")
    columns: dict[str, Texts] = {"geo_accession": list(ids)}
    for row in rows:
        if row and row[0] == "!Sample_title":
            columns["title"] = list(row[1 : len(ids) + 1])
        if row and row[0].startswith("!Sample_characteristics"):
            for sample, cell in enumerate(row[1 : len(ids) + 1]):
                key, colon, value = cell.partition(":")
                if colon:
                    columns.setdefault(key.strip(), [None] * len(ids))[sample] = value
    converted = (cells.convert(pa.array(column, pa.string())) for column in columns.values())
    return table_of(source, list(columns), converted, len(ids))
