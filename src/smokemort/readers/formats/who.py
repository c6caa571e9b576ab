"""The raw files of the WHO Mortality Database: deaths, population and country codes."""

from collections.abc import Iterator
from itertools import compress, pairwise

import numpy as np
import pandas as pd

from smokemort.readers.formats import who_blanks
from smokemort.readers.parsed import OPEN_AGE, UNKNOWN_AGE, Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import causes, icd, numbers, places, values

_DETAILED_LISTS = {"103", "104", "10M"}
# A condensed list mixes subtotals with their parts, and one code means different things in
# different lists. Its total and its lung cancer row are taken as they are: (total, lung row, its codes).
_CONDENSED_LISTS: dict[str, tuple[str, str | None, causes.Cause | None]] = {
    "07A": ("A000", "A050", ("icd7", "162-163")),
    "08A": ("A000", "A051", ("icd8", "162")),
    "07B": ("B000", None, None),
    "08B": ("B000", None, None),
    "09A": ("B00", "B101", ("icd9", "162")),
    "09B": ("B00", "B101", ("icd9", "162")),
    "09N": ("B00", "B101", ("icd9", "162")),
    "09C": ("C001", "C028", ("icd9", "162")),
    "101": ("1000", "1034", ("icd10", "C33-C34")),
    # Its lung cancer row includes the larynx.
    "UE1": ("CH00", None, None),
}


def _rows(letter: str, first: int, last: int, width: int = 3) -> str:
    return " ".join(f"{letter}{number:0{width}}" for number in range(first, last + 1))


# The groups that Peto-Lopez needs, as codes and the rows that add up to them; a leading minus takes a row away.
# Two groups are apart, or the later lies within the earlier. The rows are from WHO's documentation and Ni et al.
# (2021), and those of vascular disease, external causes and all neoplasms from Karl Pettersson's Mortchartgen.
# A group whose row is absent is not zero: it stays within the group around it.
_BASIC_TABULATION = {
    "000-999": "B00",
    "140-209": _rows("B", 8, 14, width=2),
    "140-150,161": "B08 B090 B100",
    "162": "B101",
    "390-459": _rows("B", 25, 30, width=2),
    "490-493,495-496": "B323 B325",
    "571": "B347",
    "800-999": _rows("B", 47, 56, width=2),
}
_GROUPS = {
    "08A": {
        "000-999": "A000",
        "140-209": _rows("A", 45, 60),
        "140-150,161": "A045 A046 A050",
        "162": "A051",
        "390-459": _rows("A", 80, 88),
        "490-493": "A093",
        "490-492": "A093 -493",
        "571": "A102",
        "800-999": _rows("A", 138, 150),
    },
    "09A": _BASIC_TABULATION,
    "09B": _BASIC_TABULATION,
    "101": {
        "A00-C97,D00-R99,U04-U99,V01-Y89": "1000",
        "C00-C97": "1026 -1047",
        "C00-C15,C32": "1027 1028 1033",
        "C33-C34": "1034",
        "I00-I99": "1064",
        "J40-J47": "1076",
        "K70-K76": "1080",
        "V01-Y89": "1095",
    },
}
# Cancers of the uterus have no row for men, and that of the prostate has none for women.
_NO_ROW = {
    ("08A", "male"): ("A055", "A056"),
    ("08A", "female"): ("A057",),
}
# The first age of each group; the last group is open.
_AGE_FORMATS = {
    **{name: list(range(0, top + 1, 5)) for name, top in (("00", 95), ("01", 85), ("02", 85), ("03", 75))},
    **{name: list(range(0, top + 1, 5)) for name, top in (("04", 75), ("05", 70), ("06", 65))},
    "07": [0, *range(5, 76, 10)],
    "08": [0, *range(5, 66, 10)],
    "09": [],
    "NS": [0, *range(15, 96, 5)],
}
# The ages at which columns 2 to 25 start. Column 1 is the total and column 26 is unknown age.
_COLUMN_AGES = np.array([0, 1, 2, 3, 4, *range(5, 96, 5)])
# The groups under 5 that a format gives apart, where they are not 0 and 1-4.
_YOUNG_AGES = {**dict.fromkeys(("00", "01", "03"), (0, 1, 2, 3, 4)), "NS": (0,)}


def _is_header(names: list[str]) -> bool:
    return names == ["country", "name"] or {"country", "year", "sex", "frmat"} <= set(names)


def read(source: Source) -> Parsed | None:
    header = find_header(source, _is_header)
    if header is None:
        return None
    grid = Grid(source, header, "WHO")
    if "frmat" not in grid:
        grid.drop(np.ones(len(grid.rows), bool), "country codes are built in")
        return grid.parsed
    is_deaths = "deaths1" in grid
    counts = [f"{'deaths' if is_deaths else 'pop'}{number}" for number in range(1, 27)]
    grid.require(["admin1", "subdiv", *counts, *(["list", "cause"] if is_deaths else [])])
    grid.drop(grid.where("admin1", bool) | grid.where("subdiv", bool), "part of a country")
    cells.keep_one_sex(grid, "sex")
    if is_deaths:
        _deaths(grid, counts)
    else:
        grid.drop(np.asarray(grid.labels("frmat", _age_format) == "09"), "no ages")
        population = _by_age(grid, _keys(grid), counts, "population")
        grid.parsed.add("population", cells.as_population(population))
    return grid.parsed


def _deaths(grid: Grid, counts: list[str]) -> None:
    grid.parse("list", _list)
    ids, found = grid.parse(["cause", "list"], _cause)
    is_part = np.array([each is None for each in found])[ids]
    is_unused = is_part & ~_is_in_a_group(grid)
    grid.drop(is_unused, "row of a condensed list that no group of causes needs")
    ids, is_part = ids[~is_unused], is_part[~is_unused]
    keys = _keys(grid).assign(
        **cells.cause_columns(ids, [each or ("", "") for each in found]),
        is_detailed=grid.where("list", lambda text: text.upper() in _DETAILED_LISTS),
    )
    groups, has_groups = _groups(grid, keys, counts)
    keys["covers_all_causes"] = keys["is_detailed"] | has_groups
    grid.drop(is_part & ~has_groups, "row of a condensed list that could not be put in a group of causes")
    grid.drop(is_part[~is_part | has_groups], "row of a condensed list, counted in a group of causes")
    frame = _by_age(grid, keys[~is_part].reset_index(drop=True), counts, "deaths")
    # A cause given without ages, in a year that has ages for others, is of unknown age.
    lacks_ages = (frame["age_start"] == 0) & (frame["age_end"] == OPEN_AGE)
    if lacks_ages.any():
        has_ages = (~lacks_ages).groupby([frame[key] for key in ("geo", "year_start", "sex")]).transform("any")
        frame.loc[lacks_ages & has_ages, ["age_start", "age_end"]] = UNKNOWN_AGE
    is_coded = frame["is_detailed"] & (frame["cause"] != "all_causes")
    frame = frame[~(is_coded & (frame["deaths"] == 0))]
    if groups:
        frame = pd.concat([frame, *groups], ignore_index=True)
        if "status" in frame:
            frame["status"] = frame["status"].fillna("observed")
    grid.parsed.add(
        "deaths",
        cells.as_deaths(
            frame, absent_is_zero=True, covers_all_causes=frame["covers_all_causes"], is_grouped=~frame["is_detailed"]
        ),
    )


def _is_in_a_group(grid: Grid) -> np.ndarray:
    used = {(name, row) for name in _GROUPS for rows in _GROUPS[name].values() for row in rows.replace("-", "").split()}
    ids, found = grid.parse(["list", "cause"], lambda name, row: (name.upper(), row.upper()) in used)
    return np.array(found, bool)[ids]


def _groups(grid: Grid, keys: pd.DataFrame, counts: list[str]) -> tuple[list[pd.DataFrame], np.ndarray]:
    """Deaths by age in the groups of the condensed lists, and which rows are of a population that has groups."""
    has_groups = np.zeros(len(keys), bool)
    if not grid.where("list", lambda text: text.upper() in _GROUPS).any():
        return [], has_groups
    wide = np.column_stack([numbers.counts(grid, column)[0] for column in counts])
    rows = keys.assign(
        list=grid.labels("list", _list), row=grid.labels("cause", str.upper), ages=grid.labels("frmat", _age_format)
    )
    rows = rows[rows["list"].isin(_GROUPS)]
    found = []
    for (name, age_format, sex), alike in rows.groupby(["list", "ages", "sex"], observed=True):
        total_row, _, lung = _CONDENSED_LISTS[str(name)]
        assert lung is not None
        bands = _bands(wide[alike.index], _AGE_FORMATS[str(age_format)], is_deaths=True)
        populations = alike.groupby(["geo", "year_start"], observed=True).ngroup().to_numpy()
        by_row = _by_row(alike["row"], populations, bands)
        nothing = np.zeros((populations.max() + 1, len(bands)))
        by_row = dict.fromkeys(_NO_ROW.get((str(name), str(sex)), ()), nothing) | by_row
        is_total = (alike["row"] == total_row).to_numpy()
        totals = dict(zip(populations[is_total], alike.index[is_total], strict=True))
        parts = _parts(_GROUPS[str(name)], by_row, nothing, lung[1])
        for codes, members, deaths in parts:
            has_groups[alike.index[np.isin(populations, members)]] = True
            group = keys.loc[[totals[each] for each in members]]
            group = group.assign(code_system=lung[0], cause=codes, covers_all_causes=True)
            frame = cells.stack_ages(group, dict(zip(bands, deaths.T, strict=True)), "deaths")
            found.append(frame[(frame["age_start"] != UNKNOWN_AGE) | (frame["deaths"] > 0)])
    return found, has_groups


def _by_row(
    names: pd.Series, populations: np.ndarray, bands: dict[tuple[int, int], np.ndarray]
) -> dict[str, np.ndarray]:
    """Each row's deaths by population and age, NaN where a population lacks the row or has it twice."""
    deaths = np.column_stack([np.nan_to_num(band) if UNKNOWN_AGE in ages else band for ages, band in bands.items()])
    found = {}
    for name in names.unique():
        is_row = (names == name).to_numpy()
        found[name] = np.full((populations.max() + 1, len(bands)), np.nan)
        found[name][populations[is_row]] = deaths[is_row]
        found[name][np.flatnonzero(np.bincount(populations[is_row]) > 1)] = np.nan
    return found


def _parts(
    groups: dict[str, str], by_row: dict[str, np.ndarray], nothing: np.ndarray, lung: str
) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """The codes, populations and deaths of each group less the groups within it, lung cancer aside.

    An absent row may be unreported rather than zero, so a group that lacks one stays within the group around it.
    A population has no groups if it lacks its total, lung cancer or every other group, or if parts exceed their whole.
    """
    sums = {
        codes: sum(
            (by_row.get(row.lstrip("-"), nothing * np.nan) * (-1 if row[0] == "-" else 1) for row in rows.split()),
            nothing,
        )
        for codes, rows in groups.items()
    }
    is_known = np.column_stack([~np.isnan(each).any(axis=1) for each in sums.values()])
    is_usable = is_known[:, 0] & is_known[:, list(sums).index(lung)] & (is_known.sum(axis=1) > 2)
    for pattern in np.unique(is_known[is_usable], axis=0):
        members = np.flatnonzero((is_known == pattern).all(axis=1))
        own: dict[str, tuple[set[int], np.ndarray]] = {}
        for codes in reversed(list(compress(sums, pattern))):
            positions = {each for low, high in icd.intervals(codes) for each in range(low, high + 1)}
            deaths = sums[codes][members]
            for inner, inner_deaths in own.values():
                if inner <= positions:
                    positions, deaths = positions - inner, np.round(deaths - inner_deaths, 6)
            own[codes] = positions, deaths
        adds_up = np.all([(deaths >= 0).all(axis=1) for _, deaths in own.values()], axis=0)
        for codes, (positions, deaths) in own.items():
            if codes != lung and adds_up.any():
                yield icd.as_codes(icd.merge((each, each) for each in positions)), members[adds_up], deaths[adds_up]


def _keys(grid: Grid) -> pd.DataFrame:
    keys = pd.DataFrame({"geo": grid.labels("country", _country), "sex": grid.labels("sex", values.one_sex)})
    keys["subgroup"] = pd.Series("all", keys.index, "category")
    keys["year_start"], keys["year_end"] = grid.spans("year", values.years)
    return keys


def _by_age(grid: Grid, keys: pd.DataFrame, counts: list[str], name: str) -> pd.DataFrame:
    wide = np.column_stack([numbers.counts(grid, column)[0] for column in counts])
    grid.refuse((wide < 0).sum(axis=1) > 0, "a count is negative.")
    if name == "deaths":
        excess = np.nansum(wide[:, 1:], axis=1) - wide[:, 0]
        grid.refuse(excess > 0.5, "the deaths by age add up to more than Deaths1, so the row is damaged.")
    formats = grid.labels("frmat", _age_format)
    parts = [pd.DataFrame(columns=[*keys, "age_start", "age_end", name])] if keys.empty else []
    is_hiding = who_blanks.hiding_rows(grid, wide) & (name == "deaths")
    for age_format in formats.categories:
        is_format = np.asarray(formats == age_format)
        if (rows := is_format & ~is_hiding).any():
            bands = _bands(wide[rows], _AGE_FORMATS[age_format], is_deaths=name == "deaths")
            part = cells.stack_ages(keys[rows], bands, name)
            parts.append(part[(part["age_start"] != UNKNOWN_AGE) | (part[name] > 0)])
        if (rows := is_format & is_hiding).any():
            parts.append(_with_small_blanks(keys[rows], wide[rows], age_format))
    frame = pd.concat(parts, ignore_index=True)
    if is_hiding.any():
        grid.parsed.notes.append(f"Germany's blank cells are counts of 0 to {who_blanks.MOST}")
        is_missing = frame["deaths"].isna()
        frame["status"] = np.select(
            [frame["deaths_at_least"].notna(), is_missing], ["suppressed", "missing"], "observed"
        )
    return frame


def _with_small_blanks(keys: pd.DataFrame, wide: np.ndarray, age_format: str) -> pd.DataFrame:
    starts = _AGE_FORMATS[age_format]
    filled = np.isin(_COLUMN_AGES, [*starts, *_YOUNG_AGES.get(age_format, (0, 1))])
    columns = {
        (start, stop - 1): (1 + np.flatnonzero(filled & (start <= _COLUMN_AGES) & (stop > _COLUMN_AGES))).tolist()
        for start, stop in pairwise([*starts, OPEN_AGE + 1])
    }
    unknown = (UNKNOWN_AGE, UNKNOWN_AGE)
    ranges = who_blanks.ranges(wide, columns | {unknown: [25]} if starts else {(0, OPEN_AGE): [0]})
    if starts:
        # Where no known age is blank, or those shown reach the total, the rest of the total is of unknown age.
        lows, highs = np.sum([ranges[ages] for ages in columns], axis=0)
        rest = wide[:, 0] - lows
        is_settled = ~np.isnan(rest) & ((lows == highs) | (rest == 0))
        ranges[unknown] = np.where(is_settled, rest, ranges[unknown][0]), np.where(is_settled, rest, ranges[unknown][1])
    frame = cells.stack_ages(keys, {ages: low for ages, (low, _) in ranges.items()}, "low")
    low, high = frame.pop("low"), pd.Series(np.concatenate([high for _, high in ranges.values()]))
    is_bounded = (low < high) & np.isfinite(high)
    frame = frame.assign(
        deaths=low.where(low == high), deaths_at_least=low.where(is_bounded), deaths_at_most=high.where(is_bounded)
    )
    return frame[(frame["age_start"] != UNKNOWN_AGE) | (high > 0)]


def _bands(wide: np.ndarray, starts: list[int], *, is_deaths: bool) -> dict[tuple[int, int], np.ndarray]:
    if not starts:
        return {(0, OPEN_AGE): wide[:, 0]}
    bands = {}
    for start, stop in pairwise([*starts, OPEN_AGE + 1]):
        block = wide[:, 1:25][:, (start <= _COLUMN_AGES) & (stop > _COLUMN_AGES)]
        bands[start, stop - 1] = np.where(np.isnan(block).all(axis=1), np.nan, np.nansum(block, axis=1))
    # Deaths that the total counts and no age group holds are of unknown age.
    placed = np.sum(list(bands.values()), axis=0)
    unknown = np.fmax(wide[:, 25], np.round(wide[:, 0] - placed, 6)) if is_deaths else wide[:, 25]
    return bands | {(UNKNOWN_AGE, UNKNOWN_AGE): unknown}


def _country(text: str) -> str:
    if not text.isdigit():
        raise ValueError("is not a WHO country code")
    return places.countries_by("who_code").get(text, f"WHO {text}")


def _age_format(text: str) -> str:
    if not text or (name := text.upper().zfill(2)) not in _AGE_FORMATS:
        raise ValueError(f"is not one of WHO's age formats ({', '.join(_AGE_FORMATS)})")
    return name


def _list(text: str) -> str:
    if (name := text.upper()) not in _DETAILED_LISTS and name not in _CONDENSED_LISTS:
        raise ValueError("is not one of WHO's cause lists")
    return name


def _cause(text: str, list_text: str) -> causes.Cause | None:
    text, name = text.upper(), _list(list_text)
    if name in _DETAILED_LISTS:
        return ("name", "all_causes") if text == "AAA" else ("icd10", icd.code(text, "icd10"))
    total, lung_row, lung = _CONDENSED_LISTS[name]
    return ("name", "all_causes") if text == total else lung if text == lung_row else None
