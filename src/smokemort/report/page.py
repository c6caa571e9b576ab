"""Assemble report.html: one file with its styles, scripts, chart library and data inside."""

import json
from importlib import resources
from string import Template

from smokemort.report import extract, names
from smokemort.warehouse import sql

_SCRIPTS = (
    *("data", "format", "names", "charts", "downloads", "figure", "answer", "citation"),
    *("deaths", "places", "map", "certainty", "life", "forecast", "costs", "survey", "fits"),
    *("finder", "choice", "app"),
)
# With the chart library's 4.8 MB and the outlines, this keeps the file under 15 MB.
_ROOM_FOR_DATA = 9_550_000


def render(connection: sql.Connection, room: int = _ROOM_FOR_DATA) -> str:
    assets = resources.files("smokemort.report") / "assets"
    refresh = sql.rows(connection, "select * from refreshes order by refresh_id desc limit 1").to_pylist()[0]
    data = {
        "refresh": f"Refresh {refresh['refresh_id']}, {refresh['refreshed_at']:%Y-%m-%d %H:%M} UTC",
        "version": refresh["smokemort_version"],
        "names": names.places(),
        "outlines": json.loads((assets / "world_110m.json").read_text(encoding="utf-8")),
        "outlines_licence": (assets / "world_110m.LICENSE").read_text(encoding="utf-8"),
        "datasets": extract.datasets(connection, room),
    }
    return Template((assets / "page.html").read_text(encoding="utf-8")).substitute(
        style=(assets / "style.css").read_text(encoding="utf-8"),
        # Without a bare "<", no name or title can end the script element.
        data=json.dumps(data).replace("<", "\\u003c"),
        plotly=(resources.files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8"),
        script="\n".join((assets / f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS),
    )
