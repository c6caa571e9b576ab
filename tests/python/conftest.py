"""Fixtures shared by the whole suite. A build takes many seconds, so each is made once and shared."""

import os

import pytest
from filelock import FileLock
from hypothesis import settings
from support import ROOT, SHARED, Release, refresh

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def run_folder(tmp_path_factory):
    """A folder that all workers of one run share; it holds the cache, so the user's own is not touched."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder
    os.environ["SMOKEMORT_CACHE"] = str(folder / "cache")
    os.environ.pop("SMOKEMORT_DATA", None)
    return folder


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip(f"the real data are not in {SHARED}")
    return SHARED


def _built_once(data, out):
    with FileLock(f"{out}.lock"):
        if not (out / "smokemort.duckdb").exists():
            refresh(data, out)
    return Release(out)


@pytest.fixture(scope="session")
def examples(run_folder):
    return _built_once(ROOT / "examples", run_folder / "examples")


@pytest.fixture(scope="session")
def real(shared, run_folder):
    return _built_once(shared / "data", run_folder / "real")
