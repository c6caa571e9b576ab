"""What a cube says of its numbers' unit and day, put into the words that the table engine reads in a title."""

import re
from dataclasses import dataclass

from smokemort.readers.source import Source, how_to_hint
from smokemort.readers.vocabulary import quantities
from smokemort.readers.vocabulary.names import fold

_DAYS = {
    "31 December": r"\b31(st|\.)? ?(de |of )?(d[eéi][czs]|joulu)|\b31[./-] ?12\b|\b12[./-]?31\b|dec(ember|\.)? 31"
    r"|year.?end|end of (\w+ )?year|jahresende",
    "1 January": r"\b0?1(st|er|\.)? ?(de |of )?(jan|enero|genn|tammi)|(?<![\d.])0?1[./-] ?0?1\b|jan(uary|\.)? 1\b"
    r"|(start|beginning) of (\w+ )?year",
    "mid-year": r"\b30(th|\.)? ?(de |of )?j[uú]i?n|\b0?1(st|er|\.)? ?(de |of )?jui?l|\b30[./-]0?6|\b0?1[./-]0?7\b"
    r"|june 30|july 1\b|\bmid|mean|average|medel|gjennomsnitt",
}


@dataclass(frozen=True)
class Content:
    """One kind of number in a cube, such as its population or its deaths."""

    name: str
    unit: str = ""
    reference_period: str = ""
    # JSON-stat's, which is a power of ten or, from some offices, the factor itself.
    multiplier: str | float | None = None


def title_lines(source: Source, title: str, contents: list[Content]) -> tuple[list[str], list[str]]:
    """The lines, and any notes. The unit and day of an area or a rate beside the counts are passed over."""
    given = {fold(name): kind for name, kind in (source.hints.labels or {}).get("measure", {}).items()}
    kinds = {each: given.get(fold(each.name)) or quantities.kind(each.name) for each in contents}
    counts = [each for each in contents if kinds[each] in ("deaths", "population")] or contents
    people = [each for each in counts if (kinds[each] or source.hints.holds or quantities.kind(title)) == "population"]
    lines = {line for each in counts for line in (each.unit, _scale(source, each))}
    periods = [] if source.hints.population_on else sorted({each.reference_period for each in people} - {""})
    days = _days(source, periods)
    note = f"its people, of {'; '.join(periods)}, were taken as those of mid-year; if not, set `population_on`"
    return sorted(lines | days), [note] if periods and not days else []


def _scale(source: Source, content: Content) -> str:
    if source.hints.scale:
        return ""
    if content.multiplier not in (None, "", 0, "0", "1"):
        said, is_thousands = f"the multiplier {content.multiplier}", content.multiplier in (3, "3", 1000, "1000")
    elif factor := re.match(r"1([ ,.']?0)+\b", fold(content.unit)):
        said, is_thousands = f"the unit {content.unit!r}", re.sub(r"\D", "", factor[0]) == "1000"
    else:
        return ""
    if not is_thousands:
        raise source.error(f"its numbers have {said}. To say what to multiply them by, {how_to_hint('scale')}.")
    return "thousands"


def _days(source: Source, periods: list[str]) -> set[str]:
    days = {day for day, pattern in _DAYS.items() for period in periods if re.search(pattern, fold(period))}
    if len(days) > 1:
        raise source.error(
            f"its reference period ({'; '.join(periods)}) names several days of the year. To say when its people "
            f"are counted, {how_to_hint('population_on')}: year_start, mid_year or year_end."
        )
    return days
