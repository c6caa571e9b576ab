"""Give one name to a place that a dataset's files write in several ways: by code, without accents or state."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from smokemort.loading.place_names import Decision, File, country
from smokemort.readers.vocabulary import counties
from smokemort.readers.vocabulary.names import unaccented

# A few counties are newer than the list.
_LISTED_SHARE = 0.95
_FEWEST_CODES = 2


@dataclass
class _Name:
    text: str
    file: int
    is_county: bool = False
    # A county's or a town's name without its parent's.
    own: str = ""
    state: str | None = None
    fips: str | None = None
    code: str | None = None


def unite(files: list[File], decisions: list[Decision], have_deaths: list[bool]) -> dict[str, dict[str, str | None]]:
    """Adds to each decision's `renamed`. The deaths' spelling is kept. Returns the dataset's US counties by name."""
    names = [name for at, file in enumerate(files) for name in _names(at, file)]
    if country(files) in (None, "USA"):
        _read_bare_codes(names, files, decisions)
        _complete_counties(names)
    else:
        # Cork County, or a column named `county`, is not American either.
        names = [_Name(name.text, name.file, own=name.own, code=name.code) for name in names]
    found = {}
    for same in _groups(names):
        in_data = [name for name in same if not files[name.file].is_settings] or same
        best = min(in_data, key=lambda name: (not have_deaths[name.file], name.text.isdigit(), _by_case(name)))
        chosen = min((name for name in in_data if name.text.casefold() == best.text.casefold()), key=_by_case).text
        for name in same:
            if name.text != chosen:
                decisions[name.file].renamed[name.text] = chosen
        if county := next((name for name in sorted(same, key=lambda name: not name.fips) if name.state), None):
            listed = counties.names_by_code().get(county.fips or "") if chosen.isdigit() else None
            found[chosen] = {"geo": chosen, "state": county.state, "fips": county.fips, "name": listed}
    for decision, file in zip(decisions, files, strict=True):
        joined = [(old, new) for old, new in sorted(decision.renamed.items()) if old in file.places.settled]
        joined = [(old, new) for old, new in joined if new not in decision.foreign]
        if joined := [(old, new) for old, new in joined if old.casefold() != new.casefold() and not file.is_settings]:
            decision.notes.append(f"{len(joined):,} places have another file's names, such as {' as '.join(joined[0])}")
    return found


def _by_case(name: _Name) -> tuple[bool, bool, str]:
    return name.text.isupper(), name.text.islower(), name.text


def _names(at: int, file: File) -> Iterator[_Name]:
    for text in sorted(file.places.settled):
        digits, parts = file.places.counties.get(text), counties.split(text)
        if digits is None and not parts:
            yield _Name(text, at, own=file.places.localities.get(text, ""), code=file.places.codes.get(text))
            continue
        state = counties.state_of(digits or "") or (parts[1] if parts else None)
        own = parts[0] if parts else text.removesuffix(f", {state}")
        yield _Name(text, at, True, own, state, digits if digits and len(digits) == 5 else None)


def _read_bare_codes(names: list[_Name], files: list[File], decisions: list[Decision]) -> None:
    """Numbers of four or five digits are counties if they are the FIPS codes of counties, which few others are."""
    numbers = [name for name in names if not name.fips and re.fullmatch(r"(0500000US)?\d+(\.0)?", name.text)]
    codes = {name.text: counties.code(name.text) or "" for name in numbers if name.is_county or not name.own}
    # 000 stands for the whole state, and 999 for an unknown county.
    listed = [fips in counties.names_by_code() for fips in codes.values() if not fips.endswith(("000", "999"))]
    if sum(listed) < max(_LISTED_SHARE * len(listed), 1 if country(files) else _FEWEST_CODES):
        return
    for name in numbers:
        if (fips := codes.get(name.text, "")).endswith("000"):
            decisions[name.file].renamed[name.text] = str(counties.state_of(fips))
        elif fips:
            name.is_county, name.state, name.fips = True, counties.state_of(fips), fips
    for at in {name.file for name in numbers if name.fips and not files[name.file].is_settings}:
        decisions[at].notes.append(
            "its places were taken for the FIPS codes of US counties; `country` can say otherwise"
        )


def _complete_counties(names: list[_Name]) -> None:
    """A code comes from another file that has the name, or else from the list. A bare name must fit one county."""
    coded = {(name.state, counties.key(name.own)): name.fips for name in names if name.fips}
    given = {name.fips for name in names if name.fips}
    by_bare_name = defaultdict(set)
    for name in names:
        if name.state and not name.fips:
            name.fips = coded.get((name.state, counties.key(name.own))) or counties.listed_code(name.own, name.state)
        if name.state:
            for key in (counties.key(name.own), counties.bare_key(name.own)):
                by_bare_name[key].add((name.state, name.fips, "" if name.fips else name.own))
    for name in names:
        if name.is_county and not name.state and len(fitting := by_bare_name[counties.key(name.own)]) == 1:
            name.state, name.fips, own = next(iter(fitting))
            name.own = own or name.own
        elif not name.is_county and len(name.text) > 3 and (fips := counties.code(name.text)) in given:
            name.state, name.fips = counties.state_of(fips or ""), fips


def _groups(names: list[_Name]) -> Iterator[list[_Name]]:
    """Two names that one file tells apart, such as Habo and Håbo, are never joined."""
    named_codes, within_parents = defaultdict(set), defaultdict(set)
    for name in names:
        if name.code:
            named_codes[name.code.lstrip("0")].add(unaccented(name.text))
        if name.own and name.own != name.text and not name.state:
            within_parents[unaccented(name.own)].add(unaccented(name.text))

    def identity(name: _Name) -> object:
        if name.state:
            return counties.current_code(name.fips) if name.fips else (name.state, counties.bare_key(name.own))
        meant = named_codes.get(name.text.lstrip("0"), set())
        meant = meant or (within_parents[unaccented(name.text)] if name.own == name.text else set())
        return next(iter(meant)) if len(meant) == 1 else unaccented(name.text)

    groups = defaultdict(list)
    for name in names:
        groups[identity(name)].append(name)
    for same in groups.values():
        spellings = {(name.file, name.text.casefold()) for name in same}
        if same[0].fips or len(spellings) == len({name.file for name in same}):
            yield same
        else:
            yield from ([name for name in same if name.text.casefold() == text] for text in {t for _, t in spellings})
