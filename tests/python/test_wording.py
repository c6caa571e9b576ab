"""The sentences and the rounding that the summary, the report and the workbook share."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import SEXES, bands, simple_dataset, without, write_settings
from test_report_data import unpacked
from test_summary import collected, section

from smokemort import project
from smokemort.export import spreadsheets
from smokemort.publish import database, summary
from smokemort.report import extract
from smokemort.wording import answers, numbers

COUNTRIES = ["AFG", "BRA", "CHN", "DEU", "EGY", "FRA"]
ROW = {
    **{"sex": "both", "age_start": 50, "age_end": None, "method": "pgw", "cigarettes_per_day": None},
    **{"annual_attributable_deaths": 1000, "annual_upper": None, "attributable_fraction": 0.1, "a_year": 0.2},
    **{"is_complete": False, "incomplete_reason": "suppressed", "caution": None, "withheld_reason": None},
    **dict.fromkeys(("is_synthetic", "is_unreliable", "is_approximate", "is_rounded"), False),
}


def write_cases(data):
    folder = simple_dataset(data / "many_countries", COUNTRIES, [2003, 2004, 2005])
    for name in ("deaths.csv", "population.csv"):
        without(folder, "year == 2005 and geo != 'AFG'", name)
    simple_dataset(data / "one_state", "Colorado")
    for name, years in (("words_pooled", 5), ("words_yearly", 1)):
        folder = simple_dataset(data / name, "USA", list(range(2000, 2005)), bands(50, 85))
        write_settings(folder, productivity="grosse_2019", analyses={"mine": {"method": "pgw", "period_years": years}})


def screen(release, dataset):
    (found,) = (row for row in collected(release)["answers"] if row["dataset"] == dataset)
    return found


@pytest.mark.parametrize(
    ("deaths", "margin", "printed"),
    [(273_654, 900, "274,000"), (548_300, 200_000, "550,000"), (47.4, 30, "47"), (3.6, 9, "4"), (0.43, 2, "0.4")],
)
def test_deaths_are_rounded_to_what_is_known(deaths, margin, printed):
    assert numbers.deaths(deaths, deaths + margin) == printed


@given(st.floats(0, 1e7), st.floats(0, 1), st.floats(1, 3))
def test_rounding_never_narrows_an_interval(deaths, lower, upper):
    said = numbers.deaths_between(deaths * lower, deaths * upper, deaths, deaths * upper)
    low, high = (int(end.replace(",", "")) for end in said.split(" to "))
    assert low <= deaths * lower * (1 + 1e-12) and high >= deaths * upper * (1 - 1e-12)


@pytest.mark.parametrize(
    ("least", "most", "direction"),
    [
        (5000, None, "so the number may be too low."),
        (5000, 6000, "so the number may be too low by up to 200."),
        (3000, 5000, "so the number may be too high by up to 400."),
        (4500, 5500, "so the number may be too low by up to 100, or too high by up to 100."),
        (5000, 5001, "but that hardly moves the number."),
    ],
)
def test_bounds_decide_the_direction_by_the_year(least, most, direction):
    row = ROW | {"attributable_deaths_at_least": least, "attributable_deaths_at_most": most}
    assert answers.caveats(row) == [f"The publisher suppressed some small counts, {direction}"]


def test_with_a_caution_the_answer_is_the_methods_and_the_caution_comes_first(cases):
    india = screen(cases, "caution_india")
    assert india["answer"].startswith("The Preston-Glei-Wilmoth method attributes about ")
    assert india["caveats"][0].startswith("The estimate rests on American")
    assert screen(cases, "caution_germany")["answer"].startswith("Smoking caused about ")
    assert "Two downloads" in section(cases.printed, "caution_india")
    assert section(cases.printed, "caution_unknown").count("`country`") == 1


def test_one_edit_shows_in_the_summary_the_report_and_the_workbook(examples, tmp_path, monkeypatch):
    monkeypatch.setattr(numbers, "share", lambda fraction: f"{1000 * fraction:.0f} in a thousand")
    sentence = "That is 189 in a thousand of all their deaths."
    with database.connect(examples.out / "smokemort.duckdb") as connection:
        result = summary.collect(connection, examples.out, "unchanged")
        packed = next(each for each in extract.datasets(connection, 10**9) if each["dataset"] == "us_2004")
    spreadsheets.export(examples.out, tmp_path / "book.xlsx", [], ["us_2004"])
    about = " ".join(str(text) for _, text in openpyxl.load_workbook(tmp_path / "book.xlsx")["About"].values)
    assert sentence in summary.as_text(result)
    assert sentence in unpacked(packed["tables"])["both_totals"]["said_answer"][0]
    assert sentence in about


def test_many_countries_open_on_their_sum_in_the_latest_year_that_has_them_all(cases):
    found = screen(cases, "many_countries")
    deaths = cases.rows("headline_deaths", "many_countries", period="2004")["attributable_deaths"].sum()
    assert found["heading"] == "6 countries together, 2004"
    assert f"about {float(f'{deaths:.3g}'):,.0f} deaths a year" in found["answer"]
    assert found["caveats"][0].startswith("In 4 of these places, the estimate rests on American")
    assert "95%" not in (found["range"] or "")
    assert set(cases.rows("attributable_deaths", "many_countries")["geo"]) == set(COUNTRIES)


def test_a_pooled_period_is_told_by_the_year(cases):
    told = {
        row["dataset"]: row["text"].split("Among")[1] for row in collected(cases)["costs"] if "Among" in row["text"]
    }
    assert "years of life" in told["words_pooled"]
    assert told["words_pooled"] == told["words_yearly"]


def test_a_single_state_is_not_also_its_region_and_its_nation(cases, tmp_path):
    for marts, expected in (([], {"Colorado"}), (["total_attributable_deaths"], {"United States (1 of 51 places)"})):
        spreadsheets.export(cases.out, tmp_path / "book.xlsx", marts, ["one_state"])
        header, *rows = openpyxl.load_workbook(tmp_path / "book.xlsx")["total_attributable_deaths"].values
        found = {row[header.index("place_name")] for row in rows}
        assert expected <= found and len(found) == (4 if marts else 1)


def test_a_state_has_cdcs_figure_and_other_places_have_none(cases):
    assert "in this state is 5,070 deaths a year, for 2005-2009" in screen(cases, "one_state")["official_figure"]
    assert screen(cases, "caution_germany")["official_figure"] is None


@pytest.mark.parametrize("sex", SEXES)
def test_the_runs_that_explain_cdcs_figure_are_this_codes(real, sex):
    rows = real.rows("attributable_deaths", "us_hcd", sex=sex).query("2005 <= year_start <= 2009").groupby("method")
    seed = {row["count"]: row for row in project.seed("official_us_deaths") if row["count"] in rows.groups}
    assert {name: int(row[sex]) for name, row in seed.items()} == approx(
        dict(rows["attributable_deaths"].mean()), abs=1
    )
    assert {name: int(row["age_start"]) for name, row in seed.items()} == dict(rows["age_start"].min())
