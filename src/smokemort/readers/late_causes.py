"""Causes that a publisher estimates only from some age, and so lists no rows for below it."""

import pandas as pd

from smokemort.readers.parsed import UNKNOWN_AGE, Parsed
from smokemort.readers.tables import cells

_POPULATION = cells.KEYS[:-2]


def add_zeros(parsed: Parsed, first_ages: dict[str, int]) -> None:
    """Give each such cause no deaths in the younger age groups that the file has for other causes."""
    if not first_ages or "deaths" not in parsed.tables:
        return
    deaths = parsed.tables["deaths"].to_pandas()
    ages = deaths.loc[deaths["age_start"] != UNKNOWN_AGE, cells.KEYS].drop_duplicates()
    zeros = []
    for cause, first_age in first_ages.items():
        own = deaths[deaths["cause"] == cause]
        starts_late = own.groupby(_POPULATION, observed=True)["age_start"].transform("min") >= first_age
        series = own[starts_late].drop(columns=["age_start", "age_end"]).drop_duplicates(_POPULATION)
        if len(young := series.merge(ages[ages["age_end"] < first_age], on=_POPULATION)):
            zeros.append(young.assign(deaths=0.0, status="observed", deaths_at_least=None, deaths_at_most=None))
            parsed.notes.append(f"{cause} is not estimated under {first_age}, and is taken as zero there")
    if zeros:
        parsed.add("deaths", pd.concat([deaths, *zeros], ignore_index=True))
