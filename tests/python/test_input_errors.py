"""Faults that only the build can see."""

import json
import re
import shutil

import pytest
from support import CODED, DEATHS, POPULATION, dbt, run, simple_dataset, snapshot, write_csv, write_settings

CELL = ("X", 2004, "male", "60-64")


def extra(name, header, *rows):
    return lambda folder: write_csv(folder / name, header, rows)


def analysis(**settings):
    return lambda folder: write_settings(folder, analyses={"mine": settings})


def several(*steps):
    return lambda folder: [step(folder) for step in steps]


STAGES = {
    "references": {
        "the icd10 code I21.0 falls under both heart and infarct": extra(
            "list.csv", "cause icd10", ("heart", "I20-I25"), ("infarct", "I21")
        ),
        "puts A inside itself": extra("places.csv", "geo parent", ("A", "B"), ("B", "A")),
        "both define the coefficients named mine": several(
            extra("a.csv", "set age coefficient", ("mine", "50+", 0.1)),
            extra("b.csv", "set age coefficient", ("mine", "50+", 0.2)),
        ),
        "the prevalence values for X, 2004, male, age 60-64 disagree": extra(
            "survey.csv", "geo year sex age current", (*CELL, 0.2), (*CELL, 0.3)
        ),
    },
    "settings": {
        "`coefficients: fenelon`, which does not exist. Choose from fenelon_preston_2012": analysis(
            method="pgw", coefficients="fenelon"
        ),
        "excludes Atlantis, which is not a place": analysis(method="pgw", exclude=["Atlantis"]),
        "`subgroup: white`, for which there are no deaths": analysis(method="pgw", subgroup="white"),
        "no cause list has all the causes of risks": several(
            extra("risks.csv", "cause rr", ("gout", 2)), analysis(method="prevalence", relative_risks="risks")
        ),
    },
    "costs": {
        "`productivity: grosse`, which does not exist. Choose from grosse_2019": lambda folder: write_settings(
            folder, productivity="grosse"
        ),
        "the standard life table starts at age 65": extra("table.csv", "age life_expectancy", (65, 20), (90, 5)),
        "has the cause strike, which no cause list has": extra("passive.csv", "cause second_hand_risk", ("strike", 2)),
        "has `scenarios`, which need an analysis by the method prevalence": lambda folder: write_settings(
            folder, scenarios={"all": {"quit": 1}}
        ),
    },
    "not attributed": {
        "`covid` under `not_attributed`, which no cause list names": analysis(method="pgw", not_attributed="covid"),
        "`J40-J47` under `not_attributed`, which lies in more than one": analysis(
            method="pgw", coefficients="lariscy_2019", not_attributed="J40-J47"
        ),
        "`U07` and `U071` under `not_attributed`, which share codes": analysis(
            method="pgw", not_attributed=["U07", "U07.1"]
        ),
    },
    "repeats": {
        "X, 2004, male, age 60-64, lung_cancer disagree: 100 in d0/deaths.csv and 101 in d0/more.csv": extra(
            "more.csv", DEATHS, (*CELL, "lung_cancer", 101)
        ),
        "X, 2004, male, age 60-64, C349 disagree: 1, 2 in d1/more.csv": extra(
            "more.csv", DEATHS, (*CELL, "C349", 1), (*CELL, "C34.9", 2)
        ),
        "population for X, 2004, male, age 60-64 disagrees": extra("more.csv", POPULATION, (*CELL, 99_000)),
        "d3/more.csv: the age groups for Y, 2004, male, age 85+ overlap": extra(
            "more.csv", POPULATION, ("Y", 2004, "M", "85+", 9), ("Y", 2004, "M", "85-89", 5)
        ),
        "d4/more.csv: the age groups for Y, 2004, male, age 62 overlap": extra(
            "more.csv", DEATHS, ("Y", 2004, "M", "60-64", "C34", 9), ("Y", 2004, "M", "62", "C34", 5)
        ),
        "X, 2004, male overlap those of another period": extra(
            "more.csv", DEATHS, ("X", "2000-2004", "M", "60-64", "C34", 9)
        ),
        "both hold C34 for X, 2004, male, one whole and one by subcode": several(
            extra("a.csv", DEATHS, (*CELL, "C34", 100)), extra("b.csv", DEATHS, (*CELL, "C349", 100))
        ),
        "in different ICD revisions": several(
            extra("a.csv", DEATHS, (*CELL, "C34", 100)), extra("b.csv", CODED, (*CELL, "icd9", "162", 100))
        ),
    },
    "totals": {
        "for X, 2004, male, age 60-64, lung_cancer (2000) exceeds the total of all causes (1000)": lambda folder: (
            simple_dataset(folder, lung=2000)
        ),
        "the coded causes (1200) exceeds the total": extra(
            "more.csv", DEATHS, (*CELL, "I21", 1100), (*CELL, "C34", 100)
        ),
        "the counts of lung_cancer disagree (90 and 100)": extra("more.csv", DEATHS, (*CELL, "C34", 90)),
    },
    "rates": {
        "Deaths are for X (all) in 2004 to 2004; the population is for Y (all)": extra(
            "population.csv", POPULATION, ("Y", *CELL[1:], 5)
        ),
        "d1: no file holds a population": lambda folder: (folder / "population.csv").unlink(),
        "d2: no file holds deaths": lambda folder: (folder / "deaths.csv").unlink(),
        "d3/population.csv: for X, 2004, female, age 60-64, a population of 100.5 cannot have 1000 deaths from all "
        "causes. The population looks like thousands": lambda folder: simple_dataset(folder, population=100.5),
    },
    "cohorts": {
        "d0/people.csv: the people followed die at 40.0 times the rates of the population": extra(
            "people.csv", "sex age smoking follow_up_years died", *[("male", 61, "never", 2.5, 1)] * 60
        ),
    },
    "analyses": {
        "`lead_analysis: prevalence` cannot run: it needs a smoking prevalence file": lambda folder: write_settings(
            folder, lead_analysis="prevalence"
        ),
        "d1/dataset.yml: analysis mine cannot run: the regression could not be fitted: too few places": analysis(
            method="pgw", model="fenelon_preston"
        ),
        "it needs deaths by the causes of the list peto_lopez": analysis(method="peto_lopez"),
        "no deaths are left after `years`": analysis(method="pgw", years="1990-1995"),
        "no survey of the same place, sex and cohort lies within two years": several(
            extra("survey.csv", "geo year sex age current", ("X", 2001, "M", "40+", 0.2)), analysis(method="prevalence")
        ),
    },
}


FAULTS = {message: (stage, spoil) for stage, faults in STAGES.items() for message, spoil in faults.items()}


# A check shows its first five faults. Those of a later stage sort first, so that earlier stages cannot crowd them out.
PREFIXES = {stage: f"s{len(STAGES) - number}" for number, stage in enumerate(STAGES)}


@pytest.fixture(scope="module")
def reported(tmp_path_factory):
    """A build stops at the first stage with a fault, so here every model is run before any check."""
    folder = tmp_path_factory.mktemp("faults")
    for stage, faults in STAGES.items():
        for number, spoil in enumerate(faults.values()):
            spoil(simple_dataset(folder / "data" / f"{PREFIXES[stage]}_d{number}"))
    result = dbt(
        folder,
        "build",
        "--select",
        "+analyses",
        "+never_smoker_lung_deaths",
        "+age_weights",
        "+contradictions",
        "--indirect-selection",
        "empty",
    )
    assert result.returncode == 0, result.stdout
    return dbt(folder, "test", "--select", "test_type:singular", "--exclude", "quality_gate").stdout


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_reported_with_their_cell(reported, message):
    stage, _ = FAULTS[message]
    assert re.sub(r"\bd(\d)", rf"{PREFIXES[stage]}_d\1", message) in reported


def test_a_refresh_stops_with_every_fault_of_the_first_stage_and_leaves_the_release_whole(examples, tmp_path):
    out = shutil.copytree(examples.out, tmp_path / "out")
    for number, spoil in enumerate(STAGES["repeats"].values()):
        spoil(simple_dataset(tmp_path / "data" / f"d{number}"))
    result = run("refresh", "--data", tmp_path / "data", "--out", out, "--json")
    assert [message for message in STAGES["repeats"] if message not in result.stderr] == [], result.stderr
    assert (result.returncode, json.loads(result.stdout)["status"]) == (3, "bad_input")
    assert snapshot(out) == snapshot(examples.out)


@pytest.mark.parametrize(
    ("data", "out", "message"), [("absent", "out", "does not exist"), ("data", "data/out", "inside the data folder")]
)
def test_unusable_folders(tmp_path, data, out, message):
    simple_dataset(tmp_path / "data")
    result = run("refresh", "--data", tmp_path / data, "--out", tmp_path / out)
    assert (result.returncode, message in result.stderr) == (3, True)
    assert sorted(path.name for path in (tmp_path / "data").iterdir()) == ["deaths.csv", "population.csv"]
