"""Find a table's header among a file's opening lines."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, takewhile

from smokemort.readers.engine import headings
from smokemort.readers.engine.words import SKIP, Words, is_named
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.grid import DELIMITERS
from smokemort.readers.vocabulary import numbers, quantities, smoking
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


def opening_rows(source: Source) -> Iterator[tuple[str, list[Row]]]:
    """The first rows of a file under each delimiter that it has, the commonest first."""
    wanted = _OPENING_ROWS + (source.hints.header_line or 0)
    text = "\n".join(with_one_separator(source, decoding.head_text(source)).split("\n", wanted)[:wanted])
    if "\ufffd" in text:
        text = "\n".join(with_one_separator(source, decoding.legacy_head(source)).split("\n", wanted)[:wanted])
    for delimiter in (source.hints.separators or "")[:1] or sorted(DELIMITERS, key=text.count, reverse=True):
        if delimiter in text:
            yield delimiter, split_rows(text, delimiter)


def find(source: Source) -> Layout | None:
    words = Words(source.hints)
    layouts = (_find(words, rows, delimiter, source.is_long) for delimiter, rows in opening_rows(source))
    return next(filter(None, layouts), None)


def with_labels_first(source: Source) -> Source:
    """A table that starts with its numbers, with the columns of labels at its right moved to the left."""
    words = Words(source.hints)
    if source.is_long or source.hints.across or "value" in (source.hints.columns or {}):
        return source
    for delimiter, rows in islice(opening_rows(source), 1):
        for row in takewhile(lambda row: not any(map(words.names_a_column, row.cells[:1])), rows[:_MOST_HEADER_ROWS]):
            named = [at for at, cell in enumerate(row.cells) if words.names_a_column(cell)]
            if named and named[0] > 1 and all(headings.read(words, cell) is not None for cell in row.cells[: named[0]]):
                return _turned(source, delimiter, named[0], len(row.cells))
    return source


def _turned(source: Source, delimiter: str, first_label: int, width: int) -> Source:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for cells in csv.reader(io.StringIO(decoding.full_text(source, [])), delimiter=delimiter):
        full = [*cells, *[""] * (width - len(cells))]
        is_prose = not any(cells[1:]) and not headings.is_number("".join(cells))
        is_heading = is_prose and headings.dimension_of("".join(cells)) and len(cells) > 1
        writer.writerow(
            cells if is_prose and not is_heading else [*full[first_label:width], *full[:first_label], *full[width:]]
        )
    return as_utf8(source, text.getvalue())


def as_utf8(source: Source, text: str) -> Source:
    """Other text in a file's place, whatever its decimal mark."""
    return replace(source, open=partial(io.BytesIO, text.encode()), hints=replace(source.hints, encoding="utf-8"))


def split_rows(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        return [Row(reader.line_num, [clean(cell) for cell in cells]) for cells in reader]
    except csv.Error:
        return []


def _find(words: Words, rows: list[Row], delimiter: str, is_long: bool) -> Layout | None:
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
        if named and words.is_survey:
            errors = (at for at, terms in survey_columns(words, row).items() if {*terms} & {*smoking.ERRORS})
            named = tuple(dict.fromkeys((*named, *errors)))
        if not named and (first := runs_across(words, row)):
            start, end = _block(words, rows, at, first)
            if _has_labels_under(rows[at + 1 : at + 3], row, first):
                return None
            if _has_numbers(words, rows[end:], first, within=6) and not _is_a_fact(rows, start, end):
                return Layout(delimiter, rows[:start], rows[start:end], first)
        elif named := named or (_measure_columns(words, row) if hints.describes_table or is_long else ()):
            if words.is_survey:
                named = tuple(column for column in named if not _has_statuses(rows[at + 1 :], column)) or named
            return Layout(delimiter, rows[:at], [row], value_columns=named)
        elif sum(map(headings.is_number, row.cells)) > 1:
            # The numbers have begun.
            return None
    return None


def _has_statuses(below: list[Row], column: int) -> bool:
    """A column headed `Smoking` may hold current and former, and no numbers."""
    return any(
        smoking.group(smoking.split(row.at(column))[0]) and not smoking.split(row.at(column))[1] for row in below[:3]
    )


def _has_labels_under(below: list[Row], row: Row, first: int) -> bool:
    """A row of a long table, such as `50-54, 52`, can look like ages across."""

    def is_age_group(text: str) -> bool:
        return not headings.is_number(text) and headings.dimension_of(text) == "age"

    has_counts = bool(below) and all(headings.is_number(each.at(first + 1)) for each in (row, *below))
    return has_counts and all(is_age_group(each.at(first)) for each in (row, *below))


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
    named = [words.column_name(cell) for cell in row.cells if words.names_a_column(cell)]
    said = [
        None if words.names_a_column(cell) else (headings.read(words, cell) or {}).get("measure") for cell in row.cells
    ]
    of_survey = survey_columns(words, row) if words.is_survey else {}
    is_header = (
        named
        or any(words.given("measure", cell) for cell in row.cells)
        or (len(of_survey) > 1 and 0 not in of_survey and row.at(0))
    )
    if row.at(0).endswith(":") or not is_header:
        return ()
    if of_survey:
        has_shares = any(set(terms) - {"count", "other", *smoking.ERRORS} for terms in of_survey.values())
        return (*(() if has_shares else _value_columns(words, row, list(_VALUE_NAMES))), *of_survey)
    measures = [each and words.meaning("measure", each) for each in said]
    found = [at for at, each in enumerate(measures) if each in ("deaths", "population", "current", "former")]
    # SEER*Stat gives deaths as Count, beside their population.
    has_causes = any(re.search("(?i)cause", cell) for cell in row.cells) and words.hints.holds != "population"
    if found and has_causes and "deaths" not in measures and measures.count(headings.COUNT) == 1:
        found.append(measures.index(headings.COUNT))
    return tuple(found) or _value_columns(words, row, list(_VALUE_NAMES))


def survey_columns(words: Words, row: Row) -> dict[int, list[str]]:
    """The terms of each heading that names a share, one of its errors or a count."""
    read = {at: headings.read(words, cell) for at, cell in enumerate(row.cells) if not words.names_a_column(cell)}
    return {at: said.split() for at, each in read.items() if (said := (each or {}).get("measure", SKIP)) != SKIP}


def _after_named_columns(words: Words, header: list[Row]) -> int:
    """The first column that neither the profile nor the header names as a column of labels."""

    def has_labels(at: int) -> bool:
        names = [row.at(at) for row in header if row.at(at)]
        is_listed = any(words.is_unused(snake(name)) for name in names) or words.role(f"column_{at + 1}")
        return not names or bool(is_listed) or any(map(words.names_a_column, names))

    return next((at for at in range(1, max(len(row.cells) for row in header)) if not has_labels(at)), 0)


def _kinds(heading: headings.Heading | None) -> frozenset[str]:
    return frozenset(heading or ()) - {"measure", headings.TOTAL}


def runs_across(words: Words, row: Row) -> int:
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
        if quantities.is_row_of_units(row.cells) and not any(is_value(words, cell) for cell in right):
            return True
        is_words = not any(is_value(words, cell) for cell in right)
        return is_stub(row) and (is_words or bool(runs_across(words, row)))

    start, end = at, at + 1
    lowest = max(at - _MOST_HEADER_ROWS, 0)
    while start > lowest and rows[start - 1].line >= (words.hints.header_line or 0) and is_above(rows[start - 1]):
        start -= 1
    while end < min(len(rows), at + _MOST_HEADER_ROWS) and is_below(rows[end]):
        end += 1
    return start, end


def is_value(words: Words, text: str) -> bool:
    is_sign = numbers.is_sign(text.split(" ")[0]) or numbers.is_sign(text) or text in (words.hints.signs or {})
    return headings.is_number(text) or is_sign or (text[0].isdigit() and headings.read(words, text) is None)


def _has_numbers(words: Words, rows: list[Row], first: int, within: int) -> bool:
    filled = islice((row for row in rows if any(row.cells)), within)
    return any(cell and is_value(words, cell) for row in filled for cell in row.cells[first:])
