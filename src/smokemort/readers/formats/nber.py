"""NBER's CSV and Stata versions of the NCHS death records."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.csv

from smokemort.readers.formats.microdata import Codebook, Field, Tally
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import typed_columns
from smokemort.readers.tables.grid import Header, find_header

_REQUIRED = {"status": "restatus", "sex": "sex", "age": "age", "cause": "ucod"}
_OPTIONAL = {"state": "staters", "race": "race"}


def read(source: Source) -> Parsed | None:
    header = find_header(source, lambda names: {"restatus", "ucod"} <= set(names))
    if header is None:
        return None
    if source.original and typed_columns.format_of(source.original) == "dta":
        return _tally(source, _typed_chunks(source.original, header), "NBER microdata, Stata", first_line=1)
    return _tally(source, _csv_chunks(source, header), "NBER microdata, CSV", first_line=header.line + 1)


def _columns(source: Source, names: list[str]) -> dict[str, str]:
    wanted = _REQUIRED | {"year": "year" if "year" in names else "datayear"}
    if missing := [name for name in wanted.values() if name not in names]:
        raise source.error(f"it looks like NBER microdata but lacks the column {missing[0]}.")
    return wanted | {field: name for field, name in _OPTIONAL.items() if name in names}


def _tally(source: Source, chunks: Iterator[dict[str, Field]], format_name: str, first_line: int) -> Parsed:
    tally = None
    for fields in chunks:
        ids, years = fields["year"]
        if tally is None:
            try:
                tally = Tally(source, Codebook(source, years[ids[0]].strip()), format_name)
            except ValueError as problem:
                raise source.error(f"year {years[ids[0]]!r} {problem}.", first_line) from None
        blank: Field = (np.zeros(len(ids), np.int8), [""])
        tally.add(dict.fromkeys(_OPTIONAL, blank) | fields, np.arange(first_line, first_line + len(ids)))
        first_line += len(ids)
    if tally is None:
        raise source.error("it has a header but no rows.")
    return tally.finish()


def _csv_chunks(source: Source, header: Header) -> Iterator[dict[str, Field]]:
    columns = _columns(source, header.names)
    # As bytes: the files are not all UTF-8, and a cause read as a number loses its leading zeros.
    kinds = dict.fromkeys(columns.values(), pa.dictionary(pa.int32(), pa.binary()))
    with source.open() as stream:
        for batch in pyarrow.csv.open_csv(
            stream,
            pyarrow.csv.ReadOptions(column_names=header.names, skip_rows=header.line, block_size=1 << 24),
            pyarrow.csv.ParseOptions(delimiter=header.delimiter),
            pyarrow.csv.ConvertOptions(include_columns=list(kinds), column_types=kinds),
        ):
            if batch.num_rows:
                yield {field: _field(field, batch[name]) for field, name in columns.items()}


def _field(field: str, column: pa.DictionaryArray) -> Field:
    texts = [value.decode("latin-1") for value in column.dictionary.to_pylist()]
    if field != "cause":
        texts = ["" if text in (".", "NA") else text.removesuffix(".0") for text in texts]
    return column.indices.to_numpy(), texts


def _typed_chunks(source: Source, header: Header) -> Iterator[dict[str, Field]]:
    columns = _columns(source, header.names)
    for batch in typed_columns.batches(source, list(columns.values()), labelled=False):
        if pa.types.is_integer(kind := batch["ucod"].type) or pa.types.is_floating(kind):
            raise source.error("ucod is stored as a number, which loses leading zeros. It must be text.")
        if batch.num_rows:
            texts = {field: batch[name].cast(pa.string()).fill_null("") for field, name in columns.items()}
            yield {field: _field(field, each.cast(pa.binary()).dictionary_encode()) for field, each in texts.items()}
