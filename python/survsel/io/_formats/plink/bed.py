"""PLINK 1: .bed, .bim and .fam."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from survsel import _core
from survsel._data.outcome import Floats

from .file_set import FileSet, bim_columns, fam_columns, whole_numbers

_MAGIC = b"\x6c\x1b\x01"
#: PLINK's codes for two, missing, one and no copies of the first allele.
_COPIES = np.array([2, np.nan, 1, 0])


class BedCalls:
    has_dosages, is_mapped = False, True

    def __init__(self, path: Path, shape: tuple[int, int]) -> None:
        self._path, self.shape = path, shape
        #: A row for each variant.
        self.codes = np.asarray(np.memmap(path, dtype=np.uint8, mode="r", offset=3)).reshape(shape[1], -1)

    def __reduce__(self) -> tuple[Any, ...]:
        return BedCalls, (self._path, self.shape)

    def of_variant(self, variant: int) -> Floats:
        return _COPIES[self.codes[variant][:, None] >> np.arange(0, 8, 2, dtype=np.uint8) & 3].ravel()[: self.shape[0]]

    def tallies(self, samples: NDArray[np.intp]) -> Floats:
        return _core.genotype_tallies(self.codes.ravel(), self.shape[0], samples.tolist())

    def design(self, first: int, last: int) -> Any:
        return _core.genotype_design(self.codes[first:last].ravel(), self.shape[0])


def open_bed(bed: Path) -> FileSet:
    bim, fam = bed.with_suffix(".bim"), bed.with_suffix(".fam")
    with open(bed, "rb") as file:
        magic = file.read(3)
    if magic != _MAGIC:
        kind = (
            "is sample-major; rewrite it with plink --make-bed"
            if magic == b"\x6c\x1b\x00"
            else "is not a PLINK 1 .bed file"
        )
        raise ValueError(f"{bed} has the magic number {magic.hex()}, not {_MAGIC.hex()}: it {kind}")
    families, individuals = fam_columns(fam)
    chromosomes, names, positions, counted, other = bim_columns(bim)
    n_samples, step = len(individuals), (len(individuals) + 3) // 4
    if (size := bed.stat().st_size) != 3 + step * len(names):
        raise ValueError(
            f"{bed} has {size} bytes, but the {n_samples} samples of {fam.name} and {len(names)} variants "
            f"of {bim.name} need {3 + step * len(names)}: it is truncated, or those files belong to other data"
        )
    calls = BedCalls(bed, (n_samples, len(names)))
    # A .fam that is up to three samples short leaves the size as it is, but calls in what should be padding.
    if n_samples % 4 and len(np.unique(calls.codes[:2000, -1] >> 2 * (n_samples % 4))) > 1:
        raise ValueError(f"{bed} holds calls for more than the {n_samples} samples of {fam.name}")
    return FileSet(bed, calls, families, individuals, chromosomes, names, whole_numbers(positions, bim), counted, other)
