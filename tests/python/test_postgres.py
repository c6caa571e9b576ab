"""Publishing to a real PostgreSQL server, started here on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg
import pytest
from support import ROOT, Release, refresh, require_tool, run, simple_dataset

PASSWORD = "s3cret-pw"


@pytest.fixture(scope="module")
def url():
    found = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), shutil.which("initdb")][0]
    tools = Path(require_tool(found, "PostgreSQL")).parent
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    # The server refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "password").write_text(PASSWORD)
        if user:
            shutil.chown(folder, user)

        def tool(name, *arguments):
            subprocess.run(
                [tools / name, "-D", "data", *arguments], cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL
            )

        tool("initdb", "-U", "analyst", "--pwfile", "password", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync")
        tool("pg_ctl", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k {folder}", "-w", "start")
        try:
            yield f"postgresql://analyst:{PASSWORD}@127.0.0.1:{port}/postgres"
        finally:
            tool("pg_ctl", "-m", "immediate", "stop")


def sql(url, statement):
    with psycopg.connect(url) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def test_an_unchanged_release_reaches_a_new_server_with_its_descriptions(url, examples):
    refresh(ROOT / "examples", examples.out, "--postgres", url, "--postgres-schema", 'odd "name"')
    schema = '"odd ""name"""'
    for name, rows in examples.marts().items():
        assert sql(url, f"select count(*) from {schema}.{name}") == [(len(rows),)]
    query = (
        "select attributable_fraction, fraction_lower from {}attributable_deaths where dataset = 'us_2004' order by sex"
    )
    ours = examples.query(query.format(""))["attributable_fraction"]
    assert sql(url, query.format(f"{schema}.")) == [(value, None) for value in ours]
    described = sql(
        url, f"select obj_description(t), col_description(t, 1) from cast('{schema}.analyses' as regclass) t"
    )
    assert described[0][0].startswith("One row per dataset and analysis")
    assert described[0][1].startswith("The dataset")


def test_a_failure_midway_changes_nothing_and_a_success_keeps_views(url, tmp_path):
    place = 'O\'Brien, "x" \\N'
    data, out = simple_dataset(tmp_path / "town", place), tmp_path / "out"
    refresh(data, out, "--postgres", url)
    sql(url, "create view lung as select distinct geo, deaths from smokemort.death_rates where cause = 'lung_cancer'")
    sql(url, "alter table smokemort.refreshes add constraint once check (refresh_id = 1)")
    result = run("refresh", "--data", simple_dataset(data, place, lung=120), "--out", out, "--postgres", url, "--json")
    assert result.returncode == 6
    assert PASSWORD not in result.stdout + result.stderr
    assert sql(url, "select * from lung") == [(place, 100)]
    assert len(Release(out).query("select * from refreshes")) == 1
    sql(url, "alter table smokemort.refreshes drop constraint once")
    refresh(data, out, "--postgres", url)
    assert sql(url, "select * from lung") == [(place, 120)]
    assert not [path for path in out.rglob("*") if path.is_file() and PASSWORD.encode() in path.read_bytes()]


def test_someone_elses_table_is_not_emptied(url, examples):
    sql(url, "create schema taken; create table taken.causes as select 1 as mine")
    result = run("refresh", "--out", examples.out, "--postgres", url, "--postgres-schema", "taken")
    assert (result.returncode, sql(url, "select * from taken.causes")) == (6, [(1,)])


@pytest.mark.parametrize("password", ["wrong-hunter2", "a@hunter2", "hunter2/a", "hunter2%zz"])
def test_the_password_is_never_shown(url, tmp_path, password):
    result = run("refresh", "--out", tmp_path, "--postgres", url.replace(PASSWORD, password), "--json")
    assert result.returncode == 6
    assert "hunter2" not in result.stdout + result.stderr
