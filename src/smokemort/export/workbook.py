"""A workbook: a sheet that explains it, and a sheet for each table."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path
from textwrap import wrap
from typing import Any

import xlsxwriter

from smokemort.export.tables import Table, glossary
from smokemort.publish.database import Column
from smokemort.warehouse import sql
from smokemort.warehouse.sql import Connection
from smokemort.wording import Row, first_screen, shown

# Excel's limits.
ROWS, _CHARACTERS, _SHEET_NAME = 1_048_575, 32_767, 31
_ROWS_MEASURED, _WIDEST = 2000, 48
_ABOUT_WIDTHS = (36, 110)
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#1f5f5b"}
_TEXT = {"align": "left", "indent": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "VARCHAR": _TEXT,
    # LibreOffice would show 1 and 0.
    "BOOLEAN": {"num_format": '"TRUE";"TRUE";"FALSE"', "align": "center"},
    "DATE": {"num_format": "yyyy-mm-dd"},
    "TIMESTAMP": {"num_format": "yyyy-mm-dd hh:mm"},
    "BIGINT": {"num_format": "#,##0"},
}
# The first pattern that a decimal column's name has decides. Only the display is rounded.
_NUMBER_FORMATS = {
    r"fraction_(std_error|change|difference)": "0.00%",
    r"fraction|share|prevalence|^(current|former)(_std_error)?$": "0.0%",
    r"rate|per_100k": "#,##0.0",
    r"deaths|^population$|person_years|(years|productivity)_lost": "#,##0",
    r"^years_|modal_age|risk|^(current|former)_": "0.00",
}
_FLAGS = (
    *("caution", "is_complete", "incomplete_reason", "is_reliable", "is_approximate", "approximate_reason"),
    *("is_rounded", "withheld_reason"),
)
_ADDING = [
    ("In headline_deaths", "Filter to one dataset and one period. A plain sum is then right."),
    (
        "In the other sheets",
        "Never add across dataset, analysis, geo_level or subgroup. Each holds the same deaths again.",
    ),
    (
        "Fractions",
        "Divide the sum of attributable_deaths by the sum of deaths. Never add or average fractions or limits.",
    ),
    ("Periods of several years", "A count is the total of the period, unless its column's name starts with annual."),
    ("Blank cells", "A blank is withheld or unknown, and is not zero. A blank age_end means no upper age."),
]


def origin(connection: Connection, datasets: list[str]) -> list[tuple[str, str]]:
    """The refresh and the datasets that the tables come from."""
    latest = "select refresh_id, refreshed_at, smokemort_version from refreshes order by refresh_id desc"
    made = "Refresh {}, {:%Y-%m-%d %H:%M} UTC, by smokemort {}".format(*connection.execute(latest).fetchall()[0])
    found = connection.execute("select dataset, title, is_synthetic from datasets order by dataset").fetchall()
    return [
        ("Release", made),
        *(
            (name, f"{title} (synthetic data)" if is_synthetic else title)
            for name, title, is_synthetic in found
            if name in datasets or not datasets
        ),
    ]


def in_words(connection: Connection, tables: list[Table], datasets: list[str]) -> list[tuple[str, str]]:
    """Each dataset's first screen, and what the tables of costs say."""
    if not shown.has_wording(connection):
        return []
    with shown.opened(connection) as views:
        screens, costs = first_screen.of_datasets(views), first_screen.costs_of_datasets(views)
    said = []
    for dataset in sql.rows(connection, first_screen.DATASETS).to_pylist():
        name = dataset["dataset"]
        texts = [text for screen in screens if screen["dataset"] == name for text in _texts(screen)]
        texts += [
            row["text"] for row in costs if row["dataset"] == name and row["mart"] in {each.name for each in tables}
        ]
        if name in datasets or not datasets:
            said += [
                (name + " (synthetic data)" * dataset["is_synthetic"], text)
                for text in (*texts, dataset["advice"])
                if text
            ]
    return said


def _texts(screen: Row) -> list[str | None]:
    return [
        " ".join(
            filter(None, (f"{screen['heading']}. Method: {screen['method']}.", screen["answer"], screen["range"]))
        ),
        *screen["caveats"],
        *(f"{row['method']} gives {row['answer']}." for row in screen["other_methods"]),
        " ".join(filter(None, (screen["official_figure"], screen["official_difference"]))),
    ]


def write(
    path: Path, tables: list[Table], source: list[tuple[str, str]], said: list[tuple[str, str]], left_out: list[str]
) -> None:
    options = {"constant_memory": True, "nan_inf_to_errors": True}
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as book:
        meanings = glossary(tables)
        sheets = [(sheet_name(table.name), table.description) for table in tables]
        _about(
            book,
            {
                "Source": source,
                "In words": said,
                "Sheets": [*sheets, *(("Left out", problem) for problem in left_out)],
                "Adding up": _ADDING,
                "Flags: check them before you publish a row": [row[:2] for row in meanings if row[0] in _FLAGS],
                "Columns": [
                    (name, meaning if [row[0] for row in meanings].count(name) == 1 else f"{meaning} (In {within}.)")
                    for name, meaning, within in meanings
                    if name not in _FLAGS
                ],
            },
        )
        for table in tables:
            _sheet(book, table)


def sheet_name(mart: str) -> str:
    return mart if len(mart) <= _SHEET_NAME else mart.replace("attributable", "attrib")[:_SHEET_NAME]


def _about(book: Any, sections: dict[str, Sequence[tuple[str, str]]]) -> None:
    sheet = book.add_worksheet("About")
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    for at, width in enumerate(_ABOUT_WIDTHS):
        sheet.set_column(at, at, width)
    heading = book.add_format(_HEADER)
    styles = [book.add_format({"valign": "top", "text_wrap": True, "bold": is_name}) for is_name in (True, False)]
    sheet.write_string(0, 0, "Deaths from smoking", book.add_format({"bold": True, "font_size": 16}))
    row = 0
    for title, lines in sections.items():
        if not lines:
            continue
        row += 2
        sheet.write_row(row, 0, [title, None], heading)
        for line in lines:
            row += 1
            sheet.set_row(
                row, 15 * max(len(wrap(text, width)) for text, width in zip(line, _ABOUT_WIDTHS, strict=True))
            )
            for at, text in enumerate(line):
                _write_text(sheet, row, at, text, styles[at])


def _sheet(book: Any, table: Table) -> None:
    sheet = book.add_worksheet(sheet_name(table.name))
    rows = table.rows()
    first = list(islice(rows, _ROWS_MEASURED))
    styles = [book.add_format(_style(column)) for column in table.columns]
    header = book.add_format(_HEADER | _TEXT)
    for at, column in enumerate(table.columns):
        longest = max((len(row[at]) for row in first if isinstance(row[at], str)), default=0)
        if column.type in ("DOUBLE", "DATE", "TIMESTAMP"):
            longest = 16 if column.type == "TIMESTAMP" else 10
        # The filter's button takes the end of the heading.
        sheet.set_column(at, at, max(min(longest, _WIDEST) + 3, len(column.name) + 4))
        sheet.write_string(0, at, column.name, header)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, table.length, len(table.columns) - 1)
    writers = {str: partial(_write_text, sheet), bool: sheet.write_boolean, float: sheet.write_number}
    for number, row in enumerate(chain(first, rows), 1):
        for at, value in enumerate(row):
            if value is not None:
                writers.get(type(value), sheet.write)(number, at, value, styles[at])


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """As text, whatever it looks like."""
    text = text if len(text) <= _CHARACTERS else f"{text[: _CHARACTERS - 1]}…"
    if text.startswith("<r>"):
        # XlsxWriter would take this for its own markup, unless it comes in pieces.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _style(column: Column) -> dict[str, Any]:
    if column.type != "DOUBLE":
        return _STYLES.get(column.type, {})
    return next(({"num_format": shown} for name, shown in _NUMBER_FORMATS.items() if re.search(name, column.name)), {})
