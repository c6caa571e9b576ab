"""Decide the open place names of a dataset, after its files have been read and cached one by one.

| A name such as DE or Georgia stands | It is |
|---|---|
| In a dataset that sets `country`, and not beside other countries | A US state if that is USA, and otherwise as typed |
| In a column named `country`, or beside other countries | A country |
| Among other provinces' codes, in a column `province`, or under a foreign parent | As typed, and not part of the USA |
| In a column named `state`, beside places that can only be American, or among codes that are all states | A US state |
| Beside both | Refused, unless the file gives only states by code, or has ten times as many of one kind |
| Alone, as GA, KY, LA, MO, MS, NC, NE, SC, SD, VA or WA | A US state |
| Alone, as any other | Refused. Beside names of the user's own, a code stays as typed |

A name such as Florida is a US state unless `country` is another, or it stands alone among another country's places.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from smokemort.errors import InputError
from smokemort.project import seed
from smokemort.readers.parsed import PlaceNames
from smokemort.readers.vocabulary import places
from smokemort.readers.vocabulary.place_company import Company, Reading, key, meanings


@dataclass
class File:
    name: str
    places: PlaceNames
    # dataset.yml only refers to places, so its names follow the data and are never refused.
    is_settings: bool = False

    @classmethod
    def cached(cls, name: str, part: dict[str, Any]) -> "File":
        """From a part as the cache describes it."""
        found = part["places"]
        names = PlaceNames(**found | {"settled": set(found["settled"]), "parents": set(found["parents"])})
        return cls(" > ".join(filter(None, (name, part["member"]))), names, part["format"] == "settings")


@dataclass
class Decision:
    """What one file's open names become."""

    renamed: dict[str, str] = field(default_factory=dict)
    # Those that look like US states and are not.
    foreign: set[str] = field(default_factory=set)
    # Those that were taken for US states, though they could be provinces of another country.
    assumed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def decide(files: list[File]) -> list[Decision]:
    """A file is judged by its own places, and by the dataset's where its own prove nothing."""
    home = country(files)
    namesakes = _namesakes(files, home)
    dataset = Company.of(_without(file.places, namesakes) for file in files)
    readings = [_readings(Company.of([_without(file.places, namesakes)]), dataset, home) for file in files]
    # Codes that are only countries keep their spelling unless they have to meet other spellings.
    converts = bool(home or dataset.named_countries or dataset.settled & {"USA"}) or any(
        reading is Reading.COUNTRIES and meanings(name)[0] for each in readings for name, reading in each.items()
    )
    decisions = [_decision(file, each, converts=converts) for file, each in zip(files, readings, strict=True)]
    for file, decision in zip(files, decisions, strict=True):
        if own := {state: namesakes[state] for state in file.places.written if state in namesakes}:
            decision.renamed |= own
            decision.foreign |= set(own.values())
        if decision.foreign:
            decision.notes.append(f"not taken for US states: {', '.join(sorted(decision.foreign))}")
        elif not home and not file.is_settings and dataset.might_be_provinces():
            decision.assumed = sorted(name for name in decision.renamed.values() if places.us_state(name))
        if decision.assumed:
            decision.notes.append(f"taken for US states, since `country` is not set: {', '.join(decision.assumed)}")
    held = {
        name
        for file, decision in zip(files, decisions, strict=True)
        if not file.is_settings
        for name in (*file.places.settled, *(decision.renamed.get(each, each) for each in file.places.open))
    }
    for file, decision in zip(files, decisions, strict=True):
        if file.is_settings:
            _follow_data(file, decision, held)
        elif (codes := decision.foreign & set(file.places.open)) and (states := dataset.named_states - {"USA"}):
            name = min(codes)
            decision.errors.append(
                f"{_where(file, name)} is not a US state here, but the dataset also holds {min(states)}, which is "
                "in the United States. Write this place's name in full."
            )
    return decisions


def country(files: list[File]) -> str | None:
    return next((file.places.country for file in files if file.places.country), None)


def _namesakes(files: list[File], home: str | None) -> dict[str, str]:
    """The places that were read as US states and are not, each with its name as the first file writes it."""
    written = {state: text for file in reversed(files) for state, text in file.places.written.items()}
    if home:
        return {} if home == "USA" else written
    # A publisher's table, a county or a postal code may show that the state is meant.
    is_american = any(
        any(file.places.counties.values())
        or (file.places.settled | set(file.places.open)) & {*written} - {*file.places.written}
        for file in files
    )
    dataset = Company.of(file.places for file in files)
    return written if not is_american and dataset.are_namesakes(set(written)) else {}


def _without(names: PlaceNames, namesakes: dict[str, str]) -> PlaceNames:
    return replace(names, settled=names.settled - (namesakes.keys() & names.written.keys()))


def is_settled_alone(names: PlaceNames) -> bool:
    """Whether a file's own places prove what all its names are, so that no other file need be read."""
    own = Company.of([names])
    if names.written and own.are_namesakes(set(names.written)):
        return False
    return all(meanings(name)[0] and own.reading(name, is_one_file=True) for name in own.open if any(meanings(name)))


def refuse_undecided(decisions: list[Decision]) -> None:
    if errors := [error for decision in decisions for error in decision.errors]:
        raise InputError("\n".join(errors))


def _readings(own: Company, dataset: Company, home: str | None) -> dict[str, Reading | None]:
    if home and own.named_countries <= {home}:
        return {name: _reading_within(home, name) for name in own.open}
    # Codes among named countries stay countries, although another file holds provinces.
    is_own = own.has_own_codes() or (dataset.has_own_codes() and not own.named_countries)
    readings: dict[str, Reading | None] = {}
    for name in own.open:
        proven = own.reading(name, is_one_file=True)
        if is_own:
            readings[name] = proven if name == places.GEORGIA else Reading.OWN
        else:
            readings[name] = proven or dataset.reading(name, is_one_file=False) or dataset.usual_reading(name)
    return readings


def _reading_within(home: str, name: str) -> Reading:
    state, nation = meanings(name)
    if home == "USA":
        return Reading.STATES if state else Reading.OWN
    return Reading.COUNTRIES if nation == home else Reading.OWN


def _decision(file: File, readings: dict[str, Reading | None], *, converts: bool) -> Decision:
    decision = Decision()
    for name in file.places.open:
        reading, (state, country) = readings[key(name)], meanings(key(name))
        if reading is Reading.COUNTRIES and country and converts:
            decision.renamed[name] = country
        elif not state:
            continue
        elif reading is Reading.STATES or (reading is None and not country):
            decision.renamed[name] = state
        elif reading is not None:
            decision.foreign.add(name)
        elif not decision.errors:
            decision.errors.append(_could_be_either(file, name, state, str(country)))
    if changed := [f"{old} as {new}" for old, new in decision.renamed.items() if key(old) != new]:
        decision.notes.append(f"from the dataset's places, read {', '.join(changed)}")
    return decision


def _follow_data(file: File, decision: Decision, held: set[str]) -> None:
    decision.errors, decision.notes, decision.foreign = [], [], set()
    for name in file.places.open:
        found = [each for each in dict.fromkeys((name, *meanings(key(name)))) if each and each in held]
        if len(found) == 1:
            decision.renamed[name] = found[0]
        elif len(found) > 1 and name not in decision.renamed:
            decision.errors.append(_could_be_either(file, name, *found[-2:]))


def _could_be_either(file: File, name: str, state: str, country: str) -> str:
    state_name = next(row["name"] for row in seed("us_places") if row["geo"] == state)
    country_name = next(row["names"].split("|")[0] for row in seed("countries") if row["geo"] == country)
    column = "" if file.is_settings else ", or name the column `state`, `country` or `province`"
    return (
        f"{_where(file, name)} could be the US state {state_name} or the country {country_name}, and the dataset's "
        f"other places do not settle it. Write US-{state} or {country}{column}."
    )


def _where(file: File, name: str) -> str:
    column, line = file.places.open[name]
    return f"{file.name}{f', line {line}' if line else ''}: {column} {name!r}"
