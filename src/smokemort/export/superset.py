"""`smokemort dashboard`: dashboard.yml and a connection, as the ZIP file that Superset imports."""

import json
import sys
import uuid
import zipfile
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any

import yaml

from smokemort.errors import InputError
from smokemort.export import tables
from smokemort.export.files import replacing
from smokemort.publish import database, release
from smokemort.publish.postgres import address
from smokemort.warehouse.sql import rows
from smokemort.wording import flags
from smokemort.wording.first_screen import DATASETS
from smokemort.wording.shown import STANDS_FOR_ITS_PLACE

Config = dict[str, Any]

_FILTERS = ("dataset", "period", "sex")
_HEADINGS = {"place_name": "Place", "widest_name": "Place", "title": "Dataset", "period_start": "Year"}
_HAS_STATES = "select dataset, bool_or(geo_level in ('state', 'county')) from headline_deaths group by dataset"
# Superset asks for the password where it finds this.
_MASK = "X" * 10
# A connection that is only read-only can still read and write the server's other files, from SQL Lab.
_CONFINED = {"read_only": True, "config": {"enable_external_access": False, "lock_configuration": True}}


def definition() -> Config:
    text = (resources.files("smokemort.export") / "dashboard.yml").read_text(encoding="utf-8")
    found: Config = yaml.safe_load(text)
    shared = {
        "flags": flags.as_sql(),
        "is_unreliable": flags.IS_UNRELIABLE,
        "stands_for_its_place": STANDS_FOR_ITS_PLACE,
    }
    for dataset in found["datasets"].values():
        dataset["sql"] = dataset["sql"].format(**found["snippets"], **shared)
    return found


def write(out: Path, to: Path, postgres: str | None, schema: str) -> None:
    if to.suffix.lower() != ".zip":
        raise InputError(f"{to}: --to takes a file that ends in .zip.")
    with tables.opened(out) as connection:
        columns = {mart.name: {column.name for column in mart.columns} for mart in database.marts(connection)}
        if "headline_deaths" not in columns:
            raise InputError(f"{out} is from an earlier smokemort, and lacks headline_deaths. Run `smokemort refresh`.")
        if "caution" not in columns["headline_deaths"]:
            note = "is from an earlier smokemort, so the chart of cautions cannot be drawn yet."
            print(f"{out} {note} Run `smokemort refresh`.", file=sys.stderr)
        has_states = dict(connection.execute(_HAS_STATES).fetchall())
        shown = [name for name in rows(connection, DATASETS)["dataset"].to_pylist() if name in has_states]
    if not shown:
        raise InputError(f"{out} has no rows in headline_deaths, so there is nothing to show. See the mart analyses.")
    if postgres:
        bundle = _Bundle(definition(), address.parse(postgres).url(_MASK), schema, {})
    else:
        url = f"duckdb:///{(out / release.DATABASE).resolve()}"
        bundle = _Bundle(definition(), url, None, {"connect_args": _CONFINED})
    with replacing(to) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, config in bundle.files(shown[0], "US states" if has_states[shown[0]] else "Countries").items():
            archive.writestr(f"smokemort/{name}.yaml", yaml.safe_dump(config | {"version": "1.0.0"}))


@dataclass
class _Bundle:
    definition: Config
    address: str
    schema: str | None
    engine_params: Config

    @property
    def charts(self) -> list[Config]:
        return [chart for row in self.definition["rows"] for chart in row]

    def files(self, first_dataset: str, first_tab: str) -> dict[str, Config]:
        return {
            "metadata": {"type": "Dashboard"},
            "databases/smokemort": self._database(),
            **{f"datasets/smokemort/{name}": self._dataset(name) for name in self.definition["datasets"]},
            **{f"charts/{number}": self._chart(chart) for number, chart in enumerate(self.charts, 1)},
            "dashboards/smokemort": self._dashboard(first_dataset, first_tab),
        }

    def _id(self, *names: object) -> str:
        """Superset keeps a connection, chart or dataset whose id it has seen, so an id changes with its makings."""
        makings = [self.address, self.schema, *self.engine_params.values(), *names]
        return str(uuid.uuid5(uuid.NAMESPACE_URL, json.dumps(makings)))

    def _dataset_id(self, name: str) -> str:
        return self._id(name, self.definition)

    def _database(self) -> Config:
        return {
            "uuid": self._id(),
            "database_name": f"smokemort {self._id()[:4]}",
            "sqlalchemy_uri": self.address,
            "expose_in_sqllab": True,
            "extra": {"engine_params": self.engine_params},
        }

    def _dataset(self, name: str) -> Config:
        own, guard = self.definition["datasets"][name], self.definition["sums_only_if"]
        sums = [
            each | {"metric_name": metric, "expression": f"case when {guard} then {each['expression']} end"}
            for metric, each in self.definition["sums"].items()
        ]
        counts = [{"metric_name": metric, "expression": sql} for metric, sql in own.get("metrics", {}).items()]
        columns = [
            {
                "column_name": column,
                "verbose_name": _HEADINGS.get(column, column.capitalize()),
                "type": "DATE" if column == "period_start" else "VARCHAR",
                "is_dttm": column == "period_start",
                "groupby": True,
                "filterable": True,
            }
            for column in (*_FILTERS, *own["columns"])
        ]
        return {
            "uuid": self._dataset_id(name),
            "database_uuid": self._id(),
            "table_name": f"smokemort_{name}_{self._dataset_id(name)[:4]}",
            "schema": self.schema,
            "sql": own["sql"],
            "columns": columns,
            "metrics": sums + counts,
        }

    def _chart(self, chart: Config) -> Config:
        where = [
            {"expressionType": "SQL", "clause": clause.upper(), "sqlExpression": sql}
            for clause in ("where", "having")
            for sql in chart.get(clause, [])
        ]
        return {
            "uuid": self._id(chart["name"], self.definition),
            "dataset_uuid": self._dataset_id(chart["dataset"]),
            "slice_name": chart["name"],
            "viz_type": chart["params"]["viz_type"],
            "params": {"query_mode": "aggregate", "order_desc": True, "color_pn": False, "adhoc_filters": where}
            | chart["params"],
        }

    def _dashboard(self, first_dataset: str, first_tab: str) -> Config:
        chosen = {
            "extraFormData": {"filters": [{"col": "dataset", "op": "IN", "val": [first_dataset]}]},
            "filterState": {"value": [first_dataset]},
        }
        trends = [number for number, chart in enumerate(self.charts, 1) if chart.get("all_periods")]
        filters = [
            self._filter("dataset", [], enableEmptyFilter=True) | {"defaultDataMask": chosen},
            self._filter("period", trends, enableEmptyFilter=True, defaultToFirstItem=True, sortAscending=False)
            | {"cascadeParentIds": ["NATIVE_FILTER-dataset"], "requiredFirst": True},
            self._filter("sex", []),
        ]
        return {
            "uuid": str(uuid.uuid5(uuid.NAMESPACE_URL, "smokemort dashboard")),
            "dashboard_title": self.definition["title"],
            "slug": "smokemort",
            "published": True,
            "position": self._position(first_tab),
            "metadata": {"native_filter_configuration": filters, "cross_filters_enabled": False},
        }

    def _filter(self, column: str, not_on: list[int], **controls: bool) -> Config:
        return {
            "id": f"NATIVE_FILTER-{column}",
            "type": "NATIVE_FILTER",
            "filterType": "filter_select",
            "name": column.capitalize(),
            "targets": [{"datasetUuid": self._dataset_id("headline"), "column": {"name": column}}],
            "controlValues": {"multiSelect": False, "creatable": False} | controls,
            "defaultDataMask": {"extraFormData": {}, "filterState": {}},
            "cascadeParentIds": [],
            "scope": {"rootPath": ["ROOT_ID"], "excluded": not_on},
        }

    def _position(self, first_tab: str) -> Config:
        """Superset's layout: a tree, stored flat."""
        nodes: Config = {"DASHBOARD_VERSION_KEY": "v2"}

        def add(kind: str, name: str, above: list[str], **meta: object) -> list[str]:
            nodes[name] = {"id": name, "type": kind, "parents": above, "children": [], "meta": meta}
            if above:
                nodes[above[-1]]["children"].append(name)
            return [*above, name]

        def add_row(charts: list[Config], above: list[str]) -> None:
            row = add("ROW", f"ROW-{len(nodes)}", above, background="BACKGROUND_TRANSPARENT")
            for chart in charts:
                number, (width, height) = self.charts.index(chart) + 1, chart["size"]
                own = {"chartId": number, "uuid": self._chart(chart)["uuid"], "sliceName": chart["name"]}
                add("CHART", f"CHART-{number}", row, width=width, height=height, **own)

        grid = add("GRID", "GRID_ID", add("ROOT", "ROOT_ID", []))
        for charts in self.definition["rows"]:
            if "tab" not in charts[0]:
                add_row(charts, grid)
                continue
            tabs = add("TABS", f"TABS-{len(nodes)}", grid)
            for chart in sorted(charts, key=lambda chart: chart["tab"] != first_tab):
                add_row([chart], add("TAB", f"TAB-{len(nodes)}", tabs, text=chart["tab"]))
        return nodes
