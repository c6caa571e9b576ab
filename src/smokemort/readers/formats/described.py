"""Tables for the engine: a publisher's by its shipped profile, the user's by `files`, and ordinary wide ones."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from smokemort.errors import InputError
from smokemort.readers import late_causes
from smokemort.readers.formats import plain
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import NeedsError, Source
from smokemort.readers.tables import blank_ages, decoding
from smokemort.readers.tables.columns import NotPlainError
from smokemort.readers.tables.grid import LabelError
from smokemort.readers.vocabulary.numbers import UnsettledMarkError
from smokemort.settings.hints import Hints, laid_over

_FOLDER = Path(__file__).with_name("profiles")
_OPENING_LINES = 30
# What a profile has besides the keys that a user can write.
OWN_KEYS = ("name", "recognise", "notes", "refuse", "first_ages")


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
    except UnsettledMarkError:
        raise
    except (NotPlainError, NeedsError, LabelError) as problem:
        if not plain.has_counts(source) or (isinstance(problem, NeedsError) and not plain.has_more_columns(source)):
            raise
        try:
            other = _read(replace(source, is_long=True))
        except InputError as fault:
            raise fault if isinstance(fault, NeedsError) or not isinstance(problem, LabelError) else problem from None
        if other is None or isinstance(problem, LabelError):
            raise
        return other
    if parsed and parsed.dropped["total of ages"] and plain.has_doubtful_ages(parsed):
        with suppress(InputError):
            other = _read(replace(source, is_long=True))
            said = [*other.dropped, *other.notes] if other else []
            if any(text.startswith(("wider age group", blank_ages.NOTE)) for text in said):
                return other
    return parsed


def advise_on_long_table(source: Source) -> Parsed | None:
    """The last resort reads a long table of smoking. Of any other, it says how to describe its headings."""
    if source.hints.describes_table:
        return None
    if not (parsed := _read(source, is_last_try=True)):
        _ask_for_numbers(source)
    return parsed


def _ask_for_numbers(source: Source) -> None:
    from smokemort.readers.engine import suggestions

    suggestions.ask_for_numbers(source)


def _read(source: Source, *, is_last_try: bool = False) -> Parsed | None:
    # Imported here, so that the other formats start as quickly as they can.
    from smokemort.readers import engine
    from smokemort.readers.engine import layout, surveys
    from smokemort.readers.engine.profile import Profile

    entry = _recognised(source)
    if entry is None and not source.hints.holds and surveys.is_survey(source):
        as_survey = Profile("smoking table", Hints(holds="current"))
        found = layout.find(replace(source, hints=as_survey.beneath(source.hints)))
        # A long one may yet be a plain table, people's records or a set of risks.
        if found and (is_last_try or source.hints.describes_table or not found.value_columns):
            return engine.read(source, as_survey)
    if is_last_try:
        return None
    if entry is None:
        name = "described table" if source.hints.describes_table else "long table" if source.is_long else "wide table"
        return engine.read(source, Profile(name))
    if "refuse" in entry:
        raise source.error(entry["refuse"])
    keys = Hints(**{key: value for key, value in entry.items() if key not in OWN_KEYS})
    parsed = engine.read(source, Profile(entry["name"], keys, tuple(entry.get("notes", ())), is_publishers=True))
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
