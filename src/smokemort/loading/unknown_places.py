"""Deaths of unknown county count in the state, which gets rows of its own: its counties' deaths and those.

The same holds under any parent of a geography file. Where that sum would hide a hole in a county's counts, nothing
changes, and the unknown county stays a place with no population.
"""

import re

import pandas as pd

from smokemort.loading import cache, geography, revising
from smokemort.loading.record_files import MOST_EXPECTED_OF_ZERO
from smokemort.loading.revising import Changes, Row
from smokemort.project import seed
from smokemort.readers.parsed import DEATH_RECORDS, Parsed
from smokemort.readers.vocabulary.unknowns import is_unknown

_COUNTS = ["deaths", "deaths_at_least", "deaths_at_most"]
# A place that names no parent lies in the one that has at least this share of its file's other deaths.
_SHARE_OF_OWN_PARENT = 0.9


def apply(rows: list[Row]) -> None:
    """Completes one dataset's rows of the manifest, whose places are decided."""
    if not (unknown := _unknown_names(rows)):
        return
    revising.apply(rows, _count_in_parents)
    gone = unknown - _places_with(rows, "deaths")
    for row in rows:
        row["counties"] = [county for county in row["counties"] if county["geo"] not in gone]
        row["names"] = [name for name in row["names"] if name not in gone]


def _places_with(rows: list[Row], role: str) -> set[str]:
    tables = (revising.frame(row, role, ["geo"]) for row in rows if role in row["roles"])
    return {name for table in tables for name in table["geo"].unique()}


def _unknown_names(rows: list[Row]) -> set[str]:
    """Unknown, `Not stated, CO`, 08999 or 99, unless people are counted there."""
    by_code = {county["geo"] for row in rows for county in row["counties"] if (county["fips"] or "").endswith("999")}
    named = (name for row in rows if "deaths" in row["roles"] for name in row["names"] if name not in row["subgroups"])
    own = {name: re.sub(r"(,| \().*", "", name) for name in named}
    found = {name for name in own if name in by_code or is_unknown(own[name]) or re.fullmatch("9{2,}", own[name])}
    return found and found - _places_with(rows, "population")


def _count_in_parents(rows: list[Row]) -> Changes:
    unknown, parents = _unknown_names(rows), revising.parents(rows)
    deaths = {at: revising.frame(row, "deaths") for at, row in enumerate(rows) if "deaths" in row["roles"]}
    for frame in deaths.values():
        totals = frame.groupby("geo", observed=True)["deaths"].sum()
        known = totals[~totals.index.isin(unknown)]
        by_parent = known.groupby([parents.get(name, "") for name in known.index]).sum()
        for parent in by_parent.index[(by_parent > _SHARE_OF_OWN_PARENT * known.sum()) & (by_parent.index != "")]:
            parents = dict.fromkeys(unknown & set(totals.index), parent) | parents
    changes: Changes = {}
    gone: set[str] = set()
    for parent in sorted({parents[name] for name in unknown if name in parents}):
        members = {name for name in parents if parents[name] == parent}
        lacking = {at: own[own["geo"].isin(members)] for at, own in deaths.items() if not (own["geo"] == parent).any()}
        lacking = {at: own for at, own in lacking.items() if len(own)}
        if not can_add_up(rows, lacking, parent, members - unknown) or geography.overlap(rows, members - unknown):
            continue
        gone |= members & unknown
        for at, own in deaths.items():
            if at in lacking or own["geo"].isin(members & unknown).any():
                sums = [sum_of_places(lacking[at]).assign(geo=parent)] if at in lacking else []
                deaths[at] = pd.concat([own[~own["geo"].isin(members & unknown)], *sums])
                changes.setdefault(at, Parsed("")).notes.append(f"deaths of unknown place count in {parent} only")
    for at, part in changes.items():
        part.add("deaths", deaths[at])
        part.tables.setdefault("deaths", cache.table(rows[at], "deaths")[:0])
    for at in (at for at, row in enumerate(rows) if gone and "geography" in row["roles"]):
        is_kept = ~revising.frame(rows[at], "geography")["geo"].isin(gone).to_numpy()
        changes.setdefault(at, Parsed("")).tables["geography"] = cache.table(rows[at], "geography").filter(is_kept)
    return changes


def sum_of_places(rows: pd.DataFrame) -> pd.DataFrame:
    keys = [name for name in rows if name not in ("geo", *_COUNTS)]
    sums: pd.DataFrame = rows.groupby(keys, observed=True, as_index=False)["deaths"].sum()
    return sums


def can_add_up(rows: list[Row], files: dict[int, pd.DataFrame], parent: str, parts: set[str]) -> bool:
    """Whether every part is there in each period, with exact counts. Files of records count as one."""
    listed = next((int(row["counties"] or 0) for row in seed("us_places") if row["geo"] == parent), 0)
    are_counties = any(county["geo"] in parts for row in rows for county in row["counties"])
    wanted = max(len(parts), listed if are_counties else 0)

    def has_every_part(own: pd.DataFrame, keys: list[str]) -> bool:
        present = own["geo"].where(own["geo"].isin(parts)).groupby([own[key] for key in keys], observed=True).nunique()
        return bool((present >= wanted).all())

    tables = [own for at, own in files.items() if rows[at]["format"] != DEATH_RECORDS]
    records = [
        own.loc[~own["year_start"].isin(rows[at]["part_years"]), ["geo", "year_start"]].drop_duplicates()
        for at, own in files.items()
        if rows[at]["format"] == DEATH_RECORDS
    ]
    if records and not has_every_part(pd.concat(records, ignore_index=True), ["year_start"]):
        return False
    return all(has_every_part(own, ["year_start", "year_end", "subgroup"]) and _is_exact(own) for own in tables)


def _is_exact(rows: pd.DataFrame) -> bool:
    """A row that a place lacks must be one of no deaths: few are expected, and the file shows counts as small as 1."""
    cell = [name for name in rows if name not in ("geo", *_COUNTS)]
    if rows["deaths"].isna().any() or rows.duplicated(["geo", *cell]).any():
        return False
    sizes = rows.groupby("geo", observed=True)["deaths"].transform("sum") / rows["deaths"].sum()
    cells = rows.assign(size=sizes, places=1).groupby(cell, observed=True)[["deaths", "size", "places"]].sum()
    short = cells[cells["places"] < rows["geo"].nunique()]
    expected = short["deaths"] * (1 - short["size"]) / short["size"]
    may_lack_rows = rows["absent_is_zero"].all() and (rows["deaths"] == 1).any()
    return short.empty or bool(may_lack_rows and not (expected >= MOST_EXPECTED_OF_ZERO).any())
