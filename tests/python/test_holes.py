"""A hole in the data never passes for a number. Each dataset here has one kind of hole."""

import pandas as pd
import pytest
from pytest import approx
from support import (
    DEATHS,
    POPULATION,
    ROOT,
    SEXES,
    bands,
    grid,
    pgw_deaths,
    simple_dataset,
    without,
    write_csv,
    write_settings,
)

AGES = bands(50, 85)
NEW_ENGLAND = ["CT", "ME", "MA", "NH", "RI", "VT"]
MOUNTAIN = ["AZ", "CO", "ID", "MT", "NM", "NV", "UT", "WY"]


def panel(folder, places="X", years=(2003, 2004)):
    return simple_dataset(folder, places, years, AGES, lung=150)


def write_absent_rows(data):
    without(panel(data / "no_lung_at_70"), "year == 2004 and cause == 'lung_cancer' and age in ('70-74', '75-79')")
    without(panel(data / "no_top_age"), "year == 2004 and age == '85+'")
    without(panel(data / "no_womens_lung", NEW_ENGLAND), "geo == 'VT' and sex == 'female' and cause == 'lung_cancer'")
    without(panel(data / "no_lung_for_one_state", NEW_ENGLAND), "geo == 'VT' and cause == 'lung_cancer'")
    without(panel(data / "one_year_no_womens_lung", years=2004), "sex == 'female' and cause == 'lung_cancer'")
    small = simple_dataset(data / "credible_zero", ["A", "B"], 2004, AGES, lung=2, total=30, population=2000)
    without(small, "geo == 'A' and cause == 'lung_cancer' and age != '60-64'")
    coded = panel(data / "no_lung_code", years=2004)
    write_csv(coded / "deaths.csv", DEATHS, grid("X", 2004, SEXES, AGES, ["I21", "X59"], 9000))
    write_csv(coded / "population.csv", POPULATION, grid("X", 2004, SEXES, AGES, 10**6))
    remainder = panel(data / "remainder_without_lung")
    text = (remainder / "deaths.csv").read_text().replace("all_causes", "other_causes")
    (remainder / "deaths.csv").write_text(text)
    without(remainder, "year == 2004 and cause == 'lung_cancer'")


def write_suppressed(data):
    folder = simple_dataset(data / "suppressed_year", "X", [2001, 2002], "60-64", 20, total=200, population=20_000)
    text = (folder / "deaths.csv").read_text()
    (folder / "deaths.csv").write_text(
        text.replace("2001,male,60-64,lung_cancer,20", "2001,male,60-64,lung_cancer,1-9")
    )
    write_settings(folder, analyses={"pooled": {"method": "pgw", "period_years": 2}})
    folder = panel(data / "large_suppressed")
    text = (folder / "deaths.csv").read_text()
    (folder / "deaths.csv").write_text(text.replace("2004,male,60-64,lung_cancer,150", "2004,male,60-64,lung_cancer,*"))


def write_comparisons(data):
    pgw = {"method": "pgw"}
    apart = {"a": pgw, "b": pgw | {"never_smokers": "nhis"}, "young": pgw | {"ages": "50-59"}}
    write_settings(panel(data / "disjoint_ages"), analyses=apart | {"old": pgw | {"ages": "60+"}})
    states = [
        row["geo"]
        for row in pd.read_csv(ROOT / "seeds/us_places.csv").to_dict("records")
        if row["geo_level"] == "state"
    ]
    folder = simple_dataset(data / "excluded_states", states, 2004, bands(50, 85)[:-1])
    write_settings(folder, analyses={"all": pgw, "less": pgw | {"exclude": ["CA", "TX"]}})
    folder = simple_dataset(data / "partial_gap", [*NEW_ENGLAND, "UT"])
    write_settings(folder, gaps={"two": {"places": ["New England"], "against": ["Mountain"]}})
    folder = panel(data / "coarse_lag", years=2004)
    write_csv(folder / "risks.csv", "cause rr", [("lung_cancer", 10)])
    surveys = [("X", 2001, sex, age, 0.2) for sex in SEXES for age in ("45-61", "67+")]
    write_csv(folder / "survey.csv", "geo year sex age current", surveys)
    write_settings(
        folder, analyses={"pgw": pgw, "lag": {"method": "prevalence", "relative_risks": "risks", "lag_years": 3}}
    )
    simple_dataset(data / "no_lung_deaths", ["A", "B"], lung=0, total=20, population=10_000)


def write_cases(data):
    for write in (write_absent_rows, write_suppressed, write_comparisons):
        write(data)


def total(cases, dataset, **where):
    return cases.row("attributable_deaths", dataset, **({"sex": "male", "year_start": 2004} | where))


def left_out(cases, dataset, **where):
    rows = cases.rows("deaths_left_out", dataset, **({"sex": "male", "year_start": 2004} | where))
    return [(row.age_start, row.reason, None if pd.isna(row.deaths) else row.deaths) for row in rows.itertuples()]


def test_absent_lung_rows_leave_their_cells_out(cases):
    row = total(cases, "no_lung_at_70")
    assert (row["deaths"], row["deaths_not_estimated"], row["incomplete_reason"]) == (6000, 2000, "absent")
    assert left_out(cases, "no_lung_at_70") == [(70, "absent", 1000), (75, "absent", 1000)]
    assert total(cases, "no_lung_at_70", year_start=2003)["is_complete"]
    assert "Some counts are absent from the files, so" in cases.printed.split("\nno_lung_at_70: ")[1].split("\n\n")[0]


def test_an_absent_age_is_named_and_has_no_upper_bound(cases):
    row = total(cases, "no_top_age")
    assert (row["is_complete"], pd.isna(row["attributable_deaths_at_most"])) == (False, True)
    assert left_out(cases, "no_top_age") == [(85, "absent", None)]
    for mart in ("life_expectancy", "standardized_rates", "sex_gaps", "method_comparison"):
        assert not cases.rows(mart, "no_top_age", year_start=2004)["is_complete"].any()


@pytest.mark.parametrize(
    ("dataset", "geo"), [("no_womens_lung", "VT"), ("one_year_no_womens_lung", "X"), ("no_lung_code", "X")]
)
def test_no_lung_rows_at_all_is_no_estimate(cases, dataset, geo):
    where = {"geo": geo, "sex": "female", "year_start": 2004}
    lung = cases.rows("death_rates", dataset, cause_list="basic", cause="lung_cancer", **where)
    assert (len(lung), lung["deaths"].isna().all()) == (8, True)
    assert cases.rows("attributable_deaths", dataset, method="pgw", **where)["attributable_deaths"].isna().all()


@pytest.mark.parametrize("dataset", ["no_womens_lung", "no_lung_for_one_state"])
def test_a_roll_up_counts_the_deaths_of_a_state_that_has_no_estimate(cases, dataset):
    where = {"geo": "New England", "sex": "female"}
    row = total(cases, dataset, **where)
    assert (row["deaths"], row["deaths_not_estimated"], row["is_complete"]) == (40_000, 8000, False)
    assert set(cases.rows("deaths_left_out", dataset, **where)["places"]) == {"VT"}
    assert not cases.rows("attributable_deaths_by_cause", dataset, **where)["is_complete"].any()


def test_an_absent_row_is_still_zero_where_deaths_are_few(cases):
    row = total(cases, "credible_zero", geo="A")
    assert (row["is_complete"], row["attributable_deaths"]) == (True, approx(pgw_deaths(2, 30, 2000)))


def test_a_total_that_is_added_up_needs_all_its_causes(cases):
    rows = cases.rows("gompertz_all_cause_fits", "remainder_without_lung", sex="male")
    assert list(rows["is_complete"]) == [True, False]


def test_a_suppressed_year_is_left_out_and_bounds_the_pooled_result(cases):
    row = total(cases, "suppressed_year", year_start=2001)
    assert (row["deaths"], row["deaths_not_estimated"], row["incomplete_reason"]) == (200, 200, "suppressed")
    bounds = [row["attributable_deaths_at_least"], row["attributable_deaths_at_most"]]
    assert bounds == approx([pgw_deaths(20 + lung, 400, 40_000) for lung in (1, 9)])


def test_a_suppressed_count_that_cannot_be_small_is_not_taken_to_be(cases):
    true = total(cases, "large_suppressed", year_start=2003)["attributable_deaths"]
    row = total(cases, "large_suppressed")
    assert row["attributable_deaths_at_least"] < true < row["attributable_deaths_at_most"]


def test_ages_that_a_lag_drops_are_counted_and_not_compared(cases):
    assert left_out(cases, "coarse_lag", analysis="lag") == [(65, "no survey", 1000)]
    compared = cases.rows("method_comparison", "coarse_lag", sex="male")
    assert (list(compared["deaths"]), compared["is_complete"].any()) == ([7000, 7000], False)


def test_analyses_that_share_ages_are_compared_although_others_do_not(cases):
    rows = cases.rows("method_comparison", "disjoint_ages", sex="male", year_start=2004)
    assert (list(rows["analysis"]), set(rows["deaths"]), set(rows["age_start"])) == (["a", "b", "young"], {2000}, {50})


def test_a_nation_less_two_states_is_called_so_and_compared_so(cases):
    for mart in ("attributable_deaths", "estimate_history", "life_expectancy", "sex_gaps"):
        assert set(cases.rows(mart, "excluded_states", geo="USA", analysis="less")["members_present"]) == {49}
    assert set(cases.rows("method_comparison", "excluded_states", geo="USA")["deaths"]) == {49 * 7000}
    assert set(cases.rows("published_comparison", "excluded_states", geo="USA")["analysis"].dropna()) == {"all"}


def test_a_gap_against_part_of_a_division_is_incomplete_and_a_gap_of_nothing_unreliable(cases):
    row = cases.row("regional_gaps", "partial_gap", comparison="two", sex="male")
    assert (row["is_complete"], row["is_reliable"]) == (False, False)
    assert row["places_absent"].split(", ") == [state for state in MOUNTAIN if state != "UT"]
    assert not cases.rows("variance_explained", "partial_gap")["is_complete"].any()


def test_the_unfloored_excess_is_negative_where_nobody_died_of_lung_cancer(cases):
    row = cases.row("attributable_deaths_by_cause", "no_lung_deaths", geo="A", sex="male", cause="lung_cancer")
    assert (row["attributable_deaths"], row["unfloored_attributable_deaths"]) == approx((0, -10_000 * 12 / 100_000))
