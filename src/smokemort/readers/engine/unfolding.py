"""From a table as it is laid out to one row for each of its numbers."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from smokemort.readers import limits
from smokemort.readers.engine import body, header, headings, layout, suggestions
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.engine.words import SKIP, Words, is_named
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Blank, Keys, Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.grid import Grid, Header, categorical
from smokemort.readers.vocabulary import numbers, sexes, values
from smokemort.readers.vocabulary.names import snake
from smokemort.settings.hints import as_list


def unfold(source: Source, found: layout.Layout, parsed: Parsed) -> Table:
    words, frames, footer = Words(source.hints), [], ""
    title = [text for row in found.above if (text := ", ".join(filter(None, row.cells)))]
    text = layout.with_one_separator(source, decoding.full_text(source, parsed.notes))
    blocks = list(_blocks(source, text, found))
    sections: dict[str, str] = {}
    for block in blocks:
        if not (own := layout.find(block)):
            raise block.error("a table starts here, but its header cannot be made out. Remove it.", 1)
        described, last = header.describe(block, own), own
        grid = _body(block, own, described, words)
        sections |= body.heading_above(own, words) if len(blocks) > 1 else {}
        for name in sections.keys() - set(grid.rows):
            grid.constant(name, sections[name])
        frames.append(_stack(grid, described, parsed, words))
        footer += grid.footer
        title += described.captions
    if any(set(frame) != set(frames[0]) for frame in frames):
        raise source.error("its tables do not have the same columns. Put each in a file of its own.")
    rows = pd.DataFrame({name: _joined([frame[name] for frame in frames]) for name in frames[0]})
    rows.index = np.concatenate([frame.index for frame in frames])
    parsed.rows_read = len(rows) + parsed.dropped.total()
    parsed.states_person_years = any(snake(cell) == "person_years" for row in found.header for cell in row.cells)
    whole = Grid.of(source, rows, parsed, found.delimiter)
    read = [at for at, heading in described.values.items() if SKIP not in heading.values()]
    over = dict.fromkeys(row.at(at) for row in last.header for at in read)
    return Table(whole, words, list(dict.fromkeys(title)), footer, headings=described.texts, value_headings=list(over))


def _blocks(source: Source, text: str, found: layout.Layout) -> Iterator[Source]:
    """An export may hold several tables, each under the same title."""
    starts = [0]
    if title := next((row for row in found.above if any(row.cells)), None):
        line = text.split("\n", title.line)[title.line - 1]
        starts += [each.start() for each in re.finditer(f"(?m)^{re.escape(line)}$", text)][1:]
    if len(starts) == 1 and not found.value_columns:
        starts += _later_headers(Words(source.hints), text, found)
    before = 0
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        yield replace(layout.as_utf8(source, text[start:end]), lines_before=before)
        before += text.count("\n", start, end)


def _later_headers(words: Words, text: str, found: layout.Layout) -> list[int]:
    """Where the header comes again, if any of them has other headings, as where the years go on further down."""
    first, lines = found.first_value, text.split("\n")
    own = [row.cells[:first] for row in found.header]
    start = f'"?{re.escape(own[0][0][:20])}' if own[0][0] else f'(?:"")?{re.escape(found.delimiter)}'
    candidates = filter(lambda at: re.match(f" *{start}", lines[at]), range(found.header[-1].line, len(lines)))
    headers, differs = [], False
    for at in candidates:
        is_after_gap = not lines[at - 1].strip(f' "{found.delimiter}')
        if not any(own[0]) and not is_after_gap:
            continue
        rows = layout.split_rows("\n".join(lines[at : at + len(own)]), found.delimiter)
        if [row.cells[:first] for row in rows] == own and any(layout.runs_across(words, row) for row in rows):
            differs |= [row.cells for row in rows] != [row.cells for row in found.header]
            # A label alone on its line belongs to the table under it.
            above = next((line for line in range(at - 1, 0, -1) if lines[line].strip(f' "{found.delimiter}')), at)
            is_alone = found.delimiter not in lines[above].rstrip(f" {found.delimiter}")
            headers.append(
                above if is_alone and headings.dimension_of(lines[above].strip(f' "{found.delimiter}')) else at
            )
    offsets = np.cumsum([0, *(len(line) + 1 for line in lines)])
    return [int(offsets[at]) for at in headers] if differs else []


def _body(source: Source, found: layout.Layout, described: header.Header, words: Words) -> Grid:
    line = found.header[-1].line
    if not found.value_columns and source.read_all().count(b"\n") * len(described.values) > limits.SHEET_CELLS:
        raise source.too_many_cells()
    ends = "|".join(map(re.escape, as_list(source.hints.ends_at)))
    names = [f"c{at}" for at in range(found.width)]
    grid = Grid(source, Header(line, found.delimiter, names), "", end=f'^"?({ends})' if ends else None)
    _refuse_strange_headings(grid, described, line)
    if not described.values:
        raise source.error("no column of numbers is left. Check `unused` and `columns` for this file.", line)
    body.tidy(grid, found, described, words)
    if not found.value_columns:
        _refuse_stray_numbers(grid, found, described, words)
    grid.rows.index += source.lines_before
    return grid


def _refuse_strange_headings(grid: Grid, described: header.Header, line: int) -> None:
    def is_count(cell: str) -> bool:
        return cell[:1].isdigit() or bool(cell and numbers.is_sign(cell))

    if strange := [text for at, text in described.strange.items() if grid.where(f"c{at}", is_count).any()]:
        raise grid.source.needs(
            f"the heading {strange[0]!r} is not an age, year, sex or cause. If a spreadsheet turned it into a date, "
            "type it again. Otherwise say what it means",
            _meanings(described, strange),
            line=line,
        )


def _meanings(described: header.Header, strange: list[str]) -> Keys:
    """The `labels` to fill in for headings that are not understood, and for any sex that they put in doubt."""
    names = [name.removeprefix(header.ACROSS) for heading in described.values.values() for name in heading]
    role = next((name for name in ("age", "cause", "year", "sex") if name in names), "age")
    known = [heading.get(f"{header.ACROSS}sex", "") for heading in described.values.values()]
    if role == "sex" and (codes := sexes.two_readings([*strange, *known], {})):
        return {"labels": {role: suggestions.meanings(role, [*strange, *codes], [])}}
    return {"labels": {role: dict.fromkeys(strange, Blank("its meaning, or skip", SKIP))}}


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
                f"column {at + 1} holds numbers, but its heading {text!r} is not understood. Say what the "
                "heading means, or list the column under `unused`",
                _meanings(described, [text]) if text else {"unused": [*as_list(words.hints.unused), name]},
                line=found.header[-1].line,
            )


def _stack(grid: Grid, described: header.Header, parsed: Parsed, words: Words) -> pd.DataFrame:
    parsed.dropped.update(grid.parsed.dropped)
    parsed.notes += grid.parsed.notes
    rows, count = grid.rows, len(described.values)
    if rows.empty:
        raise grid.source.error("it has a header but no rows of numbers.")
    down, across = np.tile(np.arange(len(rows)), count), np.repeat(np.arange(count), len(rows))
    hints = words.hints
    wanted = [*(name for each in (hints.columns or {}).values() for name in as_list(each))]
    wanted += [name for each in (hints.keep, hints.drop, hints.add_up) for name in each or {}]
    names = {
        f"c{at}": name
        for at, name in described.labels.items()
        if (not words.is_unused(name) or is_named(name, wanted)) and grid.where(f"c{at}", bool).any()
    }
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
