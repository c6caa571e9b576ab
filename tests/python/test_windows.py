"""What differs on Windows, simulated. Windows itself has not been tried. Piped input is in test_dbt_process.py."""

import errno
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from support import COMMAND, simple_dataset, snapshot

from smokemort import cli
from smokemort.loading import cache
from smokemort.publish import refresh

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it finds open files through /proc")


def open_files():
    for descriptor in list(Path("/proc/self/fd").iterdir()):
        with suppress(FileNotFoundError):
            yield descriptor.readlink()


@pytest.fixture
def windows_renames(monkeypatch):
    """No file that this process has open can be moved or replaced, nor can a folder that holds one."""

    def refusing(move):
        def moved(source, target):
            if any(file.is_relative_to(end) for file in open_files() for end in (source, target)):
                raise PermissionError(errno.EACCES, "The file is being used by another process", str(source))
            move(source, target)

        return moved

    monkeypatch.setattr(os, "rename", refusing(os.rename))
    monkeypatch.setattr(os, "replace", refusing(os.replace))


@pytest.fixture
def out(examples, tmp_path):
    return shutil.copytree(examples.out, tmp_path / "out")


@pytest.mark.parametrize("name", ["smokemort.duckdb", "report.html", "parquet/places.parquet"])
def test_an_open_file_is_named_and_the_release_stays_whole(windows_renames, out, tmp_path, capsys, name):
    before = snapshot(out)
    with (out / name).open("rb"):
        assert cli.main(["refresh", "--data", str(simple_dataset(tmp_path / "town")), "--out", str(out)]) == 6
    printed = capsys.readouterr().err
    assert (f"{out / name} cannot be replaced" in printed, "Building" in printed) == (True, False)
    assert snapshot(out) == before


def test_a_file_opened_during_the_build_only_delays_the_release(windows_renames, out, tmp_path, monkeypatch):
    before, readers = snapshot(out), []

    def build(data, work):
        readers.append((out / "parquet/places.parquet").open("rb"))
        return shutil.copy(out / "smokemort.duckdb", work / "built.duckdb")

    monkeypatch.setattr(refresh, "build", build)
    assert cli.main(["refresh", "--data", str(simple_dataset(tmp_path / "town")), "--out", str(out)]) == 6
    assert snapshot(out) == before
    readers[0].close()
    refresh.release.finish(out)
    assert snapshot(out)["refreshes.parquet"] != before["refreshes.parquet"]
    assert {path.name for path in out.iterdir()} - {".lock"} == {"smokemort.duckdb", "parquet", "report.html"}


@pytest.mark.parametrize(("to", "held"), [("a.xlsx", "a.xlsx"), ("csv", "csv/analyses.csv")])
def test_an_export_that_is_open_in_excel_is_named(windows_renames, examples, tmp_path, capsys, to, held):
    command = ["export", "analyses", "datasets", "--out", str(examples.out), "--to", str(tmp_path / to)]
    assert cli.main(command) == 0
    with (tmp_path / held).open("rb"):
        assert cli.main([*command, "--dataset", "us_2004"]) == 6
    assert f"{tmp_path / held} cannot be replaced" in capsys.readouterr().err
    assert cli.main(command) == 0


def test_a_change_that_keeps_a_files_size_and_dates_is_seen(tmp_path, monkeypatch):
    (path := tmp_path / "deaths.csv").write_text("100")
    as_made = path.stat()
    monkeypatch.setattr(Path, "stat", lambda self, **options: as_made if self == path else os.stat(self, **options))  # noqa: PTH116
    monkeypatch.setattr(cache, "_SETTLED_NANOSECONDS", -1)
    monkeypatch.setattr(sys, "platform", "win32")
    before = cache.file_hash(path)
    path.write_text("200")
    assert cache.file_hash(path) != before


def test_redirected_output_holds_letters_that_cp1252_lacks(tmp_path):
    simple_dataset(tmp_path / "Łódź")
    redirected = {"env": os.environ | {"PYTHONIOENCODING": "cp1252"}, "capture_output": True}
    assert "Łódź".encode() in subprocess.run([*COMMAND, "read", "--quick", tmp_path], **redirected).stdout
    assert "Győr".encode() in subprocess.run([*COMMAND, "read", tmp_path / "Győr.csv"], **redirected).stderr
