"""Stute lasso and MCP paths beside other solvers. The peers get the transformed data ready made, off the clock."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import survsel
from adelie_peer import adelie_path
from common import best_time, header, peer, row, seconds, speedup
from r_peers import r_peer


class StuteProblem:
    """The objective |y - X b|^2 / 2n + alpha * penalty of the event rows, equal to that of `Penalized`."""

    def __init__(self, penalty: str, ratio: float) -> None:
        X, self.outcome, _ = survsel.datasets.make_pdas(n_samples=600, n_features=10_000, n_informative=20, ratio=ratio)
        model = survsel.Penalized(penalty=penalty, alpha_min_ratio=0.05, criterion=None)
        self.time = best_time(partial(model.fit, X, self.outcome))
        self.alphas, self.coefs = model.path_.alphas, model.path_.coefs.toarray() * X.std(0)
        self.events = self.outcome[self.outcome["event"]]
        weights = survsel.stute_weights(self.outcome)[self.outcome["event"]]
        table = np.column_stack([np.log(self.events["time"]), (X / X.std(0))[self.outcome["event"]]])
        table = (table - np.average(table, 0, weights)) * np.sqrt(len(weights) * weights)[:, None]
        self.y, self.X = table[:, 0].copy(), np.asfortranarray(table[:, 1:])

    def excess(self, coefs: Any) -> float:
        """The most that a path's lasso objective lies above survsel's, as a share."""
        values = [
            np.mean((self.y[:, None] - self.X @ b.T) ** 2, 0) / 2 + self.alphas[: len(b)] * np.abs(b).sum(1)
            for b in (coefs, self.coefs[: len(coefs)])
        ]
        return float(np.max(values[0] / values[1] - 1))

    def in_r(self, package: str, call: str) -> tuple[float, Any] | None:
        run = r_peer(package)
        if not run:
            return None
        code = f"""lambda <- c({", ".join(map(str, self.alphas))}); action <- function() {call}
        result <- c(fastest(action), as.matrix(tail(as.matrix(action()$beta), ncol(X))))"""
        result = run(code, self.X, self.events, self.y)
        return result[0], result[1:].reshape(-1, self.X.shape[1])


def _lasso_peers(problem: StuteProblem) -> Iterator[tuple[str, float, Any]]:
    if result := adelie_path(X=problem.X, response=problem.y, alphas=problem.alphas):
        yield "adelie", *result
    if skglm := peer("skglm"):
        fit = partial(skglm.Lasso(fit_intercept=False).path, problem.X, problem.y, problem.alphas)
        coefs = fit()[1].T
        yield "skglm", best_time(fit), coefs
    call = "glmnet(X, weight, lambda = lambda, standardize = FALSE, intercept = FALSE)"
    if result := problem.in_r("glmnet", call):
        yield "glmnet", *result


def lasso(_: argparse.Namespace) -> None:
    header("Last size", "Peer", "Its time", "survsel", "Speed-up", "Peer's objective above survsel's")
    for ratio in (10, 1):
        problem = StuteProblem("lasso", ratio)
        for name, theirs, coefs in _lasso_peers(problem):
            size, excess = np.count_nonzero(problem.coefs[-1]), f"{problem.excess(coefs):.0e}"
            row(size, name, seconds(theirs), seconds(problem.time), speedup(theirs, problem.time), excess)


def mcp(_: argparse.Namespace) -> None:
    header("Last size", "ncvreg", "survsel", "Speed-up")
    for ratio in (10, 1):
        problem = StuteProblem("mcp", ratio)
        result = problem.in_r("ncvreg", 'ncvreg(X, weight, penalty = "MCP", lambda = lambda, returnX = FALSE)')
        theirs = result[0] if result else None
        row(np.count_nonzero(problem.coefs[-1]), seconds(theirs), seconds(problem.time), speedup(theirs, problem.time))
