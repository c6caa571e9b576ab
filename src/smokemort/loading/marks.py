"""Settle a file's decimal mark, or the unit of its shares, by the other files of its dataset."""

from typing import Any

from smokemort.loading import cache
from smokemort.readers import marks
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import how_to_hint
from smokemort.readers.tables import share_units


def settle(problem: marks.TwoReadingsError, rows: list[dict[str, Any]]) -> list[Parsed]:
    """`rows` are the manifest's rows of the files that have been read."""
    if "share" in problem.readings:
        if _noted(rows, share_units.SHARES) and not _noted(rows, share_units.PERCENTAGES):
            return problem.readings["share"]
        raise problem
    others = [(role, cache.table(row, role)) for row in rows for role in {"deaths", "population"} & set(row["roles"])]
    if parts := marks.choose(problem.readings, others):
        return parts
    raise problem


def doubtful_shares(rows: list[dict[str, Any]]) -> list[str]:
    """Refusals of the files whose small numbers were taken as shares, if another file has percentages."""
    return [
        f"{row['dataset']}/{row['file']}: its numbers are all 1 or less, so they could be shares, or percentages like "
        f"those of {other['file']}. Say which: {how_to_hint('prevalence_unit')}, as share or percent."
        for other in _noted(rows, share_units.PERCENTAGES)[:1]
        for row in _noted(rows, share_units.LIKELY_SHARES)
    ]


def _noted(rows: list[dict[str, Any]], note: str) -> list[dict[str, Any]]:
    return [row for row in rows if note in row["notes"]]
