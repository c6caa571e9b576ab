"""Carry the datasets that have not changed from the release in place into the next one.

No dataset's results depend on another's. The rows come from the Parquet files, because a BI tool can write to the
database. The footer of `refreshes.parquet` records what each dataset was built from, and the hash of every other
file. Where anything does not agree with that record, nothing is carried.
"""

import glob
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet

from smokemort import project
from smokemort.loading import cache, manifest
from smokemort.publish import database, history
from smokemort.warehouse.sql import Connection, literal, rows

_RECORD = "refreshes"
# The build writes these for every dataset.
_HISTORY = ("refreshes", "estimate_history")


@dataclass
class Carried:
    parquet: Path
    datasets: list[str]

    def queries(self) -> dict[str, str]:
        """For each mart, a query for its rows that are not built."""
        return {mart: self._query(mart) for mart in database.mart_names() if self.datasets and mart not in _HISTORY}

    def for_history(self) -> dict[str, pa.Table]:
        if not self.datasets:
            return {}
        latest = f"refresh_id = (select max(refresh_id) from {_scan(self.parquet, 'refreshes')})"
        queries = {
            "carried_datasets": self._query("datasets"),
            "carried_estimates": f"{self._query('estimate_history')} and {latest}",
        }
        with duckdb.connect() as connection:
            return {name: rows(connection, queries[name]).select(own.names) for name, own in history.CARRIED.items()}

    def _query(self, mart: str) -> str:
        return f"select * from {_scan(self.parquet, mart)} where dataset in ({', '.join(map(literal, self.datasets))})"


def fingerprints(files: list[manifest.File]) -> dict[str, str]:
    """For each dataset, a hash of its files, its settings and the code."""
    return {
        dataset: cache.digest(project.code_digest(), [file.key for file in files if file.dataset == dataset])
        for dataset in dict.fromkeys(file.dataset for file in files)
    }


def unchanged(parquet: Path, files: list[manifest.File], refreshes: pa.Table) -> list[str]:
    """The datasets to carry over. `refreshes` is the database's, which may have been restored from a backup."""
    try:
        with (parquet / f"{_RECORD}.parquet").open("rb") as file:
            stored = pyarrow.parquet.ParquetFile(file)
            record = json.loads((stored.metadata.metadata or {})[b"smokemort"])
            is_same_release = stored.read().to_pylist() == refreshes.to_pylist()
        now = fingerprints(files)
        same = [dataset for dataset in now if record["datasets"].get(dataset) == now[dataset]]
        if not (same and is_same_release and record["files"] == _hashes(parquet)):
            return []
    except (OSError, KeyError, ValueError):
        return []
    if len(same) == len(now):
        # Datasets were only removed. The history is still written by a build, which needs one dataset.
        same.remove(min(same, key=lambda dataset: sum(file.size or 0 for file in files if file.dataset == dataset)))
    return same


def write_parquet(connection: Connection, folder: Path, files: list[manifest.File]) -> None:
    """The Parquet copy of a release, with its record."""

    def copy(mart: str, options: str = "") -> None:
        connection.execute(f'copy "{mart}" to {literal(str(folder / mart) + ".parquet")} (format parquet{options})')

    folder.mkdir()
    for mart in _recorded():
        copy(mart)
    record = json.dumps({"datasets": fingerprints(files), "files": _hashes(folder)})
    copy(_RECORD, f", kv_metadata {{smokemort: {literal(record)}}}")


def _recorded() -> list[str]:
    return [mart for mart in database.mart_names() if mart != _RECORD]


def _hashes(parquet: Path) -> dict[str, str]:
    return {mart: _sha256(parquet / f"{mart}.parquet") for mart in _recorded()}


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _scan(parquet: Path, mart: str) -> str:
    return f"read_parquet({literal(glob.escape(f'{parquet / mart}.parquet'))}, hive_partitioning = false)"
