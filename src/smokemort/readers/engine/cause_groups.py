"""Turn groups of causes that stand beside their parts into groups that hold no death twice.

A group keeps what its listed parts leave: I20-I25 beside I21-I22 becomes I20,I23-I25.
"""

from collections import defaultdict

import numpy as np
import pandas as pd

from smokemort.readers.engine import counts
from smokemort.readers.engine.table import Table
from smokemort.readers.source import Blank
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import icd
from smokemort.readers.vocabulary.causes import Cause

# A few parts above their group are slips of the publisher's. More show that the groups are misunderstood.
_MOST_SLIPS = 0.01
_LARGEST_SLIP = 1.02
_MOST_CHOSEN_CAUSES = 100


def exclusive(
    table: Table, frame: pd.DataFrame, found: list[Cause], labels: dict[int, str], *, absent_is_zero: bool
) -> pd.DataFrame:
    """`frame["cause"]` indexes `labels` and `found`, in which a group is replaced by its remainder."""
    grid = table.grid
    frame = _without_category_totals(grid, frame, found, labels)
    held = {int(at): icd.intervals(found[at][1]) for at in frame["cause"].unique() if found[at][0] != "name"}
    parents = _parents(grid, held, found, labels)
    if not parents:
        return frame
    children = defaultdict(list)
    for child, parent in parents.items():
        children[parent].append(child)
    left = {at: icd.without(held[at], [span for each in own for span in held[each]]) for at, own in children.items()}
    is_group = frame["cause"].isin(list(children))
    is_spent = frame["cause"].isin([at for at, spans in left.items() if not spans])
    parts = frame[frame["cause"].isin(list(parents))]
    sums = counts.summed(parts.assign(cause=parts["cause"].map(parents)), [*cells.KEYS, "cause"])
    groups = frame[is_group & ~is_spent].merge(sums, "left", [*cells.KEYS, "cause"], suffixes=("", "_parts"))
    rest = _subtract(table, groups, found)
    if not absent_is_zero:
        wanted = groups["cause"].map({at: len(own) for at, own in children.items()})
        rest = counts.as_missing(rest, groups["parts"].fillna(0) < wanted)
    grid.parsed.dropped["subtotal of causes"] += int(is_spent.sum())
    if len(rest):
        grid.parsed.notes.append("a group of causes beside its parts was read as the deaths that they leave")
    for at, spans in left.items():
        found[at] = (found[at][0], icd.as_codes(spans) or found[at][1])
    return pd.concat([frame[~is_group], rest[list(frame)]], ignore_index=True)


def _subtract(table: Table, groups: pd.DataFrame, found: list[Cause]) -> pd.DataFrame:
    grid = table.grid
    low, high, state = (groups[f"{name}_parts"].fillna(0) for name in ("low", "high", "state"))
    is_over = low > groups["high"] + 0.5
    if is_over.sum() > _MOST_SLIPS * len(groups) and not table.is_publishers:
        row = groups[is_over].iloc[0]
        raise grid.source.error(
            f"the causes within {found[row['cause']][1]} add up to {row['low_parts']:,.10g}, which is more than "
            f"its {row['high']:,.10g} deaths. Correct the codes of that group or of its parts.",
            int(row["line"]),
        )
    if is_over.any():
        grid.parsed.notes.append(f"{is_over.sum()} groups of causes are smaller than their parts, and so unknown")
    rest = groups.assign(
        low=(groups["low"] - high).clip(lower=0).round(6),
        high=(groups["high"] - low).clip(lower=0).round(6),
        state=np.maximum(groups["state"], state).astype(np.int8),
    )
    return counts.as_missing(rest, is_over)


def _parents(grid: Grid, held: dict[int, icd.Intervals], found: list[Cause], labels: dict[int, str]) -> dict[int, int]:
    """For each cause, the smallest group that holds it."""
    size = {at: sum(end - start + 1 for start, end in spans) for at, spans in held.items()}
    parents: dict[int, int] = {}
    # The smallest group so far at each position. Groups come from the largest down, so it holds any later cause.
    owners = {system: np.full(36_000, -1) for system in icd.SYSTEMS}
    for at in sorted(held, key=lambda at: (-size[at], not icd.is_group(found[at][1]))):
        owner = owners[found[at][0]]
        around = np.unique(np.concatenate([owner[start : end + 1] for start, end in held[at]]))
        if len(around) > 1:
            other = min((each for each in around if each >= 0), key=size.__getitem__)
            raise grid.source.needs(
                f"the causes {found[at][1]} and {found[other][1]} overlap in part. Leave one of them out",
                {"labels": {"cause": {labels[int(other)]: "skip"}}},
            )
        if around[0] >= 0:
            parents[at] = int(around[0])
        if icd.is_group(found[at][1]):
            for start, end in held[at]:
                owner[start : end + 1] = at
    return parents


def _without_category_totals(
    grid: Grid, frame: pd.DataFrame, found: list[Cause], labels: dict[int, str]
) -> pd.DataFrame:
    """C34 beside C34.1 is their total if it always equals them, and "no fourth character" if it is ever less."""
    ids = {cause: at for at, cause in enumerate(found)}
    within = {
        at: ids[system, code[:3]]
        for at, (system, code) in enumerate(found)
        if system != "name" and len(code) > 3 and not icd.is_group(code) and (system, code[:3]) in ids
    }
    if not within:
        return frame
    parts = frame[frame["cause"].isin(list(within))]
    sums = counts.summed(parts.assign(cause=parts["cause"].map(within)), [*cells.KEYS, "cause"])
    both = sums.merge(frame, "left", [*cells.KEYS, "cause"], suffixes=("_parts", ""))
    totals = []
    for at, rows in both.groupby("cause"):
        if (rows["high"].fillna(0) < rows["low_parts"]).any() or not rows["low_parts"].any():
            continue
        if (rows["low"] > rows["high_parts"]).any():
            raise grid.source.needs(
                f"{found[at][1]} stands beside some of its subcodes, and may or may not include them. "
                "Leave out either it or them",
                {
                    "labels": {
                        "cause": {
                            labels[part]: Blank("skip, if the category includes it", "skip")
                            for part in within
                            if within[part] == at and part in labels
                        }
                    }
                },
                line=int(rows["line"].min()),
            )
        totals.append(at)
    is_total = frame["cause"].isin(totals)
    grid.parsed.dropped["subtotal of causes"] += int(is_total.sum())
    return frame[~is_total]


def without_slips(grid: Grid, frame: pd.DataFrame, found: list[Cause]) -> pd.DataFrame:
    """Where a publisher's causes are a little above all causes in a rare cell, they are unknown there.

    Larger or commoner excesses are left for the build, which marks every count of such a cell.
    """
    is_coded = frame["cause"].isin([at for at, (system, _) in enumerate(found) if system != "name"])
    totals = frame[frame["cause"].isin([at for at, (_, name) in enumerate(found) if name == "all_causes"])]
    both = counts.summed(frame[is_coded], cells.KEYS).merge(totals, on=cells.KEYS)
    over = both[both["low_x"] > both["high_y"] + 0.5]
    if over.empty or len(over) > _MOST_SLIPS * len(both) or (over["low_x"] > over["high_y"] * _LARGEST_SLIP).any():
        return frame
    grid.parsed.notes.append(
        f"the coded causes are unknown where they add up to a little more than all causes "
        f"({len(over):,} of {len(both):,} cells, the first on line {over['line_y'].min()})"
    )
    is_over = pd.MultiIndex.from_frame(frame[cells.KEYS]).isin(pd.MultiIndex.from_frame(over[cells.KEYS]))
    return counts.as_missing(frame, is_coded & is_over)


def refuse_row_totals(grid: Grid, frame: pd.DataFrame, found: list[Cause]) -> None:
    """A Total that is just the sum of the causes beside it does not show that they are all causes."""
    is_total = frame["cause"] == found.index(("name", "all_causes"))
    both = counts.summed(frame[~is_total], cells.KEYS).merge(frame[is_total], on=cells.KEYS)
    is_whole = ("name", "other_causes") in found or len(found) > _MOST_CHOSEN_CAUSES
    if is_whole or (both["low_y"] > both["high_x"] + 0.5).any() or both.empty:
        return
    raise grid.source.needs(
        "its Total is no more than the sum of the causes beside it, so it may not be all deaths. Say which it is",
        {"labels": {"cause": {"Total": Blank("all_causes or skip", "all_causes")}}},
    )
