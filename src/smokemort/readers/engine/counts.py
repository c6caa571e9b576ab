"""A table's numbers as counts that can be added and subtracted: each has a `low`, a `high` and a `state`."""

import re
from functools import partial

import numpy as np
import pandas as pd

from smokemort.readers.engine import selection
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid, categorical
from smokemort.readers.vocabulary import numbers
from smokemort.readers.vocabulary.names import fold
from smokemort.settings.hints import as_list

STATES = ("observed", "suppressed", "missing")
OBSERVED, SUPPRESSED, MISSING = range(3)
# Provisional, estimated, revised and a break in the series.
_USUAL_FLAGS = ("p", "e", "r", "b")
_SUMS = {"low": "sum", "high": "sum", "state": "max", "line": "min"}


def strip_flags(table: Table) -> None:
    """Take flags off the numbers. Where a number is blank, a flag in a column of its own stands for it."""
    grid, hints = table.grid, table.words.hints
    signs = numbers.signs(grid)
    for old, new in (hints.replace or {}).get("value", {}).items():
        grid.recode(VALUE, partial(re.compile(old).sub, new))
    for column in selection.columns_named(table, as_list((hints.columns or {}).get("flag"))):
        is_sign = ~grid.where(VALUE, bool) & grid.where(column, lambda text: fold(text) in signs)
        own, flags = grid.rows[VALUE].cat, grid.rows[column].cat
        codes = np.where(is_sign, flags.codes.astype(np.int64) + len(own.categories), own.codes)
        grid.rows = grid.rows.assign(**{VALUE: categorical(codes, [*own.categories, *flags.categories])})
    flag = "|".join(map(re.escape, as_list(hints.flags) or _USUAL_FLAGS))
    pattern = re.compile(rf"(.*?[\d:]) ?((?:{flag}){{1,4}}|[\[(](?:{flag}|note \d+)[\])]|[*†‡¹²³⁴-⁹]+)", re.IGNORECASE)
    seen = set()

    def bare(text: str) -> str:
        if text[-1:] in "0123456789" or fold(text) in signs or not (found := pattern.fullmatch(text)):
            return text
        seen.add(found[2])
        return found[1]

    grid.recode(VALUE, bare)
    if seen:
        grid.parsed.notes.append(f"numbers were read without their flags ({', '.join(sorted(seen))})")


def read(grid: Grid, column: str) -> dict[str, np.ndarray]:
    found, status = numbers.counts(grid, column)
    state = np.array([STATES.index(name) for name in status.categories], np.int8)[status.codes]
    low, high = found.copy(), found.copy()
    if (is_unknown := state != OBSERVED).any():
        numbers.note_dashes(grid, column)
        bounds = cells.bound_columns(grid, column, found)
        low[is_unknown] = np.nan_to_num(bounds["deaths_at_least"][is_unknown])
        high[is_unknown] = np.nan_to_num(bounds["deaths_at_most"][is_unknown], nan=np.inf)
    return {"low": low, "high": high, "state": state}


def summed(frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Adds `parts`, the number of rows in each sum."""
    groups = frame.groupby(keys, observed=True, sort=False)
    sums = groups.agg(_SUMS).assign(parts=groups.size()).reset_index()
    return sums.assign(high=sums["high"].fillna(np.inf))


def as_missing(frame: pd.DataFrame, mask: pd.Series) -> pd.DataFrame:
    return frame.assign(
        low=frame["low"].mask(mask, 0), high=frame["high"].mask(mask, np.inf), state=frame["state"].mask(mask, MISSING)
    )
