"""What the benchmark scripts share."""

from __future__ import annotations

import ctypes
import importlib
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed

import survsel

SHARED = Path(os.environ.get("SURVSEL_DATA", Path(__file__).parents[2] / "shared"))
#: Why the table in the making is not whole.
LEFT_OUT: list[str] = []


def best_time(action: Callable[[], Any], budget: float = 2.0, most: int = 15) -> float:
    """The fastest of as many runs as fit in the budget of seconds, and at least one."""
    time.sleep(0.2)  # The last contender's idle threads spin for a while.
    times: list[float] = []
    while sum(times) < budget and len(times) < most:
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(action: Callable[[], Any]) -> float:
    """How far the process's own memory rises during the action. Linux only; NaN elsewhere."""
    status = Path("/proc/self/status")
    if not status.exists():
        return float("nan")

    def field(name: str) -> float:
        return next(int(line.split()[1]) for line in status.read_text().splitlines() if line.startswith(name)) / 1024

    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = field("VmRSS") - field("RssFile")
    action()
    return field("VmHWM") - field("RssFile") - before


def censored(wait: Any, limit: Any, event_share: float) -> Any:
    """The outcome when the limits are scaled so that this share of the waits ends within them."""
    limit = limit * np.quantile(wait / limit, event_share)
    return survsel.outcome(time=np.minimum(wait, limit), event=wait <= limit)


def replicate(run: Callable[[int], Any], count: int) -> list[Any]:
    """run(seed) for the seeds 0 to count - 1, on all cores."""
    return Parallel(n_jobs=-1)(delayed(run)(seed) for seed in range(count))


def leave_out(reason: str) -> None:
    LEFT_OUT.append(reason)
    print(f"{reason}, so it is left out.", file=sys.stderr)


def peer(module: str) -> Any:
    """The module, or None, with a note, if it is not installed."""
    try:
        return importlib.import_module(module)
    except ImportError:
        leave_out(f"{module} is not installed")
        return None


def seconds(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def speedup(theirs: float | None, ours: float) -> str:
    return "-" if theirs is None else f"{theirs / ours:.1f}x" if theirs < 100 * ours else f"{theirs / ours:.0f}x"


def row(*cells: Any) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    print("|" + "---|" * len(cells))
