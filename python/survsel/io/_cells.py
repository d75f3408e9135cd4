"""What a cell of text stands for: a number, a missing value, or itself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._outcome import Floats
from ._table import Table, Texts

_MISSING = [
    *["", "NA", "N/A", "n/a", "na", "NaN", "nan", "NAN", "null", "NULL", "Null", "<NA>", ".", "-", "--", "'--", "?"],
    *["#N/A", "#NA", "#NULL!", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "Not Reported", "not reported", "Not Available"],
    *["[Not Available]", "[Not Applicable]", "[Not Evaluated]", "[Unknown]", "[Discrepancy]", "[Pending]"],
]
NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?\d{1,3}([,.'\s]\d{3})+([.,]\d+)?")
_ESCAPED = re.compile("[\udc80-\udcff]")


def decoded(raw: bytes) -> str:
    """Bytes that are not UTF-8 are taken for Windows' Latin-1."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        escaped = raw.decode(errors="surrogateescape")
        return _ESCAPED.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", errors="replace"), escaped)


def decimal_mark(sample: list[list[str]], source: str) -> str:
    numbers = [cell.strip() for row in sample for cell in row[:300] if NUMBER.fullmatch(cell.strip())]
    commas = [cell for cell in numbers if "," in cell]
    if len(commas) <= sum("." in cell for cell in numbers):
        return "."
    if all(re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell) for cell in commas):
        raise ValueError(f"{source} has numbers like {commas[0]}: pass --decimal , or remove the thousands separators")
    return ","


class Cells:
    def __init__(self, extra_missing: Sequence[str], decimal: str = ".") -> None:
        self.missing = {*_MISSING, *extra_missing}
        self.decimal = decimal
        self._missing_array = pa.array(list(self.missing), pa.string())

    def texts(self, column: Any) -> Texts:
        return list(self._tidy(column).to_pylist())

    def convert(self, column: Any) -> Floats | Texts:
        """An Arrow column as numbers, if every cell that is not missing is one."""
        kind = column.type
        if (
            pa.types.is_floating(kind)
            or pa.types.is_integer(kind)
            or pa.types.is_decimal(kind)
            or pa.types.is_null(kind)
        ):
            return _floats(column)
        tidy = self._tidy(column)
        digits = pc.replace_substring(tidy, "\N{MINUS SIGN}", "-")
        if self.decimal == ",":
            digits = pc.replace_substring(pc.replace_substring(digits, ".", "!"), ",", ".")
        try:
            return _floats(digits)
        except pa.ArrowInvalid:
            return list(tidy.to_pylist())

    def _tidy(self, column: Any) -> Any:
        try:
            strings = column.cast(pa.string())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            cells = column.to_pylist()
            strings = pa.array(
                [decoded(c) if isinstance(c, bytes) else None if c is None else str(c) for c in cells], pa.string()
            )
        trimmed = pc.utf8_trim_whitespace(strings)
        return pc.if_else(pc.is_in(trimmed, self._missing_array), None, trimmed)


def _floats(column: Any) -> Floats:
    return (column if column.type == pa.float64() else column.cast(pa.float64(), safe=False)).to_numpy(
        zero_copy_only=False
    )


def refuse_stray_text(cells: Texts, name: str, source: str) -> None:
    """A column of numbers with a few words in it is damaged, not a category."""
    present = [(row, cell) for row, cell in enumerate(cells) if cell is not None]
    stray = [(row, cell) for row, cell in present if not (NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell))]
    if present and len(stray) < 0.5 * len(present) and len({cell for _, cell in present}) > 6:
        raise not_a_number(cells, name, source)


def require_numbers(table: Table, first: int) -> None:
    """Where the format says that the columns from ``first`` on are samples, one with a word must not drop out."""
    for position, cells in table.text.items():
        if position >= first and not table.is_numeric(position):
            raise not_a_number(cells, table.names[position], table.source)


def not_a_number(cells: Texts, name: str, source: str) -> ValueError:
    present = [(row, cell) for row, cell in enumerate(cells) if cell is not None]
    odd = [pair for pair in present if not NUMBER.fullmatch(pair[1])] or [pair for pair in present if "," in pair[1]]
    row, cell = (odd or present)[0]
    mend = "Remove any thousands separators" if _GROUPED.fullmatch(cell) else "Correct it"
    return ValueError(
        f"column {name!r} of {source} has {cell!r} in data row {row + 1}, which is not a number. "
        f"{mend}, name it with --missing if it means that, or set --decimal"
    )
