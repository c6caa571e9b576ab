"""Each dataset's slices of the marts, cut to fit and packed."""

from typing import Any

import pyarrow as pa
import pyarrow.compute

from smokemort.report import packing
from smokemort.report.detail import Cuts, Detail
from smokemort.report.slices import SLICES, Slice
from smokemort.warehouse import sql
from smokemort.wording import first_screen, names, shown

_SHOWN_ALONE = ("totals", "fits", "survey_rates", "survey_risks", "warnings")
# Cuts are chosen on estimated sizes, so they aim this far under the room.
_AIM = 0.9
_ROWS_AT_ONCE = 10_000


def datasets(release: sql.Connection, room: int) -> list[dict[str, Any]]:
    """Each dataset that has something to show, with its packed tables in `room` characters in all."""
    with shown.opened(release) as connection:
        return _fitted(connection, room)


def _fitted(connection: sql.Connection, room: int) -> list[dict[str, Any]]:
    detail = Detail(connection)
    # Base 64 takes four characters for three bytes.
    budget = _AIM * room * 3 / 4
    while True:
        if cuts := detail.cuts(budget):
            connection.register("report_periods", detail.periods)
        found = _packed(connection, cuts)
        connection.unregister("report_periods")
        size = sum(len(dataset["tables"]) for dataset in found)
        if size <= room or cuts == detail.cuts(0):
            return found
        budget *= _AIM * room / size


def _packed(connection: sql.Connection, cuts: Cuts) -> list[dict[str, Any]]:
    marts = {name for (name,) in connection.execute("select table_name from duckdb_tables()").fetchall()}
    slices = {
        name: _read(connection, part, {dataset: cut for (dataset, other), cut in cuts.items() if other == name and cut})
        for name, part in SLICES.items()
        if part.mart in marts
    }
    found, analyses, sets = [], names.analyses(connection), names.shipped_sets(connection)
    for dataset in sql.rows(connection, first_screen.DATASETS).to_pylist():
        tables = {name: _rows_of(dataset["dataset"], slices.get(name)) for name in SLICES}
        if any(tables[name].num_rows for name in _SHOWN_ALONE):
            own = {name: cut for (owner, name), cut in cuts.items() if owner == dataset["dataset"] and cut}
            has_estimates = bool(tables["totals"].num_rows)
            labels = {"analysis_labels": analyses[dataset["dataset"]], "set_names": sets[dataset["dataset"]]}
            found.append(
                dataset | labels | {"has_estimates": has_estimates, "cuts": own, "tables": packing.pack(tables)}
            )
    return found


def _read(connection: sql.Connection, part: Slice, cuts: dict[str, int]) -> pa.Table:
    """A slice of every dataset, in a fixed order. `cuts` has the datasets that lose detail."""
    rows = f"from {part.source or part.mart}"
    if cuts:
        lost = " or ".join(f"(dataset = {sql.literal(dataset)} and survives < {cut})" for dataset, cut in cuts.items())
        rows += f" anti join (from report_periods where {lost}) using (dataset, geo, year_end)"
    rows += f" where {part.where}" + (f" group by dataset, {part.group_by}" if part.group_by else "")
    kept = f"select dataset, {part.columns}"
    table = sql.rows(connection, f"{kept}, {part.said_from} {rows} order by all")
    stored = table.select(connection.sql(f"{kept} {rows}").columns) if part.said_from else table
    for name, texts in _said(table, part).items():
        stored = stored.append_column(name, pa.array(texts, pa.string()))
    return stored


def _said(table: pa.Table, part: Slice) -> dict[str, list[str | None]]:
    said: dict[str, list[str | None]] = {name: [] for name in part.said}
    for batch in table.to_batches(_ROWS_AT_ONCE) if said else ():
        rows = batch.to_pylist()
        for name, tell in part.said.items():
            said[name] += map(tell, rows)
    return said


def _rows_of(dataset: str, table: pa.Table | None) -> pa.Table:
    if table is None:
        return pa.table({})
    return table.drop_columns("dataset").filter(pyarrow.compute.equal(table["dataset"], dataset))
