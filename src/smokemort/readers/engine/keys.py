"""The place, year, sex, age and cause of each number."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from smokemort.readers.engine import headings, suggestions
from smokemort.readers.engine.table import Table
from smokemort.readers.engine.words import parses
from smokemort.readers.parsed import OPEN_AGE
from smokemort.readers.source import BLANKS, Blank
from smokemort.readers.tables import cells
from smokemort.readers.tables.columns import Columns, are_age_codes
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import causes, periods, values
from smokemort.readers.vocabulary.names import fold

# The label of an open group that starts after the oldest age with a number.
REST = "rest"
_STAND_INS = {"total": "0+", REST: "130+"}
_TITLE_DAYS = {
    "year_end": r"\b31(st)? de[cz]|december 31|31\.12\.|\byear[- ]end\b|end of (the )?year",
    "year_start": r"\b1(st)? jan|january 1\b|(start|beginning) of (the )?year",
}


def _stated(table: Table, role: str) -> str | None:
    """From the title by the profile's pattern, from a sheet's name, or from the user."""
    hints, source = table.words.hints, table.grid.source
    pattern = (hints.from_title or {}).get(role)
    if pattern and (found := re.search(pattern, "\n".join((*table.title, *table.own_names)), re.MULTILINE)):
        return table.words.meaning(role, found[1] or "")
    if source.is_sheet and role in ("sex", "year") and (heading := headings.read(table.words, table.own_names[0])):
        return heading.get(role) or getattr(hints, role)
    given: str | None = getattr(hints, role)
    return given


def lacking(table: Table, *, needs_cause: bool) -> dict[str, str]:
    roles = ("geo", "year", "sex", "age", *(["cause"] if needs_cause else []))
    return {role: BLANKS[role] for role in roles if role not in table.roles and not _stated(table, role)}


def complete(table: Table) -> None:
    """Give the table a column for every dimension, or refuse it with all that it lacks."""
    grid = table.grid
    _refuse_only_totals(table)
    if lacks := lacking(table, needs_cause="deaths" in grid.distinct(table.roles["measure"])):
        others = [table.heading(name) for name in table.other_columns() if not table.words.is_unused(name)]
        advice = f"If one of its columns ({', '.join(others)}) holds it, name that under `columns`. " if others else ""
        names = " and no ".join(f"`{role}`" for role in lacks)
        dates = [grid.distinct(name) for name in ("start_date", "end_date") if name in grid and "year" in lacks]
        if [len(each) for each in dates] == [1, 1]:
            advice = f"Its counts run from {dates[0][0]} to {dates[1][0]}, and only whole years fit a population. "
            lacks["year"] = Blank("such as 2019, if those dates are whole years", BLANKS["year"].trial)
        raise grid.source.needs(f"it has no {names}. {advice}Give one value for the whole file", lacks)
    for role in ("geo", "year", "sex", "age", "cause", "subgroup", "code_system"):
        if role not in table.roles:
            table.roles[role] = grid.constant(f"given_{role}", _stated(table, role) or _usual(table, role))


def _usual(table: Table, role: str) -> str:
    found = re.search(r"icd_?(7|8|9|10)(?!\d)", table.roles.get("cause", "")) if role == "code_system" else None
    return f"icd{found[1]}" if found else ""


def _refuse_only_totals(table: Table) -> None:
    def is_both(text: str) -> bool:
        return parses(values.sex, text) and values.sex(text) == "both"

    tests = (("sex", is_both, "both sexes together"), ("age", values.is_total, "all ages together"))
    grid = table.grid
    if whole := [
        said for role, test, said in tests if role in table.roles and grid.where(table.roles[role], test).all()
    ]:
        raise grid.source.error(
            f"it has only {' and '.join(whole)}. Every method needs women and men apart, by age. "
            "Download it again with those rows."
        )


def parse(table: Table, grid: Grid) -> pd.DataFrame:
    """The keys of the rows of `grid`, which loses its totals of places, years and sexes."""
    roles = table.roles
    for role, reason in (("geo", "total of places"), ("year", "total of years")):
        is_total = grid.where(roles[role], values.is_total)
        if not is_total.all():
            grid.drop(is_total, reason)
    check(grid, roles["sex"], "sex", values.sex)
    cells.keep_one_sex(grid, roles["sex"])
    _read_dates(table, grid)
    if not table.words.is_survey and len(set(grid.distinct(roles["age"])) - {headings.TOTAL}) > 1:
        grid.recode(roles["age"], lambda text: headings.TOTAL if _is_every_age(text) else text)
    is_total, is_rest = grid.where(roles["age"], values.is_total), grid.where(roles["age"], REST.__eq__)
    grid.recode(roles["age"], lambda text: _STAND_INS.get("total" if values.is_total(text) else text, text))
    check(grid, roles["age"], "age", _refuse_code if are_age_codes(grid.distinct(roles["age"])) else values.age)
    check(grid, roles["year"], "year", values.years)
    names = {roles[role]: role for role in ("year", "sex", "age", "subgroup")} | {roles["geo"]: "geo"}
    own = Grid.of(grid.source, grid.rows[list(names)].rename(columns=names), grid.parsed, grid.delimiter)
    frame = Columns(own, ("geo", table.places.get(roles["geo"], "geo"))).cell_keys()
    return frame.assign(is_total=is_total, is_rest=is_rest, line=grid.rows.index.to_numpy())


def _is_every_age(text: str) -> bool:
    """A total may be labelled 00+ or 0-120."""
    return parses(values.age, text) and values.age(text) == (0, OPEN_AGE)


def _refuse_code(text: str) -> None:
    raise ValueError("looks like the code of an age group, as no age is above the twenties")


def check(grid: Grid, column: str, role: str, parser: Callable[[str], object]) -> None:
    """Refuse all the labels that are not understood at once."""
    problems = {}
    for text in (labels := grid.distinct(column)):
        try:
            parser(text)
        except ValueError as problem:
            problems[text] = f"{text[:80]!r} {str(problem).split('. ')[0]}" if text else "is blank"
    if problems:
        first, known = next(iter(problems)), [text for text in labels if text not in problems]
        raise grid.source.needs(
            f"{role} {problems[first]}. Correct it, or say what it means",
            {"labels": {role: suggestions.meanings(role, list(problems), known)}},
            line=grid.line_of(grid.where(column, first.__eq__)),
        )


def _read_dates(table: Table, grid: Grid) -> None:
    """A population may be dated to the day, in its labels or its title."""
    if grid.distinct(table.roles["measure"]) != ["population"]:
        return
    column, title = table.roles["year"], fold(" ".join(table.title))
    dates = {text: periods.census_day(text) for text in grid.distinct(column) if parses(periods.census_day, text)}
    days = {day for _, day in dates.values()}
    if len(days) > 1 or (dates and len(dates) < len(grid.distinct(column))):
        raise grid.source.error("its people are counted on different days of the year. Keep one of them.")
    if not days and not table.words.hints.population_on:
        days = {day for day, pattern in _TITLE_DAYS.items() if re.search(pattern, title)}
    if len(days) > 1:
        raise grid.source.needs(
            "its title names both ends of the year. Say when its people are counted",
            {"population_on": Blank("year_start, mid_year or year_end", "mid_year")},
        )
    grid.parsed.population_on = next(iter(days), table.words.hints.population_on)
    grid.recode(column, lambda text: str(dates[text][0]) if dates else text)


def parse_causes(table: Table, grid: Grid, last_year: int) -> tuple[np.ndarray, list[causes.Cause]]:
    column, systems = table.roles["cause"], table.roles["code_system"]
    grid.parse(systems, causes.code_system)

    def cause(text: str, system: str) -> causes.Cause:
        if text.startswith("name:"):
            return "name", causes.cause_name(text.removeprefix("name:"))
        return causes.cause(text, causes.code_system(system), last_year)

    if len(named := grid.distinct(systems)) == 1:
        unread = [text for text in grid.distinct(column) if not parses(lambda each: cause(each, named[0]), text)]
        if unread and not named[0] and all(parses(lambda each: cause(each, "icd9"), text) for text in unread):
            raise grid.source.needs(
                f"its causes are numbers ({unread[0]!r}), which could be ICD-7, 8 or 9 or a list of the publisher's "
                "own. For a list, give each one's codes under `labels`; else name the revision",
                {"code_system": Blank("icd7, icd8 or icd9, if they are ICD codes", "icd9")},
            )
        check(grid, column, "cause", lambda text: cause(text, named[0]))
    return grid.parse([column, systems], cause)


def has_row_totals(table: Table, grid: Grid) -> bool:
    """Whether the causes include a bare Total, which may be only their sum."""
    return headings.TOTAL in map(fold, grid.distinct(table.roles["cause"]))
