"""Refuses a table that would not fit, before it is read."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

# Reading holds the parsed table, the matrix, and the rows chosen from it.
_BYTES_PER_CELL = 3 * 8


def memory_limit() -> float:
    """In bytes: SURVSEL_MEMORY_GB, or else what the machine or its container has."""
    if stated := os.environ.get("SURVSEL_MEMORY_GB"):
        with suppress(ValueError):
            if float(stated) > 0:
                return float(stated) * 1e9
        raise ValueError(f"SURVSEL_MEMORY_GB must be a positive number, got {stated!r}")
    limits = [float("inf")]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ValueError, OSError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limits)


def require_memory(source: str, n_cells: float) -> None:
    require_bytes(source, n_cells * _BYTES_PER_CELL)


def require_bytes(source: str, n_bytes: float) -> None:
    if n_bytes > (limit := memory_limit()):
        raise ValueError(
            f"reading {source} needs {n_bytes / 1e9:.3g} GB or more, past the limit of "
            f"{limit / 1e9:.3g} GB (SURVSEL_MEMORY_GB). Store the matrix as .npy, which is read out of core"
        )
