"""Runs adelie, which needs an old NumPy and so may live in another environment: SURVSEL_ADELIE names its Python."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import leave_out

_PROGRAM = """
import os, sys, time, numpy as np, adelie
data = dict(np.load(sys.argv[1]))
X, settings = np.asfortranarray(data["X"]), dict(intercept=False, early_exit=False, progress_bar=False)
settings["groups"] = data.get("groups")
times = []
for threads in map(int, data.get("threads", (1, os.cpu_count()) * 2)):
    start = time.perf_counter()
    if "response" in data:
        glm = adelie.glm.gaussian(data["response"])
    else:
        glm = adelie.glm.cox(np.zeros(len(X)), data["time"], data["event"].astype(float))
    state = adelie.grpnet(X, glm, lmda_path=data["alphas"], n_threads=threads, **settings)
    times.append(time.perf_counter() - start)
np.savez(sys.argv[1], time=min(times), coefs=state.betas.toarray())
"""


def adelie_path(**data: Any) -> tuple[float, Any] | None:
    """Its best time on one thread or all, and its coefficients."""
    python = os.environ.get("SURVSEL_ADELIE", sys.executable)
    if subprocess.run([python, "-c", "import adelie"], capture_output=True).returncode:
        leave_out("adelie is not installed")
        return None
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "data.npz"), **data)
        subprocess.run([python, "-c", _PROGRAM, path], check=True)
        result = np.load(path)
        return float(result["time"]), result["coefs"]
