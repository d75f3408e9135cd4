"""The command line on a biobank's files."""

from __future__ import annotations

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import survsel
from common import best_time, censored, header, leave_out, peer, row, seconds
from genomes import write_plink

_EFFECTS, _COVARIATES = 20, [f"PC{k + 1}" for k in range(10)]
#: Starting a local Dask cluster sets OMP_NUM_THREADS=1 in this process, which the command would inherit.
_ENVIRONMENT = dict(os.environ)


def write_study(folder: Path, n: int, p: int) -> set[str]:
    """Four chromosomes, 20 log hazard ratios of 0.15 for an allele, and 80% censored. Returns those variants."""
    for chromosome in range(1, 5):
        write_plink(folder / f"chr{chromosome}", n, p // 4, chromosome)
    X, rng = survsel.io.read_plink(sorted(folder.glob("*.bed"))), np.random.default_rng(0)
    planted, covariates = np.linspace(0, p - 1, _EFFECTS).astype(int), rng.standard_normal((n, len(_COVARIATES)))
    wait, limit = (
        rng.exponential(np.exp(-X[:, planted] @ np.resize([0.15, -0.15], _EFFECTS) - 0.1 * covariates[:, 0])),
        rng.uniform(0, 1, n),
    )
    y = censored(wait, limit, event_share=0.2)
    years, entry = 30 * y["time"], rng.uniform(40, 70, n)
    table = pd.DataFrame(
        {"FID": [f"F{i}" for i in range(n)], "IID": X.sample_ids, "time": years, "event": 1 * y["event"]}
    )
    table = table.assign(
        entry=entry, exit=entry + years, sex=rng.integers(1, 3, n), **dict(zip(_COVARIATES, covariates.T, strict=True))
    )
    table.to_csv(folder / "pheno.txt", sep="\t", index=False, float_format="%.6g")
    return set(X.names[planted])


@dataclass
class Run:
    time: float
    #: The most that the process held, mapped files aside.
    gigabytes: float
    selected: set[str]

    def found(self, planted: set[str]) -> str:
        return f"{len(self.selected & planted)}, {len(self.selected - planted)}"


def _fit(folder: Path, flags: str, suffix: str = ".bed") -> Run:
    files = [*sorted(folder.glob(f"*{suffix}")), "--outcome", folder / "pheno.txt"]
    command = [sys.executable, "-m", "survsel", "fit", *files, *flags.split(), "--outer-cv", "0", "--json"]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=_ENVIRONMENT) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                memory = process.memory_info()
                peak = max(peak, memory.rss - memory.shared)
            time.sleep(0.02)
        selected = json.load(process.stdout)["selected"]
    return Run(time.perf_counter() - start, peak / 1e9, {own["name"] for own in selected if not own.get("kept")})


def _write_pgen(folder: Path) -> bool:
    if not shutil.which("plink2"):
        leave_out("plink2 is not installed")
        return False
    for stem in (file.with_suffix("") for file in folder.glob("*.bed")):
        subprocess.run(["plink2", "--bfile", stem, "--make-pgen", "--out", stem], check=True, capture_output=True)
    return True


def command(_: argparse.Namespace) -> None:
    header("Files", "Flags", "Time", "In products", "True variants, others", "Peak memory")
    sample = np.ones((50_000, 10_000), dtype=np.float32, order="F")
    product = 10 * best_time(partial(np.matmul, sample.T, np.ones(50_000, np.float32)))
    del sample
    with tempfile.TemporaryDirectory() as name:
        planted = write_study(folder := Path(name), 50_000, 100_000)
        cases = [(".bed", "--set loss=cox"), (".bed", "--method discovery"), (".bed", "--set loss=gehan")]
        for suffix, flags in cases + [(".pgen", "--set loss=cox")] * _write_pgen(folder):
            run = _fit(folder, flags, suffix)
            products = f"{run.time / product:.0f}"
            row(suffix, f"`{flags}`", seconds(run.time), products, run.found(planted), f"{run.gigabytes:.2f} GB")


def growth(_: argparse.Namespace) -> None:
    header("X", "Method", "Time", "True variants, others", "Peak memory")
    flags = f"--entry entry --time exit --event event --strata sex --keep {','.join(_COVARIATES)} --memory 4"
    for n, p in [(100_000, 50_000), (400_000, 12_000), (400_000, 50_000)]:
        with tempfile.TemporaryDirectory() as name:
            planted = write_study(Path(name), n, p)
            for method in ["--set loss=cox", "--method discovery"][: 1 + (n * p > 1e10)]:
                run = _fit(Path(name), f"{flags} {method}")
                row(f"{n:,} x {p:,}", f"`{method}`", seconds(run.time), run.found(planted), f"{run.gigabytes:.2f} GB")


def cluster(_: argparse.Namespace) -> None:
    if not (distributed := peer("distributed")):
        return
    header("Where", "Time", "Ratio", "The same variants")
    with tempfile.TemporaryDirectory() as name:
        write_study(folder := Path(name), 50_000, 100_000)
        alone = _fit(folder, "--set loss=cox")
        row("In process", seconds(alone.time), "", "")
        with distributed.Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
            flags = f"--set loss=cox --scheduler {client.scheduler.address}"
            _fit(folder, f"{flags} --size 0")  # The workers import survsel.
            for where in ("Two workers", "One of them killed midway"):
                if "killed" in where:
                    threading.Timer(0.6 * alone.time, psutil.Process(min(client.run(os.getpid).values())).kill).start()
                run = _fit(folder, flags)
                same = "yes" if run.selected == alone.selected else "no"
                row(where, seconds(run.time), f"{run.time / alone.time:.2f}", same)


TABLES = [command, growth, cluster]
