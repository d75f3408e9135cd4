"""Delimited text, with GCT and GEO series matrices. The first lines settle the layout, and Arrow parses the rest."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from ._body import Body
from ._cells import Cells, decimal_mark, decoded
from ._geo import geo_samples
from ._header import Rows, find_header, usual_width
from ._memory import require_memory
from ._reading import Reading
from ._stream import TextStream
from ._table import FEATURES_IN_ROWS, Table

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

    body = Body(stream, sum(map(len, lines[:start])), separator, cells, source, int(line_bytes), start)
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
