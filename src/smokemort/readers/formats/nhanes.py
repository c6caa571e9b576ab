"""NHANES as downloaded: the DEMO and SMQ transport files, and NCHS's linked mortality files.

Each file is read alone, and the model `survey_people` joins them on SEQN. No message quotes a person's values.
"""

import re

import numpy as np
import pandas as pd

from smokemort.readers.formats import people
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import answers

# SEQN, eligstat, mortstat, ucod_leading, two contributing causes, NHIS's fields, and months since the interview.
LINKED_LINE = re.compile(r"(\d[\d ]{5}) {8}([123])([01. ])([\d. ]{3})[01. ]{2}[ .]{21}([-\d. ]{3})[-\d. ]{0,3}\s*")
_LINKED_NAME = re.compile(r"(?i)(nhanes_iii|nhanes|nhis)\w*_mort_(\d{4})_public")
_LAST_CYCLE = 10


def read(source: Source) -> Parsed | None:
    """A linked mortality file."""
    named = _LINKED_NAME.search(source.name.rsplit("/", 1)[-1])
    if named and (named[1].lower(), named[2]) != ("nhanes", "2019"):
        raise source.error(
            "only the 2019 linked mortality files of NHANES from 1999 on are read as downloaded. Join this one "
            "to its survey, and save one row a person as docs/surveys.md describes."
        )
    first_line = source.head[:100].decode("latin-1").split("\n")[0]
    return _linked(source) if named or LINKED_LINE.fullmatch(first_line) else None


def from_grid(grid: Grid) -> Parsed:
    """A DEMO or SMQ file, in the columns that `codebooks.yml` gives it."""
    persons = _persons(grid.source, pd.Series(people.numbers(grid, "id"), grid.rows.index - 1))
    if "smoking" in grid:
        grid.parsed.add("smoking_answers", persons.assign(smoking=_smoking(grid)))
    else:
        grid.parsed.add("people", persons.assign(**_demographics(grid)))
    return grid.parsed


def _refuse(source: Source, is_bad: pd.Series, found: str, unit: str = "record") -> None:
    if is_bad.any():
        raise source.error(f"{unit} {is_bad.idxmax()} {found}. Use the file as it was downloaded.")


def _persons(source: Source, numbers: pd.Series, unit: str = "record") -> pd.DataFrame:
    _refuse(source, numbers.isna(), "has no SEQN", unit)
    _refuse(source, numbers.duplicated(), "repeats the SEQN of an earlier person", unit)
    return pd.DataFrame({"line": numbers.index, "person": numbers})


def _demographics(grid: Grid) -> dict[str, object]:
    cycles, ages = people.numbers(grid, "cycle"), people.numbers(grid, "age")
    if not ((cycles >= 1) & (cycles <= _LAST_CYCLE)).all():
        raise grid.source.error(
            "it is not one of the two-year cycles of 1999-2018. Later files overlap them or have no linked deaths. "
            "List it and its SMQ file under `ignore` in dataset.yml."
        )
    found = people.design(grid)
    if cycles.max() <= 2:
        grid.require(["four_year_weight"])
        found["four_year_weight"] = people.numbers(grid, "four_year_weight")
    grid.parsed.dropped[f"under {answers.YOUNGEST_AGE}"] = int((ages < answers.YOUNGEST_AGE).sum())
    return found | {
        "geo": "USA",
        "subgroup": "all",
        "year_start": 1997 + 2 * cycles,
        "year_end": 1998 + 2 * cycles,
        "sex": people.labels(grid, "sex", answers.sex),
        "age": ages,
        "oldest_age_group": 80,
        "covariates": people.covariates(grid, [name for name in ("education", "race_ethnicity") if name in grid]),
        **dict.fromkeys(("smoking", "cause")),
        **dict.fromkeys(("follow_up_years", "died"), np.nan),
    }


def _smoking(grid: Grid) -> pd.Categorical:
    smoking, is_asked = people.labels(grid, "smoking", answers.smoking), grid.where("is_asked", bool)
    grid.parsed.dropped["too young to be asked"] = int((~is_asked).sum())
    grid.parsed.dropped["smoking unknown"] = int((smoking.isna() & is_asked).sum())
    return smoking


def _linked(source: Source) -> Parsed:
    lines = pd.Series(source.read_all().decode("latin-1").rstrip().split("\n"))
    lines.index += 1
    fields = lines.str.extract(f"^{LINKED_LINE.pattern}$")
    _refuse(source, fields[0].isna(), "does not have the layout of a linked mortality file", "line")
    person, eligibility, died, cause, months = (pd.to_numeric(fields[n].str.strip(), errors="coerce") for n in fields)
    is_eligible = eligibility == 1
    _refuse(source, is_eligible & (died.isna() | months.isna()), "is eligible but lacks its follow-up", "line")
    _refuse(source, months < 0, "has a negative follow-up", "line")
    _refuse(source, (cause < 1) | (cause > len(answers.LINKED_CAUSES)), "has an unknown code for its cause", "line")
    # From 2015 the files name only the first two causes, so only those can be pooled over cycles.
    names = cause.map(dict(enumerate(answers.LINKED_CAUSES[:2], 1))).astype(object).mask(cause > 2, "other_causes")
    parsed = Parsed("NCHS linked mortality", len(lines))
    parsed.dropped["not eligible for linkage"] = int((~is_eligible).sum())
    frame = _persons(source, person, "line")
    parsed.add(
        "linked_deaths",
        frame.assign(follow_up_years=months.where(is_eligible) / 12, died=died.where(is_eligible), cause=names),
    )
    return parsed
