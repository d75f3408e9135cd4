"""Reproduce the papers' simulation tables, with the published figures beside ours."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

import numpy as np
from sklearn.base import clone

import survsel
from common import header, replicate, row
from survsel import datasets


def outcomes(make: Any, models: list[Any], seed: int) -> list[list[float]]:
    """For each model: exact recovery, relative error, size, true features, squared error."""
    X, y, coef = make(random_state=seed)
    true = np.flatnonzero(coef)
    results = []
    for template in models:
        model = clone(template).set_params(n_jobs=1).fit(X, y)
        error = float(np.sum((model.coef_ - coef) ** 2))
        relative = np.sqrt(error / np.sum(coef**2)) if len(true) else np.nan
        found = np.isin(true, model.support_).sum()
        results.append([np.array_equal(model.support_, true), relative, len(model.support_), found, error])
    return results


def averages(make: Any, models: list[Any], count: int) -> Any:
    return np.mean(replicate(partial(outcomes, make, models), count), axis=0)


def pdas(arguments: argparse.Namespace) -> None:
    published = {(0.2, 0.25): (100, 2.62), (0.2, 0.5): (99, 3.25), (0.8, 0.5): (91, 4.54)}
    models = [survsel.PDAS(criterion=name, fit_intercept=False) for name in ("ebic", "vote", "hbic")]
    header("rho", "Censored", "Paper", "EBIC (default)", "Vote", "HBIC")
    for (rho, censoring), (recovered, error) in published.items():
        make = partial(datasets.make_pdas, rho=rho, censoring=censoring)
        cells = [f"{r[0]:.0%}, {100 * r[1]:.2f}" for r in averages(make, models, arguments.replications or 100)]
        row(rho, f"{censoring:.0%}", f"{recovered}%, {error}", *cells)


def noise(arguments: argparse.Namespace) -> None:
    models = [survsel.PDAS(), survsel.SDAR(), survsel.PDAS(fit_intercept=False)]
    header("X", "Censored", "PDAS", "SDAR", "PDAS, no intercept")
    for n, p, censoring in [(300, 5000, 0.25), (300, 5000, 0.5), (100, 1000, 0.7), (100, 10, 0.3)]:
        make = partial(datasets.make_pdas, n_samples=n, n_features=p, n_informative=0, censoring=censoring)
        cells = [f"{r[0]:.0%}" for r in averages(make, models, arguments.replications or 100)]
        row(f"{n} x {p:,}", f"{censoring:.0%}", *cells)


def sdar(arguments: argparse.Namespace) -> None:
    published = {
        0.3: (0.51, 0.52, 0.51, 0.52),
        0.6: (2.01, 2.02, 1.93, 1.93),
        0.9: (0.65, 0.65, 0.47, 0.47),
    }
    models = [survsel.SDAR(size=size, tau=tau, fit_intercept=False) for tau in (1, 0.5) for size in (20, None)]
    header("rho", "Size 20, tau 1", "Tuned, tau 1", "Size 20, tau 0.5", "Tuned, tau 0.5")
    for rho, errors in published.items():
        results = averages(partial(datasets.make_sdar, rho=rho), models, arguments.replications or 100)
        row(rho, *(f"{100 * ours[1]:.2f} ({theirs})" for ours, theirs in zip(results, errors, strict=True)))


def _censored_at_random(censoring: float, random_state: int, **design: Any) -> Any:
    """Rows keep their times, and a coin says which count as censored."""
    X, y, coef = datasets.make_gehan(censoring=0, random_state=random_state, **design)
    y["event"] = np.random.default_rng([random_state, 1]).random(len(y)) > censoring
    return X, y, coef


def gehan(arguments: argparse.Namespace) -> None:
    published = {
        (200, 500, 0.25): (7.45, 12.05, 0.41),
        (200, 2000, 0.25): (9.07, 11.58, 1.19),
        (300, 500, 0.25): (5.02, 13.08, 0.28),
        (300, 2000, 0.25): (8.28, 12.35, 0.2),
        (200, 500, 0.5): (9.09, 11.39, 1.63),
        (300, 2000, 0.5): (7.63, 12.13, 0.27),
        (200, 500, 0.75): (6.58, 11.80, 4.60),
        (300, 500, 0.75): (2.84, 13.90, 3.00),
    }
    header("X", "Censored", "Paper", "Status at random", "Uniform censoring times")
    for (n, p, censoring), theirs in published.items():
        cells = []
        for design in (_censored_at_random, datasets.make_gehan):
            make = partial(design, n_samples=n, n_features=p, censoring=censoring)
            _, _, size, found, error = averages(make, [survsel.GehanL0()], arguments.replications or 20)[0]
            cells.append((error, found, size - found))
        row(f"{n} x {p:,}", f"{censoring:.0%}", *("{:.2f}; {:.1f}, {:.1f}".format(*own) for own in (theirs, *cells)))


def cbar(arguments: argparse.Namespace) -> None:
    published = {(100, 10): (74, 6.6, 46.2, 63.6), (100, 50): (74.8, 1.7, 21.3, 47.7), (200, 1000): (63,)}
    baselines = [survsel.Penalized(loss="leurgans", penalty=penalty) for penalty in ("lasso", "scad", "mcp")]
    header("X", "CBAR", "Lasso", "SCAD", "MCP")
    for (n, p), theirs in published.items():
        make = partial(datasets.make_cbar, n_samples=n, n_features=p)
        results = averages(make, [survsel.CBAR(), *baselines][: len(theirs)], arguments.replications or 300)
        cells = [f"{ours[0]:.0%} ({share}%)" for ours, share in zip(results, theirs, strict=True)]
        row(f"{n} x {p:,}", *cells, *["-"] * (4 - len(cells)))


def _true_features_kept(example: int, models: list[Any], seed: int) -> list[int]:
    X, y, _ = datasets.make_spes(example=example, random_state=seed)
    return [int(np.sum(clone(model).set_params(n_jobs=1).fit(X, y).support_ < 4)) for model in models]


def spes(arguments: argparse.Namespace) -> None:
    header("Example", "Paper", "SPES", "Without swaps")
    for example, published in {1: 98.3, 3: 87.3, 5: 90.0, 6: 76.6}.items():
        run = partial(_true_features_kept, example, [survsel.SPES(), survsel.SPES(swaps=False)])
        shares = np.mean(np.array(replicate(run, arguments.replications or 300)) == 4, axis=0)
        row(example, f"{published}%", *(f"{share:.1%}" for share in shares))


def screens(arguments: argparse.Namespace) -> None:
    methods = ["psis", "fast", "ifast", "cris", "csirs", "crsis", "dcsis"]
    published = {1: (0.826, 0.687, 0.958, 0.237, 0.606, 0.473, "-"), 5: (0.495, 0.475, 0.806, 0.319, 0.453, 0.406, "-")}
    header("Example", *(method.upper() for method in methods))
    for example, theirs in published.items():
        run = partial(_true_features_kept, example, [survsel.MarginalScreening(method=m, size=13) for m in methods])
        rates = np.mean(replicate(run, arguments.replications or 100), axis=0) / 4
        row(example, *(f"{ours:.3f} ({rate})" for ours, rate in zip(rates, theirs, strict=True)))


def best_subset(arguments: argparse.Namespace) -> None:
    cells = {
        f"rho {rho}, {censoring:.0%} censored": partial(datasets.make_pdas, rho=rho, censoring=censoring)
        for rho, censoring in [(0.2, 0.25), (0.2, 0.5), (0.8, 0.5), (0.2, 0.7)]
    }
    cells["rho 0.2, 25% censored, t(2) errors"] = partial(datasets.make_pdas, degrees_of_freedom=2)
    header("Design", "BestSubset", "PDAS")
    for name, make in cells.items():
        results = averages(make, [survsel.BestSubset(), survsel.PDAS()], arguments.replications or 50)
        row(name, *(f"{r[0]:.0%}, {100 * r[1]:.2f}" for r in results))


def _on_noise(n: int, p: int, censoring: float, seed: int) -> list[float]:
    X, y, _ = datasets.make_pdas(n_samples=n, n_features=p, n_informative=0, censoring=censoring, random_state=seed)
    stable = survsel.StabilitySelection(estimator=survsel.SPES(size=8, n_jobs=1), n_resamples=20).fit(X, y)
    return [not survsel.BestSubset(n_jobs=1).fit(X, y).signal_found_, len(stable.support_), stable.expected_false_]


def no_signal(arguments: argparse.Namespace) -> None:
    header("X", "Censored", 'BestSubset says "no signal"', "Stable features", "Their bound")
    for n, p, censoring in [(100, 1000, 0.5), (200, 2000, 0.25), (100, 30, 0.3)]:
        said, stable, bound = np.mean(replicate(partial(_on_noise, n, p, censoring), arguments.replications or 100), 0)
        row(f"{n} x {p:,}", f"{censoring:.0%}", f"{said:.0%}", f"{stable:.2f}", f"{bound:.2f}")


TABLES = [pdas, noise, sdar, gehan, cbar, spes, screens, best_subset, no_signal]
