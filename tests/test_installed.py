"""What any installation must do. It needs pytest and no extra, so that it can run on a fresh wheel."""

import importlib.metadata
import json
import os
import subprocess
import sys

import pytest

import survsel
from survsel import _core

# Both libraries use their OpenMP, one after the other and back again.
BESIDE_SCIKIT_LEARN = """
import numpy as np
X = np.random.default_rng(0).standard_normal((200, 2000))

def theirs():
    from sklearn.cluster import KMeans
    assert len(set(KMeans(3, n_init=1, random_state=0).fit(np.tile(X[:, :5], (20, 1))).labels_)) == 3

def ours():
    import survsel
    y = survsel.outcome(time=np.exp(X[:, 7] - X[:, 1500]), event=X[:, 0] < 1)
    assert list(survsel.SDAR(size=2, n_jobs=2).fit(X, y).support_) == [7, 1500]
"""

# Importing survsel imports scikit-learn, so only loading the core by its path puts our OpenMP first.
CORE_FIRST = f"""
import importlib.util, sys
spec = importlib.util.spec_from_file_location("survsel._core", {_core.__file__!r})
spec.loader.exec_module(sys.modules.setdefault(spec.name, importlib.util.module_from_spec(spec)))
assert "sklearn" not in sys.modules
"""


def python(*arguments, folder=None, **environment):
    command, env = [sys.executable, *arguments], os.environ | environment
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_command_line_at_the_baseline_instruction_set(tmp_path):
    python("-m", "survsel", "simulate", "cbar", "--samples", "300", "--out", "data.csv", folder=tmp_path)
    fit = "-m", "survsel", "fit", "data.csv", "--outer-cv", "0", "--json", "--out", "result"
    widest, baseline = (json.loads(python(*fit, folder=tmp_path, SURVSEL_SIMD=level)) for level in ("", "baseline"))
    coefficients = [{each["name"]: each["coef"] for each in result["selected"]} for result in (widest, baseline)]
    assert coefficients[0]
    assert coefficients[1] == pytest.approx(coefficients[0], rel=1e-6)
    assert (tmp_path / "result/report.html").stat().st_size > 10_000


@pytest.mark.parametrize("order", ["theirs ours theirs ours", "ours theirs ours theirs", "core ours theirs ours"])
def test_beside_the_openmp_of_scikit_learn(order):
    if order.startswith("core") and sys.platform == "win32":
        pytest.skip("on Windows the package must tell the core where its libraries are")
    steps = [CORE_FIRST if step == "core" else f"{step}()" for step in order.split()]
    assert python("-c", "\n".join([BESIDE_SCIKIT_LEARN, *steps, "print('done')"]), OMP_NUM_THREADS="2") == "done\n"


@pytest.mark.skipif("SURVSEL_WHEEL" not in os.environ, reason="a build from source may go without OpenMP")
def test_a_wheel_has_threads_and_its_own_version():
    assert _core.has_threads()
    assert importlib.metadata.version("survsel") == survsel.__version__
