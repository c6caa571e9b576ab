"""The rows under a header as people lay them out: notes, units, headings of sections and blanks for repeats."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np
import pandas as pd

from smokemort.readers.engine import headings
from smokemort.readers.engine.header import ACROSS, Header
from smokemort.readers.engine.layout import Layout
from smokemort.readers.engine.words import Words
from smokemort.readers.tables.grid import Grid, categorical
from smokemort.readers.vocabulary import numbers, quantities
from smokemort.readers.vocabulary.names import clean


def tidy(grid: Grid, layout: Layout, header: Header, words: Words) -> None:
    """Leave only rows of numbers, each with all its labels. Columns are named c0, c1 and so on."""
    value_columns = [f"c{at}" for at in header.values]
    stub = [f"c{at}" for at in header.labels if at < min(header.values) and grid.where(f"c{at}", bool).any()]
    for row in layout.header:
        same = [grid.where(f"c{at}", row.at(at).__eq__) for at in range(layout.width)]
        grid.drop(np.all(same, axis=0), "header row")
    if layout.value_columns and len(grid.rows) > 1:
        _take_units(grid, value_columns, header)
    if not stub:
        return
    # A first row with no label and no number has units, or dashes where there are none.
    is_bare = ~_any(grid, stub) & ~_any(grid, value_columns, lambda text: re.search(r"\d", text))
    grid.drop(is_bare & (np.arange(len(is_bare)) == 0), "row of units")
    _drop_footer(grid, stub, value_columns)
    _sections(grid, stub, value_columns, layout, words)
    is_unit = ~_any(grid, value_columns, lambda text: text and not _is_word(grid, text)) & ~grid.where(stub[-1], bool)
    is_unit &= _any(grid, value_columns)
    _fill_down(grid, stub, header, words)
    grid.drop(is_unit, "row of units")


def _take_units(grid: Grid, value_columns: list[str], header: Header) -> None:
    """Units under a long table's header belong to its title."""
    if quantities.is_row_of_units([clean(text) for text in grid.rows.iloc[0]]):
        units = [clean(grid.rows[column].iloc[0]) for column in value_columns]
        measures = {heading.get(f"{ACROSS}measure") for heading in header.values.values()}
        if measures & {"deaths", "population"} and (rates := list(filter(quantities.NO_COUNT.search, units))):
            raise grid.source.error(f"its row of units says {rates[0]!r}. Use a table of counts.", grid.rows.index[0])
        header.captions += units
        grid.drop(np.arange(len(grid.rows)) == 0, "row of units")


def _any(grid: Grid, columns: list[str], test: Callable[[str], object] = bool) -> np.ndarray:
    found = np.zeros(len(grid.rows), bool)
    for column in columns:
        found |= grid.where(column, test)
    return found


def _is_word(grid: Grid, text: str) -> bool:
    is_spelled = text[:1].isalpha() or re.match(r"\([^\W\d]{4}", text) is not None
    return len(text) > 3 and is_spelled and not numbers.is_sign(text) and text not in numbers.signs(grid)


def _is_prose(text: str) -> bool:
    return (text.count(" ") > 2 or bool(re.search(r"^[#*©]|: |^http|:$", text))) and not headings.dimension_of(text)


def _drop_footer(grid: Grid, stub: list[str], value_columns: list[str]) -> None:
    """After the last number, notes begin at the first line of prose."""
    has_number = _any(grid, value_columns, lambda text: text[:1].isdigit() and text.count(" ") < 4)
    is_after = np.cumsum(has_number[::-1])[::-1] == 0
    has_signs = _any(grid, value_columns, lambda text: text and not _is_word(grid, text) and not _is_prose(text))
    is_prose = _any(grid, [*stub, *value_columns], _is_prose) & ~has_signs
    has_labels = (np.sum([grid.where(column, bool) for column in stub], axis=0) > 2) & ~grid.where(stub[0], _is_prose)
    is_note = np.cumsum(is_after & is_prose & ~has_labels) > 0
    grid.footer += " ".join(grid.rows[is_note].to_numpy().ravel())
    grid.drop(is_note, "note")


def _sections(grid: Grid, stub: list[str], value_columns: list[str], layout: Layout, words: Words) -> None:
    """A label alone on its line, such as Males or 2019, holds for the rows under it."""
    first = stub[0]
    is_alone = grid.where(first, bool) & ~_any(grid, [*stub[1:], *value_columns])
    if not is_alone.any():
        return
    own = {headings.dimension_of(text) for text in grid.rows[first][~is_alone].unique() if text.strip()}
    if not own:
        # The column holds nothing but such labels.
        _repeat(grid, first, ~grid.where(first, bool))
        grid.drop(is_alone, "heading")
        return
    if len(stub) == 1:
        is_alone &= grid.where(first, lambda text: headings.dimension_of(text) not in own or _is_prose(text))
    texts = grid.rows[first][is_alone].astype(str).str.strip()
    read = {text: _section(words, text) for text in texts.unique()}
    # The first of several tables has its heading above the header.
    above = next((row.at(0) for row in reversed(layout.above) if any(row.cells)), "")
    for name in sorted({name for heading in read.values() for name in heading}):
        labels = [_section(words, above).get(name, ""), *(read[text].get(name) for text in texts)]
        grid.rows[name] = categorical(np.cumsum(is_alone), pd.Series(labels).ffill().tolist())
    grid.drop(is_alone, "heading")


def heading_above(layout: Layout, words: Words) -> dict[str, str]:
    """What a label alone on the line above a header, such as Males, says of its table."""
    row = next((row for row in reversed(layout.above) if any(row.cells)), None)
    found = _section(words, row.at(0)) if row and not any(row.cells[1:]) else {}
    return {name: label for name, label in found.items() if name != "section" and not name.endswith("measure")}


def _section(words: Words, text: str) -> dict[str, str]:
    heading = headings.read(words, text) or {}
    found = {f"section_{ACROSS}{kind}": label for kind, label in heading.items() if kind != headings.TOTAL}
    return found or {"section": text}


def _fill_down(grid: Grid, stub: list[str], header: Header, words: Words) -> None:
    """A blank repeats the label above it, unless a new label stands to its left."""
    is_leading = np.ones(len(grid.rows), bool)
    for column, following in pairwise(stub):
        role = words.role(header.labels[int(column[1:])])
        is_filled, codes = grid.where(column, bool), grid.rows[column].cat.codes.to_numpy()
        written_again = (is_leading & is_filled)[1:] & (codes[1:] == codes[:-1])
        is_leading &= ~is_filled
        # Where a column writes its repeats out, a blank means something else.
        if not is_leading.any() or written_again.any() or words.given(role or "", "") is not None:
            return
        grid.parsed.notes.append("a blank label was taken to repeat the one above it")
        _repeat(grid, column, is_leading)
        if role == "cause" and words.role(header.labels[int(following[1:])]) in (None, "cause"):
            # The row for all causes has a name and no code.
            is_all = is_leading & grid.where(following, lambda text: bool(re.match(r"(?i)all causes$", text)))
            labels = [*grid.rows[column].cat.categories, "all_causes"]
            grid.rows[column] = categorical(np.where(is_all, len(labels) - 1, grid.rows[column].cat.codes), labels)


def _repeat(grid: Grid, column: str, is_blank: np.ndarray) -> None:
    above = np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(is_blank))))
    grid.rows[column] = grid.rows[column].array.take(above)
