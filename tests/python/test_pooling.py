"""A dataset's `period_years`, against the same synthetic counts added up by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import SEXES, bands, grid, pgw_deaths, simple_dataset, without, write_csv, write_settings

from smokemort.errors import InputError
from smokemort.settings import dataset_file

CELL = ["geo", "year", "sex", "age"]
PGW = {"method": "pgw", "sensitivity": False}
ANALYSES = {
    "pgw": PGW,
    "refit": PGW | {"model": "fenelon_preston"},
    "survey": {"method": "prevalence", "causes": "cps2", "sensitivity": False},
    "later": PGW | {"years": "1999-2010"},
    "covid": PGW | {"not_attributed": ["X59"]},
}
# ICD-10 begins within the first period, and the year 2007 is left over.
PERIODS = {year: "1997-2001" if year < 2002 else "2002-2007" for year in range(1997, 2008)}
CODES = {"C34.9": "162.9", "I21.9": "410", "X59.9": "E928.9"}
FIVE_YEARS = list(range(2015, 2020))
MEN = {"sex": "male", "geo": "X"}


def towns():
    """Each year has about 6 lung cancer deaths in a cell, and each period about 30."""
    random = np.random.default_rng(1)
    cells = pd.DataFrame(grid(["A", "B", "C"], list(PERIODS), SEXES, bands(50, 85)), columns=CELL)
    people = cells.assign(population=random.integers(2500, 3500, len(cells)))
    means = dict(zip(CODES, (6, 60, 8), strict=True))
    return people, pd.concat(cells.assign(cause=code, deaths=random.poisson(means[code], len(cells))) for code in CODES)


def write(folder, people, deaths, **settings):
    write_settings(folder, title="Towns", synthetic=True, **{"analyses": ANALYSES} | settings)
    people.to_csv(folder / "population.csv", index=False)
    deaths.to_csv(folder / "deaths.csv", index=False)
    write_csv(folder / "places.csv", "geo parent", grid(["A", "B", "C"], "Land"))
    surveys = grid(["A", "B", "C"], [1999, 2005], SEXES, "35+", 0.2, 0.3)
    write_csv(folder / "survey.csv", "geo year sex age current former", surveys)


def by_hand(rows):
    return rows.assign(year=rows["year"].map(PERIODS)).groupby(list(rows.columns[:-1]), as_index=False).sum()


def plain(folder, years=FIVE_YEARS, places="X", **settings):
    write_settings(folder, **{"period_years": 5, "analyses": {"pgw": PGW}} | settings)
    return simple_dataset(folder, places, years)


def write_cases(data):
    people, deaths = towns()
    for name, limit in (("pooled", None), ("pooled_withheld", 10)):
        write(data / name, people, deaths, period_years=5, withhold_below=limit)
        write(data / f"{name}_by_hand", by_hand(people), by_hand(deaths), withhold_below=limit)
    write(data / "pooled_people", by_hand(people), deaths, period_years=5)
    late = {"pgw": PGW | {"period_years": 5}}
    write(data / "pooled_too_late", people, deaths, withhold_below=10, analyses=late)
    is_old = deaths["year"] < 1999
    revised = deaths.assign(cause=deaths["cause"].mask(is_old, deaths["cause"].map(CODES)))
    revised["code_system"] = np.where(is_old, "icd9", "icd10")
    write(data / "pooled_revised", people, revised, period_years=5, analyses={"pgw": PGW})

    plain(data / "pooled_short", list(range(2010, 2017)))
    again = {"same": PGW | {"period_years": 5}, "longer": PGW | {"period_years": 10, "years": "2002-2030"}}
    plain(data / "pooled_again", list(range(2000, 2016)), analyses=again)
    without(plain(data / "pooled_no_place", places=["X", "Y"]), "geo == 'X' and year == 2017")
    without(plain(data / "pooled_no_people"), "year == 2019", "population.csv")
    without(plain(data / "pooled_no_lung"), "year == 2015 and cause == 'lung_cancer'")
    folder = plain(data / "pooled_suppressed")
    text = (folder / "deaths.csv").read_text()
    (folder / "deaths.csv").write_text(
        text.replace("2017,male,60-64,lung_cancer,100", "2017,male,60-64,lung_cancer,1-9")
    )
    folder = plain(
        data / "pooled_covid", list(range(2018, 2023)), analyses={"pgw": PGW | {"not_attributed": ["U07.1"]}}
    )
    write_csv(
        folder / "covid.csv",
        "geo year sex age cause deaths",
        grid("X", [2020, 2021, 2022], SEXES, "60-64", "U07.1", 200),
    )


@pytest.mark.parametrize(
    ("dataset", "same_as"),
    [("pooled", "pooled_by_hand"), ("pooled_withheld", "pooled_withheld_by_hand"), ("pooled_people", "pooled_by_hand")],
)
def test_every_result_is_that_of_the_years_added_up_by_hand(cases, dataset, same_as):
    of_the_files = {"refreshes", "source_files", "data_quality", "analyses"}
    # A file's own period of six years is too long to be forecast.
    for mart in cases.mart_names() - of_the_files - {"forecasts", "forecast_rates", "forecast_checks"}:
        found, expected = (cases.rows(mart, name).drop(columns="dataset") for name in (dataset, same_as))
        pd.testing.assert_frame_equal(found, expected, obj=mart)
    totals = cases.rows("attributable_deaths", dataset, analysis="pgw")
    assert (len(totals), totals["attributable_deaths"].count(), totals["is_complete"].all()) == (16, 16, True)
    assert len(cases.rows("never_smoker_lung_deaths", dataset)) > 0
    assert set(cases.rows("analyses", dataset)["period_years"]) == {5}


def test_an_analysis_that_pools_what_is_already_withheld_says_what_to_do(cases):
    assert cases.rows("attributable_deaths", "pooled_too_late", geo="A")["attributable_deaths"].isna().all()
    assert "from the analysis to the dataset" in cases.row("analyses", "pooled_too_late")["notes"]


def test_a_change_of_revision_within_a_period_changes_nothing(cases):
    found, expected = (cases.rows("attributable_deaths", name, analysis="pgw") for name in ("pooled_revised", "pooled"))
    assert list(found["attributable_deaths"]) == approx(list(expected["attributable_deaths"]))
    assert found["is_complete"].all()


@pytest.mark.parametrize(
    ("dataset", "analysis", "periods"),
    [
        ("pooled_short", "pgw", [(2010, 2014), (2015, 2016)]),
        ("pooled_again", "same", [(2000, 2004), (2005, 2009), (2010, 2015)]),
        ("pooled_again", "longer", [(2005, 2015)]),
    ],
)
def test_the_last_period_may_be_short_but_is_no_single_year(cases, dataset, analysis, periods):
    rows = cases.rows("attributable_deaths", dataset, analysis=analysis, **MEN)
    assert list(zip(rows["year_start"], rows["year_end"], strict=True)) == periods
    assert list(rows["deaths"]) == [1000 * (last - first + 1) for first, last in periods]
    assert list(rows["annual_attributable_deaths"]) == approx([pgw_deaths(100, 1000, 100_000)] * len(periods))
    assert rows["is_complete"].all()


@pytest.mark.parametrize("dataset", ["pooled_no_place", "pooled_no_people", "pooled_no_lung"])
def test_a_year_that_lacks_something_is_left_out_and_flagged(cases, dataset):
    row = cases.row("attributable_deaths", dataset, **MEN)
    assert tuple(row[["year_start", "year_end", "deaths", "incomplete_reason"]]) == (2015, 2019, 4000, "absent year")
    assert row["annual_attributable_deaths"] == approx(pgw_deaths(100, 1000, 100_000))
    assert np.isnan(row["attributable_deaths_at_most"])
    rate = cases.row("death_rates", dataset, cause_list="basic", cause="lung_cancer", **MEN)
    assert (rate["rate_per_100k"], rate["is_complete"]) == (100, False)


def test_a_suppressed_year_gives_its_period_bounds(cases):
    row = cases.row("attributable_deaths", "pooled_suppressed", **MEN)
    least, most = (pgw_deaths(lung, 5000, 500_000) for lung in (401, 409))
    assert row["incomplete_reason"] == "suppressed"
    assert 0.99 * least < row["attributable_deaths_at_least"] <= least + 1e-6
    assert 1.01 * most > row["attributable_deaths_at_most"] >= most - 1e-6


def test_covid_is_set_apart_in_a_period_that_began_before_it(cases):
    row = cases.row("attributable_deaths", "pooled_covid", **MEN)
    assert (row["deaths"], row["is_complete"]) == (5000, True)
    assert row["attributable_deaths"] == approx(pgw_deaths(500, 4400, 500_000))


def test_an_analysis_cannot_split_the_datasets_periods(tmp_path):
    write_settings(tmp_path, period_years=5, analyses={"pgw": PGW | {"period_years": 3}})
    with pytest.raises(InputError, match="the analysis pgw cannot have periods of 3 years"):
        dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")
