"""`smokemort export`: marts as one workbook, or as a folder of CSV files."""

import csv
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from smokemort.errors import InputError
from smokemort.export import tables, workbook
from smokemort.publish import release

# What Excel would run as a formula, strip of its leading zeros, or turn into a date or a rounded number.
_NOT_TEXT_TO_EXCEL = re.compile(r"\s*[=+\-@]|[\t\r]|(0\d+|\d{1,2}([-/]\d+){1,2}|\d+[eE]\d+|\d{16,})$")
_OTHER_FORMATS = (".csv", ".xls", ".xlsm", ".xlsb", ".ods", ".zip")
_TOO_LONG = "{0.name} has {0.length:,} rows, and a sheet holds {1:,} under its header."
_ADVICE = "Narrow it with --dataset, or read its Parquet file with Power Query."


def export(out: Path, to: Path, marts: list[str], datasets: list[str]) -> list[Path]:
    """Write the marts of the release under `out`, and return the files."""
    is_workbook = to.suffix.lower() == ".xlsx"
    if to.resolve().is_relative_to((out / release.PARQUET).resolve()):
        raise InputError(f"{to} is within the Parquet folder, which a refresh replaces. Choose another --to.")
    if to.is_dir() if is_workbook else to.is_file() or to.suffix.lower() in _OTHER_FORMATS:
        raise InputError(f"{to}: --to takes a file that ends in .xlsx, or a folder for CSV files.")
    with tables.opened(out) as connection:
        chosen = tables.chosen(connection, marts, datasets)
        too_long = {each.name: _TOO_LONG.format(each, workbook.ROWS) for each in chosen if each.length > workbook.ROWS}
        if is_workbook and marts and too_long:
            raise InputError(f"{' '.join(too_long.values())} {_ADVICE} Nothing was written.")
        for problem in too_long.values():
            outcome = "It is left out." if is_workbook else "Excel will not show all of its file."
            print(f"{problem} {outcome} {_ADVICE}", file=sys.stderr)
        if is_workbook:
            with replacing(to) as draft:
                fitting = [each for each in chosen if each.name not in too_long]
                source, said = workbook.origin(connection, datasets), workbook.in_words(connection, fitting, datasets)
                workbook.write(draft, fitting, source, said, list(too_long.values()))
            return [to]
        files = [_csv(to / f"{each.name}.csv", [one.name for one in each.columns], each.rows()) for each in chosen]
        return [*files, _csv(to / "columns.csv", ["column", "meaning", "tables"], tables.glossary(chosen))]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _csv(path: Path, header: list[str], rows: Iterable[Sequence[Any]]) -> Path:
    # Excel reads a file as UTF-8 only if it starts with a byte order mark.
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(map(_cell, row) for row in rows)
    return path


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).upper()
    return f"'{value}" if isinstance(value, str) and _NOT_TEXT_TO_EXCEL.match(value) else value
