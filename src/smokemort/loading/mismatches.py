"""Where a dataset's deaths, population and surveys fail to meet, in sentences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from smokemort.loading.holdings import Cells, Holdings, Key
from smokemort.project import seed
from smokemort.readers.parsed import OPEN_AGE
from smokemort.readers.vocabulary import values

_MOST_PLACES = 12
_DEEPEST_HIERARCHY = 6
_OLDEST_GROUP = 85


def runs(periods: Iterable[tuple[int, int]]) -> str:
    """Years as 1990-1995, 2000."""
    joined: list[list[int]] = []
    for start, end in sorted(set(periods)):
        if joined and start <= joined[-1][1] + 1:
            joined[-1][1] = max(end, joined[-1][1])
        else:
            joined.append([start, end])
    return ", ".join(values.span_label(*each) for each in joined)


def some(names: Iterable[str], most: int = _MOST_PLACES, between: str = ", ") -> str:
    listed = list(names)
    return between.join(listed[:most]) + (f"{between}and {len(listed) - most:,} more" if len(listed) > most else "")


def find(held: Holdings) -> Iterator[str]:
    deaths, people, surveys = held.cells.values()
    if not deaths:
        yield "There are no deaths."
    if not people:
        yield "There is no population."
    yield from _without_population(held)
    for lacks, name in (("has_lung_cancer", "from lung cancer"), ("has_all_causes", "from all causes")):
        pooled = {year for key, cells in deaths.items() if getattr(cells, lacks) for year in _years(key)}
        if keys := [key for key in deaths if not pooled.issuperset(_years(key))]:
            yield f"There are no deaths {name} for {_where(keys, deaths)}."
    if surveys and deaths:
        surveyed, counted = ({(key[0], key[1], key[4]) for key in cells} for cells in (surveys, deaths))
        if keys := [key for key in deaths if (key[0], key[1], key[4]) not in surveyed]:
            yield f"No survey covers {_where(keys, deaths)}."
        if keys := [key for key in surveys if (key[0], key[1], key[4]) not in counted]:
            yield f"The surveys of {_where(keys, surveys)} meet no deaths."
        first, last = min(key[2] for key in surveys), max(key[3] for key in surveys)
        if outside := [key[2:4] for key in deaths if key[3] < first or key[2] > last]:
            yield (
                f"The deaths of {runs(outside)} lie outside the surveys' years, {runs([(first, last)])}. "
                "`lag_years` pairs deaths with earlier surveys."
            )


def _years(key: Key) -> list[Key]:
    return [(key[0], key[1], year, year, key[4]) for year in range(key[2], key[3] + 1)]


def _population(held: Holdings, key: Key, depth: int = 0) -> Cells | None:
    """A period may take the population of its years, and a place that of its parts."""
    people = held.cells["population"]
    found = [people.get(each) for each in _years(key)]
    if key in people:
        return Cells(people[key].ages | found[0].ages) if found[0] and all(found) else people[key]
    for parts in held.parts.get(key[0], ()):
        if not all(found) and depth < _DEEPEST_HIERARCHY:
            found = [_population(held, (part, *key[1:]), depth + 1) for part in sorted(parts)]
    return found[0] if all(found) else None


def _without_population(held: Holdings) -> Iterator[str]:
    deaths = held.cells["deaths"]
    matched = {key: _population(held, key) for key in deaths}
    lacking = [key for key, people in matched.items() if people is None]
    if lacking and held.cells["population"]:
        yield f"There is no population for the deaths of {_where(lacking, deaths)}."
    yield from _recent_years(lacking, deaths)
    faults = defaultdict(list)
    for key, people in matched.items():
        if people and (fault := _age_fault(deaths[key], people)):
            faults[fault].append(key)
    for fault, keys in faults.items():
        yield f"{fault}, for {_where(keys, deaths)}."


def _recent_years(lacking: list[Key], deaths: dict[Key, Cells]) -> Iterator[str]:
    """Every country whose latest deaths have no population, by name."""
    names = {row["geo"]: row["names"].split("|")[0] if row["alpha_2"] else row["geo"] for row in seed("countries")}
    has_iso_code = {row["geo"] for row in seed("countries") if row["alpha_2"]}
    latest: dict[str, int] = defaultdict(int)
    for key in set(deaths) - set(lacking):
        latest[key[0]] = max(latest[key[0]], key[3])
    recent = defaultdict(list)
    for geo, subgroup, first, last, _ in lacking:
        if geo in has_iso_code and subgroup == "all" and last > latest[geo]:
            recent[names[geo]].append((first, last))
    if recent:
        listed = "; ".join(f"{name} ({runs(years)})" for name, years in sorted(recent.items()))
        count = "One country has" if len(recent) == 1 else f"{len(recent)} countries have"
        yield (
            f"{count} no population for the latest deaths: {listed}. The UN's World Population Prospects (WPP) can "
            "supply it: put its CSV of population by age and sex in this folder, and it fills only the gaps."
        )


def _age_fault(deaths: Cells, people: Cells) -> str | None:
    oldest = max(end for _, end in people.ages)
    if oldest < max(end for _, end in deaths.ages):
        return f"The population ends at age {oldest} and the deaths go on"
    if (youngest := min(people.ages)[0]) > max(min(deaths.ages)[0], 35):
        return f"The population starts at age {youngest}, later than the deaths"
    top = max(people.ages)[0]
    if oldest == OPEN_AGE and top < min(_OLDEST_GROUP, max(deaths.ages)[0]):
        return f"The population has one group from age {top}, so the deaths' older groups are joined"
    return None


def _where(keys: list[Key], among: dict[Key, Cells]) -> str:
    """Places with their years, and with subgroup and sex where those narrow it."""
    if len(keys) == len(among) and len({key[0] for key in keys}) > 1:
        return "any place"
    groups = defaultdict(list)
    sexes = defaultdict(set)
    for geo, subgroup, first, last, sex in keys:
        groups[geo, subgroup].append((first, last))
        sexes[geo, subgroup].add(sex)
    has_both = len({key[4] for key in among}) > 1
    labels = []
    for (geo, subgroup), years in sorted(groups.items()):
        only = [*sexes[geo, subgroup]] if has_both and len(sexes[geo, subgroup]) == 1 else []
        labels.append(f"{geo} ({', '.join([*{subgroup} - {'all'}, *only, runs(years)])})")
    return some(labels, between="; ")
