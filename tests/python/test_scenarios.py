"""A scenario starts from today's smoking, whatever survey the analysis's `lag_years` takes."""

import pandas as pd
import pytest
from pytest import approx
from support import SEXES, grid, write_csv
from test_costs import BY_SURVEY, surveyed

SCENARIOS = {"third": {"quit": 0.3}, "reached": {"current": 0.25}, "target": {"current": 0.05}}
LAGGED = BY_SURVEY | {"lag_years": 20}


def write_cases(data):
    """Twice as many smoked in 1984 as in 2004."""
    then = grid("X", 1984, SEXES, "35+", 0.4, 0.1, 0.03)
    for name, ages, analyses in (
        ("lag_both", ["60-69"], {"lagged": LAGGED, "now": BY_SURVEY}),
        ("lag_one_age", ["60-64"], {"lagged": LAGGED}),
        ("lag_only_then", [], {"lagged": LAGGED}),
    ):
        folder = surveyed(data / name, ages=["60-64", "65-69"], analyses=analyses, scenarios=SCENARIOS)
        today = grid("X", 2004, SEXES, ages, 0.2, 0.1, 0.02)
        write_csv(folder / "survey.csv", "geo year sex age current former se", then + today)


@pytest.mark.parametrize(("scenario", "quitters"), [("third", 0.06), ("reached", 0), ("target", 0.15)])
def test_only_todays_smokers_quit(cases, scenario, quitters):
    lagged, now = (
        cases.rows("deaths_avoided", "lag_both", analysis=name, scenario=scenario) for name in ("lagged", "now")
    )
    # Of 400 strokes, with an excess risk of 2 and x = 0.2 x 2 + 0.1 x 1.
    assert list(lagged["annual_deaths_avoidable"]) == approx([400 * quitters * 2 / 1.5] * 6)
    pd.testing.assert_frame_equal(lagged.filter(like="avoided"), now.filter(like="avoided"))


def test_an_age_without_a_survey_of_today_makes_the_scenario_incomplete(cases):
    rows = cases.rows("deaths_avoided", "lag_one_age", scenario="third")
    assert (set(rows["incomplete_reason"]), rows["annual_deaths_avoided_at_most"].count()) == ({"no survey"}, 0)
    assert cases.rows("attributable_deaths", "lag_one_age")["is_complete"].all()


def test_without_a_survey_of_today_there_is_no_scenario(cases):
    assert cases.rows("deaths_avoided", "lag_only_then").empty
    assert "scenarios start from today's smoking" in cases.row("analyses", "lag_only_then")["notes"]
