import numpy as np
import pytest

from survsel import datasets


@pytest.mark.parametrize("name", datasets.__all__)
def test_designs_are_seeded_and_censored_as_asked(name):
    make = getattr(datasets, name)
    X, y, coef = make(n_samples=4000, n_features=40, censoring=0.4, random_state=1)
    assert X.shape == (4000, 40) == (len(y), len(coef))
    assert 1 - y["event"].mean() == pytest.approx(0.4, abs=0.025)
    assert np.array_equal(y, make(n_samples=4000, n_features=40, censoring=0.4, random_state=1)[1])


def test_correlations_follow_the_papers():
    X, _, _ = datasets.make_pdas(n_samples=20000, n_features=20, rho=0.6)
    assert np.cov(X.T)[5, 5:8] == pytest.approx([1, 0.6, 0.36], abs=0.04)
    X, _, _ = datasets.make_sdar(n_samples=20000, n_features=20, rho=0.5)
    assert np.cov(X.T)[5, 5:9] == pytest.approx([1.5, 1.0, 0.25, 0], abs=0.05)
