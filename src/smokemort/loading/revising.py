"""Change the cached tables of a dataset's files by a step that looks at all of them together."""

import json
from collections.abc import Callable
from functools import cache as remembered
from functools import partial
from typing import Any

import pandas as pd

from smokemort.loading import cache
from smokemort.readers.parsed import Parsed

Row = dict[str, Any]
# For some files, by their position: the tables that change, with any notes and rows dropped.
Changes = dict[int, Parsed]


def apply(rows: list[Row], step: Callable[[list[Row]], Changes]) -> None:
    """Point a dataset's rows of the manifest at the changed tables. The step runs only if they are not in the cache."""
    before = [dict(row) for row in rows]
    changes = remembered(partial(step, before))
    inputs = [(row["cache_key"], row["part"], row["renamed_places"], row["counties"]) for row in rows]

    def parts(at: int) -> list[Parsed]:
        part = changes().get(at, Parsed(""))
        if part.tables:
            part.tables = {role: cache.table(before[at], role) for role in before[at]["roles"]} | part.tables
        # The part keeps its number within the file.
        return [*(Parsed("") for _ in range(before[at]["part"])), part]

    for at, row in enumerate(rows):
        key = cache.digest(step.__name__, at, inputs)
        changed = cache.parts(key, partial(parts, at))[-1]
        row["dropped"], row["notes"] = row["dropped"] | changed["dropped"], [*row["notes"], *changed["notes"]]
        if changed["roles"]:
            row["cache_key"] = key


def frame(row: Row, role: str, columns: list[str] | None = None) -> pd.DataFrame:
    """A cached table, with its places as the dataset decided them."""
    found: pd.DataFrame = cache.table(row, role, columns).to_pandas()
    renamed = json.loads(row["renamed_places"])
    for name in {"geo", "parent"} & set(found):
        found[name] = found[name].map(lambda text: renamed.get(text, text)).astype("category")
    return found


def parents(rows: list[Row]) -> dict[str, str]:
    """Each county's state, and each place's parent where a geography file gives it only one."""
    found = {county["geo"]: county["state"] for row in rows for county in row["counties"]}
    for row in (row for row in rows if "geography" in row["roles"]):
        links = frame(row, "geography", ["geo", "parent"]).dropna().drop_duplicates()
        found |= dict(links.drop_duplicates("geo", keep=False).itertuples(index=False))
    return found
