"""The flags that override how files are read."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import fields

from ..io import Reading


def comma_list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading FEATURES (each is worked out from the file unless it is given)")
    group.add_argument("--id", metavar="COL", help="the column of sample ids, in either file")
    group.add_argument("--orientation", choices=["samples-in-rows", "features-in-rows"], help="what a row holds")
    group.add_argument("--feature-id", metavar="COL", help="the column of feature names, if features are in rows")
    group.add_argument("--separator", metavar="CHAR", help="a character, tab or spaces")
    group.add_argument("--decimal", choices=[".", ","], metavar="CHAR", help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1250")
    group.add_argument("--header-line", type=int, metavar="N", help="the line of the column names, from 1")
    group.add_argument("--sheet", metavar="NAME", help="of a spreadsheet; by default the fullest")
    group.add_argument(
        "--missing", type=comma_list, default=[], metavar="A,B", help="more words for a missing value, in either file"
    )


def reading_of(arguments: argparse.Namespace, note: Callable[[str], None]) -> Reading:
    return Reading(
        **{field.name: getattr(arguments, field.name) for field in fields(Reading) if field.name != "note"}, note=note
    )
