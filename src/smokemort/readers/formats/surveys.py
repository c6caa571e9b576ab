"""BRFSS, NHIS and NHANES as published: what `codebooks.yml` cannot say about them. No message quotes a person."""

import re

import numpy as np
import pandas as pd

from smokemort.readers.formats import codebooks, nhanes, people
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import narrowing
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import answers, places

# As IPUMS, BRFSS and NHIS name them. Other readers would quote the first line, which is a person.
_FIXED_WIDTH_NAME = re.compile(r"(?i)\b(nhis_\d{5}\.dat|llcp\d{4}\.asc|adult\d\d\.dat)(\.gz)? ?$")
# Before it, smoking was asked in supplements that have weights of their own.
_FIRST_IPUMS_YEAR = 1997
# In 2015, 2.5% of BRFSS's interviews fell in the next year.
_MOST_LATE_INTERVIEWS = 0.2


def read(source: Source) -> Parsed | None:
    header = find_header(source, lambda names: bool(codebooks.recognised(names)))
    if header is None and _FIXED_WIDTH_NAME.search(source.name):
        raise source.error("it is a survey in fixed columns, which is not read. Download it as CSV, SAS or Stata.")
    # A file with the plain columns is read by those, whatever else it has kept.
    if header is None or people.is_header(header.names) or not (book := codebooks.recognised(header.names)):
        return None
    wanted = book.variables() | {"subgroup"}
    grid = narrowing.grid(source, header, lambda name: codebooks.bare(name) in wanted, book.name)
    codebooks.decode(grid, book)
    if book.name.startswith("NHANES"):
        return nhanes.from_grid(grid)
    if book.geo:
        grid.constant("geo", book.geo)
    if book.name == "BRFSS":
        _date_brfss(grid)
        if "state_fips" in grid:
            is_place = grid.where("state_fips", lambda text: text.isdigit() or places.is_known(text))
            grid.refuse(~is_place, "_STATE is neither a FIPS code nor a state's name. Correct it.")
    elif book.name == "IPUMS NHIS":
        _follow_ipums(grid)
    if lacking := [next(iter(book.fields[name])) for name in ("stratum", "psu") if name not in grid]:
        grid.parsed.notes.append(f"without {' and '.join(lacking)}, its standard errors ignore part of the design")
    return people.from_grid(grid)


def _date_brfss(grid: Grid) -> None:
    """The survey's year starts each SEQNO and _PSU. IYEAR is the interview's, and some fall in the next year."""
    source = grid.source
    interviews = people.numbers(grid, "interview_year") if "interview_year" in grid else None
    grid.rows = grid.rows.drop(columns="interview_year", errors="ignore")
    numbered = [grid.rows[name] for name in ("id", "psu") if name in grid]
    if dated := [each for each in numbered if each.str.fullmatch(r"(19[89]|20\d)\d{7}").all()]:
        grid.rows["year"] = dated[0].str[:4].astype("category")
    elif "year" not in grid and not source.hints.year:
        named = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", re.split(r"[/\\>]", source.name)[-1])
        late = None if interviews is None or not named else interviews - int(named[0])
        if len(named) != 1 or (late is not None and (late.min() < 0 or late.mean() > _MOST_LATE_INTERVIEWS)):
            source.hint("year", str, "its survey year cannot be told, since IYEAR is only the interview's. Add SEQNO")
        grid.constant("year", named[0])
        grid.parsed.notes.append(f"its year, {named[0]}, was taken from its name")


def _follow_ipums(grid: Grid) -> None:
    """Follow-up runs from the middle of the interview's month to the middle of the quarter of death."""
    years = people.numbers(grid, "year")
    grid.refuse(
        years < _FIRST_IPUMS_YEAR,
        f"before {_FIRST_IPUMS_YEAR}, smoking has other weights than SAMPWEIGHT. Leave those samples out.",
    )
    dates = {
        name: people.numbers(grid, name) if name in grid else np.full(len(years), np.nan)
        for name in ("interview_year", "interview_month", "death_year", "death_month")
    }
    grid.rows = grid.rows.drop(columns=list(dates), errors="ignore")
    if "died" not in grid or not (is_dead := np.asarray(people.labels(grid, "died", answers.died) == "dead")).any():
        grid.rows = grid.rows.drop(columns=["died", "cause", "follow_up_weight"], errors="ignore")
        return
    grid.refuse(is_dead & np.isnan(dates["death_year"]), "a death has no MORTDODY. Add that variable to the extract.")
    last_year = np.nanmax(dates["death_year"])
    start = np.fmax(dates["interview_year"], years) + np.nan_to_num(dates["interview_month"], nan=6) / 12
    end = np.where(is_dead, dates["death_year"] + np.nan_to_num(dates["death_month"], nan=6) / 12, last_year + 1)
    is_followed = grid.where("died", bool)
    if "follow_up_weight" in grid:
        is_followed &= people.numbers(grid, "follow_up_weight") > 0
    else:
        grid.parsed.notes.append("without MORTWTSA, its weights do not make up for the people who were not linked")
    # A death in the interview's own quarter can come out before it.
    grid.rows["follow_up_years"] = np.maximum(end - start, 0).round(9).astype(str)
    for name in {"follow_up_years", "died", "cause"} & set(grid.rows):
        grid.rows[name] = pd.Categorical(np.where(is_followed, grid.rows[name], ""))
    grid.parsed.notes.append(f"survivors were followed to the end of {last_year:.0f}, the year of its last death")
