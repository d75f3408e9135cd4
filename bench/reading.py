"""Time and memory of reading an expression matrix, beside Arrow's parser on the bare file."""

from __future__ import annotations

import argparse
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv

import survsel
from common import best_time, header, peak_megabytes, row, seconds


def _write(folder: Path, n_genes: int, n_samples: int) -> None:
    rng = np.random.default_rng(0)
    ids = [f"S{k}" for k in range(n_samples)]
    lines = ["\t".join(f"{value:.4f}" for value in rng.normal(8, 2, n_samples)) for _ in range(200)]
    with open(folder / "x.tsv", "w") as file:
        file.write("\t".join(["gene", *ids]) + "\n")
        file.writelines(f"G{k}\t{lines[k % 200]}\n" for k in range(n_genes))
    outcome = (f"{sample},{rng.exponential():.3f},{k % 2}\n" for k, sample in enumerate(ids[::-1]))
    (folder / "y.csv").write_text("sample,time,event\n" + "".join(outcome))


def tsv(_: argparse.Namespace) -> None:
    header("Genes x samples", "pyarrow", "`read_cohort`", "Ratio", "Peak memory / float64 matrix")
    for n_genes in (20_000, 200_000):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            _write(folder, n_genes, 1000)
            read = partial(survsel.io.read_cohort, folder / "x.tsv", folder / "y.csv")
            pa.default_memory_pool().release_unused()
            memory = peak_megabytes(read) * 2**20 / (8 * n_genes * 1000)
            ours = best_time(read, budget=4)
            theirs = best_time(
                partial(csv.read_csv, folder / "x.tsv", None, csv.ParseOptions(delimiter="\t")), budget=4
            )
            row(f"{n_genes:,} x 1,000", seconds(theirs), seconds(ours), f"{ours / theirs:.2f}", f"{memory:.1f}")


TABLES = [tsv]
