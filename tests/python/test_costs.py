"""Years and production lost, second-hand smoke and quitting, against sums made by hand."""

from math import exp, log, sqrt

import numpy as np
import pytest
from pytest import approx
from support import DEATHS, POPULATION, SEXES, grid, simple_dataset, table, write_csv, write_settings
from test_summary import collected

from smokemort.errors import InputError
from smokemort.settings import dataset_file

Z = 1.959964
OLD = ["75-79", "80-84", "85+"]
SURVEY = "geo year sex age current former second_hand"
BY_SURVEY = {"method": "prevalence", "relative_risks": "risks"}
MEN = {"sex": "male"}
# From the manuals of the R packages deltapif and graphPAF: prevalence, risk, and the fraction if nobody were exposed.
PEERS = {
    "Dementia": (0.085, 1.59, 0.04776),
    "Men": (0.41, 1.36342511, 0.12968),
    "Women": (0.37, 1.41906755, 0.13424),
    "Inactivity": (0.849, 1.60535417, 0.339),
}


def surveyed(folder, places="X", years=2004, ages=("60-64",), survey=None, scale=1, **settings):
    """In each cell 1,000 of 20,000 people die, 200 of a stroke, to which smoking gives the risks 3 and 2."""
    cells = grid(places, years, SEXES, ages)
    counts = {"lung_cancer": 100 * scale, "stroke": 200 * scale, "all_causes": 1000 * scale}
    write_csv(folder / "deaths.csv", DEATHS, [(*cell, *count) for cell in cells for count in counts.items()])
    write_csv(folder / "population.csv", POPULATION, [(*cell, 20_000) for cell in cells])
    write_csv(folder / "risks.csv", "cause icd10 current former", [("stroke", "I60-I69", 3, 2)])
    write_csv(folder / "survey.csv", SURVEY, [(*cell, 0.2, 0.1, 0.5) for cell in survey or cells])
    write_settings(folder, **{"analyses": {"mine": BY_SURVEY}} | settings)
    return folder


def write_cases(data):
    surveyed(data / "cost_old", ages=OLD, productivity="grosse_2019")
    surveyed(data / "cost_open_80", ages=["75-79", "80+"])
    surveyed(data / "cost_open_75", ages=["70-74", "75+"])
    folder = surveyed(data / "cost_own", ages=["60-64", "65-69"], productivity="wages.csv")
    write_csv(folder / "wages.csv", "age value", [("40-64", 1000), ("65+", 0)])
    write_csv(folder / "table.csv", "age life_expectancy", [(0, 100), (100, 0)])
    write_csv(folder / "passive.csv", "cause second_hand_risk", [("stroke", 2)])
    write_csv(folder / "curve.csv", "cause years_since_quitting excess_risk_remaining", [("stroke", 10, 0)])
    surveyed(data / "cost_period", years=[2001, 2002, 2003, 2004], analyses={"mine": BY_SURVEY | {"period_years": 2}})
    folder = surveyed(data / "cost_nation", ["A", "B"], ages=OLD, survey=grid("N", 2004, SEXES, ["75-84"]))
    write_csv(folder / "places.csv", "geo parent", [("A", "N"), ("B", "N")])
    write_csv(folder / "oldest.csv", "geo year sex age current former", grid("N", 2004, SEXES, "85+", 0.2, 0.1))
    folder = surveyed(data / "cost_hole", ages=OLD)
    (folder / "deaths.csv").write_text(
        (folder / "deaths.csv").read_text().replace("80-84,stroke,200", "80-84,stroke,<10")
    )
    surveyed(data / "cost_withheld", ages=OLD, scale=0.01, withhold_below=10)
    folder = surveyed(data / "cost_errors", scenarios={"third": {"quit": 0.3}, "target": {"current": 0.05}})
    header = "cause icd10 current current_lower current_upper former former_lower former_upper"
    write_csv(folder / "risks.csv", header, [("stroke", "I60-I69", 3, 2, 4.5, 2, 1.6, 2.5)])
    write_csv(
        folder / "survey.csv", "geo year sex age current former se", grid("X", 2004, SEXES, "60-64", 0.2, 0.1, 0.02)
    )
    folder = simple_dataset(data / "cost_peers", list(PEERS), lung=426.5)
    write_csv(
        folder / "risks.csv", "set cause rr", [(name, "lung_cancer", risk) for name, (_, risk, _) in PEERS.items()]
    )
    rows = [(name, 2004, sex, "60-64", share) for name, (share, *_) in PEERS.items() for sex in SEXES]
    write_csv(folder / "survey.csv", "geo year sex age current", rows)
    analyses = {name: {"method": "prevalence", "relative_risks": name} for name in PEERS}
    write_settings(folder, analyses=analyses, scenarios={"none": {"current": 0}, "fewer": {"current": 0.07225}})


# x = 0.2 x 2 + 0.1 x 1, so smoking causes a third of the strokes.
CAUSED = 200 / 3


def test_years_and_money_lost(cases):
    # At a constant rate of 0.05, a life table gives 20 years at every age.
    row = cases.row("potential_years_lost", "cost_old", **MEN)
    assert row["years_lost"] == approx(3 * CAUSED * 20)
    standard = (17.10351469 + 13.23872477) / 2 + (13.23872477 + 9.990181244) / 2 + 7.617724915
    assert row["standard_years_lost"] == approx(CAUSED * standard)
    women = cases.row("potential_years_lost_by_cause", "cost_old", sex="female", cause="stroke")
    money = np.interp([77.5, 82.5, 90], [70, 80, 90], [286_988, 102_987, 14_878])
    assert women["productivity_lost"] == approx(CAUSED * money.sum())
    assert women["productivity_lost_upper"] == approx(CAUSED * money.sum() + Z * sqrt(200 * (money**2).sum()) / 3)
    assert [women[name] for name in ("currency", "price_year", "is_complete", "is_approximate")] == [
        "USD",
        2016,
        True,
        False,
    ]


def test_early_open_groups(cases):
    from_80, from_75 = (cases.row("potential_years_lost", f"cost_open_{age}", **MEN) for age in (80, 75))
    assert (from_80["attributable_deaths"], from_80["is_approximate"]) == (approx(2 * CAUSED), True)
    assert (from_75["attributable_deaths"], from_75["age_end"]) == (approx(CAUSED), 74)
    assert from_75[["productivity_lost", "currency"]].isna().all()


def test_the_users_own_tables_replace_the_shipped_ones(cases):
    row = cases.row("potential_years_lost", "cost_own", **MEN)
    assert (row["standard_years_lost"], row["productivity_lost"]) == approx((CAUSED * (37.5 + 32.5), CAUSED * 1000))
    # No open age group, and no currency in the file.
    assert row[["years_lost", "currency"]].isna().all()
    assert cases.row("second_hand_deaths", "cost_own", **MEN)["attributable_deaths"] == approx(
        2 * (200 - CAUSED) * 0.8 / 3
    )
    rows = cases.rows("deaths_avoided", "cost_own", **MEN).sort_values("years_after")
    assert list(rows["annual_deaths_avoided"] / rows["annual_deaths_avoidable"]) == approx([0.5, 1, 1])


def second_hand(risk):
    return (200 - CAUSED) * 0.8 * 0.5 * (risk - 1) / (1 + 0.5 * (risk - 1))


def test_second_hand_deaths(cases):
    row = cases.row("second_hand_deaths", "cost_period", year_end=2004, **MEN)
    assert (row["cause"], row["annual_attributable_deaths"]) == ("stroke", approx(second_hand(1.35)))
    by_risk, by_chance = 2 * (second_hand(1.5) - second_hand(1.35)), Z * 2 * second_hand(1.35) / sqrt(400)
    assert row["attributable_deaths_upper"] - row["attributable_deaths"] == approx(np.hypot(by_risk, by_chance))
    total = cases.row("attributable_deaths", "cost_period", year_end=2004, **MEN)
    assert total["annual_attributable_deaths"] == approx(CAUSED)


def test_a_national_survey_that_lacks_an_age_gives_an_incomplete_national_figure(cases):
    row = cases.row("second_hand_deaths", "cost_nation", **MEN)
    assert (row["geo"], row["incomplete_reason"], row["is_reliable"]) == ("N", "no survey", False)
    assert (row["attributable_deaths"], row["deaths"]) == approx((4 * second_hand(1.35), 800))
    assert np.isnan(row["attributable_deaths_at_most"])


def test_half_quit_in_the_latest_period(cases):
    row = cases.row("deaths_avoided", "cost_period", years_after=10, **MEN)
    assert (row["scenario"], row["year_start"]) == ("half", 2003)
    assert row["annual_deaths_avoidable"] == approx(200 * 0.5 * 0.2 * 2 / 1.5)
    # The list of the user's risks gives stroke its shipped group, and so Kontis et al.'s curve for heart disease.
    assert row["annual_deaths_avoided_by_other_curves"] == approx(row["annual_deaths_avoidable"] * (1 - 0.0255))
    assert row["annual_deaths_avoided_if_all_quit"] == approx(2 * row["annual_deaths_avoided"])


@pytest.mark.parametrize(
    ("scenario", "quitters"), [("third", lambda share: 0.3 * share), ("target", lambda share: share - 0.05)]
)
def test_the_interval_of_deaths_avoided_is_that_of_numerical_derivatives(cases, scenario, quitters):
    def avoidable(deaths, share, log_current, log_former):
        excess = share * (exp(log_current) - 1) + 0.1 * (exp(log_former) - 1)
        return deaths * quitters(share) * (exp(log_current) - 1) / (1 + excess)

    values = np.array([200, 0.2, log(3), log(2)])
    errors = np.diag([sqrt(200), 0.02, log(4.5 / 2) / (2 * Z), log(2.5 / 1.6) / (2 * Z)])
    changes = [(avoidable(*(values + 1e-6 * error)) - avoidable(*values)) / 1e-6 for error in errors]
    row = cases.row("deaths_avoided", "cost_errors", scenario=scenario, years_after=5, **MEN)
    assert row["annual_deaths_avoidable"] == approx(avoidable(*values))
    margin = row["annual_deaths_avoided_upper"] / row["annual_deaths_avoided"] - 1
    assert margin == approx(Z * np.linalg.norm(changes) / avoidable(*values), rel=1e-4)


def test_the_peers_impact_fractions(cases):
    def avoidable(name, scenario):
        where = {"geo": name, "analysis": name, "scenario": scenario, "years_after": 5}
        return cases.row("deaths_avoided", "cost_peers", **where, **MEN)["annual_deaths_avoidable"]

    for name, (*_, printed) in PEERS.items():
        assert round(avoidable(name, "none") / 426.5, len(str(printed)) - 2) == printed
    assert round(avoidable("Dementia", "fewer") / 426.5, 5) == 0.00716
    assert (avoidable("Dementia", "fewer"), avoidable("Dementia", "none")) == approx((3.055, 20.368), abs=5e-4)


def test_a_suppressed_count_gives_bounds(cases):
    years = cases.row("potential_years_lost", "cost_hole", **MEN)
    assert (years["is_complete"], years["years_lost"]) == (False, approx(2 * CAUSED * 20))
    # The other ages show that the count cannot be small, so only the deaths from all causes limit it.
    assert years["years_lost_at_most"] == approx((2 * CAUSED + 1000 / 3) * 20)
    avoided = cases.row("deaths_avoided", "cost_hole", years_after=20, **MEN)
    assert avoided["annual_deaths_avoided_at_most"] / avoided["annual_deaths_avoided"] == approx(1400 / 400)
    assert not avoided["is_complete"]


def test_small_counts_are_withheld(cases):
    years = cases.row("potential_years_lost_by_cause", "cost_withheld", cause="stroke", **MEN)
    assert years[["years_lost", "standard_years_lost_upper", "attributable_deaths"]].isna().all()
    assert np.isnan(cases.row("second_hand_deaths", "cost_withheld", **MEN)["attributable_deaths"])


def test_all_three_are_told(cases):
    told = " ".join(row["text"] for row in collected(cases)["costs"])
    assert "X, 2004. Method: Smoking prevalence" in told
    assert "aged 75 and over, each year's deaths from smoking cost about 8,000 years of life, or 20 for each" in told
    assert "million USD a year, at the prices of 2016." in told
    assert "our reading of the method attributes about 95 further deaths a year" in told
    assert "or 160 by a second estimate of how fast their risk falls." in told


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("cause years_since_quitting excess_risk_remaining", [("copd", 20, 1.2)], "outside 0 to 1"),
        ("cause years_since_quitting excess_risk_remaining", [("copd", 10, 0.5)], "must reach 20 years"),
        ("cause second_hand_risk", [("copd", 0.3)], "must be 1 or more"),
        ("cause sex second_hand_risk", grid("copd", SEXES, 2), "given twice"),
        ("age life_expectancy", [(0, 80), (60, 25)], "ends at age 60"),
        ("years value", [("20-64", 5)], "needs the columns age and value"),
        ("age value", [("20-64", 5)], "end at age 64"),
        ("age sex value", [("20+", "male", 5)], "no values for the sex female"),
        ("age value currency", [(20, 5, "EUR"), (90, 5, "USD")], "differ in currency"),
        (SURVEY, [("X", 2004, "male", "60-64", 20, 10, 120)], "outside 0 to 100%"),
        (SURVEY, [("X", 2004, "male", "60-64", 20, 10, 0.3)], "mix shares"),
        (SURVEY, [("X", 2004, "male", "60-64", "", 0.1, 0.3)], "needs current"),
    ],
)
def test_files_that_cannot_be_used(tmp_path, header, rows, message):
    with pytest.raises(InputError, match=f"mine.csv.*{message}"):
        table(write_csv(tmp_path / "mine.csv", header, rows), holds="productivity" if "value" in header else None)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"quit": 50}, "less than or equal to 1"),
        ({"current": -0.1}, "greater than or equal to 0"),
        ({"quit": "nan"}, "scenarios.mine.quit"),
        ({"quit": 0.5, "current": 0.1}, "needs either"),
        ({"quits": 0.5}, "Did you mean `quit`"),
    ],
)
def test_scenarios_that_cannot_be_used(tmp_path, scenario, message):
    write_settings(tmp_path, scenarios={"mine": scenario})
    with pytest.raises(InputError, match=message):
        dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")
