"""How the summary and the workbook name a result and round its numbers."""

import math
from typing import Any

from smokemort.readers.parsed import OPEN_AGE
from smokemort.readers.vocabulary.values import age_label, span_label

Row = dict[str, Any]

PEOPLE = {"female": "women", "male": "men"}
# SQL for a roll-up that is not led with, as in the macro `stands_for_its_place`.
LACKS_MANY_PLACES = "members_present < 0.95 * members_total"


def heading(row: Row) -> str:
    who = row["geo"] if row["subgroup"] == "all" else f"{row['geo']} ({row['subgroup']})"
    if row["members_present"] < row["members_total"]:
        who += f" ({row['members_present']} of {row['members_total']} places)"
    return f"{row['analysis']}, {who} {years_and_ages(row)}"


def years_and_ages(row: Row) -> str:
    ages = age_label(row["age_start"], OPEN_AGE if row["age_end"] is None else row["age_end"])
    return f"{span_label(row['year_start'], row['year_end'])}, ages {ages}"


def roughly(value: float) -> str:
    """Two digits, in millions or more where it is so large. The report rounds alike."""
    rounded = float(f"{value:.2g}")
    for size, name in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if rounded >= size:
            return f"{rounded / size:,g} {name}"
    return f"{math.floor(rounded + 0.5):,}" if value >= 1 else f"{value:.1g}"
