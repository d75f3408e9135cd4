import numpy as np


def stute_weights(y):
    n = len(y)
    weights, product = np.zeros(n), 1.0
    for rank, row in enumerate(np.lexsort((~y["event"], y["time"]))):
        if y["event"][row]:
            weights[row] = product / (n - rank)
            product *= (n - rank - 1) / (n - rank)
    return weights


def concordance(y, risk):
    time, event = y["time"], y["event"]
    outlived = event[:, None] & ((time[:, None] < time) | ((time[:, None] == time) & ~event))
    agreement = (risk[:, None] > risk) + (risk[:, None] == risk) / 2
    return agreement[outlived].mean()
