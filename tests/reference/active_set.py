import numpy as np

from .survival import stute_weights


class StuteProblem:
    """Weighted least squares as ordinary least squares on columns of unit length."""

    def __init__(self, X, y, fit_intercept=True, keep=()):
        w, response = stute_weights(y), np.log(y["time"])
        if fit_intercept:
            X, response = X - w @ X / w.sum(), response - w @ response / w.sum()
        X = np.sqrt(w)[:, None] * X
        self.norms = np.linalg.norm(X, axis=0)
        self.X, self.y, self.keep = X / self.norms, np.sqrt(w) * response, list(keep)

    def fit(self, active):
        columns = sorted(active) + self.keep
        beta = np.zeros(self.X.shape[1])
        beta[columns] = np.linalg.lstsq(self.X[:, columns], self.y, rcond=None)[0]
        residual = self.y - self.X @ beta
        return beta, self.X.T @ residual, residual @ residual / 2

    def solve(self, active, alpha, count, tau):
        seen = []
        while True:
            beta, gradient, _ = self.fit(active)
            scores = np.abs(beta + tau * gradient)
            scores[self.keep] = 0
            chosen = {j for j in np.argsort(-scores)[:count] if scores[j] > np.sqrt(2 * alpha)}
            if chosen == active:
                return active
            if chosen in seen:
                return min(seen, key=lambda s: self.fit(s)[2] + alpha * len(s))
            seen.append(active := chosen)

    def coefficients(self, active):
        return self.fit(active)[0] / self.norms


def pdas_path(problem, max_size, decay=0.9, n_alphas=200):
    first = np.abs(problem.fit(set())[1]).max() ** 2 / 2
    alphas, sets = [first], [set()]
    for m in range(1, n_alphas):
        active = problem.solve(sets[-1], first * decay**m, max_size + 1, 1.0)
        if len(active) > max_size:
            break
        alphas.append(first * decay**m)
        sets.append(active)
    return np.array(alphas), np.array([problem.coefficients(s) for s in sets])


def sdar_path(problem, sizes, tau=1.0):
    active, coefs = set(), []
    for size in sizes:
        active = problem.solve(active, 0.0, size, tau)
        coefs.append(problem.coefficients(active))
    return np.array(coefs)
