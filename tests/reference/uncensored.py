"""The textbook estimator that each method must become when nothing is censored."""

import numpy as np

from . import gehan


def uncensored_coefficients(model, loss, X, y):
    if loss == "gehan":  # Penalised Wilcoxon rank regression.
        coef = gehan.lasso_program(X, y, model.alpha * X.std(0))[1]
        return coef * model.get_support() if hasattr(model, "size") else coef
    coef = np.zeros(X.shape[1])
    chosen = X[:, model.support_]
    coef[model.support_] = np.linalg.lstsq(chosen - chosen.mean(0), np.log(y["time"]), rcond=None)[0]
    return coef
