"""Ages at death, with their units and their codes for unknown, as five-year groups."""

import re
from collections import Counter
from math import sqrt

from smokemort.readers.engine.words import Words
from smokemort.readers.parsed import OPEN_AGE, UNKNOWN_AGE, Parsed
from smokemort.readers.records.store import FEWEST_QUOTED, Labels
from smokemort.readers.source import Blank
from smokemort.readers.tables.columns import are_age_codes
from smokemort.readers.vocabulary import values
from smokemort.readers.vocabulary.names import unaccented

Group = tuple[int, int]
_UNKNOWN: Group = (UNKNOWN_AGE, UNKNOWN_AGE)
_UNKNOWN_CODE = re.compile(r"(9{2,3}[89]|-1|-9+)(\.0)?|[.?-]?|na|n/a|nan|null")
_UNKNOWN_UNIT = re.compile(r"9+|[.?-]?|na|u|unk\w*|not stated|ignorad[oa]")
_UNITS = {
    "years": r"y|yrs?|years?|a|anos?|ans?|jahre?",
    "months": r"mos?|months?|mes(es)?",
    "weeks": r"w|wks?|weeks?|semanas?",
    "days": r"d|days?|dias?",
    "hours": r"h|hrs?|hours?|horas?",
    # M is months or minutes, and an infant's age either way.
    "minutes": r"m|mins?|minutes?|minutos?",
}
_IN_A_YEAR = {"years": 1, "months": 12, "weeks": 52.18, "days": 365.25, "hours": 8766, "minutes": 525_960}
_OLDEST_GROUP, _OLDEST_AGE = 100, 125
# A file that has this many deaths at its youngest or oldest ages, and none beyond, was cut there.
_FEWEST_TELLING = 12
_CUT_AGES = range(15, 90)


def read(labels: Labels, words: Words, parsed: Parsed) -> list[Group]:
    """`labels` are of the age and, if there is one, its unit."""
    units = _units(labels, words) if len(labels.texts[0]) > 1 else {}
    ages = labels.parse(lambda age, unit="": _age(words.meaning("age", age), units.get(unit, "years")))
    if labels.share([age == _UNKNOWN for age in ages]) > 0.5:
        raise labels.source.error(f"most ages under {labels.heading} are unknown. Check `age` and `age_unit`.")
    deaths: Counter[Group] = Counter()
    for age, records in zip(ages, labels.records.tolist(), strict=True):
        deaths[age] += records
    del deaths[_UNKNOWN]
    _refuse_codes_of_groups(labels, deaths)
    top = _open_from(labels, words, deaths, parsed)
    if top == _OLDEST_GROUP or max(deaths)[1] == OPEN_AGE:
        _find_last_age(deaths, parsed)
    _find_first_age(deaths, parsed)
    return [age if age == _UNKNOWN else _group(age, top) for age in ages]


def _unit(text: str) -> str | None:
    return next((unit for unit, words in _UNITS.items() if re.fullmatch(words, unaccented(text))), None)


def _units(labels: Labels, words: Words) -> dict[str, str]:
    """A code that is not said to be years, and is no code for unknown, is one of the units of infants' ages."""
    records: Counter[str] = Counter()
    for (_, code), count in zip(labels.texts, labels.records.tolist(), strict=True):
        records[code] += count
    said = {code: words.meaning("age_unit", re.sub(r"^0+(?=\d)|\.0$", "", code)) for code in records}
    said |= {code: meaning for code in records if (meaning := words.given("age_unit", code))}
    units = {
        code: _unit(text) or ("unknown" if _UNKNOWN_UNIT.fullmatch(unaccented(text)) else "minutes")
        for code, text in said.items()
    }
    commonest = records.most_common(1)[0][0]
    if units[commonest] != "years" and not words.given("age_unit", commonest):
        raise labels.source.needs(
            f"nothing says which unit of the ages under {labels.heading} is years. Most records have {commonest!r}",
            {"labels": {"age_unit": {commonest: "years"}}},
        )
    return units


def _age(text: str, unit: str) -> Group:
    bare = unaccented(text)
    if unit == "unknown" or (_UNKNOWN_CODE.fullmatch(bare) and unit == "years"):
        return _UNKNOWN
    if _UNKNOWN_CODE.fullmatch(bare):
        return 0, 0
    found = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?([a-z]*)", bare)
    if not found or (found[2] and not _unit(found[2])):
        return values.age(text)
    years = int(float(found[1].replace(",", ".")) / _IN_A_YEAR[_unit(found[2]) or unit])
    if years > _OLDEST_AGE:
        raise ValueError(
            "is not a possible age. Give a code for unknown under `labels`, and take a unit's digit off with `replace`"
        )
    return years, years


def _refuse_codes_of_groups(labels: Labels, deaths: Counter[Group]) -> None:
    if any(start != end and end != OPEN_AGE for start, end in deaths):
        return
    ages = sorted(start for start, end in deaths if start == end)
    adults = [age for age in ages if age > 1]
    are_starts = len(adults) > 2 and not any(age % 5 for age in adults) and deaths.total() >= FEWEST_QUOTED
    if are_starts or (len(ages) == len(deaths) and are_age_codes(list(map(str, ages)))):
        raise labels.source.error(
            f"the numbers under {labels.heading} look like the codes or the starts of age groups. Name a column of "
            "ages in years, or give each group in full under `labels`, like 50-54 and 85+."
        )


def _open_from(labels: Labels, words: Words, deaths: Counter[Group], parsed: Parsed) -> int:
    """Far more deaths at one old age than at the ages before it show a code, and not an age."""

    def is_heaped(age: int) -> bool:
        before = max(deaths[earlier, earlier] for earlier in range(age - 3, age))
        return deaths[age, age] > 2 * before + 3 * sqrt(before) + FEWEST_QUOTED

    oldest = max(deaths)[0]
    if is_heaped(99) and not words.given("age", "99"):
        raise labels.source.needs(
            f"far more records have 99 under {labels.heading} than 98, so it may be a code",
            {"labels": {"age": {"99": Blank("unknown, or 99+ if it stands for all older ages, or 99", "unknown")}}},
        )
    if 65 <= oldest < _OLDEST_GROUP and is_heaped(oldest) and sum(start == end for start, end in deaths) > 5:
        parsed.notes.append(f"the oldest age, {oldest}, has so many records that it was taken to hold all older ages")
        deaths[oldest, OPEN_AGE] += deaths.pop((oldest, oldest))
    return min([_OLDEST_GROUP, *(start for start, end in deaths if end == OPEN_AGE)])


def _group(age: Group, top: int) -> Group:
    start, end = age
    if start >= top // 5 * 5 and (start == end or start >= top):
        return top // 5 * 5, OPEN_AGE
    return (start // 5 * 5, start // 5 * 5 + 4) if start == end else age


def _find_first_age(deaths: Counter[Group], parsed: Parsed) -> None:
    youngest = min(deaths)
    first = youngest[0] if deaths[youngest] >= _FEWEST_TELLING else youngest[0] // 5 * 5
    at_first_ages = sum(count for (start, _), count in deaths.items() if start < youngest[0] + 5)
    if first >= _CUT_AGES.start and at_first_ages >= _FEWEST_TELLING:
        parsed.basis.first_age = first
        parsed.notes.append(f"it has no record under age {first}, so younger ages are taken to be left out")


def _find_last_age(deaths: Counter[Group], parsed: Parsed) -> None:
    oldest = max(deaths, key=lambda age: age[1])
    last = oldest[1] if deaths[oldest] >= _FEWEST_TELLING else oldest[1] // 5 * 5 + 4
    at_last_ages = sum(count for (_, end), count in deaths.items() if end > oldest[1] - 5)
    if last < _CUT_AGES.stop and at_last_ages >= _FEWEST_TELLING:
        parsed.basis.last_age = last
        parsed.notes.append(f"it has no record over age {last}, so older ages are taken to be left out")
