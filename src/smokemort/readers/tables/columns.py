"""The columns of the plain format, the other names they go by, and the cell that they identify."""

import re
from functools import partial

import numpy as np
import pandas as pd

from smokemort.errors import InputError
from smokemort.readers.tables import cells, place_columns
from smokemort.readers.tables.grid import Grid, LabelError
from smokemort.readers.vocabulary import numbers, places, values
from smokemort.readers.vocabulary.names import clean

_SYNONYMS = {
    "geo": "geography place location area state state_name state_code state_fips fips fips_code country "
    "country_name country_code iso3 region division county county_fips district province",
    "year": "years period calendar_year year_of_death yr",
    "sex": "gender",
    "age": "ages age_group age_groups agegroup age_band age_range agegrp age_grp age_years "
    "age_group_years age_in_years",
    "subgroup": "sub_group race race_ethnicity ethnicity education group",
    "cause": "causes cause_of_death cause_code underlying_cause icd icd_code code disease",
    "code_system": "codesystem icd_version icd_revision revision",
    "deaths": "death death_count deaths_count number_of_deaths no_of_deaths n_deaths num_deaths total_deaths",
    "population": "pop exposure exposures person_years population_count total_population",
    "current": "current_smokers current_smoker current_smoking current_percent prevalence smoking_prevalence",
    "former": "former_smokers former_smoker former_smoking former_percent ex_smokers",
    "never": "never_smokers never_smoker never_percent never_smoker_share",
    "second_hand": "secondhand second_hand_smoke secondhand_smoke second_hand_percent",
    "current_std_error": "current_se current_stderr current_standard_error se_current prevalence_se se std_error "
    "std_err stderr standard_error",
    "former_std_error": "former_se former_stderr former_standard_error se_former",
    "parent": "parent_geo",
    "level": "geo_level",
    "set": "set_name source reference name",
    "coefficient": "beta coef",
    "impact_ratio": "sir smoking_impact_ratio ratio",
    "current_risk": "rr relative_risk rr_current current_rr relative_risk_current",
    "former_risk": "rr_former former_rr relative_risk_former",
    "current_lower": "lower rr_lower rr_current_lower current_rr_lower current_risk_lower",
    "current_upper": "upper rr_upper rr_current_upper current_rr_upper current_risk_upper",
    "former_lower": "rr_former_lower former_rr_lower former_risk_lower",
    "former_upper": "rr_former_upper former_rr_upper former_risk_upper",
    "weight": "standard_population",
    **{f"icd{number}": f"icd_{number} icd{number}_code icd_{number}_code" for number in (7, 8, 9, 10)},
}
_CANONICAL = {synonym: name for name, synonyms in _SYNONYMS.items() for synonym in (name, *synonyms.split())}
_COUNT_NAMES = {"count", "number", "n"}
_HIGHEST_AGE_CODE = 25


class NotPlainError(InputError):
    """The table has more than the plain format can say. The table engine may be able to read it."""


def canonical(names: list[str]) -> set[str]:
    """The plain-format columns among the names of a header, and the names that are no synonym."""
    found = {plain_name(name) or name for name in names}
    if "cause" in found and found & _COUNT_NAMES:
        found.add("deaths")
    return found


def plain_name(name: str) -> str | None:
    return _CANONICAL.get(name) or (None if place_columns.level_of(name) is None else "geo")


def place_names(names: list[str]) -> list[str]:
    """The columns of places. Of those that say the same, the first is read."""
    usual = [name for name in ("geo", *_SYNONYMS["geo"].split()) if name in names]
    return usual + [name for name in names if name not in usual and plain_name(name) == "geo"]


def known_count(names: list[str]) -> int:
    return len(canonical(names) & set(_SYNONYMS))


class Columns:
    """Finds the columns of a grid by their plain-format names, and notes which were used."""

    def __init__(self, grid: Grid, place: tuple[str, str] | None = None) -> None:
        """`place` is the column of places with its heading, where the table's have been joined already."""
        self.grid, self._place = grid, place
        self._used: set[str] = set()

    def find(self, name: str) -> str | None:
        if name == "geo":
            return self._find_place()
        synonyms = [name] if name in self.grid else _SYNONYMS.get(name, "").split()
        found = [column for column in synonyms if column in self.grid]
        if name == "deaths" and not found and "cause" in canonical(list(self.grid.rows)):
            found = sorted(_COUNT_NAMES & set(self.grid.rows))
        if len(found) > 1:
            problem = f"the columns {' and '.join(found)} could each be `{name}`. Rename the right one to {name}."
            raise NotPlainError(self.grid.source.error(problem))
        self._used.update(found)
        return found[0] if found else None

    def _find_place(self) -> str | None:
        if not self._place and (found := place_names(list(self.grid.rows))):
            self._place = place_columns.join(self.grid, {name: name for name in found})
            self._used.update(found)
        return self._place[0] if self._place else None

    def require(self, name: str) -> str:
        """The column, or a constant one made from the user's hint."""
        if column := self.find(name):
            return column
        header = ", ".join(self.grid.rows)
        advice = f"it has no `{name}` column (its columns are {header}). Add one"
        if not hasattr(self.grid.source.hints, name):
            raise self.grid.source.error(f"{advice}.")
        return self.constant(name, self.grid.source.hint(name, str, advice))

    def optional(self, name: str, default: str = "") -> str:
        return self.find(name) or self.constant(name, getattr(self.grid.source.hints, name, None) or default)

    def constant(self, name: str, text: str) -> str:
        self._used.add(name)
        return self.grid.constant(name, text)

    def unused(self) -> list[str]:
        return [name for name in self.grid.rows if name not in self._used]

    def drop_totals(self) -> None:
        """Leave the rows that each hold one cell."""
        self.grid.drop(self.grid.where(str(self.grid.rows.columns[0]), values.is_total) & self._lacks_keys(), "total")
        for name, reason in (
            ("geo", "total of places"),
            ("year", "total of years"),
            ("age", "total of ages"),
        ):
            column = self.require(name)
            is_total = self.grid.where(column, values.is_total)
            if is_total.all() and name != "geo":
                problem = f"its rows are not broken down by {name}, which every method needs."
                raise LabelError(self.grid.source.error(problem))
            if not is_total.all():
                self.grid.drop(is_total, reason)
        cells.keep_one_sex(self.grid, self.require("sex"))

    def _lacks_keys(self) -> np.ndarray:
        return self.grid.where(self.require("sex"), "".__eq__)

    def place_labels(self, column: str, *, may_be_blank: bool = False) -> pd.Categorical:
        grid = self.grid
        heading = self._place[1] if self._place and self._place[0] == column else column
        naming = places.Places(grid.distinct(column), heading)
        if naming.is_fips:
            grid.parsed.notes.append(f"the numbers under {column} were taken as FIPS codes of US states")
        labels = grid.labels(column, lambda text: None if may_be_blank and not text else naming.name(text))
        for line, text in grid.rows[column].drop_duplicates().items():
            naming.record(grid.parsed.places, clean(text), int(line))
        return labels

    def cell_keys(self) -> pd.DataFrame:
        grid = self.grid
        frame = pd.DataFrame(
            {
                "geo": self.place_labels(self.require("geo")),
                "subgroup": grid.labels(self.optional("subgroup"), values.subgroup),
                "sex": grid.labels(self.require("sex"), values.one_sex),
            }
        )
        frame["year_start"], frame["year_end"] = grid.spans(self.require("year"), values.years)
        frame["age_start"], frame["age_end"] = self.ages(self.require("age"))
        return self._with_former_west(frame)

    def _with_former_west(self, frame: pd.DataFrame) -> pd.DataFrame:
        for text in self.grid.distinct(column := self.require("geo")):
            if found := places.FORMER_WEST.search(text):
                is_west = self.grid.where(column, text.__eq__) & (frame["year_start"] <= int(found[1]))
                if is_west.any():
                    frame["geo"] = frame["geo"].astype(str).mask(is_west, "West Germany").astype("category")
                    self.grid.parsed.notes.append(f"to {found[1]} its Germany is the former West, another place")
        return frame

    def filled(self, column: str) -> np.ndarray:
        """The numbers of a column that may have no blank."""
        found = numbers.decimals(self.grid, column)
        self.grid.refuse(np.isnan(found), f"{column} is blank. Fill it in, or remove the row.")
        return found

    def ages(self, column: str, *, blank_is_all: bool = False) -> np.ndarray:
        spans = self.grid.spans(column, partial(_age, blank_is_all))
        single = np.unique(spans[0][(spans[0] == spans[1]) & (spans[0] > 1)])
        if len(single) > 2 and not (single % 5).any():
            raise self.grid.source.error(
                f"the ages {', '.join(map(str, single[:3]))}... look like the starts of age groups, but a "
                "number alone is a single year of age. Write the groups in full, like 50-54 and 85+."
            )
        if are_age_codes(labels := self.grid.distinct(column)):
            problem = (
                f"the ages {', '.join(labels[:4])}... look like the codes of age groups. Write the groups in full."
            )
            raise NotPlainError(self.grid.source.error(problem))
        return spans

    def refuse_hidden_breakdown(self, keys: pd.DataFrame) -> None:
        """Rows told apart only by a column that we ignore would be taken for repeats of one cell."""
        unused = self.unused()
        if not unused:
            return
        self.grid.parsed.notes.append(f"columns not used: {', '.join(unused)}")
        rest = self.grid.rows[unused].reset_index(drop=True).add_prefix("unused_")
        is_repeat = (keys.duplicated() & ~pd.concat([keys, rest], axis=1).duplicated()).to_numpy()
        if is_repeat.any():
            problem = (
                f"the row repeats an earlier cell but differs under {', '.join(unused)}. If that column tells "
                "populations apart, rename it to `subgroup`; otherwise keep one kind of row."
            )
            raise NotPlainError(self.grid.source.error(problem, self.grid.line_of(is_repeat)))


def are_age_codes(labels: list[str]) -> bool:
    """Bare numbers that end in the twenties are not the ages of a table of deaths."""
    ages = [int(text) for text in labels if re.fullmatch("[0-9]{1,2}", text)]
    return len(ages) == len(labels) > 3 and max(ages) <= _HIGHEST_AGE_CODE


def _age(blank_is_all: bool, text: str) -> tuple[int, int]:
    if blank_is_all:
        return values.known_age("0+" if not text or values.is_total(text) else text)
    return values.age(text)
