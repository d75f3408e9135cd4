import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def pairs(y, weight=None):
    """Each event with each other row, and the pair's share of the loss."""
    weight = np.ones(len(y)) if weight is None else np.asarray(weight, float)
    first, second = np.nonzero(np.outer(y["event"] * weight, weight) * (1 - np.eye(len(y))))
    return first, second, weight[first] * weight[second] / weight.sum() ** 2


def loss(X, y, coef, weight=None):
    first, second, share = pairs(y, weight)
    residual = np.log(y["time"]) - X @ coef
    return share @ np.maximum(residual[second] - residual[first], 0)


def scales(X, weight=None):
    return np.sqrt(np.average((X - np.average(X, 0, weight)) ** 2, 0, weight))


def lasso_program(X, y, penalties, weight=None):
    """The minimum and a minimiser of loss + penalties @ |coef|, as a linear program."""
    first, second, share = pairs(y, weight)
    differences, log_time = X[second] - X[first], np.log(y["time"])
    result = linprog(
        np.concatenate([penalties, penalties, share]) * 1e4,
        A_ub=sparse.hstack([-differences, differences, -sparse.eye(len(share))]),
        b_ub=log_time[first] - log_time[second],
    )
    p = X.shape[1]
    return result.fun / 1e4, result.x[:p] - result.x[p : 2 * p]


def greedy_descent(X, y, alpha, coef, moves):
    """The steepest coordinate moves to its weighted median, with every pair listed."""
    first, second, share = pairs(y)
    differences, gaps = X[second] - X[first], np.log(y["time"][second] / y["time"][first])
    coef = coef.copy()
    for _ in range(moves):
        excess = gaps - differences @ coef
        tied, open_ = np.abs(excess) < 1e-8, excess >= 1e-8
        rates = [
            -sign * share[open_] @ differences[open_]
            + share[tied] @ np.maximum(-sign * differences[tied], 0)
            + alpha * np.where(coef == 0, 1, sign * np.sign(coef))
            for sign in (1, -1)
        ]
        if np.min(rates) > -1e-9:
            break
        j = np.min(rates, axis=0).argmin()
        kinks = np.append(coef[j] + excess / differences[:, j], 0)
        values = share @ np.maximum(excess[:, None] - np.outer(differences[:, j], kinks - coef[j]), 0)
        coef[j] = kinks[np.argmin(values + alpha * np.abs(kinks))]
    return coef
