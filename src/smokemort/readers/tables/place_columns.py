"""One column of places from a table's several: the finest, with the others as its parents or its code."""

import re
from dataclasses import dataclass

from smokemort.project import seed
from smokemort.readers.source import Blank
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import counties, places, values
from smokemort.readers.vocabulary.names import clean, fold
from smokemort.readers.vocabulary.place_naming import Naming, Place

COUNTRY, REGION, STATE, COUNTY, LOCALITY = range(5)
_WORDS = {
    COUNTRY: "country|iso3",
    REGION: "region|division",
    STATE: "state|province|provincias?|bundesland|jurisdiction",
    COUNTY: "county|counties|parish|borough",
    LOCALITY: "district|municipality|municipalities|municipios?|city|town|tract|zip|kreis|gemeinde|commune|comuna"
    "|department|departamento|local_authority|(health|local)_(area|board)|locality|ward|neighbou?rhood",
}
_HEADING = "((home|residence|health|census)_)?({})(_(name|code|fips|id|of_residence|of_occurrence))?"
_CODE = re.compile(r"(code|fips|_id|iso3)$")
_WIDE_REGION = re.compile(r"(?i)(hhs )?(region ?)?#?[\divx]+|.*(africa|america|asia|europe|oceania|pacific|mediterr).*")


def level_of(heading: str) -> int | None:
    return next((level for level, words in _WORDS.items() if re.fullmatch(_HEADING.format(words), heading)), None)


@dataclass
class _Column:
    name: str
    heading: str
    labels: list[str]
    level: int | None

    @property
    def is_code(self) -> bool:
        return bool(_CODE.search(self.heading))


def _describe(grid: Grid, name: str, heading: str) -> _Column:
    """Where a heading does not say what its places are, they may."""
    labels = [text for text in grid.distinct(name) if text and not _is_whole(text)]
    level = level_of(heading)
    if heading.startswith("fips"):
        level = COUNTY if any(map(counties.code, labels)) else STATE
    elif level in (None, REGION) and labels:
        wide = {row["geo"].lower() for row in seed("us_places") if not row["fips"]}
        if all(map(places.us_state, labels)):
            level = STATE
        elif all(map(places.is_country, labels)):
            level = COUNTRY
        elif level == REGION and not all(fold(text) in wide or _WIDE_REGION.fullmatch(text) for text in labels):
            level = None
        elif level == REGION:
            level = COUNTRY - 1 if not {fold(text) for text in labels} & wide else REGION
    return _Column(name, heading, labels, level)


def _is_whole(text: str) -> bool:
    return values.is_total(text) or bool(re.fullmatch(r"all (counties|districts)|state ?(wide|total)|0+", fold(text)))


def _varies_within(grid: Grid, inner: _Column, outer: _Column) -> bool:
    return not grid.rows[[inner.name, outer.name]].drop_duplicates()[outer.name].is_unique


def _is_finer(grid: Grid, one: _Column, other: _Column) -> bool:
    if one.level is not None and other.level is not None and one.level != other.level:
        return one.level > other.level
    if max(one.level or 0, other.level or 0) >= COUNTY and one.level != other.level:
        return one.level is not None and (other.heading != "geo" or len(one.labels) > len(other.labels))
    return len(one.labels) > len(other.labels) and (one.level != other.level or not one.is_code)


def _finest(grid: Grid, columns: list[_Column]) -> _Column:
    chosen = columns[0]
    for other in columns[1:]:
        if _is_finer(grid, other, chosen):
            chosen = other
    for other in columns:
        if other is chosen or other.is_code or _is_finer(grid, chosen, other):
            continue
        is_region = other.level is None and level_of(other.heading) == REGION and chosen.heading != "geo"
        is_crossed = _varies_within(grid, other, chosen) and _varies_within(grid, chosen, other)
        if (is_region and chosen.level is not None) or is_crossed:
            raise grid.source.needs(
                f"the columns {chosen.name} and {other.name} could each be `geo`. Name the one whose counts these are",
                *({"columns": {"geo": each.name}} for each in (chosen, other)),
                ask={"columns": {"geo": Blank(f"{chosen.name} or {other.name}")}},
            )
    return chosen


def join(grid: Grid, headings: dict[str, str]) -> tuple[str, str]:
    """Recodes the finest of these columns. Returns it, and the heading under which `Places` is to read it."""
    described = [_describe(grid, name, heading) for name, heading in headings.items()]
    columns = [each for each in described if each.labels] or described[:1]
    own = _finest(grid, [each for each in columns if each.heading != "code"] or columns)
    others = [each for each in columns if each is not own]
    above = [each for each in others if each.level != own.level and each.heading != "code"]
    above.sort(key=lambda each: (each.is_code, -(REGION if each.level is None else each.level)))
    code = own if own.is_code else next((each for each in others if each.is_code and each not in above), None)
    local = _local_names(own)
    if not others and not local:
        return own.name, own.heading
    names = list(dict.fromkeys(each.name for each in (own, code or own, *above)))
    cells = [tuple(map(clean, row)) for row in grid.rows[names].drop_duplicates().to_numpy()]
    rows = [_place(dict(zip(names, row, strict=True)), own, above, code, grid.source.hints.geo) for row in cells]
    naming = Naming(grid.parsed.places, local, are_counties=own.level in (COUNTY, None), heading=own.heading)
    named = dict(zip(cells, naming.names(rows), strict=True))
    grid.rows = grid.rows.assign(**{own.name: grid.labels(names, lambda *texts: named[texts])})
    return own.name, places.LOCAL if local else own.heading


def _local_names(own: _Column) -> set[str]:
    """The labels that are places below the state, by the column's heading or by their company."""
    if own.level is not None:
        return set(own.labels) if own.level >= COUNTY else set()
    known = sum(len(text) > 3 and places.is_known(text) for text in own.labels)
    return counties.among(own.labels) if 0 < 2 * known < len(own.labels) else set()


def _place(row: dict[str, str], own: _Column, above: list[_Column], code: _Column | None, given: str | None) -> Place:
    parents = [each for each in above if row[each.name] and not _is_whole(row[each.name])]
    says_fips = any("fips" in each.heading for each in (own, code or own, *above))
    state = places.us_state(given or "")
    if parent := next((each for each in parents if each.level == STATE), None):
        by_code = places.states_by("fips").get(row[parent.name].removesuffix(".0").zfill(2)) if says_fips else None
        state = None if "provinc" in parent.heading else places.us_state(row[parent.name]) or by_code
    return Place(
        name=row[own.name] or ("Total" if any(_is_whole(row[each.name]) for each in above) else ""),
        is_parents=not row[own.name] or _is_whole(row[own.name]),
        parents=[row[each.name] for each in parents],
        province=row[parent.name] if parent else "",
        state=state,
        code=row[code.name] if code else "",
        says_fips=says_fips,
    )
