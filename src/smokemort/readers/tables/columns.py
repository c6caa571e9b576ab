"""The columns of the plain format, the other names they go by, and the cell that they identify."""

from functools import partial

import numpy as np
import pandas as pd

from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import places, values
from smokemort.readers.vocabulary.names import clean

_SYNONYMS = {
    "geo": "geography place location area state state_name state_code state_fips fips fips_code country "
    "country_name country_code iso3 region division county county_fips district province",
    "year": "years period calendar_year year_of_death yr",
    "sex": "gender",
    "age": "ages age_group age_groups agegroup age_band age_range agegrp age_grp age_years",
    "subgroup": "sub_group race race_ethnicity ethnicity education group",
    "cause": "causes cause_of_death cause_code underlying_cause icd icd_code code disease",
    "code_system": "codesystem icd_version icd_revision revision",
    "deaths": "death death_count deaths_count number_of_deaths no_of_deaths n_deaths num_deaths total_deaths",
    "population": "pop exposure exposures person_years population_count total_population",
    "current": "current_smokers current_smoker current_smoking current_percent prevalence smoking_prevalence",
    "former": "former_smokers former_smoker former_smoking former_percent ex_smokers",
    "never": "never_smokers never_smoker never_percent never_smoker_share",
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


def canonical(names: list[str]) -> set[str]:
    """The plain-format columns among the names of a header, and the names that are no synonym."""
    found = {_CANONICAL.get(name, name) for name in names}
    if "cause" in found and found & _COUNT_NAMES:
        found.add("deaths")
    return found


def plain_name(name: str) -> str | None:
    return _CANONICAL.get(name)


def known_count(names: list[str]) -> int:
    return len(canonical(names) & set(_SYNONYMS))


class Columns:
    """Finds the columns of a grid by their plain-format names, and notes which were used."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._used: set[str] = set()

    def find(self, name: str) -> str | None:
        synonyms = [name] if name in self.grid else _SYNONYMS.get(name, "").split()
        found = [column for column in synonyms if column in self.grid]
        if name == "deaths" and not found and "cause" in canonical(list(self.grid.rows)):
            found = sorted(_COUNT_NAMES & set(self.grid.rows))
        if len(found) > 1 and not (name == "geo" and self._say_the_same(found)):
            raise self.grid.source.error(
                f"the columns {' and '.join(found)} could each be `{name}`. Rename the right one to {name}."
            )
        self._used.update(found)
        return found[0] if found else None

    def _say_the_same(self, names: list[str]) -> bool:
        pairs = self.grid.rows[names].drop_duplicates()
        return all(pairs[name].is_unique for name in names)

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
                raise self.grid.source.error(f"its rows are not broken down by {name}, which every method needs.")
            if not is_total.all():
                self.grid.drop(is_total, reason)
        cells.keep_one_sex(self.grid, self.require("sex"))

    def _lacks_keys(self) -> np.ndarray:
        return self.grid.where(self.require("sex"), "".__eq__)

    def place_labels(self, column: str, *, may_be_blank: bool = False) -> pd.Categorical:
        grid = self.grid
        naming = places.Places(grid.distinct(column), column)
        grid.parsed.basis.has_fips_codes |= "fips" in column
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
        return frame

    def ages(self, column: str, *, blank_is_all: bool = False) -> np.ndarray:
        spans = self.grid.spans(column, partial(_age, blank_is_all))
        single = np.unique(spans[0][(spans[0] == spans[1]) & (spans[0] > 1)])
        if len(single) > 2 and not (single % 5).any():
            raise self.grid.source.error(
                f"the ages {', '.join(map(str, single[:3]))}... look like the starts of age groups, but a "
                "number alone is a single year of age. Write the groups in full, like 50-54 and 85+."
            )
        return spans

    def refuse_hidden_breakdown(self, keys: pd.DataFrame) -> None:
        """Rows told apart only by a column that we ignore would be taken for repeats of one cell."""
        unused = self.unused()
        if not unused:
            return
        self.grid.parsed.notes.append(f"columns not used: {', '.join(unused)}")
        rest = self.grid.rows[unused].reset_index(drop=True).add_prefix("unused_")
        self.grid.refuse(
            (keys.duplicated() & ~pd.concat([keys, rest], axis=1).duplicated()).to_numpy(),
            f"the row repeats an earlier cell but differs under {', '.join(unused)}. If that column tells "
            f"populations apart, rename it to `subgroup`; otherwise add the rows up.",
        )


def _age(blank_is_all: bool, text: str) -> tuple[int, int]:
    if blank_is_all:
        return values.known_age("0+" if not text or values.is_total(text) else text)
    return values.age(text)
