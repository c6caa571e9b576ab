"""Which years are only partly there, by the days on which records fall."""

from collections.abc import Iterable
from datetime import date

import numpy as np
import pandas as pd

# A stretch with no record is a gap if so many were expected in it. Chance gives that once in nine million.
_MOST_EXPECTED = 16
# Shorter stretches are passed over, for offices that move a date to the start of its week.
_SHORTEST_GAP_DAYS = 7
_FEWEST_DAYS_OF_MONTH = 20
# Epidemics raise some months far above the median, but none falls this far below it, nor a year below the largest.
_THIN_MONTH, _THIN_YEAR = 1 / 3, 0.1


def part_years(records_by_day: Iterable[list[int]]) -> list[int]:
    """Each entry is a year, month and day, with 0 for unknown, and the number of records."""
    days = pd.DataFrame(list(records_by_day), columns=["year", "month", "day", "records"])
    totals = days.groupby("year")["records"].sum()
    dated = days[days["month"] > 0]
    # One day for all records, such as 1 July, only stands for the year.
    if len(dated[["month", "day"]].drop_duplicates()) < 2:
        return []
    has_days = dated["day"].nunique() >= _FEWEST_DAYS_OF_MONTH
    # Late registrations bring a few deaths of earlier years.
    partial = set(totals.index[totals < _THIN_YEAR * totals.max() - _MOST_EXPECTED])
    for year, own in dated.groupby("year"):
        months = np.bincount(own["month"] - 1, own["records"], 12)
        usual = np.median(months)
        is_thin = months.min() < _THIN_MONTH * usual - 3 * np.sqrt(usual)
        if is_thin or _has_gap(months, 1) or (has_days and _has_gap(_by_day(own), _SHORTEST_GAP_DAYS)):
            partial.add(year)
    return sorted(map(int, partial))


def _by_day(own: pd.DataFrame) -> np.ndarray:
    known = own[own["day"] > 0]
    starts = np.array([date(2001, month, 1).timetuple().tm_yday - 1 for month in range(1, 13)])
    return np.bincount(starts[known["month"] - 1] + known["day"] - 1, known["records"], 365)


def _has_gap(records: np.ndarray, shortest: int) -> bool:
    longest = int(np.diff(np.flatnonzero(records), prepend=-1, append=len(records)).max()) - 1
    return longest >= shortest and longest * records.sum() >= _MOST_EXPECTED * max(len(records) - longest, 1)
