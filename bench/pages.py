"""The measured tables in the docs. Each stands between `<!-- NAME -->` and `<!-- end -->`."""

from __future__ import annotations

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MARKED = re.compile(r"^<!-- (?P<name>[\w-]+) -->\n(?P<text>.*?)^<!-- end -->$", re.MULTILINE | re.DOTALL)


def _find(name: str) -> tuple[Path, re.Match[str]]:
    for page in PAGES:
        for match in MARKED.finditer(page.read_text(encoding="utf-8")):
            if match["name"] == name:
                return page, match
    raise LookupError(f"no page has a place for {name}")


def read_table(name: str) -> list[dict[str, str]]:
    lines = _find(name)[1]["text"].strip().splitlines()
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return [dict(zip(header, row, strict=True)) for row in rows]


def write_table(name: str, text: str) -> None:
    page, match = _find(name)
    whole = match.string
    page.write_text(f"{whole[: match.start('text')]}\n{text}\n{whole[match.end('text') :]}", encoding="utf-8")
