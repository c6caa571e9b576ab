"""Whether smoking is given as shares or as percentages. Small numbers do not tell: in places 0.6% of women smoke."""

import numpy as np
import pandas as pd

from smokemort.readers.source import Blank, NeedsError, how_to_hint
from smokemort.readers.tables.grid import Grid

# The notes of a file, by which the other files of its dataset are judged.
PERCENTAGES, SHARES = "prevalence was taken as percentages", "prevalence was taken as shares (0 to 1)"
LIKELY_SHARES = f"{SHARES}, as it has two decimals or more; if it is percentages, set `prevalence_unit: percent`"
# A share among percentages is about a hundredth of its neighbours; a true low percentage is not.
_STRAY_RATIO = 40
# Of women, hardly any population has had more smokers than this at any age, or than the second at most ages.
_HIGHEST_SHARE, _HIGHEST_MEDIAN = 0.6, 0.45
# Before and after these ages, under 1% of men may smoke.
_SMOKING_AGES = (25, 84)


class SmallSharesError(NeedsError):
    """The numbers would do as shares and as percentages. The dataset's other files may show which is in use."""


def is_percent(
    grid: Grid, given: pd.DataFrame, has_sign: pd.DataFrame, keys: pd.DataFrame, *, says_percent: bool
) -> bool:
    """`given` has a column for each group of smokers. `says_percent` is whether a title or heading does."""
    if unit := grid.source.hints.prevalence_unit:
        note = PERCENTAGES if unit == "percent" or has_sign.any(axis=None) else SHARES
    elif ((given > 1) | has_sign).any(axis=None):
        _refuse_mixture(grid, given, has_sign, keys, says_percent=says_percent)
        note = PERCENTAGES
    else:
        note = _unit_of_small_numbers(grid, given, keys, says_percent=says_percent)
    grid.parsed.notes.append(note)
    return note == PERCENTAGES


def _unit_of_small_numbers(grid: Grid, given: pd.DataFrame, keys: pd.DataFrame, *, says_percent: bool) -> str:
    is_man = (keys["sex"] == "male") & (keys["age_end"] >= _SMOKING_AGES[0])
    smokers = given.drop(columns=["never", "second_hand"], errors="ignore").stack().dropna()
    # Nowhere do under 1% of men smoke, or have given up, and nowhere have under 1% of people never smoked.
    above_one_percent = (
        given[is_man & (keys["age_start"] <= _SMOKING_AGES[1])],
        given[is_man].filter(["former"]),
        given.filter(["never"]),
    )
    if any((numbers > 0).any(axis=None) for numbers in above_one_percent) or not smokers.any():
        return SHARES
    # A spreadsheet holds the 21% that it shows as 0.21.
    if says_percent and not grid.source.is_typed:
        return PERCENTAGES
    # Percentages are published to one decimal, which is too coarse for a share.
    is_coarse = np.allclose(smokers, smokers.round(1))
    of_women = given[keys["sex"] == "female"].drop(columns=["never", "second_hand"], errors="ignore").stack()
    if not (is_coarse or of_women.max() > _HIGHEST_SHARE or of_women.median() > _HIGHEST_MEDIAN):
        return LIKELY_SHARES
    largest = smokers.max()
    refusal = grid.source.needs(
        f"its numbers are all 1 or less, so {largest:g} could be {largest:g}% or {largest:.0%}. Say which",
        {"prevalence_unit": Blank(f"percent if it is {largest:g}%, or share if it is {largest:.0%}", "percent")},
    )
    raise refusal if of_women.max() > _HIGHEST_SHARE else SmallSharesError(str(refusal), refusal.choices)


def _refuse_mixture(
    grid: Grid, given: pd.DataFrame, has_sign: pd.DataFrame, keys: pd.DataFrame, *, says_percent: bool
) -> None:
    is_large = (given > 1) | has_sign
    survey = [keys[name] for name in ("geo", "subgroup", "year_start", "sex")]
    typical = given.where(is_large).groupby(keys["sex"], observed=True).transform("median")
    looks_like_share = (given > 0) & ~is_large
    if not has_sign.any(axis=None):
        stands_alone = ~is_large.groupby(survey, observed=True).transform("any")
        if says_percent:
            stands_alone.loc[keys["sex"] == "female"] = False
        looks_like_share &= stands_alone | (given * _STRAY_RATIO < typical)
    if (rows := looks_like_share.any(axis=1).to_numpy()).any():
        share = given.where(looks_like_share).iloc[rows.argmax()].max()
        raise grid.source.needs(
            f"prevalence seems to mix shares ({share:g}) and percentages ({np.nanmax(given):g}). "
            f"Use one of them; if all are percentages, {how_to_hint('prevalence_unit')}",
            {"prevalence_unit": Blank("percent, if all of them are", "percent")},
            line=grid.line_of(rows),
        )
