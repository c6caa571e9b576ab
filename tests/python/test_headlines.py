"""`places`, `headline_deaths` and what a dataset leads with."""

import pandas as pd
import pytest
from pytest import approx
from support import SEXES, grid, pgw_deaths, simple_dataset, without, write_csv, write_settings

from smokemort.errors import InputError
from smokemort.settings import dataset_file

NEW_ENGLAND = ["CT", "MA", "ME", "NH", "RI", "VT"]
TOWNS = {"A": "East", "B": "East", "C": "West Side", "D": "West Side"}
PERIOD = ["dataset", "year_start", "year_end"]


def towns(folder, **options):
    parents = [*TOWNS.items(), ("East", "Land"), ("West Side", "Land")]
    write_csv(folder / "geography.csv", "geo parent", parents)
    return simple_dataset(folder, list(TOWNS), **options)


def write_cases(data):
    # The whole has counts of its own in 2004, which are not the sum of its towns'.
    simple_dataset(
        towns(data / "headline_own_total", years=[2003, 2004]) / "whole",
        "Land",
        2004,
        lung=450,
        total=4100,
        population=400_000,
    )
    folder = towns(data / "headline_withheld")
    deaths = pd.read_csv(folder / "deaths.csv")
    deaths.loc[deaths.eval("geo == 'A' and sex == 'female'"), "deaths"] = [2, 7]
    deaths.to_csv(folder / "deaths.csv", index=False)
    write_settings(folder, withhold_below=10)
    without(towns(data / "headline_hole", years=[2003, 2004]), "geo == 'D' and year == 2004")
    folder = simple_dataset(data / "headline_two_parents", NEW_ENGLAND)
    write_csv(folder / "geography.csv", "geo parent", [("ME", "Far North"), ("VT", "Far North")])
    simple_dataset(data / "headline_counties", "Pike County, KY")
    for path in simple_dataset(data / "headline_counties/coded", "01001").iterdir():
        path.write_text(path.read_text().replace("geo", "fips"))
    folder = simple_dataset(data / "headline_lead", ["Scotland", "DEU", "KOR"], years=[2003, 2004])
    without(folder, "geo == 'DEU' and year == 2004")
    analyses = {"a": {"method": "pgw"}, "b": {"method": "pgw", "never_smokers": "nhis", "period_years": 1}}
    write_settings(folder, analyses=analyses, lead_analysis="b")
    (simple_dataset(data / "headline_first") / "dataset.yml").write_text(
        "analyses: {written_first: {method: pgw, never_smokers: nhis}, a: {method: pgw}}"
    )


def geos(release, dataset, year=2004):
    rows = release.rows("headline_deaths", dataset, year_start=year)
    assert sorted(zip(rows["geo"], rows["sex"], strict=True)) == grid(sorted(set(rows["geo"])), SEXES)
    return sorted(set(rows["geo"]))


@pytest.mark.parametrize("name", ["examples", "cases", "real"])
def test_a_plain_sum_is_the_total_of_the_widest_places(request, name):
    release = request.getfixturevalue(name)
    lead = release.query(
        "select estimates.*, parent from attributable_deaths as estimates join datasets using (dataset) "
        "join places using (dataset, geo) where analysis = lead_analysis and subgroup = 'all' "
        # These have places that overlap and no parent in some years. Their own modules test their sums.
        "and not regexp_matches(dataset, '^once_|_twice$')"
    )
    # A group that is no place's parent holds places that lie in a larger whole too.
    parents = set(release.query("select dataset || parent as name from places")["name"])
    is_second_group = (lead["members_total"] > 1) & ~(lead["dataset"] + lead["geo"]).isin(parents)
    widest = lead[lead["parent"].isna() & ~is_second_group].groupby(PERIOD)
    expected = widest[["deaths", "attributable_deaths"]].sum()[widest["is_complete"].all()]
    found = release.query("from headline_deaths").groupby(PERIOD)[list(expected)].sum()
    assert len(expected) > 10
    pd.testing.assert_frame_equal(found.loc[expected.index], expected, rtol=1e-9)


def test_the_states_of_2004_add_up_to_the_nation(real):
    rows = real.rows("headline_deaths", "us_states", year_start=2004)
    assert (round(rows["attributable_deaths"].sum(), -3), rows["iso_code"].nunique()) == (276_000, 51)


def test_a_place_with_counts_of_its_own_stands_for_its_parts(cases):
    assert (geos(cases, "headline_own_total", 2003), geos(cases, "headline_own_total")) == (list(TOWNS), ["Land"])
    men = cases.row("headline_deaths", "headline_own_total", year_start=2004, sex="male")
    assert men["attributable_deaths"] == approx(pgw_deaths(450, 4100, 400_000))


def test_a_withheld_place_is_counted_within_its_parent_for_both_sexes(cases):
    assert geos(cases, "headline_withheld") == ["C", "D", "East"]
    assert cases.rows("headline_deaths", "headline_withheld")["attributable_deaths"].notna().all()


def test_a_whole_that_lacks_a_place_is_not_named_as_the_widest(cases):
    def widest(year):
        return set(cases.rows("headline_deaths", "headline_hole", year_start=year, is_complete=True)["widest_name"])

    assert (widest(2003), widest(2004)) == ({"Land"}, {"East", "C"})


def test_a_place_with_two_parents_counts_once(cases):
    assert geos(cases, "headline_two_parents") == NEW_ENGLAND
    row = cases.row("headline_deaths", "headline_two_parents", geo="ME", sex="male")
    assert list(row[["place_name", "iso_code", "parent_name", "widest_name", "period", "period_start"]]) == [
        *("Maine", "US-ME", "New England", "New England", "2004", pd.Timestamp("2004-01-01"))
    ]
    assert cases.row("datasets", "headline_two_parents")["lead_geo"] == "New England"


def test_places_have_names_and_codes(cases):
    countries = cases.rows("places", "headline_lead").fillna("")
    assert countries[["geo", "name", "iso_code"]].to_numpy().tolist() == [
        *(["DEU", "Germany", "DEU"], ["KOR", "South Korea", "KOR"], ["Scotland", "Scotland", ""])
    ]
    assert cases.row("places", "headline_two_parents", geo="CT")["fips"] == "09"
    counties = cases.rows("places", "headline_counties", geo_level="county")
    assert counties[["name", "fips", "parent"]].to_numpy().tolist() == [
        *(["Autauga County, AL", "01001", "AL"], ["Pike County, KY", "21195", "KY"])
    ]
    assert cases.query("from attributable_deaths anti join places using (dataset, geo)").empty


def test_the_named_analysis_leads_or_else_the_first(cases):
    for dataset, analysis, geo in (("headline_lead", "b", "KOR"), ("headline_first", "written_first", "X")):
        assert set(cases.rows("headline_deaths", dataset)["analysis"]) == {analysis}
        assert list(cases.row("datasets", dataset)[["lead_analysis", "lead_geo"]]) == [analysis, geo]
        assert f"\n{dataset}: {cases.row('places', dataset, geo=geo)['name']}, 2004." in cases.printed


def test_a_lead_that_is_no_analysis_is_refused(tmp_path):
    write_settings(tmp_path, analyses={"mine": {"method": "pgw"}}, lead_analysis="pgw")
    with pytest.raises(InputError, match=r"dataset.yml: .*`lead_analysis: pgw`. Choose from mine"):
        dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")
