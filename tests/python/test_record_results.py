"""What death records give in the marts, and what comes with them: unknown and tiny counties, single ages, races."""

import shutil

import pandas as pd
import pytest
from certificates import COLUMNS, COUNTIES, ENTRY, age_starts, certificates
from support import POPULATION, SEXES, SHARED, bands, grid, pasted, pgw_deaths, write_csv, write_settings

from smokemort.errors import InputError
from smokemort.loading import manifest
from smokemort.readers import read_file

SEEDS = (11, 12)
STATE = SHARED / "records/synthetic_state"
PGW = {"pgw": {"method": "pgw", "sensitivity": False}}
SMOOTHED = {"pgw": PGW["pgw"] | {"lung_rates": "smoothed"}}
BY_COUNTY = ENTRY | {"columns": COLUMNS | {"county": "COUNTY_RES", "place_code": "COUNTYC"}}
BY_RACE = BY_COUNTY | {"columns": BY_COUNTY["columns"] | {"subgroup": "RACE"}}
RECORDS = certificates(3, 6000)
KENT, NEW_CASTLE, SUSSEX = (f"{name}, DE" for name in COUNTIES.values())
TABLE = "county state year sex age cause deaths"


def people(folder, subgroups=("all",), tiny=None):
    cells = grid(list(COUNTIES.values()), "DE", [2018, 2019], SEXES, bands(0, 85), list(subgroups))
    rows = [(*cell, 2 if cell[0] == tiny else 2500 * (2 if cell[-1] == "all" else 1)) for cell in cells]
    write_csv(folder / "population.csv", "county state year sex age subgroup population", rows)


def with_records(folder, entry=BY_COUNTY, analyses=PGW, **files):
    write_settings(folder, analyses=analyses, files={"deaths*": entry})
    for name, frame in files.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    return folder


def as_table(frame):
    ages = [f"{start}-{start + 4}" if start < 100 else "100+" for start in age_starts(frame)]
    cells = {"county": frame["COUNTY_RES"], "state": "DE", "year": frame["DOD"].dt.year, "sex": frame["SEX"]}
    cells = pd.DataFrame(cells | {"age": ages, "cause": frame["ACME_UC"], "subgroup": frame["RACE"]})
    return pd.concat([cells, cells.assign(subgroup="all")]).value_counts().rename("deaths").reset_index()


def with_counts(folder, counts, analyses=PGW, tiny=None, files=None):
    """Men of 60-64 in Delaware's counties. `files` names a file for some causes."""
    write_settings(folder, analyses=analyses)
    rows = {}
    for county, causes in counts.items():
        for cause, deaths in causes.items():
            rows.setdefault((files or {}).get(cause, "deaths"), []).append(
                (county, "DE", 2019, "male", "60-64", cause, deaths)
            )
    for name, own in rows.items():
        write_csv(folder / f"{name}.csv", TABLE, own)
    sizes = [(name, "DE", 2019, "male", "60-64", 100 if name == tiny else 100_000) for name in COUNTIES.values()]
    write_csv(folder / "population.csv", "county state year sex age population", sizes)


def write_cases(data):
    for seed in SEEDS:
        frame = certificates(seed, 5000)
        # A table does not reach an age group in which it has no row at all, so each has a death.
        frame.loc[:20, ["AGE", "AGETYPE"]] = [(age, 1) for age in range(1, 105, 5)]
        people(with_records(data / f"records_{seed}", BY_RACE, deaths=frame), ("white", "black"))
        write_settings(data / f"records_{seed}_table", analyses=PGW)
        as_table(frame).to_csv(data / f"records_{seed}_table/deaths.csv", index=False)
        people(data / f"records_{seed}_table", ("white", "black", "all"))
    is_late = RECORDS["DOD"] >= "2018-07-01"
    cut = RECORDS[is_late & (RECORDS["DOD"] < "2019-10-01")]
    shouted = cut.assign(COUNTY_RES=cut["COUNTY_RES"].mask(cut.index % 2 == 0, cut["COUNTY_RES"].str.upper()))
    people(with_records(data / "records_fiscal", deaths_1=RECORDS[~is_late], deaths_2=shouted))
    gaps = RECORDS.query("COUNTYC != '10005' and AGE >= 35 and AGETYPE == 1 and not 55 <= AGE < 60").copy()
    gaps.loc[gaps.index % 40 == 0, ["COUNTYC", "COUNTY_RES"]] = ""
    people(with_records(data / "records_gaps", analyses=SMOOTHED, deaths=gaps), tiny="Sussex County")
    people(with_records(data / "records_selection", deaths=RECORDS.query("COUNTYC != '10005'")))
    usual = {"C33-C34": 100, "all_causes": 1000}
    counties = dict.fromkeys(COUNTIES.values(), usual)
    with_counts(data / "county_unknown", counties | {"Unknown": {"C33-C34": 1, "all_causes": 30}}, SMOOTHED)
    with_counts(data / "county_unknown_hole", counties | {"Unknown": usual, "Kent County": {"all_causes": 1000}})
    tiny = counties | {"Sussex County": {"all_causes": 2}}
    with_counts(data / "county_tiny", tiny, SMOOTHED, "Sussex County")
    with_counts(data / "county_tiny_two_files", tiny, SMOOTHED, "Sussex County", {"C33-C34": "lung"})
    for last in (99, 89):
        ages = grid("X", 2019, "male", list(range(80, last + 1)), ["C349", "I219"], 1)
        write_csv(data / f"ages_to_{last}/deaths.csv", "geo year sex age cause deaths", ages)
        write_csv(data / f"ages_to_{last}/population.csv", POPULATION, grid("X", 2019, "male", ["80-84", "85+"], 500))
        write_settings(data / f"ages_to_{last}", analyses=PGW)
    races = as_table(RECORDS).query("subgroup != 'all'")
    write_settings(data / "races_only", analyses=PGW)
    races.to_csv(data / "races_only/deaths.csv", index=False)
    people(data / "races_only", ("white", "black"))
    if STATE.is_dir():
        state_by_advice(data / "records_state")


def state_by_advice(folder):
    """The refusal's lines, as pasted. One year is enough, and keeps the build short."""
    folder.mkdir()
    for path in STATE.glob("*.[gX]*"):
        shutil.copyfile(path, folder / path.name)
    with pytest.raises(InputError) as refusal:
        read_file(path := folder / "certificates.csv.gz")
    entry = pasted(refusal.value, path) | {"keep": {"DOD": "*2022"}}
    analyses = PGW | {"prevalence": {"method": "prevalence", "sensitivity": False}}
    write_settings(folder, synthetic=True, analyses=analyses, files={path.name: entry})


def total(cases, dataset, geo="DE", **where):
    return cases.row("attributable_deaths", dataset, analysis="pgw", geo=geo, sex="male", subgroup="all", **where)


def test_the_synthetic_state(shared, cases):
    rows = cases.rows("total_attributable_deaths", "records_state", analysis="pgw", year_start=2022)
    state = rows.query("geo == 'CO' and subgroup == 'all'").iloc[0]
    assert (state["deaths"], round(state["attributable_deaths"], 1), state["is_complete"]) == (59_950, 6408.9, True)
    counties = rows.query("geo_level == 'county' and is_complete")
    assert counties.groupby("subgroup").size().tolist() == [64] * 5
    expected = pd.read_csv(shared / "reference/expected/synthetic_state_prevalence_2022.csv")
    found = cases.rows("smoking_prevalence", "records_state", subgroup="all").sort_values(["sex", "age_start"])
    assert found[["current", "former"]].to_numpy() == pytest.approx(
        expected[["current", "former"]].to_numpy(), abs=1e-6
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_records_and_their_table_give_the_same_marts(cases, seed):
    of_files = {"refreshes", "source_files", "data_quality", "datasets"}
    filled = set()
    for mart in cases.mart_names() - of_files:
        query = f"select * exclude (dataset) from {mart} where dataset = '{{}}' order by all"
        found, expected = (cases.query(query.format(name)) for name in (f"records_{seed}", f"records_{seed}_table"))
        pd.testing.assert_frame_equal(found, expected, obj=mart)
        filled |= {mart} if len(found) else set()
    assert filled >= {"death_rates", "attributable_deaths", "headline_deaths"}
    assert cases.failed_checks(f"records_{seed}") - cases.failed_checks(f"records_{seed}_table") == {
        "records_small_counts"
    }


def men_from_50(frame, year):
    return len(frame.query("SEX == 'M' and AGE >= 50 and AGETYPE == 1 and DOD.dt.year == @year"))


def test_files_that_share_a_year_add_up_and_a_year_cut_short_is_incomplete(cases):
    whole, cut = (total(cases, "records_fiscal", year_start=year) for year in (2018, 2019))
    assert (whole["deaths"], whole["is_complete"]) == (men_from_50(RECORDS, 2018), True)
    assert (cut["is_complete"], cut["incomplete_reason"]) == (False, "part of a year")


def test_files_whose_dates_overlap_are_not_added_up_on_a_guess(tmp_path):
    people(with_records(tmp_path / "d", deaths_1=RECORDS[::2], deaths_2=RECORDS[1::2]))
    with pytest.raises(InputError, match=r"deaths_1.csv and d/deaths_2.csv both have records of 2018"):
        manifest.load(manifest.survey(tmp_path))


def test_no_record_is_no_death_at_an_age_or_in_a_tiny_county_and_a_blank_county_is_in_the_state(cases):
    counted = RECORDS.query("COUNTYC != '10005' and not 55 <= AGE < 60")
    state = total(cases, "records_gaps", year_start=2019)
    assert (state["deaths"], state["is_complete"]) == (men_from_50(counted, 2019), True)
    assert total(cases, "records_gaps", KENT, year_start=2019)["is_complete"]
    rates = cases.rows("death_rates", "records_gaps", cause_list="basic", year_start=2019, sex="male")
    assert rates.query("geo == @SUSSEX or (geo == 'DE' and age_start == 55)")["deaths"].tolist() == [0] * 24
    assert rates["age_start"].min() == 35


def test_a_large_county_with_no_record_is_absent(cases):
    assert not total(cases, "records_selection", year_start=2019)["is_complete"]


def test_a_tables_unknown_county_counts_in_the_state(cases):
    state = total(cases, "county_unknown")
    assert (state["deaths"], state["is_complete"]) == (3030, True)
    assert state["attributable_deaths"] == pytest.approx(pgw_deaths(301, 3030, 300_000))
    assert total(cases, "county_unknown", KENT)["is_complete"]


def test_the_states_sum_hides_no_countys_hole(cases):
    assert not total(cases, "county_unknown_hole")["is_complete"]


@pytest.mark.parametrize("dataset", ["county_tiny", "county_tiny_two_files"])
def test_a_tiny_county_with_no_lung_cancer_row_had_none(cases, dataset):
    assert [total(cases, dataset, geo)["is_complete"] for geo in ("DE", KENT, SUSSEX)] == [True] * 3
    assert total(cases, dataset)["deaths"] == 2002


def test_single_ages_into_the_nineties_fill_an_open_group(cases):
    assert [total(cases, f"ages_to_{last}", "X")["deaths"] for last in (99, 89)] == [40, 10]


def test_subgroups_with_no_total_are_warned_of(cases):
    assert "subgroups_without_all" in cases.failed_checks("races_only")
