"""Which column of a file of records holds what: as `columns` says, or else by the plain format's names."""

import re

from smokemort.readers.engine.words import is_named, usual_role
from smokemort.readers.records.opening import Opening
from smokemort.readers.source import BLANKS, Blank, Source
from smokemort.readers.tables import columns
from smokemort.readers.vocabulary.names import unaccented
from smokemort.settings.hints import PLACE_ROLES, as_list

# The positions of each role's columns. Places go by their headings, as `place_columns.join` takes them.
Roles = dict[str, list[int]]
PLACE = "place:"
_DATE = re.compile(r"date|dod|date_of_death|death_date")
_AGE_WORD, _UNIT_WORD = r"age|edad|idade", r"types?|units?|tipo|unidad|unidade|uni|medida"
_AGE_UNIT = re.compile(rf"({_AGE_WORD})_?({_UNIT_WORD})(_code)?|({_UNIT_WORD})_?(de_|of_)?({_AGE_WORD})")
_FILLER = r"(n|no|num|number|numero|total|of|de|count|cantidad)"
_COUNT = re.compile(rf"({_FILLER}_)*(deaths|defunciones|muertes|obitos|deces|gestorbene)(_{_FILLER})*")
_BARE_COUNT = re.compile(r"n|count|counts|freq|frequency|cantidad|anzahl|nombre|aantal|total|value|obs_value|valor")


def is_age_unit(name: str) -> bool:
    return bool(_AGE_UNIT.fullmatch(name))


def is_count(name: str) -> bool:
    return columns.plain_name(name) == "deaths" or bool(
        _COUNT.fullmatch(unaccented(name)) or _BARE_COUNT.fullmatch(name)
    )


def position(source: Source, opening: Opening, heading: str) -> int:
    names = opening.names
    found = [at for at, name in enumerate(names) if is_named(name, [heading]) or heading == str(at + 1)]
    if len(found) == 1:
        return found[0]
    if found:
        raise source.error(f"{heading!r} names {len(found)} of its columns. Give the position of one, from 1.")
    has = f"Its columns are {', '.join(opening.headings)}" if opening.has_header else "It has no header: give positions"
    others = ". If it holds no records, name the sheets that do under `sheets`" if source.is_sheet else ""
    raise source.error(f"it has no column {heading!r}. {has}{others}.")


def find(source: Source, opening: Opening) -> Roles:
    hints = source.hints
    roles = {
        role: [position(source, opening, heading) for heading in as_list(headings)]
        for role, headings in (hints.columns or {}).items()
    }
    taken = {at for each in roles.values() for at in each}
    free = {at: name for at, name in enumerate(opening.names) if at not in taken}
    free = {at: name for at, name in free.items() if not is_named(name, as_list(hints.unused))}
    for role, found in _by_name(source, roles, free).items():
        if len(found) > 1 or (role == "value" and columns.plain_name(free[found[0]]) != "deaths"):
            headings = [opening.headings[at] for at in found]
            raise source.needs(
                f"{' or '.join(headings)} may be its `{role}`. Name it under `columns`, or list it under `unused`",
                {"columns": {role: Blank(f"{' or '.join(headings)}, if it is the {role}", headings[0])}},
            )
        roles[role] = found
    if "date" not in roles and "year" not in roles and not hints.year:
        _ask_for(source, opening, "date")
    for role in ("sex", "age", "cause"):
        if role not in roles and not getattr(hints, role):
            _ask_for(source, opening, role)
    return _with_places(source, opening, roles, free)


def _by_name(source: Source, given: Roles, free: dict[int, str]) -> Roles:
    found: Roles = {}
    for at, name in free.items():
        role = "date" if _DATE.fullmatch(name) else usual_role(name)
        role = "age_unit" if is_age_unit(name) else "value" if is_count(name) else role
        # Certificates have race, education and more, so beside `columns` none is taken for the subgroup unasked.
        is_unasked = role == "subgroup" and name != "subgroup" and source.hints.columns
        is_settled = role in given or (role == "year" and "date" in given)
        if role and role not in ("geo", "measure") and not is_unasked and not is_settled:
            found.setdefault(role, []).append(at)
    return found


def _with_places(source: Source, opening: Opening, roles: Roles, free: dict[int, str]) -> Roles:
    places = {role: roles.pop(role) for role in PLACE_ROLES if role in roles}
    if "geo" in places and columns.plain_name(name := opening.names[places["geo"][0]]) == "geo" and name not in places:
        places[name] = places.pop("geo")
    named = {name: [at] for name in columns.place_names(list(free.values())) for at in free if free[at] == name}
    if not places and not (source.hints.geo and source.hints.columns):
        places = named
    elif set(places) == {"county"} and "state" in named:
        places["state"] = named["state"]
    if not places and not source.hints.geo:
        raise source.needs("it has no column of places. Name it under `columns`, or give `geo`", {"geo": BLANKS["geo"]})
    if "place_code" in roles:
        places["code"] = roles.pop("place_code")
    return roles | {PLACE + heading: found for heading, found in places.items()}


def _ask_for(source: Source, opening: Opening, role: str) -> None:
    key = "year" if role == "date" else role
    has = f" (its columns are {', '.join(opening.headings)})" if opening.has_header else ""
    raise source.needs(
        f"it has no column named `{role}`{has}. Name it under `columns`, or give `{key}` if all its records have one",
        {key: BLANKS[key]},
    )
