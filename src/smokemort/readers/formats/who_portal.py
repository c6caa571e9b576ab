"""Exports from the WHO Mortality Database portal."""

import re

import numpy as np
import pandas as pd

from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import blank_ages, cells
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import causes, icd, numbers, places, values
from smokemort.readers.vocabulary.names import snake

_COLUMNS = {"country_code", "year", "sex", "age_group_code", "number"}
_TITLES = {"lung_cancer": re.compile("trachea_bronchus_(and_)?lung"), "all_causes": re.compile("all_causes")}


def read(source: Source) -> Parsed | None:
    header = find_header(source, _COLUMNS.issubset)
    if header is None:
        return None
    grid = Grid(source, header, "WHO portal")
    cells.keep_one_sex(grid, "sex")
    ids, found = _causes(grid)
    frame = pd.DataFrame(
        {
            "geo": grid.labels("country_code", places.country),
            "subgroup": "all",
            "sex": grid.labels("sex", values.one_sex),
            **cells.cause_columns(ids, found),
        }
    )
    frame["year_start"], frame["year_end"] = grid.spans("year", values.years)
    frame["age_start"], frame["age_end"] = grid.spans("age_group_code", _age)
    frame["deaths"], frame["status"] = numbers.counts(grid, "number")
    frame = frame.assign(**cells.bound_columns(grid, "number", frame["deaths"].to_numpy()))
    is_negative = cells.negative(grid, frame["deaths"])
    frame["deaths"] = frame["deaths"].mask(is_negative)
    frame["status"] = frame["status"].astype(str).mask(is_negative, "missing")
    is_total = grid.where("age_group_code", lambda text: snake(text) == "age_all")
    grid.parsed.dropped["total of ages"] += int(is_total.sum())
    frame = frame.assign(count=frame["deaths"], is_blank=(frame["status"] == "missing") & ~is_negative)
    frame = blank_ages.widen(grid.parsed, frame[~is_total], frame[is_total], [*cells.KEYS[:-2], "cause"])
    if frame.empty:
        raise source.error("its rows are not broken down by age, which every method needs.")
    # The portal prints its zeros, so a row that is absent was filtered out.
    is_grouped = any(icd.is_group(cause) for _, cause in found)
    grid.parsed.add("deaths", cells.as_deaths(frame, absent_is_zero=False, is_grouped=is_grouped))
    return grid.parsed


def _age(text: str) -> tuple[int, int]:
    return values.age(snake(text).removeprefix("age").strip("_").replace("_over", "+").replace("all", "0+"))


def _named(text: str) -> list[causes.Cause]:
    return [("name", name) for name, pattern in _TITLES.items() if pattern.search(snake(text))]


def _causes(grid: Grid) -> tuple[np.ndarray, list[causes.Cause]]:
    if "indicator_name" in grid:
        return grid.parse("indicator_name", lambda text: (_named(text) or [causes.cause(text, "name")])[0])
    found = _named(" ".join(grid.preamble))
    if len(found) != 1:
        advice = (
            "this WHO portal export does not say which cause of death it counts. Export lung cancer or "
            "all causes and keep the lines above the header"
        )
        found = [grid.source.hint("cause", causes.cause, advice)]
    return np.zeros(len(grid.rows), int), found
