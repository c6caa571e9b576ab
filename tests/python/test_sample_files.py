"""The publishers' own files. Expected totals are summed here straight from the text."""

import csv

import pytest
from support import table

from smokemort.errors import InputError
from smokemort.readers import read_file

REFUSED = {
    "wonder/bridged_pop_state_year_race_1999_2020.txt": "no age and no sex",
    "wonder/cmf_respiratory_1980_1998.txt": "no age and no sex",
    "wonder/ucd_113list_year_1999_2017.txt": "no age and no sex",
    "wonder/ucd_allcause_age5_year_month_2015_2020.xls": "no sex",
    "wonder/ucd_subchapter_state_age5_sex_nofooter.txt": "no year, and its footer is cut off",
    "who/who_portal_export_sample_cvd.csv": "does not say which cause",
}
WONDER = {
    "mcd_allcause_sex_age10_year_1999_2020.csv": {},
    "provisional_cancer_sex_hisp_age5_race6_2022.txt": {},
    "ucd_allcause_race_hisp_age5_year_sex_1999_2020.txt": {},
    "ucd_subchapter_state_age10_sex_2019.txt": {},
    "uscs_lung_state_year_sex_race_age5_2006_2010.csv": {},
    "ucd_subchapter_state_age5_sex_nofooter.txt": {"year": "2019"},
}


def raw_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="," if path.suffix == ".csv" else "\t"))


@pytest.mark.parametrize("name", REFUSED)
def test_files_that_cannot_serve_say_why(shared, name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read_file(shared / "samples" / name)


@pytest.mark.parametrize("name", WONDER)
def test_wonder_totals(shared, name):
    path = shared / "samples/wonder" / name
    counts = [row["Deaths"] for row in raw_rows(path) if not row["Notes"] and row["Deaths"]]
    found = table(path, **WONDER[name])
    assert found["deaths"].sum() == sum(int(count) for count in counts if count.isdigit())
    assert (found["status"] == "suppressed").sum() == counts.count("Suppressed")


def test_ages_that_excel_turned_into_dates_come_from_their_labels(shared):
    found = table(shared / "samples/wonder/uscs_lung_state_year_sex_race_age5_2006_2010.csv")
    assert {(0, 0), (1, 4), (5, 9), (10, 14), (85, 999)} <= set(zip(found["age_start"], found["age_end"], strict=True))
    assert not found["absent_is_zero"].any()


def test_the_113_list_adds_up_to_all_deaths(shared):
    """Checked against another export's totals; this one hides rows under ten, so it is a little short."""
    found = table(shared / "samples/wonder/ucd_113list_year_1999_2017.txt", sex="male", age="0+")
    totals = table(shared / "samples/wonder/mcd_allcause_sex_age10_year_1999_2020.csv").groupby("year_start")["deaths"]
    shortfall = (totals.sum() - found.groupby("year_start")["deaths"].sum()).dropna()
    assert len(shortfall) == 19
    assert shortfall.between(0, 80).all()


def test_months_add_up_to_the_years_total_rows(shared):
    found = table(shared / "samples/wonder/ucd_allcause_age5_year_month_2015_2020.xls", sex="male")
    assert found.query("year_start == 2015 and age_end == 0")["deaths"].item() == 23455


def test_who_portal(shared):
    path = shared / "samples/who/who_portal_export_sample_cvd.csv"
    kept = [row for row in raw_rows(path) if row["Sex"] in ("Male", "Female") and row["Age group code"] != "Age_all"]
    assert table(path, cause="I00-I99")["deaths"].sum() == sum(float(row["Number"] or 0) for row in kept)


def test_nchs_records(shared):
    found = table(shared / "samples/nchs/mort2018_public_use_excerpt.txt")
    assert found.groupby("subgroup")["deaths"].sum().to_dict() == {"all": 15, "white": 11, "black": 2, "other": 2}
    assert found.query("subgroup == 'all' and cause == 'C61'")[["sex", "age_start"]].values.tolist() == [["male", 90]]


def test_seer(shared):
    people = table(shared / "samples/seer/ma.1969_2018.19ages.txt", "population")
    assert people.query("year_start == 2010 and subgroup == 'all'")["population"].sum() == 6_566_431
    standards = table(shared / "samples/seer/stdpop.18ages.txt", "standard_populations").query("set_name == 'seer_204'")
    assert standards["weight"].sum() == 274_633_642
    assert list(standards["age_start"]) == list(range(0, 86, 5))


@pytest.mark.parametrize(("name", "role"), [("Deaths_5x1.txt", "deaths"), ("Exposures_1x1.txt", "population")])
def test_hmd(shared, name, role):
    path = shared / "samples/hmd" / name
    rows = [line.split() for line in path.read_text().splitlines()[3:]]
    found = table(path, role)
    assert found[role].sum() == pytest.approx(sum(float(row[2]) + float(row[3]) for row in rows))
    assert set(found["geo"]) == {"USA"}
