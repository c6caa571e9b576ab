"""Intervals, totals for both sexes, sensitivity and small places, against values worked out here."""

import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import (
    DEATHS,
    POPULATION,
    SEXES,
    SHARED,
    bands,
    grid,
    pgw_deaths,
    simple_dataset,
    write_csv,
    write_settings,
)

from smokemort.synthetic import panel as synthetic

PGW, SMOOTHED = {"method": "pgw", "sensitivity": False}, {"method": "pgw", "lung_rates": "smoothed"}
CODED = {"C34.9": 400, "J44.9": 300, "I21.9": 900, "C18.9": 200, "X59.9": 200}
DRAWS = 200_000


def write_coded(folder):
    cells = grid("X", 2012, SEXES, "60-64")
    write_csv(folder / "deaths.csv", DEATHS, [(*cell, *count) for cell in cells for count in CODED.items()])
    write_csv(folder / "population.csv", POPULATION, [(*cell, 200_000) for cell in cells])
    header = "geo year sex age current former current_std_error former_std_error"
    write_csv(folder / "survey.csv", header, grid("X", 2012, SEXES, "40+", 0.25, 0.4, 0.02, 0.0226))
    write_csv(folder / "risks.csv", "cause icd10 rr former lower upper", [("heart", "I20-I25", 2, 1.5, 1.8, 2.22)])
    analyses = {
        "own": {"method": "prevalence", "relative_risks": "risks"},
        "peto": {"method": "peto_lopez"},
        "lariscy": {"method": "pgw", "coefficients": "lariscy_2019"},
    }
    write_settings(folder, analyses=analyses)


def write_counties(folder):
    """Kentucky's 120 counties, all alike, with about 1.5 lung cancer deaths in a cell, and two of Ohio's."""
    names = [*(f"Synthetic {number} County, KY" for number in range(120)), "A County, OH", "B County, OH"]
    cells = grid(names, 2004, "male", ["60-64", "65-69"])
    lung = np.random.default_rng(3).poisson(1.5, len(cells))
    rows = [(*cell, *count) for cell, n in zip(cells, lung, strict=True) for count in (("lung", n), ("all", 30))]
    write_csv(folder / "deaths.csv", DEATHS, rows)
    write_csv(folder / "population.csv", POPULATION, [(*cell, 5000) for cell in cells])
    write_settings(folder, synthetic=True, analyses={"observed": PGW, "smoothed": SMOOTHED})


def write_real(data):
    for name in ("split_ut_100", "split_ky_100"):
        shutil.copytree(SHARED / "faults/small_places" / name, data / name, copy_function=shutil.copyfile)
        (data / name).chmod(0o755)
        write_settings(data / name, analyses={"observed": PGW, "smoothed": SMOOTHED})
        shutil.copytree(data / name, data / f"{name}_withheld")
        write_settings(data / f"{name}_withheld", analyses={"smoothed": SMOOTHED}, withhold_below=10)
    write_settings(data / "states_2004", analyses={"observed": PGW, "smoothed": SMOOTHED})
    for name in ("deaths", "population"):
        rows = pd.read_csv(SHARED / f"data/us_states/{name}.csv.gz").query("year == 2004 and subgroup == 'all'")
        rows[~rows["age"].isin(["85+", *bands(85, 100)])].to_csv(data / f"states_2004/{name}.csv", index=False)


def write_cases(data):
    simple_dataset(data / "one_cell", ["A", "B"], lung=400, total=3000, population=200_000)
    write_csv(data / "one_cell/places.csv", "geo parent", [("A", "N"), ("B", "N")])
    # Fenelon and Preston's coefficient without its error, so that only chance is left.
    write_csv(data / "one_cell/fenelon_preston_2012.csv", "age coefficient", [("60-64", 0.111)])
    write_coded(data / "with_errors")
    write_counties(data / "counties")
    for column in ("county_fips", "geo"):
        for path in simple_dataset(data / f"codes_under_{column}", ["10001", "10003", "10005", "1001"]).glob("*.csv"):
            path.write_text(path.read_text().replace("geo", column, 1))
    synthetic.write(data / "small_counts", places=8, size=0.02)
    write_settings(
        data / "small_counts", synthetic=True, analyses={"refit": {"method": "pgw", "model": "fenelon_preston"}}
    )
    if (SHARED / "data").is_dir():
        write_real(data)


@pytest.fixture(scope="module")
def redrawn():
    """Lung cancer and all deaths of one cell, drawn again, with the deaths that PGW attributes."""
    random = np.random.default_rng(0)
    lung = random.poisson(400, DRAWS)
    total = lung + random.poisson(2600, DRAWS)
    return lung, total, np.vectorize(pgw_deaths)(lung, total, 200_000)


def test_the_errors_of_one_cell_equal_those_of_redrawn_counts(cases, redrawn):
    _, total, attributable = redrawn
    row = cases.row("attributable_deaths", "one_cell", geo="A", sex="male")
    assert row["deaths_std_error"] == approx(attributable.std(), rel=0.01)
    assert row["fraction_std_error"] == approx((attributable / total).std(), rel=0.01)
    limits = [row["attributable_deaths_lower"], row["attributable_deaths_upper"]]
    assert limits == approx(list(np.quantile(attributable, [0.025, 0.975])), rel=0.005)
    assert (row["interval_covers"], row["is_reliable"]) == ("chance in the counts", True)


def test_years_of_life_lost_and_a_gap_err_as_redrawn_counts_do(cases, redrawn):
    _, total, attributable = redrawn

    def years(deaths):
        rate = deaths / 200_000
        return 5 * (1 - 2.5 * rate / (1 + 2.5 * rate))

    row = cases.row("life_expectancy", "one_cell", geo="A", sex="male")
    margin = row["years_of_life_lost_upper"] - row["years_of_life_lost"]
    assert margin == approx(1.96 * (years(total - attributable) - years(total)).std(), rel=0.01)
    random = np.random.default_rng(1)
    men, women = (random.poisson([lung, 1000], (DRAWS, 2)) for lung in (312, 12))
    excess = np.vectorize(pgw_deaths)(men[:, 0], men.sum(axis=1), 100_000)
    # The women of that dataset are at never smokers' rate, so their part is small but not nothing.
    shares = (excess - np.maximum(women[:, 0] - 12, 0) * 2.2) / (men.sum(axis=1) - women.sum(axis=1))
    gap = cases.row("sex_gaps", "gaps", geo="A", subgroup="all")
    assert gap["share_upper"] - gap["share_explained"] == approx(1.96 * shares.std(), rel=0.12)


def test_places_and_sexes_add_their_chance_errors_in_squares(cases):
    own = cases.rows("attributable_deaths", "one_cell", geo="A")
    both = cases.row("total_attributable_deaths", "one_cell", geo="N")
    assert (both["deaths"], both["attributable_deaths"]) == approx((12_000, 2 * own["attributable_deaths"].sum()))
    assert both["deaths_std_error"] == approx(np.sqrt(2 * (own["deaths_std_error"] ** 2).sum()))
    by_cause = cases.rows("total_attributable_deaths_by_cause", "one_cell", geo="N")
    assert by_cause["attributable_deaths"].sum() == approx(both["attributable_deaths"])


def test_risks_and_survey_shares_join_the_interval_and_a_shared_risk_errs_for_both_sexes_at_once(cases):
    random = np.random.default_rng(2)
    risk = 2 * np.exp(random.normal(0, np.log(2.22 / 1.8) / 3.92, DRAWS))

    def attributable():
        current, former, _ = (random.multinomial(469, [0.25, 0.4, 0.35], DRAWS) / 469).T
        excess = current * (risk - 1) + former * 0.5
        return random.poisson(900, DRAWS) * excess / (1 + excess)

    men, women = attributable(), attributable()
    row = cases.row("attributable_deaths", "with_errors", analysis="own", sex="male")
    assert row["interval_covers"] == "chance in the counts, relative risks, survey shares"
    assert row["deaths_std_error"] == approx(men.std(), rel=0.02)
    both = cases.row("total_attributable_deaths", "with_errors", analysis="own")
    assert both["deaths_std_error"] == approx((men + women).std(), rel=0.02)


def test_the_lung_count_moves_every_fraction_of_peto_and_lopez(cases):
    lung, copd, heart, colon, _ = np.random.default_rng(4).poisson(list(CODED.values()), (DRAWS, 5)).T
    exposed = (lung / 2 - 14) / (375 - 14) / 2
    others = sum(
        deaths * (1 - 1 / (1 + exposed * (risk - 1))) for deaths, risk in ((copd, 13.82), (heart, 2.31), (colon, 1.69))
    )
    row = cases.row("attributable_deaths", "with_errors", analysis="peto", sex="male")
    assert row["deaths_std_error"] == approx((lung - 28 + others).std(), rel=0.01)


def test_groups_add_up_to_the_total_and_evidence_stands_apart(cases):
    where = {"analysis": "lariscy", "sex": "male"}
    groups = cases.rows("attributable_deaths_by_group", "with_errors", **where).set_index("cause_group")
    assert groups.query("grouped_by == 'disease'")["deaths"].to_dict() == {
        "cancers": 600,
        "cardiovascular": 900,
        "other": 200,
        "respiratory": 300,
    }
    total = cases.row("attributable_deaths", "with_errors", **where)["attributable_deaths"]
    assert list(groups.groupby("grouped_by")["attributable_deaths"].sum()) == approx([total, total])
    assert set(groups.query("grouped_by == 'evidence'").index) == {"established", "additional"}


def test_sensitivity_equals_the_analysis_with_that_choice(cases):
    rows = cases.rows("sensitivity", "worked", sex="male").set_index(["analysis", "choice", "alternative"])
    totals = cases.rows("attributable_deaths", "worked", sex="male").set_index("analysis")["attributable_fraction"]
    for key, other in {
        ("peto", "excess_risk_share", "1"): "full_peto",
        ("sir", "never_smokers", "local"): "local_sir",
        ("pgw", "coefficients", "lariscy_2019"): "lariscy",
    }.items():
        assert rows.loc[key, "attributable_fraction"] == approx(totals[other])
        assert rows.loc[key, "fraction_difference"] == approx(totals[other] - totals[key[0]])
    assert set(cases.rows("sensitivity", "one_cell")["geo"]) == {"N"}
    assert cases.rows("sensitivity", "counties", analysis="observed").empty


def test_a_refit_on_small_counts_is_shrunk_and_says_so(cases, examples):
    rows = cases.rows("sensitivity", "small_counts", sex="male").set_index(["choice", "alternative"])
    assert rows.loc[("lung_counts", "redrawn"), "fraction_difference"] < -0.01
    assert rows.loc[("period_years", "3"), "fraction_difference"] > 0.01
    assert "refit_shrunk_by_chance" in cases.failed_checks("small_counts")
    assert "refit_shrunk_by_chance" not in examples.failed_checks("synthetic_panel")


def test_counties_roll_up_to_a_state_that_is_whole_only_with_all_of_them(cases):
    rows = cases.rows("attributable_deaths", "counties", analysis="observed").set_index("geo")
    columns = ["geo_level", "members_present", "members_total", "is_complete"]
    assert list(rows.loc["KY", columns]) == ["state", 120, 120, True]
    assert list(rows.loc["OH", columns]) == ["state", 2, 88, False]


@pytest.mark.parametrize("dataset", ["codes_under_county_fips", "codes_under_geo"])
def test_counties_roll_up_by_their_codes(cases, dataset):
    rows = cases.rows("attributable_deaths", dataset, sex="male", geo_level="state").set_index("geo")
    assert rows["deaths"].to_dict() == {"DE": 3000, "AL": 1000}
    assert rows["is_complete"].to_dict() == {"DE": True, "AL": False}


def test_smoothing_mends_the_sum_of_small_places_and_is_advised(cases):
    rates = cases.rows("death_rates", "counties", geo="KY", cause="lung_cancer").set_index("age_start")["deaths"]
    sixties = cases.rows("attributable_deaths_by_age", "counties", geo="KY", age_start=60).groupby("analysis")
    sums = sixties["attributable_deaths"].sum() / pgw_deaths(rates[60], 3600, 600_000)
    assert (sums["smoothed"], sums["observed"] > 1.05) == (approx(1, abs=0.02), True)
    rows = cases.rows("attributable_deaths", "counties", geo="KY").set_index("analysis")
    assert rows["is_reliable"].to_dict() == {"observed": False, "smoothed": True}
    assert "`lung_rates: smoothed`" in cases.row("analyses", "counties", analysis="observed")["notes"]


@pytest.mark.parametrize(("dataset", "whole"), [("split_ut_100", 240.8), ("split_ky_100", 2532.4)])
def test_a_state_split_in_a_hundred_adds_up_again_when_smoothed(shared, cases, dataset, whole):
    rows = cases.rows("attributable_deaths", dataset, sex="female")
    assert rows.query("analysis == 'smoothed' and geo == 'whole'")["attributable_deaths"].item() == approx(
        whole, rel=0.03
    )
    assert not rows.query("analysis == 'observed'")["is_reliable"].any()


@pytest.mark.parametrize("dataset", ["split_ut_100", "split_ky_100"])
def test_places_whose_counts_are_all_withheld_still_add_up_to_their_state(shared, cases, dataset):
    shown, true = (
        cases.rows("total_attributable_deaths", name, analysis="smoothed").set_index("geo")["attributable_deaths"]
        for name in (f"{dataset}_withheld", dataset)
    )
    assert shown.dropna().to_dict() == {"whole": approx(true["whole"], rel=0.03)}


def test_smoothing_hardly_moves_large_states(shared, cases):
    rows = cases.rows("attributable_deaths", "states_2004").query("geo in ('CA', 'TX', 'NY')")
    fractions = rows.pivot(index=["geo", "sex"], columns="analysis", values="attributable_fraction")
    assert 0 < (fractions["smoothed"] - fractions["observed"]).abs().max() < 0.004
