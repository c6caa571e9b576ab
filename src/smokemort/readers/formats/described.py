"""Tables for the engine: a publisher's by its shipped profile, the user's by `files`, and ordinary wide ones.

A profile in `profiles/` has the keys of docs/tables.md, with a `name`, `notes`, and patterns under `recognise` that a
file's name and first 30 lines must match. The first entry under `tables` that matches adds its keys, or a message under
`refuse`. `published` names a column of dates from whose year on the rows are projections.
"""

import csv
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from smokemort.errors import InputError
from smokemort.readers import late_causes
from smokemort.readers.formats import plain
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import NeedsError, Source
from smokemort.readers.tables import blank_ages, columns, decoding
from smokemort.readers.tables.columns import NotPlainError
from smokemort.readers.tables.grid import LabelError, find_header
from smokemort.readers.tables.share_units import SmallSharesError
from smokemort.readers.vocabulary import multiples
from smokemort.readers.vocabulary.numbers import UnsettledMarkError
from smokemort.settings.hints import Hints, laid_over

_FOLDER = Path(__file__).with_name("profiles")
_OPENING_LINES = 30
# What a profile has besides the keys that a user can write.
OWN_KEYS = ("name", "recognise", "notes", "refuse", "first_ages", "published")


def read_by_settings(source: Source) -> Parsed | None:
    """The user's description comes before any format that the file may resemble."""
    if not source.hints.describes_table:
        return None
    parsed = _read(source)
    if parsed is None and source.head.strip():
        _ask_for_numbers(source)
        if not source.is_sheet:
            raise _no_header(source)
    return parsed


def read(source: Source) -> Parsed | None:
    return None if source.hints.describes_table or plain.is_complete(source) else _read(source)


def read_plain(source: Source) -> Parsed | None:
    """A table with the plain format's headings goes to the engine where that can do more, or give better advice."""
    try:
        parsed = plain.read(source)
    except (UnsettledMarkError, SmallSharesError, decoding.EncodingError):
        raise
    except (NotPlainError, NeedsError, LabelError) as problem:
        if plain.has_counts(source) and not (isinstance(problem, NeedsError) and not plain.has_more_columns(source)):
            return _instead(problem, lambda: _read(replace(source, is_long=True)))
        if _has_only_shares(source):
            return _instead(problem, lambda: _read_survey(source, is_long=True), may_settle_labels=True)
        raise
    if parsed and parsed.tables.keys() & {"deaths", "population"}:
        return _better_than(parsed, replace(source, is_long=True)) or parsed
    return parsed


def _has_only_shares(source: Source) -> bool:
    def has_shares(names: list[str]) -> bool:
        found = columns.canonical(names)
        is_header = found & {"current", "former"} and found & {"geo", "year", "sex", "age"}
        return bool(is_header) and not found & {"deaths", "population", "parent"}

    return find_header(source, has_shares) is not None


def _instead(problem: InputError, read: Callable[[], Parsed | None], *, may_settle_labels: bool = False) -> Parsed:
    """The engine's reading of a table that the plain format refuses. Of two refusals, the more useful is raised."""
    try:
        other = read()
    except InputError as fault:
        raise fault if isinstance(fault, NeedsError) or not isinstance(problem, LabelError) else problem from None
    if other is None or (isinstance(problem, LabelError) and not may_settle_labels):
        raise problem
    return other


def _better_than(parsed: Parsed, source: Source) -> Parsed | None:
    """The engine's reading of a plain table, if it finds a unit, or ages that the plain format would misread."""
    from smokemort.readers.engine import overlaps

    has_totals = parsed.dropped["total of ages"] and plain.has_doubtful_ages(parsed)
    must_ask = _may_have_unit(parsed, source) or overlaps.are_in(parsed)
    if not (has_totals or must_ask):
        return None
    try:
        other = _read(source)
    except InputError as fault:
        if must_ask and isinstance(fault, NeedsError):
            raise
        return None
    said = [*other.dropped, *other.notes] if other else []
    if overlaps.NOTE in said and not has_totals:
        return None
    lost_totals = other and other.dropped["total of ages"] > parsed.dropped["total of ages"] and overlaps.are_in(parsed)
    is_better = any(re.search(f"^wider age group|^{blank_ages.NOTE}|was multiplied by", text) for text in said)
    return other if is_better or lost_totals else None


def _may_have_unit(parsed: Parsed, source: Source) -> bool:
    """Whether its title, a further column or a note under it speaks of thousands or the like."""
    header = find_header(source, lambda names: columns.known_count(names) > 2)
    if source.hints.scale or not header:
        return False
    lines = decoding.head_text(source).split("\n")
    texts = lines[: header.line - 1]
    if parsed.dropped["note"]:
        texts += decoding.full_text(source, []).rsplit("\n", _OPENING_LINES)[1:]
    if any(map(multiples.is_unit_column, header.names)):
        rows = csv.reader(lines[header.line :], delimiter=header.delimiter)
        pairs = {pair for row in rows for pair in zip(header.names, row, strict=False)}
        texts += [f"({cell})" for name, cell in pairs if multiples.is_unit_column(name)]
    cells = (text.strip(f'" {header.delimiter}') for text in texts)
    return any(map(multiples.is_power_column, header.names)) or any(map(multiples.stated, cells))


def advise_on_long_table(source: Source) -> Parsed | None:
    """The last resort reads a long table of smoking. Of any other, it says how to describe its headings."""
    if source.hints.describes_table:
        return None
    if not (parsed := _read_survey(source, is_long=True) if _is_survey(source) else None):
        _ask_for_numbers(source)
    return parsed


def _is_survey(source: Source) -> bool:
    from smokemort.readers.engine import surveys

    return not source.hints.holds and surveys.is_survey(source)


def _read_survey(source: Source, *, is_long: bool) -> Parsed | None:
    """Without `is_long`, a long table that may yet be a plain one, people's records or a set of risks is let pass."""
    from smokemort.readers import engine
    from smokemort.readers.engine.profile import Profile

    profile = Profile("smoking table", Hints(holds="current"))
    described = replace(source, hints=profile.beneath(source.hints))
    if not (found := engine.layout.find(described)):
        return None
    is_in_doubt = found.value_columns and not is_long
    if is_in_doubt and (_has_only_shares(source) or not engine.surveys.names_its_shares(described, found)):
        return None
    return engine.read(source, profile)


def _ask_for_numbers(source: Source) -> None:
    from smokemort.readers.engine import suggestions

    suggestions.ask_for_numbers(source)


def _read(source: Source) -> Parsed | None:
    # Imported here, so that the other formats start as quickly as they can.
    from smokemort.readers import engine
    from smokemort.readers.engine.profile import Profile

    entry = _recognised(source)
    if entry is None:
        if _is_survey(source) and (parsed := _read_survey(source, is_long=source.hints.describes_table)):
            return parsed
        name = "described table" if source.hints.describes_table else "long table" if source.is_long else "wide table"
        return engine.read(source, Profile(name))
    if "refuse" in entry:
        raise source.error(entry["refuse"])
    keys = Hints(**{key: value for key, value in entry.items() if key not in OWN_KEYS})
    notes = tuple(entry.get("notes", ()))
    parsed = engine.read(
        source, Profile(entry["name"], keys, notes, is_publishers=True, published=entry.get("published"))
    )
    if parsed is None and not source.is_sheet:
        raise _no_header(source)
    if parsed:
        late_causes.add_zeros(parsed, entry.get("first_ages", {}))
    return parsed


def _no_header(source: Source) -> Exception:
    return source.error(
        "the header of its table cannot be made out. Under `files` in dataset.yml, give its first line as "
        "`header_line`, and either what each of its rows holds, as in `across: [sex, age]`, or the column of the "
        "numbers, as in `columns: {value: Count}`."
    )


@cache
def profiles() -> list[dict[str, Any]]:
    """Each file has what its publisher's tables share, and under `tables` what sets each apart."""
    import yaml

    found = []
    for path in sorted(_FOLDER.glob("*.yml")):
        shared = yaml.load(path.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        tables = shared.pop("tables")
        for table in tables:
            found.append(laid_over(shared, table) | {"recognise": shared["recognise"] + table.get("recognise", [])})
    return found


def _recognised(source: Source) -> dict[str, Any] | None:
    """The first profile all of whose patterns are in the file's name and opening lines, written with commas."""
    lines = decoding.head_text(source).split("\n", _OPENING_LINES)[:_OPENING_LINES]
    name = (source.members[-1] if source.members else source.file_name).replace("\\", "/").rsplit("/", 1)[-1]
    text = re.sub(r" *[,;\t|] *", ",", "\n".join(line[:2000] for line in (name, *lines)).replace('"', ""))
    for entry in profiles():
        if all(re.search(pattern, text, re.IGNORECASE | re.MULTILINE) for pattern in entry["recognise"]):
            return entry
    return None
