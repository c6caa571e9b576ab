"""Inputs on which a result once came out wrong while its flags said that all was well."""

import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import (
    DEATHS,
    SEXES,
    SHARED,
    bands,
    grid,
    pgw_deaths,
    simple_dataset,
    table,
    without,
    write_csv,
    write_settings,
)

from smokemort.errors import InputError
from smokemort.synthetic import cohort, panel

FAULTS = (
    "smoothed_gap gap_small_places open_age_life chapter_lost small_rows_dropped sensitivity_holes bound_above_deaths "
    "blank_subgroup share_errors covid"
)
CELLS = grid("X", 2021, SEXES, "60-64")


def with_counts(folder, counts, **settings):
    simple_dataset(folder, years=2021)
    write_csv(folder / "deaths.csv", DEATHS, [(*cell, *count) for cell in CELLS for count in counts.items()])
    write_settings(folder, **settings)
    return folder


def write_holes_behind_holes(data):
    codes = {"C34.9": 400, "I21.9": 3000, "K74.6": 500, "X59.9": 500}
    folder = simple_dataset(data / "short_year_less_a_chapter", years=[2003, 2004], population=10**6)
    rows = [(*cell, *count) for cell in grid("X", 2003, SEXES, "60-64") for count in codes.items()]
    halved = [(geo, 2004, sex, age, code, count // 2) for geo, _, sex, age, code, count in rows if code != "K74.6"]
    write_csv(folder / "deaths.csv", DEATHS, rows + halved)

    ages = bands(55, 70)
    folder = simple_dataset(data / "row_lost_beside_totals", ages=ages, population=10**6)
    counts = (codes | {"R99": 900, "all": 5300}).items()
    rows = [(*cell, *count) for cell in grid("X", 2004, SEXES, ages) for count in counts]
    write_csv(folder / "deaths.csv", DEATHS, [row for row in rows if row[2:5] != ("male", "60-64", "R99")])

    for name, places in (("one_sibling_left", ["A", "B"]), ("two_siblings_left", ["A", "B", "C"])):
        folder = without(simple_dataset(data / name, places), "geo == 'B' and sex == 'female'")
        write_settings(folder, analyses={"pgw": {"method": "pgw", "lung_rates": "smoothed"}})


def write_refits(data):
    for name in ("refit_whole", "refit_last_year_regrouped"):
        panel.write(data / name, places=3)
        refit = {"method": "pgw", "model": "fenelon_preston", "sensitivity": False, "forecast": False}
        write_settings(data / name, analyses={"refit": refit})
    file = data / "refit_last_year_regrouped/deaths.csv.gz"
    deaths = pd.read_csv(file, dtype={"cause": str})
    ten_years = {f"{age + step}-{age + step + 4}": f"{age}-{age + 9}" for age in range(45, 85, 10) for step in (0, 5)}
    deaths["age"] = deaths["age"].mask(deaths["year"] == 2004, deaths["age"].replace(ten_years))
    deaths.groupby(list(deaths.columns.drop("deaths"))).sum().to_csv(file)


def write_cases(data):
    write_refits(data)
    analyses = {
        "all": {"method": "pgw"},
        "covid": {"method": "pgw", "not_attributed": "U07.1"},
        "peto": {"method": "peto_lopez"},
        "part": {"method": "peto_lopez", "not_attributed": ["J44", "U07.1"]},
        "whole": {"method": "peto_lopez", "not_attributed": ["copd", "U07.1"]},
    }
    counts = {"C34.9": 100, "J44.9": 60, "J43.9": 40, "I21.9": 500, "X59.9": 100, "U07.1": 200}
    with_counts(data / "pandemic", counts, analyses=analyses)
    with_counts(data / "pandemic_uncounted", {"lung": 100, "all": 1000}, analyses={"covid": analyses["covid"]})
    with_counts(data / "trachea", {"C33": 0, "all": 20})
    own = with_counts(
        data / "own_error", {"lung": 100, "all": 1000}, analyses={"pgw": {"method": "pgw", "coefficients": "own"}}
    )
    write_csv(own / "own.csv", "age coefficient relative_error", [("60-64", 0.111, 0.2)])
    for name, share in (("surveys_agree", 0.12), ("surveys_differ", 0.005)):
        folder = with_counts(data / name, counts | {"U07.1": 0})
        write_csv(folder / "survey.csv", "geo year sex age current", grid("X", 2021, SEXES, "40+", share))
    for name, lung in (("short_year", 750), ("after_an_epidemic", 1000)):
        folder = simple_dataset(data / name, years=[2003, 2004], lung=1000, total=10_000, population=10**6)
        rows = pd.read_csv(folder / "deaths.csv")
        rows.loc[rows["year"] == 2004, "deaths"] = [lung, 7500] * 2
        rows.to_csv(folder / "deaths.csv", index=False)
    for name, total in (("tiny_hole", 10**6), ("small_hole", 10**4)):
        folder = simple_dataset(data / name, ages=bands(50, 85), lung=total // 10, total=total, population=total * 100)
        with (folder / "deaths.csv").open("a") as file:
            file.write("X,2004,male,unknown,lung_cancer,1-9\nX,2004,male,unknown,all_causes,20\n")
    write_holes_behind_holes(data)
    if SHARED.is_dir():
        for name in FAULTS.split():
            shutil.copytree(SHARED / "faults/results" / name, data / name, copy_function=shutil.copyfile)
        shutil.copytree(data / "covid", data / "covid_apart")
        (data / "covid_apart").chmod(0o755)
        write_settings(data / "covid_apart", analyses={"pgw": analyses["covid"]})


def test_deaths_that_are_not_attributed_count_in_the_total_with_a_fraction_of_zero(cases):
    rows = cases.rows("attributable_deaths", "pandemic", sex="male").set_index("analysis")
    assert (set(rows["deaths"]), rows["is_complete"].all()) == ({1000}, True)
    assert rows.loc["covid", "attributable_deaths"] == approx(pgw_deaths(100, 800, 100_000))
    causes = cases.rows("attributable_deaths_by_cause", "pandemic", sex="male").set_index(["analysis", "cause"])
    assert list(causes.loc[:, "not_attributed", :]["deaths"]) == [200, 260, 300]
    assert set(causes.loc[:, "not_attributed", :]["attributable_deaths"]) == {0}
    assert list(causes.loc["part", "copd"][["deaths", "attributable_fraction"]]) == approx(
        [40, causes.loc[("peto", "copd"), "attributable_fraction"]]
    )


def test_a_year_whose_files_cannot_count_them_is_incomplete(cases):
    row = cases.row("attributable_deaths", "pandemic_uncounted", sex="male")
    assert (row["incomplete_reason"], row["attributable_deaths_at_most"]) == (
        "missing",
        approx(pgw_deaths(100, 1000, 10**5)),
    )


def test_covid_with_the_fraction_of_other_causes_is_warned_of(cases):
    assert cases.row("data_quality", "pandemic", check_name="covid_attributed")["examples"].startswith("analysis all")
    assert "analysis covid" not in cases.row("data_quality", "pandemic", check_name="covid_attributed")["examples"]


def test_methods_that_differ_by_more_than_twice_are_warned_of(cases):
    assert "never smokers'" in cases.row("data_quality", "surveys_differ", check_name="methods_far_apart")["message"]
    assert cases.row("data_quality", "surveys_agree", check_name="methods_far_apart")["passed"]


def test_the_trachea_alone_is_not_lung_cancer(cases):
    assert "it needs lung cancer deaths" in cases.row("analyses", "trachea", method="pgw")["reason"]


def test_a_sets_own_relative_error_widens_the_interval(cases):
    row = cases.row("attributable_deaths", "own_error", sex="male")
    by_coefficient = 900 * np.exp(-0.111 * 0.88) * 0.88 * 0.111 * 0.2
    assert row["deaths_std_error"] == approx(np.hypot(row["chance_std_error"], by_coefficient), rel=1e-3)
    assert row["interval_covers"] == "chance in the counts, published coefficients"


def test_part_of_a_year_is_incomplete_but_the_end_of_an_epidemic_is_not(cases):
    short, whole = (cases.rows("attributable_deaths", name, sex="male") for name in ("short_year", "after_an_epidemic"))
    assert list(short["incomplete_reason"].fillna("")) == ["", "part of a year"]
    assert (short["attributable_deaths_at_most"].count(), whole["is_complete"].all()) == (1, True)


def test_a_lost_chapter_does_not_hide_a_short_year(cases):
    lung = cases.rows("death_rates", "short_year_less_a_chapter", cause_list="basic", cause="lung_cancer", sex="male")
    assert list(lung["incomplete_reason"].fillna("")) == ["", "part of a year"]


def test_ages_that_reach_their_totals_show_what_another_lacks(cases):
    rows = cases.rows("death_rates", "row_lost_beside_totals", cause="unknown_causes", sex="male")
    assert list(rows["is_complete"]) == [True, False, True, True]


@pytest.mark.parametrize("dataset", ["one_sibling_left", "two_siblings_left"])
def test_a_smoothed_place_is_incomplete_where_a_sibling_cannot_be_used(cases, dataset):
    rows = cases.rows("attributable_deaths", dataset, geo="A")
    assert dict(zip(rows["sex"], rows["is_complete"], strict=True)) == {"female": False, "male": True}


@pytest.mark.parametrize(("dataset", "reason"), [("refit_whole", ""), ("refit_last_year_regrouped", "incomplete fit")])
def test_a_refit_is_incomplete_without_a_year_whose_ages_are_grouped_otherwise(cases, dataset, reason):
    rows = cases.rows("attributable_deaths", dataset, year_start=2000)
    assert set(rows["incomplete_reason"].fillna("")) == {reason}


def test_a_hole_that_cannot_move_a_result_by_a_thousandth_is_approximate(cases):
    for mart in ("attributable_deaths", "life_expectancy", "method_comparison"):
        tiny, small = (cases.row(mart, name, sex="male") for name in ("tiny_hole", "small_hole"))
        assert (tiny["is_complete"], tiny["is_approximate"], small["is_complete"]) == (True, True, False)


def test_ages_capped_without_a_mark_are_refused(tmp_path):
    people = cohort.cohort(3000)
    people.to_csv(tmp_path / "true.csv", index=False)
    people.assign(age=people["age"].clip(upper=70)).to_csv(tmp_path / "capped.csv", index=False)
    assert table(tmp_path / "true.csv", "people")["age"].max() == 79
    with pytest.raises(InputError, match="far more people are aged 70"):
        table(tmp_path / "capped.csv", "people")


def test_groups_of_small_places_give_the_pooled_result_or_are_not_reliable(shared, cases):
    gap = cases.row("regional_gaps", "smoothed_gap", sex="female")
    assert gap["share_explained"] == approx(0.92, abs=0.01)
    assert gap["share_upper"] - gap["share_lower"] == approx(0.71, abs=0.03)
    total = cases.row("total_attributable_deaths", "smoothed_gap", geo="Upland")
    assert total["attributable_deaths"] == approx(3599, rel=0.005)
    assert not cases.rows("regional_gaps", "gap_small_places")["is_reliable"].any()


def test_an_open_group_under_85_is_in_the_deaths_but_not_in_the_rates(shared, cases):
    assert cases.rows("attributable_deaths", "open_age_life")["age_end"].isna().all()
    for mart in ("life_expectancy", "standardized_rates", "sex_gaps"):
        assert set(cases.rows(mart, "open_age_life")["age_end"]) == {64}


def test_lost_chapters_and_dropped_rows_are_incomplete_with_bounds_that_hold(shared, cases):
    assert list(cases.rows("total_attributable_deaths", "chapter_lost")["is_complete"]) == [True, False]
    rows = cases.rows("total_attributable_deaths", "small_rows_dropped", geo="State")
    assert list(rows.eval("attributable_deaths_at_least < 15344 < attributable_deaths_at_most")) == [True, True]
    row = cases.row("total_attributable_deaths", "bound_above_deaths", year_start=2004)
    assert 24_000 < row["attributable_deaths_at_most"] < row["deaths"]


def test_an_alternative_with_holes_is_incomplete_and_outside_the_range(shared, cases):
    rows = cases.rows("sensitivity", "sensitivity_holes", sex="male").set_index("alternative")
    assert rows["is_complete"].to_dict() == {"lariscy_2019": False, "nhis": True}
    total = cases.row("total_attributable_deaths", "sensitivity_holes")
    assert total["highest_fraction_of_choices"] == total["attributable_fraction"]


def test_everyone_speaks_for_all_and_shares_from_the_same_psus_err_together(shared, cases):
    women = cases.row("attributable_deaths", "blank_subgroup", sex="female")
    assert women["attributable_deaths"] == approx(165_452, abs=1)
    assert cases.row("total_attributable_deaths", "share_errors")["deaths_std_error"] == approx(4707, rel=0.02)


def test_covid_raises_a_warning_and_can_be_set_apart(shared, cases):
    assert "covid_attributed" in cases.failed_checks("covid") - cases.failed_checks("covid_apart")
    row = cases.row("total_attributable_deaths", "covid_apart", year_start=2021)
    assert (row["attributable_deaths"], row["is_complete"]) == (approx(349_550, abs=1), True)
