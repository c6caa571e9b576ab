"""CDC WONDER exports of deaths and populations, as downloaded or as saved again by a spreadsheet."""

import csv
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from smokemort.readers.formats import (
    wonder_basis,
    wonder_causes,
    wonder_counts,
    wonder_filters,
    wonder_places,
    wonder_query,
)
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import BLANKS, Source, how_to_hint
from smokemort.readers.tables import cells, decoding
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import icd, values
from smokemort.readers.vocabulary.names import snake

_FOOTER = r'^"?[\'=]?---'


def _groupings(names: list[str]) -> list[str]:
    return [name for name in names if f"{name}_code" in names]


def _is_header(names: list[str]) -> bool:
    has_wonder_ages = any(name.endswith(("year_age_groups", "year_ages")) for name in _groupings(names))
    is_wonder = has_wonder_ages or (names[0] == "notes" and bool(_groupings(names)))
    return is_wonder and bool({"deaths", "population"} & set(names))


def read(source: Source) -> Parsed | None:
    header = find_header(source, _is_header)
    if header is None:
        return None
    first_row = "".join(decoding.head_text(source).split("\n")[header.line : header.line + 1])
    first_cells = next(csv.reader([first_row], delimiter=header.delimiter), [])
    if header.names[0] != "notes" and first_cells[:1] == [""] and len(first_cells) > len(header.names):
        # The heading Notes was deleted, and its column was not.
        header.names.insert(0, "notes")
    # WONDER writes Latin-1.
    return _Export(Grid(replace(source, usual_encoding="latin-1"), header, "CDC WONDER", end=_FOOTER)).read()


class _Export:
    def __init__(self, grid: Grid) -> None:
        self.grid, self.source = grid, grid.source
        self.query = wonder_query.parse(grid.footer, grid.delimiter)
        self.groupings: dict[str, list[str]] = defaultdict(list)
        for name in _groupings(list(grid.rows)):
            self.groupings[wonder_query.dimension(name)].append(name)
        self.ages = wonder_filters.ages(self.source, self.query)

    def read(self) -> Parsed:
        grid = self.grid
        self._refuse_what_cannot_serve()
        if not self.query.is_known:
            grid.parsed.notes.append("the footer is missing: filters are unknown, and absent rows are not zero")
        totals = self._drop_totals()
        for column in self.groupings["year"]:
            grid.drop(grid.where(column, lambda text: "partial" in text), "year not yet complete")
        for column in self.groupings["sex"]:
            cells.keep_one_sex(grid, column)
        if grid.rows.empty:
            raise self.source.error("none of its rows holds a whole year. Export whole years.")
        if self.ages and self.groupings["age"]:
            wonder_filters.refuse_cut_ages(grid, self._column("age"), self.ages)
        wonder_basis.describe(grid, self.query, self.groupings, self._spans("year"))
        if "deaths" in grid:
            self._deaths(totals)
        if "population" in grid:
            frame = self._keys().assign(population=wonder_counts.counts(grid, "population")[0])
            grid.parsed.add("population", cells.as_population(frame))
            grid.parsed.states_person_years = True
        return grid.parsed

    def _refuse_what_cannot_serve(self) -> None:
        if self.groupings["multiple_cause"] or self.query.filters("multiple_cause"):
            raise self.source.error(
                "it counts mentions of a cause (MCD), so one death can count several times. "
                "Export it again by underlying cause (UCD)."
            )
        if self.groupings["other"]:
            raise self.source.error(f"it is grouped by {self.groupings['other'][0]}. Export it again without.")
        wonder_filters.refuse_unknown(self.source, self.query)
        wonder_filters.years(self.source, self.query, is_grouped=bool(self.groupings["year"]))
        lacking = [kind for kind in ("age", "sex", "year") if not self.groupings[kind] and not self._fixed(kind)]
        if lacking:
            names = {"age": "Five-Year Age Groups", "sex": "Sex", "year": "Year"}
            footer = "" if self.query.is_known else ", and its footer is cut off"
            last = lacking[-1]
            setting = "" if self.query.values(last) else f"; if it holds just one {last}, {how_to_hint(last)}"
            problem = (
                f"this WONDER export has no {' and no '.join(lacking)}{footer}. Export it again with Group "
                f"Results By {' and '.join(names[kind] for kind in lacking)}{setting}"
            )
            # Only a footer that is lost could have held the one value.
            raise self.source.needs(problem, *([{kind: BLANKS[kind] for kind in lacking}] if footer else []))

    def _fixed(self, kind: str) -> str | None:
        return wonder_filters.only_value(self.source, self.query, kind)

    def _drop_totals(self) -> pd.DataFrame:
        """Drop the subtotal rows. Returns those that count all causes in a cell whose causes are partly hidden."""
        grid = self.grid
        is_blank = {
            kind: np.array([grid.where(name, "".__eq__) for name in names])
            for kind, names in self.groupings.items()
            if names
        }
        is_total = np.vstack(list(is_blank.values())).sum(axis=0) > 0
        if "notes" in grid:
            is_marked = grid.where("notes", values.is_total)
            grid.refuse(is_total & ~is_marked, "the row is cut short. Export the file again.")
            is_total = is_marked

        def total_over(kind: str) -> np.ndarray:
            if kind not in is_blank:
                return np.zeros(len(grid.rows), bool)
            others = [blank for name, blank in is_blank.items() if name != kind]
            return is_blank[kind].all(axis=0) & ~np.any([blank.any(axis=0) for blank in others], axis=0)

        hides_causes = self.query.is_known and not self.query.shows_suppressed and not self.query.values("cause")
        kept = grid.rows[total_over("cause") & hides_causes & (not self.groupings["month"])]
        if (year_totals := total_over("month")).any():
            # A year's total includes its suppressed months. Where it is suppressed itself, they give its range.
            keys = [grid.rows[name] for kind, names in self.groupings.items() if kind != "month" for name in names]
            has_number = year_totals & ~np.isnan(wonder_counts.counts(grid, "deaths")[0])
            in_year = pd.DataFrame({"is_totalled": has_number, "has_months": ~is_total}, grid.rows.index)
            in_year = in_year.groupby(keys or np.zeros(len(in_year)), observed=True).transform("any")
            is_counted = ~is_total & in_year["is_totalled"].to_numpy()
            is_total &= ~(has_number | (year_totals & ~in_year["has_months"].to_numpy()))
            grid.drop(is_counted, "month, counted in its year's total")
            is_total = is_total[~is_counted]
        grid.drop(is_total, "total")
        if len(kept):
            grid.parsed.dropped["total"] -= len(kept)
        return kept

    def _deaths(self, totals: pd.DataFrame) -> None:
        grid = self.grid
        years = self._spans("year")
        systems = {icd.system_of_year(year) for year in (years.min(), years.max())}
        if len(systems) > 1 and (self.groupings["cause"] or self.query.values("cause")):
            raise self.source.error("its years span two ICD revisions. Export each revision's years apart.")
        small = wonder_counts.small_range(grid, self.query)
        causes = wonder_causes.read(grid, self.query, self.groupings["cause"], min(systems), int(years.max()))
        frame = self._keys().assign(**cells.cause_columns(causes.ids, causes.found))
        months = self.groupings["month"]
        is_total = grid.where(months[0], "".__eq__) if months else np.zeros(len(frame), bool)
        frame = frame.assign(**wonder_counts.deaths(grid, small, is_total))
        if months:
            frame = wonder_counts.add_up_months(frame, is_total, self.query, small)
        if len(totals):
            rows, grid.rows = grid.rows, totals
            counts = wonder_counts.deaths(grid, small, np.ones(len(totals), bool))
            extra = self._keys().assign(code_system="name", cause="all_causes", **counts)
            frame, grid.rows = pd.concat([frame, extra], ignore_index=True), rows
        has_gaps = bool(self.groupings["age"]) and wonder_filters.leaves_gaps(self.ages)
        if has_gaps:
            grid.parsed.notes.append("the age filter leaves gaps, so absent rows are not zero")
        elif not self.query.shows_suppressed and self.query.is_known:
            grid.parsed.notes.append("suppressed rows are hidden, so absent rows are not zero")
            # A year with no row stands for twelve hidden months.
            rows_hidden = 12 * int((years[1] - years[0]).max() + 1) if months else 1
            grid.parsed.basis.hidden_at_least = small[0]
            grid.parsed.basis.hidden_at_most = small[1] * rows_hidden
        deaths = cells.as_deaths(
            frame,
            absent_is_zero=self.query.shows_suppressed and not has_gaps,
            covers_all_causes=causes.covers_all_causes,
            is_grouped=not self.groupings["cause"] or any(icd.is_group(cause) for _, cause in causes.found),
        )
        grid.parsed.add("deaths", deaths)

    def _keys(self) -> pd.DataFrame:
        frame = pd.DataFrame(index=range(len(self.grid.rows)))
        frame["geo"] = wonder_places.read(self.grid, self.query, self.groupings["geo"])
        frame["subgroup"] = self._subgroups()
        frame["sex"] = self.grid.labels(self._column("sex"), values.one_sex)
        frame["year_start"], frame["year_end"] = self._spans("year")
        frame["age_start"], frame["age_end"] = self._spans("age")
        return frame

    def _column(self, kind: str) -> str:
        """The label column, which a spreadsheet leaves whole where it turns age codes into dates."""
        if names := self.groupings[kind]:
            return max(names, key=lambda name: self.grid.rows[name].nunique())
        return self.grid.constant(kind, self._fixed(kind) or "")

    def _spans(self, kind: str) -> np.ndarray:
        parse = values.age if kind == "age" else wonder_filters.year
        return self.grid.spans(self._column(kind), parse)

    def _subgroups(self) -> pd.Categorical | str:
        # Race comes before origin, so that the name does not depend on the order of the groupings.
        grouped = sorted(self.groupings["subgroup"], key=_subgroup_order)
        limits = {name: items for name, items in self.query.filters("subgroup").items() if name not in grouped}
        fixed = {name: "+".join(map(_subgroup_word, items)) for name, items in limits.items()}
        if education := wonder_filters.education(self.source, self.query):
            fixed["other"] = education

        def name(*labels: str) -> str:
            words = fixed | dict(zip(grouped, map(_subgroup_word, labels), strict=True))
            return "_".join(words[key] for key in sorted(words, key=_subgroup_order))

        if grouped:
            return self.grid.labels(grouped, name)
        return name() or values.subgroup(self.source.hints.subgroup or "")


def _subgroup_order(name: str) -> tuple[bool, str]:
    return "race" not in name, name


def _subgroup_word(text: str) -> str:
    return snake(values.subgroup(text))
