"""From a table as it is laid out to one row for each of its numbers."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from smokemort.readers import limits
from smokemort.readers.engine import body, header, headings, layout
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.engine.words import Words
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.grid import Grid, Header, categorical
from smokemort.readers.vocabulary import numbers, values
from smokemort.settings.hints import as_list


def unfold(source: Source, found: layout.Layout, parsed: Parsed) -> Table:
    words, frames, footer = Words(source.hints), [], ""
    title = [text for row in found.above if (text := ", ".join(filter(None, row.cells)))]
    text = layout.with_one_separator(source, decoding.full_text(source, parsed.notes))
    for block in _blocks(source, text, found):
        if not (own := layout.find(block)):
            raise block.error("a table starts here, but its header cannot be made out. Remove it.", 1)
        described = header.describe(block, own)
        grid = _body(block, own, described, words)
        frames.append(_stack(grid, described, parsed))
        footer += grid.footer
        title += described.captions
    if any(list(frame) != list(frames[0]) for frame in frames):
        raise source.error("its tables do not have the same columns. Put each in a file of its own.")
    rows = pd.DataFrame({name: _joined([frame[name] for frame in frames]) for name in frames[0]})
    rows.index = np.concatenate([frame.index for frame in frames])
    parsed.rows_read = len(rows) + parsed.dropped.total()
    return Table(Grid.of(source, rows, parsed, found.delimiter), words, list(dict.fromkeys(title)), footer)


def _blocks(source: Source, text: str, found: layout.Layout) -> Iterator[Source]:
    """An export may hold several tables, each under the same title."""
    starts = [0]
    if title := next((row for row in found.above if any(row.cells)), None):
        line = text.split("\n", title.line)[title.line - 1]
        starts += [each.start() for each in re.finditer(f"(?m)^{re.escape(line)}$", text)][1:]
    before = 0
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        content = text[start:end].encode()
        # The text is UTF-8 by now, whatever its decimal mark.
        hints = replace(source.hints, encoding="utf-8")
        yield replace(source, open=partial(io.BytesIO, content), hints=hints, lines_before=before)
        before += content.count(b"\n")


def _body(source: Source, found: layout.Layout, described: header.Header, words: Words) -> Grid:
    line = found.header[-1].line
    if not found.value_columns and source.read_all().count(b"\n") * found.width > limits.SHEET_CELLS:
        raise source.error(f"the table has more than the limit of {limits.SHEET_CELLS:,} cells. Split it by year.")
    ends = "|".join(map(re.escape, as_list(source.hints.ends_at)))
    names = [f"c{at}" for at in range(found.width)]
    grid = Grid(source, Header(line, found.delimiter, names), "", end=f'^"?({ends})' if ends else None)
    for at, text in described.strange.items():
        if grid.where(f"c{at}", lambda cell: cell[:1].isdigit() or (cell and numbers.is_sign(cell))).any():
            raise source.needs(
                f"the heading {text!r} is not an age, year, sex or cause. If a spreadsheet turned it into a date, "
                "type it again. Otherwise list the column under `unused`, or say what the heading means",
                {"labels": {_runs_across(described): {text: "<its meaning, or skip>"}}},
                line,
            )
    if not described.values:
        raise source.error("no column of numbers is left. Check `unused` and `columns` for this file.", line)
    body.tidy(grid, found, described, words)
    if not found.value_columns:
        _refuse_stray_numbers(grid, found, described, words)
    grid.rows.index += source.lines_before
    return grid


def _runs_across(described: header.Header) -> str:
    names = [name.removeprefix(header.ACROSS) for heading in described.values.values() for name in heading]
    return next((name for name in ("age", "cause", "year", "sex") if name in names), "age")


def _refuse_stray_numbers(grid: Grid, found: layout.Layout, described: header.Header, words: Words) -> None:
    """A first age group whose heading is not understood, or a column with no heading, must not go unread."""
    for at, name in described.labels.items():
        text = next((row.at(at) for row in reversed(found.header) if row.at(at)), "")
        is_beside = at == found.first_value - 1 > 0 and bool(text)
        is_known = words.names_a_column(text) or words.role(name) or words.is_unused(name) or values.is_total(text)
        if is_known or re.search(r"code|id$", name) or not (is_beside or (at > found.first_value and not text)):
            continue
        if (texts := [each for each in grid.distinct(f"c{at}") if each]) and all(map(headings.is_number, texts)):
            raise grid.source.needs(
                f"column {at + 1} holds numbers, but its heading {text!r} is not understood. Give the heading's "
                "meaning under `labels`, or leave the column out",
                {"unused": [name]},
                found.header[-1].line,
            )


def _stack(grid: Grid, described: header.Header, parsed: Parsed) -> pd.DataFrame:
    parsed.dropped.update(grid.parsed.dropped)
    parsed.notes += grid.parsed.notes
    rows, count = grid.rows, len(described.values)
    if rows.empty:
        raise grid.source.error("it has a header but no rows of numbers.")
    down, across = np.tile(np.arange(len(rows)), count), np.repeat(np.arange(count), len(rows))
    names = {f"c{at}": name for at, name in described.labels.items() if grid.where(f"c{at}", bool).any()}
    names |= {str(name): str(name) for name in rows if str(name).startswith("section")}
    columns = {name: rows[column].array.take(down) for column, name in names.items()}
    for name in sorted(next(iter(described.values.values()))):
        labels = categorical(across, [heading[name] for heading in described.values.values()])
        columns[f"{header.ACROSS}{name}" if name in columns else name] = labels
    columns[VALUE] = _joined([rows[f"c{at}"] for at in described.values])
    return pd.DataFrame(columns).set_axis(rows.index[down])


def _joined(columns: list[pd.Series]) -> pd.Categorical:
    if len(columns) == 1:
        return columns[0].array
    return union_categoricals([each.cat.rename_categories(each.cat.categories.astype(str)) for each in columns])
