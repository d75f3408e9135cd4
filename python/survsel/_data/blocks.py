"""Matrices that are read a block of columns at a time: from disk, or on the workers of a Dask cluster."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .frames import is_sparse
from .outcome import Floats

#: What the kernels read in place.
NATIVE_TYPES = (np.dtype(np.float64), np.dtype(np.float32), np.dtype(np.int8))
_BLOCK_BYTES = 1 << 26
#: A mapped file of this size may not stay in the system's cache between passes.
_LARGE_FILE_BYTES = 1 << 32

#: Makes the core's Design of one block in memory.
MakeDesign = Callable[[Any], Any]


def is_large_file(array: Any) -> bool:
    return isinstance(array, np.memmap) and is_large(array.nbytes)


def is_large(n_bytes: int) -> bool:
    return n_bytes >= _LARGE_FILE_BYTES


def block_width(n_rows: int) -> int:
    return max(_BLOCK_BYTES // (8 * n_rows), 1)


def _sweep_block(make_design: MakeDesign, block: Any, requests: list[Any], threads: int) -> list[Any]:
    design = make_design(block)
    return [design.sweep(*request, threads) for request in requests]


class StreamedColumns:
    """An array that can be sliced by columns, such as a Zarr array. One block is in memory at a time."""

    def __init__(self, array: Any, make_design: MakeDesign) -> None:
        self._array, self._make_design = array, make_design
        chunk = (getattr(array, "chunks", None) or (1, 1))[1]
        self._width = chunk * block_width(array.shape[0] * chunk)

    def sweep(self, requests: list[Any]) -> Iterator[tuple[int, Any]]:
        for first in range(0, self._array.shape[1], self._width):
            yield first, _sweep_block(self._make_design, self._array[:, first : first + self._width], requests, 0)

    def gather(self, columns: NDArray[np.intp]) -> Floats:
        order = np.argsort(columns)
        values = np.empty((self._array.shape[0], len(columns)), order="F")
        values[:, order] = getattr(self._array, "oindex", self._array)[:, columns[order]]
        return values


def _take(make_design: MakeDesign, block: Any, columns: NDArray[np.intp]) -> Any:
    """In the block's own type, which may be an eighth as much to send."""
    if is_sparse(block) or block.dtype not in NATIVE_TYPES:
        block, columns = block[:, columns], np.arange(len(columns))  # The core would convert the whole block.
    return make_design(block).gather(columns.tolist(), 1).astype(block.dtype, copy=False)


class DaskColumns:
    """Blocks of whole columns stay on the workers. Only vectors, their products and a few columns travel.

    The scheduler keeps each block's recipe, so a lost worker costs only the time to make its blocks again.
    """

    def __init__(self, array: Any, make_design: MakeDesign) -> None:
        if np.isnan(array.shape).any():
            raise ValueError("the Dask array X has unknown chunk sizes; call X.compute_chunk_sizes() first")
        self._array = array if array.numblocks[0] == 1 else array.rechunk({0: -1, 1: "auto"})
        self._make_design = make_design
        self._starts = np.cumsum([0, *self._array.chunks[1]])
        self._blocks = self._array.to_delayed().ravel()
        self._persisted = False

    def sweep(self, requests: list[Any]) -> Iterator[tuple[int, Any]]:
        if not self._persisted and _client():
            self._array = self._array.persist()
            self._blocks, self._persisted = self._array.to_delayed(optimize_graph=False).ravel(), True
        filled = np.flatnonzero(np.diff(self._starts))
        return _swept(self._make_design, self._blocks[filled], self._starts[filled], requests)

    def gather(self, columns: NDArray[np.intp]) -> Floats:
        import dask

        owners = np.searchsorted(self._starts, columns, side="right") - 1
        used = np.unique(owners)
        tasks = [
            dask.delayed(_take)(self._make_design, self._blocks[k], columns[owners == k] - self._starts[k])
            for k in used
        ]
        values = np.empty((self._array.shape[0], len(columns)), order="F")
        for owner, part in zip(used, _compute(tasks), strict=True):
            values.T[np.flatnonzero(owners == owner)] = part.T
        return values


class SharedFiles:
    """Files that the client and the workers can all open. Each worker sweeps its own parts, and keeps them open."""

    def __init__(
        self,
        local: Any,
        open_part: Callable[..., Any],
        parts: list[tuple[Any, ...]],
        starts: list[int],
        make_design: MakeDesign,
    ) -> None:
        import dask

        self._local, self._starts, self._make_design = local, np.array(starts), make_design
        self._parts = [dask.delayed(open_part)(*part) for part in parts]
        if _client():
            self._parts = list(dask.persist(*self._parts))

    def sweep(self, requests: list[Any]) -> Iterator[tuple[int, Any]]:
        # An open file looks small, so the scheduler would send most tasks to the worker that got the vectors first.
        held = (client := _client()) and client.who_has(client.futures_of(self._parts))
        homes = [held.get(part.key) for part in self._parts] if held else []
        return _swept(self._make_design, self._parts, self._starts, requests, homes)

    def gather(self, columns: NDArray[np.intp]) -> Floats:
        return self._local.gather(columns.tolist())


def _swept(
    make_design: MakeDesign, blocks: Any, starts: NDArray[np.intp], requests: list[Any], homes: Sequence[Any] = ()
) -> Iterator[tuple[int, Any]]:
    import dask

    shared = dask.delayed(requests, traverse=False)
    tasks = []
    for block, home in zip_longest(blocks, homes):
        with dask.annotate(workers=list(home), allow_other_workers=True) if home else nullcontext():
            # The cluster supplies the parallelism, so each task has one thread.
            tasks.append(dask.delayed(_sweep_block)(make_design, block, shared, 1))
    return zip(starts.tolist(), _compute(tasks), strict=True)


def _compute(tasks: list[Any]) -> Iterable[Any]:
    import dask

    if not (client := _client()):
        return dask.compute(*tasks, optimize_graph=False)
    with warnings.catch_warnings():
        # Scattered vectors would be lost with their worker; in the graph they are not.
        warnings.filterwarnings("ignore", "Sending large graph")
        futures = client.compute(tasks, optimize_graph=False)
    # One by one, so that the first results are used while the last are made.
    return (future.result() for future in futures)


def _client() -> Any:
    """The client of the cluster that Dask now computes on, if it is one."""
    from dask.base import get_scheduler

    scheduler = getattr(get_scheduler(), "__self__", None)
    return scheduler if hasattr(scheduler, "submit") else None


def free_this_worker() -> None:
    """A Dask task that waits for other tasks has to give up its place among the worker's threads, or none may run."""
    if (distributed := sys.modules.get("distributed")) is None:
        return
    state = distributed.worker.thread_state
    if hasattr(state, "execution_state") and getattr(state, "proceed", True):
        distributed.get_client()  # Makes the cluster this process's scheduler.
        distributed.secede()
