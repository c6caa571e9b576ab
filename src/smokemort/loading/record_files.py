"""What a dataset's files of death records need from each other and from its population."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from smokemort.loading import revising
from smokemort.loading.revising import Changes, Row
from smokemort.readers.parsed import DEATH_RECORDS, Parsed
from smokemort.readers.records import calendar
from smokemort.readers.tables.cells import KEYS

_PLACE_YEAR = ["geo", "year_start"]
_GROUP = [*_PLACE_YEAR, "subgroup"]
# A place with no record had no deaths only if fewer than this are expected, as in `most_expected_of_zero`.
MOST_EXPECTED_OF_ZERO = 12


def apply(rows: list[Row]) -> list[str]:
    """Completes one dataset's rows of the manifest, whose places are decided. Returns what stops its build."""
    files = [row for row in rows if _has_records(row)]
    if not files:
        return []
    errors = [*_join_years(files), *_places_within_places(files, revising.parents(rows))]
    revising.apply(rows, _population_of_all)
    revising.apply(rows, _places_without_deaths)
    return errors


def _has_records(row: Row) -> bool:
    return row["format"] == DEATH_RECORDS and "deaths" in row["roles"]


def _name(row: Row) -> str:
    return " > ".join(filter(None, (f"{row['dataset']}/{row['file']}", row["member"])))


def _join_years(files: list[Row]) -> Iterator[str]:
    """Files of the same people and year are added up if their dates are apart, and then judged as one."""
    days = [list(row["records_by_day"]) for row in files]
    held = [revising.frame(row, "deaths", [*_GROUP, "sex"]).drop_duplicates() for row in files if len(files) > 1]
    for one, other in combinations(range(len(files)), 2):
        for year in sorted(held[one].merge(held[other])["year_start"].unique()):
            own, others = ([day for day in files[at]["records_by_day"] if day[0] == year] for at in (one, other))
            if not _are_apart(own, others):
                yield (
                    f"{_name(files[one])} and {_name(files[other])} both have records of {year} for the same people, "
                    "and no dates show that they are different deaths. If they are, join them in one file, or name "
                    "the year of registration as `year`. If not, list one under `ignore`."
                )
                break
            days[one] += others
            days[other] += own
    for row, own in zip(files, days, strict=True):
        row["part_years"] = calendar.part_years(own)


def _are_apart(one: list[list[int]], other: list[list[int]]) -> bool:
    dates = [[(month, day) for _, month, day, _ in each if month] for each in (one, other)]
    return all(dates) and (max(dates[0]) < min(dates[1]) or max(dates[1]) < min(dates[0]))


def _places_within_places(files: list[Row], parents: dict[str, str]) -> Iterator[str]:
    """A table's row for a state is its total. A record's state is only all that is known of its place."""
    for row in files:
        for place in sorted({parents.get(name, "") for name in row["names"]} & set(row["names"]))[:1]:
            yield (
                f"{_name(row)}: some records are of {place}, and others of places within it. If the place within it is "
                "not known, give their label as `unknown` under `labels: {geo: ...}`."
            )


def _folded(row: Row, role: str, columns: list[str] | None = None) -> pd.DataFrame:
    """Subgroups that differ only in letter case are one."""
    found = revising.frame(row, role, columns)
    return found.assign(subgroup=found["subgroup"].map(str.casefold).astype(str))


def _populations(rows: list[Row]) -> pd.DataFrame:
    frames = [_folded(row, "population").assign(at=at) for at, row in enumerate(rows) if "population" in row["roles"]]
    return pd.concat(frames).drop_duplicates(KEYS) if frames else pd.DataFrame(columns=[*KEYS, "population", "at"])


def _population_of_all(rows: list[Row]) -> Changes:
    """The records' subgroups make up everyone, so where no file has everyone's population it is their sum."""
    files = [row for row in rows if _has_records(row) and row["adds_up_subgroups"]]
    if not files:
        return {}
    named = pd.concat(_folded(row, "deaths", ["geo", "subgroup"]).drop_duplicates() for row in files)
    subgroups, people = set(named["subgroup"]) - {"all"}, _populations(rows)
    population, cell = ["geo", "year_start", "year_end", "sex"], [key for key in KEYS if key != "subgroup"]
    has_all = (people["subgroup"] == "all").groupby([people[key] for key in population], observed=True).transform("any")
    sums = (
        people[people["subgroup"].isin(subgroups) & ~has_all.astype(bool)]
        .groupby(cell, observed=True, as_index=False)
        .agg(population=("population", "sum"), parts=("subgroup", "size"), at=("at", "min"))
    )
    changes = {}
    for at, own in sums[sums["parts"] == len(subgroups)].groupby("at"):
        changes[at] = part = Parsed("", notes=["the population of `all` is the sum of the records' subgroups"])
        part.add("population", pd.concat([revising.frame(rows[at], "population"), own.assign(subgroup="all")]))
    return changes


def _places_without_deaths(rows: list[Row]) -> Changes:
    """A row of no deaths for each place, year and subgroup that has people and that the records cover."""
    people, parents = _populations(rows), revising.parents(rows)
    people = people[people["year_start"] == people["year_end"]].astype({"geo": str})
    people = people.groupby(_GROUP, as_index=False)["population"].sum()
    counted = {
        at: _folded(row, "deaths", [*_GROUP, "sex", "deaths"])
        .groupby([*_GROUP, "sex"], observed=True, as_index=False)
        .sum()
        .astype({"geo": str, "sex": str})
        for at, row in enumerate(rows)
        if "deaths" in row["roles"]
    }
    everywhere, changes = pd.concat(counted.values()), {}
    for at in (at for at in counted if _has_records(rows[at]) and len(people)):
        seen = everywhere[everywhere["sex"].isin(counted[at]["sex"])]
        if len(empty := _empty_groups(counted[at], seen, people, parents)):
            deaths = revising.frame(rows[at], "deaths")
            spellings = {name.casefold(): name for name in deaths["subgroup"].cat.categories}
            alike = deaths[deaths["year_start"] == deaths["year_end"]].sort_values("age_start")
            zeros = empty.merge(alike.drop_duplicates("year_start", keep="last").drop(columns=["geo", "subgroup"]))
            changes[at] = part = Parsed("")
            part.add("deaths", pd.concat([deaths, zeros.assign(subgroup=zeros["subgroup"].map(spellings), deaths=0.0)]))
    return changes


def _empty_groups(own: pd.DataFrame, seen: pd.DataFrame, people: pd.DataFrame, parents: dict[str, str]) -> pd.DataFrame:
    """`own` has one file's deaths, and `seen` those of every file."""
    matched = own.groupby(_GROUP, as_index=False)["deaths"].sum().merge(people)
    totals = matched.groupby(["year_start", "subgroup"], as_index=False)[["deaths", "population"]].sum()
    rates = totals.assign(rate=totals["deaths"] / totals["population"])[["year_start", "subgroup", "rate"]]
    empty = people.merge(rates)
    empty = empty[~_is_among(empty, seen, _GROUP)]
    lacks_only_subgroup = _is_among(empty, own, _PLACE_YEAR)
    places = empty[~_is_among(empty, seen, _PLACE_YEAR) & ~empty["geo"].isin(set(parents.values()))]
    places = places.assign(parent=[parents.get(geo, "") for geo in places["geo"]])
    places = places.assign(expected=places["population"] * places["rate"])
    is_small = places.groupby(_PLACE_YEAR)["expected"].transform("max") < MOST_EXPECTED_OF_ZERO
    # Records that leave out a larger place beside it are a selection, which may leave this one out too.
    is_covered = is_small.groupby([places["parent"], places["year_start"]]).transform("all")
    is_covered &= places["parent"].isin({parents.get(geo, "") for geo in own["geo"].unique()})
    has_other_years = places["geo"].isin(own["geo"])
    return pd.concat([empty[lacks_only_subgroup], places[is_covered | (is_small & has_other_years)]])[_GROUP]


def _is_among(rows: pd.DataFrame, others: pd.DataFrame, keys: list[str]) -> pd.Series:
    return pd.Series(pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(others[keys])), rows.index)
