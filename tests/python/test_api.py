"""The Python interface. No test here builds: test_packaging.py runs `estimate` whole, in the manual's notebook."""

import json
import lzma
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, run, table

import smokemort
from smokemort import cli
from smokemort.api import frames
from smokemort.settings import dataset_file

DEATHS, POPULATION = (pd.read_csv(ROOT / f"examples/us_2004/{name}.csv") for name in ("deaths", "population"))
KEYS = ["geo", "year", "sex", "age"]
FORMS = {
    "as read": lambda frame: frame,
    "keys in the index": lambda frame: frame.set_index(KEYS),
    "keys in the index and the columns": lambda frame: frame.set_index(KEYS, drop=False),
    "a series": lambda frame: frame.set_index([*KEYS, "cause"])["deaths"],
    "row numbers out of order": lambda frame: frame.set_axis(np.arange(len(frame))[::-1] * 3),
    "categoricals": lambda frame: frame.astype("category"),
    "floats": lambda frame: frame.astype({"year": float, "deaths": "float32"}),
    "nullable types": lambda frame: frame.convert_dtypes(),
    "Arrow types": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "objects": lambda frame: frame.astype(object).assign(deaths=frame["deaths"].map(Decimal)),
    "bytes, as from SAS": lambda frame: frame.assign(sex=frame["sex"].str.encode("ascii")),
    "periods": lambda frame: frame.assign(year=pd.Period("2004", "Y")),
}


def read(parent, frame, role="deaths", **keys):
    """The rows that the readers make of a DataFrame."""
    folder = frames.write_dataset(parent, "data", {role: frame}, {"files": {role: keys}})
    hints = dataset_file.load(folder / "dataset.yml", "dataset.yml").hints_for(f"{role}.csv")
    return table(folder / f"{role}.csv", role, **hints.given())


def people(**columns):
    return pd.DataFrame({"geo": "X", "year": 2004, "sex": "male", "age": "85+", "population": [100]} | columns)


@pytest.mark.parametrize("form", FORMS)
def test_a_dataframe_in_any_form_is_read_as_its_file(tmp_path, form):
    frame = FORMS[form](DEATHS)
    before = frame.copy()
    pd.testing.assert_frame_equal(read(tmp_path, frame), table(ROOT / "examples/us_2004/deaths.csv"))
    assert frame.equals(before)


@pytest.mark.parametrize("dtype", [float, "Int64", "Float64", object, "category", "double[pyarrow]", "str"])
def test_a_missing_count_is_unknown_and_not_zero(tmp_path, dtype):
    counts = DEATHS["deaths"].where(DEATHS.index != 3).astype(dtype)
    found = read(tmp_path, DEATHS.assign(deaths=counts))["deaths"]
    assert (found.isna().sum(), found.sum()) == (1, DEATHS["deaths"].drop(3).sum())


@given(st.integers(1, 10**9), st.integers(0, 5))
def test_a_number_keeps_its_value_whatever_its_decimals(tmp_path_factory, digits, decimals):
    value = digits / 10**decimals
    found = read(tmp_path_factory.mktemp("number"), people(population=[value]), "population")
    assert list(found["population"]) == [value]


def test_three_decimals_are_no_thousands_but_text_that_may_be_is_refused(tmp_path_factory):
    assert read(tmp_path_factory.mktemp("a"), people(population=[1.204]), "population")["population"][0] == 1.204
    with pytest.raises(smokemort.InputError, match="decimal"):
        read(tmp_path_factory.mktemp("b"), people(population=["1.204"]), "population")


def test_codes_keep_their_leading_zeros(tmp_path):
    frame = people(population=[5], year=1995, geo="01001", code_system="icd9", cause="0389")
    found = read(tmp_path, frame.rename(columns={"population": "deaths"}))
    assert (found["cause"][0], found["geo"][0]) == ("0389", "01001")


def test_ages_from_cut_are_read_where_their_ends_are_clear(tmp_path_factory):
    def grouped(right):
        return people(age=pd.cut([52, 90], [50, 55, np.inf], right=right), population=[10, 20])

    found = read(tmp_path_factory.mktemp("left"), grouped(right=False), "population")
    assert found[["age_start", "age_end"]].to_numpy().tolist() == [[50, 54], [55, 999]]
    with pytest.raises(smokemort.InputError, match="is not an age"):
        read(tmp_path_factory.mktemp("right"), grouped(right=True), "population")


@pytest.mark.parametrize("across", [["age"], ["sex", "age"]])
def test_keys_under_files_describe_a_pivoted_table(tmp_path, across):
    wide = POPULATION.drop(columns="year").set_index(["geo", "sex", "age"])["population"].unstack(across) / 1000
    found = read(tmp_path, wide, "population", year=np.int64(2004), scale=1e3, holds="population", across=tuple(across))
    expected = table(ROOT / "examples/us_2004/population.csv", "population")
    pd.testing.assert_frame_equal(
        *(each.sort_values(["sex", "age_start"], ignore_index=True) for each in (found, expected))
    )


def test_settings_mean_what_they_would_in_the_file(tmp_path):
    analysis = {"method": "pgw", "years": 2004.0, "exclude": pd.Series(["NO", "06"]), "forecast": np.False_}
    settings = {
        "title": "null",
        "withhold_below": np.int32(10),
        "country": None,
        "analyses": {"z": analysis, "a": analysis},
    }
    folder = frames.write_dataset(tmp_path, "data", {"deaths": DEATHS}, settings)
    (tmp_path / "typed.yml").write_text(
        "title: 'null'\nwithhold_below: 10\nanalyses:\n"
        + "".join(f"  {name}: {{method: pgw, years: 2004, exclude: [NO, 06], forecast: false}}\n" for name in "za")
    )
    found = dataset_file.load(folder / "dataset.yml", "dataset.yml")
    assert (found, list(found.analyses)) == (dataset_file.load(tmp_path / "typed.yml", "typed.yml"), ["z", "a"])


def test_bad_input_raises_the_commands_message(tmp_path, capsys):
    bad = DEATHS.assign(deaths=DEATHS["deaths"].where(DEATHS.index != 3, -1))
    (tmp_path / "data").mkdir()
    bad.to_csv(tmp_path / "data/deaths.csv", index=False)
    assert cli.main(["refresh", "--data", str(tmp_path / "data"), "--out", str(tmp_path / "out")]) == 3
    printed = capsys.readouterr().err
    with pytest.raises(smokemort.InputError, match=r"data/deaths.csv, line 5") as refusal:
        smokemort.estimate(deaths=bad, population=POPULATION)
    assert printed == f"smokemort: {refusal.value}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"deaths": "deaths.csv"}, "`deaths` must be a pandas DataFrame, not str"),
        ({"setting": {"withhold_below": 10}}, "`setting` must be a pandas DataFrame, not dict"),
        ({"settings": {"withold_below": 10}}, "Did you mean `withhold_below`"),
        ({"settings": {"files": {"prevalence": {"year": 2004}}}}, "matches no file"),
        ({"deaths": DEATHS[:0]}, "data/deaths.csv"),
        ({"deaths": DEATHS.assign(year=DEATHS["year"].where(DEATHS.index > 0))}, "data/deaths.csv, line 2"),
        ({"deaths": DEATHS.assign(cause=[["C33", "C34"]] * len(DEATHS))}, "the column cause holds lists"),
        ({"deaths": None, "population": None}, "no table to read"),
        ({"name": "../town"}, "cannot name a dataset"),
    ],
)
def test_what_cannot_be_used_is_refused_before_a_build(arguments, message):
    with pytest.raises(smokemort.InputError, match=message):
        smokemort.estimate(**{"deaths": DEATHS, "population": POPULATION} | arguments)


def test_a_release_gives_its_marts_its_report_and_the_commands_warnings(examples, tmp_path):
    out = shutil.copytree(examples.out, tmp_path / "out")
    release = smokemort.refresh(str(ROOT / "examples"), str(out))
    assert (release, release.report.is_file()) == (smokemort.open_release(out), True)
    pd.testing.assert_frame_equal(release.table("headline_deaths"), examples.query("from headline_deaths"))
    assert release.sql("select title from datasets where dataset = ?", ["us_2022"])["title"][0] == "United States, 2022"
    (warning,) = json.loads(run("refresh", "--out", out, "--json").stdout)["warnings"]
    assert release.warnings == [f"synthetic_panel (methods_far_apart): {warning['message']}"]
    with pytest.raises(smokemort.InputError, match="Did you mean headline_deaths"):
        release.table("headline")
    with pytest.raises(duckdb.Error, match="read-only"):
        release.sql("delete from datasets")


def test_a_connection_of_this_session_stops_a_refresh_only_if_it_can_write(examples, tmp_path):
    out = shutil.copytree(examples.out, tmp_path / "out")
    with duckdb.connect(out / "smokemort.duckdb", read_only=True):
        assert len(smokemort.refresh(out=out).table("refreshes")) == 1
    with duckdb.connect(out / "smokemort.duckdb"), pytest.raises(smokemort.BusyError, match="Close that connection"):
        smokemort.refresh(out=out)


@pytest.mark.parametrize("commit", ["7d1abac", "dc106d9", "3414b08"])
def test_earlier_releases_open(tmp_path, commit):
    with pytest.raises(smokemort.InputError, match=r"holds no smokemort\.duckdb"):
        smokemort.open_release(tmp_path)
    stored = Path(__file__).with_name("releases") / f"{commit}.duckdb.xz"
    (tmp_path / "smokemort.duckdb").write_bytes(lzma.decompress(stored.read_bytes()))
    with duckdb.connect(tmp_path / "smokemort.duckdb") as connection:
        connection.execute("update data_quality set passed = rowid > (select min(rowid) from data_quality)")
    release = smokemort.open_release(tmp_path)
    assert (release.table("attributable_deaths").empty, len(release.warnings)) == (False, 1)


def test_importing_the_package_imports_no_library():
    script = "import sys, smokemort; smokemort.InputError; print({'pandas', 'duckdb', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
