"""Picks the reader for a file, and reads the formats that need only a library call."""

from __future__ import annotations

import datetime
import os
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from scipy import sparse

from .._extras import import_extra
from .._features import as_features
from ._arrays import read_array
from ._cells import Cells, decimal_mark
from ._columns import table_of
from ._delimited import read_delimited
from ._header import find_header, is_blank
from ._memory import require_bytes, require_memory
from ._padding import without_padding
from ._plink import plink_table
from ._reading import Reading
from ._table import SAMPLES_IN_ROWS, Table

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

    with zipfile.ZipFile(path) as archive:  # A cell takes more room in Python than in the sheet's XML.
        require_bytes(path.name, max(part.file_size for part in archive.infolist()))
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
    require_bytes(path.name, 8 * width * len(sheets[title]))
    rows = [row + [""] * (width - len(row)) for row in sheets[title]]
    header = find_header(rows[:100], path.name, reading)
    body = [row for row in rows[header.start :] if not is_blank(row)]
    cells = Cells(reading.missing, reading.decimal or decimal_mark(body[:60], path.name))
    columns = [pa.array(column) for column in zip(*body, strict=True)]
    first = cells.texts(columns[0])
    table = table_of(path.name, header.names, columns, cells, reading.id)
    table.text[0] = first
    return without_padding(table, reading)


def _from_arrow(source: str, arrow: Any, reading: Reading) -> Table:
    """pandas stores its index last; here it comes first, like the row names of a text file."""
    index = [name for name in (arrow.schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)]
    is_later = [name not in index for name in arrow.column_names]
    arrow = arrow.select(np.argsort(is_later, kind="stable").tolist())
    names = ["" if name.startswith("__index_level_") else name for name in arrow.column_names]
    return table_of(source, names, arrow.columns, Cells(reading.missing), reading.id)


def _read_parquet(path: Path, reading: Reading) -> Table:
    from pyarrow import parquet

    with parquet.ParquetFile(path) as file:
        require_memory(path.name, file.metadata.num_rows * file.metadata.num_columns)
        return _from_arrow(path.name, file.read(), reading)


def _read_h5ad(path: Path, reading: Reading) -> Table:
    anndata, h5py = import_extra("anndata", "h5ad"), import_extra("h5py", "h5ad")
    with h5py.File(path, "r") as file:
        stored = file.get("X", {})
        parts = [stored] if isinstance(stored, h5py.Dataset) else stored.values()
        require_bytes(path.name, sum(part.nbytes for part in parts))
    data = anndata.read_h5ad(path)
    if data.X is None:
        raise ValueError("it has no X")
    samples = _from_arrow(path.name, pa.Table.from_pandas(data.obs, preserve_index=True), reading)
    samples.text[0] = list(data.obs_names)
    numbers = as_features(data.X) if sparse.issparse(data.X) else np.asarray(data.X)
    names = ["", *map(str, data.var_names)]
    return Table(path.name, names, numbers, np.arange(1, len(names)), {0: samples.text[0]}, SAMPLES_IN_ROWS, samples)


_READERS: dict[str, Callable[[Path, Reading], Table]] = {
    ".xlsx": _read_xlsx,
    ".xlsm": _read_xlsx,
    ".parquet": _read_parquet,
    ".pq": _read_parquet,
    ".h5ad": _read_h5ad,
    ".npy": read_array,
    ".zarr": read_array,
}
