"""What is known about the columns of a genotype matrix."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .coding import Coding
from .outcome import Floats

_CHROMOSOMES = {"23": "X", "24": "Y", "25": "X", "XY": "X", "PAR1": "X", "PAR2": "X", "26": "MT", "M": "MT"}


def chromosome_name(written: str) -> str:
    """One spelling for chr23, 23 and X."""
    bare = written.upper().removeprefix("CHR").lstrip("0") or "0"
    return _CHROMOSOMES.get(bare, bare)


class Calls(Protocol):
    """The genotypes of one file, as copies of each variant's counted allele."""

    #: Samples and variants.
    shape: tuple[int, int]
    #: Whether a call may be a fraction.
    has_dosages: bool
    #: Whether passes read the file in place.
    is_mapped: bool

    def of_variant(self, variant: int) -> Floats:
        """With NaN for a missing call."""

    def tallies(self, samples: NDArray[np.intp]) -> Floats:
        """For each variant, among these samples: the copies, and the number of missing calls."""

    def design(self, first: int, last: int) -> Any:
        """The core's view of these variants, in which a missing call is the mean over the file."""


@dataclass(frozen=True, eq=False)
class Variants:
    chromosomes: NDArray[np.object_]
    positions: NDArray[np.int64]
    counted: NDArray[np.object_]
    other: NDArray[np.object_]
    #: The files, and for each the rows that are in view.
    files: tuple[Calls, ...]
    samples: tuple[NDArray[np.intp], ...]
    #: Each variant's file, and its place there.
    file: NDArray[np.intp]
    in_file: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.in_file)

    def of_rows(self, rows: NDArray[np.intp]) -> Variants:
        return replace(self, samples=tuple(own[rows] for own in self.samples))

    def of_columns(self, columns: NDArray[np.intp]) -> Variants:
        own = columns[columns < len(self)]
        fields = ("chromosomes", "positions", "counted", "other", "file", "in_file")
        return replace(self, **{name: getattr(self, name)[own] for name in fields})

    def calls(self, column: int) -> Floats:
        """Copies of the counted allele, with NaN for a missing call."""
        return self._whole(column)[self.samples[self.file[column]]]

    def frequencies(self) -> tuple[Floats, Floats]:
        """Of each variant's minor allele, and of its missing calls, among the samples in view."""
        tallies, n_samples = np.empty((len(self), 2)), len(self.samples[0])
        for k in np.unique(self.file):
            tallies[self.file == k] = self.files[k].tallies(self.samples[k])[self.in_file[self.file == k]]
        copies, missing = tallies.T
        alleles = 2 * (n_samples - missing)
        return np.minimum(copies, alleles - copies) / np.maximum(alleles, 1), missing / n_samples

    def coding(self, column: int, coding: Coding) -> Coding:
        """Its fill is what the core gives a missing call: the mean over the whole file."""
        calls = self._whole(column)
        return replace(
            coding,
            fill=float(np.nansum(calls) / max(np.isfinite(calls).sum(), 1)),
            allele=self.counted[column],
            other_allele=self.other[column],
            chromosome=self.chromosomes[column],
            position=int(self.positions[column]),
        )

    def _whole(self, column: int) -> Floats:
        return self.files[self.file[column]].of_variant(int(self.in_file[column]))
