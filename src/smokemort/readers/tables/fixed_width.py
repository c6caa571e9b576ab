"""Stream a few short fields out of fixed-width records, each field as one 64-bit word."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from smokemort.readers import limits
from smokemort.readers.source import Source

Spans = dict[str, tuple[int, int]]  # first and last position, counted from 1
Words = dict[str, np.ndarray]

# Small enough to stay in the processor's cache while the fields are picked out of it.
_BLOCK = 1 << 20
_BATCH_RECORDS = 1 << 19
_BLANKS = np.uint64(int.from_bytes(b" " * 8))
_MASKS = np.array([(1 << 8 * width) - 1 for width in range(9)], np.uint64)
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def first_lines(source: Source, count: int) -> list[str]:
    """Opening records, untrimmed: they start with blanks."""
    lines = source.head.removeprefix(_BYTE_ORDER_MARK).split(b"\n", count)[:count]
    return [line.decode("latin-1").rstrip("\r\x1a") for line in lines if line.strip(b" \r\x1a")]


def batches(source: Source, spans: Spans) -> Iterator[Words]:
    """Each field of each record, with the record's line number under "line"."""
    pending: list[Words] = []
    records = 0
    for words in _blocks(source, spans):
        pending.append(words)
        records += len(words["line"])
        if records >= _BATCH_RECORDS:
            yield _joined(pending)
            pending, records = [], 0
    if records:
        yield _joined(pending)


def texts(words: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """For each record an index into the field's distinct values."""
    ids, distinct = pd.factorize(words)
    return ids, [word.to_bytes(8, "little").rstrip(b"\0").decode("latin-1") for word in distinct.tolist()]


def _joined(parts: list[Words]) -> Words:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _blocks(source: Source, spans: Spans) -> Iterator[Words]:
    reach = max(last for _, last in spans.values())
    # The slack lets a whole word be read at any field of the last record.
    buffer = bytearray(_BLOCK + limits.LINE_BYTES + reach + 8)
    view, held, line, strides = memoryview(buffer), 0, 1, set()
    with source.open() as stream:
        if source.head.startswith(_BYTE_ORDER_MARK):
            stream.read(len(_BYTE_ORDER_MARK))
        while count := stream.readinto(view[held : held + _BLOCK]):  # type: ignore[attr-defined]
            size = held + count
            if end := buffer.rfind(b"\n", 0, size) + 1:
                words, lines, stride = _records(buffer, end, spans, reach, line)
                strides.add(stride)
                yield words
                line += lines
            held = size - end
            if held > limits.LINE_BYTES:
                raise source.line_too_long(line)
            buffer[:held] = buffer[end:size]
    if last := bytes(buffer[:held]).rstrip(b"\x1a"):
        if last.strip() and len(strides) == 1 and line > 2 and len(last) < strides.pop() - 2:
            raise source.error("the last record is cut short. Download the file again.", line)
        buffer[len(last)] = ord("\n")
        yield _records(buffer, len(last) + 1, spans, reach, line)[0]


def _records(buffer: bytearray, end: int, spans: Spans, reach: int, line: int) -> tuple[Words, int, int]:
    """The fields of the lines in `buffer[:end]`, the number of lines, and their length if they share one."""
    data = np.frombuffer(buffer, np.uint8, end)
    word_at = np.ndarray((len(buffer) - 7,), "<u8", buffer, strides=(1,))
    stride = buffer.index(b"\n") + 1
    has_return = stride > 1 and buffer[stride - 2] == ord("\r")
    if stride - has_return > reach and end % stride == 0 and (data[stride - 1 :: stride] == ord("\n")).all():
        words = {
            name: word_at[first - 1 : end : stride] & _MASKS[last - first + 1] for name, (first, last) in spans.items()
        }
        return words | {"line": np.arange(line, line + end // stride)}, end // stride, stride
    # Lines of varying length have lost their trailing blanks, which are put back.
    ends = np.flatnonzero(data == ord("\n"))
    starts = np.concatenate([[0], ends[:-1] + 1])
    lengths = ends - starts - ((ends > starts) & (data[ends - 1] == ord("\r")))
    is_record = lengths > 1
    words = {"line": line + np.flatnonzero(is_record)}
    for name, (first, last) in spans.items():
        present = _MASKS[np.clip(lengths[is_record] - first + 1, 0, 8)]
        word = word_at[starts[is_record] + first - 1]
        words[name] = ((word & present) | (_BLANKS & ~present)) & _MASKS[last - first + 1]
    return words, len(ends), 0
