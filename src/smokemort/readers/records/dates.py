"""Dates of death in the spellings that programs save. A spelling that gives two different years is asked about."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from functools import partial

from smokemort.readers.records.store import Labels
from smokemort.readers.source import Blank
from smokemort.readers.vocabulary.names import unaccented

# Year, month and day, each 0 where it is not known.
Date = tuple[int, int, int]
UNKNOWN: Date = (0, 0, 0)
_ORDERS = {"mdy": "month, day, year", "dmy": "day, month, year", "ymd": "year, month, day"}
_DAY_ZERO = {"excel": date(1899, 12, 30), "sas": date(1960, 1, 1), "unix": date(1970, 1, 1)}
_MONTHS = ("jan|ene", "feb|fev", "mar", "apr|abr|avr", "may|mai", "jun|juin", "jul|juil", "aug|ago|aou", "sep|set")
_MONTHS_BY_NUMBER = dict(enumerate((*_MONTHS, "oct|okt|out", "nov", "dec|dez|dic"), 1))
_BLANK = re.compile(r"[9./ -]*|[0./ -]*|na|n/a|nat|nan|null|none|unk|unknown|9999-\d\d-\d\d")
_TIME = re.compile(r"[ t:,]+\d{1,2}:\d\d.*$")
_FIRST_YEAR, _UNKNOWN_PART = 1900, 99
# Dates that have this many days of the month, and fewer years, cannot have the two the other way round.
_MOST_DAYS = 28


def read(labels: Labels) -> list[Date]:
    """`labels` are of one column of dates, or of the columns of the year, the month and perhaps the day."""
    if len(labels.texts[0]) > 1:
        return labels.parse(_from_columns)
    texts = [_bare(text) for (text,) in labels.texts]
    readers = _readers(texts, labels.source.hints.date_format)
    readings = {name: _until_failure(reader, texts) for name, reader in readers.items()}
    whole = {name: dates for name, dates in readings.items() if len(dates) == len(texts)}
    whole = dict({tuple(dates): (name, dates) for name, dates in whole.items()}.values())
    if not whole:
        raise labels.error(
            max(map(len, readings.values())),
            "is not a past date in the spelling of the others. Write all dates like 2019-12-31, or leave it blank.",
        )
    if len({tuple(year for year, _, _ in dates) for dates in whole.values()}) > 1:
        whole = _with_years_settled(labels, whole)
    # 01/03/2019 and the like are the first of each month, and not twelve days of January.
    return max(whole.values(), key=lambda dates: len({month for _, month, _ in dates}))


def _bare(text: str) -> str:
    bare = re.sub(r"^(\d+)[.,]\d+$" if re.match(r"\d{5}", text) else r"^(\d+)\.0+$", r"\1", unaccented(text))
    bare = _TIME.sub("", bare)
    return "" if _BLANK.fullmatch(bare) else bare


def _readers(texts: list[str], given: str | None) -> dict[str, Callable[[str], Date]]:
    if given == "stata":
        given = "sas"
    in_order: dict[str, Callable[[str], Date]] = {order: partial(_in_order, order) for order in _ORDERS}
    counted: dict[str, Callable[[str], Date]] = {name: partial(_counted, zero) for name, zero in _DAY_ZERO.items()}
    if given:
        return {given: (in_order | counted)[given]}
    filled = [text for text in texts if text]
    if all(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])?", text) for text in filled):
        return {"ym": lambda text: _checked(text[:4], text[4:] or "0", "0")}
    return counted if all(re.fullmatch(r"-?\d{1,5}", text) for text in filled) else in_order


def _until_failure(reader: Callable[[str], Date], texts: list[str]) -> list[Date]:
    dates, known = [], {"": UNKNOWN}
    with suppress(ValueError, OverflowError):
        for text in texts:
            dates.append(known.get(text) or known.setdefault(text, reader(text)))
    return dates


def _with_years_settled(labels: Labels, readings: dict[str, list[Date]]) -> dict[str, list[Date]]:
    def distinct(dates: list[Date], part: int) -> int:
        return len({each[part] for each in dates})

    likely = {name: dates for name, dates in readings.items() if distinct(dates, 2) >= _MOST_DAYS > distinct(dates, 0)}
    if len(likely) == 1:
        return likely
    years = {name: [year for year, _, _ in dates if year] for name, dates in readings.items()}
    spans = ", ".join(f"{name} gives {min(each)} to {max(each)}" for name, each in years.items())
    raise labels.source.needs(
        f"the dates under {labels.heading} can be read in more than one way: {spans}",
        {"date_format": Blank(" or ".join(readings), next(iter(readings)))},
    )


def _counted(day_zero: date, text: str) -> Date:
    day = day_zero + timedelta(int(text))
    return _checked(str(day.year), str(day.month), str(day.day))


def _in_order(order: str, text: str) -> Date:
    """A year of four digits or a month's name settles its own place, whatever the order of the other dates."""
    if text.isdigit() and len(text) > 4:
        text = text.zfill(len(text) + len(text) % 2)
        first = len(text) - 4 if order == "ymd" else 2
        return _checked(**dict(zip(order, (text[:first], text[first : first + 2], text[first + 2 :]), strict=True)))
    parts = [part for part in re.findall(r"\d+|[a-z]+", text) if part not in ("de", "st", "nd", "rd", "th")]
    if len(parts) < 3 and any(len(part) == 4 and part.isdigit() for part in parts):
        year, *month = sorted(parts, key=lambda part: not (len(part) == 4 and part.isdigit()))
        return _checked(year, month[0] if month else "0", "0")
    if len(parts) != 3:
        raise ValueError
    if parts[0].isalpha():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1].isalpha() and (order == "mdy" or len(parts[2]) == 4):
        order = "dmy"
    return _checked(**dict(zip(order, parts, strict=True)))


def _from_columns(year: str, month: str, day: str = "") -> Date:
    if not _bare(year):
        return UNKNOWN
    try:
        return _checked(_bare(year), *(unaccented(part).removesuffix(".0").strip(".") or "0" for part in (month, day)))
    except ValueError:
        raise ValueError("is not a past year with its month and day. List their columns in that order") from None


def _checked(y: str, m: str, d: str) -> Date:
    this_year = date.today().year
    named = (number for number, names in _MONTHS_BY_NUMBER.items() if re.match(names, m))
    year, month, day = int(y), next(named, None) or int(m), int(d)
    if len(y) == 2:
        year += 2000 if year <= this_year % 100 else 1900
    month, day = (0 if part == _UNKNOWN_PART else part for part in (month, day))
    if not (_FIRST_YEAR <= year <= this_year and month <= 12 and day <= 31):
        raise ValueError
    return year, month, day if month else 0
