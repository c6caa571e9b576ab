"""Equal rows within one file. They may be one count given twice, or separate deaths."""

import pandas as pd

from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Blank, Source
from smokemort.readers.tables.cells import KEYS

REASON = "repeat of a cell"
# Separate counts below this are often equal by chance.
_SMALL_COUNT = 10


def ask_if_separate(source: Source, frame: pd.DataFrame, keys: list[str], count: str, line: str) -> None:
    """A table that was pasted twice repeats its large counts too, and each of them as often."""
    is_repeat = (frame.duplicated([*keys, count]) & (frame[count] > 0)).to_numpy()
    if source.hints.records is False or not is_repeat.any():
        return
    times = frame[is_repeat].groupby([*keys, count], observed=True).size()
    if frame[count][is_repeat].max() < _SMALL_COUNT or times.nunique() > 2:
        raise source.needs(
            "the row equals an earlier one, so the two may be separate deaths or one count given twice",
            {"records": True},
            {"records": False},
            line=int(frame[line][is_repeat].min()),
            ask={"records": Blank("true to add such rows up, or false to count them once")},
        )


def note_equal_counts(parsed: Parsed) -> None:
    """For a publisher's file, whose rows may hold many counts each. The build counts them once."""
    if (table := parsed.tables.get("deaths")) is None or table["covers_all_ages"][0].as_py():
        return
    cells = table.select([*KEYS, "code_system", "cause", "deaths"])
    if repeats := int(cells.to_pandas().duplicated().sum()):
        parsed.notes.append(f"{repeats:,} counts equal another for the same cell, and count once")
