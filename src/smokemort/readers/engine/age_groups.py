"""Of a table's totals, wider age groups and their parts, keep each age once and as finely as it is given."""

from bisect import bisect_left

import numpy as np
import pandas as pd

from smokemort.readers.engine import counts, overlaps
from smokemort.readers.engine.table import Table
from smokemort.readers.parsed import OPEN_AGE
from smokemort.readers.tables import blank_ages
from smokemort.readers.tables.grid import Grid

Span = tuple[int, int]
# An open group from this age is worth more than a few closed groups that stop short of the oldest ages.
_OLD_AGE, _WORTH_OF_OPEN_GROUP = 65, 50
# Publishers round each count, some to the nearest five, and some perturb them.
_ROUNDING_PER_PART, _ROUNDING_SHARE = 5, 0.01
_MOST_OF_UNKNOWN_AGE = 0.02


def finest(table: Table, frame: pd.DataFrame, series: list[str], *, are_counts: bool) -> tuple[pd.DataFrame, bool]:
    """The rows to keep, and whether a group that was dropped held ages that no other row does."""
    grid = table.grid
    frame = frame.assign(series=frame.groupby(series, observed=True, sort=False).ngroup())
    totals, frame = frame[frame["is_total"]], frame[~frame["is_total"]]
    grid.parsed.dropped["total of ages"] += len(totals)
    if frame.empty:
        raise grid.source.error("its rows are not broken down by age, which every method needs.")
    frame = _open_the_rest(grid, frame)
    is_kept, has_holes = _tile(frame)
    if not is_kept.all() and not table.is_publishers:
        overlaps.check(table, frame, pd.Series(is_kept, frame.index))
    grid.parsed.dropped["wider age group beside its parts"] += int((~is_kept).sum())
    frame = frame[is_kept]
    if are_counts and len(totals):
        rows, sums = (
            each.assign(count=each["low"].where(each["state"] == counts.OBSERVED)) for each in (frame, totals)
        )
        rows = blank_ages.widen(grid.parsed, rows.assign(is_blank=rows["state"] == counts.MISSING), sums, series)
        frame, falls_short = _against_totals(table, rows[list(frame)], totals)
        has_holes |= falls_short
    return frame.drop(columns=["series", "is_total", "is_rest"]), has_holes


def _open_the_rest(grid: Grid, frame: pd.DataFrame) -> pd.DataFrame:
    if not frame["is_rest"].any():
        return frame
    is_closed = (frame["state"] != counts.MISSING) & (frame["age_end"] < OPEN_AGE)
    oldest = frame["age_end"].where(is_closed).groupby(frame["series"]).transform("max")
    has_rest = (frame["is_rest"] & (frame["state"] != counts.MISSING)).groupby(frame["series"]).transform("any")
    is_void = np.where(frame["is_rest"], ~has_rest | oldest.isna(), has_rest & (frame["age_start"] > oldest))
    grid.parsed.dropped["age without a number"] += int(is_void.sum())
    starts = frame["age_start"].mask(frame["is_rest"], oldest.fillna(0).astype("int32") + 1)
    return frame.assign(age_start=starts)[~is_void]


def _tile(frame: pd.DataFrame) -> tuple[np.ndarray, bool]:
    """Chooses once for each distinct set of groups, however many series have it."""
    ids, codes = pd.factorize((frame["age_start"].to_numpy(np.int64) + 1) * 10_000 + frame["age_end"].to_numpy() + 1)
    spans = [(int(code // 10_000) - 1, int(code % 10_000) - 1) for code in codes]
    if len(choose(dict.fromkeys(spans, True))) == len(spans):
        return np.ones(len(frame), bool), False
    marks = ids * 2 + (frame["state"].to_numpy() != counts.MISSING)
    order = np.lexsort((marks, frame["series"].to_numpy()))
    is_kept, has_holes = np.zeros(len(frame), bool), False
    chosen: dict[bytes, np.ndarray] = {}
    for rows in np.split(order, np.flatnonzero(np.diff(frame["series"].to_numpy()[order])) + 1):
        if (key := marks[rows].tobytes()) not in chosen:
            held = {spans[mark // 2]: bool(mark % 2) for mark in marks[rows]}
            kept = choose(held)
            has_holes |= _ages(kept) != _ages(set(held))
            chosen[key] = np.array([spans[mark // 2] in kept for mark in marks[rows]])
        is_kept[rows] = chosen[key]
    return is_kept, has_holes


def _ages(spans: set[Span]) -> set[int]:
    return {age for start, end in spans for age in range(start, min(end, 130) + 1)}


def choose(has_number: dict[Span, bool]) -> set[Span]:
    """The most groups with numbers that do not overlap; of equal choices, the one that covers the most ages."""
    spans = sorted(has_number, key=lambda span: span[::-1])
    ends = [end for _, end in spans]
    best: list[tuple[float, tuple[Span, ...]]] = [(0, ())]
    for start, end in spans:
        is_old = end == OPEN_AGE and start >= _OLD_AGE
        worth = 1 + _WORTH_OF_OPEN_GROUP * is_old + (min(end, 130) - start + 1) / 1000
        score, earlier = best[bisect_left(ends, start)]
        score += worth if has_number[start, end] else worth / 1e6
        best.append(max(best[-1], (score, (*earlier, (start, end))), key=lambda choice: choice[0]))
    return set(best[-1][1])


def _against_totals(table: Table, frame: pd.DataFrame, totals: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """Refuses ages that add up to more than their total. Also returns whether any add up to less.

    Where every age is there and much of the total is not, some counts are partial, and nothing says which.
    """
    grid = table.grid
    sums = counts.summed(frame, ["series"]).merge(totals[totals["state"] == counts.OBSERVED], on="series")
    slack = sums["parts"] * _ROUNDING_PER_PART + sums["low_y"] * _ROUNDING_SHARE
    over = sums[sums["low_x"] > sums["low_y"] + slack]
    if len(over) and table.is_publishers and 2 * len(over) <= len(sums):
        grid.parsed.notes.append(
            f"in {len(over):,} series the ages add up to more than their total, so their counts are unknown "
            f"(the first on line {over['line_y'].min()})"
        )
        frame = counts.as_missing(frame, frame["series"].isin(over["series"]))
    elif len(over):
        row = over.iloc[0]
        raise grid.source.error(
            f"the ages add up to {row['low_x']:,.10g}, which is more than their total of {row['low_y']:,.10g}. "
            "Check that the numbers are counts, and that each stands under its own heading.",
            int(row["line_y"]),
        )
    widths = (frame["age_end"] - frame["age_start"] + 1).where(frame["age_start"] >= 0, 0)
    has_every_age = sums["series"].map(widths.groupby(frame["series"]).sum()) > OPEN_AGE
    if len(short := sums[has_every_age & (sums["high_x"] < sums["low_y"] * (1 - _MOST_OF_UNKNOWN_AGE) - slack)]):
        row = short.iloc[0]
        grid.parsed.notes.append(
            f"in {len(short):,} series the ages add up to far less than their total, so their counts are unknown "
            f"(such as {row['low_x']:,.10g} of {row['low_y']:,.10g} for {row['geo']}, {row['year_start']}, "
            f"line {row['line_y']})"
        )
        frame = counts.as_missing(frame, frame["series"].isin(short["series"]))
    return frame, bool((sums["high_x"] < sums["low_y"] - slack).any())
