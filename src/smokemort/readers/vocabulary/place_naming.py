"""The name of a place that a table gives with its parents or its code."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from smokemort.readers.parsed import PlaceNames
from smokemort.readers.vocabulary import counties, places
from smokemort.readers.vocabulary.names import fold


@dataclass
class Place:
    name: str
    # The name is blank or a total, so the row is its parent's own.
    is_parents: bool
    # From the nearest up.
    parents: list[str]
    # Its state or province as typed, and the postal code of that if it is a US state.
    province: str
    state: str | None
    code: str
    says_fips: bool

    @property
    def fips(self) -> str | None:
        is_american = self.state or self.says_fips or counties.split(self.name)
        return counties.code(self.code, self.state) if is_american else None


@dataclass
class Naming:
    # Where counties, codes and towns are recorded, so that the dataset can match them with other files'.
    found: PlaceNames
    # The names that are places below the state.
    local: set[str]
    are_counties: bool
    heading: str

    def names(self, rows: list[Place]) -> list[str]:
        """A name that would stand for two places gets its parents, and failing that its code."""
        codes = _meanings([row.name for row in rows], [row.fips or "" for row in rows])
        names = [self._name(row, is_shared=len(codes[row.name]) > 1) for row in rows]
        marks: list[Callable[[Place], str]] = [
            lambda row: "".join(f", {parent}" for parent in row.parents),
            lambda row: f" ({row.code})" if row.code else "",
        ]
        for mark in marks:
            ends = ["" if self._is_settled(row) else mark(row) for row in rows]
            meanings = _meanings(names, ends)
            names = [name + end if len(meanings[name]) > 1 else name for name, end in zip(names, ends, strict=True)]
        for row, name in zip(rows, names, strict=True):
            if not row.is_parents and name not in places.states_by("fips").values():
                self._record(row, name)
        return names

    def _is_settled(self, row: Place) -> bool:
        return row.is_parents or (self._is_county(row) and bool(row.state or row.fips))

    def _is_county(self, row: Place) -> bool:
        return self.are_counties and row.name in self.local and (bool(row.state or row.fips) or not row.province)

    def _name(self, row: Place, *, is_shared: bool) -> str:
        if row.is_parents and row.parents:
            return (row.state or places.us_place(row.parents[0])) if self.local else row.parents[0]
        if row.name not in self.local:
            return places.us_place(row.name) if self.local and row.name else row.name
        if not self._is_county(row):
            return f"{row.name}, {row.state or row.province}" if row.province else _apart(row.name, "District")
        if self.heading.startswith("fips") and len(row.name) < 3:
            return places.states_by("fips").get(row.name.zfill(2), row.name)
        state = row.state or counties.state_of(row.fips or "")
        if state and (row.fips or "").endswith("000"):
            return state
        if row.code == row.name:
            return row.fips if row.fips and len(row.name) < 4 else row.name
        return (
            counties.in_full(row.name, state, row.fips)
            if state and (row.state or is_shared)
            else _apart(row.name, "County")
        )

    def _record(self, row: Place, name: str) -> None:
        if self._is_county(row) or (row.fips and counties.split(name)):
            of_state = next((digits for digits, state in places.states_by("fips").items() if state == row.state), "")
            self.found.counties[name] = row.fips or of_state
            return
        if row.code and row.code != row.name:
            self.found.codes[name] = row.code
        if row.name in self.local:
            self.found.localities[name] = row.name


def _meanings(names: list[str], marks: list[str]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    for name, mark in zip(names, marks, strict=True):
        found[name] |= {mark} - {""}
    return found


def _apart(text: str, kind: str) -> str:
    """Pacific and Scotland are counties too, but their bare names are taken."""
    return f"{text} {kind}" if places.is_known(text) and fold(places.us_place(text)) == fold(text) else text
