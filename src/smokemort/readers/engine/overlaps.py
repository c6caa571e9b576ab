"""Age groups that share ages without one holding the other, which only the user can put right."""

import pandas as pd

from smokemort.readers.engine.table import Table
from smokemort.readers.engine.words import SKIP, parses
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Blank
from smokemort.readers.tables.cells import KEYS
from smokemort.readers.vocabulary import values

Span = tuple[int, int]
NOTE = "an age group that was dropped is not made up of those that were kept"


def are_in(parsed: Parsed) -> bool:
    """Whether any series of a file's deaths or people has two age groups that share an age."""
    for role in parsed.tables.keys() & {"deaths", "population"}:
        table = parsed.tables[role]
        spans = table.group_by(KEYS[-2:]).aggregate([]).sort_by([(name, "ascending") for name in KEYS[-2:]])
        if (spans["age_start"].to_numpy()[1:] <= spans["age_end"].to_numpy()[:-1]).any():
            series = [name for name in (*KEYS[:-2], "cause") if name in table.column_names]
            rows = table.select([*series, *KEYS[-2:]]).to_pandas().drop_duplicates().sort_values(KEYS[-2:])
            if (rows["age_start"] <= rows.groupby(series, observed=True)["age_end"].shift()).any():
                return True
    return False


def check(table: Table, frame: pd.DataFrame, is_kept: pd.Series) -> None:
    """`is_kept` marks the groups that fit together. Any other should be made up of some of them."""
    spans = ["series", "age_start", "age_end"]
    pairs = frame.loc[~is_kept, [*spans, "line"]].merge(frame.loc[is_kept, spans], on="series", suffixes=("", "_kept"))
    starts, ends = pairs["age_start"] - pairs["age_start_kept"], pairs["age_end"] - pairs["age_end_kept"]
    shared = pairs[["age_end", "age_end_kept"]].min(axis=1) - pairs[["age_start", "age_start_kept"]].max(axis=1) + 1
    width = pairs["age_end"] - pairs["age_start"] + 1
    is_covered = shared.clip(lower=0).groupby([pairs[name] for name in spans]).transform("sum") == width
    crossed = pairs[(shared > 0) & (starts * ends > 0) & ~is_covered]
    if crossed.empty:
        if not is_covered.all() or ((starts >= 0) & (ends <= 0)).any():
            table.grid.parsed.notes.append(NOTE)
        return
    row = crossed.iloc[0]
    first, second = sorted([(row["age_start"], row["age_end"]), (row["age_start_kept"], row["age_end_kept"])])
    labels = {values.age(meaning): text for text, meaning in table.age_labels.items() if parses(values.age, meaning)}
    raise table.grid.source.needs(
        f"the ages {values.age_label(*first)} and {values.age_label(*second)} overlap, so some people would count "
        "twice. A group includes both of its ends. Correct the label, or say what it means",
        {"labels": {"age": _meanings(labels, first, second)}},
        line=int(row["line"]),
    )


def _meanings(labels: dict[Span, str], first: Span, second: Span) -> dict[str, Blank]:
    """Where groups end at the age at which the next starts, as 50-55 and 55-60 do, all of them are asked about."""
    if first[1] != second[0]:
        return {labels[span]: Blank("its ages, or skip", SKIP) for span in (first,) if span in labels}
    starts = {start for start, _ in labels}
    shortened = {
        text: values.age_label(start, end - 1) for (start, end), text in labels.items() if start < end in starts
    }
    return {text: Blank(f"{ages}, if that is meant", ages) for text, ages in shortened.items()}
