"""CDC's "Behavioral Risk Factor Data: Tobacco Use", which gives smoking by sex or by age and never by both."""

import numpy as np
import pandas as pd

from smokemort.readers.parsed import OPEN_AGE, Parsed
from smokemort.readers.source import Blank, Source
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import numbers, places, values
from smokemort.readers.vocabulary.names import snake

_COLUMNS = {"year", "locationabbr", "measuredesc", "response", "data_value", "gender", "race", "age", "education"}
_ADULTS = (18, OPEN_AGE)
_SURVEY = ["geo", "year_start", "year_end"]
_NOTES = {
    "combine": "current smoking by sex and age is each age's share times the sex's share over that of all adults, "
    "and former smoking is the sex's share at every age, which understates it among the old",
    "sex_only": "each sex's share among all adults stands for every age, which overstates current smoking and "
    "understates former smoking among the old",
}


def read(source: Source) -> Parsed | None:
    header = find_header(source, _COLUMNS.issubset)
    if header is None:
        return None
    grid = Grid(source, header, "BRFSS tobacco use")
    rows = _margins(grid)
    if not (margins := source.hints.margins):
        raise source.needs(
            "this BRFSS table gives smoking by sex or by age, never by both, so it can serve only under an "
            "assumption. `combine` gives both sexes the same pattern by age, and `sex_only` gives all ages the "
            "same share. Either makes the results approximate. Choose one",
            {"margins": "combine"},
            {"margins": "sex_only"},
            ask={"margins": Blank("combine or sex_only")},
        )
    is_adults = (rows["age_start"] == _ADULTS[0]) & (rows["age_end"] == OPEN_AGE)
    by_sex = rows[is_adults & (rows["sex"] != "both")]
    found = by_sex[by_sex["group"] == "current"]
    if margins == "combine":
        both = rows[(rows["sex"] == "both") & (rows["group"] == "current")]
        found = _combined(found, both[~is_adults[both.index]], both[is_adults[both.index]])
    if found.empty:
        raise source.error("it lacks current smoking by sex, by age or for all adults. Download it without filters.")
    former = by_sex.loc[by_sex["group"] == "former", [*_SURVEY, "sex", "share", "std_error"]]
    found = found.merge(former, "left", [*_SURVEY, "sex"], suffixes=("", "_former"))
    grid.parsed.notes.append(f"approximate: {_NOTES[margins]}")
    grid.parsed.add(
        "prevalence",
        found.assign(
            subgroup="all",
            current_share=found["share"],
            former_share=found["share_former"],
            never_share=np.nan,
            second_hand_share=np.nan,
            is_approximate=True,
            current_std_error=found["std_error"],
            former_std_error=found["std_error_former"],
        ),
    )
    return grid.parsed


def _margins(grid: Grid) -> pd.DataFrame:
    """Current and former smoking among all races and grades, once each."""
    grid.drop(grid.where("locationabbr", "US".__eq__), "median of the states")
    grid.drop(np.asarray(grid.labels(["measuredesc", "response"], _group) == "other"), "another measure")
    for column, total in (("race", "all_races"), ("education", "all_grades")):
        grid.drop(np.asarray(grid.labels(column, snake) != total), "by race or education alone")
    grid.drop(~grid.where("data_value", bool), "no share given")
    if grid.rows.empty:
        raise grid.source.error("it has no rows of current smoking for all races. Download it without filters.")
    rows = pd.DataFrame(
        {
            "geo": grid.labels("locationabbr", str.upper).astype(str),
            "sex": grid.labels("gender", lambda text: "both" if text == "Overall" else values.sex(text)).astype(str),
            "group": grid.labels(["measuredesc", "response"], _group).astype(str),
            "share": numbers.decimals(grid, "data_value") / 100,
            "std_error": numbers.decimals(grid, "data_value_std_err") / 100 if "data_value_std_err" in grid else np.nan,
        }
    )
    rows["geo"] = rows["geo"].map(lambda code: code if places.is_known(code) else places.country(code))
    rows["year_start"], rows["year_end"] = grid.spans("year", values.years)
    rows["age_start"], rows["age_end"] = grid.spans(
        "age", lambda text: _ADULTS if values.is_total(text) else values.age(text)
    )
    grid.refuse(((rows["share"] < 0) | (rows["share"] > 1)).to_numpy(), "the share is outside 0 to 100%.")
    cell = [*_SURVEY, "sex", "group", "age_start", "age_end"]
    is_repeat = rows.duplicated(cell)
    grid.refuse((is_repeat & ~rows.duplicated([*cell, "share"])).to_numpy(), "it differs from an earlier row's share.")
    grid.drop(is_repeat.to_numpy(), "repeat of a cell")
    return rows[~is_repeat]


def _group(measure: str, response: str) -> str:
    names = {("current_smoking", ""): "current", ("smoking_status", "current"): "current"}
    return (names | {("smoking_status", "former"): "former"}).get((snake(measure), snake(response)), "other")


def _combined(by_sex: pd.DataFrame, by_age: pd.DataFrame, overall: pd.DataFrame) -> pd.DataFrame:
    """p(sex, age) = p(age) p(sex) / p(all), with the standard error by the delta method.

    A sex is part of the whole, so the relative variance of p(sex) / p(all) is that of p(sex) less that of p(all).
    """
    measures = ["share", "std_error"]
    rows = by_age.drop(columns="sex").merge(by_sex[[*_SURVEY, "sex", *measures]], on=_SURVEY, suffixes=("", "_sex"))
    rows = rows.merge(overall.loc[overall["share"] > 0, [*_SURVEY, *measures]], on=_SURVEY, suffixes=("", "_all"))
    age, sex, whole = ((rows[f"std_error{each}"] / rows[f"share{each}"]) ** 2 for each in ("", "_sex", "_all"))
    share = (rows["share"] * rows["share_sex"] / rows["share_all"]).clip(upper=1)
    return rows.assign(share=share, std_error=share * np.sqrt(age + (sex - whole).clip(lower=0)))
