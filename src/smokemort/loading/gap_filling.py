"""Cut a population that only fills gaps, such as the UN's, down to what the rest of its dataset lacks."""

import json
from collections import Counter
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from smokemort.loading import cache
from smokemort.readers.parsed import Parsed

Row = dict[str, Any]
_POPULATION = ["geo", "subgroup", "year_start", "year_end", "sex"]
_MOST_NAMED = 250
# The population that comes with WONDER's deaths is another vintage of these, with holes at old ages and small counts.
_BEFORE_WONDER = ("Census county", "Census national", "Census ACS")


def apply(rows: list[Row]) -> None:
    """Point the manifest's rows of one dataset at the cut tables. Its places must have been decided."""
    if any(row["format"].startswith(_BEFORE_WONDER) for row in rows):
        for row in rows:
            row["fills_gaps"] |= row["format"] == "CDC WONDER" and "deaths" in row["roles"]
    others = [row for row in rows if not row["fills_gaps"]]
    inputs = [(row["cache_key"], row["renamed_places"]) for row in others]
    for row in rows:
        if row["fills_gaps"] and "population" in row["roles"]:
            key = cache.digest(row["cache_key"], row["part"], row["renamed_places"], inputs)
            cut = cache.parts(key, partial(_cut, row, others))[row["part"]]
            row["dropped"] = row["dropped"] | cut["dropped"]
            row["notes"] = [*row["notes"], *cut["notes"]]
            row["cache_key"], row["roles"] = key, cut["roles"]


def keys(row: Row, role: str, columns: list[str]) -> pd.DataFrame:
    """Some columns of a cached table, with its places as the dataset decided them."""
    frame: pd.DataFrame = cache.table(row, role, columns).to_pandas()
    renamed = json.loads(row["renamed_places"])
    for name in {"geo", "subgroup"} & set(columns):
        frame[name] = frame[name].map(lambda text: renamed.get(text, text).casefold()).astype(str)
    return frame.astype({"sex": str}) if "sex" in columns else frame


def _cut(row: Row, others: list[Row]) -> list[Parsed]:
    own = keys(row, "population", _POPULATION)
    given = [
        keys(other, "population", _POPULATION).drop_duplicates() for other in others if "population" in other["roles"]
    ]
    is_given = np.zeros(len(own), bool)
    if given:
        is_given = pd.MultiIndex.from_frame(own).isin(pd.MultiIndex.from_frame(pd.concat(given)))
    named = {name.casefold() for other in others if set(other["roles"]) - {"population"} for name in other["names"]}
    is_needed = own["geo"].isin(named).to_numpy() if named and "deaths" not in row["roles"] else np.ones(len(own), bool)
    table = cache.table(row, "population").filter(is_needed & ~is_given)
    dropped = {
        "place with nothing but a population": ~is_needed,
        "another file has this population": is_needed & is_given,
    }
    part = Parsed(row["format"], dropped=Counter({reason: int(mask.sum()) for reason, mask in dropped.items()}))
    part.tables = {role: cache.table(row, role) for role in row["roles"] if role != "population"}
    if len(overlap := own[is_needed & is_given].drop_duplicates(["geo", "year_start"])):
        part.notes.append(
            f"another file's population was used for the {len(overlap):,} places and years that both have"
        )
    if table.num_rows:
        part.tables["population"] = table
        supplied = sorted(table["geo"].unique().to_pylist())
        more = f" and {len(supplied) - _MOST_NAMED:,} more" if len(supplied) > _MOST_NAMED else ""
        part.notes.append(f"it supplies the population of {', '.join(supplied[:_MOST_NAMED])}{more}")
    # The part keeps its number within the file.
    return [*(Parsed("") for _ in range(row["part"])), part]
