"""An upgrade: the installed package, away from the checkout, run on what an earlier release stored.

The package's dependencies are borrowed from this environment. `releases/7d1abac.duckdb.xz` is what that commit
published for `examples/us_2004`: once as shipped, and again with 100 more lung cancer deaths among men aged 60-64.
"""

import lzma
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, Release

NO_BYTECODE = {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONPATH": ""}
# The synthetic panel has about 2,000 parts of estimates, so its ten years fall into several batches.
IN_BATCHES = {"SMOKEMORT_BATCH": "600"}
RUN_NOTEBOOK = """
import nbclient, nbformat
nbformat.write(nbclient.execute(nbformat.read("run.ipynb", 4)), "run.ipynb")
"""
PLOT = "application/vnd.plotly.v1+json"


def call(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def wheel(source):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", source.parent / "dist", source)
    return next((source.parent / "dist").glob("*.whl"))


def git_url(source):
    call("git", "init", "-q", cwd=source)
    call("git", "add", ".", cwd=source)
    call("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Copy", cwd=source)
    return f"git+{source.as_uri()}"


def install(folder, origin):
    """A new environment with the project installed from a copy that is then removed, and its site-packages."""
    clutter = shutil.ignore_patterns(
        ".*venv", ".git", ".*_cache", "__pycache__", "target", "logs", "out", "warehouse.duckdb*"
    )
    source = shutil.copytree(ROOT, folder / "source", ignore=clutter)
    environment = folder / "it's an env"
    call(sys.executable, "-m", "venv", "--without-pip", environment)
    packages = Path(sysconfig.get_path("purelib", vars={"base": str(environment)}))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ("--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed", "--no-compile")
    call(environment / "bin/python", "-m", "pip", "install", *options, origin(source))
    shutil.rmtree(source)
    return environment, packages


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def upgrade(tmp_path_factory):
    folder = tmp_path_factory.mktemp("upgrade")
    environment, packages = install(folder / "wheel", wheel)
    installed, home = contents(packages / "smokemort"), folder / "the 'health' \"dept\""
    (home / "out").mkdir(parents=True)
    stored = Path(__file__).with_name("releases") / "7d1abac.duckdb.xz"
    (home / "out/smokemort.duckdb").write_bytes(lzma.decompress(stored.read_bytes()))
    before = Release(home / "out").marts()
    printed = call(environment / "bin/smokemort", "refresh", cwd=home, env=os.environ | NO_BYTECODE | IN_BATCHES)
    return SimpleNamespace(
        python=environment / "bin/python",
        package=packages / "smokemort",
        installed=installed,
        before=before,
        after=Release(home / "out", printed),
    )


def test_refresh_runs_from_a_wheel_in_an_awkward_folder_and_writes_only_its_release(upgrade):
    assert Path("project/dbt_project.yml") in upgrade.installed
    assert "That is 19% of all their deaths" in upgrade.after.printed
    assert [path.name for path in upgrade.after.out.parent.iterdir()] == ["out"]
    assert contents(upgrade.package) == upgrade.installed


def test_variances_computed_in_several_batches_are_the_same(upgrade, examples):
    for mart in ("attributable_deaths_by_cause", "total_attributable_deaths", "life_expectancy", "regional_gaps"):
        in_batches, at_once = (release.rows(mart, "synthetic_panel") for release in (upgrade.after, examples))
        assert in_batches["interval_covers"].notna().all()
        pd.testing.assert_frame_equal(in_batches, at_once, rtol=1e-10)
    assert examples.rows("attributable_deaths", "synthetic_panel")["members_present"].sum() > 3 * 600


@pytest.fixture(scope="module")
def notebook(upgrade, tmp_path_factory):
    """The manual's notebook, run by a kernel of the installed package. A last cell keeps its release."""
    folder = tmp_path_factory.mktemp("notebook")
    book = nbformat.read(ROOT / "docs/notebook.ipynb", 4)
    keeping = "import shutil; shutil.copytree(release.out, 'out'); print(smokemort.__file__, release.out, sep='\\n')"
    book.cells.append(nbformat.v4.new_code_cell(keeping))
    nbformat.write(book, folder / "run.ipynb")
    own = {name: str(folder / name) for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")}
    call(upgrade.python, "-c", RUN_NOTEBOOK, cwd=folder, env=os.environ | NO_BYTECODE | own)
    outputs = [output for cell in nbformat.read(folder / "run.ipynb", 4).cells for output in cell.get("outputs", [])]
    return SimpleNamespace(outputs=outputs, release=Release(folder / "out"))


def test_the_notebook_runs_from_the_wheel_shows_progress_and_draws_its_plot(notebook, upgrade):
    package, temporary = map(Path, notebook.outputs[-1].text.splitlines())
    assert (package.parent, temporary.exists()) == (upgrade.package, False)
    shown = "".join(output.text for output in notebook.outputs if output.get("name") == "stderr")
    assert ("steps: attributing deaths" in shown, "Warning" in shown) == (True, False)
    (plot,) = (output.data[PLOT] for output in notebook.outputs if PLOT in output.get("data", {}))
    assert [line["name"] for line in plot["data"]] == ["prevalence", "refit"]


@pytest.mark.parametrize("mart", ["attributable_deaths", "total_attributable_deaths", "life_expectancy", "death_rates"])
def test_estimate_equals_the_command(notebook, examples, mart):
    from_frames, from_files = (release.rows(mart, "synthetic_panel") for release in (notebook.release, examples))
    if "analysis" in from_files:
        from_files = from_files.query("analysis in ('prevalence', 'refit')").reset_index(drop=True)
    assert len(from_files) > 100
    pd.testing.assert_frame_equal(from_frames, from_files, rtol=1e-10, check_dtype=False)


def test_git_installs_the_same_as_the_wheel(upgrade, tmp_path):
    assert contents(install(tmp_path, git_url)[1] / "smokemort") == upgrade.installed


def test_a_release_of_format_1_is_extended_with_its_history_whole(upgrade):
    for name in ("refreshes", "estimate_history"):
        kept = upgrade.after.query(f"from {name} where refresh_id <= 2")[upgrade.before[name].columns]
        pd.testing.assert_frame_equal(kept, upgrade.before[name], check_exact=True)
    refreshes = upgrade.after.query("select refresh_id, format_version from refreshes")
    assert refreshes.to_numpy().tolist() == [[1, 1], [2, 1], [3, 2]]
    history = upgrade.after.rows("estimate_history", "us_2004")
    men = history.query("sex == 'male'")
    first, second, third = men["attributable_deaths"]
    assert second > first + 100
    assert (third, men["attributable_deaths_change"].iloc[-1]) == approx((first, first - second))
    assert list(history.query("refresh_id == 3")["changed_by"]) == ["nothing", "data"]
