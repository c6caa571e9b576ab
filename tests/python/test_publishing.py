import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pandas as pd
import pytest
from support import (
    COMMAND,
    Release,
    refresh,
    refresh_after,
    refresh_without_building,
    run,
    simple_dataset,
    snapshot,
    write_settings,
)

from smokemort.publish import release

# Makes a refresh kill itself when it calls the named function.
KILLER = "import os, smokemort.{0}; smokemort.{0}.{1} = lambda *_: os.kill(os.getpid(), 9)"
TOO_LITTLE_MEMORY = (
    "import os, smokemort.publish.build as build; os.environ.pop('SMOKEMORT_MEMORY', 0); build._MODEST_MEMORY = '2MB'"
)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    for dataset in ("town", "village", "hamlet"):
        simple_dataset(folder / "data" / dataset)
    refresh(folder / "data", folder / "out")
    return folder


@pytest.fixture(scope="module")
def second(first, tmp_path_factory):
    """The next release: each dataset has changed, a tool holds the file for writing, and memory first runs out."""
    folder = shutil.copytree(first, tmp_path_factory.mktemp("second") / "it's a [site]")
    write_settings(folder / "data/village", analyses={"pgw": {"method": "pgw", "never_smokers": "nhis"}})
    write_settings(folder / "data/hamlet", withhold_below=101)
    with duckdb.connect(str(folder / "out/smokemort.duckdb")) as writer:
        result = refresh_after(TOO_LITTLE_MEMORY, revise(folder / "data"), folder / "out", "--json")
        seen = writer.execute("select max(refresh_id) from refreshes").fetchall()
    assert result.returncode == 0, result.stderr
    return SimpleNamespace(result=result, seen_by_writer=seen, release=Release(folder / "out"))


@pytest.fixture
def site(first, tmp_path):
    """A data folder and its published release, as (data, out)."""
    shutil.copytree(first, tmp_path / "it's a [site]")
    return tmp_path / "it's a [site]/data", tmp_path / "it's a [site]/out"


def heed_interrupts():
    """A test run started in the background would pass on its own deafness to Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def revise(data, lung=120):
    return simple_dataset(data / "town", lung=lung).parent


def test_nothing_changed_means_nothing_is_built(site):
    data, out = site
    before = snapshot(out)
    (data / "town/deaths.csv").touch()
    assert "Nothing changed" in refresh(data, out).printed
    summary = json.loads(refresh(data, out, "--json").printed)
    assert (summary["status"], summary["refresh_id"], len(summary["estimates"])) == ("unchanged", 1, 6)
    assert snapshot(out) == before


def test_a_reader_does_not_block_a_refresh(site):
    data, out = site
    before = (out / "smokemort.duckdb").stat().st_ino
    with duckdb.connect(str(out / "smokemort.duckdb"), read_only=True) as reader:
        assert refresh_without_building(revise(data), out).returncode == 0
        assert reader.execute("select count(*) from attributable_deaths").fetchall() == [(6,)]
        assert (out / "smokemort.duckdb").stat().st_ino != before


def test_a_writer_neither_blocks_a_refresh_nor_sees_it(second):
    summary = json.loads(second.result.stdout)
    assert (summary["status"], summary["refresh_id"], second.seen_by_writer) == ("published", 2, [(1,)])
    assert "town/population.csv" not in summary["files_read"]
    assert list(pd.read_parquet(second.release.out / "parquet/refreshes.parquet")["format_version"]) == [2, 2]


def test_a_build_that_runs_out_of_memory_is_retried_with_more(second):
    assert "needs more memory" in second.result.stderr


def test_the_history_shows_what_moved_and_why(first, second):
    earlier = Release(first / "out").rows("estimate_history", "town")
    pd.testing.assert_frame_equal(second.release.rows("estimate_history", "town", refresh_id=1), earlier)
    history = second.release.rows("estimate_history", "town")
    moved = history["attributable_deaths"][2:].to_numpy() - earlier["attributable_deaths"].to_numpy()
    assert list(history["attributable_deaths_change"][2:]) == list(moved)
    assert (moved > 20).all()
    assert list(history["changed_by"].fillna("")) == ["", "", "data", "data"]
    assert list(second.release.rows("estimate_history", "village", refresh_id=2)["changed_by"]) == ["settings"] * 2


def test_withholding_reaches_back_into_the_history(second):
    history = second.release.rows("estimate_history", "hamlet")
    assert (list(history["refresh_id"]), history["attributable_deaths"].isna().all()) == ([1, 1, 2, 2], True)


def test_a_refresh_killed_at_any_point_leaves_the_release_whole(site):
    data, out = site
    before = snapshot(out)
    arguments = ["refresh", "--data", revise(data), "--out", out]
    for point in ("loading.manifest.load", "report.page.render", "publish.release.commit"):
        result = refresh_without_building(data, out, first=KILLER.format(*point.rsplit(".", 1)))
        assert result.returncode == -signal.SIGKILL
        assert snapshot(out) == before
    for stop in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
        with subprocess.Popen(
            [*COMMAND, *arguments], stderr=subprocess.PIPE, text=True, preexec_fn=heed_interrupts
        ) as process:
            assert "Building" in process.stderr.readline()
            second = run(*arguments, "--json")
            assert (second.returncode, json.loads(second.stdout)["status"]) == (5, "busy")
            process.send_signal(stop)
            assert "Traceback" not in process.stderr.read()
        assert process.returncode != 0
        assert snapshot(out) == before
    assert "Published" in refresh_without_building(data, out).stdout
    assert {path.name for path in out.iterdir()} - {".lock"} == {"smokemort.duckdb", "parquet", "report.html"}


@pytest.mark.parametrize("step", [1, 2, 3, 4])
def test_renames_that_were_cut_off_are_completed(tmp_path, monkeypatch, step):
    for folder, text in ((tmp_path, "old"), (release.new_draft(tmp_path), "new")):
        (folder / "parquet").mkdir()
        for name in ("smokemort.duckdb", "report.html", "parquet/a.parquet"):
            (folder / name).write_text(text)
    steps = iter(range(1, 9))

    def cut_off(function):
        def wrapped(*arguments):
            if next(steps) == step:
                raise KeyboardInterrupt
            return function(*arguments)

        return wrapped

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        for owner, name in ((type(tmp_path), "replace"), (release, "_swap_folder"), (shutil, "rmtree")):
            patch.setattr(owner, name, cut_off(getattr(owner, name)))
        release.commit(tmp_path)
    release.finish(tmp_path)
    assert [path.read_text() for path in tmp_path.rglob("*") if path.is_file()] == ["new"] * 3


def test_a_broken_file_leaves_the_release_whole(site):
    data, out = site
    before = snapshot(out)
    result = run("refresh", "--data", revise(data, "many"), "--out", out, "--json")
    assert (result.returncode, json.loads(result.stdout)["status"]) == (3, "bad_input")
    assert "town/deaths.csv" in result.stderr
    assert snapshot(out) == before


def children(process):
    return [int(each) for path in Path(f"/proc/{process}/task").glob("*/children") for each in path.read_text().split()]


@pytest.mark.skipif(sys.platform != "linux", reason="it finds dbt's process through /proc")
def test_a_killed_build_gives_the_advice_about_memory(site):
    data, out = site
    with subprocess.Popen(
        [*COMMAND, "refresh", "--data", revise(data), "--out", out], stderr=subprocess.PIPE, text=True
    ) as process:
        assert "Building" in process.stderr.readline()
        while not (builds := children(process.pid)):
            time.sleep(0.1)
        os.kill(builds[0], signal.SIGKILL)
        assert "runs out of memory" in process.stderr.read()


def test_running_out_of_space_leaves_the_release_whole(site):
    data, out = site
    before = snapshot(out)
    result = run(
        *("refresh", "--data", revise(data), "--out", out),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4_500_000, 4_500_000)),
    )
    assert result.returncode == 6, result.stderr
    assert snapshot(out) == before


@pytest.mark.parametrize("message", ["format version 99", "not a smokemort release", "is not from smokemort"])
def test_what_it_does_not_understand_is_never_overwritten(site, message):
    data, out = site
    if "99" in message:
        with duckdb.connect(str(out / "smokemort.duckdb")) as connection:
            connection.execute("update refreshes set format_version = 99")
    else:
        (out / ("smokemort.duckdb" if "release" in message else "parquet/mine.parquet")).write_text("mine")
    before = snapshot(out)
    result = run("refresh", "--data", revise(data), "--out", out)
    assert (result.returncode, message in result.stderr) == (6, True)
    assert snapshot(out) == before
