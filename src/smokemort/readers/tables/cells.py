"""Steps that the table readers share in getting from rows to cells."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from smokemort.readers.tables.grid import Grid, categorical
from smokemort.readers.vocabulary import causes, numbers, values

KEYS = ["geo", "subgroup", "year_start", "year_end", "sex", "age_start", "age_end"]


def keep_one_sex(grid: Grid, column: str, parse: Callable[[str], str] = values.sex) -> None:
    """Drop the rows for both sexes together and for unknown sex."""
    for label, reason in (("both", "total of both sexes"), ("unknown", "unknown sex")):
        grid.drop(np.asarray(grid.labels(column, parse) == label), reason)
    if grid.rows.empty:
        raise grid.source.error("it has no rows for women or men apart. Every method needs them by sex.")


def drop_subtotals(grid: Grid, ids: np.ndarray, found: Sequence[causes.Cause]) -> np.ndarray:
    """Drop groups of codes whose parts are listed too. Returns `ids` for the rows that remain."""
    try:
        subtotals = causes.subtotals(found)
    except ValueError as problem:
        raise grid.source.error(f"{problem}.") from None
    is_subtotal = np.array([each in subtotals for each in found], bool)[ids]
    grid.drop(is_subtotal, "subtotal of causes")
    return ids[~is_subtotal]


def cause_columns(ids: np.ndarray, found: Sequence[causes.Cause]) -> dict[str, pd.Categorical]:
    return {
        "code_system": categorical(ids, [system for system, _ in found]),
        "cause": categorical(ids, [cause for _, cause in found]),
    }


def bound_columns(grid: Grid, column: str, counts: np.ndarray) -> dict[str, np.ndarray]:
    """The range of suppressed counts in a file that states no rule. If it shows no zero, it may hide zeros too."""
    lows, highs = numbers.suppressed_range(grid, column, least=int((counts == 0).any()), most=9)
    return {"deaths_at_least": lows, "deaths_at_most": highs}


def negative(grid: Grid, counts: pd.Series) -> pd.Series:
    """A publisher's negative counts, which are to be read as unknown: the user cannot correct them."""
    if found := int((counts < 0).sum()):
        grid.parsed.notes.append(f"{found:,} negative counts, down to {counts.min():g}, are taken as unknown")
    return counts < 0


def as_deaths(
    frame: pd.DataFrame,
    *,
    absent_is_zero: bool | pd.Series,
    covers_all_causes: bool | pd.Series = False,
    covers_all_ages: bool = False,
    is_grouped: bool | pd.Series = False,
) -> pd.DataFrame:
    """Add what the file says about its own completeness; `parsed.SCHEMAS` explains each flag."""
    if "status" not in frame:
        frame = frame.assign(status=categorical(frame["deaths"].isna().to_numpy(int), ["observed", "missing"]))
    if "deaths_at_least" not in frame:
        frame = frame.assign(deaths_at_least=np.nan, deaths_at_most=np.nan)
    return frame.assign(
        absent_is_zero=absent_is_zero,
        covers_all_causes=covers_all_causes,
        covers_all_ages=covers_all_ages,
        is_grouped=is_grouped,
    )


def as_population(frame: pd.DataFrame) -> pd.DataFrame:
    """Known populations, once each: exports repeat them for every cause."""
    return frame.loc[frame["population"].notna(), [*KEYS, "population"]].drop_duplicates()


def stack_ages(keys: pd.DataFrame, bands: dict[tuple[int, int], np.ndarray], name: str) -> pd.DataFrame:
    """From a column for each age group to a row for each."""
    stacked = keys.iloc[np.tile(np.arange(len(keys)), len(bands))].reset_index(drop=True)
    stacked["age_start"], stacked["age_end"] = np.repeat(np.array(list(bands), np.int32), len(keys), axis=0).T
    stacked[name] = np.concatenate(list(bands.values()))
    return stacked
