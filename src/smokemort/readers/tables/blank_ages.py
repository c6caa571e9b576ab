"""Age groups that hold more ages than their labels say, as the table's own totals show."""

import numpy as np
import pandas as pd

from smokemort.readers.parsed import OPEN_AGE, Parsed

NOTE = "where the ages make up their total, a group was read as holding the older ages that have no count"
# A table that starts at birth and ends with a group from this age is no selection of ages.
_OLDEST_START = 80


def widen(parsed: Parsed, rows: pd.DataFrame, totals: pd.DataFrame, series: list[str]) -> pd.DataFrame:
    """Where the counts make up the total, the blank groups after one are part of it: [75-79], blank, blank is 75+.

    Both frames have `count`, and `rows` has `is_blank`. All the causes of a population must agree.
    """
    population = [name for name in series if name != "cause"]
    known = rows[rows["age_start"] >= 0]
    if not known["is_blank"].any() and (known.groupby(population, observed=True)["age_end"].max() == OPEN_AGE).all():
        return rows
    sums = rows.assign(count=rows["count"].mask(rows["is_blank"], 0).fillna(np.inf))
    sums = sums.groupby(series, observed=True)["count"].sum().reset_index().merge(totals, "left", series)
    sums["is_whole"] = (sums["count_x"] - sums["count_y"]).abs() < 0.5
    whole = sums.groupby(population, observed=True)["is_whole"].all()
    ages = known.groupby([*population, "age_start", "age_end"], observed=True)["is_blank"].all().reset_index()
    ages = ages.merge(whole[whole].reset_index()[population])
    ages = ages.sort_values([*population, "age_start"], ignore_index=True)
    own = ages.groupby(population, observed=True)
    follows = ages["age_start"] == own["age_end"].shift() + 1
    run = (~(ages["is_blank"] & follows)).cumsum()
    is_last = (own.cumcount(ascending=False) == 0) & (own["age_start"].transform("min") == 0)
    ends = ages["age_end"].mask(is_last & (ages["age_start"] >= _OLDEST_START), OPEN_AGE)
    has_count = ~ages["is_blank"].groupby(run).transform("first")
    ages = ages.assign(end=ends.groupby(run).transform("max"), is_held=ages["is_blank"])
    ages = ages[has_count & (ages["is_held"] | (ages["end"] != ages["age_end"]))].drop(columns="is_blank")
    if ages.empty:
        return rows
    found = rows.merge(ages, "left", [*population, "age_start", "age_end"]).set_axis(rows.index)
    is_held = found["is_held"].eq(True)
    parsed.dropped["blank age group, held by the one before"] += int(is_held.sum())
    first = ages.iloc[0]
    parsed.notes.append(
        f"{NOTE} (such as the group from {first['age_start']} in {first['geo']}, {first['year_start']})"
    )
    return rows.assign(age_end=found["end"].fillna(found["age_end"]).astype("int32"))[~is_held]
