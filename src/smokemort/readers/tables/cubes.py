"""PC-Axis and JSON-stat files, which hold a number for every combination of labels, as long tables."""

import csv
import io
import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from smokemort.readers import limits
from smokemort.readers.source import Source
from smokemort.readers.tables import columns, decoding
from smokemort.readers.tables.cube_contents import Content, title_lines
from smokemort.readers.vocabulary.names import snake

# A PC-Axis file may start with any keyword, and has some of these.
_KEYWORD = re.compile(r"\s*[A-Z][A-Z\d-]+(\[[^\]]*\])?(\(.*\))? *=")
_PC_AXIS = re.compile(r"(?m)(^|;)\s*(CHARSET|AXIS-VERSION|MATRIX|DECIMALS|TITLE|STUB|HEADING) *=")
_DOS = "cp850"
# A keyword with its language and arguments, and its value up to the next semicolon outside quotation marks.
_STATEMENT = re.compile(r'\s*([\w-]+)(\[[^\]]*\])?(?:\(((?:"[^"]*"|[^")])*+)\))?\s*=((?:"[^"]*"|[^";])*+);')
_JSON_ROLES = {"time": "year", "geo": "geo", "metric": "measure"}
Dimensions = list[tuple[str, list[str]]]


@dataclass
class Cube:
    csv: bytes
    notes: list[str] = field(default_factory=list)
    # The label of a part, with that of the whole that the file puts it in.
    wholes: dict[str, str] = field(default_factory=dict)


def read(source: Source) -> Cube | None:
    return _pc_axis(source) or _json_stat(source)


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


def _told_apart(labels: list[str], codes: list[str]) -> list[str]:
    """Norway has had two municipalities named Herøy. A short number in brackets would pass for a footnote."""
    if len(codes) != len(labels):
        return labels
    uses = Counter(labels)
    return [
        label if uses[label] == 1 else f"{label} ({code if len(code) > 2 else f'code {code}'})"
        for label, code in zip(labels, codes, strict=True)
    ]


def _wholes(
    heading: str, labels: dict[str, str], links: Iterable[tuple[str, str]], total: str | None
) -> dict[str, str]:
    """`links` are wholes with their parts, by any name under which `labels` has them. `total` holds all the rest."""
    if columns.plain_name(snake(heading)) in ("sex", "age", "year", "cause"):
        return {}
    found = {labels[part]: labels[whole] for whole, part in links if whole in labels and part in labels}
    if top := labels.get(total or ""):
        found = dict.fromkeys(labels.values(), top) | found
    return {part: whole for part, whole in found.items() if part != whole}


def _pc_axis(source: Source) -> Cube | None:
    opening = decoding.head_text(source).lstrip("\ufeff")
    if not (_KEYWORD.match(opening) and _PC_AXIS.search(opening)):
        return None
    encoding = _usual_encoding(source, opening)
    text = decoding.full_text(replace(source, usual_encoding=encoding), [])
    written: dict[tuple[str, str], str] = {}
    at = 0
    while (found := _STATEMENT.match(text, at)) and found[1] != "DATA":
        # Keywords with a language are translations of those without.
        if not found[2]:
            written[found[1], "".join(_texts(found[3] or ""))] = found[4]
        at = found.end()
    if not (data := re.compile(r"\s*DATA\s*=").match(text, at)):
        raise source.error("this PC-Axis file has no DATA, or a keyword before it is cut short. Download it again.")
    if any(keyword == "KEYS" for keyword, _ in written):
        raise source.error("this PC-Axis file lists its rows by KEYS, which is not read. Save it as CSV.")

    def said(keyword: str, of: str = "") -> list[str]:
        return _texts(written.get((keyword, of), written.get((keyword, ""), "")))

    roles = {name: "year" for keyword, name in written if keyword == "TIMEVAL"}
    roles |= dict.fromkeys(said("CONTVARIABLE"), "measure")
    dimensions: Dimensions = []
    wholes: dict[str, str] = {}
    for name in (*said("STUB"), *said("HEADING")):
        if not (labels := said("VALUES", name) or _periods(written.get(("TIMEVAL", name), ""))):
            raise source.error(f"this PC-Axis file has no VALUES for {name!r}. Download it again.")
        heading, shown = roles.get(name, name), _told_apart(labels, said("CODES", name))
        dimensions.append((heading, shown))
        names = dict(zip(said("CODES", name), shown, strict=False)) | dict(zip(labels, shown, strict=True))
        links = re.findall(r'"([^"]*)"\s*:\s*"([^"]*)"', written.get(("HIERARCHIES", name), ""))
        wholes |= _wholes(heading, names, links, "".join(said("ELIMINATION", name)))
    numbers = re.findall(r'[^\s",;]+', text[data.end() :])
    rows = ((*cell, number) for cell, number in zip(_cells(source, dimensions, len(numbers)), numbers, strict=True))
    title = [" ".join(said(keyword)) for keyword in ("TITLE", "CONTENTS")]
    contents = [
        Content(name, " ".join(said("UNITS", name)), " ".join(said("REFPERIOD", name)))
        for name in dict(dimensions).get("measure", title[1:])
    ]
    lines, notes = title_lines(source, " ".join(title), contents)
    if encoding == _DOS and not source.hints.encoding:
        notes.append("it has no CHARSET, so its text was read as DOS's code page 850")
    header = [*(name for name, _ in dimensions), "value"]
    return Cube(as_csv(source, ["PC-Axis table", *title, *lines], header, rows), notes, wholes)


def _usual_encoding(source: Source, opening: str) -> str:
    """For text that is not UTF-8. With no CHARSET the standard says DOS, but many such files are Windows's."""
    if page := re.search(r'CODEPAGE *= *"([\w-]+)"', opening):
        return page[1]
    if re.search(r'(?i)CHARSET *= *"ANSI"', opening) or "\ufffd" not in opening[:-1]:
        return "cp1252"
    # DOS has its commonest accented letters where Windows has signs.
    dos, windows = (len(re.findall(letters, source.head)) for letters in (rb"[\x80-\xa5]", rb"[\xc0-\xff]"))
    return _DOS if dos > windows else "cp1252"


def _texts(value: str) -> list[str]:
    """The quoted texts of a list. Two with no comma between them are one text, broken over lines."""
    return re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", value))


def _periods(timeval: str) -> list[str]:
    """A list of periods, or years from one to another as in TLIST(A1, "2018"-"2019")."""
    if span := re.fullmatch(r'\s*TLIST\(A1?\W+(\d{4})["\s]*-["\s]*(\d{4})\W+', timeval):
        first, last = int(span[1]), int(span[2])
        step = 1 if first <= last else -1
        return [str(year) for year in range(first, last + step, step)]
    return _texts(timeval.partition(")")[2])


def _json_stat(source: Source) -> Cube | None:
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


def _json_dataset(source: Source, dataset: dict[str, Any]) -> Cube:
    described = dataset["dimension"]
    layout = dataset if "id" in dataset else described
    # Eurostat's codes are those of its CSV, whose profile reads them.
    is_eurostat = dataset.get("source") == "ESTAT"
    roles = {name: _JSON_ROLES.get(role) for role, names in (layout.get("role") or {}).items() for name in names}
    dimensions: Dimensions = []
    contents: list[Content] = []
    wholes: dict[str, str] = {}
    for name, size in zip(layout["id"], layout["size"], strict=True):
        category = described[name]["category"]
        labels = {} if is_eurostat else category.get("label", {})
        index = category.get("index") or list(category["label"])
        codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        if len(codes) != size:
            raise ValueError(f"{name} has {len(codes)} labels for a size of {size}")
        heading = name if is_eurostat else roles.get(name) or described[name].get("label") or name
        shown = _told_apart([str(labels.get(code, code)) for code in codes], list(map(str, codes)))
        dimensions.append((heading, shown))
        names, extension = dict(zip(codes, shown, strict=True)), described[name].get("extension") or {}
        contents += _json_contents(category.get("unit") or {}, extension.get("refperiod"), names)
        links = [(whole, part) for whole, parts in (category.get("child") or {}).items() for part in parts]
        wholes |= _wholes(heading, names, links, extension.get("eliminationValueCode"))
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
        return Cube(as_csv(source, [], header, rows))
    title = str(dataset.get("label") or "")
    lines, notes = title_lines(source, title, contents)
    rows = ((*cell, _at(numbers, at)) for at, cell in cells)
    return Cube(as_csv(source, ["JSON-stat table", title, *lines], [*headings, "value"], rows), notes, wholes)


def _json_contents(units: dict[str, Any], periods: Any, names: dict[str, str]) -> Iterator[Content]:
    """Those of a dimension's categories that have a unit or, as PxWeb writes it, a reference period."""
    for code, name in names.items():
        unit = units.get(code) or {}
        period = periods.get(code) if isinstance(periods, dict) else periods
        if unit or period:
            label = unit.get("label") or unit.get("base") or ""
            yield Content(name, str(label), str(period or ""), unit.get("multiplier"))


def _at(held: Any, position: int) -> str:
    """From a list, a sparse mapping by position, or one value for all."""
    if isinstance(held, list):
        held = held[position if len(held) > 1 else 0] if held else None
    elif isinstance(held, dict):
        held = held.get(str(position))
    return "" if held is None else str(held)
