"""What the commands share when they write."""

from __future__ import annotations

import sys


def note(message: str) -> None:
    print(message, file=sys.stderr)
