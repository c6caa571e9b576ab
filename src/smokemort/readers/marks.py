"""Settle whether 1,204 or 3.136 is about a thousand or about one, by reading the file both ways.

The two readings differ a thousandfold, so in most cells only one fits the population or the deaths from all causes.
"""

from collections.abc import Callable, Iterable
from typing import Literal, get_args

import pandas as pd
import pyarrow as pa

from smokemort.errors import InputError
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import NeedsError
from smokemort.readers.tables.cells import KEYS
from smokemort.readers.vocabulary.numbers import UnsettledMarkError

Mark = Literal["point", "comma"]
Tables = list[tuple[str, pa.Table]]
_LUNG_CANCER = ("lung_cancer", "C33-C34", "C34", "C349", "162")
# Each range holds every real population with room to spare. The lower ends hold from middle age, in large cells.
_ALL_CAUSE_RATE, _LUNG_RATE, _LUNG_SHARE = (3e-4, 1.5), (5e-6, 0.03), (5e-4, 1.001)
_MIDDLE_AGE, _OLD_AGE, _HIGHEST_RATE_BEFORE_OLD_AGE = 45, 70, 0.3
_FEWEST_EXPECTED = 1.0


class TwoReadingsError(NeedsError):
    """The file alone does not settle its decimal mark, or the unit of its shares. Other files of its dataset may."""

    def __init__(self, problem: NeedsError, readings: dict[str, list[Parsed]]) -> None:
        super().__init__(str(problem), problem.choices, problem.ask)
        self.readings = readings


def read_both_ways(read: Callable[[Mark], list[Parsed]], problem: UnsettledMarkError) -> list[Parsed]:
    readings: dict[str, list[Parsed]] = {}
    faults = []
    for mark in get_args(Mark):
        try:
            readings[mark] = read(mark)
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0] if str(faults[0]) == str(faults[1]) else problem
    if len(readings) == 1:
        return _noted(readings, next(iter(readings)), "its other numbers")
    if parts := choose(readings, []):
        return parts
    raise TwoReadingsError(problem, readings)


def left_to_dataset(read_as_shares: Callable[[], list[Parsed]], problem: NeedsError) -> NeedsError:
    """The refusal of numbers that may be shares, with that reading for the other files to confirm."""
    try:
        return TwoReadingsError(problem, {"share": read_as_shares()})
    except InputError:
        return problem


def tables_of(parts: Iterable[Parsed]) -> Tables:
    return [(role, table) for part in parts for role, table in part.tables.items()]


def choose(readings: dict[str, list[Parsed]], others: Tables) -> list[Parsed] | None:
    """The reading that fits in every cell where the two differ, if the other one does not."""
    misfits = {mark: _misfits(tables_of(parts) + others) for mark, parts in readings.items()}
    shared = set.intersection(*misfits.values())
    fitting = [mark for mark, found in misfits.items() if not found - shared]
    return _noted(readings, fitting[0], "the totals and the population") if len(fitting) == 1 else None


def _noted(readings: dict[str, list[Parsed]], mark: str, evidence: str) -> list[Parsed]:
    for part in readings[mark]:
        if part.tables:
            example = "1,204 as 1204 and 3.136 as a little over 3" if mark == "point" else "3.136 as 3136"
            part.notes.append(f"the decimal mark was taken to be a {mark} ({example}), as only that fits {evidence}")
    return readings[mark]


def _frame(tables: Tables, role: str, more: list[str]) -> pd.DataFrame:
    columns = [*KEYS, *more, role]
    frames = [table.select(columns).to_pandas() for own, table in tables if own == role]
    frame = pd.concat(frames) if frames else pd.DataFrame(columns=columns)
    frame = frame.astype(dict.fromkeys(("geo", "subgroup", "sex", *more), str) | {role: float})
    return frame.astype(dict.fromkeys(("year_start", "year_end", "age_start", "age_end"), int)).dropna()


def _misfits(tables: Tables) -> set[tuple[object, ...]]:
    """Each impossible ratio, with its cell and its two counts."""
    deaths, people = _frame(tables, "deaths", ["cause"]), _frame(tables, "population", [])
    is_total = deaths["cause"] == "all_causes"
    by_people = deaths.merge(people.rename(columns={"population": "base"}), on=KEYS)
    by_total = deaths[~is_total].merge(deaths.loc[is_total, [*KEYS, "deaths"]].rename(columns={"deaths": "base"}))
    found: set[tuple[object, ...]] = set()
    for rows, ranges in (
        (by_people, {"all_causes": _ALL_CAUSE_RATE, **dict.fromkeys(_LUNG_CANCER, _LUNG_RATE)}),
        (by_total, dict.fromkeys(_LUNG_CANCER, _LUNG_SHARE)),
    ):
        low = rows["cause"].map({cause: ends[0] for cause, ends in ranges.items()}).astype(float).fillna(0)
        high = rows["cause"].map({cause: ends[1] for cause, ends in ranges.items()}).astype(float).fillna(1.5)
        if rows is by_people:
            high = high.mask(rows["age_end"].between(1, _OLD_AGE), high.clip(upper=_HIGHEST_RATE_BEFORE_OLD_AGE))
        least = (low * rows["base"]).where(rows["age_start"] >= _MIDDLE_AGE, 0)
        is_misfit = (rows["deaths"] > high * rows["base"]) | ((rows["deaths"] < least) & (least > _FEWEST_EXPECTED))
        found |= set(rows[is_misfit & (rows["deaths"] > 0)].itertuples(index=False, name=None))
    return found
