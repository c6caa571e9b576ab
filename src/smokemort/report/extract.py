"""Each dataset's slices of the marts, cut to fit and packed."""

from typing import Any

import pyarrow as pa
import pyarrow.compute

from smokemort.report import packing
from smokemort.report.detail import Cuts, Detail
from smokemort.report.slices import SLICES, Slice
from smokemort.warehouse import sql

_SHOWN_ALONE = ("totals", "fits", "survey_rates", "survey_risks", "warnings")
# Cuts are chosen on estimated sizes, so they aim this far under the room.
_AIM = 0.9
# The order in which datasets are shown, here and wherever else one must lead: real, estimated and recent ones first.
DATASETS = "select * from datasets order by is_synthetic, lead_analysis is null, year_end desc, dataset"


def datasets(connection: sql.Connection, room: int) -> list[dict[str, Any]]:
    """Each dataset that has something to show, with its packed tables in `room` characters in all."""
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
    found = []
    for dataset in sql.rows(connection, DATASETS).to_pylist():
        tables = {name: _rows_of(dataset["dataset"], slices.get(name)) for name in SLICES}
        if any(tables[name].num_rows for name in _SHOWN_ALONE):
            own = {name: cut for (owner, name), cut in cuts.items() if owner == dataset["dataset"] and cut}
            has_estimates = bool(tables["totals"].num_rows)
            found.append(dataset | {"has_estimates": has_estimates, "cuts": own, "tables": packing.pack(tables)})
    return found


def _read(connection: sql.Connection, part: Slice, cuts: dict[str, int]) -> pa.Table:
    """A slice of every dataset, in a fixed order. `cuts` has the datasets that lose detail."""
    query = f"select dataset, {part.columns} from {part.mart}"
    if cuts:
        lost = " or ".join(f"(dataset = {sql.literal(dataset)} and survives < {cut})" for dataset, cut in cuts.items())
        query += f" anti join (from report_periods where {lost}) using (dataset, geo, year_end)"
    query += f" where {part.where}"
    if part.group_by:
        query += f" group by dataset, {part.group_by} order by dataset, {part.group_by}"
    elif cuts:
        # A release stores each mart in the order of its key, which a plain scan keeps and a join may not.
        query += f" order by {part.mart}.rowid"
    return sql.rows(connection, query)


def _rows_of(dataset: str, table: pa.Table | None) -> pa.Table:
    if table is None:
        return pa.table({})
    return table.drop_columns("dataset").filter(pyarrow.compute.equal(table["dataset"], dataset))
