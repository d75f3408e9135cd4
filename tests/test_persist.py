import json
import os
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal, assert_equal
from sklearn.model_selection import KFold

import survsel
from estimators import each
from support import simulate

FIXTURES = Path(__file__).parent / "fixtures"


def public_state(model):
    state = {name: value for name, value in vars(model).items() if not name.startswith("_")}
    if "path_" in state:
        state["path_"] = vars(model.path_) | {"coefs": model.path_.coefs.toarray()}
    return state


@each()
def test_a_model_comes_back_whole(case, tmp_path):
    X, y = simulate()
    X = pd.DataFrame(X).add_prefix("g")
    model = case.tuned(keep=["g9"]).fit(X, y)
    survsel.save(model, tmp_path / "model.json")
    loaded = survsel.load(tmp_path / "model.json")
    assert_equal(public_state(loaded), public_state(model))
    assert str(loaded.summary()) == str(model.summary())
    if case.predicts:
        assert_array_equal(loaded.predict_survival_function(X, True), model.predict_survival_function(X, True))


def test_stability_selection_and_a_splitter(tmp_path):
    model = survsel.StabilitySelection(estimator=survsel.SDAR(size=2, cv=KFold()), n_resamples=4).fit(*simulate())
    with pytest.warns(UserWarning, match="cv=KFold.*cannot be saved"):
        survsel.save(model, tmp_path / "model.json")
    loaded = survsel.load(tmp_path / "model.json")
    assert loaded.estimator.size == 2
    assert_array_equal(loaded.frequencies_, model.frequencies_)


@pytest.mark.parametrize("effect", ["log_time", "hazard"])
def test_version_1_files_open(effect):
    """Never write these fixtures again: every later release must open them as they are."""
    model = survsel.load(FIXTURES / f"v1_{effect}.json")
    expected = pd.read_csv(FIXTURES / f"v1_{effect}.tsv", sep="\t")
    predicted = pd.DataFrame(survsel.io.predict_file(model, FIXTURES / "v1_samples.csv", times=[5, 10]))
    assert_allclose(predicted.iloc[:, 1:], expected.iloc[:, 1:], rtol=1e-12)
    assert_array_equal(model.path_.coefs[model.path_.best].toarray()[0], model.coef_)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged or cut short"),
        (lambda text: text.replace('"n_samples": 6', '"n_samples": 7'), "damaged or was edited"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "newer survsel"),
        (lambda text: "[1]", "not a survsel model"),
    ],
)
def test_a_bad_file_says_so(change, message, tmp_path):
    (tmp_path / "model.json").write_text(change((FIXTURES / "v1_log_time.json").read_text()))
    with pytest.raises(ValueError, match=message):
        survsel.load(tmp_path / "model.json")


def test_loading_calls_nothing_but_an_estimator(tmp_path):
    document = json.loads((FIXTURES / "v1_log_time.json").read_text())
    document |= {"estimator": "load", "parameters": {"path": "x"}}
    document["sha256"] = survsel._persist._digest(dict(list(document.items())[4:]))
    (tmp_path / "model.json").write_text(json.dumps(document))
    with pytest.raises(ValueError, match="unknown estimator"):
        survsel.load(tmp_path / "model.json")


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "model.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        survsel.save(survsel.SDAR().fit(*simulate()), tmp_path / "model.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("model.json", "earlier")]
