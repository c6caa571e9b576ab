"""The header of a file of records, and the rows that follow it in its first bytes."""

import codecs
import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from smokemort.readers.source import HEAD_BYTES, Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.grid import DELIMITERS
from smokemort.readers.vocabulary.names import clean, snake

_LINES_ABOVE_HEADER, _SAMPLE_ROWS = 50, 2000
_NUMBER = re.compile(r"-?\d[\d.,/: -]*")


@dataclass
class Opening:
    delimiter: str
    # As typed. A file with no header has its columns' positions, from 1.
    headings: list[str]
    has_header: bool
    first_line: int
    rows: list[list[str]]

    @property
    def names(self) -> list[str]:
        return [
            snake(heading) if self.has_header and snake(heading) else f"column_{at}"
            for at, heading in enumerate(self.headings, 1)
        ]

    def cells(self, at: int) -> list[str]:
        return [row[at] for row in self.rows]


def text_of(source: Source) -> str:
    """The whole lines of the file's start."""
    try:
        text = codecs.getincrementaldecoder(decoding.declared(source) or "utf-8")().decode(source.head)
    except UnicodeError:
        text = source.head.decode(decoding.declared(source) or "cp1252", errors="replace")
    text = re.sub(r"\r{1,2}\n|\r", "\n", text)
    return text if len(source.head) < HEAD_BYTES else text[: text.rfind("\n") + 1]


def find(source: Source) -> Opening | None:
    """None where the file is not rows of one width."""
    text = text_of(source)
    widths = {each: _usual_width(_rows(text, each, 4 * _LINES_ABOVE_HEADER)) for each in DELIMITERS if each in text}
    delimiter, width = max(widths.items(), key=lambda pair: pair[1], default=("", 0))
    if width < 2:
        return None
    rows = _rows(text, delimiter, _SAMPLE_ROWS)
    # A title fills few of a row's cells. A header may lack the separator that ends each row.
    fullest = max(sum(map(bool, row)) for row in rows)
    starts = (at for at, row in enumerate(rows) if len(row) >= width - 1 and 2 * sum(map(bool, row)) > fullest)
    start = source.hints.header_line - 1 if source.hints.header_line else next(starts, len(rows))
    if start >= min(len(rows), _LINES_ABOVE_HEADER):
        return None
    first, *rest = rows[start:]
    body = [row for row in rest if len(row) == width and any(row)]
    if body and not source.hints.header_line and 2 * _numbers(first) >= _numbers(body[0]) > 0 and len(first) == width:
        return Opening(delimiter, [str(at + 1) for at in range(width)], False, start + 1, [first, *body])
    return Opening(delimiter, [*first, *[""] * width][:width], True, start + 2, body)


def _rows(text: str, delimiter: str, most: int) -> list[list[str]]:
    try:
        rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        return [[clean(cell) for cell in row] for row in islice(rows, most)]
    except csv.Error:
        return []


def _usual_width(rows: list[list[str]]) -> int:
    """The number of cells in at least half of the rows, or 0."""
    widths = Counter(len(row) for row in rows if any(row))
    return max((width for width, count in widths.items() if 2 * count >= widths.total()), default=0)


def _numbers(row: list[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in row)
