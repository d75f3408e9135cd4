"""``survsel fit``."""

from __future__ import annotations

import argparse
import json
from typing import Any

from .._active_set import PDAS, SDAR
from .._best_subset import BestSubset
from .._cbar import CBAR
from .._gehan import GehanL0
from .._holdout import hold_out
from .._spes import SPES
from .output import note
from .table import read_cohort

METHODS = {"best-subset": BestSubset, "pdas": PDAS, "sdar": SDAR, "gehan-l0": GehanL0, "cbar": CBAR, "spes": SPES}


def register(commands: Any) -> None:
    parser = commands.add_parser("fit", help="select features from a table")
    parser.add_argument("features", metavar="FEATURES", help="a CSV or TSV file with a row per subject")
    parser.add_argument("--time", default="time", metavar="COL", help="the column of follow-up times")
    parser.add_argument("--event", default="event", metavar="COL", help="the column of events (1) and censorings (0)")
    parser.add_argument("--id", metavar="COL", help="a column of ids, which is no feature")
    parser.add_argument("--method", choices=METHODS, default="best-subset")
    parser.add_argument("--size", type=int, metavar="K", help="the number of features; default: tuned")
    parser.add_argument("--keep", metavar="A,B", help="columns that are always in the model")
    parser.add_argument("--outer-cv", type=int, default=5, metavar="N", help="folds for the held-out C; 0 skips it")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, metavar="N")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run)


def _estimator(arguments: argparse.Namespace) -> Any:
    keep = [name.strip() for name in arguments.keep.split(",")] if arguments.keep else None
    model = METHODS[arguments.method](keep=keep, n_jobs=arguments.threads)
    if "random_state" in model.get_params():
        model.set_params(random_state=arguments.seed)
    if arguments.size is not None:
        if "size" not in model.get_params():
            raise ValueError(f"--method {arguments.method} takes no --size; use --method sdar")
        model.set_params(size=arguments.size)
    return model


def run(arguments: argparse.Namespace) -> None:
    if arguments.outer_cv < 0 or arguments.outer_cv == 1:
        raise ValueError(f"--outer-cv must be 0 or at least 2, got {arguments.outer_cv}")
    model = _estimator(arguments)
    features, y = read_cohort(arguments.features, arguments.time, arguments.event, arguments.id)
    counts = {"n_samples": len(y), "n_features": features.shape[1], "n_events": int(y["event"].sum())}
    note("read {n_samples} samples with {n_events} events, and {n_features} features".format(**counts))
    summary = model.fit(features, y).summary()
    held_out = hold_out(model, features, y, arguments.outer_cv, arguments.seed) if arguments.outer_cv else None
    if arguments.json:
        selected = [
            {"name": name, "coef": coef} for name, coef in zip(summary["feature"], summary["coef"], strict=True)
        ]
        result = {"method": arguments.method, **counts, "selected": selected, "intercept": model.intercept_}
        print(json.dumps(result | {"held_out_c": held_out.mean if held_out else None}))
        return
    print(summary)
    if held_out:
        print(held_out)
