"""Years and periods as people write them."""

import re

from smokemort.readers.vocabulary.names import fold

_DAYS = {
    "year_end": r"31[./-]12|12[./-]31|31(st)? dec(ember)?|dec(ember)? 31",
    "year_start": r"0?1[./-]0?1|1(st)? jan(uary)?|jan(uary)? 1",
    "mid_year": r"30[./-]0?6|0?6[./-]30|0?1\.0?7|07-01|30(th)? june?|june? 30|1(st)? july?|july? 1|mid",
}


def years(text: str) -> tuple[int, int]:
    """The first and last year of a period, both inclusive."""
    words = re.sub(r"^(\d)[,. '](\d{3})\b", r"\1\2", fold(text))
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
