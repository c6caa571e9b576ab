"""Stream the cached tables into DuckDB."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from smokemort.loading import cache, death_keys, settings_tables, spelling
from smokemort.readers import parsed


def load(session: Any, schema_name: str, manifest: pa.Table, more: dict[str, pa.Table]) -> None:
    """Store a table for each role, and `more`, in a schema of the DuckDB connection `session`."""
    files = manifest.to_pylist()
    roles = {role: _stream(files, role, own) for role, own in (parsed.SCHEMAS | settings_tables.SCHEMAS).items()}
    session.execute(f'create schema if not exists "{schema_name}"')
    for name, rows in chain(death_keys.split(roles.pop("deaths")), (roles | more).items()):
        session.register("arriving_rows", rows)
        columns = "row_number() over () as row_id, *" if name == "deaths" else "*"
        session.execute(f'create or replace table "{schema_name}"."{name}" as select {columns} from arriving_rows')
    session.unregister("arriving_rows")


def _stream(files: list[dict[str, Any]], role: str, own: pa.Schema) -> pa.RecordBatchReader:
    """Every file's rows for `role`, behind `dataset` and `file_id`."""
    schema = pa.schema([("dataset", parsed.TEXT), ("file_id", pa.int32()), *own])
    return pa.RecordBatchReader.from_batches(schema, _batches(files, role, schema))


def _batches(files: list[dict[str, Any]], role: str, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    spellings = spelling.by_dataset(files)
    for file in files:
        if role not in (file["roles"] or []):
            continue
        with cache.table_path(file["cache_key"], file["part"], role).open("rb") as stream:
            for batch in pyarrow.parquet.ParquetFile(stream).iter_batches(1 << 17):
                columns = spelling.respelled(batch, file, spellings[file["dataset"]])
                constants = [
                    pa.DictionaryArray.from_arrays(np.zeros(len(batch), np.int32), [file["dataset"]]),
                    np.full(len(batch), file["file_id"], np.int32),
                ]
                yield pa.record_batch([*constants, *columns], schema=schema)
