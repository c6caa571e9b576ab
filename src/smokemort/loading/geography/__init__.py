"""Which of a dataset's places lie within which, so that nobody is counted twice.

A geography file and the US hierarchy name parents that are added up from their parts. A parent that is `declared`, or
found in the counts by `sums`, holds its parts only where it has rows of its own.
"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from itertools import chain
from typing import Any

import pandas as pd
import pyarrow as pa

from smokemort.loading import cache, spelling
from smokemort.loading.geography import american, connecticut, counts, declared, doubts, sums
from smokemort.loading.geography.counts import Counts
from smokemort.loading.geography.nesting import Link, Nesting
from smokemort.loading.geography.sums import Sum
from smokemort.readers.vocabulary import place_parts, places
from smokemort.readers.vocabulary.unknowns import is_unknown

Row = dict[str, Any]
_TEXT, _INTEGER = pa.string(), pa.int32()
# Columns of the manifest, filled in the row of a dataset's settings.
COLUMNS = {
    "parents": pa.list_(pa.struct(dict.fromkeys(("geo", "parent", "source", "us_level"), _TEXT))),
    # Each `geo` that belongs to a `piece` of one `division` of a `whole`, which is `held_by` some places.
    "divisions": pa.list_(
        pa.struct({"whole": _INTEGER, "division": _INTEGER, "piece": _TEXT, "geo": _TEXT, "held_by": pa.list_(_TEXT)})
    ),
    # The parts of countries whose names show their country.
    "countries_of_parts": pa.list_(pa.struct(dict.fromkeys(("geo", "country"), _TEXT))),
    "may_overlap": pa.list_(_TEXT),
}


def apply(rows: list[Row]) -> None:
    """Fill `COLUMNS` in the manifest's rows of one dataset, whose places have their final names."""
    if rows:
        connecticut.apply(rows)
        rows[0] |= _remembered(rows)


def overlap(rows: list[Row], some: set[str]) -> bool:
    """Whether any of some places hold the same people."""
    found = _remembered(rows)
    nesting = Nesting((link["geo"], link["parent"]) for link in found["parents"])
    ways = {(each["whole"], each["division"]) for each in found["divisions"] if each["piece"] in some}
    return len(nesting.outermost(some)) < len(some) or len(ways) > len({whole for whole, _ in ways})


def _remembered(rows: list[Row]) -> Row:
    """A search among thousands of places takes seconds, so its outcome is kept with the parsed files."""
    inputs = [(row["cache_key"], row["part"], row["renamed_places"]) for row in rows]
    kept = cache.folder("parsed") / f"{cache.digest(inputs)}.json"
    try:
        return dict(json.loads(kept.read_text()))
    except (OSError, ValueError):
        kept.write_text(json.dumps(columns := _columns(rows)))
        return columns


def _columns(rows: list[Row]) -> Row:
    dataset = _Dataset(rows)
    dataset.add_american()
    dataset.add_overlaps()
    return {
        "parents": [asdict(link) for link in dataset.parents()],
        "divisions": list(dataset.division_rows()),
        "countries_of_parts": [
            {"geo": part, "country": wholes[-1]}
            for part, wholes in sorted(dataset.named.items())
            if wholes[-1] in places.countries_by("alpha_2").values()
        ],
        "may_overlap": sorted(dataset.doubts),
    }


class _Dataset:
    def __init__(self, rows: list[Row]) -> None:
        self.rows, self.country = rows, rows[0]["places"]["country"]
        self.spellings = next(iter(spelling.by_dataset(rows).values()))
        self.with_deaths = self.places_with("deaths")
        self.named = place_parts.wholes_of(self.with_deaths)
        self.links: list[Link] = []
        self.divided: list[Sum] = []
        self.doubts: set[str] = set()
        # What the build will know, and what publishers say, which counts only where both places have deaths.
        self.nesting, self.said = Nesting(), Nesting()
        # The places that the user's geography file names, and the countries, states and counties.
        self.settled: set[str] = set()
        self.official = set(places.country_geos())
        for row in rows:
            self._read_geography(row)

    def spelled(self, name: str) -> str:
        return self.spellings.get(name.casefold(), name)

    def places_with(self, role: str) -> set[str]:
        held = (row for row in self.rows if role in row["roles"])
        return {self.spelled(name) for row in held for name in row["names"] if name not in row["subgroups"]}

    def add(self, *links: Link) -> None:
        self.links += links
        for link in links:
            self.nesting.add(link.geo, link.parent)

    def _place(self, row: Row, label: str) -> str:
        name = label if label in row["places"]["settled"] else places.any_place(label)
        return self.spelled(json.loads(row["renamed_places"]).get(name, name))

    def _read_geography(self, row: Row) -> None:
        for part, whole in row["places"]["wholes"].items():
            self.said.add(*(self._place(row, label) for label in (part, whole)))
        for batch in cache.table(row, "geography").to_batches() if "geography" in row["roles"] else ():
            geos, parents, _ = (column.to_pylist() for column in spelling.respelled(batch, row, self.spellings))
            self.settled |= {*geos, *parents}
            self.add(*(Link(geo, parent, "file") for geo, parent in zip(geos, parents, strict=True) if parent))

    def add_american(self) -> None:
        listed = {self.spelled(each["geo"]): each for row in self.rows for each in row["counties"]}
        counties = [county | {"geo": name} for name, county in sorted(listed.items())]
        self.official |= {county["geo"] for county in counties if county["fips"]}
        links, self.divided = american.counties(
            [county for county in counties if not self.nesting.parents[county["geo"]]], self.with_deaths
        )
        self.add(*links)
        if not self.rows[0]["has_foreign_codes"]:
            states = american.states()
            if self.country == "USA" or american.is_american(self.with_deaths, self.nesting):
                self.add(*states)
                self.official |= {link.geo for link in states}
            for county in counties:
                self.said.add(county["geo"], county["state"])
            for state in places.states_by("fips").values():
                self.said.add(state, "USA")
                self.official.add(state)

    def add_overlaps(self) -> None:
        pairs = list(declared.pairs(self.with_deaths, self.said, self.country))
        pairs = [(part, whole) for part, whole in pairs if whole not in self.nesting.above(part)]
        # A parent with deaths may take its people from parts that have none.
        with_people = self.settled & self.places_with("population")
        wanted = self.with_deaths | with_people
        is_open = len(wanted) > 1 and not self.official.issuperset(self.with_deaths | with_people)
        if self.with_deaths and (pairs or is_open or not wanted.isdisjoint(place_parts.SOMETIMES_WITHIN)):
            frame = counts.read(self.rows)
            frame = frame[frame["geo"].isin(wanted)]
            self._add_declared(pairs, frame)
            for era in counts.eras(frame):
                self._add_sums(Counts.of(frame, era), searches=is_open)

    def _add_declared(self, pairs: list[tuple[str, str]], frame: pd.DataFrame) -> None:
        if pairs:
            table, years = Counts.of(frame, sorted(set(chain(*pairs)))), counts.years_with_deaths(frame)
            for part, whole in pairs:
                if declared.fits(part, whole, table, years) and part not in self.nesting.above(whole):
                    self.add(Link(part, whole, "declared"))

    def _add_sums(self, table: Counts, *, searches: bool) -> None:
        found = sums.find(table, self.nesting, self.settled) if searches and table.known.any() else sums.Found()
        for each in found.sums:
            for part in chain(*each.divisions) if each.whole else ():
                if each.whole not in self.nesting.above(part) and part not in self.nesting.above(str(each.whole)):
                    self.add(Link(part, str(each.whole), "counts"))
            self._add_divisions(each)
        passed_over = {row["geo"] for row in self.division_rows() if row["division"] > 0}
        once = [place for place in table.places if place in self.with_deaths and place not in passed_over]
        known = self.official | set(self.named) | set(chain(*self.named.values()))
        # Deaths of unknown residence are in no other place.
        once = [place for place in once if not is_unknown(place.partition(",")[0])]
        known |= {each.whole for each in found.sums if each.whole and known.issuperset(chain(*each.divisions))}
        self.doubts |= {
            f"{first} beside {doubts.some(others)}, with the same counts"
            for first, *others in found.doubts
            if not (self.settled | known).issuperset([first, *others])
        }
        settled = self.settled.union(*(chain(*each.divisions) for each in found.sums))
        self.doubts |= set(doubts.find(table, self.nesting, once, official=known, settled=settled))

    def _add_divisions(self, found: Sum) -> None:
        """A whole may be divided one way in some years, and another way in others."""
        earlier = next((each for each in self.divided if found.whole and each.whole == found.whole), None)
        if earlier is None:
            self.divided.append(found)
        else:
            earlier.divisions += [new for new in found.divisions if not any(map(set(new).issubset, earlier.divisions))]

    def parents(self) -> list[Link]:
        """A link that we added is left out where it passes over a nearer parent."""
        links = dict.fromkeys(self.links)
        return [
            each for each in links if each.source in ("file", "us") or self.nesting.is_direct(each.geo, each.parent)
        ]

    def division_rows(self) -> Iterator[Row]:
        """The finest division comes first. A group of one division's places belongs to it."""
        for whole, each in enumerate(each for each in self.divided if len(each.divisions) > 1):
            above = {piece: self.nesting.above(piece) for piece in chain(*each.divisions)}
            held_by = sorted(set.intersection(*above.values()))
            for number, pieces in enumerate(sorted(each.divisions, key=lambda pieces: (-len(pieces), pieces))):
                shared = set().union(*(above[other] for other in above.keys() - set(pieces)))
                for piece in pieces:
                    for geo in sorted({piece} | self.nesting.below(piece) | (above[piece] - shared)):
                        yield {"whole": whole, "division": number, "piece": piece, "geo": geo, "held_by": held_by}
