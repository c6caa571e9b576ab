"""PC-Axis and JSON-stat files, which hold a number for every combination of labels, as long tables."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from smokemort.readers import limits
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding

_PC_AXIS = re.compile(
    r"\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|MATRIX|DECIMALS|CREATION-DATE|TITLE|SUBJECT-\w+) *="
)
# A keyword with its language and arguments, and its value up to the next semicolon outside quotation marks.
_STATEMENT = re.compile(r'\s*([\w-]+)(\[[^\]]*\])?(?:\(((?:"[^"]*"|[^")])*+)\))?\s*=((?:"[^"]*"|[^";])*+);')
_JSON_ROLES = {"time": "year", "geo": "geo", "metric": "measure"}
Dimensions = list[tuple[str, list[str]]]


def as_csv(source: Source, above: Sequence[str], header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """A long table under its title lines, by which a profile recognises it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerows([*([" ".join(line.split())] for line in above if line), header])
    for row in rows:
        writer.writerow(row)
        if text.tell() > limits.TABLE_BYTES:
            raise source.too_large(limits.TABLE_BYTES)
    return text.getvalue().encode()


def _cells(source: Source, dimensions: Dimensions, given: int | None) -> Iterable[tuple[str, ...]]:
    """Every combination of labels, the last dimension changing fastest. `given` is the count of numbers."""
    size = math.prod(len(labels) for _, labels in dimensions)
    if size * (len(dimensions) + 1) > limits.SHEET_CELLS:
        raise source.too_many_cells()
    if given not in (None, size):
        raise source.error(f"its labels make {size:,} cells, but it has {given:,} numbers. Download it again.")
    return product(*(labels for _, labels in dimensions))


def pc_axis(source: Source) -> bytes | None:
    if not _PC_AXIS.match(decoding.head_text(source).lstrip("\ufeff")[:200]):
        return None
    page = re.search(rb'CODEPAGE *= *"([\w-]+)"', source.head)
    text = decoding.full_text(replace(source, usual_encoding=page[1].decode() if page else "cp1252"), [])
    said: dict[tuple[str, str], list[str]] = {}
    at = 0
    while (found := _STATEMENT.match(text, at)) and found[1] != "DATA":
        # Keywords with a language are translations of those without.
        if not found[2]:
            said[found[1], "".join(_texts(found[3] or ""))] = _texts(found[4])
        at = found.end()
    if not (data := re.compile(r"\s*DATA\s*=").match(text, at)):
        raise source.error("this PC-Axis file has no DATA, or a keyword before it is cut short. Download it again.")
    if any(keyword == "KEYS" for keyword, _ in said):
        raise source.error("this PC-Axis file lists its rows by KEYS, which is not read. Save it as CSV.")
    names = [*said.get(("STUB", ""), []), *said.get(("HEADING", ""), [])]
    if lacking := [name for name in names if ("VALUES", name) not in said]:
        raise source.error(f"this PC-Axis file has no VALUES for {lacking[0]!r}. Download it again.")
    roles = {name: "year" for keyword, name in said if keyword == "TIMEVAL"}
    roles |= dict.fromkeys(said.get(("CONTVARIABLE", ""), []), "measure")
    dimensions = [(roles.get(name, name), said["VALUES", name]) for name in names]
    numbers = re.findall(r'[^\s",;]+', text[data.end() :])
    rows = ((*cell, number) for cell, number in zip(_cells(source, dimensions, len(numbers)), numbers, strict=True))
    title = [" ".join(said.get((keyword, ""), [])) for keyword in ("TITLE", "CONTENTS")]
    units = {" ".join(texts) for (keyword, _), texts in said.items() if keyword == "UNITS"}
    return as_csv(source, ["PC-Axis table", *title, *sorted(units)], [*(name for name, _ in dimensions), "value"], rows)


def _texts(value: str) -> list[str]:
    """The quoted texts of a list. Two with no comma between them are one text, broken over lines."""
    return re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", value))


def json_stat(source: Source) -> bytes | None:
    if not decoding.head_text(source).lstrip("\ufeff \n\t").startswith("{"):
        return None
    try:
        found = json.loads(decoding.full_text(source, []))
    except (RecursionError, json.JSONDecodeError) as problem:
        raise ValueError(f"it is not valid JSON: {problem}") from None
    # Before version 2, a file was a bundle of named datasets.
    held = [each for each in (found, *found.values()) if isinstance(each, dict) and {"dimension", "value"} <= {*each}]
    if len(held) > 1:
        raise source.error("this JSON-stat file holds several datasets. Save each in a file of its own.")
    return _json_dataset(source, held[0]) if held else None


def _json_dataset(source: Source, dataset: dict[str, Any]) -> bytes:
    described = dataset["dimension"]
    layout = dataset if "id" in dataset else described
    # Eurostat's codes are those of its CSV, whose profile reads them.
    is_eurostat = dataset.get("source") == "ESTAT"
    roles = {name: _JSON_ROLES.get(role) for role, names in (layout.get("role") or {}).items() for name in names}
    dimensions, units = [], set()
    for name, size in zip(layout["id"], layout["size"], strict=True):
        category = described[name]["category"]
        labels = {} if is_eurostat else category.get("label", {})
        index = category.get("index") or list(category["label"])
        codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        if len(codes) != size:
            raise ValueError(f"{name} has {len(codes)} labels for a size of {size}")
        heading = name if is_eurostat else roles.get(name) or described[name].get("label") or name
        dimensions.append((heading, [str(labels.get(code, code)) for code in codes]))
        for unit in category.get("unit", {}).values():
            units.add({0: "", 3: "thousands", 6: "millions"}[unit.get("multiplier", 0)])
            units.add(str(unit.get("label") or unit.get("base") or ""))
    numbers, flags = dataset["value"], dataset.get("status")
    cells = enumerate(_cells(source, dimensions, len(numbers) if isinstance(numbers, list) else None))
    headings = [name for name, _ in dimensions]
    if is_eurostat:
        flow = f"ESTAT:{dataset.get('extension', {}).get('id', '')}(1.0)"
        header = [
            "DATAFLOW",
            *("TIME_PERIOD" if name == "time" else name for name in headings),
            "OBS_VALUE",
            "OBS_FLAG",
        ]
        rows = ((flow, *cell, _at(numbers, at), _at(flags, at).rsplit("|", 1)[-1]) for at, cell in cells)
        return as_csv(source, [], header, rows)
    above = ["JSON-stat table", str(dataset.get("label") or ""), *sorted(units)]
    return as_csv(source, above, [*headings, "value"], ((*cell, _at(numbers, at)) for at, cell in cells))


def _at(held: Any, position: int) -> str:
    """From a list, a sparse mapping by position, or one value for all."""
    if isinstance(held, list):
        held = held[position if len(held) > 1 else 0] if held else None
    elif isinstance(held, dict):
        held = held.get(str(position))
    return "" if held is None else str(held)
