"""Assemble report.html: one file with its styles, scripts, chart library and data inside."""

import base64
import json
from importlib import resources
from importlib.resources.abc import Traversable
from string import Template

from smokemort.report import extract, names
from smokemort.settings.methods import METHODS
from smokemort.warehouse import sql
from smokemort.wording import answers, flags, numbers, shown
from smokemort.wording.names import MODELS, PEOPLE

# With the chart library's 4.8 MB and the outlines, this keeps the file under 15 MB.
_ROOM_FOR_DATA = 9_550_000


def render(connection: sql.Connection, room: int = _ROOM_FOR_DATA) -> str:
    assets = resources.files("smokemort.report") / "assets"
    refresh = sql.rows(connection, "select * from refreshes order by refresh_id desc limit 1").to_pylist()[0]
    data = {
        "refresh": f"Refresh {refresh['refresh_id']}, {refresh['refreshed_at']:%Y-%m-%d %H:%M} UTC",
        "version": refresh["smokemort_version"],
        "names": names.places(),
        "wording": {
            "people": PEOPLE,
            "models": MODELS,
            "flags": flags.FLAGS,
            "caveats_shown": answers.CAVEATS_SHOWN,
            "rough_digits": numbers.ROUGH_DIGITS,
            "many_countries": shown.MANY_COUNTRIES,
            "methods": {name: method.title for name, method in METHODS.items()},
        },
        "outlines": json.loads((assets / "world_110m.json").read_text(encoding="utf-8")),
        "outlines_licence": (assets / "world_110m.LICENSE").read_text(encoding="utf-8"),
        "datasets": extract.datasets(connection, room),
    }
    return Template((assets / "page.html").read_text(encoding="utf-8")).substitute(
        style=(assets / "style.css").read_text(encoding="utf-8"),
        # Without a bare "<", no name or title can end the script element.
        data=json.dumps(data).replace("<", "\\u003c"),
        plotly=(resources.files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8"),
        modules=json.dumps({"imports": _modules(assets)}),
    )


def _modules(assets: Traversable) -> dict[str, str]:
    """An import map that holds each script itself. Such a script has no folder, so its imports go by name alone."""
    scripts = {file.name: file.read_bytes() for file in assets.iterdir() if file.name.endswith(".js")}
    return {
        name: "data:text/javascript;base64," + base64.b64encode(text.replace(b' from "./', b' from "')).decode()
        for name, text in sorted(scripts.items())
    }
