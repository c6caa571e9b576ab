"""A dataset's deaths and people as one table of places by cells, in which places can be added up and compared."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute

from smokemort.loading import cache, spelling

_PERIOD = ["year_start", "year_end"]
_CELL = ["is_deaths", "subgroup", *_PERIOD, "sex", "cause", "age_start", "age_end"]
# The largest causes of a file, and the best-filled cells of deaths and of people, are plenty to tell places apart.
_CAUSES, _CELLS = 20, 240
_MOST_ERAS = 4
_COARSEST_ROUNDING = 1000


def read(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """From the manifest's rows of one dataset: `geo`, a number for each `cell`, and `count`, in the files' order."""
    spellings = next(iter(spelling.by_dataset(rows).values()))
    tables = [_table(row, role, spellings) for role in ("deaths", "population") for row in rows if role in row["roles"]]
    frame = pa.concat_tables(tables, promote_options="permissive").to_pandas()
    frame = _with_wider_ages(frame[frame["age_start"] >= 0])
    frame["cell"] = frame.groupby(_CELL, observed=True, dropna=False).ngroup()
    return frame[["geo", "cell", "is_deaths", *_PERIOD, "count"]]


def _table(row: dict[str, Any], role: str, spellings: dict[str, str]) -> pa.Table:
    keys = [name for name in _CELL[1:] if role == "deaths" or name != "cause"]
    table = cache.table(row, role, ["geo", *keys, role]).rename_columns(["geo", *keys, "count"]).unify_dictionaries()
    if role == "deaths":
        largest = table.group_by("cause").aggregate([("count", "sum")]).sort_by([("count_sum", "descending")])
        table = table.filter(pyarrow.compute.is_in(table["cause"], pa.array(largest["cause"][:_CAUSES].to_pylist())))
    batches = [pa.record_batch(spelling.respelled(each, row, spellings), table.schema) for each in table.to_batches()]
    table = pa.Table.from_batches(batches, table.schema)
    return table.append_column("is_deaths", [np.full(len(table), role == "deaths")])


def _with_wider_ages(frame: pd.DataFrame) -> pd.DataFrame:
    """Where one place has 55-64 and another 55-59 and 60-64, the second gets their sum too."""
    found = [frame]
    for _, rows in frame.groupby("is_deaths"):
        groups = rows[["age_start", "age_end"]].drop_duplicates()
        for start, end in groups.to_numpy():
            if ((groups["age_start"] >= start) & (groups["age_end"] <= end)).sum() > 1:
                years = rows["age_end"] - rows["age_start"] + 1
                is_finer = (rows["age_start"] >= start) & (rows["age_end"] <= end) & (years <= end - start)
                finer = rows.assign(years=years, age_start=start, age_end=end)[is_finer].dropna(subset="count")
                sums = finer.groupby(["geo", *_CELL], observed=True, dropna=False, as_index=False).sum()
                found.append(sums[sums.pop("years") == end - start + 1])
    return pd.concat(found, ignore_index=True)


def years_with_deaths(frame: pd.DataFrame) -> dict[str, set[int]]:
    years: dict[str, set[int]] = {}
    for geo, first, last in frame.loc[frame["is_deaths"], ["geo", *_PERIOD]].drop_duplicates().to_numpy():
        years.setdefault(geo, set()).update(range(first, last + 1))
    return years


def eras(frame: pd.DataFrame) -> Iterator[list[str]]:
    """The places of a few periods, chosen so that each place is in one. Regions may be redrawn between them."""
    order = list(frame["geo"].unique())
    held = frame[["year_start", "geo"]].drop_duplicates().astype({"geo": str})
    periods = [set(rows["geo"]) for _, rows in held.groupby("year_start")][::-1]
    left = set(order)
    for _ in range(_MOST_ERAS):
        if left:
            chosen = max(periods, key=lambda places: (len(places & left), len(places)))
            left -= chosen
            yield [place for place in order if place in chosen]


@dataclass
class Counts:
    """Each array has a row for each place and a column for each cell."""

    places: list[str]
    is_deaths: np.ndarray
    # Zero where a count is suppressed or absent.
    known: np.ndarray
    is_known: np.ndarray
    # For such a count, what the place's size would give. Zero elsewhere.
    guessed: np.ndarray
    # The step to which the place's counts seem to be rounded.
    rounding: np.ndarray
    # One number for each place, comparable whatever cells it lacks.
    size: np.ndarray

    @classmethod
    def of(cls, frame: pd.DataFrame, places: Sequence[str]) -> "Counts":
        rows = frame[frame["geo"].isin(places)].dropna(subset="count")
        cells = rows.groupby(["is_deaths", "cell"])["count"].agg(["size", "sum"]).query("sum > 0")
        chosen = cells.sort_values(["size", "sum"], ascending=False).groupby("is_deaths").head(_CELLS).reset_index()
        rows = rows[rows["cell"].isin(chosen["cell"])]
        values = np.full((len(places), len(chosen)), np.nan)
        at = pd.Index(places).get_indexer(rows["geo"]), pd.Index(chosen["cell"]).get_indexer(rows["cell"])
        values[at] = rows["count"]
        known, is_known, is_deaths = np.nan_to_num(values), ~np.isnan(values), chosen["is_deaths"].to_numpy(bool)
        size = np.ones(len(places))
        for _ in range(10):
            shape = known.sum(axis=0) / np.maximum(size @ is_known, 1e-300)
            size = known.sum(axis=1) / np.maximum(is_known @ shape, 1e-300)
        rounding = np.ones_like(known)
        for kind in (is_deaths, ~is_deaths):
            steps = np.gcd.reduce(np.round(known[:, kind]).astype(np.int64), axis=1, initial=0)
            rounding[:, kind] = np.where(steps, np.gcd(steps, _COARSEST_ROUNDING), 1)[:, None]
        return cls(list(places), is_deaths, known, is_known, np.outer(size, shape) * ~is_known, rounding, size)

    @cached_property
    def number(self) -> dict[str, int]:
        return {place: at for at, place in enumerate(self.places)}

    def numbers(self, places: Iterable[str]) -> list[int]:
        return [self.number[place] for place in places if place in self.number]

    @property
    def kinds(self) -> tuple[np.ndarray, np.ndarray]:
        """The cells of deaths, and those of people."""
        return self.is_deaths, ~self.is_deaths

    def share(self, parts: Sequence[int], whole: int) -> float:
        """The parts together as a share of the whole, in the cells that they have in common."""
        common = self.is_known[parts] & self.is_known[whole]
        return float(((self.known[parts] * common).sum(axis=1) / np.maximum(common @ self.known[whole], 1)).sum())
