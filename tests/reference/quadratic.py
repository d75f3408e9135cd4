"""Each quadratic loss as b'X'MXb / 2 - b'X'z, with M written out."""

import numpy as np

from .cbar import leurgans_integral
from .survival import stute_weights


def operator(loss, y):
    weights = stute_weights(y) if loss == "stute" else np.full(len(y), 1 / len(y))
    M = np.diag(weights) - np.outer(weights, weights) / weights.sum()
    return M, M @ (np.log(y["time"]) if loss == "stute" else leurgans_integral(y))
