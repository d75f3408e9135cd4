"""Runs R packages that are installed on this machine."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from common import leave_out

_PROGRAM = """
values <- matrix(readBin("data", "double", {n} * ({p} + 3)), {n})
time <- values[, 1]; event <- values[, 2]; weight <- values[, 3]; X <- values[, -(1:3)]
fastest <- function(action) min(replicate(5, system.time(action())[["elapsed"]]))
{code}
writeBin(as.double(result), "result")
"""


def r_peer(package: str) -> Callable[..., Any] | None:
    """A function that runs R code on X, time, event and weight and returns its `result`, or None."""
    rscript = shutil.which("Rscript")
    if not rscript or subprocess.run([rscript, "-e", f"library({package})"], capture_output=True).returncode:
        leave_out(f"The R package {package} is not installed")
        return None

    def run(code: str, X: Any, y: Any, weight: Any = 1.0) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            np.column_stack([y["time"], y["event"], np.broadcast_to(weight, len(y)), X]).T.tofile(Path(folder, "data"))
            program = f"suppressMessages(library({package}))" + _PROGRAM.format(n=len(X), p=X.shape[1], code=code)
            done = subprocess.run([rscript, "-"], input=program, cwd=folder, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(done.stderr)
            return np.fromfile(Path(folder, "result"))

    return run
