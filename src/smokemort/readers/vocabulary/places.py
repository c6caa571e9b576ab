"""US states to postal codes and countries to ISO 3166 alpha-3. Any other place stays as typed.

A two-letter code or Georgia is left open here, and `loading.place_names` decides it from the whole dataset.
"""

import re
from collections.abc import Iterable
from functools import cache

from smokemort.project import seed
from smokemort.readers.parsed import PlaceNames
from smokemort.readers.vocabulary.names import clean, fold

_STATE_COLUMN = re.compile("state|fips")
_COUNTRY_COLUMN = re.compile("country|iso")
GEORGIA = "Georgia"
# The heading for a column of places below the state, whose names are never those of states or countries.
LOCAL = "locality"
# Eurostat's name for Germany, whose figures to that year are the West's.
FORMER_WEST = re.compile(r"(?i) \(until (\d{4}) former territory of the FRG\)$")


@cache
def _us_places() -> dict[str, str]:
    rows = seed("us_places")
    names = {fold(row[key]): row["geo"] for row in rows for key in ("geo", "name")}
    names |= {f"us-{row['geo'].lower()}": row["geo"] for row in rows if row["fips"]}
    return names | dict.fromkeys(("washington dc", "washington, dc", "washington, d.c.", "d.c."), "DC")


@cache
def _countries() -> dict[str, str]:
    rows = seed("countries")
    return {fold(name): row["geo"] for row in rows for name in (row["geo"], *row["names"].split("|"))}


@cache
def states_by(code: str) -> dict[str, str]:
    """Postal codes by `fips` or `nchs_code`."""
    return {row[code]: row["geo"] for row in seed("us_places") if row[code]}


@cache
def countries_by(code: str) -> dict[str, str]:
    """Alpha-3 codes by `alpha_2` or `who_code`."""
    return {row[code]: row["geo"] for row in seed("countries") if row[code]}


def country_of_code(code: str) -> str | None:
    # Eurostat writes EL for Greece.
    return countries_by("alpha_2").get({"EL": "GR"}.get(code.upper(), code.upper()))


def country(text: str) -> str:
    text = FORMER_WEST.sub("", text)
    known = _countries().get(fold(text)) or _countries().get(fold(text).removesuffix("."))
    return known or country_of_code(text) or _as_typed(text)


def us_state(text: str) -> str | None:
    found = _us_places().get(fold(text)) or _us_places().get(fold(text).removesuffix("."))
    return found if found in states_by("fips").values() else None


def is_country(text: str) -> bool:
    return fold(text) in _countries()


@cache
def country_geos() -> frozenset[str]:
    """The countries as the marts name them. A town called Jordan is not among them."""
    return frozenset(_countries().values())


def us_place(text: str) -> str:
    text = FORMER_WEST.sub("", text)
    spellings = (fold(text), fold(text).removesuffix("."))
    known = (names[name] for name in spellings for names in (_us_places(), _countries()) if name in names)
    return next(known, None) or _as_typed(text)


def is_known(text: str) -> bool:
    return fold(text) in _us_places() or fold(text) in _countries()


def is_open(text: str) -> bool:
    """Whether a name could be a US state, a country or a province, depending on the places beside it."""
    name = fold(text)
    return name == "georgia" or (bool(re.fullmatch("[a-z]{2}", name)) and name not in _countries())


def any_place(text: str) -> str:
    """A place in no known company. An open name is kept for the dataset to decide."""
    return GEORGIA if fold(text) == "georgia" else us_place(text)


def is_state_column(column: str) -> bool:
    return bool(_STATE_COLUMN.search(column))


def _as_typed(text: str) -> str:
    if not clean(text):
        raise ValueError("is blank")
    return clean(text)


def _fips(text: str) -> str | None:
    return states_by("fips").get(text.removesuffix(".0").zfill(2))


class Places:
    """Reads the names in one column, and records which of them it leaves open."""

    def __init__(self, texts: Iterable[str], column: str) -> None:
        names = {fold(text) for text in texts if text}
        self._column = column
        self._is_countries = bool(_COUNTRY_COLUMN.search(column))
        self._is_states = is_state_column(column)
        # 1, 2 are more likely the user's own numbering than Alabama and Alaska.
        is_counting = names == {str(number + 1) for number in range(len(names))}
        self.is_fips = column != LOCAL and bool(names) and all(map(_fips, names))
        self.is_fips &= self._is_states or not is_counting
        self._reads_fips = self.is_fips or "fips" in column
        # Bulgaria has a Montana, and Uruguay a Florida.
        self._is_foreign = "provinc" in column and 2 * sum(map(is_known, names)) < len(names)

    def name(self, text: str) -> str:
        if self._column == LOCAL or (self._is_foreign and len(text) > 5 and us_state(text)):
            return _as_typed(text)
        if self._is_countries:
            return country(text)
        if self._reads_fips and (state := _fips(text)):
            return state
        return any_place(text) if self._leaves_open(text) else us_place(text)

    def record(self, found: PlaceNames, text: str, line: int | None = None) -> None:
        if self._leaves_open(text):
            found.open.setdefault(self.name(text), (self._column, line))
        elif text:
            found.settled.add(name := self.name(text))
            if name != text and name in states_by("fips").values() and not fold(text).startswith("us-"):
                found.written.setdefault(name, text)

    def _leaves_open(self, text: str) -> bool:
        is_settled = self._is_countries or self._column == LOCAL or (self._is_states and fold(text) == "georgia")
        return is_open(text) and not is_settled
