"""The overrides of what the readers would guess."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass


def _ignore(_: str) -> None:
    pass


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read files. Whatever is None is worked out from the file. Each field is a flag of the command line.

    Attributes
    ----------
    orientation : {"samples-in-rows", "features-in-rows"}
    id, feature_id : str
        The column of sample ids, and that of feature names where features are in rows.
    separator, decimal, encoding : str
        For text files. The separator is a character, "tab" or "spaces".
    header_line : int
        The line or spreadsheet row of the column names, from 1.
    sheet : str
    missing : sequence of str
        Further words for a missing value.
    note : callable
        Is told each guess, and what was dropped.
    """

    orientation: str | None = None
    id: str | None = None
    feature_id: str | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_line: int | None = None
    sheet: str | None = None
    missing: Sequence[str] = ()
    note: Callable[[str], None] = _ignore
