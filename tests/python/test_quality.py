"""Every check is made to fail: warnings by bad data, errors by a tampered warehouse."""

import json
import shutil

import duckdb
import pandas as pd
import pytest
from support import CODED, DEATHS, POPULATION, ROOT, dbt, grid, simple_dataset, write_csv, write_settings

from smokemort.synthetic import panel as synthetic

CELL = ("X", 2004, "male", "60-64")
CHECKS = {
    each["meta"]["check"]: each["meta"]["severity"]
    for path in (ROOT / "expectations").glob("*.json")
    for each in json.loads(path.read_text())["expectations"]
}


def with_deaths(*rows, header=DEATHS, years=2004):
    return lambda folder: write_csv(simple_dataset(folder, years=years) / "deaths.csv", header, rows)


def with_an_age_too_sparse_to_fit(folder):
    synthetic.write(folder, places=3)
    deaths = pd.read_csv(folder / "deaths.csv.gz", dtype={"cause": str})
    deaths.loc[(deaths["age"] == "50-54") & ~deaths["cause"].str[:3].isin(["162", "C34"]), "deaths"] = 0
    deaths.to_csv(folder / "deaths.csv.gz", index=False)
    write_settings(folder, analyses={"fit": {"method": "pgw", "model": "fenelon_preston"}})


WARNINGS = {
    "missing_denominators": lambda folder: write_csv(
        simple_dataset(folder) / "population.csv", POPULATION, [(*CELL, 10**5)]
    ),
    "suppressed_cells": lambda folder: write_csv(
        simple_dataset(folder, ["X", "Y"]) / "deaths.csv",
        DEATHS,
        [
            (geo, *CELL[1:], cause, count)
            for geo, lung in (("X", 100), ("Y", "Suppressed"))
            for cause, count in (("lung_cancer", lung), ("all_causes", 1000))
        ],
    ),
    "implausibly_high_rate": lambda folder: simple_dataset(folder, population=10_000),
    "implausibly_low_rate": lambda folder: simple_dataset(folder, ages=["80-84"], population=10**6),
    "implausible_lung_share": lambda folder: simple_dataset(folder, lung=600),
    "unknown_age_share": with_deaths((*CELL, "I21", 900), (*CELL[:3], "unknown", "I21", 50)),
    "ill_defined_share": with_deaths((*CELL, "I21", 800), (*CELL, "R99", 200)),
    "unlisted_cause_names": with_deaths((*CELL, "name", "lung cancr", 9), (*CELL, "name", "all", 900), header=CODED),
    "total_may_be_partial": with_deaths(*grid(*CELL, ["C34", "I21", "I64", "I71", "J44"], 300)),
    "gap_in_years": lambda folder: simple_dataset(folder, years=[2000, 2002]),
    "jump_at_icd_revision": with_deaths(
        *grid("X", 1998, "male", "60-64", "icd9", ["162", "410"], 1000),
        ("X", 1999, "male", "60-64", "icd10", "C34", 1000),
        ("X", 1999, "male", "60-64", "icd10", "I21", 1500),
        header=CODED,
        years=[1998, 1999],
    ),
    "lung_rate_below_never_smokers": lambda folder: simple_dataset(folder, lung=2),
    "fits_identified": with_an_age_too_sparse_to_fit,
}
TAMPERING = {
    "deaths_conserved": "delete from death_rates where dataset = 'clean' and sex = 'male'; "
    "delete from deaths_left_out where dataset = 'suppressed_cells'",
    "fits_converged": "update pgw_fits set status = 'not_converged' where sex = 'male'",
    "fractions_finite": "update attributable_deaths set attributable_fraction = 'nan' where dataset = 'clean'",
    "fractions_at_least_zero": "update attributable_deaths_by_age set attributable_fraction = -0.1",
    "fractions_at_most_one": "update attributable_deaths_by_cause set attributable_fraction = 1.1",
}


def failed(folder):
    with duckdb.connect(str(folder / "w.duckdb")) as connection:
        return set(connection.execute("select dataset, check_name from data_quality where not passed").fetchall())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quality")
    simple_dataset(folder / "data/clean")
    for name, write in WARNINGS.items():
        write(folder / "data" / name)
    result = dbt(folder, "build")
    assert result.returncode == 0, result.stdout
    return folder


def test_every_check_has_a_failing_case():
    elsewhere = ["deaths_by_occurrence", "race_standards_mixed", "provisional_years", "counts_contradict"]
    elsewhere += ["wonder_small_counts", "refit_shrunk_by_chance", "refit_driven_by_one_place"]
    elsewhere += ["covid_attributed", "methods_far_apart", "places_may_overlap", "places_taken_for_us_states"]
    elsewhere += ["survey_unweighted", "records_small_counts", "subgroups_without_all", "future_population"]
    assert dict.fromkeys([*WARNINGS, *elsewhere], "warning") | dict.fromkeys(TAMPERING, "error") == CHECKS


def test_each_warning_fails_on_its_dataset_and_none_on_a_clean_one(built):
    found = failed(built)
    assert {(name, name) for name in WARNINGS} - found == set()
    assert [name for dataset, name in found if dataset == "clean"] == []


def test_errors_and_broken_keys_stop_the_build(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    with duckdb.connect(str(folder / "w.duckdb")) as connection:
        for statement in (*TAMPERING.values(), "insert into causes select * from causes limit 1"):
            connection.execute(statement)
    result = dbt(
        folder,
        "build",
        "--select",
        "quality_results+",
        "quality_methods",
        "causes,test_type:generic",
    )
    assert result.returncode == 1
    assert "clean: deaths_conserved failed for cause lists to death_rates" in result.stdout
    with duckdb.connect(str(folder / "w.duckdb")) as connection:
        assert connection.execute("from data_quality where message like '%deaths_left_out of pgw%'").fetchall()
    assert "Failure in test unique_key_causes" in result.stdout
    assert {name for _, name in failed(folder)} >= set(TAMPERING)


def test_dbt_docs_know_the_exposures(built):
    assert dbt(built, "docs", "generate", "--no-compile").returncode == 0
    exposures = json.loads((built / "target/manifest.json").read_text())["exposures"]
    assert "model.smokemort.attributable_deaths" in exposures["exposure.smokemort.report"]["depends_on"]["nodes"]
