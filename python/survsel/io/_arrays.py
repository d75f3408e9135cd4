"""Bare matrices on disk: .npy and Zarr."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .._extras import import_extra
from ._memory import require_bytes
from ._reading import Reading
from ._table import Table

# A made-up name, as a Python string in a list.
_BYTES_PER_NAME = 64


def open_array(path: Path) -> Any:
    """The matrix, none of which is loaded. An error does not name the file."""
    matrix = _mapped(path) if path.suffix.lower() == ".npy" else import_extra("zarr", "zarr").open_array(path, mode="r")
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf" or 0 in matrix.shape:
        raise ValueError(f"it must hold a matrix of numbers, not {matrix.dtype} of shape {matrix.shape}")
    return matrix


def _mapped(path: Path) -> Any:
    with np.errstate(over="ignore"):  # A damaged shape may overflow before it is refused.
        matrix = np.lib.format.open_memmap(path, mode="r")
    if spare := path.stat().st_size - matrix.offset - matrix.nbytes:
        raise ValueError(f"it is damaged: it has {spare} bytes more than {matrix.dtype} of shape {matrix.shape} needs")
    return matrix


def read_array(path: Path, _: Reading) -> Table:
    matrix = open_array(path)
    require_bytes(path.name, _BYTES_PER_NAME * matrix.shape[1])
    return Table(path.name, made_up_names(matrix.shape[1]), matrix, np.arange(matrix.shape[1]), unlabelled=True)


def made_up_names(count: int) -> list[str]:
    return [f"x{j}" for j in range(count)]
