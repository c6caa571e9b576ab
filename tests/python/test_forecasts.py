"""Forecasts of synthetic countries whose lung cancer rates fall by 2% a year."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, SEXES, grid, simple_dataset, write_settings

from smokemort.statistics import age_period_cohort

CELL = ["geo", "year", "sex", "start"]
FORECAST = ["attributable_fraction", "fraction_lower", "fraction_upper"]
PGW = {"method": "pgw", "sensitivity": False}
# Men aged 60-64: Fenelon and Preston's coefficient, and CPS-II's never smokers per 1,000.
SLOPE, NEVER_SMOKERS = 0.111, 0.12


def lung_rate(start, year):
    return 0.004 * np.exp(-0.002 * (start - 77) ** 2 - 0.02 * (year - 2000))


def other_rate(start, year):
    return np.exp(-9.5 + 0.085 * start - 0.015 * (year - 2000))


def cells(places="Norway", years=range(1996, 2020), people=1_000_000, sexes="male"):
    found = pd.DataFrame(grid(places, list(years), sexes, list(range(35, 90, 5))), columns=CELL)
    level = 1 + 0.2 * pd.factorize(found["geo"])[0] * (1 + 0.02 * (found["year"] - 2000))
    return found.assign(
        population=people,
        C34=np.round(people * level * lung_rate(found["start"], found["year"])),
        I21=np.round(people * level**0.3 * other_rate(found["start"], found["year"])),
    )


def write(folder, found, width=5, **settings):
    write_settings(folder, **({"analyses": {"pgw": PGW}} | settings))
    found = found.assign(start=85 - (84 + width - found["start"]) // width * width)
    found = found.groupby(CELL, as_index=False).sum(min_count=1)
    found["age"] = [f"{start}-{start + width - 1}" if start < 85 else "85+" for start in found["start"]]
    keys, causes = ["geo", "year", "sex", "age"], found.columns.difference([*CELL, "age", "population"])
    found["all_causes"] = found[causes].sum(axis=1)
    deaths = found.melt(keys, [*causes, "all_causes"], "cause", "deaths")
    deaths.to_csv(folder / "deaths.csv", index=False, na_rep="Suppressed", float_format="%.0f")
    found[[*keys, "population"]].to_csv(folder / "population.csv", index=False)
    return folder


def write_projection(path, people, years=range(2020, 2031), places="Norway"):
    rows = [(*key, people / 5) for key in grid(places, list(years), "male", list(range(101)))]
    pd.DataFrame(rows, columns=["geo", "year", "sex", "age", "population"]).to_csv(path, index=False)


def with_survey(folder):
    (folder / "prevalence.csv").write_text("geo,year,sex,age,current,former\nNorway,2010,male,35+,0.2,0.3\n")
    return folder


def write_cases(data):
    whole = cells()
    analyses = {
        "pgw": PGW,
        "one_age": PGW | {"ages": "60-64"},
        "pooled": PGW | {"period_years": 5, "years": "2000-2019"},
        "earlier": PGW | {"years": "1996-2009", "ages": "60-64"},
        "short": PGW | {"years": "2011-2019"},
        "off": PGW | {"forecast": False},
        "survey": {"method": "prevalence", "lag_years": 0, "forecast": True, "sensitivity": False},
    }
    with_survey(write(data / "future", whole, analyses=analyses))
    write_projection(with_survey(write(data / "future_people", whole, analyses=analyses)) / "projection.csv", 2e6)
    write_projection(write(data / "future_disputed", whole) / "low.csv", 2e6)
    write_projection(data / "future_disputed/high.csv", 2.5e6, [2024])
    write_projection(write(data / "future_in_thousands", whole) / "projection.csv", 1100)
    write_projection(write(data / "future_person_years", whole) / "projection.csv", 5e6)
    write_projection(write(data / "future_one_age_off", whole) / "projection.csv", 1.1e6)
    projection = pd.read_csv(data / "future_one_age_off/projection.csv")
    projection.loc[projection.eval("year == 2024 and 80 <= age < 85"), "population"] /= 1000
    projection.to_csv(data / "future_one_age_off/projection.csv", index=False)

    is_cell = (whole["year"] == 2015) & (whole["start"] == 60)
    write(data / "future_year_absent", whole[whole["year"] != 2014])
    write(data / "future_suppressed", whole.assign(C34=whole["C34"].mask(is_cell)))
    write(data / "future_ten_year_ages", whole, width=10)
    half = np.where(whole["year"] == 2019, 2, 1)
    write(data / "future_half_a_year", whole.assign(C34=whole["C34"] // half, I21=whole["I21"] // half))
    write(data / "future_pooled", cells(years=range(1999, 2020)), period_years=5)
    write(data / "future_withheld", cells(people=20_000), withhold_below=10)
    apart = {"pgw": PGW | {"ages": "60-64", "not_attributed": ["X59"]}}
    write(data / "future_not_attributed", whole.assign(X59=whole["I21"]), analyses=apart)
    for name, code, usual in (("future_epidemic", "U07.1", 0), ("future_heat", "X30", 5)):
        later = cells(years=range(2000, 2023))
        apart = {"pgw": PGW | {"ages": "60-64", "not_attributed": [code]}}
        deaths = np.where(later["year"] >= 2020, later["I21"] // 4, usual)
        write(data / name, later.assign(**{code: deaths}), analyses=apart)

    states = cells(["Ohio", "Utah", "Iowa"], sexes=SEXES)
    analyses = {"pgw": PGW, "refit": PGW | {"model": "fenelon_preston"}}
    for name, factor in (("future_states", 1), ("future_states_altered", np.where(states["year"] > 2009, 2, 1))):
        altered = states.assign(C34=states["C34"] * factor**2, I21=states["I21"] * factor)
        folder = write(data / name, altered.assign(population=states["population"] * factor), analyses=analyses)
        (folder / "places.csv").write_text("geo,parent\nOhio,Three\nUtah,Three\nIowa,Three\n")
    write_projection(data / "future_states/projection.csv", 1.1e6, places=["Ohio", "Utah"])
    write_projection(data / "future_states/iowa.csv", 1100, places="Iowa")

    crowd = simple_dataset(data / "future_crowd", [f"Town {n}" for n in range(201)], ["2000-2004", "2005-2009"])
    write_settings(crowd, analyses={"pgw": PGW, "asked": PGW | {"forecast": True}})


def forecasts(cases, dataset, analysis="pgw", **where):
    return cases.rows("forecasts", dataset, analysis=analysis, **where).set_index("horizon_years")


def true_deaths(year, people=1, not_attributed=0):
    """Deaths of men aged 60-64, and those of them that are due to smoking."""
    lung, other = lung_rate(60, year), other_rate(60, year)
    excess = lung - NEVER_SMOKERS / 1000
    due = excess + other * (1 - np.exp(-SLOPE * 1000 * excess))
    return people * (lung + other * (1 + not_attributed)), people * due


def test_a_steady_trend_is_carried_on(cases):
    rates = cases.rows("forecast_rates", "future", analysis="pgw")
    truth = 1e5 * lung_rate(rates["age_start"], rates["year_start"])
    assert (set(rates["age_start"]), set(rates["year_start"])) == (set(range(50, 90, 5)), {2024, 2029, 2034, 2039})
    assert truth.between(rates["rate_lower"], rates["rate_upper"]).all()
    assert list(rates["rate_per_100k"][rates["horizon_years"] == 5]) == approx(
        list(truth[rates["horizon_years"] == 5]), rel=0.02
    )
    found = forecasts(cases, "future")
    assert (list(found["is_indicative"]), set(found["age_end"])) == ([False, False, True, True], {84})
    assert (found["is_complete"].all(), found["attributable_deaths"].isna().all()) == (True, True)


@pytest.mark.parametrize(
    ("dataset", "analysis", "apart"), [("future", "one_age", 0), ("future_not_attributed", "pgw", 1)]
)
def test_the_fraction_is_pgws_at_the_analysiss_ages(cases, dataset, analysis, apart):
    deaths, due = true_deaths(2024, not_attributed=apart)
    assert forecasts(cases, dataset, analysis)["attributable_fraction"][5] == approx(due / deaths, rel=0.02)


def test_a_future_population_gives_deaths_and_changes_no_other_mart(cases):
    found = forecasts(cases, "future_people", "one_age")
    assert tuple(found.loc[5, ["deaths", "attributable_deaths"]]) == approx(true_deaths(2024, 2e6), rel=0.02)
    assert list(found["attributable_deaths"].notna()) == [True, True, False, False]
    for mart in cases.mart_names() - {"forecasts", "source_files", "refreshes", "estimate_history"}:
        with_it, without = (cases.rows(mart, name) for name in ("future_people", "future"))
        own = ["dataset", "title", "examples", "message", "rows_checked"]
        pd.testing.assert_frame_equal(
            *(each.drop(columns=own, errors="ignore") for each in (with_it, without)), obj=mart
        )


@pytest.mark.parametrize("dataset", ["future_epidemic", "future_heat"])
def test_an_epidemic_that_is_not_attributed_is_not_carried_on(cases, dataset):
    deaths, due = true_deaths(2027)
    assert forecasts(cases, dataset)["attributable_fraction"][5] == approx(due / deaths, rel=0.02)


@pytest.mark.parametrize("dataset", ["future_in_thousands", "future_person_years"])
def test_a_population_in_the_wrong_unit_is_named_and_not_used(cases, dataset):
    found, without = forecasts(cases, dataset), forecasts(cases, "future")
    pd.testing.assert_frame_equal(found.drop(columns="dataset"), without.drop(columns="dataset"))
    assert "projection.csv is far from the last observed" in cases.row("analyses", dataset)["forecast_note"]
    assert f"{dataset}/projection.csv" in cases.row("data_quality", dataset, check_name="future_population")["message"]


def test_one_age_or_one_place_in_the_wrong_unit_is_found(cases):
    assert list(forecasts(cases, "future_one_age_off")["deaths"].notna()) == [False, True, False, False]
    states = cases.rows("forecasts", "future_states", analysis="pgw", sex="male", horizon_years=5)
    assert set(states.dropna(subset="deaths")["geo"]) == {"OH", "UT"}


def test_a_population_that_doubles_in_ten_years_is_not_reliable(cases):
    assert list(forecasts(cases, "future_people")["is_reliable"]) == [False, False, True, True]
    assert forecasts(cases, "future_one_age_off")["is_reliable"].all()


def test_a_forecast_from_a_shrunk_refit_is_not_reliable(examples):
    fits = examples.rows("pgw_fits", "synthetic_panel", analysis="refit")
    assert dict(zip(fits["sex"], fits["is_shrunk"], strict=True)) == {"female": True, "male": False}
    rows = examples.rows("forecasts", "synthetic_panel")
    assert list(rows["is_reliable"]) == list((rows["analysis"] != "refit") | (rows["sex"] == "male"))


def test_populations_that_disagree_give_no_deaths(cases):
    assert list(forecasts(cases, "future_disputed")["deaths"].notna()) == [False, True, False, False]


def test_a_check_uses_nothing_after_its_origin(cases):
    before, after = (cases.rows("forecast_checks", name) for name in ("future_states", "future_states_altered"))
    assert (set(before["origin_year"]), set(before["analysis"])) == ({2009, 2014}, {"pgw", "refit"})
    for name in ("forecast_fraction", "fraction_lower", "fraction_upper", "unchanged_fraction"):
        assert list(before[name] == after[name]) == list(before["origin_year"] == 2009)
    assert (after["observed_fraction"] > before["observed_fraction"] + 0.05).all()
    assert list(after["is_within_interval"][after["origin_year"] == 2009].unique()) == [False]


def test_a_check_is_the_forecast_that_was_possible_then(cases):
    check = cases.row("forecast_checks", "future", analysis="one_age", horizon_years=10)
    then = forecasts(cases, "future", "earlier").loc[10]
    now = cases.row("attributable_deaths", "future", analysis="one_age", year_start=2019)
    assert tuple(check[["forecast_fraction", *FORECAST[1:]]]) == approx(tuple(then[FORECAST]))
    assert check["observed_fraction"] == approx(now["attributable_fraction"])
    lung, other = lung_rate(60, 2009), other_rate(60, 2019)
    due = lung - NEVER_SMOKERS / 1000 + other * (1 - np.exp(-SLOPE * (1000 * lung - NEVER_SMOKERS)))
    assert check["unchanged_fraction"] == approx(due / (lung + other), rel=0.002)


@pytest.mark.parametrize(
    ("dataset", "analysis", "origin", "flags"),
    [
        ("future_year_absent", "pgw", 2019, ("absent year", False)),
        ("future_suppressed", "pgw", 2019, ("suppressed", False)),
        ("future_half_a_year", "pgw", 2018, (None, False)),
        ("future_withheld", "pgw", 2019, (None, True)),
        ("future", "pooled", 2017, (None, False)),
        ("future_pooled", "pgw", 2016, (None, False)),
    ],
)
def test_spoiled_or_pooled_years_give_a_flagged_forecast_on_the_same_line(cases, dataset, analysis, origin, flags):
    row, whole = forecasts(cases, dataset, analysis).loc[10], forecasts(cases, "future")
    on_the_line = np.interp(origin + 10, whole["year_start"], whole["attributable_fraction"])
    assert (row["origin_year"], row["attributable_fraction"]) == (origin, approx(on_the_line, abs=0.006))
    assert (None if row["is_complete"] else row["incomplete_reason"], row["is_rounded"]) == flags


@pytest.mark.parametrize(
    ("dataset", "analysis", "why"),
    [
        ("future", "short", "needs 10 of the last 20 years"),
        ("future_ten_year_ages", "pgw", "five-year ages"),
        ("future", "off", "turned off"),
        ("future", "survey", "only the method pgw"),
        ("future_crowd", "pgw", "over 200 places, so it has a forecast only with `forecast: true`"),
    ],
)
def test_analyses_says_why_there_is_no_forecast(cases, dataset, analysis, why):
    assert why in cases.row("analyses", dataset, analysis=analysis)["forecast_note"]
    assert forecasts(cases, dataset, analysis).empty


def test_more_places_can_be_asked_for(cases):
    assert forecasts(cases, "future_crowd", "asked")["geo"].nunique() == 201
    assert pd.isna(cases.row("analyses", "future_crowd", analysis="asked")["forecast_note"])


def test_the_model_and_the_sql_agree_on_the_window_and_the_horizons():
    assert f"mid_year - {age_period_cohort.WINDOW_YEARS})" in (ROOT / "macros/forecasts.sql").read_text()
    assert str(list(age_period_cohort.HORIZONS)) in (ROOT / "models/forecasts/forecast_targets.sql").read_text()


@pytest.mark.parametrize("seed", range(5))
def test_sparse_counts_with_holes_give_limits_that_hold_the_truth_and_widen_with_time(seed):
    random = np.random.default_rng(seed)
    found = cells(people=random.choice([300, 3_000, 30_000])).sample(frac=0.7, random_state=random)
    deaths = random.poisson(found["population"] * lung_rate(found["start"], found["year"]))
    rows = np.column_stack([found["year"] - 2019, found["start"], deaths, found["population"]]).astype(float)
    mean, covariance = age_period_cohort.forecast(age_period_cohort.Window(rows.tobytes()))
    truth = np.log(lung_rate(np.arange(50, 90, 5), 2019 + np.array([[5], [10], [15], [20]])))
    errors = np.sqrt(np.diag(covariance)).reshape(truth.shape)
    assert (np.abs(mean.reshape(truth.shape) - truth) < 3 * errors).all()
    assert ((np.diff(errors, axis=0) > 0).all(), np.linalg.eigvalsh(covariance).min() > 0) == (True, True)
