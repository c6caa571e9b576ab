"""The places of a CDC WONDER export. A place is read only if the filters hold all of it."""

import re
from functools import cache

import numpy as np
import pandas as pd

from smokemort.project import seed
from smokemort.readers.formats.wonder_query import Query
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import counties, places
from smokemort.readers.vocabulary.names import clean

_FINEST_FIRST = ("count", "state", "division", "region")
_HHS_REGIONS = (
    "CT ME MA NH RI VT",
    "NJ NY",
    "DE DC MD PA VA WV",
    "AL FL GA KY MS NC SC TN",
    "IL IN MI MN OH WI",
    "AR LA NM OK TX",
    "IA KS MO NE",
    "CO MT ND SD UT WY",
    "AZ CA HI NV",
    "AK ID OR WA",
)


def read(grid: Grid, query: Query, groupings: list[str]) -> pd.Categorical | str:
    filters = query.filters("geo")
    if len({"occurrence" in name for name in (*groupings, *filters)}) > 1:
        raise grid.source.error(
            "it combines places of residence with places of occurrence, so a row holds only some of a "
            "place's deaths. Export it again by residence alone."
        )
    if not groupings:
        return _only_place(grid, query)
    column = min(groupings, key=lambda name: [kind in name for kind in _FINEST_FIRST].index(True))
    # No filter is finer than a county.
    for name, items in filters.items() if "count" not in column else ():
        whole = _whole(items)
        ids, labels = grid.parse(column, str)
        for index, label in enumerate(labels):
            if lacking := _units(_name(label)) - whole:
                grid.refuse(
                    np.equal(ids, index),
                    f"its filter on {name} holds only part of {label}, and not all of {min(lacking)}. "
                    "Export it again with all of that place, or with Group Results By State or County.",
                )
    if "count" in column:
        for label, code in grid.rows[[column, f"{column}_code"]].drop_duplicates().to_numpy():
            if fips := counties.code(clean(code)):
                grid.parsed.places.counties[_name(clean(label))] = fips
    return grid.labels(column, _name)


def _only_place(grid: Grid, query: Query) -> str:
    filters, chosen = query.filters("geo"), query.values("geo")
    if len(chosen) == 1:
        if (code := re.search(r"\((\d{5})\)$", chosen[0])) and (fips := counties.code(code[1])):
            grid.parsed.places.counties[_name(chosen[0])] = fips
        return _name(chosen[0])
    if query.is_known and not chosen:
        return "USA"
    advice = "it does not name one place. Export it again with Group Results By State"
    if not chosen:
        return grid.source.hint("geo", places.us_place, advice)
    whole = frozenset.intersection(*map(_whole, filters.values()))
    if same := [name for name, states in _states_in().items() if states == whole]:
        return same[0]
    name = grid.source.hint("geo", places.us_place, advice)
    if name in _states_in():
        raise grid.source.error(
            f"the geo given for this file is {name}, but its filter holds other places or only part of it "
            f"({'; '.join(chosen)[:60]!r}). Give the area a name of its own, or export it by state."
        )
    return name


def _name(text: str) -> str:
    return places.us_place(re.sub(r"^(Census Region|Division) \d+: | \([A-Z\d-]+\)$", "", text))


def _whole(items: list[str]) -> frozenset[str]:
    return frozenset(unit for item in items for unit in _units(_name(item)))


def _units(name: str) -> frozenset[str]:
    """The states of a place; a county, or a place that we do not know, stands for itself."""
    if found := re.match(r"HHS Region #?(10|[1-9])\b", name):
        return frozenset(_HHS_REGIONS[int(found[1]) - 1].split())
    return _states_in().get(name, frozenset([name]))


@cache
def _states_in() -> dict[str, frozenset[str]]:
    parents = {row["geo"]: row["parent"] for row in seed("us_places")}
    states: dict[str, frozenset[str]] = {}
    for state in places.states_by("fips").values():
        place: str | None = state
        while place:
            states[place] = states.get(place, frozenset()) | {state}
            place = parents.get(place)
    return states
