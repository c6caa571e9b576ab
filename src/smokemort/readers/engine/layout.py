"""Find a table's header among a file's opening lines."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice

from smokemort.readers.engine import headings
from smokemort.readers.engine.words import Words, is_named
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.grid import DELIMITERS
from smokemort.readers.vocabulary import numbers
from smokemort.readers.vocabulary.names import clean, snake
from smokemort.settings.hints import as_list

_OPENING_ROWS = 60
_MOST_HEADER_ROWS = 8
_VALUE_NAMES = ("value", "val", "obs_value", "count", "number", "n")


@dataclass
class Row:
    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""


@dataclass
class Layout:
    delimiter: str
    above: list[Row]
    header: list[Row]
    # The columns of numbers start here in a wide table. A long one names them in `value_columns`.
    first_value: int = 0
    value_columns: tuple[int, ...] = ()

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.header)


def with_one_separator(source: Source, text: str) -> str:
    separators = source.hints.separators or ""
    for other in separators[1:]:
        text = text.replace(other, separators[0])
    # A spreadsheet puts quotation marks around a first column that has separators of its own.
    return re.sub(r'(?m)^"([^"\n]*)"', r"\1", text) if separators[1:] else text


def find(source: Source) -> Layout | None:
    wanted = _OPENING_ROWS + (source.hints.header_line or 0)
    text = "\n".join(with_one_separator(source, decoding.head_text(source)).split("\n", wanted)[:wanted])
    if "\ufffd" in text:
        text = "\n".join(with_one_separator(source, decoding.legacy_head(source)).split("\n", wanted)[:wanted])
    words = Words(source.hints)
    for delimiter in (source.hints.separators or "")[:1] or sorted(DELIMITERS, key=text.count, reverse=True):
        if delimiter in text and (found := _find(words, _rows(text, delimiter), delimiter)):
            return found
    return None


def _rows(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        return [Row(reader.line_num, [clean(cell) for cell in cells]) for cells in reader]
    except csv.Error:
        return []


def _find(words: Words, rows: list[Row], delimiter: str) -> Layout | None:
    hints = words.hints
    for at, row in enumerate(rows):
        if row.line < (hints.header_line or 0) or not any(row.cells[1:]):
            continue
        if across := as_list(hints.across):
            header = rows[at : at + len(across)]
            first = _after_named_columns(words, header)
            if first and (hints.header_line or _has_numbers(words, rows[at + len(across) :], first, within=3)):
                return Layout(delimiter, rows[:at], header, first)
            continue
        named = _value_columns(words, row, as_list((hints.columns or {}).get("value")))
        if not named and (first := _runs_across(words, row)):
            start, end = _block(words, rows, at, first)
            if _has_numbers(words, rows[end:], first, within=6) and not _is_a_fact(rows, start, end):
                return Layout(delimiter, rows[:start], rows[start:end], first)
        elif named := named or (_measure_columns(words, row) if hints.describes_table else ()):
            return Layout(delimiter, rows[:at], [row], value_columns=named)
        elif sum(map(headings.is_number, row.cells)) > 1:
            # The numbers have begun.
            return None
    return None


def _is_a_fact(rows: list[Row], start: int, end: int) -> bool:
    """Whether the lines only state something above the table, as "Year, 2019" does."""
    is_narrow = not any(any(row.cells[2:]) for row in rows[start:end])
    return is_narrow and any(any(row.cells[2:]) for row in rows[end : end + 4])


def _value_columns(words: Words, row: Row, names: list[str]) -> tuple[int, ...]:
    if names and names[0].isdigit():
        return (int(names[0]) - 1,) if row.at(int(names[0]) - 1) else ()
    for name in names:
        for at, cell in enumerate(row.cells):
            if cell and is_named(words.column_name(cell), [name]):
                return (at,)
    return ()


def _measure_columns(words: Words, row: Row) -> tuple[int, ...]:
    if not any(map(words.names_a_column, row.cells)):
        return ()
    measures = ("deaths", "population", "current", "former")
    found = [at for at, cell in enumerate(row.cells) if (headings.read(words, cell) or {}).get("measure") in measures]
    return tuple(found) or _value_columns(words, row, list(_VALUE_NAMES))


def _after_named_columns(words: Words, header: list[Row]) -> int:
    """The first column that neither the profile nor the header names as a column of labels."""

    def has_labels(at: int) -> bool:
        names = [row.at(at) for row in header if row.at(at)]
        is_listed = any(words.is_unused(snake(name)) for name in names) or words.role(f"column_{at + 1}")
        return not names or bool(is_listed) or any(map(words.names_a_column, names))

    return next((at for at in range(1, max(len(row.cells) for row in header)) if not has_labels(at)), 0)


def _kinds(heading: headings.Heading | None) -> frozenset[str]:
    return frozenset(heading or ()) - {"measure", headings.TOTAL}


def _runs_across(words: Words, row: Row) -> int:
    """The first column of a row of ages, years, sexes or causes; 0 for any other row."""
    read = [None if words.names_a_column(cell) else headings.read(words, cell) for cell in row.cells]
    hits = [at for at, heading in enumerate(read) if _kinds(heading)]
    if not hits or hits[0] == 0:
        return 0
    kinds = [_kinds(read[at]) for at in hits]
    if not all(kind <= max(kinds, key=len) for kind in kinds):
        return 0
    left = row.cells[: hits[0]]
    is_named = any(map(words.names_a_column, left)) and not left[0].endswith(":")
    if any(headings.is_number(cell) and not heading for cell, heading in zip(row.cells, read, strict=True)):
        return 0
    if len(hits) == 1:
        has_measure = any(heading and not _kinds(heading) and "measure" in heading for heading in read)
        if has_measure or not (is_named or not any(left)):
            return 0
    elif all(headings.is_number(row.cells[at]) for at in hits) and any(left) and not is_named:
        return 0
    first = hits[0]
    while first > 1 and read[first - 1] is not None:
        first -= 1
    return first


def _block(words: Words, rows: list[Row], at: int, first: int) -> tuple[int, int]:
    """The rows of the header that a row of headings belongs to."""

    def is_stub(row: Row) -> bool:
        """Whether the cells left of the numbers are blank or name something."""
        left = [cell for cell in row.cells[:first] if cell]
        return not left or (any(map(words.names_a_column, left)) and not any(map(headings.dimension_of, left)))

    def is_above(row: Row) -> bool:
        # A title with commas in it is spread over the columns too, but its pieces are not of one kind.
        kinds = {_kinds(headings.read(words, cell)) for cell in row.cells[first:] if cell}
        is_named_row = len(kinds) == 1 and row.at(first) and not any(row.cells[: first - 1])
        return any(row.cells[first:]) and (is_stub(row) or bool(is_named_row and row.at(first - 1)[-1:] != ":"))

    def is_below(row: Row) -> bool:
        right = [cell for cell in row.cells[first:] if cell]
        if not right:
            return any(row.cells) and is_stub(row)
        is_words = not any(_is_value(words, cell) for cell in right)
        return is_stub(row) and (is_words or bool(_runs_across(words, row)))

    start, end = at, at + 1
    lowest = max(at - _MOST_HEADER_ROWS, 0)
    while start > lowest and rows[start - 1].line >= (words.hints.header_line or 0) and is_above(rows[start - 1]):
        start -= 1
    while end < min(len(rows), at + _MOST_HEADER_ROWS) and is_below(rows[end]):
        end += 1
    return start, end


def _is_value(words: Words, text: str) -> bool:
    is_sign = numbers.is_sign(text.split(" ")[0]) or numbers.is_sign(text) or text in (words.hints.signs or {})
    return headings.is_number(text) or is_sign or (text[0].isdigit() and headings.read(words, text) is None)


def _has_numbers(words: Words, rows: list[Row], first: int, within: int) -> bool:
    filled = islice((row for row in rows if any(row.cells)), within)
    return any(cell and _is_value(words, cell) for row in filled for cell in row.cells[first:])
