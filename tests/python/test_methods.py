"""Each method against values worked out here from its formula."""

from math import exp

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import DEATHS, POPULATION, SEXES, bands, grid, simple_dataset, write_csv, write_settings

from smokemort.synthetic import panel as synthetic

AGES = bands(35, 85)
LUNG = dict(zip(AGES, [5, 10, 20, 45, 70, 150, 250, 400, 500, 600, 450], strict=True))
OTHERS = {"J44.9": 200, "I21.9": 500, "I63.9": 100, "C15.9": 40, "C18.9": 60, "K74.6": 30, "V89.2": 70}
SURVEY = "geo year sex age current former"


def levin(x):
    return x / (1 + x)


def coded(folder, places="X"):
    """Rates per 100,000 equal the counts."""
    cells = grid(places, 2012, SEXES, AGES)
    rows = [(*cell, *count) for cell in cells for count in ({"C34.9": LUNG[cell[3]]} | OTHERS).items()]
    write_csv(folder / "deaths.csv", DEATHS, rows)
    write_csv(folder / "population.csv", POPULATION, [(*cell, 100_000) for cell in cells])
    return folder


def write_closed_forms(folder):
    coded(folder)
    surveys = {
        2012: {"40-59": (0.4, 0.3), "60+": (0.254, 0.527), "60-64": (0.267, 0.485), "70+": (0.2, 0.5)},
        2001: {"30-59": (0.6, 0.1), "60-64": (0.49, 0.273), "60+": (0.445, 0.353), "70+": (0.338, 0.464)},
        2005: {"30+": (0.9, 0.05)},
    }
    rows = [
        ("X", year, sex, age, *shares)
        for year, by_age in surveys.items()
        for age, shares in by_age.items()
        for sex in SEXES
    ]
    write_csv(folder / "survey.csv", SURVEY, rows)
    write_csv(folder / "local.csv", "age rate_per_100k", [("35-59", 10), ("60+", 28)])
    write_csv(folder / "mine.csv", "age coefficient", [("50-69", 0.2), ("70+", -0.1)])
    cohort = [(f"{age}-{age + 4}", 100 * exp(0.06 * (age - 40)), 10) for age in range(40, 75, 5)]
    write_csv(folder / "cohort.csv", "age smoker_rate never_smoker_rate", [*cohort, ("75-79", 50, 10), ("80+", 50, 10)])
    write_csv(folder / "given.csv", "geo year sex age impact_ratio", grid("X", 2011, SEXES, "40+", 0.5))
    write_csv(
        folder / "risks.csv",
        "cause icd10 rr lower upper",
        [("heart", "I20-I25", 2, 1.6, 2.5), ("gut", "C18", 0.5, "", "")],
    )
    prevalence, ratio = {"method": "prevalence", "relative_risks": "kcps"}, {"method": "impact_ratio"}
    write_settings(
        folder,
        analyses={
            "pgw": {"method": "pgw"},
            "own_pgw": {"method": "pgw", "coefficients": "mine.csv", "never_smokers": "local"},
            "lariscy": {"method": "pgw", "coefficients": "lariscy_2019", "standard_population": "european_2013"},
            "no_lag": prevalence,
            "lag": prevalence | {"lag_years": 10, "former_smokers": False},
            "own_risks": prevalence | {"relative_risks": "risks", "ages": "60-64"},
            "sir": ratio,
            "local_sir": ratio | {"never_smokers": "local"},
            "own_sir": ratio | {"reference": "cohort"},
            "adjusted_sir": ratio | {"reference": "cohort", "adjust_old_ages": True},
            "given_sir": ratio | {"reference": "given"},
            "peto": {"method": "peto_lopez"},
            "full_peto": {"method": "peto_lopez", "excess_risk_share": 1},
        },
    )


def write_sparse(folder):
    synthetic.write(folder, places=4)
    deaths = pd.read_csv(folder / "deaths.csv.gz", dtype={"cause": str})
    is_rare = deaths["cause"].isin(["150.9", "C15.9"])
    deaths.loc[is_rare, "deaths"] = np.random.default_rng(1).binomial(deaths.loc[is_rare, "deaths"], 0.003)
    deaths[deaths["deaths"] > 0].to_csv(folder / "deaths.csv.gz", index=False)
    causes = [("gullet", "150", "C15"), ("heart", "410-414", "I20-I25"), ("absent", "250", "E10-E14")]
    write_csv(folder / "my_list.csv", "cause icd9 icd10", causes)
    fit = {"method": "pgw", "model": "rostron", "causes": "my_list", "period_years": 3, "exclude": ["Synthetic 4"]}
    write_settings(folder, analyses={"fit": fit})


def write_cases(data):
    write_closed_forms(data / "worked")
    write_sparse(data / "sparse_fit")
    write_csv(coded(data / "national_survey", ["A", "B"]) / "survey.csv", SURVEY, grid("N", 2012, SEXES, "40+", 30, 20))
    write_csv(data / "national_survey/places.csv", "geo parent", [("A", "N"), ("B", "N")])
    simple_dataset(data / "low", ages=["60-64", "85+"], lung=5)
    write_csv(data / "low/cps2.csv", "age rate_per_100k", [("50+", 20)])
    for name in ("withheld", "open"):
        lines = (coded(data / name) / "deaths.csv").read_text().replace("male,60-64,C34.9,150", "male,60-64,C34.9,7")
        (data / name / "deaths.csv").write_text(lines)
    write_settings(data / "withheld", withhold_below=10)
    simple_dataset(data / "tiny", lung=2, total=8)
    write_settings(data / "tiny", withhold_below=10)
    cells = grid(["A", "B", "C"], ["all", "white"], 2004, SEXES, "60-64")
    lung = {"A": 312, "B": 112, "C": 12}
    counts = [(*c, "lung_cancer", lung[c[0]] if c[3] == "male" and c[1] == "all" else 12) for c in cells]
    counts += [(*cell, "other_causes", 1000) for cell in cells]
    write_csv(data / "gaps/deaths.csv", "geo subgroup year sex age cause deaths", counts)
    write_csv(data / "gaps/population.csv", "geo subgroup year sex age population", [(*c, 100_000) for c in cells])
    write_settings(data / "gaps", gaps={"a_vs_rest": {"places": ["A"]}})


def fraction(cases, analysis, cause, age, dataset="worked"):
    where = {"analysis": analysis, "sex": "male", "cause": cause, "age_start": age}
    return cases.row("attributable_deaths_by_age", dataset, **where)["attributable_fraction"]


POOLED = (30 - 7.3) / (135.8 - 7.3)
P60, P75 = (150 - 14) / (375 - 14), (500 - 35) / (1168 - 35)


@pytest.mark.parametrize(
    ("analysis", "cause", "age", "expected"),
    [
        ("pgw", "lung_cancer", 60, (1.5 - 0.12) / 1.5),
        ("pgw", "other_causes", 60, 1 - exp(-0.111 * (1.5 - 0.12))),
        ("pgw", "other_causes", 85, 1 - exp(-(0.046 + 0.027 + 0.016) / 3 * (4.5 - 0.87))),
        ("own_pgw", "other_causes", 65, 1 - exp(-0.2 * (2.5 - 0.28))),
        ("own_pgw", "other_causes", 70, 0),
        ("lariscy", "esophageal_cancer", 60, 1 - exp(-0.29 * (1.5 - 0.12))),
        ("lariscy", "other_causes", 60, 0),
        ("no_lag", "lung_cancer", 60, levin(0.267 * 3.6 + 0.485 * 1.2)),
        ("no_lag", "cardiovascular_disease", 65, levin(0.254 * 0.33 + 0.527 * 0.13)),
        ("lag", "lung_cancer", 70, levin(0.49 * 3.6)),
        ("lag", "lung_cancer", 75, levin(0.445 * 3.6)),
        ("lag", "lung_cancer", 85, levin(0.338 * 3.6)),
        ("own_risks", "heart", 60, levin(0.267)),
        ("own_risks", "gut", 60, 0),
        ("sir", "copd", 60, levin(P60 * 9.8)),
        ("sir", "lung_cancer", 50, levin(POOLED * 20.3)),
        ("local_sir", "copd", 60, levin((150 - 28) / (375 - 14) * 14 / 28 * 9.8)),
        ("own_sir", "copd", 75, levin(9.8)),
        ("adjusted_sir", "copd", 75, levin((500 - 10) / (100 * exp(0.06 * 35) - 10) * 9.8)),
        ("adjusted_sir", "copd", 85, levin((525 - 10) / (100 * exp(0.06 * 40) - 10) * 9.8)),
        ("given_sir", "stroke", 60, levin(0.5 * 0.87)),
        ("peto", "lung_cancer", 60, (150 - 14) / 150),
        ("peto", "lung_cancer", 35, (30 - 7.3) / 30),
        ("peto", "copd", 45, levin(POOLED * 12.82 / 2)),
        ("peto", "upper_aerodigestive_cancer", 60, levin(P60 * 6.87 / 2)),
        ("peto", "other_medical_causes", 85, levin(P75 * 0.54 / 2)),
        ("peto", "liver_cirrhosis", 60, 0),
        ("peto", "external_causes", 60, 0),
        ("full_peto", "other_cancer", 60, levin(P60 * 0.69)),
    ],
)
def test_worked_fractions(cases, analysis, cause, age, expected):
    assert fraction(cases, analysis, cause, age) == approx(expected, abs=1e-9)


def test_the_worked_value_of_kong_et_al(cases):
    assert round(fraction(cases, "no_lag", "lung_cancer", 60), 4) == 0.6068


def test_fractions_are_floored_and_the_unfloored_value_is_kept(cases):
    row = cases.row("attributable_deaths_by_age", "low", sex="male", cause="lung_cancer", age_start=60)
    assert (row["attributable_deaths"], row["unfloored_attributable_deaths"]) == approx((0, 5 - 20))
    assert cases.failed_checks("low") == {"lung_rate_below_never_smokers"}
    ratio = cases.row("impact_ratios", "worked", analysis="own_sir", sex="male", age_start=75)
    assert (ratio["impact_ratio"], ratio["raw_impact_ratio"]) == approx((1, 490 / 40))


def test_figures_from_a_secondary_source_are_labelled(cases):
    caveats = cases.rows("analyses", "worked").dropna(subset="caveat")
    assert list(caveats["analysis"]) == ["full_peto", "local_sir", "peto", "sir"]


def test_every_total_has_an_interval_that_says_what_it_covers(cases):
    covers = cases.rows("attributable_deaths", "worked", sex="male").set_index("analysis")["interval_covers"]
    assert covers.pop("own_risks") == "chance in the counts, relative risks"
    assert covers.pop("pgw") == "chance in the counts, published coefficients"
    assert set(covers) == {"chance in the counts"}
    heart = cases.row("attributable_deaths_by_cause", "worked", sex="male", analysis="own_risks", cause="heart")
    limits = [levin(0.267 * 0.6), levin(0.267 * 1.5)]
    assert [heart["fraction_lower"], heart["fraction_upper"]] == approx(limits, abs=0.01)
    few_places = cases.rows("attributable_deaths", "sparse_fit")["interval_covers"]
    assert few_places.str.contains("the model's own errors").all()


def test_methods_are_compared_on_the_ages_they_share(cases):
    rows = cases.rows("method_comparison", "worked", sex="male").set_index("analysis")
    assert set(zip(rows["age_start"], rows["age_end"], rows["deaths"], strict=True)) == {(60, 64, 1150)}
    assert rows.loc["pgw", "attributable_deaths"] == approx(138 + 1000 * (1 - exp(-0.111 * 1.38)))
    assert set(rows["fraction_spread"]) == {np.ptp(rows["attributable_fraction"])}
    copd = cases.row("method_comparison_by_cause", "worked", sex="male", analysis="sir", cause="copd")
    assert copd["attributable_fraction"] == approx(levin(P60 * 9.8))


def test_life_table_and_standardized_rate_with_an_open_group(cases):
    rates = [(LUNG[age] + 1000) / 100_000 for age in AGES[3:]]
    alive, years = 1, 0
    for rate in rates[:-1]:
        dying = alive * 5 * rate / (1 + 2.5 * rate)
        alive, years = alive - dying, years + 5 * alive - 2.5 * dying
    where = {"analysis": "lariscy", "sex": "male"}
    assert cases.row("life_expectancy", "worked", **where)["years_lived"] == approx(years + alive / rates[-1])
    european = [7000, 6500, 6000, 5500, 5000, 4000, 2500, 2500]
    row = cases.row("standardized_rates", "worked", **where)
    assert row["standardized_rate"] == approx(100_000 * np.average(rates, weights=european))
    assert row["rate_lower"] < row["standardized_rate"] < row["rate_upper"]


def test_gaps_between_places_sexes_and_subgroups(cases):
    def without(excess):
        return 12 + 1000 * exp(-0.111 * excess)

    regional = cases.row("regional_gaps", "gaps", sex="male", subgroup="all")
    remaining = without(3) - (without(1) + without(0)) / 2
    assert (regional["gap_per_100k"], regional["share_explained"]) == approx((250, 1 - remaining / 250))
    expected = approx(1 - (without(3) - without(0)) / 300)
    assert cases.row("sex_gaps", "gaps", geo="A", subgroup="all")["share_explained"] == expected
    assert cases.row("subgroup_gaps", "gaps", geo="A", sex="male")["share_explained"] == expected
    assert cases.row("variance_explained", "gaps", sex="male", subgroup="all")["variance_explained"] == approx(
        1 - np.var([without(3), without(1), without(0)]) / np.var([300, 100, 0])
    )


def test_a_national_survey_gives_only_a_national_result(cases):
    row = cases.row("attributable_deaths_by_cause", "national_survey", analysis="prevalence", sex="male", cause="copd")
    assert (row["geo"], row["attributable_fraction"]) == ("N", approx(levin(0.3 * 9.8 + 0.2 * 6.8)))


def test_a_sparse_cause_in_the_users_own_list(cases):
    fits = cases.rows("pgw_fits", "sparse_fit", sex="male").set_index("cause")
    assert fits["status"].to_dict() == {"gullet": "fitted", "heart": "fitted", "absent": "no_deaths"}
    assert fits.loc["heart", "cells_used"] == 3 * 4 * 7
    rows = cases.rows("attributable_deaths", "sparse_fit", geo="Synthetic Country", sex="male")
    assert list(zip(rows["year_start"], rows["year_end"], strict=True))[-2:] == [(2001, 2003), (2004, 2004)]
    assert set(zip(rows["members_present"], rows["members_total"], strict=True)) == {(3, 4)}
    assert rows["attributable_fraction"].between(0.03, 0.3).all()


def test_small_counts_and_what_gives_them_away_are_withheld(cases):
    where = {"sex": "male", "age_start": 60}
    rate = cases.row("death_rates", "withheld", cause_list="basic", cause="lung_cancer", **where)
    assert rate[["deaths", "rate_per_100k"]].isna().all()
    assert rate["withheld_reason"] == "rests on fewer than 10 deaths"
    other = cases.row("attributable_deaths_by_age", "withheld", analysis="pgw", cause="other_causes", **where)
    assert other[["deaths", "attributable_fraction"]].isna().all()
    assert pd.isna(cases.row("impact_ratios", "withheld", analysis="peto_lopez", **where)["raw_impact_ratio"])
    assert (
        cases.row("gompertz_rates", "withheld", **where)[["lung_rate_per_100k", "all_cause_rate_per_100k"]].isna().all()
    )
    totals = (cases.rows("attributable_deaths", name)["attributable_deaths"] for name in ("withheld", "open"))
    assert list(next(totals)) == approx(list(next(totals)), rel=0.02)


def test_no_mart_shows_anything_derived_from_a_tiny_dataset(cases):
    inputs = ["population", "excess_risk_share", "coefficient", "std_error", "coefficient_lower", "coefficient_upper"]
    marts = {name: cases.rows(name, "tiny") for name in cases.mart_names() - {"refreshes"}}
    numbers = {name: rows.select_dtypes(float).drop(columns=inputs, errors="ignore") for name, rows in marts.items()}
    assert {name for name, rows in numbers.items() if (rows.fillna(0) != 0).any(axis=None)} == set()
    assert len(marts["estimate_history"]) == 2
