"""The plain format: deaths, population, prevalence and geography in named columns."""

from itertools import pairwise

import numpy as np
import pandas as pd

from smokemort.readers.formats import prevalence
from smokemort.readers.parsed import OPEN_AGE, Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import cells, columns, repeats
from smokemort.readers.tables.columns import Columns, NotPlainError
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import causes, icd, numbers, periods, quantities, subgroups, values
from smokemort.readers.vocabulary.names import clean

_MEASURES = {"deaths", "population", *prevalence.GROUPS}
_KEYS = {"geo", "year", "sex", "age", "cause"}


def _is_header(names: list[str]) -> bool:
    found = columns.canonical(names)
    return found >= {"geo", "parent"} or bool(found & _MEASURES and found & _KEYS)


def is_complete(source: Source) -> bool:
    """Whether a file has every column of a plain table, so that it can be no other kind."""

    def has_all(names: list[str]) -> bool:
        found = columns.canonical(names)
        return found >= {"geo", "parent"} or (found >= _KEYS - {"cause"} and bool(found & _MEASURES))

    return find_header(source, has_all) is not None


def _names(source: Source) -> list[str]:
    header = find_header(source, _is_header)
    return header.names if header else []


def has_counts(source: Source) -> bool:
    found = columns.canonical(_names(source))
    return bool(found & {"deaths", "population"}) and not found & {"parent", *prevalence.GROUPS}


def has_more_columns(source: Source) -> bool:
    return any(name and not columns.plain_name(name) for name in _names(source))


def has_doubtful_ages(parsed: Parsed) -> bool:
    """Whether age groups overlap, lack counts or have no open end, so that a total of ages could tell more."""
    for role in {"deaths", "population"} & set(parsed.tables):
        table = parsed.tables[role]
        spans = sorted(set(zip(table["age_start"].to_pylist(), table["age_end"].to_pylist(), strict=True)))
        if spans[-1][1] < OPEN_AGE or table[role].null_count or any(a[1] >= b[0] for a, b in pairwise(spans)):
            return True
    return "no population given" in parsed.dropped


def read(source: Source) -> Parsed | None:
    # A title such as "Deaths, age, sex" can look like a header, so prefer a line that is plainly one.
    header = find_header(source, lambda names: _is_header(names) and columns.known_count(names) >= 5)
    header = header or find_header(source, _is_header)
    if header is None:
        return None
    table = Columns(grid := Grid(source, header, "plain"))
    if table.find("parent"):
        return _geography(table)
    grid.drop_notes()
    _refuse_more_than_plain(grid)
    table.drop_totals()
    causes_found = _causes(table) if table.find("deaths") else None
    frame = table.cell_keys()
    if causes_found:
        frame = frame.assign(**cells.cause_columns(*causes_found))
        deaths = _deaths(table, frame)
    if column := table.find("population"):
        population, _ = _counts(grid, frame, column)
        grid.parsed.add("population", cells.as_population(frame.assign(population=population)))
        grid.parsed.states_person_years = column == "person_years"
        if not causes_found and (missing := int(np.isnan(population).sum())):
            grid.parsed.dropped["no population given"] += missing
        if not causes_found and "population" in grid.parsed.tables:
            grid.parsed.dropped.update({repeats.REASON: len(frame) - missing - len(grid.parsed.tables["population"])})
            grid.parsed.dropped = +grid.parsed.dropped
    if any(table.find(group) for group in prevalence.GROUPS):
        grid.parsed.add("prevalence", prevalence.shares(table, frame))
    table.refuse_hidden_breakdown(frame)
    if causes_found:
        _add_deaths(grid, deaths, causes_found[1])
    return grid.parsed


def _refuse_more_than_plain(grid: Grid) -> None:
    names = list(grid.rows)
    has_counts = bool(columns.canonical(names) & {"deaths", "population"})
    if len(grid.rows) > 1 and quantities.is_row_of_units([clean(text) for text in grid.rows.iloc[0]]):
        if has_counts:
            raise NotPlainError(grid.source.error("a row of units stands under the header. Remove it."))
        grid.drop(np.arange(len(grid.rows)) == 0, "row of units")
    if parts := [name for name in names if periods.parts_of_year(name) and has_counts]:
        raise NotPlainError(grid.source.error(f"its rows are parts of years, under {parts[0]}. Give whole years."))
    is_said = any(columns.plain_name(name) in ("deaths", "population") for name in names)
    for name in (name for name in names if has_counts and not is_said and not columns.plain_name(name)):
        if not set(map(quantities.kind, grid.distinct(name))) & {None, "deaths"}:
            raise grid.source.error(f"under {name} it has {grid.distinct(name)[0]!r}, so its counts are not deaths.")
    if "group" in grid and all(map(subgroups.is_way_of_counting, grid.distinct("group"))):
        raise NotPlainError(grid.source.error("its column group holds no subgroups. Remove it."))


def _causes(table: Columns) -> tuple[np.ndarray, list[causes.Cause]]:
    grid = table.grid
    # A column named after a revision, such as ICD10, gives both the codes and their system.
    named = [(system, column) for system in icd.SYSTEMS if (column := table.find(system))]
    if len(named) == 1 and "cause" not in grid:
        column, system = named[0][1], table.constant("code_system", named[0][0])
    else:
        column, system = table.require("cause"), table.optional("code_system")
    grid.parse(system, causes.code_system)
    last_year = int(grid.spans(table.require("year"), values.years).max(initial=0))
    ids, found = grid.parse(
        [column, system], lambda text, name: causes.cause(text, causes.code_system(name), last_year)
    )
    return cells.drop_subtotals(grid, ids, found), found


def _deaths(table: Columns, frame: pd.DataFrame) -> pd.DataFrame:
    grid = table.grid
    deaths, status = _counts(grid, frame, table.require("deaths"))
    return frame.assign(deaths=deaths, status=status, **cells.bound_columns(grid, table.require("deaths"), deaths))


def _add_deaths(grid: Grid, frame: pd.DataFrame, found: list[causes.Cause]) -> None:
    if (is_repeat := frame.duplicated()).any():
        rows = frame.assign(line=grid.rows.index.to_numpy())
        repeats.ask_if_separate(grid.source, rows, [*cells.KEYS, "cause"], "deaths", "line")
        grid.parsed.dropped[repeats.REASON] += int(is_repeat.sum())
        frame = frame[~is_repeat]
    _refuse_category_totals(grid, frame)
    lost_subtotals = "subtotal of causes" in grid.parsed.dropped
    grid.parsed.add(
        "deaths",
        cells.as_deaths(
            frame,
            absent_is_zero=True,
            covers_all_causes=causes.reaches_beyond_neoplasms(found) and not lost_subtotals,
            is_grouped=any(icd.is_group(cause) for _, cause in found),
        ),
    )


def _counts(grid: Grid, frame: pd.DataFrame, column: str) -> tuple[np.ndarray, pd.Categorical]:
    counts, status = numbers.counts(grid, column)
    if np.isnan(counts).any():
        numbers.note_dashes(grid, column)
    if (negative := counts < 0).any():
        row = frame.iloc[negative.argmax()]
        cell = [
            row["geo"],
            values.span_label(row["year_start"], row["year_end"]),
            row["sex"],
            f"age {values.age_label(row['age_start'], row['age_end'])}",
            *([row["cause"]] if "cause" in row else []),
        ]
        grid.refuse(negative, f"{column} is negative ({counts[negative][0]:g}) for {', '.join(cell)}.")
    return counts, status


def _refuse_category_totals(grid: Grid, frame: pd.DataFrame) -> None:
    """C34 beside C34.1 is usually "no fourth character"; where it always equals their sum it is a total."""
    codes = frame["cause"].cat.categories
    categories = {code[:3] for code in codes if len(code) > 3 and not icd.is_group(code)} & set(codes)
    rows = frame[frame["cause"].isin([code for code in codes if code[:3] in categories])]
    if rows.empty:
        return
    text = rows["cause"].astype(str)
    keys = [*(rows[key] for key in cells.KEYS), text.str[:3], text.str.len() == 3]
    sums = rows.groupby(keys, observed=True)["deaths"].sum().unstack()
    if sums.shape[1] < 2:
        return
    both = sums[(sums[True] > 0) & (sums[False] > 0)]
    by_category = (both[True] == both[False]).groupby(level=-1).all()
    enough = both[True].groupby(level=-1).sum() >= 20
    for category in by_category.index[by_category & enough]:
        grid.refuse(
            (frame["cause"] == category).to_numpy(),
            f"{category} equals the sum of its subcodes, which are listed too, so those deaths would "
            "count twice. Remove the three-character totals or the subcodes.",
        )


def _geography(table: Columns) -> Parsed:
    grid, geo, parent = table.grid, table.require("geo"), table.require("parent")
    frame = pd.DataFrame(
        {
            "geo": table.place_labels(geo),
            "parent": table.place_labels(parent, may_be_blank=True),
            "geo_level": grid.labels(table.optional("level"), lambda text: text or None),
        }
    )
    grid.parsed.places.parents = set(frame["parent"][frame["geo"].isin(grid.parsed.places.open)].dropna())
    grid.parsed.add("geography", frame)
    return grid.parsed
