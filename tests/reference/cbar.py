import numpy as np

from .survival import stute_weights


def censoring_survival(y, log_time):
    """The chance of being uncensored after each log time; events leave the risk set first."""
    observed, survival = np.log(y["time"]), np.ones(len(log_time))
    for value in np.unique(observed[~y["event"]]):
        censored = np.sum((observed == value) & ~y["event"])
        survival[log_time >= value] *= 1 - censored / (censored + np.sum(observed > value))
    return survival


def leurgans_integral(y):
    """Equation 3 of the paper by the midpoint rule, which is exact between the knots of a step function."""
    observed = np.log(y["time"])
    knots = np.unique([observed.min() - 1, 0, *observed])
    middles = (knots[1:] + knots[:-1]) / 2
    at_risk = observed[:, None] >= middles
    ratio = np.divide(at_risk, censoring_survival(y, middles), out=np.zeros(at_risk.shape), where=at_risk)
    return (ratio - (middles < 0)) @ np.diff(knots)


def broken_ridge(X, response, alpha, xi):
    norms = np.linalg.norm(X, axis=0)
    X, identity = X / norms, np.eye(X.shape[1])
    beta = np.linalg.solve(X.T @ X + xi * identity, X.T @ response)
    for _ in range(400):
        scaled = X * beta
        beta = beta * np.linalg.solve(scaled.T @ scaled + alpha * identity, scaled.T @ response)
    return beta / norms


def buckley_james(y, fitted):
    residual = np.log(y["time"]) - fitted
    shifted = np.array(list(zip(y["event"] | (residual == residual.max()), residual, strict=True)), dtype=y.dtype)
    jumps = stute_weights(shifted)
    beyond = [r if d else np.average(residual[residual > r], weights=jumps[residual > r]) for d, r in shifted]
    return fitted + beyond


def hard_threshold(gram, targets, size, support, curvature):
    """Adaptive iterative hard thresholding of b'Gb / 2 - b't, with a refit on each set."""

    def refit(columns):
        beta = np.zeros(len(targets))
        beta[columns] = np.linalg.solve(gram[np.ix_(columns, columns)], targets[columns])
        return beta

    beta, u = refit(list(support)), curvature / 8
    while True:
        chosen = np.sort(np.argsort(-np.abs(beta + (targets - gram @ beta) / u))[:size])
        if np.array_equal(chosen, np.flatnonzero(beta)):
            return beta
        trial = refit(chosen)
        beta, u = (trial, curvature / 8) if trial @ targets > beta @ targets else (beta, 2 * u)


def bjass(X, y, size):
    n, log_time = len(y), np.log(y["time"])
    Z = (X - X.mean(0)) / X.std(0)
    mean = np.average(log_time, weights=stute_weights(y))
    response = mean + y["event"] * (log_time - mean) / censoring_survival(y, log_time - 1e-9)
    beta = hard_threshold(Z.T @ Z / n, Z.T @ response / n, size, [], 1)
    for _ in range(5):
        response = buckley_james(y, response.mean() + Z @ beta)
        beta = hard_threshold(Z.T @ Z / n, Z.T @ response / n, size, np.flatnonzero(beta), 1)
    coef = beta / X.std(0)
    return coef, response.mean() - X.mean(0) @ coef
