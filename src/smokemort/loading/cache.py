"""Parsed files, kept by content so that a refresh reads only what changed. Safe to delete at any time."""

import hashlib
import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow.parquet

from smokemort.errors import InputError, SmokemortError
from smokemort.readers.parsed import Parsed

_KEEP_UNUSED_SECONDS = 45 * 24 * 3600
# A file written this recently could change again without its timestamps moving.
_SETTLED_NANOSECONDS = 2_000_000_000


def root() -> Path:
    if chosen := os.environ.get("SMOKEMORT_CACHE"):
        return Path(chosen).resolve()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "smokemort"


def folder(name: str) -> Path:
    path = root() / name
    try:
        # Private, because it holds unpublished counts.
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as problem:
        raise SmokemortError(
            f"the cache folder {path} cannot be made ({problem.strerror}). Set SMOKEMORT_CACHE."
        ) from None
    return path


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def file_hash(path: Path) -> str:
    """The SHA-256 of a file, remembered for as long as the file system shows it untouched."""
    stat = path.stat()
    state = (path.resolve(), stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
    memo = folder("hashes") / digest(*state)
    with suppress(OSError):
        if len(known := memo.read_text()) == 64:
            return known
    try:
        with path.open("rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as problem:
        raise InputError(f"{path}: it cannot be read ({problem.strerror}).") from None
    is_settled = time.time_ns() - max(stat.st_mtime_ns, stat.st_ctime_ns) > _SETTLED_NANOSECONDS
    # On Windows st_ctime is when the file was made, so a copy over it that keeps its date would go unseen.
    if is_settled and sys.platform != "win32":
        memo.write_text(found)
    return found


def table_path(key: str, part: int, role: str) -> Path:
    return folder("parsed") / key / f"{part}.{role}.parquet"


def table(row: dict[str, Any], role: str, columns: list[str] | None = None) -> pyarrow.Table:
    """One table of a row of the manifest."""
    with table_path(row["cache_key"], row["part"], role).open("rb") as file:
        return pyarrow.parquet.ParquetFile(file).read(columns)


def parts(key: str, read: Callable[[], list[Parsed]]) -> list[dict[str, Any]]:
    """A description of each part stored under `key`; `read` runs only if they are absent or damaged."""
    entry = folder("parsed") / key
    try:
        return _describe(key)
    except (OSError, ValueError):
        shutil.rmtree(entry, ignore_errors=True)
    found = read()
    with tempfile.TemporaryDirectory(dir=entry.parent, ignore_cleanup_errors=True) as scratch:
        draft = Path(scratch) / key
        draft.mkdir()
        for number, part in enumerate(found):
            for role, table in part.tables.items():
                with (draft / table_path(key, number, role).name).open("wb") as file:
                    pyarrow.parquet.write_table(table, file, write_statistics=False)
        (draft / "parts.json").write_text(json.dumps([_summary(part) for part in found]))
        # Another refresh may have stored the same content first.
        with suppress(OSError):
            draft.rename(entry)
    return _describe(key)


def _describe(key: str) -> list[dict[str, Any]]:
    entry = folder("parsed") / key
    described: list[dict[str, Any]] = json.loads((entry / "parts.json").read_text())
    for number, part in enumerate(described):
        for role in part["roles"]:
            with table_path(key, number, role).open("rb") as file:
                pyarrow.parquet.read_metadata(file)
    entry.touch()
    return described


def _summary(part: Parsed) -> dict[str, Any]:
    places = part.place_names()
    subgroups = {
        name
        for table in part.tables.values()
        if "subgroup" in table.column_names
        for name in table["subgroup"].unique().to_pylist()
        if name
    }
    return {
        "member": part.member,
        "format": part.format,
        "roles": list(part.tables),
        "rows_read": part.rows_read,
        "dropped": {reason: count for reason, count in part.dropped.items() if count},
        "notes": part.notes,
        "fills_gaps": part.fills_gaps,
        "subgroups": sorted(subgroups),
        "places": vars(places) | {"settled": sorted(places.settled), "parents": sorted(places.parents)},
    } | asdict(part.basis)


def prune() -> None:
    """Forget what no refresh has used for a long time."""
    for name in ("parsed", "hashes", "dbt"):
        for entry in folder(name).iterdir():
            with suppress(OSError):
                if time.time() - entry.stat().st_mtime > _KEEP_UNUSED_SECONDS:
                    shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
