"""Time survsel beside its peers."""

from __future__ import annotations

import argparse
import os
import signal
import threading
import time
from functools import partial
from typing import Any

import numpy as np

import survsel
from common import best_time, header, peak_megabytes, peer, row, seconds, speedup
from penalised_speed import lasso, mcp
from r_peers import r_peer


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


_PENAFT = """
elapsed <- system.time(fit <- penAFT::penAFT(X, log(time), event, penalty = "EN"))[["elapsed"]]
result <- elapsed
"""


def gehan(_: argparse.Namespace) -> None:
    penaft = r_peer("penAFT")
    header("X", "penAFT", "One thread", "Speed-up on one", "Two threads", "Speed-up on two", "Largest gap", "Last size")
    for n, p in [(200, 1000), (200, 5000), (300, 10_000)]:
        X, y, _coef = survsel.datasets.make_gehan(n_samples=n, n_features=p)
        theirs = penaft(_PENAFT, X, y)[0] if penaft else None
        cells = []
        for threads in (1, 2):
            model = survsel.Penalized(loss="gehan", n_alphas=50, alpha_min_ratio=0.1, criterion=None, n_jobs=threads)
            ours = best_time(partial(model.fit, X, y))
            cells += [seconds(ours), speedup(theirs, ours)]
        row(f"{n} x {p:,}", seconds(theirs), *cells, f"{model.path_.gaps.max():.2g}", model.path_.sizes[-1])


def gehan_growth(_: argparse.Namespace) -> None:
    header("X", "Path to 50 features", "Points", "Peak memory beyond X")
    for n in (625, 1250, 2500, 5000, 10_000, 20_000):
        X, y, _coef = survsel.datasets.make_gehan(n_samples=n, n_features=2000)
        model = survsel.Penalized(loss="gehan", n_alphas=50, alpha_min_ratio=0.005, max_size=50, criterion=None)
        memory = peak_megabytes(partial(model.fit, X, y))
        row(f"{n:,} x 2,000", seconds(best_time(partial(model.fit, X, y))), len(model.path_), f"{memory:.0f} MB")


def cbar(_: argparse.Namespace) -> None:
    cenbar = r_peer("CenBAR")
    X, y, _coef = survsel.datasets.make_cbar(n_samples=100, n_features=50)
    y["time"] **= 1 / 8  # CenBAR fails on times that span so many orders of magnitude.
    code = 'result <- system.time(capture.output(CenBAR(X, time, event)))[["elapsed"]]'
    theirs = cenbar(code, X, y)[0] if cenbar else None
    ours = best_time(partial(survsel.CBAR().fit, X, y))
    header("", "CenBAR (400 cells)", "CBAR (100 cells)", "Speed-up")
    row("Tuned fit", seconds(theirs), seconds(ours), speedup(theirs, ours))
    per_cell = theirs and theirs / 400
    row("Per cell", seconds(per_cell), seconds(ours / 100), speedup(per_cell, ours / 100))


_AHAZISIS = """
result <- fastest(function() ahazisis(Surv(time, event), X, nsis = 13, maxloop = 5, penalty = lasso.control()))
"""


def spes(_: argparse.Namespace) -> None:
    ahaz = r_peer("ahaz")
    X, y, _coef = survsel.datasets.make_spes()
    theirs = ahaz(_AHAZISIS, X, y)[0] if ahaz else None
    ours = best_time(partial(survsel.SPES().fit, X, y))
    header("X", "ahazisis", "SPES", "Speed-up", "Peak memory beyond X")
    row("400 x 5,000", seconds(theirs), seconds(ours), speedup(theirs, ours), "-")

    true, y, _coef = survsel.datasets.make_spes(n_samples=1000, n_features=4)
    X = np.random.default_rng(0).standard_normal((1000, 1_000_000), dtype=np.float32)
    X[:, :4] = true
    start = time.perf_counter()
    share = peak_megabytes(partial(survsel.SPES().fit, X, y)) * 2**20 / X.nbytes
    row("1,000 x 1,000,000, float32", "-", seconds(time.perf_counter() - start), "-", f"{share:.1%} of X")


def _seconds_to_stop(model: Any, X: Any, y: Any, delay: float) -> float:
    """0 if the fit ended before the signal."""
    timer = threading.Timer(delay, signal.raise_signal, [signal.SIGINT])
    sent = time.perf_counter() + delay
    try:
        timer.start()
        model.fit(X, y)
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:
        return time.perf_counter() - sent
    return 0.0


def interrupt(_: argparse.Namespace) -> None:
    X, y, _coef = survsel.datasets.make_pdas(n_samples=3000, n_features=40_000)
    names = "BestSubset", "PDAS", "SDAR", "GehanL0", "CBAR", "BJASS", "SPES", "Penalized", "StabilitySelection"
    models = [*(getattr(survsel, name)() for name in names), survsel.MarginalScreening(method="dcsis")]
    header("", *(type(model).__name__ for model in models))
    delays = 0.05, 0.3, 1.0, 2.0
    row("Slowest stop", *(seconds(max(_seconds_to_stop(model, X, y, delay) for delay in delays)) for model in models))


TABLES = [active_set, gehan, gehan_growth, cbar, lasso, mcp, spes, interrupt]
