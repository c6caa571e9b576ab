"""Deaths and exposures from the Human Cause-of-Death data series."""

from itertools import pairwise

import numpy as np
import pandas as pd

from smokemort.readers.formats import hcd_numbering
from smokemort.readers.parsed import OPEN_AGE, Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import numbers, places, values

_STARTS = [0, 1, *range(5, 101, 5)]
_OPEN_STARTS = (85, 90, 95, 100)


def read(source: Source) -> Parsed | None:
    header = find_header(source, {"country", "year", "sex", "agf", "total"}.issubset)
    if header is None:
        return None
    grid = Grid(source, header, "HCD")
    cells.keep_one_sex(grid, "sex", lambda text: "both" if text == "3" else values.sex(text))
    if "cause" not in grid:
        grid.parsed.add("population", cells.as_population(_by_age(grid, _keys(grid), "e", "population")))
        grid.parsed.states_person_years = True
        return grid.parsed
    grid.require(["list"])
    found = hcd_numbering.identify(grid)
    keys = _keys(grid).assign(**cells.cause_columns(found["number"].to_numpy(), hcd_numbering.meanings()))
    deaths = _join_split_cause(_by_age(grid, keys.join(found), "d", "deaths"))
    # HCD prints its zeros, so a row that is absent from part of the list was taken out.
    is_whole = deaths["is_whole"]
    grid.parsed.add(
        "deaths", cells.as_deaths(deaths, absent_is_zero=is_whole, covers_all_causes=is_whole, is_grouped=True)
    )
    return grid.parsed


def _keys(grid: Grid) -> pd.DataFrame:
    keys = pd.DataFrame({"geo": grid.labels("country", places.country), "subgroup": "all"})
    keys["sex"] = grid.labels("sex", values.one_sex)
    keys["year_start"], keys["year_end"] = grid.spans("year", values.years)
    return keys


def _join_split_cause(deaths: pd.DataFrame) -> pd.DataFrame:
    """Add up the two causes of the earlier numbering that are now one. Either alone leaves it missing."""
    if not deaths["is_split"].any():
        return deaths
    split = deaths[deaths["is_split"]]
    is_first = split["given"] == hcd_numbering.SPLIT_CAUSE
    keys = [*cells.KEYS, "code_system", "cause", "is_whole"]
    both = split[is_first].merge(split[~is_first], "outer", keys)
    both["deaths"] = both["deaths_x"] + both["deaths_y"]
    return pd.concat([deaths[~deaths["is_split"]], both[[*keys, "deaths"]]], ignore_index=True)


def _by_age(grid: Grid, keys: pd.DataFrame, prefix: str, name: str) -> pd.DataFrame:
    names = [*(f"{prefix}{age}" for age in _STARTS[:-1]), *(f"{prefix}{age}p" for age in _OPEN_STARTS)]
    grid.require(names)
    wide = {column: numbers.counts(grid, column)[0] for column in names}
    # The open groups overlap the closed ones: each row takes the oldest open group that it has.
    top = np.full(len(keys), _OPEN_STARTS[0])
    for age in _OPEN_STARTS:
        top[~np.isnan(wide[f"{prefix}{age}p"])] = age
    parts = []
    for age in np.unique(top):
        rows = top == age
        closed = {(a, b - 1): wide[f"{prefix}{a}"][rows] for a, b in pairwise(_STARTS) if a < age}
        bands = closed | {(age, OPEN_AGE): wide[f"{prefix}{age}p"][rows]}
        parts.append(cells.stack_ages(keys[rows], bands, name))
    counts = pd.concat(parts, ignore_index=True)
    counts[name] = counts[name].mask(cells.negative(grid, counts[name]))
    return counts
