"""How a refresh runs dbt: its progress, its tests and its end. A stand-in takes the place of dbt, which is slow."""

import json
import os
import pty
import subprocess
import sys

import pytest
from filelock import FileLock

# It stops after two of three steps until the test has seen them.
DBT = """
import json, os, pathlib, threading, time
from types import SimpleNamespace as Each
from filelock import FileLock

NODES = {name: Each(resource_type="model", path=name + "/model.sql") for name in ("input", "attribution", "marts")}
ALIVE = FileLock("alive")

class dbtRunner:
    def __init__(self, manifest=None, callbacks=()):
        self.callbacks = callbacks

    def finish(self, folder):
        for name in ("NodeStart", "LogStartLine", "NodeFinished"):
            self.callbacks[0](Each(info=Each(name=name), data=Each(total=3, node_info=Each(unique_id=folder))))

    def invoke(self, arguments):
        if arguments[0] == "build":
            ALIVE.acquire()
            has_input = not os.path.samestat(os.fstat(0), os.stat(os.devnull))
            found = {"arguments": arguments, "has_input": has_input, "threads": threading.active_count()}
            pathlib.Path("found").write_text(json.dumps(found))
            self.finish("input")
            self.finish("marts")
            for _ in range(3000):
                if pathlib.Path("seen").exists():
                    break
                time.sleep(0.02)
            self.finish("attribution")
            pathlib.Path("finished").touch()
        return Each(success=True, result=Each(nodes=NODES), exception=None)
"""
BUILD = "from pathlib import Path; from smokemort.publish.build import build; build(Path('data'), Path.cwd())"


@pytest.fixture
def start(tmp_path):
    for package in ("dbt/cli", "statsmodels/genmod"):
        (tmp_path / package).mkdir(parents=True)
        (tmp_path / package).with_name("__init__.py").touch()
    (tmp_path / "statsmodels/genmod/generalized_linear_model.py").touch()
    (tmp_path / "dbt/cli/main.py").write_text(DBT)

    def start(stderr):
        # Python looks in the working folder first, and so finds the stand-in.
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": stderr}
        return subprocess.Popen([sys.executable, "-c", BUILD], cwd=tmp_path, **pipes)

    return start


@pytest.fixture
def build(start, tmp_path):
    def build():
        (tmp_path / "seen").touch()
        with start(subprocess.PIPE) as process:
            assert (process.communicate(), process.returncode) == ((b"", b""), 0)
        return json.loads((tmp_path / "found").read_text())

    return build


def read_until(reader, wanted):
    shown = b""
    while wanted not in shown:
        more = reader.read(1000)
        assert more
        shown += more
    return shown


def test_a_terminal_shows_the_steps_and_the_stage_and_is_left_clean(start, tmp_path):
    screen, terminal = pty.openpty()
    with start(terminal) as process, os.fdopen(screen, "rb", buffering=0) as reader:
        os.close(terminal)
        # The seconds go on while a step lasts.
        for _ in range(2):
            read_until(reader, b"s] 2 of 3 steps: attributing deaths")
        (tmp_path / "seen").touch()
        assert (process.stdout.read(), process.wait()) == (b"", 0)
        *_, last, cleared, rest = read_until(reader, b"  \r").decode().split("\r")
    assert last.rstrip().endswith("s] 3 of 3 steps: checking the results")
    assert (cleared, rest) == (" " * len(last.rstrip()), "")


def test_dbt_does_not_outlive_a_refresh_that_is_killed(start, tmp_path):
    screen, terminal = pty.openpty()
    with start(terminal) as process, os.fdopen(screen, "rb", buffering=0) as reader:
        os.close(terminal)
        read_until(reader, b"2 of 3 steps")
        process.kill()
    (tmp_path / "seen").touch()
    with FileLock(tmp_path / "alive", timeout=60):
        assert not (tmp_path / "finished").exists()


def test_no_thread_can_wait_on_piped_input_which_hangs_numpy_on_windows(build):
    found = build()
    assert (found["has_input"], found["threads"]) == (False, 1)


def test_the_projects_keys_are_tested_only_when_asked(build, monkeypatch):
    monkeypatch.setenv("SMOKEMORT_TEST_KEYS", "1")
    assert "test_name:unique_key" not in build()["arguments"]
    monkeypatch.delenv("SMOKEMORT_TEST_KEYS")
    assert build()["arguments"][:4] == ["build", "--exclude", "test_type:unit", "test_name:unique_key"]
