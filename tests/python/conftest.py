"""Fixtures shared by the whole suite. A build takes many seconds, so each is made once and shared."""

import os
from importlib import import_module
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings
from support import ROOT, SHARED, SharedRelease, refresh

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--own-cases", action="store_true", help="build only the cases of the test modules that are run")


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
    printed = out.with_suffix(".txt")
    with FileLock(f"{out}.lock"):
        if not (out / "smokemort.duckdb").exists():
            printed.write_text(refresh(data, out).printed)
    return SharedRelease(out, printed.read_text())


@pytest.fixture(scope="session")
def examples(run_folder):
    return _built_once(ROOT / "examples", run_folder / "examples")


def _add_cases(module, data):
    own = data.with_name(f"cases_of_{module}")
    own.mkdir()
    data.mkdir(exist_ok=True)
    import_module(module).write_cases(own)
    for dataset in own.iterdir():
        assert not (data / dataset.name).exists(), f"{module} and another module both write {dataset.name}"
        dataset.rename(data / dataset.name)


@pytest.fixture(scope="session")
def cases(run_folder, request):
    """One build of the small datasets that the test modules write, each with its `write_cases(data)`."""
    # While another worker is at it, this one makes the other builds.
    if (run_folder / "cases").exists() and not (run_folder / "cases_out.txt").exists():
        request.getfixturevalue("examples")
        if (SHARED / "data").is_dir():
            request.getfixturevalue("real")
    with FileLock(run_folder / "cases.lock"):
        if not (run_folder / "cases").exists():
            modules = Path(__file__).parent.glob("test_*.py")
            if request.config.getoption("--own-cases"):
                modules = {item.path for item in request.session.items}
            for path in sorted(modules):
                if "def write_cases(" in path.read_text():
                    _add_cases(path.stem, run_folder / "cases")
    return _built_once(run_folder / "cases", run_folder / "cases_out")


@pytest.fixture(scope="session")
def real(shared, run_folder):
    return _built_once(shared / "data", run_folder / "real")


@pytest.fixture(scope="session")
def world(shared, run_folder):
    return _built_once(shared / "world", run_folder / "world")
