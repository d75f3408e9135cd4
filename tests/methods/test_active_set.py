"""PDAS and SDAR against plain versions of the papers' algorithms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import KFold

import survsel
from reference.active_set import StuteProblem, pdas_path, sdar_path
from reference.survival import stute_weights
from support import cohort, simulate
from survsel import PDAS, SDAR
from survsel.datasets import make_pdas, make_sdar


@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize(
    ("rho", "order", "fit_intercept", "keep"),
    [(0.2, "C", True, []), (0.8, "F", False, []), (0.9, "F", True, [3, 77])],
)
def test_screened_paths_equal_unscreened_ones(rho, order, fit_intercept, keep, n_jobs):
    X, y, _ = make_pdas(n_samples=200, n_features=4000, n_informative=8, rho=rho, ratio=4)
    X = np.asarray(X, order=order)
    problem = StuteProblem(X, y, fit_intercept, keep)
    shared = {"max_size": 30, "fit_intercept": fit_intercept, "keep": keep, "n_jobs": n_jobs}

    model = PDAS(**shared).fit(X, y)
    alphas, coefs = pdas_path(problem, 30)
    assert model.n_passes_ > 2
    assert_allclose(model.path_.alphas, alphas)
    assert_allclose(model.path_.coefs.toarray(), coefs, atol=1e-8)
    for step, tau in [(1, 1.0), (4, 0.5)]:
        path = SDAR(step=step, tau=tau, **shared).fit(X, y).path_
        assert_allclose(path.coefs.toarray(), sdar_path(problem, range(0, 31, step), tau), atol=1e-8)


@given(seed=st.integers(0, 10**6), p=st.sampled_from([12, 300, 1500]), size=st.integers(1, 10))
def test_one_size_equals_the_plain_iteration_on_correlated_columns(seed, p, size):
    X, y = simulate(n=60, p=p, seed=seed)
    X += np.random.default_rng(seed).standard_normal((60, 1))
    expected = sdar_path(StuteProblem(X, y), [size])[0]
    assert_allclose(SDAR(size=size).fit(X, y).coef_, expected, atol=1e-8)


def test_nki70_matches_the_sdar_papers_table():
    X, y = cohort("nki70")
    published = {
        "ALDH4A1": -3.01, "DIAPH3.2": 1.50, "C16orf61": -1.36, "EXT1": 3.89, "FLT1": 1.47, "MMP9": -3.73,
        "CDC42BPA": 1.77, "GSTM3": -0.93, "PECI": 0.99, "MTDH": -1.14, "SLC2A3": 1.20, "RFC4": -1.64,
        "LGP2": 0.85, "C20orf46": -0.85,
    }  # fmt: skip
    X = X[list(published)]
    model = SDAR(size=14, fit_intercept=False).fit(X, y)
    assert_allclose(model.coef_, list(published.values()), atol=0.01)
    residual = np.log(y["time"]) + model.predict(X)
    assert survsel.stute_weights(y) @ residual**2 == pytest.approx(0.2114357, abs=1e-7)


@pytest.mark.parametrize(
    "model",
    [PDAS(), PDAS(criterion="vote"), PDAS(criterion="cv"), SDAR(), SDAR(criterion="hbic", max_size=6)],
    ids=repr,
)
def test_criteria_find_a_strong_signal(model):
    X, y, coef = make_sdar(n_samples=200, n_features=900, n_informative=5, smallest=1, ratio=3)
    true = np.flatnonzero(coef)
    assert set(true) <= set(model.fit(X, y).support_)
    assert len(model.support_) <= 6


def test_cross_validation_refits_each_fold():
    X, y = simulate(p=1200)
    cv = KFold(4)
    expected = np.zeros(6)
    for train, test in cv.split(X):
        weights = stute_weights(y[train])
        for k, coef in enumerate(sdar_path(StuteProblem(X[train], y[train]), range(6))):
            residual = np.log(y["time"]) - X @ coef
            residual -= np.average(residual[train], weights=weights)
            expected[k] += stute_weights(y)[test] @ residual[test] ** 2 / stute_weights(y).sum()
    path = SDAR(criterion="cv", cv=cv, max_size=5).fit(X, y).path_
    assert_allclose(path.scores, expected)
    assert path.best == expected.argmin()


def test_the_tuned_alpha_gives_the_tuned_model():
    X, y = simulate(p=900)
    tuned = PDAS().fit(X, y)
    assert_allclose(PDAS(alpha=tuned.alpha_).fit(X, y).coef_, tuned.coef_)


def test_an_alpha_out_of_reach_warns():
    with pytest.warns(UserWarning, match="not reached within 5 features"):
        PDAS(alpha=1e-9, max_size=5).fit(*simulate())


def test_the_residual_stop_ends_the_path():
    model = SDAR(tol=0.5, criterion=None).fit(*simulate(noise=0.4))
    assert_array_equal(model.path_.sizes, [0, 1, 2, 3])
    assert_array_equal(model.support_, [0, 1, 2])


def test_an_exact_fit_ends_the_path():
    X, y = simulate(p=2000, noise=0)
    model = SDAR().fit(X, y)
    assert_array_equal(model.support_, [0, 1, 2])
    assert model.path_.sizes.max() == 3


def test_running_out_of_iterations_warns():
    X, y, _ = make_sdar(n_samples=200, n_features=2000)
    with pytest.warns(ConvergenceWarning):
        assert not SDAR(size=20, max_iter=1).fit(X, y).converged_


@pytest.mark.parametrize(
    "model",
    [PDAS(decay=1), PDAS(alpha=-1), PDAS(n_alphas=2.5), PDAS(criterion="aic"), PDAS(fit_intercept="no"), PDAS(n_jobs=0),
     SDAR(tau=0), SDAR(step=0), SDAR(size=-1), SDAR(size=True), SDAR(criterion="vote"), SDAR(keep=[99])],
    ids=repr,
)  # fmt: skip
def test_a_bad_argument_is_named(model):
    with pytest.raises((ValueError, TypeError), match=repr(model).split("(")[1].split("=")[0]):
        model.fit(*simulate())


@pytest.mark.parametrize("censoring", [0.2, 0.8])
def test_an_empty_result_says_what_to_try(censoring):
    X, y, _ = survsel.datasets.make_pdas(n_features=200, n_informative=0, censoring=censoring)
    said = str(SDAR().fit(X, y).summary())
    assert "EBIC is best without features" in said
    assert "a fixed `size`, or `criterion='cv'`" in said
    assert ("BestSubset with `loss='cox'`" in said) == (censoring > 0.5)
