"""Workbooks, CSV files and the dashboard's file. `make dashboard-check` tries the last in Superset."""

import csv
import lzma
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import duckdb
import openpyxl
import pytest
import yaml
from pytest import approx
from support import Release, run

from smokemort import cli
from smokemort.export import workbook
from smokemort.publish.database import mart_names

NAMES = ["=1+1", "@SUM(A1)", "01001", "1-4", "<r><t>x</t></r>", "http://example.org", 'Doña "Ana", NM']


@pytest.fixture
def export(capsys):
    def command(out, to, *more, name="export"):
        code = cli.main([name, "--out", str(out), "--to", str(to), *more])
        return code, capsys.readouterr().err

    return command


@pytest.fixture(scope="module")
def awkward(examples, tmp_path_factory):
    out = tmp_path_factory.mktemp("awkward")
    with duckdb.connect(shutil.copy(examples.out / "smokemort.duckdb", out)) as connection:
        connection.execute("delete from places")
        connection.executemany(
            "insert into places (dataset, geo, name) values ('us_2004', ?, ?)", zip(NAMES, NAMES, strict=True)
        )
    return out


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_csv(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_default_workbook(examples, export, tmp_path):
    assert export(examples.out, tmp_path / "a.xlsx", "--dataset", "us_2004", "--dataset", "synthetic_cohort") == (0, "")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[:4] == [
        "About",
        "headline_deaths",
        "total_attributable_deaths",
        "total_attrib_deaths_by_cause",
    ]
    assert {sheet.freeze_panes for sheet in book.worksheets[1:]} == {"A2"}
    women = next(row for row in records(book["headline_deaths"]) if row["dataset"] == "us_2004")
    assert (women["attributable_deaths"], women["period_start"]) == (approx(113_693, abs=0.5), datetime(2004, 1, 1))
    sheet = book["total_attrib_deaths_by_cause"]
    assert {(row["place_name"], row["is_synthetic"]) for row in records(sheet)} == {
        *(("United States", False), ("Synthetic Island", True))
    }
    assert "Lung cancer" in {row["cause_name"] for row in records(sheet)}
    formats = {heading.value: cell.number_format for heading, cell in zip(sheet[1], sheet[2], strict=True)}
    assert [formats[name] for name in ("deaths", "attributable_fraction", "year_start")] == ["#,##0", "0.0%", "General"]
    said = [text for name, text in book["About"].values if name == "us_2004" and "years of life" in text]
    assert "cost about 5.8 million years of life, or 21 for each death, by the standard life table." in said[0]
    explained = {name for name, meaning in book["About"].values if meaning}
    assert {cell.value for sheet in book.worksheets[1:] for cell in sheet[1]} <= explained


def test_every_mart_keeps_its_rows_and_has_a_sheet_of_its_own(examples, export, tmp_path):
    assert export(examples.out, tmp_path, "--dataset", "us_2004", *mart_names())[0] == 0
    for mart in set(mart_names()) - {"refreshes"}:
        assert len(read_csv(tmp_path / f"{mart}.csv")) == len(examples.rows(mart, "us_2004")), mart
    found = [float(row["attributable_fraction"]) for row in read_csv(tmp_path / "attributable_deaths.csv")]
    assert found == list(examples.rows("attributable_deaths", "us_2004")["attributable_fraction"])
    assert len({workbook.sheet_name(mart) for mart in mart_names()}) == len(mart_names())


def test_users_text_stays_text(awkward, export, tmp_path):
    export(awkward, tmp_path / "a.xlsx", "places")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["places"]
    assert [row["name"] for row in records(sheet)] == NAMES
    assert {cell.data_type for row in sheet for cell in row if cell.value in NAMES} == {"s"}
    export(awkward, tmp_path, "places")
    assert [row["name"] for row in read_csv(tmp_path / "places.csv")] == [
        *(f"'{name}" for name in NAMES[:4]),
        *NAMES[4:],
    ]


def test_a_mart_too_long_for_a_sheet(examples, export, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "ROWS", 200)
    (to := tmp_path / "a.xlsx").write_text("earlier")
    code, message = export(examples.out, to, "datasets", "death_rates")
    assert (code, to.read_text(), list(tmp_path.iterdir())) == (3, "earlier", [to])
    assert f"death_rates has {len(examples.query('from death_rates')):,} rows, and a sheet holds 200" in message
    code, message = export(examples.out, to)
    book = openpyxl.load_workbook(to)
    assert (code, "It is left out" in message, "total_attributable_deaths" in book.sheetnames) == (0, True, False)
    assert "Left out" in {name for name, _ in book["About"].values}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["a.xlsx", "headline"], "Did you mean headline_deaths?"),
        (["a.xlsx", "--dataset", "us"], "no dataset 'us'"),
        (["a.csv"], "ends in .xlsx, or a folder"),
    ],
)
def test_wrong_arguments_write_nothing(examples, export, tmp_path, arguments, message):
    code, printed = export(examples.out, tmp_path / arguments[0], *arguments[1:])
    assert (code, message in printed, list(tmp_path.iterdir())) == (3, True, [])


def test_the_release_is_not_written_into_and_must_exist(awkward, export, tmp_path):
    assert "which a refresh replaces" in export(awkward, awkward / "parquet")[1]
    assert "Run `smokemort refresh`" in export(tmp_path, tmp_path / "a.xlsx")[1]


@pytest.mark.parametrize("commit", ["7d1abac", "dc106d9", "3414b08"])
def test_earlier_releases_export_what_they_have(export, tmp_path, commit):
    stored = Path(__file__).with_name("releases") / f"{commit}.duckdb.xz"
    (tmp_path / "smokemort.duckdb").write_bytes(lzma.decompress(stored.read_bytes()))
    assert export(tmp_path, tmp_path / "a.xlsx", "attributable_deaths")[0] == 0
    found = records(openpyxl.load_workbook(tmp_path / "a.xlsx")["attributable_deaths"])
    deaths = Release(tmp_path).query("from attributable_deaths")["deaths"]
    assert [row["deaths"] for row in found] == list(deaths.astype(object).where(deaths.notna(), None))
    assert "Run `smokemort refresh`" in export(tmp_path, tmp_path / "a.zip", name="dashboard")[1]
    assert (tmp_path / "a.zip").exists() == (commit == "3414b08")


def bundle(path):
    with zipfile.ZipFile(path) as archive:
        return {name: yaml.safe_load(archive.read(name)) for name in archive.namelist()}


def test_the_dashboards_queries_give_the_marts_numbers_and_refuse_a_wrong_sum(examples, export, tmp_path):
    assert export(examples.out, tmp_path / "a.zip", name="dashboard")[0] == 0
    datasets = {name: config for name, config in bundle(tmp_path / "a.zip").items() if "/datasets/" in name}
    total = examples.row(
        "total_attributable_deaths", "synthetic_panel", analysis="refit", geo="Synthetic Country", year_start=2004
    )

    def metrics(name, where):
        own = datasets[f"smokemort/datasets/smokemort/{name}.yaml"]
        chosen = ", ".join(f'{each["expression"]} as "{each["metric_name"]}"' for each in own["metrics"])
        columns = ", ".join(each["column_name"] for each in own["columns"])
        examples.query(f"select {columns} from ({own['sql']})")
        return examples.query(f"select {chosen} from ({own['sql']}) where {where}").iloc[0]

    panel = "dataset = 'synthetic_panel' and period = '2004'"
    for name, where in (("headline", panel), ("causes", panel), ("methods", f"{panel} and analysis = 'refit'")):
        assert metrics(name, where)["Share of deaths"] == approx(total["attributable_fraction"]), name
    assert round(metrics("maps", "dataset = 'us_2004'")["Deaths a year"]) == 273_655
    for where in ("period = '2004'", "dataset = 'synthetic_panel'"):
        assert metrics("headline", where)[["Deaths a year", "Share of deaths"]].isna().all()


@pytest.mark.parametrize("url", ["postgresql://me:secret@db/health", "postgres://me@db/health?password=secret"])
def test_the_dashboard_holds_no_password(examples, export, tmp_path, url):
    export(examples.out, tmp_path / "a.zip", "--postgres", url, name="dashboard")
    files = bundle(tmp_path / "a.zip")
    assert files["smokemort/databases/smokemort.yaml"]["sqlalchemy_uri"] == "postgresql://me:XXXXXXXXXX@db/health"
    assert "secret" not in str(files)


def test_the_version_is_that_of_the_release_and_names_the_code(examples):
    (version,) = examples.query("from refreshes")["smokemort_version"]
    assert version != "0.1.0"
    assert run("--version").stdout.startswith(f"smokemort {version} (code ")
