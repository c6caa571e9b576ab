"""`smokemort read`: the rows understood from one file, as CSV."""

from collections.abc import Callable
from pathlib import Path
from typing import IO, TextIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from smokemort.errors import InputError
from smokemort.loading import place_names, spelling
from smokemort.readers import is_unrecognised, read_file
from smokemort.readers.marks import TwoReadingsError
from smokemort.readers.parsed import PERSON_ROLES, Parsed
from smokemort.readers.tables.grid import categorical
from smokemort.readers.vocabulary import values
from smokemort.settings.hints import Hints

_ORDER = ["role", "set_name", "geo", "subgroup", "year", "sex", "age", "code_system", "cause"]
_NAMES = {f"{name}_share": name for name in ("current", "former", "never", "second_hand")} | {"geo_level": "level"}
# A spreadsheet would run text that starts with one of these as a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")


def print_rows(path: Path, given: Hints, out: IO[bytes], log: TextIO) -> None:
    try:
        parts = read_file(path, _hints(path, given))
    except TwoReadingsError as problem:
        from smokemort.loading import neighbours

        parts = neighbours.settle_mark(path, problem)
    if is_unrecognised(parts):
        raise InputError(f"{path}: it is not recognised as data.")
    _decide_places(path, parts)
    for part in parts:
        dropped = [f"dropped {count:,} ({reason})" for reason, count in part.dropped.items() if count]
        summary = [f"{part.format}, {part.rows_read:,} rows", *dropped, *part.notes]
        print(f"{part.member or path.name}: {'; '.join(summary)}", file=log)
    frames = [
        _readable(role, table) for part in parts for role, table in part.tables.items() if role not in PERSON_ROLES
    ]
    if frames:
        _write(pa.concat_tables(frames, promote_options="permissive"), out)


def _decide_places(path: Path, parts: list[Parsed]) -> None:
    if not any(part.places.open or part.places.written for part in parts):
        return
    files = [place_names.File(" > ".join(filter(None, (str(path), part.member))), part.place_names()) for part in parts]
    if not all(place_names.is_settled_alone(file.places) for file in files):
        from smokemort.loading import neighbours

        files += neighbours.around(path)
    decisions = place_names.decide(files)[: len(parts)]
    place_names.refuse_undecided(decisions)
    for part, decision in zip(parts, decisions, strict=True):
        part.notes += decision.notes
        for role, table in part.tables.items():
            batches = [spelling.renamed(batch, decision.renamed, {}) for batch in table.to_batches()]
            part.tables[role] = pa.Table.from_batches([pa.record_batch(each, table.column_names) for each in batches])


def _hints(path: Path, given: Hints) -> Hints:
    if not any(path.with_name(name).is_file() for name in ("dataset.yml", "dataset.yaml")):
        return given
    from smokemort.settings import dataset_file

    file = dataset_file.find(path.parent)
    stored = dataset_file.load(file, str(file)).hints_for(path.name) if file else Hints()
    return Hints(**stored.given() | given.given())


def _readable(role: str, table: pa.Table) -> pa.Table:
    columns = {"role": pa.array(categorical(np.zeros(table.num_rows, np.int8), [role]))}
    for name, label in (("year", values.span_label), ("age", values.age_label)):
        if f"{name}_start" in table.column_names:
            columns[name] = _labels(table[f"{name}_start"].to_numpy(), table[f"{name}_end"].to_numpy(), label)
    for name, column in zip(table.column_names, table.columns, strict=True):
        if not pa.types.is_boolean(column.type) and not name.endswith(("_start", "_end", "_at_least", "_at_most")):
            columns[_NAMES.get(name, name)] = column.combine_chunks()
    return pa.table({name: _as_text(column) for name, column in columns.items()})


def _labels(starts: np.ndarray, ends: np.ndarray, label: Callable[[int, int], str]) -> pa.Array:
    ids, pairs = pd.factorize((starts + 1) * 10_000 + ends + 1)
    return pa.array(categorical(ids, [label(pair // 10_000 - 1, pair % 10_000 - 1) for pair in pairs]))


def _as_text(column: pa.Array) -> pa.Array:
    if not pa.types.is_dictionary(column.type):
        return column
    texts = [f"'{text}" if text.startswith(_FORMULA_STARTS) else text for text in column.dictionary.to_pylist()]
    return pa.array(texts, pa.string()).take(column.indices)


def _write(table: pa.Table, out: IO[bytes]) -> None:
    names = sorted(table.column_names, key=lambda name: _ORDER.index(name) if name in _ORDER else len(_ORDER))
    out.write(",".join(names).encode() + b"\n")
    for batch in table.select(names).to_batches(100_000):
        text = pa.BufferOutputStream()
        try:
            pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False, quoting_style="none"))
        except pa.ArrowInvalid:
            # Some text holds a comma or a quotation mark.
            text = pa.BufferOutputStream()
            pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
        out.write(text.getvalue())
