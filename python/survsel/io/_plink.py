"""PLINK 1 binary genotypes."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._features import Features
from ._cells import decoded
from ._reading import Reading
from ._table import SAMPLES_IN_ROWS, Table

_MAGIC = b"\x6c\x1b\x01"


@dataclass(frozen=True, eq=False, repr=False)
class Genotypes(Features):
    """A samples x variants matrix that every estimator takes, mapped from a .bed file.

    An entry counts the variant's first allele in the .bim file, from 0 to 2; a missing call is the variant's mean.

    Attributes
    ----------
    names, counted_alleles, other_alleles : ndarray of shape (n_variants,)
    sample_ids : list of str
    """

    other_alleles: NDArray[np.object_] | None = None
    sample_ids: list[str] = field(default_factory=list)


def read_plink(path: str | os.PathLike[str]) -> Genotypes:
    """Map ``NAME.bed``, and read ``NAME.bim`` and ``NAME.fam``. The path may lack the suffix."""
    stem = os.fspath(Path(path).absolute()).removesuffix(".bed")
    bed, bim, fam = (Path(stem + suffix) for suffix in (".bed", ".bim", ".fam"))
    with open(bed, "rb") as file:
        magic = file.read(3)
    if magic != _MAGIC:
        kind = (
            "is sample-major; rewrite it with plink --make-bed"
            if magic == b"\x6c\x1b\x00"
            else "is not a PLINK 1 .bed file"
        )
        raise ValueError(f"{bed} has the magic number {magic.hex()}, not {_MAGIC.hex()}: it {kind}")
    families, individuals = _fields(fam, (0, 1))
    chromosomes, names, positions, counted, other = _fields(bim, (0, 1, 3, 4, 5))
    n_samples, step = len(individuals), (len(individuals) + 3) // 4
    if (size := bed.stat().st_size) != 3 + step * len(names):
        raise ValueError(
            f"{bed} has {size} bytes, but the {n_samples} samples of {fam.name} and {len(names)} variants "
            f"of {bim.name} need {3 + step * len(names)}: it is truncated, or those files belong to other data"
        )
    codes = np.memmap(bed, dtype=np.uint8, mode="r", offset=3)
    # A .fam that is up to three samples short leaves the size as it is, but calls in what should be padding.
    if n_samples % 4 and len(np.unique(codes[step - 1 :: step][:2000] >> 2 * (n_samples % 4))) > 1:
        raise ValueError(f"{bed} holds calls for more than the {n_samples} samples of {fam.name}")

    labels = [f"{chromosomes[k]}:{positions[k]}" if name == "." else name for k, name in enumerate(names)]
    unique = len(set(individuals)) == n_samples
    return Genotypes(
        _core.genotype_design(np.asarray(codes), n_samples),
        (read_plink, (stem,)),
        np.array(labels, dtype=object),
        counted_alleles=np.array(counted, dtype=object),
        other_alleles=np.array(other, dtype=object),
        sample_ids=individuals if unique else [f"{f}_{i}" for f, i in zip(families, individuals, strict=True)],
    )


def _fields(path: Path, wanted: tuple[int, ...]) -> list[list[str]]:
    columns: list[list[str]] = [[] for _ in wanted]
    for number, line in enumerate(decoded(path.read_bytes()).lstrip("\ufeff").splitlines(), 1):
        if cells := line.split():
            if len(cells) != 6:
                raise ValueError(f"line {number} of {path} has {len(cells)} fields, not 6")
            for column, position in zip(columns, wanted, strict=True):
                column.append(cells[position])
    if not columns[0]:
        raise ValueError(f"{path} is empty")
    return columns


def plink_table(path: Path, reading: Reading) -> Table:
    genotypes = read_plink(path)
    reading.note(f"{path.name}: counting the first allele (A1) of the .bim file; a missing call is its variant's mean")
    names = ["IID", *genotypes.columns]
    return Table(
        path.name, names, genotypes, np.arange(1, len(names)), {0: list(genotypes.sample_ids)}, SAMPLES_IN_ROWS
    )
