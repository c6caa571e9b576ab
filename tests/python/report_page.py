"""The report in headless Chromium, and reports of releases that a test has changed."""

import csv
import json
import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlencode

import duckdb
from selenium import webdriver
from selenium.webdriver.support.ui import Select, WebDriverWait
from support import Release, require_tool

from smokemort.report import page

# Waiting inside the page saves a round trip for each look. A page that draws charts answers slowly, so the drawing
# is called off as a new choice would call it off, until a test asks for a chart.
_SETTLE = """
const [fragment, done] = arguments;
const callOff = () => import("app.js").then(({ state }) => done(++state.drawings));
const look = () => (document.getElementById("summary").ariaBusy === "false" ? callOff() : setTimeout(look, 5));
if (fragment === null) return look();
history.replaceState(null, "", "#elsewhere");
addEventListener("hashchange", look, { once: true });
location.hash = fragment;
"""
_DRAW = "return document.querySelector('main').ariaBusy === 'true' ? import('app.js').then(({ show }) => show()) : null"
VIEW = "Promise.all([import('app.js'), import('choice.js')]).then(([{ state }, { viewOf }]) => viewOf(state.wanted))"


def changed(release, out, script, **options):
    """A copy of a release with some SQL run on it, and its report."""
    shutil.copy(release.out / "smokemort.duckdb", out)
    with duckdb.connect(str(out / "smokemort.duckdb")) as connection:
        connection.execute(script)
        (out / "report.html").write_text(page.render(connection, **options), encoding="utf-8")
    return Release(out)


class Page:
    def __init__(self, driver, downloads):
        self.driver, self.downloads = driver, downloads
        self.width, self.has_seen_requests = None, False

    def open(self, release, width=1200, **choice):
        """The report at a link, once its text is there. A report that is already open is not loaded again."""
        if width != self.width:
            metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
            self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
            self.width = width
        address = (release.out / "report.html").as_uri()
        if self.driver.current_url.partition("#")[0] == address:
            return self.settle(urlencode(choice))
        self.driver.get(f"{address}#{urlencode(choice)}")
        return self.settle()

    def settle(self, fragment=None):
        self.driver.execute_async_script(_SETTLE, fragment)
        return self

    def draw(self):
        self.settle().driver.execute_script(_DRAW)
        return self

    def run(self, expression):
        return self.driver.execute_script(f"return {expression}")

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def choose(self, **values):
        for name, value in values.items():
            Select(self.find(f"#{name}")).select_by_value(value)
            self.settle()

    def press(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)
        return self.settle()

    def texts(self, selector):
        return self.run(f"[...document.querySelectorAll({json.dumps(selector)})].map(each => each.textContent)")

    def text(self, selector):
        return " ".join(self.texts(selector))

    def figures(self):
        return self.run("[...document.querySelectorAll('figure')].map(figure => figure.id)")

    def drawn(self):
        """The figures that have a chart, once each has marks drawn in it."""
        self.draw()
        charted = "[...document.querySelectorAll('figure:has(.chart)')]"
        assert self.run(f"{charted}.filter(figure => !figure.querySelector('.point, .js-line, .hm image'))") == []
        return self.run(f"{charted}.map(figure => figure.id)")

    def traces(self, figure):
        return self.draw().run(f"JSON.parse(JSON.stringify(document.querySelector('#{figure} .chart').data))")

    def trace(self, figure, name):
        return next(trace for trace in self.traces(figure) if trace.get("name") == name)

    def download(self, figure, button, suffix):
        path = self.downloads / f"{figure}.{suffix}"
        path.unlink(missing_ok=True)
        self.find(f"#{figure}-{button}").send_keys(webdriver.Keys.ENTER)
        WebDriverWait(self.driver, 30, 0.05).until(lambda _: path.exists() and path.stat().st_size)
        return path

    def rows(self, figure):
        with self.download(figure, "csv", "csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def copied(self, button):
        self.run("navigator.clipboard.writeText = async (text) => { window.copied = text; }")
        self.find(button).send_keys(webdriver.Keys.ENTER)
        return self.run("window.copied")

    def assert_quiet(self):
        assert [entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"] == []
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        asked = [each["params"]["request"]["url"] for each in events if each["method"] == "Network.requestWillBeSent"]
        self.has_seen_requests |= any("report.html" in url for url in asked)
        assert self.has_seen_requests
        assert [url for url in asked if url.startswith(("http", "ws"))] == []


@contextmanager
def chromium(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = require_tool(shutil.which("chromium"), "Chromium")
    quiet = [
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
        "disable-quic",
        "no-first-run",
    ]
    for flag in ["headless", "disable-gpu", "disable-dev-shm-usage", *quiet, *(["no-sandbox"] * (os.geteuid() == 0))]:
        options.add_argument(f"--{flag}")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    service = webdriver.ChromeService(require_tool(shutil.which("chromedriver"), "chromedriver"))
    with webdriver.Chrome(options, service) as driver:
        yield Page(driver, downloads)
