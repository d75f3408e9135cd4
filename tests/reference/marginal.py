"""Each marginal statistic of one standardised column, with every pair written out."""

import numpy as np
from scipy.optimize import brentq

from .cbar import buckley_james, censoring_survival
from .quadratic import additive_operator
from .survival import stute_weights


def _uncensored_before(y):
    return censoring_survival(y, np.log(y["time"]) - 1e-9)


def fast(x, y):
    return abs(x @ additive_operator(y)[1])


def psis(x, y):
    def derivatives(beta):
        shares = (y["time"] >= y["time"][y["event"], None]) * np.exp(beta * x)
        shares /= shares.sum(axis=1, keepdims=True)
        return np.sum(x[y["event"]] - shares @ x), np.sum(shares @ x**2 - (shares @ x) ** 2)

    beta = brentq(lambda beta: derivatives(beta)[0], -20, 20)
    return abs(beta) * np.sqrt(derivatives(beta)[1])


def cris(x, y):
    outlives = y["time"][:, None] > y["time"]
    return abs(np.mean(y["event"] / _uncensored_before(y) ** 2 * outlives * np.sign(x[:, None] - x) / 2))


def csirs(x, y):
    earlier = y["time"] < y["time"][:, None]
    return np.mean(np.mean(earlier * x * y["event"] / _uncensored_before(y), axis=1) ** 2)


def crsis(x, y):
    return np.mean(x * ((y["time"] <= y["time"][:, None]) @ stute_weights(y))) ** 2


def dcsis(x, y):
    def double_centred(values):
        distances = np.abs(values[:, None] - values)
        return distances - distances.mean(0) - distances.mean(1)[:, None] + distances.mean()

    a, b = double_centred(x), double_centred(buckley_james(y, np.zeros(len(y))))
    return np.sqrt(np.mean(a * b) / np.sqrt(np.mean(a**2) * np.mean(b**2)))
