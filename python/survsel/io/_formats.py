"""Picks the reader for a file, and reads the formats that need only a library call."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from scipy import sparse

from .._extras import import_extra
from .._features import as_features
from ._cells import Cells, decimal_mark
from ._delimited import read_delimited
from ._header import find_header, is_blank
from ._memory import require_memory
from ._padding import without_padding
from ._plink import plink_table
from ._reading import Reading
from ._table import SAMPLES_IN_ROWS, Table, table_of

Source: TypeAlias = str | os.PathLike[str] | Table


def read_sources(features: Source, clinical: Source | None, reading: Reading) -> tuple[Table, Table | None]:
    """The overrides of a file's layout are for the features; a clinical table's layout is always worked out."""
    table = features if isinstance(features, Table) else read_table(features, reading)
    if clinical is None or isinstance(clinical, Table):
        return table, clinical or table.samples
    return table, read_table(clinical, Reading(id=reading.id, missing=reading.missing, note=reading.note))


def read_table(path: str | os.PathLike[str], reading: Reading | None = None) -> Table:
    """Read delimited text, GCT, a GEO series matrix, .xlsx, Parquet, .h5ad, .npy, Zarr or PLINK."""
    path, reading = Path(path), reading or Reading()
    if not path.exists():
        raise FileNotFoundError(f"{path} does not exist")
    if path.suffix.lower() in (".xls", ".ods", ".rds", ".rdata", ".zip"):
        raise ValueError(f"{path}: survsel does not read {path.suffix} files; save the table as .xlsx, .csv or .tsv")
    if path.suffix == ".bed":
        return plink_table(path, reading)
    reader = _READERS.get(path.suffix.lower())
    if reader is None:
        return without_padding(read_delimited(path, reading), reading)
    try:
        return reader(path, reading)
    except (ImportError, MemoryError, PermissionError):
        raise
    except Exception as error:  # Each library has exceptions of its own for a damaged file.
        raise ValueError(f"cannot read {path}: {error}") from None


def _read_xlsx(path: Path, reading: Reading) -> Table:
    def cell_text(value: Any) -> str:
        return "" if value is None else value.strftime("%Y-%m-%d") if isinstance(value, datetime.date) else str(value)

    book = import_extra("openpyxl", "excel").load_workbook(path, read_only=True, data_only=True)
    try:
        if reading.sheet is not None and reading.sheet not in book.sheetnames:
            raise ValueError(f"it has no sheet {reading.sheet!r}, only {book.sheetnames}")
        sheets = {}
        for sheet in [book[reading.sheet]] if reading.sheet else book.worksheets:
            if sheet.sheet_state == "visible" or reading.sheet:
                sheet.reset_dimensions()
                sheets[sheet.title] = [[cell_text(value) for value in row] for row in sheet.iter_rows(values_only=True)]
    finally:
        book.close()
    title = max(sheets, key=lambda title: sum(bool(cell) for row in sheets[title] for cell in row))
    if len(sheets) > 1:
        reading.note(f"{path.name}: reading the fullest sheet, {title!r} (--sheet)")
    width = max(map(len, sheets[title]), default=0)
    rows = [row + [""] * (width - len(row)) for row in sheets[title]]
    header = find_header(rows[:100], path.name, reading)
    body = [row for row in rows[header.start :] if not is_blank(row)]
    cells, columns = (
        Cells(reading.missing, reading.decimal or decimal_mark(body[:60], path.name)),
        [pa.array(column) for column in zip(*body, strict=True)],
    )
    table = table_of(path.name, header.names, map(cells.convert, columns), len(body))
    table.text[0] = cells.texts(columns[0])
    return without_padding(table, reading)


def _from_arrow(source: str, arrow: Any, reading: Reading) -> Table:
    """pandas stores its index last; here it comes first, like the row names of a text file."""
    index = [name for name in (arrow.schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)]
    order = sorted(range(arrow.num_columns), key=lambda j, names=arrow.column_names: names[j] not in index)  # type: ignore[misc]
    arrow = arrow.select(order)
    names = ["" if name.startswith("__index_level_") else name for name in arrow.column_names]
    return table_of(source, names, map(Cells(reading.missing).convert, arrow.columns), arrow.num_rows)


def _read_parquet(path: Path, reading: Reading) -> Table:
    from pyarrow import parquet

    with parquet.ParquetFile(path) as file:
        require_memory(path.name, file.metadata.num_rows * file.metadata.num_columns)
        return _from_arrow(path.name, file.read(), reading)


def _read_h5ad(path: Path, reading: Reading) -> Table:
    data = import_extra("anndata", "h5ad").read_h5ad(path)
    if data.X is None:
        raise ValueError("it has no X")
    samples = _from_arrow(path.name, pa.Table.from_pandas(data.obs, preserve_index=True), reading)
    samples.text[0] = list(data.obs_names)
    numbers = as_features(data.X) if sparse.issparse(data.X) else np.asarray(data.X)
    names = ["", *map(str, data.var_names)]
    return Table(path.name, names, numbers, np.arange(1, len(names)), {0: samples.text[0]}, SAMPLES_IN_ROWS, samples)


def _read_npy(path: Path, _: Reading) -> Table:
    return unlabelled_table(path.name, np.load(path, mmap_mode="r", allow_pickle=False))


def _read_zarr(path: Path, _: Reading) -> Table:
    return unlabelled_table(path.name, import_extra("zarr", "zarr").open_array(path, mode="r"))


def unlabelled_table(source: str, matrix: Any) -> Table:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise ValueError(f"it must hold a matrix of numbers, not {matrix.dtype} of shape {matrix.shape}")
    return Table(source, [f"x{j}" for j in range(matrix.shape[1])], matrix, np.arange(matrix.shape[1]), unlabelled=True)


_READERS: dict[str, Callable[[Path, Reading], Table]] = {
    ".xlsx": _read_xlsx,
    ".xlsm": _read_xlsx,
    ".parquet": _read_parquet,
    ".pq": _read_parquet,
    ".h5ad": _read_h5ad,
    ".npy": _read_npy,
    ".zarr": _read_zarr,
}
