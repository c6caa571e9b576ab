"""What a plain file's counts stand for: their range if suppressed, their scale and their causes."""

import pytest
from support import DEATHS, POPULATION, run, table, write_csv, write_settings

from smokemort.errors import InputError
from smokemort.readers import read_file
from smokemort.settings import dataset_file
from smokemort.settings.hints import Hints


@pytest.mark.parametrize(("shown", "least"), [(0, 1), (12, 0)])
def test_a_suppressed_count_has_a_range(tmp_path, shown, least):
    counts = ["Suppressed", "*", "withheld", "1-9", "<5", "NA", shown]
    rows = [("X", 2000 + index, "male", "50-54", "C34", count) for index, count in enumerate(counts)]
    found = table(write_csv(tmp_path / "d.csv", DEATHS, rows))
    ranges = found[["deaths_at_least", "deaths_at_most"]].fillna(-1).values.tolist()
    assert ranges == [*[[least, 9]] * 3, [1, 9], [0, 4], [-1, -1], [-1, -1]]
    assert found["deaths"].count() == 1


@pytest.mark.parametrize(
    ("codes", "year", "expected"),
    [
        ("A00-R99,U00-Y89", 2021, "all_causes"),
        ("A00-R99,V01-Y89", 2019, "all_causes"),
        ("A00-R99", 2019, "A00-R99"),
    ],
)
def test_a_group_of_every_underlying_cause_is_all_causes(tmp_path, codes, year, expected):
    path = write_csv(tmp_path / "d.csv", DEATHS, [("X", year, "male", "50-54", codes, 100)])
    assert table(path)["cause"].item() == expected


def test_a_total_without_covid_is_not_all_causes(tmp_path):
    with pytest.raises(InputError, match="but COVID-19"):
        read_file(write_csv(tmp_path / "d.csv", DEATHS, [("X", 2021, "male", "50-54", "A00-R99,V01-Y89", 100)]))


@pytest.mark.parametrize(
    ("column", "year", "setting", "expected"),
    [
        ("population", "2003-2005", None, (100, True)),
        ("population", "2003-2005", "person_years", (100, False)),
        ("population", "2003-2005", "mean", (300, False)),
        ("population", "2003", None, (100, False)),
        ("person_years", "2003-2005", None, (100, False)),
        ("person_years", "2003-2005", "mean", (100, False)),
    ],
)
def test_a_periods_population(tmp_path, column, year, setting, expected):
    path = write_csv(tmp_path / "p.csv", f"geo year sex age {column}", [("X", year, "male", "50-54", 100)])
    (part,) = read_file(path, Hints(population_is=setting))
    assert (part.tables["population"]["population"][0].as_py(), part.basis.assumes_person_years) == expected


def test_scale_is_for_the_population_where_there_is_one(tmp_path):
    both = write_csv(tmp_path / "both.csv", f"{DEATHS} population", [("X", 2004, "male", "50-54", "C34", 7, 1.1)])
    assert table(both, "population", scale=1000)["population"].item() == 1100
    assert table(both, scale=1000)["deaths"].item() == table(both, scale=1000, only="deaths")["deaths"].item() == 7
    deaths = write_csv(tmp_path / "d.csv", DEATHS, [("X", 2004, "male", "50-54", "C34", 7)])
    assert table(deaths, scale=1000)["deaths"].item() == 7000


def test_units_as_flags_and_settings(tmp_path):
    path = write_csv(tmp_path / "p.csv", POPULATION, [("X", "2003-2004", "male", "50-54", 3.5)])
    assert run("read", path, "--scale", "1000", "--population-is", "mean").stdout.endswith(",7000\n")
    assert "above 0" in run("read", path, "--scale", "nan").stderr
    write_settings(tmp_path, files={"p.csv": {"scale": 1000, "population_is": "mean"}})
    assert run("read", path).stdout.endswith(",7000\n")
    write_settings(tmp_path, files={"p.csv": {"scale": 0}})
    with pytest.raises(InputError, match=r"files\.p\.csv has a `scale` of 0"):
        dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")
