"""PLINK, mapped files, Zarr and Dask give what a matrix in memory gives."""

import json
import os
import pickle
import signal
import sys
import threading

import bed_reader
import dask.array
import joblib
import numpy as np
import pandas as pd
import pytest
import zarr
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose, assert_array_equal

import survsel
from estimators import each, statistics
from files import run
from support import simulate
from survsel import _core
from survsel._data import blocks
from survsel._data.features import as_features
from survsel.io import predict_file, read_plink
from survsel.io._formats.plink.read import _genotypes
from survsel.io._table import memory


def write_plink(path, calls, flip=False):
    n, p = calls.shape
    alleles = ["A"] * p, ["G"] * p
    properties = {"iid": [f"P{i}" for i in range(n)], "sid": [f"rs{j}" for j in range(p)]}
    properties |= {"allele_1": alleles[flip], "allele_2": alleles[not flip]}
    bed_reader.to_bed(path, 2 - calls if flip else calls, properties)
    return path


def genotypes(n, p):
    rng = np.random.default_rng(0)
    calls = rng.binomial(2, rng.uniform(0.2, 0.5, p), (n, p)).astype(float)
    calls[1:][rng.random((n - 1, p)) < 0.03] = np.nan
    return calls, np.where(np.isnan(calls), np.nanmean(calls, axis=0), calls)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    calls, X = genotypes(151, 600)
    rng = np.random.default_rng(1)
    age = rng.normal(60, 5, 151).round()
    log_time = 2 + X[:, [3, 250, 599]] @ [1.2, -1.2, 1] - 0.05 * (age - 60) + 0.3 * rng.standard_normal(151)
    limit = rng.normal(4.2, 1, 151)
    y = survsel.outcome(time=np.exp(np.minimum(log_time, limit)), event=log_time <= limit)
    write_plink(folder / "g.bed", calls)
    write_plink(folder / "flipped.bed", calls, flip=True)
    np.save(folder / "x.npy", X)
    zarr.open_array(folder / "x.zarr", mode="w", shape=X.shape, dtype=X.dtype, chunks=(100, 64))[:] = X
    table = pd.DataFrame({"IID": [f"P{i}" for i in range(151)], "age": age, "time": y["time"], "event": y["event"]})
    table.to_csv(folder / "ordered.tsv", sep="\t", index=False)
    table.iloc[:9:-1].to_csv(folder / "pheno.tsv", sep="\t", index=False)
    return folder, X, y, age


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.parametrize("n", [3, 64, 1103])
@pytest.mark.parametrize(("m", "rough", "squares"), [(1, False, 0), (2, True, 0), (5, False, 2), (20, True, 0)])
def test_sweep_of_genotypes_matches_bed_reader(n, m, rough, squares, tmp_path):
    path = write_plink(tmp_path / "g.bed", genotypes(n, 301)[0])
    with bed_reader.open_bed(path) as peer:
        X, found = peer.read(dtype="float64"), read_plink(path)
        assert (found.columns, found.sample_ids) == (list(peer.sid), list(peer.iid))
        assert_array_equal(found.counted_alleles, peer.allele_1)
    X = np.where(np.isnan(X), np.nanmean(X, axis=0), X)
    assert_allclose(np.asarray(found), X, rtol=1e-15)
    vectors = np.random.default_rng(0).random((n, m))
    expected = np.column_stack([(X - X[2]).T @ vectors, ((X - X[2]) ** 2).T @ vectors[:, :squares], X[2]])
    products = found.design.sweep(vectors, vectors[:, :squares], 2, rough, False, 0)
    assert_allclose(products, expected, atol=n * (1e-5 if rough else 1e-13))


@each(variants=False)
def test_every_storage_gives_the_fit_in_memory(case, study, client, monkeypatch):
    folder, X, y, _ = study
    monkeypatch.setattr(blocks, "_BLOCK_BYTES", 200_000)
    expected = case.tuned().fit(X, y)
    on_disk = [np.load(folder / "x.npy", mmap_mode="r"), zarr.open_array(folder / "x.zarr", mode="r")]
    for stored in [read_plink(folder / "g"), *on_disk, dask.array.from_array(X, chunks=(-1, 300))]:
        model = case.tuned().fit(stored, y)
        assert_array_equal(model.support_, expected.support_)
        assert_allclose(statistics(model), statistics(expected), atol=1e-3 if case.loss == "gehan" else 1e-6)


def test_views_are_pickled_as_their_files(study):
    for view in (read_plink(study[0] / "g"), as_features(np.load(study[0] / "x.npy", mmap_mode="r"))):
        content = pickle.dumps(view.rows(np.array([5, 2])))
        assert len(content) < 20_000
        assert_allclose(np.asarray(pickle.loads(content)), study[1][[5, 2]])


@pytest.mark.parametrize(
    ("suffix", "change", "message"),
    [
        (".bed", lambda content: content[:-5], "truncated"),
        (".bed", lambda content: b"abc" + content[3:], "magic number 616263"),
        (".fam", lambda content: b"".join(content.splitlines(True)[:100]), "100 samples of g.fam"),
        (".fam", lambda content: b"".join(content.splitlines(True)[:-1]), "more than the 150 samples"),
        (".bim", lambda content: content[:-4], "line 600"),
    ],
)
def test_damaged_plink_files(suffix, change, message, study, tmp_path):
    for own in (".bed", ".bim", ".fam"):
        content = (study[0] / f"g{own}").read_bytes()
        (tmp_path / f"g{own}").write_bytes(change(content) if own == suffix else content)
    with pytest.raises(ValueError, match=message):
        read_plink(tmp_path / "g.bed")


def test_genotypes_from_the_command_line(study, tmp_path, capsys):
    folder, X, y, age = study
    flags = "--outcome", folder / "pheno.tsv", "--keep", "age", "--method", "sdar", "--json", "--out", tmp_path
    selected = json.loads(run(capsys, "fit", folder / "g.bed", *flags)[1])["selected"]
    assert [(each["name"], each["allele"]) for each in selected] == [
        ("rs3", "A"),
        ("rs250", "A"),
        ("rs599", "A"),
        ("age", ""),
    ]
    whole = np.column_stack([X, age])
    expected = survsel.SDAR(keep=[600]).fit(whole[10:], y[10:])
    for name in ("g.bed", "flipped.bed"):
        risks = predict_file(survsel.load(tmp_path / "model.json"), folder / name, folder / "pheno.tsv")["risk"]
        assert_allclose(risks[10:], expected.predict(whole[10:]), atol=1e-9)
    with pytest.raises(ValueError, match="counts allele G"):
        survsel.SDAR().fit(read_plink(folder / "g"), y).predict(read_plink(folder / "flipped"))


@pytest.mark.parametrize("name", ["x.npy", "x.zarr", "g.bed"])
def test_the_scheduler_flag_changes_nothing(name, study, client, capsys, monkeypatch):
    monkeypatch.setattr(memory, "_SMALL_BYTES", 0)
    command = (
        "fit",
        study[0] / name,
        "--outcome",
        study[0] / "ordered.tsv",
        "--method",
        "spes",
        "--outer-cv",
        2,
        "--json",
    )
    local = json.loads(run(capsys, *command)[1])
    before = client.cluster.scheduler.n_tasks
    remote = json.loads(run(capsys, *command, "--scheduler", client.scheduler.address)[1])
    assert client.cluster.scheduler.n_tasks > before
    assert remote["held_out_c"] == pytest.approx(local["held_out_c"])
    assert [each["name"] for each in remote["selected"]] == [each["name"] for each in local["selected"]]


def test_half_samples_spread_through_joblib(study, client):
    model = survsel.StabilitySelection(estimator=survsel.SDAR(size=4), n_resamples=6)
    expected, before = model.fit(study[1], study[2]).frequencies_, client.cluster.scheduler.n_tasks
    with joblib.parallel_config(backend="dask"):
        assert_array_equal(model.fit(read_plink(study[0] / "g"), study[2]).frequencies_, expected)
    assert client.cluster.scheduler.n_tasks > before


@pytest.mark.parametrize("form", ["array", "genotypes"])
def test_killing_a_worker_changes_nothing(form, study, client, monkeypatch):
    folder, X, y, _ = study
    client.wait_for_workers(2)
    compute, calls = blocks._compute, []

    def killing(tasks):
        calls.append(len(tasks))
        if len(calls) == (3 if form == "array" else 2):
            holder = max(client.has_what().items(), key=lambda held: len(held[1]))[0]
            os.kill(client.run(os.getpid)[holder], signal.SIGTERM)
        return compute(tasks)

    monkeypatch.setattr(blocks, "_compute", killing)
    array = dask.array.from_array(X, chunks=(-1, 100))
    model = survsel.SDAR().fit(array if form == "array" else _genotypes([folder / "g.bed"], 2), y)
    assert len(calls) > (3 if form == "array" else 1)
    assert_allclose(model.coef_, survsel.SDAR().fit(X, y).coef_)


def test_many_outcomes_survive_a_failure_and_resume(study, tmp_path, capsys):
    table = pd.read_csv(study[0] / "pheno.tsv", sep="\t")
    table.assign(event=0).to_csv(tmp_path / "heart.csv", index=False)
    table.to_csv(tmp_path / "kidney.csv", index=False)
    outcomes = "--outcome", tmp_path / "heart.csv", "--outcome", tmp_path / "kidney.csv"
    command = (
        "fit",
        study[0] / "g.bed",
        *outcomes,
        "--method",
        "sdar",
        "--outer-cv",
        0,
        "--out",
        tmp_path / "out",
        "--json",
    )
    code, out, notes = run(capsys, *command)
    assert (code, "1 of 2 outcomes failed: heart" in notes) == (2, True)
    assert json.loads(out)["outcomes"]["kidney"]["n_samples"] == 141

    written = (tmp_path / "out/kidney/model.json").stat().st_mtime_ns
    table.to_csv(tmp_path / "heart.csv", index=False)
    code, _, notes = run(capsys, *command)
    assert (code, "kidney: finished earlier" in notes, (tmp_path / "out/heart/report.html").exists()) == (0, True, True)
    assert (tmp_path / "out/kidney/model.json").stat().st_mtime_ns == written
    assert "finished earlier" not in run(capsys, *command, "--size", 2)[2]


def fit_inside_a_task(X, y):
    return survsel.SDAR().fit(dask.array.from_array(X, chunks=(-1, 200)), y).coef_


def test_fits_on_dask_arrays_may_fill_every_worker(study, client):
    _, X, y, _ = study
    with joblib.parallel_config(backend="dask"):
        found = joblib.Parallel(n_jobs=-1, batch_size=1, timeout=120)([joblib.delayed(fit_inside_a_task)(X, y)] * 4)
    assert_allclose(found, [survsel.SDAR().fit(X, y).coef_] * 4)


def test_other_threads_run_while_genotypes_are_first_read():
    codes, turns, finished = np.zeros(10**8, dtype=np.uint8), [], threading.Event()

    def take_turns():
        while not finished.wait(1e-5):
            turns.append(None)

    interval, other = sys.getswitchinterval(), threading.Thread(target=take_turns)
    sys.setswitchinterval(1000)  # Only a call that lets go of the GIL gives a turn.
    try:
        other.start()
        before = len(turns)
        for _ in range(100):
            if len(turns) == before:
                _core.genotype_design(codes, 4000)
        assert len(turns) > before
    finally:
        sys.setswitchinterval(interval)
        finished.set()


def test_entries_past_two_to_the_31(tmp_path):
    X, y = simulate(n=1100, p=3)
    shape = 1100, 2**31 // 1100 + 1000
    # Most of the file is a hole, which takes no room on disk.
    stored = np.lib.format.open_memmap(tmp_path / "x.npy", "w+", np.int8, shape, fortran_order=True)
    stored[:, -3:] = small = np.round(20 * X)
    model = survsel.SDAR(size=3).fit(stored, y)
    assert list(model.support_ - shape[1]) == [-3, -2, -1]
    assert_allclose(model.predict(stored), survsel.SDAR(size=3).fit(small, y).predict(small))
