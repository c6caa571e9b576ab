"""Smoking prevalence, given as shares or as percentages."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from smokemort.readers.parsed import OPEN_AGE, UNKNOWN_AGE
from smokemort.readers.tables import share_units
from smokemort.readers.tables.columns import Columns
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import numbers, smoking
from smokemort.readers.vocabulary.names import fold

GROUPS = ("current", "former", "never")
_SHARES = (*GROUPS, "second_hand")
# An age group that holds both of these ages is that of all adults.
_YOUNG_ADULT, _OLDER_ADULT = 25, 49
_ROUNDING = 0.015
_WIDTH_IN_STD_ERRORS = 2 * 1.959964
_LIMIT_NAMES = {
    "lower": ("lower", "low", "lcl", "lci", "ci_lower", "ci_low", "lower_ci", "lower_limit", "lower_95", "lower_95_ci"),
    "upper": (
        "upper",
        "high",
        "ucl",
        "uci",
        "ci_upper",
        "ci_high",
        "upper_ci",
        "upper_limit",
        "upper_95",
        "upper_95_ci",
    ),
}


def shares(table: Columns, keys: pd.DataFrame, texts: Sequence[str] = ()) -> pd.DataFrame:
    """`texts` are the title and headings of a table whose columns no longer bear them."""
    grid = table.grid
    found = {group: column for group in smoking.GROUPS if (column := table.find(group))}
    given = pd.DataFrame({group: numbers.decimals(grid, column) for group, column in found.items()})
    has_sign = pd.DataFrame({group: grid.where(column, _has_sign) for group, column in found.items()})
    says_percent = any(map(smoking.says_percent, (*texts, *grid.preamble, *found.values())))
    is_percent = share_units.is_percent(grid, given, has_sign, keys, says_percent=says_percent)
    if "current" not in given and {"daily", "occasional"} <= set(given):
        given["current"] = given["daily"] + given["occasional"]
        grid.parsed.notes.append("current smokers are the daily and the occasional ones together")
    result = (given / 100 if is_percent else given).reindex(columns=_SHARES)
    grid.refuse((keys["age_start"] == UNKNOWN_AGE).to_numpy(), "prevalence needs a known age.")
    grid.refuse(((result < 0) | (result > 1)).any(axis=1).to_numpy(), "prevalence is outside 0 to 100%.")
    groups = [group for group in given if group in GROUPS]
    grid.refuse(
        (result[groups].sum(axis=1) > 1 + _ROUNDING).to_numpy(), f"{' and '.join(groups)} add up to more than 100%."
    )
    grid.refuse(
        (result["second_hand"].notna() & result["current"].isna()).to_numpy(),
        "second_hand is a share of non-smokers, so the row needs current too.",
    )
    unit = 100 if is_percent else 1
    errors = {f"{group}_std_error": _std_errors(table, group, result[group].to_numpy(), unit) for group in GROUPS[:2]}
    rows = pd.concat([keys, result.add_suffix("_share")], axis=1).assign(is_approximate=False, **errors)
    return _for_every_age(grid, rows) if grid.source.hints.margins == "sex_only" else rows


def _for_every_age(grid: Grid, rows: pd.DataFrame) -> pd.DataFrame:
    """A share of all adults stands for the oldest too."""
    is_adults = (rows["age_start"] <= _YOUNG_ADULT) & (rows["age_end"] >= _OLDER_ADULT)
    if is_adults.any():
        grid.parsed.notes.append("approximate: each sex's share among all adults stands for every age")
    return rows.assign(age_end=rows["age_end"].mask(is_adults, OPEN_AGE), is_approximate=is_adults)


def _std_errors(table: Columns, group: str, share: np.ndarray, unit: int) -> np.ndarray:
    """From a column of standard errors, or else from 95% limits. Both are in the unit of the shares."""
    grid, errors = table.grid, np.full(len(share), np.nan)
    lower, upper = (_limit_column(table, group, end) for end in _LIMIT_NAMES)
    if not (lower or upper) and (both := _column_of_limits(table, group)):
        grid = _ends(grid, both)
        lower, upper = grid.rows.columns
    if bool(lower) != bool(upper):
        grid.parsed.notes.append(f"the limit under {lower or upper} is not used, because the other one is absent")
    if lower and upper:
        low, high = (_as_shares(grid, column, unit) for column in (lower, upper))
        grid.refuse(
            (low > share + 1e-9) | (high < share - 1e-9),
            f"{group} does not lie between {lower} and {upper}. Give the 95% limits in the same unit as {group}.",
        )
        errors = (high - low) / _WIDTH_IN_STD_ERRORS
    if column := table.find(f"{group}_std_error"):
        stated = _as_shares(table.grid, column, unit)
        grid.refuse(
            (stated < 0) | (stated > 0.5),
            f"{column} is not a possible standard error. Give it in the same unit as {group}.",
        )
        errors = np.where(np.isnan(stated), errors, stated)
    return np.where(np.isnan(share), np.nan, errors)


def _limit_column(table: Columns, group: str, end: str) -> str | None:
    """Limits that name no group are those of current smokers."""
    forms = [f"{group}_{{}}", f"{{}}_{group}", *(["prevalence_{}", "{}"] if group == "current" else [])]
    names = (form.format(name) for form in forms for name in _LIMIT_NAMES[end])
    return next((table.find(name) for name in names if name in table.grid), None)


def _column_of_limits(table: Columns, group: str) -> str | None:
    """The column that has both limits in a cell, as `26.0-36.4` under `95% CI`."""
    before = ""
    for name in table.grid.rows:
        terms, rest = smoking.split(name)
        # A heading that names no group is that of the share at its left.
        if not rest and smoking.statistics(terms) == ["limits"] and (smoking.group(terms) or before) == group:
            return table.find(name)
        before = smoking.group(terms) or ("current" if name == "prevalence" else before)
    return None


def _ends(grid: Grid, column: str) -> Grid:
    """A column for each end."""

    def end(at: int, text: str) -> str:
        found = smoking.LIMITS.fullmatch(fold(text))
        return found[at] if found else ""

    is_unread = grid.where(column, lambda text: not end(1, text) and not numbers.is_sign(text))
    if is_unread.any():
        grid.parsed.notes.append(
            f"limits that are not written like 26.0-36.4 are not used (line {grid.line_of(is_unread)})"
        )
    ends = {f"its {name} limit": grid.labels(column, partial(end, at)) for at, name in enumerate(_LIMIT_NAMES, 1)}
    return Grid.of(grid.source, pd.DataFrame(ends, grid.rows.index), grid.parsed, grid.delimiter)


def _as_shares(grid: Grid, column: str, unit: int) -> np.ndarray:
    return numbers.decimals(grid, column) / np.where(grid.where(column, _has_sign), 100, unit)


def _has_sign(text: str) -> bool:
    return text.endswith("%")
