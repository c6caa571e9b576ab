"""Write workbooks, cubes, Parquet, Stata, SAS and SPSS files out as CSV, so that one set of readers serves all."""

import csv
import io
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from smokemort.readers import limits
from smokemort.readers.source import Source
from smokemort.readers.tables import archives, cubes, flat_files, old_workbooks, typed_columns

# A workbook that unpacks to more than this takes seconds to read.
_LARGE_WORKBOOK_BYTES, _FIRST_ROWS = 5_000_000, 2000


def as_text(source: Source) -> list[Source]:
    """One source for each table in a typed file; any other source as it is."""
    return _listed(_tables(source))


def first_rows(source: Source) -> list[Source]:
    """The start of each sheet of a large workbook. Nothing for any other source."""
    if not archives.is_workbook(source) or archives.unpacked_size(source) < _LARGE_WORKBOOK_BYTES:
        return []
    return _listed(_sheet_source(source, title, islice(rows, _FIRST_ROWS)) for title, rows in _sheets(source))


def _listed(tables: Iterator[Source]) -> list[Source]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return list(tables)
    except (LookupError, AttributeError, TypeError) as problem:
        # The libraries trip over a corrupt file in many ways.
        raise ValueError(repr(problem)) from problem


def _tables(source: Source) -> Iterator[Source]:
    if source.is_typed:
        yield source
    elif (is_old := source.head.startswith(b"\xd0\xcf\x11\xe0")) or archives.is_workbook(source):
        sheets = [_sheet_source(source, *sheet) for sheet in (old_workbooks.sheets if is_old else _sheets)(source)]
        joined = flat_files.eurostat_workbook(source, sheets)
        yield from [_csv_source(source, joined)] if joined else sheets
    elif cube := cubes.read(source):
        yield _csv_source(source, cube.csv, notes=cube.notes, wholes=cube.wholes)
    elif content := flat_files.genesis(source):
        yield _csv_source(source, content)
    elif typed_columns.format_of(source):
        yield replace(source, open=archives.opener(source, _csv_blocks), is_typed=True, original=source)
    else:
        yield source


def _csv_source(source: Source, content: bytes, **changes: Any) -> Source:
    return replace(source, open=lambda: io.BytesIO(content), is_typed=True, **changes)


def _csv_blocks(source: Source) -> Iterator[bytes]:
    import pyarrow.csv

    for number, batch in enumerate(typed_columns.batches(source)):
        text = io.BytesIO()
        pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=number == 0))
        yield text.getvalue()


def _sheets(source: Source) -> Iterator[tuple[str, Iterator[list[str]]]]:
    import openpyxl

    if archives.unpacked_size(source) > limits.TABLE_BYTES:
        raise source.too_large(limits.TABLE_BYTES)
    workbook = openpyxl.load_workbook(io.BytesIO(source.read_all()), read_only=True, data_only=True)
    for sheet in workbook.worksheets:
        # The size that a sheet declares is often wrong, and would cut rows off.
        sheet.reset_dimensions()
        yield sheet.title, ([_cell_text(cell) for cell in row] for row in sheet.iter_rows())


def _sheet_source(source: Source, title: str, rows: Iterator[list[str]]) -> Source:
    sheet = replace(source, members=(*source.members, f"sheet {title}"), is_sheet=True)
    if (hints := source.hints.for_sheet(title)) is None:
        return _csv_source(sheet, b"", is_left_out=True)
    lines, width = [], 0
    for row in rows:
        while row and not row[-1]:
            row.pop()
        width = max(width, len(row))
        csv.writer(line := io.StringIO()).writerow(row)
        lines.append((line.getvalue().removesuffix("\r\n"), max(len(row), 1)))
        if len(lines) * width > limits.SHEET_CELLS:
            raise sheet.too_many_cells()
    # Every row gets the sheet's width, as when a spreadsheet saves it as CSV.
    text = "".join(f"{line}{',' * (width - cells)}\n" for line, cells in lines)
    return _csv_source(sheet, text.encode(), hints=hints)


def _cell_text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if isinstance(cell.value, int | float) and "%" in cell.number_format:
        return f"{cell.value * 100:.12g}%"
    return str(cell.value)
