"""Cox regression beside its peers, in one run. The peers get columns that are already standardised."""

from __future__ import annotations

import argparse
import itertools
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import survsel
from adelie_peer import adelie_path
from common import best_time, censored, header, peak_megabytes, peer, row, seconds, speedup
from r_peers import r_peer

SHAPES = ((600, 10_000), (5_000, 20_000))


def design(n: int, p: int, seed: int = 0) -> tuple[Any, Any]:
    """AR(1) columns with a correlation of 0.5, ten effects of 0.5, and 40% censored."""
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((p, n))
    for j in range(1, p):
        X[j] = 0.5 * X[j - 1] + np.sqrt(0.75) * X[j]
    X -= X.mean(1, keepdims=True)
    X /= X.std(1, keepdims=True)
    wait, limit = rng.exponential(1, n) / np.exp(0.5 * X[:: p // 10][:10].sum(0)), rng.exponential(1, n)
    return X.T, censored(wait, limit, event_share=0.6)


def _cox_losses(X: Any, y: Any, coefs: Any) -> Any:
    order = np.argsort(-y["time"])
    risks = (X @ coefs.T)[order]
    return (np.logaddexp.accumulate(risks) - risks)[y["event"][order]].sum(axis=0) / len(y)


def _objectives(X: Any, y: Any, alphas: Any, coefs: Any) -> Any:
    return _cox_losses(X, y, coefs) + alphas[: len(coefs)] * np.abs(coefs).sum(axis=1)


def _peers(X: Any, y: Any, alphas: Any) -> Iterator[tuple[str, float, Any]]:
    if result := adelie_path(X=X, time=y["time"], event=y["event"], alphas=alphas):
        yield "adelie", *result
    if run := r_peer("glmnet"):
        code = f"""lambda <- c({", ".join(map(str, alphas))}); y <- cbind(time = time, status = event)
        took <- system.time(fit <- glmnet(X, y, family = "cox", lambda = lambda, standardize = FALSE))[["elapsed"]]
        result <- c(took, as.matrix(fit$beta))"""
        values = run(code, X, y)
        yield "glmnet", values[0], values[1:].reshape(-1, X.shape[1])
    if models := peer("sksurv.linear_model"):
        model = models.CoxnetSurvivalAnalysis(l1_ratio=1.0, alphas=alphas)
        yield "Coxnet", best_time(partial(model.fit, X, y)), model.coef_.T


def lasso(_: argparse.Namespace) -> None:
    header("X", "Last size", "Peer", "Its time", "survsel", "Speed-up", "survsel's objective less the peer's, at most")
    for n, p in SHAPES:
        X, y = design(n, p)
        model = survsel.Penalized(loss="cox", alpha_min_ratio=0.2, criterion=None)
        ours, path = best_time(partial(model.fit, X, y)), model.path_
        reached = _objectives(X, y, path.alphas, path.coefs.toarray())
        for name, theirs, coefs in _peers(X, y, path.alphas):
            excess = np.max(reached[: len(coefs)] - _objectives(X, y, path.alphas, coefs))
            row(
                f"{n:,} x {p:,}",
                path.sizes[-1],
                name,
                seconds(theirs),
                seconds(ours),
                speedup(theirs, ours),
                f"{excess:.0e}",
            )


def groups(_: argparse.Namespace) -> None:
    header("Loss", "Group size", "Last size", "adelie", "survsel", "Speed-up", "With `tol=0.01`", "Excess objective")
    X, y = design(*SHAPES[0])
    response = survsel.leurgans_response(y)
    response -= response.mean()
    for loss, size in itertools.product(("leurgans", "cox"), (5, 20)):
        labels = np.arange(X.shape[1]) // size
        model = survsel.Penalized(loss=loss, feature_groups=labels, alpha_min_ratio=0.3, criterion=None)
        ours, path = best_time(partial(model.fit, X, y)), model.path_
        outcome = {"time": y["time"], "event": y["event"]} if loss == "cox" else {"response": response}
        if not (result := adelie_path(X=X, alphas=path.alphas, groups=np.arange(0, X.shape[1], size), **outcome)):
            return
        reached = []
        for coefs in (path.coefs.toarray(), result[1]):
            fit = _cox_losses(X, y, coefs) if loss == "cox" else np.mean((response - coefs @ X.T) ** 2, axis=1) / 2
            norms = np.linalg.norm(coefs.reshape(len(coefs), -1, size), axis=2)
            reached.append(fit + path.alphas * np.sqrt(size) * norms.sum(axis=1))
        times = seconds(result[0]), seconds(ours), speedup(result[0], ours)
        rough = seconds(best_time(partial(model.set_params(tol=0.01).fit, X, y)))
        row(loss, size, f"{path.sizes[-1]} groups", *times, rough, f"{np.max(reached[0] - reached[1]):.0e}")


def subsets(_: argparse.Namespace) -> None:
    header("X", "abess", "True features, others", "BestSubset", "True features, others", "Speed-up")
    X, y = design(*SHAPES[0])
    model = survsel.BestSubset(loss="cox")
    ours, theirs, found = best_time(partial(model.fit, X, y)), None, "-"

    def tally(support: Any) -> str:
        return f"{np.sum(support % 1000 == 0)}, {np.sum(support % 1000 > 0)}"

    if abess := peer("abess"):
        other, start = abess.CoxPHSurvivalAnalysis(support_size=range(31), thread=0), time.perf_counter()
        other.fit(X, np.column_stack([y["time"], y["event"]]))
        theirs, found = time.perf_counter() - start, tally(np.flatnonzero(other.coef_))
    row("600 x 10,000", seconds(theirs), found, seconds(ours), tally(model.support_), speedup(theirs, ours))


def rows(_: argparse.Namespace) -> None:
    header("Fit, on 2,000 columns", "5,000 rows", "50,000 rows", "Ratio", "Memory beyond X at 50,000")
    data = [design(n, 2000) for n in (5_000, 50_000)]
    models = {
        "Lasso path": survsel.Penalized(loss="cox", alpha_min_ratio=0.2, criterion=None),
        "BestSubset, ridge=2": survsel.BestSubset(
            loss="cox", ridge=2
        ),  # Left to itself, it skips the folds of the larger.
    }
    for name, model in models.items():
        few, many = (best_time(partial(model.fit, *each)) for each in data)
        row(
            name,
            seconds(few),
            seconds(many),
            f"{many / few:.1f}",
            f"{peak_megabytes(partial(model.fit, *data[1])):.0f} MB",
        )


TABLES = [lasso, groups, subsets, rows]
