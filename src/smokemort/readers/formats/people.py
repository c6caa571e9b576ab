"""The plain format of a survey or cohort: one row a person. No message quotes a person's values."""

import json
import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import columns, decoding, place_columns
from smokemort.readers.tables.grid import Grid, categorical, find_header
from smokemort.readers.vocabulary import answers, values
from smokemort.readers.vocabulary.names import clean

_PLAIN = "person records"
_SMOKING = ("smoking", "smoking_status")
_FOLLOW_UP = {"follow_up_years": 1, "follow_up_months": 12}
_OWN = {"id", "geo", "place", "year", "subgroup", "sex", "age", "weight", "stratum", "psu", "died", "cause"}
_OWN |= {*_SMOKING, *_FOLLOW_UP, "code_system", "follow_up_weight"}
_OF_GROUPS = re.compile(
    r"deaths|population|person_years|n|count|number|freq\w*|percent\w*|share|prevalence|(obs_)?value|rate"
)
# Passing over one of these would give results that look right. Each needs one of the columns beside it.
_LOOKALIKES = {
    r"\w*(weight|wgt|wt)|(weight|wgt|wt)\w*": ("weight",),
    r"\w*(strat(a|um)|ststr)\w*": ("stratum",),
    r"\w*(psu|cluster)\w*": ("psu",),
    r"follow_?up\w*|died": tuple(_FOLLOW_UP),
    r"follow_up_(years|months)|dead|death|mortstat|cause": ("died",),
}
_MOST_CATEGORIES = 60
_OLDEST_AGE = 125


def read(source: Source) -> Parsed | None:
    header = find_header(source, is_header)
    if header is None:
        _refuse_bare_records(source)
        return None
    _check_names(source, header.names, header.line)
    return from_grid(Grid(source, header, _PLAIN))


def from_grid(grid: Grid) -> Parsed:
    """From the plain columns, whether the file has them or a codebook gave them."""
    names = list(grid.rows)
    frame = pd.DataFrame({"line": grid.rows.index, **_whereabouts(grid), **design(grid)})
    frame["sex"] = labels(grid, "sex" if "sex" in grid else _hinted(grid, "sex"), answers.sex)
    frame["smoking"] = labels(grid, next(name for name in _SMOKING if name in grid), answers.smoking)
    frame["age"], frame["oldest_age_group"] = _ages(grid)
    frame = frame.assign(**_follow_up(grid, frame["age"].to_numpy()))
    frame["covariates"] = covariates(grid, [name for name in names if name not in _OWN])
    frame["person"] = _persons(grid, frame)
    _count_left_out(grid, frame)
    grid.parsed.add("people", frame)
    return grid.parsed


def is_header(names: list[str]) -> bool:
    is_table = columns.canonical([name for name in names if name != "death"]) & {"deaths", "population", "current"}
    return "age" in names and any(name in names for name in _SMOKING) and not is_table


def _refuse_bare_records(source: Source) -> None:
    """Other readers would quote the first line, which here is a person."""
    rows = [re.split("[,;\t|]", line.lower().replace('"', "")) for line in decoding.head_text(source).splitlines()[:2]]
    kinds = ("never|former|current", "female|male|f|m", r"\d+")
    if rows and all(any(re.fullmatch(kind, cell.strip()) for cell in row) for row in rows for kind in kinds):
        raise source.error("it looks like person records with no header. Add a first line that names the columns.", 1)


def _check_names(source: Source, names: list[str], line: int) -> None:
    for name in names:
        if _OF_GROUPS.fullmatch(name):
            raise source.error(
                f"it has `smoking` like person records, but `{name}` like a table of groups. Give one row a person "
                "without that column, or a prevalence table with the columns current and former.",
                line,
            )
        for pattern, needed in _LOOKALIKES.items():
            if re.fullmatch(pattern, name) and not set(needed) & set(names):
                wanted = " or ".join(f"`{each}`" for each in needed)
                raise source.error(
                    f"it has the column `{name}` but no {wanted}. Rename or add that column, or remove `{name}`.", line
                )
    for pair in (_SMOKING, tuple(_FOLLOW_UP), ("geo", "place")):
        if set(pair) <= set(names):
            raise source.error(f"it has both `{pair[0]}` and `{pair[1]}`. Keep one.", line)


def _hinted(grid: Grid, name: str) -> str:
    return grid.constant(name, grid.source.hint(name, str, f"it has no `{name}` column. Add one"))


def labels(grid: Grid, column: str, parser: Callable[[str], str | None]) -> pd.Categorical:
    """As `Grid.labels`, but a refusal leaves the value out."""
    texts, found = grid.rows[column].cat.remove_unused_categories().cat, []
    codes = texts.codes.to_numpy()
    for code, text in enumerate(texts.categories.tolist()):
        try:
            found.append(parser(clean(text)))
        except ValueError as problem:
            grid.refuse(codes == code, f"{column} {problem}.")
    return categorical(codes, found)


def _has_decimal_commas(grid: Grid) -> bool:
    """Whether some number can only have a decimal comma, and none has a point that could be a decimal mark."""
    if grid.source.hints.decimal:
        return grid.source.hints.decimal == "comma"
    columns = [grid.rows[name].cat.categories.str.strip() for name in ("weight", "age", *_FOLLOW_UP) if name in grid]
    proof = r"[\d.]*,(?:\d\d?|\d{4,})|(?:0|\d{4,}|\d+\.\d{3}),\d+"
    return any(texts.str.fullmatch(proof).any() for texts in columns) and not any(
        texts.str.fullmatch(r"[\d,]*\.\d+").any() for texts in columns
    )


def numbers(grid: Grid, column: str) -> np.ndarray:
    """Numbers of zero or more, with NaN for a blank."""
    texts = grid.rows[column].cat.categories.str.strip()
    if _has_decimal_commas(grid):
        texts = texts.str.replace(r"\.(?=\d{3}[.,])", "", regex=True).str.replace(",", ".")
    codes = grid.rows[column].cat.codes.to_numpy()
    found: np.ndarray = pd.to_numeric(texts, errors="coerce").to_numpy(float, na_value=np.nan)[codes]
    grid.refuse(
        ~np.isfinite(found) & ~texts.str.lower().isin(answers.BLANKS)[codes],
        f"{column} is not a number. Correct it, or set `decimal: comma` for this file if it has decimal commas.",
    )
    grid.refuse(found < 0, f"{column} is negative. Correct it, or remove the row.")
    return found


def _whereabouts(grid: Grid) -> dict[str, object]:
    table, hints = columns.Columns(grid), grid.source.hints
    found: dict[str, object] = {"geo": None, "year_start": np.nan, "year_end": np.nan}
    found["subgroup"] = labels(
        grid, "subgroup" if "subgroup" in grid else table.constant("subgroup", hints.subgroup or ""), values.subgroup
    )
    place = next((name for name in ("geo", "place") if name in grid), None)
    # In a plain file that is given its `geo`, a state is a covariate.
    if not place and not (hints.geo and grid.parsed.format == _PLAIN):
        wide = (place_columns.STATE, place_columns.COUNTRY)
        place = next(
            (name for name in columns.place_names(list(grid.rows)) if place_columns.level_of(name) in wide), None
        )
    if place or hints.geo:
        found["geo"] = table.place_labels(place or _hinted(grid, "geo"))
    if "year" in grid or hints.year:
        years = labels(grid, "year" if "year" in grid else _hinted(grid, "year"), answers.period)
        spans = np.array([values.years(text) for text in years.categories])
        found["year_start"], found["year_end"] = spans[years.codes].T
    if found["geo"] is None or "year" not in grid:
        if not any(name in grid for name in _FOLLOW_UP):
            _hinted(grid, "geo" if found["geo"] is None else "year")
        grid.parsed.notes.append("without both `geo` and `year` it gives risks and rates, but no prevalence")
    return found


def design(grid: Grid) -> dict[str, object]:
    found: dict[str, object] = dict.fromkeys(("weight", "four_year_weight", "follow_up_weight"), np.nan)
    found |= {"stratum": None, "psu": None}
    if "weight" in grid:
        found["weight"] = weights = numbers(grid, "weight")
        grid.refuse(np.isnan(weights), "weight is blank. Fill it in, or write 0 to leave the person out.")
    else:
        grid.parsed.notes.append("it has no `weight`, so all people count equally")
    if "follow_up_weight" in grid and grid.parsed.format != _PLAIN:
        found["follow_up_weight"] = np.nan_to_num(numbers(grid, "follow_up_weight"))
    for name in ("stratum", "psu"):
        if name in grid:
            found[name] = labels(grid, name, answers.design_label)
    return found


def _ages(grid: Grid) -> tuple[np.ndarray, int]:
    """Each age, and the start of the oldest group that the file can tell apart."""
    written = labels(grid, "age", answers.age)
    ages = np.array([*(float(text.rstrip("+")) for text in written.categories), np.nan])
    if grid.parsed.format == _PLAIN and len(steps := np.diff(np.unique(ages[:-1]))) > 1 and steps.min() >= 5:
        raise grid.source.error("its ages lie five or more years apart, like age groups. Give each age in years.")
    ages = ages[written.codes]
    # Surveys that cap ages seldom mark it.
    oldest = np.nanmax(ages, initial=0)
    # A birth cohort has only one or two ages.
    years_below = min(oldest - np.nanmin(ages, initial=oldest), 5)
    below = ((ages < oldest) & (ages >= oldest - 5)).sum()
    is_heaped = years_below > 1 and (ages == oldest).sum() > 20 + 3 * below / years_below
    if is_heaped and oldest < 80:
        raise grid.source.error(
            f"far more people are aged {oldest:g} than any age just below, as if older ages were capped. "
            "Give their true ages, or leave their ages blank to leave them out."
        )
    is_marked = any(text.endswith("+") and int(text[:-1]) < 85 for text in written.categories)
    return ages, 80 if oldest == 80 or (is_heaped and oldest < 85) or is_marked else 85


def _follow_up(grid: Grid, ages: np.ndarray) -> dict[str, object]:
    column = next((name for name in _FOLLOW_UP if name in grid), None)
    if column is None:
        return {"follow_up_years": np.nan, "died": np.nan, "cause": None}
    years = numbers(grid, column) / _FOLLOW_UP[column]
    status = labels(grid, "died", answers.died)
    died = np.where(status.isna(), np.nan, status == "dead")
    grid.refuse(
        np.isnan(years) != np.isnan(died),
        f"only one of {column} and died is blank. Fill in both, or neither for a person who was not followed.",
    )
    grid.refuse(ages + years > _OLDEST_AGE, f"{column} runs past the age of {_OLDEST_AGE}. Check its unit.")
    cause = None
    if "cause" in grid:
        if "code_system" in grid:
            raise grid.source.error("it has a `code_system` column. Give each cause as a name or an ICD-10 code.")
        cause = labels(grid, "cause", answers.cause)
        grid.refuse(~cause.isna() & (died != 1), "a cause is given for a person who did not die. Leave it blank.")
    return {"follow_up_years": years, "died": died, "cause": cause}


def covariates(grid: Grid, names: list[str]) -> pd.Categorical:
    """Each person's categories, as JSON. Columns with many values, such as names, are never stored."""
    kept = [name for name in names if grid.rows[name].nunique() <= _MOST_CATEGORIES]
    if unused := [name for name in names if name not in kept]:
        grid.parsed.notes.append(f"columns with over {_MOST_CATEGORIES} values not used: {', '.join(unused)}")
    ids = np.zeros(len(grid.rows), np.int64)
    for name in kept:
        ids = pd.factorize(ids * len(grid.rows[name].cat.categories) + grid.rows[name].cat.codes.to_numpy())[0]
    firsts = grid.rows[kept].iloc[np.unique(ids, return_index=True)[1]].to_numpy()
    return categorical(ids, [json.dumps(dict(zip(kept, map(answers.category, row), strict=True))) for row in firsts])


def _persons(grid: Grid, frame: pd.DataFrame) -> pd.Series | float:
    """A hash of each id. Without follow-up, an id may come again in another place or year."""
    if "id" not in grid:
        return np.nan
    ids = grid.rows["id"].cat.categories.str.strip()[grid.rows["id"].cat.codes.to_numpy()]
    grid.refuse(np.asarray(ids == ""), "id is blank. Fill it in, or remove the column.")
    keys = frame[[] if "died" in grid else ["geo", "year_start"]].assign(id=ids)
    persons = pd.util.hash_pandas_object(keys, index=False, categorize=False).astype("int64")
    if (repeated := persons.duplicated().to_numpy()).any():
        first = frame["line"][persons == persons[repeated.argmax()]].iloc[0] + grid.source.lines_before
        grid.refuse(repeated, f"the id repeats that of line {first}. Keep one row for each person.")
    return persons


def _count_left_out(grid: Grid, frame: pd.DataFrame) -> None:
    """These people stay in the table, because their PSUs are part of the design."""
    remaining = pd.Series(True, frame.index)
    for reason, is_out in {
        f"under {answers.YOUNGEST_AGE}": frame["age"] < answers.YOUNGEST_AGE,
        "age or sex unknown": frame["age"].isna() | frame["sex"].isna(),
        "smoking unknown": frame["smoking"].isna(),
        "weight of zero": frame["weight"] == 0,
    }.items():
        grid.parsed.dropped[reason] += int((remaining & is_out).sum())
        remaining &= ~is_out
    if "died" in grid and (lost := int((remaining & frame["died"].isna()).sum())):
        grid.parsed.notes.append(f"{lost:,} not followed, counted for prevalence only")
