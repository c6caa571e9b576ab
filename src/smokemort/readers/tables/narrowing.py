"""A few columns of a wide file, with their codes. A year of BRFSS is over a gigabyte, and we need a dozen of 330."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from smokemort.readers.source import Source
from smokemort.readers.tables import decoding, typed_columns
from smokemort.readers.tables.grid import Grid, Header
from smokemort.readers.vocabulary.names import snake


def grid(source: Source, header: Header, is_wanted: Callable[[str], bool], format_name: str) -> Grid:
    """The wanted columns, each row under its line in the file. A leading underscore becomes `x_`, as in R."""
    if b"\0" in source.head[:64]:
        # UTF-16 is read whole. Other encodings pass through byte by byte, and are decoded once the file is narrow.
        return Grid(source, header, format_name)
    names = next(csv.reader([decoding.head_text(source).split("\n")[header.line - 1]], delimiter=header.delimiter))
    kept = [at for at, name in enumerate(names) if is_wanted(name)]
    headings = [snake(re.sub(r"^\W*_", "x_", names[at])) for at in kept]
    if source.original:
        rows = _typed_rows(source.original, [names[at] for at in kept])
    else:
        rows = _text_rows(source, header, kept)
    text = io.StringIO()
    text.write("\n" * header.line)
    csv.writer(text, delimiter=header.delimiter, lineterminator="\n").writerows(rows)
    content = text.getvalue().encode(errors="surrogateescape")
    # A typed file has no header, so its first record is number 1.
    narrow = replace(
        source, open=lambda: io.BytesIO(content), lines_before=-1 if source.original else source.lines_before
    )
    return Grid(narrow, replace(header, names=headings), format_name)


def _typed_rows(source: Source, names: list[str]) -> Iterator[Sequence[Any]]:
    for batch in typed_columns.batches(source, names, labelled=False):
        yield from zip(*(batch[name].to_pylist() for name in names), strict=True)


def _text_rows(source: Source, header: Header, kept: list[int]) -> Iterator[Sequence[Any]]:
    width = len(header.names)
    with io.TextIOWrapper(source.open(), "utf-8", "surrogateescape") as lines:
        for _ in range(header.line):
            next(lines)
        rows = csv.reader(lines, delimiter=header.delimiter)
        for row in rows:
            is_short = len(row) <= kept[-1]
            # A line with one value is a note.
            if any(map(str.strip, row[1 if is_short else width :])):
                message = "the row does not have one value for each column. Save the file again."
                raise source.error(message, header.line + rows.line_num)
            yield [] if is_short else [row[at] for at in kept]
