"""The papers' analyses of real cohorts, and where their methods select nothing."""

from __future__ import annotations

import argparse
import warnings
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import StratifiedKFold, StratifiedShuffleSplit, cross_val_score

import survsel
from cohorts import file_of, ready
from common import censored, header, row

_SDAR_GENES = "ALDH4A1 DIAPH3.2 C16orf61 EXT1 FLT1 MMP9 CDC42BPA GSTM3 PECI MTDH SLC2A3 RFC4 LGP2 C20orf46"
#: Counted from 1.
_CBAR_COLUMNS = [1456, 3236, 5775]


def _cohort(name: str) -> tuple[Any, Any]:
    table = pd.read_csv(file_of(name))
    y = survsel.outcome(time=table.pop("time"), event=table.pop("event"))
    return table.select_dtypes("number").drop(columns="Age", errors="ignore"), y


def _gehan(name: str, splitter: Any) -> str:
    X, y = _cohort(name)
    scores = cross_val_score(survsel.GehanL0(), X, y, cv=splitter.split(X, y["event"]))
    return f"{len(survsel.GehanL0().fit(X, y).support_)} genes; C {scores.mean():.2f}"


def real(_: argparse.Namespace) -> None:
    if not ready():
        return
    warnings.simplefilter("ignore")
    header("Fit", "Cohort", "Paper", "survsel")
    X, y = _cohort("nki70")
    genes = _SDAR_GENES.split()

    def squares(values: Any, tau: float) -> tuple[Any, float]:
        model = survsel.SDAR(size=14, tau=tau, fit_intercept=False).fit(values, y)
        residuals = np.log(y["time"]) - values @ model.coef_
        return values.columns[model.support_], survsel.stute_weights(y) @ residuals**2

    for tau in (0.01, 1):
        chosen, left = squares(X, tau)
        theirs = f"14 genes; RSS {squares(X[genes], 1)[1]:.3f}" if tau < 1 else "-"
        row(f"`SDAR(size=14, tau={tau})`", "nki70", theirs, f"{chosen.isin(genes).sum()} of those; RSS {left:.3f}")
    columns = survsel.CBAR().fit(*_cohort("dlbcl_rosenwald")).support_ + 1
    row("`CBAR()`", "DLBCL", *(f"Columns: {', '.join(map(str, own))}" for own in (_CBAR_COLUMNS, columns)))
    halves = StratifiedShuffleSplit(20, test_size=0.5, random_state=0)
    row("`GehanL0()`", "DLBCL", "7 genes; C above 0.6", _gehan("dlbcl_rosenwald", halves))
    quarters = StratifiedKFold(4, shuffle=True, random_state=0)
    row("`GehanL0()`", "Beer's lung", "11 genes; C 0.55 to 0.65", _gehan("beer", quarters))


def empty(_: argparse.Namespace) -> None:
    rng = np.random.default_rng(0)
    X = rng.binomial(2, 0.3, (2000, 50_000)).astype(np.int8).T
    wait, limit = rng.exponential(np.exp(X[:, :20] @ np.resize([0.15, -0.15], 20))), rng.uniform(0, 1, len(X))
    shares = 0.2, 0.5, 0.8
    outcomes = [censored(wait, limit, event_share=1 - share) for share in shares]
    header("True features, others", *(f"{share:.0%} censored" for share in shares))
    limited = survsel.SDAR(max_size=60), survsel.SDAR(max_size=60, criterion="cv"), survsel.SDAR(size=20)
    for model in (*limited, survsel.CBAR(screen=60), survsel.BestSubset(loss="cox")):
        supports = [model.fit(X, y).support_ for y in outcomes]
        row(f"`{model}`", *(f"{np.sum(own < 20)}, {np.sum(own >= 20)}" for own in supports))


TABLES = [real, empty]
