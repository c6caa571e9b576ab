"""The Census Bureau's county layouts, on synthetic files in which a count tells its row's YEAR code."""

import pytest
from support import table, write_csv

from smokemort.errors import InputError
from smokemort.readers import read_file

COUNTY, KENT = "SUMLEV STATE COUNTY STNAME CTYNAME", ("050", "10", "001", "Delaware", "Kent County")


def by_code(path, last_code, age, ages):
    rows = [(*KENT, code, each, 2 * code, code, code) for code in range(1, last_code + 1) for each in ages]
    return write_csv(path, f"{COUNTY} YEAR {age} TOT_POP TOT_MALE TOT_FEMALE", rows)


def july(first_year, codes):
    return dict(enumerate(codes, first_year))


@pytest.mark.parametrize(
    ("name", "last_code", "expected"),
    [
        ("co-est00int-alldata-10.csv", 13, july(2000, [*range(2, 12), 13])),
        ("cc-est2019-alldata-10.csv", 12, july(2010, range(3, 13))),
        ("CC-EST2020-ALLDATA-10.csv", 13, july(2010, range(3, 14))),
        ("CC-EST2020-ALLDATA6-10.csv", 14, july(2010, [*range(3, 13), 14])),
        ("cc-est2020int-alldata-10.csv", 12, july(2010, range(2, 12))),
        ("cc-est2024-alldata-10.csv", 6, july(2020, range(2, 7))),
    ],
)
def test_each_year_is_its_count_of_july(tmp_path, name, last_code, expected):
    rows = table(by_code(tmp_path / name, last_code, "AGEGRP", [18]), "population")
    assert dict(rows[["year_start", "population"]].values.tolist()) == expected
    assert set(rows["geo"]) == {"Kent County, DE"}


@pytest.mark.parametrize(
    ("name", "age", "codes", "expected"),
    [
        ("cc-est2023-syasex-10.csv", "AGE", [0, 1, 18, 84, 85], [(0, 0), (1, 1), (18, 18), (84, 84), (85, 999)]),
        ("co-est00int-alldata-10.csv", "AGEGRP", [0, 1, 2, 18], [(0, 0), (1, 4), (5, 9), (85, 999)]),
    ],
)
def test_each_layout_has_its_own_ages(tmp_path, name, age, codes, expected):
    rows = table(by_code(tmp_path / name, 2, age, codes), "population")
    assert sorted(set(zip(rows["age_start"], rows["age_end"], strict=True))) == expected


def test_the_intercensal_file_has_its_years_across(tmp_path):
    header = f"{COUNTY} SEX AGEGRP ESTIMATESBASE2000 POPESTIMATE2009 CENSUS2010POP POPESTIMATE2010"
    rows = [(*KENT, sex, group, 1, 90 + sex, 2, 100 + sex) for sex in (0, 1, 2) for group in (0, 13)]
    rows.append(("040", "10", "000", "Delaware", "Delaware", 1, 13, 500, 500, 500, 500))
    found = table(write_csv(tmp_path / "renamed.csv", header, rows), "population")
    assert sorted(found[["year_start", "sex", "age_start", "population"]].values.tolist()) == [
        [2009, "female", 60, 92],
        [2009, "male", 60, 91],
        [2010, "female", 60, 102],
        [2010, "male", 60, 101],
    ]


@pytest.mark.parametrize(("name", "last_code"), [("renamed.csv", 5), ("CC-EST2020-ALLDATA-10.csv", 14)])
def test_a_year_code_that_the_name_does_not_explain_is_asked_about(tmp_path, name, last_code):
    with pytest.raises(InputError, match="is not a year"):
        read_file(by_code(tmp_path / name, last_code, "AGEGRP", [18]))
