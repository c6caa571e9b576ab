"""Running the command, querying a release, and writing small datasets."""

import csv
import hashlib
import os
import shutil
import subprocess
import sys
from itertools import product
from math import exp
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import yaml

from smokemort.loading import cache
from smokemort.readers import read_file
from smokemort.settings import dataset_file
from smokemort.settings.hints import Hints

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("SMOKEMORT_SHARED", ROOT.parent / "shared"))
COMMAND = [sys.executable, "-m", "smokemort"]
SEXES = ("female", "male")
DEATHS = "geo year sex age cause deaths"
CODED = "geo year sex age code_system cause deaths"
POPULATION = "geo year sex age population"


def run(*arguments, **options):
    result = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)
    assert "Traceback" not in result.stderr
    assert "Warning:" not in result.stderr
    return result


def refresh_after(script, data, out, *more):
    """A refresh in a process that first runs `script`."""
    script += "\nimport sys; from smokemort import cli; sys.exit(cli.main(sys.argv[1:]))"
    arguments = map(str, ("refresh", "--data", data, "--out", out, *more))
    return subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)


def refresh_without_building(data, out, *more, first=""):
    """A refresh in which the release in place stands in for dbt's work, for tests of what comes after the build."""
    script = (
        "import shutil; from smokemort.publish import refresh\n"
        f"built = {str(out / 'smokemort.duckdb')!r}\n"
        "refresh.build = lambda data, work: shutil.copy(built, work / 'built.duckdb')\n"
        "refresh.carrying.unchanged = lambda *_: []\n"
    )
    return refresh_after(script + first, data, out, *more)


def refresh(data, out, *more):
    """A refresh that must succeed. Unlike a user's, it also tests the keys of the project's tables."""
    result = run("refresh", "--data", data, "--out", out, *more, env=os.environ | {"SMOKEMORT_TEST_KEYS": "1"})
    assert result.returncode == 0, result.stderr
    return Release(out, result.stdout)


def snapshot(out):
    files = [out / "smokemort.duckdb", out / "report.html", *(out / "parquet").iterdir()]
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def dbt(folder, *arguments, project=ROOT):
    """Plain dbt on `folder`/data, writing only under `folder`. Runs on the same project share its parse."""
    parsed, own = cache.folder("dbt") / cache.digest("plain", project), folder / "target/partial_parse.msgpack"
    if parsed.exists() and not own.exists():
        own.parent.mkdir()
        shutil.copyfile(parsed, own)
    folders = {"DBT_PROJECT_DIR": project, "DBT_PROFILES_DIR": project, "SMOKEMORT_DATA": folder / "data"}
    result = subprocess.run(
        [Path(sys.executable).with_name("dbt"), *arguments, "--target-path", own.parent, "--log-path", folder],
        cwd=folder,
        env=os.environ | {name: str(path) for name, path in folders.items()} | {"SMOKEMORT_WAREHOUSE": "w.duckdb"},
        capture_output=True,
        text=True,
    )
    shutil.copyfile(own, folder / "parsed").replace(parsed)
    return result


def require_tool(path, name):
    """A missing system package skips its tests on a laptop, and fails them in CI."""
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


class Release:
    def __init__(self, out, printed=""):
        self.out, self.printed = Path(out), printed

    def query(self, sql):
        with duckdb.connect(str(self.out / "smokemort.duckdb"), read_only=True) as connection:
            return connection.execute(sql).df()

    def rows(self, mart, dataset, **where):
        tests = [f"{key} = '{value}'" for key, value in ({"dataset": dataset} | where).items()]
        return self.query(f"select * from {mart} where {' and '.join(tests)}")

    def row(self, mart, dataset, **where):
        rows = self.rows(mart, dataset, **where)
        assert len(rows) == 1, rows
        return rows.iloc[0]

    def failed_checks(self, dataset):
        return set(self.rows("data_quality", dataset, passed=False)["check_name"])

    def mart_names(self):
        return set(self.query("show tables")["name"])

    def marts(self):
        return {name: self.query(f"select * from {name}") for name in self.mart_names()}


class SharedRelease(Release):
    """A release that no test changes. Opening it is slower than most queries, so it stays open under another name."""

    def __init__(self, out, printed):
        super().__init__(out, printed)
        link = self.out.with_name(f"{self.out.name}_{os.getpid()}.duckdb")
        link.hardlink_to(self.out / "smokemort.duckdb")
        self._connection = duckdb.connect(str(link), read_only=True, config={"threads": 1})

    def query(self, sql):
        return self._connection.execute(sql).df()


def write_csv(path, header, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(), *rows])
    return path


def write_settings(folder, **settings):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "dataset.yml").write_text(yaml.safe_dump(settings))


def bands(start, top):
    """Five-year groups from `start`, with an open group at `top`."""
    return [*(f"{age}-{age + 4}" for age in range(start, top, 5)), f"{top}+"]


def grid(*dimensions):
    """Every combination; a dimension that is no list or tuple is one value."""
    return list(product(*(each if isinstance(each, list | tuple) else [each] for each in dimensions)))


def simple_dataset(folder, places="X", years=2004, ages=("60-64",), lung=100, total=1000, population=100_000):
    counts = {"lung_cancer": lung, "all_causes": total}
    cells = grid(places, years, SEXES, ages)
    write_csv(folder / "deaths.csv", DEATHS, [(*cell, *count) for cell in cells for count in counts.items()])
    write_csv(folder / "population.csv", POPULATION, [(*cell, population) for cell in cells])
    return folder


def table(path, role="deaths", **hints):
    """The rows of one role in a file, as plain Python values."""
    frames = [part.tables[role].to_pandas() for part in read_file(path, Hints(**hints)) if role in part.tables]
    frame = pd.concat(frames, ignore_index=True)
    return frame.astype(dict.fromkeys(frame.select_dtypes("category"), object))


def without(folder, rows, name="deaths.csv"):
    """Take the rows that match a pandas query out of a dataset's file."""
    found = pd.read_csv(folder / name)
    found.drop(found.query(rows).index).to_csv(folder / name, index=False)
    return folder


def pgw_deaths(lung, total, population):
    """Attributable deaths among men aged 60-64, with Fenelon and Preston's coefficient and CPS-II's never smokers."""
    excess = max(1000 * lung / population - 0.12, 0)
    return excess * population / 1000 + (total - lung) * (1 - exp(-0.111 * excess))


def advice(refusal):
    """The keys that a refusal offers for its file."""
    (keys,) = yaml.safe_load(str(refusal).split("\n", 1)[1])["files"].values()
    return keys


def pasted(refusal, path):
    """The keys of a file once a refusal's lines are in a dataset.yml beside it."""
    (file := path.with_name("dataset.yml")).write_text(str(refusal).split("\n", 1)[1], encoding="utf-8")
    return dataset_file.load(file, file.name).hints_for(path.name).given()
