"""An estimator's arguments, as the core's options. The core checks their ranges."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral
from typing import Any

import numpy as np
from sklearn.utils import check_random_state
from tqdm.auto import tqdm

from survsel import _core
from survsel._common.memory import NotEnoughMemory, has_share, memory_left, refusal
from survsel._data.features import Features
from survsel._data.outcome import split_outcome

_ENUMS = {
    "criterion": "Criterion",
    "loss": "Loss",
    "ties": "Ties",
    "penalty": "Penalty",
    "solver": "Solver",
    "method": "MarginalMethod",
}


class Defaults:
    """The defaults of one of the core's options classes, as an estimator's arguments."""

    def __init__(self, options: type) -> None:
        self._options = options()

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._options, name)
        return value.name if name in _ENUMS else value


def fill_options(options: Any, parameters: Mapping[str, Any], features: Features, y: Any, groups: Any) -> None:
    own = dict(parameters)
    own.pop("verbose", None)
    options.column_name = features.label
    options.keep = features.positions(own.pop("keep", None))
    options.threads = thread_count(own.pop("n_jobs", None))
    options.seed = seed_of(own.pop("random_state", 0))
    if own.get("cv") is None:
        own.pop("cv", None)
    elif not isinstance(own["cv"], Integral):
        options.folds = given_folds(own.pop("cv"), y, groups)
    for name, value in own.items():
        _set(options, name, _member(name, value) if name in _ENUMS else value)


def _set(options: Any, name: str, value: Any) -> None:
    is_flag = isinstance(getattr(options, name), bool)
    if is_flag == isinstance(value, (bool, np.bool_)):
        try:
            return setattr(options, name, value)
        except TypeError:
            pass
    expected = "True or False" if is_flag else "a whole number" if isinstance(value, float) else "a number"
    raise TypeError(f"{name} must be {expected}, got {value!r}")


def _member(name: str, value: Any) -> Any:
    members = dict(getattr(_core, _ENUMS[name]).__members__)
    if "last" in members:
        members[None] = members.pop("last")
    if not isinstance(value, (str, type(None))) or value not in members:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, members))}, got {value!r}")
    return members[value]


def thread_count(n_jobs: Any) -> int:
    """0 stands for OpenMP's default. Negative values count back from all cores, as in joblib."""
    if n_jobs is None:
        return 0
    if not isinstance(n_jobs, Integral) or n_jobs == 0:
        raise ValueError(f"n_jobs must be None or a whole number other than 0, got {n_jobs!r}")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(int(n_jobs), 4 * cores) if int(n_jobs) > 0 else max(cores + 1 + int(n_jobs), 1)


def seed_of(random_state: Any) -> int:
    if isinstance(random_state, Integral) and 0 <= int(random_state) < 2**64:
        return int(random_state)
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(2**31 - 1))
    if random_state is None or isinstance(random_state, np.random.RandomState):
        return int(check_random_state(random_state).randint(2**31 - 1))
    raise ValueError(f"random_state must be None, a generator or a whole number from 0, got {random_state!r}")


def given_folds(cv: Any, y: Any, groups: Any) -> list[Any]:
    _, event = split_outcome(y)
    if isinstance(cv, str) or not (hasattr(cv, "split") or np.iterable(cv)):
        raise TypeError(f"cv must be a number of folds, a splitter or a list of (train, test) rows, got {cv!r}")
    rows = np.arange(len(event))
    labels = () if groups is None else (np.asarray(groups),)
    splits = cv.split(rows[:, None], event, *labels) if hasattr(cv, "split") else cv
    try:
        folds = [_core.Fold(rows[train].tolist(), rows[test].tolist()) for train, test in splits]
    except TypeError as error:
        raise TypeError(f"cv must give pairs of (train, test) rows: {error}") from None
    except IndexError as error:
        raise ValueError(f"cv names rows that X does not have: {error}") from None
    if not folds:
        raise ValueError("cv gave no folds; a generator is used up by one fit, so pass a list or a splitter")
    return folds


def fit_within_memory(options: Any, design: Any, outcome: Any) -> Any:
    options.memory = memory_left()
    try:
        result = options.fit(design, outcome)
    except MemoryError as error:
        if len(error.args) != 2 or not isinstance(error.args[1], float):
            raise
        raise refusal(error.args[0], error.args[1], options.memory) from None
    if has_share() and getattr(result, "end", None) == _core.PathEnd.memory:
        raise NotEnoughMemory("the search outgrew its share of the memory")
    return result


@contextmanager
def progress_bar(options: Any, label: str, shown: bool) -> Iterator[None]:
    if not shown:
        yield
        return
    with tqdm(total=100, desc=label, bar_format="{l_bar}{bar}| {elapsed}, about {remaining} left{postfix}") as bar:
        options.on_pass = lambda number: bar.set_postfix_str(f"pass {number}")
        options.progress = lambda share: bar.update(int(100 * share) - bar.n)
        yield
        bar.update(100 - bar.n)
