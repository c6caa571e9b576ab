"""Recognise a file by its content and read it.

A format is a module with `read(source) -> Parsed | None`, which returns None for other formats.
"""

import csv
import gzip
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import ParseError

from smokemort.errors import InputError
from smokemort.readers import marks, records, territories, units
from smokemort.readers.formats import (
    brfss,
    described,
    hcd,
    hmd,
    nber,
    nchs,
    nhanes,
    people,
    reference_sets,
    seer,
    surveys,
    who,
    who_documents,
    who_portal,
    wonder,
)
from smokemort.readers.parsed import DOCUMENT, Parsed
from smokemort.readers.records import opening
from smokemort.readers.source import Source
from smokemort.readers.tables import archives, columns, decoding, repeats, share_units, typed_files
from smokemort.readers.tables.grid import find_header
from smokemort.readers.vocabulary.names import clean
from smokemort.readers.vocabulary.numbers import UnsettledMarkError
from smokemort.settings.hints import Hints, names_sheet

# The most particular formats come first.
READERS: tuple[Callable[[Source], Parsed | None], ...] = (
    records.read,
    described.read_by_settings,
    surveys.read,
    nhanes.read,
    seer.read,
    nber.read,
    nchs.read,
    hmd.read,
    who.read,
    who_portal.read,
    hcd.read,
    wonder.read,
    brfss.read,
    records.refuse_unannounced,
    described.read,
    people.read,
    reference_sets.read,
    described.read_plain,
    who_documents.read,
    records.refuse_people,
    described.advise_on_long_table,
)

_DOCUMENT_NAME = re.compile(
    r"(?i)(^|/)(readme|licen[cs]e|notes?|citation)(\.txt)?$|^sheet read.?me$"
    r"|\.(md|rst|pdf|docx?|png|jpe?g|do|r|py|ipynb|sql|sh)$"
)
# What the libraries raise on a truncated or corrupt container. Arrow's errors are ValueErrors.
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, struct.error, ParseError, csv.Error)


def read_file(path: Path, hints: Hints | None = None, name: str | None = None, *, advises: bool = True) -> list[Parsed]:
    """Everything in a file: one result for each archive member or sheet. `name` is shown in messages."""
    within = name.split("/", 1)[-1] if name else path.name
    source = Source(name or str(path), lambda: path.open("rb"), hints or Hints(), settings_name=within)
    try:
        return _read_settled(source)
    except InputError as problem:
        if advises and not isinstance(problem, records.RecordsError):
            problem.args = (_advice(source, problem),)
        raise


def _advice(source: Source, problem: InputError) -> str:
    from smokemort.readers import advice

    try:
        tables = _tables(source)
        with _damage_explained(source):
            problem = decoding.first_fault(problem, tables)
            if not isinstance(problem, decoding.EncodingError) and (of_records := records.advice(problem, tables)):
                return of_records
    except InputError:
        return str(problem)
    return advice.for_file(source, problem, tables, _read_settled)


def _read_settled(source: Source) -> list[Parsed]:
    try:
        return _read_all(source)
    except share_units.SmallSharesError as problem:
        as_shares = replace(source, hints=replace(source.hints, prevalence_unit="share"))
        raise marks.left_to_dataset(lambda: _read_settled(as_shares), problem) from None
    except UnsettledMarkError as problem:
        return marks.read_both_ways(
            lambda mark: _read_all(replace(source, hints=replace(source.hints, decimal=mark))), problem
        )


@contextmanager
def _damage_explained(source: Source) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, ValueError, NotImplementedError) as problem:
        raise source.error(f"it is damaged or cut short ({problem}). Download or save it again.") from problem
    except OSError as problem:
        raise source.error(f"it cannot be read ({problem.strerror or problem}).") from problem


def _tables(source: Source) -> list[Source]:
    with _damage_explained(source):
        tables = [table for member in archives.unpack(source) for table in typed_files.as_text(member)]
    titles = [table.sheet for table in tables if table.is_sheet]
    for name in source.hints.sheets or () if titles else ():
        if not any(names_sheet(name, title) for title in titles):
            raise source.error(f"`sheets` names {name!r}, which it lacks (its sheets are {', '.join(titles)}).")
    return tables


def _read_all(source: Source) -> list[Parsed]:
    if who_documents.is_named(source.file_name):
        return [who_documents.described()]
    if source.hints.records is None and not source.hints.describes_table:
        with _damage_explained(source):
            for sheet in (each for member in archives.unpack(source) for each in typed_files.first_rows(member)):
                records.refuse_unannounced(sheet)
    tables = _tables(source)
    with _damage_explained(source):
        parts = [_read(table) for table in tables]
    if is_unrecognised(parts) and not is_document(source.file_name) and not source.is_sheet:
        raise _not_recognised(source)
    has_population = any("population" in part.tables for part in parts)
    for table, part in zip(tables, parts, strict=True):
        repeats.note_equal_counts(part)
        territories.join_new_york(part)
        # The file's `scale` is for its population, if any sheet has one. A sheet's own is for that sheet.
        is_for_population = has_population if table.hints.scale == source.hints.scale else "population" in part.tables
        units.apply(part, table, "population" if is_for_population else "deaths")
        if only := table.hints.only:
            part.tables = {role: rows for role, rows in part.tables.items() if role == only}
            part.notes.append(f"only its {only} is used")
    return parts


def is_unrecognised(parts: list[Parsed]) -> bool:
    """Whether a file holds neither data nor a document that we know by its content."""
    return all(part.format == DOCUMENT and who_documents.NOTE not in part.notes for part in parts)


def is_document(name: str) -> bool:
    """Whether a file that no reader recognises is, by its name, there for people to read."""
    return bool(_DOCUMENT_NAME.search(name))


def _read(source: Source) -> Parsed:
    parsed = who_documents.described() if any(map(who_documents.is_named, source.members)) else _recognise(source)
    parsed.member = " > ".join(source.members)
    parsed.notes += source.notes
    parsed.places.wholes |= source.wholes
    return parsed


def _recognise(source: Source) -> Parsed:
    if source.is_left_out:
        return Parsed(DOCUMENT, notes=["not listed under `sheets`: nothing was read from it"])
    is_prose = is_document(source.members[-1] if source.members else source.file_name)
    try:
        for reader in READERS:
            if parsed := reader(source):
                return parsed
    except (InputError, csv.Error):
        # A README may well quote a header.
        if not is_prose:
            raise
    if is_prose or (source.is_sheet and _near_header(source) is None):
        return Parsed(DOCUMENT, notes=["not data: nothing was read from it"])
    raise _not_recognised(source)


def _near_header(source: Source) -> list[str] | None:
    header = find_header(source, lambda names: columns.known_count(names) >= 2)
    return header.names if header else None


def _not_recognised(source: Source) -> InputError:
    if not source.head.strip():
        return source.error("it is empty. Remove it, or save it again.")
    text = clean(decoding.head_text(source).lstrip().split("\n")[0])[:80]
    found = (
        f"Its first line is {text!r}"
        if text.isprintable() and "\ufffd" not in text
        else "No sheet or text in it has a known header"
    )
    if (start := opening.find(source)) and not start.has_header:
        # Its first line may be a person.
        found = "It has no header. If each row is a death, set `records: true` and give `columns` by position"
    return source.error(
        f"the format is not recognised. {found}. A plain file needs the columns geo, year, sex, age and "
        "either cause and deaths, or population, or current. To leave a file out, list it under `ignore` "
        "in dataset.yml. To read another table, describe it there under `files`, as in "
        f"`{source.settings_name}: {{holds: deaths, columns: {{age: <its heading>, value: <its heading>}}}}`."
    )
