"""What the heading over a column of numbers says: `50-54`, `2019`, `Males`, `DeathsAge50To54`."""

import re

from smokemort.readers.engine.words import SKIP, Words, matches, parses
from smokemort.readers.tables import columns
from smokemort.readers.vocabulary import causes, multiples, periods, smoking, values
from smokemort.readers.vocabulary.names import fold, snake
from smokemort.readers.vocabulary.quantities import NO_COUNT

Heading = dict[str, str]
TOTAL = "total"
# A count whose kind the heading does not give.
COUNT = "count"
_MEASURES = {
    **dict.fromkeys(("deaths", "death", "defunciones", "muertes", "óbitos", "obitos"), "deaths"),
    **dict.fromkeys(("population", "pop", "población", "poblacion", "população", "populacao"), "population"),
    **dict.fromkeys(("number", "count", "n"), COUNT),
}
_FILLERS = {"of", "age", "ages", "aged", "in", "year", "yr", "both", "sexes"}


def spaced(text: str) -> str:
    """Lower-case words, parted at capitals, at underscores and between letters and digits."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z\d])|(?<=\d)(?=[A-Za-z])|(?<=[A-Z])(?=\d|[A-Z][a-z]{2})|_", " ", text))


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d[\d., '\u2019]*%?", text))


def read(words: Words, text: str) -> Heading | None:
    """The labels in a heading by dimension, empty for a total, and None if it is not understood."""
    for dimension in ("sex", "age", "year", "cause", "measure"):
        if not text.isdigit() and words.given(dimension, text) is not None:
            is_term = dimension == "measure" and words.is_survey
            return {dimension: words.meaning(dimension, text) if is_term else text}
    if words.is_place(text):
        return {"geo": text}
    # `scales` follows a unit, as in `Males (thousands)`.
    text = re.sub(
        r"(?<=\w) ?\([^()]*\)$", lambda end: "" if multiples.stated(end[0]) else end[0], words.bare(text, "heading")
    )
    if not text or len(text) > 200:
        return None
    if snake(text) in ("total", "totals", "all", "grand_total", "subtotal", "insgesamt"):
        return {}
    if kind := dimension_of(text):
        return {kind: text}
    if words.is_survey and (heading := _of_survey(text)):
        return heading
    if (plain := columns.plain_name(snake(text))) in ("deaths", "population", "current", "former"):
        return {"measure": str(plain)}
    if NO_COUNT.search(spaced(text)):
        return {"measure": "share" if words.is_survey and re.search(r"%|per ?cent", fold(text)) else SKIP}
    patterns = [pattern for pattern in (words.hints.labels or {}).get("cause", {}) if pattern != "*"]
    return {"cause": text} if matches(text, patterns) else _compound(text)


def _of_survey(text: str) -> Heading | None:
    """The measure of a survey's heading is its terms, as in `current lower`."""
    text = re.sub(r"(?i)[(\[]n ?= ?[\d,. ]+[)\]]", "", text)
    if columns.plain_name(snake(text)) == "second_hand":
        return {"measure": "second_hand"}
    terms, rest = smoking.split(text)
    others = ({kind: rest} if (kind := dimension_of(rest)) else _compound(rest)) if rest else {}
    if "other" in terms or others is None:
        return {"measure": "other"} if "other" in terms else None
    return others | ({"measure": " ".join(terms)} if terms else {})


def dimension_of(text: str) -> str | None:
    if parses(values.years, text) or parses(periods.census_day, text):
        return "year"
    if parses(values.age, text) or snake(text) in ("all_ages", "total_all_ages"):
        return "age"
    if not is_number(text) and parses(values.sex, text):
        return "sex"
    return "cause" if parses(causes.cause, text) else None


def _compound(text: str) -> Heading | None:
    found: Heading = {}
    rest = []
    spelled = re.sub(r"^(pop|deaths?)(?=male|female|total)", r"\1 ", spaced(text)).replace("all ages", "allages")
    for word in re.split(r"[ ,:()/]+|(?<=[a-z])[.-]|[.-](?=[a-z])", spelled):
        if word in _MEASURES:
            found["measure"] = found.get("measure", COUNT) if _MEASURES[word] == COUNT else _MEASURES[word]
        elif word == "allages":
            found["age"] = TOTAL
        elif word.isalpha() and word not in ("t", "b", "u", "total", "all", "unknown") and parses(values.sex, word):
            if found.setdefault("sex", word) != word:
                return None
        elif parses(values.years, word):
            if found.setdefault("year", word) != word:
                return None
        elif word and word not in (*_FILLERS, "-"):
            rest.append(word)
    if rest in (["total"], ["all"]):
        return found | {TOTAL: TOTAL}
    if rest:
        age = re.sub(r"^(\d+) (\d+)$", r"\1-\2", re.sub(r"(?<=\d) over$", "+", " ".join(rest)))
        if not parses(values.age, age) or not (found or re.match(r"(?i)age", text)):
            return None
        found["age"] = age
    return found or None
