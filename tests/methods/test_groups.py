"""Groups of features and penalty factors, against brute force, the optimality conditions and a cone program."""

import itertools
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import survsel
from files import run
from reference import cox, gehan
from reference.quadratic import operator
from support import simulate, simulate_cox
from survsel import BestSubset, Penalized

SMOOTH = ["stute", "leurgans", "additive", "cox"]
LOSSES = [*SMOOTH, "gehan"]
seeds = st.integers(0, 10**6)


def grouped(seed, n, p, n_groups, **design):
    """Scattered groups of uneven size, correlated within, on columns of unit variance."""
    X, y = simulate(n=n, p=p, seed=seed, **design)
    rng = np.random.default_rng(seed)
    labels = rng.permutation(np.concatenate([np.arange(n_groups), rng.integers(n_groups, size=p - n_groups)]))
    X = X + 0.7 * rng.standard_normal((n, n_groups))[:, labels] + 0.3 * X[:, [0]]
    return X / X.std(0), y, labels


def descent_of(loss, X, y, coef):
    if loss != "cox":
        M, z = operator(loss, y)
        return (z - M @ X @ coef) @ X
    descent = np.zeros(len(coef))
    for _, at_risk, dying in cox.risk_sets(y):
        chances = np.exp(X[at_risk] @ coef)
        descent += X[dying].sum(0) - dying.sum() * chances @ X[at_risk] / chances.sum()
    return descent / len(y)


def norms(values, labels):
    return np.sqrt(np.bincount(labels, values**2))[labels]


@pytest.mark.parametrize("loss", SMOOTH)
@pytest.mark.parametrize("penalty", ["lasso", "enet", "mcp", "scad"])
@given(seed=seeds, p=st.sampled_from([12, 700]), joined=st.booleans(), factored=st.booleans())
def test_every_point_is_stationary(loss, penalty, seed, p, joined, factored):
    X, y, labels = grouped(seed, 60, p, p // 4 if joined else p)
    factors = np.random.default_rng(seed).uniform(0.3, 3, p)[labels] if factored else np.ones(p)
    settings = {"n_alphas": 6, "alpha_min_ratio": 0.3, "criterion": None, "gamma": 4, "keep": [4], "tol": 1e-6}
    # A flat penalty on many columns lets them separate the events.
    settings["max_size"] = 4 if penalty in ("mcp", "scad") else None
    model = Penalized(loss=loss, penalty=penalty, feature_groups=labels, penalty_factor=factors, **settings)
    path, unit = model.fit(X, y).path_, y["time"].mean() if loss == "additive" else 1
    labels[4] = labels.max() + 1
    weights = factors / factors.mean() * np.sqrt(np.bincount(labels))[labels] * (np.arange(p) != 4)
    points = list(zip(path.alphas, path.coefs.toarray(), path.sizes, strict=True))
    for alpha, coef, size in points[:-1] if path.status == "saturated" else points:
        own, sizes = alpha * weights, norms(coef, labels)
        slopes = {
            "lasso": own,
            "enet": own / 2 * (1 + unit * sizes),
            "mcp": np.maximum(own - unit * sizes / 4, 0),
            "scad": np.clip((4 * own - unit * sizes) / 3, 0, own),
        }[penalty]
        left = norms(descent_of(loss, X, y, coef) - slopes * coef / (sizes + 1e-300), labels)
        assert np.all(left - slopes * (sizes == 0) <= 2e-6 * alpha + 1e-9)
        assert size == len(set(labels[coef != 0]) - {labels[4]})
    assert path.sizes[0] == 0 < path.sizes[1]


def gehan_minimum(X, y, labels, slopes):
    ecos = pytest.importorskip("ecos")
    first, second, share = gehan.pairs(y)
    differences, gaps = X[second] - X[first], np.log(y["time"][second] / y["time"][first])
    p, n_groups, eye = X.shape[1], len(slopes), sparse.eye(len(share))
    cones = np.eye(p + n_groups)[[j for g in range(n_groups) for j in (p + g, *np.flatnonzero(labels == g))]]
    padded = np.pad(differences, ((0, 0), (0, n_groups)))
    matrix = sparse.bmat([[-padded, -eye], [None, -eye], [-cones, None]], format="csc")
    bounds = np.concatenate([-gaps, np.zeros(matrix.shape[0] - len(gaps))])
    sizes = {"l": 2 * len(gaps), "q": (np.bincount(labels) + 1).tolist()}
    costs = 1e3 * np.concatenate([np.zeros(p), slopes, share])
    return ecos.solve(costs, matrix, bounds, sizes, verbose=False)["info"]["pcost"] / 1e3


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("p", "n_groups"), [(20, 6), (20, 20), (450, 150)])
def test_the_gehan_lasso_reaches_the_minimum_of_a_cone_program(seed, p, n_groups):
    X, y, labels = grouped(seed, 25 if p > 100 else 35, p, n_groups)
    factors = np.random.default_rng(seed).uniform(0.5, 2, n_groups)
    model = Penalized(loss="gehan", feature_groups=labels, penalty_factor=factors[labels], criterion=None, tol=1e-6)
    path = model.set_params(n_alphas=5, alpha_min_ratio=0.25).fit(X, y).path_
    slopes = path.alphas[-1] * factors / factors[labels].mean() * np.sqrt(np.bincount(labels))
    reached = gehan.loss(X, y, model.coef_) + slopes @ np.sqrt(np.bincount(labels, model.coef_**2))
    assert reached == pytest.approx(gehan_minimum(X, y, labels, slopes), rel=2e-6)
    assert path.sizes[-1] > 0
    assert path.gaps.max() <= 1e-6


def best_fit(loss, X, y, ridges):
    if loss == "cox":
        coef = np.zeros(X.shape[1])
        ridges = ridges * y["event"].sum()
        for _ in range(12):
            value, gradient, hessian = cox.derivatives(X, y, coef)
            coef = coef - np.linalg.solve(hessian + np.diag(ridges), gradient + ridges * coef)
        return value + ridges @ coef**2 / 2, coef
    M, z = operator(loss, y)
    curvature = {"stute": survsel.stute_weights(y).sum(), "leurgans": 1, "additive": y["time"].mean()}[loss]
    coef = np.linalg.solve(X.T @ M @ X + np.diag(curvature * ridges), X.T @ z)
    return -coef @ X.T @ z, coef


@pytest.mark.parametrize("loss", SMOOTH)
@pytest.mark.parametrize(("seed", "size", "ridge"), [(0, 1, 0), (1, 2, 0), (2, 3, 0), (3, 2, 0.5), (4, 3, 0.5)])
def test_few_groups_give_the_brute_force_subset(loss, seed, size, ridge):
    X, y, labels = grouped(seed, 70, 14, 6, noise=2)
    factors = np.random.default_rng(seed).uniform(0.3, 3, 6)[labels]
    sets = [np.flatnonzero(np.isin(labels, chosen)) for chosen in itertools.combinations(range(6), size)]
    fits = [best_fit(loss, X[:, own], y, ridge * factors[own] / factors.mean()) for own in sets]
    best = np.argmin([value for value, _ in fits])
    model = BestSubset(loss=loss, size=size, ridge=ridge, feature_groups=labels, penalty_factor=factors).fit(X, y)
    assert_array_equal(model.support_, sets[best])
    assert_allclose(model.coef_[model.support_], fits[best][1], rtol=1e-5, atol=1e-8)


@given(seed=seeds)
def test_many_groups_leave_no_better_swap_among_the_steepest(seed):
    X, y, labels = grouped(seed, 80, 900, 300, noise=1.5)
    model = BestSubset(loss="leurgans", size=4, ridge=0, feature_groups=labels).fit(X, y)
    held, steepness = set(labels[model.support_]), np.bincount(labels, descent_of("leurgans", X, y, model.coef_) ** 2)
    sets = [held, *(held - {old} | {new} for old in held for new in np.argsort(-steepness)[:12])]
    values = [best_fit("leurgans", X[:, own], y, 0.0 * own[own])[0] for own in (np.isin(labels, list(s)) for s in sets)]
    assert np.argmin(values) == 0


@pytest.mark.parametrize("loss", LOSSES)
def test_tuning_finds_small_true_groups_beside_large_false_ones(loss):
    X, y = simulate(n=300, p=1500, effects=(0.5, -0.5, 0.5, 0.4), noise=0.5)
    labels = np.concatenate([[0, 1, 2, 2], 3 + np.arange(1496) % 40])
    assert BestSubset(loss=loss, feature_groups=labels, ridge=0).fit(X, y).support_.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("model", [BestSubset(), Penalized(n_alphas=8), Penalized(alpha=0.08, penalty="mcp")], ids=str)
def test_whole_groups_are_selected_and_lone_columns_change_nothing(loss, model):
    X, y, labels = grouped(0, 100, 40, 15)
    model = type(model)(**model.get_params() | {"loss": loss})
    plain = model.fit(X, y).coef_
    assert_allclose(model.set_params(feature_groups=range(40), penalty_factor=[3] * 40).fit(X, y).coef_, plain)
    support = model.set_params(feature_groups=labels).fit(X, y).support_
    assert_array_equal(support, np.flatnonzero(np.isin(labels, labels[support])))
    assert len(support)
    assert_allclose(model.fit(sparse.csc_matrix(X), y).coef_, model.set_params(n_jobs=1).fit(X, y).coef_, atol=2e-3)


@pytest.mark.parametrize("model", [BestSubset(loss="cox", size=2, ridge=1), Penalized(loss="cox", alpha=0.05)], ids=str)
def test_a_factor_of_zero_keeps_and_an_infinite_one_leaves_out(model):
    X, y = simulate_cox()
    factors = [np.inf, 8 / 7, 8 / 7, 8 / 7, 0, 8 / 7, 8 / 7, 8 / 7]
    fitted = type(model)(**model.get_params() | {"penalty_factor": factors, "keep": [6]}).fit(X, y)
    strength = "ridge" if isinstance(model, BestSubset) else "alpha"
    scaled = getattr(model, strength) * (8 / 7) / ((1 + 6 * 8 / 7) / 8)
    expected = type(model)(**model.get_params() | {strength: scaled, "keep": [3, 5]}).fit(X[:, 1:], y)
    assert_allclose(fitted.coef_, [0, *expected.coef_], atol=1e-6)
    assert fitted.summary()["kept"] == expected.summary()["kept"]


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("model", [BestSubset(size=1, ridge=0), Penalized(n_alphas=5, criterion=None)], ids=str)
def test_all_levels_of_a_category_and_constant_columns(loss, model):
    X, y = simulate(n=150, p=6, effects=(1.5,))
    levels = np.digitize(X[:, 0], [-0.5, 0.5])[:, None] == np.arange(3)
    X = np.column_stack([np.ones(150), levels, X[:, 1:], np.zeros((150, 2))])
    model = type(model)(**model.get_params() | {"loss": loss, "feature_groups": list("aaaabbcdeff")}).fit(X, y)
    assert len({1, 2, 3} & set(model.support_)) >= 2
    assert not {0, 9, 10} & set(model.support_)
    assert model.score(X, y) > 0.75
    assert len(model.set_params(feature_groups=["one"]).fit(X[:, [1]], y).support_) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"feature_groups": [0, 1]}, "has 2 entries, but X has 4 columns"),
        ({"feature_groups": "abcd"}, "an entry for each column"),
        ({"feature_groups": [[0, 1], [2], [3], [4]]}, "one label for each column"),
        ({"feature_groups": {"TP53": 1}}, "names 'TP53', which X does not have"),
        ({"penalty_factor": [1, -1, 1, 1]}, "0 or more, got -1 for column 1"),
        ({"penalty_factor": [1, np.nan, 1, 1]}, "0 or more, got nan"),
        ({"penalty_factor": list("abcd")}, "a number for each column"),
        ({"penalty_factor": [1, 2, 1, 1], "feature_groups": [0, 0, 1, 2]}, "0 and 1 are in one group"),
        ({"feature_groups": [0, 0, 1, 1], "size": 3}, "only 2 groups"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        BestSubset(**arguments).fit(*simulate(p=4))


def test_names_reach_the_summary_and_the_model_file(tmp_path):
    X, y = simulate(p=6)
    X, genes = pd.DataFrame(X, columns=list("uvwxyz")), pd.Series({"z": "TP53", "u": "TP53", "v": "MYC"})
    model = BestSubset(size=3, ridge=0, feature_groups=genes, penalty_factor={"y": np.inf}).fit(X, y)
    survsel.save(model, tmp_path / "m.json")
    for own in (model, survsel.load(tmp_path / "m.json"), survsel.load(tmp_path / "m.json").fit(X, y)):
        assert (own.summary()["feature"], own.summary()["group"]) == (list("uvwz"), ["TP53", "MYC", "", "TP53"])
    survsel.save(stable := survsel.StabilitySelection(estimator=model, n_resamples=4).fit(X, y), tmp_path / "s.json")
    assert_array_equal(survsel.load(tmp_path / "s.json").fit(X, y).frequencies_, stable.frequencies_)


@pytest.mark.parametrize("separator", ["\t", ",", "  "])
def test_the_flag(separator, tmp_path, capsys):
    X, y = simulate(p=5, effects=(1.0, 1.0))
    table = pd.DataFrame(X[:, 1:], columns=list("abcd")).assign(time=y["time"], event=1 * y["event"])
    table.assign(stage=np.array(["I", "II", "III"])[np.digitize(X[:, 0], [-0.5, 0.5])]).to_csv(tmp_path / "t.csv")
    rows = [("feature", "group"), ("a", "gene"), ("d", "gene", ""), ("stage", "stage"), ("lost", "gene"), ("b", "NA")]
    (groups := tmp_path / "groups").write_text("".join(separator.join(row) + "\r\n" for row in rows))
    command = "fit", tmp_path / "t.csv", "--feature-groups", groups, "--size", 2, "--outer-cv", 2, "--json"
    _, printed, said = run(capsys, *command, "--out", tmp_path / "out")
    found = {own["name"]: own["group"] for own in json.loads(printed)["selected"]}
    assert (found.pop("a"), found.pop("d"), list(found.values())) == ("gene", "gene", ["stage"] * 2)
    assert "4 features in 2 groups; 2 stand alone. It also lists 'lost'" in said
    assert "cannot take --feature-groups" in run(capsys, *command, "--method", "sdar")[2]
    for text, message in {"a 1\na 2": "cannot overlap", "a 1 2": "3 columns", "1 a": "no feature", "": "empty"}.items():
        groups.write_text(text)
        assert message in run(capsys, *command)[2]
