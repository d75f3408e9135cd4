"""A file's contents, before it is known what its rows and columns are."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._messages import few
from .._outcome import Floats

Texts = list[str | None]
FEATURES_IN_ROWS, SAMPLES_IN_ROWS = "features-in-rows", "samples-in-rows"


def simplified(name: str) -> str:
    """A name without regard to case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")


def as_text(value: float) -> str | None:
    return None if np.isnan(value) else f"{value:.0f}" if float(value).is_integer() else repr(float(value))


@dataclass(eq=False)
class Table:
    """Named columns of numbers and of text. ``table[name]`` gives one: floats with NaN, or strings with None."""

    source: str
    names: list[str]
    #: The numeric columns, side by side, and their positions among the names. A matrix that is too large to
    #: copy is a ``Features`` view.
    numbers: Any
    numeric: NDArray[np.intp]
    #: The text columns by position. A first column of numbers is here too, as it was written, and so are ids
    #: that numbers would not keep apart.
    text: dict[int, Texts] = field(default_factory=dict)
    #: Set if the format settles it.
    orientation: str | None = None
    #: What the file says about each sample, beside its matrix; the first column holds the ids.
    samples: Table | None = None
    #: Whether it is a bare matrix, whose names are made up.
    unlabelled: bool = False

    @property
    def n_rows(self) -> int:
        return int(self.numbers.shape[0])

    def __getitem__(self, name: str) -> Floats | Texts:
        position = self.position(name, "the key")
        return self.values(position) if self.is_numeric(position) else self.text[position]

    def is_numeric(self, position: int) -> bool:
        place = np.searchsorted(self.numeric, position)
        return bool(place < len(self.numeric) and self.numeric[place] == position)

    def values(self, position: int) -> Floats:
        place = int(np.searchsorted(self.numeric, position))
        if isinstance(self.numbers, np.ndarray):
            return self.numbers[:, place].astype(np.float64)
        return np.asarray(self.numbers.design.gather([place])[:, 0])

    def texts(self, position: int) -> Texts:
        return self.text[position] if position in self.text else [as_text(value) for value in self.values(position)]

    def find(self, name: str) -> int | None:
        """The column of this name, or else the only one that differs from it in case or punctuation."""
        if name in self.names:
            return self.names.index(name)
        wanted = simplified(name)
        alike = [position for position, own in enumerate(self.names) if simplified(own) == wanted]
        return alike[0] if len(alike) == 1 else None

    def position(self, name: str, flag: str) -> int:
        position = self.find(name)
        if position is None:
            raise ValueError(
                f"{flag} names {name!r}, but {self.source} has no such column; it has {few(self.names, 12)}"
            )
        return position
