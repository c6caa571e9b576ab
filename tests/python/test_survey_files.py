"""Person records: what is read, what is refused, and the download of NHANES."""

import gzip
import shutil
import threading
from contextlib import nullcontext
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import duckdb
import jinja2
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from support import ROOT, SHARED, table, write_csv, write_settings

from smokemort import cli
from smokemort.errors import InputError
from smokemort.loading import manifest, tables
from smokemort.readers import read_file
from smokemort.settings import dataset_file
from smokemort.statistics.survey_design import Design

HEADER = "id,sex,age,smoking,follow_up_years,died,cause,weight"
FIRST = "p7731,female,61,never,12.25,1,C34.9,1200"
CYCLE = ("DEMO_J.xpt.gz", "SMQ_J.xpt.gz", "NHANES_2017_2018_MORT_2019_PUBLIC.dat")


def write(path, *lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
    return path


def test_people_are_read_and_those_left_out_are_counted(tmp_path):
    rows = ["b,m,80+,Ex-smoker,0,0,,5", "c,m,19,never,1,0,,5", "d,f,52,,1,0,,5", "e,f,53.9,current,,,,5"]
    path = write(tmp_path / "people.csv", HEADER, FIRST, *rows)
    people = table(path, "people")
    assert list(people["age"]) == [61, 80, 19, 52, 53]
    assert (people["cause"][0], people["smoking"][1], people["oldest_age_group"][0]) == ("lung_cancer", "former", 80)
    (parsed,) = read_file(path)
    assert +parsed.dropped == {"under 20": 1, "smoking unknown": 1}
    assert "1 not followed, counted for prevalence only" in parsed.notes


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("p7731,male,47,never,3.75,0,,1300", "the id repeats that of line 2"),
        ("p8842,male,47,never,-3.75,0,,1300", "follow_up_years is negative"),
        ("p8842,male,47,never,375,0,,1300", "follow_up_years runs past the age of 125"),
        ("p8842,male,47,never,3.75,,,1300", "only one of follow_up_years and died is blank"),
        ("p8842,male,47,never,3.75,0,C34,1300", "a cause is given for a person who did not die"),
        ("p8842,male,47,never,3.75,1,Jane Roe,1300", "cause is neither one ICD-10 code nor a known name"),
        ("p8842,male,47,3,3.75,0,,1300", "smoking is not never, former, current or blank"),
        ("p8842,male,47-49,never,3.75,0,,1300", "age is not an age in years"),
        ("p8842,Jane Roe,47,never,3.75,0,,1300", "sex is not a sex"),
        ("p8842,male,47,never,3.75,2,,1300", "died is not 1, 0 or blank"),
        ("p8842,male,47,never,3.75,0,,", "weight is blank"),
        ("p8842,male,47,never,3.75,0,,Jane Roe", "weight is not a number"),
    ],
)
def test_a_bad_record_is_refused_without_being_shown(tmp_path, row, message):
    with pytest.raises(InputError, match=f"people.csv, line 3: {message}") as refusal:
        read_file(write(tmp_path / "people.csv", HEADER, FIRST, row), name="people.csv")
    assert [
        value for value in ("p7731", "p8842", "47", "3.75", "375", "Jane", "1300") if value in str(refusal.value)
    ] == []


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["geo,year,sex,age,smoking,percent", "X,2020,male,47,never,50"], "like a table of groups"),
        (["geo,year,sex,age,smoking,_LLCPWT", "X,2020,male,47,never,50"], "`llcpwt` but no `weight`"),
        (["sex,age,smoking,follow_up,died", "male,47,never,50,0"], "no `follow_up_years` or `follow_up_months`"),
        (["sex,age,smoking", "male,47,never"], "no `geo` column"),
        (["male,47,never", "female,52,current"], "line 1: it looks like person records with no header"),
        (["geo,year,sex,age,smoking", *(f"X,2020,male,{age},never" for age in (35, 45, 55))], "like age groups"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read_file(write(tmp_path / "people.csv", *lines))


def test_read_shows_no_person(tmp_path, capfd):
    assert cli.main(["read", str(write(tmp_path / "people.csv", HEADER, FIRST))]) == 0
    printed = capfd.readouterr()
    assert printed.out == ""
    assert "person records, 1 rows" in printed.err


def test_the_direct_method_takes_only_its_own_settings(tmp_path):
    for analysis, message in (({"causes": "cps2"}, "only have `causes: basic`"), ({"lag_years": 10}, "does not use")):
        write_settings(tmp_path, analyses={"mine": {"method": "direct"} | analysis})
        with pytest.raises(InputError, match=message):
            dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")


def test_a_lone_psu_is_measured_against_zero_and_an_empty_one_counts():
    scores = sparse.csr_array(np.array([[1.0], [3.0], [2.0], [6.0]]))
    covariance = Design(np.array([0, 0, 1, 2]), np.array([2, 1, 2])).covariance([scores], [np.eye(1)])
    assert covariance[0, 0] == pytest.approx(4 + 4 + 36)


def test_damaged_nhanes_files_are_refused(shared, tmp_path):
    demo, _, linked = (shared / "surveys/nhanes" / name for name in CYCLE)
    first, second = linked.read_text().splitlines()[2:4]
    eligible = "93705         10   ..                     18 18"
    for lines, message in (
        ([first, second, first], "line 3 repeats the SEQN"),
        ([eligible.replace("18 18", "-8 18")], "line 1 has a negative follow-up"),
        ([first, second[:30]], "line 2 does not have the layout"),
    ):
        with pytest.raises(InputError, match=message):
            read_file(write(tmp_path / linked.name, *lines))
    with pytest.raises(InputError, match="only the 2019 linked mortality files of NHANES"):
        read_file(write(tmp_path / "NHIS_2010_MORT_2019_PUBLIC.dat", first))
    (tmp_path / "DEMO_J.xpt").write_bytes(gzip.decompress(demo.read_bytes())[:100_001])
    with pytest.raises(InputError, match="cut short"):
        read_file(tmp_path / "DEMO_J.xpt")


class Table(str):
    def replace_path(self, identifier):
        return f"loaded.{identifier}"


LOADED = {"ref": Table, "source": lambda *_: None}


def faults(loaded_files):
    """Every message of the dbt test. It is rendered here, because dbt takes many seconds to start and shows five."""
    text = "".join((ROOT / name).read_text() for name in ("macros/loaded.sql", "tests/dbt/survey_records_agree.sql"))
    labels = jinja2.Template((ROOT / "macros/messages.sql").read_text()).module
    query = jinja2.Template(text).render(**LOADED, year_label=labels.year_label, stop_on="from {}".format)
    with duckdb.connect() as connection:
        tables.load(connection, "loaded", loaded_files, {})
        connection.register("loaded_files", loaded_files)
        return connection.execute(query).fetchall()


def test_the_cycles_of_1999_to_2002_are_pooled_with_their_four_year_weights(shared, tmp_path, monkeypatch):
    """No file of 1999-2000 is at hand, so the people of 2001-2002 stand for both cycles."""
    (tmp_path / "DEMO_B.xpt.gz").symlink_to(shared / "surveys/nhanes/DEMO_B.xpt.gz")
    monkeypatch.setenv("SMOKEMORT_DATA", str(tmp_path))
    files = manifest.for_dbt([])
    names = ("macros/loaded.sql", "macros/keys.sql", "models/input/surveys/survey_people.sql")
    query = jinja2.Template("".join((ROOT / name).read_text() for name in names)).render(**LOADED)
    given = pd.read_sas(tmp_path / "DEMO_B.xpt.gz", format="xport", compression="gzip").query("RIDAGEYR >= 20")
    with duckdb.connect() as connection:
        tables.load(connection, "loaded", files, {})
        connection.register("loaded_files", files)
        connection.execute("update loaded.people set smoking = 'never'")
        ratio = f"select sum(weight) / sum(weight_in_round) from ({query}) where year_start = 2001"
        assert connection.execute(ratio).fetchone() == (pytest.approx(1),)
        connection.execute("insert into loaded.people select * replace (1999 as year_start) from loaded.people")
        assert connection.execute(ratio).fetchone() == (
            pytest.approx(2 * given["WTINT4YR"].sum() / given["WTINT2YR"].sum()),
        )


def test_files_that_do_not_fit_together_stop_the_build(shared, tmp_path, monkeypatch):
    data = tmp_path / "data"
    for dataset, names in {
        "no_smq": CYCLE[::2],
        "no_demo": CYCLE[1:2],
        "no_link": (*CYCLE, "DEMO_I.xpt.gz", "SMQ_I.xpt.gz"),
        "mixed": CYCLE,
    }.items():
        (data / dataset).mkdir(parents=True)
        for name in names:
            shutil.copyfile(shared / "surveys/nhanes" / name, data / dataset / name)
    for name in ("mixed/a.csv", "copy/a.csv", "copy/b.csv", "twice/a.csv", "covariate/a.csv"):
        write(data / name, HEADER, FIRST)
    write(data / "twice/b.csv", HEADER, FIRST.replace("61", "62"))
    write_settings(data / "covariate", analyses={"mine": {"method": "direct", "adjust_for": "income"}})
    monkeypatch.setenv("SMOKEMORT_DATA", str(data))
    rows = faults(manifest.for_dbt([]))
    assert "p7731" not in str(rows)
    assert sorted(message.split(". ")[0] for (message,) in rows) == [
        "copy/b.csv is a copy of copy/a.csv",
        "covariate/dataset.yml: analysis mine adjusts for income, which is no covariate of covariate/a.csv",
        "mixed/a.csv and mixed/DEMO_J.xpt.gz would be pooled, but their weights are not of one survey",
        "no_demo/SMQ_J.xpt.gz: 6724 of its people are in no DEMO file",
        "no_link/DEMO_I.xpt.gz: 5719 of its adults are in no linked mortality file",
        "no_smq/DEMO_J.xpt.gz: 5569 of its adults are in no SMQ file",
        "twice/b.csv, record 2: the person is also in twice/a.csv",
    ]


@pytest.fixture
def mirror(tmp_path):
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "mirror"))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()
    server.server_close()


@pytest.mark.usefixtures("shared")
def test_download_nhanes(mirror, tmp_path, capsys):
    served = {}
    for name in CYCLE:
        content, is_transport = (SHARED / "surveys/nhanes" / name).read_bytes(), name.endswith(".gz")
        folder = (
            "Nchs/Data/Nhanes/Public/2017/DataFiles"
            if is_transport
            else "pub/Health_Statistics/NCHS/datalinkage/linked_mortality"
        )
        path = served[name] = tmp_path / "mirror" / folder / name.removesuffix(".gz")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(gzip.decompress(content) if is_transport else content)
    command = ["download", "nhanes", "--base-url", mirror, "--retries", "0", "--years"]
    assert cli.main([*command, "2018", "--to", str(tmp_path / "whole")]) == 0
    assert {path.name: path.read_bytes() for path in (tmp_path / "whole").iterdir()} == {
        path.name: path.read_bytes() for path in served.values()
    }
    served[CYCLE[1]].write_text("<!DOCTYPE html><html>Page not found</html>")
    assert cli.main([*command, "2018", "--to", str(tmp_path / "moved")]) == 1
    assert "SMQ_J.xpt: the server sent something else" in capsys.readouterr().err
    assert not (tmp_path / "moved/SMQ_J.xpt").exists()
    assert cli.main([*command, "2019", "--to", str(tmp_path / "late")]) == InputError.exit_code


def test_decimal_commas_are_read_where_a_number_proves_them(tmp_path):
    rows = [HEADER.replace(",", ";"), "a;f;61,5;never;12,25;0;;1.200,5", "b;m;70;never;3;0;;1,204"]
    people = table(write(tmp_path / "people.csv", *rows), "people")
    assert people[["age", "follow_up_years", "weight"]].values.tolist() == [[61, 12.25, 1200.5], [70, 3, 1.204]]
    with pytest.raises(InputError, match="decimal: comma"):
        read_file(write(tmp_path / "people.csv", rows[0], rows[2]))


@pytest.mark.parametrize(
    ("ages", "is_refused"), [([61], False), ([60, 61], False), ([*range(60, 70), *[70] * 9], True)]
)
def test_a_heap_at_the_oldest_age_is_a_cap_unless_it_is_a_birth_cohort(tmp_path, ages, is_refused):
    path = write_csv(tmp_path / "people.csv", "sex age smoking", [("male", age, "never") for age in ages * 60])
    with pytest.raises(InputError, match="capped") if is_refused else nullcontext():
        assert len(table(path, "people", geo="X", year="2004")) == 60 * len(ages)
