"""``survsel simulate``."""

from __future__ import annotations

import argparse
import gzip
from contextlib import nullcontext
from typing import Any

import numpy as np

from .. import datasets
from .._atomic import replacing
from .output import note

DESIGNS = {name.removeprefix("make_"): getattr(datasets, name) for name in datasets.__all__}
_FLAGS = {
    "n_samples": ("--samples", int),
    "n_features": ("--features", int),
    "censoring": ("--censoring", float),
}


def register(commands: Any) -> None:
    parser = commands.add_parser("simulate", help="write one of the papers' simulation designs as a table")
    parser.add_argument("design", choices=DESIGNS)
    parser.add_argument("--out", required=True, metavar="FILE", help="a .csv or .tsv file, or either with .gz")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for the random numbers (0)")
    for name, (flag, kind) in _FLAGS.items():
        parser.add_argument(flag, dest=name, type=kind, help="default: as in the paper")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if arguments.seed < 0:
        raise ValueError(f"--seed must not be negative, got {arguments.seed}")
    make = DESIGNS[arguments.design]
    settings = {name: getattr(arguments, name) for name in _FLAGS if getattr(arguments, name) is not None}
    X, y, coef = make(random_state=arguments.seed, **settings)
    names = [f"x{column}" for column in range(X.shape[1])]
    separator = "\t" if arguments.out.removesuffix(".gz").endswith((".tsv", ".txt")) else ","
    row_format = separator.join(["%.17g", "%d", *["%.7g"] * len(names)]) + "\n"
    with replacing(arguments.out) as raw:
        zipped = arguments.out.endswith(".gz")
        with gzip.GzipFile("", "wb", 1, raw, mtime=0) if zipped else nullcontext(raw) as file:
            file.write((separator.join(["time", "event", *names]) + "\n").encode())
            for time, event, values in zip(y["time"], y["event"], X, strict=True):
                file.write((row_format % (time, event, *values)).encode())
    note(f"wrote {arguments.out}: {len(y)} samples, {y['event'].sum()} events, {len(names)} features")
    note("true features: " + " ".join(names[column] for column in np.flatnonzero(coef)))
