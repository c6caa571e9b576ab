"""A whole beside its parts, or a place that is divided in two ways, counts once in every result."""

import pandas as pd
import pytest
from pytest import approx
from support import DEATHS, POPULATION, SEXES, grid, pgw_deaths, simple_dataset, write_csv, write_settings
from test_overlap import draw, write

COUNTIES = [f"090{number:02}" for number in range(1, 16, 2)]
REGIONS = [f"091{number}0" for number in range(1, 10)]
ANALYSES = {
    "pgw": {"method": "pgw", "sensitivity": False},
    "refit": {"method": "pgw", "model": "fenelon_preston", "sensitivity": False},
    "smoothed": {"method": "pgw", "lung_rates": "smoothed", "sensitivity": False},
}


def land(folder, names, years=(2018, 2019)):
    """Eight towns, which are divided into those named a to h, into three districts, and into two sides."""
    for year in years:
        halves = draw(range(9000, 73_000, 4000), year)
        places = {name: halves[2 * at] + halves[2 * at + 1] for at, name in enumerate("abcdefgh")}
        places |= {"land": sum(halves), "up": sum(halves[:5]), "mid": sum(halves[5:11]), "down": sum(halves[11:])}
        write(folder / str(year), {name: places[name] for name in names}, year=year)
    write_settings(folder, analyses=ANALYSES)
    return folder


def connecticut(folder, deaths, people):
    """Each of `deaths` and `people` has the places of each year. Together they have 144,000 of each sex."""
    rows = [
        (*cell, cause, count / len(places))
        for year, places in deaths.items()
        for cell in grid(places, year, SEXES, "60-64")
        for cause, count in (("lung_cancer", 144), ("all_causes", 1440))
    ]
    write_csv(folder / "deaths.csv", DEATHS, rows)
    rows = [row for year, places in people for row in grid(places, year, SEXES, "60-64", 144_000 // len(places))]
    write_csv(folder / "population.csv", POPULATION, rows)
    write_settings(folder, country="USA", analyses={"pgw": ANALYSES["pgw"]})


def write_cases(data):
    towns, districts = list("abcdefgh"), ["up", "mid", "down"]
    land(data / "once_towns", towns)
    write_settings(land(data / "once_whole", ["land"]))
    land(land(data / "once_both", ["land", *towns], [2019]), towns, [2018])
    land(data / "once_divided", ["land", *towns, *districts])
    land(data / "once_no_whole", [*towns, *districts])
    folder = land(data / "once_summed", [*towns, *districts])
    write_csv(folder / "geography.csv", "geo parent", grid([*towns, *districts], "land"))
    both = [(2019, COUNTIES), (2020, COUNTIES), (2020, REGIONS), (2021, REGIONS)]
    connecticut(data / "once_state", {year: ["CT"] for year in (2019, 2020, 2021)}, both)
    connecticut(data / "once_counties", {2019: COUNTIES, 2020: COUNTIES, 2021: COUNTIES}, both)
    connecticut(data / "once_redrawn", {2019: COUNTIES, 2021: REGIONS}, both)
    simple_dataset(data / "once_unsettled", ["Peru", "Lima"])
    for path in simple_dataset(data / "once_brazil", ["MT", "MS"]).iterdir():
        path.write_text(path.read_text().replace("geo", "state"))


def headline(cases, dataset):
    return cases.rows("headline_deaths", dataset).groupby("year_start")[["deaths", "attributable_deaths"]].sum()


@pytest.mark.parametrize(
    ("dataset", "same_as"),
    [("once_divided", "once_whole"), ("once_no_whole", "once_towns"), ("once_summed", "once_towns")],
)
def test_the_headline_counts_everyone_once(cases, dataset, same_as):
    pd.testing.assert_frame_equal(headline(cases, dataset), headline(cases, same_as))
    assert "places_may_overlap" not in cases.failed_checks(dataset)


def test_a_whole_that_was_found_is_not_added_up_where_it_has_no_rows(cases):
    assert set(cases.rows("attributable_deaths", "once_both", geo="land")["year_start"]) == {2019}
    assert set(cases.rows("death_rates", "once_both", geo="land")["year_start"]) == {2019}
    expected = [headline(cases, name).loc[year].tolist() for name, year in (("once_towns", 2018), ("once_whole", 2019))]
    assert headline(cases, "once_both").to_numpy().tolist() == [approx(each) for each in expected]


def test_a_parent_is_the_sum_of_one_of_its_divisions(cases):
    rows = cases.rows("attributable_deaths", "once_summed", geo="land", analysis="pgw")
    assert rows.groupby("year_start")["deaths"].sum().tolist() == headline(cases, "once_whole")["deaths"].tolist()
    assert (rows["is_complete"].all(), set(rows["members_total"])) == (True, {8})


@pytest.mark.parametrize("dataset", ["once_both", "once_divided", "once_no_whole", "once_summed"])
@pytest.mark.parametrize("analysis", ["refit", "smoothed"])
def test_a_refit_and_a_smoothing_see_everyone_once(cases, dataset, analysis):
    found, alone = (
        cases.rows("attributable_deaths", name, analysis=analysis, geo="a") for name in (dataset, "once_towns")
    )
    assert len(found) == 4
    for column in ("attributable_deaths", "attributable_deaths_upper", "is_complete"):
        assert sorted(found[column]) == approx(sorted(alone[column]))


@pytest.mark.parametrize(("dataset", "years"), [("once_state", 3), ("once_counties", 3), ("once_redrawn", 2)])
def test_connecticut_is_whole_by_its_counties_or_by_its_regions(cases, dataset, years):
    men = cases.rows("attributable_deaths", dataset, geo="CT", sex="male", is_complete=True)
    assert men["attributable_deaths"].tolist() == approx([pgw_deaths(144, 1440, 144_000)] * years)
    assert headline(cases, dataset)["deaths"].tolist() == approx([2880] * years)


def test_a_refresh_asks_what_it_cannot_tell(cases):
    assert "Lima beside PER" in cases.row("data_quality", "once_unsettled", check_name="places_may_overlap")["message"]
    assert "MS, MT" in cases.row("data_quality", "once_brazil", check_name="places_taken_for_us_states")["message"]
