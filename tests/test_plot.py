import io

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import survsel
from estimators import each_model
from support import simulate
from survsel import plot


def drawn(function, *arguments):
    ax = Figure().subplots()
    assert function(*arguments, ax=ax) is ax
    ax.figure.savefig(io.BytesIO(), format="svg")
    return ax


@each_model()
def test_model_plots_show_the_model(case):
    X, y = simulate(n=80, p=12)
    model = case.tuned().fit(pd.DataFrame(X).add_prefix("$\\g$"), y)
    assert len(drawn(plot.path, model).lines) == 1 + len(np.unique(model.path_.coefs.indices))
    widths = [bar.get_width() for bar in drawn(plot.coefficients, model).patches]
    assert_allclose(sorted(widths), sorted(model.coef_[model.support_]))
    if np.isnan(model.path_.scores).all():
        with pytest.raises(ValueError, match="not tuned"):
            plot.tuning_curve(model)
    else:
        assert drawn(plot.tuning_curve, model).lines[-1].get_ydata()[0] == model.path_.scores[model.path_.best]


def test_an_empty_model_can_be_drawn():
    X, y = simulate()
    model = survsel.SDAR(size=0).fit(X, y)
    assert drawn(plot.coefficients, model).texts[0].get_text() == "No feature was selected"
    assert len(drawn(plot.path, model).lines) == 1
    assert drawn(plot.kaplan_meier, y, model.predict(X)).get_legend_handles_labels()[1] == ["All (n = 120)"]


def test_frequencies_and_risk_groups():
    X, y = simulate()
    stable = survsel.StabilitySelection(estimator=survsel.SDAR(size=4), n_resamples=10).fit(X, y)
    assert [bar.get_width() for bar in drawn(plot.frequencies, stable).patches[:3]] == [1, 1, 1]
    lowest = np.argsort(X[:, 1])[:40]
    assert_allclose(drawn(plot.kaplan_meier, y, X[:, 1]).lines[0].get_ydata()[1:], survsel.kaplan_meier(y[lowest])[1])
