"""Orients a table of features, and matches its samples with the rows of a clinical table."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._outcome import Floats
from ._ids import Key, exact_key, id_columns, loose_key, own_id_column, patients, shown
from ._matrix import Matrix, sample_columns, with_features_in_rows, with_samples_in_rows
from ._reading import Reading
from ._table import FEATURES_IN_ROWS, SAMPLES_IN_ROWS, Table, Texts


@dataclass(eq=False)
class Joined:
    matrix: Matrix
    clinical: Table
    #: For each sample: its patient, and that patient's rows of the clinical table, best first.
    patients: list[str | None]
    clinical_rows: list[list[int]]

    def column(self, position: int) -> Floats | Texts:
        """A clinical column by sample. Of a patient's rows, the first that has a value counts."""
        if self.clinical.is_numeric(position):
            values = self.clinical.values(position)
            return np.array(
                [next((values[r] for r in rows if not np.isnan(values[r])), np.nan) for rows in self.clinical_rows]
            )
        cells = self.clinical.text[position]
        return [next((cells[row] for row in rows if cells[row] is not None), None) for rows in self.clinical_rows]


def join_to_itself(table: Table, reading: Reading) -> Joined:
    """A table whose rows hold both the features and the outcome."""
    if reading.id is not None:
        table.position(reading.id, "--id")
    column = own_id_column(table, reading)
    matrix = with_samples_in_rows(table, column, reading)
    if column is None:
        return _by_position(matrix, table)
    reading.note(f"{table.source}: sample ids are in {table.names[column] or 'the first column'!r} (--id)")
    joined = _by_key(matrix, table, table.texts(column), exact_key, reading)
    for row in [row for row, patient in enumerate(joined.patients) if patient is None]:
        joined.patients[row], joined.clinical_rows[row] = f"row {row + 1}", [row]
    return joined


def join(table: Table, clinical: Table, reading: Reading) -> Joined:
    orientation = reading.orientation or table.orientation
    if table.unlabelled:
        return _join_unlabelled(table, clinical, orientation, reading)
    if reading.id is not None and table.find(reading.id) is None:
        clinical.position(reading.id, "--id")
    sides: dict[int | None, Texts] = {}
    if orientation != FEATURES_IN_ROWS:
        sides |= {j: table.texts(j) for j in id_columns(table, reading)[:10]}
    if orientation != SAMPLES_IN_ROWS:
        sides[None] = [table.names[table.numeric[place]] for place in sample_columns(table, reading)]
    theirs = {j: clinical.texts(j) for j in id_columns(clinical, reading)[:10]}

    def keys(ids: Texts, key: Key) -> set[str]:
        return {key(identifier) for identifier in ids if identifier is not None}

    matches: list[tuple[int, Key, int | None, int]] = []
    key: Key
    for key in (exact_key, loose_key):
        their_keys = {j: keys(ids, key) for j, ids in theirs.items()}
        for side, ids in sides.items():
            own = keys(ids, key)
            # A column of a few repeated words, such as sex, matches without being an id.
            if side is None or 3 * len(own) > len(ids) or len(own) > 20:
                matches += [(len(own & other), key, side, j) for j, other in their_keys.items()]
    count, key, side, column = max(matches, key=lambda match: match[0], default=(0, exact_key, None, 0))
    if count == 0:
        ours = " or ".join(str(shown(sides[side])) for side in dict.fromkeys([*list(sides)[:1], *list(sides)[-1:]]))
        raise ValueError(
            f"no sample id is in both files: {table.source} has {ours or 'none'}, and {clinical.source} has "
            f"{shown(next(iter(theirs.values()), [])) or 'none'}. Name the column with --id"
        )
    matrix = with_features_in_rows(table, reading) if side is None else with_samples_in_rows(table, side, reading)
    loosely = ", ignoring case and punctuation" if key is loose_key else ""
    reading.note(
        f"{count} patients match by {clinical.names[column] or 'the first column'!r} "
        f"of {clinical.source}{loosely} (--id)"
    )
    joined = _by_key(matrix, clinical, theirs[column], key, reading)
    unmatched = sum(not rows for rows in joined.clinical_rows), len(keys(theirs[column], key)) - count
    if any(unmatched):
        reading.note(
            f"without a match: {unmatched[0]} samples of {table.source}, {unmatched[1]} patients of {clinical.source}"
        )
    return joined


def _join_unlabelled(table: Table, clinical: Table, orientation: str | None, reading: Reading) -> Joined:
    n_rows, n_columns = table.numbers.shape
    turned = orientation == FEATURES_IN_ROWS or (orientation is None and n_columns == clinical.n_rows != n_rows)
    if (n_columns if turned else n_rows) != clinical.n_rows:
        raise ValueError(
            f"{table.source} is {n_rows} x {n_columns} and has no sample ids, so {clinical.source} needs a row for "
            f"each sample, in order; it has {clinical.n_rows}"
        )
    reading.note(
        f"{table.source} has no ids: its {'columns' if turned else 'rows'} are taken in the order of {clinical.source}"
    )
    matrix = with_features_in_rows(table, reading) if turned else with_samples_in_rows(table, None, reading)
    column = own_id_column(clinical, reading)
    matrix.ids = None if column is None else clinical.texts(column)
    return _by_position(matrix, clinical)


def _by_position(matrix: Matrix, clinical: Table) -> Joined:
    rows = range(clinical.n_rows)
    return Joined(matrix, clinical, [str(row) for row in rows], [[row] for row in rows])


def _by_key(matrix: Matrix, clinical: Table, clinical_ids: Texts, key: Key, reading: Reading) -> Joined:
    rows: dict[Any, list[int]] = patients(clinical_ids, key)
    if repeated := sum(len(own) > 1 for own in rows.values()):
        reading.note(
            f"{clinical.source}: {repeated} of {len(rows)} patients have several rows; each clinical value is the "
            "first that is not missing, a primary tumour's row coming first"
        )
    keys = [None if identifier is None else key(identifier) for identifier in matrix.ids or []]
    return Joined(matrix, clinical, keys, [rows.get(patient, []) for patient in keys])
