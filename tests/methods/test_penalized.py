"""Penalised quadratic losses against scikit-learn and the optimality conditions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sklearn.linear_model import ElasticNet

import survsel
from reference.quadratic import operator
from support import simulate
from survsel import Penalized

LOSSES = ["stute", "leurgans", "additive"]


@pytest.mark.parametrize("loss", ["stute", "leurgans"])
@pytest.mark.parametrize(("penalty", "l1_ratio"), [("lasso", 1.0), ("enet", 0.3)])
@pytest.mark.parametrize("fit_intercept", [True, False])
def test_paths_match_scikit_learn(loss, penalty, l1_ratio, fit_intercept):
    X, y = simulate(n=70, p=900)
    X = (X + 0.3 * X[:, [0]]) * np.linspace(1, 5, 900)
    model = Penalized(loss=loss, penalty=penalty, l1_ratio=l1_ratio, n_alphas=8, criterion=None)
    path = model.set_params(fit_intercept=fit_intercept).fit(X, y).path_
    weights = survsel.stute_weights(y) if loss == "stute" else np.full(70, 1 / 70)
    response = np.log(y["time"]) if loss == "stute" else survsel.leurgans_response(y)
    peer = ElasticNet(l1_ratio=l1_ratio, fit_intercept=fit_intercept, tol=1e-12, max_iter=10**5, warm_start=True)
    for alpha, coef in zip(path.alphas, path.coefs.toarray(), strict=True):
        peer.set_params(alpha=alpha / weights.sum()).fit(X / X.std(0), response, sample_weight=weights)
        assert_allclose(coef * X.std(0), peer.coef_, atol=1e-5)
    assert model.intercept_ == pytest.approx(peer.intercept_, abs=1e-4)
    assert path.sizes[0] == 0 < path.sizes[1]


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("penalty", ["lasso", "adaptive", "mcp", "scad"])
@given(seed=st.integers(0, 10**6), p=st.sampled_from([8, 700]), gamma=st.sampled_from([2.1, 3.7]), ties=st.booleans())
def test_every_point_is_stationary(loss, penalty, seed, p, gamma, ties):
    X, y = simulate(n=40, p=p, seed=seed, ties=ties)
    X = X + X[:, [5]]
    X /= X.std(0)
    M, z = operator(loss, y)
    unit = y["time"].mean() if loss == "additive" else 1
    model = Penalized(loss=loss, penalty=penalty, gamma=gamma, n_alphas=8, criterion=None, keep=[4])
    path = model.fit(X, y).path_
    coefs, alphas = path.coefs.toarray(), path.alphas[:, None]
    sizes = unit * np.abs(coefs)
    if penalty == "adaptive":
        first = model.set_params(penalty="lasso").fit(X, y).path_.coefs.toarray()
        coefs, alphas = coefs[: len(first)], alphas[: len(first)]
        slopes = alphas**2 / (unit * np.abs(first[: len(coefs)]) + 1e-100)
    else:
        slopes = {
            "lasso": alphas + 0 * sizes,
            "mcp": np.maximum(alphas - sizes / gamma, 0),
            "scad": np.clip((gamma * alphas - sizes) / (gamma - 1), 0, alphas),
        }[penalty]
    slopes[:, 4] = 0
    descent = (z - coefs @ X.T @ M) @ X
    violation = np.where(coefs == 0, np.abs(descent) - slopes, np.abs(descent - slopes * np.sign(coefs)))
    assert np.all(violation <= 2e-6 * alphas + 1e-9)


def test_concordance_scores_each_fold_at_its_own_level_of_noise():
    X, y = simulate(n=90, p=40, noise=1.5)
    train, test = np.arange(60), np.arange(60, 90)
    model = Penalized(loss="cox", criterion="concordance", cv=[(train, test)], n_alphas=6).fit(X, y)
    fits = [Penalized(loss="cox", alpha=alpha * np.sqrt(1.5)).fit(X[train], y[train]) for alpha in model.path_.alphas]
    assert_allclose(1 - model.path_.scores, [fit.score(X[test], y[test]) for fit in fits])
    assert model.path_.best == model.path_.scores.argmin() > 0
