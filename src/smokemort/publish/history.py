"""The two tables that outlive a refresh: `refreshes` and `estimate_history`."""

import os
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from smokemort import __version__

# The layout of the published file. A release that changes these two tables must raise it and migrate.
# Format 2 added columns to `estimate_history`, which are null in the rows of format 1.
FORMAT_VERSION = 2
FOLDER_VARIABLE = "SMOKEMORT_HISTORY"

_TEXT, _INTEGER, _TIME = pa.string(), pa.int32(), pa.timestamp("us")
REFRESHES = pa.schema(
    {"refresh_id": _INTEGER, "refreshed_at": _TIME, "format_version": _INTEGER}
    | dict.fromkeys(("smokemort_version", "fingerprint"), _TEXT)
)
ESTIMATES = pa.schema(
    {"refresh_id": _INTEGER, "refreshed_at": _TIME, "is_complete": pa.bool_()}
    | dict.fromkeys(("dataset", "geo", "geo_level", "subgroup", "sex", "analysis", "method", "withheld_reason"), _TEXT)
    | dict.fromkeys(("year_start", "year_end", "age_start", "age_end"), _INTEGER)
    | dict.fromkeys(("deaths", "attributable_deaths", "attributable_fraction"), pa.float64())
    | dict.fromkeys(("fraction_lower", "fraction_upper", "attributable_deaths_change", "fraction_change"), pa.float64())
    | dict.fromkeys(("changed_by", "settings", "incomplete_reason"), _TEXT)
    | dict.fromkeys(("members_present", "members_total"), _INTEGER)
    | {"is_rounded": pa.bool_()}
)
# The marts of the release in place that a build reads, under the names that it knows them by.
EARLIER = {
    "refreshes": ("refreshes", REFRESHES),
    "estimates": ("estimate_history", ESTIMATES),
    "source_files": ("source_files", pa.schema(dict.fromkeys(("dataset", "format", "roles", "sha256"), _TEXT))),
}
# What the history needs of the datasets that are carried over, and so not built.
CARRIED = {
    "carried_datasets": pa.schema({"dataset": _TEXT, "withhold_below": _INTEGER}),
    "carried_estimates": ESTIMATES,
}
_SCHEMAS = {name: schema for name, (_, schema) in EARLIER.items()} | CARRIED


def with_new_refresh(refreshes: pa.Table, fingerprint: str | None) -> pa.Table:
    row = {
        "refresh_id": max(refreshes["refresh_id"].to_pylist(), default=0) + 1,
        "refreshed_at": datetime.now(UTC).replace(tzinfo=None, microsecond=0),
        "format_version": FORMAT_VERSION,
        "smokemort_version": __version__,
        "fingerprint": fingerprint,
    }
    return pa.concat_tables([refreshes, pa.Table.from_pylist([row], REFRESHES)])


def _extended(earlier: dict[str, pa.Table], fingerprint: str | None) -> dict[str, pa.Table]:
    found = {name: schema.empty_table() for name, schema in _SCHEMAS.items()} | earlier
    return found | {"refreshes": with_new_refresh(found["refreshes"], fingerprint)}


def hand_over(folder: Path, earlier: dict[str, pa.Table], fingerprint: str | None) -> None:
    """Leave the earlier tables, if any, and this refresh where `tables`, run by dbt, finds them."""
    for name, table in _extended(earlier, fingerprint).items():
        with (folder / f"{name}.parquet").open("wb") as file:
            pyarrow.parquet.write_table(table, file)


def tables() -> dict[str, pa.Table]:
    """The refreshes so far with this one, and the earlier estimates. A plain `dbt build` has no earlier ones."""
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        return _extended({}, None)
    return {name: _read(Path(folder) / f"{name}.parquet") for name in _SCHEMAS}


def _read(path: Path) -> pa.Table:
    with path.open("rb") as file:
        return pyarrow.parquet.ParquetFile(file).read()
