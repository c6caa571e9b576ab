"""Stream chosen columns of a Parquet, Stata, SAS or SPSS file, in memory that does not grow with the file."""

import io
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any

import pyarrow as pa

from smokemort.readers.source import Source

_SIGNATURES = {
    "parquet": (b"PAR1",),
    "dta": (b"<stata_dta>",),
    "sav": (b"$FL2", b"$FL3"),
    "xport": (b"HEADER RECORD*******LIB",),
    "sas7bdat": (bytes(12) + bytes.fromhex("c2ea8160b31411cfbd92"),),
}
# The first batch is small, since a file's start is read to recognise it.
_FIRST_ROWS, _BATCH_CELLS = 5000, 2_000_000
_TRANSPORT_LINE_BYTES = 80


def format_of(source: Source) -> str | None:
    head = source.head
    is_old_stata = len(head) > 3 and 104 <= head[0] <= 115 and head[1] in (1, 2) and head[2] == 1
    return (
        "dta" if is_old_stata else next((name for name, starts in _SIGNATURES.items() if head.startswith(starts)), None)
    )


def batches(source: Source, columns: list[str] | None = None, *, labelled: bool = True) -> Iterator[pa.RecordBatch]:
    """At least one batch, which may be empty. With `labelled`, a number that has a value label becomes that label."""
    kind = format_of(source)
    with _seekable(source) as file:
        if kind == "parquet":
            yield from _parquet_batches(file, columns)
            return
        if kind == "xport" and file.seek(0, io.SEEK_END) % _TRANSPORT_LINE_BYTES:
            raise ValueError("its last line is not whole")
        read = partial(_read, kind, file, usecols=columns, encoding=source.hints.encoding)
        yield from _statistical_batches(read, labelled)


@contextmanager
def _seekable(source: Source) -> Iterator[IO[bytes]]:
    with source.open() as stream:
        if stream.seekable():
            yield stream
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(stream, copy)
            yield copy


def _parquet_batches(file: IO[bytes], columns: list[str] | None) -> Iterator[pa.RecordBatch]:
    import pyarrow.parquet

    parquet = pyarrow.parquet.ParquetFile(file)
    if not parquet.metadata.num_rows:
        yield pa.RecordBatch.from_pylist([], parquet.schema_arrow)
    yield from parquet.iter_batches(columns=columns)


def _read(kind: str | None, file: IO[bytes], **options: Any) -> tuple[dict[str, list[Any]], Any]:
    import pyreadstat

    read = partial(getattr(pyreadstat, f"read_{kind}"), file, output_format="dict")
    try:
        with warnings.catch_warnings(action="ignore"):
            file.seek(0)
            try:
                return read(**options)
            except UnicodeDecodeError:
                # A transport file declares no encoding, and SAS on Windows writes this one.
                file.seek(0)
                return read(**options | {"encoding": "windows-1252"})
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, OverflowError) as problem:
        raise ValueError(str(problem)) from problem


def _statistical_batches(read: Callable[..., Any], labelled: bool) -> Iterator[pa.RecordBatch]:
    offset, rows = 0, _FIRST_ROWS
    while True:
        columns, about = read(row_offset=offset, row_limit=rows)
        labels = about.variable_value_labels if labelled else {}
        kinds = about.readstat_variable_types
        batch = pa.record_batch({name: _array(held, kinds[name], labels.get(name)) for name, held in columns.items()})
        yield batch
        if batch.num_rows < rows:
            return
        offset, rows = offset + rows, max(_BATCH_CELLS // batch.num_columns, 1)


def _array(values: list[Any], kind: str, labels: dict[Any, str] | None) -> pa.Array:
    array = pa.array(values, from_pandas=True)
    if kind == "float" and pa.types.is_floating(array.type):
        # Widened to a double, 0.1 would be written 0.10000000149.
        array = array.cast(pa.float32())
    if not labels or not (pa.types.is_floating(array.type) or pa.types.is_integer(array.type)):
        return array
    codes = array.dictionary_encode()
    texts = zip(codes.dictionary.to_pylist(), codes.dictionary.cast(pa.string()).to_pylist(), strict=True)
    return pa.array([labels.get(code, text) for code, text in texts], pa.string()).take(codes.indices)
