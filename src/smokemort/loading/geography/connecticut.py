"""Connecticut in the years whose deaths are by county and whose people are by planning region, or the reverse.

No county or region then has a rate, but the state has: it gets deaths of its own, and takes its parts' people.
"""

import pandas as pd

from smokemort.loading import revising
from smokemort.loading.geography import american
from smokemort.loading.revising import Changes, Row
from smokemort.readers.parsed import Parsed
from smokemort.readers.territories import sum_of_deaths

_STATE = "CT"
# The largest county has a quarter of the deaths. Where the others have this many, its absent row is no zero.
_FEWEST_TELLING = 36


def apply(rows: list[Row]) -> None:
    if all(_divisions(rows)):
        revising.apply(rows, _add_state)


def _divisions(rows: list[Row]) -> tuple[set[str], set[str]]:
    own = [county for row in rows for county in row["counties"] if county["state"] == _STATE]
    regions = {county["geo"] for county in own if american.is_planning_region(county)}
    return {county["geo"] for county in own} - regions, regions


def _add_state(rows: list[Row]) -> Changes:
    deaths = {at: revising.frame(row, "deaths") for at, row in enumerate(rows) if "deaths" in row["roles"]}
    people = [revising.frame(row, "population").dropna() for row in rows if "population" in row["roles"]]
    counties, regions = _divisions(rows)
    changes: Changes = {}
    for at, frame in deaths.items():
        sums = []
        for own, other, fewest in ((counties, regions, 8), (regions, counties, 9)):
            years = _years(people, other) - _years(people, own) - _years(list(deaths.values()), {_STATE, *other})
            parts = frame[frame["geo"].isin(own) & frame["year_start"].isin(years)]
            present = parts.groupby(["year_start", "subgroup"], observed=True)["geo"].transform("nunique")
            if len(parts := parts[present >= max(len(own), fewest)]):
                parts = parts.drop_duplicates().assign(geo=_STATE)
                sums.append(sum_of_deaths(parts, len(own), lambda sums: sums["deaths"] < _FEWEST_TELLING))
        if sums:
            note = "Connecticut's deaths were added up where its people are divided another way"
            changes[at] = Parsed("", notes=[note])
            changes[at].add("deaths", pd.concat([frame, *sums]))
    return changes


def _years(frames: list[pd.DataFrame], places: set[str]) -> set[int]:
    return {year for frame in frames for year in frame.loc[frame["geo"].isin(places), "year_start"].unique()}
