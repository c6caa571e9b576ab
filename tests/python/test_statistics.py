import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st

from smokemort.statistics import design, gamma, gompertz, negative_binomial, pgw
from smokemort.synthetic import panel as synthetic

TIME_TERMS = {
    "fenelon_preston": "t",
    "preston_glei_wilmoth": "C(year) + place_t + lung:t",
    "rostron": "C(year) + place_t + age_t + lung:t",
    "lariscy": "C(age_start) * C(year) + lung:t",
}


def cells(seed=1, places=6, sex="male"):
    rows = synthetic.panel(places, seed).query("sex == @sex and 50 <= start <= 80")
    return rows.assign(
        age_start=rows["start"],
        age_end=rows["start"] + 4,
        deaths=rows["other"],
        lung_rate_per_1000=1000 * rows["lung"] / rows["population"],
        is_usable=True,
    )


def slopes(fit):
    return {each["age_start"]: (each["coefficient"], np.linalg.norm(each["loadings"])) for each in fit["estimates"]}


@pytest.mark.parametrize("model", TIME_TERMS)
def test_each_model_equals_a_joint_fit_of_its_formula(model):
    data = cells()
    fit = pgw.fit(data, model)
    data = data.assign(t=data["year"] - 2004, lung=data["lung_rate_per_1000"])
    terms = TIME_TERMS[model]
    for name, column in (("place_t", "place"), ("age_t", "age_start")):
        levels = sorted(set(data[column]))[1:]
        terms = terms.replace(name, " + ".join(f"I(({column} == {level}) * t)" for level in levels))
    formula = f"deaths ~ C(age_start) + C(geo) + {terms} + C(age_start):lung"
    formula = formula.replace("lung:t", "I(lung * t)")
    offset = np.log(data["population"])
    start = smf.poisson(formula, data, offset=offset).fit(disp=0, method="newton", maxiter=200)
    other = smf.negativebinomial(formula, data, offset=offset).fit(
        [*start.params, fit["dispersion"] * 1.1], method="newton", disp=0
    )
    assert [value for value, _ in slopes(fit).values()] == pytest.approx(list(other.params[-8:-1]), abs=1e-6)
    assert (fit["dispersion"], fit["log_likelihood"]) == pytest.approx((other.params["alpha"], other.llf), rel=1e-5)


def test_intervals_cover_the_truth_about_95_times_in_100():
    covered = [
        abs(estimate - true) < 1.96 * error
        for seed in range(60)
        for (estimate, error), true in zip(
            slopes(pgw.fit(cells(seed), "fenelon_preston")).values(), synthetic.TRUE_COEFFICIENTS["male"], strict=True
        )
    ]
    assert 0.9 <= np.mean(covered) <= 0.99


@given(st.integers(0, 10_000), st.sampled_from([2e-5, 1e-4, 1e-3]), st.sampled_from(list(design.MODELS)), st.booleans())
def test_sparse_causes_converge_or_say_why_not(seed, share, model, is_lumpy):
    data = cells(seed % 7, places=4)
    random = np.random.default_rng(seed)
    data["deaths"] = random.poisson(data["deaths"] * share * (random.gamma(0.3, 3, len(data)) if is_lumpy else 1))
    fit = pgw.fit(data, model)
    assert fit["status"] != "not_converged"
    assert fit["cells_used"] + fit["cells_left_out"] == len(data)
    if fit["status"] == "fitted":
        assert np.isfinite(list(slopes(fit).values())).all()
    else:
        assert fit["reason"]


def test_identification_agrees_with_the_rank_of_the_design():
    """A coefficient is identified exactly when its column adds to the rank of all the others."""
    data = cells(places=4)
    for seed in range(60):
        rows = np.random.default_rng(seed).random(len(data)) < 0.25 + seed / 80
        matrix = design.matrix(data[rows], "lariscy")
        is_kept, is_identified = design.independent_columns(matrix)
        dense = matrix.toarray()
        assert is_kept.sum() == (rank := np.linalg.matrix_rank(dense))
        for column in (-7, -1):
            assert is_identified[column] == (np.linalg.matrix_rank(np.delete(dense, column, axis=1)) < rank)


def test_a_place_and_an_age_with_no_deaths_change_nothing_else():
    data = cells()
    is_empty = (data["place"] == 0) | (data["age_start"] == 50)
    fit = pgw.fit(data.assign(deaths=data["deaths"].mask(is_empty, 0)), "lariscy")
    without = slopes(pgw.fit(data[~is_empty], "lariscy"))
    assert list(slopes(fit)) == list(without)
    assert np.allclose(list(slopes(fit).values()), list(without.values()))
    assert (fit["cells_left_out"], bool(fit["reason"])) == (is_empty.sum(), True)


@pytest.mark.parametrize(
    ("query", "model", "status"),
    [
        ("place == 0", "fenelon_preston", "fitted"),
        ("place == 0", "preston_glei_wilmoth", "fitted"),
        ("year == 2004", "lariscy", "fitted"),
        ("place == 0", "lariscy", "not_identified"),
        ("place == 0 and year == 2004", "fenelon_preston", "not_identified"),
    ],
)
def test_what_one_place_or_one_period_can_identify(query, model, status):
    assert pgw.fit(cells().query(query), model)["status"] == status


def test_dispersion_stops_at_the_poisson_bound():
    data = cells()
    assert pgw.fit(data.assign(deaths=(data["population"] / 100).round()), "fenelon_preston")["dispersion"] == 0


def test_a_fit_that_does_not_converge_gives_no_numbers(monkeypatch):
    monkeypatch.setattr(negative_binomial, "_MAX_ROUNDS", 1)
    fit = pgw.fit(cells(), "fenelon_preston")
    assert (fit["status"], "estimates" in fit) == ("not_converged", False)


@given(st.integers(0, 10_000), st.integers(5, 12))
def test_gompertz_equals_weighted_least_squares(seed, groups):
    data = pd.DataFrame(
        [(sex, 0, "lung", 42.5 + 5 * step, 1e6) for sex in (0, 1) for step in range(groups + sex)],
        columns=["area_id", "pair_id", "cause", "age", "population"],
    )
    data["deaths"] = np.random.default_rng(seed).poisson(3000 * np.exp(-0.002 * (data["age"] - 78) ** 2))
    data["y"] = np.log(data["deaths"] / data["population"])
    found = gompertz.fit_all(data).to_pandas().iloc[0]
    own = data[data["area_id"] == 0]
    single = smf.wls("y ~ age + I(age**2)", own, weights=own["deaths"]).fit()
    pooled = smf.wls("y ~ area_id * (age + I(age**2))", data, weights=data["deaths"]).fit()
    assert list(found["intercept":"r_squared"]) == pytest.approx([*single.params, single.rsquared], rel=1e-6)
    assert list(found["p_intercept":"p_age_squared"]) == pytest.approx(
        list(pooled.pvalues.filter(like="area_id")), abs=1e-6
    )


def test_gompertz_needs_five_groups_with_deaths():
    data = pd.DataFrame(
        {"area_id": 1, "pair_id": 1, "cause": "c", "age": range(5), "deaths": range(5), "population": 9}
    )
    assert gompertz.fit_all(data).num_rows == 0


@pytest.mark.parametrize(("deaths", "expected"), [(10, (4.7954, 18.3904)), (0, (0, 3.6889))])
def test_gamma_limits_for_one_age_are_the_exact_poisson_limits(deaths, expected):
    rates = pd.DataFrame(
        {"estimate_id": [1], "standardized_rate": deaths, "rate_variance": deaths, "largest_weight": 1}
    )
    (row,) = gamma.limits(rates).to_pylist()
    assert (row["rate_lower"], row["rate_upper"]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("model", ["fenelon_preston", "preston_glei_wilmoth"])
def test_leaving_a_place_out_equals_fitting_without_it(model):
    """One place holds most of the dispersion, which so changes when it is left out."""
    data = cells(places=8)
    noise = np.random.default_rng(0).lognormal(0, 0.4 * (data["place"] == 0))
    data["deaths"] = (data["deaths"] * noise).round()
    fit = pgw.fit(data.assign(place_group=data["place"], place_groups=8), model)
    for place in (0, 5):
        refitted = [value for value, _ in slopes(pgw.fit(data[data["place"] != place], model)).values()]
        found = [each["coefficient"] + each["left_out"][place] for each in fit["estimates"]]
        assert found == pytest.approx(refitted, abs=0.02 * max(error for _, error in slopes(fit).values()))


def test_the_modal_ages_interval_covers_the_true_peak():
    data = pd.DataFrame(
        [(curve, curve, "lung", 42.5 + 5 * step, 1e6) for curve in range(2000) for step in range(10)],
        columns=["area_id", "pair_id", "cause", "age", "population"],
    )
    data["deaths"] = np.random.default_rng(1).poisson(900 * np.exp(-0.002 * (data["age"] - 78) ** 2))
    fits = gompertz.fit_all(data).to_pandas()
    covered = (-fits["age_slope"] / (2 * fits["age_squared"]) - 78).abs() < fits["modal_age_margin"]
    assert 0.94 < covered.mean() < 0.99
