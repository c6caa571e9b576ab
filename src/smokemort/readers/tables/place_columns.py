"""One column of places from a table's several: the finest, named within its parent or by its code."""

import re
from collections import Counter
from dataclasses import dataclass

import pandas as pd

from smokemort.project import seed
from smokemort.readers.source import Blank
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import counties, places, values
from smokemort.readers.vocabulary.names import clean, fold

COUNTRY, REGION, STATE, COUNTY, LOCALITY = range(5)
_WORDS = {
    COUNTRY: "country|iso3",
    REGION: "region|division",
    STATE: "state|province|provincias?|bundesland|jurisdiction",
    COUNTY: "county|counties|parish|borough",
    LOCALITY: "district|municipality|municipalities|municipios?|city|town|tract|zip|kreis|gemeinde|commune|comuna"
    "|department|departamento|local_authority",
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
    namer = _Namer(grid, own, above, code)
    if not others and not namer.local:
        return own.name, own.heading
    names = list(dict.fromkeys(each.name for each in (own, code or own, *above)))
    rows = [dict(zip(names, map(clean, row), strict=True)) for row in grid.rows[names].drop_duplicates().to_numpy()]
    named = namer.names(rows)
    joined = grid.labels(names, lambda *texts: named[texts])
    grid.rows = grid.rows.assign(**{own.name: pd.Series(joined, grid.rows.index)})
    return own.name, places.LOCAL if namer.local else own.heading


class _Namer:
    def __init__(self, grid: Grid, own: _Column, above: list[_Column], code: _Column | None) -> None:
        self._found, self._own, self._above, self._code = grid.parsed.places, own, above, code
        self._given_state = places.us_state(grid.source.hints.geo or "")
        self.local = set(own.labels) if (own.level or 0) >= COUNTY else set()
        known = sum(len(text) > 3 and places.is_known(text) for text in own.labels)
        if own.level is None and 0 < 2 * known < len(own.labels):
            self.local = counties.among(own.labels)
        self._are_counties = own.level == COUNTY or (own.level is None and bool(self.local))

    def names(self, rows: list[dict[str, str]]) -> dict[tuple[str, ...], str]:
        """A name that stands for two places gets its parent, and failing that its code."""
        names = [self._name(row) for row in rows]
        for column, form in (*((each, "{}, {}") for each in self._above), (self._code, "{} ({})")):
            if column and column is not self._own:
                marks = [
                    row[column.name] if self._is_vague(row, name) else "" for row, name in zip(rows, names, strict=True)
                ]
                meanings = Counter(name for name, mark in set(zip(names, marks, strict=True)) if mark)
                names = [
                    form.format(*pair) if meanings[pair[0]] > 1 else pair[0] for pair in zip(names, marks, strict=True)
                ]
        for row, name in zip(rows, names, strict=True):
            if self._code and self._code is not self._own and self._is_vague(row, name) and row[self._code.name]:
                fips = counties.code(row[self._code.name]) if counties.split(name) else None
                (self._found.counties if fips else self._found.codes)[name] = fips or row[self._code.name]
        return {tuple(row.values()): name for row, name in zip(rows, names, strict=True)}

    def _is_vague(self, row: dict[str, str], name: str) -> bool:
        return not self._found.counties.get(name) and not _is_whole(row[self._own.name] or "all")

    def _state(self, row: dict[str, str]) -> str | None:
        for column in (each for each in self._above if each.level == STATE and "provinc" not in each.heading):
            by_code = places.states_by("fips").get(row[column.name].removesuffix(".0").zfill(2))
            return places.us_state(row[column.name]) or (by_code if "fips" in self._headings else None)
        return self._given_state

    @property
    def _headings(self) -> str:
        return " ".join(each.heading for each in (self._own, *self._above))

    def _name(self, row: dict[str, str]) -> str:
        text, state = row[self._own.name], self._state(row)
        if not text or _is_whole(text):
            # The row is its parent's own.
            parent = next((row[each.name] for each in self._above if row[each.name]), "")
            if not parent or _is_whole(parent):
                return text
            return (state or places.us_place(parent)) if self.local else parent
        if text not in self.local:
            return places.us_place(text) if self.local else text
        if self._are_counties:
            return self._county(text, state, row[self._code.name] if self._code else "")
        return self._apart(text, "District")

    def _county(self, text: str, state: str | None, code: str) -> str:
        says_fips = self._code is not None and "fips" in self._code.heading
        if self._own.heading.startswith("fips") and len(text) < 3:
            return places.states_by("fips").get(text.zfill(2), text)
        if self._own.heading.startswith("fips") and not state and not counties.code(text):
            return text
        fips = counties.code(code, state) if state or says_fips or counties.split(text) else None
        if fips and fips.endswith("000"):
            return counties.state_of(fips) or text
        if self._code is self._own:
            name = fips if fips and len(text) < 4 else text
        elif state or (fips and self._found.counties.get(text, fips) != fips):
            name = counties.in_full(text, state or counties.state_of(fips or "") or "", fips)
        else:
            name = self._apart(text, "County")
        of_state = next((digits for digits, own in places.states_by("fips").items() if own == state), "")
        self._found.counties[name] = fips or of_state
        return name

    @staticmethod
    def _apart(text: str, kind: str) -> str:
        """Pacific and Scotland are counties too, but their bare names are taken."""
        return f"{text} {kind}" if places.is_known(text) and fold(places.us_place(text)) == fold(text) else text
