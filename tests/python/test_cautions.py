"""What a result says that it borrows, and why it is approximate."""

import pandas as pd
import pytest
from support import DEATHS, POPULATION, SEXES, bands, grid, simple_dataset, write_csv, write_settings

AGES = bands(50, 85)
CAUSES = {"C34": 100, "I21": 300, "R99": 600}
# Each analysis of a dataset, with the phrases that its caution has.
EXPECTED = {
    ("caution_india", "pgw"): ["American links", "American never smokers'"],
    ("caution_germany", "pgw"): [],
    ("caution_county", "pgw"): [],
    ("caution_scotland", "pgw"): [],
    ("caution_unknown", "pgw"): [],
    ("caution_bulgarian_region", "pgw"): ["American links", "American never smokers'"],
    ("caution_colombia", "pgw"): ["American links", "American never smokers'"],
    ("caution_own_rates", "mine"): ["American links"],
    ("caution_survey_usa", "prevalence"): [],
    ("caution_survey_usa", "korean"): ["Korean smokers' risks"],
    ("caution_survey_usa", "current"): ["current smokers alone"],
    ("caution_survey_usa", "dose"): ["an assumed 12.5 cigarettes a day"],
    ("caution_survey_kor", "prevalence"): ["American smokers' risks", "one share of smokers"],
    ("caution_survey_kor", "korean"): ["one share of smokers"],
    ("caution_survey_kor", "ratio"): ["American never", "American smokers' lung", "American smokers' risks"],
}


def surveyed(folder, place, survey_ages):
    cells = grid(place, 2015, SEXES, AGES)
    write_csv(folder / "deaths.csv", DEATHS, [(*cell, *count) for cell in cells for count in CAUSES.items()])
    write_csv(folder / "population.csv", POPULATION, [(*cell, 100_000) for cell in cells])
    write_csv(folder / "smoking.csv", "geo year sex age current former", grid(place, 2015, SEXES, survey_ages, 20, 30))
    prevalence = {"method": "prevalence"}
    analyses = {
        "prevalence": prevalence,
        "korean": prevalence | {"relative_risks": "kcps"},
        "current": prevalence | {"former_smokers": False},
        "dose": prevalence | {"relative_risks": "dai_2022", "cigarettes_per_day": 12.5},
        "ratio": {"method": "impact_ratio", "ages": "60+"},
    }
    write_settings(folder, analyses=analyses)
    return folder


def write_cases(data):
    places = {"germany": "DEU", "county": "Kent County, DE", "scotland": "Scotland", "unknown": "Antioquia"}
    simple_dataset(data / "caution_bulgarian_region", ["BG31", "BG32"])
    for name, place in places.items():
        simple_dataset(data / f"caution_{name}", place)
    write_settings(simple_dataset(data / "caution_india", "IND", ages=AGES), productivity="grosse_2019")
    write_settings(simple_dataset(data / "caution_usa", "USA", ages=AGES), productivity="grosse_2019")
    write_settings(simple_dataset(data / "caution_colombia", "Antioquia"), country="Colombia")
    folder = simple_dataset(data / "caution_own_rates", "IND")
    write_csv(folder / "local.csv", "age rate_per_100k", [("60-64", 20)])
    write_settings(folder, analyses={"mine": {"method": "pgw", "never_smokers": "local"}})
    folder = simple_dataset(data / "caution_group", ["DEU", "BGR"])
    write_csv(folder / "geography.csv", "geo parent", [("DEU", "Both"), ("BGR", "Both")])
    surveyed(data / "caution_survey_usa", "USA", ["35-64", "65+"])
    surveyed(data / "caution_survey_kor", "KOR", ["18+"])
    simple_dataset(data / "caution_wide", "DEU", ages=["55-64"])


@pytest.mark.parametrize(("dataset", "analysis"), EXPECTED)
def test_a_caution_names_what_is_borrowed_and_nothing_else(cases, dataset, analysis):
    for mart in ("attributable_deaths", "total_attributable_deaths"):
        (caution,) = set(cases.rows(mart, dataset, analysis=analysis)["caution"].fillna(""))
        clauses = caution.removeprefix("The estimate rests on ").split(". It also rests on ") if caution else []
        assert len(clauses) == len(EXPECTED[dataset, analysis]), caution
        assert all(map(str.startswith, clauses, EXPECTED[dataset, analysis])), caution
        assert all("too many" in clause or "too few" in clause for clause in clauses)


def test_a_caution_leaves_the_flags_alone_and_reaches_the_headline(cases):
    rows = cases.rows("headline_deaths", "caution_india")
    assert rows["is_reliable"].all()
    assert rows["caution"].str.contains("American").all()


def test_a_sum_has_the_caution_of_any_part(cases):
    rows = cases.rows("total_attributable_deaths", "caution_group").set_index("geo")["caution"]
    assert (pd.isna(rows["DEU"]), rows["Both"]) == (True, rows["BGR"])


def test_american_production_has_a_caution_abroad(cases):
    assert cases.rows("potential_years_lost", "caution_india")["caution"].str.contains("Americans produce").all()
    assert cases.rows("potential_years_lost", "caution_usa")["caution"].isna().all()
    assert not cases.rows("attributable_deaths", "caution_india")["caution"].str.contains("produce").any()


def test_advice_is_given_once_for_a_dataset(cases):
    advice = cases.query("from datasets").set_index("dataset")["advice"].fillna("")
    assert "No country is known for Antioquia," in advice["caution_unknown"]
    assert "`country`" in advice["caution_unknown"]
    assert all("Two downloads" in advice[f"caution_{name}"] for name in ("india", "colombia"))
    assert [advice[f"caution_{name}"] for name in ("germany", "county", "survey_kor")] == [""] * 3


def test_an_approximate_row_gives_its_own_reasons_and_no_other_row_has_any(cases):
    assert set(cases.rows("attributable_deaths", "caution_wide")["approximate_reason"]) == {"wide age groups"}
    for mart in ("attributable_deaths", "total_attributable_deaths", "headline_deaths"):
        assert cases.query(f"from {mart} where is_approximate != (approximate_reason is not null)").empty
