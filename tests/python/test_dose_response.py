"""The risk set `dai_2022`, against values worked out by hand and the reference for 195 countries."""

from math import log, sqrt

import pandas as pd
import pytest
from pytest import approx
from support import DEATHS, POPULATION, SEXES, SHARED, grid, table, write_csv, write_settings

from smokemort.errors import InputError
from smokemort.settings import dataset_file

CODES = {"C34.9": 200, "I21.9": 600, "I64": 300, "J18.9": 100, "E14.9": 50, "G20": 40, "R99": 710}
DOSE = {"method": "prevalence", "relative_risks": "dai_2022"}


def coded(folder, place="IND", ages=("60-64", "70-74")):
    cells = grid(place, 2015, SEXES, ages)
    write_csv(folder / "deaths.csv", DEATHS, [(*cell, *count) for cell in cells for count in CODES.items()])
    write_csv(folder / "population.csv", POPULATION, [(*cell, 100_000) for cell in cells])
    shares = {(2015, "55+"): (0.1, 0.3), (2005, "45-59"): (0.4, 0.1), (2005, "60+"): (0.3, 0.2)}
    rows = [(place, year, sex, age, *each) for sex in SEXES for (year, age), each in shares.items()]
    write_csv(folder / "prevalence.csv", "geo year sex age current former", rows)
    return folder


def write_cases(data):
    analyses = {"lagged": DOSE | {"lag_years": 10}, "light": DOSE | {"cigarettes_per_day": 10}, "usual": DOSE}
    write_settings(coded(data / "dose_named"), analyses=analyses)
    coded(data / "dose_default")
    coded(data / "dose_wide", ages=["55-64"])
    coded(data / "dose_west", "DEU")
    write_settings(coded(data / "dose_old_lead"), lead_analysis="pgw")
    write_settings(coded(data / "dose_west_asked", "DEU"), lead_analysis="dose_response")


def levin(current, former, risk, left):
    excess = (current + former * left) * (risk - 1)
    return excess / (1 + excess)


def fraction(cases, dataset, analysis, cause, age):
    where = {"analysis": analysis, "cause": cause, "age_start": age, "sex": "male"}
    return cases.row("attributable_deaths_by_age", dataset, **where)["attributable_fraction"]


def test_lung_cancer_by_hand_with_former_smokers_and_a_lag(cases):
    # At 62.5, 17.8 a day since 20 are 37.825 pack-years, between 5.11 at 20 and 11.62 at 40. At 72.5 they are 46.725.
    left = (0.2701 + 0.1214) / 2
    risks = {60: 5.11 + 6.51 * 17.825 / 20, 70: 11.62 + 1.8 * 6.725 / 10.88}
    assert fraction(cases, "dose_named", "lagged", "lung_cancer", 60) == approx(levin(0.4, 0.1, risks[60], left))
    assert fraction(cases, "dose_named", "lagged", "lung_cancer", 70) == approx(levin(0.3, 0.2, risks[70], left))


def test_a_vascular_risk_fades_with_age_and_takes_the_unspecified_code(cases):
    risk = 1 + 0.64 * (1.75 - 1)
    assert fraction(cases, "dose_named", "light", "stroke", 70) == approx(levin(0.1, 0.3, risk, (0.3401 + 0.2309) / 2))
    causes = cases.rows("attributable_deaths_by_cause", "dose_named", analysis="light", sex="male").set_index("cause")
    unspecified = ["stroke", "lower_respiratory_infections", "diabetes_mellitus_type_2"]
    assert list(causes.loc[unspecified, "deaths"]) == [600, 200, 100]
    assert causes.loc["parkinson_s_disease", "attributable_deaths"] == 0


def test_a_whole_curve_errs_together_over_ages_sexes_and_former_smokers(cases):
    row = cases.row("total_attributable_deaths_by_cause", "dose_named", analysis="light", cause="stroke")
    step = 1e-6 * log(2.82 / 1.11) / (2 * 1.959964)

    def deaths(risk):
        return sum(600 * levin(0.1, 0.3, 1 + factor * (risk - 1), 0.2855) for factor in (1, 0.64))

    by_the_curve = (deaths(1.75 * (1 + step)) - deaths(1.75)) / 1e-6
    by_chance = sum(600 * levin(0.1, 0.3, 1 + factor * 0.75, 0.2855) ** 2 for factor in (1, 0.64))
    assert row["deaths_std_error"] == approx(sqrt(by_the_curve**2 + by_chance), rel=1e-4)


def test_sensitivity_tries_10_and_25_a_day(cases):
    rows = cases.rows("sensitivity", "dose_named", analysis="usual", choice="cigarettes_per_day", sex="male")
    found = rows.set_index("alternative")["attributable_deaths"]
    light, usual = (
        cases.row("attributable_deaths", "dose_named", analysis=name, sex="male")["attributable_deaths"]
        for name in ("light", "usual")
    )
    assert found["10"] == approx(light)
    assert light < usual < found["25"]


def test_a_wide_age_group_takes_the_mean_risk_and_says_so(cases):
    risk = 5.11 + 6.51 * (0.89 * 40 - 20) / 20
    assert fraction(cases, "dose_wide", "dose_response", "lung_cancer", 55) == approx(levin(0.1, 0.3, risk, 0.19575))
    row = cases.row("total_attributable_deaths", "dose_wide", analysis="dose_response")
    assert row["approximate_reason"] == "wide age groups"


def test_it_runs_and_leads_by_default_only_beyond_the_rich_west(cases):
    names = ("dose_default", "dose_west", "dose_old_lead", "dose_west_asked")
    leads = [cases.row("datasets", name)["lead_analysis"] for name in names]
    assert leads == ["dose_response", "pgw", "pgw", "dose_response"]
    assert cases.rows("analyses", "dose_west", analysis="dose_response").empty
    assert cases.rows("death_rates", "dose_west", cause_list="dai_2022").empty


@pytest.mark.parametrize(
    ("analysis", "message"),
    [
        ({"method": "prevalence", "cigarettes_per_day": 10}, "needs `relative_risks: dai_2022`"),
        (DOSE | {"method": "impact_ratio"}, "only the method prevalence"),
        (DOSE | {"cigarettes_per_day": 0}, "greater than 0"),
    ],
)
def test_a_dose_needs_the_curves(tmp_path, analysis, message):
    write_settings(tmp_path, analyses={"mine": analysis})
    with pytest.raises(InputError, match=message):
        dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")


def test_gbds_late_causes_are_zero_under_40_and_no_other_absent_row_is(tmp_path):
    ages = {"All causes": ["35-39", "40-44", "45-49"], "Peripheral artery disease": ["40-44"], "Stroke": ["40-44"]}
    rows = [
        ("Deaths", "Chad", "Male", f"{age} years", cause, "Number", 2017, 5) for cause in ages for age in ages[cause]
    ]
    path = write_csv(tmp_path / "gbd.csv", "measure location sex age cause metric year val", rows)
    found = table(path).query("cause != 'all_causes'")
    assert set(found[["cause", "age_start", "deaths"]].itertuples(index=False, name=None)) == {
        *(("peripheral_artery_disease", 35, 0), ("peripheral_artery_disease", 40, 5), ("I60-I69", 40, 5))
    }


def test_the_world_leads_with_it_and_matches_the_reference(world):
    expected = pd.read_csv(SHARED / "reference/expected/world_dose_response_2017.csv").set_index(["geo", "sex"])
    found = world.rows("headline_deaths", "countries").set_index(["geo", "sex"]).sort_index()
    assert (set(found["analysis"]), found["is_complete"].all()) == ({"dose_response"}, True)
    assert dict(found["attributable_deaths"]) == approx(dict(expected["attributable_deaths"]), rel=1e-3)


def test_pgw_has_a_caution_only_outside_the_rich_west(world):
    rows = world.rows("total_attributable_deaths", "countries", analysis="pgw", year_start=2017).set_index("geo")
    assert list(rows.loc[["IND", "CHN", "EGY", "DEU", "USA"], "caution"].notna()) == [True] * 3 + [False] * 2
    assert "smooth" not in world.printed
