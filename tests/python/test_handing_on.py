"""What an export must not hand on or destroy: earlier tables, the user's files, a password, and the server's files."""

import os
import shutil
import time

import duckdb
import pytest
from test_export import bundle, read_csv

from smokemort import cli


@pytest.fixture
def export(capsys):
    def command(out, to, *more, name="export"):
        return cli.main([name, "--out", str(out), "--to", str(to), *more]), capsys.readouterr().err

    return command


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.csv")}


@pytest.fixture(params=["with a record", "as 0.3 left it"])
def earlier_export(request, examples, export, tmp_path):
    export(examples.out, tmp_path, "analyses", "causes")
    if request.param != "with a record":
        (tmp_path / ".smokemort-export.json").unlink()
    return tmp_path


def test_an_export_takes_the_place_of_the_earlier_one_and_of_nothing_else(examples, export, earlier_export):
    (earlier_export / "places.csv").write_text("geo,parent\nA,B\n")
    shutil.copy(earlier_export / "causes.csv", earlier_export / "my causes.csv")
    own = {name: content for name, content in files_in(earlier_export).items() if name.startswith(("pl", "my"))}
    assert export(examples.out, earlier_export, "analyses", "datasets", "--dataset", "us_2004") == (0, "")
    assert set(files_in(earlier_export)) == {"analyses.csv", "datasets.csv", "columns.csv", *own}
    assert own.items() <= files_in(earlier_export).items()
    assert {row["dataset"] for row in read_csv(earlier_export / "analyses.csv")} == {"us_2004"}


@pytest.mark.parametrize("name", ["analyses.csv", "causes.csv", "datasets.csv"], ids=["replaced", "removed", "own"])
def test_a_file_that_the_user_worked_on_stops_the_export(examples, export, earlier_export, name):
    with (earlier_export / name).open("a") as file:
        file.write("my note\n")
    os.utime(earlier_export / name, (time.time() + 60,) * 2)
    before = files_in(earlier_export)
    code, message = export(examples.out, earlier_export, "analyses", "datasets")
    assert (code, f"has {name}, which may be your own" in message, files_in(earlier_export)) == (3, True, before)


def test_a_table_from_before_the_last_export_of_0_3_is_not_deleted_on_a_guess(examples, export, tmp_path):
    export(examples.out, tmp_path / "first", "causes")
    export(examples.out, tmp_path, "analyses")
    (tmp_path / ".smokemort-export.json").unlink()
    shutil.copy2(tmp_path / "first/causes.csv", tmp_path)
    assert "has causes.csv, which may be your own" in export(examples.out, tmp_path, "analyses")[1]


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:secret#secret@db/health",
        "postgresql://me:secret%2Fsecret@db/health",
        "host=db user=me password='secret secret' dbname=health",
    ],
)
def test_no_part_of_an_odd_password_is_stored(examples, export, tmp_path, url):
    export(examples.out, tmp_path / "a.zip", "--postgres", url, name="dashboard")
    files = bundle(tmp_path / "a.zip")
    assert files["smokemort/databases/smokemort.yaml"]["sqlalchemy_uri"] == "postgresql://me:XXXXXXXXXX@db/health"
    assert "secret" not in str(files)


@pytest.mark.parametrize("password", ["secret/secret", "12/secret", "secret@secret", "12/secret?user=secret"])
def test_a_password_with_no_clear_end_is_refused(examples, export, tmp_path, password):
    url = f"postgresql://me:{password}@db/health"
    code, message = export(examples.out, tmp_path / "a.zip", "--postgres", url, name="dashboard")
    assert (code, "percent-encoded" in message, "secret" in message, list(tmp_path.iterdir())) == (3, True, False, [])


def test_the_dashboards_connection_reaches_no_other_file(examples, export, tmp_path):
    shutil.copy(examples.out / "smokemort.duckdb", tmp_path)
    export(tmp_path, tmp_path / "a.zip", name="dashboard")
    exported = bundle(tmp_path / "a.zip")["smokemort/databases/smokemort.yaml"]
    path, settings = exported["sqlalchemy_uri"].removeprefix("duckdb:///"), exported["extra"]["engine_params"]
    (tmp_path / "other.csv").write_text("a\n1\n")
    duckdb.connect(tmp_path / "other.duckdb").close()
    statements = [
        f"from read_csv('{tmp_path}/other.csv')",
        f"from glob('{tmp_path}/*')",
        f"attach '{tmp_path}/other.duckdb'",
        f"copy datasets to '{tmp_path}/copy.csv'",
        "set threads = 1",
    ]
    with duckdb.connect(path, **settings["connect_args"]) as connection:
        assert connection.execute("from headline_deaths").fetchall()
        for statement in statements:
            with pytest.raises(duckdb.Error, match=r"disabled by configuration|has been locked"):
                connection.execute(statement)
    with duckdb.connect(path, read_only=True) as unconfined:
        for statement in statements:
            unconfined.execute(statement)
