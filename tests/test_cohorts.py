"""Every estimator on every public cohort."""

import numpy as np
import pytest

from estimators import each_model
from support import COHORTS, cohort


@each_model()
@pytest.mark.parametrize("name", COHORTS)
@pytest.mark.filterwarnings("ignore:.*times? of 0")
def test_a_tuned_fit_converges_and_predicts(case, name):
    X, y = cohort(name)
    model = case.tuned().fit(X, y)
    assert model.converged_
    assert model.score(X, y) >= 0.5
    assert np.isfinite(model.predict_time(X)).all()
