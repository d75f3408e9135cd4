"""Time survsel beside its peers."""

from __future__ import annotations

import argparse
import os
from functools import partial
from typing import Any

import numpy as np

import survsel
from common import best_time, header, main, peer, row, seconds, speedup


def _fit_abess(abess: Any, X: Any, y: Any) -> None:
    sizes = range(int(X.shape[0] / np.log(X.shape[1])) + 1)
    model = abess.LinearRegression(support_size=sizes, thread=os.cpu_count())
    model.fit(X[y["event"]], np.log(y["time"][y["event"]]), sample_weight=survsel.stute_weights(y)[y["event"]])


def active_set(_: argparse.Namespace) -> None:
    abess = peer("abess")
    header("X", "Order", "`X.T @ v`", "abess", "Method", "Fit", "Speed-up", "Fit / `X.T @ v`", "Reads of X")
    for n, p in [(600, 10_000), (1000, 100_000)]:
        X, y, _ = survsel.datasets.make_pdas(n_samples=n, n_features=p, n_informative=20, censoring=0.3)
        for order in "CF":
            X = np.asarray(X, order=order)
            product = best_time(partial(np.matmul, X.T, np.ones(n)))
            theirs = best_time(partial(_fit_abess, abess, X, y)) if abess else None
            for model in (survsel.PDAS(), survsel.SDAR()):
                ours = best_time(partial(model.fit, X, y))
                row(
                    f"{n:,} x {p:,}",
                    order,
                    seconds(product),
                    seconds(theirs),
                    type(model).__name__,
                    seconds(ours),
                    speedup(theirs, ours),
                    f"{ours / product:.0f}",
                    model.n_passes_,
                )


if __name__ == "__main__":
    main([active_set], __doc__)
