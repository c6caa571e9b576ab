"""Age groups as people write them."""

import re
from collections.abc import Callable

from smokemort.readers.parsed import OPEN_AGE, UNKNOWN_AGE
from smokemort.readers.vocabulary.names import clean, fold, snake
from smokemort.readers.vocabulary.periods import span_label

_UNKNOWN_AGES = {
    *("unknown", "unk", "ns", "not_stated", "unspecified", "not_known", "unknown_age", "age_unknown", "age_not_stated"),
    *("alter_unbekannt", "unbekannt", "no_especificada", "no_especificado", "inconnu"),
    *("sin_especificar", "no_consta", "ignorada", "ignorado", "desconocida", "onbekend"),
    *("edad_ignorada", "edad_no_especificada", "edad_desconocida", "idade_ignorada", "não_informado", "desconhecida"),
}
# Publishers' codes and other languages, brought to the English forms. German leaves out a group's upper end.
_FOREIGN: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"^y_?ge(\d+)$", r"\1+"),
    # A number that only keeps the groups in order, as in `12_55 a 64`.
    (r"^\d\d?(_|[.)] )(?=(de )?\d+( a \d| to \d| ?[-+]| [yeo] m)|meno[rs]|under|<)", ""),
    (r"^(in|on) 1st year$", "0"),
    (r"^y_?lt(\d+)$", r"<\1"),
    (r"^t(?=\d+-\d+$)|^(from|de|entre) (?=\d)|-jährige$| ?\b(jahren?|jahr|años?|ans?|år|anni|anos?)\b", ""),
    (r"^(\d+) bis unter (\d+)$", lambda found: f"{found[1]}-{int(found[2]) - 1}"),
    (r"(?<=\d) (a|à|al|até|y|e) (?=\d)", "-"),
    (r" (und mehr|und älter|et plus|ou plus|og over|eller eldre|e più|(y|o|e|ou) (m[aá]s|mais|\+)|en adelante)$", "+"),
    (r"^(unter|menor(es)?( de)?|menos de|moins de) (?=\d)", "<"),
    (r"^(hasta|até) (?=\d)", "0-"),
)
_MONTHS = r"jan|feb|mar|apr|may\b|jun|jul|aug|sep|oct|nov|dec|(ene|abr|mai|set|out|dic|dez)\b"
_DATE = re.compile(rf"\b({_MONTHS})|\d+[/.-]\d+[/.-]\d+|\d/\d|^[34]\d{{4}}$")
_OPEN = re.compile(r"(?:>=|≥) ?(\d+)|(\d+) ?(?:\+|plus|(?:and|or|&) (?:over|older|above|more|up))")


def age(text: str) -> tuple[int, int]:
    """The first and last age of a group, both inclusive."""
    if snake(text) in _UNKNOWN_AGES:
        return UNKNOWN_AGE, UNKNOWN_AGE
    words = fold(text).strip("[]'")
    if _DATE.search(words):
        raise ValueError(
            "looks like an age group that a spreadsheet turned into a date. "
            "Format the column as text and type the groups again, such as 5-9"
        )
    if re.search(r"[^\d +-]", words):
        for pattern, plain in _FOREIGN:
            words = re.sub(pattern, plain, words)
    words = clean(re.sub(r"years? old|years?( of age)?|yrs?\.?|^age[sd]?|^y(?=\d)|(?<=\d)y\b", " ", words))
    if found := _OPEN.fullmatch(words):
        start, end = int(found[1] or found[2]), OPEN_AGE
    elif found := re.fullmatch(r"(?:<|under|less than) ?(\d+)", words):
        start, end = 0, int(found[1]) - 1
    elif found := re.fullmatch(r"(\d+) ?(?:-+|to|_|through) ?(\d+)", words):
        start, end = int(found[1]), int(found[2])
    elif found := re.fullmatch(r"(\d+)(?:[.,]0+)?", words):
        start = end = int(found[1])
    else:
        raise ValueError("is not an age. Write it like 50-54, 85+, 52 or unknown")
    if start > min(end, 130):
        raise ValueError("is not a possible age")
    # 85-120 and the like stand for an open group.
    return start, OPEN_AGE if start <= 100 and end >= 110 else end


def known_age(text: str) -> tuple[int, int]:
    if (group := age(text))[0] == UNKNOWN_AGE:
        raise ValueError("must be a known age")
    return group


def age_label(start: int, end: int) -> str:
    if start == UNKNOWN_AGE:
        return "unknown"
    return f"{start}+" if end == OPEN_AGE else span_label(start, end)
