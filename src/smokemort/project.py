"""Where the dbt project lives, and what identifies this version of it."""

import csv
import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries the dbt project inside the package; a checkout has it at its root.
ROOT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parents[1]
EXAMPLES = ROOT / "examples"

_PARTS = (
    "dbt_project.yml",
    "profiles.yml",
    "expectations",
    "macros",
    "models",
    "python_models",
    "seeds",
    "tests/dbt",
)


@cache
def seed(name: str) -> list[dict[str, str]]:
    """The rows of a seed, so that the readers and SQL share one copy of each reference table."""
    with (ROOT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def method_folders() -> list[Path]:
    return sorted(path.parent for path in (ROOT / "models/attribution").glob("*/*_fractions.sql"))


@cache
def code_digest() -> str:
    """A hash of everything that decides the results, apart from the data."""
    return _digest(PACKAGE, *(ROOT / name for name in _PARTS))


@cache
def reader_digest() -> str:
    """A hash of everything that decides how a file is parsed."""
    modules = ("readers", "loading", "settings")
    return _digest(ROOT / "seeds", *method_folders(), *(PACKAGE / name for name in modules))


def _digest(*paths: Path) -> str:
    files = {file for path in paths for file in (path, *path.rglob("*"))}
    digest = hashlib.sha256()
    for file in sorted(file for file in files if file.is_file() and file.suffix != ".pyc"):
        digest.update(file.name.encode() + file.read_bytes())
    return digest.hexdigest()
