"""Rows that share a cell: add up those that are its parts, and ask about any others."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from smokemort.readers.engine import counts, selection, suggestions
from smokemort.readers.engine.table import Sum, Table
from smokemort.readers.source import Blank, Keys, NeedsError
from smokemort.readers.tables import repeats
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import periods, quantities

# A part within the first share of the others' sum is their total, but for rounding. Within the second it may be.
_SAME, _NEAR = 0.003, 0.03
# Smaller counts, or fewer cells, agree by chance.
_FEWEST_TELLING, _FEWEST_CELLS = 30, 3
_MOST_PARTS_SEARCHED, _MOST_LISTED, _MOST_OFFERED = 14, 12, 6
_PERIOD = ["year_start", "year_end"]


def one_for_each_cell(table: Table, grid: Grid, frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """`frame` has the keys and the count of each row of `grid`."""
    others = [name for name in table.other_columns() if not table.words.is_unused(name)]
    frame = frame.assign(**{_part(name): grid.rows[name].array for name in (*table.added_up, *others)})
    told_apart = [*keys, *map(_part, table.added_up)]
    if table.breakdowns:
        raise _ask(table, frame, told_apart, table.breakdowns[0], "it has no total under {}")
    if frame.duplicated(told_apart).any():
        frame = _without_repeats(table, grid, frame, told_apart, others)
    frame = frame.drop(columns=list(map(_part, others)))
    return _added_up(table, frame, keys) if table.added_up else frame


def _part(column: str) -> str:
    return f"part_{column}"


def _without_repeats(table: Table, grid: Grid, frame: pd.DataFrame, keys: list[str], others: list[str]) -> pd.DataFrame:
    def differs(name: str) -> pd.Series:
        return frame.duplicated(keys) & ~frame.duplicated([*keys, _part(name)])

    if "cause" not in keys and len(grid.distinct(table.roles["cause"])) > 1:
        # A population is repeated for each cause, and so beside each cause's name.
        others = [] if not (frame.duplicated(keys) & ~frame.duplicated([*keys, "low"])).any() else others
    for name in others:
        if differs(name).any():
            own = Grid.of(grid.source, frame[_part(name)].to_frame(name), grid.parsed, grid.delimiter)
            selection.keep_totals(own, name)
            frame = frame.loc[own.rows.index]
    if differing := [name for name in others if differs(name).any()]:
        differing.sort(key=lambda name: (suggestions.are_numbers(frame[_part(name)]), frame[_part(name)].nunique()))
        line = int(frame["line"][differs(differing[0])].min())
        # Other breakdowns are part of the cell, unless they only name the same rows again.
        cell = [*keys, *(_part(name) for name in differing[1:] if _is_crossed(frame, keys, name))]
        raise _ask(table, frame, cell, differing[0], "the row repeats an earlier cell but differs under {}", line)
    if any(not each.is_listed for each in table.added_up.values()):
        return frame
    frame = frame.sort_values("state", kind="stable")
    is_repeat = frame.duplicated(keys)
    is_other = is_repeat & (frame["state"] == counts.OBSERVED) & ~frame.duplicated([*keys, "low"])
    if is_other.any():
        names = [each.key or table.heading(name) for name, each in table.added_up.items() if (each.parts or 0) > 1]
        raise grid.source.needs(
            "the row gives a second, different number for a cell, so one of the two has a wrong label. Correct or "
            "remove it. If a blank label or heading stands for something else than the one before it, fill it in",
            *({"add_up": {name: "*"}} for name in names[:1]),
            line=int(frame["line"][is_other].min()),
            ask={"add_up": {name: Blank('"*", to add up such rows as they stand') for name in names[:1]}},
        )
    if "cause" in keys and is_repeat.any() and not table.is_publishers:
        # Two columns may give the same cell, and then no row is repeated.
        rows = frame[frame["state"] == counts.OBSERVED].drop_duplicates([*keys, "line"])
        repeats.ask_if_separate(grid.source, rows, keys, "low", "line")
    grid.parsed.dropped["repeat of a cell"] += int(is_repeat.sum())
    return frame[~is_repeat].sort_index()


def _is_crossed(frame: pd.DataFrame, keys: list[str], name: str) -> bool:
    return not suggestions.are_numbers(frame[_part(name)]) and bool(frame.duplicated([*keys, _part(name)]).any())


def _people_once(table: Table, frame: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, dict[str, Sum]]:
    """People are not added up over months, nor where they are repeated beside each part of their deaths."""
    sums, parsed = dict(table.added_up), table.grid.parsed
    has_deaths = "deaths" in table.grid.distinct(table.roles["measure"])
    for name, each in table.added_up.items():
        cell = [*keys, *(_part(other) for other in table.added_up if other != name)]
        is_of_time = bool(periods.parts_of_year(name)) and not parsed.states_person_years
        if (has_deaths or is_of_time) and (frame["low"].groupby(_ids(frame, cell)).nunique() == 1).all():
            parsed.dropped["repeat of a cell"] += int(frame.duplicated(cell).sum())
            frame, sums[name] = frame.drop_duplicates(cell), Sum(each.key, 1)
        elif is_of_time and each.parts != 1:
            count = frame["low"].groupby(_ids(frame, cell)).transform("size")
            frame = frame.assign(low=frame["low"] / count, high=frame["high"] / count)
            sums[name] = replace(each, key=None)
            parsed.notes.append(f"a year's population is the mean over {name}")
    return frame, sums


def _added_up(table: Table, frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    frame, added = (frame, table.added_up) if "cause" in keys else _people_once(table, frame, keys)
    parsed, wanted = table.grid.parsed, pd.Series(1, frame.index)
    is_short = pd.Series(False, frame.index)
    for name, each in added.items():
        if each.parts == 1:
            continue
        cell = [*keys, *(_part(other) for other in table.added_up if other != name)]
        is_total = _check(table, frame, cell, name) if each.key else pd.Series(False, frame.index)
        has_total = is_total.groupby(_ids(frame, cell)).transform("any")
        is_kept = is_total | ~has_total
        parsed.dropped[f"part of the total under {name}"] += int((~is_kept).sum())
        parts = each.parts and each.parts - (is_total.any() and each.parts == frame[_part(name)].nunique())
        is_short |= ~has_total & _lacks_a_part(frame[~is_total], name, parts).reindex(frame.index, fill_value=False)
        if each.is_listed and parts:
            wanted *= np.where(has_total, 1, parts)
        frame, wanted, is_short = frame[is_kept], wanted[is_kept], is_short[is_kept]
    if negative := int((frame["low"] < 0).sum()):
        parsed.notes.append(f"{negative} negative parts were added into their cells as they stand")
    ids, sums = _ids(frame, keys), counts.summed(frame, keys)
    is_partial = is_short.groupby(ids).any().to_numpy()
    if table.words.hints.absent_rows != "zero":
        is_partial = is_partial | (sums["parts"] < wanted.groupby(ids).max().to_numpy()).to_numpy()
    if is_partial.any():
        first = sums[is_partial].iloc[0]
        problem = f"lack a part under {' or '.join(table.added_up)}"
        if is_partial.all() and is_short.all():
            raise table.grid.source.error(f"all its sums {problem}. Download every part.")
        rows = "; if a row that is absent is zero, set `absent_rows: zero`" if not is_short.any() else ""
        parsed.notes.append(
            f"{is_partial.sum():,} sums {problem} and are unknown (such as {first['geo']}, {first['year_start']}){rows}"
        )
    return counts.as_missing(sums, pd.Series(is_partial)).drop(columns="parts")


def _ids(frame: pd.DataFrame, keys: list[str]) -> pd.Series:
    return frame.groupby(keys, observed=True, sort=False).ngroup()


def _lacks_a_part(frame: pd.DataFrame, name: str, parts: int | None) -> pd.Series:
    """Whether a part has no row at all in a row's period, or in its place and period where it would have had deaths."""
    labels = frame[_part(name)]
    place, period, both = (_ids(frame, keys) for keys in (["geo"], _PERIOD, ["geo", *_PERIOD]))
    held = labels.groupby(both).transform("nunique")
    is_large = frame["low"].groupby(both).transform("sum") >= _FEWEST_TELLING / 2 * held
    in_period = labels.groupby(period).transform("nunique")
    return (in_period < (parts or 0)) | (is_large & (held < (parts or labels.groupby(place).transform("nunique"))))


def _check(table: Table, frame: pd.DataFrame, cell: list[str], name: str) -> pd.Series:
    """Refuses parts that cannot be added up. Returns which rows are the total of the others in their cell."""
    labels = frame[_part(name)]
    kinds = sorted({kind for text in labels.unique() if (kind := quantities.kind(text))})
    if len(kinds) > 1 or (set(kinds) - {"deaths", "population"} and not table.is_publishers):
        raise _ask(table, frame, cell, name, f"its parts under {{}} are not one measure, but {' and '.join(kinds)}")
    has_fractions = (frame["low"] % 1 > 0).groupby(labels, observed=True).mean()
    if has_fractions.max() > 0.5 and (has_fractions[frame["low"].groupby(labels, observed=True).any()] == 0).any():
        raise _ask(table, frame, cell, name, "some parts under {} are whole numbers and others are not, like rates")
    gaps = _gaps(frame, cell, labels)
    totals = list(gaps.index[gaps <= _SAME])
    to_add = frame[~labels.isin(totals).groupby(_ids(frame, cell)).transform("any")]
    if len(totals) < len(gaps[gaps <= _NEAR]) or _overlap(to_add, cell, labels):
        raise _ask(table, frame, cell, name, "a part under {} is about the sum of others, so it may hold them")
    if totals:
        table.grid.parsed.notes.append(f"under {name}, {selection.shown(totals)} is the total of the others")
    return labels.isin(totals)


def _gaps(frame: pd.DataFrame, cell: list[str], labels: pd.Series) -> pd.Series:
    """For each label, how far its counts are from the sum of two or more others, as a share of them."""
    ids = _ids(frame, cell)
    sums = frame[["low", "high"]].groupby(ids).transform("sum")
    gap = np.maximum(2 * frame["low"] - sums["high"], sums["low"] - 2 * frame["low"]).clip(lower=0)
    is_known = (frame["state"] == counts.OBSERVED) & np.isfinite(sums["high"])
    rows = pd.DataFrame(
        {"gap": gap, "count": frame["low"], "is_sum": (frame["low"] > 0).groupby(ids).transform("sum") > 2}
    )
    found = (
        rows[is_known]
        .groupby(labels, observed=True)
        .agg(gap=("gap", "sum"), count=("count", "sum"), sums=("is_sum", "sum"), cells=("gap", "size"))
    )
    is_telling = (found["count"] >= _FEWEST_TELLING) | (found["cells"] == ids.nunique())
    found = found[is_telling & (found["sums"] > 0) & (found["count"] > 0)]
    return found["gap"] / found["count"]


def _overlap(frame: pd.DataFrame, cell: list[str], labels: pd.Series) -> bool:
    """Whether a part is a subtotal of some others, or the total of several breakdowns, or the other one's copy."""
    known = frame[(frame["state"] == counts.OBSERVED).groupby(_ids(frame, cell)).transform("all")]
    ids, labels = _ids(known, cell), labels[known.index]
    sizes = known["low"].groupby(labels, observed=True).sum().sort_values()
    sizes = sizes[sizes > 0]
    if ids.nunique() < _FEWEST_CELLS or len(sizes) < 2 or sizes.iloc[-1] < _FEWEST_TELLING:
        return False
    if len(sizes) > _MOST_PARTS_SEARCHED:
        top, sums = known["low"].where(labels == sizes.index[-1], 0).groupby(ids).sum(), known["low"].groupby(ids).sum()
        return any((sums - times * top).abs().sum() <= _SAME * top.sum() for times in (3, 4, 5))
    wide = known["low"].groupby([ids, labels], observed=True).sum().unstack(fill_value=0)[sizes.index].to_numpy()
    totals = sizes.to_numpy()
    for whole in np.flatnonzero(totals >= _FEWEST_TELLING):
        for size in range(1 if len(sizes) == 2 else 2, whole + 1):
            for some in map(list, combinations(range(whole), size)):
                slack = _SAME * totals[whole]
                is_near = abs(totals[some].sum() - totals[whole]) <= slack
                if is_near and np.abs(wide[:, some].sum(axis=1) - wide[:, whole]).sum() <= slack:
                    return True
    return False


def _ask(
    table: Table, frame: pd.DataFrame, cell: list[str], column: str, found: str, line: int | None = None
) -> NeedsError:
    """Only what the labels or the numbers prove is advised outright. Otherwise the user chooses."""
    held = frame[_part(column)]
    own = table.added_up.get(column)
    name = (own and own.key) or table.heading(column)
    labels = list(frame["low"].groupby(held, observed=True).sum().sort_values(ascending=False).index)
    needs, found = table.grid.source.needs, found.format(name)
    if not own and (role := suggestions.role_of(table, column)) and table.is_constant(role):
        return needs(f"{found}, which holds its `{role}`", {"columns": {role: name}}, line=line)
    if "statistic" in cell:
        return _ask_of_shares(table, name, list(held.unique()), found, line)
    kinds = {text: quantities.kind(text) for text in labels}
    measure = "deaths" if "cause" in cell else "population"
    wanted = [text for text, kind in kinds.items() if kind == measure]
    if (
        not own
        and all(kinds.values())
        and len(set(kinds.values())) == len(kinds)
        and {"deaths", "population"} <= {*kinds.values()}
    ):
        meanings = {text: kind if kind in ("deaths", "population") else "skip" for text, kind in kinds.items()}
        return needs(found, {"columns": {"measure": name}, "labels": {"measure": meanings}}, line=line)
    if len(wanted) == 1 and all(kinds.values()):
        return needs(f"{found}. Only {wanted[0]!r} is {measure}", {"keep": {name: wanted[0]}}, line=line)
    gaps = _gaps(frame, cell, held)
    if len(totals := list(gaps.index[gaps <= _SAME])) == 1 and len(set(kinds.values()) - {None, measure}) == 0:
        # Where its rows are not in every cell, the sum finds it and adds up the rest.
        is_everywhere = (held == totals[0]).sum() == _ids(frame, cell).nunique()
        keys: Keys = {"keep": {name: totals[0]}} if is_everywhere else {"add_up": {name: "*"}}
        return needs(f"{found}, where {totals[0]!r} is the total of the others", keys, line=line)
    if periods.parts_of_year(column):
        whole_year = {"add_up": {name: "*"}}
        return needs(found, whole_year, line=line, ask={"add_up": {name: Blank('"*", if they make up whole years')}})
    offered = [text for text in labels if kinds[text] in (None, measure)][:_MOST_OFFERED]
    choices: list[Keys] = [{"keep": {name: text}} for text in offered]
    if not own:
        choices.append({"add_up": {name: sorted(labels) if len(labels) <= _MOST_LISTED else "*"}})
        choices += [{"columns": {role: name}} for role in ("subgroup", "geo") if table.is_constant(role)]
    ask = {"keep": {name: Blank(f"the label that is all {measure}, if one is")}}
    return needs(f"{found} ({selection.shown(labels)}). Say which rows count", *choices, line=line, ask=ask)


def _ask_of_shares(table: Table, name: str, labels: list[str], found: str, line: int | None) -> NeedsError:
    """Shares have no sum that could show a total."""
    choices: list[Keys] = [{"keep": {name: text}} for text in labels[:_MOST_OFFERED]]
    choices += [{"columns": {role: name}} for role in ("subgroup", "geo") if table.is_constant(role)]
    ask = {"keep": {name: Blank("the label that is everyone, if one is")}}
    message = f"{found} ({selection.shown(labels)}). Say which rows count"
    return table.grid.source.needs(message, *choices, line=line, ask=ask)
