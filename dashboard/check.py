"""Serve the dashboard, open it in Chromium for each dataset, and compare what it shows with the marts.

The marts are read by other queries than the dashboard's. The numbers of a drawing are taken from the answer that the
page received for it.
"""

import argparse
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
from pytest import approx
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import WebDriverWait

from smokemort.export import superset, tables

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "tests/python"))
from report_page import chromium  # type: ignore[import-not-found]  # noqa: E402

SHARE, DEATHS = "Share of deaths", "Deaths a year"
REMARKS = ["caution", "approximate_reason"]
CHARTS = [chart for row in superset.definition()["rows"] for chart in row]
PATIENCE_SECONDS, PAUSE_SECONDS = 180, 4
# Keeps each chart's latest answer.
RECORDER = """
window.answers = {};
const fetchAsUsual = window.fetch;
window.fetch = async (address, options) => {
  const [, id] = decodeURIComponent(address).match(/"slice_id":(\\d+)/) ?? [];
  delete answers[id];
  const response = await fetchAsUsual(address, options);
  if (id) response.clone().json().then((body) => (answers[id] = body.result?.[0] ?? body));
  return response;
};
"""
SHOWN = """
return Object.fromEntries([...document.querySelectorAll("[data-test-chart-id]")].map((chart) => [
  chart.dataset.testChartName,
  { text: chart.innerText, answer: chart.querySelector(".loading") ? null : answers[chart.dataset.testChartId] },
]));
"""


@contextmanager
def served(environment: Path, bundle: Path) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen([HERE / "serve", environment, bundle, str(port)], stdout=subprocess.DEVNULL) as server:
        try:
            while not _is_listening(port):
                if server.poll() is not None:
                    raise SystemExit("Superset did not start.")
                time.sleep(1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Dashboard:
    def __init__(self, driver: Any, address: str, password: str) -> None:
        self.driver = driver
        driver.set_window_size(1500, 2100)
        driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": RECORDER})
        driver.get(f"{address}/login/")
        self._find("#username").send_keys("admin")
        self._find("#password").send_keys(password, Keys.ENTER)
        self._until(lambda: "/login" not in driver.current_url)
        driver.get(f"{address}/superset/dashboard/smokemort/")
        self.chart(CHARTS[0])

    def _until(self, found: Callable[[], Any]) -> Any:
        return WebDriverWait(self.driver, PATIENCE_SECONDS, 1).until(lambda _: found())

    def _find(self, selector: str) -> Any:
        return self._until(lambda: self.driver.find_element("css selector", selector))

    def choose(self, name: str, value: str) -> None:
        """As a reader does: type in a filter, pick the value, and apply it."""
        bar = "[data-test='filter-bar']"
        if value in self._find(bar).text.splitlines():
            return
        self._find(f"#NATIVE_FILTER-{name}").send_keys(value)
        options = (
            "return [...document.querySelectorAll('.ant-select-item-option')].find(o => o.innerText === arguments[0])"
        )
        self._until(lambda: self.driver.execute_script(options, value)).click()
        # The periods follow the dataset.
        time.sleep(PAUSE_SECONDS)
        apply = self._find("[data-test='filter-bar__apply-button']")
        self._until(apply.is_enabled)
        apply.click()

    def chart(self, chart: dict[str, Any]) -> dict[str, Any]:
        """Its text, and the answer that it was drawn from."""
        if "tab" in chart:
            self._until(lambda: self.driver.find_element("xpath", f"//*[@role='tab'][.='{chart['tab']}']")).click()
        if "tab" in chart or chart is CHARTS[0]:
            time.sleep(PAUSE_SECONDS)
        self._until(lambda: self.driver.execute_script(SHOWN).get(chart["name"], {}).get("answer"))
        shown: dict[str, Any] = self.driver.execute_script(SHOWN)[chart["name"]]
        return shown


def expected(connection: duckdb.DuckDBPyConnection, dataset: str, sex: str | None) -> dict[str, dict[Any, float]]:
    """The values of each chart, by the start of its name, for the latest period."""

    def mart(name: str) -> pd.DataFrame:
        rows = connection.execute(f"from {name} where dataset = ?", [dataset]).df()
        return rows[rows["sex"] == sex] if sex else rows

    def shares(rows: pd.DataFrame, *keys: str) -> dict[Any, float]:
        sums = rows.groupby(list(keys))[["attributable_deaths", "deaths"]].sum(skipna=False)
        return dict((sums["attributable_deaths"] / sums["deaths"]).dropna())

    headline = mart("headline_deaths")
    period, lead = headline["period"].max(), headline["analysis"].iloc[0]
    now = headline[headline["period"] == period]
    widest = headline[["widest_geo", "widest_name", "period", "period_start", "year_start", "year_end"]]
    widest = widest.drop_duplicates().rename(columns={"widest_geo": "geo"})
    totals, causes, methods = (
        mart(name).query("subgroup == 'all'").merge(widest)
        for name in ("attributable_deaths", "attributable_deaths_by_cause", "method_comparison")
    )
    trend = totals[totals["analysis"] == lead]
    total = trend[trend["period"] == period]
    causes = causes[(causes["analysis"] == lead) & (causes["period"] == period)].merge(
        connection.execute(
            "select cause, min(label) as label from causes where dataset = ? group by all", [dataset]
        ).df()
    )
    mapped = mart("(select * from attributable_deaths join places using (dataset, geo, geo_level))")
    mapped = mapped.merge(now[["analysis", "year_start", "year_end"]].drop_duplicates())
    mapped = mapped.query("subgroup == 'all' and members_present >= 0.95 * members_total")
    mapped = mapped[mapped.groupby("geo")["is_reliable"].transform("all").astype(bool)]
    by_cause = causes.groupby("label")["annual_attributable_deaths"].sum(skipna=False)
    flagged = {
        "Incomplete": ~now["is_complete"],
        "Unreliable": now["is_reliable"].eq(False) & now["is_complete"] & now["withheld_reason"].isna(),
        "Approximate": now["is_approximate"],
        "Rounded": now["is_rounded"],
        "Withheld": now["withheld_reason"].notna(),
    }
    return {
        "Deaths a year that": dict(total.groupby("period")["annual_attributable_deaths"].sum(skipna=False).dropna()),
        "Share of all": shares(total, "period"),
        "Places with": {flag: now[rows]["geo"].nunique() for flag, rows in flagged.items()},
        "Cautions": dict(now.fillna(dict.fromkeys(REMARKS, "")).groupby(REMARKS)["geo"].nunique()),
        "What is": {(lead, period): now["geo"].nunique()},
        "Share of deaths over": shares(trend, "widest_name", "period_start"),
        "Deaths a year by": dict(by_cause[by_cause > 0]),
        "Share of deaths by US": shares(mapped.query("geo_level == 'state'"), "iso_code"),
        "Share of deaths by country": shares(mapped.query("geo_level != 'state'"), "iso_code"),
        "Places": shares(now, "place_name"),
        "Methods": shares(methods[methods["period"] == period], "widest_name", "analysis"),
    }


def found(start: str, rows: list[dict[str, Any]], period: str) -> dict[Any, float]:
    """The same from a chart's answer."""
    readers: dict[str, Callable[[dict[str, Any]], dict[Any, float]]] = {
        "Deaths a year that": lambda row: {period: row[DEATHS]},
        "Share of all": lambda row: {period: row[SHARE]},
        "Places with": dict,
        "Cautions": lambda row: {tuple(row[name] for name in REMARKS): row["Places"]},
        "What is": lambda row: {(row["analysis"], row["period"]): row["Places"]},
        "Share of deaths over": lambda row: {
            (name, pd.Timestamp(row["period_start"], unit="ms")): row[name] for name in row.keys() - {"period_start"}
        },
        "Deaths a year by": lambda row: {row["cause"]: row[DEATHS]},
        "Share of deaths by US": lambda row: {row["country_id"]: row["metric"]},
        "Share of deaths by country": lambda row: {row["country"]: row["m1"]},
        "Places": lambda row: {row["place_name"]: row[SHARE]},
        "Methods": lambda row: {(row["widest_name"], row["analysis"]): row[SHARE]},
    }
    return {key: value for row in rows for key, value in readers[start](row).items() if value is not None}


def differences(dashboard: Dashboard, values: dict[str, dict[Any, float]]) -> Iterator[str]:
    ((_, period),) = values["What is"]
    # Superset keeps the last dataset's period if this one has it too.
    dashboard.choose("period", period)
    for chart in CHARTS:
        start = next(start for start in values if chart["name"].startswith(start))
        shown = dashboard.chart(chart)
        if "data" not in shown["answer"] and values[start]:
            yield f"{chart['name']}: {shown['answer']}"
        elif (numbers := found(start, shown["answer"].get("data") or [], period)) != approx(values[start]):
            yield f"{chart['name']}: it has {numbers}, and the marts have {values[start]}"
        elif start == "Share of all" and not all(f"{share:.1%}" in shown["text"] for share in values[start].values()):
            yield f"{chart['name']}: it reads {shown['text']!r}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("environment", type=Path, help="where Superset is installed")
    parser.add_argument("out", type=Path, help="the release")
    parser.add_argument("--postgres", metavar="URL", help="a server that holds the same release")
    parser.add_argument("--screenshots", type=Path, metavar="DIR", help="where to save one for each dataset")
    options = parser.parse_args()
    failures = 0
    with tempfile.TemporaryDirectory() as scratch, tables.opened(options.out) as connection:
        superset.write(options.out, bundle := Path(scratch, "dashboard.zip"), options.postgres, "smokemort")
        datasets = [
            name for (name,) in connection.sql("select distinct dataset from headline_deaths order by 1").fetchall()
        ]
        with served(options.environment, bundle) as address, chromium(Path(scratch)) as page:
            dashboard = Dashboard(page.driver, address, (options.environment / "home/password").read_text())
            sex = connection.execute(
                "select max(sex) from headline_deaths where dataset = ?", datasets[-1:]
            ).fetchall()[0][0]
            for dataset, chosen in [*((name, None) for name in datasets), (datasets[-1], sex)]:
                dashboard.choose(*(("sex", chosen) if chosen else ("dataset", dataset)))
                problems = list(differences(dashboard, expected(connection, dataset, chosen)))
                print(f"{dataset}, {chosen or 'both sexes'}:", "\n  ".join(["", *problems]) or "agrees", flush=True)
                failures += len(problems)
                if options.screenshots:
                    page.driver.save_screenshot(options.screenshots / f"{dataset}_{chosen or 'both'}.png")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
