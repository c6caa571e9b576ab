"""Downloads whose headings stand in their rows or are spread over sheets, as long tables that a profile reads."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from smokemort.readers import limits
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.cubes import as_csv
from smokemort.readers.vocabulary.names import clean, snake

_EUROSTAT_NAMES = {
    "time_frequency": "freq",
    "unit_of_measure": "unit",
    "age_class": "age",
    "international_statistical_classification": "icd10",
    "place_of_residence": "resid",
    "geopolitical_entity": "geo",
    "time": "TIME_PERIOD",
}
_GENESIS_NAMES = {"DINSG|DLAND|REGBEZ|KREISE": "geo", "GES": "sex", r"ALT\w+": "age", r"TODUR\w*": "cause"}
_GENESIS_NAMES |= {"NAT": "nationality", r"FAMST\w*": "marital_status"}


def eurostat_workbook(source: Source, sheets: list[Source]) -> bytes | None:
    """Eurostat gives each sex, age or cause a sheet, and totals and parts must be seen together."""
    tables = [sheet for sheet in sheets if re.match(rb'"?Data extracted on .* from \[ESTAT\]', sheet.head)]
    rows = (row for sheet in tables for row in _eurostat_rows(sheet))
    if not (first := next(rows, None)):
        return None

    def cells(row: dict[str, str]) -> list[str]:
        if row.keys() != first.keys():
            raise source.error("its sheets do not have the same dimensions. Use the workbook as it was downloaded.")
        return [row[name] for name in first]

    return as_csv(source, [], list(first), map(cells, chain([first], rows)))


def _eurostat_name(text: str) -> str:
    name = snake(re.sub(r" ?(\((Labels|Codes)\)|\[\w+\])$", "", text))
    return next((code for start, code in _EUROSTAT_NAMES.items() if name.startswith(start)), name)


def _eurostat_rows(sheet: Source) -> Iterator[dict[str, str]]:
    rows = [[clean(cell) for cell in row] for row in csv.reader(io.StringIO(sheet.read_all().decode()))]
    width = max(map(len, rows)) + 3
    rows = [[*row, *[""] * (width - len(row))] for row in (*rows, [])]
    last = max((at for at, row in enumerate(rows) if re.search(r"\((Labels|Codes)\)$", row[0])), default=None)
    if last is None or not (flow := re.search(r"\[(\w+)[^\]]*\]$", rows[1][1])):
        raise sheet.error("its header cannot be made out. Use the workbook as it was downloaded.")
    # The last row of the header names the columns of labels. Each row above it is a dimension that runs across.
    stub = [_eurostat_name(cell) for cell in rows[last] if cell]
    first = max(at for at in range(last) if not any(rows[at])) + 1
    across = rows[first:last]
    facts = {"DATAFLOW": f"ESTAT:{flow[1]}"}
    facts |= {_eurostat_name(row[0]): re.sub(r" \[[\w-]+\]$", "", row[2]) for row in rows[3:first] if row[2]}
    columns, labels = {}, dict[str, str]()
    for at in range(len(stub), width):
        labels = labels | {_eurostat_name(row[0] or row[len(stub) - 1]): row[at] for row in across if row[at]}
        if across[-1][at]:
            columns[at] = labels
    for row in rows[last + 1 :]:
        if not any(row):
            return
        for at, labels in columns.items():
            flag = "" if at + 1 in columns else row[at + 1]
            number = {"OBS_VALUE": row[at].strip(":"), "OBS_FLAG": flag}
            yield facts | dict(zip(stub, row, strict=False)) | labels | number


def genesis(source: Source) -> bytes | None:
    """Destatis's flat CSV, in its forms from before and since 2024, has four columns for each dimension."""
    opening = re.match(r'(?i)\ufeff?"?statisti(?:k|cs)_code"?([;,\t])', decoding.head_text(source))
    if not opening:
        return None
    rows = filter(any, csv.reader(io.StringIO(decoding.full_text(source, [])), delimiter=opening[1]))
    header = [snake(name) for name in next(rows)]
    body = list(islice(rows, limits.SHEET_CELLS // len(header) + 1))
    if len(body) * len(header) > limits.SHEET_CELLS:
        raise source.too_many_cells()
    if not body or any(len(row) != len(header) for row in body):
        raise source.error("this flat file of Destatis has no rows, or a row that is cut short. Download it again.")
    columns = {"year": header.index("time" if "time" in header else "zeit")}
    for at, name in enumerate(header):
        if re.fullmatch(r"\d+_(variable|merkmal)_code", name):
            if len({row[at] for row in body}) > 1:
                raise source.error(f"its rows have different dimensions under {name}. Download one table.")
            known = (role for codes, role in _GENESIS_NAMES.items() if re.fullmatch(codes, body[0][at]))
            columns[next((role for role in known if role not in columns), body[0][at + 1])] = at + 3
    if "value" in header:
        value, unit, measure = map(header.index, ("value", "value_unit", "value_variable_label"))
        body = [row for row in body if row[unit] == "Anzahl"]
        measures = {row[measure] for row in body}
    else:
        counts = [at for at, name in enumerate(header) if name.endswith("_anzahl")]
        value, measures = next(iter(counts), 0), {header[at].split("_")[1] for at in counts}
    if len(measures) != 1:
        raise source.error(f"it has {len(measures)} kinds of count (Anzahl). Download one, with German labels.")
    above = [f"GENESIS flat file: {body[0][0]}", f"{measures.pop().capitalize()} (Anzahl)"]
    return as_csv(source, above, [*columns, "value"], ([row[at] for at in (*columns.values(), value)] for row in body))
