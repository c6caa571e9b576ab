"""Tell death records from tables by a sample, and refuse them with the entry that reads them."""

import io
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from statistics import median

from smokemort.readers.advice import trials, wording
from smokemort.readers.engine.words import parses, usual_role
from smokemort.readers.records import RecordsError, opening, read, roles
from smokemort.readers.records.whereabouts import OF_OCCURRENCE
from smokemort.readers.source import Blank, Keys, NeedsError, Source
from smokemort.readers.tables import columns
from smokemort.readers.vocabulary import places, values
from smokemort.readers.vocabulary.names import unaccented
from smokemort.readers.vocabulary.numbers import is_sign

_WORDS = {
    "sex": r"sex|gender|genero|geschlecht",
    "age": r"(^|_)(age|edad|idade|alter)|age$",
    "cause": r"cause|causa|ucod|icd|cie|diag",
    "underlying": r"underl|ucod|acme|(^|_)uc(_|$)|causa_?(def|bas)|^cause(_of_death)?$|diag1$",
    "date": r"date|fecha|(^|_)(dod|dt|data)|dtobito",
    "year": r"year|(^|_)(ano|anio|yr|jahr)(_|$)",
    "month": r"month|(^|_)(mes|mo)(_|$)",
    "day": r"(^|_)(day|dia|dy)(_|$)",
    "death": r"death|dod|def|ocur|obito",
    "county": r"county|cnty|parish|fips",
    "state": r"state",
    "place": r"region|provinc|district|comuna|munic|depart|^(ent|mun)_|codmun",
    "residence": r"res|home",
    "subgroup": r"race|ethnic|subgroup",
    "id": r"(^|_)(id|no|num|number)$|fileno|cert|^column_1$",
    "another event": r"birth|born|dob|nac|nasc|regis|cert|injur|mother|father|madre|mae|spouse|gest|filed|contrib",
    # A cohort has ages, sexes and causes too, but not all of its people died.
    "survey": r"smoking(_status)?$|^_?smok(er|e100|ev|estat)|follow_?up|^died$|mortstat|^_psu$|^restatus$",
}
_CODE = r"(?i)[a-z]\d\d\.?[\dx]{0,2}"
_DATE = r"(?i)(\d{1,4}[./-]\d\d?[./-]\d{1,4}|\d\d?[ -]?[a-z]{3}[ -]?\d{2,4}|[a-z]{3,9} \d\d?,? \d{4})([ t:].*)?"
_NUMERIC_CODE = r"E?\d{3}\.?\d?"
_NUMBER = r"[<>]?-?\d[\d.,' ]*%?"
_FEWEST_ROWS = 20
# February has two.
_MOST_ENDS_OF_MONTHS = 13
_REASONS = {
    "records": "it looks like death records, one row for each death, which are counted once its entry says so",
    "ones": "each of its rows counts one death, so it looks like death records, whose equal rows are added up",
    "dates": "its rows are deaths by date, which are added up to years as records are",
    "months": "its rows are deaths by month, which are added up to years as records are",
    "doubtful": "it may hold death records, or be a table whose column of counts is not known",
}
_ASK_IF_RECORDS = Blank("true if each row is one death. For a table, write false and leave out `columns`")


@dataclass(eq=False)
class _Column:
    heading: str
    name: str
    cells: list[str]

    def says(self, kind: str) -> bool:
        return bool(re.search(_WORDS[kind], unaccented(self.name)))

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(cell.removesuffix(".0") for cell in self.cells if cell)

    def has(self, pattern: str) -> bool:
        fitting = sum(count for text, count in self.counts.items() if re.fullmatch(pattern, text))
        return fitting > 0.8 * self.counts.total() and 2 * fitting > len(self.cells)

    @cached_property
    def numbers(self) -> list[int]:
        return [int(found[0]) for cell in self.cells if (found := re.match(r"\d+", cell))]


def refuse(source: Source, *, is_last_resort: bool = False) -> None:
    """Lets any other file pass. Where a table could look the same, it refuses only as the last resort."""
    hints = source.hints
    is_said = hints.records is not None or hints.unfit_for_records or "value" in (hints.columns or {})
    if is_said or not (start := opening.find(source)):
        return
    found = _columns(start)
    is_other = any(each.says("survey") or columns.plain_name(each.name) in ("population", "current") for each in found)
    if is_other or not (named := _guess(found)):
        return
    kind = _kind(found, named, has_header=start.has_header)
    if kind and (is_last_resort or (kind in ("records", "dates") and not hints.describes_table)):
        headings = {role.removesuffix(" parts"): _choice(role, each) for role, each in named.items()}
        keys = {"records": True, "columns": headings} | _more_keys(named)
        ask = keys | {"records": _ASK_IF_RECORDS} if kind == "doubtful" else None
        raise RecordsError(advice(source, source.needs(_REASONS[kind], keys, ask=ask)))


def refuse_people(source: Source) -> None:
    """Rows in no order of age are people. A survey that no reader knows must not have a column offered as deaths."""
    if source.hints.records is not None or source.hints.describes_table or not (start := opening.find(source)):
        return
    named = _guess(found := _columns(start))
    is_of_deaths = named and "cause" in named and not any(each.says("survey") for each in found)
    if not named or "value" in named or is_of_deaths:
        return
    if len(start.rows) >= _FEWEST_ROWS and _is_unsorted(named["age"][0]):
        raise RecordsError(
            source.error(
                "it seems to have one row for each person. A survey needs the columns that docs/surveys.md "
                "describes. If each row is a death, set `records: true` for this file, as in docs/records.md; if it "
                "is a table, set `records: false`."
            )
        )


def _columns(start: opening.Opening) -> list[_Column]:
    return [_Column(*each, start.cells(at)) for at, each in enumerate(zip(start.headings, start.names, strict=True))]


def advice(source: Source, problem: NeedsError) -> str:
    """The entry is tried on the file's first rows only, so that a large file is refused as quickly as a small one."""
    content = opening.text_of(source).encode()
    sample = replace(source, open=lambda: io.BytesIO(content), is_typed=True, original=None)
    plan = trials.solve(sample, problem, lambda each: list(filter(None, [read(each)])))
    keys = trials.entry(source, plan.shown or problem.ask or next(iter(problem.choices), {}))
    if source.is_sheet and "sheets" not in keys:
        keys["sheets"] = {source.sheet: {}}
    rows = f"They were tried on its first {sum(part.rows_read for part in plan.parts):,} rows."
    comments = [f"But then: {plan.obstacle}" if plan.obstacle else rows, "Check each column against the codebook."]
    reasons = [str(step.problem) for step in plan.steps] or [str(problem)]
    return wording.message(source, reasons, keys, comments, was_tried=False)


def _preferring(found: list[_Column], *kinds: str) -> list[_Column]:
    for kind in kinds:
        found = [each for each in found if each.says(kind)] or found
    return found


def _guess(found: list[_Column]) -> dict[str, list[_Column]] | None:
    """The columns that could fill each role; for `date parts`, those that fill it together."""
    own = [each for each in found if not each.says("another event")]
    units = [each for each in own if roles.is_age_unit(each.name)]
    ages = [each for each in own if each.says("age") and each not in units and each.numbers]
    sexes = [each for each in own if each.says("sex") and len(each.counts) <= 6]
    sexes = [each for each in own if _has_words_for_sexes(each) and (each in sexes or not sexes)] or sexes
    ages = ages or [each for each in own if each.name.startswith("column_") and _has_ages_at_death(each)]
    if not ages or not sexes:
        return None
    codes = [each for each in own if each.has(_CODE)]
    by_name = [each for each in own if each.says("underlying") or usual_role(each.name) == "cause"]
    codes = codes or [each for each in by_name if each.has(_NUMERIC_CODE) or not each.has(_NUMBER)]
    named = {
        **_when(own),
        "age": [max(ages, key=lambda each: len(each.counts))],
        "age_unit": units,
        "sex": sexes[:1],
        **_where(own),
        "cause": _preferring(codes, "cause" if not any(each.says("underlying") for each in codes) else "underlying"),
        "subgroup": [each for each in own if each.says("subgroup") and not each.has(_NUMBER)][:1],
        "value": [each for each in found if roles.is_count(each.name)],
    }
    return {role: each for role, each in named.items() if each}


def _has_words_for_sexes(column: _Column) -> bool:
    return not column.has(_NUMBER) and 0 < len(column.counts) <= 6 and parses(values.one_sex, _commonest(column))


def _has_ages_at_death(column: _Column) -> bool:
    return column.has(r"\d{1,3}") and len(column.counts) > 12 and 55 <= median(column.numbers) <= 90


def _commonest(column: _Column) -> str:
    return column.counts.most_common(1)[0][0]


def _when(own: list[_Column]) -> dict[str, list[_Column]]:
    dates = [
        each
        for each in own
        if each.has(_DATE) or each.has(r"\d{4}-[01]\d") or (each.says("date") and each.has(r"\d{5,8}"))
    ]
    if dates:
        return {"date": _preferring(dates, "death")}
    years = _preferring([each for each in own if each.says("year") and each.has(r"\d{4}")], "death")
    months = [each for each in own if each.says("month") and each.has(r"\d\d?") and not each.says("age")]
    return {"date parts": years + months} if len(years) == len(months) == 1 else {"year": years}


def _where(own: list[_Column]) -> dict[str, list[_Column]]:
    named = [
        each for each in own if any(map(each.says, ("county", "state", "place"))) or usual_role(each.name) == "geo"
    ]
    named = [each for each in named if each.says("residence") or not OF_OCCURRENCE.search(each.name)] or named
    counties = [each for each in named if each.says("county") and not each.says("state")]
    names = _preferring([each for each in counties if not each.has(_NUMBER)], "residence")
    codes = _preferring([each for each in counties if each.has(_NUMBER)], "residence")
    states = [each for each in named if each.says("state") and each.counts and places.us_state(_commonest(each))]
    if counties or states:
        return {
            "state": _preferring(states, "residence"),
            "county": names or codes,
            "place_code": codes if names else [],
        }
    # The widest places are those for which a population is most likely at hand.
    widest = sorted(_preferring(named, "residence"), key=lambda each: (len(each.counts), each.has(_NUMBER)))
    return {"geo": widest[:1]}


def _kind(found: list[_Column], named: dict[str, list[_Column]], *, has_header: bool) -> str | None:
    """One of `_REASONS`, or None for a table."""
    rows, ages = list(zip(*(each.cells for each in found), strict=True)), named["age"][0]
    days = max((len({re.sub(r"\d{4}", "", text) for text in each.counts}) for each in named.get("date", [])), default=0)
    has_days = days > _MOST_ENDS_OF_MONTHS
    is_unsorted = len(rows) >= _FEWEST_ROWS and _is_unsorted(ages)
    if counts := named.get("value"):
        if set(counts[0].counts) != {"1"}:
            has_years = any(each.says("year") and each.has(r"\d{4}") for each in found)
            return "dates" if has_days else "months" if days >= 12 and not has_years else None
        return "records" if has_days or is_unsorted else "ones" if len(rows) >= _FEWEST_ROWS else None
    if "cause" not in named and not any(each.says("death") for each in named.get("date", [])):
        return None
    used = [each for own in named.values() for each in own]
    # One of these may be a table's count, under a heading that we do not know.
    numbers = [each for each in found if each not in used and _may_be_count(each)]
    if (is_unsorted and has_days) or (has_header and len(numbers) > 2 and is_unsorted):
        return "records"
    if has_header and not numbers and (ages.has(r"\d+") or len(set(rows)) < len(rows)):
        return "records"
    return (
        "doubtful"
        if has_header and (is_unsorted or (has_days and ages.has(r"\d+")) or len(rows) - len(set(rows)) > 2)
        else None
    )


def _may_be_count(column: _Column) -> bool:
    is_id = column.says("id") and len(column.counts) == len(column.cells)
    if is_id or any(map(column.says, ("year", "month", "day", "date", "county", "state", "subgroup"))):
        return False
    numbers = [text for text in column.counts if re.fullmatch(_NUMBER, text)]
    words = [text for text in column.counts if not re.search(r"\d", text) and not is_sign(text)]
    return len(numbers) > len(words)


def _is_unsorted(ages: _Column) -> bool:
    """In a table the ages rise in runs. Among records they fall about as often as they rise."""
    steps = [after - before for before, after in pairwise(ages.numbers) if after != before]
    return len(ages.counts) > 12 and 0.35 < sum(step < 0 for step in steps) / max(len(steps), 1) < 0.65


def _choice(role: str, found: list[_Column]) -> object:
    headings = [each.heading for each in found]
    if role == "date parts":
        return headings
    return (
        headings[0] if len(found) == 1 else Blank(f"{' or '.join(headings[:6])}, whichever is the {role}", headings[0])
    )


def _more_keys(named: dict[str, list[_Column]]) -> Keys:
    """Some offices put the unit in front of the age: 1066, 4066 and 466 are all 66 years."""
    age = named["age"][0]
    if not age.has(r"\d{3,4}") or median(age.numbers) < 200:
        return {}
    unit, digits = str(int(median(age.numbers)))[0], len(str(int(median(age.numbers)))) - 1
    if digits == 3:
        changes = {r"^9\d{3}$": "unknown", rf"^[^{unit}]\d{{3}}$": "0", rf"^{unit}(\d{{3}})$": r"\1"}
    else:
        changes = {r"^[0-3]?\d?\d$": "0", r"^5(\d\d)$": r"1\1", r"^4(\d\d)$": r"\1"}
    return {"replace": {"age": changes}} if digits == 3 or unit == "4" else {}
