"""What the words and codes of an event column mean."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from .._messages import few
from .._outcome import Floats
from ._reading import Reading
from ._table import Texts, simplified

_EVENT_WORDS = {"1", "true", "t", "yes", "y", "event", "dead", "deceased", "died", "death", "uncensored"}
_EVENT_WORDS |= {"relapse", "relapsed", "recurred", "recurrence", "progressed", "progression", "recurred_progressed"}
_CENSORED_WORDS = {"0", "false", "f", "no", "n", "censored", "censor", "alive", "living", "no_event"}
_CENSORED_WORDS |= {"diseasefree", "disease_free"}


def read_events(cells: Texts, name: str, source: str, event_values: Sequence[str], reading: Reading) -> Floats:
    """1 for an event, 0 for a censored row, NaN if it is missing."""
    words = sorted({cell for cell in cells if cell is not None})
    if event_values:
        wanted = {_spelling(value) for value in event_values}
        if not wanted <= {_spelling(word) for word in words}:
            raise ValueError(
                f"--event-value names {few(event_values)}, but column {name!r} of {source} has only {few(words, 8)}"
            )
        meaning: dict[str, float | None] = {word: float(_spelling(word) in wanted) for word in words}
    else:
        meaning = {word: _meaning(word) for word in words}
        # In a column called "censored", 1 and yes could mean either.
        doubtful = "cens" in name.lower() and not any(len(word) > 5 or word.lower() == "dead" for word in words)
        if None in meaning.values() or doubtful:
            raise ValueError(
                f"column {name!r} of {source} has the values {few(words, 8)}; "
                "say which mean an event with --event-value"
            )
    if set(words) - {"0", "1"} or event_values:
        kinds = {1.0: "event", 0.0: "censored", None: ""}
        mapping = ", ".join(
            f"{word} = {'missing' if value != value else kinds[value]}" for word, value in meaning.items()
        )
        reading.note(f"{name}: {mapping} (--event-value)")
    return np.array([np.nan if cell is None else meaning[cell] for cell in cells], dtype=np.float64)


def _spelling(word: str) -> str:
    """Punctuation is ignored, but not where it is the meaning: -1 is not 1, nor is + the same as ++."""
    simple = simplified(word)
    return word if not simple or word.startswith(("-", "<", ">")) else simple


def _meaning(word: str) -> float | None:
    if coded := re.match(r"([01])\s*:", word):
        return float(coded[1])
    simple = _spelling(word)
    return (
        1.0 if simple in _EVENT_WORDS else 0.0 if simple in _CENSORED_WORDS else np.nan if simple == "unknown" else None
    )
