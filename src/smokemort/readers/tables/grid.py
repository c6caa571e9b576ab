"""A delimited table held as text, which remembers the line that each row came from."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from smokemort.errors import InputError
from smokemort.readers import limits
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.readers.vocabulary.names import clean, snake

T = TypeVar("T")
DELIMITERS = ",\t;|"
_LINES_ABOVE_HEADER = 50
_SPARE_COLUMNS = 2


class LabelError(InputError):
    """A value of a column cannot be understood."""


@dataclass
class Header:
    line: int
    delimiter: str
    names: list[str]


def find_header(source: Source, is_header: Callable[[list[str]], bool]) -> Header | None:
    """The first of the opening lines that `is_header` accepts, under any delimiter."""
    for number, line in enumerate(decoding.head_text(source).split("\n")[:_LINES_ABOVE_HEADER], 1):
        if len(line) > limits.LINE_BYTES:
            raise source.line_too_long(number)
        for delimiter in sorted(DELIMITERS, key=line.count, reverse=True):
            names = list(_names(line, delimiter))
            if len(names) > 1 and is_header(names):
                return Header(number, delimiter, names)
    return None


# Every format looks at the same opening lines in turn.
@lru_cache(len(DELIMITERS) * _LINES_ABOVE_HEADER)
def _names(line: str, delimiter: str) -> tuple[str, ...]:
    return tuple(snake(name) for name in next(csv.reader([line], delimiter=delimiter), []))


class Grid:
    """The rows under a header. Values are parsed once for each distinct spelling."""

    def __init__(self, source: Source, header: Header, format_name: str, end: str | None = None) -> None:
        """`end` is a pattern for the line at which the table stops and a footer starts."""
        self.source, self.delimiter = source, header.delimiter
        self.parsed = Parsed(format_name)
        lines = decoding.full_text(source, self.parsed.notes).split("\n", header.line)
        self.preamble = lines[: header.line - 1]
        body, self.footer = "".join(lines[header.line :]), ""
        if end and (found := re.search(end, body, re.MULTILINE)):
            body, self.footer = body[: found.start()], body[found.start() :]
        self.rows = self._split(body.encode(), header)
        self._name_columns(header)
        self.parsed.rows_read = len(self.rows)
        first = str(self.rows.columns[0])
        self.drop(self.where(first, lambda text: snake(text) == first) & self._repeats_header(), "header row")
        if self.rows.empty:
            raise source.error("it has a header but no rows.")

    @classmethod
    def of(cls, source: Source, rows: pd.DataFrame, parsed: Parsed, delimiter: str) -> "Grid":
        """A grid over categorical columns that are already split, indexed by their lines."""
        grid = cls.__new__(cls)
        grid.source, grid.rows, grid.parsed, grid.delimiter = source, rows, parsed, delimiter
        grid.preamble = []
        return grid

    def _split(self, body: bytes, header: Header) -> pd.DataFrame:
        breaks = np.flatnonzero(np.frombuffer(body, np.uint8) == ord("\n"))
        too_long = np.diff(breaks, prepend=-1, append=len(body)) > limits.LINE_BYTES
        if too_long.any():
            raise self.source.line_too_long(header.line + 1 + int(too_long.argmax()))
        if (at := body.find(b"\0")) >= 0:
            line = header.line + 1 + body.count(b"\n", 0, at)
            raise self.source.error("it holds binary bytes, so it is damaged. Save it again.", line)
        width = len(header.names) + _SPARE_COLUMNS
        # A full-width first row fixes the number of columns; it is blank, so it goes with the others.
        content = io.BytesIO(header.delimiter.encode() * (width - 1) + b"\n" + body)
        try:
            rows = pd.read_csv(
                content,
                sep=header.delimiter,
                header=None,
                dtype="category",
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=header.delimiter != "\t",
            )
        except pd.errors.ParserError as problem:
            if found := re.search(r"in line (\d+)", str(problem)):
                raise self._too_wide(header.line + int(found[1]) - 1) from None
            raise self.source.error("a quotation mark is opened and never closed.") from None
        rows.index += header.line
        filled = pd.DataFrame({name: _each(column, clean, bool) for name, column in rows.items()})
        if (spilled := filled.iloc[:, len(header.names) :].any(axis=1).to_numpy()).any():
            if spilled.sum() > max(filled.any(axis=1).sum() / 2, 2):
                raise self.source.error("most rows have more values than its header has headings. Add those it lacks.")
            raise self._too_wide(rows.index[spilled.argmax()])
        self._filled = filled.sum(axis=1).set_axis(rows.index)
        is_used = [bool(name) or filled[index].any() for index, name in enumerate(header.names)]
        return rows.loc[self._filled > 0, np.flatnonzero(is_used)]

    def _too_wide(self, line: int) -> InputError:
        return self.source.error(
            "the row has more values than the header has columns. Put quotation marks around a value "
            "that contains the separator, such as a number with a comma.",
            line,
        )

    def _name_columns(self, header: Header) -> None:
        columns: dict[str, pd.Series] = {}
        for index, column in self.rows.items():
            name = header.names[index] or f"column_{index + 1}"
            if name in columns and not columns[name].equals(column):
                raise LabelError(self.source.error(f"two columns are named `{name}`. Remove one.", header.line))
            columns[name] = column
        self.rows = pd.DataFrame(columns)

    def _repeats_header(self) -> np.ndarray:
        last = str(self.rows.columns[-1])
        return self.where(last, lambda text: snake(text) == last)

    def __contains__(self, column: str) -> bool:
        return column in self.rows

    def require(self, columns: Sequence[str]) -> None:
        if missing := [column for column in columns if column not in self]:
            raise self.source.error(
                f"it looks like a {self.parsed.format} file but lacks the column {missing[0]}. "
                "Use the file as it was downloaded."
            )

    def constant(self, column: str, text: str) -> str:
        """Add a column that holds one value, and return its name."""
        self.rows[column] = pd.Categorical.from_codes(np.zeros(len(self.rows), np.int8), [text])
        return column

    def distinct(self, column: str) -> list[str]:
        return [clean(text) for text in self.rows[column].unique().tolist()]

    def where(self, column: str, test: Callable[[str], Any]) -> np.ndarray:
        return _each(self.rows[column], lambda text: test(clean(text)), bool)

    def recode(self, column: str, change: Callable[[str], str]) -> None:
        old = self.rows[column].cat.remove_unused_categories().cat
        new = categorical(old.codes.to_numpy(), [change(clean(text)) for text in old.categories.tolist()])
        self.rows = self.rows.assign(**{column: new})

    def line_of(self, mask: np.ndarray) -> int:
        return int(self.rows.index[mask.argmax()])

    def drop(self, mask: np.ndarray, reason: str) -> None:
        if mask.any():
            self.parsed.dropped[reason] += int(mask.sum())
            self.rows = self.rows[~mask]

    def drop_notes(self) -> None:
        """Drop lines of prose, such as a source under the table: text alone in the first column."""
        is_prose = self.where(str(self.rows.columns[0]), lambda text: " " in text or text.startswith("#"))
        self.drop(is_prose & (self._filled[self.rows.index] == 1).to_numpy(), "note")

    def refuse(self, mask: np.ndarray, message: str) -> None:
        if mask.any():
            raise self.source.error(message, self.rows.index[mask.argmax()])

    def parse(self, columns: str | Sequence[str], parser: Callable[..., T]) -> tuple[np.ndarray, list[T]]:
        """For each row an index into the parsed values. A `ValueError` becomes a message with the line."""
        names = [columns] if isinstance(columns, str) else list(columns)
        key = np.zeros(len(self.rows), np.int64)
        for name in names:
            key = key * len(self.rows[name].cat.categories) + self.rows[name].cat.codes.to_numpy()
        ids, _ = pd.factorize(key)
        # Values are numbered as they appear, so each is first seen where the highest number so far rises.
        firsts = np.flatnonzero(np.diff(np.maximum.accumulate(ids), prepend=-1))
        spellings = (np.asarray(self.rows[name].array[firsts]).tolist() for name in names)
        values = []
        for line, *texts in zip(self.rows.index[firsts].tolist(), *spellings, strict=True):
            try:
                values.append(parser(*map(clean, texts)))
            except ValueError as problem:
                shown = f"{texts[0][:60]!r} {problem}" if clean(texts[0]) else "is blank. Fill it in"
                raise LabelError(self.source.error(f"{names[0]} {shown}.", line)) from None
        return ids, values

    def labels(self, columns: str | Sequence[str], parser: Callable[..., str | None]) -> pd.Categorical:
        return categorical(*self.parse(columns, parser))

    def spans(self, column: str, parser: Callable[[str], tuple[int, int]]) -> np.ndarray:
        """Starts and ends, as two rows."""
        ids, values = self.parse(column, parser)
        return np.array(values, np.int32).reshape(-1, 2)[ids].T


def categorical(ids: np.ndarray, values: Sequence[str | None]) -> pd.Categorical:
    codes, labels = pd.factorize(np.array(values, object))
    return pd.Categorical.from_codes(codes[ids], labels, validate=False)


def _each(column: pd.Series, function: Callable[[str], Any], dtype: type) -> np.ndarray:
    labels = column.array
    results: np.ndarray = np.array([dtype(function(text)) for text in labels.categories.tolist()], dtype)
    return results[labels.codes]
