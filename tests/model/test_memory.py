"""A fit stays within its memory, or refuses before it reads X."""

import json
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import survsel
from estimators import each
from files import run
from support import run_python, simulate, simulate_cox
from survsel._assess import resampling
from survsel._common import memory
from survsel._model import options

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def need_of(model, X, y, monkeypatch):
    monkeypatch.setattr(options, "memory_left", lambda: 1.0)
    with pytest.raises(MemoryError, match=f"too little memory for {len(X)} rows") as caught:
        model.fit(X, y)
    return caught.value.__context__.args[1]


@each(lambda case: case.predicts and not case.draws_at_random)
def test_the_least_memory_gives_the_same_model(case, monkeypatch):
    X, y = simulate(n=150, p=1500)
    roomy, tight = case.fixed().fit(X, y), case.fixed()
    need = need_of(tight, X, y, monkeypatch)
    # The size of GehanL0's lasso is not known beforehand.
    monkeypatch.setattr(options, "memory_left", lambda: need * (2 if isinstance(tight, survsel.GehanL0) else 1))
    assert_allclose(tight.fit(X, y).coef_, roomy.coef_, atol=1e-4)


def test_a_path_ends_where_the_memory_does(monkeypatch):
    X, y = simulate(n=300, p=1000, noise=2)
    whole, short = survsel.Penalized(criterion=None).fit(X, y).path_, survsel.Penalized(criterion=None)
    need = need_of(short, X, y, monkeypatch)
    monkeypatch.setattr(options, "memory_left", lambda: need)
    with pytest.warns(UserWarning, match="ended early, because the memory holds"):
        path = short.fit(X, y).path_
    assert path.status == "memory"
    assert 10 < path.sizes[-1] < whole.sizes[-1] / 2
    assert_allclose(path.coefs.toarray(), whole.coefs[: len(path)].toarray(), atol=1e-5)
    with pytest.raises(MemoryError, match="too little memory"):
        short.set_params(alpha=whole.alphas[-1]).fit(X, y)


def test_a_large_cohort_goes_without_folds_that_do_not_fit(monkeypatch):
    X, y = simulate_cox(n=9000, p=60, effects=(0.06,))
    model = survsel.BestSubset(loss="cox")
    need = need_of(model, X, y, monkeypatch)
    monkeypatch.setattr(options, "memory_left", lambda: need)
    with pytest.warns(UserWarning, match="too small for cross-validation"):
        assert (model.fit(X, y).ridge_, model.cv_score_) == (0, None)


@pytest.mark.parametrize("model", [survsel.SDAR(size=30), survsel.Penalized(criterion=None)], ids=["refuses", "ends"])
def test_folds_that_outgrow_their_share_run_alone(model, tmp_path, monkeypatch):
    X, y = simulate(n=200, p=300, noise=2)
    np.save(tmp_path / "x.npy", X.astype(np.float16))
    streamed = np.load(tmp_path / "x.npy", mmap_mode="r")
    expected = survsel.evaluate(model, streamed, y, repeats=1).risks
    monkeypatch.setattr(resampling, "_COLUMNS_EACH", 1)
    monkeypatch.setattr(resampling, "memory_left", lambda: 2e6)
    assert_allclose(survsel.evaluate(model, streamed, y, repeats=1).risks, expected, atol=1e-4)


@linux_only
def test_what_a_fit_asks_for_is_enough():
    printed = run_python(r"""
import ctypes, re, survsel
from pathlib import Path
from support import simulate_cox
from survsel._model import options

def held(field):
    return 1024 * int(re.search(field + r":\s*(\d+)", Path("/proc/self/status").read_text())[1])

X, y = simulate_cox(n=30_000, p=400)
subsets = survsel.BestSubset(loss="cox"), survsel.BestSubset(size=5, ridge=1)
for model in *subsets, survsel.Discovery(), survsel.SPES(size=9):
    model.fit(X[:200], y[:200])
    options.memory_left = lambda: 1.0
    try:
        model.fit(X, y)
    except MemoryError as error:
        need = error.__context__.args[1]
    options.memory_left = lambda: need
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = held("VmRSS")
    model.fit(X, y)
    print((held("VmHWM") - before) / need)
    options.memory_left = lambda: 1e12
""")
    shares = np.array(printed.split(), float)
    assert_array_equal((shares > 0.3) & (shares <= 1), [True] * 4, err_msg=printed)


@linux_only
def test_the_flag(tmp_path, capsys):
    run(capsys, "simulate", "cbar", "--out", table := tmp_path / "t.csv")
    command = "fit", table, "--outer-cv", 2, "--json"
    code, _, said = run(capsys, *command, "--memory", 0.01)
    assert (code, "that needs about" in said, "the limit is 0.01 GB (--memory)" in said) == (2, True, True)
    assert "--memory must be a positive" in run(capsys, *command, "--memory", 0)[2]
    assert not memory.is_stated()
    assert json.loads(run(capsys, *command, "--memory", 100)[1]) == json.loads(run(capsys, *command)[1])


def test_progress_counts_the_passes(capsys):
    model = survsel.BestSubset(verbose=True).fit(*simulate(p=2000))
    assert f"left, pass {model.n_passes_}\n" in capsys.readouterr().err
