"""Name a table's columns of labels, and say what its header holds for each column of numbers."""

import re
from collections import Counter
from dataclasses import dataclass, field

from smokemort.readers.engine import headings
from smokemort.readers.engine.headings import TOTAL, Heading
from smokemort.readers.engine.layout import Layout, Row
from smokemort.readers.engine.words import SKIP, Words
from smokemort.readers.source import Source
from smokemort.readers.vocabulary import smoking
from smokemort.readers.vocabulary.names import snake
from smokemort.readers.vocabulary.quantities import is_row_of_units, is_unit
from smokemort.settings.hints import DIMENSIONS, as_list

# The start of the name of a dimension that runs across, or that stands in lines of its own.
ACROSS = "across_"
_MEASURE = f"{ACROSS}measure"
_REMARKS = re.compile(r"\b(notes?|flags?|status|source|comments?|footnotes?|qf|id|code)\b")


@dataclass
class Header:
    labels: dict[int, str] = field(default_factory=dict)
    values: dict[int, Heading] = field(default_factory=dict)
    # Columns among the numbers whose heading is not understood.
    strange: dict[int, str] = field(default_factory=dict)
    captions: list[str] = field(default_factory=list)
    # The text of each label's heading.
    texts: dict[str, str] = field(default_factory=dict)


def describe(source: Source, layout: Layout) -> Header:
    words, header = Words(source.hints), Header()
    if layout.value_columns:
        (row,) = layout.header
        for at in layout.value_columns:
            measure = (headings.read(words, row.at(at)) or {}).get("measure")
            header.values[at] = {_MEASURE: measure or ""} if measure or words.is_survey else {}
            header.captions += [] if measure else [row.at(at)]
        names = {at: row.at(at) for at in range(layout.width) if at not in header.values}
    else:
        names = _wide(words, layout, header)
    if words.is_survey:
        _join_errors_to_shares(header)
    placed = {each for names in (source.hints.columns or {}).values() for each in as_list(names)}
    for at, text in sorted(names.items()):
        name = words.column_name(text)
        name = f"column_{at + 1}" if not name or str(at + 1) in placed else name
        header.labels[at] = f"{name}_{at + 1}" if name in header.labels.values() else name
        header.texts[header.labels[at]] = text
    facts = {name: label for name, label in _facts(words, layout.above).items() if name not in header.labels.values()}
    for heading in header.values.values():
        heading |= {name: label for name, label in facts.items() if name not in heading}
    return header


def _facts(words: Words, above: list[Row]) -> Heading:
    """Lines such as "Sex:", "Male" above the header."""
    pairs = [row.cells[:2] for row in above if row.at(0) and row.at(1) and not any(row.cells[2:])]
    return {words.column_name(name): label for name, label in pairs if name.endswith(":") or words.names_a_column(name)}


def _wide(words: Words, layout: Layout, header: Header) -> dict[int, str]:
    first, rows = layout.first_value, layout.header
    names = {at: next((row.at(at) for row in reversed(rows) if row.at(at)), "") for at in range(layout.width)}
    across = as_list(words.hints.across) or [""] * len(rows)
    naming = [row for row in rows if row.at(first - 1)]
    if len(naming) > 1 and is_row_of_units(naming[-1].cells):
        naming.pop()
        names |= {at: next((row.at(at) for row in reversed(rows[:-1]) if row.at(at)), "") for at in names}
    columns = [at for at in range(first, layout.width) if names[at] and not _holds_labels(words, rows, at, names[at])]
    header.values = {at: {} for at in columns}
    names[first - 1] = ""
    for row, cells, given in zip(rows, _filled(rows, columns), across, strict=False):
        name = words.column_name(row.at(first - 1)) if any(row is each for each in naming) else ""
        read = {text: headings.read(words, text) for text in set(cells.values()) if text}
        kinds = {kind for heading in read.values() for kind in heading or ()}
        if naming and row is naming[-1] and (words.role(name) not in kinds | {given} or not words.role(name)):
            names[first - 1], name = row.at(first - 1), ""
        if len(read) == 1:
            header.captions += [row.at(first - 1), *read]
        if given in DIMENSIONS or name in (words.hints.keep or {}) or (name and words.role(name)):
            _add(header, cells, ACROSS + given if given in DIMENSIONS else name)
        elif not given and _is_understood(read):
            _add_read(words, header, cells, read)
        elif read and not (len(read) == 1 and words.names_a_column(*read)):
            _add(header, cells, name or f"line_{row.line}")
    _complete(header)
    return {at: name for at, name in names.items() if at not in header.values and at not in header.strange}


def _holds_labels(words: Words, rows: list[Row], at: int, name: str) -> bool:
    """Whether a column to the right of the first numbers has labels or remarks."""
    if words.is_unused(words.column_name(name)):
        return True
    if sum(bool(row.at(at)) and not is_unit(row.at(at)) for row in rows) > 1 or headings.read(words, name) is not None:
        return False
    return words.names_a_column(name) or bool(_REMARKS.search(headings.spaced(name)) and not words.hints.across)


def _filled(rows: list[Row], columns: list[int]) -> list[dict[int, str]]:
    """A blank repeats the heading to its left, unless a new heading starts above it."""
    filled: list[dict[int, str]] = [{} for _ in rows]
    captions = [len({row.at(at) for at in columns} - {""}) == 1 for row in rows]
    for before, at in zip([-1, *columns], columns, strict=False):
        is_new = False
        for row, cells, is_caption in zip(rows, filled, captions, strict=True):
            cells[at] = row.at(at) or ("" if is_new and not is_caption else cells.get(before, ""))
            is_new |= cells[at] != cells.get(before)
    return filled


def _is_understood(read: dict[str, Heading | None]) -> bool:
    known = sum(heading is not None for heading in read.values())
    return any(read.values()) and 2 * known >= len(read)


def _add(header: Header, cells: dict[int, str], name: str) -> None:
    for at, heading in header.values.items():
        heading[name] = cells[at]


def _add_read(words: Words, header: Header, cells: dict[int, str], read: dict[str, Heading | None]) -> None:
    kinds = Counter(kind for heading in read.values() for kind in heading or () if kind not in ("measure", TOTAL))
    for at in list(header.values):
        heading = read.get(cells[at], {})
        if heading is None:
            header.strange[at] = cells[at]
            del header.values[at]
            continue
        own = header.values[at]
        if cells[at] and not (words.is_survey and list(heading) == ["measure"] and _is_error(heading["measure"])):
            # Beside ages or sexes, a heading without one is their total.
            heading = dict.fromkeys(kinds, TOTAL) | heading
        for kind, label in heading.items():
            name = ACROSS + kind
            if kind == "measure" and words.is_survey:
                own[name] = SKIP if SKIP in (label, own.get(name)) else f"{own.get(name, '')} {label}".strip()
            elif kind == "measure":
                own[name] = label if label == SKIP or own.get(name, headings.COUNT) == headings.COUNT else own[name]
            elif kind != TOTAL and name not in own:
                own[name] = label
            elif kind != TOTAL and len(read) > 1:
                own[f"second_{kind}"] = label


def _is_error(measure: str) -> bool:
    return bool(named := smoking.statistics(measure.split())) and set(named) <= set(smoking.ERRORS)


def _join_errors_to_shares(header: Header) -> None:
    """A heading such as `95% CI` belongs to the share at its left, unless it says something else itself."""
    share: Heading = {}
    for _, heading in sorted(header.values.items()):
        measure = heading.get(_MEASURE, "")
        before = share.get(_MEASURE, "")
        if measure == "share" and before in smoking.GROUPS and share | {_MEASURE: measure} == heading:
            # `Smokers` and then `Percent` are a count and its share.
            share[_MEASURE], heading[_MEASURE] = f"{before} count", f"{before} share"
        if not _is_error(measure):
            share = share if smoking.statistics(measure.split()) == ["count"] else heading
            continue
        whose = [term for term in before.split() if term not in smoking.STATISTICS]
        agrees = all(label in ("", share.get(name)) for name, label in heading.items() if name != _MEASURE)
        if agrees and set(measure.split()) <= {*whose, *smoking.STATISTICS}:
            heading |= share | {_MEASURE: " ".join((*whose, *smoking.statistics(measure.split())))}


def _complete(header: Header) -> None:
    """Give every column every dimension. Under a total, a blank is a total too."""
    names = {name for heading in header.values.values() for name in heading}
    for heading in header.values.values():
        is_total = any(snake(label) in ("total", "insgesamt") for label in heading.values())
        for name in names:
            heading[name] = heading.get(name) or (TOTAL if is_total and name != _MEASURE else "")
