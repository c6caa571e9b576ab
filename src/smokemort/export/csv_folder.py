"""A folder of CSV files. An export takes the place of the whole of an earlier one, and of nothing else."""

import csv
import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from smokemort.errors import InputError
from smokemort.export import tables
from smokemort.export.files import replacing

# What Excel would run as a formula, strip of its leading zeros, or turn into a date or a rounded number.
_NOT_TEXT_TO_EXCEL = re.compile(r"\s*[=+\-@]|[\t\r]|(0\d+|\d{1,2}([-/]\d+){1,2}|\d+[eE]\d+|\d{16,})$")
_GLOSSARY, _GLOSSARY_HEADER = "columns.csv", ["column", "meaning", "tables"]
# The hash of each file as it was written, which tells it from one that the user has worked on.
_RECORD = ".smokemort-export.json"
# Copying a folder dates its files a little apart.
_SECONDS_OF_A_COPY = 2


def write(folder: Path, chosen: list[tables.Table], every_table: list[tables.Table]) -> list[Path]:
    """Write the `chosen` tables and their glossary. `every_table` is what an earlier export may have written."""
    contents: dict[Path, tuple[list[str], Iterable[Sequence[Any]]]] = {
        folder / f"{table.name}.csv": (_header(table), table.rows()) for table in chosen
    }
    contents[folder / _GLOSSARY] = (_GLOSSARY_HEADER, tables.glossary(chosen))
    earlier = _recorded(folder) or _recognised(folder, every_table)
    if in_the_way := [path for path in sorted({*earlier, *contents}) if path.exists() and not earlier.get(path)]:
        raise InputError(
            f"{folder} has {', '.join(path.name for path in in_the_way)}, which may be your own work. "
            "An export neither deletes that nor mixes it with new tables. Move or rename it, or choose another --to."
        )
    # No file takes its place until all are whole.
    with ExitStack() as stack:
        # The earlier hashes stay on record, in case only some of the files can be replaced.
        hashes = {path.name: [_sha256(path)] for path in earlier}
        for path, (header, rows) in contents.items():
            draft = stack.enter_context(replacing(path))
            _write_csv(draft, header, rows)
            hashes.setdefault(path.name, []).append(_sha256(draft))
        _record(folder, hashes)
    for path in earlier.keys() - contents.keys():
        path.unlink()
    _record(folder, {path.name: hashes[path.name][-1:] for path in contents})
    return list(contents)


def _record(folder: Path, hashes: dict[str, list[str]]) -> None:
    with replacing(folder / _RECORD) as draft:
        draft.write_text(json.dumps(hashes), encoding="utf-8")


def _recorded(folder: Path) -> dict[Path, bool]:
    """The files of the last export, and whether each is untouched."""
    try:
        hashes = json.loads((folder / _RECORD).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return {path: _sha256(path) in hashes[path.name] for path in folder.glob("*.csv") if path.name in hashes}


def _recognised(folder: Path, every_table: list[tables.Table]) -> dict[Path, bool]:
    """The same where there is no record, as smokemort 0.3 kept none. An export writes its glossary last."""
    glossary = folder / _GLOSSARY
    if _written_header(glossary) != _GLOSSARY_HEADER:
        return {}
    with glossary.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        listed = {name for row in csv.reader(file) if row for name in row[-1].split(", ")}
    ended, found = glossary.stat().st_mtime + _SECONDS_OF_A_COPY, {glossary: True}
    for table in every_table:
        path = folder / f"{table.name}.csv"
        header, known = _written_header(path), {*_header(table), "is_synthetic"}
        if header[:1] == _header(table)[:1]:
            # Of a table that is older than the glossary's export, nothing shows that it was left alone.
            found[path] = table.name in listed and set(header) <= known and path.stat().st_mtime <= ended
    return found


def _header(table: tables.Table) -> list[str]:
    return [column.name for column in table.columns]


def _written_header(path: Path) -> list[str]:
    if not path.is_file():
        return []
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.readline().strip().split(",")


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _write_csv(path: Path, header: list[str], rows: Iterable[Sequence[Any]]) -> None:
    # Excel reads a file as UTF-8 only if it starts with a byte order mark.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(map(_cell, row) for row in rows)


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).upper()
    return f"'{value}" if isinstance(value, str) and _NOT_TEXT_TO_EXCEL.match(value) else value
