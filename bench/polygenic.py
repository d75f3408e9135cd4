"""Linked variants, of which 500 have small effects."""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import survsel
from adelie_peer import adelie_path
from common import censored, header, row, seconds
from genomes import write_linked

_TRAINED, _TESTED, _VARIANTS, _EFFECTS = 20_000, 10_000, 20_000, 500


@contextmanager
def study(seed: int) -> Iterator[tuple[Any, Any, Any, Any, Any]]:
    """X and y to train on and to test on, and the effects. Log hazards have a variance of 0.5, and 70% are censored."""
    rng, n = np.random.default_rng([seed, 1]), _TRAINED + _TESTED
    with tempfile.TemporaryDirectory() as folder:
        write_linked(Path(folder, "g"), n, _VARIANTS, seed)
        X, coef = survsel.io.read_plink(Path(folder, "g")), np.zeros(_VARIANTS)
        causal = rng.choice(_VARIANTS, _EFFECTS, replace=False)
        columns = X[:, causal]
        coef[causal] = rng.standard_normal(_EFFECTS) / columns.std(0)
        coef *= np.sqrt(0.5) / np.std(columns @ coef[causal])
        wait, limit = rng.exponential(np.exp(-columns @ coef[causal])), rng.uniform(0, 1, n)
        y = censored(wait, limit, event_share=0.3)
        yield X[:_TRAINED], y[:_TRAINED], X[_TRAINED:], y[_TRAINED:], coef


def _score(X: Any, y: Any, coef: Any) -> tuple[float, int]:
    used = np.flatnonzero(coef)
    return survsel.concordance(y, X[:, used] @ coef[used]), len(used)


def _predictors(X: Any, y: Any, hindsight: Callable[[Any], Any]) -> Iterator[tuple[str, float, Any]]:
    """Each one's name, time and coefficients."""
    tuned = partial(survsel.Penalized, loss="cox", criterion="concordance", n_alphas=40)
    models = {
        "`Penalized`, lasso": tuned(criterion="cv", max_size=800),
        "`Penalized`, adaptive lasso": tuned(penalty="adaptive", max_size=400),
        "`BestSubset`": survsel.BestSubset(loss="cox"),
    }
    for name, model in models.items():
        start = time.perf_counter()
        model.fit(X, y)
        yield name, time.perf_counter() - start, model.coef_
    lasso, values = models["`Penalized`, lasso"], np.empty(X.shape, order="F")
    for first in range(0, _VARIANTS, 1000):
        values[:, first : first + 1000] = X[:, first : first + 1000]
    values -= values.mean(axis=0)
    values /= (spreads := np.sqrt(np.einsum("ij,ij->j", values, values) / len(values)))
    alphas = lasso.path_.alphas
    if result := adelie_path(X=values, time=y["time"], event=y["event"], alphas=alphas, threads=[os.cpu_count()]):
        yield "adelie's lasso, at that penalty", result[0], result[1][lasso.path_.best] / spreads
        yield "adelie's lasso, at its best with hindsight", result[0], max(result[1] / spreads, key=hindsight)


def prediction(arguments: argparse.Namespace) -> None:
    results = defaultdict(list)
    for seed in range(arguments.replications or 3):
        with study(seed) as (X, y, new_X, new_y, coef):
            score = partial(_score, new_X, new_y)
            for name, elapsed, fitted in [*_predictors(X, y, score), ("The true effects", np.nan, coef)]:
                results[name].append([*score(fitted), elapsed])
    header("Method", "Mean C", "In each study", "Variants", "Time")
    for name, own in results.items():
        concordance, size, elapsed = np.mean(own, axis=0)
        each = ", ".join(f"{study[0]:.3f}" for study in own)
        row(name, f"{concordance:.4f}", each, f"{size:.0f}", seconds(elapsed if elapsed > 0 else None))


def discovery(arguments: argparse.Namespace) -> None:
    counts = []
    for seed in range(arguments.replications or 5):
        with study(seed) as (X, y, _, _, coef):
            found = survsel.Discovery().fit(X, y)
        kinds = found.support_[:, None], found.credible_sets_
        counts.append([(len(sets), sum(not coef[own].any() for own in sets)) for sets in kinds])
    header("Reported", "In a study", "Without an effect", "Allowed")
    for name, allowed, (count, false) in zip(
        ("Listed variants", "Credible sets"), ("10%", "5%"), np.mean(counts, axis=0), strict=True
    ):
        row(name, f"{count:.0f}", f"{false / count:.1%}", allowed)


TABLES = [prediction, discovery]
