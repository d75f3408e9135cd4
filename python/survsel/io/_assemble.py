"""Chooses the features among the columns of the files, and makes one named matrix of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._coding import Coding
from .._features import Features, as_features
from .._messages import few
from .._outcome import Floats
from ._cells import refuse_stray_text
from ._encode import MOST_LEVELS, Imputed, dummy_codings, indicator, refuse_infinite
from ._endpoints import outcome_names
from ._join import Joined
from ._matrix import Matrix
from ._memory import require_bytes
from ._reading import Reading
from ._table import Texts

#: A matrix on disk up to this size is read into memory, where its missing values can be imputed.
_SMALL_BYTES = 1 << 26
_WORDY = f"text with more than {MOST_LEVELS} different values, or mostly unique ones"
_SPARSE = "mostly missing (--max-missing)"


@dataclass(eq=False)
class Assembly:
    features: Features
    keep: list[str]
    imputed: list[Imputed]

    @contextmanager
    def imputed_from(self, rows: NDArray[np.bool_]) -> Iterator[None]:
        with ExitStack() as stack:
            for block in self.imputed:
                stack.enter_context(block.from_rows(rows))
            yield


def assemble(
    joined: Joined,
    rows: NDArray[np.intp],
    own_outcome: set[str],
    keep: Sequence[str],
    drop: Sequence[str],
    max_missing: float,
    reading: Reading,
) -> Assembly:
    matrix = joined.matrix
    present = {*matrix.names, *matrix.text}
    if unknown := [name for name in drop if name not in present]:
        raise ValueError(f"--drop names {few(unknown)}, but {matrix.source} has no such feature")
    covariates = _covariates(joined, [name for name in keep if name not in present])
    kept = {*covariates, *(name for name in keep if name in present)}
    if clash := kept & (own_outcome | set(drop)):
        raise ValueError(f"--keep names {few(clash)}, which is the outcome or is dropped")
    in_memory = fits_in_memory(matrix.numbers)
    leaking = outcome_names([*matrix.names, *matrix.text]) - kept if in_memory else set()
    if leaking - own_outcome:
        reading.note(f"left out as other outcomes, unless --keep names them: {few(sorted(leaking - own_outcome), 10)}")
    excluded = leaking | own_outcome | set(drop) | set(covariates)

    texts = {name: cells for name, cells in matrix.text.items() if name not in excluded}
    sources = dict.fromkeys(texts, matrix.source) | dict.fromkeys(covariates, joined.clinical.source)
    extra, codings = _coded(texts | covariates, sources, rows, kept, max_missing, reading)
    if in_memory:
        main, names = _copied(matrix, rows, excluded, kept, max_missing, reading)
    elif drop:
        raise ValueError(f"--drop cannot leave out columns of {matrix.source}, which is read in place")
    else:
        main, names = as_features(matrix.numbers).rows(rows), matrix.names
    blocks = [block for block in (main, extra) if block.shape[1]]
    if not blocks:
        raise ValueError(f"{matrix.source} has no feature left to select from")
    if twins := set(codings).intersection(names):
        raise ValueError(f"{few(sorted(twins))} of {matrix.source} is also the name of a dummy; rename or --drop it")
    ids = [matrix.sample_id(row) for row in rows]
    for block, own in ((main, names), (extra, list(codings))):
        if isinstance(block, np.ndarray):
            refuse_infinite(block, own, ids, matrix.source if block is main else joined.clinical.source)
    imputed = [Imputed.of(block) for block in blocks if isinstance(block, np.ndarray)]
    if count := sum(int(block.missing.sum()) for block in imputed):
        reading.note(
            f"imputed {count} missing values in {sum(len(block.columns) for block in imputed)} features by their means"
        )

    whole = as_features(blocks[0]) if len(blocks) == 1 else as_features(main).beside(as_features(extra))
    all_names = np.array([*names, *codings], dtype=object)
    keep_names = [name for name in names if name in kept] + [
        name for name, coding in codings.items() if coding.column in kept
    ]
    return Assembly(whole.named(all_names, codings), keep_names, imputed)


def fits_in_memory(numbers: Any) -> bool:
    in_memory = isinstance(numbers, np.ndarray) and not isinstance(numbers, np.memmap)
    return in_memory or getattr(numbers, "nbytes", np.inf) <= _SMALL_BYTES


def _covariates(joined: Joined, names: Sequence[str]) -> dict[str, Floats | Texts]:
    positions = [joined.clinical.position(name, "--keep") for name in names]
    return {joined.clinical.names[position]: joined.column(position) for position in positions}


def _coded(
    columns: dict[str, Floats | Texts],
    sources: dict[str, str],
    rows: NDArray[np.intp],
    kept: set[str],
    max_missing: float,
    reading: Reading,
) -> tuple[Floats, dict[str, Coding]]:
    """Clinical covariates and columns of text, as numbers."""
    values, codings, wordy, sparse = [], {}, [], []
    for name, column in columns.items():
        cells = [column[row] for row in rows] if isinstance(column, list) else None
        share = np.mean(np.isnan(np.asarray(column)[rows]) if cells is None else [cell is None for cell in cells])
        if share > max_missing or share == 1:
            sparse.append(name)
        elif cells is None:
            values.append(np.asarray(column)[rows])
            codings[name] = Coding(name)
        else:
            refuse_stray_text(list(column), name, sources[name])
            if (dummies := dummy_codings(name, cells)) is None:
                wordy.append(name)
            elif dummies:
                usual, *others = dummies[0].levels
                reading.note(f"dummy-coded {name!r}, against {usual!r}: {few(others, MOST_LEVELS)}")
            values += [indicator(cells, coding) for coding in dummies or []]
            codings |= {f"{name}={coding.level}": coding for coding in dummies or []}
    _leave_out(wordy, _WORDY, sources, kept, reading)
    _leave_out(sparse, _SPARSE, sources, kept, reading)
    return np.array(values).reshape(len(values), len(rows)).T, codings


def _copied(
    matrix: Matrix, rows: NDArray[np.intp], excluded: set[str], kept: set[str], max_missing: float, reading: Reading
) -> tuple[Any, list[str]]:
    """The numeric features of these rows, as a copy that may be imputed in place."""
    numbers, names = np.asarray(matrix.numbers), matrix.names
    candidates = range(len(names)) if matrix.columns is None else matrix.columns
    usable = np.zeros(len(names), dtype=bool)
    usable[[j for j in candidates if names[j] not in excluded]] = True
    if numbers.dtype.kind == "f":
        holed = np.flatnonzero(usable & np.isnan(numbers.min(axis=0)))
        shares = np.array([np.isnan(numbers[rows, j]).mean() for j in holed])
        sparse = holed[(shares > max_missing) | (shares == 1)]
        dropped = [names[j] for j in sparse]
        _leave_out(dropped, _SPARSE, dict.fromkeys(dropped, matrix.source), kept, reading)
        usable[sparse] = False
    require_bytes(matrix.source, 8 * len(rows) * usable.sum())
    columns = np.flatnonzero(usable)
    chosen = (
        numbers[rows]
        if usable.all()
        else numbers[:, columns]
        if len(rows) == len(numbers)
        else numbers[np.ix_(rows, columns)]
    )
    # In any other type the core would copy it, and miss what a fold imputes.
    kind = np.float32 if np.can_cast(chosen.dtype, np.float32) else np.float64
    return chosen.astype(kind, copy=False), [names[j] for j in columns]


def _leave_out(names: list[str], reason: str, sources: dict[str, str], kept: set[str], reading: Reading) -> None:
    if wanted := sorted(kept.intersection(names)):
        raise ValueError(f"--keep names {few(wanted)} of {sources[wanted[0]]}, which cannot be used: {reason}")
    if names:
        reading.note(f"dropped {len(names)} features, {reason}: {few(names)}")
