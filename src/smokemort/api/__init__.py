"""The Python interface. Its names are public as `smokemort.estimate` and so on."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from smokemort.api import frames
from smokemort.errors import BusyError
from smokemort.export import tables
from smokemort.loading.folders import data_folder
from smokemort.publish import refresh as publishing
from smokemort.publish.postgres import Postgres
from smokemort.publish.release import DATABASE, REPORT

Folder = str | os.PathLike[str]


@dataclass(frozen=True)
class Release:
    """The results in the folder `out`. No file is kept open, so each call reads the folder's latest refresh."""

    out: Path

    def table(self, name: str) -> pd.DataFrame:
        """A mart, such as `headline_deaths`. An unknown name raises an `InputError` that lists the others."""
        with tables.opened(self.out) as connection:
            (mart,) = tables.chosen(connection, [name], datasets=[])
            return connection.table(mart.name).df()

    def sql(self, query: str, parameters: Sequence[object] | Mapping[str, object] = ()) -> pd.DataFrame:
        """The answer to a read-only DuckDB query over the marts. `parameters` fill its `?` or `$name`."""
        with tables.opened(self.out) as connection:
            return connection.execute(query, parameters).df()

    @property
    def report(self) -> Path:
        """The report, a page that opens offline."""
        return self.out / REPORT

    @property
    def warnings(self) -> list[str]:
        """What the quality gate warns of. The mart `data_quality` has the detail."""
        failed = self.sql("select * from data_quality where not passed order by dataset, check_name")
        # The first releases have no `message`.
        return [
            f"{row['dataset']} ({row['check_name']}): {row.get('message') or row['description']}"
            for row in failed.to_dict("records")
        ]


def estimate(
    deaths: pd.DataFrame | None = None,
    population: pd.DataFrame | None = None,
    prevalence: pd.DataFrame | None = None,
    settings: Mapping[str, Any] | None = None,
    *,
    name: str = "data",
    out: Folder | None = None,
    **others: pd.DataFrame,
) -> Release:
    """Estimate the deaths that smoking causes, from DataFrames.

    Each is read as the file `deaths.csv` and so on would be, and messages use that name. Its first row is line 2.
    Keys may be in the index, and a missing count is unknown, not zero.

    Args:
        deaths: The columns geo, year, sex, age, cause and deaths, or any table that a file could hold.
        population: The columns geo, year, sex, age and population.
        prevalence: The columns geo, year, sex, age and current, and perhaps former.
        settings: What dataset.yml would say, such as `{"withhold_below": 10}`. Under `files`, a table goes by the
            name of its argument.
        name: The dataset's name in the marts.
        out: Where to publish. Left out, it is a temporary folder that is removed when Python exits.
        others: Further tables under any names, such as `geography` or a set of your own risks.

    Raises:
        InputError: A table or a setting cannot be used.
        SmokemortError: Any other failure, as in `refresh`.
    """
    given = {"deaths": deaths, "population": population, "prevalence": prevalence} | others
    with tempfile.TemporaryDirectory(prefix="smokemort-") as folder:
        data = frames.write_dataset(Path(folder), name, given, settings)
        if out is None:
            out = tempfile.mkdtemp(prefix="smokemort-")
            atexit.register(shutil.rmtree, out, ignore_errors=True)
        return refresh(data, out)


def refresh(
    data: Folder | None = None,
    out: Folder = "out",
    *,
    postgres: str | None = None,
    postgres_schema: str = "smokemort",
    force: bool = False,
) -> Release:
    """Build, check and publish a data folder, as `smokemort refresh` does.

    Args:
        data: The data folder. Left out, it is `SMOKEMORT_DATA`, or else the examples.
        out: Where to publish.
        postgres: The URL of a PostgreSQL database to publish to as well.
        postgres_schema: The schema there.
        force: Build every dataset, even if nothing changed.

    Raises:
        InputError: A file or a setting cannot be used.
        QualityError: The quality gate found an error.
        BusyError: Another refresh is writing to `out`, or this process has its database open for writing.
        PublishError: The release could not be stored.
    """
    _refuse_own_writer(_path(out) / DATABASE)
    server = Postgres(postgres, postgres_schema) if postgres else None
    publishing.refresh(data_folder() if data is None else _path(data), _path(out), postgres=server, force=force)
    return open_release(out)


def open_release(out: Folder = "out") -> Release:
    """The release that a refresh left in `out`. Raises an `InputError` if there is none."""
    with tables.opened(_path(out)):
        return Release(_path(out).resolve())


def _path(folder: Folder) -> Path:
    return Path(folder).expanduser()


def _refuse_own_writer(database: Path) -> None:
    """A process cannot see its own lock, so `stale_log` could not keep such a connection out of the new release."""
    # The refresh deals with a file that is absent, damaged or held by another process.
    with suppress(duckdb.Error):
        try:
            duckdb.connect(database, read_only=True).close()
        except duckdb.ConnectionException:
            raise BusyError(f"this Python session has {database} open. Close that connection first.") from None
