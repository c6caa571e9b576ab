"""What a dataset's cached tables hold, summed up for each place, subgroup, period and sex."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute

from smokemort.loading import cache, spelling
from smokemort.loading.geography.nesting import Nesting
from smokemort.readers.parsed import OPEN_AGE

# Place, subgroup, first year, last year and sex.
Key = tuple[str, str, int, int, str]
ROLES = ("deaths", "population", "prevalence")
_KEYS = ["geo", "subgroup", "year_start", "year_end", "sex"]
_LUNG_CANCER = re.compile(r"lung_cancer|(C3[34]\d*|162\d*)([-,](C3[34]\d*|16[23]\d*))*")


@dataclass
class Cells:
    ages: set[tuple[int, int]] = field(default_factory=set)
    has_lung_cancer: bool = False
    has_all_causes: bool = False


@dataclass
class Holdings:
    cells: dict[str, dict[Key, Cells]] = field(default_factory=lambda: {role: {} for role in ROLES})
    causes: set[tuple[str, str]] = field(default_factory=set)
    # The parts of each place that can be added up from them, in each way that it is divided.
    parts: dict[str, list[set[str]]] = field(default_factory=dict)


def of(rows: list[dict[str, Any]]) -> Holdings:
    """From the manifest's rows for one dataset."""
    found = Holdings()
    spellings = next(iter(spelling.by_dataset(rows).values()), {})
    for row in rows:
        renamed = json.loads(row["renamed_places"])
        names = {name: spellings.get(name.casefold(), name) for name in row["subgroups"]}
        for name in (*row["places"]["settled"], *row["places"]["open"]):
            names[name] = spellings.get(renamed.get(name, name).casefold(), name)
        for role in set(ROLES) & set(row["roles"]):
            _add(found, role, cache.table(row, role).unify_dictionaries().combine_chunks(), names)
        division = {each["piece"]: each["division"] for each in row.get("divisions", ())}
        links = (link for link in row.get("parents", ()) if link["source"] in ("file", "us"))
        for parent, parts in Nesting((link["geo"], link["parent"]) for link in links).parts.items():
            ways = {division.get(part, 0) for part in parts}
            found.parts[parent] = [{part for part in parts if division.get(part, way) == way} for way in sorted(ways)]
    return found


def _add(found: Holdings, role: str, table: pa.Table, names: dict[str, str]) -> None:
    has_lung, has_all = np.zeros((2, table.num_rows), bool)
    if role == "deaths":
        pairs = table.group_by(["code_system", "cause"]).aggregate([])
        found.causes |= set(zip(pairs["code_system"].to_pylist(), pairs["cause"].to_pylist(), strict=True))
        causes = table["cause"].chunk(0)
        texts, ids = causes.dictionary.to_pylist(), causes.indices.to_numpy()
        is_whole = table["covers_all_causes"].to_numpy()
        has_all = np.isin(texts, ("all_causes", "other_causes"))[ids] | is_whole
        # A full list of single codes has no row where nobody died of lung cancer.
        has_lung = np.array([bool(_LUNG_CANCER.fullmatch(text)) for text in texts])[ids]
        has_lung |= is_whole & ~table["is_grouped"].to_numpy()
    columns = [*_KEYS, "age_start", "age_end"]
    flagged = table.select(columns).append_column("lung", [has_lung]).append_column("all", [has_all])
    cells = flagged.group_by(columns).aggregate([("lung", "any"), ("all", "any")])
    cells = cells.filter(pyarrow.compute.greater_equal(cells["age_start"], 0))
    plain = (cells[name].to_pandas().tolist() for name in (*columns, "lung_any", "all_any"))
    for geo, subgroup, first, last, sex, start, end, lung, whole in zip(*plain, strict=True):
        key = (names.get(geo, geo), names.get(subgroup, subgroup), first, last, sex)
        own = found.cells[role].get(key) or found.cells[role].setdefault(key, Cells())
        # A group that ends above 110 is as good as open.
        own.ages.add((start, OPEN_AGE if end >= 110 else end))
        own.has_lung_cancer |= lung
        own.has_all_causes |= whole
