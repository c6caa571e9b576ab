"""Years and periods as people write them."""

import re

from smokemort.readers.vocabulary.names import fold

_MONTHS = "jan|ene feb|fév mar|mär apr|abr|avr may|mai jun|juin jul|juil aug|ago|aoû sep oct|okt nov dec|dez|dic|déc"
_DAYS = {
    "year_end": r"31[./-]12|12[./-]31|31(st)? dec(ember)?|dec(ember)? 31",
    "year_start": r"0?1[./-]0?1|1(st)? jan(uary)?|jan(uary)? 1",
    "mid_year": r"30[./-]0?6|0?6[./-]30|0?1\.0?7|07-01|30(th)? june?|june? 30|1(st)? july?|july? 1|mid",
}


def years(text: str) -> tuple[int, int]:
    """The first and last year of a period, both inclusive."""
    words = re.sub(r"^(\d)[,. '](\d{3})\b", r"\1\2", fold(text))
    if span := re.fullmatch(r"([1-9]) years to (\d{4})", words):
        words = f"{int(span[2]) - int(span[1]) + 1}-{span[2]}"
    found = re.fullmatch(r"(\d{4})(?:[.,]0+| ?(?:-|to) ?(\d{4}))?", words)
    if not found or not 1700 <= int(found[1]) <= int(found[2] or found[1]) <= 2200:
        raise ValueError("is not a year. Write it like 2004 or 2000-2004")
    return int(found[1]), int(found[2] or found[1])


def span_label(start: int, end: int) -> str:
    return str(start) if start == end else f"{start}-{end}"


def census_day(text: str) -> tuple[int, str]:
    """The year of a date on which people were counted, and whether it is the year's start, middle or end."""
    words = fold(text).removesuffix(" 00:00:00")
    if found := re.fullmatch(r"(\d{4})-(\d\d-\d\d)|(.+?)[ ./,-]+(\d{4})", words):
        for day, pattern in _DAYS.items():
            if re.fullmatch(pattern, found[2] or found[3]):
                return years(found[1] or found[4])[0], day
    raise ValueError("is not the first, middle or last day of a year")


def parts_of_year(heading: str) -> int | None:
    """How many make a year, for a column of weeks, months or quarters."""
    if re.fullmatch(r"(\w+_)?(?<!age_)(?<!in_)(month|monat|monate|mes|mois)(_of_death|_name)?", heading):
        return len(_MONTHS.split())
    if re.fullmatch(r"(mmwr_|iso_)?(week|woche|semana)", heading):
        return 52
    return 4 if re.fullmatch(r"(\w+_)?(quarter|quartal|trimestre)", heading) else None


def is_part_of_year(text: str) -> bool:
    months = _MONTHS.replace(" ", "|")
    return bool(re.fullmatch(rf"[mqt]?(0?[1-9]|1[0-2])(\.0)?|({months})\w*\.?", fold(text)))
