"""The places of the United States: counties in states, and states in divisions and regions."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from smokemort.loading.geography.nesting import Link, Nesting
from smokemort.loading.geography.sums import Sum
from smokemort.project import seed
from smokemort.readers.vocabulary import places

County = dict[str, Any]
# From 2022 the Census Bureau gives Connecticut's planning regions, which cut across its counties.
_PLANNING_REGIONS = tuple(f"091{number}0" for number in range(1, 10))
# Valdez-Cordova and Skagway-Hoonah-Angoon in Alaska, and what each was split into.
_SPLIT = {"02261": ("02063", "02066"), "02232": ("02105", "02230")}


def is_american(with_deaths: set[str], nesting: Nesting) -> bool:
    """Whether most places below a country are. "South" among places of another country must not roll up to the USA."""
    known = {row["geo"] for row in seed("us_places")}
    below = with_deaths - places.country_geos()
    return not below or 2 * sum(not known.isdisjoint({place, *nesting.parents[place]}) for place in below) > len(below)


def states() -> list[Link]:
    return [Link(row["geo"], row["parent"], "us", row["geo_level"]) for row in seed("us_places")]


def counties(listed: list[County], with_deaths: set[str]) -> tuple[list[Link], list[Sum]]:
    """Each county in its state, where that or any of its counties has deaths, and the states that are divided twice."""
    by_state = defaultdict(list)
    for county in listed:
        by_state[county["state"]].append(county)
    links, divided = [], list(_split_counties(listed))
    for row in seed("us_places"):
        own = by_state[state := row["geo"]]
        if own and not with_deaths.isdisjoint({state, *(county["geo"] for county in own)}):
            regions = [county["geo"] for county in own if is_planning_region(county)]
            others = [county["geo"] for county in own if not is_planning_region(county)]
            divisions = [
                _in_full(names, kind, expected, state)
                for names, kind, expected in (
                    (others, "county", int(row["counties"])),
                    (regions, "planning region", len(_PLANNING_REGIONS)),
                )
                if names
            ]
            links += [Link(name, state, "us", "county") for names in divisions for name in names]
            divided += [Sum(state, divisions)] if len(divisions) > 1 else []
    return links, divided


def is_planning_region(county: County) -> bool:
    return county["fips"] in _PLANNING_REGIONS


def _in_full(names: list[str], kind: str, expected: int, state: str) -> list[str]:
    """A state is not the sum of some of its counties, so those that the files lack are given a name and counted."""
    return [*names, *(f"{kind} {number + 1} of {state}" for number in range(len(names), expected))]


def _split_counties(listed: list[County]) -> Iterator[Sum]:
    names = {county["fips"]: county["geo"] for county in listed}
    for former, codes in _SPLIT.items():
        if former in names and (later := [names[code] for code in codes if code in names]):
            yield Sum(None, [[names[former]], later])
