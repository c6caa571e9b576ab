"""Bring a file's counts to persons, and its periods' populations to person-years."""

import numpy as np
import pandas as pd
import pyarrow as pa

from smokemort.readers.parsed import OPEN_AGE, Parsed
from smokemort.readers.source import Blank, Source
from smokemort.readers.tables.cells import KEYS

_SERIES = KEYS[:-2]
# No large population changes by this much in a year, unless its territory does.
_LARGE_POPULATION, _LARGEST_CHANGE = 1_000_000, 0.15


def apply(part: Parsed, source: Source, scaled: str) -> None:
    """`scaled` is the role that `scale` is for."""
    hints = source.hints
    if hints.scale not in (None, 1) and scaled in part.tables:
        scale(part, scaled, hints.scale or 1)
    if "population" in part.tables and hints.only != "deaths":
        part.fills_gaps = part.fills_gaps if hints.fills_gaps is None else hints.fills_gaps
        _to_mid_year(source, part, part.population_on or hints.population_on)
        _to_person_years(part, hints.population_is or part.population_is)


def scale(part: Parsed, role: str, factor: float) -> None:
    table = part.tables[role]
    table = _with(table, role, table[role].to_numpy() * factor)
    if role == "deaths":
        table = _with(table, "deaths_at_least", table["deaths_at_least"].to_numpy() * factor)
        # Under 5 thousand is up to 4,999.
        highs = table["deaths_at_most"].to_numpy()
        table = _with(table, "deaths_at_most", np.maximum(highs * factor, (highs + 1) * factor - 1))
        part.basis.hidden_at_least = part.basis.hidden_at_most = None
    part.tables[role] = table
    part.notes.append(f"its {role} column was multiplied by {factor:,.10g}")


def _to_mid_year(source: Source, part: Parsed, day: str | None) -> None:
    """A year's population is the mean of the counts at the two turns of the year around it."""
    if day in (None, "mid_year"):
        return
    said = "31 December" if day == "year_end" else "1 January"
    counted = part.tables["population"].to_pandas()
    if (counted["year_start"] != counted["year_end"]).any():
        raise source.error(f"its people are counted on {said}, but it has periods of several years. Give single years.")
    step = 1 if day == "year_end" else -1
    other = counted.assign(year_start=counted["year_start"] + step, year_end=counted["year_end"] + step)
    both = _with_open_group_of(counted, other).merge(_with_open_group_of(other, counted), on=KEYS)
    if both.empty:
        raise source.needs(
            f"its people are counted on {said}, and a year's population is the mean of the two counts around it. "
            f"Add the year {'before' if step == 1 else 'after'} to this file. To let one count stand for its year, "
            "write the year without a date and say so",
            {"population_on": Blank("mid_year, if one count may stand for its year", "mid_year")},
        )
    sums = both.groupby(_SERIES, observed=True)[["population_x", "population_y"]].transform("sum")
    is_break = sums.max(axis=1) > (1 + _LARGEST_CHANGE) * sums.min(axis=1).clip(lower=_LARGE_POPULATION)
    if is_break.any():
        first = both[is_break].iloc[0]
        part.notes.append(
            f"years whose two counts differ by over {_LARGEST_CHANGE:.0%}, as where a territory changes, have no "
            f"population (such as {first['geo']}, {first['year_start']})"
        )
        both = both[~is_break]
        del part.tables["population"]
    part.add("population", both.assign(population=(both["population_x"] + both["population_y"]) / 2))
    part.dropped["no count at the other end of the year"] += len(counted) - len(both)
    part.notes.append(f"a year's population is the mean of the counts of {said} around it")


def _with_open_group_of(own: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """Where the other count's open group starts lower, this count's groups from that age become one."""
    tops = other[other["age_end"] == OPEN_AGE].groupby(_SERIES, observed=True)["age_start"].min().rename("top")
    rows = own.join(tops, on=_SERIES)
    is_old = rows["age_start"] >= rows["top"]
    old = rows[is_old].assign(ages=rows["age_end"] - rows["age_start"] + 1)
    sums = old.groupby([*_SERIES, "top"], observed=True)[["population", "ages"]].sum().reset_index()
    sums = sums[sums["top"] + sums["ages"] == OPEN_AGE + 1]
    joined = sums.assign(age_start=sums["top"].astype("int32"), age_end=OPEN_AGE)[list(own)]
    return pd.concat([own[~is_old], joined], ignore_index=True)


def _to_person_years(part: Parsed, population_is: str | None) -> None:
    if "population" not in part.tables:
        return
    table = part.tables["population"]
    years = table["year_end"].to_numpy() - table["year_start"].to_numpy() + 1
    if (years == 1).all():
        return
    if part.states_person_years:
        if population_is == "mean":
            part.notes.append("`population_is: mean` was not used, because the file states person-years")
    elif population_is == "mean":
        part.tables["population"] = _with(table, "population", table["population"].to_numpy() * years)
        part.notes.append("each period's mean population was multiplied by its years")
    elif population_is is None:
        part.basis.assumes_person_years = True
        part.notes.append(
            "a period's population was taken as person-years; if it is one year's, set `population_is: mean`"
        )


def _with(table: pa.Table, name: str, numbers: np.ndarray) -> pa.Table:
    # Rounding takes off what binary fractions add: 1.1 thousand is 1100.0000000000002.
    return table.set_column(table.column_names.index(name), name, pa.array(numbers.round(6), from_pandas=True))
