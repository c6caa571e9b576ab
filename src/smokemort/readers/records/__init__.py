"""Death records under any headings: one row is one death, or as many as its `value` says.

opening (the header, and a sample) -> roles (its columns) -> streaming, store -> counting, with dates, ages
and whereabouts. `recognition` tells records from tables, and offers their entry. No message quotes a record.
"""

from smokemort.errors import InputError
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import NeedsError, Source
from smokemort.settings.hints import RECORD_ROLES


class RecordsError(InputError):
    """A refusal that already ends with its advice."""


def read(source: Source) -> Parsed | None:
    hints = source.hints
    if not hints.records and (named := [role for role in RECORD_ROLES if role in (hints.columns or {})]):
        raise source.needs(f"`{named[0]}` under `columns` is for death records", {"records": True})
    if not hints.records or not source.head.strip():
        return None
    if unfit := hints.unfit_for_records:
        raise source.error(f"its entry has `{unfit[0]}` beside `records: true`, where each row is a death. Remove one.")
    # Imported here, so that the other formats start as quickly as they can.
    from smokemort.readers.records import counting

    return counting.read(source)


def refuse_unannounced(source: Source) -> None:
    """It reads nothing, and stops records that the settings do not describe before they are tried as a table."""
    from smokemort.readers.records import recognition

    recognition.refuse(source)


def refuse_people(source: Source) -> None:
    from smokemort.readers.records import recognition

    recognition.refuse_people(source)


def advice(problem: InputError, tables: list[Source]) -> str | None:
    """The whole refusal of a file whose sheets or members, `tables`, may hold records. None for any other file."""
    from smokemort.readers.records import recognition

    at_fault = [table for table in tables if str(problem).startswith((f"{table.name}:", f"{table.name},"))]
    for table in at_fault:
        if table.hints.records or (table.hints.records is None and {*RECORD_ROLES} & {*(table.hints.columns or ())}):
            return recognition.advice(table, problem) if isinstance(problem, NeedsError) else str(problem)
        try:
            recognition.refuse(table, is_last_resort=True)
        except RecordsError as refusal:
            return str(refusal)
    return None
