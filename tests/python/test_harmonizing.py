"""Small datasets with one trap each."""

import death_records
import pandas as pd
import pytest
from support import CODED, DEATHS, POPULATION, SEXES, bands, grid, simple_dataset, write_csv, write_settings

HOSTILE = 'O\'Brien "<b>x</b>"; drop table --{{ 1 }}'
ERAS = [1968, 1972, 1980, 1996, 2003, 2018, 2022]


def one_population(folder, deaths, population=(("60-64", 100_000),), header="age cause deaths", year=2004):
    write_csv(folder / "deaths.csv", f"geo year sex {header}", [("X", year, "male", *row) for row in deaths])
    write_csv(folder / "population.csv", POPULATION, [("X", year, "male", *row) for row in population])
    return folder


def wonder(path, counts, *footer):
    lines = ['"Notes"\t"State"\t"State Code"\t"Five-Year Age Groups"\t"Five-Year Age Groups Code"\tDeaths\tPopulation']
    lines += [f'\t"{state}"\t"0"\t"{age} years"\t"{age}"\t{count}\t100000' for (state, age), count in counts.items()]
    lines += ["---", "Dataset: Underlying Cause of Death, 1999-2020", "Sex: Male", "Year/Month: 2004", *footer, "---"]
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(lines))


def write_codes(data):
    codes = {1960: ("icd7", "162.1 163 164"), 1970: ("icd8", "1621 1631 0389"), 1990: ("icd9", "162.9 163 011.9 4292")}
    codes[2000] = ("icd10", "C33 C34.9 C32 C92.0 C92.1 I21")
    rows = [
        ("X", year, "male", "60-64", system, code, 10**power)
        for year, (system, texts) in codes.items()
        for power, code in enumerate(texts.split())
    ]
    write_csv(data / "codes/deaths.csv", CODED, rows)
    write_csv(data / "codes/population.csv", POPULATION, grid("X", list(codes), "male", "60-64", 10**7))
    one_population(data / "partial", [("60-64", "C34.9", 10), ("60-64", "J44.9", 5), ("60-64", "all_causes", 100)])
    one_population(data / "lung_only", [("60-64", "C34.9", 10), ("60-64", "C33", 1)])
    one_population(data / "coarse", [("60-64", "C34", 10), ("60-64", "C92", 8), ("60-64", "I21", 50)])
    one_population(data / "remainder", [("60-64", "lung_cancer", 10), ("60-64", "other_causes", 90)])
    rounded = [("C34", 0.34), ("I21", 0.34), ("J44", 0.34), ("all_causes", 1.0)]
    one_population(data / "rounded", [("60-64", *count) for count in rounded])
    twice = one_population(data / "twice", [("60-64", "C34.1", 4), ("60-64", "C34.9", 6), ("60-64", "I21", 90)])
    named = [("x", 2004, "M", "60-64", "lung_cancer", 10), ("x", 2004, "M", "60-64", "all_causes", 100)]
    write_csv(twice / "named.csv", DEATHS, named)
    for name in ("deaths", "population"):
        (twice / f"{name} (1).csv").write_bytes((twice / f"{name}.csv").read_bytes())


def write_ages(data):
    one_population(
        data / "bands",
        [(age, cause, count) for age in [*bands(55, 85)] for cause, count in (("lung_cancer", 1), ("all_causes", 10))],
        [
            ("45-54", 7),
            ("55-64", 1000),
            *((age, 100) for age in range(65, 74)),
            ("75-84", 500),
            ("85-89", 30),
            ("90+", 20),
        ],
    )
    counts = {"60-64": (30, 130), "65-69": (10, 310), "unknown": (4, 44)}
    one_population(
        data / "unknown_ages",
        [
            (age, *pair)
            for age, both in counts.items()
            for pair in zip(("lung_cancer", "all_causes"), both, strict=True)
        ],
        [("60-64", 9000), ("65-69", 9000)],
    )
    one_population(
        data / "sparse",
        [
            ("60-64", "all_causes", 20),
            ("65-69", "all_causes", 30),
            ("65-69", "lung_cancer", 3),
            ("70-74", "lung_cancer", 2),
        ],
        grid(["60-64", "65-69", "70-74"], 1000),
    )
    pooled = simple_dataset(data / "period_as_given", years="2000-2004")
    write_csv(pooled / "population.csv", POPULATION, grid("X", list(range(1999, 2005)), SEXES, "60-64", 20_000))
    no_population = simple_dataset(data / "no_population", years=[2000, 2004])
    write_csv(no_population / "population.csv", POPULATION, grid("X", 2000, SEXES, "60-64", 100_000))
    left_out = simple_dataset(data / "left_out", years=[2003, 2004])
    lines = (left_out / "deaths.csv").read_text().splitlines()
    (left_out / "deaths.csv").write_text("\n".join(line for line in lines if not ("2003" in line and "lung" in line)))


def write_places(data):
    simple_dataset(data / "states", ["CT", "ME", "MA", "NH", "RI", "VT", "Texas"])
    simple_dataset(data / "own_rows", ["CA", "OR", "Pacific", "TX"])
    simple_dataset(data / "not_american", ["North", "South", "East", "West"])
    simple_dataset(data / "own_geography", ["A", "B", HOSTILE])
    write_csv(data / "own_geography/places.csv", "geo parent level", grid(["A", "B", "C"], "Coast", "county"))
    summed = simple_dataset(data / "summed_population", ["Middle Atlantic", "Pacific"])
    write_csv(summed / "population.csv", POPULATION, grid(["NJ", "NY", "PA", "CA"], 2004, SEXES, "60-64", 50_000))
    rows = [("X", group, 2004, "male", "60-64", 1000) for group in ("white", "black")]
    write_csv(data / "races/population.csv", "geo race year sex age population", rows)
    write_csv(data / "races/deaths.csv", "geo race year sex age deaths", [(*row[:-1], 10) for row in rows])
    write_settings(data / "races", files={"deaths.csv": {"cause": "all_causes"}})


def write_exports(data):
    cells = grid(["Ohio", "Indiana"], ["60-64", "65-69"])
    for name, shown in (("suppressed", True), ("hidden", False)):
        lung = dict.fromkeys(cells[:2], 100) | ({cells[2]: "Suppressed"} if shown else {})
        options = ("Group By: State; Five-Year Age Groups", f"Show Suppressed: {shown}")
        wonder(data / name / "lung.txt", lung | ({} if shown else {cells[3]: 50}), "ICD-10 Codes: C34 (Lung)", *options)
        wonder(data / name / "all.txt", dict.fromkeys(cells, 1000), *options)
    records = {year: death_records.deaths(year, 3000) for year in ERAS}
    people = grid(
        [*death_records.STATES, "USA"], ["all", "white", "black", "other"], ERAS, SEXES, bands(50, 85), 50_000
    )
    for name in ("from_records", "from_table"):
        write_csv(data / name / "population.csv", "geo subgroup year sex age population", people)
    for year, deaths in records.items():
        (data / f"from_records/mort{year}.txt").write_text("\n".join(map(death_records.record, deaths)))
    rows = [row for deaths in records.values() for row in death_records.plain_rows(deaths)]
    write_csv(data / "from_table/deaths.csv", "geo subgroup year sex age code_system cause deaths", rows)


def write_cases(data):
    data.mkdir(exist_ok=True)
    for write in (write_codes, write_ages, write_places, write_exports):
        write(data)


def rates(cases, dataset, by="cause", column="deaths", cause_list="basic", **where):
    rows = cases.rows("death_rates", dataset, cause_list=cause_list, sex="male", **where)
    assert rows[by].is_unique
    return {key: None if pd.isna(value) else value for key, value in zip(rows[by], rows[column], strict=True)}


def test_lung_cancer_in_each_revision(cases):
    assert rates(cases, "codes", "year_start", cause="lung_cancer") == {1960: 11, 1970: 1, 1990: 1, 2000: 11}
    assert rates(cases, "codes", "year_start", cause="other_causes") == {1960: 100, 1970: 110, 1990: 1110, 2000: 111100}


def test_subcodes_leading_zeros_and_revisions_that_a_list_lacks(cases):
    def counted(year):
        return {k: v for k, v in rates(cases, "codes", cause_list="lariscy_2019", year_start=year).items() if v}

    assert counted(1990) == {
        "lung_cancer": 1,
        "rare_cancers": 10,
        "pneumonia_influenza_tb": 100,
        "ischemic_heart_disease": 1000,
    }
    assert (counted(2000)["acute_myeloid_leukemia"], counted(2000)["other_causes"]) == (1000, 10_000)
    assert counted(1970) == {}


def test_a_total_beside_some_of_its_parts(cases):
    assert rates(cases, "partial") == {"lung_cancer": 10, "other_causes": 90}
    assert set(cases.rows("death_rates", "partial")["cause_list"]) == {"basic"}
    assert cases.row("analyses", "partial", analysis="peto_lopez")["status"] == "skipped"


def test_lung_cancer_alone_is_not_all_deaths(cases):
    assert rates(cases, "lung_only") == {"lung_cancer": 11, "other_causes": None}
    assert "deaths from all causes" in cases.row("analyses", "lung_only", analysis="pgw")["reason"]


def test_a_code_too_coarse_for_a_cause_leaves_it_unknown(cases):
    found = rates(cases, "coarse", cause_list="lariscy_2019")
    assert (found["acute_myeloid_leukemia"], found["copd"], found["other_causes"]) == (None, 0, 8)
    assert rates(cases, "coarse", cause_list="cps2")["leukemia"] == 8


@pytest.mark.parametrize("dataset", ["twice", "remainder"])
def test_the_same_deaths_given_in_other_ways_count_once(cases, dataset):
    assert rates(cases, dataset, column="rate_per_100k") == {"lung_cancer": 10, "other_causes": 90}


def test_rounded_parts_may_pass_their_total_by_a_shade(cases):
    found = rates(cases, "rounded", cause_list="peto_lopez")
    assert (found["copd"], found["other_causes"]) == pytest.approx((0.34, 0))


def test_ages_are_joined_and_never_split(cases):
    assert rates(cases, "bands", "age_start", cause="lung_cancer") == {55: 2, 65: 1, 70: 1, 75: 2, 85: 1}
    # Age 74 has no population, so 70-74 has none.
    assert rates(cases, "bands", "age_start", "population", cause="lung_cancer") == {
        55: 1000,
        65: 500,
        70: None,
        75: 500,
        85: 50,
    }


def test_unknown_ages_are_spread_and_counted(cases):
    assert rates(cases, "unknown_ages", "age_start", cause="lung_cancer") == {60: 33, 65: 11}
    assert rates(cases, "unknown_ages", "age_start", "unknown_age_deaths", cause="other_causes") == {60: 10, 65: 30}


def test_an_absent_row_is_zero_but_an_absent_total_is_not(cases):
    assert rates(cases, "sparse", "age_start", cause="lung_cancer") == {60: 0, 65: 3, 70: 2}
    assert rates(cases, "sparse", "age_start", cause="other_causes") == {60: 20, 65: 27, 70: None}
    assert rates(cases, "left_out", "year_start", cause="lung_cancer") == {2003: None, 2004: 100}


def test_a_period_takes_the_person_years_of_its_years(cases):
    assert rates(cases, "period_as_given", column="population")["lung_cancer"] == 100_000
    row = cases.row("attributable_deaths", "period_as_given", sex="male")
    assert row["annual_attributable_deaths"] == pytest.approx(row["attributable_deaths"] / 5)


def test_deaths_with_no_population_keep_their_count_and_are_reported(cases):
    assert rates(cases, "no_population", "year_start", "rate_per_100k", cause="lung_cancer") == {2000: 100, 2004: None}
    assert cases.failed_checks("no_population") == {"missing_denominators", "gap_in_years"}


def test_roll_ups_say_how_many_members_they_hold(cases):
    rows = cases.rows("attributable_deaths", "states", sex="male").set_index("geo")
    columns = ["geo_level", "deaths", "members_present", "members_total", "is_complete"]
    assert list(rows.loc["New England", columns]) == ["division", 6000, 6, 6, True]
    assert list(rows.loc["USA", columns]) == ["country", 7000, 7, 51, False]
    assert "states: New England, 2004" in cases.printed


def test_a_place_with_its_own_rows_is_not_summed_from_its_parts(cases):
    found = rates(cases, "own_rows", "geo", cause="lung_cancer")
    assert (found["Pacific"], found["West"], found["USA"]) == (100, 100, 200)


def test_only_the_right_hierarchy_is_used(cases):
    assert set(rates(cases, "not_american", "geo", cause="lung_cancer")) == {"North", "South", "East", "West"}
    assert rates(cases, "own_geography", "geo", "members_total", cause="lung_cancer") == {
        "A": 1,
        "B": 1,
        HOSTILE: 1,
        "Coast": 3,
    }


def test_a_population_is_summed_only_from_all_of_its_parts(cases):
    found = rates(cases, "summed_population", "geo", "population", cause="lung_cancer")
    assert (found["Middle Atlantic"], found["Pacific"], found["USA"]) == (150_000, None, None)


def test_subgroups_are_never_summed(cases):
    assert rates(cases, "races", "subgroup", cause="other_causes") == {"white": 10, "black": 10}


def test_suppressed_is_never_zero(cases):
    assert rates(cases, "suppressed", "age_start", geo="IN", cause="lung_cancer") == {60: None, 65: None}
    assert rates(cases, "hidden", "age_start", geo="IN", cause="lung_cancer") == {60: None, 65: 50}
    rows = cases.rows("attributable_deaths", "hidden").set_index("geo")
    columns = ["deaths", "deaths_not_estimated", "is_complete"]
    assert list(rows.loc["OH", columns]) == [2000, 0, True]
    assert list(rows.loc["IN", columns]) == [1000, 1000, False]
    assert cases.failed_checks("hidden") == {"suppressed_cells", "wonder_small_counts"}


def test_microdata_give_the_same_marts_as_the_plain_format(cases):
    for name in cases.mart_names() - {"source_files", "datasets", "refreshes", "data_quality"}:
        records, plain = (cases.rows(name, each).drop(columns="dataset") for each in ("from_records", "from_table"))
        pd.testing.assert_frame_equal(records, plain, check_exact=True, obj=name)
    only_records = set(cases.failed_checks("from_records")) ^ set(cases.failed_checks("from_table"))
    assert only_records == {"race_standards_mixed"}
    assert set(cases.rows("attributable_deaths", "from_records")["year_start"]) == set(ERAS)
    assert "foreign resident" in cases.row("source_files", "from_records", file="mort1972.txt")["dropped_by_reason"]
