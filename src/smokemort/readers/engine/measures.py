"""What a table's numbers are: deaths, people or shares of smokers, and in what unit."""

import re

from smokemort.errors import InputError
from smokemort.readers.engine import headings, keys, suggestions
from smokemort.readers.engine.selection import shown
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.engine.words import SKIP, is_named
from smokemort.readers.source import Blank
from smokemort.readers.vocabulary import multiples, quantities, smoking
from smokemort.readers.vocabulary.names import fold
from smokemort.readers.vocabulary.quantities import NO_COUNT

MEASURES = ("deaths", "population", *smoking.GROUPS)
_WORDS = {
    "deaths": re.compile(r"\b(deaths?|gestorbene|sterbefälle|defunciones|muertes|[oó]bitos|décès)\b"),
    "population": re.compile(
        r"\b(populations?|pops?|people|residents|inhabitants|bevölkerung\w*|poblaci[oó]n|popula[cç][aã]o)\b"
    ),
}
# Counts of something else, or of only some deaths or people.
_OTHER_THINGS = re.compile(
    r"\b(incidence|cases|admissions?|discharges|patients|births|migra\w+|smok\w+|attributable|excess|expected|lost"
    r"|dalys?|ylls?|prevalence|density|growth|mentions?|mentioned|casos|incid[eê]ncia|egresos|internações|nacimientos"
    r"|nascid[oa]s|fuma\w+|atribu[ií]\w+)\b"
)
_KIND_COLUMN = re.compile(r"(^|_)(metrics?|type|statistics?|measures?)($|_)")


def settle(table: Table) -> None:
    """Give every row a measure, and drop those that are no counts."""
    grid = table.grid
    _follow_units(table)
    column = table.roles.get("measure") or grid.constant("across_measure", "")
    table.roles["measure"], labels = column, grid.distinct(column)
    grid.recode(column, lambda text: _measure(table, text))
    if (is_other := grid.where(column, SKIP.__eq__)).all():
        found = "rates or shares" if labels == [SKIP] else shown(labels)
        raise grid.source.error(f"its numbers are {found}, and not counts of deaths or people. Use a table of counts.")
    grid.drop(is_other, "not a count of deaths or people")
    if unknown := [text for text in grid.distinct(column) if text not in (*MEASURES, "", headings.COUNT)]:
        raise grid.source.needs(
            f"{unknown[0]!r} is neither deaths nor population. Say what it is",
            *({"labels": {"measure": _meanings(unknown, first)}} for first in ("deaths", "population", SKIP)),
            line=grid.line_of(grid.where(column, unknown[0].__eq__)),
        )
    if unnamed := set(grid.distinct(column)) - set(MEASURES):
        held = table.words.hints.holds or _inferred(table, is_count=unnamed == {headings.COUNT})
        grid.recode(column, lambda text: text if text in MEASURES else held)


def _meanings(labels: list[str], trial: str) -> dict[str, str]:
    """A label that names a rate or the like is left out. What any other is, only the user knows."""
    kinds = {text: quantities.kind(text) for text in labels}
    asked = [text for text, kind in kinds.items() if kind in (None, *MEASURES)]
    text = "deaths, population or skip"
    return dict.fromkeys(labels, SKIP) | {each: Blank(text, trial if each == asked[0] else SKIP) for each in asked}


def _follow_units(table: Table) -> None:
    """A column of units may show that rows are rates. `scales` looks in the same columns for thousands."""
    grid, hints = table.grid, table.words.hints
    for column in table.other_columns():
        if not (_KIND_COLUMN.search(column) or multiples.is_unit_column(column)) or table.words.is_unused(column):
            continue
        table.unit_columns.append(column)
        if is_named(column, hints.keep or {}):
            continue
        is_rate = grid.where(column, lambda text: (headings.read(table.words, text) or {}).get("measure") == SKIP)
        if is_rate.all():
            raise grid.source.error(
                f"under {column} it has only {shown(grid.distinct(column))}, so its numbers are not counts of deaths "
                "or people. Use a table of counts."
            )
        grid.drop(is_rate, "not a count of deaths or people")
        units = [text for text in grid.distinct(column) if not text.isdigit()]
        # Beside deaths, other measures are a matter of which rows count.
        table.title += [] if len(units) > 1 and "deaths" in map(quantities.kind, units) else units


def _measure(table: Table, text: str) -> str:
    if text in ("", SKIP, headings.COUNT, *MEASURES):
        return text
    meaning = table.words.meaning("measure", text)
    if meaning.isalpha() and quantities.kind(meaning) in MEASURES:
        return str(quantities.kind(meaning))
    if fold(meaning) in ("persons", "people"):
        return headings.COUNT
    heading = None if meaning == SKIP else headings.read(table.words, meaning)
    return heading["measure"] if heading and list(heading) == ["measure"] else meaning


def _inferred(table: Table, *, is_count: bool) -> str:
    texts = [headings.spaced(text) for text in (" ".join(table.title), *table.own_names)]
    for text in texts:
        if found := _OTHER_THINGS.search(text) or (not is_count and NO_COUNT.search(text)):
            raise _unsaid(table, f"its title or name has the word {found[0].strip()!r}, so its numbers may not be")
    has_causes = "cause" in table.roles
    for text, where in zip(texts, ["title", *["name"] * len(texts)], strict=False):
        named = [measure for measure, pattern in _WORDS.items() if pattern.search(text)]
        if named == ["population"] and has_causes:
            break
        if len(named) == 1 or (named and has_causes):
            table.grid.parsed.notes.append(f"its numbers were taken as {named[0]}, from its {where}")
            return named[0]
    else:
        # Rates by cause look the same, but for their decimals.
        if (
            has_causes
            and not table.grid.where(VALUE, re.compile(r"[.,](?!0+$)(\d\d?|\d{4,})$|^0[.,](?!0+$)").search).any()
        ):
            table.grid.parsed.notes.append("its numbers were taken as deaths, because they are whole and by cause")
            return "deaths"
    raise _unsaid(table, "nothing in its headings, title or name says that its numbers are")


def _unsaid(table: Table, reason: str) -> InputError:
    lacking = keys.lacking(table, needs_cause=False)
    also = f" It also has no {' and no '.join(lacking)}." if lacking else ""
    if "cause" in keys.lacking(table, needs_cause=True):
        lacking["cause"] = Blank("such as all_causes or C33-C34; leave this line out for a population", "all_causes")
    trials = suggestions.likely_holdings([*table.title, *table.own_names])
    return table.grid.source.needs(
        f"{reason} counts of deaths or of people.{also} Say what it holds",
        *({"holds": Blank(suggestions.HOLDS, held), **lacking} for held in trials),
    )
