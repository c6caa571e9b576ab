"""New York City, which NCHS publishes apart from the rest of its state."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from smokemort.readers.parsed import Parsed
from smokemort.readers.tables.cells import KEYS

_CITY = re.compile(r"(?i)new york city|nyc")
_REST = re.compile(
    r"(?i)upstate new york|rest of new york( state)?"
    r"|(new york|ny)( state)?\W+(excl|without)\w*\W+(new york city|nyc)\)?"
)
# The city has under 45% of its state's people and deaths. Above this share, NY is only the rest.
_LARGEST_SHARE = 0.5
# From this many deaths in one part, a row that the other lacks is not taken for zero.
_FEWEST_TELLING = 12
_UNCLEAR = (
    "NY is unknown, because nothing shows whether its rows include New York City's. Under `labels: {geo: ...}`, call "
    "NY `Upstate New York` if they do not, or give the city another name if they do"
)


def join_new_york(part: Parsed) -> None:
    for role in {"deaths", "population"} & set(part.tables):
        names = part.tables[role]["geo"].unique().to_pylist()
        city, rest = (next(filter(pattern.fullmatch, names), None) for pattern in (_CITY, _REST))
        if not city or ("NY" in names) == bool(rest):
            continue
        frame = part.tables[role].to_pandas().astype({"geo": str})
        own, state = frame[frame["geo"] == city], frame[frame["geo"] == (rest or "NY")]
        if rest or _is_apart(frame, own, state, role):
            frame = pd.concat([frame.drop([*own.index, *state.index]), _sum(own, state, role)])
            part.places.settled -= {city, rest or ""}
            part.notes.append(f"the {role} of {city} and of {rest or 'NY, which leaves it out,'} were added up as NY")
        else:
            frame = pd.concat([frame.drop(state.index), _unknown(state) if role == "deaths" else state[:0]])
            part.notes.append(_UNCLEAR)
        part.add(role, frame)


def _is_apart(frame: pd.DataFrame, city: pd.DataFrame, state: pd.DataFrame, role: str) -> bool:
    """By the nation's total where the file has it, and otherwise by the city's size."""
    keys = [name for name in (*KEYS[1:], "cause") if name in frame]
    cells = frame.pivot_table(role, keys, "geo", "max", observed=True)
    # A place whose counts are all missing has no column.
    if {"USA", city["geo"].iloc[0]} <= set(cells):
        states = cells[[name for name in cells if len(name) == 2 and name not in ("PR", "VI", "GU", "AS", "MP")]]
        left = (cells["USA"] - states.sum(axis=1, skipna=False)).dropna()
        in_city = cells[city["geo"].iloc[0]][left.index].sum()
        if in_city and abs(left.sum() / in_city - 1) < 0.1:
            return True
    both = city.merge(state, on=keys).dropna(subset=[f"{role}_x", f"{role}_y"])
    return bool(both[f"{role}_x"].sum() > _LARGEST_SHARE * both[f"{role}_y"].sum())


def _unknown(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(deaths=np.nan, status="missing", deaths_at_least=np.nan, deaths_at_most=np.nan)


def _sum(city: pd.DataFrame, rest: pd.DataFrame, role: str) -> pd.DataFrame:
    rows = pd.concat([city.drop_duplicates(), rest.drop_duplicates()]).assign(geo="NY", parts=1)
    if role == "population":
        sums = rows.groupby(KEYS, observed=True, as_index=False)[["population", "parts"]].sum()
        return sums[sums["parts"] == 2]
    years = set(city["year_start"]) & set(rest["year_start"])
    return sum_of_deaths(rows, 2, lambda sums: (sums["deaths"] < _FEWEST_TELLING) & sums["year_start"].isin(years))


def sum_of_deaths(rows: pd.DataFrame, parts: int, may_lack: Callable[[pd.DataFrame], pd.Series]) -> pd.DataFrame:
    """The rows of several `parts`, under their whole's name. `may_lack` says where an absent row is zero."""
    rows = rows.assign(
        parts=1,
        deaths_at_least=rows["deaths"].fillna(rows["deaths_at_least"]),
        deaths_at_most=rows["deaths"].fillna(rows["deaths_at_most"]).fillna(np.inf),
        suppressed=rows["status"] == "suppressed",
        missing=rows["status"] == "missing",
    )
    added = ["deaths", "deaths_at_least", "deaths_at_most", "suppressed", "missing", "parts"]
    keys = [name for name in rows if name not in (*added, "status")]
    sums = rows.groupby(keys, observed=True, as_index=False)[added].sum()
    is_zero = sums["absent_is_zero"] & may_lack(sums)
    is_missing = (sums["missing"] > 0) | (sums["parts"] > parts) | ((sums["parts"] < parts) & ~is_zero)
    is_suppressed = (sums["suppressed"] > 0) & ~is_missing
    return sums.assign(
        deaths=sums["deaths"].mask(is_missing | is_suppressed),
        status=np.select([is_missing, is_suppressed], ["missing", "suppressed"], "observed"),
        deaths_at_least=sums["deaths_at_least"].where(is_suppressed),
        deaths_at_most=sums["deaths_at_most"].where(is_suppressed & np.isfinite(sums["deaths_at_most"])),
    )
