"""Delimited text, with GCT and GEO series matrices. The first lines settle the layout, and Arrow parses the rest."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pyarrow as pa
from pyarrow import csv as arrow_csv

from .._outcome import Floats
from ._cells import NUMBER, Cells, decimal_mark, decoded
from ._geo import geo_samples
from ._header import Rows, find_header, is_blank, is_comment, usual_width
from ._memory import require_memory
from ._reading import Reading
from ._stream import TextStream
from ._table import FEATURES_IN_ROWS, Table, Texts, table_of

_SEPARATORS = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "bar", " ": "spaces"}


def read_delimited(path: Path, reading: Reading) -> Table:
    try:
        return _read(TextStream(path, reading), path.name, reading)
    except (pa.ArrowInvalid, csv.Error) as error:
        raise ValueError(f"cannot read {path} as a table: {str(error)[:200]}") from None
    except OSError as error:
        if error.errno:
            raise
        raise ValueError(f"{path} is damaged or cut short: {error}") from None


def _read(stream: TextStream, source: str, reading: Reading) -> Table:
    lines = stream.first_lines()
    texts = [decoded(line).lstrip("\ufeff").rstrip("\r\n") for line in lines]
    separator = _separator(texts, reading)
    if separator == " ":
        stream.replace(_spaces_to_tabs(stream.read()))
        reading.note(f"{source}: separated by spaces (--separator)")
        return _read(stream, source, replace(reading, separator="\t"))
    is_gct = bool(texts) and re.match(r"#1\.[23]\b", texts[0]) is not None
    rows = _split(texts, separator)
    header = find_header(rows, source, replace(reading, header_line=reading.header_line or 3) if is_gct else reading)
    start = 3 + int(rows[1][3]) if is_gct and texts[0].startswith("#1.3") else header.start
    sample = [row for row in rows[start:] if len(row) == len(header.names)]
    cells = Cells(reading.missing, reading.decimal or decimal_mark(sample, source))
    if reading.separator is None or cells.decimal == ",":
        reading.note(
            f"{source}: separated by {_SEPARATORS.get(separator, separator)}, "
            f"decimal {cells.decimal!r} (--separator, --decimal)"
        )
    line_bytes = sum(map(len, lines[start:])) / max(len(lines) - start, 1)
    require_memory(source, stream.size() / max(line_bytes, 1) * len(header.names))

    body = _Body(stream, sum(map(len, lines[:start])), separator, cells, source, int(line_bytes), start)
    table = body.read(header.names, sample, reading)
    if is_gct:
        _check_gct(table, rows[1])
    if any(row and row[0].startswith("!series_matrix_table_begin") for row in rows):
        if not body.saw_geo_end:
            raise ValueError(f"{source} is cut short: it lacks the line !series_matrix_table_end")
        table.samples = geo_samples(rows, source, cells)
    table.orientation = FEATURES_IN_ROWS if is_gct or table.samples else None
    return table


def _split(texts: list[str], separator: str) -> Rows:
    return [
        next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
        if '"' in text
        else text.split(separator)
        for text in texts
    ]


def _separator(texts: list[str], reading: Reading) -> str:
    if reading.separator is not None:
        named = {name: character for character, name in _SEPARATORS.items()} | {"\\t": "\t"}
        separator = named.get(reading.separator, reading.separator)
        if len(separator) != 1:
            raise ValueError(f"--separator must be one character, tab or spaces, got {reading.separator!r}")
        return separator
    if texts and re.fullmatch("sep=.", texts[0]):
        return texts[0][-1]
    content = [text for text in texts if text.strip() and not re.match('"?[#!]', text)]
    # With decimal commas, commas split every row evenly too; so they come after tabs and semicolons.
    for least_share in (0.8, 0.5):
        for separator in "\t;,|":
            if sum(separator in text for text in content) >= least_share * len(content):
                width, share = usual_width(_split(content, separator))
                if width > 1 and share >= least_share:
                    return separator
    return next((separator for separator in "\t;, " if content and separator in content[0].strip()), "\t")


def _spaces_to_tabs(content: bytes) -> bytes:
    out = io.StringIO()
    lines = (line.strip() for line in decoded(content).lstrip("\ufeff").splitlines())
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(
        csv.reader(lines, delimiter=" ", skipinitialspace=True)
    )
    return out.getvalue().encode()


def _check_gct(table: Table, sizes: list[str]) -> None:
    if sizes[0].strip() != str(table.n_rows):
        raise ValueError(f"{table.source} promises {sizes[0]} features in line 2, but holds {table.n_rows}")
    # Annotations of the features come first, and may be numbers.
    n_annotations = len(table.names) - int(sizes[1])
    annotations = table.numeric[table.numeric < n_annotations]
    table.text |= {int(position): table.texts(position) for position in annotations}
    table.numbers, table.numeric = table.numbers[:, len(annotations) :], table.numeric[len(annotations) :]


class _Body:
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
