"""Chosen columns of a file of records, a batch at a time, as bytes that are not yet decoded."""

import codecs
import csv
import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from smokemort.readers.records.opening import Opening
from smokemort.readers.source import Source
from smokemort.readers.tables import archives, decoding, typed_columns
from smokemort.readers.tables.grid import DELIMITERS

# Small blocks parse fastest, and large batches repeat the fewest labels.
_BLOCK_BYTES, _BATCH_ROWS = 1 << 20, 250_000


def batches(source: Source, opening: Opening, positions: list[int]) -> Iterator[list[pa.DictionaryArray]]:
    """A line of prose among the rows, such as a source at the foot, is passed over."""
    if source.original:
        return _typed_batches(source.original, [opening.headings[at] for at in positions])
    return _text_batches(source, opening, positions)


def _typed_batches(source: Source, headings: list[str]) -> Iterator[list[pa.DictionaryArray]]:
    for batch in typed_columns.batches(source, headings):
        yield [_as_labels(batch[heading]) for heading in headings]


def _as_labels(column: pa.Array) -> pa.DictionaryArray:
    """A missing value is a blank, as it is in text."""
    codes = column.dictionary_encode()
    labels = pa.concat_arrays([codes.dictionary.cast(pa.string()).fill_null(""), pa.array([""])]).cast(pa.binary())
    return pa.DictionaryArray.from_arrays(codes.indices.cast(pa.int32()).fill_null(len(labels) - 1), labels)


def _blocks(source: Source) -> Iterator[bytes]:
    """The file with its text in UTF-8, or as it is where it declares no encoding."""
    with source.open() as stream:
        blocks: Iterator[bytes] = iter(partial(stream.read, _BLOCK_BYTES), b"")
        if (encoding := decoding.declared(source)) and not codecs.lookup(encoding).name.startswith("utf-8"):
            blocks = (text.encode() for text in codecs.iterdecode(blocks, encoding))
        yield from (block.replace(b"\r", b"") for block in blocks) if b"\r\r\n" in source.head else blocks


class _Stream(io.RawIOBase):
    """Hands Arrow a block at a time, without copying it, and keeps count of the lines and of the rows made of them."""

    def __init__(self, source: Source, opening: Opening) -> None:
        self._blocks, self._width = filter(None, _blocks(source)), len(opening.headings)
        self.rows, self.line_ends, self.has_last_end = opening.first_line - 1, 0, True

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        block = next(self._blocks, b"")
        self.line_ends += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        self.has_last_end = block.endswith(b"\n") if block else self.has_last_end
        # Arrow can hand a line of prose back only as UTF-8, so other bytes go through it as Latin-1.
        return block if block.isascii() else block.decode("latin-1").encode()

    def pass_over_prose(self, row: Any) -> str:
        self.rows += 1
        return "skip" if row.actual_columns == 1 and _is_prose(row.text, self._width) else "error"


def _is_prose(line: str, width: int) -> bool:
    """A record with another separator is one value too."""
    return max(map(line.count, DELIMITERS)) < width - 1


def _text_batches(source: Source, opening: Opening, positions: list[int]) -> Iterator[list[pa.DictionaryArray]]:
    names, stream = [str(at) for at in range(len(opening.headings))], _Stream(source, opening)
    wanted = [names[at] for at in positions]
    # Recoded to UTF-8, a byte may become six.
    reading = pyarrow.csv.ReadOptions(
        use_threads=False, block_size=8 * _BLOCK_BYTES, skip_rows=stream.rows, column_names=names
    )
    parsing = pyarrow.csv.ParseOptions(
        delimiter=opening.delimiter,
        newlines_in_values=True,
        ignore_empty_lines=False,
        invalid_row_handler=stream.pass_over_prose,
    )
    converting = pyarrow.csv.ConvertOptions(include_columns=wanted, column_types=dict.fromkeys(wanted, pa.binary()))
    waiting: list[pa.RecordBatch] = []
    try:
        for batch in pyarrow.csv.open_csv(stream, reading, parsing, converting):
            if sum(map(len, waiting)) >= _BATCH_ROWS:
                yield _joined(waiting)
                waiting = []
            waiting.append(batch)
            stream.rows += batch.num_rows
    except UnicodeError:
        raise source.error(f"the text is not valid {decoding.declared(source)}. Save it as UTF-8.") from None
    except pa.ArrowInvalid:
        # Arrow's own message quotes the record.
        _refuse_broken_row(source, opening)
        raise source.error("its rows cannot be told apart. Save it again as CSV.") from None
    if stream.line_ends + (not stream.has_last_end) > stream.rows:
        _refuse_broken_row(source, opening)
    yield _joined(waiting)


def _joined(blocks: list[pa.RecordBatch]) -> list[pa.DictionaryArray]:
    columns = [column.dictionary_encode() for column in pa.concat_batches(blocks).columns]
    labels = ([label.decode().encode("latin-1") for label in column.dictionary.to_pylist()] for column in columns)
    return [
        pa.DictionaryArray.from_arrays(column.indices, pa.array(own, pa.binary()))
        for column, own in zip(columns, labels, strict=True)
    ]


def _refuse_broken_row(source: Source, opening: Opening) -> None:
    """A value may run over several lines, but a quotation mark that is never closed swallows whole records."""
    width, line = len(opening.headings), 1
    with archives.opener(source, _blocks)() as stream:
        rows = csv.reader(io.TextIOWrapper(stream, "latin-1", newline=""), delimiter=opening.delimiter)
        try:
            for row in rows:
                if rows.line_num > line and any(cell.count(opening.delimiter) >= width - 1 for cell in row):
                    raise csv.Error
                is_note = len(row) <= 1 and _is_prose("".join(row), width)
                if line >= opening.first_line and len(row) != width and not is_note:
                    raise source.error(
                        f"the row has {len(row)} values, and the others {width}. The file may be cut short, or a "
                        "value that contains the separator may lack its quotation marks.",
                        line,
                    )
                line = rows.line_num + 1
        except csv.Error:
            raise source.error("a quotation mark is opened and never closed.", line) from None
