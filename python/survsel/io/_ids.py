"""Sample ids: which columns hold them, and when two mean the same patient."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

import numpy as np

from ._reading import Reading
from ._table import Table, Texts, simplified

_BARCODE = re.compile(r"TCGA[-._]([A-Z0-9]{2})[-._]([A-Z0-9]{4})(?:[-._](\d\d)[A-Z]?(?:[-._].*)?)?", re.IGNORECASE)
_ID_NAME = re.compile(
    r"(.*_)?(id|ids|uuid|barcode|accession)|[fi]id|(sample|patient|subject|case|participant)s?(id|_?name|_?n[or]|_?number)?"
    r"|unnamed_\d+|id_ref|index|row_?names?|"
)
_PRIMARY_TYPES = (1, 3, 9)

Key = Callable[[str], str]


def is_id_name(name: str) -> bool:
    return _ID_NAME.fullmatch(simplified(name)) is not None


def may_hold_ids(names: Sequence[str], id_name: str | None) -> set[int]:
    """The columns that are named like ids, or by ``--id``."""
    named = {j for j, name in enumerate(names[:500]) if is_id_name(name)}
    if id_name is None:
        return named
    wanted = simplified(id_name)
    return named | {j for j, name in enumerate(names) if simplified(name) == wanted}


def exact_key(identifier: str) -> str:
    """A TCGA barcode stands for its patient."""
    barcode = _BARCODE.fullmatch(identifier)
    return f"TCGA-{barcode[1]}-{barcode[2]}".upper() if barcode else identifier


def loose_key(identifier: str) -> str:
    """Undoes what R and spreadsheets do to ids: case, punctuation, an X before a digit, leading zeros."""
    return re.sub(r"^x?0*(?=\d)", "", simplified(exact_key(identifier)))


def is_barcode(identifier: str | None) -> bool:
    return identifier is not None and _BARCODE.fullmatch(identifier) is not None


def tissue_rank(identifier: str) -> int:
    """0 for a primary tumour or an id that does not say, 1 for another tumour, 2 for normal tissue."""
    barcode = _BARCODE.fullmatch(identifier)
    code = int(barcode[3]) if barcode and barcode[3] else 1
    return 0 if code in _PRIMARY_TYPES else 1 if code < 10 or code == 40 else 2


def patients(ids: Sequence[str | None], key: Key) -> dict[str, list[int]]:
    """The rows of each patient: the primary tumour first, and otherwise in the file's order."""
    rows: dict[str, list[int]] = {}
    for row, identifier in enumerate(ids):
        if identifier is not None:
            rows.setdefault(key(identifier), []).append(row)
    return {patient: sorted(own, key=lambda row: tissue_rank(ids[row] or "")) for patient, own in rows.items()}


def id_columns(table: Table, reading: Reading) -> list[int]:
    """The columns that could hold sample ids, likeliest first."""
    if reading.id is not None and (given := table.find(reading.id)) is not None:
        return [given]
    named = may_hold_ids(table.names, None)
    candidates = {*named, *(j for j in table.text if not table.is_numeric(j))}

    def likelihood(position: int) -> tuple[bool, bool, int, int]:
        texts = table.texts(position)
        return any(map(is_barcode, texts[:20])), position in named, len(set(texts) - {None}), -position

    return sorted((j for j in candidates if not _numbers_the_rows(table, j)), key=likelihood, reverse=True)


def own_id_column(table: Table, reading: Reading) -> int | None:
    """The ids of a table that is joined to no other: barcodes, a column named like ids, or words that never repeat."""
    for position in id_columns(table, reading):
        texts = table.texts(position)
        distinct = len(set(texts) - {None})
        given = reading.id is not None and table.find(reading.id) == position
        named = is_id_name(table.names[position]) and 2 * distinct > len(texts)
        if given or named or any(map(is_barcode, texts[:20])) or (position == 0 and distinct == len(texts)):
            return position
    return None


def _numbers_the_rows(table: Table, position: int) -> bool:
    """An unnamed 1, 2, 3, ... is a position, not an id."""
    if not re.fullmatch(r"unnamed_\d+|index|", simplified(table.names[position])) or not table.is_numeric(position):
        return False
    values = table.values(position)
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(len(values)))


def shown(ids: Texts | Sequence[str]) -> list[str]:
    return [identifier for identifier in ids if identifier is not None][:3]
