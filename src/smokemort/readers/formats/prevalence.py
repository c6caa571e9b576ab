"""Smoking prevalence, given as shares or as percentages."""

from functools import partial

import numpy as np
import pandas as pd

from smokemort.readers.parsed import OPEN_AGE, UNKNOWN_AGE
from smokemort.readers.source import how_to_hint
from smokemort.readers.tables.columns import Columns
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import numbers, smoking
from smokemort.readers.vocabulary.names import fold

GROUPS = ("current", "former", "never")
_SHARES = (*GROUPS, "second_hand")
# An age group that holds both of these ages is that of all adults.
_YOUNG_ADULT, _OLDER_ADULT = 25, 49
# A share among percentages is about a hundredth of its neighbours; a true low percentage is not.
_STRAY_RATIO = 40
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


def shares(table: Columns, keys: pd.DataFrame, *, is_said_percent: bool = False) -> pd.DataFrame:
    grid = table.grid
    found = {group: column for group in smoking.GROUPS if (column := table.find(group))}
    given = pd.DataFrame({group: numbers.decimals(grid, column) for group, column in found.items()})
    has_sign = pd.DataFrame({group: grid.where(column, _has_sign) for group, column in found.items()})
    is_percent = _is_percent(grid, given, has_sign, keys)
    grid.parsed.notes.append(f"prevalence was taken as {'percentages' if is_percent else 'shares (0 to 1)'}")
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


def _is_percent(grid: Grid, given: pd.DataFrame, has_sign: pd.DataFrame, keys: pd.DataFrame) -> bool:
    if grid.source.hints.prevalence_unit:
        return grid.source.hints.prevalence_unit == "percent" or bool(has_sign.any(axis=None))
    is_large = (given > 1) | has_sign
    if not is_large.any(axis=None):
        return False
    survey = [keys[name] for name in ("geo", "subgroup", "year_start", "sex")]
    typical = given.where(is_large).groupby(keys["sex"], observed=True).transform("median")
    looks_like_share = (given > 0) & ~is_large
    if not has_sign.any(axis=None):
        stands_alone = ~is_large.groupby(survey, observed=True).transform("any")
        looks_like_share &= stands_alone | (given * _STRAY_RATIO < typical)
    if (rows := looks_like_share.any(axis=1).to_numpy()).any():
        share = given.where(looks_like_share).iloc[rows.argmax()].max()
        grid.refuse(
            rows,
            f"prevalence seems to mix shares ({share:g}) and percentages ({np.nanmax(given):g}). "
            f"Use one of them; if all are percentages, {how_to_hint('prevalence_unit')}.",
        )
    return True
