"""A table of features, turned so that its rows are samples."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._features import Features
from .._messages import few
from ._arrays import made_up_names
from ._cells import NUMBER, not_a_number
from ._ids import is_id_name
from ._reading import Reading
from ._table import Table, Texts, simplified

_DATE = re.compile(r"\d{1,2}[-. ](Mar|Sep|Dec|Oct|Nov|Apr|Feb)|(Mar|Sep|Dec|Oct)-\d\d|\d{4}-\d\d-\d\d", re.IGNORECASE)
_ANNOTATION = re.compile(r"entrez.*|gene_?(id|length)|length|start|end|position|chr(om(osome)?)?")


@dataclass(eq=False)
class Matrix:
    source: str
    #: None if the file has none.
    ids: Texts | None
    #: Samples by numeric features, and the names of those.
    numbers: Any
    names: list[str]
    #: Where in ``numbers`` the features are, if some of its columns are none.
    columns: Any = None
    text: dict[str, Texts] = field(default_factory=dict)

    def sample_id(self, row: int) -> str:
        """A sample without an id goes by its row, from 1."""
        return (self.ids and self.ids[row]) or str(row + 1)


def sample_columns(table: Table, reading: Reading) -> list[int]:
    """If features are in rows: the places, among the numeric columns, of those that are samples."""
    if table.unlabelled:
        return list(range(len(table.numeric)))
    label = label_column(table, reading)
    return [
        place
        for place, j in enumerate(table.numeric)
        if j != label and not (place < 8 and _describes_features(table.names[j]))
    ]


def _describes_features(name: str) -> bool:
    return is_id_name(name) or _ANNOTATION.fullmatch(simplified(name)) is not None


def label_column(table: Table, reading: Reading) -> int:
    """The first column, unless that holds measurements and another holds words."""
    if reading.feature_id is not None:
        return table.position(reading.feature_id, "--feature-id")
    measured = table.is_numeric(0) and bool(np.any(table.values(0) > np.floor(table.values(0))))
    return min((j for j in table.text if not table.is_numeric(j)), default=0) if measured else 0


def with_features_in_rows(table: Table, reading: Reading) -> Matrix:
    if isinstance(table.numbers, Features):
        raise ValueError(f"{table.source} always has samples in rows")
    if table.unlabelled:
        if not hasattr(table.numbers, "T"):
            raise ValueError(f"{table.source} must have samples in rows")
        return Matrix(table.source, None, table.numbers.T, made_up_names(table.n_rows))
    places = sample_columns(table, reading)
    label = label_column(table, reading)
    for position, cells in table.text.items():
        present = [cell for cell in cells[:200] if cell is not None]
        mostly_numbers = 2 * sum(bool(NUMBER.fullmatch(cell)) for cell in present) > len(present)
        name = table.names[position]
        if (
            position != label
            and position
            and not table.is_numeric(position)
            and mostly_numbers
            and not _describes_features(name)
            and table.orientation is None
        ):
            raise not_a_number(cells, name, table.source)
    if not places:
        raise ValueError(f"{table.source} has no column of numbers that could be a sample")
    labels = table.texts(label)
    spare = table.texts(1) if None in labels and (1 in table.text or table.numeric[places[0]] > 1) else labels
    names = [own or other or f"row{row + 1}" for row, (own, other) in enumerate(zip(labels, spare, strict=True))]
    reading.note(f"{table.source}: features are in rows, named by {table.names[label]!r} (--orientation, --feature-id)")
    if dates := [name for name in names if len(name) <= 10 and _DATE.fullmatch(name)]:
        reading.note(
            f"{len(dates)} feature names look like gene symbols that a spreadsheet made into dates: {few(dates)}"
        )
    contiguous = places[-1] - places[0] + 1 == len(places)
    numbers = table.numbers[:, slice(places[0], places[-1] + 1) if contiguous else places].T
    return Matrix(
        table.source, [table.names[table.numeric[place]] for place in places], numbers, _distinct(names, reading)
    )


def with_samples_in_rows(table: Table, id_column: int | None, reading: Reading) -> Matrix:
    names = _distinct([name or f"column{j + 1}" for j, name in enumerate(table.names)], reading)
    # A format with a matrix of its own has no ids among its columns.
    is_id = {
        j
        for j, name in enumerate(table.names)
        if j == id_column or (table.orientation is None and not table.unlabelled and is_id_name(name))
    }
    if is_id - {id_column}:
        reading.note(f"{table.source}: left out as ids: {few(names[j] for j in sorted(is_id - {id_column}))}")
    return Matrix(
        table.source,
        None if id_column is None else table.texts(id_column),
        table.numbers,
        [names[j] for j in table.numeric],
        np.flatnonzero(~np.isin(table.numeric, list(is_id))),
        {names[j]: cells for j, cells in table.text.items() if j not in is_id and not table.is_numeric(j)},
    )


def _distinct(names: list[str], reading: Reading) -> list[str]:
    if len(set(names)) == len(names):
        return names
    seen: Counter[str] = Counter()
    distinct, written = [], set(names)
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name}#{seen[name]}" in written:
            seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name}#{seen[name]}")
    repeated = [name for name, count in seen.items() if count > 1]
    reading.note(
        f"{len(repeated)} feature names are repeated; all are kept, the later ones as NAME#2 and so on: {few(repeated)}"
    )
    return distinct
