"""Make the tables of deaths, population and prevalence from a table whose dimensions are known."""

import numpy as np
import pandas as pd

from smokemort.readers import units
from smokemort.readers.engine import age_groups, cause_groups, counts, keys, parts, shares
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid, categorical
from smokemort.readers.vocabulary import causes, icd, smoking

_SERIES = cells.KEYS[:-2]
_MARKS = ["is_total", "is_rest"]


def store(table: Table, scales: dict[str, float]) -> None:
    counts.strip_flags(table)
    whole = table.grid
    for measures, make in ((["deaths"], _deaths), (["population"], _population), (smoking.GROUPS, shares.store)):
        rows = whole.rows[whole.where(table.roles["measure"], measures.__contains__)]
        if len(rows):
            make(table, Grid.of(whole.source, rows, whole.parsed, whole.delimiter))
    if not whole.parsed.tables:
        raise whole.source.error("none of its cells has a number. Download it again for other years or places.")
    for role in scales.keys() & whole.parsed.tables.keys():
        units.scale(whole.parsed, role, scales[role])
    whole.parsed.population_is = table.words.hints.population_is
    whole.parsed.fills_gaps = bool(table.words.hints.fills_gaps)


def _counted(table: Table, grid: Grid, frame: pd.DataFrame, name: str, cell: list[str]) -> pd.DataFrame:
    own = Grid.of(grid.source, grid.rows[[VALUE]].set_axis([name], axis=1), grid.parsed, grid.delimiter)
    frame = parts.one_for_each_cell(table, grid, frame.assign(**counts.read(own, name)), [*cell, *_MARKS])
    if table.is_publishers:
        frame = counts.as_missing(frame, cells.negative(grid, frame["low"]))
    if len(negative := frame[frame["low"] < 0]):
        raise grid.source.error(f"{name} is negative ({negative['low'].iloc[0]:g}).", int(negative["line"].iloc[0]))
    return _without_sums_of_years(grid, frame)


def _without_sums_of_years(grid: Grid, frame: pd.DataFrame) -> pd.DataFrame:
    is_period = frame["year_start"] < frame["year_end"]
    if is_period.all() or not is_period.any():
        return frame
    place = ["geo", "subgroup", "sex"]
    held = set(frame.loc[~is_period, [*place, "year_start"]].drop_duplicates().itertuples(index=False, name=None))
    periods = pd.MultiIndex.from_frame(frame[[*place, "year_start", "year_end"]])
    sums = [
        (*key, start, end)
        for *key, start, end in periods[is_period].unique()
        if all((*key, year) in held for year in range(start, end + 1))
    ]
    is_sum = periods.isin(sums)
    grid.parsed.dropped["period beside its years"] += int(is_sum.sum())
    return frame[~is_sum]


def _deaths(table: Table, grid: Grid) -> None:
    frame = keys.parse(table, grid)
    last_year = int(frame["year_end"].max())
    ids, read = keys.parse_causes(table, grid, last_year)
    numbers = {cause: at for at, cause in enumerate(dict.fromkeys(read))}
    found = list(numbers)
    frame["cause"] = np.array([numbers[cause] for cause in read])[ids]
    is_first = ~frame["cause"].duplicated().to_numpy()
    labels = dict(zip(frame["cause"][is_first], grid.rows[table.roles["cause"]][is_first], strict=True))
    has_row_totals = keys.has_row_totals(table, grid)
    frame = _counted(table, grid, frame, "deaths", [*cells.KEYS, "cause"])
    frame, has_holes = age_groups.finest(table, frame, [*_SERIES, "cause"], are_counts=True)
    is_whole = table.words.hints.absent_rows != "unknown"
    was_grouped = any(icd.is_group(codes) for _, codes in found)
    frame = cause_groups.exclusive(table, frame, found, labels, absent_is_zero=is_whole and not has_holes)
    if not is_whole:
        frame = cause_groups.without_slips(grid, frame, found)
    held = [found[at] for at in frame["cause"].unique()]
    if has_row_totals and not _are_everything(held, last_year):
        cause_groups.refuse_row_totals(grid, frame, found)
    if is_whole and not table.lost_causes:
        covers_all_causes = causes.reaches_beyond_neoplasms(held)
    else:
        covers_all_causes = _are_everything(held, last_year)
    is_suppressed = frame["state"] == counts.SUPPRESSED
    frame = frame.assign(
        **cells.cause_columns(frame["cause"].to_numpy(), found),
        deaths=frame["low"].where(frame["state"] == counts.OBSERVED),
        status=categorical(frame["state"].to_numpy(), counts.STATES),
        deaths_at_least=frame["low"].where(is_suppressed),
        deaths_at_most=frame["high"].where(is_suppressed & np.isfinite(frame["high"])),
    )
    deaths = cells.as_deaths(
        frame, absent_is_zero=is_whole and not has_holes, covers_all_causes=covers_all_causes, is_grouped=was_grouped
    )
    grid.parsed.add("deaths", _without_unused_labels(deaths))


def _are_everything(held: list[causes.Cause], last_year: int) -> bool:
    systems = {system for system, _ in held} - {"name"}
    return bool(systems) and all(
        causes.is_everything(",".join(codes for own, codes in held if own == system), system, last_year)
        for system in systems
    )


def _population(table: Table, grid: Grid) -> None:
    frame = _counted(table, grid, keys.parse(table, grid), "population", cells.KEYS)
    frame, _ = age_groups.finest(table, frame, _SERIES, are_counts=True)
    is_known = frame["state"] == counts.OBSERVED
    grid.parsed.dropped["no population given"] += int((~is_known).sum())
    grid.parsed.add("population", _without_unused_labels(frame[is_known].rename(columns={"low": "population"})))


def _without_unused_labels(frame: pd.DataFrame) -> pd.DataFrame:
    labels = frame.select_dtypes("category")
    return frame.assign(**{str(name): column.cat.remove_unused_categories() for name, column in labels.items()})
