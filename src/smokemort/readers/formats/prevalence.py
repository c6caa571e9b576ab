"""Smoking prevalence, given as shares or as percentages."""

import numpy as np
import pandas as pd

from smokemort.readers.parsed import UNKNOWN_AGE
from smokemort.readers.source import how_to_hint
from smokemort.readers.tables.columns import Columns
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import numbers

GROUPS = ("current", "former", "never")
_SHARES = (*GROUPS, "second_hand")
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


def shares(table: Columns, keys: pd.DataFrame) -> pd.DataFrame:
    grid = table.grid
    found = {group: column for group in _SHARES if (column := table.find(group))}
    given = pd.DataFrame({group: numbers.decimals(grid, column) for group, column in found.items()})
    has_sign = pd.DataFrame({group: grid.where(column, _has_sign) for group, column in found.items()})
    is_percent = _is_percent(grid, given, has_sign, keys)
    grid.parsed.notes.append(f"prevalence was taken as {'percentages' if is_percent else 'shares (0 to 1)'}")
    result = (given / 100 if is_percent else given).reindex(columns=_SHARES)
    grid.refuse((keys["age_start"] == UNKNOWN_AGE).to_numpy(), "prevalence needs a known age.")
    grid.refuse(((result < 0) | (result > 1)).any(axis=1).to_numpy(), "prevalence is outside 0 to 100%.")
    groups = [group for group in found if group in GROUPS]
    grid.refuse(
        (result[groups].sum(axis=1) > 1 + _ROUNDING).to_numpy(), f"{' and '.join(groups)} add up to more than 100%."
    )
    grid.refuse(
        (result["second_hand"].notna() & result["current"].isna()).to_numpy(),
        "second_hand is a share of non-smokers, so the row needs current too.",
    )
    unit = 100 if is_percent else 1
    errors = {f"{group}_std_error": _std_errors(table, group, result[group].to_numpy(), unit) for group in GROUPS[:2]}
    return pd.concat([keys, result.add_suffix("_share")], axis=1).assign(is_approximate=False, **errors)


def _std_errors(table: Columns, group: str, share: np.ndarray, unit: int) -> np.ndarray:
    """From a column of standard errors, or else from 95% limits. Both are in the unit of the shares."""
    grid, errors = table.grid, np.full(len(share), np.nan)
    lower, upper = (_limit_column(table, group, end) for end in _LIMIT_NAMES)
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
        stated = _as_shares(grid, column, unit)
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
