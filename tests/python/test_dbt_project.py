"""The project behaves as dbt's users expect."""

import shutil

import duckdb
import yaml
from support import ROOT, dbt, simple_dataset


def edit(path, change):
    settings = yaml.safe_load(path.read_text())
    change(settings)
    path.write_text(yaml.safe_dump(settings))


def test_a_selection_builds_empty_on_a_fresh_warehouse_with_hooks_grants_and_a_schema_of_its_own(tmp_path):
    project = shutil.copytree(ROOT, tmp_path / "project", ignore=shutil.ignore_patterns(".*", "src", "out", "target"))
    config = {
        "+pre-hook": "create table {{ this.schema }}.before as select 1",
        "+post-hook": "create table {{ this.schema }}.after as select count(*) from {{ this }}",
        "+grants": {"select": ["analysts"]},
    }
    edit(project / "dbt_project.yml", lambda all: all["models"]["smokemort"]["marts"].update(deaths=config))
    edit(project / "profiles.yml", lambda all: all["smokemort"]["outputs"]["local"].update(schema="trial"))
    simple_dataset(tmp_path / "data")
    result = dbt(tmp_path, "build", "--select", "+attributable_deaths", "--empty", project=project)
    assert result.returncode == 0, result.stdout
    assert "Grants for relations are not supported by DuckDB" in result.stdout
    with duckdb.connect(str(tmp_path / "w.duckdb")) as connection:
        schemas = {name for (name,) in connection.execute("select schema_name from duckdb_tables()").fetchall()}
        assert schemas == {"trial", "trial_loaded", "trial_reference", "trial_staging"}
        assert connection.execute("from trial.before, trial.after").fetchall() == [(1, 0)]


def test_a_bad_file_is_reported_without_a_traceback_and_a_retry_sees_it_gone(tmp_path):
    odd = simple_dataset(tmp_path / "data") / "odd.csv"
    odd.write_text("colour,size\nred,1\n")
    result = dbt(tmp_path, "build", "--select", "loaded_files")
    assert (result.returncode, "Traceback" in result.stdout) == (1, False)
    assert "data/odd.csv: the format is not recognised" in result.stdout
    odd.unlink()
    result = dbt(tmp_path, "retry")
    assert result.returncode == 0, result.stdout
