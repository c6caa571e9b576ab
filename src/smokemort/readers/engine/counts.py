"""A table's numbers as counts that can be added and subtracted: each has a `low`, a `high` and a `state`."""

import re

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


def one_for_each_cell(table: Table, grid: Grid, frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Add up what the profile says are parts, and refuse any other two numbers for one cell."""
    told_apart = [*keys, *(f"part_{name}" for name in table.added_up)]
    frame = frame.assign(**{f"part_{name}": grid.rows[name].array for name in table.added_up})
    if None not in table.added_up.values() and frame.duplicated(told_apart).any():
        frame = _without_repeats(table, grid, frame, told_apart)
    if not table.added_up:
        return frame
    if negative := int((frame["low"] < 0).sum()):
        grid.parsed.notes.append(f"{negative} negative parts were added into their cells as they stand")
    frame = summed(frame, keys)
    if None not in table.added_up.values() and (table.words.hints.absent_rows == "unknown" or "cause" not in keys):
        frame = as_missing(frame, frame["parts"] < np.prod([count or 1 for count in table.added_up.values()]))
    return frame.drop(columns="parts")


def _without_repeats(table: Table, grid: Grid, frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    others = [name for name in table.other_columns() if not table.words.is_unused(name)]
    if "cause" not in keys and len(grid.distinct(table.roles["cause"])) > 1:
        # A population is repeated for each cause, and so beside each cause's name.
        others = []
    grid.rows = grid.rows.assign(position=np.arange(len(frame)))
    for name in others:
        if _differs(grid, frame, keys, name).any():
            selection.keep_totals(grid, name)
    if differing := [name for name in others if _differs(grid, frame, keys, name).any()]:
        differing.sort(key=lambda name: len(grid.distinct(name)))
        selection.refuse_breakdown(grid, differing, _differs(grid, frame, keys, differing[0]))
    frame = frame.iloc[grid.rows["position"]].sort_values("state", kind="stable")
    is_repeat = frame.duplicated(keys)
    is_other = is_repeat & (frame["state"] == OBSERVED) & ~frame.duplicated([*keys, "low"])
    if is_other.any():
        raise grid.source.error(
            "the row gives a second, different number for a cell. Remove one of them. If a blank label or heading "
            "stands for something else than the one before it, fill it in.",
            int(frame["line"][is_other].min()),
        )
    grid.parsed.dropped["repeat of a cell"] += int(is_repeat.sum())
    return frame[~is_repeat].sort_index()


def _differs(grid: Grid, frame: pd.DataFrame, keys: list[str], column: str) -> np.ndarray:
    rows = frame.iloc[grid.rows["position"]][keys]
    found: np.ndarray = (rows.duplicated() & ~rows.assign(other=grid.rows[column].array).duplicated()).to_numpy()
    return found
