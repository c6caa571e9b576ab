"""Read every file of a data folder into the cache, and list what was found."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow as pa

from smokemort import project
from smokemort.errors import InputError, SmokemortError
from smokemort.loading import (
    cache,
    folders,
    gap_filling,
    geography,
    marks,
    place_names,
    record_files,
    same_places,
    settings_tables,
    unknown_places,
)
from smokemort.readers import read_file
from smokemort.readers.marks import TwoReadingsError
from smokemort.readers.parsed import Parsed
from smokemort.settings import dataset_file

SCHEMA = pa.schema(
    dict.fromkeys(("file_id", "part"), pa.int32())
    | dict.fromkeys(("dataset", "file", "member", "sha256", "format", "dropped_by_reason"), pa.string())
    | dict.fromkeys(("cache_key", "error"), pa.string())
    | dict.fromkeys(("bytes", "rows_read", "rows_dropped"), pa.int64())
    | dict.fromkeys(("roles", "notes", "names"), pa.list_(pa.string()))
    | dict.fromkeys(("hidden_at_least", "hidden_at_most", "provisional_from"), pa.int32())
    | dict.fromkeys(("place_basis", "race_basis"), pa.string())
    | {"assumes_person_years": pa.bool_()}
    # The file's US counties, each with its state and, where it is known, its FIPS code. A bare code has a name.
    | {"counties": pa.list_(pa.struct(dict.fromkeys(("geo", "state", "fips", "name"), pa.string())))}
    | dict.fromkeys(("unread_causes", "unread_flaw"), pa.string())
    # Of death records: the ages at which an extract was cut, and the years that the dataset has only part of.
    | {"first_age": pa.int32(), "last_age": pa.int32(), "part_years": pa.list_(pa.int32())}
    # What the file's place names become, as JSON.
    | {"renamed_places": pa.string()}
    # The same on every row of a dataset: its codes, such as WA, are not US states and must not add up to the USA.
    | {"has_foreign_codes": pa.bool_()}
    # The file's codes that were taken for US states, though another country has them too.
    | {"assumed_states": pa.list_(pa.string())}
    | geography.COLUMNS
)
_SHOW_PROGRESS_BYTES = 256 * 1024


@dataclass
class File:
    """A file that has been found and hashed. `name` is None for the settings of a dataset that has none."""

    dataset: str
    name: str | None
    size: int | None
    sha256: str | None
    key: str
    read: Callable[[], list[Parsed]]


def survey(data: Path) -> list[File]:
    return [file for dataset in folders.find_datasets(data) for file in _files(dataset)]


def _files(dataset: folders.Dataset) -> Iterator[File]:
    def file(name: str | None, read: Callable[[], list[Parsed]], *inputs: object) -> File:
        path = dataset.folder / name if name else None
        sha256 = cache.file_hash(path) if path else None
        key = cache.digest(project.reader_digest(), name, sha256, *inputs)
        return File(dataset.name, name, path.stat().st_size if path else None, sha256, key, read)

    own = dataset_file.find(dataset.folder)
    named = replace(dataset.settings.place_names, country=dataset.settings.country)
    yield file(own.name if own else None, lambda: [replace(settings_tables.as_tables(dataset.settings), places=named)])
    for name in dataset.files:
        if dataset.folder / name == own:
            continue
        if dataset.settings.ignores(name):
            yield file(name, lambda: [Parsed("ignored", notes=["listed under `ignore`"])], "ignored")
        else:
            hints = dataset.settings.hints_for(name)
            yield file(name, partial(read_file, dataset.folder / name, hints, f"{dataset.name}/{name}"), hints)


@dataclass
class Loaded:
    rows: list[dict[str, Any]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    # The files that were not in the cache.
    fresh: list[str] = field(default_factory=list)


def load(files: list[File]) -> tuple[pa.Table, list[str]]:
    """The manifest, and the files that were not in the cache. All faults are reported together."""
    loaded = gather(files)
    if loaded.errors:
        raise InputError("\n".join(loaded.errors))
    return pa.Table.from_pylist(loaded.rows, SCHEMA), loaded.fresh


def gather(files: list[File]) -> Loaded:
    """The manifest's rows for the files that can be read, and why the others cannot."""
    loaded = Loaded()

    def read(number: int, file: File) -> list[Parsed]:
        if file.name:
            loaded.fresh.append(f"{file.dataset}/{file.name}")
        if file.size and file.size > _SHOW_PROGRESS_BYTES:
            print(f"[{number}/{len(files)}] reading {loaded.fresh[-1]} ({file.size / 1e6:,.1f} MB)", file=sys.stderr)
        return file.read()

    for _, numbered in groupby(enumerate(files, 1), lambda pair: pair[1].dataset):
        rows, errors = _read_dataset([replace(file, read=partial(read, number, file)) for number, file in numbered])
        undecided = [error for decision in _decide_places(rows) for error in decision.errors]
        gap_filling.apply(rows)
        overlaps = record_files.apply(rows)
        unknown_places.apply(rows)
        geography.apply(rows)
        # A file that could not be read might have settled the places.
        loaded.errors += errors or undecided or overlaps or marks.doubtful_shares(rows)
        loaded.rows += rows
    for file_id, row in enumerate(loaded.rows):
        row |= {"file_id": file_id, "rows_dropped": sum(row["dropped"].values())}
        row["dropped_by_reason"] = json.dumps(row["dropped"])
    return loaded


def _read_dataset(files: list[File]) -> tuple[list[dict[str, Any]], list[str]]:
    rows: dict[int, list[dict[str, Any]]] = {}
    problems: dict[int, InputError] = {}
    for at, file in enumerate(files):
        try:
            rows[at] = _rows(file)
        except InputError as problem:
            problems[at] = problem
    # What is settled by other files is cached under their keys too.
    others = [row for each in rows.values() for row in each]
    for at, unsettled in list(problems.items()):
        if isinstance(unsettled, TwoReadingsError):
            key = cache.digest(files[at].key, [row["cache_key"] for row in others])
            with suppress(TwoReadingsError):
                rows[at] = _rows(replace(files[at], key=key, read=partial(marks.settle, unsettled, others)))
                del problems[at]
    return [row for at in sorted(rows) for row in rows[at]], [str(problem) for problem in problems.values()]


def _rows(file: File) -> list[dict[str, Any]]:
    own = {"dataset": file.dataset, "file": file.name, "sha256": file.sha256, "bytes": file.size, "cache_key": file.key}
    return [part | own | {"part": index} for index, part in enumerate(cache.parts(file.key, file.read))]


def _decide_places(rows: list[dict[str, Any]]) -> list[place_names.Decision]:
    """Complete one dataset's rows. This is never cached, because it depends on all of its files."""
    files = [place_names.File.cached(f"{row['dataset']}/{row['file']}", row) for row in rows]
    decisions = place_names.decide(files)
    has_foreign_codes = place_names.country(files) not in (None, "USA") or any(each.foreign for each in decisions)
    counties = same_places.unite(files, decisions, ["deaths" in row["roles"] for row in rows])
    for row, file, decision in zip(rows, files, decisions, strict=True):
        held = {decision.renamed.get(name, name) for name in (*file.places.settled, *file.places.open)}
        row["counties"] = [counties[name] for name in sorted(held) if name in counties]
        row["names"] = [] if file.is_settings else sorted({*held, *row["subgroups"]})
        row["notes"], row["assumed_states"] = [*row["notes"], *decision.notes], decision.assumed
        row["renamed_places"], row["has_foreign_codes"] = json.dumps(decision.renamed), has_foreign_codes
    return decisions


def for_dbt(leaving_out: list[str]) -> pa.Table:
    """The manifest of the datasets to build. A fault becomes a row, which a hook reports without a traceback."""
    try:
        return load([file for file in survey(folders.data_folder()) if file.dataset not in leaving_out])[0]
    except (SmokemortError, OSError) as problem:
        return pa.Table.from_pylist([{"error": str(problem)}], SCHEMA)
