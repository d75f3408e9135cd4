"""Simulated PLINK files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

_TOGETHER, _ANCESTORS = 500, 64


def write_plink(stem: Path, n_samples: int, n_variants: int, chromosome: int = 1) -> None:
    """Independent calls of allele frequency 0.3, 1% of them missing."""
    rng = np.random.default_rng(chromosome - 1)
    codes = rng.choice(4, (1 << 16, 4), p=[0.0891, 0.01, 0.4158, 0.4851])
    table = (codes @ [1, 4, 16, 64]).astype(np.uint8)
    draws = (
        rng.integers(1 << 16, size=_TOGETHER * n_samples // 4, dtype=np.uint16) for _ in range(n_variants // _TOGETHER)
    )
    _write(stem, (table[own] for own in draws), n_samples, n_variants, chromosome)


def write_linked(stem: Path, n_samples: int, n_variants: int, seed: int) -> None:
    """Each chromosome is a mosaic of 64 ancestral ones, as in Li and Stephens (2003), with 1% of the calls missing.

    Nearby variants are correlated among the ancestors too, and recombination comes in hot spots.
    """
    rng = np.random.default_rng(seed)

    def variants() -> Iterator[Any]:
        latent, copied = rng.standard_normal(_ANCESTORS), rng.integers(_ANCESTORS, size=2 * n_samples)
        for _ in range(n_variants):
            hot = rng.random() < 0.05
            kept = 0.3 if hot else 0.97
            latent = kept * latent + np.sqrt(1 - kept**2) * rng.standard_normal(_ANCESTORS)
            crossing = rng.integers(len(copied), size=len(copied) // (3 if hot else 200))
            copied[crossing] = rng.integers(_ANCESTORS, size=len(crossing))
            carriers = int(np.exp(rng.uniform(np.log(2), np.log(_ANCESTORS / 2 + 1))))
            side = latent * rng.choice([-1, 1], p=[0.25, 0.75])
            alleles = (side >= np.sort(side)[-carriers]).astype(np.uint8)[copied]
            alleles[rng.integers(len(copied), size=len(copied) // 1000)] ^= 1
            codes = np.array([3, 2, 0], np.uint8)[alleles[:n_samples] + alleles[n_samples:]]
            codes[rng.integers(n_samples, size=n_samples // 100)] = 1
            yield codes[::4] | codes[1::4] << 2 | codes[2::4] << 4 | codes[3::4] << 6

    _write(stem, variants(), n_samples, n_variants, 1)


def _write(stem: Path, codes: Iterable[Any], n_samples: int, n_variants: int, chromosome: int) -> None:
    with open(f"{stem}.bed", "wb") as file:
        file.write(b"\x6c\x1b\x01")
        file.writelines(own.tobytes() for own in codes)
    Path(f"{stem}.bim").write_text(
        "".join(f"{chromosome} v{chromosome}_{j} 0 {j + 1} A G\n" for j in range(n_variants))
    )
    Path(f"{stem}.fam").write_text("".join(f"F{i} P{i} 0 0 0 -9\n" for i in range(n_samples)))
