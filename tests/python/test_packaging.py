"""The installed package, away from the checkout. Its dependencies are borrowed from this environment."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from support import ROOT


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


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_refresh_runs_from_an_install_in_an_awkward_folder(tmp_path, origin):
    clutter = shutil.ignore_patterns(
        ".*venv", ".git", ".*_cache", "__pycache__", "target", "logs", "out", "warehouse.duckdb*"
    )
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=clutter)
    home = tmp_path / "the 'health' \"dept\""
    environment = tmp_path / "it's an env"
    call(sys.executable, "-m", "venv", "--without-pip", environment)
    packages = Path(sysconfig.get_path("purelib", vars={"base": str(environment)}))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    install = ("install", "--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed")
    call(environment / "bin/python", "-m", "pip", *install, origin(source))
    shutil.rmtree(source)
    installed = set(packages.rglob("*"))
    assert packages / "smokemort/project/dbt_project.yml" in installed
    home.mkdir()
    printed = call(environment / "bin/smokemort", "refresh", cwd=home)
    assert "women 17%" in printed
    assert [path.name for path in home.iterdir()] == ["out"]
    assert set(packages.rglob("*")) == installed
