"""The rows of a text file below its header, which Arrow parses."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pyarrow as pa
from pyarrow import csv as arrow_csv

from .._outcome import Floats
from ._cells import NUMBER, Cells
from ._header import Rows, is_blank, is_comment
from ._reading import Reading
from ._stream import TextStream
from ._table import Table, Texts, table_of


class Body:
    """The rows below the header."""

    def __init__(
        self,
        stream: TextStream,
        offset: int,
        separator: str,
        cells: Cells,
        source: str,
        line_bytes: int,
        lines_above: int,
    ) -> None:
        self._stream, self._offset, self._separator, self._cells = stream, offset, separator, cells
        self._source, self._line_bytes, self._lines_above = source, line_bytes, lines_above
        self._ragged: list[Any] = []
        self._footers: list[str] = []
        self.saw_geo_end = False

    def read(self, names: list[str], sample: Rows, reading: Reading) -> Table:
        def numeric(j: int) -> bool:
            own = (row[j] for row in sample[:8])
            return (
                j > 0 and names[j] != reading.id and all(c in self._cells.missing or NUMBER.fullmatch(c) for c in own)
            )

        try:
            parsed = self._parse([pa.float64() if numeric(j) else pa.binary() for j in range(len(names))])
        except pa.ArrowInvalid:  # Some column is not what its first rows suggested.
            parsed = self._parse([pa.binary()] * len(names))
        if self._footers:
            reading.note(
                f"{self._source}: skipped {len(self._footers)} lines of one cell, such as {self._footers[0][:40]!r}"
            )
        first = self._cells.texts(parsed.column(0))
        is_data = [not (cell or "").startswith(("# ", "!series")) for cell in first]
        if not all(is_data):  # A spreadsheet pads comments to the full width.
            self.saw_geo_end |= "!series_matrix_table_end" in first
            parsed = parsed.filter(is_data)
            first = self._cells.texts(parsed.column(0))
        columns, n_rows = parsed.columns, parsed.num_rows
        del parsed
        table = table_of(self._source, names, self._converted(columns), n_rows)
        table.text[0] = first
        pa.default_memory_pool().release_unused()
        return table

    def _converted(self, columns: list[Any]) -> Iterator[Floats | Texts]:
        columns.reverse()
        while columns:
            yield self._cells.convert(columns.pop())

    def _parse(self, types: list[Any], threads: bool = True) -> Any:
        self._ragged, self._footers = [], []
        keys = [str(j) for j in range(len(types))]
        quoted_lines = self._stream.size() < 1 << 24  # Allowing line breaks in quotes halves the speed.
        with self._stream.open() as raw:
            raw.read(self._offset)
            parsed = arrow_csv.read_csv(
                raw,
                arrow_csv.ReadOptions(
                    column_names=keys, block_size=min(max(1 << 22, 64 * self._line_bytes), 1 << 30), use_threads=threads
                ),
                arrow_csv.ParseOptions(
                    delimiter=self._separator, invalid_row_handler=self._odd_row, newlines_in_values=quoted_lines
                ),
                arrow_csv.ConvertOptions(
                    column_types=dict(zip(keys, types, strict=True)),
                    null_values=list(self._cells.missing),
                    decimal_point=self._cells.decimal,
                ),
            )
        if self._ragged and threads:  # Only a single thread counts the rows.
            return self._parse(types, threads=False)
        if self._ragged:
            row = self._ragged[0]
            raise ValueError(
                f"line {row.number + self._lines_above} of {self._source} has {row.actual_columns} cells "
                f"where the header has {row.expected_columns}; it starts {row.text[:40]!r}. "
                "Is the file cut short, or is --separator needed?"
            )
        return parsed

    def _odd_row(self, row: Any) -> str:
        cells = row.text.strip('"\x1a').split(self._separator)
        self.saw_geo_end |= cells[0].startswith("!series_matrix_table_end")
        if not is_blank(cells) and not is_comment(cells):
            if row.actual_columns == 1:
                self._footers.append(row.text)
            else:
                self._ragged.append(row)
        return "skip"
